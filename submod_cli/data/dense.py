"""Passes over dense matrices that may be large and mapped from a file: in blocks, on threads, with little memory."""

import mmap
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from submod_cli.arrays import Dense
from submod_cli.runtime.capacity import LARGEST_NUMBER, require_memory
from submod_cli.runtime.threads import in_slices
from submod_cli.runtime.watch import checkpoint

BLOCK = 1 << 22  # entries
TILE = 512
PIECE = 1024, 512  # rows and columns of a product that one thread computes
LARGEST_BITS = {4: 0x7F7FFFFF, 8: int(np.float64(LARGEST_NUMBER).view(np.uint64))}  # by size; any finite float32


def bands(height: int, width: int, task: str | None, entries: int = BLOCK) -> Iterator[slice]:
    """Slices of rows with about so many entries each, and a checkpoint before every one."""
    step = max(1, entries // max(width, 1))
    for first in range(0, height, step):
        checkpoint(task, first / height)
        yield slice(first, min(first + step, height))


def is_plain(values: Dense) -> bool:
    """Is every entry from +0 to the largest number allowed? One pass: as unsigned integers, all others are larger."""
    values = values.T if values.flags.f_contiguous else values
    bits, tops = values.view(f"u{values.itemsize}"), [0]
    in_slices(lambda first, end: tops.append(int(bits[first:end].max(initial=0))), len(bits), bits.size)
    return max(tops) <= LARGEST_BITS[values.itemsize]


def in_row_order(values: Dense) -> Dense:
    """The same matrix in C order. If its transpose is, and it is symmetric, no copy is made."""
    if values.flags.c_contiguous:
        return values
    if max(values.shape) <= TILE:
        return values.copy()
    if values.flags.f_contiguous and _is_symmetric(values.T):
        return values.T
    require_memory(values.nbytes, "turning the matrix", "save it with a row per candidate, and set `rows: candidates`")
    release(values)
    turned: NDArray[Any] = np.empty(values.shape, values.dtype)
    for band in bands(values.shape[1], len(values), "turning the matrix", 4 * BLOCK):

        def copy(first: int, end: int, band: slice = band) -> None:
            for row in range(first, end, TILE):
                for column in range(band.start, band.stop, TILE):
                    tile = np.s_[row : min(row + TILE, end), column : min(column + TILE, band.stop)]
                    turned[tile] = values[tile]

        in_slices(copy, len(values), len(values) * (band.stop - band.start))
        release(values)
    return turned


def mirrored(values: NDArray[Any], is_given: NDArray[np.bool_]) -> NDArray[Any]:
    """The square matrix with these values where `is_given`, row by row, and with their mirror images elsewhere."""
    square = np.zeros(is_given.shape, values.dtype)
    square.T[is_given] = square[is_given] = values
    return square


def _is_symmetric(values: Dense) -> bool:
    size = len(values)
    if values.shape[1] != size or not np.array_equal(values[0], values[:, 0]):
        return False
    tiles = [(row, column) for row in range(0, size, TILE) for column in range(row, size, TILE)]
    differing: list[tuple[int, int]] = []

    def compare(first: int, end: int) -> None:
        for row, column in tiles[first:end]:
            upper = values[row : row + TILE, column : column + TILE]
            lower = values[column : column + TILE, row : row + TILE]
            if differing or (upper != lower.T).any():
                differing.append((row, column))
                return

    in_slices(compare, len(tiles), values.size)
    return not differing


def release(values: NDArray[Any]) -> None:
    """Let the pages of a read-only mapped file leave this process. They come back when they are used."""
    owner: Any = values
    while isinstance(owner, np.ndarray) and not (isinstance(owner, np.memmap) and owner.mode != "r"):
        owner = owner.base
    if isinstance(owner, mmap.mmap) and not values.flags.writeable and hasattr(mmap, "MADV_DONTNEED"):
        owner.madvise(mmap.MADV_DONTNEED)


def product(ours: Dense, theirs: Dense, out: NDArray[Any] | None = None) -> Dense:
    """`ours @ theirs.T` on threads. The pieces are the same on any number of them, and so is the rounding."""
    result = np.empty((len(ours), len(theirs)), np.result_type(ours, theirs)) if out is None else out
    pieces = [
        (slice(top, top + PIECE[0]), slice(left, left + PIECE[1]))
        for top in range(0, len(ours), PIECE[0])
        for left in range(0, len(theirs), PIECE[1])
    ]

    def multiply(first: int, end: int) -> None:
        for rows, columns in pieces[first:end]:
            np.matmul(ours[rows], theirs[columns].T, out=result[rows, columns])

    in_slices(multiply, len(pieces), result.size * (1 + ours.shape[1] // 32))
    return result
