"""What a pass does. A site's saving for a client is the client's radius less their distance, where that is above 0."""

from abc import ABC, abstractmethod
from time import perf_counter

import numpy as np

from submod_cli.arrays import Floats, Ints, SparseRows, starts_of
from submod_cli.data import sparse
from submod_cli.geometry.distances import Distances

TASK = "passing over pairs"


class Passes(ABC):
    """Sites come in increasing order. Pairs that are more than `rim` apart save nothing."""

    is_exact = True  # else some pairs are missed
    prunes = True  # a pass costs about as much as the pairs that it finds, and not as all of them
    pair_cost = 1.0  # of a pair that it measures, in units of work

    def __init__(self, distances: Distances, rim: float) -> None:
        self.distances = distances
        self.rim = rim
        self.measured = 0  # pairs, so far

    @property
    def work(self) -> float:
        return self.measured * self.pair_cost

    def measured_rows(self, count: int) -> float:
        """How many whole rows a pass for so many sites measures."""
        return count

    def seconds(self, sites: Ints, radii: Floats) -> float:
        """About how long their `savings` take, by those of one in fifty, and of no more than 1,024."""
        some, started = sites[:: max(50, 1 + len(sites) // 1024)].copy(), perf_counter()
        self.savings(some, radii)
        return (perf_counter() - started) * len(sites) / len(some)

    @abstractmethod
    def sums(self, sites: Ints, radii: Floats, weights: Floats) -> Floats:
        """The weighted sum of each site's savings."""

    @abstractmethod
    def savings(self, sites: Ints, radii: Floats) -> SparseRows:
        """A row for each of these sites."""

    def matrix(self, sites: Ints, radii: Floats) -> SparseRows:
        """The same with a row for every candidate, so that those of the others are empty."""
        rows, lengths = self.savings(sites, radii), np.zeros(len(self.distances.candidates), np.int64)
        lengths[sites] = np.diff(rows.starts)
        return rows._replace(starts=starts_of(lengths))


def joined(parts: list[SparseRows], width: int, places: Ints | None = None) -> SparseRows:
    """`sparse.stacked`, also of no parts."""
    if parts:
        return sparse.stacked(parts, width, places)
    return SparseRows(np.zeros(1, np.int64), np.zeros(0, np.int32), np.zeros(0), width)
