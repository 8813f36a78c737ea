"""A max-heap of elements whose keys only fall, and only at the top. Of equal keys the lower element comes first.

Building costs O(n), `pop` and `lower_top` O(log n). A node has four children, which share a cache line.
"""

import numpy as np

from submod_cli.arrays import Floats, Ints


class Heap:
    def __init__(self, elements: Ints, keys: Floats) -> None:
        """keys[i] belongs to elements[i]."""
        self.size = len(elements)
        self.elements = np.array(elements, np.int32)
        self.keys = np.array(keys, np.float64)
        self._heapify()

    def top(self) -> int:
        return int(self.elements[0])

    def runner_up_key(self) -> float:
        """The largest key but the top's, or 0."""
        key = 0.0
        for child in range(1, min(5, self.size)):
            key = max(key, self.keys[child])
        return key

    def pop(self) -> None:
        self.size -= 1
        self._sink(0, self.elements[self.size], self.keys[self.size])

    def lower_top(self, key: float) -> None:
        self._sink(0, self.elements[0], key)

    def _heapify(self) -> None:
        for node in range((self.size + 2) // 4 - 1, -1, -1):
            self._sink(node, self.elements[node], self.keys[node])

    def _sink(self, node: int, element: int, key: float) -> None:
        while 4 * node + 1 < self.size:
            best = 4 * node + 1
            for child in range(best + 1, min(best + 4, self.size)):
                if self._precedes(child, self.elements[best], self.keys[best]):
                    best = child
            if not self._precedes(best, element, key):
                break
            self.elements[node] = self.elements[best]
            self.keys[node] = self.keys[best]
            node = best
        self.elements[node] = element
        self.keys[node] = key

    def _precedes(self, node: int, element: int, key: float) -> bool:
        return bool((self.keys[node] > key) | ((self.keys[node] == key) & (self.elements[node] < element)))
