"""Threads for passes over many rows. Each row's result depends on that row alone, so the count changes no answer."""

import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from threading import Thread

from submod_cli.runtime.watch import checkpoint

WORTH_A_THREAD = 1 << 20  # entries; handing over less costs more than it saves
BETWEEN_CHECKPOINTS = 1 << 26  # entries for each thread

_limit: ContextVar[int | None] = ContextVar("threads", default=None)


def available() -> int:
    """How many threads the current run may use."""
    return _limit.get() or _cores()


def spare_lanes() -> int:
    """Processes to start beside this one. Where the run may have every core, one more keeps them all busy to the end:
    three equal tasks then take two cores as long as one and a half, not two.
    """
    return available() - 1 + (1 < available() == _cores())


def _cores() -> int:
    return (len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()) or 1


@contextmanager
def limited_to(count: int | None) -> Iterator[None]:
    token = _limit.set(count or _limit.get())
    try:
        yield
    finally:
        _limit.reset(token)


def in_slices(task: Callable[[int, int], object], rows: int, entries: int) -> None:
    """Call task(first, end) on slices that make up range(rows). The task gains only if it releases the GIL."""
    if entries < WORTH_A_THREAD:
        task(0, rows)
        return
    workers = _workers(rows, entries)
    slices = workers * (1 + entries // (workers * BETWEEN_CHECKPOINTS))
    cuts = [rows * i // slices for i in range(slices + 1)]
    for i in range(0, slices, workers):
        if i:
            checkpoint()
        _side_by_side([partial(task, cuts[j], cuts[j + 1]) for j in range(i, i + workers)])


def in_turns(jobs: Sequence[Iterator[object]], entries: int) -> None:
    """Run each job to its end, a step at a time. A thread takes the job that has waited longest, so that all are busy
    until the end, however the jobs and the cores differ in speed.
    """
    waiting, end, is_stopped = deque(jobs), object(), False

    def serve() -> None:
        nonlocal is_stopped
        try:
            while not is_stopped:
                try:
                    job = waiting.popleft()
                except IndexError:
                    return
                if next(job, end) is not end:
                    waiting.append(job)
                checkpoint()
        except BaseException:
            is_stopped = True
            raise

    _side_by_side([serve] * _workers(len(jobs), entries))


def _workers(parts: int, entries: int) -> int:
    return max(1, min(available(), entries // WORTH_A_THREAD, parts))


def _side_by_side(jobs: list[Callable[[], object]]) -> None:
    """A thread starts in a small part of the time that WORTH_A_THREAD takes, so there is no pool to keep."""
    errors: list[BaseException] = []

    def attempt(job: Callable[[], object]) -> None:
        try:
            job()
        except BaseException as error:
            errors.append(error)

    others = [Thread(target=attempt, args=(job,), daemon=True) for job in jobs[1:]]
    for other in others:
        other.start()
    attempt(jobs[0])
    for other in others:
        other.join()
    if errors:
        raise errors[0]
