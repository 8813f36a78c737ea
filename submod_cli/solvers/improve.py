"""Improvement and bounding in turns. The relaxation behind the bound says where to search, and the best value says how
far to step.

Effort is counted in units of work, each about one entry read in a compiled loop, so the answer depends on no clock.
"""

import math
from itertools import count
from typing import NamedTuple

import numpy as np

from submod_cli.arrays import Ints
from submod_cli.solvers.linearisation import Linearisation
from submod_cli.solvers.search import Heat, Search
from submod_cli.solvers.volume import Volume

GOLDEN = (math.sqrt(5) - 1) / 2
OFFERS_PER_PLACE = 40


class Style(NamedTuple):
    """A way to anneal. Elements are offered as often as the relaxation uses them, and `breadth` of the offers go evenly
    to the `layers` best bases under its prices: where the relaxation is loose, good answers lie outside it.
    """

    breadth: float
    layers: int
    heat: Heat


STYLES = [
    Style(0.25, 8, Heat(0.5, 0.01)),
    Style(0.8, 4, Heat(0.5, 0.02)),
    Style(0.25, 8, Heat(0.05, 0.003)),
    Style(0.7, 32, Heat(0.3, 0.002)),
]
MIXING = Heat(0.1, 0.003)


def budget_for(entries: int, size: int) -> float:
    """Linear in the input: steeply while that takes less than a second or so, and then gently."""
    return min(5e6 + 4e4 * entries, 2.5e8) + 20 * (entries + size)


def improve(search: Search, starts: list[Ints]) -> None:
    run, objective = search.run, search.objective
    budget = budget_for(objective.entries, objective.size)
    for start in starts:
        if not run.is_optimal:
            search.descend(start, run.matroid.usable, budget / (30 if search.has_swaps else 4))
    if run.is_optimal:
        return
    with run.phase("bound"):
        dual = objective.dual(lambda term: Linearisation(term, run.meter))
        start = dual.start(starts[0] if not search.has_swaps else run.best)
        volume = Volume(dual, run.matroid, start, 10 + objective.entries / objective.size, run.meter)
        run.prove(search.offset + volume.bound)

    styles = list(STYLES)
    for turn in count() if run.options.time_limit else range(1):
        effort = budget * min(1.5**turn, 20)
        if turn in (2, 5):
            volume.revive()
        _lower_bound(search, volume, effort * (1.0 if turn == 0 else 0.3))
        _anneal(search, volume, styles, effort * 0.6)
        if run.is_optimal:
            return


def _lower_bound(search: Search, volume: Volume, work: float) -> None:
    """As the mean of the bases settles, it is rounded and improved, for a third of the work."""
    run = search.run
    searched, bounded = search.work, volume.work
    while not (run.is_optimal or volume.has_converged):
        left = work - (search.work - searched) - (volume.work - bounded)
        if left <= 0:
            return
        with run.phase("bound"):
            volume.descend(run.value - search.offset, left)
            run.prove(search.offset + volume.bound)
            if run.is_optimal or 2 * (search.work - searched) > volume.work - bounded:
                continue
            start, candidates = run.heaviest_base(volume.mean), np.flatnonzero(volume.mean > 1e-3).astype(np.int32)
        search.descend(start, candidates, work / 20)


def _anneal(search: Search, volume: Volume, styles: list[Style], work: float) -> None:
    """Try each style briefly, the best of them at length, and then mix the best bases found."""
    run = search.run

    def attempt(style: Style, work: float) -> float:
        if run.is_optimal:
            return run.value
        with run.phase("improve"):
            offers = _offers(search, volume, style)
            start = run.heaviest_base(volume.mean) if search.has_swaps else run.best
        return search.anneal(start, offers, work, style.heat)

    if search.has_swaps and not search.can_anneal(work / 10):
        if not run.is_optimal:
            heat = Heat(0.02, 0.001) if search.can_anneal(work) else None
            # In the order of the data, as so large an instance waits mostly for memory.
            search.anneal(run.best, np.unique(_offers(search, volume, STYLES[0])), work, heat)
        return
    values = {style: attempt(style, work / 10) for style in styles}
    styles.sort(key=lambda style: -values[style])
    attempt(styles[0], work / 2)
    if not run.is_optimal:
        search.anneal(run.best, search.elite_elements(), work / 10, MIXING)


def _offers(search: Search, volume: Volume, style: Style) -> Ints:
    """A cycle of offers in which each element's turns are spread evenly, by the golden ratio."""
    shares = np.minimum(volume.mean, 0.3)
    shares *= (1 - style.breadth) / shares.sum()
    wide = volume.layers(style.layers)
    wide = wide[search.singles[wide] > 0]
    shares[wide] += style.breadth / max(1, len(wide))
    length = min(OFFERS_PER_PLACE * search.run.matroid.rank + 4 * len(wide), 4 * len(shares) + 100_000)
    turns = (search.run.random.uniform() + GOLDEN * np.arange(length)) % 1
    ends = np.cumsum(shares)
    return np.searchsorted(ends, turns * ends[-1]).astype(np.int32)
