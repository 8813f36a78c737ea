"""Whole runs against the exact spreads of all selections."""

import warnings
from itertools import count

import networkx as nx
import numpy as np
import pytest

from submod_cli import InfeasibleError, InputError, InputWarning, build, solve
from submod_cli.objectives.influence.sampling import Sampler
from submod_cli.options import ALGORITHMS
from submod_cli.runtime import capacity
from submod_cli.runtime.watch import TimeUp
from submod_cli.solvers.bounds.hoeffding import Interval
from submod_cli.solvers.exporting import exported
from submod_cli.solvers.goals.spread import evidence, sentinels
from submod_cli.solvers.verdict.description import evaluate
from tests.models.networks import KINDS, TinyNetwork

TWO = {"type": "uniform", "k": 2}
COSTS = dict(enumerate([3, 1, 2, 2, 1, 1]))
PARITY = {"type": "partition", "groups": {v: v % 2 for v in range(6)}}
LIMITS = {  # the keys of an instance, and which selections they allow
    "count": ({"constraint": TWO}, lambda s: len(s) <= 2),
    "quota": ({"constraint": PARITY | {"limit": 1}}, lambda s: len({v % 2 for v in s}) == len(s)),
    "budget": ({"constraint": {"type": "budget", "costs": COSTS, "limit": 3}}, lambda s: sum(map(COSTS.get, s)) <= 3),
    "minimum and budget": (
        {"constraint": [PARITY | {"minimum": 1}, {"type": "budget", "costs": COSTS, "limit": 4}]},
        lambda s: len({v % 2 for v in s}) == 2 and sum(map(COSTS.get, s)) <= 4,
    ),
    "pins": ({"constraint": TWO, "include": [5], "exclude": [1]}, lambda s: len(s) <= 2 and 5 in s and 1 not in s),
}


def chosen(result):
    return tuple(sorted(map(int, result.selected)))


def holds(result, value, best):
    return result.details["value_lower_bound"] <= value + 1e-9 and result.upper_bound >= best - 1e-9


@pytest.mark.parametrize("limits", LIMITS)
@pytest.mark.parametrize("kind", KINDS[::3] + KINDS[2::6], ids=str)
def test_the_claims_are_true_under_every_constraint(kind, limits):
    network, (keys, allows) = TinyNetwork(len(limits), *kind), LIMITS[limits]
    problem = network.problem(worlds=20_000, **keys)
    result, best = solve(problem), max(map(network.spread, filter(allows, network.subsets())))
    spread = network.spread(chosen(result))
    assert allows(chosen(result))
    assert holds(result, spread, best)
    assert result.gap == pytest.approx(1 - result.details["value_lower_bound"] / result.upper_bound)
    assert result.gap <= 0.05
    assert result.status == "feasible"
    assert abs(result.value - spread) <= 4.5 * result.details["standard_error"] + 1e-9
    assert sum(result.gains) == pytest.approx(result.value)
    assert evaluate(problem, problem.ids.find(result.selected))["value"] == result.value


@pytest.mark.parametrize("algorithm", ALGORITHMS[1:])
def test_every_algorithm_runs_on_the_samples(algorithm):
    network = TinyNetwork(2)
    result = solve(network.problem(TWO), algorithm=algorithm)
    best = max(network.spread(subset) for subset in network.subsets() if len(subset) == 2)
    assert holds(result, network.spread(chosen(result)), best)
    assert result.guarantee is None


def test_at_a_low_confidence_the_bounds_miss_less_often_than_they_may(monkeypatch):
    """Over several rounds each. Without their margins they do miss, so the count can tell."""
    monkeypatch.setattr(evidence.Params, "first_sets", 16)
    network = TinyNetwork(4, probability=0.2)
    problem = network.problem(TWO, worlds=20_000, objective={"confidence": 0.7})
    best = max(network.spread(subset) for subset in network.subsets() if len(subset) == 2)

    def misses():
        results = [solve(problem, seed=seed, gap=0.2) for seed in range(60)]
        return sum(not holds(result, network.spread(chosen(result)), best) for result in results)

    assert misses() <= 9
    monkeypatch.setattr(evidence, "Interval", lambda trials, risk: Interval(trials, 0.999))
    assert misses() > 18


@pytest.mark.parametrize("stop", [TimeUp, KeyboardInterrupt])
@pytest.mark.parametrize("draws", range(3, 9))
def test_a_run_that_is_stopped_within_any_sample_has_true_claims(monkeypatch, stop, draws):
    network, calls, draw = TinyNetwork(5), count(), Sampler._draw

    def stopping(*arguments):
        if next(calls) == draws:
            raise stop
        return draw(*arguments)

    monkeypatch.setattr(evidence.Params, "first_sets", 64)
    monkeypatch.setattr(Sampler, "_draw", stopping)
    try:
        result = solve(network.problem(TWO), gap=0.001)
    except KeyboardInterrupt as interruption:
        result = interruption.result
    assert result.status == ("time-limit" if stop is TimeUp else "interrupted")
    best = max(network.spread(subset) for subset in network.subsets() if len(subset) == 2)
    assert holds(result, network.spread(chosen(result)), best)


@pytest.mark.parametrize("seed", range(6))
def test_a_target_is_reached_and_its_spend_bounded(seed):
    network = TinyNetwork(seed, *KINDS[3 * seed])
    wanted = 0.63 * network.weights.sum()
    problem = network.problem(worlds=20_000, target={"value": "63%", "costs": COSTS})
    least = min(sum(map(COSTS.get, subset)) for subset in network.subsets() if network.spread(subset) >= wanted)
    result = solve(problem)
    assert network.spread(chosen(result)) >= result.details["value_lower_bound"] >= wanted * (1 - 1e-9)
    assert result.spend_lower_bound == least == result.spend
    assert result.status == "feasible"


def test_a_target_that_one_seed_meets_exactly_is_not_ruled_out_nor_claimed():
    chain = {"type": "influence", "graph": [["a", "b"], ["b", "c"]], "directed": True, "probability": 0.5}
    with pytest.warns(InputWarning, match="not proven"):
        result = solve(build(chain, target=1.75))
    assert (result.spend, result.spend_lower_bound, result.details["limited_by"]) == (2, 1, "samples")
    with pytest.raises(InfeasibleError, match=r"confidence of 99\.9%"):
        solve(build(chain, {"type": "uniform", "k": 1}, target=1.9))
    with pytest.raises(InputError, match="for sure"):
        solve(build(chain, target="100%"))


def test_a_target_that_the_seeds_meet_by_their_own_weight_needs_no_check():
    objective = {"type": "influence", "graph": [["a", "b"], ["c", "d"]], "directed": True, "probability": 1e-6}
    result = solve(build(objective, {"type": "uniform", "k": 2}, target=2))
    assert (result.spend, result.spend_lower_bound, result.details["value_lower_bound"]) == (2, 2, 2)


def test_the_value_is_as_fine_as_the_gap_needs():
    network = TinyNetwork(11)
    result = solve(network.problem(TWO, worlds=20_000), gap=0.005)
    assert result.gap <= 0.005
    assert result.details["standard_error"] <= 0.0005 * result.value


@pytest.mark.parametrize(("cost", "include"), [(0.5, []), (2, []), (40, [3]), (40, [])])
def test_opening_costs_are_taken_off(cost, include):
    network = TinyNetwork(6)
    with warnings.catch_warnings(action="ignore" if cost == 40 else "error"):
        result = solve(network.problem(worlds=20_000, objective={"opening_costs": cost}, include=include))
    net = {s: network.spread(s) - cost * len(s) for s in network.subsets() if set(include) <= set(s)}
    best = max(net.values())
    assert holds(result, net[chosen(result)], best)
    assert result.upper_bound - result.details["value_lower_bound"] <= (0.052 * abs(best) or 0.1)
    assert sum(result.gains) == pytest.approx(result.value)


def test_a_start_is_kept_up_with_and_alternatives_differ():
    network = TinyNetwork(8)
    worth = sorted((network.spread(subset), subset) for subset in network.subsets() if len(subset) == 2)
    result = solve(network.problem(TWO, worlds=20_000), start=worth[-1][1], alternatives=2)
    assert holds(result, network.spread(chosen(result)), worth[-1][0])
    assert result.value >= 0.99 * result.details["start"]["value"]
    values = [network.spread(other["selected"]) for other in result.alternatives]
    assert values == pytest.approx([worth[-2][0], worth[-3][0]], rel=0.03)


def test_only_what_leaves_nothing_to_chance_is_optimal():
    network = TinyNetwork(9)
    for k, value in (0, 0), (6, network.weights.sum()):
        result = solve(network.problem({"type": "uniform", "k": k}))
        assert (result.status, result.upper_bound, result.gap) == ("optimal", value, 0)


@pytest.mark.parametrize("most_loss", [0.3, 100])
def test_a_sentinel_keeps_the_bound_true_where_it_is_no_best_seed(monkeypatch, most_loss):
    network = TinyNetwork(10, probability=0.6)
    monkeypatch.setattr(evidence.Params, "first_sets", 256)
    monkeypatch.setattr(sentinels, "sentinel_for", lambda *_: (4, 0.5))
    monkeypatch.setattr(sentinels.Params, "most_loss", most_loss)
    with warnings.catch_warnings(action="ignore"):
        result = solve(network.problem({"type": "uniform", "k": 1}, worlds=20_000))
    assert holds(result, network.spread(chosen(result)), max(network.spread([v]) for v in range(6)))
    assert (result.gap <= 0.05) == (most_loss < 1)


def test_where_memory_ends_the_run_says_so(monkeypatch):
    problem = build({"type": "influence", "graph": nx.barabasi_albert_graph(500, 2, seed=0)}, TWO)
    monkeypatch.setattr(capacity, "memory", lambda: 20_000_000)
    with pytest.warns(InputWarning, match="a gap of 0.5% is not proven, as a larger sample would not fit in memory"):
        result = solve(problem, gap=0.005)
    assert result.details["limited_by"] == "memory"
    assert 0.005 < result.gap < 0.15
    assert np.isclose(result.ratio, result.details["value_lower_bound"] / result.upper_bound)


def test_what_needs_exact_values_is_refused():
    network = TinyNetwork(0)
    with pytest.raises(InputError, match="known only by samples"):
        exported(network.problem(TWO), ".lp")
    with pytest.raises(InputError, match="cannot be a part of another"):
        build({"type": "sum", "terms": [network.objective]}, TWO)


def shares(network, seeds):
    return np.bincount(np.arange(6) % 2, network.reached(seeds) * network.weights) / np.bincount(
        np.arange(6) % 2, network.weights
    )


@pytest.mark.parametrize("limits", ["count", "budget", "pins"])
@pytest.mark.parametrize("kind", [KINDS[3], KINDS[16]], ids=str)
def test_the_worst_group_is_bounded(kind, limits):
    network, (keys, allows) = TinyNetwork(12, *kind), LIMITS[limits]
    result = solve(network.problem(worlds=20_000, objective={"worst_group": PARITY["groups"]}, **keys))
    exact, best = shares(network, chosen(result)), max(shares(network, s).min() for s in network.subsets() if allows(s))
    assert holds(result, exact.min(), best)
    assert result.gap <= 0.05
    assert [result.details["by_group"][name]["share"] for name in "01"] == pytest.approx(exact, abs=0.02)
    assert sum(result.gains) == pytest.approx(result.value)


@pytest.mark.parametrize("kind", [KINDS[3], KINDS[16]], ids=str)
def test_each_group_reaches_its_target(kind):
    network = TinyNetwork(12, *kind)
    result = solve(network.problem(worlds=20_000, target={"value": "57%", "each": PARITY["groups"], "costs": COSTS}))
    least = min(sum(map(COSTS.get, s)) for s in network.subsets() if shares(network, s).min() >= 0.57)
    assert shares(network, chosen(result)).min() >= 0.57
    assert result.spend_lower_bound == least == result.spend
    assert 0.57 * network.weights.sum() <= result.details["value_lower_bound"] <= network.spread(chosen(result))
    assert all(row["holds"] >= row["needs"] for row in result.details["by_group"].values())


@pytest.mark.filterwarnings("ignore:.*'z'")
@pytest.mark.parametrize("probability", [0.5, 1])
def test_a_vertex_that_only_the_weights_name_counts_in_its_group(probability):
    objective = {"type": "influence", "graph": [["a", "b"]], "probability": probability}
    groups = {"weights": {"a": 1, "b": 1, "z": 3}, "worst_group": {"a": "x", "b": "y", "z": "y"}}
    result = solve(build(objective | groups, {"type": "uniform", "k": 1}))
    assert result.value == 0.25
    assert holds(result, 0.25, 0.25)
