"""The four data structures through which solvers see a matroid. Elements are positions in range(n); k is the rank.

The first two are the ones that the paper's Theorem 1 asks for. The third serves swap rounding, the fourth local search.
"""

import numpy as np
from numpy.typing import NDArray

from submod_cli.arrays import Ints

BLOCK = 64  # elements that are announced at a time


class IndependentSet:
    """An independent set that only grows."""

    def can_add(self, element: int) -> bool:
        """Does the set stay independent with this element, which it does not hold yet?"""
        raise NotImplementedError

    def add(self, element: int) -> None:
        """Add an element that `can_add` allows."""
        raise NotImplementedError

    def expect(self, elements: Ints, first: int, end: int) -> None:
        """A hint that elements[first:end] are next, so that their cache misses can overlap. It changes no answer."""

    def extend(self, order: Ints, most: int) -> Ints:
        """Add each of these distinct elements that fits, in order, until `most` are added. Returns those added."""
        added = np.empty(min(most, len(order)), np.int32)
        count = 0
        for i in range(len(order)):
            if count == most:
                break
            if i % BLOCK == 0:
                self.expect(order, i, min(i + BLOCK, len(order)))
            if self.can_add(order[i]):
                self.add(order[i])
                added[count] = order[i]
                count += 1
        return np.asarray(added)[:count]

    def spans(self, size: int) -> NDArray[np.bool_]:
        """For each of range(size), whether `can_add` refuses it."""
        is_refused = np.empty(size, np.uint8)
        for element in range(size):
            is_refused[element] = not self.can_add(element)
        return np.asarray(is_refused).view(np.bool_)


class MaxWeightBase:
    """A heaviest base while weights fall. Weights are classes in range(num_classes), and class 0 is the heaviest."""

    def __init__(self, classes: Ints, num_classes: int) -> None:
        self.classes = np.array(classes, np.int32)
        self.num_classes = num_classes
        self.in_base = np.zeros(len(classes), np.uint8)

    def demote(self, element: int, lighter_class: int) -> int:
        """The paper's UpdateBase. Returns who holds the element's place now, perhaps itself, or -1 if it had none.

        No other element leaves the base.
        """
        if not 0 <= element < len(self.classes):
            raise IndexError(f"there is no element {element} among {len(self.classes)}")
        former_class = self.classes[element]
        if not former_class <= lighter_class < self.num_classes:
            raise ValueError(f"the class must be from {former_class} to {self.num_classes - 1}, not {lighter_class}")
        if lighter_class == former_class:
            return element if self.in_base[element] else -1
        self.classes[element] = lighter_class
        successor = self._update(element, former_class)
        if successor >= 0:
            self.in_base[element] = 0
            self.in_base[successor] = 1
        return successor

    def elements(self) -> Ints:
        """The elements now in the base, in increasing order."""
        return np.flatnonzero(self.in_base).astype(np.int32)

    def _update(self, element: int, former_class: int) -> int:
        """Answer for `demote`. `classes` has the new class already; `in_base` is still as it was."""
        raise NotImplementedError


class BaseExchange:
    """Two bases that become one, a symmetric exchange at a time."""

    def __init__(self) -> None:
        self.ours = -1
        self.theirs = -1

    def find(self) -> bool:
        """Set `ours`, only in the first base, and `theirs`, only in the second, so that both stay bases if the two
        change places. False once the bases are equal.
        """
        raise NotImplementedError

    def settle(self, keep_ours: bool) -> None:
        """Give both bases the winner of the pair just found, and neither the loser."""
        raise NotImplementedError


class Basis:
    """A base that changes by swaps. `entering` is always outside it and no loop; `leaving` is inside it."""

    def __init__(self, rank: int) -> None:
        self.found = np.zeros(rank + 1, np.int32)
        self.work = 0  # the steps taken so far, for budgets that do not depend on a clock

    def circuit(self, entering: int) -> int:
        """List in `found` who could leave for `entering`, and return how many are listed: at least one.

        Of a long circuit it may list only a part, and then the next part each time, going round.
        """
        raise NotImplementedError

    def circuit_key(self, entering: int) -> int:
        """A number in range(n), shared by elements for which much the same members can leave. It is only a hint."""
        return entering

    def can_swap(self, leaving: int, entering: int) -> bool:
        raise NotImplementedError

    def swap(self, leaving: int, entering: int) -> None:
        raise NotImplementedError
