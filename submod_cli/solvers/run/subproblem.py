"""A run within a run. This is the only way to nest one, and the only place where its bound passes upwards."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from typing import TYPE_CHECKING

from submod_cli.runtime.watch import deadline
from submod_cli.solvers import plans
from submod_cli.solvers.run.admission import pinned
from submod_cli.solvers.run.incumbent import Incumbent
from submod_cli.solvers.run.statistics import Statistics

if TYPE_CHECKING:
    from submod_cli.arrays import Ints
    from submod_cli.options import Options
    from submod_cli.problem import Problem
    from submod_cli.solvers.goals.goal import Goal, Solution
    from submod_cli.solvers.run.context import Run


class Subproblem:
    """A problem that stands for its parent's, and is solved on the parent's clock and at its expense.

    As it is, it has the same elements, and proves nothing. A subclass that overrides `lift_bound` states the condition
    under which that is right, and has a test at the very edge of it.
    """

    def __init__(
        self,
        parent: Run,
        problem: Problem,
        options: Options | None = None,
        goal: Callable[..., Goal] | None = None,
        phase: str | None = None,
        effort: float = 1.0,
    ) -> None:
        """By default it has the parent's options, and the goal that `plans` gives it. All of its work is charged to
        `phase`, if one is named.
        """
        options, problem = options or parent.options, replace(problem, start=None)
        incumbent = Incumbent((goal or plans.goal_for(problem))(problem, pinned(problem), parent.meter, options.gap))
        stats = Statistics(problem.objective, parent.meter, parent.stats.started) if phase else parent.stats
        self.parent, self.phase = parent, phase
        self.run = replace(
            parent,
            options=options,
            incumbent=incumbent,
            stats=stats,
            is_enough=bool,
            is_nested=True,
            effort=effort * parent.effort,
        )
        self._reported: Solution | None = None

    def inherit(self) -> None:
        """Start from the parent's best solution, if it has one."""
        if self.parent.incumbent.best is not None:
            self.run.incumbent.submit(self.run.goal.complete(self.parent.incumbent.selection))

    def lift(self, selection: Ints) -> None:
        """Submit to the parent what this selection stands for."""
        self.parent.incumbent.submit(self.parent.goal.complete(selection))

    def lift_bound(self, bound: float) -> float | None:
        """The sound bound on the parent's merit that this one on its own gives; None where it proves nothing."""
        return None

    def is_enough(self) -> bool:
        return False

    def report(self) -> None:
        """Pass the best solution and the bound upwards, however late it is."""
        best, bound = self.run.incumbent.best, self.lift_bound(self.run.incumbent.bound)
        if best is not None and best is not self._reported:
            self._reported = best
            with deadline(float("inf")):
                self.lift(best.selection)
        if bound is not None:
            self.parent.incumbent.tighten(bound)

    @contextmanager
    def running(self) -> Iterator[Run]:
        """Its run, which reports however the block ends."""
        with self.parent.stats.phase(self.phase) if self.phase else nullcontext():
            try:
                yield self.run.until(self.is_enough)  # not kept, as a cycle would keep the data in memory
            finally:
                self.report()

    def solve(self) -> Incumbent:
        with self.running() as run:
            run.goal.pursue(run)
        return run.incumbent
