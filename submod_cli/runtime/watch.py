"""The deadline and the progress display of the current run.

Long work calls `checkpoint` every few milliseconds. This module stays uncompiled on purpose: Python runs signal
handlers only between bytecodes, so calling into it is what lets Ctrl-C out of a compiled loop.
"""

import math
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from operator import length_hint
from typing import TypeVar

T = TypeVar("T")
Display = Callable[[str, float | None], None]  # what is going on, and the share of it that is done

_deadline: ContextVar[float] = ContextVar("deadline", default=math.inf)
_display: ContextVar[Display | None] = ContextVar("display", default=None)


class TimeUp(BaseException):
    """The deadline has passed. Like KeyboardInterrupt, it passes through `except Exception`."""


def checkpoint(task: str | None = None, done: float | None = None) -> None:
    """Raise if the time is up or the user has pressed Ctrl-C; show `task`, and the share of it that is `done`."""
    if time.perf_counter() > _deadline.get():
        raise TimeUp
    display = _display.get()
    if task is not None and display is not None:
        display(task, done)


def watched(items: Iterable[T], task: str | None = None) -> Iterator[T]:
    """The items, with a checkpoint now and then, for a loop in Python that spends microseconds on each."""
    total = length_hint(items)
    for count, item in enumerate(items):
        if count % 1024 == 0:
            checkpoint(task, count / total if total else None)
        yield item


def current_deadline() -> float:
    return _deadline.get()


def time_left() -> float:
    return _deadline.get() - time.perf_counter()


@contextmanager
def deadline(moment: float) -> Iterator[None]:
    """Within the block, checkpoints raise TimeUp once `time.perf_counter()` is past `moment`."""
    token = _deadline.set(moment)
    try:
        yield
    finally:
        _deadline.reset(token)


@contextmanager
def showing(display: Display | None) -> Iterator[None]:
    token = _display.set(display)
    try:
        yield
    finally:
        _display.reset(token)
