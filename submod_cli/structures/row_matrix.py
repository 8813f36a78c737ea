"""A matrix with a row per element, dense or sparse, and the passes over many of its rows."""

from collections.abc import Callable
from typing import Any

import numpy as np

from submod_cli.arrays import Dense, Flags, Floats, Ints, SparseRows
from submod_cli.runtime.threads import in_slices
from submod_cli.runtime.watch import checkpoint
from submod_cli.structures.kernels import Kernels


class RowMatrix(Kernels):
    """It shares `data` but has scratch space of its own, so each state makes its own RowMatrix."""

    def __init__(self, data: SparseRows | Dense, weights: Floats | None = None) -> None:
        Kernels.__init__(self, data, weights)
        if isinstance(data, SparseRows):
            self.height, self.width, self.entries = data.height, data.width, len(data.columns)
        else:
            self.height, self.width, self.entries = data.shape[0], data.shape[1], data.size

    def dots(self, rows: Ints, vector: Floats) -> Floats:
        return self._threaded(self.dot_each, rows, vector)

    def flagged(self, rows: Ints, flags: Flags) -> Floats:
        return self._threaded(self.flagged_each, rows, flags)

    def excesses(self, rows: Ints, level: Floats) -> Floats:
        return self._threaded(self.excess_each, rows, level)

    def _threaded(self, kernel: Callable[[Ints, Any, Floats], None], rows: Ints, vector: Floats | Flags) -> Floats:
        out = np.empty(len(rows))
        entries = len(rows) * int(self.entries) // max(1, self.height)
        in_slices(lambda first, end: kernel(rows[first:end], vector, out[first:end]), len(rows), entries)
        return out

    def tally(self, rows: Ints, floor: Floats, summed: bool) -> Floats:
        """For each column, the number of these rows' entries that exceed `floor`, or their sum."""
        totals = np.zeros(self.width)
        for r in range(len(rows)):
            if r + 8 < len(rows):
                self.expect(rows[r + 4], rows[r + 8])
            for i in range(self.above(rows[r], floor)):
                totals[self.columns[i]] += self.values[i] if summed else 1.0
        return np.asarray(totals)

    def largest(self, rows: Ints, depth: int) -> Floats:
        """Row d of the answer has each column's (d + 1)-th largest entry among these rows, or 0."""
        ranked = np.zeros((depth, self.width))
        floor = ranked[depth - 1]
        for r in range(len(rows)):
            for i in range(self.above(rows[r], floor)):
                column = self.columns[i]
                place = depth - 1
                while place > 0 and ranked[place - 1, column] < self.values[i]:
                    ranked[place, column] = ranked[place - 1, column]
                    place -= 1
                ranked[place, column] = self.values[i]
        return np.asarray(ranked)

    def argmax(self, rows: Ints) -> tuple[Ints, Floats]:
        """For each column, the place among these rows of the first with its largest entry, and that entry. Where there
        is none from 0 up, they are −1 and 0.
        """
        places, best = np.empty(self.width, np.int32), np.empty(self.width)
        for column in range(self.width):
            places[column], best[column] = -1, -1e-300
        for r in range(len(rows)):
            for i in range(self.above(rows[r], best)):
                places[self.columns[i]], best[self.columns[i]] = r, self.values[i]
        return np.asarray(places), np.maximum(best, 0)

    def less(self, floor: Floats, most: int) -> SparseRows | None:
        """max(0, matrix − floor) as sparse rows, or None if that has more than `most` entries."""
        starts = np.zeros(self.height + 1, np.int64)
        columns = np.empty(most, np.int32)  # pages that are never written cost nothing
        values = np.empty(most)
        end = 0
        for row in range(self.height):
            if row % 1024 == 0:
                checkpoint()
            count = self.above(row, floor)
            if end + count > most:
                return None
            for i in range(count):
                columns[end + i] = self.columns[i]
                values[end + i] = self.values[i] - floor[self.columns[i]]
            end += count
            starts[row + 1] = end
        return SparseRows(np.asarray(starts), np.asarray(columns)[:end], np.asarray(values)[:end], self.width)
