import os
import stat

import pytest

from submod_cli.errors import InputError
from submod_cli.output.destination import Destination


def test_a_link_is_followed_and_the_mode_is_kept(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.write_text("old")
    target.chmod(0o640)
    link.symlink_to(target)
    Destination(str(link)).write("new")
    assert (link.is_symlink(), target.read_text(), stat.S_IMODE(target.stat().st_mode)) == (True, "new", 0o640)
    assert sorted(os.listdir(tmp_path)) == ["link", "target"]


def test_a_named_pipe_is_written_in_place(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    Destination(str(pipe)).write("new")
    assert (os.read(reader, 10), pipe.is_fifo()) == (b"new", True)
    os.close(reader)


def test_a_file_that_the_shell_has_open_is_not_replaced(tmp_path):
    with (tmp_path / "log").open("a") as log:
        print("old", file=log, flush=True)
        Destination(f"/dev/fd/{log.fileno()}").write("new")
    assert (tmp_path / "log").read_text() == "old\nnew"


def test_a_failed_write_leaves_the_old_file_and_no_other(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "out").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space") as failure:
        Destination(str(tmp_path / "out")).write("new")
    assert failure.value.filename == str(tmp_path / "out")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize("path", ["", ".", "new/", "missing/out", "file/out", "loop", "x" * 300])
def test_what_cannot_be_written_is_refused_at_once(tmp_path, monkeypatch, path):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "file").touch()
    os.symlink("loop", "loop")
    with pytest.raises(InputError, match="cannot be written"):
        Destination(path)
