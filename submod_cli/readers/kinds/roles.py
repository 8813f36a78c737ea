"""Which column of a table has which role: the id, a value, an end of an edge. The readers and `init` all ask here."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import partial
from itertools import product, starmap
from typing import TYPE_CHECKING, NamedTuple

from submod_cli.ids import Numbered
from submod_cli.readers.source import Source
from submod_cli.readers.text import titles
from submod_cli.readers.text.header import all_fractions, ascends, counts_up, shape_of
from submod_cli.readers.text.titles import GROUP_WORDS, axes_of, folded, is_title, names_ids, names_serials
from submod_cli.wording import MOST_COMPARED, some

if TYPE_CHECKING:
    from submod_cli.readers.text.table import Table


class Role(NamedTuple):
    words: Collection[str] = ()  # titles that show it beside a rival role's, or among columns to spare
    sure: Collection[str] = ()  # titles that show it alone
    fits: Callable[[Table, int], bool] = lambda table, column: False  # tells it by its cells


def _tells_rows_apart(table: Table, column: int) -> bool:
    """Is it a first column of different names, or a titled one after a first column that repeats?"""
    first = table.telling[0]
    overrules = is_title(table.heading(column)) and not table.is_unique(first) and not names_ids(table.heading(first))
    return table.is_unique(column) and (column not in table.numeric if column == first else overrules)


ID = Role(titles.ID_WORDS, {"id"}, _tells_rows_apart)
AMOUNT, GROUP = Role(titles.VALUE_WORDS, (), lambda table, at: at in table.numeric), Role(GROUP_WORDS)
ENDS = Role(sure=titles.SOURCE_WORDS), Role(sure=titles.TARGET_WORDS)
MEMBERSHIP = Role({"set"}), Role({"item"})
PAIR = Role({"client"}), Role({"candidate"}), Role({"value"})


def assign(
    table: Table, roles: Sequence[Role], given: Sequence[int | None], taken: Collection[int | None] = ()
) -> tuple[list[int | None], list[int]]:
    """The column for each role, or None where nothing tells; and the columns that are left.

    What is `given` comes first, then titles, then the cells. Where just enough columns remain, they go in order.
    """
    found, free = list(given), [at for at in table.plain if at not in given and at not in taken]
    if len(free) > found.count(None) and 0 in free and table.header and not table.header[0]:
        free.remove(0)  # R and pandas count the rows there

    def settle(shows: Callable[[Role, int], bool], all_or_none: bool = False) -> None:
        matches = {i: [at for at in free if shows(roles[i], at)] for i in range(len(roles)) if found[i] is None}
        only = {columns[0]: i for i, columns in matches.items() if len(columns) == 1}
        for column, i in only.items() if len(only) == len(matches) or not all_or_none else ():
            found[i] = column
            free.remove(column)

    settle(lambda role, at: folded(table.heading(at)) in role.sure)
    settle(lambda role, at: folded(table.heading(at)) in role.words, len(free) <= found.count(None))
    settle(lambda role, at: role.fits(table, at))
    if len(free) == found.count(None):
        found = [free.pop(0) if column is None else column for column in found]
    return found, free


def columns_named(table: Table, names: Iterable[str | None]) -> list[int | None]:
    return [None if name is None else table.column(name) for name in names]


def given_ids(table: Table, source: Source) -> int | None:
    """The column under `id`, or else the one that the format marks."""
    name = source.id_column()
    return table.column(name) if name is not None else None if source.options.has("id") else table.index


def numbered_rows(table: Table, source: Source, is_joined: bool = False) -> Numbered:
    """The ids of a table that has no column of them. If it is joined to earlier ones, their names must not disagree."""
    if len(table) <= MOST_COMPARED and table.header and not source.options.has("id"):
        named = (at for at in table.telling[:4] if at not in table.numeric or titles.names_codes(table.heading(at)))
        keys = (at for at in named if 2 * len(set(table.glance(at))) > len(table.sample))
        ours = [list(map(str.casefold, table.cells([at]))) for at in keys]
        earlier = source.reading.cache.setdefault(("names", len(table)), [])
        verdicts = [{*starmap(_is_reordered, product(ours, theirs))} - {None} for theirs in earlier[-8:]]
        if is_joined and any(verdicts) and {False} not in verdicts:
            advice = "give both a column of unique ids under `id`, or set `id: false` to join by row"
            raise source.error(f"another file has the same names in another order; {advice}")
        earlier.append(ours)
    return Numbered(len(table))


def _is_reordered(ours: list[str], theirs: list[str]) -> bool | None:
    """None unless they have most of their names in common."""
    if 2 * len(shared := {*ours} & {*theirs}) <= len({*ours}):
        return None
    return any(name != other and name in shared for name, other in zip(ours, theirs, strict=True))


def find_ids(table: Table, source: Source, taken: Collection[int] = (), beside_vectors: bool = False) -> int | None:
    """The column of ids beside numbers, of which those `taken` are known."""
    if source.names_columns() or (table.index is not None and not beside_vectors):
        return given_ids(table, source)
    others = [at for at in table.plain if at not in taken]
    texts = [at for at in others if at not in table.numeric and table.sample[0][at]]
    titled = [at for at in table.plain if folded(table.heading(at)) == "id"]
    for at in others if beside_vectors else texts:
        titled += [at] * (folded(table.heading(at)) not in ("", "label") and names_ids(table.heading(at)))
    titled += [] if taken else serials(table)
    if beside_vectors:
        is_index = others and (others[0] == table.index or (table.header and not table.heading(others[0])))
        is_name = others and _may_name_rows(table, others[0]) and (not table.header or others[0] in texts)
        return next(iter(titled + others[: bool(is_index or is_name)]), None)
    is_counter = table.header is not None and not table.header[0] and 0 in table.numeric
    has_ids = 0 not in taken and starts_with_ids(table)
    if has_ids and 0 in table.plain and not (is_counter and (titled or (texts == [1] and not taken))):
        return 0
    if titled or (len(texts) == 1 and table.header and _may_name_rows(table, texts[0])):
        return (titled or texts)[0]
    if has_ids is None:
        doubt = f"the first column ({some(table.glance(0)[:3])}, ...) may hold ids or numbers"
        raise source.error(f"{doubt}; set `id: 0` or `id: false` beside `file`")
    return None


def starts_with_ids(table: Table) -> bool | None:
    """For a table of numbers. None if it cannot tell."""
    titles, column = table.header, table.glance(0)
    if table.width < 2:
        return False
    if 0 not in table.numeric or (titles and (names_ids(titles[0]) or set(column) <= set(titles[1:]))):
        return True
    if not (table.is_unique(0) and table.is_whole(0)) or (titles and shape_of(titles[0]) in map(shape_of, titles[1:])):
        return False
    if any(len(cell) > 1 and cell[0] == "0" for cell in column):
        return True
    in_order = len(column) > 2 and ascends(column)
    counts = in_order and counts_up(column) and len(table) != table.width
    suspect = counts or ((titles or in_order) and all_fractions(table.sample, range(1, table.width)))
    return None if suspect and table.width > 2 else False


def lists_pairs(table: Table) -> bool:
    """Does it start with two columns of ids and one of values? Beside further columns, the first side must repeat."""
    columns = [0, 1, 2] if table.width == 3 else table.telling[:3]
    if len(columns) < 3 or (table.width > 3 and (table.is_unique(columns[0]) or not table.header)):
        return False
    sides, names = columns[:2], list(map(table.heading, columns[:2]))
    if table.header and (all(map(is_title, names)) or folded("".join(names)) in ("ij", "rowcol")):
        return True
    are_ids = len({*zip(*map(table.glance, sides), strict=True)}) == len(table.sample) > 3
    recur = all(table.is_whole(at) and not table.is_unique(at) for at in sides)
    return are_ids and recur and all_fractions(table.sample, columns[2:])


def serials(table: Table) -> list[int]:
    """The columns that number the rows under a title such as `doc_id`. Among states, ID is Idaho."""
    are_codes = all(re.fullmatch("[A-Z]{2}", title) for title in (table.header or ())[-3:])
    outer = [] if are_codes else _outer(table.width)
    titled = (at for at in outer if at in table.numeric and names_serials(table.heading(at)))
    return [at for at in titled if table.is_unique(at) and table.is_whole(at)]


def _outer(width: int) -> list[int]:
    return sorted({*range(width)[:4], *range(width)[-4:]})


def _may_name_rows(table: Table, column: int) -> bool:
    cells, is_label = table.glance(column), folded(table.heading(column)) in GROUP_WORDS | {"label", "text"}
    return not is_label and all(cells) and table.is_unique(column) and max(map(len, cells)) <= 60


def strays(titles: Sequence[str], is_count: Callable[[int], bool]) -> list[int]:
    """The outer columns of a block of numbers that are none of its dimensions: whole numbers that are titled as ids,
    or that stand beside a numbered series of fractions, as `year` does beside d0, d1, d2.
    """
    size, stem = len(titles), partial(re.sub, r"\d+", "")
    middle = range(size // 2 - 2, size // 2 + 2) if size > 4 else range(0)
    series = {stem(titles[at]) for at in middle}
    is_series = len(series) == 1 and not all(map(is_count, middle))
    odd = (at for at in _outer(size) if stem(titles[at]) not in series)
    return [at for at in odd if (is_series or names_serials(titles[at])) and is_count(at)]


def coordinates(table: Table) -> dict[str, int]:
    """The columns that are titled as latitude and longitude, or else as x, y and perhaps z."""
    numeric = {*table.numeric, *table.coordinates}
    axes = [axis if at in numeric else None for at, axis in enumerate(axes_of(table.header or ()))]
    for system in (("latitude", "longitude"), ("x", "y", "z"), ("x", "y")):
        if all(axes.count(axis) == 1 for axis in system):
            return {axis: axes.index(axis) for axis in system}
    return {}
