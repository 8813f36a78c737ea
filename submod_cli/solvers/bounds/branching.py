"""Branch and bound, for the gap that the Lagrangian bound leaves on small instances.

A branch is the problem with more elements under `include` and `exclude`, which every matroid can express. The branch
with the highest bound is split first, so that bound holds for the whole problem at any moment.
"""

import heapq
from itertools import count
from typing import NamedTuple

import numpy as np

from submod_cli.arrays import Floats, Ints, mask_of, positions, without
from submod_cli.errors import InfeasibleError
from submod_cli.solvers.bounds.linearisation import Linearisation
from submod_cli.solvers.bounds.root import Root
from submod_cli.solvers.bounds.volume import Volume
from submod_cli.solvers.effort import PASSES_TO_BRANCH, STEP_OVERHEAD

DESCENTS = 2  # for each branch
MOST_BYTES = 1 << 28  # for the branches that are open


class Branch(NamedTuple):
    priority: float  # minus its bound
    number: int
    include: Ints
    exclude: Ints
    multipliers: Floats
    pivot: int  # the element to split on


class Branching:
    def __init__(self, root: Root) -> None:
        self.root = root
        self.focus = root.focus
        self.run = root.run
        self.price_cost = root.volume.price_cost
        self.beaten: Ints | None = None  # the answer that `dual` asks to beat; None before the first branch
        self.numbers = count()
        self.open: list[Branch] = []
        self.closed = -1.0  # the highest bound of a branch that was given up
        self.work = 0.0

    def usable(self, work: float) -> float:
        """All of this work, or none if it would hardly get beyond the root."""
        return work if work > PASSES_TO_BRANCH * self.focus.objective.size * self.price_cost else 0.0

    def take_turn(self, work: float) -> None:
        if work and not (self.run.incumbent.is_settled or self.run.incumbent.counterexample):
            with self.run.stats.phase("bound"):
                self.grow(work)

    def grow(self, work: float) -> None:
        run, until = self.run, self.work + work
        if self.beaten is None:
            self._plant()
        room = MOST_BYTES // (8 * len(self.dual.lower) + 1000)
        while 0 < len(self.open) < room and self.work < until and not run.incumbent.is_settled:
            priority, _, include, exclude, multipliers, pivot = heapq.heappop(self.open)
            self._bound(np.append(include, np.int32(pivot)), exclude, multipliers, -priority)
            self._bound(include, np.append(exclude, np.int32(pivot)), multipliers, -priority)
            self._prove()

    def _plant(self) -> None:
        run, root = self.run, self.root
        # Without a dual of its own, a term gets the one cut that is exact on what the branch includes.
        self.own = self.focus.objective.dual(lambda term: Linearisation(term, run.meter, shares=(1.0,)))
        self.dual, self.beaten = root.dual_now(self.own), run.incumbent.selection
        self.tolls = len(self.dual.lower) - len(self.own.lower)  # how many multipliers are the rows'
        self._bound(run.include, run.problem.exclude, root.volume.centre, run.incumbent.bound)
        self._prove()

    def _prove(self) -> None:
        best = self.run.incumbent
        reached = best.value if self.run.problem.target is None else self.closed
        best.prove(max(reached, self.closed, -self.open[0].priority if self.open else reached))

    def _bound(self, include: Ints, exclude: Ints, multipliers: Floats, bound: float) -> None:
        """Bound a branch that is within one with these multipliers and this bound, and open or close it."""
        run, focus = self.run, self.focus
        if (region := run.problem.region) is not None:
            if self.beaten is not run.incumbent.selection:  # a cheaper answer tightens the row of a target's costs
                self.dual, self.beaten = self.root.dual_now(self.own), run.incumbent.selection
            rows = run.rows()
            exclude = region.crowded_out(rows, include, exclude)
            self.work += 4 * STEP_OVERHEAD
            is_overdrawn = (rows.loads(include) > rows.ceiling).any()
            if is_overdrawn or (rows.loads(positions(~mask_of(exclude, len(focus.singles)))) < rows.least).any():
                return
        try:
            matroid = run.problem.matroid.pinned(include, exclude)
        except InfeasibleError:
            return
        self.work += 4 * STEP_OVERHEAD + matroid.size * (20 + 2 * matroid.test_cost)
        if len(matroid.usable) == (matroid.rank if region is None else len(include)):
            run.incumbent.offer(matroid.usable)
            return
        if not focus.has_swaps:
            multipliers = np.append(self.own.start(include), multipliers[len(multipliers) - self.tolls :])
            gain_cost = focus.objective.gain_cost
            self.work += matroid.size * gain_cost(len(include)) + matroid.rank * gain_cost(matroid.rank)  # cut, offer
        volume = Volume(
            self.dual,
            matroid,
            multipliers,
            self.price_cost,
            run.meter,
            0.2,
            None if region is None else include,
            run.room,
        )
        bound = bound if bound < np.inf else focus.offset + volume.bound
        for _ in range(DESCENTS):
            if volume.has_converged or run.incumbent.settles(run.incumbent.sound(focus.offset + volume.bound)):
                break
            volume.descend(2 * run.needed - bound - focus.offset)  # beyond the value, which is to be crossed
        self.work += volume.work
        bound = min(bound, focus.offset + volume.bound)
        if not run.incumbent.settles(run.incumbent.sound(bound)):
            run.incumbent.offer(matroid.heaviest_base(volume.mean) if region is None else run.rounded(volume.mean))
        if run.incumbent.settles(run.incumbent.sound(bound)):
            self.closed = max(self.closed, bound)
            return
        pivot = _pivot(without(matroid.usable, include, matroid.size), volume, focus.singles, region is not None)
        heapq.heappush(self.open, Branch(-bound, next(self.numbers), include, exclude, volume.centre, pivot))


def _pivot(free: Ints, volume: Volume, singles: Floats, is_priced: bool) -> int:
    """The element on which most hangs: one that is worth much, and that the relaxation is of two minds about."""
    share = volume.mean[free]
    worth = singles[free] if is_priced else volume.prices[free] * singles[free]  # a toll leaves the margin no price
    return int(free[np.argmax(share * (1.001 - share) * worth)])
