"""Every kind of pass, in tiles and boxes of a few pairs, beside the whole matrix."""

import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import cdist

from submod_cli import build
from submod_cli.geometry import boxes, searches
from submod_cli.geometry.passes import tiles
from submod_cli.geometry.passes.boxes import BoxPasses
from submod_cli.geometry.passes.cells import CellPasses
from submod_cli.geometry.passes.choice import exact_passes
from submod_cli.runtime import threads
from submod_cli.runtime.watch import TimeUp, deadline, showing
from tests.views import ONE

N = 60
SPACES = ["euclidean-2", "euclidean-12", "cosine-5", "manhattan-3", "haversine-2", "roads-both", "roads-directed"]


@pytest.fixture(autouse=True)
def _small_tiles(monkeypatch):
    for kind in (tiles.TilePasses, BoxPasses):
        monkeypatch.setattr(kind, "height", 16)
        monkeypatch.setattr(kind, "area", 16 * (16 if kind is BoxPasses else 32))
    monkeypatch.setattr(tiles, "BATCH", 2000)
    monkeypatch.setattr(boxes, "FEW_PAIRS", 30)
    monkeypatch.setattr(searches, "BAND", 400)
    monkeypatch.setattr(threads, "WORTH_A_THREAD", 10)


def space(name, rng, has_own_clients=False):
    """The distances, and their matrix as others compute it."""
    metric, kind = name.split("-")
    if metric == "roads":
        graph = nx.gnm_random_graph(N, 2 * N, int(rng.integers(1000)), directed=kind == "directed")
        nx.set_edge_attributes(graph, {edge: int(rng.integers(6)) + 0.1 for edge in graph.edges}, "weight")
        spec, far = {"graph": graph, "directed": kind == "directed"}, nx.floyd_warshall_numpy(graph)
    else:
        sites, homes = (rng.integers(1, 9, (size, int(kind))) * 1.0 for size in (N, N + 7))  # full of ties
        spec = {"points": sites, "metric": metric} | ({"clients": homes} if has_own_clients else {})
        homes = homes if has_own_clients else sites
        far = cdist(sites, homes, {"manhattan": "cityblock", "haversine": great_circle}.get(metric, metric))
    return build({"type": "facility-location", **spec}, ONE).objective.distances, far


def great_circle(a, b):
    (north, east), (other_north, other_east) = np.radians(a), np.radians(b)
    across = np.cos(north) * np.cos(other_north) * np.sin((east - other_east) / 2) ** 2
    return 2 * 6371.0088 * np.arcsin(np.sqrt(np.sin((north - other_north) / 2) ** 2 + across))


def as_dense(rows):
    matrix = np.zeros((rows.height, rows.width))
    np.add.at(matrix, (rows.row_of_entries(), rows.columns), rows.filled())
    return matrix


def some_radii(rng, far):
    return rng.choice(far[far < np.inf], far.shape[1]) * rng.choice([0, 0.3, 1], far.shape[1])


@pytest.mark.parametrize("name", SPACES)
def test_savings_and_their_sums(name):
    for seed in range(4):
        rng = np.random.default_rng(seed)
        distances, far = space(name, rng, has_own_clients=seed % 2)
        radii, weights = some_radii(rng, far) * (seed != 3), rng.random(far.shape[1])
        rim = np.median(far[far < np.inf]) * 0.7771 if seed == 2 else np.inf
        expected, passes = np.where(far <= rim, np.maximum(radii - far, 0), 0), exact_passes(distances, rim)
        for share in (0, 0.1, 0.85, 1):
            sites = np.flatnonzero(rng.random(N) < share).astype(np.int32)
            assert as_dense(passes.savings(sites, radii)) == pytest.approx(expected[sites], abs=1e-7)
            assert passes.sums(sites, radii, weights) == pytest.approx(expected[sites] @ weights, abs=1e-6)


@pytest.mark.parametrize("has_own_clients", [False, True])
def test_cells_miss_pairs_but_invent_none(has_own_clients):
    rng = np.random.default_rng(0)
    distances, far = space("cosine-5", rng, has_own_clients)
    radii, sites, pivots = np.median(far, axis=0), np.arange(N, dtype=np.int32), np.arange(6, dtype=np.int32)
    expected = np.maximum(radii - far, 0)
    some, every = (as_dense(CellPasses(distances, np.inf, pivots, probes).savings(sites, radii)) for probes in (2, 6))
    assert every == pytest.approx(expected, abs=1e-9)
    assert some[some > 0] == pytest.approx(expected[some > 0], abs=1e-9)
    assert 0.5 * expected.sum() < some.sum() < expected.sum()


@pytest.mark.parametrize("name", ["euclidean-2", "cosine-5"])
def test_threads_change_no_bit(name):
    rng = np.random.default_rng(0)
    distances, far = space(name, rng)
    radii, sites, found = some_radii(rng, far), np.arange(N, dtype=np.int32), []
    for count in (1, 3):
        with threads.limited_to(count):
            passes = exact_passes(distances, np.inf)
            rows = passes.savings(sites, radii)
            found.append([a.tobytes() for a in (*rows[:3], passes.sums(sites, radii, radii))] + [passes.work])
    assert found[0] == found[1]


@pytest.mark.parametrize("name", ["euclidean-2", "cosine-5", "roads-both"])
def test_a_pass_shows_its_progress_and_can_be_stopped(name):
    distances, far = space(name, np.random.default_rng(0))
    passes, sites, radii = exact_passes(distances, np.inf), np.arange(N, dtype=np.int32), np.full(N, 99.0)
    shown = []
    with threads.limited_to(1), showing(lambda _, done: shown.append(done)):
        passes.sums(sites, radii, np.ones(len(far)))
    assert len(shown) > 2
    assert shown == sorted(shown)
    assert 0.5 < shown[-1] <= 1
    with pytest.raises(TimeUp), deadline(0):
        passes.savings(sites, radii)
