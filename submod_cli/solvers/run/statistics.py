"""What each phase of a run has cost."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from time import perf_counter
from typing import Any

from submod_cli.objectives.objective import Objective, UserFunction
from submod_cli.runtime.meter import Meter
from submod_cli.runtime.user_code import Tally


class Statistics:
    def __init__(self, objective: Objective, meter: Meter, started: float, tallies: Sequence[Tally] = ()) -> None:
        """`tallies` are those of the users' own constraints."""
        self.tallies = tallies
        self.objective = objective
        self.meter = meter
        self.started = started
        self.phases: dict[str, dict[str, Any]] = {}
        self.extras: dict[str, Any] = {}  # further keys of a result's `stats`

    @property
    def oracle_calls(self) -> int:
        return self.objective.calls if isinstance(self.objective, UserFunction) else self.meter.oracle_calls

    @contextmanager
    def phase(self, name: str) -> Iterator[dict[str, Any]]:
        """Charge the block to this phase, which may be entered many times. The block can add figures to the record."""
        record = self.phases.setdefault(name, {"name": name, "seconds": 0, "oracle_calls": 0, "matroid_operations": 0})
        before = self._readings()
        self.meter.begin(name)
        try:
            yield record
        finally:
            for key, reading in self._readings().items():
                record[key] = record.get(key, 0) + reading - before[key]

    def to_dict(self) -> dict[str, Any]:
        phases = [{**record, "seconds": _rounded(record["seconds"])} for record in self.phases.values()]
        seconds = max(perf_counter() - self.started, sum(phase["seconds"] for phase in phases))
        return {**self.counts(), "seconds": _rounded(seconds), "phases": phases, **self.extras}

    def counts(self) -> dict[str, int]:
        tests = {"independence_tests": sum(tally.calls for tally in self.tallies)} if self.tallies else {}
        return {"oracle_calls": self.oracle_calls, "matroid_operations": self.meter.matroid_operations, **tests}

    def _readings(self) -> dict[str, float]:
        return {"seconds": perf_counter(), **self.counts()}


def _rounded(seconds: float) -> float:
    return round(seconds * 1e6) / 1e6
