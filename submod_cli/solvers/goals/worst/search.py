"""The search over a threshold. A *level* is a merit, and to attempt it is to look for a selection that reaches it, or
for the proof that none does. An attempt may also end undecided, and those cost the most, so efforts start small.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Generator, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from submod_cli.matroids.interfaces import IndependentSet
from submod_cli.objectives.modular.objective import Modular
from submod_cli.problem import Problem
from submod_cli.solvers.bounds.enumeration import enumerate_if_tiny
from submod_cli.solvers.goals.floors.reach import Decision
from submod_cli.solvers.run.context import Run
from submod_cli.solvers.run.plan import Plan, Step
from submod_cli.solvers.run.subproblem import Subproblem


class Params:
    """An effort of 1 is a default run of the level's own plan. Steps are shares of the goal's scale."""

    first_effort, growth, last_effort = 1 / 64, 1.6, 0.5  # the effort grows with each level that stays undecided
    bound_effort, tie_effort = 1 / 16, 1 / 4
    bracket, most_bisections = 0.005, 12  # bisection ends at a step so short, which is the first of the climb
    least_step = 1e-4  # below it, the next level is the least that would be any better
    most_work = 1.2e10  # that a default run spends between the attempts, as on measuring distances
    proof_work, timed_proof, asked_proof = 3e8, 1e9, 3e10  # for HiGHS: in a default run; and per unit of effort


class Levels(ABC):
    """What an objective brings to the search. It leaves all that it finds and proves in the run's incumbent."""

    work = 0.0  # spent so far between the attempts
    bisects_greedily = False  # `-a greedy` does not end with the first solution

    def __init__(self, run: Run) -> None:
        self.run = run

    @abstractmethod
    def start(self) -> None:
        """A first solution, or raise; and a finite bound."""

    @abstractmethod
    def attempt(self, level: float, effort: float, proof_work: float = 0.0) -> None: ...

    @abstractmethod
    def break_ties(self) -> None:
        """Seek a better total among the selections of the incumbent's merit."""

    def above(self, merit: float) -> float:
        """The least level that is worth attempting."""
        return math.nextafter(merit + 5e-7 * abs(merit), math.inf)

    def bound_otherwise(self) -> None:  # noqa: B027
        """A bound that needs no level to be refuted."""

    def can_refute(self, level: float) -> bool:
        """False where an attempt would look at a part of the elements only."""
        return True

    def close(self, level: float, work: float) -> None:
        """Give HiGHS this much work to refute a level, or to reach it."""
        self.attempt(level, Params.first_effort, work)

    @property
    def is_spent(self) -> bool:
        return self.work > Params.most_work and not self.run.is_open_ended

    def find_feasible(self) -> None:
        """Any selection that meets the constraints, if there is none yet; or raise."""
        if self.run.incumbent.best is None:
            Decision(
                self.run, replace(self.run.problem, objective=Modular(np.zeros(self.run.objective.size))), 0
            ).decide()


def growing_from_include(run: Run) -> IndependentSet:
    """`include`, as a set that can grow within all maximums."""
    if run.problem.side_constraints is not None:
        return run.fitting(run.rows())
    growing = run.matroid.independent_set()
    growing.extend(run.include, len(run.include))
    return growing


class Ties(Subproblem):
    """The total, on a problem whose best selections keep the incumbent's merit."""

    def __init__(self, parent: Run, problem: Problem) -> None:
        super().__init__(parent, problem, parent.options.for_one_iteration(), phase="improve", effort=Params.tie_effort)
        self.run.incumbent.submit(parent.incumbent.selection)


class ThresholdSearch(Plan):
    def __init__(self, levels: Levels, is_brief: bool = False) -> None:
        """If it `is_brief`, it ends after the first bisection."""
        self.is_brief = is_brief or levels.run.options.algorithm != "auto"
        self.run, self.levels, self.incumbent = levels.run, levels, levels.run.incumbent

    def construct(self) -> None:
        self.levels.start()

    def steps(self) -> Iterator[Step]:
        """Bisect, and then climb: a level that is reached doubles the step, and one that is not halves it."""
        run, effort, step = self.run, Params.first_effort, Params.bracket
        if run.options.algorithm == "auto" or self.levels.bisects_greedily:
            yield from self._bisection(effort)
        if self.is_brief:
            return
        yield from self._closing(Params.proof_work / 10)
        yield partial(enumerate_if_tiny, run)
        yield from self._tightening()
        yield self.levels.bound_otherwise
        while effort <= Params.last_effort and not self.levels.is_spent:
            effort, step = yield from self._climb(effort, step)
        yield from self._closing(Params.proof_work)
        while run.is_open_ended:
            yield from self._closing(effort * (Params.timed_proof if run.options.gap is None else Params.asked_proof))
            effort, step = yield from self._climb(effort, step)

    def _bisection(self, effort: float) -> Iterator[Step]:
        """Between the incumbent and the lowest level that was not reached."""
        missed = math.inf
        for _ in range(Params.most_bisections):
            merit, top = self.incumbent.merit, min(missed, self.incumbent.bound)
            level = max((merit + top) / 2, self.levels.above(merit))
            if top - merit <= Params.bracket * self.incumbent.scale or level >= missed or self.levels.is_spent:
                return
            yield partial(self.levels.attempt, level, effort)
            missed = level if self.incumbent.merit < level else missed

    def _tightening(self) -> Iterator[Step]:
        """Bisection between the bound and the highest level that was not refuted."""
        open_level = -math.inf
        for _ in range(Params.most_bisections):
            low, bound = max(open_level, self.incumbent.merit), self.incumbent.bound
            if bound - low <= Params.bracket * max(abs(low), abs(bound)) or self.levels.is_spent:
                return
            if (level := max((low + bound) / 2, self.levels.above(low))) > bound or not self.levels.can_refute(level):
                return
            yield partial(self.levels.attempt, level, Params.bound_effort)
            open_level = level if self.incumbent.bound >= level else open_level

    def _climb(self, effort: float, step: float) -> Generator[Step, None, tuple[float, float]]:
        """Up to the first level that is not reached. Returns the next effort and step."""
        while not self.levels.is_spent:
            merit = self.incumbent.merit
            rise = min(step * self.incumbent.scale, (self.incumbent.bound - merit) / 2) * (step > Params.least_step)
            level = max(merit + rise, self.levels.above(merit))
            yield partial(self.levels.attempt, level, effort)
            if self.incumbent.merit <= merit:
                return effort * Params.growth, max(step / 2, Params.least_step)
            step *= 2 if self.incumbent.merit >= level else 1
        return effort, step

    def _closing(self, work: float) -> Iterator[Step]:
        """The level whose refutation would close the gap, for as long as HiGHS finds better selections there."""
        merit, gap = -math.inf, self.run.options.gap or 0.0
        while merit < (merit := self.incumbent.merit) and not self.levels.is_spent:
            allowed = gap * (1 - 1e-9) * abs(merit) / (1 if self.run.goal.is_minimised else 1 - gap)
            if self.levels.can_refute(level := max(merit + allowed, self.levels.above(merit))):
                yield partial(self.levels.close, level, work)
