"""What every goal provides."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from submod_cli.solvers import plans
from submod_cli.solvers.run.plan import execute

if TYPE_CHECKING:
    from collections.abc import Callable

    from submod_cli.arrays import Floats, Ints
    from submod_cli.limits.side_rows import SideRows
    from submod_cli.matroids.matroid import Matroid
    from submod_cli.objectives.objective import Objective
    from submod_cli.problem import Problem
    from submod_cli.result import Result
    from submod_cli.runtime.meter import Meter
    from submod_cli.solvers.bounds.lagrangian import Lagrangian
    from submod_cli.solvers.greedy.textbook import Textbook
    from submod_cli.solvers.integer.program import Program
    from submod_cli.solvers.run.clipped import Clipped
    from submod_cli.solvers.run.context import Run

    Solver = Callable[[Problem], Result]

OPTIMAL_WITHIN = 1e-6  # of the goal's scale


class Solution(NamedTuple):
    """A feasible selection, as its goal rates it."""

    selection: Ints
    merit: float
    value: float  # by the goal's objective


class Claims(NamedTuple):
    """What a result says of an answer, beside the stated objective's value and details."""

    upper_bound: float | None = None
    ratio: float | None = None
    fields: dict[str, Any] = {}  # noqa: RUF012
    details: dict[str, Any] = {}  # noqa: RUF012


class Goal(ABC):
    """What is optimised, as a *merit* in the user's terms of which more is better: a value, or minus a cost or a spend.

    The algorithms maximise the *value* of `objective`, and bound it. The goal says what such values and bounds mean for
    the merit, and owns every assumption that a further element does no harm. It has no state.
    """

    objective: Objective
    costs: Floats | None = None  # what each element takes off the merit, where a further one may do harm
    is_minimised = False  # the merit is minus a cost or a spend, so a gap shrinks with it
    is_integral = False  # every merit is a whole number
    has_gains = gains_add_up = True  # a result lists them, and their sum is its value
    aim = math.inf  # the value that a solution must reach, or at which the run ends
    breaks_ties = True  # among the best, it seeks the one of the most value
    keeps_guarantees = True  # what an algorithm promises of the value holds of the result

    def __init__(self, problem: Problem, matroid: Matroid, meter: Meter, gap: float | None, **given: Any) -> None:
        """`matroid` has `include` and `exclude` in it. A subproblem may have `given` attributes, such as `aim`."""
        vars(self).update(given)
        self.alike = partial(type(self), **given)  # makes the same goal for another problem
        self.problem, self.matroid, self.meter, self.gap = problem, matroid, meter, gap
        self.set_up()
        # A bound is a sum over a base of sums, which have no more terms than a state has bytes.
        self.rounding = 2.0**-52 * (matroid.rank + (self.objective.most_terms or self.objective.state_bytes) + 64)

    @abstractmethod
    def set_up(self) -> None:
        """Set `objective`, and whichever of the attributes above depend on the problem."""

    # The problem as it was stated, outside any run

    @classmethod
    def obstacle(cls, problem: Problem) -> str | None:
        """What keeps it from being the paper's problem: a monotone submodular function under one matroid."""
        if problem.side_constraints is None:
            return None
        if kinds := [rule.kind for rule in problem.rules if rule.matroid is None]:
            return "a budget is none" if "budget" in kinds else f"`{kinds[0]}` is none"
        return "these constraints together cannot be seen to be one"

    @classmethod
    def faults(cls, problem: Problem, elements: Ints) -> list[str]:
        """A sentence for each demand of the goal's own that these elements miss, though they meet the constraints."""
        return []

    @classmethod
    def verdict(cls, problem: Problem, elements: Ints) -> dict[str, Any]:
        """What `evaluate` says. A goal may have to solve something for that."""
        from submod_cli.solvers.verdict.description import evaluate

        return evaluate(problem, elements)

    @classmethod
    def program(cls, problem: Problem, solved: Solver) -> Program:
        """What `export` writes. Its first variables are the elements, and its optimum is the best value, or minus the
        least spend. `solved` gives the optimum of any first stage. Raises NoModel.
        """
        from submod_cli.solvers.integer.plain import plain_program

        return plain_program(problem, problem.objective)

    # Rating selections

    @abstractmethod
    def rate(self, selection: Ints) -> Solution | None:
        """None if this independent set is not feasible."""

    @abstractmethod
    def scale(self, best: Solution) -> float:
        """What a gap is measured against: the value, the cost or the spend."""

    def order(self, solution: Solution) -> tuple[float, ...]:
        """The exact order of solutions, where the merit may only come near it."""
        return solution.merit, solution.value

    def value(self, selection: Ints) -> float:
        self.meter.oracle_calls += 1
        return self.objective.value(selection)

    def net(self, f: Objective) -> Objective:
        """What search and bound maximise, where f is `objective` or stands in for it."""
        return f

    # Bounds. One on the merit is *sound* once it allows for rounding.

    @abstractmethod
    def sound(self, bound: float) -> float:
        """From a bound on the merit that holds in exact arithmetic."""

    @abstractmethod
    def merit_bound(self, best: Solution | None, bound: float) -> float:
        """The sound bound that follows from one on the value of all selections that meet `rows(best)`."""

    @abstractmethod
    def value_at(self, merit: float) -> float:
        """A value that every selection of this merit or more has."""

    @abstractmethod
    def is_closed(self, best: Solution, bound: float) -> bool:
        """Does this sound bound leave no room for a solution that is worth looking for?"""

    @abstractmethod
    def is_optimal(self, best: Solution, bound: float) -> bool:
        """May the result say so?"""

    @abstractmethod
    def claims(self, best: Solution, bound: float, value: float, details: dict[str, Any]) -> Claims:
        """`value` and `details` are the stated objective's. An infinite bound proves nothing."""

    def settle(self, run: Run, selection: Ints, hurry: bool) -> None:  # noqa: B027
        """This is the answer. Do what `claims` needs for it, if that is more than it has been given."""

    def promised(self, share: float) -> dict[str, Any]:
        """The `details` that state an algorithm's promise, where that is no share of the optimum."""
        return {}

    def sound_value(self, bound: float) -> float:
        """A bound on the value that holds in exact arithmetic, with its rounding allowed for."""
        if math.isinf(bound):
            return bound
        bound += abs(bound) * self.rounding + self.noise
        return float(math.floor(bound)) if abs(bound) < 2**53 and self.has_whole_values else bound

    @property
    def has_whole_values(self) -> bool:
        return self.objective.is_integral

    @property
    def noise(self) -> float:
        """By how much a bound on the value may be off, beyond the rounding of its sums."""
        return 3 * self.matroid.rank * self.objective.noise + self.objective.blur

    # Where more is better

    @property
    def fills(self) -> bool:
        """Does the answer take all that fits, even if that adds nothing?"""
        return not any(rule.kind == "budget" for rule in self.problem.rules)

    def complete(self, selection: Ints, weights: Floats | None = None) -> Ints:
        """Without side constraints, solutions are bases."""
        return self.matroid.completed(selection, weights) if self.problem.side_constraints is None else selection

    def trivial_bound(self, f: Objective) -> float:
        """On the value by `objective`, or by one that stands in for it."""
        self.meter.oracle_calls += 1
        return f.most_value(self.matroid.usable)

    def dominates_subsets(self, selection: Ints) -> bool:
        """Once this selection has been rated, need no part of it be?"""
        return True

    def most_wanted(self, weights: Floats) -> int:
        """How many elements the rounding of this fractional solution may take."""
        return len(weights)

    def ranked(self, run: Run, f: Objective, elements: Ints, hurry: bool) -> tuple[Ints, Floats]:
        """An answer in order of usefulness, and its gains by `net(f)`."""
        from submod_cli.solvers.verdict.ranking import ranked

        return ranked(run, f, elements, hurry)

    def pruned(self, run: Run, order: Ints, gains: Floats) -> Ints:
        """A ranked answer without what it does as well without."""
        from submod_cli.solvers.verdict.ranking import pruned

        return pruned(run, order, gains)

    # What the algorithms ask

    @property
    def has_rows(self) -> bool:
        """Do its side constraints say more than the matroid does?"""
        return self.problem.side_constraints is not None

    def rows(self, best: Solution | None) -> SideRows:
        """The side constraints of a better solution: the problem's, and then any of the goal's own."""
        assert self.problem.side_constraints is not None
        return self.problem.side_constraints.rows

    def aspiration(self, best: Solution) -> tuple[float, float] | None:
        """A value on reaching which a search is to tighten the last of `rows`, and by how much; if there is such."""
        return None

    def enough_value(self, bound: float) -> float:
        """The value at which a search may stop, under this bound on the merit."""
        return self.value_at(bound)

    @abstractmethod
    def formulate(self, program: Program, elements: Ints, x: Ints, needed: float) -> None:
        """Make a program that maximises the value maximise the merit. A solution that matters is worth `needed`."""

    def on_cores(self) -> type[Goal] | None:
        """The goal of a core of pairs, which knows only scores, if that needs another than `plans` gives it."""
        return None

    def greedy(self, run: Run) -> Textbook:
        """For side constraints."""
        from submod_cli.solvers.greedy.textbook import Textbook

        return Textbook(run)

    def find_feasible(self, run: Run, start: Ints, weights: Floats) -> None:
        """Submit a first solution, near this selection or heavy by these weights, or raise."""
        from submod_cli.solvers.first_solution import meet_minimums

        meet_minimums(run, start, weights)

    def relaxation(self, run: Run, clipped: Clipped, order: Ints, start: Floats | None = None) -> Lagrangian:
        from submod_cli.solvers.bounds.lagrangian import Lagrangian

        return Lagrangian(run, clipped, order, start)

    def pursue(self, run: Run) -> None:
        """Leave the best solution and bound in the run's incumbent. A goal with several stages has them here."""
        execute(plans.plan_for(run))
