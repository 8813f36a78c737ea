"""What a sample shows of a true share.

Take N independent terms in [0, 1] whose sum has the mean N·p. For x on either side of p, their mean is x or further out
with a chance of at most exp(−N · KL(x ‖ p)) (Hoeffding 1963, Theorem 1). The terms need not be alike.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

ROUNDING = 1e-9  # of a share, for the sums behind it


class Interval(NamedTuple):
    """What a sample of so many trials shows, but for this chance on each side."""

    trials: float
    risk: float

    def lower(self, seen: float) -> float:
        """The least true share that may show as this one."""
        return self._furthest(seen * (1 - ROUNDING), 0.0, divergence)

    def upper(self, seen: float) -> float:
        """The largest true share that may show as this one or less."""
        return self._furthest(seen * (1 + ROUNDING), 1.0, divergence)

    def upper_line(self, near: float) -> tuple[float, float]:
        """The slope and intercept of a line that is nowhere below `upper`, and close to it near this share.

        KL(x ‖ p) ≥ (1 − e^−λ)·p − λ·x for every λ > 0.
        """
        allowed = -math.log(self.risk) / self.trials
        rate = min(1.0, math.sqrt(2 * allowed / near))
        return rate / -math.expm1(-rate) * (1 + ROUNDING), allowed / -math.expm1(-rate)

    def least_seen(self, true: float) -> float:
        """The least that this true share, or a larger one, may show as."""
        return self._furthest(true, 0.0, lambda p, x: divergence(x, p)) * (1 - ROUNDING)

    def _furthest(self, start: float, end: float, distance: Callable[[float, float], float]) -> float:
        """By bisection, and rounded away from the start."""
        near = start = min(max(start, 0.0), 1.0)
        while (middle := (near + end) / 2) not in (near, end):
            if self.trials * distance(start, middle) < -math.log(self.risk):
                near = middle
            else:
                end = middle
        return end


def divergence(x: float, p: float) -> float:
    """KL(x ‖ p) of two Bernoulli distributions."""
    if not 0 < p < 1:
        return 0.0 if x == p else math.inf
    hits = x * (math.log(x) - math.log(p)) if x > 0 else 0.0
    return hits + ((1 - x) * (math.log1p(-x) - math.log1p(-p)) if x < 1 else 0.0)


def trials_for(seen: float, true: float, risk: float) -> float:
    """With so many, a sample that shows the first share rules out the second."""
    distance = divergence(min(seen, 1.0), true)
    return -math.log(risk) / distance if distance > 0 else math.inf
