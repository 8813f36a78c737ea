"""The clients that a radius is tried on. Any of them give a bound, so the far ones are added as they turn up, and no
matrix is needed (Chen and Chen 2009; Contardo, Iori and Kramer 2019).
"""

import numpy as np

from submod_cli.arrays import NO_ELEMENTS, Ints, SparseRows, mask_of, positions, without
from submod_cli.data import dense, sparse
from submod_cli.geometry.distances import ALL, TASK
from submod_cli.objectives.worst.furthest import Furthest
from submod_cli.runtime.random import Random


class Params:
    most_entries = 8e6  # pairs within the radius; beyond them, half of the sites go
    most_measured = 3e7  # pairs of a site and one new client for each of the chosen


class Pool:
    """`rows` has each client's `sites` within a radius that no later one exceeds. Once sites have had to go, it still
    yields selections, but proves nothing.
    """

    def __init__(self, f: Furthest, sites: Ints, chosen: int, random: Random) -> None:
        self.f, self.sites, self.random = f, sites, random
        self.clients: Ints = NO_ELEMENTS
        self.rows = SparseRows(np.zeros(1, np.int64), NO_ELEMENTS, np.zeros(0), f.size)
        self.is_whole = True
        while len(self.sites) > 8 * chosen and chosen * len(self.sites) * f.distances.pair_cost > Params.most_measured:
            self._halve(NO_ELEMENTS)

    def add(self, clients: Ints, radius: float, kept: Ints) -> int:
        """Returns how many of these were new. The sites that are `kept` do not go."""
        clients = without(np.unique(clients).astype(np.int32), self.clients, len(self.f.existing))
        self.rows = sparse.where(self.rows, self.rows.filled() <= radius)
        for band in dense.bands(len(clients), len(self.sites), TASK):
            block = self.f.distances.towards(clients[band], ALL if len(self.sites) == self.f.size else self.sites)
            near = sparse.masked(block, block <= radius)
            self.rows = sparse.stacked([self.rows, near._replace(columns=self.sites[near.columns])], self.f.size)
            self.clients = np.append(self.clients, clients[band])
            while len(self.rows.columns) > Params.most_entries and len(self.sites) > 4 * len(kept):
                self._halve(kept)
        return len(clients)

    def sets_within(self, radius: float) -> SparseRows:
        """For each site, the clients within this radius, among those that no existing site is."""
        rows = self._open(radius)
        return sparse.transposed(sparse.where(rows._replace(values=None), rows.filled() <= radius))

    def beyond(self, radius: float) -> float:
        """The least distance that a client has who is not within this radius of any site."""
        trips = np.append(self._open(radius).filled(), self.f.existing[self.clients])
        return float(trips.min(initial=np.inf, where=trips > radius))

    def _open(self, radius: float) -> SparseRows:
        is_open = self.f.existing[self.clients] > radius
        return self.rows if is_open.all() else self.rows.take(positions(is_open))

    def _halve(self, kept: Ints) -> None:
        self.sites = self.sites[(self.random.uniforms(len(self.sites)) < 0.5) | np.isin(self.sites, kept)]
        self.rows = sparse.where(self.rows, mask_of(self.sites, self.f.size)[self.rows.columns])
        self.is_whole = False
