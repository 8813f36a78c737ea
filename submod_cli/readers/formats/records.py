"""Tables as JSON: lines or lists of objects, what pandas writes, GeoJSON, and the answers of routers."""

import io
import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from submod_cli.data.matrix import Matrix
from submod_cli.errors import InputError
from submod_cli.readers.kinds.read_matrix import of_rows
from submod_cli.readers.source import COLUMN_KEYS, Source
from submod_cli.readers.text import numbers
from submod_cli.readers.text.cells import Cells, spelled
from submod_cli.readers.text.files import through
from submod_cli.readers.text.table import Content, Lists, Request, Table
from submod_cli.readers.text.titles import AXIS_OF, folded, is_title
from submod_cli.readers.text.yaml_json import composed
from submod_cli.runtime.watch import watched
from submod_cli.wording import describe, some

RARE = 100  # among more keys than this, one that only one record in so many has is not filled up to a column
LONG = 16  # a list of so many fractions is kept as an array, in a quarter of the memory
PANDAS_STYLE = rb'\{\s*"[^"]*":\{\s*"[^"]*":\S'  # no blank after a colon, unlike Python's own `json` and most people
DEGREES = r"CRS(84|83|27)|\b(4\d{3}|6318|6668|7844)\b"  # the older specification let `crs` name any system


def table_of_records(source: Source, request: Request) -> Table:
    if source.format == "records":
        return of_records(source.name, source.document())
    lines: list[int] = []
    table = of_records(source.name, _objects(source, lines))
    return replace(table, rows=replace(table.rows, lines=np.array(lines, np.int32), unit="line"))


def shows_records(source: Source) -> bool:
    """A list of objects may also be the sparse rows of a matrix, but not with text in it, or under columns' titles."""
    records = source.value
    if not isinstance(records, list) or not records or not all(isinstance(record, dict) for record in records):
        return False
    has_text = any(not isinstance(cell, str) or not numbers.looks_numeric(cell) for cell in records[0].values() if cell)
    is_titled = any(len(key) > 1 and is_title(key) for key in records[0])
    return has_text or source.names_columns() or (is_titled and all(len(row) == len(records[0]) for row in records))


def of_records(name: str, records: Iterable[Any]) -> Table:
    """An object inside a record gives columns such as `meta.label`. A bare list is the column `value`."""
    columns: dict[str, dict[int, Any]] = {}
    height = 0
    if not isinstance(records, list | Iterator):
        raise InputError(f"{name}: expected a list of objects, found {describe(records)}")
    for height, record in enumerate(watched(records, f"reading {name}"), 1):
        for title, value in _fields(record if isinstance(record, dict) else {"value": record}):
            columns.setdefault(title, {})[height - 1] = value
    least = height // RARE if len(columns) > RARE else 0
    contents = [
        (title, content_of(list(map(cells.get, range(height)))) if len(cells) > least else "values in few records")
        for title, cells in columns.items()
    ]
    return Table.of(name, height, contents)


def content_of(cells: list[Any]) -> Content:
    if not any(isinstance(cell, list | dict | np.ndarray) for cell in cells):
        return Cells.of(map(spelled, cells))
    lists = [cell if isinstance(cell, list | np.ndarray) else [] if cell is None else [cell] for cell in cells]
    if any(isinstance(item, list | dict) for row in lists if isinstance(row, list) for item in row):
        return "nested values"
    return partial(Lists.of, lists)


def _fields(record: dict[str, Any], prefix: str = "", depth: int = 0) -> Iterator[tuple[str, Any]]:
    for key, value in record.items():
        if isinstance(value, dict) and depth < 3:
            yield from _fields(value, f"{prefix}{key}.", depth + 1)
        elif type(value) is list and len(value) >= LONG and set(map(type, value)) == {float}:
            yield prefix + key, np.array(value)
        else:
            yield prefix + key, value


def _objects(source: Source, lines: list[int]) -> Iterator[Any]:
    """The value on each line that is not blank. Those lines' numbers are added to `lines`."""
    for number, line in enumerate(io.BytesIO(composed(source.text())), 1):
        if line.strip():
            lines.append(number)
            try:
                yield json.loads(line)
            except (ValueError, RecursionError) as error:
                reason = getattr(error, "msg", error)
                raise InputError(f"{source.name}, line {number}: not valid JSON: {reason}") from None


def table_of_pandas(source: Source, request: Request) -> Table:
    """What pandas' `to_json` writes, in the orientations `columns` (its default), `split` and `table`."""
    document, name = source.document(), source.name
    if not isinstance(document, dict):
        return of_records(name, document)
    with through("pandas", name):
        if isinstance(document.get("schema"), dict):
            table, keys = of_records(name, document["data"]), document["schema"].get("primaryKey", [])
            return replace(table, index=table.column(keys[0])) if len(keys) == 1 else table
        if not isinstance(rows := document.get("data"), list):
            index = list(dict.fromkeys(id for column in document.values() for id in column))
            columns = {title: list(map(column.get, index)) for title, column in document.items()}
        else:
            titles = document.get("columns", [document.get("name") or "value"])  # a series has none
            cells = zip(*rows, strict=True) if "columns" in document else [rows]
            index, columns = document.get("index") or [], dict(zip(titles, map(list, cells), strict=True))
        is_named = index != list(map(str, range(len(index))))
        columns = {"": index} | columns if is_named else columns
        (height,) = set(map(len, columns.values()))
    contents = [(str(key), content_of(cells)) for key, cells in columns.items()]
    return Table.of(name, height, contents, 0 if is_named else None)


def shows_pandas(source: Source) -> bool:
    """Are the outer keys of a mapping of mappings the columns? Inline they are the rows, so that takes evidence."""
    document = source.value
    if not isinstance(document, dict) or not document or not all(isinstance(part, dict) for part in document.values()):
        return False
    outer, inner = list(document), list(next(iter(document.values())))
    if not inner or set(outer) == set(inner) or any(list(part) != inner for part in document.values()):
        return False
    titles = set(map(folded, outer))
    named = [*(source.columns() or ()), *(source.options.values.get(key) for key in COLUMN_KEYS if key != "columns")]
    if titles & {folded(str(name)) for name in named if name is not None}:
        return True
    if not re.match(PANDAS_STYLE, source.text()) or source.options.has("rows"):
        return False
    is_counted = all(map(str.isdigit, inner)) and not outer[0].isdigit()
    if is_counted or titles & {"id", "name", "value"} or len(titles & AXIS_OF.keys()) > 1:
        return True
    doubt = f"the outer keys ({some(outer)}) may be rows, or columns as pandas' to_json writes them"
    raise source.error(f"{doubt}; set `format: json` or `format: pandas`")


def table_of_geojson(source: Source, request: Request) -> Table:
    """GeoJSON (RFC 7946): a row for each feature, with its properties and the position of its point."""
    document = source.document()
    features = document.get("features") if isinstance(document, dict) else None
    if not isinstance(features, list) or not all(isinstance(feature, dict) for feature in features):
        raise source.error("expected a GeoJSON FeatureCollection")
    is_projected = document.get("crs") is not None and not re.search(DEGREES, str(document["crs"]))
    positions = [_position(feature.get("geometry")) for feature in features]
    is_projected |= "crs" in document and any(re.match(r"-?\d{4}", str(xy[0])) for xy in positions if xy)
    axes = ("x", "y") if is_projected else ("longitude", "latitude")
    has_ids = all(feature.get("id") is not None for feature in features)
    records = []
    for feature, position in zip(features, positions, strict=True):
        given = feature["properties"] if isinstance(feature.get("properties"), dict) else {}
        properties = {key: value for key, value in given.items() if key.lower() not in axes}
        place = dict(zip(axes, position or (None, None), strict=False))
        records.append(place | ({"id": feature["id"]} if has_ids else {}) | properties)
    table = of_records(source.name, records)
    if None in positions:
        other = f"the geometry of feature {positions.index(None) + 1}, which is no Point (export centroids instead)"
        table = replace(table, typed={**table.typed, 0: other, 1: other})
    return replace(table, coordinates=(0, 1), index=2 if has_ids else None)


def _position(geometry: Any) -> list[Any] | None:
    kind, position = (geometry.get("type"), geometry.get("coordinates")) if isinstance(geometry, dict) else (None, None)
    if kind == "MultiPoint" and isinstance(position, list) and len(position) == 1:
        kind, position = "Point", position[0]
    return position if kind == "Point" and isinstance(position, list) and len(position) > 1 else None


def matrix_of_osrm(source: Source) -> Matrix:
    """The tables of OSRM, openrouteservice and Valhalla: a row for each source, and null for no route."""
    with through("router", source.name):
        tables = (document := source.document()).get("sources_to_targets", document)
        if isinstance(tables, list):  # Valhalla has an object for each pair
            tables = {key: [[pair[key] for pair in row] for row in tables] for key in ("time", "distance")}
        given = [key for key in ("durations", "distances", "time", "distance") if tables.get(key)]
        name = source.options.text("value")
        if len(chosen := [key for key in given if name is None or name.casefold() in (key, key[:-1])]) != 1:
            raise source.error(f"it holds {some(given) or 'no table'}; name one under `value`")
        rows = [["inf" if cell is None else cell for cell in row] for row in tables[chosen[0]]]
    return of_rows(rows, source.name)
