"""Share out the whole clients of two sites anew, in the best way, by the knapsack's dynamic program.

Where there is too little room, the best allocations fill each site to the brim, so that no shift or swap leads from one
to another. This neighbourhood does. A move costs the two sites' clients times a capacity, in grains of demand.
"""

from itertools import combinations, cycle

import numpy as np
from numpy.typing import NDArray

from submod_cli.arrays import Floats, Ints, Longs, positions
from submod_cli.objectives.capacity.network import WITHIN, Allocation, Network
from submod_cli.objectives.facility_location.transform import grain_of
from submod_cli.runtime.watch import time_left

OVERHEAD = 3000  # work for a client in a move, beside its row of the table


def repartitioned(network: Network, selection: Ints, penalties: Floats, start: Allocation, work: float) -> Allocation:
    """Move until no pair of sites gains, or the work or the time is spent. The unserved are at one more site."""
    (grain, is_exact), sites = grain_of(network.demand), positions(network.open_with(selection))
    clients, count = len(network.demand), len(sites)
    if not is_exact or 100 * (clients + 10 * count) * count > work:
        return start
    units = np.rint(network.demand / grain).astype(np.int64)
    most = np.append(np.floor(network.most[sites] * (1 + WITHIN / 2) / grain), units.sum()).astype(np.int64)
    least = np.append(np.ceil(network.least[sites] * (1 - WITHIN / 2) / grain), 0).astype(np.int64)

    usable = positions(np.isin(network.pairs.columns, sites))
    pairs, places = np.full((clients, count + 1), -1, np.int32), np.searchsorted(sites, network.pairs.columns)
    pairs[network.clients_of(usable), places[usable]] = usable
    costs = np.where(pairs >= 0, network.weights[:, None] * np.append(network.pairs.filled(), 0)[pairs], np.inf)
    costs[:, count], homes = network.weights * penalties, np.full(clients, count)
    homes[network.clients_of(start.pairs)] = places[start.pairs]

    order, idle = sorted(combinations(range(count + 1), 2), key=lambda two: count not in two), 0  # service first
    for one, other in cycle(order):
        if idle == len(order) or work <= 0 or time_left() < 0:
            break
        members, idle, work = positions((homes == one) | (homes == other)), idle + 1, work - 10 * OVERHEAD - clients
        here, there, total = costs[members, one], costs[members, other], int(units[members].sum())
        lowest, highest = max(least[one], total - most[other]), min(most[one], total - least[other])
        to_beat, effort = costs[members, homes[members]].sum() * (1 - 1e-14), len(members) * (OVERHEAD + highest)
        if np.minimum(here, there).sum() < to_beat and lowest <= highest and effort <= work:
            is_here, work = _best_split(units[members], here, there, lowest, highest), work - effort
            if is_here is not None and np.where(is_here, here, there).sum() < to_beat:
                homes[members], idle = np.where(is_here, one, other), 1
    served = pairs[np.arange(clients), homes][homes < count]
    return Allocation(served, np.ones(len(served)))


def _best_split(units: Longs, here: Floats, there: Floats, lowest: int, highest: int) -> NDArray[np.bool_] | None:
    """Who goes here, with a load between these, so that the costs here and there are least. None if no load is."""
    cheapest, is_taken = np.full(highest + 1, np.inf), np.zeros((len(units), highest + 1), np.bool_)
    cheapest[0] = 0
    for client, size in enumerate(units.tolist()):
        taken = cheapest[: max(0, highest + 1 - size)] + here[client]
        cheapest += there[client]
        is_taken[client, size:] = taken < cheapest[size:]
        np.minimum(taken, cheapest[size:], out=cheapest[size:])
    load, is_here = lowest + int(cheapest[lowest:].argmin()), np.zeros(len(units), np.bool_)
    if cheapest[load] == np.inf:
        return None
    for client in reversed(range(len(units))):
        is_here[client] = is_taken[client, load]
        load -= units[client] * is_here[client]
    return is_here
