"""Local searches from given starts. Each offers its result to the run, so none can lower the answer."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from submod_cli.arrays import Ints, distinct, mask_of, without
from submod_cli.runtime.watch import deadline
from submod_cli.solvers import effort
from submod_cli.solvers.run.context import Run
from submod_cli.solvers.run.focus import Focus
from submod_cli.solvers.run.incumbent import OPTIMAL_WITHIN
from submod_cli.solvers.run.spend import SpendIncumbent
from submod_cli.solvers.search.annealing import Annealer
from submod_cli.solvers.search.plain_swaps import PlainSwaps
from submod_cli.solvers.search.walk import Walk

ELITE = 8  # how many of the best bases are remembered


class Heat(NamedTuple):
    """The share of offers that end in a loss, at the start and at the end of annealing."""

    hot: float
    cold: float


class Search:
    def __init__(self, run: Run, focus: Focus) -> None:
        self.run = run
        self.focus = focus
        self.objective = objective = focus.objective
        # Swaps read the data at random, and each read takes longer the less of it fits in the caches.
        self.friction = (
            min(8.0, max(1.0, (objective.entries + objective.size) / 4e5) ** 0.6) if focus.has_swaps else 1.0
        )
        self.work = 0.0
        self.found: Ints | None = None  # by the latest search
        self.elite: dict[bytes, float] = {}

    def can_anneal(self, work: float) -> bool:
        return work / self.friction > effort.SWEEPS_TO_ANNEAL * self.run.room * self.objective.gain_cost(0)

    def descend(self, start: Ints, candidates: Ints, work: float) -> float:
        """Swaps that lose nothing, until a local optimum. Returns its value."""
        return self.anneal(start, candidates, work, None)

    def anneal(self, start: Ints, offers: Ints, work: float, heat: Heat | None) -> float:
        """`offers` are the candidates in the order, and as often, as they are to be tried."""
        run, objective = self.run, self.objective
        if run.incumbent.is_settled:
            return -math.inf
        with run.stats.phase("improve"):
            if run.problem.region is None and not self.focus.has_swaps:
                swaps = PlainSwaps(run, objective, self._shaken(start) if heat else start, self.focus.singles)
                with self._recording(swaps):
                    swaps.descend(work)
                return self.latest
            walk, enough = self._walk(start, offers, is_heated=heat is not None)
            work /= self.friction
            with self._recording(walk):
                if heat:
                    walk.anneal(0.95 * work, *heat, enough=enough)
                walk.descend(0.05 * work if heat else work)
            return self.latest

    def keep(self, selection: Ints) -> float:
        """Offer what a search has found, however late it is, and return what the incumbent makes of it."""
        with deadline(np.inf):
            self.latest = self.run.incumbent.offer(selection)
        self.found = selection
        self.elite[np.sort(selection).tobytes()] = self.latest
        self.elite = dict(sorted(self.elite.items(), key=lambda item: -item[1])[:ELITE])
        return self.latest

    def elite_elements(self) -> Ints:
        """The elements of the best bases found. A search among these alone joins the good parts of each."""
        return distinct(np.frombuffer(b"".join(self.elite), np.int32), self.objective.size)

    def _walk(self, start: Ints, offers: Ints, is_heated: bool) -> tuple[Walk, float]:
        """A walk from this start, and the level above it at which there is nothing more to find."""
        run, objective, best, region = self.run, self.objective, self.run.incumbent, self.run.problem.region
        if region is not None and not region.allows(start):
            start = run.rounded(mask_of(start, objective.size) * (1 + self.focus.singles))
        # Those of the start must be able to come back, and a worthless element is wanted only for a minimum.
        offers = np.concatenate([offers, without(start, offers, objective.size)])
        if region is None or not region.rows.least.any():
            offers = offers[self.focus.singles[offers] > 0]
        level = math.nan
        if is_heated or isinstance(best, SpendIncumbent):
            run.meter.oracle_calls += 1
            level = self.focus.offset + objective.value(start)
        neighbourhood, random = objective.neighbourhood(), run.random.fork()
        if region is None:
            assert neighbourhood is not None
            basis = run.matroid.basis(start)
            return Annealer(neighbourhood, basis, start, offers, objective.size, random, run.meter), best.bound - level

        from submod_cli.solvers.search.penalties import PenaltyWalk
        from submod_cli.solvers.search.revaluing import Revaluing

        neighbourhood = neighbourhood or Revaluing(objective, run.meter)
        offers = offers[mask_of(run.matroid.usable, objective.size)[offers]]
        walk = PenaltyWalk(neighbourhood, run.rows(), region.matroids, start, run.include, offers, random, run.meter)
        if isinstance(best, SpendIncumbent):
            walk.aim_at(best.needed - level, max(float(best.are_costs_whole), OPTIMAL_WITHIN * best.spend))
        return walk, best.bound - level

    @contextmanager
    def _recording(self, searcher: Walk | PlainSwaps) -> Iterator[None]:
        try:
            yield
        finally:
            self.keep(searcher.best())
        self.work += self.friction * searcher.work() + 50_000 + 10 * self.objective.size

    def _shaken(self, base: Ints) -> Ints:
        """A base that keeps most of this one, and is otherwise random."""
        weights = self.run.random.uniforms(self.objective.size)
        weights[base] += self.run.random.uniforms(len(base)) > max(0.2, 2 / max(1, len(base)))
        return self.run.heaviest_base(weights)
