"""The bound from a sample of the clients, beside enumeration."""

from itertools import combinations

import numpy as np
import pytest
from scipy.spatial.distance import cdist

from submod_cli import build, solve
from submod_cli.instance.builders import location
from submod_cli.options import Options
from submod_cli.solvers.pairs import plan, statistical
from submod_cli.solvers.pairs.source import PairSource
from submod_cli.solvers.run.context import Run

N, K = 16, 3


@pytest.fixture(autouse=True)
def _no_matrix(monkeypatch):
    monkeypatch.setattr(location, "MOST_STORED", -1)


@pytest.mark.parametrize("draws", [30, 100_000])
@pytest.mark.parametrize("kind", ["plain", "quality", "opening costs", "budget", "distances"])
@pytest.mark.parametrize("width", [3, 60])  # in many dimensions, a site is worth little but to itself
def test_it_holds_from_a_poor_answer_and_nears_the_optimum(width, kind, draws):
    rng = np.random.default_rng(width)
    points, weights, extra = rng.normal(size=(N, width)), rng.integers(5, size=N), rng.random(N)
    metric = "euclidean" if kind == "distances" else "cosine"
    objective = {"type": "facility-location", "points": points, "metric": metric, "weights": weights}
    constraint = {"type": "budget", "costs": [1] * N, "limit": K} if kind == "budget" else {"type": "uniform", "k": K}
    if kind == "quality":
        objective = {"type": "sum", "terms": [objective, {"type": "modular", "values": extra}]}
    if kind == "opening costs":
        objective["opening_costs"] = extra
    source = PairSource(run := Run.of(build(objective, constraint), Options()))
    source.submit(np.arange(K, dtype=np.int32))
    statistical.RandomClients.of(source, source.radii(), draws / N).bound(1e8)

    far, sign = cdist(points, points, metric), {"quality": 1, "opening costs": -1}.get(kind, 0)
    scores = -far if kind == "distances" else (1 - far).clip(0)
    every = (list(chosen) for size in range(1, K + 1) for chosen in combinations(range(N), size))
    best = max(scores[chosen].max(axis=0) @ weights + sign * extra[chosen].sum() for chosen in every)
    assert run.incumbent.confidence == 0.999
    assert run.incumbent.bound >= best
    if draws > 1000 and kind != "distances":  # there, what so few sites save themselves is most of the cost
        assert run.incumbent.bound <= 1.15 * best


def test_a_bound_from_a_sample_says_so_and_seldom_misses(monkeypatch):
    """With one site to choose, the sample hardly flatters the best one, so it is the margin that makes the bound."""
    monkeypatch.setattr(plan.Params, "work", lambda _: 1e5)
    monkeypatch.setattr(plan.Params, "most_in_passes", 6000)
    monkeypatch.setattr(plan.OnDemand, "_enumerate", lambda _: None)
    monkeypatch.setattr(statistical, "CONFIDENCE", 0.8)
    rng = np.random.default_rng(0)
    axes = np.eye(10)
    homes, weights = axes[rng.choice(10, 4000, p=[0.46, *[0.06] * 9])] + 0.01, rng.integers(3, size=4000)
    objective = {"type": "facility-location", "points": axes, "clients": homes, "metric": "cosine", "weights": weights}
    problem, best = build(objective, {"type": "uniform", "k": 1}), ((1 - cdist(axes, homes, "cosine")) @ weights).max()
    results = [solve(problem, seed=seed) for seed in range(20)]
    stated = [result for result in results if result.details.get("confidence") == 0.8]
    assert len(stated) >= 16  # a sample's bound that the answer refutes is left out
    assert all(best <= result.upper_bound <= 1.5 * best for result in stated)
    assert {(result.status, result.guarantee) for result in stated} == {("feasible", None)}
