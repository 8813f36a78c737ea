"""A user's own function: given as it is from Python, or named as FILE.py:NAME and run only with permission."""

import os
import sys
from collections.abc import Callable
from contextlib import redirect_stdout
from itertools import count
from types import ModuleType
from typing import Any

from submod_cli.errors import InputError
from submod_cli.readers.section import Section
from submod_cli.readers.text.files import read_bytes
from submod_cli.wording import did_you_mean, quote

_numbers = count()


def read_callable(section: Section) -> tuple[Callable[[frozenset[str]], Any], str]:
    """The function, and what messages call it."""
    given = section.get("callable")
    if callable(given):
        return given, getattr(given, "__qualname__", type(given).__name__)
    label = section.text("callable") or ""
    file, _, name = label.rpartition(":")
    if not file or not all(map(str.isidentifier, name.split("."))):
        raise section.error(f"expected FILE.py:NAME, found {quote(label)}", "callable")
    if not section.reading.allow_python:
        permission = "pass --allow-python (from Python, allow_python=True) if you trust it"
        raise section.error(f"this would run the code in {quote(file)}; {permission}", "callable")
    path = section.reading.resolve(file)
    section.reading.files[os.path.abspath(path)] = None
    found: Any = section.reading.once(("module", os.path.abspath(path)), lambda: _run(path))
    for part in name.split("."):
        if not hasattr(found, part):
            raise section.error(f"{file} defines no {quote(name)}{did_you_mean(part, dir(found))}", "callable")
        found = getattr(found, part)
    if not callable(found):
        raise section.error(f"{quote(name)} in {file} is not a function", "callable")
    return found, label


def _run(path: str) -> ModuleType:
    """Run the file as a module that can import its neighbours. What it prints goes to standard error."""
    code, full = read_bytes(path), os.path.abspath(path)
    module = ModuleType(f"submod_callable_{next(_numbers)}")
    module.__file__ = full
    sys.modules[module.__name__] = module  # dataclasses and pickle look for it there
    if (folder := os.path.dirname(full)) not in sys.path:
        sys.path.append(folder)
    try:
        with redirect_stdout(sys.stderr):
            exec(compile(code, full, "exec", dont_inherit=True), module.__dict__)
    except (Exception, SystemExit) as error:
        import traceback

        del sys.modules[module.__name__]
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == full]
        line = lines[-1] if lines else getattr(error, "lineno", None)
        place = f"{path}, line {line}" if line else path
        raise InputError(
            f"{place}: running this file raised {type(error).__name__}: {getattr(error, 'msg', error)}"
        ) from error
    return module
