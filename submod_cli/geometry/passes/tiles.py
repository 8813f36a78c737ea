"""Passes that measure blocks of pairs, a tile on each thread. The tiles are the same on any number of threads."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import groupby
from typing import Any, TypeVar

import numpy as np

from submod_cli.arrays import NO_ELEMENTS, Floats, Ints, SparseRows, positions
from submod_cli.data import sparse
from submod_cli.geometry.allowance import in_blocks
from submod_cli.geometry.boxes import Block
from submod_cli.geometry.passes.interface import TASK, Passes, joined
from submod_cli.geometry.screen import LineDistances
from submod_cli.runtime import threads
from submod_cli.runtime.watch import checkpoint
from submod_cli.structures.row_matrix import RowMatrix

BATCH = 1 << 25  # work for each thread between two checkpoints
TILE_OVERHEAD = 1000  # as so many pairs
Found = TypeVar("Found")


class TilePasses(Passes):
    """All pairs, under any metric. Subclasses leave blocks out."""

    prunes = False
    height, area = 1024, 1 << 21  # of a tile; a full one is a whole number of heights wide

    @property
    def pair_cost(self) -> float:  # type: ignore[override]
        return self.distances.pair_cost

    def blocks(self, sites: Ints, radii: Floats) -> Iterator[Block]:
        """Each site is in just one."""
        yield Block(np.arange(len(sites), dtype=np.int32), positions(radii > 0))

    def sums(self, sites: Ints, radii: Floats, weights: Floats) -> Floats:
        totals = np.zeros(len(sites))
        summed = partial(summed_rows, levels=self.distances.origin - radii, weights=weights)
        for block, part in self.visit(sites, radii, self.blocks(sites, radii), summed):
            totals[block.places] += part
        return totals

    def savings(self, sites: Ints, radii: Floats) -> SparseRows:
        order, kept = [NO_ELEMENTS], partial(kept_rows, levels=self.distances.origin - radii)

        def bands() -> Iterator[SparseRows]:
            tiles = self.visit(sites, radii, self.blocks(sites, radii), kept)
            for _, band in groupby(tiles, lambda tile: tile[0].places[0]):
                blocks, rows = zip(*band, strict=True)
                order.append(blocks[0].places)
                yield abreast(rows)

        parts = in_blocks(bands(), len(radii))
        places = np.concatenate(order)
        return joined(parts, len(radii), None if (np.diff(places) > 0).all() else places)

    def visit(
        self,
        sites: Ints,
        radii: Floats,
        blocks: Iterable[Block],
        read: Callable[[RowMatrix, Block], Found],
        is_mirrored: bool = False,
    ) -> Iterator[tuple[Block, Found]]:
        """The tiles of these blocks, band by band, each with what `read` makes of its nearness. A tile may lack the
        pairs that are beyond the client's radius and, if it `is_mirrored`, beyond the site's too.
        """
        has_rim, distances = self.rim < radii.max(initial=0), self.distances
        screen = distances.screen if isinstance(distances, LineDistances) else None

        def visited(tile: Block) -> Found:
            places, clients = tile
            if screen and (near := screen.near_pairs(sites[places], clients, radii, is_mirrored)):
                return read(RowMatrix(sparse.where(near, near.filled() >= distances.origin - self.rim)), tile)
            is_run = clients[-1] - clients[0] == len(clients) - 1  # then their vectors need no copying
            nearness = self.distances.nearness(sites[places], slice(clients[0], clients[-1] + 1) if is_run else clients)
            if has_rim:
                nearness[nearness < self.distances.origin - self.rim] = -np.inf
            return read(RowMatrix(nearness if nearness.flags.c_contiguous else nearness.copy()), tile)

        for batch in self._batches(blocks, len(sites)):
            yield from zip(batch, _on_threads(visited, batch, self.pair_cost), strict=True)

    def _batches(self, blocks: Iterable[Block], sites: int) -> Iterator[list[Block]]:
        batch, until, workers, done = [], self.work, threads.available(), 0
        for places, near in blocks:
            clients = near if len(near) else np.zeros(1, np.int32)  # a site still needs its row
            for top in range(0, len(places), self.height):
                band = places[top : top + self.height]
                width = self.area // max(len(band), self.height // 8)
                for left in range(0, len(clients), width):
                    batch.append(Block(band, clients[left : left + width]))
                    self.measured += len(band) * len(batch[-1].clients) + TILE_OVERHEAD
                    if self.work >= until + workers * BATCH and len(batch) % workers == 0:
                        checkpoint(TASK, (done + len(band) * left / len(clients)) / sites)
                        yield batch
                        batch, until = [], self.work
                done += len(band)
        checkpoint()
        yield batch


def summed_rows(tile: RowMatrix, block: Block, levels: Floats, weights: Floats) -> Floats:
    """The weighted sum of each of the `kept_rows`."""
    weighted = RowMatrix(tile.data, weights[block.clients])
    return weighted.excesses(np.arange(tile.height, dtype=np.int32), levels[block.clients])


def kept_rows(tile: RowMatrix, block: Block, levels: Floats) -> SparseRows:
    """By how much the tile's entries exceed their clients' levels, where they do."""
    rows = tile.less(levels[block.clients], tile.entries)
    assert rows is not None
    return SparseRows(rows.starts, block.clients[rows.columns], rows.filled().copy(), len(levels))


def abreast(parts: Sequence[SparseRows]) -> SparseRows:
    """The entries of several matrices of one shape."""
    if len(parts) == 1:
        return parts[0]
    rows = np.concatenate([part.row_of_entries() for part in parts])
    columns, values = (
        np.concatenate([part.columns for part in parts]),
        np.concatenate([part.filled() for part in parts]),
    )
    return sparse.by_rows(rows, columns, values, parts[0].height, parts[0].width)


def _on_threads(task: Callable[[Block], Found], tiles: list[Block], pair_cost: float) -> list[Found]:
    found: list[Any] = [None] * len(tiles)

    def visit(at: int) -> None:
        with threads.limited_to(1):
            found[at] = task(tiles[at])

    work = sum(len(places) * len(clients) for places, clients in tiles) * pair_cost
    threads.in_turns([map(visit, [at]) for at in range(len(tiles))], int(work))
    return found
