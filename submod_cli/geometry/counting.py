"""Distances that are sums over the coordinates: Manhattan and Hamming, and Tanimoto on bits."""

from itertools import product

import numpy as np
from numpy.typing import NDArray

from submod_cli.arrays import Dense, Floats, Ints, positions
from submod_cli.data import dense
from submod_cli.data.matrix import Matrix
from submod_cli.errors import InputError
from submod_cli.geometry import lines
from submod_cli.geometry.distances import ALL, BLOCK, Closest, Distances, Some, coordinate_error
from submod_cli.runtime.threads import in_slices
from submod_cli.wording import quote

Words = NDArray[np.uint64]
TILE = 1 << 15  # pairs, whose counts stay in the cache from word to word


class AxisDistances(Distances):
    """Manhattan adds up the differences, and Hamming counts them."""

    def __init__(self, points: Matrix, clients: Matrix, metric: str) -> None:
        self.candidates, self.clients, self.metric = points.rows, clients.rows, metric
        self.sites: Floats = np.ascontiguousarray(points.filled(), np.float64)
        self.homes = self.sites if clients is points else np.ascontiguousarray(clients.filled(), np.float64)
        self.is_symmetric = clients is points
        self.pair_cost = 1 + self.sites.shape[1] / 3
        self.given = points.filled(), clients.filled()

    def nearness(self, sites: Some, clients: Some = ALL) -> Dense:
        from scipy.spatial.distance import cdist

        ours, theirs = self.sites[sites], self.homes[clients]
        block, axes = np.empty((len(ours), len(theirs))), ours.shape[1]

        def measure(first: int, end: int) -> None:
            part = cdist(ours[first:end], theirs, "hamming" if self.metric == "hamming" else "cityblock")
            block[first:end] = -np.rint(part * axes) if self.metric == "hamming" else -part  # SciPy's is a share

        in_slices(measure, len(ours), block.size * axes)
        return block

    def closest(self, sites: Ints, depth: int = 1) -> Closest:
        if self.metric == "hamming" or self.sites.shape[1] > lines.FEW or len(sites) * len(self.homes) <= BLOCK:
            return super().closest(sites, depth)
        distances, places = lines.closest(self.sites[sites], self.homes, depth, power=1)
        return Closest(places, distances)

    def coordinates(self) -> tuple[Floats, Floats]:
        return self.sites, self.homes

    def largest(self) -> float:
        """A Manhattan distance is the largest difference along any diagonal."""
        if self.pairs <= BLOCK:
            return super().largest()
        if self.metric == "hamming" or self.sites.shape[1] > lines.FEW:
            return self._largest_by_centre()
        diagonals = np.array(list(product((1.0, -1.0), repeat=self.sites.shape[1])))
        ends = np.array([[(points @ way).argmax() for way in diagonals] for points in (self.sites, self.homes)], "i")
        return float(self.away(*ends).max())

    def _largest_by_centre(self) -> float:
        """No two points are further apart than their two ways to the centre, so few but the outermost are measured."""
        centre, way = np.median(self.homes, axis=0), np.sign if self.metric == "hamming" else np.positive
        ours, theirs = (way(np.abs(points - centre)).sum(axis=1) * (1 + 1e-9) for points in (self.sites, self.homes))
        sites, largest = np.argsort(-ours).astype(np.int32), 0.0
        for band in dense.bands(len(sites), len(theirs), "finding the largest distance"):
            if not len(far := positions(ours[sites[band.start]] + theirs > largest)):
                break
            largest = max(largest, float(self.away(sites[band], far).max()))
        return largest

    def _error(self, distance: float) -> float:
        return 0.0 if self.metric == "hamming" else coordinate_error(*self.given)

    def above_all(self) -> float:
        ends = [end(points, axis=0) for points in (self.sites, self.homes) for end in (np.min, np.max)]
        sides = np.ptp(ends, axis=0)
        return float(np.count_nonzero(sides) if self.metric == "hamming" else sides.sum() * (1 + 1e-9))


class BitDistances(Distances):
    """Hamming or Tanimoto, on rows of 0 and 1 that are packed 64 to a word. Two empty rows are alike."""

    def __init__(self, points: Matrix, clients: Matrix, metric: str) -> None:
        self.candidates, self.clients = points.rows, clients.rows
        self.origin = float(metric != "hamming")
        self.sites = _packed(points)
        self.homes = self.sites if clients is points else _packed(clients)
        self.is_symmetric = clients is points
        self.site_counts, self.home_counts = (
            np.bitwise_count(words).sum(axis=0, dtype=np.int32) for words in (self.sites, self.homes)
        )
        self.pair_cost = 3 + len(self.sites)

    def nearness(self, sites: Some, clients: Some = ALL) -> Dense:
        ours, theirs = self.sites[:, sites], np.ascontiguousarray(self.homes[:, clients])
        our_counts, their_counts = self.site_counts[sites], self.home_counts[clients]
        block = np.ones((len(our_counts), len(their_counts)))

        def measure(first: int, end: int) -> None:
            for top in range(first, end, step := max(1, TILE // len(their_counts))):
                rows = slice(top, min(top + step, end))
                shared = np.zeros(block[rows].shape, np.int32)
                for our_word, their_word in zip(ours[:, rows], theirs, strict=True):
                    shared += np.bitwise_count(our_word[:, None] & their_word)
                either = our_counts[rows, None] + their_counts - shared
                if self.origin:
                    np.divide(shared, either, out=block[rows], where=either > 0)
                else:
                    block[rows] = shared - either

        in_slices(measure, len(block), block.size * len(ours))
        return block

    def coordinates(self) -> tuple[Words, Words]:
        return self.sites.T, self.homes.T

    def largest(self) -> float:
        """Among fingerprints, two that share no bit soon turn up."""
        largest, ceiling, bands = 0.0, self.above_all(), self.bands(by_client=False)
        while largest < ceiling and (band := next(bands, None)) is not None:
            largest = max(largest, float(band.max()))
        return largest

    def above_all(self) -> float:
        return self.origin or float(self.site_counts.max() + self.home_counts.max())


def are_bits(points: Matrix) -> bool:
    return _first_other(points) is None


def _first_other(points: Matrix) -> tuple[int, int] | None:
    """The first coordinate that is neither 0 nor 1."""
    values = points.filled()
    for band in dense.bands(len(values), values.shape[1], None):
        if (is_other := (values[band] != 0) & (values[band] != 1)).any():
            row, column = divmod(int(is_other.argmax()), values.shape[1])
            return band.start + row, column
    return None


def require_bits(points: Matrix) -> None:
    if cell := _first_other(points):
        found = f"the point {quote(points.rows[cell[0]])} has {points.filled()[cell]:g}"
        raise InputError(f"{points.name}: tanimoto compares rows of 0 and 1, but {found}")


def _packed(points: Matrix) -> Words:
    """A row for each word, and a column for each point."""
    require_bits(points)
    values = points.filled()
    packed = np.zeros((len(values), -(-values.shape[1] // 64) * 8), np.uint8)
    for band in dense.bands(len(values), values.shape[1], "packing bits"):
        packed[band, : -(-values.shape[1] // 8)] = np.packbits(values[band] != 0, axis=1)
    return np.ascontiguousarray(packed.view(np.uint64).T)
