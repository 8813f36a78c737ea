"""Capacities and minimum loads under every constraint, beside all assignments or a linear program."""

import json
import os
from itertools import combinations, product

import numpy as np
import pytest

from submod_cli import InfeasibleError, InputError, build, evaluate, solve
from submod_cli.objectives.capacity.allocating import allocated
from submod_cli.objectives.capacity.flow import Flow
from submod_cli.objectives.capacity.knapsacks import Knapsacks
from submod_cli.objectives.capacity.repartition import repartitioned
from submod_cli.runtime.meter import Meter
from submod_cli.runtime.watch import deadline
from submod_cli.solvers.goals.capacity import coarse
from tests.models.capacities import KINDS, exported_optimum, plant
from tests.models.side_constraints import RULES

SEEDS = range(int(os.environ.get("SUBMOD_SEEDS", "2")))
LISTS = [*((kind,) for kind in RULES), ("minimums", "budget"), ("uniform",)]
ONE = {"type": "uniform", "k": 1}
TWO = {"type": "uniform", "k": 2}
TOWNS = {"type": "facility-location", "points": {"A": [0], "B": [10]}, "clients": {"p": [1], "q": [2], "r": [9]}}


def case(kind, is_split, seed, kinds=None):
    """A problem, its twin, and the charge of each feasible selection."""
    rng = np.random.default_rng([seed, KINDS.index(kind), is_split])
    made = plant(kind, rng, is_split)
    rules = [RULES[each](rng, 4) for each in kinds or LISTS[rng.integers(len(LISTS))]]
    specs = [each for spec, _ in rules for each in (spec if isinstance(spec, list) else [spec])]
    if made.existing and any("minimum" in spec or "costs" in spec for spec in specs):  # there it counts, or is free
        rules, specs = [], [{"type": "uniform", "k": 4}]
    include, exclude = [1] * (rng.random() < 0.2), [2] * (rng.random() < 0.2)
    free = [site for site in range(4) if site not in exclude + made.existing]
    every = (chosen for size in range(5) for chosen in combinations(free, size) if set(include) <= set(chosen))
    charges = {s: made.best(s) for s in every if all(twin(list(s)) for _, twin in rules) and made.best(s) is not None}
    return (
        lambda: build(made.spec, specs, include=list(map(str, include)), exclude=list(map(str, exclude))),
        made,
        charges,
    )


def charge_of(answer, made):
    """From the table of assignments, which must keep all limits and agree with the details."""
    chosen, shares = sorted(map(int, answer.selected)), np.zeros(made.lengths.shape)
    for row in answer.assignments().query("status != 'unserved'").itertuples():
        shares[int(row.site), int(row.client)] += row.share
    assert made.holds(chosen, shares)
    assert made.spec["split"] or np.isin(shares, (0, 1)).all()
    loads = {str(site): pytest.approx(shares[site] @ made.demand) for site in chosen + made.existing}
    assert answer.details["load"] == loads
    charge = made.charge(chosen, shares)
    assert answer.details.get("cost") in (None, pytest.approx(charge[1]))
    return charge


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("is_split", [False, True])
def test_the_answer_is_the_best_and_says_so(kind, is_split):
    for seed in SEEDS:
        problem, made, charges = case(kind, is_split, seed)
        if not charges:
            with pytest.raises(InfeasibleError):
                solve(problem())
            continue
        result, best = solve(problem()), min(charges.values())
        chosen = tuple(sorted(map(int, result.selected)))
        assert chosen in charges
        assert charge_of(result, made) == pytest.approx(best, rel=2e-6, abs=1e-6), seed
        assert result.status == "optimal", seed
        assert not chosen or sum(result.gains) == pytest.approx(result.value, abs=1e-9)
        assert (result.details.get("cost_lower_bound") or 0) <= best[1] + 1e-6
        if made.ceilings is not None and not made.existing:
            assert result.value == pytest.approx(made.weights @ made.ceilings - best[1], rel=2e-6, abs=1e-6)
        assert result.guarantee is None or (is_split and not made.least.any())
        json.dumps(result.to_dict(), allow_nan=False)


@pytest.mark.parametrize("is_split", [False, True])
def test_evaluate_finds_the_best_assignment(is_split):
    for seed, kind in zip(range(3 * len(SEEDS)), KINDS * len(SEEDS), strict=False):
        made = plant(kind, np.random.default_rng(seed), is_split)
        verdict = evaluate(build(made.spec, {"type": "uniform", "k": 4}), ["1", "3"])
        assert verdict.feasible == verdict.details["assignment_is_optimal"] == (made.best((1, 3)) is not None)
        assert not verdict.feasible or charge_of(verdict, made) == pytest.approx(made.best((1, 3)), rel=2e-6, abs=1e-6)


@pytest.mark.parametrize("algorithm", ["greedy", "ene-nguyen"])
def test_split_demand_is_submodular(algorithm):
    for seed, kind in enumerate(KINDS * (len(SEEDS) // 2)):
        problem, made, charges = case(kind, True, seed, ("partition",))
        if made.least.any() or not charges or (algorithm != "greedy" and "opening_costs" in made.spec):
            continue
        result, best = solve(problem(), algorithm=algorithm), min(charges.values())
        charge = charge_of(result, made)
        assert charge == pytest.approx(charges[tuple(sorted(map(int, result.selected)))], abs=1e-6)
        assert result.status != "optimal" or charge == pytest.approx(best, rel=2e-6, abs=1e-6)
        if made.ceilings is not None:
            optimum = result.value + charge[1] - best[1]
            assert result.guarantee is None or result.value >= result.guarantee * optimum - 1e-6
            assert optimum <= result.upper_bound + 1e-6


@pytest.mark.parametrize("is_split", [False, True])
def test_the_exported_program_has_the_same_optimum(is_split):
    for seed, kind in enumerate(KINDS[:3] * (len(SEEDS) // 2)):
        problem, _, charges = case(kind, is_split, seed, ("uniform",))
        if charges:
            assert exported_optimum(problem()) == pytest.approx(solve(problem()).value, abs=1e-4)


@pytest.mark.uncompiled
def test_a_flow_stays_optimal_through_trials():
    for seed in SEEDS:
        rng = np.random.default_rng(seed)
        made = plant("penalty", rng, True, n=6, clients=40)
        made.capacity[:] = made.spec["capacity"] = np.maximum(made.capacity / 4, made.least)
        f, chosen = build(made.spec, ONE).objective, set()
        flow = Flow(f.network, np.zeros(0, np.int32), f.ceilings, made.opening, Meter())
        flow.settle(np.inf)
        flow.commit()
        for _ in range(12):
            toggled = set(rng.integers(1, 6, 2).tolist())
            for site in sorted(toggled, key=chosen.__contains__):
                (flow.close if site in chosen else flow.open)(site)
            best = made.best(tuple(sorted(chosen ^ toggled)))
            assert flow.settle(np.inf) == (best is not None)
            assert best is None or flow.total() == pytest.approx(best[1])
            if best is not None and rng.random() < 0.6:
                flow.commit()
                chosen ^= toggled
            else:
                flow.undo()


@pytest.mark.uncompiled
def test_a_price_is_the_best_knapsack():
    subsets = (np.arange(1024)[:, None] >> np.arange(10)) & 1
    for seed in range(10 * len(SEEDS)):
        rng = np.random.default_rng(seed)
        made, bids = plant("cost", rng, False, clients=10), 20 * rng.random(10)
        knapsacks = Knapsacks(network := build(made.spec, ONE).objective.network)
        knapsacks.solve(bids, np.zeros(network.pairs.width))
        for site, profits in enumerate(bids - made.weights * made.lengths):
            best = (subsets @ profits)[subsets @ made.demand <= made.capacity[site] + 1e-9].max()
            assert knapsacks.prices[site] == pytest.approx(best)
            assert knapsacks.served(np.array([site], np.int32))[0] @ profits == pytest.approx(best)


@pytest.mark.uncompiled
def test_a_load_just_at_the_capacity_fits_and_one_just_above_does_not():
    weights = {"p": 0.1, "q": 0.2, "r": 0.1}
    fits, lacks = (solve(build(TOWNS | {"weights": weights, "capacity": most}, TWO)) for most in (0.3, 0.3 - 1e-8))
    assert fits.details["assignment"] == {"p": "A", "q": "A", "r": "B"}
    assert lacks.details["assignment"] == {"p": "B", "q": "A", "r": "B"}


def test_a_result_keeps_its_assignment_and_the_problem_learns_nothing():
    rng = np.random.default_rng(0)
    spec = {"type": "facility-location", "points": rng.random((24, 2)), "demand": rng.integers(1, 30, 24)}
    problem = build(spec | {"capacity": np.ceil(spec["demand"].sum() / 3.9)}, {"type": "uniform", "k": 4})
    result = solve(problem, alternatives=1)
    assert list(problem.objective.known) == [b""]
    assert evaluate(problem, result).details["assignment"] == result.details["assignment"]
    assert result.alternatives[0]["cost"] >= result.details["cost"]
    assert solve(problem, start=result, moves=0).details["start"]["cost"] == result.details["cost"]


@pytest.mark.parametrize(("is_split", "room"), [(True, 1.1), (False, 0.8)])
def test_crowded_sites_are_solved_in_groups_and_filled(is_split, room, monkeypatch):
    monkeypatch.setattr(coarse.Params, "fewest_groups", 10)
    monkeypatch.setattr(coarse.Params, "groups_each", 10)
    rng = np.random.default_rng(0)
    weights, homes, places = rng.integers(1, 9, 170), rng.random((170, 2)), rng.random((5, 2))
    spec = {"points": places, "clients": homes, "weights": weights, "capacity": room * weights.sum() // 2}
    result = solve(build(TOWNS | spec | {"split": is_split}, TWO))
    relaxed = build(TOWNS | spec | {"split": True}, TWO)
    least = min(relaxed.objective.service(np.array(pair, np.int32)).cost for pair in combinations(range(5), 2))
    assert "sketch" in [phase["name"] for phase in result.stats["phases"]]
    assert sum(result.details["load"].values()) == pytest.approx(min(weights.sum(), 2 * spec["capacity"]))
    assert least * (1 - 1e-9) <= (result.details["cost"] or result.details["served_cost"]) <= 1.01 * least


def test_a_client_that_is_larger_than_every_site_is_named():
    result = solve(build(TOWNS | {"weights": {"p": 1, "q": 9, "r": 1}, "capacity": 5}, TWO))
    assert (result.status, result.details["too_large"], result.details["unserved"]) == ("optimal", ["q"], ["q"])


def test_an_existing_site_has_a_capacity_only_by_name():
    spec = TOWNS | {"existing": {"old": [1.5]}}
    assert solve(build(spec | {"capacity": 1}, ONE)).details["load"] == {"B": 1, "old": 2}
    assert solve(build(spec | {"capacity": {"A": 1, "B": 2, "old": 1}}, ONE)).details["load"] == {"B": 2, "old": 1}


@pytest.mark.parametrize(
    ("objective", "rest", "options", "words"),
    [
        (TOWNS | {"capacity": -1}, {}, {}, "capacity"),
        (TOWNS | {"capacity": {"A": 1}}, {}, {}, "'B'"),
        (TOWNS | {"capacity": 1, "min_load": 2}, {}, {}, "above its capacity"),
        (TOWNS | {"split": True}, {}, {}, "without `capacity`"),
        (TOWNS | {"capacity": 2}, {}, {"algorithm": "greedy"}, "split: true"),
        (TOWNS | {"capacity": 2}, {"target": {"mean_distance": 3}}, {}, "opening_costs"),
        ({"type": "sum", "terms": [TOWNS | {"capacity": 2}]}, {}, {}, "part of another"),
    ],
)
def test_refusals_give_the_reason(objective, rest, options, words):
    with pytest.raises(InputError, match=words):
        solve(build(objective, TWO, **rest), **options)


@pytest.mark.parametrize("seed", range(40))
def test_too_little_room_for_whole_clients(seed):
    """The search for the cheapest allocation at the most service improves on the very sites that it starts from."""
    rng = np.random.default_rng(seed)
    distances, weights = rng.integers(1, 20, (7, 2)), rng.integers(1, 6, 7)
    capacity = max(5, int(0.35 * weights.sum()))
    ways = np.array(list(product(range(3), repeat=7)))[..., None] == np.arange(2)  # the third is nowhere
    loads, costs = (ways * weights[:, None]).sum(1), (ways * weights[:, None] * distances).sum((1, 2))
    fits = (loads <= capacity).all(1)
    best = min(zip(-loads[fits].sum(1), costs[fits], strict=True))
    result = solve(
        build({"type": "facility-location", "distance": distances, "weights": weights, "capacity": capacity}, TWO)
    )
    found = -sum(result.details["served"].values()), result.details["served_cost"]
    assert (found, result.status) == (best, "optimal")


def test_a_sliver_of_a_client_chokes_no_path():
    """Demands that equal a limit leave parts as thin as the tolerance, and each would move one such at a time."""
    sets = {"A": ["p", "q"], "B": ["r"], "C": ["p", "q"], "D": ["p", "r"]}
    keys = {"weights": {"p": 6, "q": 7, "r": 6}, "demand": {"p": 1, "q": 5, "r": 14}, "capacity": 5, "min_load": 5}
    assert solve(build({"type": "coverage", "sets": sets, **keys}, {"type": "uniform", "k": 4})).value == 7
    keys = {"distance": [[1, 2.35], [4.57, 6.94], [1.66, 6.74]], "weights": [8, 6, 8], "capacity": 8}
    assert solve(build({"type": "facility-location", **keys}, TWO)).details["served_cost"] == pytest.approx(32.08)


def test_whole_clients_are_allocated_even_once_the_time_is_up():
    rng = np.random.default_rng(0)
    keys = {"points": rng.random((6, 2)), "clients": rng.random((200, 2)), "capacity": 30}
    f, sites = build({"type": "facility-location", **keys}, TWO).objective, np.arange(6, dtype=np.int32)
    with deadline(0):
        allocation = f.allocation(sites)
    assert np.bincount(f.network.pairs.columns[allocation.pairs]).tolist() == [30] * 6


@pytest.mark.parametrize("seed", range(12))
def test_no_two_sites_can_share_their_clients_better(seed):
    rng = np.random.default_rng(seed)
    distances, demand = rng.integers(1, 30, (9, 2)) * 1.0, rng.integers(0, 9, 9) / 10
    distances[rng.integers(9), 0], least = np.inf, 0.3 * (seed % 2)
    keys = {"distance": distances, "demand": demand, "capacity": 1.2, "min_load": least, "penalty": 40}
    f, sites = build({"type": "facility-location", **keys}, TWO).objective, np.arange(2, dtype=np.int32)
    start = allocated(f.network, sites, 0 * f.ceilings)  # as if nobody minded going unserved
    found = repartitioned(f.network, sites, f.ceilings, start, 1e9)
    assert not len(f.network.misloaded(sites, found))
    homes, costs = np.full(9, 2), np.column_stack([distances, np.full(9, 40)])
    homes[f.network.clients_of(found.pairs)] = f.network.pairs.columns[found.pairs]
    for two in combinations(range(3), 2):
        members, other = np.isin(homes, two), homes.copy()
        for way in product(two, repeat=members.sum()):
            other[members] = way
            loads = np.bincount(other, demand, 3)[:2].round(9)
            if ((least <= loads) & (loads <= 1.2)).all():
                assert costs[range(9), other].sum() >= costs[range(9), homes].sum()
