"""Strings that stay in the bytes they were read from."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import NDArray

from submod_cli.arrays import Floats, Ints, Longs, starts_of
from submod_cli.ids import Ids, Numbered
from submod_cli.readers.text import digits
from submod_cli.readers.text.interner import Interner


class Cells(Ids):
    """String i is `text[starts[i] : ends[i]]`, in UTF-8. Unlike other ids, cells may repeat until `coded`."""

    def __init__(self, text: bytes, starts: Longs, ends: Longs) -> None:
        self.text, self.starts, self.ends = text, starts, ends

    @staticmethod
    def of(strings: Iterable[str]) -> "Cells":
        if isinstance(strings, Cells):
            return strings
        encoded = [string.encode(errors="backslashreplace") for string in strings]
        offsets = starts_of(np.fromiter(map(len, encoded), np.int64, len(encoded)))
        return Cells(b"".join(encoded), offsets[:-1], offsets[1:])

    @staticmethod
    def interned(interner: Interner) -> "Cells":
        offsets = np.array(interner.offsets[: interner.count + 1])
        return Cells(bytes(interner.pool[: offsets[-1]]), offsets[:-1], offsets[1:])

    @staticmethod
    def joined(parts: Sequence["Cells"]) -> "Cells":
        texts = {id(part.text): part.text for part in parts}  # the columns of a table share one
        shifts = dict(zip(texts, accumulate(map(len, texts.values()), initial=0), strict=False))
        starts = np.concatenate([part.starts + shifts[id(part.text)] for part in parts])
        ends = np.concatenate([part.ends + shifts[id(part.text)] for part in parts])
        return Cells(b"".join(texts.values()), starts, ends)

    def __reduce__(self) -> tuple[Any, ...]:
        return Cells, (self.text, self.starts, self.ends), {"given": self.given}

    def __len__(self) -> int:
        return len(self.starts)

    def take(self, positions: Ints) -> list[str]:
        return [cell.decode() for cell in self.pick(np.asarray(positions, np.intp)).raw()]

    def find(self, names: Sequence[str]) -> Ints:
        return Cells.of(names).codes_in(self._lookup, add=False)

    @cached_property
    def _lookup(self) -> Interner:
        self.codes_in(interner := Interner(4 * len(self) + 1024))
        return interner

    def pick(self, which: NDArray[Any] | slice) -> "Cells":
        return Cells(self.text, self.starts[which], self.ends[which])

    def empty(self) -> NDArray[np.bool_]:
        return np.equal(self.starts, self.ends)

    def raw(self) -> list[bytes]:
        return [self.text[start:end] for start, end in zip(self.starts.tolist(), self.ends.tolist(), strict=True)]

    def whole_numbers(self) -> Longs:
        return digits.whole_numbers(self.text, self.starts, self.ends)

    def decimals(self, point: str = ".") -> Floats:
        return digits.decimals(self.text, self.starts, self.ends, ord(point))

    def codes_in(self, interner: Interner, add: bool = True) -> Ints:
        return interner.codes(self.text, self.starts, self.ends, add)

    def coded(self) -> tuple[Ints, "Cells"]:
        """The distinct strings in the order of their first appearance, and before them which one each cell holds."""
        interner = Interner(4 * len(self) + 1024)
        return self.codes_in(interner), Cells.interned(interner)


def coded_numbers(values: NDArray[Any]) -> tuple[Ints, Cells]:
    """What `coded` gives for these numbers as text, with a string made only for each distinct one."""
    raw = np.ascontiguousarray(values + 0 if values.dtype.kind == "f" else values).tobytes()  # -0.0 is 0.0
    offsets = np.arange(0, len(raw) + 1, values.itemsize, dtype=np.int64)
    codes, distinct = Cells(raw, offsets[:-1], offsets[1:]).coded()
    numbers = np.frombuffer(distinct.text, values.dtype)
    return codes, Cells.of(map(spelled, numbers.tolist())).given_as(numbers)


def as_cells(values: NDArray[Any] | Cells) -> Cells:
    if isinstance(values, Cells):
        return values
    codes, texts = coded_numbers(values)
    return texts.pick(codes)


def spelled(value: Any) -> str:
    """A typed value as the cell of a CSV export: 7.0 is 7, and what is missing is empty."""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e18:
        return str(int(value))
    return "" if value is None or value != value else str(value).lower() if type(value) is bool else str(value).strip()


def locate(names: Ids, ids: Ids) -> Ints:
    """`ids.find(names)`, without making a string where neither side has any yet."""
    if names is ids:
        return np.arange(len(ids), dtype=np.int32)
    if isinstance(ids, Numbered) and isinstance(names, Numbered | Cells):
        numbers = names.whole_numbers() if isinstance(names, Cells) else np.arange(len(names)) + names.first
        numbers -= ids.first
        return np.where((numbers >= 0) & (numbers < len(ids)), numbers, -1).astype(np.int32)
    if isinstance(ids, Cells) and isinstance(names, Numbered):
        return inverse(locate(ids, names), len(names))
    return ids.find(names)


def inverse(targets: Ints, size: int) -> Ints:
    """For each of range(size), the last position in `targets` that holds it, or -1."""
    sources = np.full(size + 1, -1, np.int32)  # the extra place takes what points nowhere
    sources[targets] = np.arange(len(targets), dtype=np.int32)
    return sources[:size]


def firsts_of(codes: Ints) -> Longs:
    """Where each code, numbered by first appearance, appears first."""
    return np.flatnonzero(np.diff(np.maximum.accumulate(codes), prepend=-1))


def first_repeat(codes: Ints) -> tuple[int, int] | None:
    """The first position whose code, numbered by first appearance, came before; and ahead of it, where it came."""
    repeats = np.flatnonzero(codes != np.arange(len(codes), dtype=np.int32))
    return (int(codes[repeats[0]]), int(repeats[0])) if len(repeats) else None
