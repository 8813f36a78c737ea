"""The heaviest few, beside a stable sort."""

import numpy as np
import pytest

from submod_cli.structures.ordering import PROBES, heaviest, heaviest_first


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


@pytest.mark.parametrize("count", [1, 50, 2000])
@pytest.mark.parametrize("kind", ["spread", "ties", "mostly zero", "high where probed"])
def test_a_guessed_cut_changes_nothing(count, kind):
    rng, among = np.random.default_rng(0), np.arange(20 * PROBES, dtype=np.int32)
    weights = {
        "spread": rng.normal(size=len(among)),
        "ties": rng.integers(30, size=len(among)).astype(float),
        "mostly zero": rng.random(len(among)) * (rng.random(len(among)) < 0.01),
        "high where probed": rng.random(len(among)) + (among % 20 == 0),
    }[kind]
    assert heaviest(weights, among, count).tolist() == sorted(np.argsort(-weights, kind="stable")[:count])
