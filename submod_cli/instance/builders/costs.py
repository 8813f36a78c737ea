"""Costs and budgets."""

import math
from collections.abc import Sequence

import numpy as np

from submod_cli.arrays import Floats, positions
from submod_cli.ids import Ids
from submod_cli.instance.builders.weights import by_id
from submod_cli.limits.rules import Budget
from submod_cli.readers import scalars
from submod_cli.readers.section import Section
from submod_cli.wording import some


def read_budget(section: Section, ids: Ids, existing: Sequence[str] = ()) -> Budget:
    costs = read_costs(section, ids, existing)
    return Budget(section.text("name"), costs, budget_limit(section, costs))


def budget_limit(section: Section, costs: Floats) -> float:
    share = read_share(section, "limit")
    return section.number("limit") or 0.0 if share is None else share * math.fsum(costs.tolist())


def read_costs(section: Section, ids: Ids, existing: Sequence[str] = ()) -> Floats:
    """An existing site costs nothing, and needs no entry."""
    advice, default, old = "give it one, or set `default_cost`", section.number("default_cost"), ids.find(existing)
    if default is None and (old >= 0).any():
        default = math.nan
    costs = by_id(section, "costs", ids, "element", "cost", default, advice)
    costs[old[old >= 0]] = 0
    if len(lacking := positions(np.isnan(costs))):
        raise section.error(f"no cost for the element {some(ids.take(lacking))}; {advice}", "costs")
    return costs


def read_share(section: Section, key: str) -> float | None:
    given = section.get(key)
    if not scalars.is_share(given):
        return None
    return scalars.as_number(given.removesuffix("%"), section.where(key), "a number, or a share such as 95%") / 100
