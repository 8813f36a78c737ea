"""Graphs: tables with a row for each edge, the formats of collections, and objects from NetworkX and SciPy."""

import re
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from submod_cli.arrays import Floats, SparseRows, positions
from submod_cli.data import ranges, sparse
from submod_cli.data.graph import Graph, has_one_way, listed_graph, numbered_graph, unit_lengths
from submod_cli.errors import InputError
from submod_cli.ids import Ids, Numbered
from submod_cli.readers import frames, scalars
from submod_cli.readers.array_objects import of_array
from submod_cli.readers.joins import index_ids, keyed
from submod_cli.readers.kinds.roles import ENDS, assign, columns_named
from submod_cli.readers.source import Source
from submod_cli.readers.text import flags, header, numbers
from submod_cli.readers.text.cells import coded_numbers
from submod_cli.readers.text.table import Table
from submod_cli.readers.text.titles import VALUE_WORDS, folded, names_lengths, names_no_lengths
from submod_cli.runtime.watch import watched
from submod_cli.wording import counted, quote, some, warn

DIRECTIONS = {**flags.WORDS, "": False, "directed": True, "undirected": False}
MEASURE = re.compile(r"\d[\d.,:]* ?[a-z]*")  # as 12 km and 0:15:00 are
EPOCH = 5e8, 2.2e9  # seconds since 1970, from 1985 to 2039


def read_graph(source: Source) -> Graph:
    source.recognise("graph")
    if (reader := source.reader("graph")) and not source.members:
        graph: Graph = reader(source)
        return graph
    if source.is_table():
        return _of_table(source)
    if source.members:
        raise source.error(f"a graph in several files must be a table of edges, not of the format {source.format}")
    return _of_object(source.given("a graph"), source)


def _of_object(value: Any, source: Source) -> Graph:
    name = source.name
    if hasattr(value, "is_directed") and hasattr(value, "edges"):
        from submod_cli.readers.formats.attributed import of_networkx

        return of_networkx(value, source)
    if hasattr(value, "tocoo"):
        return _of_adjacency(value, name)
    if hasattr(value, "to_numpy") and not (frames.is_frame(value) or frames.is_series(value)):
        value = value.to_numpy()
    is_square = frames.is_frame(value) and list(value.index) == list(value.columns) != list(range(len(value)))
    if is_square or (isinstance(value, np.ndarray) and value.ndim == 2 and value.shape[1] > 3):
        raise InputError(f"{name}: expected an edge a row; give an adjacency matrix as a SciPy sparse array")
    if frames.is_frame(value):
        titles = [folded(str(title)) for title in value.columns]
        ends = [[at for at, title in enumerate(titles) if title in role.sure] for role in ENDS]
        order = dict.fromkeys([*(ends[0] + ends[1] if len(ends[0]) == len(ends[1]) == 1 else ()), *range(len(titles))])
        value = value.iloc[:, list(order)]
        graph = _of_lists(index_ids(value.index, name), value.astype(object).to_numpy().tolist(), name)

        def no_lengths() -> Floats:
            raise source.error(f"the column {quote(str(value.columns[2]))} seems to be no length; drop or rename it")

        is_odd = len(titles) == 3 and folded(str(value.columns[2])) in ("key", "id", "timestamp", "oneway", "lanes")
        return graph._replace(lengths=no_lengths) if is_odd else graph
    if isinstance(value, np.ndarray) and value.shape[1:] == (2,) and value.dtype.kind in "iu":
        return listed_graph(*coded_numbers(value.ravel()), Numbered(len(value)), lambda: unit_lengths(len(value)))
    return _of_lists(*keyed(value, name, "a list of edges or a file"), name)


def _of_lists(ids: Ids, rows: list[Any], name: str) -> Graph:
    def place(at: int) -> str:
        return f"{name}, edge {quote(ids[at])}"

    for at, row in enumerate(watched(rows, f"reading {name}")):
        if type(row) is not list:
            row = rows[at] = scalars.as_list(row, place(at), "[u, v] or [u, v, length]")
        if len(row) not in (2, 3):
            raise InputError(f"{place(at)}: expected [u, v] or [u, v, length], found {counted(len(row), 'value')}")
    named = [int(end) if isinstance(end, float) and end.is_integer() else end for row in rows for end in row[:2]]
    ends, vertices = scalars.as_codes(named, name, "a vertex")

    def lengths() -> Floats:
        if all(len(row) == 2 for row in rows):
            return unit_lengths(len(rows))
        return ranges.check(scalars.as_numbers([row[2] if len(row) == 3 else 1.0 for row in rows], place), place)

    return listed_graph(ends, vertices, ids, lengths)


def _of_adjacency(array: Any, name: str) -> Graph:
    """An edge for each stored entry, row by row; of a symmetric matrix, for those on and above the diagonal."""
    rows = (matrix := of_array(array, name)).values
    assert isinstance(rows, SparseRows)
    if rows.height != rows.width:
        raise InputError(f"{name}: an adjacency matrix must be square, not {rows.height:,} x {rows.width:,}")
    symmetric = (array.tocsr() != array.T.tocsr()).nnz == 0 and not has_one_way(rows.row_of_entries(), rows.columns)
    kept = sparse.where(rows, rows.row_of_entries() <= rows.columns) if symmetric else rows
    ends = np.column_stack([kept.row_of_entries(), kept.columns])
    lengths = partial(ranges.check, kept.filled(), replace(matrix, values=kept).place)
    return numbered_graph(rows.height, 0, ends, lengths, symmetric)


def _of_table(source: Source) -> Graph:
    if source.format is None and not source.members:
        text = source.text(keep=True)
        counts = re.match(rb"\s*\d{1,9}[ \t]+(\d{2,9})[ \t]*\n", text)
        if counts and int(counts[1]) >= 20 and int(counts[1]) == text.strip().count(b"\n"):
            doubt = "the first line may count the vertices and edges, or be an edge"
            raise source.error(f"{doubt}; set `header: true` to skip it, or `format: edges`")
    names = [*map(source.options.text, ("source", "target")), source.id_column("value"), source.id_column()]
    table = source.table(_above_edges, names)
    (*named, length, id_column), ways = columns_named(table, names), _direction_column(table)
    if id_column is None and not source.names_columns() and table.width > 2:
        id_column = table.named({"id", "edgeid", "edge"})
    found, rest = assign(table, ENDS, named, (length, id_column, ways))
    if found[0] is not None and found[0] == found[1]:
        raise source.error("`source` and `target` are the same column")
    if len(rest) < found.count(None) or (found == [None, None] and not _starts_with_ends(table, rest)):
        raise source.error(f"name the ends of edges under `source` and `target`; the columns are {table.titles()}")
    ends, vertices = source.coded(table.names(*(rest.pop(0) if end is None else end for end in found)))
    if marks := source.missing(vertices):
        raise source.error(f"an edge needs two ends; remove the rows with {quote(marks[0])}")
    edges = Numbered(len(table)) if id_column is None else table.ids(id_column)
    signs = np.zeros(0) if ways is None else _signs(table, ways, source)
    backwards = 2 * np.flatnonzero(signs < 0)
    ends[backwards], ends[backwards + 1] = ends[backwards + 1], ends[backwards]
    graph = listed_graph(ends, vertices, edges, lambda: lengths_in(table, length, rest, source))
    if source.key == "pairs" and (flagged := table.switches(rest if length is None else [length])):
        if length is not None:
            held = flags.parse(table.cells(flagged), source.name)
            return graph._replace(tails=graph.tails[held], heads=graph.heads[held])
        if not source.options.has("value"):
            doubt = f"column {table.title(flagged[0])} may say which pairs hold"
            raise source.error(f"{doubt}; name it under `value`, or set `value: false`")
    return graph if ways is None else graph._replace(directed=bool(signs.any()), both_ways=positions(signs == 0))


def _direction_column(table: Table) -> int | None:
    """The column that says which edges run one way, as those of OpenStreetMap and Gephi do."""
    if (column := table.named({"oneway", "directed"})) is not None:
        return column
    column = table.named({"type"})
    return column if column is not None and table.sample[0][column].casefold() in ("directed", "undirected") else None


def _signs(table: Table, column: int, source: Source) -> Floats:
    """1 for an edge that runs one way, −1 if that is from its target to its source, and 0 if both ways."""
    codes, words = table.cells([column]).coded()
    signs = np.array([-1 if word == "-1" else flags.flag_of(word, DIRECTIONS) for word in words], np.float64)
    if not np.isnan(signs).any():
        return signs[codes]
    if not source.options.has("directed"):
        found = f"column {table.title(column)} has {quote(words[int(np.isnan(signs).argmax())])}"
        raise source.error(f"{found}; write yes, no or -1 there, or set `directed` to pass over it")
    return np.ones(len(codes))


def _starts_with_ends(table: Table, columns: list[int]) -> bool:
    """Of columns whose names tell nothing, can the first two be taken for the ends of edges?"""
    if len(columns) > (3 if table.header else 4):  # two ends, a length and, as KONECT has it, a time
        return False
    rows, numeric = table.sample, table.numeric
    is_adjacency = len(table) == len(columns) and all(row[columns[i]] in ("0", "0.0") for i, row in enumerate(rows))
    middle = set(table.glance(columns[1]))
    is_relation = len(middle) == 1 < len(rows) and columns[1] not in numeric
    is_relation &= columns[2] not in numeric or not middle.pop().isalnum()
    return not is_adjacency and not is_relation and (columns[0] in numeric or columns[1] not in numeric)


def _above_edges(sample: header.Sample) -> bool | None:
    if all(map(numbers.looks_numeric, sample[0][:2])):
        return False
    if len(sample) > 1 and (numeric := [i for i in header.numeric_columns(sample[1:]) if i > 1]):
        return not numbers.looks_numeric(sample[0][numeric[0]]) and bool(sample[0][numeric[0]])
    return header.above_names(sample)


def lengths_in(table: Table, column: int | None, rest: list[int], source: Source) -> Floats:
    """The named column, or else the one among the `rest` that holds lengths, or else 1 for each edge."""
    if column is not None:
        return table.numbers([column]).ravel()
    if source.options.has("value") or not rest or (column := _length_column(table, rest, source)) is None:
        return unit_lengths(len(table))
    lengths = table.numbers([column]).ravel()
    is_vague = not table.header or not names_lengths(table.header[column].casefold().replace("time", ""))
    if is_vague and any(EPOCH[0] * unit < lengths.min() <= lengths.max() < EPOCH[1] * unit for unit in (1, 1000)):
        doubt = f"column {table.title(column)} may hold timestamps or lengths"
        raise source.error(f"{doubt}; name it under `value`, or set `value: false` to count edges")
    return lengths


def _length_column(table: Table, rest: list[int], source: Source) -> int | None:
    if (titles := table.header) is None:
        return rest[0]
    usual = [at for at in rest if folded(titles[at]) in VALUE_WORDS]
    unknown = [at for at in rest if not names_no_lengths(titles[at])]
    numeric = [at for at in unknown if at in table.numeric or all(map(MEASURE.fullmatch, table.glance(at)))]
    possible = usual or [at for at in unknown if names_lengths(titles[at])] or numeric or unknown[: len(rest) == 1]
    if len(possible) > 1:
        raise source.error(f"name the column of lengths under `value`; the columns are {table.titles()}")
    if not possible:
        warn(f"{source.name}: {some([titles[at] for at in rest])} is no length, so edges are counted; or set `value`")
    return possible[0] if possible else None
