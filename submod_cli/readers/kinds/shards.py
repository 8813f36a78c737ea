"""What several files hold, as one matrix: the rows of each under those of the one before."""

from collections.abc import Callable, Sequence

import numpy as np

from submod_cli.arrays import SparseRows, starts_of
from submod_cli.data import sparse
from submod_cli.data.matrix import Matrix
from submod_cli.errors import InputError
from submod_cli.ids import Ids, Numbered
from submod_cli.readers.joins import rows_for
from submod_cli.readers.source import Source
from submod_cli.readers.text.cells import Cells, first_repeat
from submod_cli.runtime import capacity
from submod_cli.wording import quote


def read_shards(source: Source, read: Callable[[Source], Matrix]) -> Matrix:
    parts = list(map(read, source.parts()))
    ids = joined_ids([part.rows for part in parts], source)
    if all(isinstance(part.values, SparseRows) for part in parts):
        return Matrix(source.name, ids, *joined_rows(parts), any(part.was_single for part in parts))
    columns, blocks = parts[0].columns, []
    for part in parts:
        if len(own := part.columns) != len(columns):
            raise InputError(f"{part.name}: it has {len(own):,} columns, but {parts[0].name} has {len(columns):,}")
        order = rows_for(columns, own, part.name, "column", "values", gaps="", extras=False)
        blocks.append(part.filled() if own == columns else part.filled()[:, order])
    capacity.require_memory(2 * sum(block.nbytes for block in blocks), source.name)
    return Matrix(source.name, ids, columns, np.concatenate(blocks, dtype=np.result_type(*blocks)))


def joined_ids(parts: Sequence[Ids], source: Source) -> Ids:
    """Rows without ids are numbered straight through."""
    starts = starts_of(np.array(list(map(len, parts))))
    filled = [part for part in parts if len(part)] or parts
    if isinstance(first := filled[0], Numbered) and all(isinstance(part, Numbered) for part in filled):
        return Numbered(int(starts[-1]), first.first)
    for part, path in zip(parts, source.members, strict=True):
        if isinstance(part, Numbered) and len(part):
            raise InputError(f"{path}: its rows have no ids, unlike those of other files that match {source.name}")
    codes, ids = Cells.joined(list(map(Cells.of, parts))).coded()
    if repeat := first_repeat(codes):
        earlier, later = (source.members[at - 1] for at in np.searchsorted(starts, repeat, "right"))
        raise InputError(f"{later}: the id {quote(ids[repeat[0]])} is repeated; {earlier} has it too")
    return ids


def joined_rows(parts: Sequence[Matrix]) -> tuple[Ids, SparseRows]:
    """The columns of all sparse parts, matched by their ids, and the rows over those."""
    blocks = [part.values for part in parts if isinstance(part.values, SparseRows)]
    ids = max((part.columns for part in parts), key=len)
    if not all(isinstance(part.columns, Numbered) for part in parts):
        codes, ids = Cells.joined([Cells.of(part.columns) for part in parts]).coded()
        firsts = starts_of(np.array([block.width for block in blocks]))
        blocks = [block._replace(columns=codes[at:][block.columns]) for at, block in zip(firsts, blocks, strict=False)]
    return ids, sparse.concatenated(blocks, len(ids))
