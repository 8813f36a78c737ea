"""A heaviest base of a partition matroid in one pass, which the bound asks for at every step. O(n log limit)."""

import numpy as np

from submod_cli.arrays import Floats, Ints, Longs

NOTHING = -np.inf  # the key of an empty place


def best_of_parts(weights: Floats, among: Ints, part: Ints, places: Longs) -> Ints:
    """Part p has the places from places[p] to places[p + 1]: a heap of its best so far, with the lightest on top."""
    held, keys, count = np.empty(places[len(places) - 1], np.int32), np.empty(places[len(places) - 1]), 0
    for node in range(len(held)):
        held[node], keys[node] = -1, NOTHING
    for i in range(len(among)):
        element = among[i]
        key = weights[element]
        first, end = places[part[element]], places[part[element] + 1]
        if first == end or key <= keys[first]:
            continue
        node, child = first, first + 1
        while child < end:
            child += child + 1 < end and keys[child + 1] < keys[child]
            if keys[child] >= key:
                break
            held[node], keys[node] = held[child], keys[child]
            node, child = child, 2 * child - first + 1
        held[node], keys[node] = element, key
    for node in range(len(held)):
        held[count] = held[node]
        count += held[node] >= 0
    return np.asarray(held)[:count]
