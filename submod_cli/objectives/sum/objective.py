"""Weighted sums of objectives. Each piece of a sum is the sum of its terms' pieces."""

from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np

from submod_cli.arrays import Floats, Ints, starts_of
from submod_cli.ids import Ids
from submod_cli.objectives.dual import Dual
from submod_cli.objectives.incremental import Neighbourhood, State
from submod_cli.objectives.linear import Term
from submod_cli.objectives.objective import Assignment, Objective, UserFunction, Whole, are_whole
from submod_cli.objectives.sum.states import Layout, SumState, SumSwaps


class Sum(Objective):
    def __init__(self, terms: list[Objective], weights: list[float], side_by_side: bool = False) -> None:
        """The terms share their elements, or lie side by side: then element t·m + i is element i of term t alone."""
        self.terms = terms
        self.weights = weights
        self.layout = Layout(np.array(weights, np.float64), terms[0].size, side_by_side)
        self.size = terms[0].size * (len(terms) if side_by_side else 1)
        self.entries = sum(term.entries for term in terms)
        self.state_bytes = sum(term.state_bytes + 1000 for term in terms)
        self.has_distances = not side_by_side and any(term.has_distances for term in terms)
        self.is_on_demand = not side_by_side and any(term.is_on_demand for term in terms)
        self.blur = sum(weight * term.blur for weight, term in zip(weights, terms, strict=True))
        self.has_closed_form = all(term.has_closed_form for term in terms)
        self.is_integral = are_whole(np.array(weights, np.float64)) and all(term.is_integral for term in terms)

    @property
    def noise(self) -> float:  # type: ignore[override]
        return sum(weight * term.noise for weight, term in zip(self.weights, self.terms, strict=True))

    def value(self, elements: Ints) -> float:
        return float(sum(weight * term.value(own) for weight, term, own in self.by_term(elements)))

    def most_value(self, elements: Ints) -> float:
        return float(sum(weight * term.most_value(own) for weight, term, own in self.by_term(elements)))

    def simplified(self) -> Objective:
        return self if self.layout.side_by_side or self._stacked is None else self._stacked

    @cached_property
    def _stacked(self) -> Objective | None:
        """None if that changes nothing."""
        from submod_cli.objectives.sum.stacking import stacked

        parts = stacked(self._leaves())
        terms, weights = [term for term, _ in parts], [weight for _, weight in parts]
        if weights == [1]:
            return terms[0]
        return None if (terms, weights) == (self.terms, self.weights) else Sum(terms, weights)

    def _leaves(self) -> Iterator[tuple[Objective, float]]:
        for term, weight in zip(self.terms, self.weights, strict=True):
            if type(term) is Sum and not term.layout.side_by_side:
                yield from ((leaf, weight * own) for leaf, own in term._leaves())
            else:
                yield term, weight

    def state(self) -> State:
        return SumState([term.state() for term in self.terms], self.layout)

    def extension(self, steps: int, sampled: Callable[[Objective], State]) -> State:
        return SumState([term.extension(steps, sampled) for term in self.terms], self.layout)

    def dual(self, linearised: Callable[[Objective], Dual]) -> Dual:
        return SumDual([term.dual(linearised) for term in self.terms], self.weights, self.layout)

    def linear_model(self) -> list[Term]:
        stride = self.terms[0].size if self.layout.side_by_side else 0
        parts = enumerate(zip(self.terms, self.weights, strict=True))
        return [term.scaled(weight, t * stride) for t, (part, weight) in parts for term in part.linear_model()]

    def neighbourhood(self) -> Neighbourhood | None:
        parts = [part for term in self.terms if (part := term.neighbourhood()) is not None]
        return SumSwaps(parts, self.layout) if len(parts) == len(self.terms) else None

    def clipped(self, elements: Ints) -> tuple[Objective, float]:
        clipped = [term.clipped(own) for _, term, own in self.by_term(elements)]
        offset = sum(weight * offset for weight, (_, offset) in zip(self.weights, clipped, strict=True))
        if all(new is old for (new, _), old in zip(clipped, self.terms, strict=True)):
            return self, 0.0
        return Sum([term for term, _ in clipped], self.weights, self.layout.side_by_side), offset

    def take(self, order: Ints) -> "Sum":
        assert not self.layout.side_by_side
        return Sum([term.take(order) for term in self.terms], self.weights)

    def least_losses(self, elements: Ints) -> Floats:
        return self.layout.join([term.least_losses(own) for _, term, own in self.by_term(elements)])

    def gain_cost(self, chosen: int) -> float:
        if self.layout.side_by_side:
            return max(term.gain_cost(chosen // len(self.terms)) for term in self.terms)
        return sum(term.gain_cost(chosen) for term in self.terms)

    def part_weights(self) -> Floats:
        parts = (term.part_weights() for term in self.terms)
        return np.concatenate(
            [w * (own if len(own) else np.ones(1)) for w, own in zip(self.weights, parts, strict=True)]
        )

    def oracles(self) -> list[UserFunction]:
        return [oracle for term in self.terms for oracle in term.oracles()]

    def whole(self) -> Whole | None:
        wholes = [term.whole() for term in self.terms]
        if self.layout.side_by_side or None in wholes:
            return None
        return Whole(*(np.array(self.weights) @ np.array(wholes)).tolist())

    def falling_short(self, elements: Ints) -> list[str]:
        return [name for weight, term, own in self.by_term(elements) if weight for name in term.falling_short(own)]

    def unweighted(self) -> "Sum":
        """Terms that are not whole are scaled to at most 1."""
        terms, everyone = [term.unweighted() for term in self.terms], np.arange(self.terms[0].size, dtype=np.int32)
        units = [1.0 if term.is_integral else term.value(everyone) or 1.0 for term in terms]
        return Sum(terms, (np.sign(self.weights) / units).tolist(), self.layout.side_by_side)

    def details(self, elements: Ints, ids: Ids) -> dict[str, Any]:
        terms = self.by_term(elements)
        return {"terms": [{"weight": w, "value": term.value(own), **term.details(own, ids)} for w, term, own in terms]}

    def assignment(self, elements: Ints) -> Assignment | None:
        """That of the one term with clients, if there is just one."""
        if self.layout.side_by_side:
            return None
        found = list(islice(filter(None, (term.assignment(elements) for term in self.terms)), 2))
        return found[0] if len(found) == 1 else None

    def by_term(self, elements: Ints) -> Iterator[tuple[float, Objective, Ints]]:
        return zip(self.weights, self.terms, self.layout.split(elements), strict=True)


class SumDual(Dual):
    """The terms' multipliers, end to end."""

    def __init__(self, duals: list[Dual], weights: list[float], layout: Layout) -> None:
        cuts = starts_of(np.array([len(dual.lower) for dual in duals]))
        self.terms = [(dual, weights[t], slice(cuts[t], cuts[t + 1])) for t, dual in enumerate(duals)]
        self.layout = layout
        self.lower = np.concatenate([dual.lower for dual in duals])
        self.upper = np.concatenate([dual.upper for dual in duals])

    def start(self, elements: Ints) -> Floats:
        return np.concatenate([dual.start(own) for (dual, _, _), own in self._with(elements)])

    def constant(self, multipliers: Floats) -> float:
        return sum(weight * dual.constant(multipliers[span]) for dual, weight, span in self.terms)

    def prices(self, multipliers: Floats, elements: Ints) -> Floats:
        return self.layout.join([dual.prices(multipliers[span], own) for (dual, _, span), own in self._with(elements)])

    def subgradient(self, multipliers: Floats, base: Ints) -> Floats:
        return np.concatenate([dual.subgradient(multipliers[span], own) for (dual, _, span), own in self._with(base)])

    def metric(self, multipliers: Floats) -> Floats:
        return np.concatenate([weight * dual.metric(multipliers[span]) for dual, weight, span in self.terms])

    def _with(self, elements: Ints) -> Iterator[tuple[tuple[Dual, float, slice], Ints]]:
        return zip(self.terms, self.layout.split(elements), strict=True)
