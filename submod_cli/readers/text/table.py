"""The one table under all readers: columns of text, numbers or lists, with perhaps a header, from any format."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from submod_cli.arrays import Floats, Longs, starts_of
from submod_cli.data import ranges
from submod_cli.errors import InputError
from submod_cli.ids import Ids, Numbered
from submod_cli.readers.text import flags, numbers
from submod_cli.readers.text.cells import Cells, as_cells, first_repeat, spelled
from submod_cli.readers.text.header import Guess, Sample, numeric_columns
from submod_cli.readers.text.holes import Holes
from submod_cli.readers.text.rows import EmptyError, Rows
from submod_cli.readers.text.titles import REMARK_WORDS, folded
from submod_cli.wording import did_you_mean, quote, some

LOOK_AHEAD = 50  # rows that guesses are made from
FAILED = r"#(?:N/A|REF!|DIV/0!|VALUE!|NAME\?|NUM!|NULL!|SPILL!|CALC!)"  # what a spreadsheet shows for a formula's error


class RaggedError(InputError):
    """The rows are not all equally long."""


class Request(NamedTuple):
    """What the reader of a kind of data knows about the table that it expects."""

    guess: Guess  # whether the first row is a header
    wanted: Sequence[str] = ()  # names that the header should hold
    corner: bool = False  # it is a matrix, whose header may leave out the name of the first column


class Lists(NamedTuple):
    """A column with a list in each cell: that of row i is `values[starts[i] : starts[i + 1]]`."""

    starts: Longs
    values: NDArray[Any] | Cells

    @staticmethod
    def of(rows: Sequence[Any]) -> "Lists":
        starts = starts_of(np.fromiter(map(len, rows), np.int64, len(rows)))
        if rows and all(isinstance(row, np.ndarray) for row in rows):
            return Lists(starts, np.concatenate(rows))
        return Lists(starts, Cells.of(map(spelled, chain.from_iterable(rows))))

    @staticmethod
    def joined(parts: Sequence["Lists"]) -> "Lists":
        starts = starts_of(np.concatenate([np.diff(part.starts) for part in parts]))
        if any(isinstance(part.values, Cells) for part in parts):
            return Lists(starts, Cells.joined([as_cells(part.values) for part in parts]))
        return Lists(starts, np.concatenate([part.values for part in parts]))


Content = Cells | NDArray[Any] | Callable[[], Lists] | str  # a text says what a column holds that cannot be used


@dataclass(frozen=True)
class Table:
    rows: Rows  # without the header; each has a cell for every column that is not typed
    width: int
    header: list[str] | None = None
    delimiter: str | None = None
    decimal: str | None = "."  # None until the numbers themselves settle it
    index: int | None = None  # the column that the format marks as the rows' ids
    coordinates: tuple[int, ...] = ()  # the columns that it marks as their position
    typed: Mapping[int, Content] = field(default_factory=dict)
    spent: frozenset[int] = frozenset()  # the columns that make up an id together

    @staticmethod
    def of(name: str, height: int, columns: Sequence[tuple[str, Content]], index: int | None = None) -> "Table":
        """The table of a format that has typed columns with titles."""
        if not height or not columns:
            raise EmptyError(f"{name}: there is no data")
        titles, contents = zip(*columns, strict=True)
        rows = Rows.even(name, Cells.of(()), height)
        return Table(rows, len(titles), list(titles), index=index, typed=dict(enumerate(contents)))

    def __len__(self) -> int:
        return len(self.rows)

    @cached_property
    def sample(self) -> Sample:
        """The first rows as text, in which lists and the like are empty cells."""
        count = min(len(self), LOOK_AHEAD, max(4, 20_000 // max(self.width, 1)))
        cells = self._cells(range(self.width), count)[:]
        return Sample([cells[row * self.width : (row + 1) * self.width] for row in range(count)], len(self))

    @cached_property
    def numeric(self) -> Collection[int]:
        """The columns that seem to hold numbers, in order."""
        return dict.fromkeys(numeric_columns(self.sample))

    @cached_property
    def lists(self) -> dict[int, Callable[[], Lists]]:
        return {at: content for at, content in self.typed.items() if callable(content)}

    @cached_property
    def plain(self) -> list[int]:
        """The columns that may have a role without being named: all but remarks, lists and the like."""
        plain = [at for at in range(self.width) if at not in self.spent and not self._refusal(at)]
        remarks = {at for at in plain[1:] if folded(self.heading(at)) in REMARK_WORDS and at not in self.numeric}
        return [at for at in plain if at not in remarks] if len(plain) > 2 else plain

    @cached_property
    def telling(self) -> list[int]:
        """The plain columns, less a first one without a title, in which R and pandas count the rows."""
        return [at for at in self.plain if at or not self.header or self.header[0]]

    def heading(self, column: int) -> str:
        return self.header[column] if self.header else ""

    def title(self, column: int) -> str:
        return quote(self.heading(column)) if self.heading(column) else str(column)

    def glance(self, column: int) -> list[str]:
        return [row[column] for row in self.sample]

    def is_unique(self, column: int) -> bool:
        return len(set(self.glance(column))) == len(self.sample)

    def is_whole(self, column: int) -> bool:
        return all(map(str.isdigit, self.glance(column)))

    def titles(self) -> str:
        return some(self.header, 12) if self.header else f"numbered 0 to {self.width - 1}"

    def where(self, row: int, column: int) -> str:
        return f"{self.rows.where(row)}, column {self.title(column)}"

    def column(self, name: str) -> int:
        """The column with this name, in any letter case if need be; or else with this position from 0."""
        matches = self._by_title.get(folded(name), [])
        for form in (str.casefold, str):
            matches = [at for at in matches if form(self.heading(at)) == form(name)] or matches
        if len(matches) > 1:
            raise InputError(f"{self.rows.name}: columns {matches} are all named {quote(name)}; give a position")
        if matches or name in Numbered(self.width):
            return matches[0] if matches else int(name)
        hint = did_you_mean(name, self.header or ()) or f"; the columns are {self.titles()}"
        raise InputError(f"{self.rows.name}: there is no column {quote(name)}{hint}")

    @cached_property
    def _by_title(self) -> dict[str, list[int]]:
        columns: dict[str, list[int]] = {}
        for at, title in enumerate(self.header or ()):
            columns.setdefault(folded(title), []).append(at)
        return columns

    def named(self, words: Collection[str]) -> int | None:
        """The one column whose name is among these words, if there is just one."""
        matches = [at for at, title in enumerate(self.header or ()) if folded(title) in words]
        return matches[0] if len(matches) == 1 else None

    def cells(self, columns: Sequence[int]) -> Cells:
        """The cells of these columns as text, row by row."""
        for column in filter(self._refusal, columns):
            holds = self._refusal(column)
            raise InputError(f"{self.rows.name}: column {self.title(column)} holds {holds}, not names or numbers")
        return self._cells(columns, len(self))

    def _refusal(self, column: int) -> str:
        content = self.typed.get(column)
        return content if isinstance(content, str) else "lists" * callable(content)

    def _cells(self, columns: Sequence[int], count: int) -> Cells:
        if self.typed.keys().isdisjoint(columns):
            firsts = self.rows.firsts[:count]
            if count and list(columns) == list(range(self.width)) and (np.diff(firsts) == self.width).all():
                return self.rows.cells.pick(slice(firsts[0], firsts[-1] + self.width))  # a whole matrix needs no copy
            return self.rows.cells.pick((firsts[:, None] + np.array(columns, np.int64)).ravel())
        parts, top = [], slice(count)
        for at in columns:
            content = Cells.of([""] * count) if self._refusal(at) else self.typed.get(at)
            content = as_cells(content[:count]) if isinstance(content, np.ndarray) else content
            parts.append(content.pick(top) if isinstance(content, Cells) else self.rows.pick(top).column(at))
        return Cells.joined(parts).pick(np.arange(len(parts) * count).reshape(len(parts), count).T.ravel())

    def names(self, *columns: int, may_be_empty: bool = False) -> Cells:
        """The cells of these columns, none of which is the error of a formula."""
        cells = self.cells(columns)
        wrong = [] if may_be_empty else np.flatnonzero(cells.empty()).tolist()
        if b"#" in cells.text and re.search(FAILED.encode(), cells.text):
            wrong += [at for at, cell in enumerate(cells) if re.fullmatch(FAILED, cell)]
        for at in wrong:
            found = f"{cells[at]}, the error of a formula" if cells[at] else "an empty cell"
            where = self.where(at // len(columns), columns[at % len(columns)])
            raise InputError(f"{where}: expected a name, found {found}")
        return cells

    def with_id_of(self, names: Sequence[str]) -> "Table":
        """The table with one more column, whose cells and title are those of the named ones with commas between."""
        columns = list(map(self.column, names))
        joined = Cells.of(map(", ".join, zip(*map(self.names, columns), strict=True)))
        titles, typed = [*(self.header or [""] * self.width), ", ".join(names)], {**self.typed, self.width: joined}
        return replace(self, width=self.width + 1, header=titles, typed=typed, spent=frozenset(columns))

    def with_digits(self, words: flags.Spellings, columns: Sequence[int] | None = None) -> "Table":
        """The table with 1 and 0 for these words, in these columns or in those that hold only flags."""
        if columns is None:
            worded = (at for at in self.plain if "" in words or any(row[at].casefold() in words for row in self.sample))
            columns = flags.flag_columns(self.sample, words, worded)
        codes, texts = self.cells(columns).coded()
        if words.keys().isdisjoint(map(str.casefold, texts)):
            return self
        digits = Cells.of(flags.as_digit(text, words) for text in texts).pick(codes)
        typed = {at: digits.pick(slice(place, None, len(columns))) for place, at in enumerate(columns)}
        return replace(self, typed={**self.typed, **typed})

    def switches(self, columns: Sequence[int]) -> list[int]:
        """Those of these columns that hold flags, of which some say yes and some no."""
        marks = flags.flag_columns(self.sample, flags.WORDS, columns)
        return [at for at in marks if {*map(flags.flag_of, self.cells([at]).coded()[1][:20])} == {True, False}]

    def ids(self, column: int, advice: str = "") -> Cells:
        codes, ids = self.names(column).coded()
        if repeat := first_repeat(codes):
            first, again = repeat
            fault = f"the id {quote(ids[first])} is repeated; {self.rows.line(first)} has it too"
            raise InputError(f"{self.where(again, column)}: {fault}{advice}")
        return ids

    def numbers(
        self, columns: Sequence[int], *, signed: bool = False, holes: Holes | None = None, ids: int = 0
    ) -> Floats:
        """The values of these columns, with a row for each row. Messages name a row by its cell in column `ids`."""

        def place(position: int) -> str:
            row, column = divmod(position, len(columns))
            first = "" if ids in columns else self._cells([ids], row + 1)[row]
            return self.where(row, columns[column]) + (f" (row {quote(first)})" if first else "")

        stand_in = None if holes is None else holes.of_text if self.delimiter else holes.of_null
        arrays = [content for at in columns if isinstance(content := self.typed.get(at), np.ndarray)]
        if len(arrays) == len(columns):
            values = np.column_stack(arrays).astype(np.float64, copy=False).ravel()
        else:
            cells, clues = self.cells(columns), chain.from_iterable(self.sample)
            values = numbers.parse(cells, place, self.decimal, clues, self.delimiter == ";", stand_in)
        values = holes.marked(values, place) if holes else ranges.check(values, place, signed=signed)
        return values.reshape(len(self), len(columns))


def stacked(tables: list[Table], name: str) -> Table:
    """The rows of all tables, whose columns are matched by their titles."""
    first, parts = tables[0], [(table, _order(table, tables[0])) for table in tables]
    before = starts_of(np.array([table.rows.lines[-1] for table in tables])).tolist()
    is_typed = any(table.typed for table in tables)
    cells = Cells.of(()) if is_typed else Cells.joined([table.cells(order) for table, order in parts])
    lines = np.concatenate([table.rows.lines + count for table, count in zip(tables, before, strict=False)])
    files = [(count, table.rows.name) for table, count in zip(tables, before, strict=False)]
    rows = replace(Rows.even(name, cells, len(lines), first.rows.unit), lines=lines, files=files)
    typed = {at: _stacked([(table, order[at]) for table, order in parts]) for at in range(first.width * is_typed)}
    delimiter = ";" if any(table.delimiter == ";" for table in tables) else first.delimiter  # it puts 1.500 in doubt
    return replace(first, rows=rows, typed=typed, delimiter=delimiter)


def _stacked(parts: list[tuple[Table, int]]) -> Content:
    contents: list[Any] = [table.typed.get(at) for table, at in parts]
    if all(map(callable, contents)):
        return lambda: Lists.joined([read() for read in contents])
    if all(isinstance(content, np.ndarray) and content.dtype == contents[0].dtype for content in contents):
        return np.concatenate(contents)
    refusal = next(filter(None, (table._refusal(at) for table, at in parts)), "")
    return refusal or Cells.joined([table.cells([at]) for table, at in parts])


def _order(table: Table, first: Table) -> list[int]:
    """Where the table has each column of the first."""
    ours, theirs = ([folded(title) for title in each.header or ()] for each in (table, first))
    if table.width == first.width and (not ours or ours == theirs):
        return list(range(first.width))
    if ours and sorted(ours) == sorted(set(theirs)):
        return list(map(int, Ids(ours).find(theirs)))
    theirs_are = f"those of {first.rows.name} are {first.titles()}"
    raise InputError(f"{table.rows.name}: the columns are {table.titles()}, but {theirs_are}")
