"""Keeping a part of a matrix that is made a band of rows at a time."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from submod_cli.arrays import Dense, SparseRows
from submod_cli.instance.data import sparse
from submod_cli.instance.distances.best import best_in_rows
from submod_cli.instance.limits import require_memory

ENTRY = 36  # bytes that a kept pair takes while the matrix is put together
ADVICE = "lower `radius` or `neighbors`, or set `neighbors`"


class Kept(NamedTuple):
    """Each client's best candidates, in a row per client."""

    rows: SparseRows
    truncated: bool  # some client has more that would have counted


def require_entries(count: float) -> None:
    require_memory(ENTRY * count, f"keeping {count:,.0f} pairs of a client and a candidate", ADVICE)


def gathered(parts: Iterable[SparseRows], width: int) -> SparseRows:
    kept, entries = [], 0
    for part in parts:
        entries += len(part.columns)
        require_entries(entries)
        kept.append(part)
    return sparse.stacked(kept, width)


def best_of_bands(bands: Iterable[Dense], shape: tuple[int, int], most: int, floor: float) -> Kept:
    """Of each row, up to `most` of the largest entries above `floor`."""
    most = min(most, shape[1])
    require_entries(shape[0] * most)
    parts, truncated = [], False
    for band in bands:
        columns, values = np.full((len(band), most), -1, np.int32), np.full((len(band), most), floor)
        best_in_rows(band if band.flags.c_contiguous else band.copy(), columns, values)
        found = columns >= 0
        parts.append(sparse.masked(values, found)._replace(columns=columns[found]))
        truncated = truncated or int(np.count_nonzero(band > np.float64(floor))) > len(parts[-1].columns)
    return Kept(sparse.stacked(parts, shape[1]), truncated)


def best_of_sparse(rows: SparseRows, most: int) -> Kept:
    """Of each row, the `most` largest entries."""
    if np.diff(rows.starts).max(initial=0) <= most:
        return Kept(rows, False)
    owners = rows.row_of_entries()
    keep = np.empty(len(owners), np.bool_)
    keep[np.lexsort((-rows.filled(), owners))] = np.arange(len(owners)) - rows.starts[owners] < most
    return Kept(sparse.where(rows, keep), True)


def negated(rows: SparseRows) -> SparseRows:
    return rows._replace(values=-rows.filled())
