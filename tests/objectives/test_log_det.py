from itertools import combinations

import numpy as np
import pytest

from submod_cli import InputError, build, solve
from submod_cli.objectives.log_det import LogDet, states


@pytest.mark.uncompiled
@pytest.mark.parametrize("cache_bytes", [0, 5000, 1 << 20])
def test_gains_as_the_factor_grows_and_outgrows_its_cache(monkeypatch, cache_bytes):
    monkeypatch.setattr(states, "CACHE_BYTES", cache_bytes)
    points = np.random.default_rng(0).normal(size=(40, 50))
    state, value = LogDet(points, 0.5, is_kernel=False).state(), 0.0
    for count in range(1, 40):
        state.gain(39)
        value += state.gain(count - 1)
        state.add(count - 1)
        assert value == pytest.approx(np.linalg.slogdet(np.eye(count) + 0.5 * points[:count] @ points[:count].T)[1])


@pytest.mark.parametrize("size", [1e-6, 1e3, 1e5])
def test_points_of_any_size(size):
    points = np.random.default_rng(0).normal(size=(30, 3)) * size
    result = solve(build({"type": "log-det", "points": points}, {"type": "uniform", "k": 8}))
    chosen = points[list(map(int, result.selected))]
    assert result.value == pytest.approx(np.log1p(np.linalg.svd(chosen)[1] ** 2).sum())


def test_a_kernel_rounded_to_single_precision_keeps_its_bound_or_is_refused():
    points = np.random.default_rng(0).normal(size=(12, 2))
    kernel = (points @ points.T).astype(np.float32)
    result = solve(build({"type": "log-det", "similarity": kernel, "scale": 100}, {"type": "uniform", "k": 9}))
    parts = (kernel[np.ix_(chosen, chosen)].astype(float) for chosen in combinations(range(12), 9))
    optimum = max(np.linalg.slogdet(np.eye(9) + 100 * part)[1] for part in parts)
    assert result.value == pytest.approx(optimum)
    assert result.upper_bound >= optimum
    with pytest.raises(InputError, match="use a `scale` below"):
        build({"type": "log-det", "similarity": kernel, "scale": 1e9}, {"type": "uniform", "k": 9})
