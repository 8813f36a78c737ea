"""The Lagrangian bound on the whole problem, as a run keeps it from turn to turn."""

import numpy as np

from submod_cli.arrays import Floats, Ints
from submod_cli.objectives.dual import Dual
from submod_cli.solvers import effort
from submod_cli.solvers.bounds.estimate import Estimate
from submod_cli.solvers.bounds.linearisation import Linearisation
from submod_cli.solvers.bounds.priced import PricedDual
from submod_cli.solvers.bounds.volume import Volume
from submod_cli.solvers.run.context import Run
from submod_cli.solvers.run.focus import Focus


class Root:
    priced: PricedDual | None = None  # in a region

    def __init__(self, run: Run, focus: Focus, order: Ints, start: Floats | None = None) -> None:
        """`order` is greedy's, along which an objective without a dual of its own is cut. `start` has multipliers of
        the objective from an earlier bound.
        """
        self.run = run
        self.focus = focus
        self.has_stalled = False
        self.milestone = 0, np.inf  # the steps and the gap, when progress was last judged
        objective, best = focus.objective, run.incumbent
        with run.stats.phase("bound"):
            self.own = dual = objective.dual(lambda term: Linearisation(term, run.meter))
            multipliers = dual.start(best.selection if focus.has_swaps else order) if start is None else start
            price_cost = 10 + run.matroid.test_cost + focus.row_length
            if run.problem.region is None:
                self.volume = Volume(dual, run.matroid, multipliers, price_cost, run.meter)
            else:
                self.priced = priced = PricedDual(dual, run.priced_rows())
                multipliers = priced.start_near(multipliers, best.selection, run.matroid.usable)
                self.volume = Volume(
                    priced, run.matroid, multipliers, price_cost + 5, run.meter, include=run.include, room=run.room
                )
            self._prove()
            if focus.has_swaps and not objective.is_on_demand:  # the steps may take long to get even this far
                run.meter.oracle_calls += 1
                best.prove(focus.offset + objective.value(run.matroid.usable))

    @property
    def is_spent(self) -> bool:
        return self.run.incumbent.is_settled or self.volume.has_converged or self.has_stalled

    @property
    def gap(self) -> float:
        """How far this bound is from the answer, in the unit of `scale`."""
        return self.focus.offset + self.volume.bound - self.run.incumbent.value

    @property
    def scale(self) -> float:
        return self.run.incumbent.scale

    def descend(self, work: float) -> None:
        """A few steps, within this much work."""
        self.volume.descend(self._aim() - self.focus.offset, work)
        self._prove()
        volume, options, (taken, gap) = self.volume, self.run.options, self.milestone
        if volume.taken >= taken + effort.STEPS_TO_STALL and not options.time_limit and options.gap is None:
            hopeless = max((1 - effort.WORTH_THOSE_STEPS) * gap, effort.CLOSABLE * self.scale)
            self.has_stalled = volume.has_short_steps and self.gap > hopeless
            self.milestone = volume.taken, self.gap

    def dual_now(self, own: Dual) -> Dual:
        """This dual of the objective, with the rows that a better answer must meet as of now priced in."""
        if self.priced is None:
            return own
        priced = PricedDual(own, self.run.priced_rows())
        priced.weight = self.priced.weight
        return priced

    def estimate(self) -> Estimate:
        volume, focus, usable = self.volume, self.focus, self.run.matroid.usable
        dual, prices = self.dual_now(self.own), np.zeros(volume.matroid.size)
        prices[usable] = dual.prices(volume.centre, usable)
        constant = focus.offset + dual.constant(volume.centre)
        return Estimate(focus, volume.centre[: len(self.own.lower)], constant, prices, self.run.needed, volume.mean)

    def overtime(self) -> None:
        """A bound that still falls quickly gets more steps."""
        volume = self.volume
        with self.run.stats.phase("bound"):
            for _ in range(effort.OVERTIME_SPELLS):
                before, until = self.gap, volume.work + effort.SPELL
                while volume.work < until and not self.is_spent:
                    self.descend(effort.SPELL)
                if before - self.gap <= effort.WORTH_A_SPELL * self.scale:
                    return

    def _aim(self) -> float:
        """A value that the bound cannot fall below."""
        return self.run.incumbent.value

    def _prove(self) -> None:
        self.run.incumbent.prove(self.focus.offset + self.volume.bound)
