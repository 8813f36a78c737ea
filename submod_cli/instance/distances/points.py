"""Distances between points. Every metric is a growing function of a straight line's length in some space."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from submod_cli.arrays import Floats, SparseRows
from submod_cli.instance.data import dense, sparse
from submod_cli.instance.data.matrix import Matrix
from submod_cli.instance.distances import lines
from submod_cli.instance.distances.cosines import unit_rows
from submod_cli.instance.distances.distances import TASK, Distances
from submod_cli.instance.distances.neighbors import Kept, gathered, require_entries
from submod_cli.runtime import threads

EARTH_KM = 6371.0088
WORTH_A_TREE = 1 << 23  # pairs; fewer are measured in less time than SciPy takes to import
SLACK = 1e-12  # share of the radius by which rounding may put a point on the rim outside it


class PointDistances(Distances):
    def __init__(self, points: Matrix, clients: Matrix, metric: str) -> None:
        self.candidates, self.clients, self.metric = points.rows, clients.rows, metric
        self.sites = _embedded(points, metric)
        self.homes = self.sites if clients is points else _embedded(clients, metric)
        self.by_tree = self.sites.shape[1] <= lines.FEW and len(self.sites) * len(self.homes) > WORTH_A_TREE

    def bands(self, by_client: bool) -> Iterator[Floats]:
        starts, ends = (self.homes, self.sites) if by_client else (self.sites, self.homes)
        return map(self._distance, lines.length_bands(starts, ends, TASK))

    def within(self, radius: float) -> SparseRows:
        wider = radius * (1 + SLACK)
        rows = gathered(self._balls(wider), len(self.homes)) if self.by_tree else super().within(wider)
        return _clipped(rows, radius)

    def nearest(self, most: int, radius: float) -> Kept:
        wider = radius * (1 + SLACK)
        rows, truncated = self._nearest_by_tree(most, wider) if self.by_tree else super().nearest(most, wider)
        return Kept(_clipped(rows, radius), truncated)

    def largest(self) -> float:
        if len(self.sites) * len(self.homes) <= WORTH_A_TREE:
            return super().largest()
        return float(self._distance(np.array([lines.longest(self.sites, self.homes)]))[0])

    def _balls(self, radius: float) -> Iterator[SparseRows]:
        tree, line = lines.tree(self.homes), self._line(radius)
        probes = self.sites[:: max(1, len(self.sites) // 256)]
        each = float(tree.query_ball_point(probes, line, return_length=True).mean())
        require_entries(each * len(self.sites))
        for band in dense.bands(len(self.sites), int(each) + 30, TASK, 1 << 21):
            pairs = lines.tree(self.sites[band]).sparse_distance_matrix(tree, line, output_type="ndarray")
            sites, homes = pairs["i"].astype(np.int32), pairs["j"].astype(np.int32)
            rows = sparse.by_rows(sites, homes, self._distance(pairs["v"]), band.stop - band.start, len(self.homes))
            yield sparse.where(rows, rows.filled() <= radius)

    def _nearest_by_tree(self, most: int, radius: float) -> Kept:
        most = min(most, len(self.sites))
        require_entries(most * len(self.homes))
        tree, parts, truncated = lines.tree(self.sites), [], False
        search: dict[str, Any] = {"distance_upper_bound": self._line(radius), "workers": threads.available()}
        for band in dense.bands(len(self.homes), (most + 8) * self.sites.shape[1], TASK, 1 << 21):
            lengths, sites = tree.query(self.homes[band], most + 1, **search)
            distances = self._distance(lengths)
            found = (sites < len(self.sites)) & (distances <= radius)
            truncated = truncated or bool(found[:, most].any())
            found[:, most] = False
            parts.append(sparse.masked(distances, found)._replace(columns=sites[found].astype(np.int32)))
        return Kept(sparse.stacked(parts, len(self.sites)), truncated)

    def _distance(self, lengths: Floats) -> Floats:
        if self.metric == "haversine":
            return np.asarray(2 * EARTH_KM * np.arcsin(np.minimum(lengths / 2, 1)))
        return np.round(lengths * lengths / 2, 14) if self.metric == "cosine" else lengths

    def _line(self, distance: float) -> float:
        """A length that is surely more than that of a line between points so far apart."""
        if self.metric == "haversine":
            distance = 2 * np.sin(min(distance / (2 * EARTH_KM), np.pi / 2))
        elif self.metric == "cosine":
            distance = np.sqrt(2 * distance + 1e-13)
        return float(distance * (1 + 1e-9) + 1e-150)


def _embedded(points: Matrix, metric: str) -> Floats:
    if metric == "cosine":
        return np.asarray(unit_rows(points, np.float64), np.float64)
    values = np.ascontiguousarray(points.filled(), np.float64)
    if metric == "euclidean":
        return values
    latitude, longitude = np.radians(values).T
    ring = np.cos(latitude)
    return np.column_stack([ring * np.cos(longitude), ring * np.sin(longitude), np.sin(latitude)])


def _clipped(rows: SparseRows, radius: float) -> SparseRows:
    values = rows.filled()
    return rows._replace(values=np.minimum(values, radius, out=values))
