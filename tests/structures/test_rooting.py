import numpy as np
import pytest

from submod_cli.structures.rooting import rooted
from tests.structures.graphs import ints, multigraph, random_forest

pytestmark = pytest.mark.uncompiled


def test_every_edge_leads_up_from_one_vertex_and_children_come_first():
    rng = np.random.default_rng(0)
    for _ in range(300):
        tails, heads, size = multigraph(rng)
        forest = random_forest(rng, tails, heads, size)
        tails, heads = tails[forest], heads[forest]
        order, parent, edge_up = rooted(tails, heads, size)
        assert sorted(edge_up[order]) == list(range(len(forest)))
        for i, vertex in enumerate(order):
            assert {tails[edge_up[vertex]], heads[edge_up[vertex]]} == {vertex, parent[vertex]}
            assert parent[vertex] not in order[:i]
        for root in set(range(size)) - set(order):
            assert parent[root] == edge_up[root] == -1


@pytest.mark.parametrize(("tails", "heads"), [([0], [0]), ([0, 1], [1, 0]), ([0, 1, 2, 2], [1, 2, 0, 3])])
def test_a_cycle_is_refused(tails, heads):
    with pytest.raises(ValueError, match="cycle"):
        rooted(ints(tails), ints(heads), 4)
