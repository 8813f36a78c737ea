"""The files that `init` was given, what it was told about them, and what their columns are like."""

import os
import re
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any

import numpy as np

from submod_cli.errors import InputError
from submod_cli.ids import Ids
from submod_cli.instance import schema
from submod_cli.instance.builders.named import NamedObjective
from submod_cli.instance.builders.objectives import read_objective
from submod_cli.readers.kinds.roles import starts_with_ids
from submod_cli.readers.scalars import NOTHING
from submod_cli.readers.section import Reading, Section
from submod_cli.readers.source import Source
from submod_cli.readers.text import titles
from submod_cli.readers.text.cells import Cells, locate
from submod_cli.readers.text.table import Table
from submod_cli.readers.text.titles import GROUP_WORDS, Words, folded, is_title, names_ids, stems, words_in

Keys = dict[str, Any]  # a part of an instance

LONGEST_ID = 80  # characters; longer texts are sentences
GROUPINGS = GROUP_WORDS | {"label", "target", "state", "county", "country", "district", "zone", "species", "gender"}
THINGS = titles.SITE_WORDS | titles.CLIENT_WORDS | titles.PLAYER_WORDS | titles.ITEM_WORDS
PROPERTIES = titles.WEIGHT_WORDS | titles.COST_WORDS | titles.WORTH_WORDS
AMOUNTS = (PROPERTIES | titles.LENGTH_WORDS) - titles.CLIENT_WORDS | {"demand", "households"}
UNITS = re.compile(r"[$€£] ?\d[\d.,]*|\d[\d.,]* ?[%€]")  # amounts that the readers will refuse
ROLE_WORDS = {"weight": titles.WEIGHT_WORDS, "capacity": {"capacity", "beds", "seats"}, "value": titles.WORTH_WORDS}
ID_ENDINGS = ["name"], ["code"], ["id"]


@dataclass
class Told:
    """The options of `init`. Paths lead from the folder of `reading`, which keeps what has been read."""

    reading: Reading
    objective: str | None = None
    holds: str | None = None
    sites: str | None = None
    clients: str | None = None
    columns: dict[str, str] = field(default_factory=dict)  # titles by role
    read: Keys = field(default_factory=dict)

    def source(self, data: Keys) -> Source:
        return Source(Section({"data": data}, "", self.reading, {"data": schema.WEIGHTS["weights"]}), "data")

    def build(self, objective: Keys) -> NamedObjective:
        return read_objective(Section(objective, "objective", self.reading, {}))


class Sheet:
    """A table. `file` holds its path, and the options that every use of it needs."""

    def __init__(self, table: Table, file: Keys, told: Told, is_bare: bool = False) -> None:
        self.table, self.file, self.is_bare = table, file, is_bare  # a list or a mapping has no columns to name
        self.numeric = [at for at in table.plain if at in table.numeric]
        self.distinct = cache(lambda column: table.cells([column]).coded())
        self.told: dict[str, int] = {}
        for role, title in told.columns.items():
            with suppress(InputError):
                self.told |= {role: table.column(title)} if title else {}

    def data(self, **roles: int | list[int] | None) -> Keys:
        """The file with options that name these columns."""
        given = ((key, at) for key, at in roles.items() if at is not None and not self.is_bare)
        return self.file | {k: [*map(self._name, at)] if isinstance(at, list) else self._name(at) for k, at in given}

    def label(self, column: int) -> str:
        return "each value" if self.is_bare and column == self.table.width - 1 else f"column {self.table.title(column)}"

    def words(self, column: int) -> Words:
        """Those of its title. The file's name speaks for a column that has no rival."""
        is_alone = len(self.table.telling) <= 2 and column == self.table.width - 1
        return stems(self.table.heading(column)) | (words_of_file(self.file) if is_alone else frozenset())

    def ids(self, column: int) -> Cells:
        return self.distinct(column)[1]

    def is_unique(self, column: int) -> bool:
        return len(self.ids(column)) == len(self.table) and not self.ids(column).empty().any()

    def combinations(self, first: int, second: int) -> int:
        return len(np.unique(self.distinct(first)[0].astype(np.int64) << 32 | self.distinct(second)[0]))

    def covers(self, ids: Ids) -> int | None:
        """The column that has all these ids. Row numbers without a title count only where nothing else names rows."""
        table = self.table
        names = [at for at in self.naming if table.heading(at)] or self.naming
        columns = [*names, *table.telling[:1] * (table.width > 1)]
        return next((at for at in columns if (locate(ids, self.ids(at)) >= 0).all()), None)

    @cached_property
    def naming(self) -> list[int]:
        """The columns that hold names and not amounts, the likeliest ids first."""
        table = self.table
        texts = {at for at in table.plain if at not in table.numeric and max(map(len, table.glance(at))) <= LONGEST_ID}
        titled = {at for at in table.plain if at == table.index or self._is_titled_as_ids(at)}
        named = {at for at in texts | titled if "name" in self.words(at)}
        ranks = ((c not in texts, not table.heading(c), c not in titled, c not in named, c) for c in texts | titled)
        return [self.told["id"]] if "id" in self.told else [rank[-1] for rank in sorted(ranks)]

    @cached_property
    def key(self) -> int | None:
        return self.told.get("id", next(filter(self.is_unique, self.naming), None))

    @cached_property
    def groupings(self) -> list[int]:
        """The columns that sort the rows into a few kinds, those that are named so first."""
        table = self.table
        named = (at for at in table.plain if self.words(at) & GROUPINGS)
        most = {at: len(table) - 1 for at in named if at not in table.numeric or self.table.is_whole(at)}
        most |= {at: len(table) // 2 for at in table.plain if at not in table.numeric and at not in most}
        return [at for at in most if 1 < len(self.ids(at)) <= most[at] and not self.ids(at).empty().any()]

    @cached_property
    def amounts(self) -> list[int]:
        taken = {*self.naming, *self.groupings, *(at for role, at in self.told.items() if role != "value")}
        return [at for at in self.numeric if at not in taken]

    def titled(self, role: str) -> list[int]:
        """The columns of weights, capacities, costs or values. A rate, such as `profit_per_unit`, is only a value."""
        found = [at for at in self.amounts if self.words(at) & ROLE_WORDS.get(role, titles.COST_WORDS)]
        plain = [at for at in found if not self.words(at) & titles.RATE_WORDS and not self.holds_codes(at)]
        return [self.told[role]] if role in self.told else found if role == "value" else plain

    def holds_codes(self, column: int) -> bool:
        """`order_no` may count orders, but not with numbers that are all equally long, or that count the rows."""
        if column not in self.numeric or not titles.names_codes(self.table.heading(column)):
            return False
        lengths, numbers = {*map(len, self.table.glance(column))}, self.ids(column).whole_numbers()
        return max(lengths) == min(lengths) > 3 or int(np.ptp(numbers)) + 1 == len(numbers) == len(self.table)

    def has_units(self, column: int) -> bool:
        return all(map(UNITS.fullmatch, self.table.glance(column)))

    def has_other_names(self, other: "Sheet") -> bool:
        """Does a column of names that both have differ row by row? `solve` only minds if they are the same names."""
        theirs = {other.table.heading(at): at for at in other.naming}
        shared = ((at, theirs[title]) for at in self.naming if (title := self.table.heading(at)) and title in theirs)
        return any(self.table.cells([ours]) != other.table.cells([same]) for ours, same in shared)

    def _is_titled_as_ids(self, column: int) -> bool:
        table, title = self.table, self.table.heading(column)
        if not table.header:
            return column == 0 and starts_with_ids(table) is not False
        if self.is_bare or not title:
            return column == 0 < table.width - 1
        if (words := stems(title)) & AMOUNTS:
            return False
        is_name = words_in(title)[-1:] in ID_ENDINGS or (names_ids(title) and folded(title) != "label")
        is_noun = column < 2 and len(words_in(title)) == 1 and title[-1] != "s" and bool(words & THINGS)
        return is_name or is_noun or (column == 0 and is_title(title) and self.table.is_whole(0))

    def _name(self, column: int) -> str | int:
        """Its title if that leads back to it, and else its position."""
        with suppress(InputError):
            title = self.table.heading(column)
            is_fit = title not in ("false", "False", *NOTHING) and (title or str(column) in (self.table.header or ()))
            if is_fit and self.table.column(title) == column:
                return title
        return column


def words_of_file(file: Keys) -> Words:
    name = os.path.basename(os.path.normpath(file["file"])).partition(".")[0]
    return frozenset(word for word in stems(name) if len(word) > 1)
