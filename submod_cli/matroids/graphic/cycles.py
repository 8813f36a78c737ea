"""Find cycles with NumPy alone, so that the last check of a result shares no code with the solvers."""

import numpy as np

from submod_cli.arrays import Ints, positions


def closing_edges(tails: Ints, heads: Ints, vertices: int) -> Ints:
    """The positions of the edges whose ends are connected by earlier edges.

    Borůvka's algorithm: every component takes its earliest edge out, which at least halves their number.
    """
    closes = np.ones(len(tails), np.bool_)
    edges = np.arange(len(tails))
    while (apart := tails != heads).any():
        edges, tails, heads = edges[apart], tails[apart], heads[apart]
        earliest = np.full(vertices, len(edges))
        for ends in (tails, heads):
            np.minimum.at(earliest, ends, np.arange(len(edges)))
        takers = positions(earliest < len(edges))
        taken = earliest[takers]
        closes[edges[taken]] = False

        # Each taker follows its edge, except the lesser of two that took the same one: that is the new leader.
        leader = np.arange(vertices, dtype=np.int32)
        leader[takers] = tails[taken] ^ heads[taken] ^ takers
        leaders = takers[(leader[leader[takers]] == takers) & (takers < leader[takers])]
        leader[leaders] = leaders
        while ((further := leader[leader[takers]]) != leader[takers]).any():
            leader[takers] = further
        tails, heads = leader[tails], leader[heads]
    return positions(closes)
