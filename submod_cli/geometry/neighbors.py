"""Keeping a part of a matrix that is made a band of rows at a time."""

from collections.abc import Iterable
from threading import Lock
from typing import NamedTuple

import numpy as np

from submod_cli.arrays import Dense, Ints, SparseRows, starts_of
from submod_cli.data import dense, sparse
from submod_cli.geometry.row_heaps import Best
from submod_cli.runtime.capacity import require_memory
from submod_cli.runtime.watch import checkpoint

ENTRY = 36  # bytes that a kept pair takes while the matrix is put together
ADVICE = "lower the `radius` or `neighbors` that keeps them; facility location on points or a graph needs neither"
TILE = 2048  # rows and columns of one matrix product


class Kept(NamedTuple):
    """Each client's best candidates, in a row per client."""

    rows: SparseRows
    truncated: bool  # some client has more that would have counted
    largest: float | None = None  # of all distances, where finding the nearest showed it


def require_entries(count: float) -> None:
    require_memory(ENTRY * count, f"keeping {count:,.0f} pairs of a client and a candidate", ADVICE)


class Allowance:
    """Refuses parts of a matrix as soon as they outgrow the memory together. Threads may share one."""

    def __init__(self) -> None:
        self.entries, self.lock = 0, Lock()

    def spent_on(self, part: SparseRows) -> SparseRows:
        with self.lock:
            self.entries += len(part.columns)
            require_entries(self.entries)
        return part


def gathered(parts: Iterable[SparseRows], width: int, places: Ints | None = None) -> SparseRows:
    """`sparse.stacked`, within an allowance."""
    return sparse.stacked(list(map(Allowance().spent_on, parts)), width, places)


def best_of_bands(bands: Iterable[Dense], shape: tuple[int, int], most: int, floor: float) -> Kept:
    """Of each row, up to `most` of the largest entries above `floor`."""
    best, top = _heaps(shape, most, floor), 0
    for band in bands:
        best.offer(band if band.flags.c_contiguous else band.copy(), top, 0, False)
        top += len(band)
    return _kept(best, shape[1])


def best_products(ours: Dense, theirs: Dense, most: int, floor: float, symmetric: bool) -> tuple[Kept, tuple[int, int]]:
    """The same for the matrix `ours @ theirs.T`, and where its least entry is. A symmetric one takes half the work."""
    best = _heaps((len(ours), len(theirs)), most, floor)
    corners = [
        (top, left) for top in range(0, len(ours), TILE) for left in range(top if symmetric else 0, len(theirs), TILE)
    ]
    buffer, least, least_at = np.empty(TILE * TILE, ours.dtype), np.inf, (0, 0)
    for done, (top, left) in enumerate(corners):
        checkpoint("finding neighbors", done / len(corners))
        rows, columns = ours[top : top + TILE], theirs[left : left + TILE]
        tile = dense.product(rows, columns, buffer[: len(rows) * len(columns)].reshape(len(rows), -1))
        best.offer(tile, top, left, symmetric and left > top)
        if tile.min() < least:
            row, column = divmod(int(tile.argmin()), len(columns))
            least, least_at = tile[row, column], (top + row, left + column)
    return _kept(best, len(theirs)), least_at


def best_of_sparse(rows: SparseRows, most: int) -> Kept:
    """Of each row, the `most` largest entries."""
    if np.diff(rows.starts).max(initial=0) <= most:
        return Kept(rows, False)
    owners = rows.row_of_entries()
    keep = np.empty(len(owners), np.bool_)
    keep[np.lexsort((-rows.filled(), owners))] = np.arange(len(owners)) - rows.starts[owners] < most
    return Kept(sparse.where(rows, keep), True)


def _heaps(shape: tuple[int, int], most: int, floor: float) -> Best:
    """With room for one more than `most`: a row whose heap fills up has had to give up an entry."""
    room = min(most, shape[1]) + 1
    require_entries(shape[0] * room)
    return Best(shape[0], room, floor)


def _kept(best: Best, width: int) -> Kept:
    columns, values = np.asarray(best.columns), np.asarray(best.values)
    found = columns >= 0
    truncated = bool(found[:, 0].any())
    found[:, 0] = False
    return Kept(SparseRows(starts_of(found.sum(axis=1)), columns[found], values[found], width), truncated)


def negated(rows: SparseRows) -> SparseRows:
    return rows._replace(values=-rows.filled())
