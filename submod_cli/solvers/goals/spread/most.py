"""The most spread, less any opening costs."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from submod_cli.objectives.coverage.objective import Coverage
from submod_cli.runtime.watch import TimeUp
from submod_cli.solvers.goals.goal import Claims, Solution
from submod_cli.solvers.goals.spread import rounds, sentinels
from submod_cli.solvers.goals.spread.goal import DEFAULT_GAP, STEERING, Spread
from submod_cli.solvers.goals.spread.rounds import OnSample, Rounds
from submod_cli.solvers.goals.value import MostValue

if TYPE_CHECKING:
    from submod_cli.arrays import Ints
    from submod_cli.objectives.influence.objective import Influence
    from submod_cli.objectives.influence.sampling import Sample
    from submod_cli.problem import Problem
    from submod_cli.solvers.bounds.hoeffding import Interval
    from submod_cli.solvers.run.context import Run


class Params:
    rough = 0.35  # a gap on the sample that greedy's own bound mostly closes
    error = 0.1  # the standard error of `value` as a share of the proven gap, so that it lies well between its bounds
    negligible = 0.05  # of a vertex of the mean weight: an optimum below that may be 0, of which no gap can be proven
    # Shares of the gap that is asked for:
    usual_slack, least_slack = 0.3, 0.2  # to plan for, and to try for
    least_noise = 0.15  # from here on, only the slack is worth working on
    plain_noise = 0.7  # where an algorithm is named, whose bound is too loose to close the gap


class MostSpread(Spread, MostValue):
    def maximised(self) -> Influence:
        return self.influence.simulated(stream=STEERING)

    def rounds(self, run: Run) -> Rounds:
        return ValueRounds(run, self)

    def value(self, selection: Ints) -> float:
        return super().value(selection) - self.problem.paid(selection)

    @property
    def fills(self) -> bool:
        return super().fills and self.problem.opening_costs is None

    def pursue(self, run: Run) -> None:
        run.incumbent.tighten(self.ceiling)
        super().pursue(run)
        selection, bound = run.incumbent.selection, run.incumbent.bound
        error = Params.error * (bound - self.lower(selection)) / (abs(bound) or 1)
        if 0 < error < self.influence.params.error:
            with suppress(TimeUp), run.clock.running():
                self.problem = replace(self.problem, objective=self.influence.refined(selection, error))

    @cached_property
    def ceiling(self) -> float:
        """A bound that leaves nothing to chance."""
        return self.influence.most_value(self.matroid.usable) - self.problem.paid(self.problem.include)

    def is_closed(self, best: Solution, bound: float) -> bool:
        has_gap = bound < math.inf and bound - self.lower(best.selection) <= self.wanted_gap * abs(bound)
        return has_gap or self.is_optimal(best, bound)

    def is_optimal(self, best: Solution, bound: float) -> bool:
        surely = self.influence.least_value(best.selection) - self.problem.paid(best.selection)
        return surely >= self.ceiling - self.rounding * abs(self.ceiling)

    def settle(self, run: Run, selection: Ints, hurry: bool) -> None:
        """The answer may be one that no round has checked: the first, or an alternative."""
        super().settle(run, selection, hurry)
        evidence = self.evidence_for(run)
        if not evidence.has_checked(selection):
            evidence.check(selection, evidence.first_trials if hurry else evidence.largest_check)

    def claims(self, best: Solution, bound: float, value: float, details: dict[str, Any]) -> Claims:
        statistics, bound = self.statistics(best, value), max(min(bound, self.ceiling), value)
        lower = statistics["value_lower_bound"]
        return Claims(bound, None if lower < 0 else lower / bound if bound else 1.0, details=statistics)


class Solved(NamedTuple):
    """A sample's answer."""

    rated: Solution  # by simulation
    seen: float  # its merit on the sample
    bound: float  # on that
    loss: float  # how much more was found on the sentinel's twin

    @property
    def slack(self) -> float:
        return (self.bound - self.seen) / (abs(self.bound) or 1)


class ValueRounds(Rounds):
    goal: MostSpread
    whole_bytes = 0.0  # for each trial, in the last sample without a sentinel
    wants_sentinel = True

    def work_on(self, sample: Sample, interval: Interval) -> float:
        run, goal, aim, sentinel = self.run, self.goal, self.goal.wanted_gap, self.sentinel
        coverage, upper = self._bounding(sample.coverage, interval)
        problem = goal.on(coverage, sample.groups)
        twin = None
        if sentinel is not None:
            twin = goal.on(sentinels.given_to_all(coverage, sentinel, run.matroid.usable), sample.groups)

        solved = self._solve(problem, twin, upper, Params.rough)
        noise, is_auto = self._noise(solved, upper(solved.seen)), run.options.algorithm == "auto"
        self._choose_sentinel(sample, solved, max(aim if is_auto else DEFAULT_GAP, noise / 4))
        least_noise = Params.least_noise * aim if is_auto else Params.plain_noise * DEFAULT_GAP
        is_quiet = noise <= least_noise and (sentinel is None or self.sentinel is not None)
        if is_quiet:
            self.end("bound")
        if abs(run.incumbent.bound) <= Params.negligible * goal.influence.most / goal.influence.size:
            self.end("samples")

        slack, can_close = Params.usual_slack * aim, aim - noise >= Params.least_slack * aim
        if is_auto and (can_close or self.is_last or run.options.time_limit):
            gap = aim - noise if can_close else noise / 3
            if solved.slack > gap:
                each = max(gap - max(solved.loss, 0) / (abs(solved.bound) or 1), gap / 3)
                patience = self._patience(is_quiet)
                solved = self._solve(problem, twin, upper, each, solved.rated.selection, patience=patience)
            if can_close:
                slack = max(slack, min(solved.slack, aim - least_noise))
        self._check(solved.rated)
        wanted = aim - slack if is_auto else least_noise
        return 1.2 * (noise / wanted) ** 2 if wanted else math.inf

    def _bounding(self, f: Coverage, interval: Interval) -> tuple[Coverage, Callable[[float], float]]:
        """What to solve, and the bound on the true merit that follows from one on that.

        Beside opening costs the bound on the spread must be linear, so that it can go into the sample's weights.
        """
        influence, best = self.goal.influence, self.run.incumbent.best
        most = influence.most
        if self.run.problem.opening_costs is None:
            return f, lambda seen: most * interval.upper(seen / most)
        near = 1.0 if best is None else max(self.goal.objective.value(best.selection) / most, 1 / influence.size)
        slope, intercept = interval.upper_line(near)
        return Coverage(f.sets, slope * f.weights, f.items), lambda seen: seen + most * intercept

    def _solve(
        self,
        problem: Problem,
        twin: Problem | None,
        upper: Callable[[float], float],
        gap: float,
        *starts: Ints,
        patience: int | None = rounds.Params.patience,
    ) -> Solved:
        run, algorithm = self.run, self.run.options.algorithm
        starts += () if run.incumbent.best is None else (run.incumbent.selection,)
        choice = bounding = OnSample(run, problem, algorithm, gap, None if twin else upper, patience)
        rated = self.goal.rate(choice.answer(*starts))
        assert rated is not None
        if run.incumbent.best is None:
            run.incumbent.submit(rated.selection)
        if twin:
            (bounding := OnSample(run, twin, algorithm, gap, upper, patience)).answer(rated.selection)
        seen, above = choice.run.incumbent.merit, bounding.run.incumbent
        return Solved(rated, seen, above.bound, above.merit - seen)

    def _patience(self, is_quiet: bool) -> int | None:
        """Where only the slack is left, a gap that was asked for is pursued as on any other objective."""
        if is_quiet and self.goal.gap is not None:
            return None
        return rounds.Params.last_patience if self.is_last else rounds.Params.patience

    def _noise(self, solved: Solved, upper: float) -> float:
        """The gap that would be left if this answer were the sample's best."""
        spread = self.goal.objective.value(solved.rated.selection)
        lower = min(solved.rated.merit, solved.seen) - self.evidence.check_margin(spread)
        return min((upper - lower) / (abs(upper) or 1), 1.0)

    def _choose_sentinel(self, sample: Sample, solved: Solved, gap: float) -> None:
        influence = self.goal.influence
        if self.sentinel is not None:
            if solved.loss > sentinels.Params.most_loss * gap * abs(solved.seen):
                self.sentinel, self.wants_sentinel = None, False
                self.make_room(self.whole_bytes * sample.trials)
        elif self.wants_sentinel and not influence.worst_case:
            self.whole_bytes = sample.bytes / sample.trials
            if found := sentinels.sentinel_for(sample.coverage, self.run.matroid.usable, influence.first_hops):
                self.sentinel, kept = found
                self.make_room(sample.bytes * max(kept, 0.01))

    def _check(self, rated: Solution) -> None:
        """The better of this and the incumbent is checked before it is kept, so an answer always has its bound."""
        incumbent, evidence, problem = self.run.incumbent, self.evidence, self.run.problem
        is_own = self.run.options.algorithm != "auto" and problem.start is None  # a named algorithm's, good or bad
        best = rated if incumbent.best is None or is_own or rated.merit > incumbent.merit else incumbent.best
        paid = problem.paid(best.selection)
        wanted = incumbent.bound - self.goal.wanted_gap * abs(incumbent.bound) + paid
        enough = evidence.trials_to_show(best.merit + paid, wanted)
        if enough < math.inf:
            evidence.check(best.selection, enough)
        if evidence.lower(best.selection) < wanted:
            is_worth_most = self.is_last or enough < math.inf
            evidence.check(best.selection, evidence.largest_check if is_worth_most else evidence.trials)
        incumbent.best = best
