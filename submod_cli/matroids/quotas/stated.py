"""Quotas as people state them: so many in all, at most or at least so many of a group, limits within limits.

All are one matroid, a forest of limits (see `tree`). These functions check what was stated and plant the forest.
"""

import numpy as np

from submod_cli.arrays import NO_ELEMENTS, Ints, Longs
from submod_cli.errors import InfeasibleError, InputError
from submod_cli.ids import Ids
from submod_cli.matroids.quotas.matroid import UNLIMITED, Quotas, check_minimums
from submod_cli.matroids.quotas.tree import Tree


def uniform(size: int, k: int) -> Quotas:
    tree = Tree.of(np.zeros(size, np.int32), parent=[-1], limit=[min(k, size)], minimum=[0])
    matroid = Quotas(tree, Ids([]), np.zeros(0, np.int64), total=k)
    matroid.rank, matroid.usable = min(k, size), np.arange(size if k else 0, dtype=np.int32)
    return matroid


def quotas(
    groups: Ints, names: Ids, limits: Longs | None, minimums: Longs | None = None, total: int | None = None
) -> Quotas:
    """Element e is in the group names[groups[e]]."""
    sizes = np.bincount(groups, minlength=len(names))
    stated = np.full(len(names), UNLIMITED) if limits is None else limits
    room = sizes if limits is None else np.minimum(limits, sizes)
    least = np.zeros(len(names), np.int64) if minimums is None else minimums
    if limits is not None:
        check_minimums(names, least, limits, "its limit is {}")
    check_minimums(names, least, sizes, "it has only {}")
    if total is not None and least.sum() > total:
        bound = np.flatnonzero(least)[:8].astype(np.int32)
        parts = ", ".join(f"{name}: {count}" for name, count in zip(names.take(bound), least[bound], strict=True))
        parts += ", ..." if np.count_nonzero(least) > len(bound) else ""
        raise InfeasibleError(f"the minimums ({parts}) add up to {least.sum()}, but the total is {total}")

    if total is None or total >= room.sum():
        tree = Tree.of(groups, np.full(len(names), -1), room, least)
    else:  # a root above the groups, with the places that their minimums leave
        parent = np.append(np.full(len(names), len(names)), -1)
        tree = Tree.of(groups, parent, np.append(room, total - least.sum()), np.append(least, 0))
    return Quotas(tree, names, stated, total)


def laminar(size: int, families: list[tuple[str, Ints, int]]) -> Quotas:
    """Each family is a name, distinct elements and a limit. Any two must be nested or disjoint."""
    families = sorted(families, key=lambda family: len(family[1]))
    free = len(families)  # the node of the elements that are in no family
    home = np.full(size, free, np.int32)
    parent = np.full(free + 1, -1)
    for node in reversed(range(free)):
        name, elements, _ = families[node]
        around = np.unique(home[elements]) if len(elements) else NO_ELEMENTS
        if len(around) > 1:
            raise InputError(
                f"the families {name!r} and {families[around[0]][0]!r} overlap, but neither holds the other"
            )
        if len(around) and around[0] != free:
            parent[node] = around[0]
        home[elements] = node
    room = [min(limit, len(elements)) for _, elements, limit in families]
    stated = np.array([limit for _, _, limit in families], np.int64)
    return Quotas(Tree.of(home, parent, [*room, size]), Ids(name for name, _, _ in families), stated, total=None)
