"""The goals with opening costs.

`objective` stays the monotone f, and so do the cores and samples that stand in for it. Every value that the algorithms
submit or prove is net, as they work on `net(f)`. The problem always has side constraints, if empty ones, so search adds
and drops, and the bound takes only what is worth its price.
"""

from __future__ import annotations

import math
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from submod_cli.limits.side_rows import SideRows
from submod_cli.objectives.net.objective import Net
from submod_cli.objectives.objective import are_whole
from submod_cli.solvers.goals.goal import OPTIMAL_WITHIN, Claims, Goal, Solution
from submod_cli.solvers.goals.net.greedy import NetGreedy
from submod_cli.solvers.goals.value import LeastCost, MostValue
from submod_cli.solvers.integer.program import Block
from submod_cli.solvers.run.admission import pinned

if TYPE_CHECKING:
    from submod_cli.arrays import Floats, Ints
    from submod_cli.objectives.objective import Objective
    from submod_cli.problem import Problem
    from submod_cli.solvers.goals.goal import Solver
    from submod_cli.solvers.greedy.textbook import Textbook
    from submod_cli.solvers.integer.program import Program
    from submod_cli.solvers.run.context import Run


class NetValue(MostValue):
    costs: Floats
    keeps_guarantees = False  # what greedy promises is of f, and stands in `details`
    fills = False

    def set_up(self) -> None:
        super().set_up()
        opening_costs = self.problem.opening_costs
        self.costs = np.zeros(self.matroid.size) if opening_costs is None else opening_costs.each
        self.is_integral = self.is_integral and are_whole(self.costs)

    @classmethod
    def obstacle(cls, problem: Problem) -> str | None:
        return "its objective must be monotone, which opening costs or a `redundancy` above 0.5 undo"

    @classmethod
    def program(cls, problem: Problem, solved: Solver) -> Program:
        program = super().program(problem, solved)
        program.gains[: len(problem.ids)] -= 0 if problem.opening_costs is None else problem.opening_costs.each
        return program

    @property
    def has_rows(self) -> bool:
        return self.problem.side_constraints is not None and bool(self.problem.side_constraints.is_priced.any())

    def net(self, f: Objective) -> Objective:
        return Net(f, self.costs, self.rounding)

    def value(self, selection: Ints) -> float:
        return super().value(selection) - self.problem.paid(selection)

    @property
    def has_whole_values(self) -> bool:
        return self.is_integral

    def claims(self, best: Solution, bound: float, value: float, details: dict[str, Any]) -> Claims:
        claims = super().claims(best, bound, value, details)
        if not self.is_minimised and value == 0 and self.is_optimal(best, bound):
            return claims._replace(ratio=1.0)
        return claims._replace(ratio=None) if value < 0 and not self.is_minimised else claims

    def promised(self, share: float) -> dict[str, Any]:
        return {"gross_guarantee": share}

    def trivial_bound(self, f: Objective) -> float:
        return super().trivial_bound(f) - self.problem.paid(self.problem.include) * (1 - self.rounding)

    def dominates_subsets(self, selection: Ints) -> bool:
        return False

    def most_wanted(self, weights: Floats) -> int:
        """As many as a fractional solution has."""
        return round(float(np.minimum(weights, 1).sum()))

    def formulate(self, program: Program, elements: Ints, x: Ints, needed: float) -> None:
        super().formulate(program, elements, x, needed)
        program.gains[x] -= self.costs[elements]

    def greedy(self, run: Run) -> Textbook:
        return NetGreedy(run, self.costs)

    def ranked(self, run: Run, f: Objective, elements: Ints, hurry: bool) -> tuple[Ints, Floats]:
        """The greedy loop wants no negative key, so all costs are lowered by the largest while it runs."""
        if f.is_on_demand:
            order, gains = super().ranked(run, f, elements, hurry)
            return order, gains - self.costs[order]
        largest = float(self.costs[elements].max(initial=0))
        order, gains = super().ranked(run, Net(f, self.costs - largest), elements, hurry)
        return order, gains - largest

    def _gap_base(self, best: Solution, bound: float) -> float:
        return abs(super()._gap_base(best, bound))

    def _tolerance(self, best: Solution) -> float:
        """A value that the costs all but cancel is known no better than they are; nor is the 0 where nothing pays."""
        most = 1e-9 * self.problem.paid(best.selection) or OPTIMAL_WITHIN * self._least_cost
        return max(super()._tolerance(best), min(self._unavoidable(best), most))

    @cached_property
    def _least_cost(self) -> float:
        return float(self.costs.min(initial=self.costs.max(initial=0), where=self.costs > 0))

    def _unavoidable(self, best: Solution) -> float:
        slack = 1.25 * (self.rounding * (abs(best.value) + 2 * self.problem.paid(best.selection)) + self.noise)
        return 0.0 if self.is_integral and slack < 1 else slack


class SomebodyServes(NetValue):
    """One site is chosen, however dear: a last row says so."""

    def rate(self, selection: Ints) -> Solution | None:
        return None if self._needs_a_site and not len(selection) else super().rate(selection)

    def rows(self, best: Solution | None) -> SideRows:
        return self._rows

    def formulate(self, program: Program, elements: Ints, x: Ints, needed: float) -> None:
        super().formulate(program, elements, x, needed)
        if self._needs_a_site:
            program.put(program.rows(Block("somebody", 1), least=1), x)

    @cached_property
    def _needs_a_site(self) -> bool:
        return len(self.matroid.usable) > 0

    @cached_property
    def _rows(self) -> SideRows:
        size, rows = len(self.costs), super().rows(None)
        if not self._needs_a_site:
            return rows
        everyone, least, most = np.arange(size, dtype=np.int32), np.ones(1), np.full(1, math.inf)
        return SideRows.joined(size, [rows, SideRows.of_pairs(size, everyone, 0 * everyone, least, most, str)])


class NetCost(SomebodyServes, LeastCost):
    """The cost of trips and sites. Without a penalty, somebody must serve."""

    @classmethod
    def program(cls, problem: Problem, solved: Solver) -> Program:
        program = super().program(problem, solved)
        if problem.objective.needs_an_element and len(pinned(problem).usable):
            program.put(program.rows(Block("somebody", 1), least=1), np.arange(len(problem.ids), dtype=np.int32))
        return program

    def on_cores(self) -> type[Goal] | None:
        return SomebodyServes if self._needs_a_site else None

    @cached_property
    def _needs_a_site(self) -> bool:
        return self.objective.needs_an_element and len(self.matroid.usable) > 0
