"""Annealing on a core of sites and pairs: first with split demand, and then, if they must be, with whole clients."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np

from submod_cli.arrays import Floats, Ints, distinct
from submod_cli.objectives.capacity.allocator import Allocator
from submod_cli.objectives.capacity.flow import Flow
from submod_cli.objectives.capacity.network import Allocation
from submod_cli.objectives.capacity.packing import Packing
from submod_cli.objectives.capacity.repartition import repartitioned
from submod_cli.runtime.watch import TimeUp, checkpoint, deadline
from submod_cli.solvers.bounds.lagrangian import Lagrangian
from submod_cli.solvers.goals.capacity.context import capacitated, filled, opening_costs
from submod_cli.solvers.goals.capacity.walk import SiteWalk
from submod_cli.solvers.run.context import Run
from submod_cli.solvers.search.portfolio import forked
from submod_cli.structures.ordering import heaviest


class Params:
    layers, fewest_sites = 6, 150  # in a core: for each open site, and at the least
    depth = 12  # open sites that a client's pairs are to reach
    breadth = 0.3  # of the candidates, which are spread evenly and not as the relaxation uses the sites
    site_heat, client_heat = 0.02, 0.25  # first temperatures, as shares of a site's total and of a client's trip
    cooling = 0.04  # the last temperature, as a share of the first
    worth_a_process = 2e7  # work
    stirring = 0.6  # of the work with whole clients, that goes into shifts and ejections
    repartitioning = 3e8  # work after an annealing; its units are quick


class Strategy(NamedTuple):
    is_rounded: bool  # it starts from the relaxation's solution, and not from the incumbent
    heat: float  # a factor of the temperatures
    split_share: float  # of the work, if clients are whole in the end


class Found(NamedTuple):
    selection: Ints
    allocation: Allocation | None
    trials: int


class SiteSearch:
    """It reads the run as it stands, and changes nothing, so that its searches can run in other processes."""

    def __init__(self, run: Run, relaxation: Lagrangian | None) -> None:
        self.run, self.f, self.opening = run, capacitated(run), opening_costs(run)
        f, usable, selection = self.f, run.matroid.usable, run.incumbent.selection
        self.shares, self.prices, self.constant = np.zeros(f.size), np.zeros(f.size), -np.inf
        worth = run.random.uniforms(f.size)
        if relaxation is not None:
            multipliers = relaxation.descent.multipliers[: len(relaxation.own.lower)]
            self.shares, worth = relaxation.descent.primal.copy(), relaxation.descent.prices
            self.prices[usable] = relaxation.own.prices(multipliers, usable)
            self.constant = f.estimates.origin - relaxation.own.constant(multipliers)
        count = max(1, len(selection))
        liked = heaviest(worth, usable, max(Params.layers * count, Params.fewest_sites))
        self.sites = distinct(np.concatenate([selection, liked, usable[self.shares[usable] > 0.01]]), f.size)

        used = f.allocation(selection).pairs
        depths = np.full(len(f.weights), Params.depth * f.network.pairs.width // count)
        clients = f.network.clients_of(used)
        np.maximum.at(depths, clients, 2 * (used - f.network.pairs.starts[clients]) + 2)
        self.network, self.pairs = f.network.restricted(self.sites, depths)
        self.inherited = f.allocation(selection)._replace(pairs=np.searchsorted(self.pairs, used).astype(np.int32))

    def side_by_side(self, strategies: Sequence[Strategy], work: float, meanwhile: Callable[[], object]) -> None:
        """Anneal by each strategy for this much work, on other cores if there are any."""
        jobs = [partial(self._anneal, self.run.snapshot(), strategy, work) for strategy in strategies]
        forked(self.run, jobs, meanwhile, self._keep, work >= Params.worth_a_process)

    def _keep(self, found: Found | None) -> None:
        if found is not None:
            self.run.meter.oracle_calls += found.trials
            with deadline(np.inf):
                if found.allocation is not None:
                    self.f.learn(found.selection, found.allocation)
                self.run.incumbent.submit(found.selection)

    def _anneal(self, run: Run, strategy: Strategy, work: float) -> Found | None:
        f, network, selection, allocation = self.f, self.network, run.incumbent.selection, self.inherited
        split_work = work * (1 if network.is_split else strategy.split_share)
        flow = packing = None
        with suppress(TimeUp):
            checkpoint()
            if strategy.is_rounded or split_work:
                flow = self._flow(run, self._rounded(run) if strategy.is_rounded else selection)
                flow = flow or self._flow(run, selection)
            if flow is not None:
                heat = Params.site_heat * (flow.cost + flow.paid or run.incumbent.scale) / max(1, len(selection))
                self._walk(run, flow, split_work, strategy.heat * heat, 0.0)
            if not network.is_split:
                if flow is not None and (flow := self._flow(run, flow.best_selection())) is not None:
                    selection, allocation = flow.best_selection(), flow.allocation()
                packing = Packing(network, selection, f.soft, self.opening, allocation, run.random)
                packing.strictness = float(f.ceilings.max() / (f.soft.max() or 1))
                heat = Params.client_heat * (packing.cost or 0.2 * float(f.weights @ f.soft)) / len(f.weights)
                self._walk(run, packing, work - split_work, strategy.heat * heat, Params.stirring)
        if packing is not None:
            packing.finish()
            selection, found = packing.best_selection(), packing.allocation()
            if not network.holds_all(selection):
                found = repartitioned(network, selection, f.ceilings, found, run.effort * Params.repartitioning)
            return Found(selection, found._replace(pairs=self.pairs[found.pairs]), run.meter.oracle_calls)
        if flow is None or not network.is_split:
            return None
        return Found(flow.best_selection(), None, run.meter.oracle_calls)

    def _flow(self, run: Run, selection: Ints) -> Flow | None:
        """None if these sites break a constraint, or cannot have their minimum loads."""
        assert run.problem.side_constraints is not None
        flow = Flow(self.network, selection, self.f.ceilings, self.opening, run.meter)
        if not (run.problem.side_constraints.allows(selection) and flow.settle(np.inf)):
            return None
        flow.commit()
        flow.remember()
        return flow

    def _rounded(self, run: Run) -> Ints:
        """The sites that the relaxation uses most, with some noise."""
        weights = self.shares * (1 + 0.3 * run.random.uniforms(self.f.size))
        order = self.sites[np.argsort(-weights[self.sites], kind="stable")]
        return filled(run, order, round(float(self.shares.sum())))

    def _walk(self, run: Run, allocator: Allocator, work: float, heat: float, stirring: float) -> None:
        side = run.problem.side_constraints
        assert side is not None
        allows = side.allows if side.matroids else None
        walk = SiteWalk(allocator, run.rows(), allows, run.include, self._candidates(), run.random, run.meter)
        walk.bound_by(self.constant, self.prices)
        walk.anneal(work, heat or 1e-300, Params.cooling * heat or 1e-300, stirring)

    def _candidates(self) -> Ints:
        shares: Floats = np.minimum(self.shares, 0.3)[self.sites]
        odds = Params.breadth / max(1, len(shares)) + (1 - Params.breadth) * shares / (shares.sum() or 1)
        return np.repeat(self.sites, np.ceil(odds * len(odds) / Params.breadth).astype(np.intp))
