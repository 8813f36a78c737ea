"""The goal of every worst-case objective."""

from __future__ import annotations

from abc import abstractmethod
from functools import partial
from typing import TYPE_CHECKING

from submod_cli.objectives.worst.objective import Bottleneck
from submod_cli.solvers.goals.goal import OPTIMAL_WITHIN, Solution
from submod_cli.solvers.goals.value import MostValue
from submod_cli.solvers.goals.worst.search import Levels, ThresholdSearch
from submod_cli.solvers.run.admission import require_matroid
from submod_cli.solvers.run.plan import execute, then_break_ties

if TYPE_CHECKING:
    from submod_cli.arrays import Ints
    from submod_cli.problem import Problem
    from submod_cli.solvers.run.context import Run


class WorstCase(MostValue):
    """A solution's merit is its worst case, and its value the total that breaks ties. `objective` is the ordinary
    objective on the same data, of which no bound is ever proven.
    """

    gains_add_up = False  # existing sites are worth something before any is chosen

    def set_up(self) -> None:
        assert isinstance(self.problem.objective, Bottleneck)
        self.stated, self.objective = self.problem.objective, self.problem.objective.total

    @classmethod
    def obstacle(cls, problem: Problem) -> str | None:
        return "its objective must be submodular, which a worst case is not"

    @abstractmethod
    def measure(self, selection: Ints) -> tuple[float, float]:
        """Its merit and its total."""

    @abstractmethod
    def levels(self, run: Run) -> Levels: ...

    @property
    def offset(self) -> float:  # type: ignore[override]
        return self.stated.full_cost or 0.0

    def rate(self, selection: Ints) -> Solution | None:
        if self.problem.side_constraints is not None and not self.problem.side_constraints.allows(selection):
            return None
        self.meter.oracle_calls += 1
        return Solution(selection, *self.measure(selection))

    def sound(self, bound: float) -> float:
        return bound

    def pursue(self, run: Run) -> None:
        if run.options.algorithm not in ("auto", "greedy"):
            require_matroid(run.problem, run.options.algorithm)
        levels = self.levels(run)
        if run.options.algorithm != "auto":
            return execute(ThresholdSearch(levels))

        def break_ties() -> None:
            with run.clock.running():
                if not run.incumbent.is_enumerated:
                    levels.break_ties()

        return then_break_ties(run, partial(execute, ThresholdSearch(levels)), break_ties)

    def _tolerance(self, best: Solution) -> float:
        return OPTIMAL_WITHIN * self.scale(best)

    def _unavoidable(self, best: Solution) -> float:
        return 0.0
