"""Reports of code coverage, in which each test is a set."""

import os
import re

from submod_cli.data.matrix import Matrix
from submod_cli.readers import catalogue
from submod_cli.readers.formats.named_sets import of_members
from submod_cli.readers.source import Source
from submod_cli.readers.text.files import suffix_of, through
from submod_cli.readers.text.yaml_json import parse_document
from submod_cli.runtime.watch import checkpoint

HIT = {
    "lines": re.compile(r"(?m)^DA:(\d+),0*[1-9]"),
    "branches": re.compile(r"(?m)^BRDA:(\d+,.*),0*[1-9]\d*$"),
    "functions": re.compile(r"(?m)^(?:FNDA:|FNA:\d+,)0*[1-9]\d*,(.*)"),
}
PHASE = r"\|(setup|run|teardown)$"  # pytest-cov records the three parts of a test apart


def sets_of_lcov(source: Source) -> Matrix:
    """lcov's tracefiles: each test (`TN:`) covers the lines (`DA:`) or branches (`BRDA:`) whose count is not 0."""
    tests = _tests(source.text(), source)
    if not any(tests) and not source.is_part:
        raise source.error("the tracefile names no test; use `lcov --test-name`, or give a folder with a file for each")
    return of_members(source.name, {test or os.path.basename(source.path): hits for test, hits in tests.items()})


def _tests(text: bytes, source: Source) -> dict[str, list[str]]:
    measure = source.options.choice("value", tuple(HIT)) or "lines"
    tests: dict[str, list[str]] = {}
    test = ""
    for record in re.split(r"(?m)^(?=TN:|SF:)", text.decode()):
        checkpoint(f"reading {source.name}")
        test = [test, *re.findall(r"\ATN:(.*)", record)][-1].strip()
        if file := re.search(r"(?m)^SF:(.*)", record):
            tests.setdefault(test, []).extend(f"{file[1].strip()}:{hit}" for hit in HIT[measure].findall(record))
    return tests


def sets_of_contexts(source: Source) -> Matrix:
    """The JSON report of coverage.py, with contexts: each test covers the lines that it ran."""
    contexts: dict[str, list[str]] = {}
    with through("coverage.py", source.name):
        for path, file in source.document()["files"].items():
            checkpoint(f"reading {source.name}")
            for line, names in file.get("contexts", {}).items():
                for name in names:
                    contexts.setdefault(re.sub(PHASE, "", name), []).append(f"{path}:{line}")
    static = {name.partition("|")[0] for name in contexts if "|" in name} & contexts.keys()
    prefix = f"{min(static)}|" if len(static) == 1 else ""  # the label of a whole run, alone on what ran outside tests
    tests = {name.removeprefix(prefix): lines for name, lines in contexts.items() if name and name not in static}
    if not tests:
        ways = "`pytest --cov-context=test` or `dynamic_context = test_function`"
        advice = f"measure with {ways}, and write it with `coverage json --show-contexts`"
        raise source.error(f"the report does not say which test ran a line; {advice}")
    return of_members(source.name, tests)


def all_covered(text: bytes, path: str, source: Source) -> list[str] | None:
    """All that one report of a folder names, as coverage.py, a JSON list or lcov. None for any other text."""
    if text[:4096].lstrip()[:1] in (b"{", b"[") and suffix_of(path) == ".json":
        document = parse_document(text, path, is_json=True)
        if isinstance(document, list) and all(isinstance(item, str) for item in document):
            return document
        with through("coverage.py", path):
            return [f"{name}:{line}" for name, file in document["files"].items() for line in file["executed_lines"]]
    is_lcov = b"SF:" in text[:4096] and catalogue.of_text(text, None) == "lcov"
    return [hit for hits in _tests(text, source).values() for hit in hits] if is_lcov else None
