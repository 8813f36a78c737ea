"""Greedy's order of an answer whose pairs are too many to store, and the true gains along it."""

import numpy as np

from submod_cli.arrays import NO_ELEMENTS, Floats, Ints, without
from submod_cli.geometry.passes.choice import exact_passes
from submod_cli.objectives.facility_location.objective import FacilityLocation
from submod_cli.objectives.objective import Objective
from submod_cli.objectives.sum.states import Layout, SumState
from submod_cli.runtime.meter import Meter
from submod_cli.solvers.greedy.lazy_greedy import replay
from submod_cli.solvers.pairs.source import split
from submod_cli.solvers.verdict.ranking import greedy_order


def stage_pairs(points: int, hurry: bool) -> int:
    return (1_000_000 if hurry else 10_000_000) + 3 * points


def seconds_to_rank(chosen: int, points: int) -> float:
    """For the stages in a hurry, beside their passes."""
    return 5e-8 * min(chosen * points, stage_pairs(points, hurry=True) * chosen.bit_length() / 2)


def ranked_on_demand(f: Objective, fixed: Ints, others: Ints, meter: Meter, hurry: bool) -> tuple[Ints, Floats]:
    """Against t sites, another saves something for about one client in t + 1. So where the rows of all that wait do not
    fit, a stage ranks the better half of as many as do, and the next has room for several times more.
    """
    objective, rest = split(f)
    passes, weights = exact_passes(objective.distances, objective.transform.rim), objective.weights
    radii, most_pairs = objective.transform.ceilings.copy(), stage_pairs(len(weights), hurry)
    order, gains = [NO_ELEMENTS], [np.zeros(0)]
    placed, length, beside = 0, float(len(weights)), None if rest is None else rest.state()
    for waiting, is_fixed in ((fixed, True), (np.sort(others), False)):
        while len(waiting):
            count = min(len(waiting), max(1, int(most_pairs / length)))
            taken = waiting[:count] if is_fixed else waiting[np.arange(count) * len(waiting) // count]
            rows = passes.matrix(np.sort(taken), radii)
            state = FacilityLocation(rows, weights, objective.clients).state()
            state = state if beside is None else SumState([state, beside], Layout(np.ones(2), f.size, False))
            if is_fixed:
                picks, own = taken, replay(state, taken, meter)
            else:
                wanted = count if count == len(waiting) else 1 + count // 2
                picks, own = greedy_order(state, taken, f.size, wanted, meter, 100_000 + 5 * wanted)
            order.append(picks)
            gains.append(own)
            chosen = rows.take(picks)
            saved = np.zeros(len(radii))
            np.maximum.at(saved, chosen.columns, chosen.filled())
            radii -= saved
            waiting = without(waiting, picks, f.size)
            length = max(1.0, len(rows.columns) / count * (placed + 1) / (placed + len(picks) + 1))
            placed += len(picks)
    return np.concatenate(order), np.concatenate(gains)
