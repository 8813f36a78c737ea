"""The constraints apart from their elements.

One worker reads them whole, as one machine does, so shares, `existing` and contradictions mean the same here. It hands
each shard a few numbers for each element, from which the same rules are put together on any block.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from submod_cli.arrays import NO_ELEMENTS, Floats, Ints, positions
from submod_cli.cluster.shards.block import Block
from submod_cli.cluster.shards.tables import apart
from submod_cli.ids import Ids
from submod_cli.instance.builders.constraints import constraint_sections
from submod_cli.instance.builders.costs import read_costs
from submod_cli.instance.builders.named import NamedObjective
from submod_cli.instance.builders.targets import target_section
from submod_cli.instance.load import combined, problem_of
from submod_cli.limits.combination import as_side_constraints
from submod_cli.limits.rules import Budget, MatroidRule, Rule
from submod_cli.limits.side_constraints import SideConstraints
from submod_cli.limits.side_rows import SideRows
from submod_cli.limits.target import Target
from submod_cli.matroids.matroid import Matroid
from submod_cli.matroids.quotas.matroid import Quotas
from submod_cli.objectives.modular.objective import Modular
from submod_cli.objectives.objective import Objective, are_whole
from submod_cli.options import Options
from submod_cli.problem import Problem
from submod_cli.readers.section import Section
from submod_cli.solvers.run.admission import admitted

# An element's "status": under `exclude`; in a group with no room; too large beside `include`; or none of these.
EXCLUDED, LOOP, CROWDED_OUT, USABLE = range(4)


@dataclass(frozen=True)
class Constraints:
    """The Lagrangian relaxation keeps one matroid whole, and gives each other row a multiplier."""

    stated: Problem  # with no elements; `include` has places, and `matroid` is the one that is kept
    size: int
    rank: int  # as the result states it
    kept_rank: int
    is_priced: Any  # for each row of the rules; None if they are just the matroid
    ceilings: Floats  # of the priced rows: that all costs in a block are whole says nothing of the others
    are_spends_whole: bool
    reserve: Ints  # places, among which the minimums can be met

    def problem(self, block: Block, objective: Objective) -> Problem:
        """The instance as it was stated, with only these elements."""
        problem, rules = self.relaxed(block, objective), self._rules(block)
        matroid, side = combined(rules, block.size, problem.include, problem.exclude, problem.target is not None)
        return replace(problem, matroid=matroid, side_constraints=side)

    def relaxed(self, block: Block, objective: Objective) -> Problem:
        """The same selections, in a form that gives the relaxation the same multipliers on any block."""
        stated, rules = self.stated, self._rules(block)
        return replace(
            stated,
            ids=block.ids,
            objective=objective,
            rules=tuple(rules),
            matroid=_restricted(stated.matroid, block.tables["kept"]),
            side_constraints=None
            if self.is_priced is None
            else SideConstraints(SideConstraints.of(rules, block.size).rows, [], self.is_priced),
            include=block.find(stated.include),
            exclude=positions(block.tables["status"] == EXCLUDED),
            target=stated.target and replace(stated.target, costs=block.tables["spend"]),
        )

    def matroid(self, block: Block) -> Matroid:
        """The kept matroid, with `include` in and all that cannot be chosen out."""
        matroid, include = _restricted(self.stated.matroid, block.tables["kept"]), block.find(self.stated.include)
        out = positions(block.tables["status"] < USABLE)
        return matroid.pinned(include, out) if len(include) or len(out) else matroid

    def rows(self, block: Block) -> SideRows:
        return SideConstraints.of(self._rules(block), block.size).rows

    def priced_rows(self, block: Block) -> SideRows:
        """Those with multipliers, as a run of `relaxed` lists them. Under a target the last is a spend of nothing."""
        spend = [SideRows.of_costs(block.tables["spend"], 0.0, "the spend")] if self.stated.target else []
        return SideRows.joined(block.size, [self.rows(block).only(self.is_priced), *spend])

    def _rules(self, block: Block) -> list[Rule]:
        return [_with(rule, block.tables[f"rule {number}"]) for number, rule in enumerate(self.stated.rules)]


def read_constraints(instance: Section, ids: Ids, existing: Sequence[str], path: str) -> tuple[Constraints, Any]:
    """With the columns that the shards get a part of, by name."""
    named, size = NamedObjective(ids, Modular(np.zeros(0)), existing=existing), len(ids)
    objective, sections = instance.child("objective", {}), constraint_sections(instance)
    whole = problem_of(apart(instance, target=None), objective, sections, named, path=path)
    rules, kept, side, exclude = list(whole.rules), whole.matroid, whole.side_constraints, whole.exclude
    tables = {f"rule {number}": _column(rule) for number, rule in enumerate(rules)}
    if instance.has("target"):
        section, (kept, side) = target_section(instance), as_side_constraints(rules, size)
        tables["spend"] = read_costs(section, ids, existing) if section.has("costs") else np.ones(size)
        whole = replace(whole, matroid=kept, side_constraints=side, target=Target(0.0, np.zeros(0), 0.0))
    pinned, status = admitted(whole, Options()), np.full(size, LOOP, np.int8)
    status[kept.usable], status[exclude] = CROWDED_OUT, EXCLUDED
    status[pinned.usable] = USABLE
    has_minimums = any(isinstance(rule.matroid, Quotas) and rule.matroid.tree.minimum.any() for rule in rules)
    if side is None and (len(rules) > 1 or has_minimums):
        kept, side = as_side_constraints(rules, size)
    assert isinstance(kept, Quotas)
    empty = replace(
        whole,
        ids=Ids([]),
        matroid=_restricted(kept, NO_ELEMENTS),
        exclude=NO_ELEMENTS,
        existing=None,
        side_constraints=None,
    )
    constraints = Constraints(
        stated=replace(empty, rules=tuple(_with(rule, NO_ELEMENTS) for rule in rules)),
        size=size,
        rank=pinned.rank,
        kept_rank=kept.rank,
        is_priced=side and side.is_priced,
        ceilings=np.zeros(0) if side is None else side.rows.ceiling[side.is_priced],
        are_spends_whole=are_whole(tables.get("spend", np.zeros(0))),
        reserve=_reserve(rules, status == USABLE) if has_minimums else NO_ELEMENTS,
    )
    return constraints, {**tables, "kept": kept.tree.home, "status": status}


def _column(rule: Any) -> Any:
    """All that a rule knows of each element: its cost, or its node in a forest of limits."""
    return rule.costs if isinstance(rule, Budget) else rule.matroid.tree.home


def _with(rule: Rule, column: Any) -> Rule:
    if isinstance(rule, Budget):
        return Budget(rule.name, column, rule.limit)
    return MatroidRule(rule.kind, rule.name, _restricted(rule.matroid, column))


def _restricted(quotas: Any, homes: Ints) -> Quotas:
    """The same limits on elements with these homes."""
    return Quotas(quotas.tree._replace(home=np.ascontiguousarray(homes)), quotas.names, quotas.limits, quotas.total)


def _reserve(rules: list[Rule], is_usable: Any) -> Ints:
    """Of the elements that are in the same groups, the cheapest, and as many as a minimum could ask for.

    Such elements differ only in cost. So with at most one budget, the minimums can be met from these if at all.
    """
    trees = [rule.matroid.tree for rule in rules if isinstance(rule.matroid, Quotas)]
    wanted = np.max([tree.minimum[tree.home] for tree in trees], axis=0) * is_usable
    elements = positions(wanted > 0)
    homes = np.array([tree.home[elements] for tree in trees])
    budgets = (rule.costs[elements] / (rule.limit or 1) for rule in rules if isinstance(rule, Budget))
    order = np.lexsort((sum(budgets, np.zeros(len(elements))), *homes))
    opens_kind, steps = np.diff(homes[:, order], prepend=-1).any(axis=0), np.arange(len(order))
    place_in_kind = steps - np.maximum.accumulate(np.where(opens_kind, steps, 0))
    return np.sort(elements[order][place_in_kind < wanted[elements[order]]])
