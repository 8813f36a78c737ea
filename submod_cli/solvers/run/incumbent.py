"""The best answer and the least bound so far, and what the two prove."""

import math
import warnings
from functools import cached_property
from typing import Any

import numpy as np

from submod_cli.arrays import Floats, Ints, levels_of
from submod_cli.errors import InputWarning
from submod_cli.objectives.objective import Service
from submod_cli.problem import Problem
from submod_cli.runtime.meter import Meter

OPTIMAL_WITHIN = 1e-6
HEAVY = 1000  # times the middle weight: what is above that must not make the rest look like rounding


class Incumbent:
    """Solvers `offer` answers and `prove` bounds as they go, so the run can be ended at any moment."""

    def __init__(self, problem: Problem, rank: int, meter: Meter, gap: float | None) -> None:
        self.objective = objective = problem.objective
        self.region = problem.region
        self.gap = gap
        self.meter = meter
        self.selection = problem.include  # feasible once `value` is finite
        self.weights: Floats | None = None  # by which to complete it, if the run is cut short before that
        self.value = -math.inf
        self.bound = math.inf
        self.guarantee: float | None = None
        # Rounding error: a bound is a sum over a base of sums, which have no more terms than a state has bytes.
        self.rounding = 2.0**-52 * (rank + (objective.most_terms or objective.state_bytes) + 64)
        self.noise = 3 * rank * objective.noise + objective.blur
        self._serviced: tuple[Ints, Service] | None = None

    def evaluate(self, elements: Ints) -> float:
        self.meter.oracle_calls += 1
        return self.objective.value(elements)

    def offer(self, selection: Ints) -> float:
        """Keep this selection if it is the best so far. Returns its value, or −∞ if it is outside the region."""
        if self.region is not None and not self.region.allows(selection):
            return -math.inf
        value = self.evaluate(selection)
        if value > self.value:
            self.selection, self.value = selection, value
        return value

    def prove(self, bound: float) -> None:
        """Take note of a bound on the optimum that holds in exact arithmetic."""
        self.bound = min(self.bound, self.sound(bound))

    def promise(self, guarantee: float | None) -> None:
        """The answer is the best of all that were offered, so it has the best of their guarantees."""
        self.guarantee = max(self.guarantee or 0.0, guarantee or 0.0)

    def sound(self, bound: float) -> float:
        """A bound that holds in exact arithmetic, made safe against rounding."""
        bound = bound * (1 + self.rounding) + self.noise
        return float(math.floor(bound)) if bound < 2**53 and self.objective.is_integral else bound

    def settles(self, bound: float) -> bool:
        """Does this sound bound leave no room for an answer that is worth looking for?"""
        if (room := self._room(bound)) == math.inf:
            return False
        if self.gap and room <= self.gap * self._gap_base(room):
            return True
        return room <= max(self._tolerance, self._unavoidable)

    @property
    def scale(self) -> float:
        """What a gap is measured against: the cost where there is one, else the value."""
        return self.value if self.objective.full_cost is None else self.objective.full_cost - self.value

    @property
    def merit(self) -> float:
        """What `offer` has returned for the answer."""
        return self.value

    @property
    def merit_scale(self) -> float:
        return self.scale

    @property
    def is_settled(self) -> bool:
        """May the solvers stop?"""
        return self.settles(self.bound) and not self.counterexample

    @property
    def is_optimal(self) -> bool:
        """May the result say so?"""
        return self._room(self.bound) <= self._tolerance and not self.counterexample

    @property
    def service(self) -> Service:
        if self._serviced is None or self._serviced[0] is not self.selection:
            self._serviced = self.selection, self.objective.service(self.selection)
        return self._serviced[1]

    def claimed_bound(self) -> float | None:
        """The result's `upper_bound`."""
        if self.counterexample or self.bound == math.inf:
            return None
        return max(self.bound, self.value)

    def claimed_value(self) -> float:
        """The result's `value`."""
        return self.value

    def claimed_guarantee(self) -> float | None:
        return None if self.counterexample else self.guarantee

    def with_cost_bound(self, details: dict[str, Any]) -> dict[str, Any]:
        """The answer's details, with a lower bound beside the cost if they have one."""
        if "cost" not in details or self.objective.full_cost is None:
            return details
        cost, is_bounded = details["cost"], self.bound < math.inf and not self.counterexample
        least = min(max(0.0, self.objective.full_cost - self.bound), cost) if is_bounded and cost is not None else None
        return {"cost": cost, "cost_lower_bound": least, **details}

    @property
    def counterexample(self) -> str | None:
        """Evidence that a user's function is not monotone and submodular, which voids every bound."""
        return next((oracle.counterexample for oracle in self.objective.oracles() if oracle.counterexample), None)

    def warn_if_refuted(self) -> None:
        if self.counterexample:
            warnings.warn(f"{self.counterexample}. No bound or guarantee is claimed", InputWarning, stacklevel=2)

    def _room(self, bound: float) -> float:
        """How much better an answer may be. No cost is below 0, but only the distances can say that this one is 0."""
        if self.value < 0:
            return math.inf
        if self.objective.full_cost is not None and self.scale <= self.rounding * self.value:
            return min(bound - self.value, self.service.cost) if not self.service.unserved else bound - self.value
        return bound - self.value

    def _gap_base(self, room: float) -> float:
        """What the summary states the gap as a share of."""
        return self.value + room if self.objective.full_cost is None else self.scale

    @property
    def _tolerance(self) -> float:
        """The room that `optimal` may leave."""
        if self.value < 0:
            return 0.0
        return min(OPTIMAL_WITHIN * self.scale, max(OPTIMAL_WITHIN * self.scale * self._light_share, self._unavoidable))

    @property
    def _unavoidable(self) -> float:
        """The room that rounding leaves even above the optimum."""
        slack = 1.25 * (self.rounding * self.value + self.noise)
        return 0.0 if self.objective.is_integral and slack < 1 else slack

    @cached_property
    def _light_share(self) -> float:
        """The share of all weight that is left once the heavy ones are cut down."""
        stakes = self.objective.stakes()
        if not stakes.any() or stakes.max() <= HEAVY * stakes.min(initial=math.inf, where=stakes > 0):
            return 1.0
        distinct = levels_of(stakes)
        return float(np.minimum(stakes, HEAVY * distinct[(len(distinct) - 1) // 2]).sum() / stakes.sum())
