"""The table of constraint types. Each is built on the objective's elements, in their order."""

from collections.abc import Callable, Sequence
from importlib import import_module

import numpy as np

from submod_cli.arrays import Ints, Longs
from submod_cli.errors import InfeasibleError
from submod_cli.ids import Ids, Paired
from submod_cli.instance import schema
from submod_cli.instance.builders.amounts import partition_numbers, read_amount
from submod_cli.instance.builders.selections import read_elements
from submod_cli.instance.builders.weights import one_or_each
from submod_cli.limits.rules import Copies, MatroidRule, Rule
from submod_cli.matroids.matroid import Matroid
from submod_cli.matroids.quotas.stated import laminar, quotas, uniform
from submod_cli.readers import joins, scalars
from submod_cli.readers.section import Section
from submod_cli.readers.source import Source
from submod_cli.wording import quote

BY_DISTANCE = {"service": "floors.read_service", "spacing": "apart.read_spacing", "conflicts": "apart.read_conflicts"}


def constraint_sections(instance: Section) -> list[Section]:
    """The sections under `constraint`, with their keys checked."""
    given = instance.get("constraint")
    if not scalars.is_list(given):
        sections = [] if given is None else [instance.child("constraint", schema.RULE)]
    else:
        sections = [instance.nested(part, f"constraint.{i}", schema.RULE) for i, part in enumerate(given)]
    for section in sections:
        section.typed(schema.CONSTRAINTS)
    if names := [name for section in sections if (name := section.text("name"))]:
        joins.distinct(names, instance.where("constraint"))
    return sections


def read_rules(sections: list[Section], ids: Ids, existing: Sequence[str], objective: Section) -> list[Rule]:
    return [_beside(section, objective, ids) or read_rule(section, ids, existing, sections) for section in sections]


def _beside(section: Section, objective: Section, ids: Ids) -> Rule | None:
    """The rules about pairs and clients, which may speak of the objective's distances."""
    if (path := BY_DISTANCE.get(str(section.kind))) is None:
        return None
    module, function = path.split(".")
    rule: Rule = getattr(import_module(f"{__package__}.{module}"), function)(section, objective, ids)
    return rule


def read_rule(section: Section, ids: Ids, existing: Sequence[str] = (), others: Sequence[Section] = ()) -> Rule:
    """`existing` names the sites that are there already. The `others` may say how many are chosen in all."""
    kind = section.typed(schema.CONSTRAINTS)
    if kind == "budget":
        from submod_cli.instance.builders.costs import read_budget

        return read_budget(section, ids, existing)
    try:
        matroid = _partition(section, ids, existing, others) if kind == "partition" else MATROIDS[kind](section, ids)
    except InfeasibleError as error:
        raise InfeasibleError(f"{section.text('name')}: {error}") if section.has("name") else error from None
    return MatroidRule(kind, section.text("name"), matroid)


def welfare_rules(section: Section, ids: Paired, barred: Ints) -> list[Rule]:
    """Each item goes to a number of players within limits, and each player gets a load of items within limits."""
    from submod_cli.instance.builders.amounts import per_group

    copies, least = (_copies(section, key, ids.items, default) for key, default in (("copies", 1), ("min_copies", 0)))
    if not section.has("copies"):
        copies = np.maximum(copies, least)
    players, items = np.divmod(np.arange(len(ids), dtype=np.int32), np.int32(len(ids.items)))
    names, limits = ids.items, copies
    if len(barred):
        items[barred] = len(names)
        names, limits, least = Ids([*names, "pairs without a valuation"]), np.append(copies, 0), np.append(least, 0)
    try:
        of_items = quotas(items, names, limits, least)
    except InfeasibleError as error:
        raise InfeasibleError(f"min_copies: {error}") from None
    if not (section.has("limit") or section.has("minimum")):
        return [Copies(None, of_items, copies)]
    sizes = np.full(len(ids.players), len(ids.items))
    most, fewest = (per_group(section, key, ids.players, sizes) for key in ("limit", "minimum"))
    of_players = MatroidRule("partition", "players", quotas(players, ids.players, most, fewest), is_implied=True)
    return [Copies("copies", of_items, copies), of_players]


def _copies(section: Section, key: str, items: Ids, default: int) -> Longs:
    counts = one_or_each(section, key, items, "item", default) if section.has(key) else np.full(len(items), default)
    if (broken := counts != np.floor(counts)).any():
        at = int(broken.argmax())
        raise section.error(f"expected a count for {quote(items[at])}, found {counts[at]:g}", key)
    return np.asarray(np.minimum(counts, scalars.MOST), np.int64)


def _uniform(section: Section, ids: Ids) -> Matroid:
    return uniform(len(ids), read_amount(section, "k", len(ids)) or 0)


def _partition(section: Section, ids: Ids, existing: Sequence[str], sections: Sequence[Section]) -> Matroid:
    from submod_cli.instance.builders.groups import read_groups

    counts = (read_amount(each, "k", len(ids)) for each in sections if each.kind == "uniform")
    k = min(filter(None, counts), default=None)
    others = [name for name in existing if name not in ids]  # they are no elements, but may be in a group
    everyone = Ids([*ids, *others]) if others else ids
    old = everyone.find(existing)
    groups, names = read_groups(section, everyone, old)
    sizes, held = (np.bincount(part + 1, minlength=len(names) + 1)[1:] for part in (groups, groups[old]))
    return quotas(np.maximum(groups[: len(ids)], 0), names, *partition_numbers(section, names, sizes - held, k, held))


def _laminar(section: Section, ids: Ids) -> Matroid:
    given = scalars.as_list(section.get("families"), section.where("families"), "a list of {name, elements, limit}")
    families = []
    for number, mapping in enumerate(given):
        family = section.nested(mapping, f"families.{number}", schema.FAMILY).checked()
        members = read_elements(family, "elements", ids)
        families.append((family.text("name") or str(number), members, read_amount(family, "limit", len(members)) or 0))
    joins.distinct([name for name, _, _ in families], section.where("families"))
    return laminar(len(ids), families)


def _graphic(section: Section, ids: Ids) -> Matroid:
    from submod_cli.instance.builders.places import vertex_layout
    from submod_cli.matroids.graphic.matroid import Graphic
    from submod_cli.readers.kinds.read_graph import read_graph

    with Source(section, "edges") as source:
        graph = read_graph(source)
    order = joins.rows_for(ids, graph.edges, source.name, "element", "edge", gaps="", extras=False)
    if section.has("coordinates"):  # they are only drawn, but a slip in them should show now
        vertex_layout(section, graph.vertices)
    return Graphic(graph.tails[order], graph.heads[order], graph.vertices)


def _matching(section: Section, ids: Ids) -> Matroid:
    from submod_cli.instance.builders.matroids import matching

    return matching(section, ids)


def _linear(section: Section, ids: Ids) -> Matroid:
    from submod_cli.instance.builders.matroids import linear

    return linear(section, ids)


def _python(section: Section, ids: Ids) -> Matroid:
    from submod_cli.instance.builders.callables import read_callable
    from submod_cli.matroids.oracle import OracleMatroid

    function, label = read_callable(section)
    return OracleMatroid(function, ids, label)


MATROIDS: dict[str, Callable[[Section, Ids], Matroid]] = {
    "uniform": _uniform,
    "laminar": _laminar,
    "graphic": _graphic,
    "matching": _matching,
    "linear": _linear,
    "python": _python,
}
