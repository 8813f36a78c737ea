"""An allocation for given sites that depends on nothing else: the best one with split demand, and else a good one."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from submod_cli.arrays import NO_ELEMENTS, Floats, Ints, levels_of
from submod_cli.objectives.capacity.flow import Flow
from submod_cli.objectives.capacity.network import Allocation, Network
from submod_cli.objectives.capacity.packing import Packing
from submod_cli.objectives.facility_location.transform import grain_of, power_above
from submod_cli.runtime.meter import Meter
from submod_cli.runtime.random import Random
from submod_cli.runtime.watch import TimeUp

NO_COSTS = np.zeros(0)
CROWD = 80  # clients for each site, from which it pays to take the pairs of shut sites out first
STIRS, WORK_EACH = 200, 15  # of the brief annealing of whole clients, and the work of a stir for each client
FINEST_SHARE = 1e-6  # of all weight: the least difference in what is served that counts, where there is no grain
MOST_BONUS = 1e8  # times the longest trip, if the prices of a flow are to keep the digits of the trips


def allocated(network: Network, selection: Ints, penalties: Floats) -> Allocation:
    """If the minimum loads are out of reach, it ignores them. Once the time is up, whole clients get a hasty one."""
    if len(penalties) < CROWD * len(selection):
        return _allocated(network, selection, penalties)
    if not len(selection) and network.size == network.pairs.width:
        return Allocation(NO_ELEMENTS, np.zeros(0))
    among_open, pairs = network.restricted(selection, np.diff(network.pairs.starts))
    found = _allocated(among_open, selection, penalties)
    return found._replace(pairs=pairs[found.pairs])


def _allocated(network: Network, selection: Ints, penalties: Floats) -> Allocation:
    meter = Meter()
    meter.begin("allocating clients")
    flow = Flow(network, selection, penalties, NO_COSTS, meter)
    with suppress(*[TimeUp] * (not network.is_split)):  # whole clients can start from any flow
        if not flow.settle(np.inf):
            return _allocated(replace(network, least=0 * network.least), selection, penalties)
    if network.is_split:
        return flow.allocation()
    packing = Packing(network, selection, penalties, NO_COSTS, flow.allocation(), Random(0))
    with suppress(TimeUp):
        for stir in range(STIRS):
            meter.tick()
            packing.stir(0.05 * flow.cost / len(penalties) * (1 - stir / STIRS), 1.0, WORK_EACH * len(penalties))
    packing.finish()
    return packing.allocation()


def grain(network: Network) -> float:
    """The least difference in the weight served that is to count."""
    step, is_exact = grain_of(network.weights)
    return step if is_exact and not network.is_split else min(step, FINEST_SHARE * network.weights.sum() or step)


def bonus(network: Network, longest: float) -> float:
    """A penalty under which the best allocation serves the most weight. A path that serves more displaces one client
    at each site at the most, and gains at least the least difference between two weights for a unit of demand.
    """
    if not network.is_split:
        return power_above(2 * longest * float(network.weights.sum()) / grain(network))
    takes_room = network.demand > 0
    rates = levels_of(network.weights[takes_room] / network.demand[takes_room])
    spread = float(rates[-1] / np.diff(rates, prepend=0).min()) if len(rates) else 1.0
    return power_above(longest * min(2 * (min(network.pairs.height, network.pairs.width) + 1) * spread, MOST_BONUS))
