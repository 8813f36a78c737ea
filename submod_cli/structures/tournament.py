"""Many tournament trees in one array. Each knows the least value among its slots, which all start EMPTY.

`least` costs O(1) and `put` O(log slots).
"""

import numpy as np

from submod_cli.arrays import Longs, starts_of

EMPTY = 1 << 62


class Tournaments:
    def __init__(self, slots: Longs) -> None:
        self.starts = starts_of(2 * np.maximum(slots, 1))
        self.nodes = np.full(self.starts[len(slots)], EMPTY, np.int64)

    def least(self, tree: int) -> int:
        return int(self.nodes[self.starts[tree] + 1])

    def put(self, tree: int, slot: int, value: int) -> None:
        start = self.starts[tree]
        node = (self.starts[tree + 1] - start) // 2 + slot
        while node >= 1 and self.nodes[start + node] != value:
            self.nodes[start + node] = value
            value = min(value, self.nodes[start + (node ^ 1)])
            node //= 2
