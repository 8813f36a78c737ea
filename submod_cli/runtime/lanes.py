"""Tasks that hold the GIL, run on other cores in forked copies of this process.

A task must be a pure function of what it was given. Then it does not matter who runs it, and where forking is not safe,
or fails, this process runs them all itself, with the same results. A copy shares all memory that it does not write.
"""

import os
import pickle
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import BinaryIO, Generic, Self, TypeVar

from submod_cli.runtime.watch import showing

T = TypeVar("T")
MOST_TASKS = 256  # a ticket is one byte


class Lanes(Generic[T]):
    """The tasks start on entry, on so many other cores. Leaving the block ends whatever still runs."""

    def __init__(self, tasks: Sequence[Callable[[], T]], cores: int) -> None:
        self.tasks = tasks[:MOST_TASKS]
        self.cores = min(cores, len(self.tasks)) if _can_fork() else 0
        self.copies: dict[int, BinaryIO] = {}  # by process id: where its results arrive
        self.tickets = -1  # a pipe with a byte for each task that no process has taken yet

    def __enter__(self) -> Self:
        if self.cores > 0:
            self.tickets, counter = os.pipe()
            os.write(counter, bytes(range(len(self.tasks))))
            os.close(counter)
            with suppress(OSError):
                for _ in range(self.cores):
                    self._fork()
            # Where cores are short, this process keeps one: no other can take over its work, but it can theirs.
            if 1 < len(cores := os.sched_getaffinity(0)) <= len(self.copies):
                self._confine(cores - {min(cores)})
        return self

    def results(self) -> list[T]:
        """Help with the tasks that are left, and wait for the others."""
        found: dict[int, T] = {}
        if self.copies:
            found = dict(self._work())
            self._confine(os.sched_getaffinity(0))
        for pipe in self.copies.values():
            with suppress(EOFError, pickle.UnpicklingError):  # it has died, and its tasks are done again below
                found |= pickle.load(pipe)
        return [found[number] if number in found else task() for number, task in enumerate(self.tasks)]

    def __exit__(self, *_: object) -> None:
        for process, pipe in self.copies.items():
            with suppress(ProcessLookupError, ChildProcessError):
                os.kill(process, signal.SIGKILL)
                os.waitpid(process, 0)
            pipe.close()
        if self.tickets >= 0:
            os.close(self.tickets)

    def _confine(self, cores: set[int]) -> None:
        for process in self.copies:
            with suppress(OSError):
                os.sched_setaffinity(process, cores)

    def _work(self) -> Iterator[tuple[int, T]]:
        while ticket := os.read(self.tickets, 1):
            yield ticket[0], self.tasks[ticket[0]]()

    def _fork(self) -> None:
        inlet, outlet = os.pipe()
        parent, results = os.getpid(), open(inlet, "rb")  # noqa: SIM115
        try:
            with warnings.catch_warnings(action="ignore", category=DeprecationWarning):  # of libraries' idle threads
                process = os.fork()
            if process == 0:
                results.close()
                with showing(None), open(outlet, "wb") as pipe:
                    pickle.dump(dict(self._work()), pipe)
        finally:
            if os.getpid() != parent:
                os._exit(0)
            os.close(outlet)
        self.copies[process] = results


def _can_fork() -> bool:
    """Another thread might hold a lock, which the copy would wait for forever. macOS has such threads of its own."""
    reaps_by_itself = sys.platform == "linux" and signal.getsignal(signal.SIGCHLD) == signal.SIG_DFL
    return reaps_by_itself and threading.active_count() == 1
