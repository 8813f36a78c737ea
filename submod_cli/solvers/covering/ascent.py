"""The Lagrangian bound of a covering problem, raised by the volume algorithm (Barahona and Anbil 2000).

With a multiplier u ≥ 0 for each item, a set's reduced cost is its cost less its items' multipliers, and every cover
costs at least L(u) = Σ u + the sum of the negative reduced costs. This is `bounds.volume` without a matroid, where a
step is one compiled pass: fixing needs many thousands of them, on small problems and on several threads.
"""

import numpy as np

from submod_cli.arrays import Floats
from submod_cli.runtime.worker import Worker
from submod_cli.solvers.covering.table import Table


class Ascent(Worker):
    """`centre` is the best u so far and `height` is L there, but for rounding. `mean` nears a fractional optimum."""

    def __init__(self, table: Table, multipliers: Floats, mean: Floats | None, target: float) -> None:
        """`target` is a little over what some cover costs. Every item must be in a set."""
        Worker.__init__(self, 0)
        self.starts, self.items, self.costs = table.sets.starts, table.sets.columns, table.costs
        self.caps = table.least(table.costs)  # a multiplier gains nothing by passing the cost of any of its sets
        self.centre = np.minimum(multipliers, self.caps)
        self.trial = np.array(self.centre)
        self.slope = np.empty(table.width)
        self.negative = np.empty(table.size + 1, np.int32)
        self.target = target
        self.length, self.blend, self.idle = 0.1, 0.1, 0
        self.height = self._price()
        if mean is None:
            mean = (table.costs < table.loads(np.asarray(self.centre))).astype(np.float64)
        self.mean = np.array(mean)
        self.direction = 1 - table.shares(mean)

    def step(self) -> bool:
        norm = 0.0
        for item in range(len(self.centre)):
            norm += self._metric(item) * self.direction[item] * self.direction[item]
        stride = self.length * (self.target - self.height) / norm if norm > 0 else 0.0
        for item in range(len(self.centre)):
            moved = self.centre[item] + stride * self.caps[item] * self.direction[item]
            self.trial[item] = min(max(moved, 0.0), self.caps[item])
        height = self._price()
        is_rising = self._blend_in() < norm

        self.idle += 1
        if height > self.height:
            self.height, self.idle = height, 0
            for item in range(len(self.centre)):
                self.centre[item] = self.trial[item]
            if is_rising:
                self.length = min(1.1 * self.length, 2.0)
        elif self.idle == 5:
            self.length, self.idle = 0.66 * self.length, 0
        return self.height < self.target and self.length > 1e-5

    def _price(self) -> float:
        """L at the trial, whose negative sets and slope are kept."""
        height = 0.0
        count = 0
        for row in range(len(self.costs)):
            reduced = self.costs[row]
            for i in range(self.starts[row], self.starts[row + 1]):
                reduced -= self.trial[self.items[i]]
            self.negative[count] = row
            count += reduced < 0
            height += min(reduced, 0.0)
        for item in range(len(self.trial)):
            height += self.trial[item]
            self.slope[item] = 1
        for j in range(count):
            for i in range(self.starts[self.negative[j]], self.starts[self.negative[j] + 1]):
                self.slope[self.items[i]] -= 1
        self.negatives = count
        self.work += 50 + len(self.items) + 4 * len(self.costs) + 12 * len(self.trial)
        return height

    def _blend_in(self) -> float:
        """Mix the new slope into the direction so that this gets as short as it can, within limits."""
        spread = lead = 0.0
        for item in range(len(self.centre)):
            change = self.slope[item] - self.direction[item]
            spread += self._metric(item) * change * change
            lead -= self._metric(item) * change * self.direction[item]
        blend = min(max(lead / spread, self.blend / 10), self.blend) if spread > 0 else self.blend
        for item in range(len(self.centre)):
            self.direction[item] += blend * (self.slope[item] - self.direction[item])
        for row in range(len(self.mean)):
            self.mean[row] *= 1 - blend
        for j in range(self.negatives):
            self.mean[self.negative[j]] += blend
        return lead

    def _metric(self, item: int) -> float:
        """Each multiplier moves in proportion to its cap, so costs of any scales can mix; not at all if it is stuck."""
        is_free = ((self.direction[item] > 0) & (self.centre[item] < self.caps[item])) | (
            (self.direction[item] <= 0) & (self.centre[item] > 0)
        )
        return float(is_free * self.caps[item])
