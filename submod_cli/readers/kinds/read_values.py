"""One value for each id, such as a weight, a group or a limit; and plain lists of ids."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from submod_cli.arrays import Floats
from submod_cli.data import ranges
from submod_cli.data.matrix import Matrix
from submod_cli.errors import InputError
from submod_cli.ids import Ids, Numbered
from submod_cli.readers import frames, scalars
from submod_cli.readers.array_objects import is_array, of_array, refuse_masked
from submod_cli.readers.joins import keyed, known
from submod_cli.readers.kinds.roles import AMOUNT, GROUP, ID, Role, assign, given_ids, numbered_rows
from submod_cli.readers.kinds.shards import joined_ids
from submod_cli.readers.source import Source
from submod_cli.readers.text import flags, header
from submod_cli.readers.text.cells import Cells, as_cells, firsts_of
from submod_cli.readers.text.splitter import split
from submod_cli.readers.text.titles import HEAD_COUNTS, ID_WORDS, folded, names_ids, stems
from submod_cli.wording import quote

if TYPE_CHECKING:
    from submod_cli.readers.text.table import Table

OWN_WORDS = {"weights": HEAD_COUNTS | {"weight"}, "costs": frozenset({"cost", "price"})}
STATES = {"open", "existing", "active", "selected", "chosen"}  # titles of flags that say whether a row is meant


class Column(NamedTuple):
    """The values stay as they were given until it is known what they are for."""

    ids: Ids
    numbers: Callable[[], Floats]  # finite and not negative
    texts: Callable[[], Cells]


def read_column(source: Source, guess: header.Guess = header.above_numbers, numeric: bool = True) -> Column:
    """`guess` tells whether a table has a header; `numeric` that the values are numbers, unlike the names of groups."""
    source.recognise("values")
    if source.is_table():
        return _of_table(source, guess, AMOUNT._replace(sure={folded(source.key)}) if numeric else GROUP)
    if source.members:
        parts = [read_column(part, guess, numeric) for part in source.parts()]
        return Column(
            joined_ids([part.ids for part in parts], source),
            lambda: np.concatenate([part.numbers() for part in parts]),
            lambda: Cells.joined([part.texts() for part in parts]),
        )
    if reader := source.reader("values"):
        return _listed(source.name, *reader(source))
    value = source.given("a value for each id")
    if frames.is_frame(value) and len(value.columns) != 1:
        raise source.error("expected one column with the ids as its index, as in frame.set_index(ID)[VALUE]")
    value = value.iloc[:, 0] if frames.is_frame(value) else value
    if isinstance(value, Matrix):  # a column of `select`, under the ids of its rows
        return _listed(source.name, value.rows, value.values)
    if is_array(value) and not frames.is_series(value):
        return _listed(source.name, Numbered(len(value := _flat(value, source))), value)
    return _listed(source.name, *keyed(value, source.name, "a mapping from ids, a list or a file"))


def _of_table(source: Source, guess: header.Guess, role: Role) -> Column:
    name = source.options.text("value")
    table = source.table(guess, [source.id_column(), name])
    ids, column = given_ids(table, source), None if name is None else table.column(name)
    if column is None:
        column = assign(table, [role], [None], (ids, *table.coordinates))[0][0]
        is_open = not source.names_columns() and (ids is None or not table.heading(ids))
        if is_open and len([at for at in table.telling if at not in table.coordinates]) > 1:
            (key, value), _ = assign(table, [ID, role], [None, None], (ids, *table.coordinates))
            if ids is None or (key is not None and (names_ids(table.heading(key)) or key not in table.numeric)):
                ids, column = key, None if key is None else value
    is_guess = name is None and role is not GROUP  # a lone column of ids may have lost its values
    is_bare = table.width == 1 and folded(table.heading(0)) in ID_WORDS and table.is_whole(0)
    if column is None or (is_guess and (is_bare or column not in (_titled_for(source.key, table, ids) or [column]))):
        raise source.error(f"name the columns to use under `id` and `value`; the columns are {table.titles()}")
    keys, at = (numbered_rows(table, source, True), slice(None)) if ids is None else _first_rows(table, ids, column)
    return Column(keys, lambda: table.numbers([column], ids=ids or 0)[at, 0], lambda: table.names(column).pick(at))


def _titled_for(key: str, table: Table, ids: int | None) -> list[int]:
    """The columns with figures whose titles speak of this key, as `cost_usd` does of `costs`."""
    words = OWN_WORDS.get(key.removeprefix("opening_"), stems(key))
    titled = (at for at in table.telling if at != ids and stems(table.heading(at)) & words)
    return [at for at in titled if any(map(str.isdigit, table.sample[0][at]))]


def _first_rows(table: Table, id_column: int, column: int) -> tuple[Ids, Any]:
    """The ids, and the first row of each. A long table repeats what it says of an id, and must agree with itself."""
    codes, ids = table.names(id_column).coded()
    if len(ids) == len(table) or len(table.plain) <= 2:
        return ids if len(ids) == len(table) else table.ids(id_column), slice(None)
    firsts, cells = firsts_of(codes), table.cells([column])
    texts, values = cells.coded()[0], cells.decimals()
    for again in np.flatnonzero((texts != texts[firsts][codes]) & (values != values[firsts][codes]))[:1].tolist():
        first, where = int(firsts[codes[again]]), table.where(again, column)
        fault = f"the id {quote(ids[int(codes[again])])} is repeated with {quote(cells[again])}"
        raise InputError(f"{where}: {fault}, but {table.rows.line(first)} has {quote(cells[first])}")
    return ids, firsts


def read_ids(source: Source, elements: int | None = None) -> Ids:
    """A list of ids, which may repeat: inline, a column of a table, or one a line. Or a mask of so many `elements`."""
    source.recognise("ids")
    name = source.id_column()

    def guess(sample: header.Sample) -> bool | None:
        is_mask = len(sample[0]) == 1 < len(sample) and flags.flag_columns(sample[1:], flags.WORDS, [0])
        if is_mask and elements in (sample.height, sample.height - 1):
            return sample.height != elements
        return header.above_names(sample)

    if source.is_table() and (name is not None or source.format is not None):
        table = source.table(guess, [name])
        columns = table.telling or [0]
        if name is None and len(columns) > 1:
            raise source.error(f"name the column of ids under `id`, and any of flags under `value`: {table.titles()}")
        column = columns[0] if name is None else table.column(name)
        marks = [at for at in flags.flag_columns(table.sample, flags.WORDS, columns) if at != column]
        marks = [at for at in marks if elements == len(table) or stems(table.heading(at)) & STATES]
        if marks and (elements == len(table) or table.switches(marks)):
            raise source.error(f"not all rows may be meant; for those flagged in {table.title(marks[0])}, set `value`")
        return table.names(column)
    if source.members:
        return Cells.joined([Cells.of(read_ids(part)) for part in source.parts()])
    if source.format in (None, "lines"):
        comments = source.options.flag("comments") is not False
        rows = split(source.text(), source.name, "\0", comments=comments).without_empty()
        return rows.pick(slice(bool(source.options.flag("header")), None)).column(0)
    if source.reader("array"):
        return read_column(source).texts()
    given = scalars.as_list(source.given("a list of ids"), source.name, "a list of ids")
    return Ids(scalars.as_texts(given, source.name)).given_as(given)


def _listed(name: str, ids: Ids, values: Any) -> Column:
    def place(at: int) -> str:
        return f"{name}, {quote(ids[at])}"

    def texts() -> Cells:
        if scalars.are_numbers(values):
            return as_cells(ranges.check(values, place, signed=True))
        return Cells.of(v if type(v) is str else scalars.as_text(v, place(at), "a name") for at, v in enumerate(values))

    return Column(ids, lambda: ranges.check(scalars.as_numbers(values, place), place), texts)


def _flat(given: Any, source: Source) -> Any:
    """The one row or column of an array, or the column under `value`."""
    refuse_masked(given, source.name)
    given = given.reshape(1, -1) if getattr(given, "format", "") == "coo" and given.ndim == 1 else given
    array = of_array(given, source.name).filled() if hasattr(given, "tocoo") and 1 in given.shape else np.asarray(given)
    if array.ndim in (1, 2) and (name := source.options.text("value")) is not None:
        columns = array.reshape(len(array), -1).T
        array = columns[known(Ids([name]), Numbered(len(columns)), source.name, "column")]
    if array.ndim not in (1, 2) or array.size != max(array.shape):
        raise source.error(f"expected one value for each id, found an array of shape {np.shape(given)}")
    return flat if scalars.are_numbers(flat := array.ravel()) else flat.tolist()
