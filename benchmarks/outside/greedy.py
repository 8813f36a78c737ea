"""A peer's lazy greedy on one file: greedy.py apricot|submodlib FILE K. Prints its choice and its times as JSON.

FILE is a similarity matrix (.npy) for facility location, or lines of sets for coverage.
"""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from time import perf_counter

import numpy as np

seconds: dict[str, float] = {}


@contextmanager
def timed(stage: str) -> Iterator[None]:
    started = perf_counter()
    yield
    seconds[stage] = perf_counter() - started


def read_sets(path: str) -> tuple[list[set[int]], int]:
    """The sets, and a number above all their items."""
    with open(path) as file:
        sets = [set(map(int, line.split())) for line in file]
    return sets, max(map(max, sets)) + 1


def with_submodlib(path: str, k: int) -> list[int]:
    from submodlib import FacilityLocationFunction, SetCoverFunction  # type: ignore[import-not-found]

    if path.endswith(".npy"):
        with timed("read"):
            matrix = np.load(path)
        with timed("set-up"):
            function = FacilityLocationFunction(n=len(matrix), mode="dense", sijs=matrix, separate_rep=False)
    else:
        with timed("read"):
            sets, items = read_sets(path)
        with timed("set-up"):
            function = SetCoverFunction(n=len(sets), cover_set=sets, num_concepts=items)
    with timed("solver"):
        picks = function.maximize(budget=k, optimizer="LazyGreedy", show_progress=False)
    return [element for element, _ in picks]


def with_apricot(path: str, k: int) -> list[int]:
    from apricot import FacilityLocationSelection, MaxCoverageSelection  # type: ignore[import-not-found]
    from numba.core.event import install_timer  # type: ignore[import-not-found]
    from scipy.sparse import csr_matrix

    if path.endswith(".npy"):
        with timed("read"):
            matrix = np.load(path)
        selector = FacilityLocationSelection(k, metric="precomputed", optimizer="lazy")
    else:
        with timed("read"):
            sets, _ = read_sets(path)
        with timed("set-up"):
            columns = np.fromiter(chain.from_iterable(sets), np.int32)
            matrix = csr_matrix((np.ones(len(columns)), columns, np.cumsum([0, *map(len, sets)])))
            del sets
        selector = MaxCoverageSelection(k, optimizer="lazy")
    with timed("solver"), install_timer("numba:compiler_lock", lambda spent: seconds.update(JIT=spent)):
        selector.fit(matrix)
    seconds["solver"] -= seconds["JIT"]
    return [int(element) for element in selector.ranking]


if __name__ == "__main__":
    peer, path, k = sys.argv[1:]
    selected = {"apricot": with_apricot, "submodlib": with_submodlib}[peer](path, int(k))
    print(json.dumps({"selected": selected, "seconds": seconds}))
