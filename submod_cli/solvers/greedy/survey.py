"""Greedy: at least half the optimum (1 − 1/e under a uniform matroid), and a bound at most about twice its value."""

from typing import NamedTuple, Protocol

import numpy as np

from submod_cli.arrays import Floats, Ints, without
from submod_cli.matroids.interfaces import IndependentSet
from submod_cli.objectives.incremental import State
from submod_cli.objectives.objective import Objective
from submod_cli.solvers.greedy.lazy_greedy import LazyGreedy, gains_of, replay
from submod_cli.solvers.run.context import Run


class Params:
    exact_gains, exact_gains_each = 1_000_000, 50  # in all, and for each element: see `patience_of`


class Survey(NamedTuple):
    """What greedy learns of an objective. The numbers are on top of `include`."""

    base: Ints
    singles: Floats  # each element's gain on its own
    heaviest: float  # the weight of the heaviest base under `singles`
    lower: float  # at most the optimum
    upper: float  # at least the optimum: the paper's M


class BaseBuilder(Protocol):
    """As `LazyGreedy` has them."""

    def build(self, independent: IndependentSet, candidates: Ints, room: int, negligible: float) -> None: ...

    def picks(self) -> Ints: ...


class Contraction:
    """The matroid with some independent elements fixed, and a source of the sets that hold them."""

    def __init__(self, run: Run, fixed: Ints) -> None:
        self.run = run
        self.fixed = fixed
        usable = run.matroid.usable
        self.candidates = without(usable, fixed, run.matroid.size) if len(fixed) else usable
        self.room = run.matroid.rank - len(fixed)

    def base(self, loop: BaseBuilder, negligible: float) -> Ints:
        """The fixed elements, what the loop picks, and whatever else fits."""
        independent = self.run.matroid.independent_set()
        if len(self.fixed):
            self._extend(independent, self.fixed, len(self.fixed))
        loop.build(independent, self.candidates, self.room, negligible)
        base = np.concatenate([self.fixed, loop.picks()])
        if missing := self.run.matroid.rank - len(base):
            others = without(self.candidates, base, self.run.matroid.size)
            base = np.concatenate([base, self._extend(independent, others, missing)])
        return base

    def _extend(self, independent: IndependentSet, order: Ints, most: int) -> Ints:
        self.run.meter.matroid_operations += len(order)
        return independent.extend(order, most)


def patience_of(run: Run) -> int:
    """Gains after which `auto` lets greedy take a nearly best element: exact lazy greedy can need n·k of them."""
    return (
        2**62
        if run.options.algorithm == "greedy"
        else Params.exact_gains + Params.exact_gains_each * run.objective.size
    )


def singleton_gains(run: Run, state: State) -> tuple[float, Floats]:
    """Add `include` to an empty state. Returns its value, and each candidate's gain on top of it."""
    included = float(replay(state, run.include, run.meter).sum()) if len(run.include) else 0.0
    candidates, gains = Contraction(run, run.include).candidates, np.zeros(run.matroid.size)
    gains[candidates] = np.maximum(gains_of(state, candidates, run.meter), 0)
    return included, gains


def heaviest_weight(run: Run, gains: Floats) -> float:
    """Where these are at least the gains on top of S, OPT ≤ f(S) + this."""
    return float(gains[run.heaviest_base(gains)].sum())


def greedy(
    run: Run,
    objective: Objective,
    offset: float = 0.0,
    *,
    slack: float = 0.0,
    patience: int = 0,
    cutoff: float = 0.0,
    phase: str = "greedy",
) -> Survey:
    """`objective` plus `offset` is at least the run's own. Gains below cutoff/k of the largest are ignored.

    The bound: OPT ≤ f(S) + the heaviest base under the gains on top of S, for any S. Stale keys stand in for the gains.
    """
    with run.stats.phase(phase) as record:
        rest = Contraction(run, run.include)
        state = objective.state()
        included, singles = singleton_gains(run, state)
        heaviest = heaviest_weight(run, singles)
        run.incumbent.prove(offset + included + heaviest)

        keys = singles.copy()
        loop = LazyGreedy(state, keys, run.meter, rest.room, slack, patience, gain_cost=objective.gain_cost(rest.room))
        try:
            base = rest.base(loop, cutoff and cutoff * singles.max(initial=0) / max(1, rest.room))
        finally:
            picks = loop.picks()
            if run.incumbent.best is None:  # the answer, if the run is cut short here
                run.incumbent.partial = np.concatenate([run.include, picks]), keys
        record.setdefault("value", run.goal.value_at(run.incumbent.submit(base)))

        np.maximum(keys, 0, out=keys)  # a user's function may not be monotone
        if not (len(run.include) or cutoff) and run.meter.oracle_calls < patience:
            run.incumbent.ranking = objective, base, keys[base]
        gained, keys[picks] = float(keys[picks].sum()), 0
        upper = min(heaviest, gained + heaviest_weight(run, keys))
        run.incumbent.prove(offset + included + upper)
        return Survey(base, singles, heaviest, gained, upper)
