"""Where each site serves hundreds of clients, groups of neighbours pose nearly the same problem, and far sooner."""

from dataclasses import replace

import numpy as np

from submod_cli.arrays import Ints, mask_of
from submod_cli.data import sparse
from submod_cli.ids import Numbered
from submod_cli.objectives.capacity.objective import Capacitated
from submod_cli.solvers.goals.capacity.context import capacitated
from submod_cli.solvers.run.clock import GRACE
from submod_cli.solvers.run.context import Run
from submod_cli.solvers.run.subproblem import Subproblem


class Params:
    groups_each, fewest_groups = 40, 400  # for each open site, and in all
    worth_grouping = 3  # times as many clients as groups
    effort = 0.6


def wanted_groups(run: Run) -> int:
    return max(Params.fewest_groups, Params.groups_each * len(run.incumbent.selection))


def is_crowded(run: Run) -> bool:
    return len(capacitated(run).weights) > Params.worth_grouping * wanted_groups(run)


class Grouped(Subproblem):
    """Each group is at the place of one of its clients, and may be split. It proves nothing."""

    def __init__(self, parent: Run) -> None:
        stated = parent.problem.objective
        assert isinstance(stated, Capacitated)
        network, (groups, heads) = stated.network, _groups(parent, wanted_groups(parent))
        weights, demand = (np.bincount(groups, each).astype(np.float64) for each in (network.weights, network.demand))
        network = replace(network, pairs=network.pairs.take(heads), weights=weights, demand=demand, is_split=True)
        f = Capacitated(network, stated.ceilings[heads], stated.terms._replace(clients=Numbered(len(heads))))
        options = parent.options.for_one_iteration()
        super().__init__(parent, replace(parent.problem, objective=f), options, phase="sketch", effort=Params.effort)

    def lift(self, selection: Ints) -> None:
        with self.parent.clock.running(GRACE):
            super().lift(selection)


def _groups(run: Run, count: int) -> tuple[Ints, Ints]:
    """Each client's group, and each group's head. A group shares its nearest sites among a sample."""
    pairs, usable = capacitated(run).network.pairs, run.matroid.usable
    pivots = usable[np.argsort(run.random.uniforms(len(usable)))[: count // 3]]
    near = sparse.where(pairs._replace(values=None), mask_of(pivots, pairs.width)[pairs.columns])
    sites, lengths = np.append(near.columns, [-1] * 3), np.diff(near.starts)
    keys = [np.where(rank < lengths, sites[near.starts[:-1] + rank], -1) for rank in range(3)]
    own = np.append(pairs.columns, -1)[pairs.starts[:-1]]
    keys[0] = np.where(lengths > 0, keys[0], np.where(np.diff(pairs.starts) > 0, own, -1))
    order = np.lexsort(keys[::-1])
    chunks = np.arange(len(order)) * count // len(order)
    is_first = (np.diff(chunks, prepend=-1) > 0) | (np.diff(keys[0][order], prepend=-2) != 0)
    groups, firsts = np.empty(len(order), np.int32), np.flatnonzero(is_first)
    groups[order] = np.cumsum(is_first) - 1
    return groups, order[(firsts + np.append(firsts[1:], len(order))) // 2].astype(np.int32)
