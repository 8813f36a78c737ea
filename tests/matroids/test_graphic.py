import itertools
import subprocess
import sys

import numpy as np
import pytest

from submod_cli.arrays import NO_ELEMENTS
from submod_cli.ids import Ids, Numbered
from submod_cli.matroids.graphic.matroid import Graphic
from tests.structures.graphs import ints, is_forest, kruskal, multigraph, path, random_forest


def tiny_graphs(count, most_vertices=12):
    rng = np.random.default_rng(count)
    for _ in range(count):
        tails, heads, vertices = graph = multigraph(rng, most_vertices)
        yield rng, graph, Graphic(tails, heads, Numbered(vertices))


def ring(size):
    tails = np.arange(size, dtype=np.int32)
    return Graphic(tails, np.roll(tails, -1), Numbered(size))


@pytest.mark.uncompiled
def test_growing_a_forest_is_kruskal():
    for rng, graph, matroid in tiny_graphs(200):
        order = ints(rng.permutation(matroid.size))
        forest = kruskal(*graph, order)
        assert matroid.independent_set().extend(order, matroid.size).tolist() == forest
        assert matroid.rank == len(forest)
        assert matroid.usable.tolist() == [edge for edge in range(matroid.size) if is_forest(*graph, [edge])]


@pytest.mark.uncompiled
def test_the_heaviest_base_loses_only_the_demoted_edge():
    for rng, graph, matroid in tiny_graphs(60):
        classes = rng.integers(3, size=matroid.size)
        base = matroid.max_weight_base(classes, 6)
        for edge in rng.permutation(np.arange(matroid.size).repeat(2)):
            before = set(base.elements())
            classes[edge] = rng.integers(classes[edge], 6)
            successor = base.demote(edge, classes[edge])
            assert set(base.elements()) == (before - {edge} | {successor}) - {-1}
            assert is_forest(*graph, base.elements())
            assert sorted(classes[base.elements()]) == sorted(classes[kruskal(*graph, np.argsort(classes))])


def test_the_dynamic_forest_is_imported_only_when_asked_for():
    code = "import sys, submod_cli.matroids.graphic.matroid; sys.exit(any('euler' in name for name in sys.modules))"
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.uncompiled
def test_exchanges_keep_two_forests_until_they_are_one():
    for rng, graph, matroid in tiny_graphs(400):
        bases = random_forest(rng, *graph), random_forest(rng, *graph)
        exchange, (first, second) = matroid.base_exchange(*bases), map(set, bases)
        while exchange.find():
            pair = {exchange.ours, exchange.theirs}
            assert exchange.ours in first - second
            assert exchange.theirs in second - first
            assert is_forest(*graph, first ^ pair)
            assert is_forest(*graph, second ^ pair)
            keep_ours = rng.random() < 0.5
            exchange.settle(keep_ours)
            (second if keep_ours else first).symmetric_difference_update(pair)
        assert first == second


def test_a_long_path_merges_with_a_large_star():
    size, rng = 100_000, np.random.default_rng(0)
    steps = np.arange(size, dtype=np.int32)
    matroid = Graphic(np.r_[steps, 0 * steps], np.r_[steps + 1, steps + 1], Numbered(size + 1))
    for bases in itertools.permutations([steps, steps + size]):
        exchange, merged = matroid.base_exchange(*bases), []
        for keep_ours in (rng.random(size) < 0.5).tolist():
            assert exchange.find()
            merged.append(exchange.ours if keep_ours else exchange.theirs)
            exchange.settle(keep_ours)
        assert not exchange.find()
        assert not matroid.violations(ints(merged), Numbered(matroid.size))


@pytest.mark.uncompiled
def test_a_basis_knows_every_circuit_through_its_swaps():
    for rng, (tails, heads, vertices), matroid in tiny_graphs(150):
        base = random_forest(rng, tails, heads, vertices)
        basis, ends = matroid.basis(base), {edge: (tails[edge], heads[edge]) for edge in base}
        for entering in rng.permutation(matroid.usable.repeat(2)):
            if entering in ends:
                continue
            circuit, work = path(ends, tails[entering], heads[entering]), basis.work
            assert sorted(basis.found[: basis.circuit(entering)]) == sorted(circuit)
            assert basis.work >= work + len(circuit)
            assert {edge for edge in ends if basis.can_swap(edge, entering)} == set(circuit)
            if rng.random() < 0.7:
                leaving = rng.choice(circuit)
                basis.swap(leaving, entering)
                del ends[leaving]
                ends[entering] = tails[entering], heads[entering]


@pytest.mark.uncompiled
def test_a_long_circuit_is_listed_a_part_at_a_time():
    basis, seen = ring(500).basis(np.arange(1, 500, dtype=np.int32)), set()
    for _ in range(100):
        listed = basis.found[: basis.circuit(0)]
        assert len(set(listed)) == len(listed) < 100
        seen.update(listed)
    assert seen == set(range(1, 500))


def test_pinned_bases_are_the_bases_with_include_and_without_exclude():
    for rng, graph, matroid in tiny_graphs(150, most_vertices=4):
        include = random_forest(rng, *graph)[: rng.integers(3)]
        exclude = ints(edge for edge in range(matroid.size) if edge not in include and rng.random() < 0.2)
        pinned = matroid.pinned(include, exclude)
        allowed = [edge for edge in range(matroid.size) if edge not in exclude]
        assert pinned.rank == len(kruskal(*graph, allowed))
        for edges in itertools.combinations(range(matroid.size), pinned.rank):
            is_base = set(include) <= set(edges) <= set(allowed) and is_forest(*graph, edges)
            assert is_forest(pinned.tails, pinned.heads, graph[2], edges) == is_base


def test_violations_name_the_edges_that_close_cycles():
    for rng, graph, matroid in tiny_graphs(300, most_vertices=20):
        edges = ints(rng.permutation(matroid.size)[: rng.integers(matroid.size + 1)])
        forest = kruskal(*graph, edges)
        closing = [edge for edge in edges if edge not in forest]
        expected = [f"edge {edge} ({graph[0][edge]} to {graph[1][edge]}) closes a cycle" for edge in closing[:5]]
        expected += [f"{len(closing)} edges in all close a cycle"] * (len(closing) > 5)
        assert matroid.violations(edges, Numbered(matroid.size)) == expected


def test_details_give_the_ends_of_each_edge():
    matroid = Graphic(ints([0, 1]), ints([1, 2]), Ids(["Oslo", "Bergen", "Bodø"]))
    assert matroid.details(ints([1]), Ids(["rail", "sea"])) == {"edges": {"sea": ["Bergen", "Bodø"]}}


@pytest.mark.uncompiled
def test_a_graph_may_be_empty():
    matroid = Graphic(NO_ELEMENTS, NO_ELEMENTS, Ids([]))
    assert matroid.rank == len(matroid.max_weight_base(NO_ELEMENTS, 1).elements()) == 0
    assert not matroid.base_exchange(NO_ELEMENTS, NO_ELEMENTS).find()
    assert matroid.basis(NO_ELEMENTS).work == 0


@pytest.mark.parametrize(("tails", "heads"), [([0], [2]), ([-1], [0]), ([0.5], [1.0]), ([0, 1], [1])])
def test_ends_that_are_no_vertices_are_refused(tails, heads):
    with pytest.raises(ValueError, match="edge"):
        Graphic(np.array(tails), np.array(heads), Numbered(2))
