"""Dijkstra's algorithm from each of many sources, on threads."""

from collections.abc import Callable, Iterator
from typing import TypeVar

import numpy as np

from submod_cli.arrays import Ints, SparseRows
from submod_cli.geometry.dijkstra import Paths
from submod_cli.runtime import threads
from submod_cli.runtime.watch import checkpoint
from submod_cli.runtime.worker import Worker

Found = TypeVar("Found")
BAND = 1 << 18  # vertices reached between two checkpoints
SEARCH_OVERHEAD = 50  # as so many vertices
SHARES = 32  # of the sources for each thread, as some regions of a graph are far denser than others


class Band(Worker):
    """Each search reaches up to `most` vertices within the radius."""

    def __init__(self, paths: Paths, radius: float, most: int) -> None:
        Worker.__init__(self, 0)
        self.paths, self.radius, self.most, self.overhead = paths, radius, most, SEARCH_OVERHEAD
        self.starts = np.zeros(BAND // SEARCH_OVERHEAD + 2, np.int64)
        self.vertices, self.distances = np.empty(BAND + most, np.int32), np.empty(BAND + most)

    def rows(self, sources: Ints) -> SparseRows:
        """A row for the first source, and for as many more as fit: the distances to all it reaches, nearest first."""
        self.sources, self.height = sources, 0
        self.advance(BAND)
        end = self.starts[self.height]
        vertices, distances = np.array(self.vertices[:end]), np.array(self.distances[:end])
        return SparseRows(np.array(self.starts[: self.height + 1]), vertices, distances, len(self.paths.found))

    def step(self) -> bool:
        first, count = self.starts[self.height], self.paths.search(self.sources[self.height], self.radius, self.most)
        for i in range(count):
            self.vertices[first + i], self.distances[first + i] = self.paths.settled[i], self.paths.settled_at[i]
        self.height += 1
        self.starts[self.height] = first + count
        self.work += count + self.overhead
        return self.height < len(self.sources)


def from_each(
    sources: Ints, new_band: Callable[[], Band], size: int, task: str, digest: Callable[[SparseRows], Found]
) -> list[Found]:
    """What `digest` makes of each band of rows, in the order of the sources. The graph has `size` vertices.

    `digest` runs on several threads at once, and where one band ends depends on their number.
    """
    jobs, found = min(threads.available(), len(sources)), {}
    share = 1 + len(sources) // (SHARES * max(1, jobs))
    firsts = iter(range(0, len(sources), share))

    def job() -> Iterator[None]:
        band = new_band()
        for first in firsts:
            end = min(first + share, len(sources))
            while first < end:
                rows = band.rows(np.ascontiguousarray(sources[first:end], np.int32))
                found[first] = digest(rows)
                first += rows.height
                checkpoint(task, first / len(sources))
                yield

    threads.in_turns([job() for _ in range(jobs)], len(sources) * size)
    return [found[first] for first in sorted(found)]
