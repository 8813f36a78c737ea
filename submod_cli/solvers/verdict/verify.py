"""From a run to its Result. Feasibility and value are worked out afresh, from the problem as it was stated."""

import math
from collections.abc import Callable
from copy import copy
from typing import Any

import numpy as np

from submod_cli import __version__
from submod_cli.arrays import Floats, Ints, mask_of
from submod_cli.errors import InputError
from submod_cli.limits.rules import Budget
from submod_cli.result import Interrupted, Result
from submod_cli.runtime.watch import TimeUp
from submod_cli.solvers.run.context import Run
from submod_cli.solvers.run.spend import SpendIncumbent
from submod_cli.solvers.verdict.description import changes_from, details_of, faults_of, figures_of, tidy, tidy_numbers
from submod_cli.solvers.verdict.ranking import pruned, ranked


def concluded(run: Run, work: Callable[[Run], None], settings: dict[str, Any]) -> Result:
    """Do the work, and make a result of what the run holds however that ends."""
    try:
        status = "feasible"
        try:
            work(run)
        except TimeUp:
            if not _has_answer(run):
                raise
            status = "time-limit"
        return verified(run, status, settings)
    except KeyboardInterrupt:
        if not _has_answer(run):
            raise
        raise Interrupted(verified(run, "interrupted", settings)) from None


def verified(run: Run, status: str, settings: dict[str, Any]) -> Result:
    """`status` is the result's unless the answer is proven optimal."""
    problem, best = run.problem, run.incumbent
    with run.stats.phase("verify"):
        selected, gains = finished(run, hurry=status != "feasible")
        best.selection, best.value = selected, best.evaluate(selected)
        _check(run, selected, float(gains.sum()))
        if run.serves_first:  # gains are stated as the value is, without what serving earns
            stated = copy(run)
            stated.objective = problem.objective
            selected, gains = ranked(stated, selected, hurry=status != "feasible")
        details = best.with_cost_bound(details_of(problem, selected))
        if "cost_lower_bound" in details:
            details["cost_lower_bound"] = tidy(details["cost_lower_bound"])
        if problem.start is not None:
            details["start"] = changes_from(problem, problem.start, selected)
        alternatives = [figures_of(problem, other) for other in run.alternatives]
        best.warn_if_refuted()
        names, numbers = problem.ids.take(selected), tidy_numbers(gains)
    value, bound = best.claimed_value(), best.claimed_bound()
    ratio, spending = None if bound is None else value / bound if bound else 1.0, {}
    if isinstance(best, SpendIncumbent):
        best.spend = best.target.spend(selected)
        least = best.claimed_spend_bound()
        ratio = None if least is None else least / best.spend if best.spend else 1.0
        spending = tidy({"spend": best.spend, "spend_lower_bound": least})
    return Result(
        status="optimal" if best.is_optimal and status != "interrupted" else status,
        selected=names,
        gains=numbers,
        value=tidy(value),
        upper_bound=tidy(bound),
        ratio=ratio,
        guarantee=best.claimed_guarantee(),
        **spending,
        alternatives=None if run.options.alternatives is None else alternatives,
        details=details,
        instance=summary_of(run),
        solver={**settings, "version": __version__},
        stats=tidy(run.stats.to_dict()),
    )


def finished(run: Run, hurry: bool) -> tuple[Ints, Floats]:
    """The incumbent in order, with its gains. It has all that fits, but where elements cost or `minimal` is asked."""
    problem, best = run.problem, run.incumbent
    is_thrifty = problem.target is not None or any(isinstance(rule, Budget) for rule in problem.rules)
    selection = best.selection
    if problem.region is None:
        selection = run.matroid.completed(selection, best.weights)
    elif not (is_thrifty or run.options.minimal):
        selection = run.rounded(np.where(mask_of(selection, run.objective.size), 2.0, 1.0))
    selected, gains = ranked(run, selection, hurry)
    is_pruned = (is_thrifty or run.options.minimal) and len(kept := pruned(run, selected, gains)) < len(selected)
    if is_pruned and run.serves_first:  # beside what serving earns, a saving may look like noise
        is_pruned = problem.objective.value(kept) >= problem.objective.value(selected)
    if is_pruned and (problem.target is None or best.evaluate(kept) >= problem.target.least):
        return ranked(run, kept, hurry)
    return selected, gains


def summary_of(run: Run) -> dict[str, Any]:
    problem = run.problem
    return {
        "path": problem.path,
        "objective": problem.objective_type,
        "constraint": problem.constraint_type,
        "elements": len(problem.ids),
        "rank": run.matroid.rank,
    }


def _has_answer(run: Run) -> bool:
    """Under a matroid there always is one, as any independent set can be filled up."""
    return run.problem.region is None or run.incumbent.value > -math.inf


def _check(run: Run, selected: Ints, gained: float) -> None:
    """A failure here is a fault of the solver, unless a user's function has misled it."""
    faults = faults_of(run.problem, selected, run.incumbent.value)
    if faults and any(rule.kind == "python" for rule in run.problem.rules):
        raise InputError(f"the constraint is not a matroid, or its answers change: {faults[0]}")
    if faults or mask_of(selected, run.objective.size).sum() != len(selected):
        raise RuntimeError(f"the solver's answer is not feasible: {faults or 'an element is repeated'}")
    if not math.isfinite(run.incumbent.value):
        raise InputError("the values are too large: their sum overflows a 64-bit number; scale the data down")
    oracles = run.objective.oracles()
    if not math.isclose(gained, run.incumbent.value, rel_tol=1e-6, abs_tol=1e-12 + run.incumbent.noise):
        if not oracles:
            raise RuntimeError(f"the gains sum to {gained}, but the value is {run.incumbent.value}")
        oracles[0].refute(
            f"consistent: its gains on the answer sum to {gained:g}, but its value there is {run.incumbent.value:g}"
        )
    if run.incumbent.value > run.incumbent.bound * (1 + 1e-6) + 1e-12:
        if not oracles:
            raise RuntimeError(f"the value {run.incumbent.value} is above the bound {run.incumbent.bound}")
        oracles[0].refute(
            f"submodular: its gains bound it by {run.incumbent.bound:g}, yet it reaches {run.incumbent.value:g}"
        )
