import numpy as np
import pytest

from submod_cli import build, solve
from submod_cli.objectives.facility_location import states
from submod_cli.runtime.meter import Meter
from submod_cli.solvers.greedy.lazy_greedy import LazyGreedy, Params, gains_of
from submod_cli.structures.quantised import QuantisedRows
from tests.models.cases import ints, model
from tests.models.matroids import MATROIDS

pytestmark = pytest.mark.uncompiled


def picks_and_regrets(made, slack, patience, negligible):
    """What the loop picks, and for each pick its true gain and the best gain that fitted."""
    n, state, meter = len(made.problem.ids), made.problem.objective.state(), Meter()
    loop = LazyGreedy(state, gains_of(state, ints(range(n)), meter), meter, n, slack, patience)
    loop.build(made.problem.matroid.independent_set(), ints(range(n)), n, negligible)
    picks = loop.picks().tolist()
    for count, pick in enumerate([*picks, None]):
        chosen = picks[:count]
        fitting = [e for e in range(n) if e not in chosen and made.is_independent([*chosen, e])]
        gains = {e: made.value([*chosen, e]) - made.value(chosen) for e in fitting}
        yield (None if pick is None else gains[pick]), max(gains.values(), default=0)


@pytest.mark.parametrize("matroid", MATROIDS)
@pytest.mark.parametrize(("slack", "patience"), [(0.2, 10**9), (0.2, 0), (0.001, 0), (0.2, 15)])
def test_every_pick_is_within_the_slack_of_the_best(matroid, slack, patience):
    for seed, objective in enumerate(["coverage", "similarity", "sqrt", "exact-sum"]):
        for gain, best in picks_and_regrets(model(objective, matroid, seed, n=25), slack, patience, 0.01):
            if gain is None:
                assert best <= 0.01 + 1e-9
            else:
                assert gain >= (1 if patience > 1000 else 1 - slack) * best - 1e-9


@pytest.mark.parametrize("matroid", MATROIDS)
def test_a_scan_picks_what_the_heap_does_ties_included(matroid):
    def picks(problem, gain_cost):
        everything, state, meter = ints(range(25)), problem.objective.state(), Meter()
        loop = LazyGreedy(state, gains_of(state, everything, meter), meter, 25, 0.0, 10**9, gain_cost=gain_cost)
        loop.build(problem.matroid.independent_set(), everything, 25, 0.0)
        return loop.picks().tolist()

    for seed, objective in enumerate(["coverage", "similarity", "sqrt", "exact-sum"] * 3):
        problem = model(objective, matroid, seed, n=25).problem
        assert picks(problem, gain_cost=1) == picks(problem, gain_cost=np.inf)


@pytest.mark.parametrize("step", [1, -1])
def test_sorted_values_take_one_call_a_pick(step):
    problem = build({"type": "modular", "values": np.arange(1.0, 201)[::step]}, {"type": "uniform", "k": 100})
    assert solve(problem, algorithm="greedy").stats["oracle_calls"] <= 200 + 100 + 2


@pytest.mark.parametrize("matroid", MATROIDS)
def test_greedys_answer_has_its_true_gains_and_is_not_ranked_again(matroid):
    for seed, objective in enumerate(["coverage", "similarity", "sqrt"]):
        made = model(objective, matroid, seed, n=25)
        result = solve(made.problem, algorithm="greedy")
        values = [made.value(result.indices[:count].tolist()) for count in range(len(result.selected) + 1)]
        assert result.gains == pytest.approx(np.diff(values))
        assert result.stats["phases"][-1]["oracle_calls"] <= 2


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_greedy_on_a_dense_matrix_is_the_textbook_loop(dtype):
    """Large enough for bands to be evaluated at once, and for rows to shrink."""
    rng = np.random.default_rng(0)
    scores, weights = rng.random((700, 300)).astype(dtype), rng.integers(1, 4, 700).astype(float)
    best, chosen = np.zeros(700), []
    for _ in range(25):
        chosen.append(int((weights @ np.maximum(scores - best[:, None], 0)).argmax()))
        best = np.maximum(best, scores[:, chosen[-1]])
    objective = {"type": "facility-location", "similarity": scores, "weights": weights}
    result = solve(build(objective, {"type": "uniform", "k": 25}), algorithm="greedy")
    assert result.selected == list(map(str, chosen))
    assert result.value == pytest.approx(weights @ best, rel=1e-12)


@pytest.mark.parametrize("is_sum", [False, True])
@pytest.mark.parametrize("has_costs", [False, True])
@pytest.mark.parametrize("floor", [0, 30])  # which makes the quantised too coarse, so that it gives way
def test_quantised_rows_change_no_pick(monkeypatch, is_sum, has_costs, floor):
    rng, passes, ceilings = np.random.default_rng(0), [], QuantisedRows.ceilings
    objective = {"type": "facility-location", "similarity": floor + rng.random((200, 400)), "weights": rng.random(200)}
    if is_sum:
        objective = {"type": "sum", "terms": [objective, {"type": "modular", "values": rng.random(400) / 10}]}
    budget = {"type": "budget", "costs": 1 + rng.random(400) / 10, "limit": 30}
    problem = build(objective, budget if has_costs else {"type": "uniform", "k": 30})
    plain = solve(problem, algorithm="greedy")
    monkeypatch.setattr(states, "WORTH_QUANTISING", 1)
    monkeypatch.setattr(Params, "worth_bands", 0)
    monkeypatch.setattr(QuantisedRows, "ceilings", lambda *given: passes.append(1) or ceilings(*given))
    shaded = solve(problem, algorithm="greedy")
    assert passes
    assert (shaded.selected, shaded.gains) == (plain.selected, pytest.approx(plain.gains, rel=1e-12))


def test_slack_keeps_the_calls_nearly_linear_where_exact_greedy_is_quadratic():
    n = 300
    problem = build({"type": "features", "features": np.ones((n, 1))}, {"type": "uniform", "k": n // 2})
    calls = {
        algorithm: solve(problem, algorithm=algorithm, epsilon=0.4).stats["phases"][1]["oracle_calls"]
        for algorithm in ("greedy", "ene-nguyen")
    }
    assert calls["greedy"] > n * n / 4
    assert calls["ene-nguyen"] < 25 * n
