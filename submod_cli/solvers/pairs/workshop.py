"""What the steps of a run on demand share: the passes, the room for pairs, and the way to a core's own run and back."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy
from dataclasses import replace
from time import perf_counter

import numpy as np

from submod_cli.arrays import Floats, Ints, mask_of, positions, without
from submod_cli.geometry.passes.choice import exact_passes
from submod_cli.geometry.passes.interface import Passes
from submod_cli.objectives.facility_location.by_distance import DistanceLocation
from submod_cli.runtime.watch import deadline
from submod_cli.solvers import effort
from submod_cli.solvers.pairs.core import PairCore
from submod_cli.solvers.pairs.reach import Bids, Reach
from submod_cli.solvers.run.context import Run


class Workshop:
    def __init__(self, run: Run) -> None:
        assert isinstance(run.objective, DistanceLocation)
        self.run = run
        self.objective = objective = run.objective
        self.passes = exact_passes(objective.distances, objective.tariff.rim)
        self.points = max(len(run.matroid.usable), len(objective.weights))
        self.depth = effort.DEPTH  # the rank of the member up to which a search knows each client's pairs
        self.warned = np.zeros(len(objective.weights))  # radii that a search has shown to be needed
        self.pace = 0.0  # seconds for a unit of work, as last measured; only a time limit lets it decide anything
        self.valuing = 0.0  # and for the value of a selection
        self.sketching = 1.0  # and for a usual round of the sketch
        self._reach: Reach | None = None

    @property
    def reach(self) -> Reach:
        """That of the best answer."""
        selection = self.run.incumbent.selection
        if self._reach is None or self._reach.selection is not selection or self._reach.depth < self.depth:
            self._reach = Reach(self.objective, selection, self.depth)
        return self._reach

    def radii(self, depth: float | None = None) -> Floats:
        return np.maximum(self.reach.radii(depth or self.depth), self.warned)

    def offer(self, selection: Ints) -> float:
        """Value a selection with all pairs, however late it is. One that is not the best widens later cores."""
        best = self.run.incumbent
        if best.value > -math.inf and np.array_equal(np.sort(selection), np.sort(best.selection)):
            return best.value
        with deadline(math.inf):
            started = perf_counter()
            reach = Reach(self.objective, selection, self.depth)
            merit = best.offer(selection)
            self.valuing = perf_counter() - started
        if best.selection is selection:
            self._reach = reach
        elif best.value > -math.inf:
            self.warned = np.maximum(self.warned, reach.radii(1.25))
        return merit

    def sample(self, sites: Ints, count: int) -> Ints:
        """So many of these at random, in increasing order."""
        if count >= len(sites):
            return np.sort(sites)
        return np.sort(sites[np.argpartition(self.run.random.uniforms(len(sites)), count)[:count]])

    def probe(self, sites: Ints, radii: Floats, passes: Passes | None = None) -> tuple[Ints, Floats, int]:
        """The clients and savings of the rows of a sample of these sites, and how many rows that are."""
        count = min(effort.MOST_PROBES, 4 + 4 * len(self.run.incumbent.selection))
        passes, sample = passes or self.passes, self.sample(sites, count)
        started, before = perf_counter(), passes.work
        rows = passes.savings(sample, radii)
        self.pace = (perf_counter() - started) / max(1.0, passes.work - before)
        return rows.columns, rows.filled(), max(1, len(sample))

    def row_length(self, sites: Ints, radii: Floats, passes: Passes | None = None) -> float:
        clients, _, rows = self.probe(sites, radii, passes)
        return max(1.0, len(clients) / rows)

    def row_cost(self, length: float) -> float:
        """The work of an exact pass for each site."""
        return self.passes.pair_cost * (1.5 * length if self.passes.prunes else len(self.objective.weights))

    def core_among(self, wished: Ints, room: float, bids: Bids) -> tuple[PairCore, Ints]:
        """A core to search on, and its sites: the answer's, and as many of the first of these as there is room for."""
        run, radii, selection = self.run, self.radii(), self.run.incumbent.selection
        wished = wished[np.sort(np.unique(wished, return_index=True)[1])]
        wished = without(wished, selection, run.objective.size)
        count = max(int(room / self.row_length(wished, radii)), len(selection) // 2 + 1)
        sites = np.union1d(selection, wished[:count]).astype(np.int32)
        build = PairCore.of if run.problem.target is None else PairCore.wary
        return build(self.objective, self.passes, sites, radii, bids), sites

    @contextmanager
    def on_core(self, core: PairCore | DistanceLocation, sites: Ints | None = None) -> Iterator[Run]:
        """A run on a core or a miniature, from the best answer, whose own best is offered at the end. Given `sites`, it
        may choose only those, and takes one turn.
        """
        run, options, exclude = self.run, self.run.options, self.run.problem.exclude
        if sites is not None:
            options, exclude = replace(options, time_limit=None, gap=None), positions(~mask_of(sites, core.size))
        inner = copy(run)
        inner.objective, inner.is_enough = core, lambda: False
        inner = inner.beside(replace(run.problem, objective=core, exclude=exclude, start=None), options)
        inner.incumbent.offer(run.incumbent.selection)
        try:
            yield inner
        finally:
            if inner.incumbent.value > -math.inf:
                self.offer(inner.incumbent.selection)
