"""Finishing a proof: fix what the reduced prices allow, and give HiGHS the rest. docs/proofs.md tells it in words."""

import math
from contextlib import suppress
from functools import cache, partial

import numpy as np

from submod_cli.arrays import Floats
from submod_cli.objectives.dual import Dual
from submod_cli.objectives.objective import Objective
from submod_cli.solvers import effort
from submod_cli.solvers.bounds.estimate import Estimate
from submod_cli.solvers.bounds.root import Root
from submod_cli.solvers.integer import constraints
from submod_cli.solvers.integer.core import Core, TooLarge
from submod_cli.solvers.integer.fixing import charges_of
from submod_cli.solvers.integer.goals import goal_of
from submod_cli.solvers.integer.program import NoModel
from submod_cli.solvers.integer.settling import Remainder, rounds_within, settle
from submod_cli.solvers.integer.terms import Linear, terms_of
from submod_cli.solvers.run.context import Run


def finish_proof(run: Run, root: Root, work: float, turn: int | None) -> None:
    """HiGHS's part in a turn of this much work, or with None in the opening."""
    if run.incumbent.is_settled:
        return
    has_gap, has_rows = run.options.gap is not None, run.problem.region is not None
    if not has_gap and not run.options.time_limit:
        work = min(work, effort.UNASKED_CORE_TURN)
    shares = [max(effort.TINY_CORE_SHARE, effort.TINY_CORE_WORK / work)]
    if turn is None:
        shares += [effort.OPENING_CORE_SHARE] * has_rows
    else:
        is_tight = root.gap <= effort.TIGHT_CORE_GAP * root.scale
        shares += [effort.GAP_CORE_SHARE * effort.GAP_GROWTH ** min(turn, 100)] * has_gap
        shares += [effort.TIGHT_CORE_SHARE if is_tight else effort.TIMED_CORE_SHARE] * bool(run.options.time_limit)
        shares += [effort.ROWS_CORE_SHARE] * has_rows
    close_gap(run, root.estimate(), max(shares) * work, may_narrow=turn is not None and len(shares) > 1)


def close_gap(run: Run, estimate: Estimate, work: float | None, may_narrow: bool = False) -> None:
    """Look for a better answer, or prove that there is none, within this much work if any is named.

    If the core is too large for that, `may_narrow` tries a smaller slack than the true one. That core holds the
    selections that come nearest to the bound, which are the likeliest to beat the answer.
    """
    best, work = run.incumbent, math.inf if work is None else work
    if best.is_settled or best.value == -math.inf or run.objective.size * effort.FIXING_COST > work:
        return
    try:
        terms, region = terms_of(run.objective), constraints.compact_region(run.problem)
    except NoModel:
        return
    with run.stats.phase("bound"):
        charges = charges_of(run, estimate)
        best.prove(charges.bound)
        if best.is_settled:
            return
        goal = goal_of(run)
        slack, beyond = max(0.0, charges.bound - goal.needed), -math.inf
        is_loose = goal.gap > effort.MOST_TO_CUT and not all(isinstance(term.kind, Linear) for term in terms)
        multipliers = cache(partial(_multipliers, run.objective, estimate))
        for _ in range(1 + effort.NARROWINGS * (may_narrow and not is_loose)):
            with suppress(TooLarge):
                core = Core(terms, multipliers, charges, slack, effort.core_limits(work))
                constraints.put_region(core.program, region, core.elements, core.x)
                core.require(goal.needed)
                if (target := run.problem.target) is not None:
                    core.program.reach_cheaply(goal.needed, core.x, target.costs[core.elements])
                if rounds_within(core.program, work) >= (effort.ROUNDS_TO_BRANCH if is_loose else effort.FEWEST_ROUNDS):
                    settle(run, Remainder(core.program, core.elements, beyond), work)
                    return
            slack *= effort.NARROWING
            beyond = charges.bound - slack if run.problem.target is None else math.inf


def _multipliers(objective: Objective, estimate: Estimate) -> Floats:
    """Those of the objective itself. Its focus has lowered each client's scores, and so the best one, by a floor."""
    if estimate.focus.objective is objective:
        return estimate.multipliers
    floors = objective.dual(_no_dual).upper - estimate.focus.objective.dual(_no_dual).upper
    return np.asarray(estimate.multipliers + floors)


def _no_dual(_: Objective) -> Dual:
    raise AssertionError("every objective with a linear model has a dual of its own")
