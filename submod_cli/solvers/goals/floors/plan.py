"""Any goal under floors, by an exact penalty.

With g the floors' saturated objective, f + M·g is monotone submodular, and on the selections that meet the floors it is
f + M·full. So for any M ≥ 0 its bound, less M·full, holds; and M is raised until its best selection meets them.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from submod_cli.arrays import Ints
from submod_cli.errors import InfeasibleError, UnsolvedError
from submod_cli.limits.floors import ROUNDING, FloorRule
from submod_cli.limits.target import Target
from submod_cli.objectives.objective import Objective
from submod_cli.objectives.sum.objective import Sum
from submod_cli.objectives.worst.saturated import Saturated
from submod_cli.options import Options
from submod_cli.solvers.bounds.enumeration import enumerate_if_tiny
from submod_cli.solvers.goals.floors.reach import Decision
from submod_cli.solvers.goals.goal import Solution
from submod_cli.solvers.goals.net.goal import NetValue
from submod_cli.solvers.goals.value import MostValue
from submod_cli.solvers.greedy.plan import Greedy
from submod_cli.solvers.run.admission import require_matroid
from submod_cli.solvers.run.context import Run
from submod_cli.solvers.run.incumbent import Incumbent
from submod_cli.solvers.run.plan import Plan, Step
from submod_cli.solvers.run.restating import restated
from submod_cli.solvers.run.subproblem import Subproblem


class Params:
    rounds = 6  # of a default run, each with a higher penalty
    growth = 4  # of the penalty in a round, at the least
    effort = 0.5  # of each round that is not the last
    proof_work = 1e9  # for HiGHS to settle whether floors of 100% can be met


class UnderFloors(Plan):
    penalty = 0.0
    is_exact = is_settled = False  # the last round's best selection met the floors; and that round closed its gap

    def construct(self) -> None:
        run = self.run
        if run.options.algorithm not in ("auto", "greedy"):
            require_matroid(run.problem, run.options.algorithm)
        self.rules = [rule for rule in run.problem.rules if isinstance(rule, FloorRule)]
        self.free = restated(run.problem, (rule for rule in run.problem.rules if rule not in self.rules))
        if short := self.shortfall(run.matroid.usable):
            raise InfeasibleError(f"even with all that may be chosen, {short}")
        parts = [rule.floors.saturated() for rule in self.rules]
        self.floors: Objective = Sum([g for g, _ in parts], [1.0] * len(parts)) if len(parts) > 1 else parts[0][0]
        self.full = sum(full for _, full in parts)
        if run.problem.target is not None:
            with run.clock.running():
                WithTarget(run, self).solve()
        elif run.incumbent.best is None:
            self._meet_floors()

    def steps(self) -> Iterator[Step]:
        """The first round has no penalty: its answer says what the floors cost."""
        run = self.run
        if run.problem.target is not None:
            return
        for _ in range(Params.rounds):
            if not self.is_exact:
                yield partial(self._round, self._options(False), Params.effort)
        if run.options.algorithm == "auto":
            yield partial(enumerate_if_tiny, run)
        while run.is_open_ended and not self.is_settled:
            yield partial(self._round, run.options, 1.0)

    def _options(self, is_open_ended: bool) -> Options:
        options = self.run.options
        once = replace(options.for_one_iteration(), algorithm=options.algorithm)
        return replace(once, time_limit=options.time_limit, gap=options.gap) if is_open_ended else once

    def _meet_floors(self) -> None:
        run, problem = self.run, replace(self.free, objective=self.floors)
        decision = Decision(run, problem, self.full, options=self._options(True))
        with suppress(UnsolvedError):  # so that there is a selection to speak of, however soon the floors are refuted
            Greedy(decision.run).construct()
        decision.decide(proof_work=Params.proof_work * (run.options.algorithm == "auto"))
        if run.incumbent.best is not None:
            return
        short = self.shortfall(decision.run.incumbent.selection)
        if decision.is_refuted:
            raise InfeasibleError(f"no selection within the constraints meets every floor; in the best found, {short}")
        raise UnsolvedError(
            "no selection was found that meets every floor, and no proof that there is none: in the best found, "
            f"{short}; try `auto` with a --time-limit"
        )

    def _round(self, options: Options, effort: float) -> None:
        penalised = Penalised(self.run, self, options, effort)
        best = penalised.solve().best
        self.is_exact = not penalised.is_too_lenient()
        self.is_settled = self.is_exact and penalised.run.incumbent.is_closed and options.gap == self.run.options.gap
        if not self.is_exact and best is not None:
            lacking = max(self.full - self.floors.value(best.selection), ROUNDING * self.full)
            break_even = self.penalty + (best.merit - self.run.incumbent.merit) / lacking
            self.penalty = 2.0 ** math.ceil(math.log2(max(Params.growth * self.penalty, 2 * break_even)))

    def shortfall(self, selection: Ints) -> str:
        shorts = ((rule.title, rule.floors.shortfall(selection)) for rule in self.rules)
        return "; ".join(f"{title} falls short: {short}" for title, short in shorts if short)


class Shifted(MostValue):
    """The most value, less the `offset` that makes it the parent's merit on the selections that meet the floors."""

    parent: Incumbent

    def set_up(self) -> None:
        super().set_up()
        self.is_integral &= float(self.offset).is_integer()

    def scale(self, best: Solution) -> float:
        return self.parent.scale

    def _gap_base(self, best: Solution, bound: float) -> float:
        return min(self.parent.scale, abs(bound))


class ShiftedNet(Shifted, NetValue):
    pass


class Penalised(Subproblem):
    def __init__(self, parent: Run, plan: UnderFloors, options: Options, effort: float) -> None:
        f = Sum([parent.objective, plan.floors], [1.0, plan.penalty]) if plan.penalty else parent.objective
        kind = Shifted if parent.problem.opening_costs is None else ShiftedNet
        goal = partial(kind, offset=parent.goal.value_at(0.0) + plan.penalty * plan.full, parent=parent.incumbent)
        super().__init__(parent, replace(plan.free, objective=f), options, goal, effort=effort)
        self.inherit()

    def lift_bound(self, bound: float) -> float:
        return self.parent.goal.sound(bound)

    def is_too_lenient(self) -> bool:
        """Does a selection that misses a floor beat all that are known to meet them?"""
        best, side = self.run.incumbent.best, self.parent.problem.side_constraints
        assert side is not None
        return best is not None and best.merit > self.parent.incumbent.merit and not side.allows(best.selection)

    def is_enough(self) -> bool:
        self.report()
        return self.parent.is_done or (self.run.is_open_ended and self.is_too_lenient())


@dataclass(frozen=True, eq=False, kw_only=True)
class JointTarget(Target):
    """A target and the floors together."""

    stated: Target
    is_feasible: Callable[[Ints], bool]
    in_words: Callable[[Ints], str]

    def is_met(self, elements: Ints, reached: float) -> bool:
        return reached >= self.least and self.is_feasible(elements)

    def wanted(self) -> str:
        return self.stated.wanted()

    def reached(self, elements: Ints, value: float) -> str:
        return "; ".join(filter(None, [self.stated.reached(elements, value), self.in_words(elements)]))


class WithTarget(Subproblem):
    """The target is one more floor. It has the same feasible selections as its parent, and the same spends."""

    def __init__(self, parent: Run, plan: UnderFloors) -> None:
        stated = parent.problem.target
        assert stated is not None
        caps = np.array([parent.goal.value_at(0.0), plan.full])
        f = Saturated([parent.objective, plan.floors], caps, np.sign(caps) / np.where(caps > 0, caps, 1))
        full = f.whole().total * (1 - ROUNDING)
        is_feasible = lambda selection: parent.goal.rate(selection) is not None  # noqa: E731
        target = JointTarget(
            full, stated.costs, full, f, stated=stated, is_feasible=is_feasible, in_words=plan.shortfall
        )
        super().__init__(parent, replace(plan.free, target=target))
        self.inherit()

    def lift_bound(self, bound: float) -> float:
        return bound
