"""The one greedy loop. It builds greedy's answer, each base of continuous greedy, and the ranking of a result."""

import numpy as np

from submod_cli.arrays import Floats, Ints
from submod_cli.matroids.pieces import IndependentSet
from submod_cli.objectives.pieces import State
from submod_cli.runtime.meter import Meter
from submod_cli.structures.queues import Heap, Queue, Thresholds

SLACK_FOR_SWEEPS = 0.01  # with less, the thresholds are so many that a heap is faster


class LazyGreedy:
    """`keys` holds each element's gain when it was last asked for, and so at least its gain now. It changes in place.

    After `patience` evaluations, an element is taken as soon as its gain is within 1 − `slack` of every other key. Each
    one that is put back has then lost that factor of its key, so it is evaluated O(ln(range of keys) / slack) times.
    """

    def __init__(self, state: State, keys: Floats, meter: Meter, picks: int, slack: float, patience: int) -> None:
        self.state = state
        self.keys = keys
        self.meter = meter
        self.slack = slack
        self.patience = patience
        self.progress = 1.0 / max(1, picks)  # of the phase, with each pick
        self.additions = 0
        self.asked_at = np.zeros(len(keys), np.int64)  # a key is exact until the next addition
        self.order = np.empty(len(keys), np.int32)
        self.count = 0

    def build(self, independent: IndependentSet, candidates: Ints, room: int, negligible: float) -> None:
        """Add the best candidate that fits, until `room` are added or no key is above `negligible`."""
        queue = self._queue(candidates[np.asarray(self.keys)[candidates] > negligible], negligible)
        self.count = 0
        while queue.size and self.count < room:
            self.meter.tick()
            element = queue.top()
            self.meter.matroid_operations += 1
            if not independent.can_add(element):
                queue.pop()
            elif self._is_best(element, queue.runner_up_key()):
                queue.pop()
                self.order[self.count] = element
                self.count += 1
                independent.add(element)
                self.state.add(element)
                self.additions += 1
                self.meter.matroid_operations += 1
                self.meter.done += self.progress
            elif self.keys[element] > negligible:
                queue.lower_top(self.keys[element])
            else:
                queue.pop()

    def distrust_keys(self) -> None:
        """Say that the keys, which are taken to be exact at first, are only upper bounds."""
        self.additions += 1

    def picks(self) -> Ints:
        """What the latest `build` has added, in order, even if it was cut short."""
        return np.array(self.order[: self.count])

    def _queue(self, elements: Ints, negligible: float) -> Queue:
        keys = np.asarray(self.keys)[elements]
        if self.patience <= 0 and self.slack >= SLACK_FOR_SWEEPS and negligible > 0:
            return Thresholds(elements, keys, self.slack)
        return Heap(elements, keys)

    def _is_best(self, element: int, rival: float) -> bool:
        if self.asked_at[element] == self.additions:
            return True
        self.keys[element] = min(self.keys[element], self.state.gain(element))
        self.asked_at[element] = self.additions
        self.meter.oracle_calls += self.state.calls_per_gain
        self.patience -= 1
        return bool(self.keys[element] > (rival if self.patience > 0 else (1 - self.slack) * rival))


def gains_of(state: State, elements: Ints, meter: Meter) -> Floats:
    """The gain of each of these elements, which come in increasing order."""
    at_once = state.gains(np.asarray(elements))
    if at_once is not None:
        meter.oracle_calls += len(elements)
        return at_once
    gains = np.empty(len(elements))
    for i in range(len(elements)):
        meter.tick()
        gains[i] = state.gain(elements[i])
        meter.oracle_calls += 1
    return np.asarray(gains)


def add_all(state: State, elements: Ints, meter: Meter) -> None:
    for i in range(len(elements)):
        meter.tick()
        state.add(elements[i])


def replay(state: State, elements: Ints, meter: Meter) -> Floats:
    """Add these elements in order, and return the gain of each."""
    gains = np.empty(len(elements))
    for i in range(len(elements)):
        meter.tick()
        gains[i] = state.gain(elements[i])
        meter.oracle_calls += 1
        state.add(elements[i])
    return np.asarray(gains)
