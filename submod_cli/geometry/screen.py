"""Ruling out far pairs of long vectors by the products of their bytes, at a fraction of the cost of exact ones.

Each vector x is rounded to a multiple x̂ of bytes, with the error e = ‖x − x̂‖. Then x·y − x̂·ŷ ≤ e(x)·‖y‖ + e(y)·‖x̂‖, and
as ab ≤ (a²/τ + τ·b²)/2, that is at most a term for x plus a term for y. So with an offset for each vector, x̂·ŷ gives a
ceiling on −‖x − y‖²/2. No pair within its radius is lost, and the few that pass are measured exactly.
"""

from copy import copy
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from submod_cli.arrays import Dense, Floats, Ints, SparseRows, positions
from submod_cli.data import dense, sparse
from submod_cli.geometry.distances import Distances
from submod_cli.ids import Numbered
from submod_cli.runtime.threads import in_slices
from submod_cli.structures import screening


class Params:
    dimensions = range(32, 1 << 15)  # in fewer, exact products cost too little; in more, the sums could overflow
    most_passing = 0.06  # of a tile; where more pass, a matrix product measures all of them sooner
    fewest_rows = 16  # for fewer, it takes longer to lay out the clients' bytes than to multiply their numbers
    usual_error = 0.008  # τ: of a vector's length
    rounding = 2.0**-18  # of a squared length, for the steps in single precision


class Quantised(NamedTuple):
    """Vectors less a centre, in a unit of length."""

    bytes: NDArray[np.int8]
    totals: Ints
    scales: NDArray[np.float32]
    offsets: NDArray[np.float32]

    @classmethod
    def of(cls, vectors: Dense, centre: Floats, unit: float) -> "Quantised":
        count, width = vectors.shape
        made = cls(
            np.zeros((count, -(-width // 4) * 4), np.int8), np.empty(count, np.int32), *np.empty((2, count), "f")
        )
        for band in dense.bands(count, width, "rounding vectors", 1 << 17):
            rows = ((vectors[band] - centre) / unit).astype(np.float32)
            made.scales[band] = scales = np.maximum(_least_scales(rows), 1e-15)
            made.bytes[band, :width] = whole = np.rint(rows / scales[:, None])
            made.totals[band] = whole.sum(axis=1)
            lengths, errors = (np.linalg.norm(part, axis=1) for part in (rows, rows - whole * scales[:, None]))
            allowance = (errors**2 / Params.usual_error + Params.usual_error * (lengths + errors) ** 2) / 2
            made.offsets[band] = allowance + (Params.rounding - 0.5) * lengths**2 + 1e-30
        return made

    def side(self, which: Ints, levels: Floats) -> "screening.Side":
        taken = self.totals[which], self.scales[which], self.offsets[which]
        return self.bytes, np.ascontiguousarray(which), *taken, levels.astype(np.float32)


def _least_scales(rows: NDArray[np.float32]) -> NDArray[np.float32]:
    """Those at which the rounded rows keep the limits of this processor's loop."""
    largest, longest, run = screening.LIMITS
    scales: NDArray[np.float32] = np.abs(rows).max(axis=1) / largest
    if longest == np.inf:
        return scales
    words = np.pad(rows, ((0, 0), (0, -rows.shape[1] % (4 * run)))).reshape(len(rows), -1, run, 4)
    squares = np.einsum("irwb,irwb->irb", words, words)
    lengths = np.sqrt((squares[..., ::2] + squares[..., 1::2]).max(axis=(1, 2)))
    room = longest - 1.01 * (run / 2) ** 0.5  # rounding may add 1/2 to each entry
    return np.asarray(np.maximum(scales, lengths / room))


class LineDistances(Distances):
    """Distances that grow with the length of the straight line between two vectors."""

    sites: Dense  # both of one precision
    homes: Dense

    def lines_above(self, distances: Floats) -> Floats:
        """Lengths that are surely more than those of lines between points so far apart."""
        raise NotImplementedError

    def nearness_at(self, squares: Floats) -> Floats:
        """Of points whose lines have these squared lengths."""
        raise NotImplementedError

    def to(self, clients: Ints) -> Self:
        """The same for these clients alone, who are numbered anew."""
        some = copy(self)
        some.clients, some.homes, some.is_symmetric = Numbered(len(clients)), self.homes[clients], False
        if self.screen is not None:
            some.screen = screen = copy(self.screen)
            screen.distances, screen.homes = some, Quantised._make(part[clients] for part in screen.homes)
        return some

    def coordinates(self) -> tuple[Dense, Dense]:
        return self.sites, self.homes

    @cached_property
    def screen(self) -> "Screen | None":
        """None where it would save no time."""
        return Screen(self) if screening.IS_FAST and self.sites.shape[1] in Params.dimensions else None


class Screen:
    def __init__(self, distances: LineDistances) -> None:
        self.distances, sites, homes = distances, distances.sites, distances.homes
        centre = homes[:: 1 + len(homes) // 4096].mean(axis=0, dtype=np.float64)
        ends = (end(axis=0) - centre for side in (sites, homes) for end in (side.min, side.max))
        self.unit = max(float(np.abs(end).max()) for end in ends) or 1.0
        self.sites = Quantised.of(sites, centre, self.unit)
        self.homes = self.sites if homes is sites else Quantised.of(homes, centre, self.unit)

    def near_pairs(self, sites: Ints, clients: Ints, radii: Floats, is_mirrored: bool) -> SparseRows | None:
        """The nearness of each pair within the client's radius, or if `is_mirrored` within either's, and of a few more.
        None if they are many, or the sites few.
        """
        if len(sites) < Params.fewest_rows:
            return None
        distances, own = self.distances, self._levels(radii[sites]) if is_mirrored else np.full(len(sites), np.inf)
        sides = self.sites.side(sites, own), self.homes.side(clients, self._levels(radii[clients]))
        found = screening.screened(*sides, int(Params.most_passing * len(sites) * len(clients)))
        if found is None:
            return None
        squares = screening.squared_lengths(distances.sites, sites[found[0]], distances.homes, clients[found[1]])
        return sparse.by_rows(*found, distances.nearness_at(squares), len(sites), len(clients))

    def ceilings(self, sites: Ints, radii: Floats, weights: Floats) -> Floats:
        """For each site, at least the weighted sum of its savings. A distance must be half of a squared length."""
        clients, largest, found = positions((radii > 0) & (weights > 0)), float(weights.max()), np.zeros(len(sites))
        columns = self.homes.side(clients, self._levels(radii[clients]))
        factors = np.maximum(weights[clients] / (largest or 1), 1e-20).astype(np.float32)

        def add_up(first: int, end: int) -> None:
            rows = self.sites.side(sites[first:end], np.full(end - first, np.inf))
            found[first:end] = screening.excesses(rows, columns, factors)

        in_slices(add_up, len(sites), len(sites) * len(clients) // 4)
        return found * (largest * self.unit**2 * (1 + 1e-5))

    def _levels(self, radii: Floats) -> Floats:
        lines = self.distances.lines_above(np.maximum(radii, 0))
        return -np.square(np.minimum(lines / self.unit, 1e9)) * (0.5 + 1e-6)
