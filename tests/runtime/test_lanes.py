import os
import signal
import sys
import threading
import time
from functools import partial

import pytest

from submod_cli.runtime import lanes
from submod_cli.runtime.lanes import Lanes

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")


@pytest.fixture
def alone(monkeypatch):
    """The test runner's own thread holds no lock that these tasks need."""
    monkeypatch.setattr(lanes.threading, "active_count", lambda: 1)


@pytest.mark.parametrize("cores", [0, 1, 5])
def test_results_come_in_the_order_of_the_tasks(alone, cores):
    with Lanes([partial(pow, base, 3) for base in range(20)], cores) as running:
        assert len(running.copies) == cores
        assert running.results() == [base**3 for base in range(20)]


def test_copies_leave_this_process_a_core_until_it_is_done(alone):
    cores = os.sched_getaffinity(0)
    with Lanes([os.getpid] * len(cores), len(cores)) as running:
        assert {len(os.sched_getaffinity(copy)) for copy in running.copies} == {max(1, len(cores) - 1)}
        running.results()
        assert all(os.sched_getaffinity(copy) == cores for copy in [0, *running.copies])


def test_the_task_of_a_copy_that_dies_is_done_again(alone):
    home = os.getpid()
    with Lanes([lambda: os.getpid() == home or os.kill(os.getpid(), signal.SIGKILL)], 1) as running:
        os.waitid(os.P_PID, *running.copies, os.WEXITED | os.WNOWAIT)
        assert running.results() == [True]


def test_no_process_outlives_the_block(alone):
    with Lanes([partial(time.sleep, 600)], 1) as running:
        (process,) = running.copies
    with pytest.raises(ProcessLookupError):
        os.kill(process, 0)


def test_nothing_is_forked_beside_another_thread():
    done = threading.Event()
    threading.Thread(target=done.wait).start()
    with Lanes([os.getpid], 1) as running:
        done.set()
        assert not running.copies
        assert running.results() == [os.getpid()]
