"""Each element's group, as for a partition constraint, or each client's."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from submod_cli.arrays import NO_ELEMENTS, Ints, mask_of, positions
from submod_cli.ids import Ids, Numbered
from submod_cli.readers import frames, joins, scalars
from submod_cli.readers.kinds.read_sets import read_sets
from submod_cli.readers.kinds.read_values import read_column
from submod_cli.readers.section import Section
from submod_cli.readers.source import Source
from submod_cli.readers.text import header
from submod_cli.readers.text.cells import Cells, first_repeat, locate
from submod_cli.readers.text.numbers import looks_numeric
from submod_cli.wording import quote


def read_groups(
    section: Section, ids: Ids, optional: Ints = NO_ELEMENTS, *, key: str = "groups", noun: str = "element"
) -> tuple[Ints, Ids]:
    """Each element's group, and the names of the groups. An `optional` element may be in none, which is −1."""
    with Source(section, key) as source:
        if (
            source.format in ("lines", "gmt")
            or source.is_folder()
            or (source.format == "inline" and _lists_members(source.value))
        ):
            members, groups, names = _members(source)
        else:
            column = read_column(source, lambda sample: _above_groups(sample, ids), numeric=False)
            members, (groups, names) = column.ids, source.coded(column.texts())
        extras = bool(source.path) and not isinstance(members, Numbered)  # a file may serve other instances too
        asked = ~mask_of(optional[members.find(ids.take(optional)) < 0] if len(optional) else optional, len(ids))
        wanted, homes = ids if asked.all() else Ids(ids.take(positions(asked))), np.full(len(ids), -1, np.int32)
        gaps = f"every {noun} needs a group"
        homes[asked] = groups[joins.rows_for(wanted, members, source.name, noun, "group", gaps=gaps, extras=extras)]
        if isinstance(names, Cells) and source.is_table():
            _refuse_odd_names(names.pick(mask_of(homes[asked], len(names))), source)
    return homes, names


def _refuse_odd_names(names: Cells, source: Source) -> None:
    """A cell of a table may stand for no group, as `NULL` does, or for several, as `North;South` does."""
    if marks := source.missing(names, longest_code=8):
        raise source.error(f"every row needs a group; give one to those with {quote(marks[0])}")
    for name in names if re.search(rb"[;|]", names.text) and not source.options.has("lookalikes") else ():
        if len(parts := re.split(" ?[;|] ?", name)) > 1 and (names.find(parts) >= 0).any():
            advice = "keep one, or set `lookalikes: different` beside `file` if it is a group of its own"
            raise source.error(f"{quote(name)} may name several groups; {advice}")


def _lists_members(value: Any) -> bool:
    if frames.holds_objects(value):
        return any(map(scalars.is_list, value))
    if isinstance(value, Mapping):
        return any(map(scalars.is_list, value.values()))
    return isinstance(value, list | tuple) and bool(value) and all(map(scalars.is_list, value))


def _members(source: Source) -> tuple[Ids, Ints, Ids]:
    """From data that lists each group's elements: all those elements, the group of each, and the groups' names."""
    sets = read_sets(source, may_be_flags=False)
    rows = sets.nonzero()
    groups = rows.row_of_entries()
    if repeat := first_repeat(rows.columns):
        first, again = repeat
        both = f"{quote(sets.rows[groups[first]])} and {quote(sets.rows[groups[again]])}"
        raise source.error(
            f"{quote(sets.columns[first])} is in both {both}; for nested groups, use a laminar constraint"
        )
    return sets.columns, groups, sets.rows


def _above_groups(sample: header.Sample, ids: Ids) -> bool:
    """A first row is data if it starts with an element; under a single column, the number of rows tells."""
    first = sample[0]
    if len(first) == 1:
        return sample.height > len(ids) and not any(row[0] == first[0] for row in sample[1:])
    if not first[0]:
        return True
    if locate(Cells.of(first[:1]), ids)[0] >= 0:
        return False
    return not looks_numeric(first[0]) and not any(row[1] == first[1] for row in sample[1:])
