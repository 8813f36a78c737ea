"""The restricted master: the instance with only some elements, its *columns*, solved as on one machine.

It runs on a worker, since only workers have the clients of an objective on points. Every call ends in a checked Result
that is true of the whole instance.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from submod_cli.arrays import Ints
from submod_cli.cluster.generation.pricing import Bounds, Duals, merit_bound
from submod_cli.cluster.shards.block import Block
from submod_cli.cluster.shards.model import Model
from submod_cli.cluster.transport.execution import count_work
from submod_cli.objectives.objective import Assignment
from submod_cli.options import Options
from submod_cli.problem import Problem
from submod_cli.result import Interrupted, Result
from submod_cli.solvers.bounds.priced import PricedDual
from submod_cli.solvers.goals.spend.subproblems import not_reached
from submod_cli.solvers.greedy.lazy_greedy import gains_of
from submod_cli.solvers.primal_dual import iteration_work
from submod_cli.solvers.run.clipped import Clipped
from submod_cli.solvers.run.context import Run
from submod_cli.solvers.run.subproblem import Subproblem
from submod_cli.solvers.search.guided import bound_and_round
from submod_cli.solvers.search.searcher import Search
from submod_cli.solvers.verdict.verify import concluded

WORK_FOR_EACH_MULTIPLIER = 6000  # in an iteration, at the least: duals that are far off waste a round of pricing


class MasterInput(NamedTuple):
    columns: Block
    start: Ints | None  # the places of the best answer so far
    bounds: Bounds
    options: Options
    assigns: bool  # is it wanted who goes where?


class MasterResult(NamedTuple):
    result: Result
    chosen: Ints  # places, in the result's order
    assignment: Assignment | None  # its sites are places too
    merit: float
    bound: float  # on the merit in the whole instance
    scale: float  # against which their gap is measured
    is_closed: bool
    duals: Duals | None = None


class RestrictedMaster(Subproblem):
    """The parent has the same columns, but its bound is about the whole instance.

    A selection either lies within the columns, or has the bound `outside` from pricing. So the larger of the two holds.
    """

    def __init__(self, parent: Run, problem: Problem, outside: float, options: Options | None = None) -> None:
        super().__init__(parent, problem, options)
        self.outside = outside
        self.run.incumbent.tighten(parent.incumbent.bound)
        self.inherit()

    def lift_bound(self, bound: float) -> float:
        incumbent = self.run.incumbent
        return max(incumbent.merit if incumbent.is_enumerated else bound, self.outside)


def solve_master(model: Model, given: MasterInput) -> MasterResult:
    def work(run: Run) -> None:
        if given.bounds.outside == -math.inf:  # the columns are the instance
            run.goal.pursue(run)
        elif not run.incumbent.is_closed:
            master = RestrictedMaster(run, run.problem, given.bounds.outside).solve()
            run.incumbent.guarantee_if_proven = master.guarantee or master.guarantee_if_proven

    return _concluded(model, given, work)


def master_duals(model: Model, floors: list[Any], given: MasterInput, last: Duals | None, share: float) -> MasterResult:
    """With the multipliers after this share of an iteration, from the `last`, or else from those that the answer
    suggests: under these an element is heavy if it might improve that very answer.
    """
    found: list[Duals] = []

    def work(parent: Run) -> None:
        relaxed = model.constraints.relaxed(given.columns, parent.objective)
        problem = replace(parent.problem, matroid=relaxed.matroid, side_constraints=relaxed.side_constraints)
        master = RestrictedMaster(parent, problem, given.bounds.outside, replace(parent.options, gap=None))
        with master.running() as run, run.clock.running():
            f, offset = model.solved.clipped(run.objective, floors)
            singles = gains_of(f.state(), np.arange(f.size, dtype=np.int32), run.meter)
            clipped = Clipped(f, offset, np.maximum(singles, 0))
            relaxation = run.goal.relaxation(run, clipped, run.incumbent.selection, last and last.of_objective)
            count = len(relaxation.own.lower)
            work = max(iteration_work(f.entries, f.size), WORK_FOR_EACH_MULTIPLIER * count)
            bound_and_round(Search(run, clipped), relaxation, share * work)

        dual, descent = relaxation.own, relaxation.descent
        if relaxed.side_constraints is not None:
            dual = PricedDual(dual, model.constraints.priced_rows(given.columns))
            dual.side = np.where(dual.sign > 0, np.append(model.constraints.ceilings, 0.0)[dual.row], dual.side)
        multipliers = descent.multipliers
        duals = Duals(multipliers[:count], multipliers[count:], offset + dual.constant(multipliers))
        heaviest = descent.bound - descent.dual.constant(multipliers)
        found.append(duals._replace(master_bound=merit_bound(model, duals, heaviest)))

    return _concluded(model, given, work)._replace(duals=next(iter(found), None))


def target_not_reached(model: Model, columns: Block, best: MasterResult) -> Exception:
    """`best` is from the search for the most value."""
    problem = model.problem(columns)
    assert problem.target is not None
    found = problem.target.reached(chosen := columns.find(best.chosen), problem.objective.value(chosen))
    bound = best.bound + model.offset
    return not_reached(problem.target, found, bound < problem.target.least, None if best.is_closed else bound)


def _concluded(model: Model, given: MasterInput, work: Callable[[Run], None]) -> MasterResult:
    columns = given.columns
    run = Run.of(model.problem(columns), given.options)
    best = run.incumbent
    if given.start is not None:
        best.submit(run.goal.complete(columns.find(given.start)))
    best.tighten(given.bounds.whole)
    try:
        result = concluded(run, work, {})
    except Interrupted as interruption:
        result = interruption.result
    count_work(run.meter)
    chosen = columns.ids.find(result.selected)
    if assignment := run.problem.objective.assignment(chosen) if given.assigns else None:
        assignment = assignment._replace(sites=np.append(columns.places, np.int32(-1))[assignment.sites])
    return MasterResult(result, columns.places[chosen], assignment, best.merit, best.bound, best.scale, best.is_closed)
