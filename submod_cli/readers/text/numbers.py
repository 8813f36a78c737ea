"""Numbers as people write them: with a decimal point or comma, and perhaps with their thousands grouped."""

import re
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from submod_cli.arrays import Floats, Longs
from submod_cli.data.ranges import Place
from submod_cli.errors import InputError
from submod_cli.readers.text.cells import Cells, firsts_of
from submod_cli.runtime.watch import watched
from submod_cli.wording import quote

GROUP_MARKS = " \u00a0\u202f'’_"
PLAIN = re.compile(r"-?[0-9]+(?:\.[0-9]+)?(?:e[+-][0-9]+)?")
INFINITE = r"(?i)[+-]?\.?inf(inity)?"
MISSING = r"(?i)[+-]?\.?nan|#?n/?a|null|none|#[a-z/0]+[!?]|[-?]"
EITHER_WAY = r"[+-]?[1-9]\d{0,2}[.,]\d{3}"  # 1,234 is a thousand and more to some, and little more than one to others

StandIn = Callable[[str, Callable[[], str]], float | None] | None  # the value of a text that is no number, by its place


def number(text: str, point: str = ".") -> float | None:
    """The value of `text` if `point` is its decimal mark, or None if it is no number then."""
    text = text.replace("\u2212", "-")
    if re.fullmatch(INFINITE, text):
        return -np.inf if text[0] == "-" else np.inf
    marks = GROUP_MARKS + ("," if point == "." else ".")
    grouped = rf"[1-9]\d{{0,2}}([{marks}])(?:\d{{2,3}}\1)*\d{{3}}"
    if not re.fullmatch(rf"[+-]?(?:(?:\d+|{grouped})(?:[{point}]\d*)?|[{point}]\d+)(?:[eE][+-]?\d+)?", text, re.ASCII):
        return None
    return float(re.sub(f"[{marks}]", "", text).replace(",", "."))


def looks_numeric(text: str) -> bool:
    """Is this a number in some style, or what stands for a missing one?"""
    if PLAIN.fullmatch(text):
        return True
    return number(text) is not None or number(text, ",") is not None or re.fullmatch(MISSING, text) is not None


def decimal_mark(texts: Iterable[str]) -> str | None:
    """The decimal mark of the first text that is a number with only one of the two."""
    for text in texts:
        if ("." in text or "," in text) and (number(text) is None) != (number(text, ",") is None):
            return "," if number(text) is None else "."
    return None


def parse(
    cells: Cells, place: Place, point: str | None, clues: Iterable[str] = (), doubt: bool = False, other: StandIn = None
) -> Floats:
    """The cells' values. Without `point` they settle the decimal mark themselves, or else the `clues` around them do.

    A point is taken for a decimal point unless something speaks against it or there is `doubt`, as under semicolons.
    """
    values = cells.decimals(point or ".")
    if point is None and (doubt or np.isnan(values).any()):
        point = decimal_mark(cells[:100]) or _hidden_mark(cells, place, clues)
        values = cells.decimals(point) if point == "," else values
    unread = np.flatnonzero(np.isnan(values))
    found = [_number_at(text, point or ".", place, position, other) for position, text in _distinct(cells, unread)]
    values[unread] = np.array(found)[cells.pick(unread).coded()[0]]
    return values


def _distinct(cells: Cells, positions: Longs) -> Iterator[tuple[int, str]]:
    """The position and text of each of these cells that is the first with its text."""
    codes, texts = cells.pick(positions).coded()
    return watched(zip(positions[firsts_of(codes)].tolist(), texts, strict=True))


def _number_at(text: str, point: str, place: Place, position: int, stand_in: StandIn) -> float:
    if (value := number(text, point)) is not None:
        return value
    if stand_in and (value := stand_in(text, lambda: place(position))) is not None:
        return value
    other_style = number(text) is not None or number(text, ",") is not None
    style = f" with {quote(point)} as the decimal mark (see `decimal`)" if other_style else ""
    raise InputError(f"{place(position)}: expected a number{style}, found {quote(text) if text else 'an empty cell'}")


def _hidden_mark(cells: Cells, place: Place, clues: Iterable[str]) -> str:
    """The decimal mark, where the first cells do not show it."""
    positions = np.flatnonzero(cells.whole_numbers() < 0)
    if mark := decimal_mark(text for _, text in _distinct(cells, positions)):
        return mark
    for position, text in _distinct(cells, positions):
        if re.fullmatch(EITHER_WAY, text):
            if mark := decimal_mark(clues):
                return mark
            doubt = f"{place(position)}: {quote(text)} may mean {text.replace(',', '.')} or {re.sub('[.,]', '', text)}"
            raise InputError(f'{doubt}; set `decimal: "."` or `decimal: ","` beside `file` to name the decimal mark')
    return "."
