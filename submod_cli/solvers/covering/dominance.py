"""Sets and items that others make needless. Both searches stop after so much work, with what they have found."""

import numpy as np

from submod_cli.arrays import Flags, Floats, SparseRows
from submod_cli.runtime.watch import checkpoint


def needless_sets(sets: SparseRows, holders: SparseRows, costs: Floats, work: float) -> Flags:
    """Flag the sets that lie within another that costs no more. Of equal ones, one stays."""
    finder = Supersets(sets, holders)
    is_needless = np.zeros(sets.height, np.uint8)
    for row in range(len(is_needless)):
        if finder.work > work:
            break
        for i in range(finder.candidates(row)):
            other = finder.found[i]
            if costs[other] <= costs[row] and not is_needless[other] and finder.holds(other, row):
                is_needless[row] = 1
                break
    return np.asarray(is_needless)


def needless_items(sets: SparseRows, holders: SparseRows, work: float) -> Flags:
    """Flag the items that are covered whenever a certain other one is. Of equal ones, one stays."""
    finder = Supersets(holders, sets)
    is_needless = np.zeros(holders.height, np.uint8)
    for item in range(len(is_needless)):
        if finder.work > work:
            break
        if not is_needless[item]:
            for i in range(finder.candidates(item)):
                other = finder.found[i]
                if not is_needless[other] and finder.holds(other, item):
                    is_needless[other] = 1
    return np.asarray(is_needless)


class Supersets:
    """A row can lie only within rows that have its rarest column, and all bits of its signature."""

    def __init__(self, rows: SparseRows, flipped: SparseRows) -> None:
        self.starts, self.columns = rows.starts, rows.columns
        self.holder_starts, self.holders = flipped.starts, flipped.columns
        self.signatures = np.zeros(rows.height, np.int64)
        self.found = np.empty(rows.height, np.int32)
        self.marks = np.full(rows.width, -1, np.int32)
        self.work = 0
        self._sign()

    def _sign(self) -> None:
        bit = 1
        for row in range(len(self.signatures)):
            for i in range(self.starts[row], self.starts[row + 1]):
                place = int(self.columns[i] % 63)
                self.signatures[row] |= bit << place

    def candidates(self, row: int) -> int:
        """Put the other rows that may hold this one in `found`, and count them. An empty row has none."""
        if row % 1024 == 0:
            checkpoint()
        first = last = count = 0
        for i in range(self.starts[row], self.starts[row + 1]):
            column = self.columns[i]
            self.marks[column] = row
            if first == last or self.holder_starts[column + 1] - self.holder_starts[column] < last - first:
                first, last = self.holder_starts[column], self.holder_starts[column + 1]
        for i in range(first, last):
            other = self.holders[i]
            if self.signatures[row] & ~self.signatures[other] == 0 and other != row:
                self.found[count] = other
                count += 1
        self.work += 10 + 4 * (self.starts[row + 1] - self.starts[row]) + 2 * (last - first)
        return count

    def holds(self, other: int, row: int) -> bool:
        """Does one of the last candidates hold the row?"""
        spare = self.starts[other + 1] - self.starts[other] - (self.starts[row + 1] - self.starts[row])
        i = self.starts[other]
        while spare >= 0 and i < self.starts[other + 1]:
            spare -= self.marks[self.columns[i]] != row
            i += 1
        self.work += 10 + i - self.starts[other]
        return bool(spare >= 0)
