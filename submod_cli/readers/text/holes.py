"""The cells of a matrix that hold no number: blanks, marks of a missing value, and those under `unreachable`."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from submod_cli.arrays import SparseRows
from submod_cli.data import dense, ranges, sparse
from submod_cli.data.matrix import Matrix
from submod_cli.errors import InputError
from submod_cli.readers import scalars
from submod_cli.readers.text import numbers
from submod_cli.wording import quote

ROUNDING = 1e-5  # of the largest distance: 1 − cos(x, x) may fall so far below 0 in single precision...
MOST_ROUNDING = 1e-3  # ...but −1 is no rounding, however large the others are


class Holes:
    """Turns the cells that are `given` as out of reach to infinity, but any missing value to NaN.

    A NaN may yet turn out to be the other half of a triangle. Once that is known, `settled` decides on the rest.
    """

    def __init__(self, given: Any, signed: bool = False) -> None:
        self.signed = signed
        marks = [] if given is None else given if scalars.is_list(given) else [given]
        listed = ["null" if mark is None else str(mark) for mark in marks]
        self.numbers = [value for text in listed if (value := numbers.number(text)) is not None]
        self.texts = {text.strip().casefold() for text in listed}
        self.takes_null = any(map(_is_missing, self.texts))
        self.found = False  # has any value been missing?
        self.unlisted: tuple[str, str] | None = None  # the place and text of the first missing value that is not listed

    def of_text(self, text: str, where: Callable[[], str]) -> float | None:
        if not _is_missing(text):
            return np.inf if text.casefold() in self.texts else None
        if text.casefold() not in self.texts:
            self.unlisted = self.unlisted or (where(), text)
        return np.nan

    def of_null(self, text: str, where: Callable[[], str]) -> float | None:
        """As `of_text`, in a format with a missing value of its own, which any word for one names."""
        return np.nan if self.takes_null and _is_missing(text) else self.of_text(text, where)

    def marked(self, values: NDArray[Any], place: ranges.Place) -> NDArray[Any]:
        """Checked distances, in a copy if any had to change."""
        if self.numbers:
            with np.errstate(over="ignore"):
                listed = np.isin(values, np.array(self.numbers).astype(values.dtype))
            values = np.where(listed, np.inf, values)
        if not values.size or dense.is_plain(values):
            return values
        missing = np.isnan(values)
        self.found |= bool(missing.any())
        if missing.any() and not self.takes_null:
            self.unlisted = self.unlisted or (place(int(missing.argmax())), "NaN")
        if not self.signed and (negative := values < 0).any():
            slack = min(ROUNDING * float(values.max(initial=0, where=np.isfinite(values))), MOST_ROUNDING)
            if (wrong := values < -slack).any():
                at = int(wrong.argmax())
                advice = f"If it means out of reach, set `unreachable: [{values.flat[at]:g}]` beside `file`"
                raise InputError(f"{place(at)}: {values.flat[at]:g} is negative; expected 0 or more. {advice}")
            values = np.where(negative, 0, values)
        ranges.check(np.where(missing, 0, values) if self.found else values, place, signed=self.signed, infinite=True)
        return values

    def settled(self, values: NDArray[Any]) -> NDArray[Any]:
        """The values with infinity for each that is still missing, if `unreachable` allows."""
        if not (missing := np.isnan(values)).any():
            return values
        if self.unlisted:
            where, text = self.unlisted
            found, listed = quote(text) if text else "an empty cell", text if text.isalnum() else f'"{text}"'
            advice = f"if that means out of reach, set `unreachable: [{listed}]` beside `file`, or write `inf`"
            raise InputError(f"{where}: expected a distance, found {found}; {advice}")
        return np.where(missing, np.inf, values)

    def left_out(self, matrix: Matrix) -> Matrix:
        """The matrix with no entry for a hole, where infinity would mean the opposite."""
        if isinstance(rows := matrix.values, SparseRows):
            return replace(matrix, values=sparse.where(rows, np.isfinite(rows.filled())))
        is_given = np.isfinite(self.settled(rows))
        return matrix if is_given.all() else replace(matrix, values=sparse.masked(rows, is_given))


def _is_missing(text: str) -> bool:
    return text in ("", "~", "<NA>", "<na>", "\\N", "\\n") or re.fullmatch(numbers.MISSING, text) is not None
