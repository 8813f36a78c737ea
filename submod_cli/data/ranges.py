"""The range that numbers must lie in, wherever they came from."""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from submod_cli.errors import InputError
from submod_cli.runtime.capacity import LARGEST_NUMBER

Place = Callable[[int], str]  # where the number at a position came from
Array = TypeVar("Array", bound=NDArray[Any])


def check(values: Array, place: Place, *, signed: bool = False, infinite: bool = False) -> Array:
    """The values, if none is NaN or absurdly large; nor negative unless `signed`, nor infinite unless `infinite`."""
    least = -LARGEST_NUMBER if signed else 0.0
    if values.size == 0 or least <= float(values.min()) <= float(values.max()) <= LARGEST_NUMBER:
        return values
    good = (values >= np.float64(least)) & (values <= np.float64(LARGEST_NUMBER))
    if infinite:
        good |= np.isposinf(values)
    if not good.all():
        position = int(np.argmin(good.ravel()))
        value = float(values.flat[position])
        if value < 0 and not signed:
            raise InputError(f"{place(position)}: {value:g} is negative; expected 0 or more")
        expected = f"a number within ±{LARGEST_NUMBER:g}" if np.isfinite(value) else "a finite number"
        raise InputError(f"{place(position)}: expected {expected}, found {'NaN' if np.isnan(value) else value}")
    return values
