"""A covering problem: sets with costs, and the items that they hold."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from submod_cli.arrays import NO_ELEMENTS, Floats, Ints, SparseRows, positions
from submod_cli.data import sparse
from submod_cli.solvers.covering.passes import renumbered
from submod_cli.structures.row_matrix import RowMatrix


class Table:
    """Often what is left of a larger problem: `elements` and `items` say what its sets and items were at first, and
    `taken` has the elements that were chosen on the way, which cost `spent`.
    """

    def __init__(
        self, sets: SparseRows, costs: Floats, elements: Ints, items: Ints, taken: Ints = NO_ELEMENTS, spent: float = 0
    ) -> None:
        self.sets = sets
        self.costs = costs
        self.elements = elements
        self.items = items
        self.taken = taken
        self.spent = spent
        self.size, self.width, self.entries = sets.height, sets.width, len(sets.columns)

    @classmethod
    def of(cls, sets: SparseRows, costs: Floats) -> "Table":
        return cls(sets, costs, np.arange(sets.height, dtype=np.int32), np.arange(sets.width, dtype=np.int32))

    @cached_property
    def holders(self) -> SparseRows:
        """For each item, the sets that hold it."""
        return sparse.transposed(self.sets)

    @cached_property
    def sizes(self) -> Ints:
        return np.diff(self.sets.starts).astype(np.int32)

    @cached_property
    def degrees(self) -> Ints:
        """How many sets hold each item."""
        return np.diff(self.holders.starts).astype(np.int32)

    def loads(self, amounts: Floats) -> Floats:
        """For each set, the sum of its items' amounts."""
        return RowMatrix(self.sets).dots(np.arange(self.size, dtype=np.int32), amounts)

    def shares(self, amounts: Floats) -> Floats:
        """For each item, the sum of its sets' amounts."""
        return RowMatrix(self.holders).dots(np.arange(self.width, dtype=np.int32), amounts)

    def least(self, keys: Floats) -> Floats:
        """For each item, the least key of a set that holds it. Every item must have one."""
        return np.minimum.reduceat(keys[self.holders.columns], self.holders.starts[:-1])

    def covers(self, chosen: Ints) -> Floats:
        """How many of these sets hold each item."""
        return RowMatrix(self.sets).tally(chosen, np.zeros(self.width), False)

    def only(self, is_kept: NDArray[np.bool_], is_open: NDArray[np.bool_] | None = None) -> "Table":
        """With these sets and these items alone, in the same order."""
        kept = positions(is_kept)
        is_open = np.ones(self.width, np.bool_) if is_open is None else is_open
        items, numbers = self.items[is_open], np.where(is_open, np.cumsum(is_open) - 1, -1).astype(np.int32)
        sets = renumbered(self.sets, kept, numbers, len(items))
        return Table(sets, self.costs[kept], self.elements[kept], items, self.taken, self.spent)

    def after(self, chosen: Ints) -> "Table":
        """What is left to do once these sets are taken."""
        is_open = self.covers(chosen) == 0
        rest = self.only(self.loads(is_open.astype(np.float64)) > 0, is_open)
        rest.taken, rest.spent = self.selection(chosen), self.spend(chosen)
        return rest

    def selection(self, chosen: Ints) -> Ints:
        """The elements that these sets and the taken ones stand for."""
        return np.concatenate([self.taken, self.elements[chosen]])

    def spend(self, chosen: Ints) -> float:
        return self.spent + float(self.costs[chosen].sum())

    def sets_of(self, selection: Ints) -> Ints:
        """Those of these elements that are sets here."""
        return positions(np.isin(self.elements, selection, kind="table"))
