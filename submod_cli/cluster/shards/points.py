"""Objectives on points. The candidates are spread, and every worker has all the clients."""

from typing import NamedTuple

import numpy as np

from submod_cli.arrays import Dense, Floats, Ints, SparseRows
from submod_cli.cluster.shards.block import Block
from submod_cli.cluster.shards.terms import Floor, Near, Pool, SetsTerm, Term, prices_of
from submod_cli.data.matrix import Matrix
from submod_cli.geometry.cosines import Cosines, Directions
from submod_cli.geometry.distances import Distances, largest_finite
from submod_cli.geometry.metrics import between_points
from submod_cli.geometry.passes.choice import exact_passes
from submod_cli.geometry.passes.interface import Passes
from submod_cli.ids import Ids, Numbered
from submod_cli.instance.builders.location import stated_tariff
from submod_cli.instance.builders.places import Places, read_length
from submod_cli.instance.builders.reach import is_similarity
from submod_cli.instance.builders.weights import read_weights
from submod_cli.objectives.coverage.beside import CoverageBeside
from submod_cli.objectives.facility_location.by_distance import DistanceLocation
from submod_cli.objectives.facility_location.objective import FOCUS_DEPTH, FacilityLocation
from submod_cli.objectives.facility_location.poll import poll
from submod_cli.objectives.facility_location.tariff import Tariff
from submod_cli.objectives.objective import Objective
from submod_cli.readers.section import Section
from submod_cli.solvers import effort
from submod_cli.structures.row_matrix import RowMatrix


class Clients(NamedTuple):
    table: str  # of the candidates' points
    points: Matrix
    metric: str
    is_similarity: bool
    existing: Floats  # each one's distance from the sites that are there already
    directions: Directions  # a worker measures from many blocks

    @property
    def ids(self) -> Ids:
        return self.points.rows

    def seen_from(self, block: Block, among: Ints | None = None) -> Distances:
        homes = self.points
        sites = Matrix(homes.name, block.ids, homes.columns, block.tables[self.table])
        if among is not None:
            homes = Matrix(homes.name, Numbered(len(among)), homes.columns, homes.filled()[among])
        elif self.metric == "cosine" and self.is_similarity:
            return Cosines(sites, homes, self.directions)
        return between_points(sites, homes, self.metric, self.is_similarity)


def needs_everyone(section: Section, kind: str) -> bool:
    """All points are needed where they are the clients, or where D is the largest of their distances."""
    states_reach = kind == "coverage" or section.has("radius") or section.has("penalty") or is_similarity(section)
    return not (section.has("clients") and states_reach)


def read_clients(section: Section, table: str, everyone: tuple[Ids, Dense] | None) -> tuple[Clients, Distances]:
    """With the distances from the points that are at hand. Those are one shard's, unless `everyone` has them all."""
    places, alike = Places(section), is_similarity(section)
    sites = places.points
    if everyone is not None:
        sites = Matrix(section.where("points"), everyone[0], sites.columns, everyone[1])
    homes = places.clients if section.has("clients") else sites
    existing = np.full(len(homes.rows), np.inf)
    if section.has("existing"):
        old = between_points(places.existing(section), homes, places.metric, alike)
        existing = old.closest(np.arange(len(old.candidates), dtype=np.int32)).distances[:, 0]
    clients = Clients(table, homes, places.metric, alike, existing, Directions(homes))
    return clients, between_points(sites, homes, places.metric, alike)


class RadiusTerm(SetsTerm):
    """Coverage of what lies near. A shard's points become sets as soon as they are read."""

    def __init__(self, section: Section, clients: Clients, distances: Distances) -> None:
        super().__init__(section, clients.table, clients.ids, "client")
        self.clients = clients
        self.radius = read_length(section, "radius") or 0.0
        is_near = clients.existing <= distances.rim(self.radius)
        self.existing = np.where(is_near, clients.existing, np.inf) if section.has("existing") else None

    def prepared(self, shard: Block) -> Block:
        return shard._replace(tables={**shard.tables, self.table: self.clients.seen_from(shard).within(self.radius)})

    def _of(self, sets: SparseRows) -> Objective:
        if self.existing is None:
            return super()._of(sets)
        return CoverageBeside(sets, self.weights, self.items, self.existing)


class LocationTerm(Term):
    """Facility location. A pool is each client's best score."""

    most_sketched = effort.SKETCH_SITES

    def __init__(self, section: Section, clients: Clients, distances: Distances) -> None:
        self.clients = clients
        self.width = len(clients.ids)
        self.weights = read_weights(section, clients.ids, "client")
        stated = stated_tariff(section, distances, clients.existing, read_length(section, "radius"))
        self.tariff = stated or Tariff(
            max(distances.reach(), largest_finite(clients.existing)), "cost", clients.existing
        )

    def on(self, block: Block) -> Objective:
        objective = DistanceLocation(self.clients.seen_from(block), self.weights, self.tariff)
        return objective.stored() if block.size * self.width <= effort.CORE_PAIRS else objective

    def sketch(self, block: Block) -> Objective:
        if self.width <= effort.SKETCH_CLIENTS or not self.weights.any():
            return self.on(block)
        everyone = np.arange(self.width, dtype=np.int32)
        among, weights, tariff = poll(self.weights, self.tariff, everyone, effort.SKETCH_CLIENTS)
        return DistanceLocation(self.clients.seen_from(block, among), weights, tariff).stored()

    def is_integral(self, shard: Block) -> bool:
        return False

    def floor(self, answer: Block) -> Floor:
        if not answer.size:
            return np.zeros(self.width)
        everyone = np.arange(answer.size, dtype=np.int32)
        return self._scores(self.clients.seen_from(answer).closest(everyone, FOCUS_DEPTH).distances[:, -1])

    def above(self, objective: DistanceLocation, floor: Floor) -> tuple[Objective, float]:
        rows = RowMatrix(objective.scores).less(floor, objective.entries) if objective.has_scores else None
        if rows is None:
            passes = exact_passes(objective.distances, self.tariff.rim)
            rows = passes.savings(np.arange(objective.size, dtype=np.int32), self.tariff.ceilings - floor)
        return self._of(rows), float((self.weights * floor).sum())

    def near(self, shard: Block, floor: Floor) -> Near:
        """None if they are too many to keep, as they are when few are chosen. Then each round measures anew."""
        passes, sites, radii = self._passes(shard), np.arange(shard.size, dtype=np.int32), self.tariff.ceilings - floor
        probed = passes.savings(sites[:: 1 + shard.size // effort.NEAR_PROBES], radii)
        return passes.savings(sites, radii) if len(probed.columns) <= effort.NEAR_PAIRS * probed.height else None

    def prices(self, shard: Block, floor: Floor, near: Near, multipliers: Floats) -> Floats:
        if near is not None:
            return prices_of(self._of(near), multipliers)
        radii = self.tariff.ceilings - floor - multipliers
        return self._passes(shard).sums(np.arange(shard.size, dtype=np.int32), radii, self.weights)

    def pool(self, shard: Block, elements: Ints, exactly: bool) -> Pool:
        if not exactly:
            return self.tariff.ceilings
        return self._scores(self.clients.seen_from(shard).closest(elements).distances[:, 0])

    def merge(self, pools: list[Pool]) -> Pool:
        return np.max(pools, axis=0)

    def of_pool(self, pool: Pool) -> Objective:
        return self._of(np.array(pool[None]))

    def _of(self, scores: SparseRows | Dense) -> Objective:
        return FacilityLocation(scores, self.weights, self.clients.ids)

    def _scores(self, distances: Floats) -> Floats:
        """Of one distance for each client."""
        return np.where(distances <= self.tariff.rim, np.maximum(self.tariff.ceilings - distances, 0), 0)

    def _passes(self, shard: Block) -> Passes:
        return exact_passes(self.clients.seen_from(shard), self.tariff.rim)
