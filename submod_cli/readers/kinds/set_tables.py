"""Sets in a table: a row for each pair of a set and an item, or for each set with its items or its zeros and ones."""

import json
import re
from collections import Counter

import numpy as np

from submod_cli.data import sparse
from submod_cli.data.matrix import Matrix
from submod_cli.ids import Numbered
from submod_cli.readers.kinds.read_matrix import ROLES, long
from submod_cli.readers.kinds.roles import MEMBERSHIP, assign, columns_named, given_ids
from submod_cli.readers.kinds.wide_tables import vectors_in, wide
from submod_cli.readers.source import Source
from submod_cli.readers.text import flags, header
from submod_cli.readers.text.cells import Cells, as_cells
from submod_cli.readers.text.table import Lists, RaggedError, Table
from submod_cli.readers.text.titles import CLIENT_WORDS, ITEM_WORDS, REMARK_WORDS, SITE_WORDS, folded, stems
from submod_cli.wording import quote

AS_LINES = "for a set on each line, set `format: lines`, with `id: 0` if each starts with its id"
NAME_THEM = f"name the set's under `id` and the item's under `value`; {AS_LINES}"
MAY_BE_SETS = {"item", "paper", "submission"}
SEPARATORS = ("\n", ";", "|", ",")  # an item may hold one that comes later than the true one
BRACKETED = re.compile(r"(?s)\[(.*)\]|\{(.*)\}|frozenset\(\{(.*)\}\)|c\((.*)\)|(?:frozen)?set\(\)|character\(0\)|")
MEMBER = re.compile(r"""'([^']*)'|"([^"]*)"|(\([^()]*\)|\[[^\[\]]*\]|[^\s,'"][^,]*)""")
GLANCE = 1000  # cells


def read_set_table(source: Source) -> Matrix:
    options = source.options
    if all(map(options.has, ROLES)):
        roles = list(map(options.text, ROLES))
        table = source.table(header.above_names, roles)
        marks = [table.column(str(roles[2]))]
        return _of_flags(long(table.with_digits(flags.MARKS, marks), source, roles, False, None), source)
    key = source.id_column("id" if options.has("id") else "candidate")
    names = [key, options.text("value") or options.text("client")]
    may_be_wide = names[1] is None and source.format != "pairs"
    try:
        table = source.table(_above_sets, [*names, *(source.columns() or ())], corner=may_be_wide)
    except RaggedError as error:
        raise RaggedError(f"{error}; {AS_LINES}") from None
    if may_be_wide and (source.columns() or _is_incidence(table.sample, table.plain)):
        table = table.with_digits(flags.MARKS)
        return _of_flags(wide(table, source), source)
    if may_be_wide and table.width == 2 < len(table) and {cell for row in table.sample for cell in row} == {"0", "1"}:
        raise source.error("this may be a matrix of 0 and 1, or pairs; set `columns: [0, 1]`, or `format: pairs`")
    set_column, item_column = _columns(table, names, source)
    numbered = np.arange(len(table), dtype=np.int32), Numbered(len(table))
    rows, ids = numbered if set_column is None else source.coded(table.names(set_column))
    is_per_set = len(ids) == len(table)
    if is_per_set and source.format != "pairs" and flags.are_bits(table.glance(item_column)):
        bits = vectors_in(table, item_column, signed=False)
        return _of_flags(Matrix(source.name, ids, Numbered(bits.shape[1]), bits), source)
    if (lists := _lists_in(table, item_column, source, is_per_set)) is None:
        cells = table.names(item_column, may_be_empty=True)
    else:
        rows, cells = np.repeat(rows, np.diff(lists.starts)), as_cells(lists.values)
    if not (named := ~cells.empty()).any():  # a set without an item is an empty set
        raise source.error(f"column {table.title(item_column)} names no items")
    columns, items = source.coded(cells.pick(named))
    if nulls := source.missing(items):
        named &= Cells.of(nulls).find(cells) < 0
        columns, items = source.coded(cells.pick(named))
    return Matrix(source.name, ids, items, sparse.sets_of_pairs(rows[named], columns, len(ids), len(items)))


def _of_flags(matrix: Matrix, source: Source) -> Matrix:
    rows = matrix.nonzero()
    if (rows.filled() != 1).any():
        raise source.error("a table that marks which set has which item holds only 0 and 1")
    return Matrix(source.name, matrix.rows, matrix.columns, rows._replace(values=None))


def _above_sets(sample: header.Sample) -> bool | None:
    plain = [at for at, title in enumerate(sample[0]) if folded(title) not in REMARK_WORDS]
    if not _is_incidence(sample[1:], plain):
        return header.above_names(sample)
    digits = sample.with_digits(flags.MARKS)
    digits[0] = digits[0] if _is_incidence(sample, plain) else sample[0]
    return header.above_numbers(digits)


def _is_incidence(rows: header.Lines, columns: list[int]) -> bool:
    """Do all columns but one at most, and two at least, hold only flags?"""
    marked = flags.flag_columns(rows, flags.MARKS, columns)
    others = [at for at in columns if at not in marked]
    if len(columns) < 3 or len(others) > 1 or not any(row[at] for row in rows for at in marked):
        return False
    return others in ([], columns[:1]) or len({row[others[0]] for row in rows}) == len(rows)


def _columns(table: Table, names: list[str | None], source: Source) -> tuple[int | None, int]:
    """The column of sets, unless they are numbered, and that of items."""
    sets, items = columns_named(table, names)
    items = next(iter(table.lists)) if items is None and len(table.lists) == 1 else items
    if items is not None and sets is None and (source.options.has("id") or table.index is not None):
        return given_ids(table, source), items
    (sets, items), rest = assign(table, MEMBERSHIP, [sets, items])
    sets = table.named({"id", "name"}) if sets is None else sets
    if items is None or (sets is None and rest and items not in table.lists):
        raise source.error(f"expected a table of set and item, but its columns are {table.titles()}; {NAME_THEM}")
    if names == [None, None] and items not in table.lists and (marks := table.switches(rest)):
        advice = f"if so, name `client`, `candidate` and `value`, and else {NAME_THEM}"
        raise source.error(f"column {table.title(marks[0])} may say which pairs hold; {advice}")
    ours, theirs = (stems(table.heading(at)) if at is not None else frozenset() for at in (sets, items))
    is_backwards = ours & ITEM_WORDS - MAY_BE_SETS or (ours & CLIENT_WORDS and theirs & SITE_WORDS)
    if is_backwards and theirs.isdisjoint(ITEM_WORDS) and names == [None, None] and items not in table.lists:
        raise source.error(f"of the columns {table.titles()}, either may name the sets; {NAME_THEM}")
    return sets, items


def are_printed(cells: list[str]) -> bool:
    """Are these lists as a program prints them? R leaves a single item bare."""
    return any(cells) and (all(map(BRACKETED.fullmatch, cells)) or any(cell.startswith('c("') for cell in cells))


def _lists_in(table: Table, column: int, source: Source, is_per_set: bool) -> Lists | None:
    """The items in each cell, or None if each is one item. `is_per_set` says that no set has a second row."""
    if column in table.lists:
        return table.lists[column]()
    cells, separator = table.names(column, may_be_empty=True), source.options.text("separator")
    if separator is None:
        if source.format == "pairs":
            return None
        first = cells[: GLANCE if is_per_set else 20]
        if are_printed(first):
            return Lists.of(list(map(_members, cells)))
        if not is_per_set or (separator := _separator(list(filter(None, first)), source)) is None:
            return None
    separator = {"blanks": " ", "tab": "\t"}.get(separator, separator)
    if not separator:
        raise source.options.error("expected the text between two items", "separator")
    return Lists.of([cell.split(separator) for cell in cells])


def _separator(cells: list[str], source: Source) -> str | None:
    separator = next((mark for mark in SEPARATORS if any(mark in cell for cell in cells)), None)
    listing = [cell for cell in cells if (separator or " ") in cell]
    if not listing or (separator is None and 2 * len(listing) < len(cells)):
        return None
    counts = Counter(item.strip() for cell in set(cells) for item in cell.split(separator or " "))
    are_names = max(counts.values()) == 1 or 2 * len(listing) < len(cells) or {cell.count(",") for cell in cells} == {1}
    if separator is None or (separator == "," and ", " in listing[0] and are_names):  # such as `Smith, John`
        advice = f"set `separator: {json.dumps(separator or 'blanks')}`, or `format: pairs` if every set has just one"
        raise source.error(f"{quote(listing[0])} may be one item or a list; {advice}")
    return separator


def _members(cell: str) -> list[str]:
    """Of a list as Python, JSON, NumPy, R or PostgreSQL print it."""
    if not (printed := BRACKETED.fullmatch(cell)):
        return [cell]
    inner = "".join(printed.groups(""))
    return list(map("".join, MEMBER.findall(inner))) if re.search(r"""[,'"]""", inner) else inner.split()
