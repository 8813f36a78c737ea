"""Tiny multigraphs, and the obvious loops that judge the graph structures."""

import numpy as np


def ints(values):
    return np.array(list(values), np.int32)


def multigraph(rng, most_vertices=12):
    """Tails, heads and the number of vertices. Loops, parallel edges and isolated vertices are all common."""
    vertices = int(rng.integers(1, most_vertices + 1))
    tails, heads = rng.integers(vertices, size=(2, rng.integers(0, 3 * vertices + 1)), dtype=np.int32)
    return tails, heads, vertices


def labels(pairs, vertices):
    """A label for each vertex, equal where they are connected."""
    label = list(range(vertices))
    for u, v in pairs:
        label = [label[u] if old == label[v] else old for old in label]
    return label


def kruskal(tails, heads, vertices, order):
    """The edges of `order` that close no cycle with those before them."""
    label, kept = np.arange(vertices), []
    for edge in order:
        if label[tails[edge]] != label[heads[edge]]:
            label[label == label[tails[edge]]] = label[heads[edge]]
            kept.append(int(edge))
    return kept


def is_forest(tails, heads, vertices, edges):
    return len(kruskal(tails, heads, vertices, edges)) == len(edges)


def random_forest(rng, tails, heads, vertices):
    """The edges of a spanning forest."""
    return ints(kruskal(tails, heads, vertices, rng.permutation(len(tails))))


def path(ends, source, target):
    """The names of the edges from `source` to `target`, in a forest given as {name: (u, v)}; None if there is none."""
    ways, frontier = {source: []}, [source]
    for vertex in frontier:
        for name, (u, v) in ends.items():
            if vertex in (u, v) and u + v - vertex not in ways:
                ways[u + v - vertex] = [*ways[vertex], name]
                frontier.append(u + v - vertex)
    return ways.get(target)
