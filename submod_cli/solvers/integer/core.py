"""What is left of a problem once elements and pairs are fixed, as a program.

Every selection that is within the slack is a solution, at its full value, and no solution is worth more than its
selection.
"""

from collections.abc import Callable

import numpy as np

from submod_cli.arrays import NO_ELEMENTS, Floats, Ints, SparseRows, positions
from submod_cli.data import dense, sparse
from submod_cli.objectives.linear import Best, Capped, Linear, Saturating, Term, entries_of, multipliers_of
from submod_cli.runtime.watch import checkpoint
from submod_cli.solvers.integer.fixing import ReducedCosts
from submod_cli.solvers.integer.nesting import put_saturating
from submod_cli.solvers.integer.program import MOST_ENTRIES, Block, Program, twins

ROUNDING = 1e-12  # of a cap, or of the sum of all gains
MOST_STEPS = 1000  # to fill a cap, each of which is then far above HiGHS's tolerance


class TooLarge(Exception):
    """The core would exceed its limits."""


class Core:
    """The first variables, `x`, are for `elements`: those that are held, and then those that are free."""

    def __init__(
        self, terms: list[Term], multipliers: Callable[[], Floats], reduced: ReducedCosts, slack: float, work: float
    ) -> None:
        """Raises TooLarge for this much work; mostly before it asks for the multipliers, which can take a pass."""
        self.slack = slack * (1 + 1e-9)  # as it is divided up
        self.most_entries = min(work / 1000, MOST_ENTRIES)
        self.reduced = reduced
        held, free = reduced.fixed(slack)
        self.elements = np.concatenate([held, free])
        _within(len(self.elements), self.most_entries)
        self.program = program = Program()
        self.x = program.variables(Block("x", len(self.elements)), is_integer=True)
        program.lower[: len(held)] = 1
        self.work = work
        self.steps: list[tuple[Ints, Floats]] = []  # variables, and what each is a multiple of at its best
        self._put_terms(terms, multipliers)

    def _put_terms(self, terms: list[Term], multipliers: Callable[[], Floats] | None = None) -> None:
        """Without multipliers, no pair is ruled out."""
        program, work, used = self.program, self.work, 0
        for kind, first, size in terms:
            x = positions((first <= self.elements) & (self.elements < first + size))
            rows = self.elements[x] - np.int32(first)
            if isinstance(kind, Linear):
                program.gains[x] += kind.values[rows]
                continue
            first_used, used = used, used + multipliers_of(kind)
            if isinstance(kind, Saturating):
                put_saturating(program, kind, self._put_terms)
                continue
            _within(entries_of(kind, rows), min(work / 8, 2e8))
            own = np.zeros(used - first_used) if multipliers is None else multipliers()[first_used:used]
            if isinstance(kind, Capped):
                shortfalls = self._affordable(kind.weights * own)
                self._put_capped(kind.amounts.take(rows), x, kind.weights, kind.caps, shortfalls)
            else:
                self._put_best(kind, rows, x, own)

    def require(self, needed: float) -> None:
        """Hold each variable to what the others cannot make up for. A target of all then leaves a set cover."""
        program, whole = self.program, positions(self.program.is_whole)
        most = program.offset + float((program.gains * program.upper).sum())
        is_needed = program.gains[whole] * program.upper[whole] > most * (1 + ROUNDING) - needed
        program.lower[whole[is_needed]] = program.upper[whole[is_needed]]
        for variables, steps in self.steps:
            is_needed = program.gains[variables] * steps > most * (1 + ROUNDING) - needed
            program.lower[variables[is_needed & (program.gains[variables] > 0)]] = 1

    def _affordable(self, reduced: Floats) -> Floats:
        """How many units the slack pays for, at each of these reduced costs for one."""
        with np.errstate(over="ignore"):
            return np.asarray(np.divide(self.slack, reduced, out=np.full(len(reduced), np.inf), where=reduced > 0))

    def _put_capped(self, amounts: SparseRows, x: Ints, weights: Floats, caps: Floats, shortfalls: Floats) -> None:
        """No column falls further short of its cap than `shortfalls` says. Columns that are alike become one."""
        program, variables, columns = self.program, x[amounts.row_of_entries()], amounts.columns
        is_held = program.lower[variables] > 0
        given = np.minimum(caps, np.bincount(columns, amounts.filled() * is_held, amounts.width))
        program.offset += float((weights * given).sum())
        left = np.where(weights > 0, caps - given, 0)
        is_open = ~is_held & (left[columns] > 0)
        variables, columns = variables[is_open], columns[is_open]
        _within(
            len(columns), 3 * self.most_entries
        )  # columns that are alike, or never full, shrink a program that much
        owed = left - shortfalls
        left = np.minimum(left, np.bincount(columns, amounts.filled()[is_open], amounts.width))
        shares = np.minimum(amounts.filled()[is_open] / left[columns], 1)  # of what is left to get
        worths = weights * left
        least = np.divide(np.clip(owed - ROUNDING * caps, 0, left), left, out=np.zeros(len(left)), where=left > 0)
        is_whole = np.bincount(columns, shares < 1, amounts.width) == 0
        least = np.where(is_whole, np.ceil(least), 0)  # a fractional minimum would be an edge that HiGHS blurs

        is_capped = (np.bincount(columns, shares, amounts.width) > 1) | (least > 0)
        program.gains += np.bincount(variables, (worths * ~is_capped)[columns] * shares, len(program.gains))
        supplies = sparse.by_rows(columns, variables, shares, amounts.width, len(program.gains))
        capped = positions(is_capped)
        firsts, kinds = np.unique(twins(supplies.take(capped)), return_inverse=True)
        supplies, lower = supplies.take(capped[firsts]), np.zeros(len(firsts))
        np.maximum.at(lower, kinds, least[capped])
        y = program.variables(Block("covered", len(firsts)), np.bincount(kinds, worths[capped], len(firsts)), lower)
        program.is_whole[y] = is_whole[capped[firsts]]
        is_broken = np.bincount(columns, amounts.filled()[is_open] % 1, amounts.width) + left % 1 > 0
        is_counted = (~is_broken & (left <= MOST_STEPS))[capped[firsts]]
        self.steps.append((y[is_counted], 1 / left[capped[firsts]][is_counted]))
        rows = program.rows(Block("supply", len(y)), most=0)
        program.put(rows, y)
        program.put(rows[supplies.row_of_entries()], supplies.columns, -supplies.filled())

    def _put_best(self, term: Best, sites: Ints, x: Ints, multipliers: Floats) -> None:
        """The radius formulation (Elloumi 2010): a variable for each of a client's scores says that it gets at least
        that. Its relaxation is the textbook's, with a third of the entries or fewer.
        """
        program, weights = self.program, term.weights
        floors = np.where(weights > 0, multipliers - self._affordable(weights), np.inf)
        given, held = np.zeros(len(weights)), term.pairs(sites[program.lower[x] > 0], floors)
        np.maximum.at(given, held.columns, held.filled())
        program.offset += float((weights * given).sum())

        parts, entries = [(NO_ELEMENTS, NO_ELEMENTS, np.zeros(0))], program.entries
        for band in dense.bands(len(sites), entries_of(term, sites) // max(1, len(sites)), None, 1 << 19):
            pairs = term.pairs(sites[band], floors)
            variables, clients, scores = x[band][pairs.row_of_entries()], pairs.columns, pairs.filled()
            reduced = self.reduced.to_take[self.elements[variables]]
            reduced += weights[clients] * np.maximum(multipliers[clients] - scores, 0)
            kept = np.flatnonzero((scores > given[clients]) & (reduced <= self.slack))
            _within(entries := entries + len(kept), self.most_entries)
            parts.append((variables[kept], clients[kept], scores[kept]))
        variables, clients, scores = map(np.concatenate, zip(*parts, strict=True))
        order = np.lexsort((-scores, clients))
        variables, clients, scores = variables[order], clients[order], scores[order]

        is_new = (np.diff(clients, prepend=-1) != 0) | (np.diff(scores, prepend=-1) != 0)
        level_of, owners, levels = np.cumsum(is_new) - 1, clients[is_new], scores[is_new]
        is_last = np.diff(owners, append=-1) != 0
        below = np.where(is_last, given[owners], np.roll(levels, -1))
        z = program.variables(Block("gets", len(levels)), weights[owners] * (levels - below), below < floors[owners])
        program.is_whole[z] = True
        rows = program.rows(Block("level", len(z)), most=0)
        program.put(rows, z)
        program.put(rows[level_of], variables, -1)
        program.put(rows[np.flatnonzero(~is_last) + 1], z[~is_last], -1)


def _within(count: int, limit: float) -> None:
    checkpoint()
    if count > limit:
        raise TooLarge
