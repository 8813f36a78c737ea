"""The two times that a target calls for the most value: to reach it at all, and to break ties in the spend."""

from dataclasses import replace

from submod_cli.arrays import Ints
from submod_cli.errors import InfeasibleError, UnsolvedError
from submod_cli.limits.rules import Budget, MatroidRule, Rule
from submod_cli.limits.target import Target
from submod_cli.matroids.quotas.stated import uniform
from submod_cli.solvers.goals.value import MostValue
from submod_cli.solvers.run.context import Run
from submod_cli.solvers.run.restating import restated
from submod_cli.solvers.run.subproblem import Subproblem


class SameSpend(Subproblem):
    """The stated objective under a budget of what the answer spends, for one iteration."""

    def __init__(self, parent: Run, target: Target) -> None:
        problem, selection = parent.problem, parent.incumbent.selection
        rule: Rule = Budget(None, target.costs, target.spend(selection))
        if (target.costs == 1).all():
            rule = MatroidRule("uniform", None, uniform(len(target.costs), len(selection)))
        problem = restated(problem, (*problem.rules, rule), target=None)
        super().__init__(parent, problem, parent.options.for_one_iteration(), phase="improve")
        self.inherit()


class WithoutTarget(Subproblem):
    """The most value by the target's objective, until that reaches the target or its bound does not."""

    def __init__(self, parent: Run, target: Target) -> None:
        self.least = target.least
        options = replace(parent.options.for_one_iteration(), time_limit=parent.options.time_limit)
        super().__init__(parent, replace(parent.problem, objective=parent.objective, target=None), options, MostValue)

    def is_enough(self) -> bool:
        self.report()
        return self.parent.incumbent.best is not None or self.run.incumbent.bound < self.least


def reach_target(run: Run, target: Target) -> None:
    """Submit a selection that meets the constraints and the target, or raise."""

    def in_words(selection: Ints) -> str:
        names = run.problem.objective.falling_short(run.matroid.usable)[:8]
        short = f"; no selection has all of {', '.join(map(repr, names))}" if names else ""
        return target.reached(selection, run.problem.objective.value(selection)) + short

    if not run.problem.rules:
        run.incumbent.submit(run.matroid.usable)  # rounding may be all that has stopped greedy short
        if run.incumbent.best is None:
            raise out_of_reach(target, f"the most that can be reached is {in_words(run.matroid.usable)}")
        return
    inner = WithoutTarget(run, target).solve()
    if run.incumbent.best is None:
        bound = min(inner.bound, run.goal.sound_value(run.goal.trivial_bound(run.objective)))
        is_proven = not run.objective.counterexample and (bound < target.least or inner.is_enumerated)
        raise not_reached(target, in_words(inner.selection), is_proven, None if inner.is_optimal else bound)


def not_reached(target: Target, found: str, is_proven: bool, bound: float | None) -> Exception:
    """`found` says what the best selection under the constraints reaches, and `bound` is None if none reaches more."""
    if not is_proven:
        return UnsolvedError(
            f"no selection was found that reaches the target of {target.wanted()}, and no proof that there is none: "
            f"the best found reaches {found}; try a --time-limit"
        )
    if bound is None:
        return out_of_reach(target, f"the most that can be reached under the constraints is {found}")
    beyond = f"nothing gets beyond {bound:.12g}" if target.objective is None else "nothing gets there"
    return out_of_reach(target, f"under the constraints, {beyond}, and the best found reaches {found}")


def out_of_reach(target: Target, reason: str) -> InfeasibleError:
    return InfeasibleError(f"the target of {target.wanted()} is out of reach: {reason}")
