"""Data from different places is put together by id, and what does not match is named."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from submod_cli.arrays import Ints, positions
from submod_cli.errors import InputError
from submod_cli.ids import Ids, Numbered
from submod_cli.readers.frames import is_series
from submod_cli.readers.scalars import as_list, as_texts
from submod_cli.readers.text.cells import Cells, first_repeat, inverse, locate
from submod_cli.wording import MOST_COMPARED, did_you_mean, quote, some, warn

MOST_SLIPS = 50  # unknown names that are searched for a misspelling


class Indexed(Ids):
    """Ids from the index of a pandas object, whose rows have positions too."""


class Borrowed(Ids):
    """The titles of a square matrix, as the ids of its rows. Data without them may still go by position."""


def distinct(names: Sequence[str], where: str) -> Ids:
    """The names as ids. From Python, 1 and "1" are the same id."""
    may_repeat = isinstance(names, Cells) or len(set(names)) < len(names)
    if may_repeat and (repeat := first_repeat(Cells.of(names).coded()[0])):
        raise InputError(f"{where}: the id {quote(names[repeat[1]])} is repeated")
    return names if isinstance(names, Cells) else Ids(names)


def index_ids(index: Any, where: str) -> Ids:
    """The ids in an index of pandas. Several levels are joined as the columns under `id` are."""
    is_nested = getattr(index, "nlevels", 1) > 1
    names = (", ".join(as_texts(key, where)) if is_nested else key for key in index)
    return Indexed(distinct(as_texts(names, where), where)).given_as(index)


def ids_of(objects: Iterable[Any], where: str) -> Ids:
    """Distinct objects of Python as ids."""
    given = list(objects)
    return distinct(as_texts(given, where), where).given_as(given)


def keyed(value: Any, where: str, what: str) -> tuple[Ids, list[Any]]:
    """The ids and the values of a mapping or a series, or of a list, whose values are numbered."""
    if isinstance(value, Mapping):
        return ids_of(value, where), list(value.values())
    if is_series(value):
        return index_ids(value.index, where), list(value)
    values = as_list(value, where, what)
    return Numbered(len(values)), values


def known(names: Ids, ids: Ids, where: str, noun: str = "element") -> Ints:
    """The position of each name among the ids. All must be there."""
    found = locate(names, ids)
    if len(unknown := positions(found < 0)):
        hint = did_you_mean(names[int(unknown[0])], ids) or f"; the {noun}s are {some(ids)}"
        raise InputError(f"{where}: there is no {noun} {_first(names, unknown)}{hint}")
    return found


def rows_for(ids: Ids, names: Ids, where: str, noun: str, what: str, *, gaps: str | None, extras: bool) -> Ints:
    """For each id, its position among the distinct `names`, or -1.

    An id that is not among them is an error that ends in the advice `gaps`, unless that is None. A name that is no id
    is an error too, unless `extras` may be and it is no misspelling of an id that lacks its row.
    """
    found = locate(names, ids)
    if isinstance(ids, Borrowed) and (found < 0).all():
        found = locate(names, Numbered(len(ids)))
    rows = inverse(found, len(ids))
    missing, unknown = positions(rows < 0), positions(found < 0)
    if {type(ids), type(names)} == {Indexed, Numbered} and len(ids) == len(names) and (np.diff(found) < 0).any():
        advice = "give both as pandas objects, use to_numpy() to go by position, or sort_index()"
        raise InputError(f"{where}: only one side has an index, and it is shuffled; {advice}")
    slip = misspelling(names.take(unknown[:MOST_SLIPS]), ids.take(missing[:MOST_COMPARED])) if len(unknown) else None
    if len(unknown) and (not extras or slip or len(unknown) == len(names) or (len(missing) and gaps is not None)):
        problem = f"there is no {noun} {quote(slip) if slip else _first(names, unknown)}"
        problem += did_you_mean(slip or names[int(unknown[0])], ids.take(missing[:MOST_COMPARED]))
        if len(missing):
            problem = f"no {what} for the {noun} {_first(ids, missing)}, and {problem}"
        raise InputError(f"{where}: {problem}{_numbering(names, ids, noun, what)}")
    if len(missing) and gaps is not None:
        advice = _numbering(names, ids, noun, what) + (gaps and f"; {gaps}")
        raise InputError(f"{where}: no {what} for the {noun} {_first(ids, missing)}{advice}")
    if len(unknown):
        warn(f"{where}: there is no {noun} {_first(names, unknown)}, so no selection has its {what}")
    return rows


def misspelling(names: Sequence[str], ids: Sequence[str]) -> str | None:
    """A name that is nearly one of the ids. Those with other digits, as `site12` beside `site13`, are other things."""
    from difflib import get_close_matches

    def parts(name: str) -> tuple[tuple[str, ...], str]:
        name = name.removesuffix(".0")
        return tuple(run.lstrip("0") for run in re.findall(r"\d+", name)), name[:80].casefold().lstrip("0")

    alike: dict[tuple[str, ...], list[str]] = {}
    for digits, form in map(parts, ids):
        alike.setdefault(digits, []).append(form)
    forms = ((name, *parts(name)) for name in names)
    return next((name for name, digits, form in forms if get_close_matches(form, alike.get(digits, []), 1, 0.75)), None)


def _first(ids: Ids, which: Ints) -> str:
    return quote(ids[int(which[0])]) + (f" (and {len(which) - 1:,} more)" if len(which) > 1 else "")


def _numbering(names: Ids, ids: Ids, noun: str, what: str) -> str:
    """A reminder that data without ids is numbered, which is the usual cause of a mismatch."""
    if isinstance(names, Numbered):
        return f"; its {len(names):,} rows have no ids and are numbered from {names.first}, for {len(ids):,} {noun}s"
    if isinstance(ids, Numbered):
        return f"; the {noun}s have no ids, so they are numbered from {ids.first}, unlike each {what} here"
    return ""
