"""The options that steer a solver. This module imports nothing heavy, as `--help` shows its defaults."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from numbers import Integral, Real
from typing import Any

from submod_cli.errors import InputError

TWO_PHASES = ("auto", "ene-nguyen", "buchbinder-feldman-schwartz")
CONTINUOUS = (*TWO_PHASES, "continuous-greedy")
ALGORITHMS = (*CONTINUOUS, "greedy", "threshold-greedy", "stochastic-greedy", "residual-random-greedy", "random")
USERS_OF = {"samples": CONTINUOUS, "steps": CONTINUOUS, "first_phase": TWO_PHASES}  # options that only some take
GRADIENTS = ("auto", "exact", "sampled")
LEAST_EPSILON = 1e-4  # the work grows as 1/ε, and beneath this the guarantee gains nothing that shows
MOST_SAMPLES = 1 << 30
MOST_STEPS = 10_000
LEAST_C, MOST_C = 0.01, 1e9
MOST_THREADS = 256
MOST_ALTERNATIVES = 100


@dataclass(frozen=True)
class Options:
    algorithm: str = "auto"
    epsilon: float = 0.05
    seed: int = 0
    gradient: str = "auto"
    samples: int | str | None = None  # a count, "theory", or None for the solver's choice
    time_limit: float | None = None
    minimal: bool = False
    threads: int | None = None
    gap: float | None = None  # a share; it may be given as text, such as "0.1%"
    alternatives: int | None = None
    differ: int | str | None = None  # a count, or a share such as "10%"
    steps: int | None = None  # of continuous greedy
    first_phase: float | None = None  # its c
    moves: int | None = None  # the most chosen elements that are not in the start
    explicit: frozenset[str] = frozenset()  # those that were given for this very run, and so must have an effect

    @classmethod
    def of(cls, *layers: Mapping[str, Any]) -> "Options":
        """Checked. Later layers win over earlier ones, but for their values that are None. The last is `explicit`."""
        given = {key: value for layer in layers for key, value in layer.items() if value is not None}
        for name, value in given.items():
            if name not in CHECKS:
                raise TypeError(f"there is no option {name!r}; the options are {', '.join(CHECKS)}")
            given[name], (holds, expected) = _plain(name, value), CHECKS[name]
            if not holds(given[name]):
                raise InputError(f"{name}: expected {expected}, found {given[name]!r}")
        options = cls(**given, explicit=frozenset(key for key in given if layers[-1].get(key) is not None))
        if "differ" in given and "alternatives" not in given:
            raise InputError("differ: it has no effect without `alternatives`")
        for name in given:
            if name in ("gap", "alternatives") and options.algorithm != "auto":
                raise InputError(f"{name}: only `auto` can work for that, not {options.algorithm}")
            if options.algorithm not in (users := USERS_OF.get(name, ALGORITHMS)):
                options.refuse([name], f"on {options.algorithm}, but only on {', '.join(users)}")
        return options

    def refuse(self, names: Iterable[str], where: str) -> None:
        """Raise if one of these options, which have no effect `where`, was given for this run."""
        if idle := [name for name in names if name in self.explicit]:
            raise InputError(f"{idle[0]}: it has no effect {where}")

    def for_one_iteration(self) -> "Options":
        """Those of a default run within this one."""
        return replace(self, algorithm="auto", time_limit=None, gap=None, alternatives=None, differ=None)

    def deciding(self) -> dict[str, Any]:
        """The options that decide the answer, as a result lists them."""
        names = ("algorithm", "epsilon", "seed", "gradient", "samples", "time_limit", "minimal")
        others = ("steps", "first_phase", "gap", "alternatives", "differ", "moves")
        asked = [name for name in others if getattr(self, name) is not None]
        return {name: getattr(self, name) for name in (*names, *asked)}


def _plain(name: str, value: Any) -> Any:
    """Numbers as Python's, which JSON can write, whether they come as text or from NumPy."""
    if isinstance(value, str):
        if name == "gap":
            return _share(value) if value.endswith("%") else _number(value)
        return int(value) if name == "differ" and value.isascii() and value.isdigit() else value
    if isinstance(value, bool) or not isinstance(value, Real):
        return value
    return int(value) if isinstance(value, Integral) else float(value)


def _number(text: str) -> float | str:
    """The text itself if it is no number, for the message to show."""
    try:
        return float(text)
    except ValueError:
        return text


def _share(text: str) -> float | str:
    percent = _number(text.removesuffix("%"))
    return text if isinstance(percent, str) else percent / 100


def _is_number(value: object) -> bool:
    return type(value) in (int, float)


def _is_count(value: object, most: int) -> bool:
    return type(value) is int and 1 <= value <= most


def _is_share(value: object) -> bool:
    return isinstance(value, str) and value.endswith("%") and type(share := _share(value)) is float and 0 < share <= 1


CHECKS: dict[str, tuple[Callable[[Any], bool], str]] = {  # and what is expected, in words
    "algorithm": (lambda x: x in ALGORITHMS, "one of " + ", ".join(ALGORITHMS)),
    "epsilon": (
        lambda x: _is_number(x) and LEAST_EPSILON <= x < 1 - 1 / math.e,
        f"a number from {LEAST_EPSILON:g} to less than 1 - 1/e = 0.632",
    ),
    "seed": (lambda x: type(x) is int, "a whole number"),
    "gradient": (lambda x: x in GRADIENTS, "one of " + ", ".join(GRADIENTS)),
    "samples": (lambda x: x == "theory" or _is_count(x, MOST_SAMPLES), f"a count from 1 to {MOST_SAMPLES}, or theory"),
    "time_limit": (lambda x: _is_number(x) and 0 < x < math.inf, "a number of seconds above 0"),
    "minimal": (lambda x: isinstance(x, bool), "true or false"),
    "threads": (lambda x: _is_count(x, MOST_THREADS), f"a count from 1 to {MOST_THREADS}"),
    "gap": (lambda x: _is_number(x) and 0 <= x < 1, "a share from 0 to less than 1, such as 0.001 or 0.1%"),
    "alternatives": (lambda x: _is_count(x, MOST_ALTERNATIVES), f"a count from 1 to {MOST_ALTERNATIVES}"),
    "differ": (lambda x: _is_count(x, 2**31) or _is_share(x), "a count from 1, or a share such as 10%"),
    "steps": (lambda x: _is_count(x, MOST_STEPS), f"a count from 1 to {MOST_STEPS}"),
    "first_phase": (lambda x: _is_number(x) and LEAST_C <= x <= MOST_C, f"a number from {LEAST_C:g} to {MOST_C:g}"),
    "moves": (lambda x: type(x) is int and x >= 0, "a count from 0"),
}
