"""The key `normalize` of a sum: the scale of each term, so that its weight needs no unit."""

from copy import copy
from dataclasses import replace

import numpy as np

from submod_cli.arrays import mask_of, positions
from submod_cli.instance.builders.constraints import constraint_sections
from submod_cli.instance.builders.named import NamedObjective
from submod_cli.instance.load import problem_of
from submod_cli.objectives.objective import Objective
from submod_cli.options import Options
from submod_cli.problem import Problem
from submod_cli.readers.section import Section
from submod_cli.runtime.meter import Meter
from submod_cli.solvers.greedy.lazy_greedy import LazyGreedy, gains_of
from submod_cli.solvers.run.context import Run


def greedy_values(section: Section, whole: NamedObjective, terms: list[Objective]) -> list[float]:
    """What greedy reaches on each term alone, under the instance's constraints; without any, the most that it can have.

    A target and opening costs play no part, as they speak of the sum.
    """
    if ".players." in section.path:
        raise section.error("a player's own limits are not known in advance; weigh the terms by hand", "normalize")
    instance = copy(section.root or section)
    instance.values = {**instance.values, "target": None}
    problem = problem_of(instance, section, constraint_sections(instance), whole)
    if not problem.rules:
        allowed = positions(~mask_of(problem.exclude, len(whole.ids)))
        return [term.value(allowed) for term in terms]
    return [_greedy_value(problem, term) for term in terms]


def _greedy_value(problem: Problem, term: Objective) -> float:
    """Under a plain matroid this is the bare loop, as a whole run would take longer than a small one's greedy."""
    if problem.side_constraints is not None or len(problem.include) or len(problem.exclude) or term.is_on_demand:
        run = Run.of(replace(problem, objective=term), Options(algorithm="greedy"))
        run.goal.pursue(run)
        return run.incumbent.value
    matroid, state, meter, keys = problem.matroid, term.state(), Meter(), np.zeros(term.size)
    keys[matroid.usable] = gains_of(state, matroid.usable, meter)
    loop = LazyGreedy(state, keys, meter, matroid.rank, slack=0.0, patience=2**62)
    loop.build(matroid.independent_set(), matroid.usable, matroid.rank, 0.0)
    return float(keys[loop.picks()].sum())
