"""Matrices: wide tables, long tables, arrays, and lists or mappings of rows."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from submod_cli.arrays import SparseRows
from submod_cli.data import dense
from submod_cli.data.matrix import Matrix, of_entries
from submod_cli.errors import InputError
from submod_cli.ids import Ids, Numbered
from submod_cli.readers import frames, scalars
from submod_cli.readers.array_objects import floats, holds_vectors, is_array, of_array
from submod_cli.readers.joins import Borrowed, keyed, known
from submod_cli.readers.kinds.roles import PAIR, assign, columns_named, lists_pairs
from submod_cli.readers.kinds.shards import read_shards
from submod_cli.readers.kinds.wide_tables import wide, wide_table
from submod_cli.readers.source import Source
from submod_cli.readers.text import header
from submod_cli.readers.text.holes import Holes
from submod_cli.readers.text.table import Table
from submod_cli.readers.text.titles import AXIS_OF, folded
from submod_cli.runtime import capacity
from submod_cli.wording import counted, quote

ROLES = ("client", "candidate", "value")
OF_PAIRS = ("distance", "similarity", "probabilities", "valuations")  # unlike features, which may be called anything
MARGIN = (
    "total|average|mean|demand|supply|capacity|budget|population|weight|(fixed|opening)costs?|unnamed0"
    "|(from|to|source|target)id|(origin|destination)(id)?"  # of a long table
)


def read_matrix(source: Source, rows: str, *, signed: bool = False, holes: Holes | None = None) -> Matrix:
    """A matrix with a row per candidate. `rows` says what the rows are as given, unless the data says so itself.

    With `holes`, some values may be infinite, and NaN stands for those that are missing.
    """
    if holes is None and source.options.has("unreachable"):
        holes = Holes(source.options.get("unreachable"), signed)
        return holes.left_out(read_matrix(source, rows, holes=holes))
    source.recognise("matrix")
    names = list(map(source.options.text, ROLES)) if source.is_table() else []
    if any(names):
        return long(source.table(header.above_names, names), source, names, signed, holes)
    if names:
        table = wide_table(source)
        if not source.names_columns() and sorted(folded(table.heading(at)) for at in table.telling) == sorted(ROLES):
            return long(table, source, ROLES, signed, holes)
        if rows == "clients" and not source.names_columns() and lists_pairs(table):
            advice = "name them under `client`, `candidate` and `value`, or for a matrix set `id: 0` or `id: false`"
            raise source.error(f"the columns {table.titles()} look like a long table; {advice}")
        matrix = wide(table, source, (), signed, holes)
        if holes and table.width == 1 < len(table) - 2 and not table.header:
            matrix = _uncondensed(matrix, source)
    else:
        matrix = plain_matrix(source, holes)
        matrix = matrix.checked(signed=signed) if holes is None else _marked(matrix, holes)
    if source.key in OF_PAIRS and not isinstance(matrix.values, SparseRows):
        _refuse_margins(matrix, source)
    is_titled = rows == "clients" and isinstance(matrix.rows, Numbered) and not isinstance(matrix.columns, Numbered)
    if is_titled and len(matrix.rows) == len(matrix.columns) > 2:
        corner = matrix.filled()[:100, :100]  # if its diagonal is even and extreme, the titles name the rows too
        if (corner.diagonal() == corner[0, 0]).all() and corner[0, 0] in (corner.min(), corner.max()):
            matrix = replace(matrix, rows=Borrowed(matrix.columns))
    return matrix if (source.options.choice("rows") or rows) == "candidates" else matrix.turned()


def _refuse_margins(matrix: Matrix, source: Source) -> None:
    """An outer row or column that is titled as a property or a summary is no place, unless the other side has it."""
    for ids, others in (matrix.rows, matrix.columns), (matrix.columns, matrix.rows):
        outer = [] if isinstance(ids, Numbered) else [*ids[:3], *ids[-3:]]
        axes = [id for id in outer if AXIS_OF.get(folded(id)) in ("latitude", "longitude")]
        titled = [id for id in outer if re.fullmatch(MARGIN, folded(id))] + axes * (len(set(axes)) > 1)
        if odd := [id for id in titled if id not in others and id not in (source.columns() or ())]:
            advice = "give it as data of its own, and leave it out here; or rename it, if it belongs"
            raise source.error(f"{quote(odd[0])} seems to be no part of the matrix; {advice}")


def long(table: Table, source: Source, names: Sequence[str | None], signed: bool, holes: Holes | None) -> Matrix:
    """From a row for each pair. `names` are those of the columns with the three roles, of which one may be left out."""
    found, _ = assign(table, PAIR, columns_named(table, names))
    columns = [column for column in dict.fromkeys(found) if column is not None]
    if len(columns) < 3 or list(names).count(None) > 1:
        needs = "a long table needs three different columns under `client`, `candidate` and `value`"
        raise source.error(f"{needs}; its columns are {table.titles()}")
    (clients, client_ids), (candidates, candidate_ids) = (source.coded(table.names(at)) for at in columns[:2])
    values = table.numbers(columns[2:], signed=signed, holes=holes).ravel()
    values = holes.settled(values) if holes else values
    return of_entries(table.rows.name, candidate_ids, client_ids, candidates, clients, values, table.rows.where)


def _uncondensed(column: Matrix, source: Source) -> Matrix:
    """The square matrix of SciPy's `pdist` or R's `dist`, if the column has the length of one."""
    size, wish = (1 + math.isqrt(1 + 8 * len(column.rows))) // 2, source.options.flag("symmetric")
    if size * (size - 1) // 2 != len(column.rows) or size < 3 or wish is False:
        return column
    values = column.filled().ravel()
    capacity.require_memory((values.itemsize + 1) * size * size, source.name)
    return Matrix(column.name, Numbered(size), Numbered(size), dense.mirrored(values, ~np.tri(size, dtype=np.bool_)))


def plain_matrix(source: Source, holes: Holes | None = None, what: str = "a matrix") -> Matrix:
    """The unchecked matrix of a source that is no table, cut down to its `columns`."""
    if source.members:
        return read_shards(source, lambda part: plain_matrix(part, holes))
    if reader := source.reader("matrix"):
        matrix: Matrix = reader(source)
    else:
        value = source.given(what)
        is_list = type(value) is list and all(map(scalars.is_amount, value))
        if holes and (is_list or (isinstance(value, np.ndarray) and value.ndim == 1)):
            column = value[:, None] if isinstance(value, np.ndarray) else [[cell] for cell in value]
            return _uncondensed(of_rows(column, source.name, holes), source)
        matrix = of_rows(value, source.name, holes)
    if not isinstance(matrix.values, SparseRows) and (names := source.columns()):
        chosen = known(Ids(names), matrix.columns, source.name, "column")
        return Matrix(matrix.name, matrix.rows, Ids(names), matrix.values[:, chosen])
    return matrix


def _marked(matrix: Matrix, holes: Holes) -> Matrix:
    if not len(matrix.rows) or not len(matrix.columns):
        raise matrix.emptiness()
    if not isinstance(values := matrix.values, SparseRows):
        return replace(matrix, values=holes.marked(values, matrix.place))
    given = values.filled().astype(np.float32) if matrix.was_single and holes.numbers else values.filled()
    distances = holes.settled(holes.marked(given, matrix.place)).astype(np.float64, copy=False)
    return replace(matrix, values=values._replace(values=distances))


def of_rows(value: Any, name: str, holes: Holes | None = None) -> Matrix:
    """From an array, or from a list or a mapping of rows."""
    if frames.is_series(value) and getattr(value.index, "nlevels", 1) == 2 and not frames.holds_objects(value):
        raise InputError(f"{name}: a series with two levels does not say which has the rows; unstack() it")
    if is_array(value) and (not frames.holds_objects(value) or (holes is None and holds_vectors(value))):
        return of_array(value, name)
    (row_ids, rows), stand_in = keyed(value, name, "a matrix"), holes.of_null if holes else None

    def place(row: int, column: object) -> str:
        return f"{name}, row {quote(row_ids[row])}, column {column}"

    if rows and all(isinstance(row, Mapping) for row in rows):
        columns, column_ids = scalars.as_codes([key for row in rows for key in row], name, "an id")
        owners = np.repeat(np.arange(len(rows), dtype=np.int32), [len(row) for row in rows])
        cells = [cell for row in rows for cell in row.values()]
        values = scalars.as_numbers(cells, lambda at: place(owners[at], quote(column_ids[columns[at]])), stand_in)
        return of_entries(name, row_ids, column_ids, owners, columns, values)
    if rows and all(isinstance(row, str) and len(row) > 2 and not row.strip("01") for row in rows):
        rows = list(map(list, rows))  # strings of bits
    width = 0
    for at, id in enumerate(row_ids):
        rows[at] = row = scalars.as_list(rows[at], f"{name}, row {quote(id)}", "a list of numbers")
        if len(row) != (width := len(rows[0])):
            raise InputError(f"{name}: row {quote(id)} has {counted(len(row), 'number')}, but the first has {width}")
    values = scalars.as_numbers([cell for row in rows for cell in row], lambda at: place(*divmod(at, width)), stand_in)
    return Matrix(name, row_ids, Numbered(width), floats(values.reshape(len(rows), width), name))
