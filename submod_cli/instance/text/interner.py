"""Numbers distinct strings in the order of their first appearance, in expected time linear in their bytes."""

import numpy as np

from submod_cli.arrays import Ints, Longs
from submod_cli.instance.text.digits import whole_numbers
from submod_cli.runtime.watch import checkpoint

MASK = 0xFFFFFFFFFFFFFFFF  # Python's integers do not wrap by themselves
MIX = 0x9E3779B97F4A7C15
SALT = hash("salt") & MASK  # differs from run to run, so that no file is slow every time; no result depends on it


class Interner:
    """String i is `pool[offsets[i] : offsets[i + 1]]`.

    Whole numbers below `direct` index a plain array; the rest go through a hash table with linear probing.
    """

    def __init__(self, direct: int) -> None:
        self.count = 0
        self.pool = np.empty(64, np.uint8)
        self.offsets = np.zeros(16, np.int64)
        self.by_number = np.zeros(direct, np.int32)  # code + 1, so that the pages that stay empty are never touched
        self.slots = np.zeros(16, np.int64)  # 31 bits of the hash above 32 of code + 1
        self.hashed = 0

    def codes(self, text: bytes, starts: Longs, ends: Longs, add: bool) -> Ints:
        """The code of each cell. A new string gets the next code if `add` is set, else -1."""
        codes = np.empty(len(starts), np.int32)
        numbers = whole_numbers(text, starts, ends)
        for cell in range(len(starts)):
            number = numbers[cell]
            if 0 <= number < len(self.by_number):
                if add and self.by_number[number] == 0:
                    self.by_number[number] = self._store(text, int(starts[cell]), int(ends[cell])) + 1
                codes[cell] = self.by_number[number] - 1
            else:
                codes[cell] = self._look_up(text, int(starts[cell]), int(ends[cell]), add)
            if cell % 1048576 == 1048575:
                checkpoint()
        return np.asarray(codes)

    def _look_up(self, text: bytes, start: int, end: int, add: bool) -> int:
        mixed = SALT
        for at in range(start, end):
            mixed = ((mixed ^ (mixed >> 29) ^ (text[at] & 255)) * MIX) & MASK
        tag = mixed >> 33
        last = len(self.slots) - 1
        slot = tag & last
        while self.slots[slot] != 0:
            if self.slots[slot] >> 32 == tag:
                code = int(self.slots[slot] - (tag << 32)) - 1
                if self._holds(code, text, start, end):
                    return code
            slot = (slot + 1) & last
        if not add:
            return -1
        code = self._store(text, start, end)
        self.slots[slot] = (tag << 32) + code + 1
        self.hashed += 1
        if 2 * self.hashed > last:
            self._rehash()
        return code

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
        self.slots = np.zeros(4 * len(former), np.int64)
        last = len(self.slots) - 1
        for i in range(len(former)):
            if former[i] != 0:
                slot = (former[i] >> 32) & last
                while self.slots[slot] != 0:
                    slot = (slot + 1) & last
                self.slots[slot] = former[i]
