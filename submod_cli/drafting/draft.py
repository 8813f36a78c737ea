"""An instance for some files. Its objective is read before it is written down, so that it solves as it is."""

import math
import re
from collections.abc import Iterable, Sequence
from itertools import groupby

import numpy as np

from submod_cli.arrays import NO_ELEMENTS
from submod_cli.drafting import offers
from submod_cli.drafting.findings import KINDS, LOCATION, Finding, lean_of_words, measure_named
from submod_cli.drafting.long_tables import of_pairs, titled_ends
from submod_cli.drafting.properties import Properties, describe, the_weights
from submod_cli.drafting.recognition import examine
from submod_cli.drafting.sheet import Keys, Sheet, Told, words_of_file
from submod_cli.drafting.wide_tables import in_cells, of_places, of_rows
from submod_cli.drafting.writing import comment, entry, flow, indented, offer
from submod_cli.errors import InputError
from submod_cli.ids import Paired
from submod_cli.instance.builders.named import NamedObjective
from submod_cli.readers.catalogue import BY_SUFFIX
from submod_cli.readers.text.files import suffix_of
from submod_cli.readers.text.titles import stems
from submod_cli.wording import choices, counted, quote, some

USUAL_K = 10
REVIEWING = {"reviewer", "review", "paper", "submission", "affinity"}
BLANK_CELL = "expected a (distance|number)"
HOLES = ["", "NA", "NULL", "null", "NaN"]


def draft(paths: Sequence[str], k: int | None, told: Told) -> tuple[str, list[str]]:
    """The text of the instance, and what each file and column was taken for."""
    files = {path: examine({"file": path} | _options(path, paths, told), told) for path in paths}
    sheets = {path: sheet for path, sheet in files.items() if isinstance(sheet, Sheet)}
    for role, title in told.columns.items():
        if title and not any(role in sheet.told for sheet in sheets.values()):
            titles = [title for sheet in sheets.values() for title in sheet.table.header or ()]
            raise InputError(f"--column {role}: no file has a column {quote(title)}{choices(title, titles)}")
    readings = {path: _readings(file, sheets.values(), told) for path, file in files.items()}
    main, clients = _cast(readings, sheets, told)
    options = {key: value for key, value in told.read.items() if not any(key in each.file for each in sheets.values())}
    objective, part = _stated(main, clients, options, told)
    properties: Properties = {"weight": [], "cost": [], "capacity": [], "group": [], "quality": []}
    holds = {each.data["file"]: each for each in (main, clients) if each}
    who, notes = part.objective.assignment(NO_ELEMENTS), []
    weighed = who.clients if who else part.ids if told.objective == "influence" else None
    for path in sorted(paths, key=lambda path: path not in holds):
        found, sheet = holds.get(path), sheets.get(path)
        roles, is_used = dict(found.roles) if found else {}, found is not None
        lists_sets = "is the id" in roles.values() and main.kind == "sets" and "rows" not in main.data
        is_by_element = path == told.sites or (found is main and (clients or lists_sets))
        if sheet and weighed is not None and not (is_by_element and (clients or main.kind != "places")):
            is_used |= describe(sheet, roles, weighed, ["weight"], properties, told)
        if sheet and (found is None or found is main):
            sides = (part.ids.players, part.ids.items) if isinstance(part.ids, Paired) else (part.ids,)
            wanted = [] if isinstance(part.ids, Paired) else ["quality", "cost", "group", "capacity"]
            is_used |= any(describe(sheet, roles, ids, wanted, properties, told) for ids in sides)
        if not is_used:
            advice = "leave the file out, or say what is what with --column, --sites and --clients"
            raise InputError(f"{path}: no column has all the clients or elements of {main.data['file']}; {advice}")
        if sheet and found is None:
            _check_side_file(sheet, roles, readings[path], sheets.get((clients or main).data["file"]), told)
        notes.append(_account(path, sheet, roles, found and ("the clients" if found is clients else found.kind)))
    if weights := the_weights(properties["weight"]):
        objective["weights"] = weights.data
        notes.append(f"The weights are {weights.label}.")
        part = told.build(objective)
    if unplaced := [role for role in properties if told.columns.get(role) and not properties[role]]:
        raise InputError(f"--column {unplaced[0]}: its file does not have the ids that this role is about")
    lines = [line for note in [*notes, "Paths lead from the folder of this file."] for line in comment(note)]
    lines += [entry("encoding", told.reading.encoding)] * bool(told.reading.encoding)
    return "\n".join([*lines, "objective:", *_rest(objective, part, properties, k, main.kind, told), ""]), notes


def _check_side_file(
    sheet: Sheet, roles: dict[int, str], readings: list[Finding], main: Sheet | None, told: Told
) -> None:
    """It must not be joined by row against its names, nor have data of which nothing is taken."""
    path, taken = sheet.file["file"], set(roles.values())
    if "is the id" not in taken and main and len(main.table) == len(sheet.table) and sheet.has_other_names(main):
        raise InputError(f"{path}: its rows have other names than those of {main.file['file']}; give both unique ids")
    has_data = readings or any(map(sheet.has_units, sheet.table.plain))
    is_idle = taken <= {"is the id"} and path != told.sites and "weight" not in told.columns
    if has_data and is_idle and not of_places(sheet):
        advice = "name a column as in --column weight=TITLE, or leave the file out"
        raise InputError(f"{path}: nothing in it would be used, of {sheet.table.titles()}; {advice}")


def _options(path: str, paths: Sequence[str], told: Told) -> Keys:
    """Among several files, a format is meant for those whose names do not tell."""
    is_named = len(paths) > 1 and suffix_of(path) in BY_SUFFIX
    return {key: value for key, value in told.read.items() if not (key == "format" and is_named)}


def _readings(file: Sheet | list[Finding], sheets: Iterable[Sheet], told: Told) -> list[Finding]:
    """Those that the options allow. What they ask for counts as evident."""
    if isinstance(file, Sheet):
        others = [sheet for sheet in sheets if sheet is not file]
        places = of_places(file)
        is_long = file.told.keys() & {"value", "client"} or not places or _has_trips(file)
        pairs = of_pairs(file, others, told) if is_long else []
        file = [*pairs, *places, *([] if pairs else [*in_cells(file), *of_rows(file, others, told)])]
    return [each for each in file if told.objective in (None, *KINDS[each.kind]) and told.holds in (None, each.kind)]


def _has_trips(sheet: Sheet) -> bool:
    """Has it a row for each pair of an origin and a destination, with a measure of the way?"""
    ends = titled_ends(sheet) if sheet.key is None and not sheet.told.keys() & {"lat", "x"} else []
    is_measured = bool(ends) and any(measure_named(sheet.words(at)) == "distances" for at in sheet.amounts)
    return is_measured and sheet.combinations(*ends) == len(sheet.table) > max(map(len, map(sheet.ids, ends)))


def _cast(readings: dict[str, list[Finding]], sheets: dict[str, Sheet], told: Told) -> tuple[Finding, Finding | None]:
    """The file with the elements, and that with the clients if they are other points."""
    is_told = told.objective or told.holds
    usable = ([one for one in each if one.evident] or each * bool(is_told) for each in readings.values())
    firsts = sorted((each[0] for each in usable if each), key=lambda found: list(KINDS).index(found.kind))
    open_ones = [path for path, each in readings.items() if len(each) > 1 and not any(found.evident for found in each)]
    if not firsts or (firsts[0].kind == "values" and open_ones and not is_told):
        path = next(iter(open_ones or [path for path in readings if readings[path]] or readings))
        kinds = dict.fromkeys(found.kind for found in readings[path])
        ways = "; ".join(f"for {kind}, --objective {next(iter(KINDS[kind]))} --holds {kind}" for kind in kinds)
        advice = f"Say it: {ways}." if ways else "No --objective fits."
        if path in sheets:
            advice += f" Its columns are {sheets[path].table.titles()}: name them with --column ROLE=TITLE."
        raise InputError(f"{path}: nothing shows what this holds. {advice}")
    if firsts[0].doubt:
        raise InputError(f"{firsts[0].data['file']}: {firsts[0].doubt}")
    alike = [found for found in firsts if found.kind == firsts[0].kind]
    if len(alike) == 1 or firsts[0].kind not in ("places", "vectors"):
        return alike[0], None

    def lean(found: Finding) -> int:
        path, sheet = found.data["file"], sheets.get(found.data["file"])
        words = words_of_file(found.data) | (sheet.words(sheet.key) if sheet and sheet.key is not None else frozenset())
        amounts = bool(sheet.titled("weight")) - bool(sheet.titled("cost")) if sheet else 0
        return 100 * int((path == told.clients) - (path == told.sites)) + 3 * lean_of_words(words) + amounts

    sites, *_, clients = sorted(alike, key=lean)
    if lean(sites) == lean(clients) or len(alike) > 2:
        raise InputError(f"of {some([each.data['file'] for each in alike])}, give one as --sites and one as --clients")
    return sites._replace(metric=sites.metric or clients.metric), clients


def _stated(main: Finding, clients: Finding | None, options: Keys, told: Told) -> tuple[Keys, NamedObjective]:
    """The plainest way to state the objective that the readers take. If there is none, their first objection stands."""
    kind = told.objective or next(iter(KINDS[main.kind]))
    key, data = KINDS[main.kind][kind], main.data | options
    metric = main.metric or ("cosine" if main.kind == "vectors" and key == "points" else None)
    rest = ({"clients": clients.data} if clients else {}) | ({"metric": metric} if metric and key == "points" else {})
    plain: Keys = {"type": kind, key: data, **rest}
    unformatted = {option: data[option] for option in data if option != "format"}
    ways: list[Keys] = [plain | {key: unformatted}] * (data.get("format") == "pairs")
    chances = [plain | {"probability": "edges"}, plain | {"probability": "edges", "directed": True}]
    ways += chances * (kind == "influence" and main.kind == "roads")
    ways += [plain, *[plain | {key: data | {"unreachable": HOLES}}] * (main.kind in ("distances", "bids"))]
    ways += [{"type": "log-det", key: data}] * (main.kind == "similarities" and not told.objective)  # negative ones
    ways += [plain | {"metric": "euclidean"}] * (metric == "cosine" and kind == LOCATION)  # a vector of zeros
    objections: list[InputError] = []
    for way in ways:
        if objections and "unreachable" in way[key] and not re.search(BLANK_CELL, str(objections[0])):
            continue  # only blanks go without asking
        try:
            if kind == "coverage" and main.kind not in ("sets", "links"):
                radius = offers.usual_distance(told.build(way | {"type": LOCATION}), 1 + USUAL_K // 3) or 1
                way["radius"] = f"{radius:g}km" if metric == "haversine" else radius
            return way, told.build(way)
        except InputError as objection:
            objections.append(objection)
    raise objections[0]


def _account(path: str, sheet: Sheet | None, roles: dict[int, str], holds: str | None) -> str:
    """What the file and each of its columns were taken for."""
    opening = flow(path) + (f" holds {holds}" if holds else "")
    if sheet is None:
        return f"{opening}."
    clauses = []
    for role, entries in groupby(sorted(roles.items()), lambda each: each[1]):
        first, *others = (sheet.label(column) for column, _ in entries)
        clauses.append(f"each from {first} to {others[-1]} {role}" if others else f"{first} {role}")
    unused = [title for at, title in enumerate(sheet.table.header or ()) if title and at not in roles]
    ending = f" Not used: {some(unused, 30)}." if unused else ""
    return f"{opening}, in {counted(len(sheet.table), 'row')}: {'; '.join(clauses) or 'nothing is taken'}.{ending}"


def _rest(objective: Keys, part: NamedObjective, found: Properties, k: int | None, kind: str, told: Told) -> list[str]:
    """The objective's keys, the constraint and the offers."""
    lines = [entry(key, value) for key, value in objective.items()]
    if isinstance(part.ids, Paired):
        words = frozenset().union(*(stems(str(value)) for value in objective["valuations"].values()))
        lines += [*comment("Every item gets a player:"), "min_copies: 1"] * bool(words & REVIEWING)
        lines += offer("Give each item to several players:", "copies: 2")
        share = math.ceil(len(part.ids.items) / len(part.ids.players))
        lines += offer("Give a player no more items than this:", f"limit: {share}")
        count = [] if k is None else [entry("constraint", {"type": "uniform", "k": k})]
        return [*indented(lines), *count]
    if kind == "distances" and (warehouses := offers.for_warehouses(told.source(objective["distance"]), objective)):
        return [*indented([*lines, *warehouses]), *[entry("constraint", {"type": "uniform", "k": k})] * bool(k)]
    k = k or int(np.clip(len(part.ids) // 4, 1, USUAL_K))
    distance, uniform = offers.usual_distance(part, min(k, len(part.ids))), {"type": "uniform", "k": k}
    further = offers.for_constraints(found, k, kind == "vectors", told)
    targets = offers.for_target(part, objective["type"], found, distance)
    lines += offers.for_objective(objective, found, distance) + offers.for_sites(part, found, k, distance)
    for quality in found["quality"][:1]:
        terms = [objective, {"type": "modular", "values": quality.data, "weight": 1}]
        lines = ["type: sum", "terms:  # `weight` trades one against the other", *(f"  - {flow(t)}" for t in terms)]
        targets = []
    limits = ["constraint:", *indented([f"- {flow(uniform)}", *further])] if further else [entry("constraint", uniform)]
    pins = offer("Those that are chosen already; `exclude` bars others:", entry("include", [part.ids[0]]))
    return [*indented(lines), *limits, *targets, *pins]
