"""Gains for each unit of cost, as a State: with it, the one greedy loop is the textbook's for budgets and targets."""

import numpy as np

from submod_cli.arrays import Floats, Ints
from submod_cli.objectives.incremental import State


class PerCost(State):
    def __init__(self, state: State, costs: Floats, latest: Floats, lacking: float) -> None:
        """`latest` has each element's gain on `state`, and gets every gain or ceiling that is asked for later. What
        goes beyond `lacking` in all counts for nothing. No cost is 0.
        """
        State.__init__(self)
        self.state = state
        self.costs = costs
        self.latest = latest
        self.lacking = lacking

    def gain(self, element: int) -> float:
        self.latest[element] = self.state.gain(element)
        return float(min(self.latest[element], self.lacking) / self.costs[element])

    def gains(self, elements: Ints) -> Floats | None:
        return self._per_cost(elements, self.state.gains(elements))

    def ceilings(self, elements: Ints) -> Floats | None:
        ceilings = self.state.ceilings(elements)
        if ceilings is None:
            return None
        return self._per_cost(elements, np.minimum(ceilings, np.asarray(self.latest)[elements]))

    def _per_cost(self, elements: Ints, gains: Floats | None) -> Floats | None:
        if gains is None:
            return None
        np.asarray(self.latest)[elements] = gains
        return np.asarray(np.minimum(gains, self.lacking) / np.asarray(self.costs)[elements])

    def expect(self, elements: Ints, first: int, end: int) -> None:
        self.state.expect(elements, first, end)

    def add(self, element: int) -> None:
        """The element's gain must have been asked for since the last addition."""
        self.lacking = max(0.0, self.lacking - self.latest[element])
        self.state.add(element)
