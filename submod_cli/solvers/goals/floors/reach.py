"""The decision problem: is any selection worth so much?"""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from submod_cli.solvers import plans
from submod_cli.solvers.goals.goal import Solution
from submod_cli.solvers.goals.value import MostValue
from submod_cli.solvers.run.plan import execute
from submod_cli.solvers.run.subproblem import Subproblem

if TYPE_CHECKING:
    from submod_cli.arrays import Ints
    from submod_cli.options import Options
    from submod_cli.problem import Problem
    from submod_cli.solvers.run.context import Run


class Reach(MostValue):
    """The run ends with a selection that is worth its `aim`, or with a bound below that."""

    proof_work = 0.0  # that HiGHS gets for what the plan leaves undecided

    def is_closed(self, best: Solution, bound: float) -> bool:
        return best.value >= self.aim or bound < self.aim

    def enough_value(self, bound: float) -> float:
        return min(bound, self.aim)

    def pursue(self, run: Run) -> None:
        run.incumbent.prove(self.trivial_bound(self.objective))
        if not run.is_done:
            execute(plans.decision_for(run))


class Decision(Subproblem):
    """Every selection of the parent's that has a merit above `otherwise` must be one of `problem` that is worth
    `needed`. Then a proof that there is none bounds the parent's merit by `otherwise`.
    """

    def __init__(
        self, parent: Run, problem: Problem, needed: float, otherwise: float = math.inf, options: Options | None = None
    ) -> None:
        """By default it gets one iteration of the parent's algorithm."""
        options = options or replace(parent.options.for_one_iteration(), algorithm=parent.options.algorithm)
        goal = partial(Reach, aim=needed)
        super().__init__(parent, replace(problem, opening_costs=None), options, goal, phase="improve")
        assert isinstance(self.run.goal, Reach)
        self.goal, self.otherwise = self.run.goal, otherwise
        self.goal.gap = 1.0  # as under any gap, HiGHS may pass over all that falls short

    @property
    def is_refuted(self) -> bool:
        return self.run.incumbent.bound < self.goal.aim and not self.run.objective.counterexample

    def is_enough(self) -> bool:
        return self.is_refuted

    def lift_bound(self, bound: float) -> float | None:
        return self.otherwise if self.is_refuted else None

    def decide(self, start: Ints | None = None, effort: float = 1.0, proof_work: float = 0.0) -> Ints | None:
        """A selection that is worth enough, if one is found. `start` must be independent."""
        self.run, self.goal.proof_work = replace(self.run, effort=effort * self.parent.effort), proof_work
        if start is not None:
            self.run.incumbent.submit(self.goal.complete(start))
            self._reported = self.run.incumbent.best
        incumbent = self.solve()
        return incumbent.selection if incumbent.value >= self.goal.aim else None
