"""From a run to its Result. Feasibility and value are worked out afresh, from the problem as it was stated."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from submod_cli import __version__
from submod_cli.arrays import Floats, Ints, mask_of
from submod_cli.errors import InputError
from submod_cli.problem import Problem
from submod_cli.result import Interrupted, Result
from submod_cli.runtime.watch import TimeUp
from submod_cli.solvers.goals.goal import Claims, Solution
from submod_cli.solvers.run.context import Run
from submod_cli.solvers.verdict.description import changes_from, details_of, faults_of, figures_of
from submod_cli.tidying import tidy
from submod_cli.wording import warn


def concluded(run: Run, work: Callable[[Run], None], settings: dict[str, Any], others: Sequence[Ints] = ()) -> Result:
    """Do the work, and make a result of what the run holds however that ends. The work may add to the `others`."""
    try:
        status = "feasible"
        try:
            work(run)
        except TimeUp:
            if not _has_answer(run):
                raise
            status = "time-limit"
        return verified(run, status, settings, others)
    except KeyboardInterrupt:
        if not _has_answer(run):
            raise
        raise Interrupted(verified(run, "interrupted", settings, others)) from None


def verified(run: Run, status: str, settings: dict[str, Any], others: Sequence[Ints]) -> Result:
    """`status` is the result's unless the answer is proven optimal."""
    problem, incumbent, hurry = run.problem, run.incumbent, status != "feasible"
    with run.stats.phase("verify"):
        selection = run.goal.complete(*incumbent.partial) if incumbent.best is None else incumbent.selection
        selected, gains = finished(run, selection, hurry)
        run.goal.settle(run, selected, hurry)
        incumbent.best, value = _checked(run, selected, float(gains.sum()))
        for rule in problem.rules if not hurry else ():
            if rule.matroid is not None:
                rule.matroid.check_near(selected, run.options.seed)
        details = details_of(problem, selected)
        bound = math.inf if warn_if_refuted(problem) else incumbent.bound
        claims = run.goal.claims(incumbent.best, bound, value, details)
        if incumbent.guarantee and not run.objective.counterexample:
            details |= run.goal.promised(incumbent.guarantee)
        if incumbent.confidence < 1:
            details["confidence"] = incumbent.confidence
        if problem.start is not None:
            details["start"] = changes_from(problem, problem.start, selected)
        alternatives = [figures_of(problem, other) for other in others]
        names, numbers = problem.ids.take(selected), tidy(gains.tolist())
    ratio = 1.0 if incumbent.is_enumerated and claims.ratio is None and value >= 0 else claims.ratio
    return Result(
        status="optimal" if incumbent.is_optimal and status != "interrupted" else status,
        selected=names,
        gains=numbers if run.goal.has_gains else None,
        value=tidy(value),
        upper_bound=tidy(claims.upper_bound),
        ratio=ratio,
        gap=0.0 if incumbent.is_optimal else None if ratio is None else 1 - ratio,
        **_guarantee(run, value, claims),
        **tidy(claims.fields),
        alternatives=None if run.options.alternatives is None else alternatives,
        details=tidy(claims.details) | {key: item for key, item in details.items() if key not in claims.details},
        instance=summary_of(run),
        solver={**settings, "version": __version__},
        stats=tidy(run.stats.to_dict()),
    )


def finished(run: Run, selection: Ints, hurry: bool) -> tuple[Ints, Floats]:
    """A solution in order, with its gains by the stated objective. It has all that fits, or nothing useless."""
    goal, stated, fills = run.goal, run.problem.objective, run.goal.fills and not run.options.minimal
    selection = goal.complete(selection)
    if fills and run.problem.side_constraints is not None:
        selection = run.rounded(np.where(mask_of(selection, stated.size), 2.0, 1.0))
    order, gains = goal.ranked(run, stated if fills else goal.objective, selection, hurry)
    if not fills and len(kept := goal.pruned(run, order, gains)) < len(order):
        before, after = goal.rate(order), goal.rate(kept)  # beside a large D, a saving may look like noise
        if before is not None and after is not None and after.merit >= before.merit - 1e-12 * goal.scale(before):
            return goal.ranked(run, stated, kept, hurry)
    return (order, gains) if fills or goal.objective is stated else goal.ranked(run, stated, order, hurry)


def warn_if_refuted(problem: Problem) -> bool:
    if evidence := problem.objective.counterexample:
        warn(f"{evidence}. No bound or guarantee is claimed")
    return bool(evidence)


def guarantee_fields(share: float | None, in_expectation: bool) -> dict[str, Any]:
    holds = "in-expectation" if in_expectation else "always"
    return {"guarantee": share, "guarantee_holds": None if share is None else holds}


def summary_of(run: Run) -> dict[str, Any]:
    problem = run.problem
    return {
        "path": problem.path,
        "objective": problem.objective_type,
        "constraint": problem.constraint_type,
        "elements": len(problem.ids),
        "rank": run.matroid.rank,
        **problem.captions,
    }


def _has_answer(run: Run) -> bool:
    """Under a matroid there always is one, as any independent set can be filled up."""
    return run.problem.side_constraints is None or run.incumbent.best is not None


def _guarantee(run: Run, value: float, claims: Claims) -> dict[str, Any]:
    """The largest that was promised in advance and holds of the result, or else that the bound bears out."""
    incumbent, bound = run.incumbent, claims.upper_bound
    if run.objective.counterexample:
        return guarantee_fields(None, False)
    promised = incumbent.guarantee if run.goal.keeps_guarantees else None
    hoped = [incumbent.guarantee_if_proven, None if promised else incumbent.guarantee]
    proven = max((share for share in hoped if share and bound is not None and value >= share * bound), default=None)
    if promised and promised > (proven or 0.0):
        return guarantee_fields(promised, incumbent.in_expectation)
    return guarantee_fields(proven, False)


def _checked(run: Run, selected: Ints, gained: float) -> tuple[Solution, float]:
    """The answer's rating and its stated value. A failure is the solver's fault, unless a user's function misled it."""
    problem, goal, oracles = run.problem, run.goal, run.problem.objective.oracles()
    best = goal.rate(selected)
    value = best.value if best is not None and goal.objective is problem.objective else problem.value(selected)
    faults = faults_of(problem, selected, value)
    if faults and any(rule.kind == "python" for rule in problem.rules):
        raise InputError(f"the constraint is not a matroid, or its answers change: {faults[0]}")
    if faults or best is None or np.count_nonzero(mask_of(selected, problem.objective.size)) != len(selected):
        raise RuntimeError(f"the solver's answer is not feasible: {faults or 'an element is repeated'}")
    if not math.isfinite(value):
        raise InputError("the values are too large: their sum overflows a 64-bit number; scale the data down")
    if (
        goal.gains_add_up
        and len(selected)
        and not math.isclose(gained, value, rel_tol=1e-6, abs_tol=1e-12 + goal.noise + 1e-9 * problem.paid(selected))
    ):
        if not oracles:
            raise RuntimeError(f"the gains sum to {gained}, but the value is {value}")
        oracles[0].refute(f"consistent: its gains on the answer sum to {gained:g}, but its value there is {value:g}")
    size = max(abs(best.value), abs(best.merit)) + problem.paid(selected)
    if best.merit > (bound := run.incumbent.bound) + 1e-6 * goal.scale(best) + 1e-9 * size + 1e-12:
        if not oracles:
            raise RuntimeError(f"the merit {best.merit} is above the bound {bound}")
        oracles[0].refute(f"submodular: its gains bound it by {abs(bound):g}, yet it reaches {abs(best.merit):g}")
    return best, value
