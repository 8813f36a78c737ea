import numpy as np
import pytest

from submod_cli.structures.union_find import UnionFind, components
from tests.structures.graphs import labels, multigraph

pytestmark = pytest.mark.uncompiled


def same_classes(first, second):
    return len(set(first)) == len(set(second)) == len(set(zip(first, second, strict=True)))


def test_sets_are_those_of_relabelling():
    rng = np.random.default_rng(0)
    for _ in range(200):
        tails, heads, size = multigraph(rng)
        sets, pairs = UnionFind(size), []
        for u, v in zip(tails, heads, strict=True):
            label = labels(pairs, size)
            assert same_classes([sets.find(item) for item in range(size)], label)
            assert sets.are_apart(u, v) == (label[u] != label[v])
            assert sets.unite(u, v) == (label[u] != label[v])
            pairs.append((u, v))
        leaders = components(tails, heads, size)
        assert same_classes(leaders, labels(pairs, size))
        assert (leaders[leaders] == leaders).all()
