"""The least spend whose spread reaches a target."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from submod_cli.errors import InfeasibleError, InputError, UnsolvedError
from submod_cli.limits.floors import EachTarget, Floors
from submod_cli.limits.target import Target
from submod_cli.objectives.worst.objective import Worst
from submod_cli.solvers.goals.goal import Claims, Solution
from submod_cli.solvers.goals.spend.goal import LeastSpend
from submod_cli.solvers.goals.spend.subproblems import out_of_reach
from submod_cli.solvers.goals.spread.goal import DEFAULT_GAP, STEERING, Spread
from submod_cli.solvers.goals.spread.rounds import OnSample, Rounds

if TYPE_CHECKING:
    from submod_cli.arrays import Ints
    from submod_cli.objectives.influence.sampling import Sample
    from submod_cli.problem import Problem
    from submod_cli.solvers.bounds.hoeffding import Interval
    from submod_cli.solvers.run.context import Run


class Params:
    sure = 1 - 1e-6  # of all that can be reached: no sample shows that so much is
    attempts, headroom = 3, 1.25  # to reach the target from one sample; and times the check's margin to aim above it
    loose = 0.7  # of its spend: where greedy proves less, a run that is cut short should have more to show
    # Shares of the gap that is asked for:
    slack, noise = 0.3, 0.6  # to plan for
    least_margin = 0.08  # by which the target is lowered. Spends come in steps, so no sample may close the gap.


class SpreadTarget(Spread, LeastSpend):
    """A selection is feasible once a check has shown that it reaches the target."""

    def set_up(self) -> None:
        super().set_up()
        self.objective = self.influence.simulated(stream=STEERING)
        ceiling = self.influence.most_value(self.matroid.usable)
        if self.needed > ceiling:
            raise out_of_reach(self.target, f"even if every arc were live, the most would be {ceiling:.12g}")
        if self.needed >= Params.sure * ceiling > 0:
            raise InputError("target: no sample can show that all are reached for sure; ask for less, such as 99%")

    def rounds(self, run: Run) -> Rounds:
        return TargetRounds(run, self)

    def rate(self, selection: Ints) -> Solution | None:
        solution, evidence = super().rate(selection), self.evidence
        if solution is None:
            return None
        if evidence and self.lower(selection) < self.needed:
            trials = evidence.trials_to_show(solution.value, self.needed)
            if trials < math.inf:
                evidence.check(selection, trials)
        is_met = self.lower(selection) >= self.needed and self.influence.value(selection) >= self.needed
        return solution if is_met else None

    def pursue(self, run: Run) -> None:
        super().pursue(run)
        if run.incumbent.best is None:
            raise UnsolvedError(
                f"no selection was shown to reach the target of {self.target.wanted()}, and there is no proof that "
                "none does: the best may be too near it for samples to tell"
            )

    def is_closed(self, best: Solution, bound: float) -> bool:
        return self._least(bound) >= self.scale(best) * (1 - max(self.wanted_gap, self.tolerance))

    def is_optimal(self, best: Solution, bound: float) -> bool:
        return self.influence.least_value(best.selection) >= self.needed and super().is_optimal(best, math.inf)

    def claims(self, best: Solution, bound: float, value: float, details: dict[str, Any]) -> Claims:
        return super().claims(best, bound, value, details)._replace(details=self.statistics(best, value))


class TargetRounds(Rounds):
    """The answer comes from a raised target on the sample, and the bound from a lowered one."""

    goal: SpreadTarget

    def work_on(self, sample: Sample, interval: Interval) -> float:
        run, goal, most = self.run, self.goal, self.goal.influence.most
        problem, algorithm = goal.on(sample.coverage, sample.groups), run.options.algorithm
        lowered = most * interval.least_seen(goal.needed / most)
        aim = goal.wanted_gap if algorithm == "auto" else DEFAULT_GAP
        if goal.needed - lowered <= Params.least_margin * aim * goal.needed:
            self.end("samples")
        if run.problem.start is not None:
            run.incumbent.submit(run.problem.start)
        least = self._bound(problem, lowered, "greedy" if algorithm == "auto" else algorithm)
        spend = self._choose(problem, "greedy")
        noise = 1 - least / spend if spend else 0.0
        if algorithm != "auto":
            self.is_last |= noise <= aim and run.incumbent.best is not None
        elif not run.is_done and (noise <= max(aim, DEFAULT_GAP * bool(run.options.time_limit)) or self.is_last):
            self._bound(problem, lowered, "auto")  # greedy's answer is often good enough, and its bound seldom
            if not run.is_done:
                self._choose(problem, "auto")
        elif -run.incumbent.bound < Params.loose * least:
            self._bound(problem, lowered, "auto")
        return max(2.0, (noise / (Params.noise * aim)) ** 2) if aim else math.inf

    def _solve(self, problem: Problem, least: float, algorithm: str, is_bound: bool) -> Ints:
        run, stated = self.run, self.goal.target
        target = Target(stated.value, stated.costs, least)
        if isinstance(f := problem.objective, Worst):
            floors = Floors(f.parts, least * f.parts.sizes)
            target = EachTarget.of(floors, stated.costs, run.matroid.usable, stated.wanted(), {})
            problem = replace(problem, objective=f.total)
        problem = replace(problem, target=target)
        sample = OnSample(run, problem, algorithm, Params.slack * self.goal.wanted_gap, float if is_bound else None)
        return sample.answer(*([] if run.incumbent.best is None else [run.incumbent.selection]))

    def _bound(self, problem: Problem, lowered: float, algorithm: str) -> float:
        """Returns what the answer for the lowered target spends."""
        try:
            selection = self._solve(problem, lowered, algorithm, is_bound=True)
        except UnsolvedError:
            return 0.0
        except InfeasibleError as error:
            if self.run.incumbent.best is not None:  # one of the two samples has misled, as one may
                return 0.0
            if "the target of" not in str(error):  # the constraints are at odds by themselves
                raise
            reason = f"samples show, with a confidence of {100 * self.goal.influence.confidence:g}%, that it is more "
            raise out_of_reach(self.goal.target, reason + "than any selection under the constraints reaches") from None
        if self.goal.lower(selection) >= self.goal.needed:  # as by the seeds' own weight, which needs no margin
            self.run.incumbent.submit(selection)
        return self.goal.target.spend(selection)

    def _choose(self, problem: Problem, algorithm: str) -> float:
        """The sample flatters its answer, so the target is raised by as much. Returns what the answer spends."""
        goal, incumbent = self.goal, self.run.incumbent
        raised = wanted = goal.needed + Params.headroom * self.evidence.check_margin(goal.needed)
        spend = math.inf
        with suppress(InfeasibleError, UnsolvedError):
            for _ in range(Params.attempts):
                selection = self._solve(problem, min(raised, Params.sure * goal.influence.most), algorithm, False)
                spend = goal.target.spend(selection)
                if -spend <= incumbent.merit or incumbent.submit(selection) > -math.inf:
                    break
                raised = max(raised, problem.objective.value(selection)) + max(0, wanted - goal.value(selection))
        return spend
