"""Sets: the items that each element covers."""

import os
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from submod_cli.arrays import SparseRows
from submod_cli.data.matrix import Matrix
from submod_cli.readers import catalogue, frames
from submod_cli.readers.array_objects import is_array
from submod_cli.readers.formats.named_sets import of_lists, of_members
from submod_cli.readers.joins import distinct
from submod_cli.readers.kinds.shards import read_shards
from submod_cli.readers.source import Source
from submod_cli.readers.text import files
from submod_cli.readers.text.cells import Cells
from submod_cli.readers.text.interner import Interner
from submod_cli.readers.text.rows import head
from submod_cli.readers.text.splitter import split
from submod_cli.runtime.watch import checkpoint
from submod_cli.wording import warn


def read_sets(source: Source, may_be_flags: bool = True) -> Matrix:
    """A sparse matrix without values, with a row per set and a column per item."""
    if source.is_folder():
        sets = _of_folder(source)
    else:
        source.recognise("sets")
        sets = _as_given(source, may_be_flags)
    return sets.turned() if source.options.choice("rows") == "clients" else sets


def _as_given(source: Source, may_be_flags: bool) -> Matrix:
    is_lines = source.format is None and not source.names_columns()
    reader = catalogue.function("lines", "sets_of") if is_lines else source.reader("sets")
    if reader is None and source.is_table():
        from submod_cli.readers.kinds.set_tables import read_set_table

        return read_set_table(source)
    if source.members:
        return read_shards(source, lambda part: _as_given(part, may_be_flags))
    if reader is not None:
        sets: Matrix = reader(source)
        return sets
    value = source.value
    is_column = frames.is_series(value) or (isinstance(value, np.ndarray) and value.ndim == 1 and value.dtype == object)
    if source.format == "inline" and (is_column or not is_array(value)):
        return of_members(source.name, value, may_be_flags)
    from submod_cli.readers.kinds.read_matrix import plain_matrix

    rows = (matrix := plain_matrix(source, what="sets").checked()).nonzero()
    if (rows.filled() != 1).any():
        if not isinstance(matrix.values, SparseRows):
            raise source.error("a dense array of sets holds only 0 and 1, a row per set; give lists of items as lists")
        warn(f"{source.name}: the values of the matrix are ignored; each that is not 0 puts an item in a set")
    return replace(matrix, values=rows._replace(values=None))


def _of_folder(source: Source) -> Matrix:
    """A set in each file, as afl-showmap writes one trace for each input."""
    from submod_cli.readers.formats.coverage import all_covered
    from submod_cli.readers.formats.set_lines import guess_delimiter

    items, members = Interner(1 << 24), []
    delimiter, encoding = source.delimiter(), source.encoding()
    comments = source.options.flag("comments") is not False
    for done, path in enumerate(source.members):
        checkpoint(f"reading {source.name}", done / len(source.members))
        text = files.read_text(path, encoding)
        found: Iterable[str] | None = all_covered(text, path, source)
        if found is None:
            found = split(text, path, delimiter or guess_delimiter(head(text, 20), path), comments=comments).tails(0)[0]
        members.append(Cells.of(found).codes_in(items))
    names = [files.tidy(os.path.relpath(path, source.path).replace(os.sep, "/")) for path in source.members]
    sizes, ids = np.array(list(map(len, members))), distinct(names, source.name)
    return of_lists(source.name, ids, sizes, np.concatenate(members), Cells.interned(items))
