"""The matrix or the graph under a key, with what the objective's other keys say about it."""

import numpy as np

from submod_cli.arrays import Floats, positions
from submod_cli.data.graph import Graph
from submod_cli.data.matrix import Matrix
from submod_cli.ids import Ids
from submod_cli.readers.kinds.read_sets import read_sets
from submod_cli.readers.section import Section
from submod_cli.readers.source import Source
from submod_cli.readers.text.holes import Holes


def read_network(section: Section) -> tuple[Graph, bool]:
    """The section's `graph`, and whether it is directed: as `directed` says, or else as its format does."""
    from submod_cli.readers.kinds.read_graph import read_graph

    with matrix_source(section, "graph", "unreachable", "directed") as source:
        directed = source.options.flag("directed")
        graph = _passable(read_graph(source), source, section)
    if not len(graph.vertices):
        raise source.error("the graph has no vertices")
    directed = graph.directed if directed is None else directed
    graph = graph.with_returns() if directed else graph
    if "direction" in section.keys and section.choice("direction") == "to-site":
        if not directed:
            raise section.error("the graph is not directed, so both ways are alike; set `directed: true`", "direction")
        graph = graph._replace(tails=graph.heads, heads=graph.tails)
    return graph, bool(directed)


def client_matrix(section: Section, key: str, infinite: bool = False) -> Matrix:
    """The matrix under `key`, given with a row per client unless `rows` says otherwise, with a row per candidate.

    If it may be `infinite`, it holds distances.
    """
    from submod_cli.readers.kinds.read_distances import read_distances, read_similarities
    from submod_cli.readers.kinds.read_matrix import read_matrix

    with matrix_source(section, key) as source:
        if infinite:
            return read_distances(source, _is_capped(section))
        return read_similarities(source) if key == "similarity" else read_matrix(source, "clients")


def given_sets(section: Section) -> Matrix:
    """The section's `sets`, with a row per element."""
    with matrix_source(section, "sets") as source:
        return read_sets(source)


def matrix_source(section: Section, key: str, *options: str) -> Source:
    """Data that is no file has no options of its own, so these, or those of a matrix, may stand beside it."""
    source = Source(section, key)
    for option in options or ("rows", "unreachable", "diagonal", "symmetric"):
        if section.has(option) and option in section.keys and not source.options.has(option):
            source.options.values[option] = section.get(option)
    return source


def _is_capped(section: Section) -> bool:
    return section.has("radius") or section.has("penalty")


def _passable(graph: Graph, source: Source, section: Section) -> Graph:
    """The graph without the edges whose length is listed under `unreachable`. An unlisted mark is asked about."""
    from submod_cli.readers.kinds.read_distances import refuse_mark

    def checked() -> Floats:
        refuse_mark(lengths := graph.lengths(), source, may_repeat=True)
        return lengths

    if not source.options.has("unreachable"):
        return graph if _is_capped(section) else graph._replace(lengths=checked)
    lengths = graph.lengths()
    is_open = ~np.isin(lengths, Holes(source.options.get("unreachable")).numbers)
    kept, both_ways = positions(is_open), graph.both_ways
    return graph._replace(
        tails=graph.tails[kept],
        heads=graph.heads[kept],
        edges=Ids(graph.edges.take(kept)),
        lengths=lambda: lengths[kept],
        both_ways=None if both_ways is None else positions(np.isin(kept, both_ways)),
    )
