"""Upper estimates of a concave function of column sums: it lies below each of its tangents."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from submod_cli.arrays import Floats, Ints, SparseRows
from submod_cli.objectives.dual import Dual
from submod_cli.structures.matrix import Matrix


class Curve(NamedTuple):
    height: Callable[[Floats], Floats]  # φ
    rise: Callable[[Floats], Floats]  # φ′
    bend: Callable[[Floats], Floats]  # −φ″


CURVES = {
    "sqrt": Curve(np.sqrt, lambda z: 0.5 / np.sqrt(z), lambda z: 0.25 / np.sqrt(z) / z),
    "log1p": Curve(np.log1p, lambda z: 1 / (1 + z), lambda z: 1 / (1 + z) / (1 + z)),
    "saturate": Curve(lambda z: -np.expm1(-z), lambda z: np.exp(-z), lambda z: np.exp(-z)),
}


class TangentDual(Dual):
    """φ(z) ≤ φ(λ) + φ′(λ)·(z − λ): a multiplier is the column sum at which the tangent touches."""

    def __init__(self, features: SparseRows, weights: Floats, curve: Curve) -> None:
        self.features = Matrix(features)
        self.curve = curve
        self.zeros = np.zeros(features.width)
        totals = self.features.tally(np.arange(features.height, dtype=np.int32), self.zeros, True)
        self.weights = np.where(totals > 0, weights, 0)
        self.upper = np.maximum(totals, 1e-100)
        self.lower = self.upper / (4 * max(1, features.height))  # the square root has no tangent at 0

    def start(self, elements: Ints) -> Floats:
        return self.features.tally(elements, self.zeros, True)

    def constant(self, multipliers: Floats) -> float:
        intercepts = self.curve.height(multipliers) - self.curve.rise(multipliers) * multipliers
        return float((self.weights * intercepts).sum())

    def prices(self, multipliers: Floats, elements: Ints) -> Floats:
        return self.features.dots(elements, self.weights * self.curve.rise(multipliers))

    def slope(self, multipliers: Floats, base: Ints) -> Floats:
        return multipliers - self.features.tally(base, self.zeros, True)

    def metric(self, multipliers: Floats) -> Floats:
        return self.weights * self.curve.bend(multipliers)


class CapDual(Dual):
    """min(cap, z) ≤ λ·cap + (1 − λ)·z, for any λ in [0, 1]."""

    def __init__(self, features: SparseRows, weights: Floats, caps: Floats) -> None:
        self.features = Matrix(features)
        self.weights = weights
        self.caps = caps
        self.lower = np.zeros(features.width)
        self.upper = np.ones(features.width)

    def start(self, elements: Ints) -> Floats:
        return np.minimum(self._filled(elements), 1) / 2

    def constant(self, multipliers: Floats) -> float:
        return float((self.weights * self.caps * multipliers).sum())

    def prices(self, multipliers: Floats, elements: Ints) -> Floats:
        return self.features.dots(elements, self.weights * (1 - multipliers))

    def slope(self, multipliers: Floats, base: Ints) -> Floats:
        return 1 - self._filled(base)

    def metric(self, multipliers: Floats) -> Floats:
        return self.weights * self.caps

    def _filled(self, elements: Ints) -> Floats:
        return self.features.tally(elements, self.lower, True) / np.where(self.caps > 0, self.caps, 1)
