"""Threads for passes over many rows. Each row's result depends on that row alone, so the count changes no answer."""

import os
from _thread import LockType, allocate_lock, start_new_thread
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from itertools import pairwise
from typing import TypeVar

from submod_cli.runtime.watch import checkpoint

T = TypeVar("T")
WORTH_A_THREAD = 1 << 20  # entries; handing over less costs more than it saves
BETWEEN_CHECKPOINTS = 1 << 26  # entries for each thread
SLICES = 4  # for each thread between two checkpoints, so that one that starts late or runs slowly can take fewer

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
    rounds, slices = 1 + entries // (workers * BETWEEN_CHECKPOINTS), 1 if workers == 1 else SLICES * workers
    waiting = deque[tuple[int, int]]()

    def serve() -> None:
        for first, end in _drained(waiting):
            task(first, end)

    for i in range(rounds):
        if i:
            checkpoint()
        waiting += pairwise(sorted({rows * (i * slices + j) // (rounds * slices) for j in range(slices + 1)}))
        _side_by_side(serve, workers)


def in_turns(jobs: Sequence[Iterator[object]], entries: int) -> None:
    """Run each job to its end, a step at a time. A thread takes the job that has waited longest, so that all are busy
    until the end, however the jobs and the cores differ in speed.
    """
    waiting, end, is_stopped = deque(jobs), object(), False

    def serve() -> None:
        nonlocal is_stopped
        try:
            for job in _drained(waiting):
                if is_stopped:
                    return
                if next(job, end) is not end:
                    waiting.append(job)
                checkpoint()
        except BaseException:
            is_stopped = True
            raise

    _side_by_side(serve, _workers(len(jobs), entries))


def _drained(queue: deque[T]) -> Iterator[T]:
    """What this thread can take from the queue, while others take from it too."""
    with suppress(IndexError):
        while True:
            yield queue.popleft()


def _workers(parts: int, entries: int) -> int:
    return max(1, min(available(), entries // WORTH_A_THREAD, parts))


def _side_by_side(job: Callable[[], None], workers: int) -> None:
    """A thread starts in a small part of the time that WORTH_A_THREAD takes, so there is no pool to keep. One from
    `threading` would hold this thread up until it runs.
    """
    errors: list[BaseException] = []
    locks = [allocate_lock() for _ in range(workers)]  # each is held until its job has ended

    def attempt(lock: LockType) -> None:
        try:
            job()
        except BaseException as error:
            errors.append(error)
        finally:
            lock.release()

    for lock in locks:
        lock.acquire()
    for lock in locks[1:]:
        try:
            start_new_thread(attempt, (lock,))
        except RuntimeError:  # the system allows no more, and the others take over its share
            lock.release()
    attempt(locks[0])
    for lock in locks:
        lock.acquire()
    if errors:
        raise errors[0]
