"""An instance file, or the same keys from Python, to a Problem."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from time import perf_counter
from typing import TYPE_CHECKING, Any

import numpy as np

from submod_cli.arrays import NO_ELEMENTS, Ints, mask_of, positions
from submod_cli.errors import InputError
from submod_cli.ids import Ids, Paired
from submod_cli.instance import schema
from submod_cli.instance.builders.constraints import constraint_sections, read_rules, welfare_rules
from submod_cli.instance.builders.named import NamedObjective
from submod_cli.instance.builders.objectives import objective_type, read_objective
from submod_cli.instance.builders.selections import read_elements
from submod_cli.instance.overrides import overridden, parse_overrides
from submod_cli.limits.rules import Rule
from submod_cli.problem import Problem
from submod_cli.readers import joins, scalars
from submod_cli.readers.section import Reading, Section
from submod_cli.readers.text import files
from submod_cli.readers.text.yaml_json import parse_document
from submod_cli.result import Answer
from submod_cli.runtime import capacity
from submod_cli.wording import some

if TYPE_CHECKING:
    from submod_cli.instance.drawing import Drawing
    from submod_cli.limits.side_constraints import SideConstraints
    from submod_cli.matroids.matroid import Matroid

__all__ = ["build", "load", "load_layout", "parse_overrides", "prepare", "starting_from"]


def load(
    path: str | os.PathLike[str], *, overrides: Mapping[str, Any] | None = None, allow_python: bool = False
) -> Problem:
    """Read an instance file, or standard input for "-". `overrides` replace dotted keys, as in {"constraint.k": 20}.

    Raises InputError for bad input and InfeasibleError for limits that contradict each other.
    """
    _, read_data = prepare(os.fspath(path), overrides, allow_python, keeps_places=True)
    return read_data()


def prepare(
    path: str, overrides: Mapping[str, Any] | None, allow_python: bool, keeps_places: bool = False
) -> tuple[dict[str, Any], Callable[[], Problem]]:
    """`load` in two steps: the options under `solver`, and a function that reads the data, which they may limit."""
    started = perf_counter()
    with _within_memory():
        instance = open_instance(path, overrides, allow_python)

    def read_data() -> Problem:
        with _within_memory():
            return _problem(instance, path, started, keeps_places)

    return solver_options(instance), read_data


def build(
    objective: Mapping[str, Any],
    constraint: Mapping[str, Any] | Sequence[Mapping[str, Any]] | None = None,
    *,
    include: Iterable[Any] | Answer = (),
    exclude: Iterable[Any] | Answer = (),
    target: float | str | Mapping[str, Any] | None = None,
    title: str | None = None,
    unit: str | None = None,
    coordinates: Mapping[str, Any] | None = None,
    breakdown: Mapping[str, Any] | None = None,
) -> Problem:
    """A problem from the keys of an instance file, in which data may also be arrays, sparse matrices or graphs.

    A dense matrix may be used without a copy, so leave it unchanged while the problem is in use.

    >>> build({"type": "coverage", "sets": {"A": {1, 2}, "B": {2}}}, {"type": "uniform", "k": 1})
    <Problem: coverage under uniform, 2 elements>
    """
    document, started = dict(locals()), perf_counter()
    with _within_memory():
        return _problem(Section(document, "", Reading(), schema.INSTANCE).checked(), None, started, keeps_places=True)


def starting_from(problem: Problem, selection: Any) -> Problem:
    from submod_cli.instance.assigned import details_of

    start = elements_of(selection, problem.ids, "start")
    return replace(problem.recalling(start, details_of(selection)), start=start)


def elements_of(selection: Any, ids: Ids, name: str) -> Ints:
    """A selection from Python: a result or its JSON object, a list of ids or of labels, a mask, or a file."""
    if isinstance(selection, os.PathLike) or (isinstance(selection, str) and os.path.isfile(selection)):
        from submod_cli.readers.kinds.read_subset import selection_in

        return selection_in(files.read_bytes(path := os.fspath(selection)), files.label(path), ids)
    listed = [] if isinstance(selection, Answer | Mapping) else scalars.as_list(selection, name, "a list of ids")
    if isinstance(selection, Answer | Mapping) or (listed and isinstance(listed[0], bool | np.bool_)):
        return read_elements(Section({name: selection}, "", Reading(), {name: schema.INSTANCE["include"]}), name, ids)
    for at, label in enumerate(listed):
        if isinstance(label, tuple) and str(label) not in ids:  # a player and an item, or the levels of an index
            listed[at] = ("/" if isinstance(ids, Paired) else ", ").join(scalars.as_texts(label, name))
    return joins.known(joins.distinct(scalars.as_texts(listed, name), name), ids, name)


def load_layout(path: str | os.PathLike[str], *, overrides: Mapping[str, Any] | None = None) -> "Drawing | None":
    """Where an instance's elements or vertices lie, if it says. It runs no code and measures no distances."""
    from submod_cli.instance.drawing import read_drawing

    with _within_memory():
        return read_drawing(open_instance(os.fspath(path), overrides, allow_python=False))


def refuse_pipes(paths: Iterable[str], asker: str) -> None:
    """For an option that has the instance's files read once more."""
    if pipe := next((path for path in paths if not os.path.isfile(path) and not os.path.isdir(path)), None):
        raise InputError(f"{asker}: {pipe} cannot be read twice; use a file, or standard input")


def open_instance(path: str, overrides: Mapping[str, Any] | None, allow_python: bool) -> Section:
    name = files.label(path)
    document = parse_document(files.read_text(path), name, files.suffix_of(path) == ".json")
    reading = Reading(name, os.path.dirname(path), allow_python)
    if path == files.STDIN:
        reading.stdin_is_taken = True
    else:
        reading.files[os.path.abspath(path)] = None
    instance = Section(overridden(document, overrides or {}), "", reading, schema.INSTANCE).checked()
    reading.encoding = instance.text("encoding")
    return instance


def _problem(instance: Section, path: str | None, started: float, keeps_places: bool) -> Problem:
    """The keys are checked first, so that a slip in one shows before a long read.

    In Python, a problem keeps the places of points in the plane, as there may be no file to draw its map from.
    """
    solver_options(instance)
    objective = instance.child("objective", {})
    kind, constraints = objective_type(objective), constraint_sections(instance)
    if not (_target_section(instance) or constraints or kind == "welfare" or _can_fall(objective.values)):
        raise instance.error("`constraint` is missing; to choose ten, write `constraint: {type: uniform, k: 10}`")
    named = read_objective(objective)
    presentation = _presentation(instance, named, keeps_places)
    problem = problem_of(instance, objective, constraints, named, started, path=path, **presentation)
    instance.reading.cache.clear()  # it holds whole files, and sections that refer back to it
    return problem


def _presentation(instance: Section, named: NamedObjective, keeps_places: bool) -> dict[str, Any]:
    """The fields of a Problem that change no answer, only how it is shown."""
    measured = instance.reading.cache.get("distances")
    fields: dict[str, Any] = {"captions": captions(instance, measured and measured.section.values.get("metric"))}
    if instance.has("breakdown"):
        from submod_cli.instance.builders.breakdown import read_breakdown

        fields["breakdown"] = read_breakdown(instance, named)
    if instance.has("coordinates"):
        from submod_cli.instance.drawing import checked_drawing

        fields["drawing"] = checked_drawing(instance, named)
    elif keeps_places and (places := instance.reading.cache.get("places")) and len(places.points.columns) == 2:
        from submod_cli.instance.drawing import of_places

        fields["drawing"] = of_places(places, as_directions=False)
    return fields


def captions(instance: Section, metric: str | None) -> dict[str, str]:
    title, unit = instance.text("title"), instance.text("unit")
    if metric == "haversine":
        if unit and unit.lower() not in ("km", "kilometres", "kilometers"):
            raise instance.error("distances between latitudes and longitudes are in km", "unit")
        unit = unit or "km"
    return {key: text for key, text in (("title", title), ("unit", unit)) if text}


def _can_fall(objective: object) -> bool:
    """Do its keys, or a term's, say that more is not always better?"""
    if not isinstance(objective, Mapping):
        return False
    redundancy, terms = objective.get("redundancy"), objective.get("terms")
    return (
        not all(scalars.is_nothing(objective.get(key)) for key in ("opening_costs", "min_load"))
        or (not scalars.is_nothing(redundancy) and scalars.as_number(redundancy, "redundancy") > 0.5)
        or (scalars.is_list(terms) and any(map(_can_fall, scalars.as_list(terms, "terms", "a list"))))
    )


def problem_of(
    instance: Section,
    objective: Section,
    constraints: list[Section],
    named: NamedObjective,
    started: float | None = None,
    **fields: Any,
) -> Problem:
    """All that follows once the `objective` section has been read, with any further `fields` of a Problem."""
    ids, target = named.ids, None
    existing = (found := ids.find(named.existing))[found >= 0] if named.existing else NO_ELEMENTS
    include, exclude = read_pins(instance, ids)
    if len(existing):
        if len(both := include[np.isin(include, existing)]):
            raise instance.error(f"{some(ids.take(both))} is under `existing`, so it cannot be chosen too", "include")
        exclude = np.union1d(exclude, existing)
    rules = welfare_rules(objective, ids, named.barred) if isinstance(ids, Paired) else []
    rules += read_rules(constraints, ids, named.existing, objective)
    if named.objective.has_capacities and (instance.has("target") or any(rule.floors for rule in rules)):
        raise instance.error(
            "a `target` or a `service` counts on each client's nearest site, which may be full; for the cheapest sites "
            "that serve everyone nearby, give `opening_costs`, and a `radius` with a high `penalty`"
        )
    if section := _target_section(instance):
        if named.objective.worst_case:
            raise section.error(
                "a worst case takes no target; for the fewest that reach a level everywhere, give coverage within a "
                "`radius`, or any objective with clients, a target with `each`"
            )
        if named.opening_costs is not None:
            raise section.error(
                "a target needs a value that never falls, and opening costs or a `redundancy` above 0.5 can lower it; "
                "for the cheapest sites that reach a target, give the costs as `target.costs`"
            )
        from submod_cli.instance.builders.targets import read_target

        allowed = positions(~mask_of(exclude, len(ids)))
        target = read_target(section, objective, ids, named.objective, allowed, named.existing)
    is_sparing = target is not None or named.opening_costs is not None or not named.objective.is_submodular
    matroid, side = combined(rules, len(ids), include, exclude, is_sparing)
    return Problem(
        ids=ids,
        objective=named.objective,
        matroid=matroid,
        include=include,
        exclude=exclude,
        existing=existing,
        objective_type=objective_type(objective),
        constraint_type=" + ".join(dict.fromkeys(rule.kind for rule in rules)) or "none",
        rules=tuple(rules),
        lists_rules=scalars.is_list(instance.get("constraint")),
        side_constraints=side,
        target=target,
        opening_costs=named.opening_costs,
        solver=solver_options(instance),
        files=tuple(instance.reading.files),
        read_seconds=perf_counter() - started if started else 0.0,
        **fields,
    )


def _target_section(instance: Section) -> Section | None:
    if not instance.has("target"):
        return None
    from submod_cli.instance.builders.targets import target_section

    return target_section(instance)


def read_pins(instance: Section, ids: Ids) -> tuple[Ints, Ints]:
    include, exclude = (read_elements(instance, key, ids) for key in ("include", "exclude"))
    if len(include) and len(exclude) and len(both := include[np.isin(include, exclude)]):
        raise instance.error(f"{some(ids.take(both))} cannot be both included and excluded", "exclude")
    return include, exclude


def combined(
    rules: list[Rule], size: int, include: Ints, exclude: Ints, is_sparing: bool
) -> "tuple[Matroid, SideConstraints | None]":
    """If it `is_sparing`, the best selection need not be a base."""
    if len(rules) == 1 and rules[0].matroid is not None and not is_sparing:
        return rules[0].matroid, None
    from submod_cli.limits.combination import as_side_constraints, constrained

    return as_side_constraints(rules, size) if is_sparing else constrained(rules, size, include, exclude)


def solver_options(instance: Section) -> dict[str, Any]:
    """The options under `solver`, converted to their types."""
    if not instance.has("solver"):
        return {}
    section = instance.child("solver", schema.SOLVER).checked()

    def samples(key: str) -> int | str:
        value = section.get(key)
        return "theory" if str(value) == "theory" else scalars.as_count(value, section.where(key), "a count, or theory")

    getters: dict[str, Callable[[str], Any]] = {
        "choice": section.choice,
        "number": section.number,
        "integer": section.integer,
        "count": section.count,
        "flag": section.flag,
        "samples": samples,
        "quantity": section.text,
    }
    return {key: getters[rule.kind](key) for key, rule in schema.SOLVER.items() if section.has(key)}


@contextmanager
def _within_memory() -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise InputError(f"the instance does not fit in {capacity.memory() / 1e9:,.1f} GB of memory") from None
