"""One run of one problem: all that its solvers share."""

from collections.abc import Callable
from copy import copy
from functools import cached_property
from time import perf_counter
from typing import TYPE_CHECKING

import numpy as np

from submod_cli.arrays import Floats, Ints, mask_of
from submod_cli.limits.side_rows import SideRows
from submod_cli.options import Options
from submod_cli.problem import Problem
from submod_cli.runtime.meter import Meter
from submod_cli.runtime.random import Random
from submod_cli.runtime.threads import available
from submod_cli.solvers import effort
from submod_cli.solvers.run.admission import admitted, pinned
from submod_cli.solvers.run.clock import Clock
from submod_cli.solvers.run.incumbent import Incumbent
from submod_cli.solvers.run.spend import SpendIncumbent
from submod_cli.solvers.run.statistics import Statistics

if TYPE_CHECKING:
    from submod_cli.limits.fitting import Fitting


class Run:
    def __init__(self, problem: Problem, options: Options, started: float | None) -> None:
        """`started` is the `perf_counter()` from which time counts."""
        started = perf_counter() if started is None else started
        self.problem = problem
        self.options = options
        self.objective = problem.objective.serving_first() if problem.target is None else problem.objective
        self.include = problem.include
        self.meter = Meter()
        self.random = Random(options.seed)
        self.stats = Statistics(self.objective, self.meter, started)
        with self.stats.phase("read") as record:
            self.matroid = admitted(problem, options)
            rank = self.matroid.rank  # a user's constraint is asked about every element for it
        record["oracle_calls"] = self.stats.oracle_calls
        record["seconds"] += problem.read_seconds
        self.clock = Clock(started, options.time_limit, rank).less(self.objective.seconds_to_check(rank))
        self.incumbent = self._incumbent()
        self.alternatives: list[Ints] = []
        self.is_enough: Callable[[], bool] = lambda: False  # a reason of the caller's to stop between two steps

    def beside(self, problem: Problem, options: Options | None = None) -> "Run":
        """A run of another problem with the same objective, on this one's clock and at its expense."""
        other = copy(self)
        vars(other).pop("_rows", None)
        other.problem, other.options, other.matroid = problem, options or self.options, pinned(problem)
        other.incumbent = other._incumbent()
        return other

    def apart(self) -> "Run":
        """A copy of the run as it stands, with random numbers and counters of its own. Neither changes the other."""
        other = copy(self)
        other.meter, other.random, other.incumbent = Meter(), self.random.fork(), copy(self.incumbent)
        other.stats = Statistics(self.objective, other.meter, self.stats.started)
        other.incumbent.meter = other.meter
        return other

    @property
    def serves_first(self) -> bool:
        """Is the run's objective the problem's with a bonus for each client that is served?"""
        return self.objective is not self.problem.objective

    @property
    def needed(self) -> float:
        """The value that a better answer reaches."""
        return self.incumbent.needed if isinstance(self.incumbent, SpendIncumbent) else self.incumbent.value

    @property
    def room(self) -> int:
        """About how many elements a good answer has."""
        return self.matroid.rank if self.problem.region is None else max(1, len(self.incumbent.selection))

    def teams(self, size: int) -> int:
        """How many teams of so many searches to field. Under a time limit the clock decides the answer anyway, so they
        fill the threads.
        """
        return max(1, min(available(), effort.MOST_SEARCHES) // size) if self.options.time_limit else 1

    def rows(self) -> SideRows:
        """The rows that a better answer meets. Under a target, the last holds it to less than the incumbent spends."""
        best = self.incumbent
        return self._rows.with_last(best.to_beat) if isinstance(best, SpendIncumbent) else self._rows

    def priced_rows(self) -> SideRows:
        """Those of them that the matroid does not see to."""
        assert self.problem.region is not None
        return self.rows().only(
            np.append(self.problem.region.is_priced, [True] * (self.problem.target is not None)) > 0
        )

    def fitting(self, to_beat: bool = True) -> "Fitting":
        """`include`, as a set that can grow within the region; and unless told otherwise, below the best spend."""
        from submod_cli.limits.fitting import Fitting

        region = self.problem.region
        assert region is not None
        fitting = Fitting(self.rows() if to_beat else region.rows, region.matroids)
        fitting.extend(self.include, len(self.include))
        return fitting

    def rounded(self, weights: Floats) -> Ints:
        """The heaviest elements that fit together. In a region only those above 0, and minimums may be missed."""
        if self.problem.region is None:
            return self.heaviest_base(weights)
        usable = self.matroid.usable
        wanted = usable[(weights[usable] > 0) & ~mask_of(self.include, len(weights))[usable]]
        self.meter.matroid_operations += len(wanted)
        order = wanted[np.argsort(-weights[wanted], kind="stable")]
        return np.concatenate([self.include, self.fitting().extend(order, len(order))])

    def heaviest_base(self, weights: Floats, among: Ints | None = None) -> Ints:
        among = self.matroid.usable if among is None else among
        self.meter.matroid_operations += len(among)
        return self.matroid.heaviest_base(weights, among)

    @cached_property
    def _rows(self) -> SideRows:
        region, target = self.problem.region, self.problem.target
        assert region is not None
        if target is None:
            return region.rows
        return SideRows.joined(len(target.costs), [region.rows, SideRows.of_costs(target.costs, np.inf, "the spend")])

    def _incumbent(self) -> Incumbent:
        if self.objective is not self.problem.objective:
            from submod_cli.solvers.run.serving import ServingIncumbent

            return ServingIncumbent(self.problem, self.objective, self.matroid, self.meter, self.options.gap)
        kind = Incumbent if self.problem.target is None else SpendIncumbent
        return kind(self.problem, self.matroid.rank, self.meter, self.options.gap)
