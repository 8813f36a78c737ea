"""The two incremental structures through which solvers see an objective f. F is its multilinear extension."""

import numpy as np

from submod_cli.arrays import Floats, Ints


class State:
    """A growing set S, or a growing point x of the unit cube. Both start empty, and gains never rise.

    For a set, `gain` is f(S + e) − f(S) and `add` adds e. For a point, `gain` is ∂F/∂x_e (or an estimate of no more
    than that) and `add` raises x_e by one step. So one greedy loop serves both. Neither is called on an e that is full.
    """

    def __init__(self) -> None:
        self.calls_per_gain = 1  # 0 if the state counts its oracle calls itself
        self.is_slow_singly = False  # then `gains` pays even for a few dozen elements, of which one may be added

    def gain(self, element: int) -> float:
        raise NotImplementedError

    def add(self, element: int) -> None:
        raise NotImplementedError

    def clear(self) -> None:
        """Make a set empty again."""
        raise NotImplementedError

    def gains(self, elements: Ints) -> Floats | None:
        """The gains of many elements, in increasing order, if there is a faster way than one by one."""
        return None

    def ceilings(self, elements: Ints) -> Floats | None:
        """Numbers that are at least those gains and not much more, if they are quicker still."""
        return None

    def expect(self, elements: Ints, first: int, end: int) -> None:
        """A hint that elements[first:end] are next, so that their cache misses can overlap. It changes no answer."""


class Neighbourhood:
    """A set S, empty at first, that predicts swaps: f(S − r + e) − f(S) = offer(e) − loss(r) + rebate(r)."""

    def __init__(self, most_rivals: int) -> None:
        self.rivals = np.zeros(most_rivals + 1, np.int32)  # members worth a try against the offered element
        self.rival_count = 0
        self.work = 0  # the entries read so far, for budgets that do not depend on a clock

    def offer(self, entering: int) -> float:
        """f(S + e) − f(S). Until S changes or another is offered, `rivals` and `rebate` speak of this element."""
        raise NotImplementedError

    def loss(self, leaving: int) -> float:
        """f(S) − f(S − r)."""
        raise NotImplementedError

    def rebate(self, leaving: int) -> float:
        """How much of that loss the offered element makes good."""
        raise NotImplementedError

    def next_rival(self, place: int, above: float) -> int:
        """The first place in `rivals` from this one on where rebate − loss is above this, or else `rival_count`."""
        while place < self.rival_count and self.rebate(self.rivals[place]) - self.loss(self.rivals[place]) <= above:
            place += 1
        return place

    def add(self, element: int) -> None:
        raise NotImplementedError

    def remove(self, element: int) -> None:
        raise NotImplementedError

    def expect(self, soon: int, later: int) -> None:
        """A hint that the one element will be offered in a moment, and the other after it. It changes no answer."""


class Ledger(Neighbourhood):
    """A neighbourhood in which each client has one holder at most, so that losses and rebates are kept in arrays."""

    def __init__(self, size: int, clients: int = 0) -> None:
        Neighbourhood.__init__(self, size)
        self.creditors, self.amounts = np.empty(clients + 1, np.int32), np.empty(clients + 1)
        self.losses = np.zeros(size)
        self.rebates = np.zeros(size)  # zero but for the rivals

    def loss(self, leaving: int) -> float:
        return float(self.losses[leaving])

    def rebate(self, leaving: int) -> float:
        return float(self.rebates[leaving])

    def next_rival(self, place: int, above: float) -> int:
        while place < self.rival_count and self.rebates[self.rivals[place]] - self.losses[self.rivals[place]] <= above:
            place += 1
        return place

    def forget_offer(self) -> None:
        for i in range(self.rival_count):
            self.rebates[self.rivals[i]] = 0
        self.rival_count = 0

    def credit(self, holder: int, amount: float) -> None:
        if amount > 0:
            if self.rebates[holder] == 0:  # without this branch, each credit would wait for the one before
                self.rivals[self.rival_count] = holder
                self.rival_count += 1
            self.rebates[holder] += amount

    def credit_each(self, count: int) -> None:
        """Credit the first so many `creditors` with their `amounts`. In one loop, the cache misses overlap."""
        for i in range(count):
            self.credit(self.creditors[i], self.amounts[i])
