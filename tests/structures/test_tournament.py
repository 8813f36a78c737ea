import numpy as np
import pytest

from submod_cli.structures.tournament import EMPTY, Tournaments

pytestmark = pytest.mark.uncompiled


def test_each_tree_knows_the_least_of_its_slots():
    rng = np.random.default_rng(0)
    for _ in range(100):
        slots = rng.integers(10, size=rng.integers(1, 5))
        trees, values = Tournaments(slots), [[EMPTY] * count for count in slots]
        for tree in rng.integers(len(slots), size=80).tolist():
            if slots[tree]:
                slot, value = int(rng.integers(slots[tree])), int(rng.choice([0, 1, 2, 1 << 40, EMPTY, EMPTY]))
                values[tree][slot] = value
                trees.put(tree, slot, value)
            assert [trees.least(tree) for tree in range(len(slots))] == [min(row, default=EMPTY) for row in values]
