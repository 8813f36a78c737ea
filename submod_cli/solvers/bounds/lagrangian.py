"""The Lagrangian bound on the whole problem, as a run keeps it from one iteration to the next.

At its best it is the bound of the linear relaxation. A step costs a pass over the data of the elements that it prices.
"""

from typing import NamedTuple

import numpy as np

from submod_cli.arrays import Floats, Ints
from submod_cli.objectives.dual import Dual
from submod_cli.solvers.bounds.descent import Descent
from submod_cli.solvers.bounds.linearisation import Linearisation
from submod_cli.solvers.bounds.priced import PricedDual
from submod_cli.solvers.run.clipped import Clipped
from submod_cli.solvers.run.context import Run


class Params:
    # A default run lets the bound rest once so many short steps take less than this share off the gap; but not at a
    # gap so small that the last digits of the multipliers may yet close it.
    stall_steps, stall_share, closable = 50, 0.005, 0.004
    # It gets up to so many more slices of this much work, while each takes this share of the goal's scale off.
    extensions, extension_work, worth_extending = 8, 5e7, 3e-4


class Pricing(NamedTuple):
    """Each solution that is better than the incumbent is independent in the run's matroid, holds `include`, and is
    worth, up to rounding, at most constant + Σ prices over it. Beside side constraints a price may be negative.
    """

    clipped: Clipped
    multipliers: Floats  # of the dual of `clipped.objective` alone
    constant: float
    prices: Floats


class Lagrangian:
    priced: PricedDual | None = None  # under side constraints
    usual_extension = 2 * Params.extension_work

    def __init__(self, run: Run, clipped: Clipped, order: Ints, start: Floats | None = None) -> None:
        """`order` is greedy's, along which an objective without a dual of its own is linearised. `start` has
        multipliers of the objective from an earlier bound.
        """
        self.run, self.clipped = run, clipped
        self.has_stalled = False
        self.milestone = 0, np.inf  # the steps and the gap, when progress was last judged
        objective, selection, matroid = clipped.objective, run.incumbent.selection, run.matroid
        with run.stats.phase("bound"):
            self.own = dual = run.goal.net(objective).dual(lambda term: Linearisation(term, run.meter))
            multipliers = dual.start(selection if clipped.has_swaps else order) if start is None else start
            cost = 10 + matroid.test_cost + clipped.row_length
            if run.problem.side_constraints is None:
                self.descent = Descent(dual, matroid, multipliers, cost, run.meter)
            else:
                self.priced = priced = PricedDual(dual, run.priced_rows())
                multipliers = priced.start_near(multipliers, selection, matroid.usable)
                self.descent = Descent(
                    priced, matroid, multipliers, cost + 5, run.meter, run.include, run.solution_size
                )
            self._prove()
            if clipped.has_swaps and not objective.is_on_demand:  # the steps may take long to get even this far
                run.incumbent.prove(clipped.offset + run.goal.trivial_bound(objective))

    @property
    def is_spent(self) -> bool:
        return self.run.incumbent.is_closed or self.descent.has_converged or self.has_stalled

    @property
    def gap(self) -> float:
        """How far this bound is from the incumbent's merit."""
        return self.clipped.offset + self.descent.bound - self.run.incumbent.value

    def descend(self, work: float) -> None:
        """A few steps, within this much work."""
        self.descent.descend(self._aim() - self.clipped.offset, work)
        self._prove()
        volume, (steps, gap) = self.descent.volume, self.milestone
        if volume.steps >= steps + Params.stall_steps and not self.run.is_open_ended:
            hopeless = max((1 - Params.stall_share) * gap, Params.closable * self.run.incumbent.scale)
            self.has_stalled = volume.has_short_steps() and self.gap > hopeless
            self.milestone = volume.steps, self.gap

    def improve(self, work: float) -> None:
        """Steps until this much work is spent, or they are of no more use."""
        until = self.descent.work + work
        with self.run.stats.phase("bound"):
            while self.descent.work < until and not self.is_spent:
                self.descend(work)

    def extend(self) -> None:
        """A bound that still falls quickly gets more steps."""
        for _ in range(Params.extensions):
            before = self.gap
            self.improve(self.run.effort * Params.extension_work)
            if before - self.gap <= Params.worth_extending * self.run.incumbent.scale:
                return

    def dual_now(self, own: Dual) -> Dual:
        """This dual of the objective, with the rows that a better solution must meet as of now priced in."""
        if self.priced is None:
            return own
        priced = PricedDual(own, self.run.priced_rows())
        priced.weight = self.priced.weight
        return priced

    def pricing(self) -> Pricing:
        multipliers, usable = self.descent.multipliers, self.run.matroid.usable
        dual, prices = self.dual_now(self.own), np.zeros(self.run.matroid.size)
        prices[usable] = dual.prices(multipliers, usable)
        constant = self.clipped.offset + dual.constant(multipliers)
        return Pricing(self.clipped, multipliers[: len(self.own.lower)], constant, prices)

    def _aim(self) -> float:
        """A value that the bound cannot fall below."""
        return self.run.incumbent.value

    def _prove(self) -> None:
        self.run.incumbent.prove(self.clipped.offset + self.descent.bound)
