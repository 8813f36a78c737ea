import numpy as np
import pytest

from submod_cli.structures.link_cut import LinkCutForest
from tests.structures.graphs import ints, path

pytestmark = pytest.mark.uncompiled


def test_the_first_open_edge_is_the_one_that_a_walk_meets():
    rng = np.random.default_rng(0)
    for _ in range(200):
        size, reach = int(rng.integers(2, 20)), int(rng.choice([1, 3, 20]))
        parents = ints(rng.integers(max(-1, vertex - reach), vertex) for vertex in range(size))
        ends = {vertex: (vertex, int(parent)) for vertex, parent in enumerate(parents) if parent >= 0}
        forest, still_open = LinkCutForest(parents), set(ends)
        for source, target in rng.integers(size, size=(3 * size, 2)).tolist():
            met = [edge for edge in path(ends, source, target) or [] if edge in still_open]
            if not met:
                continue
            assert forest.first_edge(source, target) == met[0]
            action = rng.choice(["contract", "bypass", "leave"])
            if action == "contract":
                forest.contract()
                still_open.remove(met[0])
            elif action == "bypass":
                forest.bypass()
                still_open.remove(met[0])
                ends[met[0]] = source, target
