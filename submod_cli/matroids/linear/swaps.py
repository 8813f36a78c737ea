"""The three structures that change a base of vectors, each a few questions to a `Frame` that holds it."""

import numpy as np

from submod_cli.arrays import Ints, without
from submod_cli.errors import InputError
from submod_cli.matroids.interfaces import BaseExchange, Basis, MaxWeightBase
from submod_cli.matroids.linear.frame import Frame

MOST_LISTED = 4  # members of one circuit


def too_close_to_call() -> InputError:
    return InputError(
        "some of the `vectors` are so nearly dependent that the answer changes with their order; "
        "round them to six decimals or to whole numbers, which are compared exactly"
    )


class FramedBasis(Basis):
    """O(d) a question, and O(d²) a swap."""

    def __init__(self, frame: Frame, size: int) -> None:
        self.frame = frame
        Basis.__init__(self, self.frame.count)
        self.place = np.full(size, -1, np.int32)
        for i in range(self.frame.count):
            self.place[self.frame.members[i]] = i
        self.cursor = 0
        self.charged = self.frame.steps

    def circuit(self, entering: int) -> int:
        listed = 0
        for _ in range(self.frame.count):
            self.cursor = self.cursor + 1 if self.cursor + 1 < self.frame.count else 0
            if self.frame.can_replace(self.cursor, entering):
                self.found[listed] = self.frame.members[self.cursor]
                listed += 1
                if listed == MOST_LISTED:
                    break
        if not listed:
            raise too_close_to_call()
        self._charge()
        return listed

    def circuit_key(self, entering: int) -> int:
        """Vectors that start in the same coordinate share a key, and so do all dense ones."""
        return self.frame.columns[self.frame.starts[entering]] % len(self.place)

    def can_swap(self, leaving: int, entering: int) -> bool:
        answer = self.frame.can_replace(self.place[leaving], entering)
        self._charge()
        return answer

    def swap(self, leaving: int, entering: int) -> None:
        self.place[entering] = self.place[leaving]
        self.frame.replace(self.place[entering], entering)
        self._charge()

    def _charge(self) -> None:
        self.work += self.frame.steps - self.charged
        self.charged = self.frame.steps


class FramedBase(MaxWeightBase):
    """At most one question for each element, and one swap, an update."""

    def __init__(self, basis: FramedBasis, base: Ints, classes: Ints, num_classes: int) -> None:
        MaxWeightBase.__init__(self, classes, num_classes)
        np.asarray(self.in_base)[base] = 1
        self.basis = basis

    def _update(self, element: int, former_class: int) -> int:
        if not self.in_base[element]:
            return -1
        best = element
        for rival in range(len(self.classes)):
            # A heavier one that could take its place would have done so before.
            is_better = former_class <= self.classes[rival] < self.classes[best] and not self.in_base[rival]
            if is_better and self.basis.can_swap(element, rival):
                best = rival
                if self.classes[best] == former_class:
                    break
        if best != element:
            self.basis.swap(element, best)
        return best


class FramedExchange(BaseExchange):
    """At most 2k questions and one swap an exchange: O(d²)."""

    def __init__(self, first: FramedBasis, second: FramedBasis, ours: Ints, theirs: Ints, size: int) -> None:
        BaseExchange.__init__(self)
        self.first, self.second = first, second
        self.only_ours = without(ours, theirs, size)
        self.only_theirs = without(theirs, ours, size)
        self.settled = 0

    def find(self) -> bool:
        if self.settled == len(self.only_ours):
            return False
        self.ours = self.only_ours[self.settled]
        for i in range(self.settled, len(self.only_theirs)):
            self.theirs = self.only_theirs[i]
            if self.first.can_swap(self.ours, self.theirs) and self.second.can_swap(self.theirs, self.ours):
                self.only_theirs[i], self.only_theirs[self.settled] = self.only_theirs[self.settled], self.theirs
                return True
        raise too_close_to_call()

    def settle(self, keep_ours: bool) -> None:
        if keep_ours:
            self.second.swap(self.theirs, self.ours)
        else:
            self.first.swap(self.ours, self.theirs)
        self.settled += 1
