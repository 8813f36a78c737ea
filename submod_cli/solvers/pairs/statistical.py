"""A bound from a sample of the clients, where not even one pass over all pairs fits. It holds with high probability.

A selection is worth at most the offset of a core plus its savings there, so only the savings are estimated. Draw
clients with replacement, each in proportion to its weight times its radius, and let T be the total of those products.
For the one best selection, each draw gives an independent share from 0 to 1 whose mean is its savings over T. So a
bound on the sample gives one on the optimum by Hoeffding's inequality, in a linear form that goes into the weights.
A run has only one sample, so that holds however it ends.

A drawn client stands for many, and a site that is this very client would seem to serve them all for nothing. So what
each site saves itself is left out of the sample, and added exactly.
"""

from dataclasses import replace

import numpy as np

from submod_cli.arrays import Floats, positions
from submod_cli.geometry.passes.choice import exact_passes
from submod_cli.geometry.screen import LineDistances
from submod_cli.objectives.facility_location.by_distance import DistanceLocation
from submod_cli.objectives.modular.objective import Modular
from submod_cli.objectives.sum.objective import Sum
from submod_cli.solvers.bounds.hoeffding import Interval
from submod_cli.solvers.pairs.core import PairCore
from submod_cli.solvers.pairs.nearest import DualStart
from submod_cli.solvers.pairs.source import PairSource, SomeSites
from submod_cli.solvers.run.clipped import Clipped

CONFIDENCE = 0.999


class RandomClients(SomeSites):
    def __init__(self, source: PairSource, distances: LineDistances, radii: Floats, draws: int) -> None:
        run, whole, start = source.run, source.objective, source.nearest.dual_start()
        ends, ceilings = np.cumsum(whole.weights * radii), whole.transform.ceilings
        total, saved = float(ends[-1]), float(whole.weights @ np.maximum(radii - source.nearest.trips[0], 0))
        slope, intercept = Interval(draws, 1 - CONFIDENCE).upper_line(max(saved / total, 1 / draws))
        self.constant = float(whole.weights @ (ceilings - radii)) + total * intercept

        times = np.bincount(np.searchsorted(ends, total * run.random.uniforms(draws), "right"))
        clients = positions(times > 0)
        transform = replace(whole.transform, reach=ceilings[clients], existing=whole.transform.existing[clients])
        weights = slope * total / draws * times[clients] / radii[clients]
        sample = DistanceLocation(distances.to(clients), weights, transform)
        savings = exact_passes(sample.distances, transform.rim).matrix(run.matroid.usable, radii[clients])

        own = np.zeros(whole.size)
        if distances.is_symmetric:
            own = whole.weights * radii
            for place, client in enumerate(clients.tolist()):
                row = slice(savings.starts[client], savings.starts[client + 1])
                savings.filled()[row] *= savings.columns[row] != place
        order = np.argsort(source.nearest.servers[clients], kind="stable").astype(np.int32)
        core = PairCore(sample, savings, radii[clients], DualStart(start.radii[clients], start.speeds[clients], order))
        super().__init__(source, Sum([core, Modular(own)], [1.0, 1.0]), run.matroid.usable)
        self.clipped = Clipped(self.run.objective, 0.0, core.singles() + own + source.rest_singles)

    @classmethod
    def of(cls, source: PairSource, radii: Floats, share: float) -> "RandomClients | None":
        """With this share of the clients. None where a result could not say that its bound is statistical."""
        run, distances, draws = source.run, source.objective.distances, int(share * len(radii))
        is_plain = not run.is_nested and run.problem.target is None and not run.problem.objective.has_gaps
        if is_plain and isinstance(distances, LineDistances) and draws and radii.any():
            return cls(source, distances, radii, draws)
        return None

    def bound(self, work: float) -> None:
        """No search runs here, as what is best for the sample is poor for all."""
        with self.running() as run:
            run.goal.relaxation(run, self.clipped, run.incumbent.selection).improve(work)

    def lift_bound(self, bound: float) -> float | None:
        parent = self.parent.incumbent
        lifted = self.parent.goal.merit_bound(parent.best, self.run.goal.value_at(bound) + self.constant)
        if not parent.merit < lifted < parent.bound:
            return None
        parent.confidence, parent.guarantee_if_proven = CONFIDENCE, 0.0
        return lifted
