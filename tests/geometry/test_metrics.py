"""What each kind of distances answers without a matrix, against the matrix from SciPy or NetworkX."""

import pickle

import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import cdist

from submod_cli import build
from submod_cli.data.matrix import Matrix
from submod_cli.geometry import counting, distances, graph_distances, point_distances
from submod_cli.geometry.cosines import Cosines, Directions
from submod_cli.ids import Numbered
from tests.views import ONE, assert_says, refusal


@pytest.fixture(autouse=True, params=["as small", "as if large"])
def is_large(request, monkeypatch):
    if request.param == "as if large":
        monkeypatch.setattr(point_distances, "MANY_PAIRS", 0)
        monkeypatch.setattr(point_distances, "MEASURED_FOR_REACH", -1)
        monkeypatch.setattr(distances, "MEASURED_FOR_REACH", 0)
        monkeypatch.setattr(graph_distances, "SEARCHES_FOR_REACH", 1)
        monkeypatch.setattr(counting, "BLOCK", 0)
    return request.param == "as if large"


def assert_agrees(source, matrix, is_large):
    measured = build({"type": "facility-location"} | source, ONE).objective.distances
    sites, largest = np.array([7, 1, 4], np.int32), matrix[matrix < np.inf].max()
    assert measured.everything() == pytest.approx(matrix, abs=1e-9)
    assert measured.origin - measured.nearness(sites, sites) == pytest.approx(matrix[np.ix_(sites, sites)], abs=1e-9)
    assert measured.reach() >= largest - 1e-9 if is_large else measured.reach() == pytest.approx(largest)
    assert measured.largest() == pytest.approx(largest, rel=1e-12)
    assert measured.away(sites[:1]) == pytest.approx(matrix[sites[:1]], abs=1e-9)
    for depth in (1, 2, 4):
        places, found = measured.closest(sites, depth)
        padded = np.vstack([matrix[sites], np.full((1, matrix.shape[1]), np.inf)])
        assert found == pytest.approx(np.sort(padded, axis=0)[:depth].T, abs=1e-9)
        assert np.take_along_axis(padded.T, places, 1) == pytest.approx(found, abs=1e-9)
    radius = 0.51 * largest
    near, block = measured.near(sites, sites[::-1], radius), matrix[np.ix_(sites, sites[::-1])]
    assert sorted(zip(near.row_of_entries(), near.columns, strict=True)) == list(
        map(tuple, np.argwhere(block <= radius))
    )
    assert near.filled() == pytest.approx(block[near.row_of_entries(), near.columns], abs=1e-9)
    assert measured.count_within(radius) == pytest.approx((matrix <= radius).sum(), rel=0.3)


@pytest.mark.uncompiled
@pytest.mark.parametrize(
    ("metric", "axes", "digits"),
    [
        *(("euclidean", 2, 50), ("euclidean", 12, 50), ("manhattan", 2, 50), ("manhattan", 12, 50), ("cosine", 5, 50)),
        *(("hamming", 9, 3), ("hamming", 130, 2), ("tanimoto", 130, 2), ("jaccard", 3, 2)),
    ],
)
def test_points(metric, axes, digits, is_large):
    sites, homes = (np.random.default_rng(size).integers(digits, size=(size, axes)) * 1.0 for size in (20, 30))
    matrix = cdist(sites, homes, {"manhattan": "cityblock", "tanimoto": "jaccard"}.get(metric, metric))
    source = {"points": sites, "clients": homes, "metric": metric}
    assert_agrees(source, matrix * (axes if metric == "hamming" else 1), is_large)


@pytest.mark.uncompiled
@pytest.mark.parametrize("directed", [False, True])
def test_graphs(directed, is_large):
    for seed in range(8):
        rng, graph = np.random.default_rng(seed), nx.empty_graph(20, nx.MultiDiGraph if directed else nx.MultiGraph)
        graph.add_weighted_edges_from((*rng.integers(19, size=2).tolist(), rng.random()) for _ in range(20 + 4 * seed))
        assert_agrees({"graph": graph, "directed": directed}, nx.floyd_warshall_numpy(graph), is_large)


def test_tanimoto_names_a_point_that_is_not_of_bits():
    objective = {"type": "facility-location", "points": {"a": [0, 1], "b": [2, 1]}, "metric": "tanimoto"}
    assert_says(refusal(build, objective, ONE), "'b'", "0 and 1")


def test_pairs_within_a_radius_are_estimated_from_some_of_many_clients():
    rng = np.random.default_rng(0)
    sites, clients = np.sort(rng.random((300, 1)), axis=0), np.sort(rng.random((100_000, 1)) ** 2, axis=0)
    spec = {"type": "facility-location", "points": sites, "clients": clients}
    within = np.diff(np.searchsorted(clients[:, 0], sites + np.array([-0.01, 0.01]))).sum()
    assert build(spec, ONE).objective.distances.count_within(0.01) == pytest.approx(within, rel=0.1)


def test_kept_directions_change_no_cosine_and_are_not_pickled():
    rng = np.random.default_rng(0)
    sites, homes = (Matrix("x", Numbered(n), Numbered(30), rng.normal(size=(n, 30))) for n in (5, 200))
    lengths = np.outer(*(np.linalg.norm(points.values, axis=1) for points in (sites, homes)))
    directions, out = Directions(homes), np.empty((5, 200))
    size, kept = len(pickle.dumps(directions)), Cosines(sites, homes, directions).homes
    assert Cosines(sites, homes, directions).homes is kept
    sent = pickle.dumps(directions)
    assert len(sent) == size
    Cosines(sites, homes, pickle.loads(sent)).write_nearness(slice(None), out)
    assert out == pytest.approx(sites.values @ homes.values.T / lengths)


def test_the_longest_line_among_rivals_that_single_precision_cannot_tell_apart(is_large):
    points = np.eye(40) * (1 + 1e-9 * np.random.default_rng(0).random(40))
    measured = build({"type": "facility-location", "points": points}, ONE).objective.distances
    assert measured.largest() == pytest.approx(cdist(points, points).max(), rel=1e-13)


@pytest.mark.parametrize("metric", ["manhattan", "hamming"])
@pytest.mark.parametrize("seed", range(4))
def test_the_largest_sum_over_many_axes_needs_only_the_outer_points(metric, seed, monkeypatch):
    monkeypatch.setattr(counting.dense.bands, "__defaults__", (200,))
    rng = np.random.default_rng(seed)
    sites = np.rint(rng.normal(size=(90, 12)) * rng.exponential(size=(90, 1)))
    homes = sites if seed % 2 else np.rint(rng.normal(1, 1, size=(70, 12)))
    source = {"type": "facility-location", "points": sites, "clients": homes, "metric": metric}
    far = cdist(sites, homes, "cityblock") if metric == "manhattan" else (sites[:, None] != homes).sum(axis=2)
    assert build(source, ONE).objective.distances.largest() == far.max()
