"""Some of an instance's elements, with all their data."""

from collections.abc import Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from submod_cli.arrays import Ints, SparseRows, positions
from submod_cli.data import sparse
from submod_cli.ids import Ids

Rows = SparseRows | NDArray[Any]  # a row, or one number, for each element


class Block(NamedTuple):
    """A shard, the columns that a shard prices in, or those of the restricted master."""

    places: Ints  # in the whole instance, increasing
    ids: Ids
    tables: dict[str, Any]  # the Rows of each table, by its name; their columns are those of the whole instance

    @property
    def size(self) -> int:
        return len(self.places)

    def take(self, elements: Ints) -> "Block":
        elements = np.unique(elements)
        tables = {name: taken(rows, elements) for name, rows in self.tables.items()}
        return Block(self.places[elements], Ids(self.ids.take(elements)), tables)

    def find(self, places: Ints) -> Ints:
        """The elements at those of these places that are in the block, in the same order."""
        found = np.searchsorted(self.places, places).astype(np.int32)
        inside = positions(found < self.size)
        return np.asarray(found[inside[self.places[found[inside]] == places[inside]]])


def joined(*blocks: Block) -> Block:
    """Each element that is in any of these."""
    if len(blocks) == 1:
        return blocks[0]
    places = np.concatenate([block.places for block in blocks])
    order = np.unique(places, return_index=True)[1].astype(np.int32)
    ids = Ids(chain.from_iterable(block.ids for block in blocks))
    tables = {name: taken(stacked([block.tables[name] for block in blocks]), order) for name in blocks[0].tables}
    return Block(places[order], Ids(ids.take(order)), tables)


def taken(rows: Rows, elements: Ints) -> Rows:
    return rows.take(elements) if isinstance(rows, SparseRows) else rows[elements]


def stacked(parts: Sequence[Any]) -> Rows:
    return sparse.concatenated(parts, parts[0].width) if isinstance(parts[0], SparseRows) else np.concatenate(parts)
