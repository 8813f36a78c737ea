"""Installation without a C compiler. `.ci/check-install` tries the compiled ways, which take over a minute each."""

import json
import os
import shutil
import subprocess
import sys
import tarfile

import pytest

from tests.cli.running import EXAMPLES, PATIENCE, ROOT, answer


def python(*args, cwd, **variables):
    command, environment = [sys.executable, *map(str, args)], {**os.environ, **variables}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == 0, done.stderr
    return done


@pytest.fixture(scope="module")
def sdist(tmp_path_factory):
    source = tmp_path_factory.mktemp("source")
    shutil.copytree(ROOT / "submod_cli", source / "submod_cli", ignore=shutil.ignore_patterns("*.so", "__pycache__"))
    for name in ("pyproject.toml", "setup.py", "MANIFEST.in", "README.md"):
        shutil.copy(ROOT / name, source)
    python("-c", "from setuptools.build_meta import build_sdist; build_sdist('dist')", cwd=source)
    return next(source.glob("dist/*.tar.gz"))


def test_the_sdist_has_all_that_the_compiler_needs(sdist):
    with tarfile.open(sdist) as archive:
        packed = {name.partition("/")[2] for name in archive.getnames()}
    kinds = ("py", "pyx", "pxd", "h", "css")
    assert {str(path.relative_to(ROOT)) for kind in kinds for path in ROOT.glob(f"submod_cli/**/*.{kind}")} <= packed


def test_without_a_compiler_it_installs_answers_alike_and_says_that_it_is_slow(sdist, tmp_path):
    offline = ("--no-deps", "--no-index", "--no-build-isolation", "--no-cache-dir", "--no-compile")
    python("-m", "pip", "install", *offline, "--target", "site", sdist, cwd=tmp_path, CC="no-such-compiler")
    assert not list(tmp_path.rglob("*.so"))

    def installed(*args):
        return python("site/bin/submod", *args, cwd=tmp_path, PYTHONPATH=str(tmp_path / "site"))

    assert "uncompiled" in installed("--version").stdout
    done = installed("batch", *EXAMPLES.glob("*.yaml"), "--allow-python", "--out-dir", "results")
    assert done.stderr.count("\n") == 1
    assert "slow" in done.stderr
    assert "C compiler" in done.stderr
    for line in map(json.loads, done.stdout.splitlines()):
        assert line["value"] == pytest.approx(answer("solve", line["instance"], "--allow-python")["value"])
    assert installed("solve", EXAMPLES / "depots.yaml").stderr == done.stderr
    assert "<svg" in installed("report", "results/depots.json").stdout
