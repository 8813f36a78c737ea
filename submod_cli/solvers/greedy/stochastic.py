"""Stochastic greedy (Mirzasoleiman, Badanidiyuru, Karbasi, Vondrák and Krause 2015).

Each of the k picks is the best of a random (1/k)·ln(1/ε) of the elements that are left. That reaches 1 − 1/e − ε of the
optimum in expectation, with at most n·ln(1/ε) gains, and one more a pick for rounding the samples up. A gain that was
too low when it was last asked for is not asked for again, which changes no pick.
"""

import math

import numpy as np

from submod_cli.arrays import Floats, Ints, positions
from submod_cli.errors import InputError
from submod_cli.objectives.incremental import State
from submod_cli.solvers.greedy.lazy_greedy import add_all, gains_of
from submod_cli.solvers.greedy.sampling import SampledPicks
from submod_cli.solvers.greedy.survey import Contraction
from submod_cli.solvers.run.clock import GRACE
from submod_cli.solvers.run.context import Run
from submod_cli.solvers.run.plan import Plan


class StochasticGreedy(Plan):
    def construct(self) -> None:
        run = self.run
        problem, best, epsilon = run.problem, run.incumbent, run.options.epsilon
        if problem.side_constraints is not None or not problem.matroid.is_uniform:
            reason = run.goal.obstacle(problem) or f"this is `{problem.constraint_type}`"
            raise InputError(
                f"stochastic-greedy works under one `uniform` constraint, and {reason}; use greedy or auto"
            )
        with run.clock.running(GRACE), run.stats.phase("stochastic-greedy") as record:
            rest, state, calls = Contraction(run, run.include), run.objective.state(), run.meter.oracle_calls
            add_all(state, run.include, run.meter)
            keys = np.zeros(run.objective.size)
            keys[rest.candidates] = np.inf
            loop = SampledPicks(state, keys, rest.candidates, run.random.fork(), run.meter)
            try:
                loop.pick(rest.room, math.log(1 / epsilon))
            finally:
                best.partial = np.concatenate([run.include, loop.picks()]), None
            record["value"] = value = run.goal.value_at(best.submit(best.partial[0]))
            best.promise(1 - 1 / math.e - epsilon, in_expectation=True)
        spare = int(len(rest.candidates) * math.log(1 / epsilon)) - (run.meter.oracle_calls - calls)
        with run.clock.running(GRACE), run.stats.phase("bound"):
            best.prove(value + _best_gains(run, state, keys, rest.room, spare))


def _best_gains(run: Run, state: State, keys: Floats, count: int, calls: int) -> float:
    """At least the sum of the `count` largest gains, from these old ones and no more than `calls` new ones.

    It is infinite if those calls do not suffice for the elements that no sample has held.
    """
    order, done = positions(keys > 0), 0
    if count == 0 or not len(order):
        return 0.0
    if np.isinf(keys).sum() > calls:
        return math.inf
    order = order[np.argsort(-keys[order], kind="stable")]
    while done < min(len(order), calls) and keys[order[done]] > _largest(keys, order[:done], count).min():
        block = np.sort(order[done : (done := min(2 * done + count, calls))])
        keys[block] = np.maximum(gains_of(state, block, run.meter), 0)
    return float(_largest(keys, order, count).sum())


def _largest(keys: Floats, elements: Ints, count: int) -> Floats:
    return np.partition(np.append(keys[elements], np.zeros(count)), -count)[-count:]
