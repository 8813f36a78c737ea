"""Where the table lies in rows of cells that may have a title above them, and whether it has a header."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

import numpy as np

from submod_cli.errors import InputError
from submod_cli.readers.text import numbers
from submod_cli.readers.text.flags import LOGICAL, MARKS
from submod_cli.readers.text.header import numeric_columns, stands_out
from submod_cli.readers.text.rows import BLANKS, EmptyError, Rows, usual
from submod_cli.readers.text.splitter import split
from submod_cli.readers.text.table import LOOK_AHEAD, RaggedError, Request, Table
from submod_cli.readers.text.titles import CLIENT_WORDS, SITE_WORDS, folded, is_title
from submod_cli.readers.text.totals import total_rows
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
    return _without(table, totals, "this row adds up others") if (totals := total_rows(table)) else table


def _without(table: Table, rows: list[int], reason: str) -> Table:
    others = f", as are {len(rows) - 1:,} more" if rows[1:] else ""
    warn(f"{table.rows.where(rows[0])}: {reason}, and is left out{others}")
    return replace(table, rows=table.rows.pick(np.delete(np.arange(len(table)), rows)))


def _unpivoted(rows: Rows) -> Rows:
    """pandas puts the names of a pivot table's values in rows above the titles, and that of its ids in one below."""
    firsts = map(rows.row, range(min(3, len(rows) - 3)))
    top = len(list(takewhile(lambda row: not row[0] and len({*row}) == 2 and _is_words(row), firsts)))
    if not top or not 2 < rows.filled[top] == len({*rows.row(top)}):
        return rows
    (name, *cells), ids = rows.row(top + 1), rows.column(0)[top + 2 : LOOK_AHEAD]
    is_repeated = rows.row(0).count(rows.row(0)[-1]) == rows.filled[top] - 1  # else it may be any title
    is_noun = is_title(name) or folded(name) in CLIENT_WORDS | SITE_WORDS
    if cells or not (is_noun or (is_repeated and stands_out(name, ids))):
        return rows.pick(slice(top, None)) if cells and is_repeated else rows
    order = np.arange(len(rows.cells))
    order[rows.firsts[top]] = rows.firsts[top + 1]
    return replace(rows, cells=rows.cells.pick(order)).pick(np.r_[top, top + 2 : len(rows)])


def _explains_titles(table: Table) -> bool:
    """Is the first row a second row of titles or of units: words above all numbers, beside nothing that is an id?"""
    first, *body = table.sample
    words = [first[at] for at in numeric_columns(body)]
    if not first[0] and {*words} == {"-"} and len(body) > 1 and all(row[0] for row in body):  # there are no units
        return True
    if len(body) < 2 or table.width < 2 or not any(words) or any(map(numbers.looks_numeric, words)):
        return False
    is_no_id = not first[0] or stands_out(first[0], [row[0] for row in body])
    are_titles = all(words) and len(set(words)) > 1
    is_mark = not {cell for row in body for cell in row}.union(MARKS).isdisjoint(filter(None, words))
    is_mark |= re.match(r"[\WNSEW]? ?\d", words[0]) is not None  # a number in a form that is not read, as $5 or N52
    return (are_titles or (is_no_id and not re.search(r"\d", first[0]))) and not is_mark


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
