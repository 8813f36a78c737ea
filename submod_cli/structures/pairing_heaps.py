"""Many min-heaps over one pool of items, each item in at most one heap at a time.

Pairing heaps (Fredman, Sedgewick, Sleator and Tarjan). The caller knows a heap by its top item, or EMPTY.
O(1) to insert, O(log n) amortised to remove any item, 16 bytes an item and nothing a heap.
"""

from submod_cli.structures.records import interleaved

EMPTY = -1


class PairingHeaps:
    def __init__(self, size: int) -> None:
        # Item i is at address 4i. `before` is the previous sibling, or the parent of a first child.
        self.keys, self.child, self.before, self.after = interleaved(size, 0, EMPTY, EMPTY, EMPTY)

    def key(self, item: int) -> int:
        return self.keys[4 * item]

    def insert(self, top: int, item: int, key: int) -> int:
        """Put an item in a heap, and return the heap's new top. On a tie, that is the old one."""
        self.keys[4 * item] = key
        self.child[4 * item] = EMPTY
        return self._meld(top, item)

    def remove(self, top: int, item: int) -> int:
        """Take an item out of the heap that holds it, and return the heap's new top."""
        orphans = self._meld_siblings(self.child[4 * item])
        if item == top:
            return orphans
        before, after = self.before[4 * item], self.after[4 * item]
        if self.child[4 * before] == item:
            self.child[4 * before] = after
        else:
            self.after[4 * before] = after
        if after != EMPTY:
            self.before[4 * after] = before
        return self._meld(top, orphans)

    def _meld(self, top: int, other: int) -> int:
        if top == EMPTY:
            return other
        if other == EMPTY:
            return top
        if self.keys[4 * other] < self.keys[4 * top]:
            top, other = other, top
        sibling = self.child[4 * top]
        if sibling != EMPTY:
            self.before[4 * sibling] = other
        self.after[4 * other] = sibling
        self.before[4 * other] = top
        self.child[4 * top] = other
        return top

    def _meld_siblings(self, first: int) -> int:
        """Meld them in pairs from the left, stacking the pairs through `after`; then meld the pairs from the right."""
        stack = EMPTY
        while first != EMPTY:
            second = self.after[4 * first]
            rest = EMPTY if second == EMPTY else self.after[4 * second]
            pair = self._meld(first, second)
            self.after[4 * pair] = stack
            stack, first = pair, rest
        top = EMPTY
        while stack != EMPTY:
            pair, stack = stack, self.after[4 * stack]
            top = self._meld(pair, top)
        return top
