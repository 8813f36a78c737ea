"""The goals where sites fill up. Opening costs may be there or not."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from submod_cli.arrays import without
from submod_cli.errors import InputError
from submod_cli.objectives.capacity.objective import Capacitated
from submod_cli.solvers.goals.goal import Goal, Solution
from submod_cli.solvers.goals.net.goal import NetCost, NetValue
from submod_cli.solvers.goals.net.service import NetService

if TYPE_CHECKING:
    from submod_cli.arrays import Floats, Ints
    from submod_cli.objectives.objective import Objective
    from submod_cli.problem import Problem
    from submod_cli.solvers.goals.goal import Solver
    from submod_cli.solvers.greedy.textbook import Textbook
    from submod_cli.solvers.integer.program import Program
    from submod_cli.solvers.run.context import Run

MOST_REVALUED = 2000  # sites times clients, up to which pruning allocates anew without each site


class CapacityValue(NetValue):
    objective: Capacitated

    def set_up(self) -> None:
        super().set_up()
        self.keeps_guarantees = self.problem.opening_costs is None and not self.objective.has_gaps

    @classmethod
    def obstacle(cls, problem: Problem) -> str | None:
        if not problem.objective.is_submodular:
            return "its objective must be submodular, which whole clients or a `min_load` undo"
        return (Goal if problem.opening_costs is None else NetValue).obstacle(problem)

    @classmethod
    def verdict(cls, problem: Problem, elements: Ints) -> dict[str, Any]:
        from submod_cli.solvers.goals.capacity.evaluating import allocate_best

        is_best, verdict = allocate_best(problem, elements), super().verdict(problem, elements)
        verdict["details"]["assignment_is_optimal"] = is_best
        return verdict

    @classmethod
    def program(cls, problem: Problem, solved: Solver) -> Program:
        from submod_cli.solvers.goals.capacity.program import program_to_export

        return program_to_export(problem, lambda served: solved(served).value)

    def rate(self, selection: Ints) -> Solution | None:
        solution = super().rate(selection)
        return None if solution is None or self.objective.faults(selection) else solution

    def promised(self, share: float) -> dict[str, Any]:
        return {} if self.problem.opening_costs is None else super().promised(share)

    def trivial_bound(self, f: Objective) -> float:
        return self.objective.origin - self.problem.paid(self.problem.include) * (1 - self.rounding)

    def greedy(self, run: Run) -> Textbook:
        return Goal.greedy(self, run) if self.problem.opening_costs is None else super().greedy(run)

    def ranked(self, run: Run, f: Objective, elements: Ints, hurry: bool) -> tuple[Ints, Floats]:
        """A site's gain is what it saves the clients that it has in the end."""
        assert isinstance(f, Capacitated)
        order = np.concatenate([run.include, np.sort(without(elements, run.include, f.size))])
        gains, fixed = f.shares_of_value(order) - self.costs[order], len(run.include)
        places = np.append(np.arange(fixed), fixed + np.argsort(-gains[fixed:], kind="stable"))
        return order[places], gains[places]

    def pruned(self, run: Run, order: Ints, gains: Floats) -> Ints:
        """Without the sites that serve nobody, or that do not pay."""
        f, problem, allocation = self.objective, self.problem, self.objective.allocation(order)
        is_idle = np.bincount(f.network.pairs.columns[allocation.pairs], minlength=f.size) == 0
        is_small = len(order) * len(f.weights) <= MOST_REVALUED
        for site in order[len(run.include) :][::-1].tolist():
            rest = order[order != site]
            if not (is_idle[site] or (is_small and (self.costs[site] or run.options.minimal))):
                continue
            if problem.matroid.shortfalls(rest) or not (problem.side_constraints is None or self.rows(None).hold(rest)):
                continue
            if is_idle[site]:
                f.learn(order := rest, allocation)
            elif (less := self.rate(rest)) and (more := self.rate(order)) and self.order(less) >= self.order(more):
                order, allocation = rest, f.allocation(rest)
                is_idle = np.bincount(f.network.pairs.columns[allocation.pairs], minlength=f.size) == 0
        return order

    def pursue(self, run: Run) -> None:
        if run.options.algorithm == "auto":
            from submod_cli.solvers.goals.capacity.stages import solve_in_stages

            solve_in_stages(run)
        elif self.objective.is_submodular:
            Goal.pursue(self, run)
        else:
            raise InputError(
                f"{run.options.algorithm} needs a submodular objective, and with whole clients or a `min_load` this is "
                "none; solve with `auto`, or set `split: true`"
            )

    def _tolerance(self, best: Solution) -> float:
        """A value is the difference of two charges, and known no better than they are."""
        return max(super()._tolerance(best), 0.0 if self.is_minimised else 1e-10 * self.objective.origin)


class CapacityCost(CapacityValue, NetCost):
    """With a penalty, or at a given service."""


class CapacityService(CapacityValue, NetService):  # type: ignore[misc]
    """Serve the most weight, and then at the least cost."""

    def maximised(self) -> Capacitated:  # type: ignore[override]
        assert isinstance(self.problem.objective, Capacitated)
        return self.problem.objective.serving_first(self.matroid.usable, self.problem.paid(self.matroid.usable))
