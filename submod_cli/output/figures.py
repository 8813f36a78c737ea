"""Numbers as people read them, and the gap that a result proves. The summary and the report share these."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple


class Proof(NamedTuple):
    """What a result reached and what nothing can beat: in cost where the problem has one, else in value."""

    measure: str  # "cost" or "value"
    reached: float
    bound: float | None
    status: str

    @classmethod
    def of(cls, result: Mapping[str, Any]) -> "Proof":
        details, status = result["details"], result["status"]
        if details.get("cost") is not None and details.get("cost_lower_bound") is not None:
            return cls("cost", details["cost"], details["cost_lower_bound"], status)
        return cls("value", result["value"], result["upper_bound"], status)

    @property
    def gap(self) -> float | None:
        """The share of the cost that the optimum may save, or the share of the optimum that the value may lack."""
        if self.bound is None:
            return None
        larger = max(self.reached, self.bound)
        return abs(self.reached - self.bound) / larger if larger > 0 and self.status != "optimal" else 0.0

    def sentence(self) -> str:
        """
        >>> Proof("cost", 200, 197, "feasible").sentence()
        'no selection costs less than 197, so at most 1.5% can be saved'
        """
        if self.bound is None or self.gap is None:
            if self.status in ("time-limit", "interrupted"):
                return "nothing was proven before the run was cut short"
            return "nothing is proven, as the function is not monotone and submodular"
        if self.status == "optimal":
            return "no selection costs less" if self.measure == "cost" else "no selection is worth more"
        if self.measure == "cost":
            return f"no selection costs less than {number(self.bound)}, so at most {at_most(self.gap)} can be saved"
        return (
            f"no selection is worth more than {number(self.bound)}, so this is within {at_most(self.gap)} of the best"
        )


def number(value: float) -> str:
    """Six significant digits, and all those before the point.

    >>> [number(x) for x in (1153640.2, 4, 1234.5678, 0.000012)]
    ['1,153,640', '4', '1,234.57', '1.2e-05']
    """
    return f"{value:,.0f}" if 1e5 <= abs(value) < 1e15 else f"{value:,.6g}"


def at_most(share: float) -> str:
    """A percentage of two digits, rounded up so that a claim made with it stays true.

    >>> [at_most(x) for x in (0, 0.00123, 0.015, 0.381)]
    ['0%', '0.13%', '1.5%', '39%']
    """
    if share <= 0:
        return "0%"
    unit = 10.0 ** (math.floor(math.log10(100 * share)) - 1)
    return f"{max(math.ceil(100 * share / unit - 1e-9) * unit, 1e-4):g}%"


def duration(seconds: float) -> str:
    """
    >>> [duration(x) for x in (0.00042, 0.25, 3.14159, 754.2)]
    ['0.4 ms', '250 ms', '3.14 s', '754 s']
    """
    if seconds < 1:
        return f"{1000 * seconds:.{1 if seconds < 0.01 else 0}f} ms"
    return f"{seconds:.3g} s" if seconds < 100 else f"{seconds:,.0f} s"
