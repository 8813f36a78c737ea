"""A first solution, also from groups of clients; then the most weight served; then the least cost at that service."""

from contextlib import nullcontext, suppress
from dataclasses import replace
from time import perf_counter
from typing import Any

import numpy as np

from submod_cli.arrays import Floats, Ints
from submod_cli.errors import InfeasibleError, UnsolvedError
from submod_cli.ids import Ids
from submod_cli.limits.combination import as_side_constraints
from submod_cli.limits.rules import Rule
from submod_cli.limits.side_rows import WITHIN, SideRows
from submod_cli.objectives.capacity.objective import Capacitated
from submod_cli.runtime.watch import TimeUp
from submod_cli.solvers import plans
from submod_cli.solvers.goals.capacity.coarse import Grouped, is_crowded
from submod_cli.solvers.goals.capacity.context import capacitated, filled, opening_costs
from submod_cli.solvers.paper.accuracy import Accuracy
from submod_cli.solvers.run.clock import GRACE
from submod_cli.solvers.run.context import Run
from submod_cli.solvers.run.plan import execute
from submod_cli.solvers.run.subproblem import Subproblem


class Params:
    room = 1.3  # times the demand, in a first solution with opening costs
    crowding = 0.6  # of the demand, that its minimum loads may take
    time_to_group, time_to_serve = 0.75, 0.4  # of what is left of a time limit


def solve_in_stages(run: Run) -> None:
    """The first flow is finished however late it is, and as much time again is kept for the answer's."""
    f, started = capacitated(run), perf_counter()
    with run.stats.phase("greedy"), nullcontext() if f.network.is_split else run.clock.running(GRACE):
        _draw_solution(run)
    if f.is_submodular and run.problem.opening_costs is None and run.problem.side_constraints is None:
        run.incumbent.guarantee_if_proven = Accuracy(run.options.epsilon).guarantee
    with run.clock.running(reserve=(perf_counter() - started) * f.network.is_split):
        _improve(run, f)


def _improve(run: Run, f: Capacitated) -> None:
    serves_most = True
    if is_crowded(run) and len(run.matroid.usable) > len(run.include):
        with suppress(TimeUp, InfeasibleError, UnsolvedError), run.clock.share(Params.time_to_group):
            Grouped(run).solve()
    if f.service(run.incumbent.selection).unserved:
        stage = MostServed(run)
        with suppress(TimeUp), run.clock.share(Params.time_to_serve):
            stage.solve()
        serves_most = stage.run.incumbent.is_optimal or not f.service(run.incumbent.selection).unserved
    with AtService(run, serves_most).running() as inner:
        execute(plans.plan_for(inner))


def _draw_solution(run: Run) -> None:
    """Sites at random, the more likely the more capacity they give for their costs."""
    f, incumbent, usable = capacitated(run), run.incumbent, run.matroid.usable
    most, least, demand = f.network.most[: f.size], f.network.least[: f.size], f.network.demand.sum()
    weights = (1 + run.random.uniforms(f.size)) * (most / (most.max() or 1) + 1e-9) / run.relative_costs()
    order = usable[np.argsort(-weights[usable], kind="stable")]
    count = int(np.searchsorted(np.cumsum(least[order]), Params.crowding * demand, "right"))
    if run.problem.opening_costs is not None:
        count = min(count, 1 + int(np.searchsorted(np.cumsum(most[order]), Params.room * demand)))
    if run.problem.side_constraints is None:
        incumbent.submit(run.heaviest_base(weights))
        return
    for wanted in max(1, count), 0:
        if incumbent.submit(filled(run, order, wanted)) > -np.inf:
            return
    if incumbent.best is None and run.rows().least.any():
        from submod_cli.solvers.integer.feasibility import feasible_selection

        with run.clock.running():
            selection = feasible_selection(run, -1 - least)
        incumbent.submit(selection)
    if incumbent.best is None:
        from submod_cli.solvers.goals.capacity.closing import meet_minimum_loads

        meet_minimum_loads(run)


class MostServed(Subproblem):
    """The most weight, whatever it costs. It proves nothing of the cost."""

    def __init__(self, parent: Run) -> None:
        self.served, selection = capacitated(parent).for_service(), parent.incumbent.selection
        options = replace(parent.options.for_one_iteration(), time_limit=parent.options.time_limit)
        super().__init__(parent, replace(parent.problem, objective=self.served, opening_costs=None), options)
        self.served.learn(selection, capacitated(parent).allocation(selection))
        self.run.incumbent.submit(selection)

    def lift(self, selection: Ints) -> None:
        capacitated(self.parent).learn(selection, self.served.allocation(selection))
        super().lift(selection)


class AtService(Subproblem):
    """The selections that leave no more weight unserved than the answer does, with the rows that follow from that.

    If no selection serves more, the best one is among them, and so their bound is one on its cost.
    """

    def __init__(self, parent: Run, serves_most: bool) -> None:
        selection, problem = parent.incumbent.selection, parent.problem
        self.serves_most, self.f = serves_most, capacitated(parent).around(selection, opening_costs(parent))
        rules = (*problem.rules, *[EnoughCapacity(self.f, parent.matroid.usable)] * self.f.serves_first)
        matroid, side = as_side_constraints(rules, self.f.size)
        super().__init__(
            parent, replace(problem, objective=self.f, rules=rules, matroid=matroid, side_constraints=side)
        )
        self.run.incumbent.submit(selection)

    def lift_bound(self, bound: float) -> float | None:
        if not self.f.spare:
            return bound
        goal, selection = self.parent.goal, self.parent.incumbent.selection
        if not self.serves_most or self.f.service(selection).unserved < self.f.spare * (1 - WITHIN):
            return None
        answer = goal.rate(selection)  # afresh, as this run may have taught the objective a cheaper allocation
        return answer and answer.merit + (goal.scale(answer) + min(bound, 0.0))


class EnoughCapacity(Rule):
    """The sites hold the demand that must be served; and so they are at least as many as the largest that do, which is
    what the linear relaxation lacks most (Görtz and Klose 2012).
    """

    kind, name, is_implied = "capacity", None, True

    def __init__(self, f: Capacitated, usable: Ints) -> None:
        network, counts = f.network, f.weights > 0
        order = np.argsort(f.weights[counts] / np.maximum(network.demand[counts], 1e-300))
        weights, demand = (np.append(0, np.cumsum(each[counts][order])) for each in (f.weights, network.demand))
        needed = demand[-1] * (1 - 4 * WITHIN) - np.interp(f.spare, weights, demand) - network.most[f.size :].sum()
        self.most: Floats = network.most[: f.size]
        self.needed = max(0.0, float(needed))
        self.fewest = int(np.searchsorted(np.append(0, np.cumsum(np.sort(self.most[usable])[::-1])), self.needed))

    def rows(self) -> SideRows:
        amounts = np.minimum(self.most, self.needed), np.ones(len(self.most))
        rows = SideRows.joined(len(self.most), [SideRows.of_costs(each, np.inf, "the capacity") for each in amounts])
        return replace(rows, least=np.array([self.needed, self.fewest], np.float64))

    def violations(self, elements: Ints, ids: Ids) -> list[str]:
        return []

    def details(self, elements: Ints, ids: Ids) -> dict[str, Any]:
        return {}
