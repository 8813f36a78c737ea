"""The names of elements, clients and groups. Inside, everything is a position; strings are made only when asked for."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, Self, overload

import numpy as np

from submod_cli.arrays import Ints

BATCH = 1 << 16  # strings made at a time when iterating


class Ids(Sequence[str]):
    """Distinct strings in a fixed order, equal to a list of the same strings.

    >>> Ids(["a", "b"]).find(["b", "z"]).tolist()
    [1, -1]

    A subclass that stores them more cheaply overrides `__len__` and `take`, and `find` if it can do better.
    """

    given: Any = None  # a sequence of the objects that the strings were made from, if they came from Python

    def __init__(self, names: Iterable[str]) -> None:
        self._names, self.given = list(names), getattr(names, "given", None)

    def given_as(self, objects: Any) -> Self:
        self.given = objects
        return self

    def labels(self, positions: Ints) -> list[Any]:
        """The ids at these positions, in the type that they were given in."""
        if self.given is None:
            return self.take(positions)
        if hasattr(self.given, "tolist"):  # an array, or an index of pandas
            return list(self.given[positions].tolist())
        return [self.given[i] for i in positions.tolist()]

    def __len__(self) -> int:
        return len(self._names)

    def take(self, positions: Ints) -> list[str]:
        """The ids at these positions, which are in range(len(self))."""
        return [self._names[i] for i in np.asarray(positions).tolist()]

    def find(self, names: Sequence[str]) -> Ints:
        """The position of each name, or -1 where there is no such id."""
        return np.fromiter(map(self._position, names), np.int32, len(names))

    def _position(self, name: str) -> int:
        return self._index.get(name, -1)

    @cached_property
    def _index(self) -> dict[str, int]:
        return {name: i for i, name in enumerate(self)}

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> list[str]: ...
    def __getitem__(self, index: int | slice) -> str | list[str]:
        chosen = range(len(self))[index]
        if isinstance(chosen, range):
            return self.take(np.arange(chosen.start, chosen.stop, chosen.step, dtype=np.int32))
        return self.take(np.array([chosen], np.int32))[0]

    def __iter__(self) -> Iterator[str]:
        for first in range(0, len(self), BATCH):
            yield from self[first : first + BATCH]

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and self._position(name) >= 0

    def index(self, value: object, start: int = 0, stop: int | None = None) -> int:
        position = self._position(value) if isinstance(value, str) else -1
        if position not in range(len(self))[start:stop]:
            raise ValueError(f"{value!r} is not among the ids")
        return position

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Ids | list | tuple):
            return NotImplemented
        return self is other or (len(self) == len(other) and all(a == b for a, b in zip(self, other, strict=True)))

    def __repr__(self) -> str:
        return f"Ids({self[:]})" if len(self) <= 10 else f"<{len(self)} ids: {', '.join(self[:5])}, ...>"


class Numbered(Ids):
    """The ids first, first + 1, ... in decimal."""

    def __init__(self, size: int, first: int = 0) -> None:
        self.size = size
        self.first = first

    def __len__(self) -> int:
        return self.size

    def take(self, positions: Ints) -> list[str]:
        return [f"{number}" for number in (np.asarray(positions, np.int64) + self.first).tolist()]

    def labels(self, positions: Ints) -> list[Any]:
        return super().labels(positions) if self.given is not None else (positions + np.int64(self.first)).tolist()

    def _position(self, name: str) -> int:
        plain = name.isascii() and name.isdigit() and len(name) <= 18 and (name[0] != "0" or name == "0")
        return position if plain and 0 <= (position := int(name) - self.first) < self.size else -1


class Paired(Ids):
    """The ids `player/item`, at position player * len(items) + item."""

    def __init__(self, players: Ids, items: Ids) -> None:
        self.players = players
        self.items = items

    def __len__(self) -> int:
        return len(self.players) * len(self.items)

    def take(self, positions: Ints) -> list[str]:
        players, items = np.divmod(np.asarray(positions, np.int32), len(self.items))
        return [f"{a}/{b}" for a, b in zip(self.players.take(players), self.items.take(items), strict=True)]

    def labels(self, positions: Ints) -> list[Any]:
        players, items = np.divmod(positions, np.int32(len(self.items)))
        return list(zip(self.players.labels(players), self.items.labels(items), strict=True))

    def _position(self, name: str) -> int:
        cut = -1
        while (cut := name.find("/", cut + 1)) >= 0:  # either half may hold slashes of its own
            player, item = self.players._position(name[:cut]), self.items._position(name[cut + 1 :])
            if player >= 0 and item >= 0:
                return player * len(self.items) + item
        return -1
