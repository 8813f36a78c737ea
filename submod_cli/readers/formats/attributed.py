"""Graphs whose edges have named attributes. NetworkX would reorder those of GML and GraphML, and so change ids."""

import html
import io
import re
from collections.abc import Mapping
from typing import Any
from xml.etree.ElementTree import Element, ParseError, SubElement, fromstring, tostring

import numpy as np

from submod_cli.arrays import Floats
from submod_cli.data import ranges
from submod_cli.data.graph import Graph, listed_graph, unit_lengths
from submod_cli.errors import InputError
from submod_cli.ids import Ids, Numbered
from submod_cli.readers import scalars
from submod_cli.readers.joins import distinct, ids_of, known
from submod_cli.readers.source import Source
from submod_cli.readers.text.files import plain_text, through
from submod_cli.readers.text.titles import folded, names_lengths, names_no_lengths
from submod_cli.readers.text.yaml_json import parse_json
from submod_cli.runtime import capacity
from submod_cli.runtime.watch import checkpoint, watched
from submod_cli.wording import did_you_mean, quote, some

ATTRIBUTE_LINE = re.compile(r"\s*([^\s,#][^\s,]*)[\s,]+([^\s,]+)[\s,]+\{(.*)\}\s*")
ATTRIBUTE = re.compile(r"'([^']*)': (?:np\.\w+\()?('[^']*'|[^,)]*)")
NEEDED = {"node": {"id"}, "edge": {"source", "target"}, "key": {"id"}}
GML_PAIR = re.compile(r'(?:\s+|#[^\n]*)*+(?:(\])|([A-Za-z_]\w*+)\s*(?:(\[)|"([^"]*)"|([^\s\[\]"]+))|(\Z))')
Edge = tuple[Any, Any, Mapping[str, Any]]
FIRST_CHOICES = ("weight", "length", "distance", "value")
STRUCTURE = frozenset({"id", "source", "target", "key", "label", "directed"})


def graph_of_edgelist(source: Source) -> Graph:
    """The edge lists that NetworkX writes: lines such as `a b {'weight': 3}`."""
    edges: list[Edge] = []
    for number, line in enumerate(watched(source.text().decode().split("\n"), f"reading {source.name}"), 1):
        if edge := ATTRIBUTE_LINE.fullmatch(line):
            edges.append((edge[1], edge[2], {key: value.strip("'") for key, value in ATTRIBUTE.findall(edge[3])}))
        elif line.strip()[:1] not in ("", "#"):
            raise InputError(f"{source.name}, line {number}: expected `u v {{attributes}}`, found {quote(line)}")
    return of_edges(edges, source)


def graph_of_gml(source: Source) -> Graph:
    """Vertices go by their labels if all have different ones, and else by their ids."""
    if len(trees := _gml(source.text().decode(), source.name).findall("graph")) != 1:
        raise source.error(f"expected one `graph [ ... ]`, found {len(trees)}")
    trees[0].set("edgedefault", trees[0].get("directed", "0"))
    graph, labels = _of_tree(trees[0], source), [node.get("label") for node in trees[0].findall("node")]
    return graph._replace(vertices=Ids(map(str, labels))) if len({*labels} - {None}) == len(graph.vertices) else graph


def _gml(text: str, name: str) -> Element:
    """The same tree as GraphML has: an element for each list, with an attribute for each other value."""
    stack, at = [Element("")], 0
    while (match := GML_PAIR.match(text, at)) and len(stack) <= capacity.NESTING:
        closes, key, opens, string, word, end = match.groups()
        if end is not None and len(stack) == 1:
            return stack[0]
        if end is not None or (closes and len(stack) == 1):
            break
        if closes:
            stack.pop()
            checkpoint(f"reading {name}", at / len(text))
        elif opens:
            stack.append(SubElement(stack[-1], key))
        else:
            stack[-1].set(key, word or html.unescape(string))
        at = match.end()
    rest = text[at:].lstrip()
    line = text.count("\n", 0, len(text) - len(rest)) + 1
    raise InputError(f"{name}, line {line}: not valid GML at {quote(rest[:30]) if rest else 'the end of the file'}")


def graph_of_graphml(source: Source) -> Graph:
    return _of_tree(_xml(source), source)


def _of_tree(root: Element, source: Source) -> Graph:
    titles, defaults = {}, {}
    vertices: list[str] = []
    edges: list[Edge] = []
    both_ways: list[int] = []
    due = [(root, "undirected")]
    while due:  # in the order of the file, through graphs inside nodes
        element, way = due.pop()
        tag, given = element.tag.rpartition("}")[2], element.attrib
        if lacking := NEEDED.get(tag, set()) - given.keys():
            raise source.error(f"a {tag} has no `{min(lacking)}`")
        if tag == "key":
            titles[given["id"]] = given.get("attr.name", given["id"])
            if given.get("for", "all") in ("edge", "all") and (default := element.findtext("{*}default")):
                defaults[titles[given["id"]]] = default.strip()
        elif tag == "node":
            vertices.append(given["id"])
        elif tag == "edge":
            checkpoint(f"reading {source.name}")
            data = ((each.get("key", ""), each.text or "") for each in element if each.tag.endswith("data"))
            attributes = defaults | given | {titles.get(key, key): text.strip() for key, text in data}
            both_ways += [len(edges)] * (given.get("directed", way) in ("false", "0", "undirected"))
            edges.append((given["source"], given["target"], attributes))
        elif tag == "hyperedge":
            raise source.error("hyperedges are not supported")
        if tag in ("graphml", "graph", "node"):
            due += [(child, given.get("edgedefault", way)) for child in reversed(element)]
    graph = of_edges(edges, source, vertices, len(both_ways) < len(edges))
    return graph._replace(both_ways=np.array(both_ways, np.int32)) if graph.directed else graph


def _xml(source: Source) -> Element:
    content = source.content()
    declared = re.match(rb"""<\?xml[^>]*encoding=["'](?!utf|UTF)([\w-]+)""", content)
    text = plain_text(content, source.name, declared[1].decode() if declared else source.options.text("encoding"))
    if b"<!ENTITY" in text:
        raise source.error("XML entities are not supported")
    try:
        return fromstring(text.decode().lstrip())
    except ParseError as error:
        raise source.error(f"not valid XML: {error}") from None


def graph_of_network(source: Source) -> Graph:
    """The graph formats that NetworkX reads: Pajek, GEXF, adjacency lists and node-link JSON. Edges go in its order."""
    import networkx

    with through(str(source.format), source.name):
        if source.format == "gexf":
            graph = networkx.read_gexf(io.BytesIO(tostring(_xml(source))))
        elif source.format == "adjlist":
            lines = filter(str.strip, source.text().decode().splitlines())
            graph = networkx.parse_adjlist(lines, create_using=networkx.DiGraph)
            return of_networkx(graph, source)._replace(directed=False)  # the file does not say
        elif source.format == "pajek":
            text = re.sub(r"(?im)^%.*\n|^\*(arcs|edges)\s*(?=^\*|\Z)", "", source.text().decode() + "\n")
            if len(lists := re.findall(r"(?im)^\*(?!network|vertices)(\w+)", text)) > 1 or "list" in "".join(lists):
                raise source.error(f"expected *Arcs or *Edges alone, found {some(lists)}; export it as GraphML")
            graph = networkx.parse_pajek([line for line in text.splitlines() if line.strip()])
        else:
            document = parse_json(source.text(), source.name)
            graph = networkx.node_link_graph(document, edges="links" if "links" in document else "edges")
    return of_networkx(graph, source)


def of_networkx(graph: Any, source: Source) -> Graph:
    nodes = {node: node for node in graph}  # an edge may say 1.0 for the node 1
    edges = [(nodes[u], nodes[v], attributes) for u, v, attributes in graph.edges(data=True)]
    return of_edges(edges, source, list(nodes), graph.is_directed())


def of_edges(edges: list[Edge], source: Source, listed: list[Any] | None = None, directed: bool | None = None) -> Graph:
    """The format may have `listed` the vertices, and said if it is `directed`. `value` and `id` name attributes."""
    name, length, id = source.name, source.id_column("value"), source.id_column()
    ends, vertices = scalars.as_codes([end for edge in edges for end in edge[:2]], name, "a vertex")
    if listed is not None:
        ends, vertices = known(vertices, ids := ids_of(listed, name), name, "vertex")[ends], ids
    titles = {key: value for _, _, attributes in edges for key, value in attributes.items() if isinstance(key, str)}

    def place(at: int) -> str:
        return f"{name}, edge {at} from {quote(str(edges[at][0]))} to {quote(str(edges[at][1]))}"

    def attribute(key: str) -> list[Any]:
        key = key if key in titles else next((title for title in titles if folded(title) == folded(key)), key)
        for at in (at for at, edge in enumerate(edges) if key not in edge[2]):
            raise InputError(f"{place(at)}: it has no {quote(key)}{did_you_mean(key, map(str, edges[at][2]))}")
        return [attributes[key] for _, _, attributes in edges]

    def lengths() -> Floats:
        key = length if source.options.has("value") else _length_among(titles, source)
        return ranges.check(scalars.as_numbers(attribute(key), place), place) if key else unit_lengths(len(edges))

    edge_ids = Numbered(len(edges)) if id is None else distinct(scalars.as_texts(attribute(id), name), name)
    graph = listed_graph(ends, vertices.given_as(None) if source.path else vertices, edge_ids, lengths)
    return graph._replace(two_way=directed is False, directed=bool(directed))


def _length_among(titles: dict[str, Any], source: Source) -> str | None:
    """`titles` has each attribute with one of its values."""
    if usual := [word for word in FIRST_CHOICES if word in map(str.casefold, titles)]:
        return usual[0]
    numeric = [t for t, value in titles.items() if scalars.is_amount(value) and not isinstance(value, bool)]
    possible = [title for title in numeric if title not in STRUCTURE and not names_no_lengths(title)]
    if len(named := list(filter(names_lengths, possible))) != 1 and possible:
        raise source.error(f"{some(possible)} may be the length; name it under `value`, or set `value: false`")
    return named[0] if named else None
