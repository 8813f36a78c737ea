"""Is there a set cover within a limit? Row weighting looks for one, as it holds the records of k-center (Zhang, Lü, Su,
Li, Fang and Ma 2020), and the Lagrangian bound or HiGHS for the proof that there is none.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import partial

import numpy as np

from submod_cli.arrays import Floats, Ints, mask_of
from submod_cli.limits.rules import Budget
from submod_cli.solvers.covering import plan as covering
from submod_cli.solvers.covering.reductions import reduced
from submod_cli.solvers.covering.relaxation import Relaxation
from submod_cli.solvers.covering.rounding import greedy_cover
from submod_cli.solvers.covering.row_weighting import RowWeighting
from submod_cli.solvers.covering.slices import slices
from submod_cli.solvers.covering.table import Table
from submod_cli.solvers.goals.floors.deciding import FEWEST_ROUNDS, Deciding
from submod_cli.solvers.run.plan import Step


class Params:
    """Shares are of the work of a default set cover, times the run's effort."""

    portfolio = (True, False), (False, False)  # `by_swaps` and `is_gentle` of each search
    first_share, bound_share = 0.1, 0.7  # for a search before any bound, as most covers are found at once
    annealing_effort = 4.0  # times the run's, where annealing stands in: its default run is that much shorter
    first_slice = 1e5  # of work for a search; the next are twice as long
    sweeps_to_reduce = 300  # over the entries


class CoverWithin(Deciding, ABC):
    """`table` holds a cover that costs at most `limit` if the answer is yes."""

    table: Table
    limit: float

    def steps(self) -> Iterator[Step]:
        yield self._set_up
        yield partial(self.search, Params.first_share)
        yield self._bound
        yield partial(self.search, 1 - Params.first_share)
        yield self.settle

    @abstractmethod
    def found(self, elements: Ints) -> None:
        """Submit what this cover stands for."""

    @abstractmethod
    def _set_up(self) -> None:
        """Make the table, and `begin`."""

    @abstractmethod
    def _bound(self) -> None: ...

    def begin(self, table: Table, limit: float, start: Ints) -> None:
        self.table, self.limit, self.start = table, limit, start
        self.work = self.run.effort * covering.Params.work(table.entries)
        self.searches: list[RowWeighting] = []
        if not table.degrees.all():
            return self.refute()
        self.table = table = reduced(table, Params.sweeps_to_reduce * table.entries)
        if table.spent > limit:
            return self.refute()
        return None if table.width else self.found(table.taken)

    def search(self, share: float) -> None:
        table, left, length = self.table, share * self.work / len(Params.portfolio), Params.first_slice
        if not self.searches:
            cover = greedy_cover(table, np.zeros(table.width), table.sets_of(self.start))
            if table.spend(cover) <= self.limit:
                return self.found(table.selection(cover))
            is_even = table.costs.min() == table.costs.max()
            for by_swaps, is_gentle in Params.portfolio:
                self.searches.append(
                    RowWeighting(table, cover, self.run.random.bits(), by_swaps and is_even, is_gentle)
                )
                self.searches[-1].beat((self.limit - table.spent) * (1 + 1e-8))
        while left > 0:
            left -= sum(slices(self.searches, min(length, left), math.inf, self.run.meter))
            length = min(2 * length, covering.Params.slice)
            if (leader := min(self.searches, key=lambda search: search.least)).least <= (self.limit - table.spent) * (
                1 + 1e-8
            ):
                return self.found(table.selection(leader.kept()))
        return None


class FullCover(CoverWithin):
    """All items, under just a count or a budget."""

    def found(self, elements: Ints) -> None:
        self.run.incumbent.submit(self.goal.complete(elements))

    def _set_up(self) -> None:
        run, f = self.run, self.run.objective.as_coverage()
        assert f is not None
        costs: Floats = np.ones(f.size)
        limit = float(run.matroid.rank)
        if isinstance(rule := run.problem.rules[0], Budget):
            costs, limit = rule.costs, float(rule.rows().ceiling[0])
        is_allowed = mask_of(run.matroid.usable, f.size)
        table = Table.of(f.sets, costs).only(is_allowed, f.covered(run.matroid.usable) & (f.weights > 0))
        self.begin(table.after(table.sets_of(run.include)), limit, run.incumbent.selection)

    def _bound(self) -> None:
        """The Lagrangian bound, and then only the sets that its reduced costs leave."""
        relaxation, aim = Relaxation(self.table), self.limit + float(self.table.costs.min())
        while relaxation.bound <= self.limit and not relaxation.has_converged:
            relaxation.rise(aim, self.run.meter)
            if relaxation.work > Params.bound_share * self.work + self.goal.proof_work / 10:
                break
        is_kept = relaxation.reduced <= self.limit * (1 + 1e-12) - relaxation.bound
        if relaxation.bound > self.limit * (1 + 1e-12):
            self.refute()
        elif is_kept.mean() < 1 - covering.Params.worth_fixing:
            self.begin(self.table.only(is_kept), self.limit, self.start)

    def settle(self) -> None:
        if not self.goal.proof_work:
            return
        from submod_cli.solvers.integer.highs import COUNTED, Highs
        from submod_cli.solvers.integer.remainder import rounds_within
        from submod_cli.solvers.integer.scaling import resolution_for

        program, table = covering.program_of(self.table), self.table
        if (rounds := rounds_within(program, self.goal.proof_work)) < FEWEST_ROUNDS:
            return
        margin = 0.25 if (table.costs == 1).all() and self.limit.is_integer() and table.spent.is_integer() else 0.0
        margin = margin or 1e-7 * self.limit
        highs = Highs(self.run, program, resolution_for(program, margin / 4))
        highs.maximise(-self.limit - margin, rounds=rounds, **COUNTED)
        if highs.values is not None and highs.worth > -self.limit - margin:
            self.found(np.concatenate([table.taken, table.elements])[highs.values[: len(program.gains)] > 0.5])
        if highs.bound < -self.limit:
            self.refute()
