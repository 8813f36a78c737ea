"""HiGHS on the sites and pairs that reduced costs leave. Each allocation that it finds is checked afresh."""

import math

import numpy as np

from submod_cli.arrays import Floats, positions
from submod_cli.errors import InfeasibleError, UnsolvedError
from submod_cli.runtime.watch import deadline
from submod_cli.solvers.bounds.lagrangian import Lagrangian
from submod_cli.solvers.goals.capacity.context import capacitated
from submod_cli.solvers.goals.capacity.program import CapacityProgram, capacity_program, whole_program
from submod_cli.solvers.integer import constraints
from submod_cli.solvers.integer.fixing import reduced_costs_of
from submod_cli.solvers.integer.highs import COUNTED, Highs
from submod_cli.solvers.integer.program import MOST_ENTRIES
from submod_cli.solvers.integer.remainder import Cutoff, rounds_within
from submod_cli.solvers.integer.scaling import resolution_for
from submod_cli.solvers.run.context import Run


class Params:
    fewest_rounds = 40  # of HiGHS; with fewer it hardly gets to branch
    narrowings, narrowing = 8, 0.5  # how often, and to what share, the slack is cut in search of a core that fits
    entries_each = 4  # of the program, for a pair
    most_solves = 200  # each after cuts for a constraint that has no rows
    rounds_to_start = 100_000  # after which a run without a time limit gives up on a first solution


def close_gap(run: Run, relaxation: Lagrangian, work: float) -> None:
    """Look for a better solution, or prove that there is none, within this much work.

    With whole clients, a pair whose reduced cost is above the slack is in no better solution. With split demand a small
    part of a client might still take it, so a core without some pairs proves nothing.
    """
    f, incumbent, goal = capacitated(run), run.incumbent, run.goal
    with run.stats.phase("bound"):
        pricing = relaxation.pricing()
        reduced = reduced_costs_of(run, pricing)
        incumbent.prove(reduced.bound)
        if incumbent.is_closed or f.entries > work:
            return
        slack = max(0.0, reduced.bound - goal.value_at(Cutoff.of(run).merit)) * (1 + 1e-9) + 1e-11 * incumbent.scale
        to_take = np.append(reduced.to_take, np.zeros(f.network.pairs.width - f.size))
        pairs = positions((to_take <= slack)[f.network.pairs.columns])
        sites, clients = f.network.pairs.columns[pairs], f.network.clients_of(pairs)
        own = f.estimates.reduced_costs(pricing.multipliers, pairs, clients)
        beyond, pair_slack = -math.inf, math.inf if f.network.is_split else slack
        for _ in range(Params.narrowings):
            kept = pairs[(to_take[sites] <= slack) & (to_take[sites] + own <= pair_slack)]
            if Params.entries_each * len(kept) <= min(work / 1000, MOST_ENTRIES):
                held, free = reduced.fixed(slack)
                core = capacity_program(f, np.concatenate([held, free]), held, kept)
                if rounds_within(core.program, work) >= Params.fewest_rounds:
                    _solve_core(run, core, beyond, work)
                    return
            if pair_slack < math.inf:
                slack *= Params.narrowing
            pair_slack = slack
            beyond = math.inf if f.network.is_split else goal.merit_bound(incumbent.best, reduced.bound - slack)


def meet_minimum_loads(run: Run) -> None:
    """Submit a selection that meets the constraints and whose sites all have their minimum loads, or raise."""
    core = whole_program(run.problem, capacitated(run))
    core.program.gains[:] = 0
    _put_constraints(run, core)
    with run.clock.running():
        for _ in range(Params.most_solves):
            highs = Highs(run, core.program, 1.0)
            highs.maximise(rounds=math.inf if run.options.time_limit else Params.rounds_to_start)
            if highs.values is None and highs.is_finished:
                raise InfeasibleError(
                    "the sites that `include` or a minimum demands cannot all have their `min_load`: "
                    "there is too little demand within their reach"
                )
            if highs.values is None or not _submit_or_cut(run, core, highs.values):
                break
    if run.incumbent.best is None:
        raise UnsolvedError(
            "no selection was found whose sites all have their `min_load`, and no proof that there is none"
        )


def _solve_core(run: Run, core: CapacityProgram, beyond: float, work: float) -> None:
    """Every better solution is one of the core, or has a merit of at most `beyond`."""
    f, incumbent, program = capacitated(run), run.incumbent, core.program
    _put_constraints(run, core)
    if f.serves_first:
        program.gains[core.u] = 0
        core.leave_at_most(f.weights, f.spare)
    program.offset = f.origin
    run.goal.formulate(program, core.elements, core.x, incumbent.needed)
    for _ in range(Params.most_solves):
        cutoff = Cutoff.of(run)
        highs = Highs(run, program, resolution_for(program, cutoff.accuracy))
        distance = 0 if run.options.gap is None else incumbent.bound - cutoff.merit
        try:
            highs.maximise(cutoff.merit, cutoff.margin, rounds_within(program, work), distance=distance, **COUNTED)
        finally:
            was_cut = highs.values is not None and _submit_or_cut(run, core, highs.values)
            incumbent.prove_merit(max(highs.bound, beyond, incumbent.merit))
        if incumbent.is_closed or not (was_cut and highs.is_finished):
            return


def _put_constraints(run: Run, core: CapacityProgram) -> None:
    side = constraints.constraints_of(run.problem)
    constraints.put_limits(core.program, side.rows, core.elements, core.x)
    for matching in filter(constraints.is_compact, side.matroids):
        constraints.put_matching(core.program, matching, core.elements, core.x)


def _submit_or_cut(run: Run, core: CapacityProgram, values: Floats) -> bool:
    """Returns whether the solution broke a constraint that the program lacked, and is now cut off."""
    side, chosen = constraints.constraints_of(run.problem), core.selection(values)
    cuts = [cut for matroid in side.matroids for cut in constraints.circuit_cuts(matroid, chosen)]
    if cuts := [*cuts, *constraints.cover_cuts(side.rows, chosen)]:
        constraints.put_cuts(core.program, cuts, core.elements, core.x)
        return True
    with deadline(math.inf):
        capacitated(run).learn(chosen, core.whole_allocation(values))
        run.incumbent.submit(chosen)
    return False
