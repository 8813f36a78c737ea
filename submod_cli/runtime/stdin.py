"""Stand-ins for standard input, where an instance's data must not come from the real one."""

import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from submod_cli.errors import InputError


class Unreadable(io.BytesIO):
    def __init__(self, reason: str) -> None:
        super().__init__()
        self.reason = reason

    def read(self, size: int | None = -1) -> bytes:
        raise InputError(self.reason)


@contextmanager
def replaced_by(content: io.BytesIO) -> Iterator[None]:
    usual, sys.stdin = sys.stdin, io.TextIOWrapper(content)
    try:
        yield
    finally:
        sys.stdin = usual
