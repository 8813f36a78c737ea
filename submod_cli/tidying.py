"""Whole numbers as ints, so that JSON shows 4 and not 4.0. Compiled, as a result may hold millions."""

from typing import Any


def tidy(value: Any) -> Any:
    """This number; or these lists and dicts, which change in place."""
    if isinstance(value, float):
        number = float(value)
        whole = int(number) if abs(number) < 2.0**53 else 0
        if whole == number:
            return whole
        return number
    if isinstance(value, dict):
        for key, item in value.items():
            value[key] = tidy(item)
    elif isinstance(value, list):
        for at, item in enumerate(value):
            value[at] = tidy(item)
    return value
