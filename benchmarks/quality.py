"""The default `submod solve` beside plain greedy and the integer-programming solver HiGHS: how good, and how soon.

The goal: wherever HiGHS needs over 10 s to prove the optimum, come within 0.1% of it at least ten times sooner.
"""

import argparse
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from benchmarks.markdown import Table, duration, percent
from benchmarks.measure import Failed, outside, require_outside, solve
from benchmarks.milp import NoModel, Program
from submod_cli.families.generate import generate
from submod_cli.instance.load import load

SLOW, NEAR, SOONER = 10.0, 0.001, 10  # the three numbers of the goal
SAME = 1e-6  # shortfalls that differ by less are a tie

# Most are of a size at which HiGHS needs from seconds to a minute. Random sets defeat it at any size worth solving.
GENERATED: dict[str, tuple[str, dict[str, Any]]] = {
    "sets": ("sets", {"size": 5_000, "k": 100}),
    "weighted-sets, partition": ("weighted-sets", {"size": 1_000, "matroid": "partition"}),
    "weighted-sets, graphic": ("weighted-sets", {"size": 1_000, "matroid": "graphic"}),
    "planted": ("planted", {"size": 400}),
    "trap": ("trap", {"size": 2_000}),
    "map": ("map", {"size": 2_000, "k": 10}),
    "map, partition": ("map", {"size": 1_000, "k": 8, "matroid": "partition"}),
    "p-median": ("p-median", {"size": 400}),
    "p-median, partition": ("p-median", {"size": 200, "matroid": "partition"}),
    "p-median-graph": ("p-median-graph", {"size": 300, "k": 10}),
    "cosines": ("cosines", {"size": 300}),
    "embeddings": ("embeddings", {"size": 600}),
    "welfare": ("welfare", {"size": 100, "players": 25}),
}
COLUMNS = ("greedy short", "time", "auto short", "proven gap", "time", "HiGHS short", "proven gap", "time", "goal")
NOTE = """*Short* is the distance to the best answer of the three, and *proven gap* that from a tool's answer to its own
bound. Both are shares of the best value, or of the least cost where the instance has one. submod's times include
starting and reading. HiGHS's are for solving alone; it has {limit:g} s, and calls a gap of 0.01% optimal. Where it
proves nothing, the goal is judged by the best answer and by that limit, and is marked *unproven*."""


class Outcome(NamedTuple):
    value: float
    bound: float | None
    seconds: float
    proven: bool
    cost: float | None = None


class Yardstick(NamedTuple):
    best: float
    scale: float

    @classmethod
    def of(cls, auto: Outcome, *others: Outcome) -> "Yardstick":
        best = max(outcome.value for outcome in (auto, *others))
        return cls(best, (best if auto.cost is None else auto.cost - (best - auto.value)) or 1.0)

    def short(self, outcome: Outcome) -> float:
        return (self.best - outcome.value) / self.scale

    def cells(self, outcome: Outcome) -> list[str]:
        gap = "none" if outcome.bound is None else percent((outcome.bound - outcome.value) / self.scale)
        return [percent(self.short(outcome)), gap, duration(outcome.seconds)]


def by_submod(instance: Path, *options: object) -> Outcome:
    result = solve(instance, *options).result
    seconds, cost = result["stats"]["seconds"], result["details"].get("cost")
    return Outcome(result["value"], result["upper_bound"], seconds, result["status"] == "optimal", cost)


def by_highs(instance: Path, limit: float) -> Outcome:
    """Raises NoModel if it has no try, and Failed if that ends without an answer."""
    problem = load(instance)
    program = Program(problem)
    with tempfile.TemporaryDirectory() as folder:
        program.save(path := Path(folder, "program.npz"))
        result = outside("highs", path, limit, timeout=2 * limit + 30).result  # presolve can overrun the limit
    if result["selected"] is None:
        raise Failed("no answer")
    chosen = np.array(result["selected"], np.int32)
    assert not problem.matroid.violations(chosen, problem.ids) + problem.matroid.shortfalls(chosen), "a wrong model"
    bound = None if result["bound"] is None else result["bound"] + program.offset
    return Outcome(problem.objective.value(chosen), bound, result["seconds"], result["proven"])


def goal(instance: Path, auto: Outcome, highs: Outcome, limit: float, yardstick: Yardstick) -> str:
    """Empty where the goal asks nothing. If the default run misses it, one more is told how long it has."""
    allowed = min(highs.seconds, limit) / SOONER
    if allowed * SOONER <= SLOW:
        return ""

    def meets(outcome: Outcome) -> bool:
        return yardstick.short(outcome) <= NEAR and outcome.seconds <= allowed

    verdict = "met"
    if not meets(auto):
        verdict = "met with --time-limit" if meets(by_submod(instance, "--time-limit", 0.9 * allowed)) else "MISSED"
    return verdict if highs.proven else f"{verdict} (unproven)"


def compare(instance: Path, limit: float, tally: Counter[str]) -> list[str]:
    """The cells of an instance's row. `tally` counts how it went."""
    greedy, auto = by_submod(instance, "-a", "greedy"), by_submod(instance)
    try:
        highs = by_highs(instance, limit)
    except (NoModel, Failed) as reason:
        yardstick, theirs = Yardstick.of(auto, greedy), [str(reason)]
        tally["HiGHS had no model" if isinstance(reason, NoModel) else "HiGHS gave no answer"] += 1
    else:
        yardstick = Yardstick.of(auto, greedy, highs)
        verdict = goal(instance, auto, highs, limit, yardstick)
        theirs, lead = [*yardstick.cells(highs), verdict], yardstick.short(highs) - yardstick.short(auto)
        tally["auto " + ("tied with" if abs(lead) <= SAME else "beat" if lead > 0 else "lost to") + " HiGHS"] += 1
        tally["HiGHS proved its answer optimal"] += highs.proven
        if verdict:
            tally[f"goal {verdict}"] += 1
    tally["auto proved its answer optimal"] += auto.proven
    if auto.bound is not None and auto.bound < yardstick.best * (1 - SAME):
        raise Failed(f"auto's bound {auto.bound} is below the answer {yardstick.best}")
    return [percent(yardstick.short(greedy)), duration(greedy.seconds), *yardstick.cells(auto), *theirs]


def generated(folder: Path, seed: int) -> list[tuple[str, Path]]:
    return [
        (f"generated {name}", generate(family, folder / name, seed, **settings).path)
        for name, (family, settings) in GENERATED.items()
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, help="instance files, or folders of them")
    parser.add_argument("--time-limit", type=float, default=60, metavar="SECONDS", help="for HiGHS (default 60)")
    parser.add_argument("--no-generated", action="store_true", help="leave out the generated instances")
    parser.add_argument("--seed", type=int, default=0, help="of the generated instances")
    arguments = parser.parse_args()
    if missing := [path for path in arguments.paths if not path.exists()]:
        parser.error(f"there is no {missing[0]}")
    require_outside()
    files = [file for path in arguments.paths for file in (sorted(path.glob("*.y*ml")) if path.is_dir() else [path])]
    instances, tally = [(file.stem, file) for file in files], Counter[str]()
    with tempfile.TemporaryDirectory() as folder:
        if not arguments.no_generated:
            instances += generated(Path(folder), arguments.seed)
        table = Table("Quality", "instance", *COLUMNS, note=NOTE.format(limit=arguments.time_limit))
        for name, instance in instances:
            try:
                table.row(name, *compare(instance, arguments.time_limit, tally))
            except Failed as failure:
                table.row(name, failure)
                tally["submod failed"] += 1
    summary = Table(f"Of {len(instances)} instances", "outcome", "instances")
    for outcome, count in sorted(tally.items()):
        summary.row(outcome, count)


if __name__ == "__main__":
    main()
