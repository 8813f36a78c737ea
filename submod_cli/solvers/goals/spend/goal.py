"""The goal under a target."""

from __future__ import annotations

import math
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np

from submod_cli.errors import InfeasibleError
from submod_cli.limits.side_rows import SideRows
from submod_cli.objectives.objective import are_whole
from submod_cli.solvers import plans
from submod_cli.solvers.goals.goal import OPTIMAL_WITHIN, Claims, Goal, Solution
from submod_cli.solvers.goals.spend.greedy import CoverGreedy
from submod_cli.solvers.run.plan import then_break_ties

if TYPE_CHECKING:
    from submod_cli.arrays import Floats, Ints
    from submod_cli.limits.target import Target
    from submod_cli.problem import Problem
    from submod_cli.solvers.bounds.lagrangian import Lagrangian
    from submod_cli.solvers.goals.goal import Solver
    from submod_cli.solvers.integer.program import Program
    from submod_cli.solvers.run.clipped import Clipped
    from submod_cli.solvers.run.context import Run

FINEST_SAVING = 4e-9  # of a whole spend: a row of costs could not tell a smaller one from none


class LeastSpend(Goal):
    """The merit is minus the spend. A last row holds the algorithms to less than the incumbent spends, so a bound on
    the value that is below the target proves that nothing is cheaper.
    """

    is_minimised = True
    fills = False

    def set_up(self) -> None:
        self.target = target = _target_of(self.problem)
        self.costs = target.costs
        self.objective = (target.objective or self.problem.objective).simplified()
        self.needed = float(np.ceil(target.least)) if self.objective.is_integral else target.least
        self.aim = target.least
        self.is_integral = are_whole(target.costs)
        self.tolerance = max(self.gap or 0.0, FINEST_SAVING if self.is_integral else OPTIMAL_WITHIN / 2)

    @classmethod
    def obstacle(cls, problem: Problem) -> str | None:
        return "a target asks for the least spend instead"

    @classmethod
    def program(cls, problem: Problem, solved: Solver) -> Program:
        from submod_cli.solvers.integer.plain import plain_program

        target = _target_of(problem)
        program = plain_program(problem, target.objective or problem.objective)
        program.reach_cheaply(target.least, np.arange(len(problem.ids), dtype=np.int32), target.costs)
        return program

    def rate(self, selection: Ints) -> Solution | None:
        if self.problem.side_constraints is not None and not self.problem.side_constraints.allows(selection):
            return None
        value = self.value(selection)
        return (
            Solution(selection, -self.target.spend(selection), value) if self.target.is_met(selection, value) else None
        )

    def scale(self, best: Solution) -> float:
        return -best.merit

    def sound(self, bound: float) -> float:
        bound *= 1 - 1e-11
        return float(np.floor(bound)) if self.is_integral else bound

    def merit_bound(self, best: Solution | None, bound: float) -> float:
        return -self._enough(best) if best is not None and self.sound_value(bound) < self.needed else math.inf

    def value_at(self, merit: float) -> float:
        return self.needed

    def is_closed(self, best: Solution, bound: float) -> bool:
        return self._least(bound) >= self._enough(best)

    def is_optimal(self, best: Solution, bound: float) -> bool:
        return self._least(bound) >= self.scale(best) * (1 - OPTIMAL_WITHIN)

    def claims(self, best: Solution, bound: float, value: float, details: dict[str, Any]) -> Claims:
        spend = self.scale(best) + 0.0
        least = None if self.objective.counterexample else min(self._least(bound), spend)
        ratio = None if least is None else least / spend if spend else 1.0
        return Claims(None, ratio, {"spend": spend, "spend_lower_bound": least})

    def dominates_subsets(self, selection: Ints) -> bool:
        return not self.target.is_met(selection, self.value(selection))

    def rows(self, best: Solution | None) -> SideRows:
        return self._rows.with_last(math.inf if best is None else self.budget(best))

    def budget(self, best: Solution) -> float:
        """The most that a selection may spend, and still be worth looking for."""
        return self._enough(best) - self.is_integral

    def aspiration(self, best: Solution) -> tuple[float, float]:
        return self.needed, max(float(self.is_integral), OPTIMAL_WITHIN * self.scale(best))

    def enough_value(self, bound: float) -> float:
        return math.inf

    def formulate(self, program: Program, elements: Ints, x: Ints, needed: float) -> None:
        program.reach_cheaply(needed, x, self.target.costs[elements])

    def greedy(self, run: Run) -> CoverGreedy:
        return CoverGreedy(run, self.target, self.needed)

    def find_feasible(self, run: Run, start: Ints, weights: Floats) -> None:
        from submod_cli.solvers.goals.spend.subproblems import reach_target

        reach_target(run, self.target)

    def relaxation(self, run: Run, clipped: Clipped, order: Ints, start: Floats | None = None) -> Lagrangian:
        from submod_cli.solvers.goals.spend.bound import SpendLagrangian

        return SpendLagrangian(run, clipped, order, start)

    def pursue(self, run: Run) -> None:
        """The least spend, and then the best selection for that spend."""
        if run.options.algorithm != "auto" or self.target.is_everything or plans.is_set_cover(run):
            return super().pursue(run)
        from submod_cli.solvers.goals.spend.subproblems import SameSpend

        return then_break_ties(run, partial(super().pursue, run), lambda: SameSpend(run, self.target).solve())

    def _least(self, bound: float) -> float:
        return max(-bound, self._included)

    def _enough(self, best: Solution) -> float:
        """The lower bound on the spend at which the gap is closed."""
        enough = self.scale(best) * (1 - self.tolerance)
        return float(np.ceil(enough)) if self.is_integral else enough

    @cached_property
    def _included(self) -> float:
        return self.target.spend(self.problem.include)

    @cached_property
    def _rows(self) -> SideRows:
        costs = self.target.costs
        return SideRows.joined(len(costs), [super().rows(None), SideRows.of_costs(costs, np.inf, "the spend")])


def _target_of(problem: Problem) -> Target:
    target = problem.target
    assert target is not None
    if target.obstacle is not None:
        raise InfeasibleError(f"the target of {target.wanted()} is out of reach: {target.obstacle}")
    return target
