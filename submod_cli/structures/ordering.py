"""The heaviest few of many elements, in linear time. Of equal ones the first are taken, on any processor."""

import numpy as np

from submod_cli.arrays import Floats, Ints

PROBES = 1024  # weights from which a cut is guessed, where the wanted are few among many


def heaviest(weights: Floats, among: Ints, count: int) -> Ints:
    """So many of these elements, or all if they are fewer, in the order in which they came."""
    if not 0 < count < len(among):
        return among[:count].copy()
    own = weights.take(among)
    if len(own) > 8 * max(count, PROBES):
        probes = np.sort(own[:: len(own) // PROBES])
        above = np.flatnonzero(own > probes[-12 - len(probes) * 3 * count // (2 * len(own))])
        if len(above) >= count:
            among, own = among[above], own[above]
    lightest = np.partition(own, -count)[-count]
    is_taken = own > lightest
    is_taken[np.flatnonzero(own == lightest)[: count - np.count_nonzero(is_taken)]] = True
    return among[np.flatnonzero(is_taken)]


def heaviest_first(weights: Floats, among: Ints, count: int | None = None) -> Ints:
    """The same, by falling weight."""
    few = among if count is None else heaviest(weights, among, count)
    return few[np.argsort(-weights.take(few), kind="stable")]
