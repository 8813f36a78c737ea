"""Disjoint sets of range(size), under union.

Union by size and path halving: O(α(n)) amortised an operation, and four bytes an item.
"""

import numpy as np

from submod_cli.arrays import Ints


class UnionFind:
    def __init__(self, size: int) -> None:
        self.parent = np.full(size, -1, np.int32).data  # at a leader, minus the size of its set

    def find(self, item: int) -> int:
        """The leader of the item's set."""
        while self.parent[item] >= 0:
            above = self.parent[item]
            if self.parent[above] < 0:
                return above
            self.parent[item] = self.parent[above]
            item = self.parent[above]
        return item

    def are_apart(self, first: int, second: int) -> bool:
        if self.parent[first] == self.parent[second] >= 0:  # as most are, once one set has grown large
            return False
        return self.find(first) != self.find(second)

    def unite(self, first: int, second: int) -> bool:
        """Merge the sets of these two. False if they were one already."""
        larger, smaller = self.find(first), self.find(second)
        if larger == smaller:
            return False
        if self.parent[larger] > self.parent[smaller]:
            larger, smaller = smaller, larger
        self.parent[larger] += self.parent[smaller]
        self.parent[smaller] = larger
        return True


def components(tails: Ints, heads: Ints, size: int) -> Ints:
    """For each of `size` vertices, the vertex that stands for its component under these edges."""
    sets = UnionFind(size)
    for edge in range(len(tails)):
        sets.unite(tails[edge], heads[edge])
    leaders = np.empty(size, np.int32)
    for vertex in range(size):
        leaders[vertex] = sets.find(vertex)
    return np.asarray(leaders)
