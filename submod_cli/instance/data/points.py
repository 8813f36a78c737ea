"""Points: a row of coordinates for each id."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from submod_cli.instance.data.matrices import find_ids, plain_matrix, wide
from submod_cli.instance.data.matrix import Matrix
from submod_cli.instance.source import Source
from submod_cli.instance.text import header
from submod_cli.instance.wording import quote, some

if TYPE_CHECKING:
    from submod_cli.instance.text.table import Table

LATITUDE = frozenset({"lat", "latitude"})
LONGITUDE = frozenset({"lon", "long", "lng", "longitude"})


def read_points(source: Source, geographic: bool = False) -> Matrix:
    """A dense matrix with a row per point. If `geographic`, its columns are latitude and longitude in degrees."""
    if source.format == "tsplib":
        from submod_cli.instance.formats.tsplib import tsplib_points

        points = tsplib_points(source.text(), source.name, geographic)
    elif source.is_table():
        table = source.table(header.above_numbers, [source.id_column(), *(source.columns() or ())], corner=True)
        points = wide(table, source, source.columns() or _coordinates(table, source, geographic), signed=True)
    else:
        points = plain_matrix(source).checked(signed=True)
    points = replace(points, values=points.filled())
    return _on_the_globe(points, source) if geographic else points


def is_geographic(points: Matrix) -> bool:
    """Do the names of the columns say latitude and longitude, in either order?"""
    names = set(map(header.folded, points.columns[:3]))
    return len(names) == 2 and bool(names & LATITUDE and names & LONGITUDE)


def latitude_first(points: Matrix) -> bool:
    return header.folded(points.columns[0]) in LATITUDE


def _coordinates(table: Table, source: Source, geographic: bool) -> list[str] | None:
    """The columns to use if not all. A population beside x and y must not become a third coordinate."""
    if table.header is None:
        return None
    for pair in ((LATITUDE, LONGITUDE), (frozenset("y"), frozenset("x"))):
        found = [column for column in map(table.named, pair) if column is not None]
        if len(found) == 2:
            if geographic:
                return [table.header[column] for column in found]
            id_column = find_ids(table, source)
            numeric = [table.header[i] for i in table.numeric() if i not in found and i != id_column]
            if not set(map(header.folded, numeric)) <= {"z"} and sorted(map(header.folded, numeric)) != ["w", "z"]:
                raise source.error(f"{some(numeric)} may or may not hold coordinates; list those under `columns`")
            return [table.header[column] for column in sorted(found)] + numeric
    return None


def _on_the_globe(points: Matrix, source: Source) -> Matrix:
    if len(points.columns) != 2:
        raise source.error(f"haversine takes two `columns`, latitude and longitude; found {some(points.columns, 6)}")
    if header.folded(points.columns[0]) in LONGITUDE or header.folded(points.columns[1]) in LATITUDE:
        raise source.error(f"haversine takes `columns` as latitude, then longitude; found {some(points.columns)}")
    degrees = points.filled()
    for column, (what, most) in enumerate([("latitude", 90), ("longitude", 360)]):
        if (beyond := np.abs(degrees[:, column]) > most).any():
            row = int(beyond.argmax())
            raise source.error(
                f"the {what} of {quote(points.rows[row])} is {degrees[row, column]:g}, beyond ±{most}; "
                "haversine takes `columns` as latitude, then longitude, in degrees"
            )
    return points
