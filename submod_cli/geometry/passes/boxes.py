"""Passes in few dimensions, where a box of sites is measured only against the clients that can reach it."""

from collections.abc import Iterator

import numpy as np

from submod_cli.arrays import Floats, Ints, positions
from submod_cli.geometry.boxes import Block, boxes
from submod_cli.geometry.passes.tiles import TilePasses
from submod_cli.geometry.point_distances import PointDistances


class BoxPasses(TilePasses):
    prunes = True
    height, area = 256, 1 << 18
    pair_cost = 4.0
    distances: PointDistances

    def blocks(self, sites: Ints, radii: Floats) -> Iterator[Block]:
        squares = np.square(self.distances.lines_above(np.clip(radii, 0, self.rim)))
        return boxes(self.distances.sites[sites], self.distances.homes, positions(radii > 0), squares)
