"""The screen of bytes loses no pair that is within its radius, however the vectors are placed."""

import numpy as np
import pytest
from scipy.spatial.distance import cdist

from submod_cli import build
from submod_cli.geometry import screen
from submod_cli.geometry.passes.choice import exact_passes
from submod_cli.geometry.passes.tiles import TilePasses
from submod_cli.structures import screening
from tests.geometry.test_passes import as_dense
from tests.views import ONE

N = 150
EVERYONE = np.arange(N, dtype=np.int32)
SHAPES = {
    "plain": lambda rng, x: x,
    "singles": lambda rng, x: x.astype(np.float32),
    "off the origin": lambda rng, x: x + 1e4,
    "of all lengths": lambda rng, x: x * 10 ** rng.uniform(-6, 6, (N, 1)),
    "with one wide axis": lambda rng, x: x * np.append(1e3, np.ones(x.shape[1] - 1)),
    "of signs alone": lambda rng, x: np.sign(x),  # as long as their entries allow
    "in blocks of one sign": lambda rng, x: np.sign(x[:, np.arange(x.shape[1]) // 64]) * (1 + x / 100),
    "with few entries": lambda rng, x: (
        np.sign(x[:, :1]) * (np.arange(x.shape[1]) % 64 < 2 + 2 * (x[:, 1:2] > 0)) + x / 1e3
    ),
    "repeated": lambda rng, x: x[rng.integers(20, size=N)],
}

pytestmark = pytest.mark.uncompiled


@pytest.fixture(autouse=True)
def _always_screened(monkeypatch):
    if not screening.IS_FAST and not screening.__file__.endswith(".py"):
        pytest.skip("this processor has no instructions for products of bytes")
    monkeypatch.setattr(screening, "IS_FAST", True)
    monkeypatch.setattr(screen.Params, "most_passing", 1.0)
    monkeypatch.setattr(TilePasses, "height", 67)
    monkeypatch.setattr(TilePasses, "area", 67 * 134)


def distances_of(points, metric):
    return build({"type": "facility-location", "points": points, "metric": metric}, ONE).objective.distances


@pytest.mark.parametrize("metric", ["euclidean", "cosine"])
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("width", [37, 200])
def test_pairs_at_the_very_radius_pass(width, shape, metric):
    rng = np.random.default_rng(len(shape))
    points = SHAPES[shape](rng, rng.normal(size=(N, width)))
    far = cdist(points, points, metric)
    radii = np.sort(far, axis=0)[rng.integers(12, size=N), EVERYONE] * (1 + 1e-12) + 1e-15
    for is_mirrored in (False, True):
        near = distances_of(points, metric).screen.near_pairs(EVERYONE, EVERYONE, radii, is_mirrored)
        has_passed = as_dense(near._replace(values=None)) > 0
        assert has_passed[(far <= radii) | (is_mirrored & (far <= radii[:, None]))].all()
        assert shape != "plain" or has_passed.mean() < (0.15 if width < 100 else 0.3)


@pytest.mark.parametrize("shape", SHAPES)
def test_no_product_of_bytes_overflows(shape):
    rng = np.random.default_rng(0)
    rounded = screen.Quantised.of(SHAPES[shape](rng, rng.normal(size=(N, 200))), np.zeros(200), 1.0)
    side = rounded._replace(scales=np.ones(N, "f"), offsets=np.zeros(N, "f")).side(EVERYONE, np.zeros(N))
    products, weights = rounded.bytes.astype(int) @ rounded.bytes.T, rng.random(N, "f")
    assert screening.excesses(side, side, weights) == pytest.approx(np.maximum(products, 0) @ weights, rel=1e-5)
    assert sorted(zip(*screening.screened(side, side, N * N), strict=True)) == list(
        map(tuple, np.argwhere(products >= 0))
    )


@pytest.mark.parametrize("metric", ["euclidean", "cosine"])
@pytest.mark.parametrize("sites", [EVERYONE, EVERYONE[::3].copy()], ids=len)
def test_screened_passes_are_exact(sites, metric):
    rng = np.random.default_rng(0)
    points, weights = rng.normal(size=(N, 64)), rng.random(N)
    far = cdist(points, points, metric)
    radii, rim = np.sort(far, axis=0)[9] * rng.choice([0, 1, 1.05], N), float(np.quantile(far, 0.08)) * 1.0001
    passes, savings = (
        exact_passes(distances_of(points, metric), rim),
        np.maximum(radii - far, 0)[sites] * (far[sites] <= rim),
    )
    assert as_dense(passes.savings(sites, radii)) == pytest.approx(savings, abs=1e-12)
    assert passes.sums(sites, radii, weights) == pytest.approx(savings @ weights)


@pytest.mark.parametrize("shape", ["plain", "singles", "repeated"])
def test_ceilings_are_a_little_above_the_sums_of_savings(shape):
    rng = np.random.default_rng(1)
    points, weights = SHAPES[shape](rng, rng.normal(size=(N, 50))), rng.integers(3, size=N) * 1e7
    radii = rng.choice([0, 0.9, 1], N)
    sums = np.maximum(radii - cdist(points, points, "cosine"), 0) @ weights
    ceilings = distances_of(points, "cosine").screen.ceilings(EVERYONE, radii, weights)
    assert (sums <= ceilings).all()
    assert ceilings.sum() <= 1.25 * sums.sum()
