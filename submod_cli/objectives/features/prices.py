"""The inner loop of `TangentDual`."""

import numpy as np

from submod_cli.arrays import Floats, Ints, SparseRows


def bent_prices(features: SparseRows, heights: Floats, lines: Floats, elements: Ints) -> Floats:
    """`heights` has weight · φ of each entry. `lines` has each column's λ, weight · φ′(λ) and weight · φ(λ)."""
    starts, columns, amounts = features.starts, features.columns, features.filled()
    prices = np.zeros(len(elements))
    for place in range(len(elements)):
        total = 0.0
        for i in range(starts[elements[place]], starts[elements[place] + 1]):
            column = columns[i]
            total += lines[column, 1] * min(amounts[i], lines[column, 0]) + max(0.0, heights[i] - lines[column, 2])
        prices[place] = total
    return np.asarray(prices)
