"""Is a table's first row a header? Is its first column made of ids? Each guess is None where the file cannot tell."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise

from submod_cli.readers.text.flags import Spellings, as_digit
from submod_cli.readers.text.numbers import looks_numeric, number
from submod_cli.readers.text.titles import NOUNS, folded, is_title, stems

Lines = Sequence[Sequence[str]]
LOOK_ACROSS = 20  # columns


class Sample(list[list[str]]):
    """The first rows of a table, all equally long, and how many rows the table has."""

    def __init__(self, rows: list[list[str]], height: int) -> None:
        super().__init__(rows)
        self.height = height

    def with_digits(self, words: Spellings) -> "Sample":
        return Sample([[as_digit(cell, words) for cell in row] for row in self], self.height)


Guess = Callable[[Sample], bool | None]


def above_numbers(sample: Sample) -> bool | None:
    """For a table of numbers that may have ids on its left."""
    first, body = sample[0], sample[1:]
    numeric = numeric_columns(body) if body else list(range(len(first) > 1, len(first)))
    labels = [first[column] for column in numeric if column or len(first) == 1]
    worded = [bool(label) and not looks_numeric(label) for label in labels]
    if not labels:
        return above_names(sample)
    if all(worded):
        return True
    ids, are_distinct = [row[0] for row in body], len(set(labels)) == len(labels)
    if (not first[0] and all(labels)) or (0 in numeric and not looks_numeric(first[0])):
        if any(worded) or (first[0] and is_title(first[0])):
            return True
        # Numbers above numbers, and an odd corner: that may also be a slip in the first cell of the data.
        is_index = len(set(ids)) == len(ids) and (0 not in numeric or all(map(str.isdigit, ids)))
        return True if is_index and are_distinct and (not first[0] or len(first) > 2) else None
    if any(worded):
        return True if is_title(first[0]) else None
    if body and _measure_columns(labels, body, numeric[-len(labels) :]):
        return True if 0 not in numeric and is_title(first[0]) else None
    if first == ["0"] and len(body) > 1 and all("." in cell for cell in ids):
        return None  # pandas writes it above a series that has no name
    if not body or not are_distinct or not all(map(str.isdigit, labels)):
        return False
    if 0 not in numeric:  # whole numbers that may be ids, to the right of a word that may be their title
        if shape_of(first[0]) in map(shape_of, ids):
            return False
        suspect = stands_out(first[0], ids) or counts_up(labels) or all_fractions(body, numeric)
        return True if is_title(first[0]) else None if suspect and len(labels) > 1 else False
    if first[0].isdigit() and all_fractions(body, numeric):
        return None if counts_up(first) or (len(first) > 2 and ascends(first)) else False
    is_numbered = counts_up(first) and len(first) > 2  # pandas numbers the columns that have no names
    is_long = first[0] == "0" and len(first) > 3 and sample.height > len(first)
    return None if is_numbered and (is_long or sample.height == len(first) + 1) else False


def above_names(sample: Sample) -> bool | None:
    """For a table whose cells are ids, such as edges or pairs."""
    first, columns = sample[0], [[row[i] for row in sample[1:]] for i in range(len(sample[0]))]
    if all(map(looks_numeric, first)):
        return False
    if not first[0] and all(first[1:]):
        return True
    if any(cell in column for cell in first[:LOOK_ACROSS] for column in columns[:LOOK_ACROSS]):
        return False
    if all(map(is_title, first[:2])):
        return True
    odd = any(stands_out(cell, column) for cell, column in zip(first, columns, strict=True))
    alike = any(shape_of(cell) in map(shape_of, column) for cell, column in zip(first, columns, strict=True))
    if len(sample) == 1:  # it may be all that a failed export has left
        return None if first[1:] and any(cell.isalpha() and stems(cell) & NOUNS for cell in first) else False
    return odd if odd != alike else None


def repeats_titles(header: Sequence[str] | None, sample: Sample) -> bool:
    """For a table that goes on from one with this header."""
    titles = set(map(folded, header or ())) - {""}
    shared = titles.intersection(map(folded, sample[0]))
    return bool(shared) and (shared == titles or not any(map(looks_numeric, shared)))


def numeric_columns(body: Lines) -> list[int]:
    """Those in which most cells that are not empty are numbers, so that one slip does not change a column's kind."""
    votes = ([looks_numeric(cell) for cell in column[:20] if cell] for column in zip(*body, strict=True))
    return [index for index, vote in enumerate(votes) if 2 * sum(vote) > len(vote)]


def shape_of(text: str) -> str:
    """What ids of one series share: `s12` and `s7` have one shape, and so have all single letters."""
    return "a" if len(text) == 1 and text.isalpha() else re.sub(r"\d+", "0", text) if re.search(r"\d", text) else text


def stands_out(cell: str, column: Sequence[str]) -> bool:
    """Is the column one series, and the cell a word that is not of it?"""
    if not column or looks_numeric(cell):
        return False
    shapes = set(map(shape_of, column))
    return all(map(looks_numeric, column)) or (len(set(column)) > 1 and len(shapes) == 1 and shapes != {shape_of(cell)})


def counts_up(cells: Sequence[str]) -> bool:
    return len(cells) > 1 and any(list(cells) == [str(i + first) for i in range(len(cells))] for first in (0, 1))


def ascends(digits: Sequence[str]) -> bool:
    return list(digits) == sorted(set(digits), key=lambda cell: (len(cell), cell))


def all_fractions(body: Lines, columns: Sequence[int]) -> bool:
    cells = [row[column] for row in body[:20] for column in columns[:LOOK_ACROSS]]
    return 4 * sum(not cell.lstrip("-").isdigit() and number(cell, ",") != 0 for cell in cells) > 3 * len(cells)


def _measure_columns(labels: Sequence[str], body: Lines, columns: Sequence[int]) -> bool:
    """Are these numbers a series apart from those below, as years, wavelengths and the numbers of sites are?"""
    values = [number(cell) or number(cell, ",") or 0.0 for cell in labels[:LOOK_ACROSS]]
    below = [abs(number(row[at]) or number(row[at], ",") or 0.0) for row in body for at in columns[:LOOK_ACROSS]]
    steps = [later - earlier for earlier, later in pairwise(values)]
    if len(body) < 2 or not steps or min(steps) * max(steps) <= 0:
        return False
    return min(values) > (5 if len(steps) > 1 else 50) * max(below) > 0 or (set(steps) == {1} and values[0] >= 100)
