"""Fractional solutions, as convex combinations of bases: to find one, to round one, and to evaluate one."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from submod_cli import __version__
from submod_cli.arrays import Ints, positions
from submod_cli.errors import InputError
from submod_cli.ids import Ids
from submod_cli.options import CONTINUOUS, Options
from submod_cli.problem import Problem
from submod_cli.result import SCHEMA, Result
from submod_cli.runtime.meter import Meter
from submod_cli.runtime.random import Random
from submod_cli.runtime.threads import limited_to
from submod_cli.solvers.bounds.linearisation import bound_along
from submod_cli.solvers.paper.ene_nguyen import Relaxation
from submod_cli.solvers.paper.initial_greedy import initial_greedy
from submod_cli.solvers.paper.multilinear import multilinear_value, point_of
from submod_cli.solvers.paper.swap_rounding import swap_round
from submod_cli.solvers.run.admission import require_matroid
from submod_cli.solvers.run.clock import GRACE
from submod_cli.solvers.run.context import Run
from submod_cli.solvers.verdict.description import faults_of
from submod_cli.solvers.verdict.verify import concluded, guarantee_fields, summary_of, warn_if_refuted
from submod_cli.tidying import tidy

Combination = tuple[list[Ints], list[float]]  # sets, and their weights


def relax(problem: Problem, options: Options, started: float | None = None) -> dict[str, Any]:
    """The fractional solution that `solve` would round; of an algorithm that rounds none, its one base.

    It raises TimeUp if the time limit comes first.
    """
    _require_extension(problem, "relax")
    if options.algorithm == "auto":
        options = replace(options, algorithm="ene-nguyen", gap=None, alternatives=None, differ=None)
    with limited_to(options.threads):
        run = Run.of(problem, options, started)
        counts = Counter(np.sort(base).tobytes() for base in _bases(run))
        bases, weights = [np.frombuffer(base, np.int32) for base in counts], list(counts.values())
        with run.clock.running(GRACE), run.stats.phase("verify"):
            if faults := _faults(problem, bases):
                raise RuntimeError(f"the fractional solution is not feasible: {faults}")
            figures = multilinear_value(problem.objective, bases, weights, run.random, run.meter)
        holds = not warn_if_refuted(problem) and run.goal.keeps_guarantees
        return {
            "schema": SCHEMA,
            "bases": [
                {"weight": weight / counts.total(), "elements": problem.ids.take(base)}
                for base, weight in zip(bases, weights, strict=True)
            ],
            "x": _shares(bases, weights, problem.ids),
            **tidy(figures),
            **guarantee_fields(run.incumbent.guarantee if holds else None, run.incumbent.in_expectation),
            "instance": summary_of(run),
            "solver": {**options.deciding(), "version": __version__},
            "stats": tidy(run.stats.to_dict()),
        }


def round_fractional(
    problem: Problem, read: Callable[[], Combination], options: Options, started: float | None = None
) -> Result:
    """Swap rounding of the independent sets that `read` gives. Those that are not bases are first filled up."""

    def work(run: Run) -> None:
        with run.clock.running(GRACE):
            with run.stats.phase("swap-rounding"):
                bases = [run.matroid.completed(elements) for elements in sets]
                run.incumbent.partial = swap_round(run.matroid, bases, weights, run.random.fork(), run.meter), None
            bound_along(run, run.objective, 0.0, run.incumbent.selection, (0.0, 1.0))

    _require_extension(problem, "round")
    with limited_to(options.threads):
        run = Run.of(problem, options, started)
        with run.stats.phase("read"):
            sets, weights = read()
        run.incumbent.partial = sets[int(np.argmax(weights))], None
        return concluded(run, work, {"algorithm": "swap-rounding", "seed": options.seed, "minimal": options.minimal})


def evaluate_fractional(problem: Problem, sets: list[Ints], weights: list[float]) -> dict[str, Any]:
    """F at the weighted mean of these sets, which is feasible if each of them is."""
    _require_extension(problem, "the relaxation")
    faults = _faults(problem, sets)
    return {
        "schema": SCHEMA,
        **tidy(multilinear_value(problem.objective, sets, weights, Random(0), Meter())),
        "feasible": not faults,
        "violations": faults,
        "x": _shares(sets, weights, problem.ids),
    }


def _require_extension(problem: Problem, method: str) -> None:
    require_matroid(problem, method)
    if problem.objective.is_estimated:
        raise InputError(f"{method} needs exact values, and influence is known only by samples; use `solve`")


def _bases(run: Run) -> list[Ints]:
    if run.options.algorithm not in CONTINUOUS:
        run.goal.pursue(run)
        return [run.incumbent.selection]
    survey = initial_greedy(run, exact=False)
    with run.clock.running():
        relaxation = Relaxation(run, survey, run.options.samples)
        run.incumbent.promise(relaxation.guarantee, in_expectation=True)
        return relaxation.bases()


def _faults(problem: Problem, sets: Sequence[Ints]) -> list[str]:
    return [f"bases.{i}: {fault}" for i, elements in enumerate(sets) for fault in faults_of(problem, elements)]


def _shares(sets: Sequence[Ints], weights: Sequence[float], ids: Ids) -> dict[str, float]:
    x = point_of(sets, weights, len(ids))
    support = positions(x > 0)
    return dict(zip(ids.take(support), tidy(x[support].round(15).tolist()), strict=True))
