"""A portfolio of searches on other cores, beside work on this one.

Each search sees the run as it stood before any of them, and what they find is offered in a fixed order after all have
ended. So the answer and the counts are the same on any number of cores.
"""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple, TypeVar

from submod_cli.arrays import Ints
from submod_cli.runtime.processes import ForkedTasks, spare_processes
from submod_cli.runtime.watch import TimeUp, checkpoint
from submod_cli.solvers.run.context import Run
from submod_cli.solvers.run.plan import Step
from submod_cli.solvers.search.searcher import Schedule, Search

T = TypeVar("T")
U = TypeVar("U")


class Task(NamedTuple):
    """The arguments of `Search.anneal`."""

    start: Ints
    candidates: Ints
    work: float
    schedule: Schedule | None = None


class Outcome(NamedTuple):
    selection: Ints
    oracle_calls: int
    matroid_operations: int


def side_by_side(search: Search, tasks: Iterable[Task], meanwhile: Step) -> list[float]:
    """Returns the merit of each task."""
    run = search.run
    if run.incumbent.is_closed:
        return []
    with run.stats.phase("improve"):
        jobs = [partial(_outcome, Search(run.snapshot(), search.clipped), task) for task in tasks]

    def keep(outcome: Outcome) -> float:
        run.meter.oracle_calls += outcome.oracle_calls
        run.meter.matroid_operations += outcome.matroid_operations
        return search.keep(outcome.selection)

    return forked(run, jobs, meanwhile, keep)


def forked(
    run: Run, jobs: Sequence[Callable[[], T]], meanwhile: Step, keep: Callable[[T], U], is_worth_it: bool = True
) -> list[U]:
    """Hand each job's result to `keep`. If `meanwhile` closes the gap they are dropped, as if never begun."""
    with ForkedTasks(jobs, spare_processes() if is_worth_it and not _calls_user_code(run) else 0) as processes:
        with suppress(TimeUp):  # the searches end at the same moment, and may have found something
            meanwhile()
        if run.incumbent.is_closed:
            return []
        with run.stats.phase("improve"):
            kept = list(map(keep, processes.results()))
    checkpoint()
    return kept


def _outcome(search: Search, task: Task) -> Outcome:
    with suppress(TimeUp):
        checkpoint()
        search.anneal(*task)
    meter, found = search.run.meter, task.start if search.found is None else search.found
    return Outcome(found, meter.oracle_calls, meter.matroid_operations)


def _calls_user_code(run: Run) -> bool:
    """Such code may count its calls, or hold a connection or a device that a copy of the process cannot use."""
    return bool(run.objective.oracles()) or any(rule.kind == "python" for rule in run.problem.rules)
