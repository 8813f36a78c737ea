"""Yes and no, as people, R, pandas and spreadsheets write them."""

import re
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from submod_cli.errors import InputError
from submod_cli.readers.text.cells import Cells
from submod_cli.readers.text.numbers import MISSING, number
from submod_cli.wording import quote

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


def flag_columns(rows: Sequence[Sequence[str]], words: Spellings, columns: Iterable[int]) -> list[int]:
    return [at for at in columns if all(flag_of(row[at], words) is not None for row in rows)]


def parse(cells: Cells, name: str, advice: str = "") -> NDArray[np.bool_]:
    """What each cell says. One that is missing says no."""
    codes, texts = cells.coded()
    meanings = [not re.fullmatch(MISSING, text) and flag_of(text, MARKS) for text in texts]
    if None in meanings:
        found = quote(texts[meanings.index(None)])
        raise InputError(f"{name}: expected flags such as 1, true or yes, found {found}{advice}")
    return np.array(meanings, np.bool_)[codes]


def as_digit(text: str, words: Spellings) -> str:
    word = words.get(text.casefold())
    return text if word is None else "01"[word]
