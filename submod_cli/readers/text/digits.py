"""Cells to numbers. Each result is the nearest double, as `float` would give it."""

import numpy as np

from submod_cli.arrays import Floats, Longs
from submod_cli.runtime.watch import checkpoint

PLUS, MINUS, ZERO, NINE, LOWER_E, UPPER_E = b"+-09eE"
POWERS = np.array([float(10**i) for i in range(23)])  # all that a double holds exactly
EXACT = 2**53


def whole_numbers(text: bytes, starts: Longs, ends: Longs) -> Longs:
    """The value of each cell that is up to 18 digits with no sign and no leading zero, and -1 for any other."""
    values = np.empty(len(starts), np.int64)
    for cell in range(len(starts)):
        values[cell] = _whole_number(text, int(starts[cell]), int(ends[cell]))
        if cell % 4194304 == 4194303:
            checkpoint()
    return np.asarray(values)


def _whole_number(text: bytes, start: int, end: int) -> int:
    if not 0 < end - start <= 18 or (text[start] == ZERO and end - start > 1):
        return -1
    value = 0
    for at in range(start, end):
        digit = text[at] - ZERO
        if not 0 <= digit <= 9:
            return -1
        value = 10 * value + digit
    return value


def decimals(text: bytes, starts: Longs, ends: Longs, point: int) -> Floats:
    """The value of each cell such as -12.5e3, with the byte `point` as its decimal mark, and NaN for any other."""
    values = np.empty(len(starts))
    for cell in range(len(starts)):
        values[cell] = _decimal(text, int(starts[cell]), int(ends[cell]), point)
        if cell % 262144 == 262143:
            checkpoint()
    return np.asarray(values)


def _decimal(text: bytes, start: int, end: int, point: int) -> float:
    at = start + (start < end and text[start] in (PLUS, MINUS))
    mantissa = digits = 0
    mark = -1
    while at < end and (ZERO <= text[at] <= NINE or (text[at] == point and mark < 0)):
        if text[at] == point:
            mark = digits
        else:
            mantissa = 10 * mantissa + text[at] - ZERO if mantissa <= EXACT else mantissa
            digits += 1
        at += 1
    places = digits - mark if mark >= 0 else 0
    power = _whole_number(text, at + 2 + (text[at + 2] == ZERO), end) if end - at == 4 else -1
    if power >= 0 and text[at] in (LOWER_E, UPPER_E) and text[at + 1] in (PLUS, MINUS):  # as C prints it
        places, at = places + (power if text[at + 1] == MINUS else -power), end
    if digits and at == end and mantissa <= EXACT and abs(places) < len(POWERS):
        # Both operands are exact, so the one rounding is the right one (Clinger 1990).
        value = mantissa / POWERS[places] if places > 0 else mantissa * POWERS[-places]
        return float(-value if text[start] == MINUS else value)
    try:
        written = text[start:end] if digits and (at == end or text[at] in (LOWER_E, UPPER_E)) else b"nan"
        return np.nan if b"_" in written else float(written if point == ord(".") else written.replace(b",", b"."))
    except ValueError:
        return np.nan
