"""Passes over all pairs where the sites are the clients, so that a tile holds its mirror image too."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby
from time import perf_counter

import numpy as np

from submod_cli.arrays import Floats, Ints, SparseRows, mask_of, positions
from submod_cli.data import sparse
from submod_cli.geometry.allowance import gathered, require_entries
from submod_cli.geometry.boxes import Block
from submod_cli.geometry.passes.tiles import TilePasses, abreast, kept_rows, summed_rows
from submod_cli.structures.row_matrix import RowMatrix

WORTH_MIRRORING = 0.6  # of all sites


class MirroredPasses(TilePasses):
    """For most of the sites, only the tiles from the diagonal on are measured."""

    def measured_rows(self, count: int) -> float:
        return count if self._are_few(count) else (len(self.distances.candidates) + self.height) / 2

    def seconds(self, sites: Ints, radii: Floats) -> float:
        """By the first band, as a pair that is kept both ways costs more."""
        if self._are_few(len(sites)):
            return super().seconds(sites, radii)
        before, started = self.measured, perf_counter()
        next(self._bands(sites, radii))
        return (perf_counter() - started) * self.measured_rows(len(sites)) * len(radii) / (self.measured - before)

    def sums(self, sites: Ints, radii: Floats, weights: Floats) -> Floats:
        if self._are_few(len(sites)):
            return super().sums(sites, radii, weights)
        totals, levels = np.zeros(len(radii)), self.distances.origin - radii

        def both_ways(tile: RowMatrix, block: Block) -> tuple[Floats, Floats]:
            image = _mirrored_sums(tile, levels[block.places], weights[block.places])
            return summed_rows(tile, block, levels, weights), image * (block.clients > block.places[-1])

        everyone = np.arange(len(radii), dtype=np.int32)
        for (places, clients), (own, image) in self.visit(everyone, radii, self._triangle(everyone), both_ways, True):
            totals[places] += own
            totals[clients] += image
        return totals[sites]

    def savings(self, sites: Ints, radii: Floats) -> SparseRows:
        if self._are_few(len(sites)):
            return super().savings(sites, radii)
        return gathered(self._bands(sites, radii), len(radii))

    def _are_few(self, sites: int) -> bool:
        return sites < WORTH_MIRRORING * len(self.distances.candidates)

    def _bands(self, sites: Ints, radii: Floats) -> Iterator[SparseRows]:
        size, height, levels = len(radii), self.height, self.distances.origin - radii
        is_wanted, sites = mask_of(sites, size), np.arange(size, dtype=np.int32)

        def both_ways(tile: RowMatrix, block: Block) -> tuple[SparseRows, SparseRows]:
            return kept_rows(tile, block, levels), _mirror_image(tile, block, levels)

        waiting: dict[int, list[SparseRows]] = defaultdict(list)  # for each band, by its first site
        entries, tiles = 0, self.visit(sites, radii, self._triangle(sites), both_ways, True)
        for top, band in groupby(tiles, lambda tile: tile[0].places[0]):
            for (_, clients), (rows, image) in band:
                waiting[top].append(rows)
                for left in range(0 if clients[0] > top else height, len(clients), height):
                    waiting[clients[left]].append(image.take(sites[left : min(left + height, len(clients))]))
                require_entries(entries := entries + len(rows.columns) + len(image.columns))
            yield abreast(waiting.pop(top)).take(positions(is_wanted[top : top + height]))

    def _triangle(self, sites: Ints) -> Iterator[Block]:
        return (Block(sites[top : top + self.height], sites[top:]) for top in range(0, len(sites), self.height))


def _mirror_image(tile: RowMatrix, block: Block, levels: Floats) -> SparseRows:
    """A row for each column of the tile."""
    near, floors = tile.data, levels[block.places]
    if not isinstance(near, SparseRows):
        near = sparse.masked(near, near > np.nextafter(floors.astype(near.dtype), -np.inf)[:, None])
    rows = near.row_of_entries()
    image = sparse.by_rows(near.columns, block.places[rows], near.filled() - floors[rows], tile.width, len(levels))
    return sparse.where(image, image.filled() > 0)


def _mirrored_sums(tile: RowMatrix, floors: Floats, weights: Floats) -> Floats:
    """For each column, the weighted excess of its entries over their rows' floors."""
    if isinstance(near := tile.data, SparseRows):
        rows = near.row_of_entries()
        excesses = weights[rows] * np.maximum(near.filled() - floors[rows], 0)
        return np.bincount(near.columns, excesses, tile.width).astype(np.float64)
    totals = np.zeros(tile.width)
    for top in range(0, tile.height, 16):  # so few rows stay in the cache
        excesses = near[top : top + 16] - floors[top : top + 16, None]
        totals += weights[top : top + 16] @ np.maximum(excesses, 0, out=excesses)
    return totals
