"""Single values, whether they come as text from a file or as objects from Python. `where` starts each message."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence, Set
from contextlib import suppress
from numbers import Integral, Real
from typing import Any, TypeGuard

import numpy as np

from submod_cli.arrays import Floats, Ints
from submod_cli.data import ranges
from submod_cli.errors import InputError
from submod_cli.ids import Ids
from submod_cli.readers.text import numbers
from submod_cli.readers.text.cells import Cells, coded_numbers, firsts_of
from submod_cli.runtime.watch import watched
from submod_cli.wording import describe, quote

FLAGS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
NOTHING = ("null", "Null", "NULL", "~")
MOST = 2**62  # larger counts mean the same: more than there is


def is_nothing(value: object) -> bool:
    return value is None or (isinstance(value, str) and value in NOTHING)


def is_list(value: object) -> TypeGuard[Iterable[Any]]:
    is_scalar = isinstance(value, str | bytes) or getattr(value, "ndim", 1) == 0
    return isinstance(value, Iterable) and not is_scalar and not isinstance(value, Mapping)


def are_numbers(value: object) -> bool:
    """Is this a flat array of them?"""
    return isinstance(value, np.ndarray) and value.ndim == 1 and value.dtype.kind in "biuf"


def as_list(value: object, where: str, what: str = "a list") -> list[Any]:
    if not is_list(value):
        raise InputError(f"{where}: expected {what}, found {describe(value)}")
    if isinstance(value, Set):  # in an order that does not change from run to run
        return sorted(value, key=lambda member: (len(str(member)), str(member)))
    return list(value.tolist() if isinstance(value, np.ndarray) else value)


def as_text(value: object, where: str, what: str = "an id") -> str:
    """A scalar as text. A tuple, such as a vertex of a NetworkX grid, is written as Python prints it."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool | np.bool_):
        return str(value).lower()
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    if value is None or (not isinstance(value, tuple) and (is_list(value) or isinstance(value, Mapping))):
        raise InputError(f"{where}: expected {what}, found {describe(value)}")
    if str(value) in ("nan", "<NA>", "NaT"):
        raise InputError(f"{where}: expected {what}, found a missing value ({value})")
    return str(value)


def as_texts(values: Iterable[object], where: str, what: str = "an id") -> list[str]:
    return [str(value) if type(value) in (str, int) else as_text(value, where, what) for value in values]


def as_codes(values: list[Any], where: str, what: str) -> tuple[Ints, Ids]:
    """Which of the distinct texts each value is, and those texts in the order of their first appearance."""
    if set(map(type, values)) <= {int}:
        with suppress(OverflowError):
            return coded_numbers(np.array(values, np.int64))
    index: dict[str, int] = {}
    codes = np.array([index.setdefault(text, len(index)) for text in as_texts(watched(values), where, what)], np.int32)
    return codes, Ids(index).given_as([values[at] for at in firsts_of(codes).tolist()])


def as_flag(value: object, where: str) -> bool:
    flag = FLAGS.get(str(value).lower()) if isinstance(value, str | bool | np.bool_) else None
    if flag is None:
        raise InputError(f"{where}: expected true or false, found {describe(value)}")
    return flag


def as_number(value: object, where: str, what: str = "a number") -> float:
    """A finite number that is not negative."""
    number = _number(value)
    if number is None or math.isnan(number):
        raise InputError(f"{where}: expected {what}, found {describe(value)}")
    return float(ranges.check(np.array([number]), lambda _: where)[0])


def as_numbers(values: Sequence[Any], place: ranges.Place, stand_in: numbers.StandIn = None) -> Floats:
    """Many numbers, yet to pass `ranges.check`."""
    if are_numbers(values) or set(map(type, values)) <= {float, int, bool}:
        with suppress(OverflowError):
            return np.array(values, np.float64)
    texts = ["null" if value is None and stand_in else value for value in values]
    for at, value in enumerate(texts):
        if type(value) is not str:
            number = float(value) if isinstance(value, bool | np.bool_) else _number(value)
            texts[at] = as_text(value, place(at), "a number") if number is None else repr(number)
    cells = Cells.of(texts)
    if b"," in cells.text:
        at = next(at for at, text in enumerate(texts) if "," in text)
        raise InputError(f"{place(at)}: expected a number without commas, found {quote(texts[at])}")
    return numbers.parse(cells, place, ".", other=stand_in)


def as_integer(value: object, where: str, what: str = "a whole number") -> int:
    if isinstance(value, Integral) and not isinstance(value, bool):
        return int(value)
    if isinstance(value, str) and re.fullmatch(r"[+-]?[0-9]{1,1000}", value):
        return int(value)
    number = _number(value)
    if number is None or not number.is_integer():
        raise InputError(f"{where}: expected {what}, found {describe(value)}")
    return int(number)


def as_count(value: object, where: str, what: str = "a count") -> int:
    count = as_integer(value, where, what)
    if count < 0:
        raise InputError(f"{where}: {describe(value)} is negative; expected {what}")
    return min(count, MOST)


def is_share(value: object) -> TypeGuard[str]:
    return isinstance(value, str) and value.endswith("%")


def is_amount(value: object) -> bool:
    """Is this one number or share, as opposed to data that gives many?"""
    return isinstance(value, Real) or is_share(value) or (isinstance(value, str) and numbers.looks_numeric(value))


def _number(value: object) -> float | None:
    if isinstance(value, str):
        return None if "," in value else numbers.number(value.strip())
    if isinstance(value, Integral):
        return None if isinstance(value, bool) else float(max(min(int(value), 10**300), -(10**300)))
    return float(value) if isinstance(value, Real) else None
