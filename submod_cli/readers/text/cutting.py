"""Where the table lies in rows of cells that may have a title above them, and whether it has a header."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from submod_cli.arrays import Floats
from submod_cli.errors import InputError
from submod_cli.readers.text import numbers
from submod_cli.readers.text.flags import LOGICAL, MARKS
from submod_cli.readers.text.header import numeric_columns, stands_out
from submod_cli.readers.text.rows import BLANKS, EmptyError, Rows, usual
from submod_cli.readers.text.splitter import split
from submod_cli.readers.text.table import LOOK_AHEAD, RaggedError, Request, Table
from submod_cli.readers.text.titles import TOTAL_WORDS, folded, words_in
from submod_cli.wording import counted, quote, some, warn

MOST_TITLES = 20
MARK_WITHOUT_GAP = r"[#%][^\s#%!]"  # a comment that starts so may be data


def cut_table(rows: Rows, request: Request, header: bool | None, delimiter: str | None, decimal: str | None) -> Table:
    """The table in rows that are not empty."""
    guess, wanted, corner = request
    rows = rows.required()
    wanted = [name for name in wanted if not name.isdigit()] if header is not False else []
    if corner and len(rows) > 3:
        is_triangle = rows.counts[1] <= 3 and (np.diff(rows.counts[1:]) == 1).all()  # its rows end with their numbers
        rows = rows.padded() if is_triangle else _unpivoted(rows)
    count = usual(rows.counts[: 4 * LOOK_AHEAD])
    top = _row_with(wanted, rows)
    titles = _titles(rows, count, corner) if top is None else top
    above, rows = rows.pick(slice(titles)), rows.pick(slice(titles, None))
    names = None
    if corner and header is not False and len(rows) > 1 and _lacks_corner(rows, count):
        names, rows = ["", *rows.row(0)], rows.pick(slice(1, None))
    width = _width(rows, len(names or ()))
    if names is None and top is None and (wanted or (corner and header is None)):
        names = _commented_header(rows, width, wanted, delimiter)
    if names is None:
        sample = Table(rows, width).sample
        header = True if wanted else guess(sample) if header is None else header
        if header is None:
            doubt = f"{rows.where(0)}: {some(sample[0], 4)} may be a header or the first row of data"
            raise InputError(f"{doubt}; set `header: true` or `header: false` beside `file`")
        if header:
            names, rows = list(sample[0]), rows.pick(slice(1, None))
    if titles and names is None:
        like_data = not _is_words(above.row(0)) if delimiter == BLANKS else above.filled[0] > 1
        like_data |= above.filled[0] < width and any({*above.row(0)} & {*row} for row in Table(rows, width).sample)
        if like_data and above.lines[-1] + 1 == rows.lines[0]:
            raise _ragged(above, 0, width, rows.lines[0])
        warn(f"{above.where(0)}: {quote(' '.join(above.row(0)))} does not fit the table below; it is taken for a title")
    if not len(rows):
        raise EmptyError(f"{rows.name}: there is no data under the header {some(names or [])}")
    table = Table(rows, width, names, delimiter, decimal)
    for _ in range(2 * bool(names)):
        if _explains_titles(table):
            table = _without(table, [0], "this row explains the titles")
    totals = _totals(table)
    if len(totals) == 1 and TOTAL_WORDS.isdisjoint(map(folded, table.rows.row(totals[0], 2))):  # `Lump Sum`, by chance?
        doubt = f"{table.rows.where(totals[0])}: this row adds up others, and may be their total or data"
        raise InputError(f"{doubt}; call it `Total` to have it left out, or else give it another name")
    return _without(table, totals, "this row adds up others") if totals else table


def _without(table: Table, rows: list[int], reason: str) -> Table:
    others = f", as are {len(rows) - 1:,} more" if rows[1:] else ""
    warn(f"{table.rows.where(rows[0])}: {reason}, and is left out{others}")
    return replace(table, rows=table.rows.pick(np.delete(np.arange(len(table)), rows)))


def _unpivoted(rows: Rows) -> Rows:
    """pandas puts the name of a pivot table's values in a row above the titles, and that of its ids in one below."""
    top = rows.row(0)
    if top[0] or len({*top}) > 2 or not _is_words(top) or not 2 < rows.filled[1] == len({*rows.row(1)}):
        return rows
    order, has_name = np.arange(len(rows.cells)), rows.filled[2] == 1
    order[rows.firsts[1]] = rows.firsts[1 + has_name]
    return replace(rows, cells=rows.cells.pick(order)).pick(np.delete(np.arange(len(rows)), [0, 2 * has_name]))


def _explains_titles(table: Table) -> bool:
    """Is the first row a second row of titles or of units: words above all numbers, beside nothing that is an id?"""
    first, *body = table.sample
    words = [first[at] for at in numeric_columns(body)]
    if len(body) < 2 or table.width < 2 or not any(words) or any(map(numbers.looks_numeric, words)):
        return False
    is_no_id = not first[0] or stands_out(first[0], [row[0] for row in body])
    are_titles = all(words) and len(set(words)) > 1
    is_mark = not {cell for row in body for cell in row}.union(MARKS).isdisjoint(filter(None, words))
    is_mark |= re.match(r"[\WNSEW]? ?\d", words[0]) is not None  # a number in a form that is not read, as $5 or N52
    return (are_titles or (is_no_id and not re.search(r"\d", first[0]))) and not is_mark


def _totals(table: Table) -> list[int]:
    """The rows like `South Total`, or else like `Total South`, that add up all above or those since the last such."""
    size, text, width = len(table), table.rows.cells.text, min(2, table.width)
    last = [at for at in range(size)[-2:] if TOTAL_WORDS.intersection(words_in(" ".join(table.rows.row(at, 2))))]
    last += [size - 1] * (table.rows.row(size - 1, 1) == ["All"])  # as pandas calls it
    start = int(table.rows.cells.starts[table.rows.firsts[0]])
    words = (word for word in (b"otal", b"OTAL") if text.find(word[0], start) >= 0)  # one letter is found much sooner
    places = np.array([found.start() for word in words for found in re.finditer(word, text)], np.int64)
    names, is_at = table.cells(range(width if len(places) else 0)), partial(np.isin, test_elements=places, kind="table")
    styles = is_at(names.ends - 4) | is_at(names.ends - 5), is_at(names.starts + 1)
    called = [sorted({*(np.flatnonzero(named) // width).tolist(), *last} - {0, 1}) for named in styles]
    for column in list(table.numeric)[:LOOK_AHEAD] if any(called) else ():
        with suppress(InputError):
            values = table.numbers([column], signed=True).ravel()
            if totals := max((_adding_up(values, rows) for rows in called), key=len):
                return totals
    return []


def _adding_up(values: Floats, called: list[int]) -> list[int]:
    totals, sums, repeated, before = [], values.cumsum(), 0.0, 0.0
    for at in called:
        above = sums[at - 1] - repeated
        if values[at] and min(abs(above - values[at]), abs(above - before - values[at])) <= abs(values[at]) / 1000:
            totals.append(at)
            repeated, before = repeated + values[at], above
    return totals


def _row_with(wanted: Sequence[str], rows: Rows) -> int | None:
    for index in range(min(len(rows), MOST_TITLES) if wanted else 0):
        full = rows.counts[index] >= rows.filled[index : index + 2].max() - 1
        if full and set(map(folded, wanted)) <= set(map(folded, rows.row(index))):
            return index
    return None


def _titles(rows: Rows, count: int, corner: bool) -> int:
    """How many rows stand above the table: words that do not fill its width, or that a blank line sets apart."""
    filled = usual(rows.filled[: 4 * LOOK_AHEAD])
    ends_in_numbers = not _is_words(rows.row(len(rows) - 1))
    for index in range(min(len(rows) - 1, MOST_TITLES)):
        cells, above_words = rows.row(index), _is_words(rows.row(index + 1))
        gap, *further = np.diff(rows.lines[index : index + 4]) > 1
        apart = above_words and gap and not any(further)
        lone = len(cells) == 1 < filled and (rows.counts[index] == 1 or above_words or " " in cells[0])
        if rows.counts[index] >= filled and len(cells) <= count and not lone:  # it fits the table
            spans = above_words and not index and all(rows.row(1)) and rows.filled[1] > max(sum(map(bool, cells)), 2)
            is_title = (apart or (spans and cells[0] != "")) and _is_words(cells) and ends_in_numbers
        elif apart:
            is_title = True
        else:
            is_header = len(cells) > 1 and _is_words(cells) and not above_words and b"," in rows.cells.text[:4096]
            is_header |= corner and _lacks_corner(rows.pick(slice(index, None)), count)
            is_title = _is_words(cells[:2]) and not is_header  # a header of the wrong width must be reported
        if not is_title:
            return index
    return min(len(rows) - 1, MOST_TITLES)


def _is_words(cells: Sequence[str]) -> bool:
    return not any(numbers.looks_numeric(cell) or cell.casefold() in LOGICAL for cell in cells[:50])


def _lacks_corner(rows: Rows, count: int) -> bool:
    """Is the first row a header as R writes it, with no cell above the ids?"""
    is_short = bool(rows.counts[0] == rows.filled[0] == count - 1 > 1 and rows.filled[1] == count)
    return is_short and _is_words(rows.row(0)) and not _is_words(rows.row(1)[1:])


def _width(rows: Rows, least: int) -> int:
    """The number of columns: every row must have so many cells, and only empty ones beyond."""
    width = max(least, int(rows.filled[0]))
    if not least:  # the first row may end in empty cells
        width = max(width, min(int(rows.counts[0]), usual(rows.filled[: 4 * LOOK_AHEAD])))
    if (ragged := (rows.counts < width) | (rows.filled > width)).any():
        raise _ragged(rows, int(ragged.argmax()), width, rows.lines[0])
    return width


def _ragged(rows: Rows, index: int, width: int, model: int) -> RaggedError:
    found = f"found {max(rows.filled[index], min(width, rows.counts[index]))}: {some(rows.row(index), 6)}"
    return RaggedError(f"{rows.where(index)}: expected {counted(width, 'cell')}, as in {rows.unit} {model}, {found}")


def _commented_header(rows: Rows, width: int, wanted: Sequence[str], delimiter: str | None) -> list[str] | None:
    """The header in the last comment above the table, where NumPy and SNAP put it."""
    above = [text for line, text in rows.comments if line < rows.lines[0]]
    if not above or delimiter is None:
        return None
    cells = split(above[-1].lstrip("#%").encode() + b"\n", rows.name, delimiter, comments=False, quotes=None)
    if not len(cells) or cells.filled[0] != width:
        return None
    names, first = cells.row(0), rows.row(0)
    is_apart = (re.match(MARK_WITHOUT_GAP, above[-1]) or first[0] in names) and _is_words(names) > _is_words(first[1:])
    return names if (_row_with(wanted, cells) == 0 if wanted else is_apart) else None
