"""The plan for influence: solve ever larger samples until the gap is proven (after Tang et al. 2018, OPIM-C).

The gap has two parts. The *noise* is what the samples leave even if one is solved exactly, and falls as one over the
root of their size. The *slack* is the gap on the sample. A round first solves its sample roughly, which shows the
noise, and works on the slack only if that may close the gap.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from time import perf_counter
from typing import TYPE_CHECKING

from submod_cli.runtime import capacity
from submod_cli.runtime.watch import TimeUp, time_left
from submod_cli.solvers.run.clock import GRACE
from submod_cli.solvers.run.plan import Plan, Step
from submod_cli.solvers.run.subproblem import Subproblem
from submod_cli.solvers.verdict.verify import finished

if TYPE_CHECKING:
    from submod_cli.arrays import Ints
    from submod_cli.objectives.influence.sampling import Sample
    from submod_cli.problem import Problem
    from submod_cli.solvers.bounds.hoeffding import Interval
    from submod_cli.solvers.goals.spread.goal import Spread
    from submod_cli.solvers.run.context import Run


class Params:
    least_growth, most_growth = 1.5, 10.0  # of the sample from one round to the next
    memory = 0.5  # the share of all that a sample may take, with its solving
    solving, last_solving = 0.5, 0.9  # the share of the time that is left for one solving of a sample
    patience, last_patience = 8, 24  # steps of solving, where a larger sample may follow and where none will


class OnSample(Subproblem):
    """Coverage of a sample, solved to this gap.

    Its answer is not passed up, as the round has to check it first. Its bound is, by `to_parent`, which confidence.py
    justifies: for every selection, the sample must be worth at least the sets that the selection meets.
    """

    def __init__(
        self,
        parent: Run,
        problem: Problem,
        algorithm: str,
        gap: float,
        to_parent: Callable[[float], float] | None,
        patience: int | None = Params.patience,
    ) -> None:
        """It gives up after one iteration, or once the last `patience` steps have taken less off the gap than is still
        to go. Without a patience it never does.
        """
        once = replace(parent.options.for_one_iteration(), algorithm=algorithm)
        super().__init__(parent, problem, replace(once, gap=gap) if algorithm == "auto" else once)
        if patience is not None:  # the goal keeps the gap
            self.run = replace(self.run, options=once)
        self.run.goal.breaks_ties = False  # a sample's ties mean nothing
        self.to_parent, self.wanted_gap, self.patience = to_parent, gap, patience
        self.gaps: list[float] = []  # between the steps

    def is_enough(self) -> bool:
        incumbent = self.run.incumbent
        if self.patience is None or incumbent.best is None or incumbent.bound == math.inf:
            return False
        self.gaps.append(gap := (incumbent.bound - incumbent.merit) / (incumbent.scale or 1))
        return len(self.gaps) > self.patience and self.gaps[-1 - self.patience] - gap < gap - self.wanted_gap

    def lift(self, selection: Ints) -> None:
        pass

    def lift_bound(self, bound: float) -> float | None:
        return None if self.to_parent is None or bound == math.inf else self.to_parent(bound)

    def answer(self, *starts: Ints) -> Ints:
        """In order, and filled or pruned. It leaves time for a check."""
        run = self.run
        for start in starts if run.options.algorithm == "auto" else ():
            run.incumbent.submit(start)
        with suppress(TimeUp), run.clock.share(Params.solving if self.patience else Params.last_solving):
            self.solve()
        if run.incumbent.best is None:
            raise TimeUp
        selection = finished(run, run.incumbent.selection, hurry=False)[0]
        run.incumbent.best = run.goal.rate(selection) or run.incumbent.best
        return run.incumbent.selection


class Rounds(Plan, ABC):
    def __init__(self, run: Run, goal: Spread) -> None:
        super().__init__(run)
        self.goal, self.evidence = goal, goal.evidence_for(run)
        self.trials = self.evidence.trials  # of the next sample
        self.sentinel: int | None = None  # of the next sample
        self.room = math.inf  # how many times larger than this one it may be
        self.is_last = False

    @abstractmethod
    def work_on(self, sample: Sample, interval: Interval) -> float:
        """Submit and prove what this sample gives. Returns how many times larger a sample would close the gap."""

    def construct(self) -> None:
        with self.run.clock.running(GRACE):
            self._round()

    def steps(self) -> Iterator[Step]:
        while not self.is_last:
            yield self._round

    def make_room(self, size: float) -> None:
        """Take note that the next sample would have this many bytes at the size of this one."""
        by_memory, by_count = Params.memory * capacity.memory() / size, self.evidence.most_trials / self.trials
        self.room = min(by_memory, by_count)
        self.is_last = False
        if self.room < Params.least_growth:
            self.end("memory" if by_memory < by_count else "samples")

    def end(self, limit: str) -> None:
        """Make this round the last, for this reason."""
        self.is_last, self.goal.limit = True, limit

    def _round(self) -> None:
        started = perf_counter()
        sample, interval = self.evidence.sample(self.trials, self.sentinel)
        self.make_room(sample.bytes)
        try:
            growth = self.work_on(sample, interval)
        finally:
            for record in self.run.stats.phases.values():
                record.pop("value", None)  # it is one on a sample, which flatters
        in_time = 0.8 * time_left() / (perf_counter() - started)
        self.trials *= min(max(min(growth, in_time), Params.least_growth), Params.most_growth, self.room)
