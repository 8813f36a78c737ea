"""Is a table's first row a header? Is its first column made of ids? Each guess is None where the file cannot tell."""

import re
from collections.abc import Callable, Sequence

from submod_cli.instance.text.numbers import looks_numeric, number

Lines = Sequence[Sequence[str]]


class Sample(list[list[str]]):
    """The first rows of a table, all equally long, and how many rows the table has."""

    def __init__(self, rows: list[list[str]], height: int) -> None:
        super().__init__(rows)
        self.height = height


Guess = Callable[[Sample], bool | None]


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


ID_WORDS = _words(
    "id ids key name names label index idx row no nr code fid objectid geoid zip client customer candidate site "
    "facility element item set node vertex point player student agent bidder user unnamed"
)
SOURCE_WORDS = _words("source src from tail u origin start fromnodeid fromnode fromid sourceid node1 id1")
TARGET_WORDS = _words("target dst dest to head v destination end tonodeid tonode toid targetid node2 id2")
VALUE_WORDS = _words("value weight length distance dist cost km score similarity probability time")
GROUP_WORDS = _words("group class category type cluster part region department")
TOTAL_WORDS = _words("total totals grandtotal sum summe gesamt totaal totale somme")
COLUMN_WORDS = ID_WORDS | SOURCE_WORDS | TARGET_WORDS | VALUE_WORDS | GROUP_WORDS


def folded(name: str) -> str:
    """A column's name without letter case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", name.casefold())


def names_ids(name: str) -> bool:
    """Is this what people call a column of ids? Tools that write an index leave its name empty."""
    return not name or folded(name).removesuffix("0") in ID_WORDS or bool(re.search(r"[ _.](?i:id)$|[a-z]I[Dd]$", name))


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
    if (not first[0] and all(labels)) or (0 in numeric and not looks_numeric(first[0])):
        if any(worded) or (first[0] and names_ids(first[0])):
            return True
        ids = [row[0] for row in body]  # numbers above numbers: a corner that is a slip looks much the same
        is_index = len(set(ids)) == len(ids) and (0 not in numeric or all(map(str.isdigit, ids)))
        return True if is_index and len(set(labels)) == len(labels) and (not first[0] or len(first) > 2) else None
    if any(worded):
        return True if names_ids(first[0]) else None
    if not body or len(set(labels)) < len(labels) or not all(label.isdigit() for label in labels):
        return False
    if 0 not in numeric:  # whole numbers that may be ids, to the right of a word that may be their title
        ids = [row[0] for row in body]
        if names_ids(first[0]) and _shape(first[0]) not in map(_shape, ids):
            return True
        suspect = _stands_out(first[0], ids) or _counts_up(labels) or _all_fractions(body, numeric)
        return None if suspect and len(labels) > 1 and _shape(first[0]) not in map(_shape, ids) else False
    if _counts_up(first) and (_all_fractions(body, numeric) or (len(first) > 2 and sample.height == len(first) + 1)):
        return None
    return False


def above_names(sample: Sample) -> bool | None:
    """For a table whose cells are ids, such as edges or pairs."""
    first, columns = sample[0], [[row[i] for row in sample[1:]] for i in range(len(sample[0]))]
    if all(looks_numeric(cell) for cell in first):
        return False
    if not first[0] and all(first[1:]):
        return True
    seen = {cell for column in columns for cell in column}
    if any(cell in seen for cell in first):
        return False
    if all(folded(cell) in COLUMN_WORDS or names_ids(cell) for cell in first[:2]):
        return True
    if any(_stands_out(cell, column) for cell, column in zip(first, columns, strict=True)):
        return True
    alike = any(_shape(cell) in map(_shape, column) for cell, column in zip(first, columns, strict=True))
    return False if alike or len(sample) == 1 else None


def starts_with_ids(header: Sequence[str] | None, body: Lines, shape: tuple[int, int]) -> bool | None:
    """For a table of numbers with so many rows and columns."""
    column = [row[0] for row in body]
    if shape[1] < 2 or not body:
        return False
    if 0 not in numeric_columns(body) or (header and (names_ids(header[0]) or set(column) <= set(header[1:]))):
        return True
    if len(set(column)) < len(column) or not all(cell.isdigit() for cell in column) or shape[0] == shape[1]:
        return False
    if header and _shape(header[0]) in map(_shape, header[1:]):
        return False
    if any(len(cell) > 1 and cell[0] == "0" for cell in column):
        return True
    suspect = (_counts_up(column) and len(column) > 2) or (header and _all_fractions(body, range(1, shape[1])))
    return None if suspect and shape[1] > 2 else False


def numeric_columns(body: Lines) -> list[int]:
    """Those in which most cells that are not empty are numbers, so that one slip does not change a column's kind."""
    votes = ([looks_numeric(cell) for cell in column[:20] if cell] for column in zip(*body, strict=True))
    return [index for index, vote in enumerate(votes) if 2 * sum(vote) > len(vote)]


def _shape(text: str) -> str:
    """What ids of one series share: `s12` and `s7` have one shape, and so have all single letters."""
    return "a" if len(text) == 1 and text.isalpha() else re.sub(r"\d+", "0", text) if re.search(r"\d", text) else text


def _stands_out(cell: str, column: Sequence[str]) -> bool:
    """Is the column one series, and the cell a word that is not of it?"""
    if not column or looks_numeric(cell):
        return False
    shapes = set(map(_shape, column))
    return all(map(looks_numeric, column)) or (len(column) > 1 and len(shapes) == 1 and shapes != {_shape(cell)})


def _counts_up(cells: Sequence[str]) -> bool:
    return len(cells) > 1 and any(list(cells) == [str(i + first) for i in range(len(cells))] for first in (0, 1))


def _all_fractions(body: Lines, columns: Sequence[int]) -> bool:
    cells = [row[column] for row in body[:20] for column in columns[:20]]
    return 4 * sum(not cell.lstrip("-").isdigit() and number(cell, ",") != 0 for cell in cells) > 3 * len(cells)
