"""Queues of elements whose keys only fall, and only at the top. Both are built in O(n)."""

import numpy as np

from submod_cli.arrays import Floats, Ints


class Queue:
    def __init__(self, elements: Ints, keys: Floats) -> None:
        """keys[i] belongs to elements[i]."""
        self.size = len(elements)
        self.elements = np.array(elements, np.int32)
        self.keys = np.array(keys, np.float64)

    def top(self) -> int:
        raise NotImplementedError

    def runner_up_key(self) -> float:
        """No key but the top's is larger."""
        raise NotImplementedError

    def pop(self) -> None:
        raise NotImplementedError

    def lower_top(self, key: float) -> None:
        raise NotImplementedError


class Heap(Queue):
    """The top has the largest key, and of equal keys the lowest element. `pop` and `lower_top` cost O(log n).

    A node has four children, which share a cache line.
    """

    def __init__(self, elements: Ints, keys: Floats) -> None:
        Queue.__init__(self, elements, keys)
        self._heapify()

    def top(self) -> int:
        return int(self.elements[0])

    def runner_up_key(self) -> float:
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


class Thresholds(Queue):
    """The top's key, which must be positive, is within 1 − slack of the largest. Keys must be lowered beneath that.

    It sweeps the array for such keys, once for each threshold: O(n · ln(range of keys) / slack) in all. That is more
    steps than a heap takes, but they run through memory in order, and so does the work that is done on the elements.
    """

    def __init__(self, elements: Ints, keys: Floats, slack: float) -> None:
        Queue.__init__(self, elements, keys)
        self.slack = slack
        self.place = self.kept = self.end = self.size  # a sweep packs what it keeps before the top's `place`
        self.largest = 0.0
        self.largest_kept = float(np.max(keys, initial=0))
        self._advance()

    def top(self) -> int:
        return int(self.elements[self.place])

    def runner_up_key(self) -> float:
        return self.largest

    def pop(self) -> None:
        self.size -= 1
        self.place += 1
        self._advance()

    def lower_top(self, key: float) -> None:
        self.keys[self.place] = key
        self._advance()

    def _advance(self) -> None:
        while self.size:
            threshold = (1 - self.slack) * self.largest
            place, kept, largest = self.place, self.kept, self.largest_kept
            while place < self.end and self.keys[place] <= threshold and self.keys[place] < self.largest:
                largest = max(largest, self.keys[place])
                self.elements[kept] = self.elements[place]
                self.keys[kept] = self.keys[place]
                kept += 1
                place += 1
            if place < self.end:
                self.place, self.kept, self.largest_kept = place, kept, largest
                return
            self.place, self.kept, self.end = 0, 0, kept
            self.largest, self.largest_kept = largest, 0.0
