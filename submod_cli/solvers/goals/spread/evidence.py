"""The samples of one run, each with its share of the risk. confidence.py says why its bounds hold."""

from collections.abc import Iterator
from contextlib import contextmanager

from submod_cli.arrays import Ints
from submod_cli.objectives.influence.objective import Influence, key_of
from submod_cli.objectives.influence.sampling import Sample, Sampler
from submod_cli.solvers.bounds.hoeffding import Interval, trials_for
from submod_cli.solvers.goals.spread.confidence import Risk
from submod_cli.solvers.run.context import Run


class Params:
    first_work, first_sets = 4e6, 1 << 14  # the most for the first sample
    most_sets = 1 << 28  # in any sample: where equal sets keep it small, nothing else would end a run for a gap of 0
    largest_check = 6  # times the last sample: a check takes no memory and no solving, so it is the cheaper side


class Evidence:
    def __init__(self, run: Run, f: Influence) -> None:
        self.f, self.stats, self.random = f, run.stats, run.random.fork()
        self.sampler = Sampler(f.network, f.weights, f.groups, run.matroid.usable)
        self.above, self.below = Risk(f.confidence), Risk(f.confidence)
        self.most_trials = Params.most_sets / (self.sampler.sets_per_trial or 1e-9)
        self.first_trials = self.sampler.trials_within(Params.first_work, Params.first_sets)
        self.trials = self.first_trials  # of the last whole sample
        self._lower: dict[bytes, float] = {}

    def sample(self, trials: float, sentinel: int | None) -> tuple[Sample, Interval]:
        """A sample to solve, and what it shows of a best selection."""
        interval = Interval(trials, self.above.take() / len(self.f.units))
        with self._phase("sample", trials):
            sample = self.sampler.sample(trials, self.random.bits(), sentinel)
        self.trials = trials
        return sample, interval

    def check(self, selection: Ints, trials: float) -> None:
        """Bound this selection's value from below, on a sample of its own."""
        interval = Interval(trials, self.below.take())
        with self._phase("check", trials):
            seen = float(self.sampler.shares(selection, trials, self.random.bits()).min())
        self._lower[key_of(selection)] = max(self.lower(selection), self.f.most * interval.lower(seen))

    def lower(self, selection: Ints) -> float:
        """The best lower bound so far on this selection's value."""
        return self._lower.get(key_of(selection)) or self.f.least_value(selection)

    def has_checked(self, selection: Ints) -> bool:
        return key_of(selection) in self._lower

    def trials_to_show(self, value: float, wanted: float) -> float:
        """The size of a check that is likely to prove `wanted` of a selection of about this value; infinite if that is
        more than the last sample warrants. A third of the room is for the errors of the check and of the value.
        """
        if value <= wanted:
            return float("inf")
        trials = trials_for((2 * value + wanted) / 3 / self.f.most, wanted / self.f.most, self.below.next)
        return max(trials, 1.0) if trials <= self.largest_check else float("inf")

    @property
    def largest_check(self) -> float:
        return min(Params.largest_check * self.trials, self.most_trials)

    def check_margin(self, value: float) -> float:
        """About how far above `value` a selection must be for the largest check to show that it is worth so much."""
        return 1.5 * (self.f.most * Interval(self.largest_check, self.below.next).upper(value / self.f.most) - value)

    @contextmanager
    def _phase(self, name: str, trials: float) -> Iterator[None]:
        """Its record lists the size of each whole sample."""
        with self.stats.phase(name) as record:
            yield
            record.setdefault("sets", []).append(round(trials) * len(self.f.units))
