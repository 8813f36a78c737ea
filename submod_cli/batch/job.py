"""What a worker is asked, and what it answers. Both travel as JSON."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple


class Job(NamedTuple):
    """One `submod solve`."""

    name: str  # of its result file
    instance: str  # as typed
    directory: str  # in which it was typed
    piped: str | None  # the bytes of an instance from standard input, as Latin-1
    settings: Sequence[str]
    allow_python: bool
    flags: Mapping[str, Any]
    form: str


class Outcome(NamedTuple):
    """Either the `text` of a result file or an `error`."""

    text: str | None = None
    figures: Mapping[str, Any] = {}  # the result's headline
    inputs: Mapping[str, str | None] = {}  # the digest of each file that was read, if it can be trusted
    warnings: Sequence[str] = ()
    error: str | None = None
    exit_status: int = 0
