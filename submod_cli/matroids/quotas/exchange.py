"""Base exchange in a forest of limits: pair the differing elements as low in the forest as they can be paired.

Once a subtree's own pairs are settled, what still differs in it belongs to one base alone, so the other has room there.
The pairs thus do not depend on who wins them. A merge costs O(nodes + k · depth): linear for a partition matroid.
"""

import numpy as np

from submod_cli.arrays import Ints, without
from submod_cli.matroids.interfaces import BaseExchange
from submod_cli.matroids.quotas.tree import Tree


class NearestExchange(BaseExchange):
    def __init__(self, tree: Tree, first: Ints, second: Ints) -> None:
        BaseExchange.__init__(self)
        only_first = without(first, second, len(tree.home))
        only_second = without(second, first, len(tree.home))
        self.count = len(only_first)
        self.differing = np.concatenate([only_first, only_second])  # ours, then theirs; all else is by place in here
        self.waiting = np.full(len(tree.parent), -1, np.int32)  # a stack at each node, all from one base
        self.beneath = np.empty(len(self.differing), np.int32)
        self.pairs = np.empty((self.count, 2), np.int32)
        self.paired = 0
        self.settled = 0
        self._pair_up(tree.home, tree.parent)

    def find(self) -> bool:
        if self.settled == self.paired:
            return False
        self.ours = self.differing[self.pairs[self.settled, 0]]
        self.theirs = self.differing[self.pairs[self.settled, 1]]
        return True

    def settle(self, keep_ours: bool) -> None:
        self.settled += 1

    def _pair_up(self, home: Ints, parent: Ints) -> None:
        for place in range(len(self.differing)):
            self._arrive(home[self.differing[place]], place)
        for node in range(len(parent)):
            while self.waiting[node] >= 0 and parent[node] >= 0:
                self._arrive(parent[node], self._pop(node))

    def _arrive(self, node: int, place: int) -> None:
        if self.waiting[node] >= 0 and (self.waiting[node] < self.count) != (place < self.count):
            partner = self._pop(node)
            self.pairs[self.paired, 0] = min(place, partner)
            self.pairs[self.paired, 1] = max(place, partner)
            self.paired += 1
        else:
            self.beneath[place] = self.waiting[node]
            self.waiting[node] = place

    def _pop(self, node: int) -> int:
        place = self.waiting[node]
        self.waiting[node] = self.beneath[place]
        return int(place)
