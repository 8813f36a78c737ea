"""Numbers distinct strings in the order of their first appearance, in expected time linear in their bytes."""

import numpy as np

from submod_cli.arrays import Ints, Longs
from submod_cli.readers.text.digits import whole_numbers
from submod_cli.runtime.watch import checkpoint
from submod_cli.structures import kernels

MASK = 0xFFFFFFFFFFFFFFFF  # Python's integers do not wrap by themselves
MIX = 0x9E3779B97F4A7C15
SALT = hash("salt") & MASK  # differs from run to run, so that no file is slow every time; no result depends on it
HASHED = 1 << 62  # keys from here on are hashes; a smaller one spells out its string
AHEAD = 16  # cells by which a slot is fetched before it is needed, so that cache misses overlap
TAB, NEWLINE, SPACE, ZERO, NINE = b"\t\n 09"


class Interner:
    """String i is `pool[offsets[i] : offsets[i + 1]]`.

    Whole numbers below `direct` index a plain array; the rest go through a hash table with linear probing.
    """

    def __init__(self, direct: int) -> None:
        self.count = 0
        self.pool = np.empty(64, np.uint8)
        self.offsets = np.zeros(16, np.int64)
        self.by_number = np.zeros(direct, np.int32)  # code + 1, so that the pages that stay empty are never touched
        self.slots = np.zeros((16, 2), np.int64)  # a key that is not 0, and its code
        self.hashed = 0

    def codes(self, text: bytes, starts: Longs, ends: Longs, add: bool) -> Ints:
        """The code of each cell. A new string gets the next code if `add` is set, else -1."""
        codes, keys = np.empty(len(starts), np.int32), whole_numbers(text, starts, ends)
        for cell in range(len(starts)):
            if not 0 <= keys[cell] < len(self.by_number):
                keys[cell] = -_key(text, int(starts[cell]), int(ends[cell]))
        for cell in range(len(starts)):
            key, coming = int(keys[cell]), int(keys[min(cell + AHEAD, len(keys) - 1)])
            if coming < 0:
                kernels.fetch(self.slots[self._home(-coming), 0])
            if key < 0:
                codes[cell] = self._look_up(-key, text, int(starts[cell]), int(ends[cell]), add)
            else:
                if add and self.by_number[key] == 0:
                    self.by_number[key] = self._store(text, int(starts[cell]), int(ends[cell])) + 1
                codes[cell] = self.by_number[key] - 1
            if cell % 524288 == 524287:
                checkpoint()
        return np.asarray(codes)

    def number_lines(self, text: bytes) -> tuple[Ints, Longs] | None:
        """The codes of all words and how many each line has, or None unless all are direct numbers on whole lines.

        This is the commonest large input, and this way takes a third of the time of splitting it into cells.
        """
        if not text.endswith(b"\n"):
            return None
        codes = np.empty(len(text), np.int32)
        starts = np.empty(len(text), np.int64)
        counts = np.empty(len(text), np.int64)
        words = lines = before = start = number = 0
        direct = len(self.by_number)
        for at in range(len(text)):
            byte = text[at]
            if ZERO <= byte <= NINE and number < direct:
                number = 10 * number + byte - ZERO
                continue
            if byte not in (SPACE, TAB, NEWLINE) or number >= direct or (text[start] == ZERO and at - start > 1):
                return None
            codes[words], starts[words] = number, start
            words += at > start
            if byte == NEWLINE:
                counts[lines] = words - before
                lines, before = lines + 1, words
            start, number = at + 1, 0
        for word in range(words):  # a loop of its own, in which the cache misses overlap
            number = codes[word]
            if self.by_number[number] == 0:
                at = start = int(starts[word])
                while text[at] >= ZERO:
                    at += 1
                self.by_number[number] = self._store(text, start, at) + 1
            codes[word] = self.by_number[number] - 1
        return np.array(codes[:words]), np.array(counts[:lines])

    def _home(self, key: int) -> int:
        mixed = ((key ^ SALT) * MIX) & MASK
        return ((((mixed ^ (mixed >> 32)) * MIX) & MASK) >> 31) & (len(self.slots) - 1)

    def _look_up(self, key: int, text: bytes, start: int, end: int, add: bool) -> int:
        slot = self._home(key)
        while self.slots[slot, 0] != 0:
            code = int(self.slots[slot, 1])
            if self.slots[slot, 0] == key and (key < HASHED or self._holds(code, text, start, end)):
                return code
            slot = (slot + 1) & (len(self.slots) - 1)
        if not add:
            return -1
        self.slots[slot, 0] = key
        self.slots[slot, 1] = self._store(text, start, end)
        self.hashed += 1
        if 2 * self.hashed > len(self.slots):
            self._rehash()
        return self.count - 1

    def _holds(self, code: int, text: bytes, start: int, end: int) -> bool:
        at = self.offsets[code]
        if self.offsets[code + 1] - at != end - start:
            return False
        while start < end and self.pool[at] == text[start]:
            at += 1
            start += 1
        return start == end

    def _store(self, text: bytes, start: int, end: int) -> int:
        used = self.offsets[self.count]
        if used + end - start > len(self.pool):
            self.pool = np.concatenate([self.pool, np.empty(len(self.pool) + end - start, np.uint8)])
        if self.count + 2 > len(self.offsets):
            self.offsets = np.concatenate([self.offsets, self.offsets])
        for at in range(end - start):
            self.pool[used + at] = text[start + at]
        self.count += 1
        self.offsets[self.count] = used + end - start
        return self.count - 1

    def _rehash(self) -> None:
        former = self.slots
        self.slots = np.zeros((2 * len(former), 2), np.int64)
        for i in range(len(former)):
            if former[i, 0] != 0:
                slot = self._home(int(former[i, 0]))
                while self.slots[slot, 0] != 0:
                    slot = (slot + 1) & (len(self.slots) - 1)
                self.slots[slot, 0] = former[i, 0]
                self.slots[slot, 1] = former[i, 1]


def _key(text: bytes, start: int, end: int) -> int:
    mixed = 1
    if end - start < 8:
        for at in range(start, end):
            mixed = (mixed << 8) | text[at]
        return mixed
    for at in range(start, end):
        mixed = ((mixed ^ (mixed >> 29) ^ SALT ^ text[at]) * MIX) & MASK
    return (mixed >> 2) | HASHED
