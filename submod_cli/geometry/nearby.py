"""The inner loops of the search for near pairs. Neither branches on a comparison, which would be a toss-up."""

import numpy as np

from submod_cli.arrays import Floats, Ints, SparseRows


def reaching(homes: Floats, squares: Floats, clients: Ints, low: Floats, high: Floats) -> Ints:
    """Those of the clients whose squared line to this box is at most their own square."""
    kept, count = np.empty(len(clients), np.int32), 0
    for i in range(len(clients)):
        left = squares[clients[i]]
        for axis in range(len(low)):
            at = homes[clients[i], axis]
            gap = at - min(max(at, low[axis]), high[axis])
            left -= gap * gap
        kept[count] = clients[i]
        count += left >= 0
    return np.asarray(kept)[:count].copy()


def short_lines(sites: Floats, homes: Floats, clients: Ints, square: float) -> SparseRows:
    """For each site, the lengths of its lines to those of the clients that are within this squared length."""
    axes, squares = np.ascontiguousarray(np.asarray(homes)[np.asarray(clients)].T), np.empty(len(clients))
    columns, values = np.empty(len(sites) * len(clients), np.int32), np.empty(len(sites) * len(clients))
    starts, count = np.zeros(len(sites) + 1, np.int64), 0
    for site in range(len(sites)):
        for i in range(len(clients)):
            squares[i] = 0
        for axis in range(len(axes)):
            at = sites[site, axis]
            for i in range(len(clients)):
                squares[i] += (at - axes[axis, i]) * (at - axes[axis, i])
        for i in range(len(clients)):
            columns[count], values[count] = clients[i], squares[i]
            count += squares[i] <= square
        starts[site + 1] = count
    return SparseRows(np.asarray(starts), np.array(columns[:count]), np.sqrt(values[:count]), len(homes))
