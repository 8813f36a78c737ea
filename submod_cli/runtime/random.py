"""Seeded random numbers (SplitMix64), the same compiled and uncompiled and under every version of NumPy."""

import numpy as np

from submod_cli.arrays import Floats

MASK = 0xFFFFFFFFFFFFFFFF  # Python's integers do not wrap by themselves
GOLDEN = 0x9E3779B97F4A7C15
MIX_1 = 0xBF58476D1CE4E5B9
MIX_2 = 0x94D049BB133111EB


class Random:
    def __init__(self, seed: int) -> None:
        self.state = seed % 2**64

    def ahead(self, steps: int) -> int:
        """The 64 bits that lie so many steps ahead in the stream, which stays where it is. O(1)."""
        z = (self.state + steps * GOLDEN) & MASK
        z = ((z ^ (z >> 30)) * MIX_1) & MASK
        z = ((z ^ (z >> 27)) * MIX_2) & MASK
        return z ^ (z >> 31)

    def bits(self) -> int:
        self.state = (self.state + GOLDEN) & MASK
        return self.ahead(0)

    def uniform(self) -> float:
        """A number in [0, 1)."""
        return (self.bits() >> 11) / 9007199254740992.0

    def below(self, count: int) -> int:
        """One of range(count)."""
        return int(self.uniform() * count)

    def uniforms(self, count: int) -> Floats:
        numbers = np.empty(count)
        for i in range(count):
            numbers[i] = self.uniform()
        return np.asarray(numbers)

    def fork(self) -> "Random":
        """A stream of its own, so that how much one phase draws does not change what the next one gets."""
        return Random(self.bits())
