"""The heaviest few, beside a stable sort."""

import numpy as np
import pytest

from submod_cli.structures.ordering import heaviest, heaviest_first


@pytest.mark.parametrize("seed", range(20))
def test_they_are_the_front_of_a_stable_sort(seed):
    rng = np.random.default_rng(seed)
    weights = rng.integers(-3, 3 + seed**2, 300).astype(float)
    among = rng.permutation(300)[: rng.integers(300)].astype(np.int32)
    ranked = sorted(among.tolist(), key=lambda element: -weights[element])
    assert heaviest_first(weights, among).tolist() == ranked
    for count in (0, 1, len(among) // 2, max(0, len(among) - 1), len(among), 400):
        assert heaviest_first(weights, among, count).tolist() == ranked[:count]
        few = heaviest(weights, among, count)
        assert few.tolist() == [element for element in among.tolist() if element in ranked[:count]]
        assert not np.shares_memory(few, among)
