"""From any answer to a good one, in rounds that each cost a small part of a pass over all pairs.

A round takes a core around the answer, and runs greedy and swaps on it. Where the sites do not all fit in, it has those
that would serve each member's clients best, some near the clients that are served worst, and some at random.
"""

import math
from time import perf_counter

import numpy as np

from submod_cli.arrays import Floats, Ints, without
from submod_cli.geometry.passes.cells import CellPasses, nearest_clients
from submod_cli.geometry.passes.interface import Passes
from submod_cli.solvers import effort
from submod_cli.solvers.greedy.survey import greedy
from submod_cli.solvers.greedy.textbook import Textbook
from submod_cli.solvers.pairs.core import PairCore
from submod_cli.solvers.pairs.opening import relative_costs
from submod_cli.solvers.pairs.workshop import Workshop
from submod_cli.solvers.run.statistics import Statistics
from submod_cli.solvers.search.searcher import Search


def sketch_gains(shop: Workshop, is_first: bool) -> bool:
    """Take a round. Returns whether another is worth it: not if this one gained little, or had all sites and kept the
    scale.
    """
    run, best = shop.run, shop.run.incumbent
    if best.is_settled or run.is_enough():
        return False
    size, before = len(best.selection), _merit(shop)
    is_brief = not shop.passes.prunes and shop.points > effort.CROWD_FOR_BRIEF_SKETCHES * size
    had_all = sketch_round(shop, 0.5 if is_brief else 1.0, is_afresh=is_first or run.problem.region is not None)
    scale = abs(_merit(shop)) if run.problem.target is not None else best.scale
    return _merit(shop) - before > effort.WORTH_A_SKETCH * scale and not (had_all and len(best.selection) > 0.7 * size)


def sketch_round(shop: Workshop, factor: float, is_afresh: bool = False) -> bool:
    """`factor` is on the usual work. Returns whether the core had all sites."""
    run, usable, bids = shop.run, shop.run.matroid.usable, shop.reach.bids()
    room, work = effort.sketch_pairs(shop.points), factor * effort.sketch_work(shop.points)
    started = perf_counter()
    with run.stats.phase("sketch"):
        passes, radii = _cheap_passes(shop, work, factor), shop.radii(effort.SKETCH_DEPTH)
        has_all = run.problem.target is None and shop.row_length(usable, radii, passes) * len(usable) <= room
        if has_all:
            core, sites = PairCore.of(shop.objective, passes, usable, radii, bids), usable
        else:
            wished = _promising(shop, passes, bids.radii, work)
            if not passes.prunes:
                wished = wished[: max(int(work / shop.row_cost(0)), 2 * len(run.incumbent.selection))]
            core, sites = shop.core_among(wished, room, bids)
        with shop.on_core(core, sites) as inner:
            inner.stats = Statistics(core, inner.meter, run.stats.started)
            if is_afresh and run.problem.region is None:
                greedy(inner, core, slack=0.05)
            elif is_afresh:
                Textbook(inner).solve()
            if inner.incumbent.value > -math.inf:
                search = Search(inner, core.as_focus())
                search.descend(inner.incumbent.selection, sites, effort.sketch_swaps(core.entries) * search.friction)
    shop.sketching = (perf_counter() - started) / factor
    return has_all


def _merit(shop: Workshop) -> float:
    best, target = shop.run.incumbent, shop.run.problem.target
    return best.value if target is None else -target.spend(best.selection)


def _cheap_passes(shop: Workshop, work: float, factor: float) -> Passes:
    """The exact ones, unless they measure all pairs and those are too many."""
    run, usable = shop.run, shop.run.matroid.usable
    if shop.passes.prunes or shop.row_cost(0) * len(usable) <= work:
        return shop.passes
    count = math.isqrt(len(usable)) + 1
    pivots = shop.sample(run.incumbent.selection, count)
    pivots = np.union1d(pivots, shop.sample(usable, count - len(pivots))).astype(np.int32)
    return CellPasses(shop.objective.distances, shop.passes.rim, pivots, int(effort.CELLS_PROBED * factor))


def _promising(shop: Workshop, passes: Passes, bids: Floats, work: float) -> Ints:
    """Sites, the most wanted first. Of each eight, six are the best of their cells."""
    run, objective, usable = shop.run, shop.objective, shop.run.matroid.usable
    costs, priced = relative_costs(run), usable
    if passes.prunes:
        affordable = 1 + int(work / shop.row_cost(shop.row_length(usable, bids)))
        priced = shop.sample(usable, min(affordable, effort.MOST_PRICED * (run.room + 10)))
    worth = passes.sums(priced, bids, objective.weights) / costs[priced]
    cells = shop.reach.holders[_homes(shop, priced)]
    order = np.lexsort((-worth, cells))
    ranks = np.arange(len(order)) - np.searchsorted(cells[order], cells[order])
    best_of_cells = _in_layers(shop, priced[order[np.lexsort((-worth[order], ranks))]])

    luck = (1 - run.random.uniforms(len(usable))) * costs[usable]
    at_random = usable[np.argsort(luck)]
    for_the_worst = at_random[::-1]
    if objective.distances.clients is objective.distances.candidates:
        for_the_worst = usable[np.argsort(-(objective.weights * shop.reach.trips[0])[usable] / luck)]
    sources = ((best_of_cells, 6), (for_the_worst, 1), (at_random, 1))
    turns = np.concatenate([np.arange(len(sites)) / share for sites, share in sources])
    wished = np.concatenate([sites for sites, _ in sources])[np.argsort(turns, kind="stable")]
    return wished[: effort.SKETCH_LAYERS * (run.room + 10) * 4 // 3]


def _homes(shop: Workshop, sites: Ints) -> Ints:
    """A client near each of these sites."""
    distances = shop.objective.distances
    if distances.clients is distances.candidates:
        return sites
    everyone = np.arange(len(distances.clients), dtype=np.int32)
    return nearest_clients(distances, sites, shop.sample(everyone, min(4 * shop.run.room, effort.MOST_STAND_INS)))


def _in_layers(shop: Workshop, order: Ints) -> Ints:
    """The same sites with independent sets first, peeled off one after another, so that every group has its share."""
    run, layers = shop.run, []
    for _ in range(0 if run.problem.matroid.is_uniform else effort.SKETCH_LAYERS):
        run.meter.poll()
        layers.append(run.matroid.independent_set().extend(order, run.room))
        order = without(order, layers[-1], run.objective.size)
    return np.concatenate([*layers, order])
