"""HiGHS on what is left of a problem. None of its solutions is believed until the goal has rated it afresh."""

from typing import NamedTuple

import numpy as np

from submod_cli.arrays import Floats, Ints
from submod_cli.solvers.integer import constraints
from submod_cli.solvers.integer.highs import COUNTED, Highs
from submod_cli.solvers.integer.program import Block, Program
from submod_cli.solvers.integer.scaling import resolution_for
from submod_cli.solvers.run.context import Run


class Params:
    most_solves = 20  # each after a solution that held only within HiGHS's tolerances
    most_to_presolve = 10_000  # entries; a larger program is solved sooner without, as fixing has done the most of it
    accuracy = 2.5e-8  # of the goal's scale, that is asked of HiGHS


class Remainder(NamedTuple):
    """A program that maximises the merit, and whose first variables choose among `elements`. Every selection that is
    better than the incumbent is a solution, or has a merit of at most `beyond`.
    """

    program: Program
    elements: Ints
    beyond: float

    def selection(self, values: Floats) -> Ints:
        return np.sort(self.elements[values[: len(self.elements)] > 0.5])


class Cutoff(NamedTuple):
    """What a program must show for the gap to be closed.

    Solutions up to `merit` are of no interest, nor those within `margin` of one that has been found. Both stay a few
    times `accuracy` short of what closes the gap, which allows for HiGHS's own error.
    """

    merit: float
    margin: float
    accuracy: float
    gap: float  # the share that the run's bound leaves open

    @classmethod
    def of(cls, run: Run) -> "Cutoff":
        goal, best, scale = run.goal, run.incumbent.best, run.incumbent.scale
        assert best is not None
        room = min(run.incumbent.bound, 0.0 if goal.is_minimised else np.inf) - best.merit
        allowed, too_much = 0.0, room
        for _ in range(60):  # bisection
            middle = (allowed + too_much) / 2
            allowed, too_much = (
                (middle, too_much) if goal.is_closed(best, goal.sound(best.merit + middle)) else (allowed, middle)
            )
        is_to_the_unit = goal.is_integral and not goal.gap and allowed < 1000
        if not goal.gap:
            allowed = min(allowed, 1.0) if is_to_the_unit else allowed / 2
        accuracy, gap = min(allowed / 16, Params.accuracy * scale), room / max(room, scale)
        margin = allowed - 3 * accuracy
        shrunk = margin * (1 - gap) if goal.is_minimised and not is_to_the_unit else margin  # a lower cost allows less
        return cls(best.merit + margin, shrunk, accuracy, gap)


def rounds_within(program: Program, work: float) -> float:
    """How many of HiGHS's rounds this much work pays for, after the first linear program."""
    entries, rows = program.entries, len(program.most)
    return float((work - entries * min(2.5 * rows, 150 * rows**0.5)) / (2.5e5 + 350 * entries + 2000 * rows))


def solve_remainder(run: Run, remainder: Remainder, work: float) -> None:
    """The incumbent's merit is HiGHS's cutoff from the start. However this ends, what HiGHS had by then is kept."""
    incumbent, program = run.incumbent, remainder.program
    presolve = "off" if program.entries > Params.most_to_presolve else "choose"
    for _ in range(Params.most_solves):
        cutoff, before = Cutoff.of(run), incumbent.merit
        highs = Highs(run, program, resolution_for(program, cutoff.accuracy))
        distance = 0 if run.options.gap is None else incumbent.bound - cutoff.merit
        try:
            highs.maximise(
                cutoff.merit,
                cutoff.margin,
                rounds_within(program, work),
                distance=distance,
                presolve=presolve,
                **COUNTED,
            )
        finally:
            chosen = take_results(run, remainder, highs)
        if incumbent.is_closed or chosen is None or not highs.is_finished or remainder.beyond >= highs.bound:
            return
        if incumbent.merit <= before:
            if highs.worth <= cutoff.merit:
                return
            _cut_off(run, remainder, chosen)


def take_results(run: Run, remainder: Remainder, highs: Highs) -> Ints | None:
    """Submit HiGHS's solution, which is returned, and prove its bound."""
    chosen = None if highs.values is None else remainder.selection(highs.values)
    if chosen is not None:
        run.incumbent.submit(run.goal.complete(chosen))
    run.incumbent.prove_merit(max(highs.bound, remainder.beyond, run.incumbent.merit))
    return chosen


def _cut_off(run: Run, remainder: Remainder, chosen: Ints) -> None:
    """Bar a selection that has passed only by a tolerance, with as many others as it speaks for."""
    program, elements, side = remainder.program, remainder.elements, run.problem.side_constraints
    x, is_chosen = np.arange(len(elements), dtype=np.int32), np.isin(elements, chosen)
    if side is not None and (cuts := list(constraints.cover_cuts(side.rows, chosen))):
        constraints.put_cuts(program, cuts, elements, x)
    elif run.goal.dominates_subsets(chosen):
        program.put(program.rows(Block("more", 1), least=1), x[~is_chosen])
    else:
        program.put(program.rows(Block("other", 1), least=1 - len(chosen)), x, np.where(is_chosen, -1, 1))
