"""Wherever a run is stopped, it leaves a feasible answer and no false claim."""

from itertools import count

import numpy as np
import pytest

from submod_cli import build, solve
from submod_cli.errors import UnsolvedError
from submod_cli.result import Interrupted
from submod_cli.runtime.watch import TimeUp, showing
from tests.models.cases import model


def stopped_at(checkpoint, signal, problem, **options):
    passed = count()

    def display(task, done):
        if task not in ("read", "verify", "assigning clients") and next(passed) == checkpoint:
            raise signal

    with showing(display):
        try:
            return solve(problem, **options)
        except Interrupted as interruption:
            return interruption.result


@pytest.mark.parametrize(("signal", "status"), [(TimeUp, "time-limit"), (KeyboardInterrupt, "interrupted")])
@pytest.mark.parametrize("algorithm", ["auto", "ene-nguyen"])
@pytest.mark.parametrize(
    ("objective", "matroid"), [("distances", "minimums"), ("log-det", "graphic"), ("python", "python")]
)
def test_at_any_checkpoint(objective, matroid, algorithm, signal, status):
    made = model(objective, matroid, 3, n=12, pinned=True)
    optimum, statuses, has_bound = made.optimum(), set(), False
    for checkpoint in [*range(12), *(int(12 * 1.4**i) for i in range(1, 12))]:
        result = stopped_at(checkpoint, signal, made.problem, algorithm=algorithm)
        chosen = made.positions(result.selected)
        assert made.is_independent(chosen)
        assert len(chosen) == result.instance["rank"]
        assert result.value == pytest.approx(made.value(chosen))
        has_bound |= result.upper_bound is not None  # once there is one, no later stop is without
        assert not has_bound or result.upper_bound >= optimum - 1e-9
        assert result.status != "optimal" or result.value >= optimum * (1 - 1e-6)
        assert result.value >= (result.guarantee or 0) * optimum
        statuses.add(result.status)
    assert status in statuses
    assert has_bound


def test_k_center_that_leaves_a_client_out_is_no_answer():
    distances = np.where(np.random.default_rng(0).random((30, 30)) < 0.1, 1.0, np.inf)
    np.fill_diagonal(distances, 0)
    problem = build({"type": "k-center", "distance": distances}, {"type": "uniform", "k": 3})
    with pytest.raises(UnsolvedError):
        solve(problem, time_limit=1e-6)
