"""The most covered weight for a count or a budget, and the least spend for a part of the weight.

Several annealings run on a core of promising sets. Each gets other parts of the answer right, so more annealings among
their sets alone then join those parts.
"""

from typing import NamedTuple

import numpy as np

from submod_cli.arrays import Floats, Ints, distinct, mask_of, positions
from submod_cli.objectives.coverage.objective import Coverage
from submod_cli.runtime.watch import deadline
from submod_cli.solvers import effort
from submod_cli.solvers.bounds.estimate import Estimate
from submod_cli.solvers.covering import team
from submod_cli.solvers.covering.cooling import Aim, Cooling, Schedule
from submod_cli.solvers.covering.kinds import sole_limit
from submod_cli.solvers.covering.table import Table
from submod_cli.solvers.run.context import Run
from submod_cli.solvers.run.spend import SpendIncumbent
from submod_cli.structures.ordering import heaviest_first


class Style(NamedTuple):
    breadth: int  # sets in the core, for each seat
    hot: float
    cold: float


STYLES = (Style(100, 0.05, 0.002), Style(25, 0.05, 0.002), Style(50, 0.08, 0.004), Style(50, 0.035, 0.001))
MIXING = (Style(0, 0.05, 0.002), Style(0, 0.025, 0.0005))
LEAST_BREADTH = 8
MOST_CELLS = 4_000_000  # of an annealing's table of swaps


def cover_most(run: Run, estimate: Estimate, work: float) -> None:
    """A short round, and a long one if that has paid. It does nothing for other problems, or for too many sets."""
    limit = None if run.incumbent.is_settled else sole_limit(run)
    if limit is None or LEAST_BREADTH * run.room**2 > MOST_CELLS:
        return
    if run.options.time_limit is None and run.options.gap is None:
        work = min(work, effort.COOLING_TURN)
    with run.stats.phase("improve"):
        contest, before = Contest(run, *limit, estimate.prices), run.incumbent.selection
        contest.round(effort.SHORT_COOLING * work)
        if run.incumbent.selection is not before or run.options.time_limit:
            contest.round(effort.LONG_COOLING * work)


class Contest:
    def __init__(self, run: Run, costs: Floats, limit: float, prices: Floats) -> None:
        assert isinstance(run.objective, Coverage)
        self.run, self.weights, self.limit = run, run.objective.weights, limit
        self.whole = Table.of(run.objective.sets, costs)
        usable = run.matroid.usable
        self.given = distinct(np.concatenate([run.include, usable[costs[usable] == 0]]), len(costs))
        self.ranked = heaviest_first(prices, usable, max(style.breadth for style in STYLES) * run.room)
        self.found = [run.incumbent.selection]

    def round(self, work: float) -> None:
        """`work` is for each annealing."""
        room, styles = self.run.room, STYLES * self.run.teams(len(STYLES))
        cores = [self.ranked[: min(style.breadth * room, MOST_CELLS // room)] for style in styles]
        if self._anneal(styles, cores, work):
            self._anneal(MIXING, [np.concatenate(self.found)] * len(MIXING), effort.MIXING_COOLING * work)

    def _anneal(self, styles: tuple[Style, ...], cores: list[Ints], work: float) -> bool:
        run, best = self.run, self.run.incumbent
        if best.is_settled:
            return False
        tables = [self._table(core) for core in cores]
        entrants = [
            (table, cooling)
            for table, style in zip(tables, styles, strict=True)
            if (cooling := self._cooling(table, Schedule(style.hot, style.cold, work)))
        ]
        try:
            for done in team.slices([cooling for _, cooling in entrants], work, effort.COOLING_SLICE, run.meter):
                run.meter.done += done / work
        finally:
            with deadline(np.inf):
                for table, cooling in entrants:
                    self.found.append(selection := table.selection(cooling.kept()))
                    best.offer(selection if run.problem.region else run.matroid.completed(selection))
            run.meter.done = 0
        return bool(entrants)

    def _table(self, core: Ints) -> Table:
        """These sets and the incumbent's, on the items that count, once the given sets are taken."""
        whole = self.whole
        is_in = mask_of(np.concatenate([core, self.given, self.run.incumbent.selection]), whole.size)
        table = whole.only(is_in, (self.weights > 0) & (whole.covers(positions(is_in)) > 0))
        return table.after(table.sets_of(self.given))

    def _cooling(self, table: Table, schedule: Schedule) -> Cooling | None:
        """None where there is nothing to choose, or the work would be over before the sets had moved much."""
        run, best = self.run, self.run.incumbent
        start = table.sets_of(best.selection)
        if not len(start) or schedule.work < effort.COOLING_SWEEPS * len(start) * _swap_work(table):
            return None
        if isinstance(best, SpendIncumbent):
            needed = best.needed - best.evaluate(self.given)
            aim = Aim(best.to_beat - table.spent, needed, best.spend - best.to_beat)
        else:
            aim = Aim(self.limit - table.spent)
        fitting = int(np.searchsorted(np.cumsum(np.sort(table.costs)), aim.limit, "right"))
        seats = max(len(start), min(fitting, len(start) * 5 // 4 + 4))
        return Cooling(table, self.weights[table.items], seats, start, aim, schedule, run.random.bits())


def _swap_work(table: Table) -> float:
    """About what it takes to swap two sets of the mean size."""
    return table.entries / table.size * (12 + table.entries / table.width)
