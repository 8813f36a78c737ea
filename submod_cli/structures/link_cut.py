"""A forest whose edges get contracted, with one query: the first uncontracted edge on the path between two vertices.

A link-cut tree (Sleator and Tarjan). Each tree is cut into paths, and each path is a splay tree ordered from the root
down, whose top points to the node that the path hangs from. An edge is a node between its ends, and contracting it only
closes that node, so vertices are never merged and degrees do not matter.

O(n) to build, O(log n) amortised an operation, 64 bytes a vertex. Nothing recurses.
"""

import numpy as np

from submod_cli.arrays import Ints
from submod_cli.structures.records import interleaved

WIDTH = 8  # fields in a node
NIL = 0


class LinkCutForest:
    def __init__(self, parents: Ints) -> None:
        """The forest with these parents, -1 at roots. An edge goes by the name of the vertex that is now below it."""
        # Vertex v is node 2v + 1 and edge v is node 2v + 2. The right child of x is child[x + 1].
        self.child, _, self.parent, self.flipped, self.is_open, self.any_open, _, _ = interleaved(
            2 * len(parents) + 1, NIL, NIL, NIL, False, False, False, 0, 0
        )
        self.trail = np.empty(2 * len(parents), np.int32).data
        self.found = self.target = NIL
        self._plant(parents)

    def _plant(self, parents: Ints) -> None:
        for vertex in range(len(parents)):
            if parents[vertex] >= 0:
                edge = _node(vertex) + WIDTH
                self.parent[_node(vertex)] = edge
                self.parent[edge] = _node(parents[vertex])
                self.is_open[edge] = self.any_open[edge] = True

    def first_edge(self, source: int, target: int) -> int:
        """The uncontracted edge nearest to `source` on its path to `target`. There must be one."""
        self._expose(_node(source))
        self.flipped[_node(source)] ^= 1  # source is now the root
        x = self.target = _node(target)
        self._expose(x)
        while True:
            self._push(x)
            if self.any_open[self.child[x]]:
                x = self.child[x]
            elif self.is_open[x]:
                break
            else:
                x = self.child[x + 1]
        self._splay(x)
        self.found = x
        return x // (2 * WIDTH) - 1

    def contract(self) -> None:
        """Contract the edge just found."""
        self.is_open[self.found] = False
        self._pull(self.found)

    def bypass(self) -> None:
        """Delete the edge just found, and join that query's source to its target by a contracted edge."""
        # The edge tops the path's splay tree. To its left is the part that starts at the source, the root.
        self.parent[self.child[self.found]] = self.target
        self.parent[self.child[self.found + 1]] = NIL
        self._expose(self.target)  # pays for the weight that now hangs from it

    def _expose(self, x: int) -> None:
        """Make one splay tree of the path from the root to x, with x on top."""
        below, above = NIL, x
        while above != NIL:
            self._splay(above)
            self.child[above + 1] = below
            self._pull(above)
            below, above = above, self.parent[above]
        self._splay(x)

    def _splay(self, x: int) -> None:
        depth, top = 0, x
        while not self._is_top(top):
            self.trail[depth] = top
            depth += 1
            top = self.parent[top]
        self._push(top)
        for i in range(depth - 1, -1, -1):
            self._push(self.trail[i])

        for _ in range(depth // 2):
            above = self.parent[x]
            self._rotate(above if self._side(x) == self._side(above) else x)
            self._rotate(x)
        if depth % 2:
            self._rotate(x)

    def _rotate(self, x: int) -> None:
        """Lift x over its parent."""
        above, side = self.parent[x], self._side(x)
        if not self._is_top(above):
            self.child[self.parent[above] + self._side(above)] = x
        self.parent[x] = self.parent[above]
        inner = self.child[x + 1 - side]
        self.child[above + side] = inner
        self.parent[inner] = above
        self.child[x + 1 - side] = above
        self.parent[above] = x
        self.any_open[x] = self.any_open[above]
        self._pull(above)

    def _side(self, x: int) -> int:
        return self.child[self.parent[x] + 1] == x

    def _is_top(self, x: int) -> bool:
        return self.child[self.parent[x] + self._side(x)] != x

    def _push(self, x: int) -> None:
        if self.flipped[x]:
            left, right = self.child[x], self.child[x + 1]
            self.child[x], self.child[x + 1] = right, left
            self.flipped[left] ^= 1
            self.flipped[right] ^= 1
            self.flipped[x] = False

    def _pull(self, x: int) -> None:
        self.any_open[x] = self.is_open[x] | self.any_open[self.child[x]] | self.any_open[self.child[x + 1]]


def _node(vertex: int) -> int:
    return (2 * vertex + 1) * WIDTH
