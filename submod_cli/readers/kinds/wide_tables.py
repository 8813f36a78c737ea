"""A table as a matrix: which column holds the ids, and which the numbers, or a whole vector in each cell."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from submod_cli.arrays import Dense, starts_of
from submod_cli.data import ranges
from submod_cli.data.matrix import Matrix
from submod_cli.errors import InputError
from submod_cli.ids import Numbered
from submod_cli.readers.array_objects import floats
from submod_cli.readers.joins import distinct
from submod_cli.readers.kinds.roles import find_ids, given_ids, numbered_rows, serials
from submod_cli.readers.source import Source
from submod_cli.readers.text import flags, header, numbers
from submod_cli.readers.text.cells import Cells
from submod_cli.readers.text.holes import Holes
from submod_cli.readers.text.splitter import split
from submod_cli.readers.text.table import Lists, Table
from submod_cli.readers.text.titles import TOTAL_WORDS, VECTOR_WORDS, folded, is_title, words_in
from submod_cli.runtime import capacity
from submod_cli.wording import counted, quote, warn

WRAPPER = rb"(?i)(?:np\.\w+|array|tensor|point ?z?|\bc) ?\(|dtype=[\w.]+"  # as NumPy, PyTorch, WKT and R print them
PUNCTUATION = bytes.maketrans(b"[](){},;|\n\t", b" " * 11)
MOST_DOUBLES = 1 << 24  # more bits than this are kept in single precision


def wide_table(source: Source) -> Table:
    """The source's table, with 1 and 0 for true and false."""

    def guess(sample: header.Sample) -> bool | None:
        if any(map(is_vector, sample[0])):
            return False
        if len(sample) > 1 and any(map(is_vector, sample[1])):
            return True
        return header.above_numbers(sample.with_digits(flags.LOGICAL))

    return source.table(guess, [source.id_column(), *(source.columns() or ())], corner=True).with_digits(flags.LOGICAL)


def wide(
    table: Table, source: Source, chosen: Sequence[int] = (), signed: bool = False, holes: Holes | None = None
) -> Matrix:
    """The chosen columns; or else those under `columns`; or else the one of vectors, or all but that of the ids."""
    chosen = chosen or [table.column(name) for name in source.columns() or ()]
    vectors = vector_columns(table) if holes is None and len(chosen) < 20 else []
    chosen = chosen or _vector_column(table, source, vectors)
    has_vectors = not set(chosen).isdisjoint(vectors)
    id_column = find_ids(table, source, set(chosen), has_vectors)
    advice = "; list several columns under `id`, or set `id: false` to number the rows"
    columns = chosen or _number_columns(table, source, id_column)
    rows = numbered_rows(table, source) if id_column is None else table.ids(id_column, advice)
    if has_vectors:
        parts = [vectors_in(table, c, signed) if c in vectors else table.numbers([c], signed=signed) for c in chosen]
        values: Any = parts[0] if len(parts) == 1 else np.hstack(parts)
        return Matrix(source.name, rows, Numbered(values.shape[1]), values)
    titles = table.header and [table.header[at] or str(at) for at in columns]
    column_ids = distinct(titles, f"{source.name}, header") if titles else Numbered(len(columns))
    return Matrix(source.name, rows, column_ids, table.numbers(columns, signed=signed, holes=holes, ids=id_column or 0))


def _vector_column(table: Table, source: Source, vectors: list[int]) -> list[int]:
    """The column of vectors that the table stands for, if it does."""
    named = [at for at in vectors if VECTOR_WORDS.intersection(words_in(table.heading(at)))]
    if len(named) == 1 or not vectors:
        return named
    ids = given_ids(table, source)
    plain = [at for at in table.numeric if at not in vectors and at != ids]  # beside these, bits at the left are ids
    vectors = [c for c in vectors if c != ids and (c or not plain or c in table.lists) and holds_numbers(table, c)]
    rivals = [at for at in plain if not is_title(table.heading(at)) or (at and not table.header)]
    if len(vectors) > 1 or (vectors and 1 < len(rivals) >= vectors_in(table, vectors[0], True).shape[1]):
        raise source.error(f"name the column of vectors, or those of numbers, under `columns`: {table.titles()}")
    return vectors


def _number_columns(table: Table, source: Source, id_column: int | None) -> list[int]:
    ids = {id_column, *(() if source.names_columns() and id_column is None else serials(table))}
    columns = [at for at in (table.telling if id_column else table.plain) if at not in ids]
    if not columns:
        raise source.error("there is no column of numbers")
    text = [at for at in columns if at not in table.numeric and any(table.glance(at))]
    text = [] if source.options.has("unreachable") else text
    last = table.cells(text).coded()[1] if text == columns[-1:] else []
    if "" in last and not any(map(numbers.looks_numeric, last)) and table.header and len(columns) > 2:
        warn(f"{source.name}: column {table.title(columns.pop())} holds remarks, and is left out")
    elif text and len(table) > 2:
        advice = "name those that do under `columns`, or for a long table name `client`, `candidate` and `value`"
        raise source.error(f"column {table.title(text[0])} does not hold numbers; {advice}")
    if folded(table.heading(columns[-1])) in TOTAL_WORDS or table.heading(columns[-1]) == "All":
        raise source.error(f"column {table.title(columns[-1])} may add up the others; name those under `columns`")
    return columns


def vector_columns(table: Table) -> list[int]:
    first = list(enumerate(table.sample[0]))
    bits = (at for at, cell in first if not cell.strip("01") and flags.are_bits(table.glance(at)))
    return sorted({*table.lists, *bits, *(at for at, cell in first if is_vector(cell))})


def holds_numbers(table: Table, column: int) -> bool:
    """Unlike a list of tags."""
    values = table.lists[column]().values if column in table.lists else None
    return not isinstance(values, Cells) or all(map(numbers.looks_numeric, values[:5]))


def vectors_in(table: Table, column: int, signed: bool) -> Dense:
    """A row for each cell."""
    if column not in table.lists and flags.are_bits(table.glance(column)):
        return _bits(table, column)
    starts, cells = table.lists[column]() if column in table.lists else _written(table, column)
    sizes = np.diff(starts)
    if (wrong := (sizes != sizes[0]) | (sizes == 0)).any():
        at = int(wrong.argmax())
        expected = f"{counted(int(sizes[0]), 'number')}, as in the first row" if sizes[0] else "a list of numbers"
        raise InputError(f"{table.where(at, column)}: expected {expected}, found {sizes[at] or 'none'}")

    def place(position: int) -> str:
        return table.where(position // int(sizes[0]), column)

    values = numbers.parse(cells, place, ".") if isinstance(cells, Cells) else floats(cells, place(0))
    return ranges.check(values, place, signed=signed).reshape(len(table), -1)


def is_vector(cell: str) -> bool:
    if not re.search(r"[\s,;|\[({]", cell) or numbers.looks_numeric(cell):
        return False
    words = _bare(cell[:200].encode()).decode().split()
    words = words[:-1] if len(cell) > 200 else words
    least = 1 if cell[0] == "[" else 2 if "(" in cell or "." in cell else 3  # "1 2" may well be a name
    return len(words) >= least and all(word == "..." or numbers.looks_numeric(word) for word in words)


def _bare(text: bytes) -> bytes:
    return (re.sub(WRAPPER, b" ", text) if b"(" in text else text).translate(PUNCTUATION)


def _written(table: Table, column: int) -> Lists:
    lines = list(map(_bare, table.cells([column]).raw()))
    for at in (at for at, line in enumerate(lines) if b"..." in line):
        advice = "save it as a list, with tolist(), or as Parquet or .npy"
        raise InputError(f"{table.where(at, column)}: the vector was cut short with '...' as it was printed; {advice}")
    cells, sizes = split(b"\n".join([*lines, b""]), table.rows.name, quotes=False, comments=False).tails(0)
    return Lists(starts_of(sizes), cells)


def _bits(table: Table, column: int) -> Dense:
    size = len((cells := table.cells([column]))[0])
    capacity.require_memory(10 * size * len(cells), table.rows.name)
    if not (wrong := cells.ends - cells.starts != size).any():
        bits = np.frombuffer(b"".join(cells.raw()), np.uint8).reshape(len(cells), size) - np.uint8(ord("0"))
        if not (wrong := bits.max(axis=1) > 1).any():
            return bits.astype(np.float64) if bits.size <= MOST_DOUBLES else bits.astype(np.float32)
    at = int(wrong.argmax())
    raise InputError(f"{table.where(at, column)}: expected {size:,} bits, as in the first row, not {quote(cells[at])}")
