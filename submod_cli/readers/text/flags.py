"""Yes and no, as people, R, pandas and spreadsheets write them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from submod_cli.readers.text.cells import Cells
from submod_cli.readers.text.header import Lines, Sample
from submod_cli.readers.text.numbers import number

if TYPE_CHECKING:
    from submod_cli.readers.text.table import Table

Spellings = Mapping[str, bool]

LOGICAL: Spellings = {"true": True, "wahr": True, "vrai": True, "false": False, "falsch": False, "faux": False}
WORDS: Spellings = {**LOGICAL, "t": True, "yes": True, "y": True, "f": False, "no": False, "n": False}
MARKS: Spellings = {**WORDS, "x": True, "": False}  # in a table of crosses


def flag_of(text: str, words: Spellings = WORDS) -> bool | None:
    """What the text says, or None if it is no flag."""
    word = words.get(text.casefold())
    if word is None and text[:1] in ("0", "1") and not text[1:2].isdigit() and text != "1,000":
        value = float(text) if len(text) == 1 else number(text.replace(",", "."))
        return value == 1 if value in (0, 1) else None
    return word


def are_bits(cells: list[str]) -> bool:
    """Short strings of 0 and 1 are numbers, unless some start with 0."""
    size = len(cells[0])
    if size < 3 or any(len(cell) != size or cell.strip("01") for cell in cells):
        return False
    return any(cell[0] == "0" for cell in cells) or (size >= 8 and any("1" in cell[4:] for cell in cells))


def flag_columns(rows: Lines, words: Spellings, columns: Iterable[int]) -> list[int]:
    return [at for at in columns if all(flag_of(row[at], words) is not None for row in rows)]


def presence(table: "Table", columns: list[int]) -> list[int]:
    """Those of these columns that hold flags, of which some say no."""
    marks = flag_columns(table.sample, WORDS, columns)
    return [at for at in marks if {*map(flag_of, table.cells([at]).coded()[1][:20])} == {True, False}]


def digit_sample(sample: Sample, words: Spellings) -> Sample:
    """The sample with 1 and 0 for these words."""
    return Sample([[_digit(cell, words) for cell in row] for row in sample], sample.height)


def with_digits(table: "Table", words: Spellings, columns: Sequence[int] | None = None) -> "Table":
    """The table with 1 and 0 for these words, in these columns or in those that hold only flags."""
    if columns is None:
        worded = (at for at in table.plain if "" in words or any(row[at].casefold() in words for row in table.sample))
        columns = flag_columns(table.sample, words, worded)
    codes, texts = table.cells(columns).coded()
    if words.keys().isdisjoint(map(str.casefold, texts)):
        return table
    digits = Cells.of(_digit(text, words) for text in texts).pick(codes)
    typed = {at: digits.pick(slice(place, None, len(columns))) for place, at in enumerate(columns)}
    return replace(table, typed={**table.typed, **typed})


def _digit(text: str, words: Spellings) -> str:
    word = words.get(text.casefold())
    return text if word is None else "01"[word]
