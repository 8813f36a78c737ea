"""Max-min dispersion. A level is a distance, and is reached by enough elements of which no two are any closer."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from submod_cli.arrays import NO_ELEMENTS, Floats, Ints, mask_of, positions, without
from submod_cli.errors import InfeasibleError, InputError, UnsolvedError
from submod_cli.geometry.traversal import Traversal
from submod_cli.limits.conflicts import Conflicts
from submod_cli.objectives.objective import Objective
from submod_cli.objectives.worst.dispersion import Dispersion
from submod_cli.options import Options
from submod_cli.runtime.watch import TimeUp
from submod_cli.solvers.goals.floors.reach import Decision
from submod_cli.solvers.goals.goal import Claims, Solution
from submod_cli.solvers.goals.value import MostValue
from submod_cli.solvers.goals.worst.balls import Balls
from submod_cli.solvers.goals.worst.goal import WorstCase
from submod_cli.solvers.goals.worst.search import Levels, growing_from_include
from submod_cli.solvers.run.clock import GRACE
from submod_cli.solvers.run.context import Run
from submod_cli.solvers.run.incumbent import Incumbent
from submod_cli.solvers.run.restating import restated
from submod_cli.solvers.run.subproblem import Subproblem
from submod_cli.structures.ordering import heaviest

if TYPE_CHECKING:
    from submod_cli.problem import Problem
    from submod_cli.solvers.goals.goal import Solver
    from submod_cli.solvers.integer.program import Program


AS_MANY = "dispersion takes as many as the limits allow"


class Params:
    # Conflicts at a level, or so many for each element; with more, it is tried on a core, and proves nothing.
    most_pairs, pairs_each = 4e5, 20
    most_work = 1e9  # to find them among all elements
    most_in_core = 4000  # elements, beside the incumbent, unless that has more
    core_range = 0.003  # of its level, down to which a core is used again
    time_to_count = 0.3  # of a time limit
    sieves = 16  # parts of the incumbent, after each of which the more crowded half of the others may go
    tie_pairs = 1e7  # of a chosen element and any other, up to which ties are broken


class MaxMinDistance(WorstCase):
    """Only selections of at least `count` elements are feasible. Where the limits are no matroid, a first stage finds
    how many they allow, and nothing is optimal until that is proven.
    """

    stated: Dispersion
    has_gains = False
    count, is_largest = 0, False

    @classmethod
    def faults(cls, problem: Problem, elements: Ints) -> list[str]:
        side, ids = problem.side_constraints, problem.ids
        growing = problem.matroid.independent_set() if side is None else side.fitting(side.rows, NO_ELEMENTS)
        growing.extend(elements, len(elements))
        spare = growing.extend(positions(~mask_of(np.append(elements, problem.exclude), len(ids))), 1)
        return [f"{AS_MANY}, and {name!r} would still fit" for name in ids.take(spare)]

    @classmethod
    def verdict(cls, problem: Problem, elements: Ints) -> dict[str, Any]:
        """Beyond a matroid, a selection that nothing can join need not be a largest. A default run looks for one."""
        verdict = super().verdict(problem, elements)
        if verdict["feasible"] and problem.side_constraints is not None:
            largest = Largest(Run.of(problem, Options()))
            largest.run.incumbent.submit(elements)
            if (most := len(largest.solve().selection)) > len(elements):
                verdict |= {"feasible": False, "violations": [f"{AS_MANY}, and they allow {most:,}"]}
        return verdict

    @classmethod
    def program(cls, problem: Problem, solved: Solver) -> Program:
        from submod_cli.solvers.goals.worst.programs import dispersion_program

        assert isinstance(problem.objective, Dispersion)
        largest = solved(replace(problem, objective=problem.objective.total, start=None))
        return dispersion_program(problem, len(largest.selected))

    def measure(self, selection: Ints) -> tuple[float, float]:
        least, _, total = self.stated.spread(selection)
        return min(least, self.unbounded), total

    @property
    def unbounded(self) -> float:
        """The merit that stands for an infinite one."""
        return 2 * self.stated.reach + 1

    def rate(self, selection: Ints) -> Solution | None:
        return super().rate(selection) if len(selection) >= self.count else None

    def is_optimal(self, best: Solution, bound: float) -> bool:
        return self.is_largest and super().is_optimal(best, bound)

    def claims(self, best: Solution, bound: float, value: float, details: dict[str, Any]) -> Claims:
        """The bound holds for larger selections too, but says nothing of how near a smaller one is to the best."""
        claims = super().claims(best, bound, value, details)
        return claims if self.is_largest else claims._replace(ratio=None)

    @property
    def fills(self) -> bool:
        return True

    def levels(self, run: Run) -> Levels:
        return Separations(run, self)

    def ranked(self, run: Run, f: Objective, elements: Ints, hurry: bool) -> tuple[Ints, Floats]:
        """In the order of the data, and with no gains."""
        return np.concatenate([run.include, without(np.sort(elements), run.include, f.size)]), np.zeros(len(elements))

    def pursue(self, run: Run) -> None:
        if run.options.minimal:
            raise InputError(f"minimal: {AS_MANY}; for fewer, lower those")
        start, self.count, self.is_largest = run.incumbent.best, run.matroid.rank, True
        if run.problem.side_constraints is not None:
            self.count, self.is_largest, run.incumbent.best = 0, False, None
            largest = Largest(run).most()
            self.count, self.is_largest = len(largest.selection), largest.is_optimal
            run.incumbent.best = self.rate(largest.selection)
            if start is not None:
                run.incumbent.submit(start.selection)
        if self.count < 2 - np.isfinite(self.stated.existing).any():
            raise InputError(f"dispersion is the distance between two, but the limits allow only {self.count}")
        super().pursue(run)


class Largest(Subproblem):
    """As many elements as the limits allow. That decides what is feasible, so it is not left to greedy."""

    def __init__(self, parent: Run) -> None:
        options = parent.options
        options = replace(options.for_one_iteration(), time_limit=options.time_limit, gap=options.gap and 0.0)
        super().__init__(parent, replace(parent.problem, objective=parent.objective), options, MostValue, "bound")

    def most(self) -> Incumbent:
        """Under a time limit, the most that are found in a share of it."""
        try:
            with self.parent.clock.share(Params.time_to_count):
                return self.solve()
        except TimeUp:
            if self.run.incumbent.best is None:
                raise
            return self.run.incumbent


class Near(NamedTuple):
    """All pairs within a radius: of any elements, or of a `core` that was made `around` a selection."""

    radius: float
    tails: Ints
    heads: Ints
    distances: Floats
    core: Ints | None = None
    around: Ints | None = None


class Separations(Levels):
    def __init__(self, run: Run, goal: MaxMinDistance) -> None:
        super().__init__(run)
        self.f, self.goal = goal.stated, goal
        self.is_usable = mask_of(run.matroid.usable, self.f.size)
        self.near = Near(-math.inf, NO_ELEMENTS, NO_ELEMENTS, np.zeros(0))
        self.crowded = math.inf  # the least level that is known to have too many conflicts

    def start(self) -> None:
        """Once farthest-first has all but one, two of any selection are near the same of those. So under a count it is
        within a factor of 2 in a metric (Ravi, Rosenkrantz and Tayi 1994), and under any limits that gives a bound.
        """
        run, f, incumbent = self.run, self.f, self.run.incumbent
        incumbent.tighten(min(f.spread(run.include).least, f.reach if f.is_connected else self.goal.unbounded))
        with run.stats.phase("greedy"), run.clock.running(GRACE):
            is_count = run.problem.side_constraints is None and run.problem.matroid.is_uniform
            selection, radius = self._farthest_first(is_limited=True)
            incumbent.submit(self.goal.complete(selection))
            if f.distances.stretch < np.inf:
                radius = radius if is_count else self._farthest_first(is_limited=False)[1]
                incumbent.tighten(f.distances.stretch * radius * (1 + 1e-9))
                incumbent.guarantee = 1 / f.distances.stretch if is_count else None

    def bound_otherwise(self) -> None:
        distances = self.f.distances
        is_crowded = self.crowded <= self.run.incumbent.bound and distances.work_within <= Params.most_work
        if is_crowded and distances.stretch < np.inf and self.goal.count > 1:
            self.work += Balls(self.run, self.f, self.goal.count).bisect()

    def can_refute(self, level: float) -> bool:
        if self.near.core is None and level <= self.near.radius:
            return True
        if level < self.crowded:
            distances, most = self.f.distances, max(Params.most_pairs, Params.pairs_each * self.f.size)
            if distances.work_within > Params.most_work or distances.distances.count_within(level) > 2 * most:
                self.crowded = level
        return level < self.crowded

    def attempt(self, level: float, effort: float, proof_work: float = 0.0) -> None:
        run, f = self.run, self.f
        if level > run.incumbent.bound:
            return
        with run.stats.phase("improve"):
            _, tails, heads, distances, core, _ = self._conflicts(level)
            is_whole = core is None
            is_allowed = (self.is_usable if core is None else mask_of(core, f.size)) & (f.existing >= level)
            is_close = (distances < level) & is_allowed[tails] & is_allowed[heads]
            self.work += 1000 * is_close.sum()
            conflicts = Conflicts(None, run.problem.ids, tails[is_close], heads[is_close], level, by_cliques=is_whole)
            rules, below = [*run.problem.rules, conflicts], np.append(distances, f.existing)
            problem = restated(run.problem, rules, objective=run.objective, exclude=positions(~is_allowed))
            otherwise = float(below.max(initial=run.incumbent.merit, where=below < level)) if is_whole else math.inf
            decision = Decision(run, problem, self.goal.count, otherwise)
            start = decision.run.rounded(mask_of(run.incumbent.selection, f.size).astype(np.float64))
        try:
            decision.decide(start, effort, proof_work * is_whole)
        except InfeasibleError:  # the minimums cannot be met so far apart
            run.incumbent.tighten(decision.otherwise)
        except UnsolvedError:
            return

    def break_ties(self) -> None:
        """Swaps that keep the least distance and raise the sum of all, for one pass over the chosen."""
        run, f, incumbent = self.run, self.f, self.run.incumbent
        selection = incumbent.selection
        if len(selection) * max(f.size, len(selection) ** 2) * f.distances.pair_cost > Params.tie_pairs:
            return
        with run.stats.phase("improve"):
            rows = np.minimum(f.distances.between(selection), self.goal.unbounded)
            for place in positions(~np.isin(selection, run.include)).tolist():
                others = np.delete(rows, place, axis=0)
                fits = (
                    self.is_usable
                    & (others.min(axis=0, initial=np.inf) >= incumbent.merit)
                    & ~mask_of(selection, f.size)
                )
                sums = others.sum(axis=0)
                better = positions(fits & (f.existing >= incumbent.merit) & (sums > sums[selection[place]]))
                rest = np.delete(selection, place)
                weights = np.where(mask_of(rest, f.size), 2.0, 0.0)
                weights[better] = 1 + sums[better] / (2 * sums.max() or 1)
                if len(better) and len(new := without(run.rounded(weights), rest, f.size)) == 1:
                    incumbent.submit(swapped := np.insert(rest, place, new))
                    if incumbent.selection is swapped:
                        selection, rows[place] = swapped, np.minimum(f.distances.between(new)[0], self.goal.unbounded)

    def _farthest_first(self, is_limited: bool) -> tuple[Ints, float]:
        """The selection, and how far its last element was from the others. Without `include` or existing elements,
        the first is the one that is furthest from the first of the data.
        """
        run, f = self.run, self.f
        by_pairs = f.distances.distances.is_symmetric
        walk, radius = Traversal(f.distances.between, np.where(self.is_usable, f.existing, -1), by_pairs), math.inf
        growing = growing_from_include(run)
        for element in run.include.tolist():
            walk.add(element)
            walk.set_aside(element)
        while len(walk.sites) < self.goal.count and walk.radius >= 0:
            element, radius = walk.furthest, walk.radius
            if radius == math.inf and not len(walk.sites):
                element = int(
                    np.where(walk.trips == radius, f.distances.between(np.array([0], np.int32))[0], -1).argmax()
                )
            if is_limited and not len(growing.extend(np.array([element], np.int32), 1)):
                next_up = heaviest(walk.trips, walk.front, Params.most_in_core).tolist()
                walk.set_aside(
                    np.array(
                        [element, *(e for e in next_up if walk.trips[e] >= 0 and not growing.can_add(e))], np.int32
                    )
                )
                continue
            walk.add(element)
            walk.set_aside(element)
            run.incumbent.partial = (walk.sites, None) if is_limited else run.incumbent.partial
            run.meter.oracle_calls += 1
        return walk.sites, radius

    def _conflicts(self, level: float) -> Near:
        """Among all elements if that is affordable, and else among a core: the incumbent, and the elements that are too
        close to the fewest of it. Those that are close to many of its first few are not measured any further.
        """
        f, distances, best = self.f, self.f.distances, self.run.incumbent.selection
        suits = self.near.around is best and level > (1 - Params.core_range) * self.near.radius
        if level <= self.near.radius and (self.near.core is None or suits):
            return self.near
        if self.can_refute(level):
            self.near = Near(level, *distances.within(level))
            return self.near
        random, crowding, density = self.run.random, np.zeros(f.size), 0.0
        others = without(positions(self.is_usable & (f.existing >= level)), best, f.size)
        for some in np.array_split(best[np.argsort(random.uniforms(len(best)))], min(len(best), Params.sieves)):
            close = distances.near(some, others, math.nextafter(level, 0)).columns if len(others) else NO_ELEMENTS
            crowding[others] += np.bincount(close, minlength=len(others))
            density = density or len(close) / (len(some) * len(others) or 1)
            self.work += distances.work(len(some), len(others), density)
            if len(others) > 4 * max(Params.most_in_core, len(best)):
                others = others[crowding[others] <= max(2, np.median(crowding[others]))]
        count = max(len(best), min(int(math.sqrt(2 * Params.most_pairs / (density + 1e-9))), Params.most_in_core))
        core = np.union1d(best, heaviest(random.uniforms(f.size) - crowding, others, count))
        self.work += distances.work(len(core), len(core), density)
        self.near = Near(level, *distances.within(level, core), core, best)
        return self.near
