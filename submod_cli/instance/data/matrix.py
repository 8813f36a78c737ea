"""A matrix with ids on both sides, and how arrays from NumPy, SciPy and pandas become one."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from submod_cli.arrays import Dense, Floats, Ints, SparseRows
from submod_cli.errors import InputError
from submod_cli.ids import Ids, Numbered
from submod_cli.instance import frames, limits
from submod_cli.instance.data import dense, entries, sparse
from submod_cli.instance.joins import distinct, index_ids
from submod_cli.instance.scalars import as_texts
from submod_cli.instance.text import numbers
from submod_cli.instance.wording import quote


@dataclass(frozen=True)
class Matrix:
    """Dense values may be in any memory order. Sparse ones keep the zeros that were given."""

    name: str
    rows: Ids
    columns: Ids
    values: Dense | SparseRows

    def turned(self) -> "Matrix":
        values = sparse.transposed(self.values) if isinstance(self.values, SparseRows) else self.values.T
        return Matrix(self.name, self.columns, self.rows, values)

    def where(self, row: int, column: int) -> str:
        return f"{self.name}, row {quote(self.rows[row])}, column {quote(self.columns[column])}"

    def checked(self, *, signed: bool = False, infinite: bool = False) -> "Matrix":
        """Itself, once `numbers.check` has passed every value."""
        values = self.values
        if not len(self.rows) or not len(self.columns):
            raise InputError(f"{self.name}: the matrix is empty")
        if isinstance(values, SparseRows):

            def place(entry: int) -> str:
                return self.where(int(np.searchsorted(values.starts, entry, "right")) - 1, int(values.columns[entry]))

            numbers.check(values.filled(), place, signed=signed, infinite=infinite)
        elif signed or not dense.is_plain(values):
            width = len(self.columns)
            for band in dense.bands(len(values), width, f"checking {self.name}"):

                def cell(at: int, first: int = band.start) -> str:
                    return self.where(first + at // width, at % width)

                numbers.check(values[band], cell, signed=signed, infinite=infinite)
        return self

    def nonzero(self) -> SparseRows:
        values = self.values
        if isinstance(values, SparseRows):
            return sparse.where(values, values.filled() != 0)
        limits.require_memory(24 * int(np.count_nonzero(values)), self.name)
        bands = dense.bands(len(values), len(self.columns), f"reading {self.name}")
        return sparse.stacked([sparse.masked(values[band], values[band] != 0) for band in bands], len(self.columns))

    def filled(self) -> Dense:
        """The values as a dense array, with 0 where there is no entry."""
        if not isinstance(self.values, SparseRows):
            return self.values
        height, width = len(self.rows), len(self.columns)
        limits.require_memory(8 * height * width, f"{self.name}: a dense {height:,} x {width:,} matrix")
        array = np.zeros((height, width))
        array[self.values.row_of_entries(), self.values.columns] = self.values.filled()
        return array


def of_entries(
    name: str, row_ids: Ids, column_ids: Ids, rows: Ints, columns: Ints, values: Floats, lines: Ints | None = None
) -> Matrix:
    """A sparse matrix in which no pair may have two values. `lines` says where each entry stood."""
    starts, order = sparse.ordered(rows, len(row_ids))
    arranged = SparseRows(starts, columns[order], values[order], len(column_ids))
    if twins := entries.first_twins(starts, arranged.columns, arranged.width):
        first, again = order[list(twins)]
        pair = f"the pair {quote(row_ids[int(rows[again])])}, {quote(column_ids[int(columns[again])])} is repeated"
        if lines is None:
            raise InputError(f"{name}: {pair}")
        raise InputError(f"{name}, line {lines[again]}: {pair}; line {lines[first]} has it too")
    return Matrix(name, row_ids, column_ids, arranged)


def is_array(value: object) -> bool:
    """Is this an array of NumPy or SciPy, a data frame, or something else that NumPy can take as it is?"""
    return hasattr(value, "__array__") or hasattr(value, "tocoo")


def of_array(array: Any, name: str) -> Matrix:
    """A matrix whose values are yet to be `checked`. One dimension makes one column."""
    if hasattr(array, "tocoo"):
        return _of_scipy(array, name)
    if is_frame := frames.is_frame(array):
        _refuse_text(array, name)
    values = floats(array, name)
    if values.ndim not in (1, 2):
        raise InputError(f"{name}: expected a matrix, found an array of shape {values.shape}")
    values = values[:, None] if values.ndim == 1 else values
    if max(values.shape) > limits.POSITIONS:
        raise InputError(f"{name}: a matrix may have {limits.POSITIONS:,} rows or columns, not {max(values.shape):,}")
    rows = index_ids(array, name) if is_frame or frames.is_series(array) else Numbered(len(values))
    columns = distinct(as_texts(array.columns, name), name) if is_frame else Numbered(values.shape[1])
    return Matrix(name, rows, columns, values)


def _refuse_text(frame: Any, name: str) -> None:
    for title, column in frame.items():
        if frames.holds_objects(column) and isinstance(next(iter(column), None), str):
            raise InputError(
                f"{name}: the column {quote(str(title))} holds text; make ids the index with set_index, a long table "
                "a matrix with pivot, or pairs into sets with groupby(SET)[ITEM].agg(list)"
            )


def floats(array: Any, name: str) -> NDArray[Any]:
    """The array as aligned float32 or float64, without a copy if it is that already."""
    if isinstance(array, np.ndarray) and np.any(getattr(array, "mask", False)):
        raise InputError(f"{name}: the array has masked entries; fill them first")
    try:
        values = np.asarray(array)
        if values.dtype.kind not in "biufO":
            raise TypeError(f"its type is {values.dtype}")
        dtype = np.float32 if values.dtype.kind == "f" and values.itemsize <= 4 else np.float64
        if values.dtype != dtype:
            limits.require_memory(
                values.size * np.dtype(dtype).itemsize, f"{name}: the array as floating-point numbers"
            )
        with np.errstate(over="ignore"):
            return np.require(values, dtype, "A")
    except InputError:
        raise
    except (TypeError, ValueError, OverflowError, RuntimeError) as error:
        raise InputError(f"{name}: expected an array of real numbers, but {error}") from None


def _of_scipy(array: Any, name: str) -> Matrix:
    if len(array.shape) != 2:
        raise InputError(f"{name}: expected a matrix, found a sparse array of shape {array.shape}")
    height, width = array.shape
    limits.require_plausible(max(height, width), array.nnz, "rows or columns", name)
    try:
        array = array.copy()
        if hasattr(array, "check_format"):
            array.check_format(full_check=True)
        array = array.tocsr()
        array.sum_duplicates()
    except ValueError as error:
        raise InputError(f"{name}: the sparse matrix is damaged: {error}") from None
    values = floats(array.data, name).astype(np.float64, copy=False)
    rows = SparseRows(array.indptr.astype(np.int64), array.indices.astype(np.int32, copy=False), values, width)
    return Matrix(name, Numbered(height), Numbered(width), rows)
