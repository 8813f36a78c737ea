"""The table of objective types."""

from collections.abc import Callable
from functools import cache
from importlib import import_module

from submod_cli.instance import schema
from submod_cli.instance.builders.named import NamedObjective
from submod_cli.readers.section import Section

READERS = {  # functions from a Section to a NamedObjective, imported when needed, as a small run is mostly start-up
    "coverage": "coverage.coverage",
    "facility-location": "location.facility_location",
    "probabilistic-coverage": "vectors.probabilistic_coverage",
    "features": "vectors.features",
    "log-det": "vectors.log_det",
    "graph-cut": "graph_cut.graph_cut",
    "influence": "influence.influence",
    "modular": "vectors.modular",
    "k-center": "worst.k_center",
    "dispersion": "worst.dispersion",
    "worst": "worst.least_term",
    "sum": "composed.weighted_sum",
    "welfare": "composed.welfare",
    "python": "composed.python",
}
WRAPPERS = {  # keys that change what was read
    "capacity": "capacity.with_capacities",
    "min_load": "capacity.with_capacities",
    "times": "worst.with_times",
    "worst_group": "worst.with_worst_group",
}
DECIDING = ("concave", "sets", "similarity", "distance", "graph", "points", "players")  # which other keys apply


def objective_type(section: Section) -> str:
    if "neighbors" in section.values and section.values["neighbors"] is not None:
        why = "its answers were about a smaller problem, and points and graphs of any size are solved with all pairs"
        raise section.error(f"`neighbors` is gone, so remove it: {why}")
    return section.typed(schema.OBJECTIVES)


def read_objective(section: Section) -> NamedObjective:
    part = _builder(READERS[objective_type(section)])(section)
    if not len(part.ids):
        raise section.error("there are no elements to choose from")
    for key, path in WRAPPERS.items():
        if section.has(key) and key not in section.used:
            part = _builder(path)(section, part)
    if section.has("opening_costs"):
        if part.objective.worst_case:
            raise section.error("a worst case is no total to take costs off; give them as a `budget`", "opening_costs")
        from submod_cli.instance.builders.opening import with_opening_costs

        part = with_opening_costs(section, part)
    for key in ("demand", "split"):
        if section.has(key) and key not in section.used:
            raise section.error("it has no effect without `capacity` or `min_load`", key)
    section.finish(next((f"with `{key}`" for key in DECIDING if section.has(key)), "here"))
    return part


@cache
def _builder(path: str) -> Callable[..., NamedObjective]:
    module, function = path.split(".")
    builder: Callable[..., NamedObjective] = getattr(import_module(f"{__package__}.{module}"), function)
    return builder
