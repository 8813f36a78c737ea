"""Sparse matrices from lists of entries, and from each other."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from submod_cli.arrays import Floats, Ints, Longs, Number, SparseRows, starts_of
from submod_cli.data import entries
from submod_cli.runtime.watch import checkpoint

STRIDE = 1 << 22  # entries between checkpoints


def by_rows(rows: Ints, columns: Ints, values: Floats | None, height: int, width: int) -> SparseRows:
    """The entries in order of their rows, and else as they came. Repeats stay."""
    starts, order = ordered(rows, height)
    return SparseRows(starts, _taken(columns, order), None if values is None else _taken(values, order), width)


def ordered(rows: Ints, height: int) -> tuple[Longs, Longs]:
    starts = starts_of(np.bincount(rows, minlength=height))
    return starts, entries.grouped(np.ascontiguousarray(rows), starts)


def transposed(matrix: SparseRows) -> SparseRows:
    if matrix.values is None:
        return SparseRows(*entries.rows_by_column(matrix.starts, matrix.columns, matrix.width), None, matrix.height)
    return by_rows(matrix.columns, matrix.row_of_entries(), matrix.values, matrix.width, matrix.height)


def as_sets(starts: Longs, columns: Ints, width: int) -> SparseRows:
    """Rows in which a column may come more than once, with each once. It takes over both arrays."""
    kept = entries.drop_repeats(starts, columns, width)
    return SparseRows(starts, columns[:kept], None, width)


def sets_of_pairs(rows: Ints, columns: Ints, height: int, width: int) -> SparseRows:
    matrix = by_rows(rows, columns, None, height, width)
    return as_sets(matrix.starts, matrix.columns, width)


def where(matrix: SparseRows, keep: NDArray[np.bool_]) -> SparseRows:
    """The matrix with only some of its entries."""
    if keep.all():
        return matrix
    values = None if matrix.values is None else matrix.values[keep]
    return SparseRows(starts_of(keep.view(np.uint8))[matrix.starts], matrix.columns[keep], values, matrix.width)


def masked(block: NDArray[Any], keep: NDArray[np.bool_]) -> SparseRows:
    """The entries of a dense block that `keep` marks."""
    flat = np.flatnonzero(keep)
    starts = np.searchsorted(flat, np.arange(len(block) + 1) * block.shape[1]).astype(np.int64)
    columns = (flat % max(block.shape[1], 1)).astype(np.int32)
    return SparseRows(starts, columns, block[keep].astype(np.float64), block.shape[1])


def stacked(parts: list[SparseRows], width: int, places: Ints | None = None) -> SparseRows:
    """The rows of all parts, one part under the other, or with row i in row `places[i]`. It empties the list."""
    lengths = np.concatenate([np.diff(part.starts) for part in parts])
    if places is not None:
        lengths[places] = lengths.copy()
    starts, row = starts_of(lengths), len(lengths)
    columns, values = np.empty(starts[-1], np.int32), np.empty(starts[-1])
    while parts:
        checkpoint()
        part = parts.pop()
        row -= part.height
        targets: slice | Longs = slice(starts[row], starts[row + part.height])
        if places is not None:
            shifts = starts[places[row : row + part.height]] - part.starts[:-1]
            targets = np.repeat(shifts, np.diff(part.starts)) + np.arange(len(part.columns))
        columns[targets], values[targets] = part.columns, part.filled()
    return SparseRows(starts, columns, values, width)


def concatenated(parts: Sequence[SparseRows], width: int) -> SparseRows:
    """The rows of all parts, with no values if none has any. It needs room for a copy, which `stacked` does not."""
    starts = starts_of(np.concatenate([np.diff(part.starts) for part in parts]))
    values = None if all(part.values is None for part in parts) else np.concatenate([part.filled() for part in parts])
    return SparseRows(starts, np.concatenate([part.columns for part in parts]), values, width)


def _taken(array: NDArray[Number], order: Longs) -> NDArray[Number]:
    taken = np.empty_like(array, order="C")
    for first in range(0, len(order), STRIDE):
        checkpoint()
        taken[first : first + STRIDE] = array[order[first : first + STRIDE]]
    return taken
