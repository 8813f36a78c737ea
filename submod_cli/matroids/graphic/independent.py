"""A forest that only grows: an edge fits if its ends are in different sets of a union-find. O(α(n)) amortised."""

from submod_cli.arrays import Ints
from submod_cli.matroids.interfaces import IndependentSet
from submod_cli.structures import kernels
from submod_cli.structures.union_find import UnionFind


class GrowingForest(IndependentSet):
    def __init__(self, tails: Ints, heads: Ints, vertices: int) -> None:
        self.tails = tails.data
        self.heads = heads.data
        self.trees = UnionFind(vertices)

    def can_add(self, element: int) -> bool:
        return self.trees.are_apart(self.tails[element], self.heads[element])

    def add(self, element: int) -> None:
        self.trees.unite(self.tails[element], self.heads[element])

    def expect(self, elements: Ints, first: int, end: int) -> None:
        for i in range(first, end):
            kernels.touch(self.tails[elements[i]])
            kernels.touch(self.heads[elements[i]])
        for i in range(first, end):
            kernels.touch(self.trees.parent[self.tails[elements[i]]])
            kernels.touch(self.trees.parent[self.heads[elements[i]]])
        for i in range(first, end):
            kernels.touch(self.trees.parent[max(0, self.trees.parent[self.tails[elements[i]]])])
            kernels.touch(self.trees.parent[max(0, self.trees.parent[self.heads[elements[i]]])])
