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
    everyone = Block(np.arange(len(sites), dtype=np.int32), clients)
    # Each box takes its coordinates along, so that all but the first few fit in the cache.
    waiting = [(everyone, np.ascontiguousarray(sites.T), np.column_stack([homes[clients], squares[clients]]))]
    while waiting and len(sites):
        checkpoint()
        (places, offered), axes, balls = waiting.pop()
        low, high = axes.min(axis=1), axes.max(axis=1)
        clients, balls = reaching(offered, np.ascontiguousarray(balls), low, high)
        is_tight = len(places) <= FEW_SITES and len(clients) > 0.85 * len(offered)
        is_tight = is_tight and len(clients) > 16 * len(places) and len(places) < len(sites) // 16
        if is_tight or len(places) <= 4 or len(places) * len(clients) <= FEW_PAIRS:
            yield Block(places, clients)
        else:
            order, middle = np.argpartition(axes[(high - low).argmax()], len(places) // 2), len(places) // 2
            for half in order[:middle], order[middle:]:
                waiting.append((Block(places[half], clients), axes.take(half, axis=1), balls))
