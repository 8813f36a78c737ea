"""The Lagrangian bound, lowered by the volume algorithm (Barahona and Anbil 2000).

For multipliers λ, OPT ≤ L(λ) = constant(λ) + the heaviest base under prices(λ). L is convex but has kinks, so each step
leaves the centre, the best λ so far, along a running mean of the slopes. The same mean of the heaviest bases, `mean`,
approaches an optimum of the linear relaxation.

Where elements are many, steps price only a growing core of them. Those values prove nothing: `bound` comes from full
passes alone.
"""

import numpy as np
from numpy.typing import NDArray

from submod_cli.arrays import Floats, Ints, mask_of, positions
from submod_cli.matroids.matroid import Matroid
from submod_cli.objectives.dual import Dual
from submod_cli.runtime.meter import Meter
from submod_cli.solvers.bounds.heading import Heading
from submod_cli.solvers.effort import STEP_OVERHEAD
from submod_cli.structures.ordering import heaviest

CORE_LAYERS = 8
FEWEST_STEPS, MOST_STEPS = 4, 25  # between two full passes
# Steps without progress, after which they get shorter. Long ones that fail are mostly too long, and haste saves half
# the steps. Short ones fail while the mean of the slopes settles, and haste would end the descent too soon.
HASTE, PATIENCE = 2, 8
FIRST_LENGTH, SHORT_LENGTH, LAST_LENGTH = 0.05, 3e-3, 1e-4  # of the step that would reach the target if L were linear
FIRST_BLEND, LAST_BLEND = 0.5, 0.01  # the most that a new slope counts for in the mean


class Volume:
    def __init__(
        self,
        dual: Dual,
        matroid: Matroid,
        multipliers: Floats,
        price_cost: float,
        meter: Meter,
        blend: float = FIRST_BLEND,
        include: Ints | None = None,
        room: int | None = None,
    ) -> None:
        """With `include`, prices may be negative: a base gives way to these and the elements that are worth their
        price. `room` is about how many that are.
        """
        self.is_included = None if include is None else mask_of(include, matroid.size)
        self.room = matroid.rank if room is None else min(room, matroid.rank)
        self.dual = dual
        self.matroid = matroid
        self.price_cost = price_cost
        self.meter = meter
        self.work = 0.0
        self.prices = np.zeros(matroid.size)  # as of the last full pass
        self.trial_prices = np.zeros(matroid.size)
        self.core = usable = matroid.usable
        is_costly = len(usable) * price_cost > 16 * STEP_OVERHEAD
        self.has_core = is_costly and len(usable) > 2 * CORE_LAYERS * self.room

        self.centre = np.clip(multipliers, dual.lower, dual.upper)
        self.bound, base = self._estimate(self.centre, self.prices, usable)
        self.height = self.bound  # L at the centre, over the core
        self.mean = mask_of(base, matroid.size).astype(np.float64)
        self.heading = Heading(dual.slope(self.centre, base))
        self.steps, self.taken = MOST_STEPS, 0  # between two full passes, and so far
        self.depth = 1  # layers are found among so many times as many elements as they hold
        self.length, self.blend, self.idle = FIRST_LENGTH, blend, 0

    @property
    def has_short_steps(self) -> bool:
        return self.length < SHORT_LENGTH

    @property
    def has_converged(self) -> bool:
        return self.length < LAST_LENGTH or bool((self.dual.lower == self.dual.upper).all())

    def revive(self) -> None:
        """Take long steps again, in case they were shortened too soon."""
        self.length = FIRST_LENGTH

    def restate(self, change: float) -> None:
        """Take note that the dual has changed, so that L at the centre is this much higher."""
        self.bound = self.height = self.bound + change

    def descend(self, target: float, work: float = np.inf) -> None:
        """Take a few steps, within this much work, towards `target`: a value that some base reaches."""
        usable, centre, until = self.matroid.usable, self.centre, self.work + work
        if self.has_core:
            is_in = self.mean > 0.5
            is_in[self.layers(CORE_LAYERS)] = True
            if self.core is not usable:
                is_in[self.core] = True
            self.core = positions(is_in)
        for _ in range(self.steps):
            self._step(target)
            if self.work >= until:
                break
        hoped = self.bound - self.height
        reached, _ = self._estimate(self.centre, self.prices, usable)
        if self.bound - reached < hoped / 2:  # the core has misled the steps
            self.steps = max(self.steps // 2, FEWEST_STEPS)
        else:
            self.steps = min(self.steps * 2, MOST_STEPS)
            if self.bound - reached < 0.01 * (self.bound - target):
                self.blend = max(0.7 * self.blend, LAST_BLEND)
        if reached > self.bound:  # long steps suited only the core
            self.centre, self.length = centre, min(self.length, FIRST_LENGTH)
        self.bound = self.height = min(self.bound, reached)

    def layers(self, count: int) -> Ints:
        """The elements of so many heaviest bases under the prices, peeled off one after another."""
        matroid, usable = self.matroid, self.matroid.usable
        self.work += count * (2000 + len(usable) * (3 + matroid.test_cost))  # what it takes at the worst
        while True:
            front = heaviest(self.prices, usable, self.depth * count * self.room)
            is_in = self._peeled(front[np.argsort(-self.prices[front])], count)
            if len(front) == len(usable) or np.count_nonzero(is_in) == count * self.room:
                return positions(is_in)
            self.depth *= 4

    def _peeled(self, order: Ints, count: int) -> NDArray[np.bool_]:
        """Marks so many layers of these elements, which come by falling price. It takes over their array."""
        is_in, places = np.zeros(self.matroid.size, np.bool_), np.empty(self.matroid.size, np.int32)
        places[order] = np.arange(len(order))
        first = end = 0  # what is left begins at `first`, and from `end` on nothing has been taken
        for _ in range(count):
            self.meter.poll()
            self.meter.matroid_operations += len(order) - first
            layer = self.matroid.independent_set().extend(order[first:], self.room)
            is_in[layer] = True
            end = max(end, places[layer].max(initial=-1) + 1)
            front, first = order[first:end], first + len(layer)
            order[first:end] = front[~is_in[front]]
        return is_in

    def _step(self, target: float) -> None:
        dual, centre = self.dual, self.centre
        norm = self.heading.aim(centre, dual.metric(centre), dual.lower, dual.upper)
        step = self.length * max(0.0, self.height - target) / norm if norm > 1e-200 else 0.0
        trial = self.heading.ahead(centre, step, dual.lower, dual.upper)
        height, base = self._estimate(trial, self.trial_prices, self.core)

        blend, lead = self.heading.turn(dual.slope(trial, base), self.blend)
        self.mean[self._index(self.core)] *= 1 - blend
        self.mean[base] += blend

        self.taken += 1
        self.idle += 1
        if height < self.height * (1 - 1e-13):
            self.centre, self.height, self.idle = trial, height, 0
            if lead < norm:  # L still falls along the direction
                self.length = min(1.2 * self.length, 2.0)
        elif self.idle >= (PATIENCE if self.has_short_steps else HASTE):
            self.length, self.idle = 0.66 * self.length, 0

    def _estimate(self, multipliers: Floats, prices: Floats, among: Ints) -> tuple[float, Ints]:
        self.meter.poll()
        self.meter.matroid_operations += len(among)
        self.work += STEP_OVERHEAD + 10 * len(multipliers) + (len(among) + 2 * self.room) * self.price_cost
        prices[self._index(among)] = own = self.dual.prices(multipliers, among)
        if self.is_included is not None:
            among = among[np.flatnonzero((own > 0) | self.is_included[self._index(among)])]
        base = self.matroid.heaviest_base(prices, among)
        return self.dual.constant(multipliers) + float(prices[base].sum()), base

    def _index(self, elements: Ints) -> slice | NDArray[np.intp]:
        """These elements, which come in increasing order, in the form by which NumPy indexes fastest."""
        return slice(None) if len(elements) == self.matroid.size else elements.astype(np.intp)
