"""Search that the relaxation behind the bound guides: where to start, and which elements to try."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from submod_cli.arrays import Ints, distinct, positions
from submod_cli.solvers import effort
from submod_cli.solvers.bounds.root import Root
from submod_cli.solvers.bounds.volume import Volume
from submod_cli.solvers.run.context import Run
from submod_cli.solvers.search.attempts import Attempt, side_by_side
from submod_cli.solvers.search.searcher import Heat, Search

GOLDEN = (math.sqrt(5) - 1) / 2
OFFERS_PER_PLACE = 40
FINALISTS = 2  # the styles that get a long run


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
WARMING = Heat(0.02, 0.001)


def bound_and_round(search: Search, root: Root, work: float, rounding: float) -> None:
    """As the mean of the bases settles, it is rounded and improved, for so much work on each unit of the bound's."""
    run, volume = search.run, root.volume
    searched, bounded = search.work, volume.work
    while not root.is_spent:
        left = work - (search.work - searched) - (volume.work - bounded)
        if left <= 0:
            return
        with run.stats.phase("bound"):
            root.descend(left)
            if search.work - searched > rounding * (volume.work - bounded):
                continue
            start = run.rounded(volume.mean)
        search.descend(start, positions(volume.mean > 1e-3), work / 6)


def anneal(search: Search, volume: Volume, work: float, first: Callable[[], None], then: Callable[[], None]) -> None:
    """Try each style briefly, the best of them at length, and mix the best bases found. Other cores do that, while
    this one does `first` beside the trials and `then` beside the rest.
    """
    run, best = search.run, search.run.incumbent

    def attempts(styles: Sequence[Style], share: float) -> Iterator[Attempt]:
        start = run.rounded(volume.mean) if search.focus.has_swaps else best.selection
        for style in styles:
            yield Attempt(start, _offers(search, volume, style), share * work, style.heat)

    def in_order() -> Ints:
        """That of the data, as a search on a large instance waits mostly for memory."""
        return distinct(_offers(search, volume, STYLES[0]), run.matroid.size)

    def warming(share: float) -> Iterator[Attempt]:
        yield Attempt(best.selection, in_order(), share * work, WARMING if search.can_anneal(share * work) else None)

    if search.focus.has_swaps and not search.can_anneal(effort.TRIAL_SHARE * work):
        side_by_side(search, warming(effort.WARMING_SHARE), first)
        side_by_side(search, warming(effort.WARMING_SHARE), then)
        if not best.is_settled:  # only now has the relaxation had enough steps to be a good start
            search.descend(run.rounded(volume.mean), in_order(), effort.WARMING_SHARE * work)
        return
    before = best.merit
    merits = side_by_side(search, attempts(STYLES * run.teams(len(STYLES)), effort.TRIAL_SHARE), first)
    if _has_stalled(run, before, merits):
        then()
        return
    by_merit = dict.fromkeys(STYLES[i % len(STYLES)] for i in np.argsort(-np.array(merits), kind="stable").tolist())
    ranked = list(by_merit)[:FINALISTS]
    side_by_side(search, attempts(ranked * run.teams(FINALISTS), effort.FINAL_SHARE), then)
    search.anneal(best.selection, search.elite_elements(), effort.MIXING_SHARE * work, MIXING)


def _has_stalled(run: Run, before: float, merits: list[float]) -> bool:
    """Has every style ended at about the same merit, and none much above the answer that there was?"""
    best = run.incumbent
    if not merits or run.options.time_limit:
        return False
    negligible = effort.NEGLIGIBLE * best.merit_scale if run.options.gap is None else 0.0
    return max(merits) <= min(merits) + negligible and best.merit <= before + negligible


def _offers(search: Search, volume: Volume, style: Style) -> Ints:
    """A cycle of offers in which each element's turns are spread evenly."""
    shares = np.minimum(volume.mean, 0.3)
    shares *= (1 - style.breadth) / (shares.sum() or 1)
    wide = volume.layers(style.layers)
    wide = wide[search.focus.singles[wide] > 0]
    shares[wide] += style.breadth / max(1, len(wide))
    length = min(OFFERS_PER_PLACE * search.run.room + 4 * len(wide), 4 * len(shares) + 100_000)
    shift, offered = search.run.random.uniform(), positions(shares > 0)
    if not len(offered):
        return offered
    ends = np.cumsum(shares[offered])
    turns = np.diff(np.floor(shift + length * (ends / ends[-1])), prepend=0).astype(np.intp)
    return _spread(np.repeat(offered, turns))


def _spread(elements: Ints) -> Ints:
    """These in a cycle, each about a golden section of it after the one before."""
    length, cycle = len(elements), np.empty_like(elements)
    stride = next(step for step in count(round(GOLDEN * length)) if math.gcd(step, length) == 1)
    cycle[np.arange(length) * stride % length] = elements
    return cycle
