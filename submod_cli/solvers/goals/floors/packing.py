"""Are there so many elements without a conflict?"""

from collections.abc import Iterator

import numpy as np

from submod_cli.arrays import Ints, without
from submod_cli.data import sparse
from submod_cli.ids import Numbered
from submod_cli.limits.conflicts import Conflicts
from submod_cli.limits.side_rows import SideRows
from submod_cli.objectives.coverage.objective import Coverage
from submod_cli.solvers.covering.table import Table
from submod_cli.solvers.goals.floors.covers import CoverWithin, Params
from submod_cli.solvers.goals.floors.deciding import Deciding
from submod_cli.solvers.goals.floors.reach import Decision
from submod_cli.solvers.run.clipped import Clipped
from submod_cli.solvers.run.plan import Step
from submod_cli.solvers.run.restating import restated


class Packing(CoverWithin):
    """Under just a count. Those left out are a vertex cover of the conflicts (Cai, Su, Luo and Sattar 2013)."""

    def found(self, elements: Ints) -> None:
        size = self.run.objective.size
        free = without(self.run.matroid.usable, np.concatenate([elements, self.run.include]), size)
        self.run.incumbent.submit(np.concatenate([self.run.include, free])[: int(self.goal.aim)])

    def _set_up(self) -> None:
        run, size, usable = self.run, self.run.objective.size, self.run.matroid.usable
        self.conflicts = [rule for rule in run.problem.rules if isinstance(rule, Conflicts)]
        pairs = [rule.pairs(usable) for rule in self.conflicts]
        ends = np.concatenate([np.column_stack(pair).ravel() for pair in pairs])
        sets = sparse.by_rows(ends, np.arange(len(ends), dtype=np.int32) // 2, None, size, len(ends) // 2)
        table = Table.of(sets, np.ones(size))
        start = without(usable, run.incumbent.selection, size)
        self.begin(table.only(table.sizes > 0), len(usable) - self.goal.aim, start)

    def _bound(self) -> None:
        """The Lagrangian bound on the cliques' rows: fewer cliques than the aim cover all elements, fractionally."""
        run = self.run
        if run.incumbent.best is None or not all(rule.by_cliques for rule in self.conflicts):
            return
        clipped = Clipped(run.objective, 0.0, np.ones(run.objective.size))
        self.goal.relaxation(run, clipped, run.incumbent.selection).improve(Params.bound_share * self.work)


class FewestConflicts(Deciding):
    """Under any other constraints, conflicts become coverage. Each clique is an item, and each element has an item of
    its own that makes it worth M alone. A selection is then worth M for each element, less 1 for each conflict.
    """

    def steps(self) -> Iterator[Step]:
        yield self._maximise
        yield self.settle

    def _maximise(self) -> None:
        run, size = self.run, self.run.objective.size
        conflicts = [rule for rule in run.problem.rules if isinstance(rule, Conflicts)]
        cliques = SideRows.joined(size, [rule.rows() for rule in conflicts]).uses
        degrees, everyone = np.diff(cliques.starts), np.arange(size, dtype=np.int32)
        items, width = np.append(cliques.columns, cliques.width + everyone), cliques.width + size
        sets = sparse.by_rows(np.append(cliques.row_of_entries(), everyone), items, None, size, width)
        alone = float(degrees.max()) + 1
        f = Coverage(sets, np.append(np.ones(cliques.width), alone - degrees), Numbered(width))
        rules = [rule for rule in run.problem.rules if rule not in conflicts]
        decision = Decision(run, restated(run.problem, rules, objective=f), alone * self.goal.aim, self.goal.aim - 1)
        decision.decide(run.incumbent.selection, Params.annealing_effort)
