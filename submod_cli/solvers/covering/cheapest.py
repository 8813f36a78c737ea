"""The cheapest cover of all items: reduce, relax, round, search and prove. docs/covering.md tells it in words."""

import math
from collections.abc import Callable
from contextlib import suppress
from copy import copy
from itertools import count

import numpy as np

from submod_cli.arrays import Ints, mask_of, positions
from submod_cli.objectives.coverage.objective import Coverage
from submod_cli.runtime.watch import TimeUp, checkpoint
from submod_cli.solvers import effort
from submod_cli.solvers.covering import team
from submod_cli.solvers.covering.episodes import TIGHT_GAP, Episode
from submod_cli.solvers.covering.reductions import reduced
from submod_cli.solvers.covering.relaxation import Relaxation
from submod_cli.solvers.covering.rounding import trimmed
from submod_cli.solvers.covering.table import Table
from submod_cli.solvers.run.context import Run
from submod_cli.solvers.run.spend import SpendIncumbent

WORTH_NARROWING = 0.15  # of the sets, ruled out


def cheapest_cover(run: Run) -> None:
    """The target must need every item of positive weight that an allowed element covers, with no other constraint."""
    Covering(run).solve()


class Covering:
    """If any cover is cheaper than the incumbent, `root.table` holds a cheapest one."""

    def __init__(self, run: Run) -> None:
        assert isinstance(run.objective, Coverage)
        assert isinstance(run.incumbent, SpendIncumbent)
        self.run, self.best = run, run.incumbent
        self.whole = _table(run.objective, self.best.target.costs, run.include, run.problem.exclude)
        self.budget = effort.cover(self.whole.entries)
        self.work = 0.0
        self.length = effort.FIRST_EPISODE * self.budget
        self.episodes: list[Episode] = []
        self.numbers = count()

    def solve(self) -> None:
        best, options = self.best, self.run.options
        self.offer(best.selection)
        self.relax(self.whole, None)
        self.improve(lambda: min(self.budget, effort.HASTY_SWEEPS * self.root.table.entries))
        if options.gap is None:
            self.close(effort.SMALL_COVER, effort.SMALL_COVER_WORK)
            self.improve(lambda: self.budget)
            if options.time_limit is None:
                return
            if best.least_spend >= (1 - TIGHT_GAP) * best.spend:
                self.close(effort.MIDDLING_COVER)
        else:
            self.close(effort.core_limits(math.inf).entries)
        self.improve(lambda: math.inf)

    def improve(self, budget: Callable[[], float]) -> None:
        """Ever longer rounds of search, until the work has reached the budget."""
        while not self.best.is_settled and not self.run.is_enough() and self.work < budget():
            with self.run.stats.phase("improve"):
                self.search(self.length, budget() - self.work)
            self.narrow()
            self.length = min(2 * self.length, effort.LONGEST_EPISODE * self.budget)

    def close(self, most_entries: float, work: float = math.inf) -> None:
        """Hand what is left to HiGHS, if it is that small. Under a time limit, some time remains for the search."""
        if self.best.is_settled or self.run.is_enough() or self.root.table.entries > most_entries:
            return
        from submod_cli.solvers.covering.exact import remainder_of
        from submod_cli.solvers.integer.settling import settle

        run = copy(self.run)
        run.clock = run.clock.part(effort.UNASKED_PROOF_SHARE if run.options.gap is None else effort.PROOF_SHARE)
        with run.stats.phase("bound"), suppress(TimeUp), run.clock.running():
            settle(run, remainder_of(self.root.table), work)
        checkpoint()

    def offer(self, selection: Ints) -> None:
        self.best.offer(self.whole.selection(trimmed(self.whole, self.whole.sets_of(selection))))

    def prove(self, bound: float) -> None:
        """Take note of a bound on the covers that are cheaper than the incumbent."""
        self.best.prove_spend(min(bound, self.best.spend))

    def relax(self, table: Table, wider: Relaxation | None) -> None:
        """Make this table the root, raise its bound, and round its relaxation on the way."""
        run, best = self.run, self.best
        with run.stats.phase("bound"):
            table = reduced(table, effort.REDUCING_SHARE * self.budget)
            if not table.width:
                self.offer(table.taken)
                self.prove(table.spent)
                return
            self.root = root = Relaxation(table) if wider is None else wider.of_part(table)
            work = effort.COVER_BOUND_SHARE * (self.budget if wider is None else max(self.budget - self.work, 0))
            for rounds in count(1):
                root.rise(best.spend, run.meter)
                self.prove(root.bound)
                is_last = root.has_converged or root.work >= work
                if is_last or rounds % 4 == 0:
                    self.offer(root.rounded())
                if is_last or best.is_settled:
                    break
            self.work += root.work

    def narrow(self) -> None:
        """Drop the sets that reduced costs rule out of any cheaper cover, and take those that it cannot do without."""
        if self.best.is_settled:
            return
        root = self.root
        slack = self.ceiling - root.bound
        is_kept = root.reduced <= slack
        if is_kept.mean() > 1 - WORTH_NARROWING:
            return
        table = root.table.only(is_kept)
        if slack < 0 or not table.degrees.all():
            self.prove(math.inf)
            return
        self.relax(table.after(positions(root.reduced[is_kept] < -slack)), root)

    @property
    def ceiling(self) -> float:
        """The most that a cheaper cover can cost, with room for rounding."""
        return (self.best.spend - self.best.are_costs_whole) * (1 + 1e-12)

    def search(self, length: float, left: float) -> None:
        """A round of episodes, each of this length if so much work is left. One that has found a cover goes on."""
        run, best, root = self.run, self.best, self.root
        searches = int(np.clip(self.budget / 2 / (effort.EPISODE_SWEEPS * root.table.entries), 1, effort.SEARCHES))
        if left == math.inf and searches == effort.SEARCHES:
            searches *= run.teams(searches)
        episodes, before = self.episodes, self.work
        while len(episodes) < searches:
            episodes.append(Episode(root, next(self.numbers), best.selection, self.ceiling, run.random, run.meter))
            self.work += episodes[-1].setup
        length = min(max(length, effort.EPISODE_SWEEPS * root.table.entries), (left - (self.work - before)) / searches)
        first, offered, since = best.spend, best.spend, 0.0
        try:
            searchers = [episode.search for episode in episodes]
            for work in team.slices(searchers, max(length, 1e4), effort.SLICE, run.meter):
                self.work += work * searches
                run.meter.done = min(self.work / self.budget, 1)
                leader = min(episodes, key=lambda episode: episode.spend)
                since += work
                if leader.spend < offered and since > 100 * self.whole.width:
                    self.offer(leader.selection())
                    offered, since = leader.spend, 0.0
                    if best.is_settled:
                        break
                for episode in episodes:
                    episode.beat(min(leader.spend, best.spend))
        finally:
            leader = min(episodes, key=lambda episode: episode.spend)
            if leader.spend < offered:
                self.offer(leader.selection())
        self.episodes = [leader] if best.spend < first else []


def _table(objective: Coverage, costs: np.ndarray, include: Ints, exclude: Ints) -> Table:
    """The sets that are allowed, on the items that count and can be covered, once `include` is taken."""
    table = Table.of(objective.sets, costs)
    is_allowed = ~mask_of(exclude, table.size)
    is_needed = (objective.weights > 0) & (table.covers(positions(is_allowed)) > 0)
    if not (is_allowed.all() and is_needed.all()):
        table = table.only(is_allowed, is_needed)
    return table.after(table.sets_of(include)) if len(include) else table
