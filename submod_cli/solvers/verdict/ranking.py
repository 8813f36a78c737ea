"""Putting an answer in order of usefulness, and pruning it."""

import numpy as np

from submod_cli.arrays import Floats, Ints, SparseRows, without
from submod_cli.matroids.quotas.stated import uniform
from submod_cli.objectives.incremental import State
from submod_cli.objectives.objective import Objective
from submod_cli.runtime.meter import Meter
from submod_cli.solvers.greedy.lazy_greedy import LazyGreedy, gains_of, replay
from submod_cli.solvers.run.context import Run


class Params:
    slack = 0.01  # for the rare answer whose exact ranking would take quadratic time
    costly = 2e8  # work for one gain of each chosen element; a run that is cut short then leaves them unranked
    noise = 1e-14  # of the value; a loss beneath it is rounding error


def ranked(run: Run, f: Objective, elements: Ints, hurry: bool = False) -> tuple[Ints, Floats]:
    """`include`, then the rest greedily, and the gain of each. In a hurry, costly gains are asked only once each."""
    if (known := run.incumbent.ranking) and known[0] is f and known[1] is elements and not f.oracles():
        return known[1:]
    others = without(elements, run.include, f.size)
    if f.is_on_demand:
        from submod_cli.solvers.pairs.ranking import ranked_on_demand

        fixed = np.append(run.include, others) if run.options.algorithm == "greedy" else run.include  # its own order
        return ranked_on_demand(f, fixed, without(others, fixed, f.size), run.meter, hurry)
    is_costly = f.oracles() or len(elements) * f.gain_cost(len(elements)) > Params.costly
    if not (hurry and is_costly):
        state, patience = f.state(), 0 if hurry else 100_000 + 50 * len(others)
        first_gains = replay(state, run.include, run.meter)
        others, own = greedy_order(state, np.sort(others), f.size, len(others), run.meter, patience)
        if not f.counterexample:  # else a key may be below the gain
            return np.concatenate([run.include, others]), np.concatenate([first_gains, own])
    order = np.concatenate([run.include, others])
    if (gains := f.gains_along(order)) is None:
        return order, replay(f.state(), order, run.meter)
    run.meter.oracle_calls += len(order)
    return order, gains


def greedy_order(state: State, among: Ints, size: int, count: int, meter: Meter, patience: int) -> tuple[Ints, Floats]:
    """Greedy's first so many of these, which come in increasing order, and their gains."""
    keys = np.zeros(size)
    keys[among] = gains_of(state, among, meter)
    loop = LazyGreedy(state, keys, meter, count, Params.slack, patience)
    loop.build(uniform(size, count).independent_set(), among, count, -np.inf)
    return loop.picks(), keys[loop.picks()]


def pruned(run: Run, order: Ints, gains: Floats) -> Ints:
    """Drop from a ranked answer, least useful first, whatever loses nothing and no minimum needs.

    Losses only grow as the set shrinks, so one pass leaves no element that could go.
    """
    f, spare = run.goal.net(run.objective), _Spare(run, order)
    is_kept = np.ones(len(order), np.bool_)
    places = range(len(order) - 1, len(run.include) - 1, -1)

    def drop(place: int) -> None:
        is_kept[place] = False
        spare.drop(order[place])

    for place in places:
        if gains[place] == 0 and spare.allows(order[place]) and not run.objective.counterexample:
            drop(place)
    value, gross = float(gains.sum()), float(gains.sum()) + run.problem.paid(order)
    noise = min(Params.noise * gross, 0.5 if run.goal.has_whole_values else np.inf)
    is_needed = np.zeros(len(order), np.bool_)
    is_needed[np.argsort(order)] = f.least_losses(np.sort(order)) > noise
    neighbourhood = f.neighbourhood()
    if neighbourhood is not None:
        for element in order[is_kept].tolist():
            run.meter.tick()
            neighbourhood.add(element)
    for place in places:
        element = int(order[place])
        if is_needed[place] or not is_kept[place] or not spare.allows(element):
            continue
        run.meter.tick()
        run.meter.oracle_calls += 1
        if neighbourhood is None:
            if (rest := f.value(order[is_kept & (order != element)])) >= value - noise:
                value = max(value, rest)
                drop(place)
        elif neighbourhood.loss(element) <= 1e-9 * gross:  # a running total, so ask again from the data
            neighbourhood.remove(element)
            run.meter.oracle_calls += 1
            if neighbourhood.gain(element) <= noise:
                drop(place)
            else:
                neighbourhood.add(element)
    return order[is_kept]


class _Spare:
    """How far each minimum is exceeded."""

    def __init__(self, run: Run, elements: Ints) -> None:
        if run.problem.side_constraints is None:
            groups, spare = run.problem.matroid.spare(elements)
            self.uses = SparseRows(np.arange(len(groups) + 1), groups, None, len(spare))
            self.spare = spare.astype(np.float64)
        else:
            rows = run.goal.rows(None)
            rows = rows.only(rows.least > 0)
            self.uses, self.spare = rows.uses, rows.loads(elements) - rows.least

    def allows(self, element: int) -> bool:
        return all(self.spare[limit] >= 1 for limit in self._limits(element))

    def drop(self, element: int) -> None:
        self.spare[self._limits(element)] -= 1

    def _limits(self, element: int) -> Ints:
        return self.uses.columns[self.uses.starts[element] : self.uses.starts[element + 1]]
