"""The most value, and the least cost."""

from __future__ import annotations

import math
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from submod_cli.arrays import Ints, levels_of
from submod_cli.solvers.goals.goal import OPTIMAL_WITHIN, Claims, Goal, Solution

if TYPE_CHECKING:
    from submod_cli.objectives.objective import Objective
    from submod_cli.solvers.integer.program import Program
    from submod_cli.solvers.run.incumbent import Incumbent

HEAVY = 1000  # times the median weight: what is above that must not make the rest look like rounding


class MostValue(Goal):
    """The merit is the value less `offset`."""

    offset = 0.0
    outer: Incumbent | None = None  # that of a parent run, for which the same absolute gap must be small enough too

    def set_up(self) -> None:
        self.objective = self.maximised()
        self.is_integral = self.objective.is_integral

    def maximised(self) -> Objective:
        return self.problem.objective.simplified()

    def rate(self, selection: Ints) -> Solution | None:
        if self.problem.side_constraints is not None and not self.problem.side_constraints.allows(selection):
            return None
        value = self.value(selection)
        return Solution(selection, value - self.offset, value)

    def scale(self, best: Solution) -> float:
        return abs(best.merit)

    def sound(self, bound: float) -> float:
        return self.merit_bound(None, bound + self.offset)

    def merit_bound(self, best: Solution | None, bound: float) -> float:
        return self.sound_value(bound) - self.offset

    def value_at(self, merit: float) -> float:
        return merit + self.offset

    def is_closed(self, best: Solution, bound: float) -> bool:
        if (gap := self._absolute_gap(best, bound)) == math.inf:
            return False
        if self.outer is not None and not self.outer.can_leave(bound - best.merit):
            return False
        if self.gap and gap <= self.gap * self._gap_base(best, bound):
            return True
        return gap <= max(self._tolerance(best), self._unavoidable(best))

    def is_optimal(self, best: Solution, bound: float) -> bool:
        return self._absolute_gap(best, bound) <= self._tolerance(best)

    def claims(self, best: Solution, bound: float, value: float, details: dict[str, Any]) -> Claims:
        if bound == math.inf:
            return Claims()
        bound = max(bound, value)
        return Claims(bound, value / bound if bound else 1.0)

    def formulate(self, program: Program, elements: Ints, x: Ints, needed: float) -> None:
        program.offset -= self.offset

    def _absolute_gap(self, best: Solution, bound: float) -> float:
        """How much better a solution may be."""
        return bound - best.merit

    def _gap_base(self, best: Solution, bound: float) -> float:
        """What the result states the gap as a share of."""
        return bound

    def _tolerance(self, best: Solution) -> float:
        """The absolute gap that `optimal` may leave."""
        most = OPTIMAL_WITHIN * self.scale(best)
        return min(most, max(most * self._light_share, self._unavoidable(best)))

    def _unavoidable(self, best: Solution) -> float:
        """The absolute gap that rounding leaves even above the optimum."""
        slack = 1.25 * (self.rounding * abs(best.value) + self.noise)
        return 0.0 if self.is_integral and slack < 1 else slack

    @cached_property
    def _light_share(self) -> float:
        """The share of all weight that is left once the heavy ones are cut down."""
        weights = self.objective.part_weights()
        if not len(weights) or weights.max() <= HEAVY * weights.min():
            return 1.0
        distinct = levels_of(weights)
        return float(np.minimum(weights, HEAVY * distinct[(len(distinct) - 1) // 2]).sum() / weights.sum())


class LeastCost(MostValue):
    """On distances, the value is the full cost less the cost, and the merit is minus the cost."""

    is_minimised = True

    @property
    def offset(self) -> float:  # type: ignore[override]
        return self.objective.full_cost or 0.0

    def rate(self, selection: Ints) -> Solution | None:
        """Where D − d has lost digits that count, the cost is summed from the distances."""
        solution = super().rate(selection)
        if solution is None or 2.0**-48 * self.offset < 1e-5 * OPTIMAL_WITHIN * -solution.merit:
            return solution
        return solution._replace(merit=-self._cost(solution))

    def claims(self, best: Solution, bound: float, value: float, details: dict[str, Any]) -> Claims:
        cost = details.get("cost")
        if bound == math.inf:
            return Claims(details={"cost": cost, "cost_lower_bound": None})
        least = None if cost is None else min(max(0.0, -bound), cost)
        ratio = None if least is None or cost is None else least / cost if cost else 1.0
        return Claims(max(self.value_at(bound), value), ratio, details={"cost": cost, "cost_lower_bound": least})

    def _cost(self, solution: Solution) -> float:
        cost, unserved, _ = self.objective.service(solution.selection)
        return -solution.merit if unserved else cost + self.problem.paid(solution.selection)

    def _absolute_gap(self, best: Solution, bound: float) -> float:
        return min(bound, 0.0) - best.merit  # no cost is below 0

    def _gap_base(self, best: Solution, bound: float) -> float:
        return self.scale(best)
