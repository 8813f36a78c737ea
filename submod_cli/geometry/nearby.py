"""The inner loops of the search for near pairs. Neither branches on a comparison, which would be a toss-up."""

import numpy as np

from submod_cli.arrays import Floats, Ints, SparseRows


def reaching(clients: Ints, balls: Floats, low: Floats, high: Floats) -> tuple[Ints, Floats]:
    """Those of the clients that reach this box, with their balls: a row of coordinates and a squared radius each."""
    kept, kept_balls, count = np.empty(len(clients), np.int32), np.empty((len(clients), len(low) + 1)), 0
    for i in range(len(clients)):
        left = kept_balls[count, len(low)] = balls[i, len(low)]
        for axis in range(len(low)):
            at = kept_balls[count, axis] = balls[i, axis]
            gap = at - min(max(at, low[axis]), high[axis])
            left -= gap * gap
        kept[count] = clients[i]
        count += left >= 0
    return np.asarray(kept)[:count].copy(), np.asarray(kept_balls)[:count]


def short_lines(sites: Floats, homes: Floats, clients: Ints, square: float) -> SparseRows:
    """For each site, the lengths of its lines to those of the clients that are within this squared length.

    Each axis sheds the clients that are too far already, so most pairs cost one subtraction.
    """
    axes = np.ascontiguousarray(np.asarray(homes)[np.asarray(clients)].T)
    places, squares = np.empty(len(sites) * len(clients), np.int32), np.empty(len(sites) * len(clients))
    starts, count = np.zeros(len(sites) + 1, np.int64), 0
    for site in range(len(sites)):
        at = sites[site, 0]
        for i in range(len(clients)):
            places[count], total = i, (at - axes[0, i]) * (at - axes[0, i])
            squares[count] = total
            count += total <= square
        for axis in range(1, len(axes)):
            at, end, count = sites[site, axis], count, starts[site]
            for i in range(count, end):
                gap = at - axes[axis, places[i]]
                places[count], total = places[i], squares[i] + gap * gap
                squares[count] = total
                count += total <= square
        starts[site + 1] = count
    columns = np.asarray(clients).take(np.asarray(places)[:count])
    return SparseRows(np.asarray(starts), columns, np.sqrt(np.asarray(squares)[:count]), len(homes))
