"""Points: a row of coordinates for each id."""

from dataclasses import replace

import numpy as np

from submod_cli.arrays import positions
from submod_cli.data.matrix import Matrix
from submod_cli.ids import Ids, Numbered
from submod_cli.readers.kinds.read_matrix import plain_matrix
from submod_cli.readers.kinds.roles import coordinates, find_ids, serials, strays
from submod_cli.readers.kinds.wide_tables import vector_columns, wide, wide_table
from submod_cli.readers.source import Source
from submod_cli.readers.text.table import LOOK_AHEAD, Table
from submod_cli.readers.text.titles import DATE_WORDS, GROUP_WORDS, HEAD_COUNTS, axes_of, folded, words_in
from submod_cli.wording import quote, some

PROPERTIES = GROUP_WORDS | {"label", "target", "weight", "weights"}
OPEN_SEA = 3  # degrees around latitude 0, longitude 0, where geocoders put what they cannot find


def read_points(source: Source, metric: str | None = None) -> Matrix:
    """A dense matrix with a row per point. Under haversine, its columns are latitude and longitude in degrees.

    Without a `metric`, the file may name one, which is then `source.metric`.
    """
    source.recognise("points")
    source.metric = metric
    if (reader := source.reader("points")) and not source.members:
        points: Matrix = reader(source)
    elif source.is_table():
        table = wide_table(source)
        named = [table.column(name) for name in source.columns() or ()]
        chosen = named or table.coordinates or _coordinates(table, source)
        points = wide(table, source, chosen, signed=True)
        if len(points.columns) == 2 and chosen and is_wkt(table, chosen[0]):
            points = replace(points, columns=Ids("xy"))
    else:
        points = plain_matrix(source).checked(signed=True)
    points = replace(points, values=points.filled())
    if not (reader or isinstance(points.columns, Numbered) or source.columns()) and (odd := _strays(points)):
        advice = "list those that do under `columns`" if source.path else "drop the others, or give to_numpy()"
        raise source.error(f"{some(odd)} may or may not hold coordinates; {advice}")
    source.metric = source.metric or ("haversine" if is_geographic(points) else None)
    return _on_the_globe(points, source) if source.metric == "haversine" else points


def is_geographic(points: Matrix) -> bool:
    """Do the names of the columns say latitude and longitude, in either order?"""
    return len(points.columns) == 2 and set(axes_of(points.columns)) == {"latitude", "longitude"}


def is_wkt(table: Table, column: int) -> bool:
    return table.sample[0][column].upper().startswith("POINT")


def _coordinates(table: Table, source: Source) -> list[int]:
    """The columns to use if not all. A population beside x and y must not become a third coordinate."""
    axes, vectors = coordinates(table), vector_columns(table) if table.header else []
    if axes and source.metric in ("haversine", None if "latitude" in axes else "haversine"):
        return list(axes.values())[:2]
    if vectors and (not axes or source.metric in ("cosine", "dot", "tanimoto", "jaccard", "hamming")):
        return [at for at in vectors if is_wkt(table, at)][:1]
    taken = {*axes.values(), find_ids(table, source, axes.values()), *serials(table)}
    others = [at for at in table.numeric if at not in taken and table.heading(at)]
    fourth = [at for at in others if "z" in axes and folded(table.heading(at)) == "w"]
    if doubtful := [name for name in map(table.heading, others) if (fourth != others if axes else _is_no_axis(name))]:
        raise source.error(f"{some(doubtful)} may or may not hold coordinates; list those that do under `columns`")
    return sorted([*axes.values(), *fourth])


def _strays(points: Matrix) -> list[str]:
    titles, first = points.columns, points.filled()[:LOOK_AHEAD]
    axes = axes_of(titles) if 2 < len(titles) < 20 else []
    if {"latitude", "longitude"} <= set(axes):
        return [title for title, axis in zip(titles, axes, strict=True) if not axis]
    return [titles[at] for at in strays(titles, lambda at: not (first[:, at] % 1).any() and first[:, at].max() > 1)]


def _is_no_axis(title: str) -> bool:
    words = [word for word in words_in(title) if not word.isdigit()]
    return "".join(words) in PROPERTIES or not (HEAD_COUNTS | DATE_WORDS).isdisjoint(words)


def _on_the_globe(points: Matrix, source: Source) -> Matrix:
    first, second = axes_of(points.columns) if len(points.columns) == 2 else ("", "")
    if first is not None and first == second:
        raise source.error(f"haversine takes two `columns`, latitude and longitude; found {some(points.columns, 6)}")
    degrees = points.filled()
    if first in ("longitude", "x") or second in ("latitude", "y"):
        degrees = degrees[:, ::-1].copy()
        points = replace(points, columns=Ids(points.columns[::-1]), values=degrees)
    for column, (what, most) in enumerate([("latitude", 90), ("longitude", 360)]):
        if (beyond := np.abs(degrees[:, column]) > most).any():
            row = int(beyond.argmax())
            found = f"the {what} of {quote(points.rows[row])} is {degrees[row, column]:g}, beyond ±{most}"
            raise source.error(f"{found}; `columns` are latitude, then longitude; in a plane, set `metric: euclidean`")
    near = positions((np.abs(degrees[:, 0]) < OPEN_SEA) & (np.abs(degrees[:, 1]) < OPEN_SEA))
    if 0 < len(near) < len(degrees) - 1 and not degrees[near].any() and (degrees % 1).any():
        found = f"{some(points.rows.take(near))} lies at latitude 0 and longitude 0, as a failed geocode does"
        raise source.error(f"{found}; give it its place or remove it, or write 0.000001 if it is meant")
    return points
