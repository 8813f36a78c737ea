"""The array types that pass between modules. Compiled code trusts them to be contiguous and of exactly these dtypes."""

from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int32]  # elements, clients and vertices, by position
Longs = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.uint8]
Dense = NDArray[np.float32] | NDArray[np.float64]  # two dimensions, in C order, perhaps read-only
Number = TypeVar("Number", bound=np.number)

NO_ELEMENTS: Ints = np.zeros(0, np.int32)


class SparseRows(NamedTuple):
    """A sparse matrix by rows. Row i has the entries starts[i] to starts[i + 1], in distinct columns of any order."""

    starts: Longs
    columns: Ints
    values: Floats | None  # None where every entry is 1
    width: int

    @property
    def height(self) -> int:
        return len(self.starts) - 1

    def filled(self) -> Floats:
        """The values, also where they are all 1."""
        return np.ones(len(self.columns)) if self.values is None else self.values

    def row_of_entries(self) -> Ints:
        return np.repeat(np.arange(self.height, dtype=np.int32), np.diff(self.starts))

    def take(self, rows: Ints) -> "SparseRows":
        """The given rows, in the given order, with an empty one for each −1."""
        lengths = np.where(rows < 0, 0, self.starts[rows + 1] - self.starts[rows])
        starts = starts_of(lengths)
        entries = np.repeat(self.starts[rows] - starts[:-1], lengths) + np.arange(starts[-1])
        values = None if self.values is None else self.values[entries]
        return SparseRows(starts, self.columns[entries], values, self.width)


def take_rows(array: NDArray[Number], rows: Ints, missing: float = 0) -> NDArray[Number]:
    """The given rows, in the given order, with a row of `missing` for each −1."""
    taken = np.full((len(rows), *array.shape[1:]), missing, array.dtype)
    taken[rows >= 0] = array[rows[rows >= 0]]
    return taken


def starts_of(lengths: NDArray[np.integer]) -> Longs:
    """Where each of consecutive runs of these lengths starts, and then where the last one ends."""
    starts = np.zeros(len(lengths) + 1, np.int64)
    np.add.accumulate(lengths, dtype=np.int64, out=starts[1:])
    return starts


def positions(mask: NDArray[np.bool_] | Flags) -> Ints:
    return mask.ravel().nonzero()[0].astype(np.int32)


def mask_of(elements: Ints, size: int) -> NDArray[np.bool_]:
    mask = np.zeros(size, np.bool_)
    mask[np.asarray(elements, np.intp)] = True  # twice as fast as with narrower indices
    return mask


def distinct(elements: Ints, size: int) -> Ints:
    """Each of these once, in increasing order. Where they are many, np.unique takes several times as long."""
    return positions(mask_of(elements, size))


def levels_of(weights: Floats) -> Floats:
    """The distinct weights above 0, in increasing order. np.unique would import numpy.ma, which takes 13 ms."""
    ordered = np.sort(weights[weights > 0])
    return ordered[np.diff(ordered, prepend=0) > 0]


def without(elements: Ints, others: Ints, size: int) -> Ints:
    """Those of the elements that are not among the others, in their order."""
    return elements[~mask_of(others, size)[elements]]
