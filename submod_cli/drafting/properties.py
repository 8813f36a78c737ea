"""The columns that describe the clients or the elements: weights, costs, groups and quality."""

import math
from typing import NamedTuple

import numpy as np

from submod_cli.arrays import Floats
from submod_cli.drafting.sheet import Keys, Sheet, Told
from submod_cli.drafting.writing import flow
from submod_cli.errors import InputError
from submod_cli.ids import Ids, Numbered
from submod_cli.readers.kinds.read_values import read_column
from submod_cli.readers.text.titles import COST_WORDS, RATE_WORDS, WEIGHT_WORDS, folded, stems

MOST_OFFERED = 2  # columns of each role


class Property(NamedTuple):
    label: str
    data: Keys
    numbers: Floats  # its amounts, or the sizes of its groups


Properties = dict[str, list[Property]]  # by role


def describe(sheet: Sheet, roles: dict[int, str], ids: Ids, wanted: list[str], found: Properties, told: Told) -> bool:
    """Add the sheet's columns with the `wanted` roles to `found` and to `roles`. False if it lacks these ids."""
    is_by_row = isinstance(ids, Numbered) and ids.first == 0 and len(ids) == len(sheet.table)
    key = None if is_by_row and roles else sheet.covers(ids)
    if key is None and not is_by_row:
        return False
    rest = [at for at in sheet.table.telling if at != key] or [sheet.table.width - 1]
    is_untitled = sheet.words(rest[0]).isdisjoint(WEIGHT_WORDS | COST_WORDS | RATE_WORDS)
    is_untitled &= not sheet.holds_codes(rest[0])
    is_lone = len(rest) == 1 and rest[0] in sheet.numeric and is_untitled
    is_few = is_lone and sheet.table.is_whole(rest[0]) and 1 < len(sheet.ids(rest[0])) <= math.isqrt(len(sheet.table))
    is_few |= rest[0] in sheet.groupings
    for role in wanted:
        lone = rest * (is_lone and is_few == (role == "group"))
        columns = sheet.groupings + lone if role == "group" else sheet.titled(role) or lone
        if role == "weight" and not columns:  # to read them is to say what is wrong with them
            columns = [at for at in rest if folded(sheet.table.heading(at)) in WEIGHT_WORDS and sheet.has_units(at)]
        if role in (*told.columns, "quality"):
            columns = [sheet.told[role]] if role in sheet.told else []
        for at in (at for at in columns if at != key and at not in roles):
            data = sheet.data(id=key, value=at)
            try:
                column = read_column(told.source(data))
                numbers = np.bincount(column.texts().coded()[0]).astype(float) if role == "group" else column.numbers()
            except InputError as error:
                if role == "weight" or role in told.columns:
                    raise InputError(f"{error}; mend it, or draft without it: --column {role}=") from None
                continue
            if role == "weight" or len(found[role]) < MOST_OFFERED:
                found[role].append(Property(f"{sheet.label(at)} of {flow(data['file'])}", data, numbers))
                roles[at] = f"is a {role}"
    if key is not None:
        roles.setdefault(key, "is the id")
    return True


def the_weights(weights: list[Property]) -> Property | None:
    """Of several, only the one that counts everyone."""
    for words in ({"weight", "demand", "population", "pop"}, {"total"}):
        weights = [each for each in weights if stems(str(each.data.get("value"))) & words] or weights
    if len(weights) > 1:
        labels = " and ".join(each.label for each in weights)
        raise InputError(f"{labels} may each be the weights; name one with --column weight=TITLE")
    return next(iter(weights), None)
