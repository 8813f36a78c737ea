"""The one greedy loop. It builds greedy's answer, each base of continuous greedy, and the ranking of a result."""

import numpy as np

from submod_cli.arrays import Floats, Ints
from submod_cli.matroids.interfaces import IndependentSet
from submod_cli.objectives.incremental import State
from submod_cli.runtime.meter import Meter
from submod_cli.structures import kernels
from submod_cli.structures.heap import Heap

BLOCK = 64  # elements that are announced at a time, so that memory fetches their data side by side


class Params:
    band = 0.15  # a band reaches this far below the one before it, or below the largest key
    worth_a_pass = 64  # elements of a band; fewer are evaluated one by one, when their turn comes
    worth_a_block = 4  # likewise, for a state that is slow singly
    worth_bands = 1e5  # work for a gain of every candidate; with less, one heap holds them all
    worth_a_heap = 256  # candidates; if they are fewer and cheap, a scan for each pick is faster
    dear_gain = 500  # work, from which a gain is not cheap
    slack_for_sweeps = 0.01  # with less, the thresholds are so many that a heap is faster


class LazyGreedy:
    """Lazy greedy (Minoux 1978), or with slack, greedy on decreasing thresholds (Badanidiyuru and Vondrák 2014).

    `keys` holds each element's gain, or a ceiling of it, when it was last asked for, and so at least its gain now. It
    changes in place. Unless the loop `is_adaptive`, its picks do not join the state: it is then Kruskal's algorithm.

    The candidates are taken in bands of falling keys. A band is gathered in the order of the data, which memory and
    threads like, and only what stays in it needs a heap.

    After `patience` evaluations, an element is taken as soon as its gain is within 1 − `slack` of every other key. One
    that is put back then waits until the largest key has lost that factor: O(ln(range of keys) / slack) evaluations.
    """

    def __init__(
        self,
        state: State,
        keys: Floats,
        meter: Meter,
        picks: int,
        slack: float,
        patience: int,
        is_adaptive: bool = True,
        gain_cost: float = np.inf,
    ) -> None:
        self.state = state
        self.keys = keys
        self.meter = meter
        self.slack = slack
        self.patience = patience
        self.is_adaptive = is_adaptive
        self.few = max(Params.worth_a_pass, 0 if state.is_slow_singly else int(Params.worth_bands / gain_cost))
        self.is_cheap = gain_cost < Params.dear_gain and not state.is_slow_singly
        self.progress = 1.0 / max(1, picks)  # of the phase, with each pick
        self.additions = 0
        self.asked_at = np.zeros(len(keys), np.int64)  # a key is exact until the next addition; ~that for a ceiling
        self.order = np.empty(len(keys), np.int32)
        self.count = 0
        self.has_passes = self.has_ceilings = True  # until the state is found to have no `gains`, or no `ceilings`

    def build(self, independent: IndependentSet, candidates: Ints, room: int, negligible: float) -> None:
        """Add the best candidate that fits, until `room` are added or no key is above `negligible`.

        The candidates come in increasing order.
        """
        self.independent = independent
        self.room = room
        self.count = 0
        self.live = np.array(candidates, np.int32)
        self.live_count = len(candidates)
        self.is_done = np.zeros(len(self.keys), np.uint8)  # added, or found not to fit
        if self.is_cheap and self.live_count < Params.worth_a_heap and self.patience > self.live_count * room:
            self._scan(negligible)
            return
        self.due, self.due_places = np.empty(BLOCK, np.int32), np.empty(BLOCK, np.int32)  # the places are in the band
        self.masks = np.array([0, np.inf])  # taken off a key, by `is_done`
        self.band = np.empty(len(candidates), np.int32)
        self.band_keys = np.empty(len(candidates))  # a copy that sweeps read in order, with 0 for what is done
        ceiling = np.inf  # of all keys that are left
        while self.count < room and self.live_count:
            self.meter.poll()
            is_last = ceiling <= 1e-300 or (self.live_count < self.few and self.patience > 0)
            floor = negligible if is_last else max(negligible, (1 - Params.band) * ceiling)
            largest = self._gather(floor, negligible)
            ceiling = min(floor, largest)
            if self.band_size:
                self._take_band(self.band_size, largest, floor)

    def distrust_keys(self) -> None:
        """Say that the keys, which are taken to be exact at first, are only upper bounds."""
        self.additions += 1

    def picks(self) -> Ints:
        """What the latest `build` has added, in order, even if it was cut short."""
        return np.array(self.order[: self.count])

    def _scan(self, negligible: float) -> None:
        """Without a heap: for each pick, try the largest key, and then in turn whatever may beat the best so far."""
        while self.count < self.room:
            top, most = -1, negligible
            for i in range(self.live_count):
                if self.keys[self.live[i]] > most and not self.is_done[self.live[i]]:
                    top, most = self.live[i], self.keys[self.live[i]]
            if top < 0:
                return
            best, most = -1, negligible
            for i in range(-1, self.live_count):
                element = top if i < 0 else self.live[i]
                if not self._precedes(element, best, most) or self.is_done[element] or not self._fits(element):
                    continue
                self._gain(element)
                if self._precedes(element, best, most):
                    best, most = element, self.keys[element]
            if best >= 0:
                self._add(best)

    def _precedes(self, element: int, other: int, key: float) -> bool:
        return bool(self.keys[element] > key or (self.keys[element] == key and element < other))

    def _gather(self, floor: float, negligible: float) -> float:
        """Forget the candidates that no longer matter, and return the largest key of the others. Those above the floor
        make up the band.
        """
        largest, kept, size = negligible, 0, 0
        for i in range(self.live_count):  # without a branch, as each would be a toss-up
            element = self.live[i]
            key = self.keys[element] - self.masks[self.is_done[element]]
            self.live[kept] = self.band[size] = element
            kept += key > negligible
            size += key > floor
            largest = max(largest, key)
        self.live_count, self.band_size = kept, size
        return largest

    def _take_band(self, size: int, largest: float, floor: float) -> None:
        is_swept = self.patience <= 0 and self.slack >= Params.slack_for_sweeps and floor > 1e-300
        if self.has_passes or not is_swept:
            size = self._sift(size)
        if size >= Params.worth_a_pass and self.has_passes:
            self._refresh(self.band, size, Params.worth_a_pass)
        if is_swept:
            self._sweep(size, largest, floor)
        else:
            self._work_through(np.asarray(self.band)[:size], floor)

    def _sift(self, size: int) -> int:
        """Keep those of the band that fit, and return their number."""
        kept = 0
        for i in range(size):
            if i % BLOCK == 0:
                self.independent.expect(self.band, i, min(i + BLOCK, size))
            self.band[kept] = self.band[i]
            kept += self._fits(self.band[i])
        return kept

    def _refresh(self, elements: Ints, count: int, fewest: int) -> None:
        """Bring the keys of the first so many up to date at once, if the state can and at least `fewest` are stale."""
        stale, size = np.empty(count, np.int32), 0
        for i in range(count):
            stale[size] = elements[i]
            size += (self.asked_at[elements[i]] != self.additions) & (self.asked_at[elements[i]] != ~self.additions)
        if size < fewest:
            return
        gains = self.state.ceilings(np.asarray(stale)[:size]) if self.has_ceilings else None
        self.has_ceilings, stamp = gains is not None, ~self.additions
        if gains is None:
            gains, stamp = self.state.gains(np.asarray(stale)[:size]), self.additions
        self.has_passes = gains is not None
        if gains is not None:
            for i in range(size):
                self.keys[stale[i]] = min(self.keys[stale[i]], gains[i])
                self.asked_at[stale[i]] = stamp
            self.meter.oracle_calls += len(gains)
            self.patience -= len(gains)

    def _sweep(self, size: int, threshold: float, floor: float) -> None:
        """Decreasing thresholds: every gain within the slack of the largest key is good enough, so no order is kept."""
        for i in range(size):
            self.band_keys[i] = self.keys[self.band[i]]
        while threshold > floor:
            threshold = max(floor, (1 - self.slack) * threshold)
            kept = due = 0
            for i in range(size):  # without a branch on the key, which would be a toss-up
                key = self.band_keys[i]
                self.band[kept] = self.due[due] = self.band[i]
                self.band_keys[kept], self.due_places[due] = key, kept
                kept += key > floor
                due += key > threshold
                if due == BLOCK or i + 1 == size:
                    self._try_due(due, threshold)
                    if self.count == self.room:
                        return
                    due = 0
            size = kept

    def _try_due(self, due: int, threshold: float) -> None:
        """Add each of the first so many of `due` that fits, and gains more than the threshold."""
        due = self._sift_due(due)  # about half do not fit, and their rows need not be fetched
        self._expect(self.due, 0, due)
        if self.state.is_slow_singly:
            self._refresh(self.due, due, Params.worth_a_block)
        sifted_at = self.count
        for i in range(due):
            element = self.due[i]
            self.meter.tick()
            key = self._gain(element) if self.keys[element] > threshold else self.keys[element]
            self.band_keys[self.due_places[i]] = 0.0 if key > threshold else key
            if key > threshold and (self.count == sifted_at or self._fits(element)):
                self._add(element)
                if self.count == self.room:
                    return

    def _sift_due(self, due: int) -> int:
        """Keep those that fit, and return their number. The others leave the band."""
        self.independent.expect(self.due, 0, due)
        fitting = kept = 0
        for i in range(due):  # a loop of its own, or each test would wait for the one before
            fitting += self._fits(self.due[i])
        for i in range(due if fitting < due else 0):
            element, place = self.due[i], self.due_places[i]
            self.due[kept], self.due_places[kept] = element, place
            self.band_keys[place] = 0
            kept += not self.is_done[element]
        return fitting

    def _expect(self, elements: Ints, first: int, end: int) -> None:
        for i in range(first, end):
            kernels.touch(self.asked_at[elements[i]])
            kernels.touch(self.keys[elements[i]])
        self.state.expect(elements, first, end)

    def _work_through(self, band: Ints, floor: float) -> None:
        band = band.compress(np.asarray(self.keys).take(band) > floor)
        heap, announced = Heap(band, np.asarray(self.keys).take(band)), 0
        while heap.size and self.count < self.room:
            if heap.line > announced:
                announced = min(heap.line + BLOCK, len(band))
                self.independent.expect(heap.elements, heap.line, announced)
                self._expect(heap.elements, heap.line, announced)
            element = heap.top()
            was_exact = self.asked_at[element] == self.additions
            if not self._fits(element) or self._gain(element) <= floor:
                heap.pop()
            elif was_exact or self.keys[element] > heap.runner_up_key() * (1 - self.slack * (self.patience <= 0)):
                heap.pop()
                self._add(element)
            else:
                heap.lower_top(self.keys[element])

    def _fits(self, element: int) -> bool:
        self.meter.tick()
        self.meter.matroid_operations += 1
        fits = self.independent.can_add(element)
        self.is_done[element] = not fits
        return fits

    def _gain(self, element: int) -> float:
        if self.asked_at[element] != self.additions:
            self.keys[element] = min(self.keys[element], self.state.gain(element))
            self.asked_at[element] = self.additions
            self.meter.oracle_calls += self.state.calls_per_gain
            self.patience -= 1
        return float(self.keys[element])

    def _add(self, element: int) -> None:
        self.order[self.count] = element
        self.count += 1
        self.is_done[element] = 1
        self.independent.add(element)
        if self.is_adaptive:
            self.state.add(element)
            self.additions += 1
        self.meter.matroid_operations += 1
        self.meter.done += self.progress


def gains_of(state: State, elements: Ints, meter: Meter) -> Floats:
    """The gain of each of these elements, which come in increasing order."""
    at_once = state.gains(np.asarray(elements))
    if at_once is not None:
        meter.oracle_calls += len(elements)
        return at_once
    gains = np.empty(len(elements))
    for i in range(len(elements)):
        _announce(state, elements, i, meter)
        gains[i] = state.gain(elements[i])
        meter.oracle_calls += 1
    return np.asarray(gains)


def add_all(state: State, elements: Ints, meter: Meter) -> None:
    for i in range(len(elements)):
        _announce(state, elements, i, meter)
        state.add(elements[i])


def replay(state: State, elements: Ints, meter: Meter) -> Floats:
    """Add these elements in order, and return the gain of each."""
    gains = np.empty(len(elements))
    for i in range(len(elements)):
        _announce(state, elements, i, meter)
        gains[i] = state.gain(elements[i])
        meter.oracle_calls += 1
        state.add(elements[i])
    return np.asarray(gains)


def _announce(state: State, elements: Ints, i: int, meter: Meter) -> None:
    """Open round i of a loop over these elements."""
    meter.tick()
    if i % BLOCK == 0:
        state.expect(elements, i, min(i + BLOCK, len(elements)))
