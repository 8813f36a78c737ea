"""A forest of limits.

Each element has a home node. A node's load is the number of chosen elements at home there, plus what its children pass
up: all of a child's load beyond its minimum. A set is independent when no node's load is over its limit. Without
minimums this is a laminar matroid. With them, a root whose limit is the total less the minimums says that the sum of
max(count, minimum) is at most the total.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from submod_cli.arrays import Ints, Longs


class Tree(NamedTuple):
    home: Ints  # by element; the rest are by node
    parent: Ints  # a later node, or -1
    limit: Ints
    minimum: Ints  # above 0 only at leaves

    @classmethod
    def of(cls, home: ArrayLike, parent: ArrayLike, limit: ArrayLike, minimum: ArrayLike | None = None) -> "Tree":
        minimum = np.zeros(np.shape(limit), np.int32) if minimum is None else minimum
        return cls(*(np.ascontiguousarray(numbers, np.int32) for numbers in (home, parent, limit, minimum)))

    def counts(self, elements: Ints | slice, beyond_minimums: bool = False) -> Longs:
        """How many of these elements lie beneath each node; or, with `beyond_minimums`, each node's load."""
        counts = np.bincount(self.home[elements], minlength=len(self.parent))
        if self.parent.max(initial=-1) < 0:
            return counts
        kept = self.minimum * beyond_minimums
        is_inner = np.zeros(len(self.parent) + 1, np.bool_)
        is_inner[self.parent] = True
        leaves = np.flatnonzero(~is_inner[:-1] & (self.parent >= 0))
        np.add.at(counts, self.parent[leaves], np.maximum(counts - kept, 0)[leaves])
        for node in np.flatnonzero(is_inner[:-1] & (self.parent >= 0)).tolist():
            counts[self.parent[node]] += counts[node]
        return counts
