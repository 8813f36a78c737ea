"""An instance file together with what the command line says about it."""

import math
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple

from submod_cli.options import Options
from submod_cli.problem import Problem
from submod_cli.result import Result
from submod_cli.runtime.threads import limited_to
from submod_cli.runtime.watch import deadline

GRACE = 1.0  # seconds past the time limit that reading may take: a late answer is worth more than none
BLAS_THREADS = ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


class Request(NamedTuple):
    instance: str
    settings: Sequence[str]  # KEY=VALUE
    allow_python: bool
    flags: Mapping[str, Any]  # options of the solver, None where not given

    def load(self, started: float) -> tuple[Problem, Options]:
        """The problem, and its options with the flags on top. The run began when `perf_counter()` was `started`."""
        with self.reading(started):
            from submod_cli.instance.load import load, parse_overrides

            problem = load(self.instance, overrides=parse_overrides(self.settings), allow_python=self.allow_python)
        return problem, Options.of(problem.solver, self.flags)

    @contextmanager
    def reading(self, started: float) -> Iterator[None]:
        """Check the flags, and hold the block to their threads and time."""
        given = Options.of(self.flags)
        if given.threads:  # NumPy's linear algebra looks at these once, when it is imported
            os.environ.update(dict.fromkeys(BLAS_THREADS, str(given.threads)))
        with limited_to(given.threads), deadline(started + (given.time_limit or math.inf) + GRACE):
            yield

    def noted_in(self, result: Result) -> Result:
        """The result with the settings beside the instance's path, which alone would not say what was solved."""
        return replace(result, instance={**result.instance, "set": list(self.settings)}) if self.settings else result
