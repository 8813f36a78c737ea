"""Pick the best subset under limits, with a proof of how good it is.

>>> problem = build({"type": "coverage", "sets": {"A": [1, 2], "B": [2], "C": [3]}}, {"type": "uniform", "k": 2})
>>> result = solve(problem)
>>> result.status, result.selected, result.value
('optimal', ['A', 'C'], 3)

The names in `__all__` are the whole public interface. They load on first use, so that the command starts quickly.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

    from submod_cli.api.calls import evaluate, report
    from submod_cli.api.fractional import relax, round
    from submod_cli.api.points import FractionalSolution
    from submod_cli.api.selecting import select
    from submod_cli.errors import InfeasibleError, InputError, InputWarning
    from submod_cli.instance.load import build, load
    from submod_cli.problem import Problem
    from submod_cli.result import Result, Verdict

__version__ = "0.2.0"
__all__ = [
    "FractionalSolution",
    "InfeasibleError",
    "InputError",
    "InputWarning",
    "Problem",
    "Result",
    "Verdict",
    "build",
    "evaluate",
    "load",
    "relax",
    "report",
    "round",
    "select",
    "solve",
]

_HOMES = {
    "FractionalSolution": "api.points",
    "InfeasibleError": "errors",
    "InputError": "errors",
    "InputWarning": "errors",
    "Problem": "problem",
    "Result": "result",
    "Verdict": "result",
    "build": "instance.load",
    "evaluate": "api.calls",
    "load": "instance.load",
    "relax": "api.fractional",
    "report": "api.calls",
    "round": "api.fractional",
    "select": "api.selecting",
}


def solve(
    problem: Problem,
    *,
    algorithm: str | None = None,
    epsilon: float | None = None,
    seed: int | None = None,
    gradient: str | None = None,
    samples: int | str | None = None,
    time_limit: float | None = None,
    minimal: bool | None = None,
    threads: int | None = None,
    gap: float | str | None = None,
    start: Iterable[Any] | Result | None = None,
    moves: int | None = None,
    alternatives: int | None = None,
    differ: int | str | None = None,
    steps: int | None = None,
    first_phase: float | None = None,
    progress: bool | Callable[[float, float, float | None], object] | None = None,
) -> Result:
    """Solve with the options of `submod solve`. Where one is None, the instance's `solver` key or the default holds.

    `start` is a result or lists ids. `progress` is True for a bar, or a function of the seconds, the value and the
    bound. The time limit counts from this call. The KeyboardInterrupt of a Ctrl-C has the best answer as `.result`.
    """
    given = {name: value for name, value in locals().items() if name not in ("problem", "start", "progress")}
    from submod_cli.api.calls import solved

    return solved(problem, given, start, progress)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    found = globals()[name] = getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
    return found


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
