"""The loops that screen and measure pairs of vectors, in NumPy. With a compiler, screening.pyx takes its place."""

import numpy as np
from numpy.typing import NDArray

from submod_cli.arrays import Dense, Floats, Ints

IS_FAST = False  # the processor multiplies bytes several times as fast as singles, and the loops make use of that
# The largest entry; and the greatest length of the first halves, or of the second, of so many words of four bytes.
LIMITS = 90, 181.0, 16

# Vectors of bytes, and which of them to take. Then for each of those: its sum, scale, offset and level.
Side = tuple[NDArray[np.int8], Ints, Ints, NDArray[np.float32], NDArray[np.float32], NDArray[np.float32]]


def screened(rows: Side, columns: Side, room: int) -> tuple[Ints, Ints] | None:
    """The places of the pairs whose scaled product plus both offsets reaches either level; None if about `room` do."""
    firsts, seconds = np.nonzero(_margins(rows, columns) >= 0)
    return (firsts.astype(np.int32), seconds.astype(np.int32)) if len(firsts) <= room else None


def excesses(rows: Side, columns: Side, weights: NDArray[np.float32]) -> Floats:
    """For each row, the weighted sum of by how much those pairs do."""
    return np.asarray(np.maximum(_margins(rows, columns), 0) @ weights)


def squared_lengths(ours: Dense, rows: Ints, theirs: Dense, columns: Ints) -> Floats:
    """From each vector in `rows` to the one in `columns`, in their own precision, which is the same."""
    return np.asarray(np.square(ours[rows] - theirs[columns]).sum(axis=1), np.float64)


def all_squared_lengths(starts: Floats, axes: Floats) -> Floats:
    """From each start to each column of `axes`, in few dimensions."""
    squares = np.zeros((len(starts), axes.shape[1]))
    for own, coordinates in zip(starts.T, axes, strict=True):
        squares += np.square(own[:, None] - coordinates)
    return squares


def _margins(rows: Side, columns: Side) -> Floats:
    (ours, taken, _, *terms), (theirs, others, _, scales, offsets, levels) = rows, columns
    scale, offset, level = (term[:, None] for term in terms)
    products = ours[taken].astype(np.float64) @ theirs[others].T
    return np.asarray(products * scales * scale + (offset + offsets) - np.minimum(level, levels))
