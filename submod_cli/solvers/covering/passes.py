"""Single passes over sets of items, each in time and space linear in what it reads."""

import numpy as np

from submod_cli.arrays import Flags, Floats, Ints, SparseRows


def renumbered(sets: SparseRows, rows: Ints, numbers: Ints, width: int) -> SparseRows:
    """These rows, with each column under its number, or left out where that is −1."""
    starts, columns = sets.starts, sets.columns
    room = 1
    for r in range(len(rows)):
        room += starts[rows[r] + 1] - starts[rows[r]]
    new_starts = np.zeros(len(rows) + 1, np.int64)
    new_columns = np.empty(room, np.int32)
    end = 0
    for r in range(len(rows)):
        for i in range(starts[rows[r]], starts[rows[r] + 1]):
            new_columns[end] = numbers[columns[i]]
            end += numbers[columns[i]] >= 0
        new_starts[r + 1] = end
    return SparseRows(np.asarray(new_starts), np.asarray(new_columns)[:end], None, width)


def least_of_each(holders: SparseRows, keys: Floats, count: int) -> Flags:
    """Flag, for each item, the `count` sets with the least keys among those that hold it."""
    starts, columns = holders.starts, holders.columns
    is_picked = np.zeros(holders.width, np.uint8)
    best = np.empty(count + 1, np.int32)
    for item in range(len(starts) - 1):
        held = 0
        for i in range(starts[item], starts[item + 1]):
            place = held
            while place > 0 and keys[columns[i]] < keys[best[place - 1]]:
                best[place] = best[place - 1]
                place -= 1
            best[place] = columns[i]
            held = min(held + 1, count)
        for place in range(held):
            is_picked[best[place]] = 1
    return np.asarray(is_picked)
