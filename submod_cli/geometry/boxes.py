"""Near pairs in few dimensions: the sites are halved again and again, and each box keeps the clients that reach it.

Unlike SciPy's k-d tree this takes a radius for each client, and it needs no import of half a second.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from submod_cli.arrays import Floats, Ints
from submod_cli.geometry.nearby import reaching
from submod_cli.runtime.watch import checkpoint

FEW_PAIRS = 1 << 16  # measuring them costs less than a further box does
FEW_SITES = 256  # in a box that is not halved again, once halving has stopped shedding clients


class Block(NamedTuple):
    places: Ints  # in the list of sites
    clients: Ints  # in increasing order


def boxes(sites: Floats, homes: Floats, clients: Ints, squares: Floats) -> Iterator[Block]:
    """Each site is in just one, with all of these clients whose squared line to it is at most their own square."""
    axes = np.ascontiguousarray(sites.T)
    waiting = [Block(np.arange(len(sites), dtype=np.int32), clients)] if len(sites) else []
    while waiting:
        checkpoint()
        places, offered = waiting.pop()
        points = axes.take(places, axis=1)
        low, high = points.min(axis=1), points.max(axis=1)
        clients = reaching(homes, squares, offered, low, high)
        is_tight = len(places) <= FEW_SITES and len(clients) > 0.85 * len(offered)
        is_tight = is_tight and len(clients) > 16 * len(places) and len(places) < len(sites) // 16
        if is_tight or len(places) <= 4 or len(places) * len(clients) <= FEW_PAIRS:
            yield Block(places, clients)
        else:
            half = len(places) // 2
            order = places[np.argpartition(points[(high - low).argmax()], half)]
            waiting += [Block(order[:half], clients), Block(order[half:], clients)]
