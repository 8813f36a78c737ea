"""Threads in foreign code that cannot be stopped, and may outlive the run that started them.

If one comes back to Python while the interpreter shuts down, the process aborts. So on the way out, submod's own
processes end before that shutdown, and any other program waits for the thread.
"""

import atexit
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from threading import Thread
from weakref import WeakSet

_started: WeakSet[Thread] = WeakSet()
_exit_status: int | None = None


def start(work: Callable[[], None]) -> None:
    _started.add(thread := Thread(target=work, daemon=True))
    thread.start()


def abandon(exit_status: int) -> None:
    """Say that the process is about to end with this status, and is not to wait."""
    global _exit_status
    _exit_status = exit_status


@atexit.register  # after the handlers of all that is imported later, such as a user's code
def _part() -> None:
    for thread in [thread for thread in _started if thread.is_alive()]:
        if _exit_status is not None:
            for stream in (sys.stdout, sys.stderr):
                with suppress(OSError, ValueError):
                    stream.flush()
            os._exit(_exit_status)
        thread.join()
