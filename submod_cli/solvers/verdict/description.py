"""Any selection in the problem's own terms, worked out from the problem as it was stated and from nothing else."""

from typing import Any

import numpy as np

from submod_cli.arrays import Ints, mask_of, without
from submod_cli.limits.rules import Budget
from submod_cli.problem import Problem
from submod_cli.result import SCHEMA
from submod_cli.solvers import plans
from submod_cli.solvers.verdict.breakdown import merged_groups, service_of
from submod_cli.tidying import tidy

WITNESSES = ("edges", "slots")  # details of a constraint that stand at the top even where it is one of a list


def evaluate(problem: Problem, elements: Ints) -> dict[str, Any]:
    value = problem.value(elements)
    faults = faults_of(problem, elements, value)
    return {
        "schema": SCHEMA,
        "value": tidy(value),
        **({} if problem.target is None else {"spend": tidy(problem.target.spend(elements))}),
        "feasible": not faults,
        "violations": faults,
        "selected": problem.ids.take(elements),
        "details": details_of(problem, elements),
    }


def faults_of(problem: Problem, elements: Ints, value: float | None = None) -> list[str]:
    """A sentence for each way in which these elements are not feasible. `value` saves asking for it."""
    ids, target = problem.ids, problem.target
    faults = [
        fault for rule in problem.rules for fault in (*rule.violations(elements, ids), *rule.shortfalls(elements))
    ]
    faults += problem.objective.faults(elements)
    if len(problem.include) or len(problem.exclude):
        existing = set() if problem.existing is None else set(problem.existing.tolist())
        lacking, barred = without(problem.include, elements, len(ids)), problem.exclude
        faults += [f"{name!r} is under `include`, but not chosen" for name in ids.take(lacking)]
        for element in barred[mask_of(elements, len(ids))[barred]].tolist():
            faults.append(f"{ids[element]!r} is under `{'existing' if element in existing else 'exclude'}`, but chosen")
    faults = faults or plans.goal_for(problem).faults(problem, elements)
    if target is None:
        return faults
    value = problem.objective.value(elements) if value is None else value
    if not target.is_met(elements, value if target.objective is None else target.objective.value(elements)):
        faults.append(f"the chosen reach {target.reached(elements, value)}, but the target is {target.wanted()}")
    return faults


def details_of(problem: Problem, elements: Ints) -> dict[str, Any]:
    objective, ids = problem.objective, problem.ids
    details = problem.details(elements) | ({} if problem.target is None else problem.target.outcome(elements))
    if "by_group" not in details and (floors := next(filter(None, (rule.floors for rule in problem.rules)), None)):
        details["by_group"] = floors.table(elements)
    service = service_of(problem, elements)
    if "by_group" in service:
        details["by_group"] = merged_groups(details.get("by_group", {}), service["by_group"])
    details |= {key: figure for key, figure in service.items() if key not in details}
    details |= objective.out_of_reach(lambda: np.setdiff1d(problem.matroid.usable, problem.exclude, True))
    for rule in problem.rules:
        details |= rule.outcome(elements, ids)
    rules = [rule for rule in problem.rules if not rule.is_implied]
    if problem.lists_rules:
        listed = [{"type": rule.kind, **rule.details(elements, ids)} for rule in rules]
        details |= {key: entry[key] for entry in reversed(listed) for key in WITNESSES if key in entry}
        details["constraints"] = listed
    elif rules and rules[0].matroid is not None:
        details |= rules[0].matroid.details(elements, ids)
    if budgets := [rule.details(elements, ids) for rule in rules if isinstance(rule, Budget)]:
        details["budgets"] = budgets
    if problem.target is not None:
        details["target"] = problem.target.details()
    return dict(tidy(details))


def figures_of(problem: Problem, elements: Ints) -> dict[str, Any]:
    """The elements, their value, and their spend and cost where the problem has such."""
    figures: dict[str, Any] = {"selected": problem.ids.take(elements), "value": problem.value(elements)}
    if problem.target is not None:
        figures["spend"] = problem.target.spend(elements)
    if problem.objective.full_cost is not None:
        figures["cost"] = problem.details(elements).get("cost")
    return dict(tidy(figures))


def changes_from(problem: Problem, start: Ints, selected: Ints) -> dict[str, Any]:
    """The figures of the start, and how the answer differs from it."""
    figures = figures_of(problem, start)
    del figures["selected"]
    added, removed = (problem.ids.take(a[~np.isin(a, b)]) for a, b in ((selected, start), (start, selected)))
    return {"feasible": not faults_of(problem, start, figures["value"]), **figures, "added": added, "removed": removed}
