"""Root a forest by plucking its leaves, in O(n) time with neither adjacency lists nor recursion.

Each vertex keeps its degree and the XOR of the edges at it. At a leaf, that XOR is the one edge left.
"""

import numpy as np

from submod_cli.arrays import Ints


def rooted(tails: Ints, heads: Ints, size: int) -> tuple[Ints, Ints, Ints]:
    """For a forest on range(size): the vertices that are not roots, each before its parent; every vertex's parent; and
    the position of the edge that leads there. The last two are -1 at a root.
    """
    degree = np.zeros(size, np.int32)
    edge_up = np.zeros(size, np.int32)
    for edge in range(len(tails)):
        degree[tails[edge]] += 1
        degree[heads[edge]] += 1
        edge_up[tails[edge]] ^= edge
        edge_up[heads[edge]] ^= edge

    order = np.empty(len(tails), np.int32)
    parent = np.full(size, -1, np.int32)
    plucked = 0
    for start in range(size):
        leaf = start
        while degree[leaf] == 1:
            up = edge_up[leaf]
            above = tails[up] ^ heads[up] ^ leaf
            order[plucked] = leaf
            plucked += 1
            parent[leaf] = above
            degree[leaf] = 0
            degree[above] -= 1
            edge_up[above] ^= up
            leaf = above
    if plucked < len(tails):
        raise ValueError("the edges hold a cycle")
    return np.asarray(order), np.asarray(parent), np.where(np.asarray(parent) < 0, np.int32(-1), edge_up)
