"""A table with a row for each thing: places, vectors, a matrix, sets or values."""

import re
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from submod_cli.arrays import Floats
from submod_cli.drafting.findings import MEASURES, Finding, lean_of_ids, lean_of_words, measure_named, of_numbers
from submod_cli.drafting.sheet import PROPERTIES, Keys, Sheet, Told, words_of_file
from submod_cli.errors import InputError
from submod_cli.ids import Ids
from submod_cli.readers.kinds.read_points import is_wkt
from submod_cli.readers.kinds.roles import coordinates, strays
from submod_cli.readers.kinds.set_tables import SEPARATORS, are_printed
from submod_cli.readers.kinds.wide_tables import holds_numbers, vector_columns, vectors_in
from submod_cli.readers.text.numbers import number
from submod_cli.readers.text.titles import ITEM_WORDS, PLAYER_WORDS, SOURCE_WORDS, VECTOR_WORDS, folded, stems

AXES = {"lat": "latitude", "lon": "longitude", "x": "x", "y": "y"}
ADDRESSES = {"address", "street", "location", "city", "county"}  # their commas part no items
FEW = 12  # columns; among more, a title such as `order` or `price` is a word of a matrix and no property
CORNER = 200  # rows and columns that are looked at


def of_places(sheet: Sheet) -> list[Finding]:
    axes = {axis: sheet.told[role] for role, axis in AXES.items() if role in sheet.told}
    is_matrix = len(sheet.numeric) > FEW or measure_named(words_of_file(sheet.file))  # `north` may be a site there
    if len(axes) != 2 and (not (axes := coordinates(sheet.table)) or (is_matrix and "x" in axes)):
        return []
    columns, roles = list(axes.values()), {at: f"is the {axis}" for axis, at in axes.items()}
    is_open = len(axes) == 2 and "x" in axes and "x" not in sheet.told
    are_degrees = is_open and _are_degrees(sheet.table.numbers(columns, signed=True))
    roles = dict(zip(columns, ("is the longitude", "is the latitude"), strict=True)) if are_degrees else roles
    metric = "haversine" if "is the latitude" in roles.values() else None
    doubt = "x and y may be degrees; name them by --column lon=TITLE and lat=TITLE, or x=TITLE and y=TITLE"
    found = _finding(sheet, "places", roles, columns=columns)
    return [found._replace(metric=metric, doubt=doubt if are_degrees is None else "")]


def in_cells(sheet: Sheet) -> list[Finding]:
    """A table in which one cell holds all the data of its row: a vector, or a list of items."""
    table, told, found = sheet.table, sheet.told, []
    columns = [at for at in vector_columns(table) if not (at == 0 < table.width - 1 and sheet.table.is_whole(0))]  # 001
    named = [told["vectors"]] if "vectors" in told else [c for c in columns if sheet.words(c) & VECTOR_WORDS]
    for at in named or [c for c in columns if holds_numbers(table, c) and not sheet.words(c) & {*ITEM_WORDS, "ids"}]:
        with suppress(*[InputError] * (not named and "..." not in table.sample[0][at])):
            vectors = vectors_in(table, at, signed=True)[:CORNER]
            if is_wkt(table, at) or (vectors.shape[1] <= 3 and not named):
                is_global = is_wkt(table, at) or re.match(r"lat(itude)?l(on|ng)", folded(table.heading(at)))
                kind, metric = "places", "haversine" if is_global and np.abs(vectors).max() <= 180 else None
            else:
                kind, metric = "vectors", "tanimoto" if np.isin(vectors, (0, 1)).all() else "cosine"
            found.append(_finding(sheet, kind, {at: "holds the vectors"}, columns=[at])._replace(metric=metric))
    if len(found) > 1:
        return [found[0]._replace(doubt=f"of {table.titles()}, name the one with the vectors: --column vectors=TITLE")]
    texts = [*table.lists, *(at for at in table.plain[1:] if at not in table.numeric and len(sheet.amounts) <= 3)]
    for at in sorted(texts, key=lambda c: (told.get("item") != c, not sheet.words(c) & ITEM_WORDS, -c)):
        if (options := {} if at in table.lists else _listing(sheet, at)) is not None:
            finding = _finding(sheet, "sets", {at: "lists the items"}, value=at)
            return [*found, finding._replace(data=finding.data | options)]
    return found


def of_rows(sheet: Sheet, others: Sequence[Sheet], told: Told) -> list[Finding]:
    """A block of numbers, or one column of values."""
    table, amounts = sheet.table, sheet.amounts
    worth = sheet.titled("value")
    properties = {at for at in amounts if stems(table.heading(at)) & PROPERTIES}
    block = [at for at in amounts if at not in properties or (len(amounts) - FEW > len(properties) > 2)]
    found = _of_block(sheet, block, others, told) if len(block) > 1 and "value" not in sheet.told else []
    odd = strays([table.heading(at) for at in block], lambda place: sheet.table.is_whole(block[place]))
    if odd and len(block) - len(odd) > 1 and found:
        bare = _of_block(sheet, [at for place, at in enumerate(block) if place not in odd], others, told)
        found = bare if bare[0].kind == "vectors" and told.holds in (None, "vectors") else found
    for at in (worth or block or amounts)[:1]:
        values = _finding(sheet, "values", {at: "is what it is worth"}, value=at)
        is_evident = bool(worth) or (len(table.telling) <= 2 and not found)
        doubt = "name the column of values with --column value=TITLE" * (len(worth or block or amounts) > 1)
        found.append(values._replace(evident=is_evident, doubt=doubt))
    return found


def _finding(sheet: Sheet, kind: str, roles: dict[int, str], **columns: int | list[int] | None) -> Finding:
    """With the column of ids, if there is one."""
    names = [at for at in sheet.naming if at not in roles]
    key = sheet.told.get("id", next(filter(sheet.is_unique, names), None))
    if key is not None:
        roles = roles | {key: "is the id"}
    elif names := [at for at in names if at not in sheet.groupings]:
        roles = roles | {names[0]: "cannot be the id, as it repeats or has gaps, so the rows are numbered from 0"}
    return Finding(kind, sheet.data(id=key, **columns), True, roles)


def _are_degrees(points: Floats) -> bool | None:
    """Are x and y precise, in the range of degrees, and in a region well off the origin? None for a vast one."""
    if (np.abs(points) > (180, 90)).any() or (points.round(2) == points).all():
        return False
    is_apart = np.abs(points).min(axis=0) > np.maximum(np.ptp(points, axis=0), 5)
    is_far = np.abs(points[:, 0]).min() > 30 or (points.min() < 0 and np.abs(points).max() > 90)
    return bool(is_apart.any()) or (None if is_far else False)


def _of_block(sheet: Sheet, block: list[int], others: Sequence[Sheet], told: Told) -> list[Finding]:
    table, titles = sheet.table, [sheet.table.heading(at) for at in block]
    cells = [[row[at] for at in block[:CORNER]] for row in table.sample]
    point = table.decimal or max(".,", key=lambda mark: sum(number(c, mark) is not None for row in cells for c in row))
    corner = np.array([[number(cell, point) for cell in row] for row in cells], float)
    side = stems(table.heading(sheet.key)) if sheet.key is not None else frozenset()
    across = lean_of_words(stems(titles[0]) & stems(titles[-1]))
    across += lean_of_ids(Ids(titles), others, told) if table.header else 0
    down = lean_of_words(side) + (0 if sheet.key is None else lean_of_ids(sheet.ids(sheet.key), others, told))
    is_series = len({re.sub(r"\d+", "", title) for title in titles}) == 1
    is_matrix = bool(across or lean_of_words(side) or side & (SOURCE_WORDS - {"u"}))
    are_vectors = not is_matrix and (is_series or (bool(sheet.groupings) and len(block) > 3))
    words = words_of_file(sheet.file) | ({"bid"} if side & PLAYER_WORDS else set())
    kinds = of_numbers(corner, (len(table), len(block)), words, are_vectors)
    if is_matrix and not kinds[0][1] and corner.max() > 1 and (across or down > 0):
        kinds[0] = "distances", True
    is_all = len(block) + (sheet.key is not None) == table.width
    finding = _finding(sheet, "", dict.fromkeys(block, "holds numbers"), columns=None if is_all else block)
    data = finding.data | ({"id": False} if is_all and sheet.key is None and sheet.table.is_whole(0) else {})
    lean = down + bool(sheet.titled("weight")) * (not is_all) - across
    turned = {"sets"} if lean > 0 else MEASURES.keys() - {"bids"} if lean else set()
    rows = {"rows": "clients" if lean > 0 else "candidates"}
    return [Finding(kind, data | rows if kind in turned else data, evident, finding.roles) for kind, evident in kinds]


def _listing(sheet: Sheet, column: int) -> Keys | None:
    """The options with which the cells are read as lists, if they are such: many list short names, and some recur."""
    cells, is_named = sheet.table.glance(column), sheet.words(column) & ITEM_WORDS or sheet.told.get("item") == column
    if are_printed(cells):
        return {}
    is_even = len({cell.count(",") for cell in cells}) == 1
    is_prose = not is_named and (is_even or sheet.words(column) & ADDRESSES or sheet.has_units(column))
    for mark in [mark for mark in SEPARATORS if mark != "," or not is_prose] + [" "] * bool(is_named):
        items = [item.strip() for cell in cells for item in cell.split(mark)]
        is_list = 3 * sum(mark in cell for cell in cells) > len(cells) and (is_named or len(set(items)) < len(items))
        if is_list and all(item.count(" ") < 3 and "((" not in item for item in items):
            return {"separator": "blanks" if mark == " " else mark}
    return None
