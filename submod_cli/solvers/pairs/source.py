"""Where cores of pairs come from, and the subproblems on them."""

import math
from dataclasses import replace
from functools import cached_property, partial
from time import perf_counter

import numpy as np

from submod_cli.arrays import Floats, Ints, mask_of, positions, without
from submod_cli.geometry.passes.choice import exact_passes
from submod_cli.geometry.passes.interface import Passes
from submod_cli.limits.target import Target
from submod_cli.objectives.facility_location.by_distance import DistanceLocation
from submod_cli.objectives.objective import Objective
from submod_cli.objectives.sum.objective import Sum
from submod_cli.problem import Problem
from submod_cli.runtime.watch import deadline
from submod_cli.solvers import plans
from submod_cli.solvers.greedy.lazy_greedy import gains_of
from submod_cli.solvers.pairs.core import PairCore
from submod_cli.solvers.pairs.nearest import DualStart, Nearest
from submod_cli.solvers.run.clipped import Clipped
from submod_cli.solvers.run.context import Run
from submod_cli.solvers.run.subproblem import Subproblem


class Params:
    depth = 4  # a search knows each client's pairs up to this member of the solution; good ones rarely serve it worse
    most_probes = 192  # rows from which the size of a core is estimated
    illusion = 0.2  # of the gap: a core that overrates its best solution by more is made anew


class PairSource:
    """The passes over the pairs of `objective`, and the radii within which pairs can matter near the incumbent. Where
    that is a term of a sum, `rest` has the other terms, which every core carries along.
    """

    def __init__(self, run: Run) -> None:
        self.run = run
        objective, self.rest = split(run.objective)
        self.objective = objective
        self.passes = exact_passes(objective.distances, objective.transform.rim)
        self.points = max(len(run.matroid.usable), len(objective.weights))
        self.depth = Params.depth
        self.least_radii = np.zeros(len(objective.weights))  # that a search has shown to be needed
        # As last measured. Only a time limit lets them decide anything.
        self.seconds_to_value, self.seconds_to_sketch = 0.0, 1.0
        self._nearest: Nearest | None = None

    @property
    def nearest(self) -> Nearest:
        """Under the incumbent."""
        selection = self.run.incumbent.selection
        if self._nearest is None or self._nearest.selection is not selection or self._nearest.depth < self.depth:
            self._nearest = Nearest(self.objective, selection, self.depth)
        return self._nearest

    def whole(self, term: Objective) -> Objective:
        """The run's objective, with this in the place of `objective`."""
        return term if self.rest is None else Sum([term, self.rest], [1.0, 1.0])

    def clipped(self, core: PairCore, offset: float = 0.0) -> Clipped:
        return Clipped(self.whole(core), offset, core.singles() + self.rest_singles)

    @cached_property
    def rest_singles(self) -> Floats:
        """What each element adds to `rest` on its own."""
        singles, usable = np.zeros(self.objective.size), self.run.matroid.usable
        if self.rest is not None:
            singles[usable] = gains_of(self.rest.state(), usable, self.run.meter)
        return singles

    def radii(self, depth: float | None = None) -> Floats:
        return np.maximum(self.nearest.radii(depth or self.depth), self.least_radii)

    def submit(self, selection: Ints) -> None:
        """Rate a selection with all pairs, however late it is. One that is not the best widens later cores."""
        incumbent = self.run.incumbent
        if incumbent.best is not None and np.array_equal(np.sort(selection), np.sort(incumbent.selection)):
            return
        with deadline(math.inf):
            started = perf_counter()
            nearest = Nearest(self.objective, selection, self.depth)
            incumbent.submit(selection)
            self.seconds_to_value = perf_counter() - started
        if incumbent.selection is selection:
            self._nearest = nearest
        elif incumbent.best is not None:
            self.least_radii = np.maximum(self.least_radii, nearest.radii(1.25))

    def sample(self, sites: Ints, count: int) -> Ints:
        """So many of these at random, in increasing order."""
        if count >= len(sites):
            return np.sort(sites)
        return np.sort(sites[np.argpartition(self.run.random.uniforms(len(sites)), count)[:count]])

    def probe(self, sites: Ints, radii: Floats, passes: Passes | None = None) -> tuple[Ints, Floats, int]:
        """The clients and savings of the rows of a sample of these sites, and how many rows that are."""
        count = min(Params.most_probes, 4 + 4 * len(self.run.incumbent.selection))
        passes, sample = passes or self.passes, self.sample(sites, count)
        rows = passes.savings(sample, radii)
        return rows.columns, rows.filled(), max(1, len(sample))

    def row_length(self, sites: Ints, radii: Floats, passes: Passes | None = None) -> float:
        clients, _, rows = self.probe(sites, radii, passes)
        return max(1.0, len(clients) / rows)

    def row_cost(self, length: float) -> float:
        """The work of an exact pass for each site."""
        return self.passes.pair_cost * (1.5 * max(1.0, length) if self.passes.prunes else len(self.objective.weights))

    def core_among(self, wished: Ints, most_pairs: float, start: DualStart) -> tuple[PairCore, Ints]:
        """A core to search on, and its sites: the incumbent's, and as many of the first of these as fit."""
        run, radii, selection = self.run, self.radii(), self.run.incumbent.selection
        wished = wished[np.sort(np.unique(wished, return_index=True)[1])]
        wished = without(wished, selection, run.objective.size)
        count = max(int(most_pairs / self.row_length(wished, radii)), len(selection) // 2 + 1)
        sites = np.union1d(selection, wished[:count]).astype(np.int32)
        build = PairCore.of if run.problem.target is None else PairCore.pessimistic
        return build(self.objective, self.passes, sites, radii, start), sites


class SomeSites(Subproblem):
    """The problem on another term and some sites, from the incumbent and for one iteration. It proves nothing."""

    def __init__(self, source: PairSource, term: Objective, sites: Ints, phase: str | None = None) -> None:
        run, exclude = source.run, positions(~mask_of(sites, term.size))
        super().__init__(
            run,
            replace(restated(run, source.whole(term)), exclude=exclude),
            run.options.for_one_iteration(),
            run.goal.on_cores(),
            phase=phase,
        )
        self.source = source
        self.run.incumbent.submit(run.incumbent.selection)

    def lift(self, selection: Ints) -> None:
        self.source.submit(selection)


class AllSites(Subproblem):
    """The problem on a core that has a row for every usable site. That core plus its offset values no selection too
    low, so its bound holds for all pairs. Under a target the offset must be 0: the core is then the objective itself.
    """

    def __init__(self, source: PairSource, core: PairCore) -> None:
        assert source.run.problem.target is None or core.offset == 0
        run, problem = source.run, restated(source.run, source.whole(core))
        goal = run.goal.on_cores() or plans.goal_for(problem)  # its value may be many times the parent's cost
        super().__init__(run, problem, goal=partial(goal, outer=run.incumbent))
        self.source, self.offset = source, core.offset
        self.run.incumbent.submit(source.run.incumbent.selection)

    def lift(self, selection: Ints) -> None:
        self.source.submit(selection)

    def lift_bound(self, bound: float) -> float:
        if self.parent.problem.target is not None:
            return bound
        return self.parent.goal.merit_bound(self.parent.incumbent.best, self.offset + self.run.goal.value_at(bound))

    def is_enough(self) -> bool:
        """Also once its solutions lean on what the core grants, if there is time for a new core."""
        self.report()
        parent, own = self.parent.incumbent, self.run.incumbent
        illusion = self.offset + own.value - parent.value
        is_misled = self.offset and own.bound < math.inf and illusion > Params.illusion * (parent.bound - parent.merit)
        return self.parent.is_done or bool(is_misled and self.parent.is_open_ended)


def split(f: Objective) -> tuple[DistanceLocation, Objective | None]:
    """The part of an objective that is on demand, and the sum of any other terms."""
    f = f.simplified()
    term, rest = (f.terms[0], Sum(f.terms[1:], f.weights[1:])) if isinstance(f, Sum) else (f, None)
    assert isinstance(term, DistanceLocation)
    return term, rest


def restated(run: Run, objective: Objective) -> Problem:
    """The run's problem with this objective, by which its target is measured too."""
    target = run.problem.target
    return replace(run.problem, objective=objective, target=target and Target(target.least, target.costs, target.least))
