"""Presolve for equal points: equal clients are one client with their weight, and interchangeable sites are one site.

Copies of a site all get the same price, so without this a heaviest base heaps up on one point, and so does the search.
"""

from dataclasses import replace

import numpy as np

from submod_cli.arrays import NO_ELEMENTS, Ints, mask_of, positions
from submod_cli.geometry.repeats import first_equal
from submod_cli.objectives.facility_location.by_distance import DistanceLocation
from submod_cli.solvers import plans
from submod_cli.solvers.integer.constraints import constraints_of
from submod_cli.solvers.integer.program import twins
from submod_cli.solvers.pairs.source import restated
from submod_cli.solvers.run.context import Run
from submod_cli.solvers.run.plan import Plan, execute
from submod_cli.solvers.run.subproblem import Subproblem


class MergeTwins(Plan):
    def construct(self) -> None:
        outer = self.run.incumbent
        with WithoutTwins(self.run).running() as run:
            try:
                execute(plans.plan_for(run))
            finally:
                outer.partial, outer.guarantee_if_proven = run.incumbent.partial, run.incumbent.guarantee_if_proven
                outer.promise(run.incumbent.guarantee, run.incumbent.in_expectation)


class WithoutTwins(Subproblem):
    """It has the same optimum. A selection keeps its value if each site gives way to the first of its twins, and
    repeats go. That is feasible and no dearer where twins have the same costs and rows, and no row has a minimum.
    """

    def __init__(self, parent: Run) -> None:
        f = parent.objective
        assert isinstance(f, DistanceLocation)
        points = f.distances.coordinates()
        assert points is not None
        firsts = first_equal(points[1], f.transform.ceilings, f.transform.existing)
        merged = f.with_weights(np.bincount(firsts, f.weights, len(firsts)).astype(np.float64))
        merged.has_twins = False
        exclude = np.union1d(parent.problem.exclude, _needless(parent, first_equal(points[0])[f.sites]))
        super().__init__(parent, replace(restated(parent, merged), exclude=exclude), goal=parent.goal.alike)
        if parent.incumbent.best is not None and not np.isin(parent.incumbent.selection, exclude).any():
            self.run.incumbent.submit(parent.incumbent.selection)

    def lift_bound(self, bound: float) -> float:
        return bound

    def is_enough(self) -> bool:
        self.report()
        return self.parent.is_done


def _needless(run: Run, points: Ints) -> Ints:
    """The usable sites that are not included, and have an earlier such twin."""
    side = constraints_of(run.problem)
    if side.matroids or side.floored or side.rows.least.any():
        return NO_ELEMENTS
    is_free = mask_of(run.matroid.usable, len(points)) & ~mask_of(run.include, len(points))
    costs = [] if run.goal.costs is None else [run.goal.costs]
    firsts = first_equal(points[:, None], twins(side.rows.uses), is_free, *costs)
    return positions(is_free & (firsts != np.arange(len(points))))
