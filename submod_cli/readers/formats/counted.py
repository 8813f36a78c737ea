"""The formats of benchmark collections, which state their counts and number things from 1."""

import re

import numpy as np
from numpy.typing import NDArray

from submod_cli.arrays import Floats, Ints, Longs, starts_of
from submod_cli.data import entries, sparse
from submod_cli.data.graph import Graph, has_one_way, numbered_graph
from submod_cli.data.matrix import Matrix
from submod_cli.errors import InputError
from submod_cli.ids import Ids, Numbered
from submod_cli.readers.catalogue import PROBLEM_LINE
from submod_cli.readers.source import Source
from submod_cli.readers.text.cells import Cells, inverse, locate
from submod_cli.readers.text.files import line_at
from submod_cli.readers.text.rows import Rows, head
from submod_cli.readers.text.splitter import count_of, split
from submod_cli.readers.text.table import Table
from submod_cli.runtime import capacity
from submod_cli.wording import counted, quote, some, warn

METIS = rb"(?:%[^\n]*\n)*+[ \t]*(\d{1,18})[ \t]+(\d{1,18})(?:[ \t]+([01]{1,3}))?(?:[ \t]+(\d{1,4}))?[ \t]*\n"


def graph_of_dimacs(source: Source) -> Graph:
    """DIMACS and PACE: comments, a line `p KIND VERTICES EDGES`, and a line for each edge, with vertices from 1."""
    name, (kind, size, count, rows) = source.name, _dimacs(source)
    if kind == "hs":
        raise InputError(f"{name}: this is a hypergraph, not a graph; give it under `sets`")
    marks = _first_bytes(rows)
    if (marks == ord("n")).any():
        warn(f"{name}: the lines about single vertices (`n ...`) are ignored")
        rows, marks = rows.pick(marks != ord("n")), marks[marks != ord("n")]
    skip = int(len(rows) > 0 and int(marks[0]) in b"ae")
    if skip:
        rows.refuse(locate(rows.column(0), Ids(["a", "e"])) < 0, "expected a line that starts with a, e or c")
    width = min(max(int(rows.filled[0]), skip + 2), skip + 3) if len(rows) else 2
    form = [chr(mark) for mark in marks[:skip]] + ["u", "v", "length"][: width - skip]
    require_cells(rows, width, width, " ".join(form))
    if not (kind in ("edge", "col") and 2 * len(rows) == count):  # some colouring files count each edge twice
        require_count(len(rows), count, "edge", name)
    ends = np.column_stack([from_one(rows.column(skip + end), size, name, "a vertex") for end in (0, 1)])
    lengths = (lambda: Table(rows, width).numbers([skip + 2]).ravel()) if width == skip + 3 else None
    graph = numbered_graph(size, 1, ends, lengths, two_way=True)
    has_arcs = skip and marks[0] == ord("a")
    return graph._replace(two_way=False, directed=has_one_way(graph.tails, graph.heads)) if has_arcs else graph


def sets_of_dimacs(source: Source) -> Matrix:
    """A hitting-set instance as coverage: each vertex covers the hyperedges that it is in."""
    name, (kind, size, count, rows) = source.name, _dimacs(source)
    if kind != "hs":
        raise InputError(f"{name}: this is a graph (`p {kind}`), not sets; give it under `graph`")
    require_count(len(rows), count, "hyperedge", name)
    cells, sizes = rows.tails(0)
    edges = np.repeat(np.arange(count, dtype=np.int32), sizes)
    sets = sparse.sets_of_pairs(from_one(cells, size, name, "a vertex"), edges, size, count)
    return Matrix(name, Numbered(size, 1), Numbered(count), sets)


def _dimacs(source: Source) -> tuple[str, int, int, Rows]:
    text, name = source.text(), source.name
    if not (problem := re.match(PROBLEM_LINE, text)):
        raise InputError(f"{name}: expected a line `p KIND VERTICES EDGES` before anything but comments")
    rows = split(text, name, quotes=False).without_empty()
    rows = rows.pick(_first_bytes(rows) != ord("c")).pick(slice(1, None))
    capacity.require_plausible(int(problem[2]), len(rows.cells), "vertices", name)
    return problem[1].decode(), int(problem[2]), int(problem[3]), rows


def _first_bytes(rows: Rows) -> NDArray[np.uint8]:
    return np.frombuffer(rows.cells.text, np.uint8)[rows.cells.starts[rows.firsts]]


def graph_of_metis(source: Source) -> Graph:
    """A line `vertices edges [fmt [ncon]]`, then the neighbours of each vertex on a line."""
    graph, has_weights = _metis(source.text(), source.name)
    if has_weights:
        warn(f"{source.name}: the sizes and weights of the vertices are not read; give those to use under `weights`")
    return graph


def fits_metis(text: bytes, format: str) -> bool:
    """Do the counts agree, and is every edge listed from both ends? A list of edges hardly ever manages that."""
    header, lines = re.match(METIS, text), count_of(text, ord("\n")) - count_of(text, ord("%"))
    return bool(header and int(header[2]) and lines // 2 - 8 <= int(header[1]) <= 2 * lines + 8 and _metis(text, ""))


def _metis(text: bytes, name: str) -> tuple[Graph, bool]:
    if not (header := re.match(METIS, text)):
        raise InputError(f"{name}: expected the numbers of vertices and edges, as a METIS graph starts")
    size, count = int(header[1]), int(header[2])
    has_sizes, has_weights, has_lengths = (digit == ord("1") for digit in (header[3] or b"").rjust(3, b"0"))
    skip, step = has_sizes + has_weights * int(header[4] or 1), 1 + has_lengths
    rows = split(text, name, quotes=False).pick(slice(1, None))
    listed = len(np.trim_zeros(rows.filled, "b"))  # the blank lines of the last vertices may be lost
    require_count(max(listed, size), size, "line", name)
    capacity.require_plausible(size, len(rows.cells), "vertices", name)
    cells, sizes = rows.tails(skip)
    rows.refuse(sizes % step != 0, "expected a length after each neighbour")
    require_count(len(cells) // step, 2 * count, "neighbour", name)
    tails = np.repeat(np.arange(len(rows), dtype=np.int32), sizes // step)
    heads = from_one(cells.pick(np.arange(0, len(cells), step)), size, name, "a vertex")
    if (tails == heads).any() or has_one_way(tails, heads):
        raise InputError(f"{name}: a METIS graph lists each edge from both its ends, and has no loops")
    once = tails < heads

    def lengths() -> Floats:
        return whole_numbers(cells.pick(2 * np.flatnonzero(once) + 1), name, "a length").astype(np.float64)

    ends = np.column_stack([tails[once], heads[once]])
    return numbered_graph(size, 1, ends, lengths if has_lengths else None, two_way=True), skip > 0


def graph_of_pmed(source: Source) -> Graph:
    """The OR-Library's p-medians: `vertices edges p`, then lines of `u v length`, of which a pair's last stands."""
    name, rows = source.name, split(source.text(), source.name).required()
    require_cells(rows.pick(slice(1)), 2, 3, "vertices edges p")
    size, count = whole_numbers(rows.cells.pick(rows.firsts[0] + np.arange(2)), name, "a count").tolist()
    rows = rows.pick(slice(1, None))
    require_cells(rows, 3, 3, "u v length")
    require_count(len(rows), count, "edge", name)
    capacity.require_plausible(size, count, "vertices", name)
    ends = np.column_stack([from_one(rows.column(end), size, name, "a vertex") for end in (0, 1)])
    pairs = np.unique(ends.min(axis=1).astype(np.int64) * size + ends.max(axis=1), return_inverse=True)[1]
    last = inverse(pairs.astype(np.int32), count)[pairs]
    return numbered_graph(size, 1, ends, lambda: Table(rows, 3).numbers([2]).ravel()[last], two_way=True)


def fits_pmed(text: bytes, format: str) -> bool:
    """In a short file, the first line could match the counts by chance."""
    size, count, medians = (int(word[:18]) for word in text[:4096].split()[:3])
    return count >= 20 and medians <= size <= count + 1 == text.strip().count(b"\n") + 1


def sets_of_orlib(source: Source) -> Matrix:
    """The set-covering files of the OR-Library: streams of numbers in which line ends mean nothing."""
    sets, source.reading.cache[source.format, source.path] = _orlib(source.text(), source.name, source.format)
    return sets


def values_of_orlib(source: Source) -> tuple[Ids, Cells]:
    """The cost of each set."""
    source.encoding()
    key = source.format, source.path
    costs = source.reading.once(key, lambda: _orlib(source.text(), source.name, source.format)[1])
    return Numbered(len(costs), 1), costs


def fits_orlib(text: bytes, format: str) -> bool:
    """Do the numbers make up just what the first two claim? With few sets, that could be chance."""
    lines = [line.split() for line in head(text, 12).strip().splitlines()[1:]]
    is_rail = all(len(line) > 2 and line[1] == b"%d" % (len(line) - 2) for line in lines)
    is_like = len(lines) > 1 and (is_rail if format == "orlib-rail" else len(lines[0]) == len(lines[1]) > 2)
    return is_like and len(_orlib(text, "", format)[1]) >= 20


def _orlib(text: bytes, name: str, kind: str | None) -> tuple[Matrix, Cells]:
    """`orlib-scp` has all costs and then each item's sets; `orlib-rail` has each set's cost and items."""
    cells = split(text, name).cells
    if len(cells) < 2:
        raise InputError(f"{name}: expected the numbers of rows and columns")
    items, sets = whole_numbers(cells.pick(slice(2)), name, "a count").tolist()
    capacity.require_plausible(max(items, sets), len(cells), "rows or columns", name)
    by_set = kind == "orlib-rail"
    values = cells.whole_numbers()
    count_at = entries.list_heads(values, 2 if by_set else 2 + sets, sets if by_set else items, int(by_set))
    if count_at is None:
        fault = f"the numbers do not make up the {items:,} rows and {sets:,} columns of the header"
        raise InputError(f"{name}: {fault}; is it cut short, or orlib-{'scp' if by_set else 'rail'}?")
    cost_at = count_at - 1 if by_set else np.arange(2, 2 + sets)
    codes, costs = cells.pick(cost_at).coded()
    listed = np.ones(len(cells), np.bool_)
    listed[:2] = listed[count_at] = listed[cost_at] = False
    members, most = values[listed], items if by_set else sets
    if not 1 <= members.min(initial=1) <= members.max(initial=1) <= most:  # some are wrong, or written like 7.0
        members = whole_numbers(cells.pick(listed), name, "a row" if by_set else "a column", 1, most)
    lists = sparse.as_sets(starts_of(values[count_at]), members.astype(np.int32) - 1, most)
    matrix = Matrix(name, Numbered(sets, 1), Numbered(items, 1), lists if by_set else sparse.transposed(lists))
    return matrix, costs.pick(codes)


def matrix_of_cap(source: Source) -> Matrix:
    """What it costs to serve all of a client from a site."""
    cells, _, clients = _cap(source.text(), source.name)
    if np.isnan(costs := cells.pick(clients[:, 1:].ravel()).decimals().reshape(len(clients), -1)).any():
        raise source.error("expected a number for each cost")
    return Matrix(source.name, Numbered(len(costs), 1), Numbered(costs.shape[1], 1), costs)


def values_of_cap(source: Source) -> tuple[Ids, Cells]:
    """Those that the key asks for."""
    cells, sites, clients = _cap(source.text(), source.name)
    if source.key == "capacity" and cells[2] == "capacity":
        raise source.error("it leaves the capacity open; give one number, as in `capacity: 8000`")
    at = {"capacity": sites[:, 0], "opening_costs": sites[:, 1], "costs": sites[:, 1], "demand": clients[:, 0]}
    if source.key not in at:
        raise source.error("it has `capacity`, `opening_costs` and `demand`, and its costs are weighted already")
    return Numbered(len(at[source.key]), 1), cells.pick(at[source.key])


def fits_cap(text: bytes, format: str) -> bool:
    """Do the counts agree, with a line for each site? In a small table, or one of two columns, that could be chance."""
    _, sites, clients = _cap(text, "")
    widths = [len(line.split()) for line in head(text, len(sites) + 4).strip().splitlines()]
    return clients.size >= 100 and set(widths[: len(sites) + 1]) == {2} != set(widths)


def _cap(text: bytes, name: str) -> tuple[Cells, Longs, Longs]:
    """The OR-Library's warehouses: the counts; each site's capacity and cost; each client's demand and costs."""
    cells = split(text, name).required().cells
    sites, clients = whole_numbers(cells.pick(np.arange(2) % len(cells)), name, "a count", 1, 2**30).tolist()
    require_count(len(cells), 2 + 2 * sites + clients * (1 + sites), "number", name)
    places = np.arange(2, len(cells))
    return cells, places[: 2 * sites].reshape(-1, 2), places[2 * sites :].reshape(clients, -1)


def whole_numbers(cells: Cells, name: str, what: str, least: int = 0, most: int = 2**53) -> Longs:
    values = cells.decimals()
    good = (values >= least) & (values <= most) & (values == np.floor(values))
    if not good.all():
        at = int(good.argmin())
        line = line_at(cells.text, int(cells.starts[at]))
        limits = f" from {least} to {most:,}" if most < 2**53 else ""
        raise InputError(f"{name}, line {line}: expected {what}{limits}, found {quote(cells[at])}")
    return values.astype(np.int64)


def from_one(cells: Cells, size: int, name: str, what: str) -> Ints:
    """The positions from 0 of things that the cells number from 1 to `size`."""
    return (whole_numbers(cells, name, what, 1, size) - 1).astype(np.int32)


def require_cells(rows: Rows, least: int, most: int, form: str) -> None:
    if (wrong := (rows.filled < least) | (rows.filled > most)).any():
        at = int(wrong.argmax())
        raise InputError(f"{rows.where(at)}: expected `{form}`, found {some(rows.row(at), 5)}")


def require_count(found: int, claimed: int, noun: str, name: str) -> None:
    if found != claimed:
        cause = "; is the file cut short?" if found < claimed else ""
        raise InputError(f"{name}: the header promises {counted(claimed, noun)}, but there are {found:,}{cause}")
