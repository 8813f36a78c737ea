"""How arrays from NumPy, SciPy and pandas become a Matrix."""

from collections.abc import Collection
from typing import Any

import numpy as np
from numpy.typing import NDArray

from submod_cli.arrays import SparseRows
from submod_cli.data.matrix import Matrix
from submod_cli.errors import InputError
from submod_cli.ids import Ids, Numbered
from submod_cli.readers import frames
from submod_cli.readers.joins import index_ids
from submod_cli.readers.text.files import through
from submod_cli.runtime import capacity
from submod_cli.wording import counted, quote, some


def is_array(value: object) -> bool:
    """Is this an array of NumPy or SciPy, a data frame, or something else that NumPy can take as it is?"""
    return hasattr(value, "__array__") or hasattr(value, "tocoo") or isinstance(value, Matrix)


def of_array(array: Any, name: str) -> Matrix:
    """A matrix whose values are yet to be `checked`. One dimension makes one column."""
    if isinstance(array, Matrix):
        return array
    if hasattr(array, "tocoo"):
        return _of_scipy(array, name)
    values, columns = numbers_of(array, name)
    has_index = frames.is_frame(array) or frames.is_series(array)
    return Matrix(name, index_ids(array.index, name) if has_index else Numbered(len(values)), columns, values)


def numbers_of(array: Any, name: str, without: Collection[str] = ()) -> tuple[NDArray[Any], Ids]:
    """The rows of an array, of a column of vectors, or of a table less some columns; and the titles of their numbers.

    A table with a column of vectors stands for that column.
    """
    titles, columns = None, frames.columns_of(array)
    kept = [(str(title), column) for title, column in columns or () if title not in without]
    if len(vectors := [(title, column) for title, column in kept if holds_vectors(column)]) > 1:
        raise InputError(f"{name}: {some([title for title, _ in vectors])} all hold vectors; give one of them")
    if vectors:
        array = vectors[0][1]
    elif columns is not None:
        for title in (title for title, column in kept if isinstance(_first(column), str)):
            ways = "ids the index with set_index, pairs a matrix with pivot, or sets with groupby(SET)[ITEM].agg(list)"
            raise InputError(f"{name}: the column {quote(title)} holds text; drop it, or make {ways}")
        is_whole = len(kept) == len(columns)
        titles = index_ids(array.columns, name) if is_whole and frames.is_frame(array) else Ids(t for t, _ in kept)
        array = array if is_whole else np.array([floats(c, name) for _, c in kept]).reshape(len(kept), len(array)).T
    values = floats(_stacked(array, name) if holds_vectors(array) else array, name)
    if values.ndim not in (1, 2):
        raise InputError(f"{name}: expected a matrix, found an array of shape {values.shape}")
    values = values[:, None] if values.ndim == 1 else values
    if max(values.shape) > capacity.POSITIONS:
        raise InputError(f"{name}: a matrix may have {capacity.POSITIONS:,} rows or columns, not {max(values.shape):,}")
    return values, Numbered(values.shape[1]) if titles is None else titles


def holds_vectors(column: Any) -> bool:
    """Is this a column with a list of numbers in each cell?"""
    first = _first(column) if hasattr(column, "__array__") and frames.columns_of(column) is None else None
    return isinstance(first, list | tuple | np.ndarray) and np.asarray(first[:1]).dtype.kind in "biuf"


def _first(column: Any) -> Any:
    """The first cell, if it is an object such as a text or a list."""
    head = np.asarray(column.iloc[:1] if frames.is_series(column) else column[:1] if getattr(column, "ndim", 1) else ())
    return head[0] if head.shape == (1,) and head.dtype.kind in "OU" else None


def _stacked(column: Any, name: str) -> NDArray[Any]:
    cells = np.asarray(column)
    sizes = [len(cell) if isinstance(cell, list | tuple | np.ndarray) else 0 for cell in cells]
    for row in (row for row, size in enumerate(sizes) if size != sizes[0]):
        raise InputError(f"{name}: row {row} has {counted(sizes[row], 'number')}, but the first row has {sizes[0]}")
    return np.array(list(cells))


def refuse_masked(array: Any, name: str) -> None:
    if isinstance(array, np.ndarray) and hasattr(array, "mask") and array.mask.any():
        raise InputError(f"{name}: the array has masked entries; fill them first")


def floats(array: Any, name: str) -> NDArray[Any]:
    """The array as aligned float32 or float64, without a copy if it is that already."""
    if type(array) is np.ndarray and array.dtype in (np.float64, np.float32) and array.flags.aligned:
        return array
    refuse_masked(array, name)
    try:
        if (values := np.asarray(array)).dtype.kind not in "biufO":
            raise TypeError(f"its type is {values.dtype}")
        dtype = np.dtype(np.float32 if values.dtype.kind == "f" and values.itemsize <= 4 else np.float64)
        capacity.require_memory(values.size * dtype.itemsize * (values.dtype != dtype), f"{name}: the array as floats")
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
    capacity.require_plausible(max(height, width), array.nnz, "rows or columns", name)
    with through("sparse", name):
        array = array.copy()
        if hasattr(array, "check_format"):
            array.check_format(full_check=True)
        is_padded = array.format in ("bsr", "dia")  # their zeros fill up blocks and diagonals, and were never given
        array = array.tocsr()
        if is_padded:
            array.eliminate_zeros()
        array.sum_duplicates()
    values = floats(array.data, name).astype(np.float64, copy=False)
    rows = SparseRows(array.indptr.astype(np.int64), array.indices.astype(np.int32, copy=False), values, width)
    return Matrix(name, Numbered(height), Numbered(width), rows, array.dtype == np.float32)
