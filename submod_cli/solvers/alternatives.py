"""Other good answers: each is the best of the problem with one more row for every answer before it."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import numpy as np

from submod_cli.arrays import Ints
from submod_cli.errors import InfeasibleError, UnsolvedError
from submod_cli.limits.combination import as_side_constraints
from submod_cli.limits.rules import Novelty
from submod_cli.runtime.watch import TimeUp, checkpoint
from submod_cli.solvers.run.context import Run
from submod_cli.solvers.run.subproblem import Subproblem
from submod_cli.solvers.verdict.verify import finished

SPARE_ATTEMPTS = 3  # for answers that differed only by elements that add nothing


class Alternatives:
    def __init__(self, run: Run) -> None:
        self.wanted = run.options.alternatives or 0
        self.kept: list[Ints] = []  # best first, without the answer itself
        self.was_cut = False

    def find(self, run: Run) -> None:
        """The answer itself gets half of a time limit, and the others share the rest."""
        self._pursue(run, 1 / 2)
        if run.incumbent.best is None:
            raise TimeUp
        found = [finished(run, run.incumbent.selection, self.was_cut)[0]]
        differ = _count(run.options.differ or "10%", len(found[0]))
        with suppress(InfeasibleError, UnsolvedError):  # there are no more
            while len(self.kept) < self.wanted and len(found) <= self.wanted + SPARE_ATTEMPTS:
                with run.clock.running():  # or each would take greedy's grace
                    checkpoint()
                rules = (*run.problem.rules, *(Novelty(earlier, run.objective.size, differ) for earlier in found))
                matroid, side = as_side_constraints(rules, run.objective.size)
                other = Subproblem(run, replace(run.problem, rules=rules, matroid=matroid, side_constraints=side)).run
                self._pursue(other, 1 / (self.wanted - len(self.kept)))
                if other.incumbent.best is None:
                    break
                novel = finished(other, other.incumbent.selection, self.was_cut)[0]
                found.append(finished(run, novel, self.was_cut)[0])  # without what only novelty has kept
                self._arrange(run, found, differ)
        if self.was_cut:
            raise TimeUp

    def _pursue(self, run: Run, share: float) -> None:
        try:
            with run.clock.share(share):
                run.goal.pursue(run)
        except TimeUp:
            self.was_cut = True

    def _arrange(self, run: Run, found: list[Ints], differ: int) -> None:
        """Best first, and each far enough from all before it. One may even have beaten the answer."""
        merits = [run.incumbent.submit(selection) for selection in found]
        kept = [finished(run, run.incumbent.selection, hurry=True)[0]]
        for place in np.argsort(-np.array(merits), kind="stable").tolist():
            if merits[place] > -np.inf and all(len(np.setdiff1d(found[place], other)) >= differ for other in kept):
                kept.append(found[place])
        run.incumbent.best, self.kept[:] = run.goal.rate(kept[0]), kept[1 : 1 + self.wanted]


def _count(amount: int | str, whole: int) -> int:
    """A share is rounded down, as a limit is."""
    return amount if isinstance(amount, int) else max(1, whole * Fraction(amount.removesuffix("%")) // 100)
