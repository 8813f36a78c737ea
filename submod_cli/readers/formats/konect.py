"""KONECT's `out.*` files. The first line says if edges have a direction or two sides, and what their numbers mean."""

import re
from dataclasses import replace

import numpy as np

from submod_cli.data import sparse
from submod_cli.data.graph import Graph, listed_graph
from submod_cli.data.matrix import Matrix
from submod_cli.errors import InputError
from submod_cli.ids import Numbered
from submod_cli.readers.formats.counted import require_cells
from submod_cli.readers.kinds.read_graph import lengths_in
from submod_cli.readers.kinds.roles import columns_named
from submod_cli.readers.source import DIALECT_KEYS, Source
from submod_cli.readers.text.cells import Cells
from submod_cli.readers.text.rows import BLANKS
from submod_cli.readers.text.splitter import split
from submod_cli.readers.text.table import Request, Table

LENGTHS = ("", "posweighted", "multiposweighted")


def graph_of_konect(source: Source) -> Graph:
    """Only `posweighted` numbers are lengths. The others are counts, signs, ratings or events."""
    form, weights, table = _edges(source)
    tail, head = (table.column(source.options.text(key) or usual) for key, usual in (("source", "0"), ("target", "1")))
    ends, vertices = table.names(tail, head).coded()
    if form == "bip":  # both sides are numbered from 1
        ends, vertices = Cells.of("LR"[at % 2] + end for at, end in enumerate(vertices.take(ends))).coded()
    (length,), rest = columns_named(table, [source.id_column("value")]), [2] * (table.width > 2 and weights in LENGTHS)
    graph = listed_graph(ends, vertices, Numbered(len(table)), lambda: lengths_in(table, length, rest, source))
    return graph._replace(two_way=form != "asym", directed=form == "asym")


def sets_of_konect(source: Source) -> Matrix:
    """Each vertex on the left covers its neighbours on the right."""
    form, _, table = _edges(source)
    if form != "bip":
        raise source.error("this is a KONECT graph with one kind of vertex, not sets; give it under `graph`")
    (sets, ids), (members, items) = table.names(0).coded(), table.names(1).coded()
    return Matrix(source.name, ids, items, sparse.sets_of_pairs(sets, members, len(ids), len(items)))


def table_of_konect(source: Source, request: Request) -> Table:
    return _edges(source)[2]


def _edges(source: Source) -> tuple[str, str, Table]:
    source.options.used |= set(DIALECT_KEYS)  # the format settles them
    if not (first := re.match(rb"%[ \t]*(sym|asym|bip)\b[ \t]*([a-z]*)", text := source.text())):
        raise source.error("expected a first line such as `% sym unweighted`")
    rows, is_dynamic = split(text, source.name).required(), first[2] == b"dynamic"
    require_cells(rows, 2 + is_dynamic, 4, "u v +1|-1 time" if is_dynamic else "u v weight time")
    table = Table(rows, int(rows.filled.min()), None, BLANKS)
    return first[1].decode(), first[2].decode(), _lasting(table, first[1] == b"sym") if is_dynamic else table


def _lasting(table: Table, symmetric: bool) -> Table:
    """Of edges that come (+1) and go (−1), those that are there in the end."""
    ends = table.names(0, 1).coded()[0].astype(np.int64).reshape(-1, 2)
    pairs = (np.sort(ends) if symmetric else ends) @ np.array([1 << 32, 1])
    events = table.numbers(range(2, table.width), signed=True)
    latest_first = np.argsort(events[:, 1], kind="stable")[::-1] if table.width > 3 else np.arange(len(table))[::-1]
    last = np.sort(latest_first[np.unique(pairs[latest_first], return_index=True)[1]])
    if not len(kept := last[events[last, 0] > 0]):
        raise InputError(f"{table.rows.name}: every edge is removed again")
    return replace(table, rows=table.rows.pick(kept))
