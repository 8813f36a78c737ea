"""LazySamplingGreedy, the paper's Algorithm 2: add random elements of a heaviest base until singleton values are small.

An element of class j weighs M/2^j, at least its gain. The last class holds the gains up to M/k, and weighs nothing.
B is a heaviest base, W the weight of B − S, and bucket j holds the elements of B − S of class j, but for the last.
"""

import math

import numpy as np

from submod_cli.arrays import Floats, Ints
from submod_cli.matroids.matroid import Matroid
from submod_cli.objectives.pieces import State
from submod_cli.runtime.meter import Meter
from submod_cli.runtime.random import Random
from submod_cli.structures.buckets import Buckets


def last_class(rank: int) -> int:
    return max(1, (int(rank) - 1).bit_length())


class LazySampling:
    """O((n + k) · log k · log n) oracle calls. `gains`, exact for `state` at first, stay upper bounds."""

    def __init__(
        self, state: State, gains: Floats, matroid: Matroid, upper: float, failure: float, random: Random, meter: Meter
    ) -> None:
        self.state = state
        self.gains = gains
        self.upper = upper
        self.random = random
        self.meter = meter
        self.last = last_class(matroid.rank)
        # Each run of checks ends at a demotion or is a bucket's last of a round, and passes a bad bucket once in 2^length.
        runs = 2 * max(2, len(gains)) * (self.last + 1)
        self.spot_check = math.ceil(max(4 * math.log2(max(2, len(gains))), math.log2(runs / failure)))

        self.classes = np.empty(len(gains), np.int32)
        for element in range(len(self.classes)):
            self.classes[element] = self._class_of(self.gains[element])
        self.base = matroid.max_weight_base(np.asarray(self.classes), self.last + 1)
        self.meter.matroid_operations += len(gains)
        self.buckets = Buckets(self.last, matroid.rank, len(gains))
        for member in self.base.elements().tolist():
            self._file(member)
        self.asked_at = np.zeros(len(gains), np.int32)  # a gain is exact until S grows
        self.chosen = np.empty(matroid.rank, np.int32)
        self.count = 0

    def run(self, c: float) -> Ints:
        """Returns S, once W ≤ 4cM."""
        first = self.weight()
        while self.weight() > 4 * c * self.upper:
            self.meter.done = math.log(first / self.weight()) / math.log(first / (4 * c * self.upper))
            self.add_random()
            self.refresh_values()
        return np.array(self.chosen[: self.count])

    def weight(self) -> float:
        """W."""
        total = 0.0
        for j in range(self.last):
            total += self.buckets.sizes[j] * self.upper / (1 << j)
        return total

    def add_random(self) -> int:
        """Add an element of the buckets to S. Its weight is now fixed, so it never leaves B."""
        place = self.random.below(int(np.sum(self.buckets.sizes)))
        j = 0
        while place >= self.buckets.sizes[j]:
            place -= self.buckets.sizes[j]
            j += 1
        element = self.buckets.members[j, place]
        self.buckets.remove(j, element)
        self.state.add(element)
        self.chosen[self.count] = element
        self.count += 1
        return element

    def refresh_values(self) -> None:
        """Demote what spot checks find stale, until with high probability half of each bucket is in the right class.

        A demotion brings in no heavier element, so the buckets that are done stay as they are.
        """
        for j in range(self.last):
            passed = 0
            while passed < self.spot_check < self.buckets.sizes[j]:
                element = self.buckets.members[j, self.random.below(self.buckets.sizes[j])]
                passed = passed + 1 if self._is_right(element) else 0
            if passed < self.spot_check:  # a small bucket is checked whole
                place = 0
                while place < self.buckets.sizes[j]:
                    place += self._is_right(self.buckets.members[j, place])

    def _is_right(self, element: int) -> bool:
        """Check an element of a bucket, and demote it if its gain has fallen out of its class."""
        self.meter.tick()
        if self.asked_at[element] < self.count:
            self.gains[element] = min(self.gains[element], self.state.gain(element))
            self.asked_at[element] = self.count
            self.meter.oracle_calls += 1
        right = self._class_of(self.gains[element])
        if right == self.classes[element]:
            return True
        self.buckets.remove(self.classes[element], element)
        self.classes[element] = right
        self._file(self.base.demote(element, right))
        self.meter.matroid_operations += 1
        return False

    def _file(self, element: int) -> None:
        if self.classes[element] < self.last:
            self.buckets.insert(self.classes[element], element)

    def _class_of(self, gain: float) -> int:
        j = 0
        while j < self.last and gain * (2 << j) <= self.upper:
            j += 1
        return j
