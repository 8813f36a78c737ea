"""The loops that put the entries of a sparse matrix in order. Each takes time linear in the entries."""

import numpy as np

from submod_cli.arrays import Ints, Longs
from submod_cli.runtime.watch import checkpoint


def grouped(rows: Ints, starts: Longs) -> Longs:
    """The entries in order of their rows, and else as they came. `starts` says where each row's are to start."""
    order = np.empty(len(rows), np.int64)
    cursors = np.array(starts)
    for entry in range(len(rows)):
        order[cursors[rows[entry]]] = entry
        cursors[rows[entry]] += 1
        if entry % 4194304 == 4194303:
            checkpoint()
    return np.asarray(order)


def rows_by_column(starts: Longs, columns: Ints, width: int) -> tuple[Longs, Ints]:
    """The `starts` and `columns` of the transpose, whose rows are in rising order."""
    ends, rows = np.zeros(width + 2, np.int64), np.empty(len(columns), np.int32)
    for entry in range(len(columns)):
        ends[columns[entry] + 2] += 1
    for column in range(2, width + 2):
        ends[column] += ends[column - 1]
    for row in range(len(starts) - 1):
        for entry in range(starts[row], starts[row + 1]):
            rows[ends[columns[entry] + 1]] = row
            ends[columns[entry] + 1] += 1
        if row % 65536 == 65535:
            checkpoint()
    return np.asarray(ends)[: width + 1], np.asarray(rows)


def drop_repeats(starts: Longs, columns: Ints, width: int) -> int:
    """Keep the first of each row's entries in a column, changing both arrays in place. Returns how many are left."""
    last_row = np.full(width, -1, np.int32)
    kept = first = 0
    for row in range(len(starts) - 1):
        for entry in range(first, starts[row + 1]):
            column = columns[entry]
            if last_row[column] != row:
                last_row[column] = row
                columns[kept] = column
                kept += 1
        first = starts[row + 1]
        starts[row + 1] = kept
        if row % 65536 == 65535:
            checkpoint()
    return kept


def first_twins(starts: Longs, columns: Ints, width: int) -> tuple[int, int] | None:
    """Two entries in the same row and column, if there are any."""
    last_entry = np.full(width, -1, np.int64)
    for row in range(len(starts) - 1):
        for entry in range(starts[row], starts[row + 1]):
            if last_entry[columns[entry]] >= starts[row]:
                return int(last_entry[columns[entry]]), entry
            last_entry[columns[entry]] = entry
        if row % 65536 == 65535:
            checkpoint()
    return None


def list_heads(stream: Longs, at: int, count: int, gap: int) -> Longs | None:
    """From `at` to its end, the stream is so many lists: each has `gap` other numbers, its length, and its entries.

    Returns where the lengths stand, or None if the stream is not like that.
    """
    heads = np.empty(count, np.int64)
    for i in range(count):
        at += gap
        if at >= len(stream) or not 0 <= stream[at] < len(stream):
            return None
        heads[i] = at
        at += 1 + stream[at]
    return np.asarray(heads) if at == len(stream) else None
