"""Whole runs without a matrix, beside enumeration and beside runs with one."""

import os
from itertools import count

import networkx as nx
import numpy as np
import pytest

from submod_cli import InfeasibleError, build, solve
from submod_cli.errors import UnsolvedError
from submod_cli.geometry.passes import tiles
from submod_cli.instance.builders import location
from submod_cli.options import Options
from submod_cli.result import Interrupted
from submod_cli.runtime.watch import TimeUp
from submod_cli.solvers.pairs import plan, sampled
from submod_cli.solvers.pairs.source import PairSource
from submod_cli.solvers.run.context import Run
from tests.objectives.facility_location.test_missing_pairs import LISTS, N, assert_is_true, limited

SEEDS = range(int(os.environ.get("SUBMOD_SEEDS", "2")))
SIZE = 60
OPTIMA = {}  # with the whole matrix, for every room


@pytest.mark.parametrize("kinds", LISTS, ids="+".join)
@pytest.mark.parametrize("source", ["roads", "points"])
def test_against_enumeration(on_demand, source, kinds):
    on_demand()
    for seed in SEEDS:
        made, stated = limited(source, kinds, seed, has_penalty=(seed + len(kinds[0])) % 3 == 0)
        if not stated.feasible:
            with pytest.raises(InfeasibleError):
                solve(stated.problem())
            continue
        problem, best = stated.problem(), min(stated.feasible, key=made.merit)
        result = solve(problem, gap=0 if seed % 4 == 1 else None)
        assert stated.allows(list(map(int, result.selected)))
        assert_is_true(result, made, best)
        assert seed % 4 != 1 or result.status == "optimal"
        assert not (problem.objective.is_on_demand and problem.objective.has_scores)


@pytest.mark.parametrize("kinds", [(), ("minimums",)], ids=len)
@pytest.mark.parametrize("source", ["roads", "points"])
def test_a_mean_distance_against_enumeration(on_demand, source, kinds):
    on_demand()
    for seed in SEEDS:
        made, stated = limited(source, kinds, seed)
        total = made.weights.sum()
        mean = made.merit(range(N))[1] / total * (1 + seed % 3) + 0.01
        enough = [len(chosen) for chosen in stated.feasible if made.merit(chosen) <= (0, mean * total)]
        pins = {"include": list(map(str, stated.include)), "exclude": list(map(str, stated.exclude))}
        try:
            result = solve(build(made.spec, stated.specifications() or None, target={"mean_distance": mean}, **pins))
        except InfeasibleError:
            assert not enough
        except UnsolvedError:
            assert kinds
        else:
            assert made.merit(map(int, result.selected)) <= (0, mean * total)
            assert result.spend_lower_bound <= min(enough) <= result.spend


def objectives(rng):
    roads = nx.random_geometric_graph(SIZE, 0.2, seed=1)
    nx.set_edge_attributes(roads, {edge: int(rng.integers(1, 50)) for edge in roads.edges}, "weight")
    return {
        "plane": {"points": rng.random((SIZE, 2)), "weights": rng.lognormal(size=SIZE)},
        "embeddings": {"points": rng.normal(0.3, size=(SIZE, 10)).astype(np.float32), "metric": "cosine"},
        "roads": {"graph": roads},
        "radius": {"points": rng.random((SIZE, 2)), "radius": 0.25, "penalty": 0.4},
    }


def limits(rng):
    first, second = ({str(e): f"g{group}" for e, group in enumerate(rng.integers(3, size=SIZE))} for _ in range(2))
    quotas = [{"type": "partition", "groups": groups, "limit": 3, "minimum": 1} for groups in (first, second)]
    return {
        "count": {"constraint": {"type": "uniform", "k": 9}},
        "quotas": {"constraint": quotas},
        "budget": {"constraint": {"type": "budget", "costs": 1 + rng.random(SIZE), "limit": 12}},
        "target": {"target": "80%"},
    }


@pytest.mark.parametrize(
    ("kind", "limit"),
    [("plane", "count"), ("plane", "budget"), ("embeddings", "quotas"), ("embeddings", "count"),
     ("embeddings", "target"), ("roads", "count"), ("radius", "count")],
)  # fmt: skip
def test_against_the_whole_matrix(on_demand, kind, limit):
    rng = np.random.default_rng(0)
    objective, limit_keys = {"type": "facility-location", **objectives(rng)[kind]}, limits(rng)[limit]
    if (kind, limit) not in OPTIMA:
        OPTIMA[kind, limit] = solve(build(objective, **limit_keys), gap=0)
    best = OPTIMA[kind, limit]
    on_demand()
    problem = build(objective, **limit_keys)
    result = solve(problem)
    assert (best.status, problem.objective.is_on_demand) == ("optimal", True)
    if limit == "target":
        assert 0.8 * best.spend <= result.spend_lower_bound <= best.spend <= result.spend <= best.spend + 1
    elif kind == "embeddings":
        assert 0.98 * best.value <= result.value <= best.value * (1 + 1e-6)
        assert best.value <= result.upper_bound <= 1.05 * best.value
    else:
        least, cost = best.details["cost"], result.details["cost"]
        assert 0.85 * least <= result.details["cost_lower_bound"] <= least * (1 + 1e-9)
        assert least * (1 - 1e-6) <= cost <= 1.08 * least


@pytest.fixture
def embeddings(monkeypatch):
    monkeypatch.setattr(location, "MOST_STORED", -1)
    monkeypatch.setattr(plan.Params, "work", lambda _: 1e6)
    vectors = np.random.default_rng(0).normal(0.3, size=(SIZE, 10))
    units = vectors / np.linalg.norm(vectors, axis=1, keepdims=True)
    problem = build({"type": "facility-location", "points": vectors, "metric": "cosine"}, {"type": "uniform", "k": 6})
    return problem, lambda result: (units[list(map(int, result.selected))] @ units.T).max(axis=0).clip(0).sum()


@pytest.mark.parametrize("stop", [TimeUp, KeyboardInterrupt])
def test_a_run_that_is_stopped_in_any_pass_has_a_true_answer(embeddings, stop, monkeypatch):
    problem, value_of = embeddings
    best = solve(problem).value
    for last in range(4):
        calls = count()

        def checkpoint(*_, last=last, calls=calls):
            if next(calls) == last:
                raise stop

        monkeypatch.setattr(tiles, "checkpoint", checkpoint)
        try:
            result = solve(problem)
        except Interrupted as interrupted:
            result = interrupted.result
        assert result.status == ("time-limit" if stop is TimeUp else "interrupted")
        assert (len(result.selected), result.value) == (6, pytest.approx(value_of(result)))
        assert result.upper_bound >= best


@pytest.mark.parametrize("passes", [0, 2])
def test_where_passes_are_too_long_the_value_is_true_and_the_bound_weak(embeddings, passes, monkeypatch):
    problem, value_of = embeddings
    best = solve(problem).value
    monkeypatch.setattr(plan.OnDemand, "_affordable_passes", lambda *_: passes)
    monkeypatch.setattr(plan.Params, "bound_pairs", lambda _: 1)
    result = solve(problem)
    assert result.value == pytest.approx(value_of(result))
    assert result.value >= 0.97 * best
    assert best <= result.upper_bound < 1.2 * best if passes else result.upper_bound == pytest.approx(SIZE)


def test_threads_change_no_answer(on_demand):
    on_demand()
    problem = build(
        {"type": "facility-location", **objectives(np.random.default_rng(0))["plane"]}, {"type": "uniform", "k": 7}
    )
    one, two = (solve(problem, threads=threads) for threads in (1, 2))
    assert (one.selected, one.upper_bound) == (two.selected, two.upper_bound)


def test_alternatives(embeddings):
    problem, value_of = embeddings
    result = solve(problem, alternatives=1, differ=3)
    (other,) = result.alternatives
    assert len(set(other["selected"]) - set(result.selected)) >= 3
    assert other["value"] <= result.value == pytest.approx(value_of(result))


def test_the_sample_of_a_crowded_map_is_nearly_the_map(monkeypatch):
    rng = np.random.default_rng(0)
    spec = {"type": "facility-location", "points": rng.random((1500, 2)) ** 2, "weights": rng.integers(0, 5, 1500)}
    whole = solve(build(spec, {"type": "uniform", "k": 3}))
    monkeypatch.setattr(location, "MOST_STORED", -1)
    monkeypatch.setattr(sampled.Params, "clients", 280)
    monkeypatch.setattr(sampled.Params, "clients_each", 0)
    problem = build(spec, {"type": "uniform", "k": 3})
    source = PairSource(run := Run.of(problem, Options()))
    source.submit(np.arange(3, dtype=np.int32))
    sample = sampled.SampledInstance.of(source)
    assert sample.run.objective.weights.sum() == pytest.approx(spec["weights"].sum())
    sample.solve()
    assert run.incumbent.scale <= 1.02 * whole.details["cost"]
    assert run.incumbent.bound == np.inf
