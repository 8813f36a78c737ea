"""Facility location and coverage with capacities and minimum loads.

With split demand and no minimum, f(S) is the value of a transportation problem, which is monotone and submodular. With
whole clients it is neither, and even f(S) is NP-hard. So the value of a selection is that of the best allocation that
is `known` for it: a run has a copy of its own, and teaches it what its searches find.
"""

from collections.abc import Callable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from math import isclose
from typing import Any, NamedTuple

import numpy as np

from submod_cli.arrays import NO_ELEMENTS, Floats, Ints, positions
from submod_cli.ids import Ids
from submod_cli.objectives.capacity import allocating
from submod_cli.objectives.capacity.dual import CapacityDual
from submod_cli.objectives.capacity.network import WITHIN, Allocation, Network
from submod_cli.objectives.capacity.states import FlowState
from submod_cli.objectives.coverage.objective import heaviest_named
from submod_cli.objectives.dual import Dual
from submod_cli.objectives.facility_location.transform import power_above
from submod_cli.objectives.incremental import State
from submod_cli.objectives.objective import Assignment, Objective, Service, are_whole

MOST_FLOWS = 8  # that are remembered; the next is always found again
SOFT_BONUS = 8  # times the longest trip and the opening cost for a unit of weight


class Terms(NamedTuple):
    """What the network stands for."""

    measure: str  # "cost" or "penalty" as for distances; or "score", or "coverage"
    sites: Ids  # the elements
    existing: Sequence[str]  # the names of the other sites, or ""
    clients: Ids
    weights: Floats  # as stated, without any `rate`
    capacity: Floats
    amounts: Floats  # each pair's distance or score
    has_distances: bool

    def name(self, site: int) -> str:
        return self.sites[site] if site < len(self.sites) else self.existing[site - len(self.sites)]


class Capacitated(Objective):
    """The value is `origin` less the *charge*: weight times length, which for the unserved is their ceiling."""

    has_capacities = True
    spare = 0.0  # unserved weight that is not charged
    step = 0.0  # as in `Service`
    estimates: CapacityDual  # these two only `around` a selection
    soft: Floats  # the ceilings, or lower ones where some must go unserved

    def __init__(self, network: Network, ceilings: Floats, terms: Terms) -> None:
        self.network, self.ceilings, self.terms = network, ceilings, terms
        self.weights = network.weights
        self.size, self.entries = network.size, len(network.pairs.columns)
        self.state_bytes, self.most_terms = 80 * (len(ceilings) + network.pairs.width), len(ceilings)
        self.has_distances = terms.has_distances
        self.has_gaps = self.serves_first = terms.measure == "cost"
        self.is_submodular = network.is_split and not network.least.any()
        self.is_integral = not network.is_split and are_whole(network.weights, ceilings, network.pairs.filled())
        self.longest = float(ceilings.max()) or 1.0
        self.penalties = np.full(len(ceilings), allocating.bonus(network, self.longest)) if self.has_gaps else ceilings
        self.known: dict[bytes, Allocation] = {}
        self._set_origin()

    def value(self, elements: Ints) -> float:
        return self.origin - self.charge(self.allocation(elements))

    def state(self) -> State:
        return FlowState(self.network, self.ceilings)

    def take(self, order: Ints) -> Objective:
        raise NotImplementedError("it is no part of another objective")

    def dual(self, linearised: Callable[[Objective], Dual]) -> Dual:
        return self.estimates

    def gain_cost(self, chosen: int) -> float:
        return 300.0 * len(self.weights)

    # Allocations

    def allocation(self, elements: Ints) -> Allocation:
        if (found := self.known.get(key := _key(elements))) is None:
            found = self.known[key] = allocating.allocated(self.network, np.sort(elements), self.penalties)
            for old in list(self.known)[:-MOST_FLOWS] if self.network.is_split else ():
                self.known.pop(old, None)
        return found

    def learn(self, elements: Ints, allocation: Allocation) -> None:
        """Keep this allocation of whole clients, if it meets all limits and beats the one that is known."""
        network, former = self.network, self.known.get(key := _key(elements))
        if network.is_split or len(network.misloaded(elements, allocation)):
            return
        if former is None or len(network.misloaded(elements, former)) or self._rank(allocation) < self._rank(former):
            self.known[key] = allocation

    def recalling(self, selection: Ints, assignment: Mapping[str, Any]) -> "Capacitated":
        if self.network.is_split:  # a flow is the best there is, so all runs can share it
            return self
        other, network, terms = copy(self), self.network, self.terms
        other.known = dict(self.known)
        if assignment:
            names = {name: site for site, name in enumerate([*terms.sites, *terms.existing])}  # "" is the last unnamed
            sites = np.array([names.get(assignment.get(client), -1) for client in terms.clients], np.int32)
            is_unnamed = np.array([False] * self.size + [not name for name in terms.existing] + [False])
            columns, wanted = network.pairs.columns, sites[network.pairs.row_of_entries()]
            pairs = positions((columns == wanted) | (is_unnamed[columns] & is_unnamed[wanted]))
            pairs = pairs[np.diff(network.clients_of(pairs), prepend=-1) > 0]
            other.learn(selection, Allocation(pairs, np.ones(len(pairs))))
        return other

    def charge(self, allocation: Allocation) -> float:
        lost = float((self.weights * self.ceilings * self.network.unserved(allocation)).sum())
        forgiven = self.spare * float(self.ceilings.max())
        beyond = 0.0 if isclose(lost, forgiven, rel_tol=WITHIN) else max(0.0, lost - forgiven)
        return float(self.network.costs(allocation).sum()) + beyond

    def service(self, elements: Ints) -> Service:
        if not self.serves_first:
            return Service(self.charge(self.allocation(elements)), 0.0)
        unserved, cost = self._rank(self.allocation(elements))
        return Service(cost, unserved, self.step + cost)

    def faults(self, elements: Ints) -> list[str]:
        network, allocation = self.network, self.allocation(elements)
        loads = network.by_sites(allocation, network.demand)
        return [
            f"{self.terms.name(site)!r} serves {loads[site]:.12g}, "
            + ("below its `min_load`" if loads[site] < network.least[site] else "above its `capacity`")
            + (", and no allocation keeps all limits" if network.is_split else "")
            for site in network.misloaded(elements, allocation).tolist()
        ]

    def shares_of_value(self, elements: Ints) -> Floats:
        """What each of these saves its clients. They add up to the value, as the first has what the others gain."""
        network, allocation, before = self.network, self.allocation(elements), self.allocation(NO_ELEMENTS)
        former = network.costs(before) + self.weights * self.ceilings * network.unserved(before)
        clients, sites = network.clients_of(allocation.pairs), network.pairs.columns[allocation.pairs]
        savings = former[clients] - self.weights[clients] * network.pairs.filled()[allocation.pairs]
        shares = np.bincount(sites, savings * allocation.shares, network.pairs.width)[elements].astype(np.float64)
        if len(shares):
            shares[shares.argmax()] += self.value(elements) - shares.sum()
        return shares

    # What the solvers work on

    def serving_first(self, allowed: Ints, beside: float) -> "Capacitated":
        """With ceilings so high that more weight served outweighs all costs, and without those who cannot be served."""
        other, grain = copy(self), allocating.grain(self.network)
        other.step = self.longest * float(self.weights.sum()) + beside
        other.weights = self.weights * self.network.reachable(allowed)
        bonus = max(power_above(2 * other.step / grain), float(self.penalties[0]))
        other.ceilings = np.where(other.weights > 0, bonus, 0.0)
        other._set_origin()
        return other

    def for_service(self) -> "Capacitated":
        """The weight that is served, at whatever cost."""
        network = replace(self.network, pairs=self.network.pairs._replace(values=np.zeros(self.entries)))
        return Capacitated(network, np.sign(self.ceilings), self.terms._replace(measure="coverage"))

    def around(self, selection: Ints, opening: Floats) -> "Capacitated":
        """The same with a dual. A cost is now simply minus the value, so that it keeps all its digits; and as much
        weight may go unserved as this selection leaves.
        """
        other, network, (cost, unserved, _) = copy(self), self.network, self.service(selection)
        other.has_gaps, other.spare, other.soft = False, unserved, self.ceilings
        if self.full_cost is not None:
            other.origin = other.full_cost = 0.0
        paid, weight = float(opening[selection].sum()), float(self.weights.sum()) or 1.0
        if unserved:  # the multiplier of that limit; any will do for a bound
            other.soft = np.minimum(
                self.ceilings, SOFT_BONUS * (self.longest + paid / max(weight - unserved, 1e-3 * weight))
            )
        steps = self.weights * (cost / weight or self.longest) + network.demand * (paid / (network.demand.sum() or 1))
        origin = other.origin + unserved * float(other.soft.max())
        other.estimates = CapacityDual(network, other.soft, origin, opening, steps + (0.01 * steps.mean() or 1))
        return other

    # What a result says

    def details(self, elements: Ints, ids: Ids) -> dict[str, Any]:
        network, terms, allocation = self.network, self.terms, self.allocation(elements)
        left, named = network.unserved(allocation), [site for site, name in enumerate(terms.existing) if name]
        sites = np.append(elements, np.array(named, np.int32) + self.size)
        names, details = [*ids.take(elements), *(terms.existing[site] for site in named)], dict[str, Any]()
        if terms.measure == "coverage":
            short, covered = positions(left > 0), float(terms.weights @ (1 - left) - network.costs(allocation).sum())
            details["covered"], details["total"] = covered, float(terms.weights.sum())
            details["items_covered"], details["items"] = len(left) - len(short), len(left)
            details["uncovered"] = heaviest_named(terms.clients, terms.weights, short)
        elif self.full_cost is not None:
            details["cost"] = None if self.serves_first and left.any() else self.service(elements).cost
            if left.any():
                details["unserved"] = terms.clients.take(positions(left > 0))
                details["served_cost"] = float(network.costs(allocation).sum())
        for key, amounts in (("served", terms.weights), ("load", network.demand)):
            details[key] = dict(zip(names, network.by_sites(allocation, amounts)[sites].tolist(), strict=True))
        limits = zip(names, terms.capacity[sites].tolist(), strict=True)
        details["capacity"] = {name: limit for name, limit in limits if limit < np.inf}
        details["demand"] = float(network.demand.sum())
        if not network.is_split:
            everyone, clients = [*ids, *terms.existing], terms.clients.take(network.clients_of(allocation.pairs))
            servers = (everyone[site] for site in network.pairs.columns[allocation.pairs].tolist())
            details["assignment"] = dict(zip(clients, servers, strict=True))
        return details

    def out_of_reach(self, allowed: Callable[[], Ints]) -> dict[str, Any]:
        """The clients who have sites within reach, but are larger than each of them."""
        network, elements = self.network, allowed()
        is_large = replace(network, demand=0 * network.demand).reachable(elements) & ~network.reachable(elements)
        return {"too_large": self.terms.clients.take(positions(is_large))} if is_large.any() else {}

    def assignment(self, elements: Ints) -> Assignment:
        network, terms, allocation = self.network, self.terms, self.allocation(elements)
        short = positions((left := network.unserved(allocation)) > 0)
        owners = np.append(network.clients_of(allocation.pairs), short)
        order = np.argsort(owners, kind="stable")
        sites = np.append(network.pairs.columns[allocation.pairs], np.full(len(short), -1, np.int32))[order]
        names = np.array(["", *terms.existing], object)[np.maximum(sites - self.size + 1, 0)]
        return Assignment(
            terms.clients,
            np.where(sites < self.size, sites, np.int32(-1)),
            terms.weights[owners[order]],
            "distance" if terms.has_distances else "score",
            np.append(terms.amounts[allocation.pairs], np.full(len(short), np.nan))[order],
            np.append(allocation.shares, left[short])[order],
            owners[order],
            names.tolist() if terms.existing else None,
        )

    def _set_origin(self) -> None:
        self.origin = self.charge(self.allocation(NO_ELEMENTS))
        self.full_cost = self.origin if self.terms.measure in ("cost", "penalty") else None

    def _rank(self, allocation: Allocation) -> tuple[float, float]:
        """The less the better."""
        if not self.serves_first:
            return 0.0, self.charge(allocation)
        unserved = float(self.weights @ self.network.unserved(allocation))
        return float(f"{unserved:.12g}"), float(self.network.costs(allocation).sum())


def _key(elements: Ints) -> bytes:
    return np.sort(elements).astype(np.int32).tobytes()
