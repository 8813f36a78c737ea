import os
import re
import shutil
import subprocess
import sys

import pytest

from submod_cli import __version__
from submod_cli.cli.group import COMMANDS, submod
from tests.cli.running import EXAMPLES, ROOT, invoke, run, shell


def imported_by(*args):
    done = run(*args, env={**os.environ, "PYTHONPROFILEIMPORTTIME": "1"})
    assert done.returncode == 0
    return {line.rpartition("|")[2].strip().partition(".")[0] for line in done.stderr.splitlines()}


def test_help_imports_nothing_heavy():
    assert imported_by("--help") & {"click", "numpy", "yaml", "rich"} == {"click"}


def test_a_small_run_imports_only_what_it_needs(trap):
    assert imported_by("solve", trap) & {"numpy", "scipy", "networkx", "rich", "distributed"} == {"numpy"}


@pytest.mark.parametrize("command", COMMANDS)
def test_every_help_has_an_example(command):
    assert re.search(rf"Examples?:\n.*submod {command} ", invoke(command, "--help").stdout)


def test_the_examples_in_the_help_run(tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "instances")
    pages = "".join(invoke(command, "--help").stdout for command in COMMANDS if command != "generate")
    examples = re.findall(r"Examples?:\n((?: {4}.*\n)+)", pages)
    assert len(examples) == len(COMMANDS) - 1
    shell("".join(examples), tmp_path)


@pytest.mark.parametrize("command", [command for command in COMMANDS if command != "generate"])
def test_the_manual_has_every_option(command):
    manual = (ROOT / "docs" / "commands.md").read_text(encoding="utf-8")
    flags = [flag for option in submod.get_command(None, command).params for flag in option.opts if flag[0] == "-"]
    assert [flag for flag in flags if f"`{flag}" not in manual] == []


def test_the_version_names_the_core_through_python_m():
    done = subprocess.run([sys.executable, "-m", "submod_cli", "--version"], capture_output=True, text=True, check=True)
    assert done.stdout == f"submod {__version__} (compiled core)\n"


@pytest.mark.parametrize(("word", "hint"), [("slove", "'solve'"), ("a.yaml", "submod solve a.yaml")])
def test_a_wrong_command_gets_a_hint(word, hint):
    done = invoke(word)
    assert done.exit_code == 2
    assert hint in done.stderr


def test_bash_completes_commands_options_and_choices(tmp_path):
    script = """
    eval "$(_SUBMOD_COMPLETE=bash_source submod)"
    offer() {
        COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)) COMPREPLY=()
        _submod_completion submod
        echo "${COMPREPLY[@]}"
    }
    offer submod ev; offer submod solve --ti; offer submod solve -a g
    """
    assert shell(script, tmp_path).split() == ["evaluate", "--time-limit", "greedy"]
