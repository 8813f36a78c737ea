"""The best solution and the least bound so far."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from submod_cli.arrays import Floats, Ints
    from submod_cli.objectives.objective import Objective
    from submod_cli.solvers.goals.goal import Goal, Solution


class Incumbent:
    """The algorithms `submit` selections and `prove` bounds as they go, so the run can be ended at any moment."""

    def __init__(self, goal: Goal) -> None:
        self.goal = goal
        self.best: Solution | None = None
        self.bound = math.inf  # on the merit, and sound
        self.confidence = 1.0  # with which that holds
        self.is_enumerated = False  # every selection has been rated
        self.guarantee: float | None = None
        self.in_expectation = False  # of that guarantee
        self.guarantee_if_proven = 0.0  # one that is claimed only where the bound bears it out
        # An independent set and weights by which to complete it, should the run be cut short before it has a solution.
        self.partial: tuple[Ints, Floats | None] = goal.problem.include, None
        self.ranking: tuple[Objective, Ints, Floats] | None = None  # a selection in exact greedy's order, and its gains

    def submit(self, selection: Ints) -> float:
        """Keep this selection if it is the best so far. Returns its merit, or −∞ if it is not feasible."""
        if (solution := self.goal.rate(selection)) is None:
            return -math.inf
        if self.best is None or (not self.is_enumerated and solution[1:] > self.best[1:]):
            self.best = solution
        return solution.merit

    def prove(self, bound: float) -> None:
        """Take note of a bound on the value that holds in exact arithmetic."""
        self.tighten(self.goal.merit_bound(self.best, bound))

    def prove_merit(self, bound: float) -> None:
        """The same for a bound on the merit."""
        self.tighten(self.goal.sound(bound))

    def tighten(self, bound: float) -> None:
        """The same for one that is sound already."""
        self.bound = min(self.bound, bound)

    def promise(self, guarantee: float | None, in_expectation: bool = False) -> None:
        """The answer is the best of all that were submitted, so it has the best of their guarantees."""
        if guarantee is not None and guarantee > (self.guarantee or 0.0):
            self.guarantee, self.in_expectation = guarantee, in_expectation

    def prunes(self, bound: float) -> bool:
        """Can the selections whose value has this bound be given up?"""
        return self.best is not None and self.goal.is_closed(self.best, self.goal.merit_bound(self.best, bound))

    def can_leave(self, gap: float) -> bool:
        """Would a bound so far above the merit close the gap?"""
        return self.best is None or self.goal.is_closed(self.best, self.best.merit + gap)

    def has_share(self, share: float) -> bool:
        """Does the bound prove that the value is this share of the optimum?"""
        return self.value >= share * self.goal.value_at(self.bound)

    @property
    def selection(self) -> Ints:
        return self.partial[0] if self.best is None else self.best.selection

    @property
    def merit(self) -> float:
        return -math.inf if self.best is None else self.best.merit

    @property
    def value(self) -> float:
        return -math.inf if self.best is None else self.best.value

    @property
    def scale(self) -> float:
        return math.inf if self.best is None else self.goal.scale(self.best)

    @property
    def needed(self) -> float:
        """The value that a better solution reaches."""
        return self.goal.value_at(self.merit)

    @property
    def is_closed(self) -> bool:
        """May the algorithms stop?"""
        if self.best is None or self.goal.objective.counterexample:
            return False
        return self.is_enumerated or self.goal.is_closed(self.best, self.bound)

    @property
    def is_optimal(self) -> bool:
        """May the result say so?"""
        if self.best is None or self.goal.objective.counterexample:
            return False
        return self.is_enumerated or (self.confidence == 1 and self.goal.is_optimal(self.best, self.bound))
