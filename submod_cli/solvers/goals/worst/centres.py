"""k-center. A level is a radius, and is reached by a selection that covers all clients within it."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from submod_cli.arrays import Floats, Ints, mask_of, positions, without
from submod_cli.data import dense, sparse
from submod_cli.errors import InfeasibleError, UnsolvedError
from submod_cli.geometry.distances import TASK
from submod_cli.ids import Numbered
from submod_cli.matroids.quotas.stated import uniform
from submod_cli.objectives.coverage.objective import Coverage
from submod_cli.objectives.objective import Objective
from submod_cli.objectives.worst.furthest import Furthest
from submod_cli.runtime.watch import TimeUp
from submod_cli.solvers.goals.floors.reach import Decision
from submod_cli.solvers.goals.value import LeastCost
from submod_cli.solvers.goals.worst.goal import WorstCase
from submod_cli.solvers.goals.worst.pool import Pool
from submod_cli.solvers.goals.worst.search import Levels, Ties, growing_from_include
from submod_cli.solvers.run.clock import GRACE
from submod_cli.solvers.run.context import Run
from submod_cli.wording import some

if TYPE_CHECKING:
    from submod_cli.problem import Problem
    from submod_cli.solvers.goals.goal import Solver
    from submod_cli.solvers.integer.program import Program


class Params:
    small_cluster, few_pairs = 50, 2e8  # with so few clients for each site, the pool ends up with most: it takes all
    recentrings, worth_recentring = 12, 1e-3  # rounds at the start, while one takes this share off the mean radius
    tie_entries = 1.5e6  # the most pairs within the radius on which ties are broken


class KCenter(WorstCase, LeastCost):
    stated: Furthest

    @classmethod
    def program(cls, problem: Problem, solved: Solver) -> Program:
        from submod_cli.solvers.goals.worst.programs import centre_program

        return centre_program(problem)

    @property
    def unserved(self) -> float:
        """The cost that stands for an infinite one."""
        return 2 * self.offset + 1

    def measure(self, selection: Ints) -> tuple[float, float]:
        trips = np.minimum(self.stated.trips(selection)[1], self.unserved)
        return -float(trips.max()), -float(trips @ self.stated.total.weights)

    def levels(self, run: Run) -> Levels:
        return Radii(run, self)

    def ranked(self, run: Run, f: Objective, elements: Ints, hurry: bool) -> tuple[Ints, Floats]:
        self.meter.oracle_calls += len(elements)
        return self.stated.ranked(run.include, without(np.sort(elements), run.include, f.size))

    def pruned(self, run: Run, order: Ints, gains: Floats) -> Ints:
        """Without the sites that serve nobody, as far as the minimums allow."""
        is_used = mask_of(self.stated.trips(order)[0] + 1, len(order) + 1)[1:]
        is_used[: len(run.include)] = True
        for place in positions(~is_used):
            rest = order[is_used | (np.arange(len(order)) > place)]
            is_used[place] = any(rule.shortfalls(rest) for rule in self.problem.rules)
        return order[is_used]

    def pursue(self, run: Run) -> None:
        """A selection that leaves a client out is no answer, even once the time is up."""
        try:
            super().pursue(run)
        except TimeUp:
            if run.incumbent.best is None or run.incumbent.scale < self.unserved:
                raise
        if run.incumbent.scale < self.unserved:
            return
        far = positions(self.stated.trips(run.incumbent.selection)[1] == np.inf)
        found = f"the best found leaves out {some(self.stated.total.clients.take(far), 8)}"
        if -run.incumbent.bound > self.offset:
            raise InfeasibleError(f"no selection reaches every client, so none has a furthest one: {found}")
        raise UnsolvedError(
            f"no selection was found that reaches every client, and no proof that there is none: {found}"
        )


class Radii(Levels):
    def __init__(self, run: Run, goal: KCenter) -> None:
        super().__init__(run)
        self.f, self.goal = goal.stated, goal
        self.free = without(run.matroid.usable, run.include, self.f.size)
        self.is_free = mask_of(self.free, self.f.size)
        self.pool: Pool | None = None

    def start(self) -> None:
        """Under a count, farthest-first is within a factor of 2 in a metric (Gonzalez 1985), and of 3 where it cannot
        put a site on the client (Hochbaum and Shmoys 1986).
        """
        run, f = self.run, self.f
        run.incumbent.tighten(0.0)
        is_count = run.problem.side_constraints is None and run.problem.matroid.is_uniform
        with run.stats.phase("greedy"), run.clock.running(GRACE):
            selection, self.witnesses = self._farthest_first(is_limited=True)
            run.incumbent.submit(self.goal.complete(selection))
            if is_count:
                is_direct = f.is_square and self.is_free[self.witnesses].all()
                run.incumbent.promise(1 / f.stretch if is_direct else (f.stretch == 2) / 3)
                run.incumbent.guarantee = run.incumbent.guarantee or None
        self.find_feasible()
        with run.stats.phase("bound"), run.clock.running():
            run.incumbent.tighten(-min(self._pigeonhole(self.witnesses), run.incumbent.scale))
            if not is_count:  # the limits have kept sites from their clients, who may so be close together
                _, far = self._farthest_first(is_limited=False)
                run.incumbent.tighten(-min(self._pigeonhole(far), run.incumbent.scale))

    def can_refute(self, level: float) -> bool:
        return self.pool is None or self.pool.is_whole

    def attempt(self, level: float, effort: float, proof_work: float = 0.0) -> None:
        """Cover the pool, and add the clients that this leaves too far away, until it leaves none."""
        run, pool, radius, start = self.run, self._pool(), -level, self.run.incumbent.selection
        while run.incumbent.merit < level and not self.is_spent:
            sets = pool.sets_within(radius)
            self.work += 200 * len(sets.columns)
            problem = replace(run.problem, objective=Coverage(sets, np.ones(sets.width), Numbered(sets.width)))
            otherwise = -min(pool.beyond(radius), run.incumbent.scale) if pool.is_whole else math.inf
            cover = Decision(run, problem, sets.width, otherwise).decide(start, effort, proof_work * pool.is_whole)
            if cover is None:
                return
            with run.stats.phase("improve"):
                far = [self._furthest(cover, radius)]
                start = self._recentred(cover)
                if not self._add(np.concatenate([*far, self._furthest(start, radius)])):
                    return

    def break_ties(self) -> None:
        """Facility location on the pairs within the radius, where all who can be served are."""
        from submod_cli.data.matrix import Matrix
        from submod_cli.geometry.given import SparseDistances
        from submod_cli.objectives.facility_location.by_distance import DistanceLocation
        from submod_cli.objectives.facility_location.transform import DistanceTransform

        run, f, radius = self.run, self.f, self.run.incumbent.scale
        if not 0 < radius < self.goal.unserved or f.distances.count_within(radius) > Params.tie_entries:
            return
        with run.stats.phase("improve"):
            near = SparseDistances(Matrix("", f.distances.candidates, f.distances.clients, f.distances.within(radius)))
            transform = DistanceTransform(radius, "cost", np.where(f.existing <= radius, f.existing, np.inf))
            problem = replace(
                run.problem, objective=DistanceLocation(near, f.total.weights, transform, near.everything())
            )
        Ties(run, problem).solve()

    def _farthest_first(self, is_limited: bool) -> tuple[Ints, Ints]:
        """Give the furthest client its nearest site that fits, until none does. Returns those clients too.
        Unless it `is_limited`, any fit, up to the rank.
        """
        run, f, witnesses = self.run, self.f, []
        walk, is_left = f.traversal(), self.is_free.copy()
        growing = growing_from_include(run) if is_limited else uniform(f.size, f.size).independent_set()
        for site in run.include.tolist():
            walk.add(site)
        for _ in range(2 * run.matroid.rank + 1):
            run.incumbent.partial = (walk.sites, None) if is_limited else run.incumbent.partial
            witnesses.append(client := walk.furthest)
            if len(walk.sites) == run.matroid.rank or walk.radius <= 0:
                break
            nearest = np.array([client], np.int32)
            if not (f.is_square and is_left[client] and growing.can_add(client)):
                column = f.distances.towards(nearest)[0]
                nearest = positions(is_left & (column < walk.radius))
                nearest = nearest[np.argsort(column[nearest], kind="stable")]
            for site in growing.extend(nearest, 1).tolist():
                is_left[site] = False
                walk.add(site)
            if walk.furthest == client:
                walk.set_aside(client)
            run.meter.oracle_calls += 1
        return walk.sites, np.unique(witnesses).astype(np.int32)

    def _pigeonhole(self, clients: Ints) -> float:
        """A bound from these clients: each needs a site, and if they outnumber the new sites, two must share one."""
        f, given = self.f, self.f.trips(self.run.include)[1][clients]
        shares = len(clients) > self.run.matroid.rank - len(self.run.include) and len(clients) > 1
        if f.distances.is_symmetric and self.is_free[clients].all():
            return (
                float(f.distances.closest(clients, 2).distances[self.free, 1].min(initial=given.min())) if shares else 0
            )
        nearest, alone = np.full((2, f.size), np.inf), 0.0
        for band in dense.bands(len(clients), f.size, TASK):
            block = f.distances.towards(clients[band])
            alone = max(alone, np.minimum(block.min(axis=1, initial=np.inf, where=self.is_free), given[band]).max())
            nearest = np.partition(np.vstack([nearest, block]), 1, axis=0)[:2]
        return float(max(alone, nearest[1, self.free].min(initial=given.min()) if shares else 0))

    def _pool(self) -> Pool:
        """The first attempt makes it, after moving the sites to the middle of their clusters while that pays."""
        run, f = self.run, self.f
        if self.pool is None:
            with run.stats.phase("improve"):
                selection, chosen = run.incumbent.selection, max(1, len(run.incumbent.selection))
                self.pool = Pool(f, run.matroid.usable, chosen, run.random.fork())
                for _ in range(Params.recentrings):
                    if (selection := self._recentred(before := selection)) is before:
                        break
                takes_all = len(f.existing) <= Params.small_cluster * chosen and f.distances.pairs <= Params.few_pairs
                self._add(positions(f.counts) if takes_all else np.append(self.witnesses, self._furthest(selection, 0)))
        return self.pool

    def _add(self, clients: Ints) -> int:
        assert self.pool is not None
        self.work += 5 * len(clients) * len(self.pool.sites) * self.f.distances.pair_cost
        return self.pool.add(clients, self.run.incumbent.scale, self.run.incumbent.selection)

    def _furthest(self, selection: Ints, radius: float) -> Ints:
        """Of each site's clients, the furthest one, if it is beyond this radius."""
        places, trips = self.f.trips(selection)
        far = positions(trips > radius)
        most = np.zeros(len(selection) + 1)
        np.maximum.at(most, places[far], trips[far])
        far = far[trips[far] == most[places[far]]]
        return np.asarray(far[np.unique(places[far], return_index=True)[1]])

    def _recentred(self, selection: Ints) -> Ints:
        """Submit the selection with each free site moved to the best of its own clients; or return it as it is."""
        run, f = self.run, self.f
        self.work += len(f.existing) * min(len(selection), 100) * 10 * f.distances.pair_cost
        if not f.distances.is_symmetric or len(f.existing) < 8 * len(selection):
            return selection
        places, trips = f.trips(selection)
        starts, order = sparse.ordered(places + 1, len(selection) + 1)
        moved, is_open = selection.copy(), self.is_free & ~mask_of(selection, f.size)
        for place in positions(self.is_free[selection] & (np.diff(starts)[1:] > 0)).tolist():
            run.meter.poll()
            members = order[starts[place + 1] : starts[place + 2]].astype(np.int32)
            moved[place] = self._centre(selection[place], members, trips[members], members[is_open[members]])
        if (moved == selection).all() or any(
            rule.violations(moved, run.problem.ids) or rule.shortfalls(moved) for rule in run.problem.rules
        ):
            return selection
        run.incumbent.submit(moved)
        return moved

    def _centre(self, site: int, members: Ints, trips: Floats, candidates: Ints) -> int:
        """The candidate whose furthest member is nearest, if it beats this site. Only the far members are measured."""
        away, radius, least = self.f.distances.away, trips.max(), np.zeros(len(candidates))
        while len(candidates):
            least = np.maximum(least, away(members[trips.argmax(), None], candidates)[0])
            candidates, least = candidates[least < radius], least[least < radius]
            if len(candidates):
                trips = away(candidates[(best := least.argmin()), None], members)[0]
                site, radius = (candidates[best], trips.max()) if trips.max() < radius else (site, radius)
                least[best] = np.inf
        return site
