"""The least of several parts. A level is reached where their saturated sum is full (SATURATE: Krause, McMahan, Guestrin
and Gupta 2008), and refuted by a bound on that sum.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from submod_cli.arrays import Floats, Ints
from submod_cli.limits.floors import FloorRule, Floors
from submod_cli.objectives.linear import NoModel
from submod_cli.objectives.objective import Objective
from submod_cli.objectives.worst.objective import Worst
from submod_cli.solvers.goals.floors.reach import Decision
from submod_cli.solvers.goals.value import LeastCost
from submod_cli.solvers.goals.worst.goal import WorstCase
from submod_cli.solvers.goals.worst.search import Levels, Ties
from submod_cli.solvers.run.context import Run
from submod_cli.solvers.run.restating import restated

if TYPE_CHECKING:
    from submod_cli.problem import Problem
    from submod_cli.solvers.goals.goal import Solver
    from submod_cli.solvers.integer.program import Program


class Params:
    least_step = 1e-4  # of a figure; a level that is any nearer would be within reach of HiGHS's tolerances
    effort = 2.0  # times the search's, as a default run of the usual plan is short
    emphasis, most_emphasis = 1.5, 32.0  # a part that stays short counts so much more in the next attempt


class MaxMin(WorstCase):
    stated: Worst

    @classmethod
    def program(cls, problem: Problem, solved: Solver) -> Program:
        from submod_cli.solvers.goals.worst.programs import least_part_program

        return least_part_program(problem)

    def measure(self, selection: Ints) -> tuple[float, float]:
        return self.stated.value(selection) - self.offset, self.objective.value(selection)

    def levels(self, run: Run) -> Levels:
        return PartLevels(run, self)

    def sound(self, bound: float) -> float:
        """Down to a figure that some part can have."""
        parts = self.stated.parts
        if not parts.grain or not np.isfinite(bound):
            return bound
        steps = np.floor(((bound + self.offset) * parts.sizes * (1 + 1e-12) - parts.given) / parts.grain)
        figures = ((steps * parts.grain + parts.given) / parts.sizes)[steps >= 0]
        return float(figures.max()) - self.offset if len(figures) else bound

    def ranked(self, run: Run, f: Objective, elements: Ints, hurry: bool) -> tuple[Ints, Floats]:
        """By the total, as the worst case mostly gains nothing at first."""
        order, gains = super().ranked(run, self.objective, elements, hurry)
        return order, self.stated.gains_along(order) if f is self.stated else gains


class MinMaxCost(MaxMin, LeastCost):
    """The highest mean distance."""


class PartLevels(Levels):
    bisects_greedily = True

    def __init__(self, run: Run, goal: MaxMin) -> None:
        super().__init__(run)
        self.goal, self.parts = goal, goal.stated.parts
        self.emphasis = np.ones(len(self.parts.sizes))

    def start(self) -> None:
        run, parts = self.run, self.parts
        most = parts.figures(run.matroid.usable)
        run.incumbent.prove_merit(float(most.min()) * (1 + 1e-12) - self.goal.offset)
        f, full = Floors(parts, most.min() * parts.sizes).saturated(self.emphasis)
        greedy = replace(run.options.for_one_iteration(), algorithm="greedy")
        if run.problem.side_constraints is None:
            Decision(run, replace(run.problem, objective=f), full, options=greedy).decide()
        self.find_feasible()

    def above(self, merit: float) -> float:
        parts, figure = self.parts, merit + self.goal.offset
        level = figure * (1 + Params.least_step) if figure > 0 else 1e-9 * (self.run.incumbent.bound + self.goal.offset)
        if figure > 0 and level - self.goal.offset >= self.run.incumbent.bound:  # refuted, and the gap is still open
            level = super().above(merit) + self.goal.offset
        if parts.grain:
            steps = np.floor((figure * parts.sizes * (1 + 1e-12) - parts.given) / parts.grain) + 1
            level = max(level, float(((np.maximum(steps, 0) * parts.grain + parts.given) / parts.sizes).min()))
        return level - self.goal.offset

    def attempt(self, level: float, effort: float, proof_work: float = 0.0) -> None:
        run, (floors, otherwise) = self.run, self._floors(level)
        f, full = floors.saturated(self.emphasis)
        decision = Decision(run, replace(run.problem, objective=f), full, otherwise)
        if decision.decide(run.incumbent.selection, Params.effort * effort) is None and not decision.is_refuted:
            self.emphasis[floors.short(decision.run.incumbent.selection)] *= Params.emphasis
            self.emphasis = np.maximum(self.emphasis * min(1, Params.most_emphasis / self.emphasis.max()), 1)

    def close(self, level: float, work: float) -> None:
        """The whole problem as one program. Where values are coarse, each part gets the floor of the next level."""
        from submod_cli.solvers.goals.worst.programs import least_part_program
        from submod_cli.solvers.integer.remainder import Remainder, rounds_within, solve_remainder

        run, incumbent, goal = self.run, self.run.incumbent, self.goal
        if goal.stated.entries > work / 1000:
            return
        floors, otherwise = self._floors(level)
        assert incumbent.best is not None
        if not goal.is_closed(incumbent.best, otherwise):
            floors, otherwise = self._floors(incumbent.merit)
        with suppress(NoModel), run.stats.phase("bound"):
            program = least_part_program(run.problem, floors.needs, incumbent.bound + goal.offset)
            program.offset -= goal.offset
            if rounds_within(program, work) >= 5:
                solve_remainder(run, Remainder(program, np.arange(goal.stated.size, dtype=np.int32), otherwise), work)

    def break_ties(self) -> None:
        run, best = self.run, self.run.incumbent.selection
        floors = Floors(self.parts, self.goal.stated.value(best) * self.parts.sizes)
        problem = restated(run.problem, [*run.problem.rules, FloorRule(None, floors, {})], objective=run.objective)
        Ties(run, problem).solve()

    def _floors(self, level: float) -> tuple[Floors, float]:
        """Those of a level, and the most merit that a selection has which misses one."""
        parts = self.parts
        floors = Floors(parts, (level + self.goal.offset) * parts.sizes)
        needs, least = floors.needs, parts.grain or self._least_values
        below = (
            np.maximum(np.rint(needs / parts.grain) - 1, 0) * parts.grain if parts.grain else needs * (needs > least)
        )
        figures = ((below + parts.given) / parts.sizes)[needs > 0]
        return floors, float(figures.max(initial=-np.inf)) - self.goal.offset

    @cached_property
    def _least_values(self) -> Floats:
        return self.parts.least_values()
