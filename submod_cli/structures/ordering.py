"""The heaviest few of many elements, in linear time. Of equal ones the first are taken, on any processor."""

import numpy as np

from submod_cli.arrays import Floats, Ints


def heaviest(weights: Floats, among: Ints, count: int) -> Ints:
    """So many of these elements, or all if they are fewer, in the order in which they came."""
    if not 0 < count < len(among):
        return among[:count].copy()
    own = weights.take(among)
    lightest = np.partition(own, -count)[-count]
    is_taken = own > lightest
    is_taken[np.flatnonzero(own == lightest)[: count - np.count_nonzero(is_taken)]] = True
    return among[np.flatnonzero(is_taken)]


def heaviest_first(weights: Floats, among: Ints, count: int | None = None) -> Ints:
    """The same, by falling weight."""
    few = among if count is None else heaviest(weights, among, count)
    return few[np.argsort(-weights.take(few), kind="stable")]
