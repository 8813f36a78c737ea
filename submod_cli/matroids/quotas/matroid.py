"""The matroid of a forest of limits, with the names and numbers in which it was stated."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from submod_cli.arrays import Floats, Ints, Longs, positions, starts_of
from submod_cli.errors import InfeasibleError
from submod_cli.matroids.matroid import Matroid
from submod_cli.matroids.quotas.basis import Layout, QuotaBasis, layout_of
from submod_cli.matroids.quotas.best_of_parts import best_of_parts
from submod_cli.matroids.quotas.exchange import NearestExchange
from submod_cli.matroids.quotas.independent import Loads, Vacancies
from submod_cli.matroids.quotas.tree import Tree
from submod_cli.structures.ordering import heaviest

if TYPE_CHECKING:
    from submod_cli.ids import Ids
    from submod_cli.matroids.interfaces import BaseExchange, Basis, IndependentSet, MaxWeightBase
    from submod_cli.runtime.random import Random

UNLIMITED = -1
SMALL_HEAP = 100  # places; a larger one changes so often that selection is faster


class Quotas(Matroid):
    def __init__(self, tree: Tree, names: Ids, limits: Longs, total: int | None) -> None:
        """The first nodes of the tree are the groups with these names and stated limits."""
        self.tree = tree
        self.names = names
        self.limits = limits
        self.total = total
        self.size = len(tree.home)
        self.is_uniform = len(names) == 0
        self._is_flat = len(tree.parent) == 1 or bool((tree.parent < 0).all())  # a plain partition matroid
        self._places = starts_of(tree.limit)

    def independent_set(self) -> IndependentSet:
        return Vacancies(self.tree) if self._is_flat else Loads(self.tree)

    def _max_weight_base(self, classes: Ints, num_classes: int, random: Random) -> MaxWeightBase:
        from submod_cli.matroids.quotas.heaviest import NestedBase, PartitionBase  # few runs need them

        return (PartitionBase if self._is_flat else NestedBase)(self.tree, classes, num_classes)

    def base_exchange(self, first: Ints, second: Ints) -> BaseExchange:
        return NearestExchange(self.tree, first, second)

    def _basis(self, base: Ints) -> Basis:
        return QuotaBasis(self.tree, self._layout, base)

    def heaviest_base(self, weights: Floats, among: Ints | None = None) -> Ints:
        if not self._is_flat:
            return super().heaviest_base(weights, among)
        among = self.usable if among is None else among
        if len(self.tree.limit) == 1 and self.rank > SMALL_HEAP:
            return heaviest(weights, among, self.rank)
        return best_of_parts(weights, among, self.tree.home, self._places)

    def pinned(self, include: Ints, exclude: Ints) -> Quotas:
        tree, nodes = self.tree, len(self.tree.parent)
        loads = tree.counts(include, beyond_minimums=True)
        left = np.bincount(np.delete(tree.home, exclude), minlength=nodes)
        check_minimums(self.names, self._named(tree.minimum), self._named(left), "`exclude` leaves it only {}")
        home = tree.home.copy()
        home[include], home[exclude] = nodes, nodes + 1  # two more roots: one with room for all, one with none
        limit = np.append(tree.limit - loads, [len(include), 0])
        minimum = np.append(np.maximum(tree.minimum - loads, 0), [0, 0])
        return Quotas(Tree.of(home, np.append(tree.parent, [-1, -1]), limit, minimum), self.names, self.limits, None)

    def with_total(self, total: int) -> Quotas:
        """These quotas with at most so many in all: a new root, with the places that the minimums leave."""
        tree, owed = self.tree, int(self.tree.minimum.sum())
        if self.total is not None and self.total <= total:
            return self
        if owed > total:
            raise InfeasibleError(f"the minimums add up to {owed}, but the total is {total}")
        parent = np.append(np.where(tree.parent < 0, len(tree.parent), tree.parent), -1)
        limit = np.append(tree.limit, min(total, self.size) - owed)
        return Quotas(Tree.of(tree.home, parent, limit, np.append(tree.minimum, 0)), self.names, self.limits, total)

    def violations(self, elements: Ints, ids: Ids) -> list[str]:
        if self.is_uniform and self.total is not None:
            return [f"{len(elements)} are chosen, but k is {self.total}"] * (len(elements) > self.total)
        counts = self._named(self.tree.counts(elements))
        over = positions((counts > self.limits) & (self.limits != UNLIMITED))
        sentences = [
            f"the group {name!r} has {counts[group]} chosen, but its limit is {self.limits[group]}"
            for group, name in zip(over, self.names.take(over), strict=True)
        ]
        owed = int(np.maximum(self._named(self.tree.minimum) - counts, 0).sum())
        if self.total is not None and len(elements) + owed > self.total:
            more = f" and the minimums need {owed} more" if len(elements) <= self.total else ""
            sentences.append(f"{len(elements)} are chosen{more}, but the total is {self.total}")
        return sentences

    def shortfalls(self, elements: Ints) -> list[str]:
        if self.is_uniform:
            return []
        counts, minimums = self._named(self.tree.counts(elements)), self._named(self.tree.minimum)
        under = positions(counts < minimums)
        return [
            f"the group {name!r} has {counts[group]} chosen, but its minimum is {minimums[group]}"
            for group, name in zip(under, self.names.take(under), strict=True)
        ]

    def spare(self, elements: Ints) -> tuple[Ints, Longs]:
        return self.tree.home, self.tree.counts(elements) - self.tree.minimum

    def details(self, elements: Ints, ids: Ids) -> dict[str, Any]:
        if self.is_uniform:
            return {}
        columns = (self._named(numbers).tolist() for numbers in (self.tree.counts(elements), self.tree.minimum))
        groups = {
            name: {"count": count, "minimum": minimum, "limit": None if limit == UNLIMITED else limit}
            for name, count, minimum, limit in zip(self.names, *columns, self.limits.tolist(), strict=True)
        }
        return {"groups": groups}

    def groups_of(self, elements: Ints) -> list[str]:
        if self.is_uniform:
            return super().groups_of(elements)
        homes = self.tree.home[elements]
        names = iter(self.names.take(homes[homes < len(self.names)]))
        return [next(names) if home < len(self.names) else "" for home in homes.tolist()]

    def memberships(self) -> tuple[Ints, Ints]:
        """Each pair of an element and a named group that holds it."""
        elements, nodes = np.arange(self.size, dtype=np.int32), self.tree.home
        pairs = [(elements[:0], nodes[:0])]
        while (is_named := (nodes >= 0) & (nodes < len(self.names))).any():
            elements, nodes = elements[is_named], nodes[is_named]
            pairs.append((elements, nodes))
            nodes = self.tree.parent[nodes]
        return np.concatenate([pair[0] for pair in pairs]), np.concatenate([pair[1] for pair in pairs])

    @cached_property
    def _layout(self) -> Layout:
        return layout_of(self.tree)

    def _named(self, by_node: Ints | Longs) -> Longs:
        return by_node[: len(self.names)].astype(np.int64)


def check_minimums(names: Ids, minimums: Longs, available: Longs, reason: str) -> None:
    short = positions(minimums > available)
    sentences = [
        f"the group {names[group]!r} needs at least {minimums[group]}, but {reason.format(available[group])}"
        for group in short[:5].tolist()
    ]
    if sentences:
        raise InfeasibleError("; ".join(sentences) + (f"; and so on for {len(short)} groups" if len(short) > 5 else ""))
