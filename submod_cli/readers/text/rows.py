"""Lines of cells, before anything is known about headers or widths."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from submod_cli.arrays import Ints, Longs, starts_of
from submod_cli.errors import InputError
from submod_cli.readers.text.cells import Cells

BLANKS = " "  # as a delimiter: any run of spaces and tabs


class EmptyError(InputError):
    """There are no rows."""


@dataclass(frozen=True)
class Rows:
    """Row i has `counts[i]` cells from `cells[firsts[i]]` on, of which those from `filled[i]` on are empty."""

    name: str
    cells: Cells
    firsts: Longs
    counts: Longs
    filled: Ints
    lines: Ints
    comments: Sequence[tuple[int, str]] = ()  # line and text
    unit: str = "line"
    files: Sequence[tuple[int, str]] = ()  # if `lines` run through several: how many come before each, and its name

    @staticmethod
    def even(name: str, cells: Cells, height: int, unit: str = "row") -> "Rows":
        """So many rows, among which the cells are shared equally."""
        width, lines = len(cells) // height, np.arange(1, height + 1, dtype=np.int32)
        filled = (~cells.empty().reshape(height, width) * np.arange(1, width + 1, dtype=np.int32)).max(1, initial=0)
        return Rows(name, cells, np.arange(height) * width, np.full(height, width), filled, lines, unit=unit)

    def __len__(self) -> int:
        return len(self.firsts)

    def row(self, index: int, most: int | None = None) -> list[str]:
        """The row's cells up to its last that is not empty."""
        first, filled = int(self.firsts[index]), int(self.filled[index])
        return self.cells[first : first + min(filled, most or filled)]

    def where(self, index: int) -> str:
        before, name = max((file for file in self.files if file[0] < self.lines[index]), default=(0, self.name))
        return f"{name}, {self.unit} {self.lines[index] - before}"

    def line(self, index: int) -> str:
        """Where a row is, in a message that has named the file already."""
        return self.where(index).removeprefix(f"{self.name}, ")

    def pick(self, which: NDArray[Any] | slice) -> "Rows":
        picked = {field: getattr(self, field)[which] for field in ("firsts", "counts", "filled", "lines")}
        return replace(self, **picked)

    def without_empty(self) -> "Rows":
        return self if self.filled.all() else self.pick(self.filled > 0)

    def required(self) -> "Rows":
        """Those that are not empty, of which there must be one."""
        if not self.filled.any():
            raise EmptyError(f"{self.name}: there is no data")
        return self.without_empty()

    def refuse(self, wrong: NDArray[np.bool_], message: str) -> None:
        if wrong.any():
            raise InputError(f"{self.where(int(wrong.argmax()))}: {message}")

    def padded(self) -> "Rows":
        """The rows made equally long by empty cells at their ends."""
        width = int(self.counts.max())
        there = np.arange(width) < self.counts[:, None]
        cells = self.cells.pick(np.where(there, self.firsts[:, None] + np.arange(width), 0).ravel())
        cells.ends[~there.ravel()] = self.cells.starts[0]
        return replace(self, cells=cells, firsts=np.arange(len(self)) * width, counts=np.full(len(self), width))

    def column(self, index: int) -> Cells:
        """The cell at this index of every row. All rows must reach it."""
        return self.cells.pick(self.firsts + index)

    def tails(self, skip: int) -> tuple[Cells, Longs]:
        """The cells that are not empty after the first `skip` of each row, and how many each row has."""
        lengths = np.maximum(self.filled - skip, 0).astype(np.int64)
        starts = starts_of(lengths)
        cells = self.cells
        if starts[-1] < len(cells):
            cells = cells.pick(np.repeat(self.firsts + skip - starts[:-1], lengths) + np.arange(starts[-1]))
        if (empty := cells.empty()).any():
            return cells.pick(~empty), np.diff(starts_of((~empty).view(np.uint8))[starts])
        return cells, lengths


def head(text: bytes, lines: int = 200, comments: bool = False) -> bytes:
    """The first lines, to guess from: so many, or fewer if they are long. `comments` at the top are passed over."""
    preamble = re.match(rb"(?:[ \t]*(?:[#%][^\n]*)?\n)*+(?=.)", text) if comments else None
    start = end = preamble.end() if preamble else 0
    for count in range(lines):
        end = text.find(b"\n", end) + 1 or len(text)
        if end == len(text) or (end - start > 1 << 18 and count >= 4):
            break
    return text[start:end]


def without_declaration(text: bytes) -> tuple[bytes, str | None]:
    """The text with Excel's `sep=` line blanked, and the delimiter that this names."""
    declared = re.match(rb""""?sep=([ -~\t])"?[,;\t]*\n""", text)
    return (text[declared.end() - 1 :], declared[1].decode()) if declared else (text, None)


def usual(widths: NDArray[Any]) -> int:
    """The width of the table. Of equally common widths, the one seen last."""
    return int(Counter(widths[::-1].tolist() or [0]).most_common(1)[0][0])
