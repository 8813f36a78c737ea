"""Sets from the lists of their members, whichever format or object they came from."""

from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from submod_cli.arrays import Ints, Longs, starts_of
from submod_cli.data import sparse
from submod_cli.data.matrix import Matrix
from submod_cli.errors import InputError
from submod_cli.ids import Ids, Numbered
from submod_cli.readers.joins import keyed
from submod_cli.readers.scalars import as_codes, as_list, is_nothing
from submod_cli.readers.text.flags import are_bits, flag_of
from submod_cli.runtime.watch import watched
from submod_cli.wording import quote


def of_members(name: str, given: Any, may_be_flags: bool = False) -> Matrix:
    ids, members = keyed(given, name, "a mapping from ids to lists of items, a list of lists, or a file")
    may_be_flags &= not any(isinstance(items, set | frozenset) for items in members[:1])
    for at, items in enumerate(watched(members, f"reading {name}")):
        if type(items) is not list:
            members[at] = [] if is_nothing(items) else as_list(items, f"{name}, {quote(ids[at])}", "a list of items")
    sizes = np.fromiter(map(len, members), np.int64, len(members))
    columns, items = as_codes(list(chain.from_iterable(members)), name, "an item")
    return of_lists(name, ids, sizes, columns, items, may_be_flags)


def of_lists(name: str, ids: Ids, sizes: Longs, codes: Ints, items: Ids, may_be_flags: bool = False) -> Matrix:
    """Sets of these sizes, whose items are `items[code]`, set after set."""
    if may_be_flags and (marks := _marks(name, sizes, codes, items)) is not None:
        return Matrix(name, ids, Numbered(marks.shape[1]), sparse.masked(marks, marks)._replace(values=None))
    return Matrix(name, ids, items, sparse.as_sets(starts_of(sizes), codes, len(items)))


def _marks(name: str, sizes: Longs, codes: Ints, items: Ids) -> NDArray[np.bool_] | None:
    """The matrix whose rows the lists are, if they hold 0 and 1, true and false, or one string of bits each."""
    if not len(items) or sizes.min() != sizes.max():
        return None
    if sizes[0] == 1 and not items[0].strip("01") and are_bits(items[:]):
        return np.equal(np.frombuffer("".join(items).encode(), np.uint8).reshape(len(items), -1)[codes], ord("1"))
    flags = [flag_of(item) if len(item) > 1 or item.isdigit() else None for item in items[:5]]
    is_uniform = len(set(flags)) == 1
    if len(items) > 4 or None in flags or sizes[0] < 2 + is_uniform or (is_uniform and len(sizes) == 1):
        return None
    marks = np.array(flags)[codes].reshape(len(sizes), -1)
    if sizes[0] == 2 and items[0][0].isdigit() and (marks[:, 0] != marks[:, 1]).all():
        if (marks == marks[0]).all():
            return None
        advice = "write a matrix with true and false, or list the items of every set in the same order"
        raise InputError(f"{name}: these may be the rows of a matrix, or sets of the items 0 and 1; {advice}")
    return marks
