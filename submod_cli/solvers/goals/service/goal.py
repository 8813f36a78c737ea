"""The lexicographic order of weight served and cost, by a big-M bonus for each unit of weight that is served.

The merit is minus the cost, less M for each unit that is unserved and need not be. The best selection earns at least
the answer's bonus, so it has no more room above the answer without the bonus than with it.
"""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from submod_cli.arrays import SparseRows
from submod_cli.data import sparse
from submod_cli.objectives.coverage.objective import Coverage
from submod_cli.objectives.facility_location.by_distance import DistanceLocation
from submod_cli.objectives.objective import Service
from submod_cli.problem import Problem
from submod_cli.solvers import plans
from submod_cli.solvers.goals.goal import Claims, Solution
from submod_cli.solvers.goals.value import LeastCost
from submod_cli.solvers.run.context import Run
from submod_cli.solvers.run.plan import execute
from submod_cli.solvers.run.subproblem import Subproblem

if TYPE_CHECKING:
    from submod_cli.solvers.goals.goal import Solver
    from submod_cli.solvers.integer.program import Program


class Params:
    """M must tell the lightest client from the whole cost. With weights such as populations, the rounding of such
    values hides the last of the gap, so a smaller M takes over once all are served.
    """

    worth_lowering = 32  # times smaller values
    worth_a_restart = 1e-3  # of the cost, lost to rounding: on demand, the bound has to begin again


class ServeThenSave(LeastCost):
    objective: DistanceLocation
    keeps_guarantees = False  # they are about the value with the bonus
    _served: tuple[Solution, Service] | None = None

    @classmethod
    def program(cls, problem: Problem, solved: Solver) -> Program:
        """Among the selections that serve the most weight."""
        from submod_cli.solvers.integer.plain import require_value

        assert isinstance(problem.objective, DistanceLocation)
        program, served = super().program(problem, solved), _served(problem.objective)
        most = solved(replace(problem, objective=served, opening_costs=None, start=None)).value
        require_value(program, served, most * (1 - 1e-12))
        return program

    def maximised(self) -> DistanceLocation:
        f, usable = self.problem.objective, self.matroid.usable
        assert isinstance(f, DistanceLocation)
        return f.servable(usable).serving_first(self.problem.paid(usable))

    def service(self, solution: Solution) -> Service:
        if self._served is None or self._served[0] is not solution:
            cost, unserved, step = self.objective.service(solution.selection)
            paid = self.problem.paid(solution.selection)
            self._served = solution, Service(cost + paid, unserved, step + paid)
        return self._served[1]

    def serves_most(self, best: Solution, bound: float) -> bool:
        """Does this bound prove that no selection serves more?"""
        return not self.service(best).unserved or bound - best.merit < self.service(best).step

    def scale(self, best: Solution) -> float:
        return self.service(best).cost

    def order(self, solution: Solution) -> tuple[float, ...]:
        cost, unserved, _ = self.service(solution)
        return -float(f"{unserved:.14g}"), -cost  # so that 0.1 and 0.2 weigh as much as 0.3

    def is_optimal(self, best: Solution, bound: float) -> bool:
        return super().is_optimal(best, bound) and self.serves_most(best, bound)

    def claims(self, best: Solution, bound: float, value: float, details: dict[str, Any]) -> Claims:
        """There is no bound on the value where it would look like a proof, and is none."""
        cost, paid, room = details["cost"], self.scale(best), max(0.0, self._absolute_gap(best, bound))
        upper = min(value + room, max(value, self.problem.objective.full_cost or 0.0))
        is_misleading = not self.is_optimal(best, bound) and (upper <= value or super().is_optimal(best, bound))
        is_proven = bound < math.inf and self.serves_most(best, bound)
        least = max(0.0, paid - room)
        return Claims(
            None if is_misleading or bound == math.inf else upper,
            (least / paid if paid else 1.0) if is_proven else None,
            details={"cost": cost, "cost_lower_bound": min(least, cost) if is_proven and cost is not None else None},
        )

    def pursue(self, run: Run) -> None:
        if run.options.algorithm != "auto":
            return super().pursue(run)
        execute(plans.plan_for(run.until(lambda: self._can_lower(run))))
        if self._can_lower(run) and not run.incumbent.is_optimal:
            KeepingService(run, self).solve()
        return None

    def _can_lower(self, run: Run) -> bool:
        best = run.incumbent.best
        if best is None or self.service(best).unserved:
            return False
        if self.objective.is_on_demand and self.rounding * best.value < Params.worth_a_restart * self.scale(best):
            return False
        return 0 < Params.worth_lowering * self.scale(best) * len(self.objective.weights) < best.value

    def _absolute_gap(self, best: Solution, bound: float) -> float:
        room = bound - best.merit
        return min(room, self.scale(best)) if self.serves_most(best, bound) else room

    def _gap_base(self, best: Solution, bound: float) -> float:
        """No gap is small enough while more might be served."""
        return self.scale(best) if self.serves_most(best, bound) else 0.0


class KeepingService(Subproblem):
    """Each client has a penalty at which to leave it out costs more than the whole answer does.

    The answer must serve all who can be served. Then so does the best selection, whose cost no penalty raises, and so a
    bound on the cost with penalties is one on the cost.
    """

    def __init__(self, parent: Run, goal: ServeThenSave) -> None:
        selection = parent.incumbent.selection
        objective = goal.objective.keeping_service(selection, parent.incumbent.scale)
        super().__init__(parent, replace(parent.problem, objective=objective))
        self.run.incumbent.submit(selection)
        self.run.incumbent.tighten(parent.incumbent.bound)  # its best selection serves all too

    def lift_bound(self, bound: float) -> float:
        return bound


def _served(f: DistanceLocation) -> Coverage:
    """The weight of the clients that a selection reaches, and no existing site does."""
    rows = f.serving_first().scores
    reached = sparse.where(rows, rows.filled() > 0) if isinstance(rows, SparseRows) else sparse.masked(rows, rows > 0)
    return Coverage(reached._replace(values=None), np.where(f.transform.existing < np.inf, 0, f.weights), f.clients)
