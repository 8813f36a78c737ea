"""The limits and minimums of groups: counts, shares of a group or of the total, and proportions."""

import re
from bisect import bisect_right
from collections.abc import Mapping

import numpy as np

from submod_cli.arrays import Longs, positions
from submod_cli.errors import InputError
from submod_cli.ids import Ids
from submod_cli.readers import joins, scalars
from submod_cli.readers.kinds.read_values import read_column
from submod_cli.readers.section import Section
from submod_cli.readers.source import Source
from submod_cli.readers.text import header
from submod_cli.readers.text.cells import locate
from submod_cli.wording import quote, some

SHARE = re.compile(r"([0-9]{1,30}(?:\.[0-9]{1,30})?|\.[0-9]{1,30}) ?%(?: of (group|total))?")


def partition_numbers(
    section: Section, names: Ids, sizes: Longs, k: int | None = None, existing: Longs | None = None
) -> tuple[Longs | None, Longs | None, int | None]:
    """The limits and minimums of groups with so many elements, and the section's own total. Shares of the total fall
    back on `k`, from another constraint. A group's `existing` sites count towards its minimum alone.
    """
    stated = read_amount(section, "total", int(sizes.sum()))
    total = min((count for count in (stated, k) if count is not None), default=None)
    existing = np.zeros_like(sizes) if existing is None else existing
    minimums = per_group(section, "minimum", names, sizes + existing, total)
    if minimums is not None:
        minimums = np.maximum(minimums - existing, 0)
        if _is_one_amount(section.get("minimum")):
            minimums[sizes == 0] = 0  # a group of the file that has no element in this instance
    if isinstance(given := section.get("limit"), str) and given in ("proportional", "equal"):
        if total is None:
            raise section.error(f"`limit: {given}` needs a `total` to share out", "limit")
        return (
            (levelled if given == "equal" else apportioned)(sizes, min(total, int(sizes.sum())), minimums),
            minimums,
            stated,
        )
    limits = per_group(section, "limit", names, sizes, total)
    if limits is not None and total is not None:
        _refuse_doubtful_shares(section, limits, sizes, min(total, int(sizes.sum())))
    return limits, minimums, stated


def apportioned(sizes: Longs, total: int, minimums: Longs | None) -> Longs:
    """Hamilton's method of largest remainders, of which the earlier group's wins a tie. A group whose share is below
    its minimum gets that, and the others share the rest.
    """
    least, is_fixed = np.zeros_like(sizes) if minimums is None else minimums, sizes == 0
    while True:
        left, free = max(0, total - int(least[is_fixed].sum())), np.where(is_fixed, 0, sizes)
        limits, remainders = np.divmod(free * left, max(1, free.sum()))
        if not (is_short := ~is_fixed & (limits < least)).any():
            limits[np.argsort(-remainders, kind="stable")[: (left - limits.sum()) * free.any()]] += 1
            return np.where(is_fixed, least, limits)
        is_fixed |= is_short


def levelled(sizes: Longs, total: int, minimums: Longs | None) -> Longs:
    """The same number for all, but no more than a group's size and no less than its minimum. What does not divide
    evenly goes to the larger groups.

    >>> levelled(np.array([1, 9, 20]), 8, None).tolist()
    [1, 3, 4]
    """
    least = np.zeros_like(sizes) if minimums is None else minimums

    def at(level: int) -> Longs:
        return np.maximum(np.minimum(sizes, level), least)

    level = max(0, bisect_right(range(total + 1), total, key=lambda level: at(level).sum()) - 1)
    limits, rising = at(level), positions(at(level + 1) > at(level))
    limits[rising[np.argsort(-sizes[rising], kind="stable")][: max(0, total - limits.sum())]] += 1
    return limits


def per_group(section: Section, key: str, names: Ids, sizes: Longs, total: int | None = None) -> Longs | None:
    """The `limit` or the `minimum` of each group. Data must give every group a limit."""
    value, is_limit = section.get(key), key == "limit"
    if value is None:
        return None
    if _is_one_amount(value):
        distinct, which = np.unique(sizes, return_inverse=True)
        each = [_count(value, size, total, is_limit, section.where(key)) for size in distinct.tolist()]
        return np.array(each, np.int64)[which]
    with Source(section, key) as source:
        column = read_column(source, _above_amounts)
        texts = column.texts()
    groups, counts = locate(column.ids, names), texts.whole_numbers()
    for at in np.flatnonzero(counts < 0).tolist():
        size = int(sizes[groups[at]]) if groups[at] >= 0 else 0
        counts[at] = _count(texts[at], size, total, is_limit, f"{source.name}, {quote(column.ids[at])}")
    amounts = np.full(len(names), -1 if is_limit else 0, np.int64)
    amounts[groups[groups >= 0]] = counts[groups >= 0]
    lacking = positions((amounts < 0) & (sizes > 0))
    if len(lacking) or not is_limit:  # else a group that has no element is no misspelling, and rules nothing out
        joins.known(Ids(column.ids.take(positions((counts > 0) | is_limit))), names, source.name, "group")
    if len(lacking):
        raise source.error(f"no {key} for the group {some(names.take(lacking))}; it must name every group")
    return np.maximum(amounts, 0)


def read_amount(section: Section, key: str, whole: int) -> int | None:
    """A count, or a share of `whole`."""
    if isinstance(value := section.get(key), str) and (share := SHARE.fullmatch(value)) and share[2]:
        raise section.error(f"only the limits of groups can be a share `of {share[2]}`", key)
    return None if value is None else _count(value, whole, None, True, section.where(key))


def _count(amount: object, size: int, total: int | None, is_limit: bool, where: str) -> int:
    """A share is rounded so that it holds: down for a limit, though not to 0, and up for a minimum."""
    if not isinstance(amount, str) or not (share := SHARE.fullmatch(amount)):
        return scalars.as_count(amount, where, "a count, or a share such as 10%")
    whole = total if share[2] == "total" else size
    if whole is None:
        raise InputError(f"{where}: a share `of total` needs a `total`")
    digits, places = int(share[1].replace(".", "")), len(share[1].partition(".")[2])
    below, rest = divmod(whole * digits, 100 * 10**places)  # in floating point, 29% of 100 is below 29
    return int(min(max(below, digits > 0) if is_limit else below + (rest > 0), scalars.MOST))


def _refuse_doubtful_shares(section: Section, limits: Longs, sizes: Longs, total: int) -> None:
    """A bare share is of the group, unless that leaves it without effect or the total out of reach."""
    given = section.get("limit")
    shares = [SHARE.fullmatch(str(amount)) for amount in (given.values() if isinstance(given, Mapping) else [given])]
    if not (bare := [share[1] for share in shares if share and not share[2] and float(share[1]) < 100]):
        return
    room = np.minimum(limits, sizes)
    if len(bare) == len(shares) and room.sum() < total:
        doubt = f"as shares of the groups, the limits add up to {room.sum():,}, below the `total` of {total:,}"
    elif (room >= np.minimum(sizes, total)).all():
        doubt = f"as shares of the groups, no limit can bind beside a `total` of {total:,}"
    else:
        return
    forms = f"write `{bare[0]}% of group` or `{bare[0]}% of total`, or `proportional` to share out the total"
    raise section.error(f"{doubt}; {forms}", "limit")


def _is_one_amount(value: object) -> bool:
    return (
        scalars.is_amount(value) or isinstance(value, bool) or (isinstance(value, str) and bool(SHARE.fullmatch(value)))
    )


def _above_amounts(sample: header.Sample) -> bool | None:
    bare = [[SHARE.sub(r"\1", cell) for cell in row] for row in sample]
    return header.above_numbers(header.Sample(bare, sample.height))
