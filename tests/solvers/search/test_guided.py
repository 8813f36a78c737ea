"""When annealing ends early, and the order of its offers."""

from types import SimpleNamespace

import numpy as np
import pytest

from submod_cli.options import Options
from submod_cli.solvers.search.guided import _has_stalled, _spread


@pytest.mark.parametrize(
    ("before", "merits", "options", "has_stalled"),
    [
        (1000, [1000, 1000], {}, True),
        (999.95, [1000, 999.92], {}, True),
        (999, [1000, 1000], {}, False),
        (1000, [1000, 999], {}, False),
        (1000, [1000, 1000], {"gap": 0}, True),
        (999.95, [1000, 999.92], {"gap": 0}, False),
        (1000, [1000, 1000], {"time_limit": 5}, False),
    ],
)
def test_trials_must_agree_and_gain_next_to_nothing(before, merits, options, has_stalled):
    run = SimpleNamespace(incumbent=SimpleNamespace(merit=1000, merit_scale=1000), options=Options(**options))
    assert _has_stalled(run, before, merits) == has_stalled


@pytest.mark.parametrize("seed", range(10))
def test_each_element_has_its_turns_and_never_waits_long_for_one(seed):
    turns = np.random.default_rng(seed).integers(1, 30, 1 + seed**3)
    cycle = _spread(np.repeat(np.arange(len(turns), dtype=np.int32), turns))
    assert np.bincount(cycle).tolist() == turns.tolist()
    for element, count in enumerate(turns):
        places = np.flatnonzero(cycle == element)
        assert np.diff(places, append=places[0] + len(cycle)).max() <= 4 * len(cycle) / count
