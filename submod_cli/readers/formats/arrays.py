"""The files of NumPy and SciPy: .npy, .npz and Matrix Market. No pickle is ever loaded."""

import io
import math
import os
import re
from functools import partial
from typing import Any

import numpy as np
from numpy.lib import format as npy

from submod_cli.data import ranges
from submod_cli.data.graph import Graph, numbered_graph
from submod_cli.readers.source import Source
from submod_cli.readers.text.files import STDIN, line_at, refuse_overgrown, through
from submod_cli.runtime import capacity
from submod_cli.wording import quote, some

MAPPED_FROM = 1 << 24  # bytes
NUMBERS = b"0123456789+-.einf \t\n"


def array_of_numpy(source: Source) -> Any:
    """The array of NumPy or SciPy in the file. A large .npy is mapped, not read."""
    with through(str(source.format), source.name):
        if source.path != STDIN and os.path.isfile(source.path) and os.path.getsize(source.path) >= MAPPED_FROM:
            with open(source.path, "rb") as file:
                if file.read(6) == npy.MAGIC_PREFIX:
                    return np.asarray(np.load(source.path, mmap_mode="r"))
        content = source.content()
        if not content.startswith(b"PK"):
            is_old = npy.read_magic(start := io.BytesIO(content)) == (1, 0)
            shape, _, dtype = (npy.read_array_header_1_0 if is_old else npy.read_array_header_2_0)(start)
            if not dtype.hasobject and math.prod(shape) * dtype.itemsize > len(content):
                raise source.error(f"the header claims the shape {shape}; is the file cut short?")
            return np.load(io.BytesIO(content))
        refuse_overgrown(content, source.name)
        archive = np.load(io.BytesIO(content))
        if {"format", "shape", "data"} <= set(names := archive.files):
            from scipy.sparse import load_npz

            capacity.require_plausible(max(archive["shape"]), archive["data"].size, "rows or columns", source.name)
            return load_npz(io.BytesIO(content))
        name = source.options.text("array")
        if name not in names and (name or len(names) != 1):
            raise source.error(f"it holds the arrays {some(names, 8)}; name one under `array`")
        return archive[name or names[0]]


def array_of_market(source: Source) -> Any:
    """As in any array, rows and columns have ids from 0."""
    array = _market(source)[0]
    if hasattr(array, "nnz") and array.tocsr().nnz < array.nnz:
        raise source.error("a pair of a row and a column is repeated")
    return array


def graph_of_market(source: Source) -> Graph:
    """An edge for each entry. Vertices keep the numbers that the file gives them, from 1."""
    array, count, symmetric, is_pattern = _market(source)
    if not hasattr(array, "nnz") or array.shape[0] != array.shape[1]:
        raise source.error("a graph needs a square matrix in the coordinate format")
    lengths = partial(ranges.check, array.data[:count].astype(np.float64), lambda at: f"{source.name}, entry {at + 1}")
    ends = np.column_stack([array.row[:count], array.col[:count]]).astype(np.int32)  # mirror images come after these
    return numbered_graph(array.shape[0], 1, ends, None if is_pattern else lengths, symmetric)


def _market(source: Source) -> tuple[Any, int, bool, bool]:
    """The matrix, its count of entries, and whether it is symmetric. SciPy would take `1,5` for 1, hence the checks."""
    from scipy.io import mminfo, mmread

    banner, _, rest = source.text().lstrip().lower().partition(b"\n")
    banner = re.sub(rb"\S*integer", b"real", b"%%MatrixMarket" + banner.partition(b"matrixmarket")[2] + b"\n")
    body = re.sub(rb"(?m)^[ \t]*%.*\n", b"", rest + b"\n").strip() + b"\n"
    stated = re.match(rb"(?:%.*\n)*?%[ \t]*(\d+ +\d+ +(\d{1,18}) *\n)(?!%)", rest)
    body = stated[1] + body if stated and int(stated[2]) == body.count(b"\n") else body  # a size that is a comment
    if odd := body.translate(None, NUMBERS)[:1]:
        line = body.splitlines()[line_at(body, body.index(odd)) - 1]
        raise source.error(f"expected numbers, found {quote(line.decode())}")
    with through("Matrix Market", source.name):
        height, width, count, layout, field, symmetry = mminfo(io.BytesIO(banner + body))
        capacity.require_plausible(max(height, width), min(count, len(body)), "rows or columns", source.name)
        cells = len(body[body.index(b"\n") : 4096].lstrip().partition(b"\n")[0].split())
        is_even = cells in (0, 2 * (layout == "coordinate") + (field != "pattern")) and field != "complex"
        if not is_even or not height * width > 0 or count > len(body) or (symmetry != "general" and height != width):
            raise source.error(f"the entries do not fit a real matrix of {height:,} x {width:,}, as the header claims")
        return mmread(io.BytesIO(banner + body), spmatrix=False), count, symmetry != "general", field == "pattern"
