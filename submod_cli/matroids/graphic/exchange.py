"""Symmetric exchanges between two spanning forests, by the paper's leaf rule. O(n log n) for a whole merge.

Take a leaf v of the first forest, and its edge to u. The partner is the first edge on the second forest's path from v
to u: both touch v, and each reconnects what the other's removal cuts off. The winner is then contracted. Either way the
first forest just loses v, so its leaves come in an order known from the start, and only the second forest needs a
dynamic tree.
"""

import numpy as np

from submod_cli.arrays import Ints, distinct
from submod_cli.matroids.interfaces import BaseExchange
from submod_cli.structures.link_cut import LinkCutForest
from submod_cli.structures.rooting import rooted


class LeafExchange(BaseExchange):
    def __init__(self, tails: Ints, heads: Ints, leaders: Ints, first: Ints, second: Ints) -> None:
        """The edges common to both forests are left out, and `leaders` has what contracting them makes of a vertex."""
        super().__init__()
        ends = leaders.take([tails[first], heads[first], tails[second], heads[second]])
        touched = distinct(ends.ravel(), len(leaders))  # mostly few, and then the dynamic tree fits in the cache
        size, numbers = len(touched), np.empty_like(leaders)
        numbers[touched] = np.arange(size)
        ends = numbers.take(ends)

        leaves, parents, edge_up = rooted(ends[0], ends[1], size)
        self.leaves = leaves.data
        self.neighbours = parents[leaves].data
        self.our_edges = first[edge_up[leaves]].data
        self.settled = 0

        children, parents, edge_up = rooted(ends[2], ends[3], size)
        their_edges = np.empty(size, np.int32)
        their_edges[children] = second[edge_up[children]]
        self.their_edges = their_edges.data
        self.their_forest = LinkCutForest(parents)

    def find(self) -> bool:
        i = self.settled
        if i == len(self.leaves):
            return False
        self.ours = self.our_edges[i]
        self.theirs = self.their_edges[self.their_forest.first_edge(self.leaves[i], self.neighbours[i])]
        return True

    def settle(self, keep_ours: bool) -> None:
        if keep_ours:
            self.their_forest.bypass()
        else:
            self.their_forest.contract()
        self.settled += 1
