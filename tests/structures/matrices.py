"""Small matrices in every kind of storage. Their entries are quarters, so sums are exact and ties are common."""

import numpy as np

from submod_cli.arrays import SparseRows, starts_of

STORAGES = ("float32", "float64", "sparse", "pattern")
WIDTHS = (*range(1, 20), 31, 32, 33, 63, 64, 65, 127, 128, 129, 257, 1024, 1030, 2100)  # around the loops' lengths


def quarters(rng, *shape):
    return rng.integers(5, size=shape) / 4


def stored(rng, storage, height, width):
    """A matrix as plain doubles, and in the given storage."""
    plain = quarters(rng, height, width) * (rng.random((height, width)) < rng.choice([0, 0.1, 0.5, 1], (height, 1)))
    if storage.startswith("float"):
        data = plain.astype(storage)
        data.flags.writeable = False
        return plain, data
    rows = [rng.permutation(np.flatnonzero(row)) for row in plain]
    starts, columns = starts_of(np.count_nonzero(plain, axis=1)), np.concatenate(rows).astype(np.int32)
    if storage == "pattern":
        return np.sign(plain), SparseRows(starts, columns, None, width)
    return plain, SparseRows(starts, columns, np.concatenate([plain[i, row] for i, row in enumerate(rows)]), width)
