"""What all cores bring to the default run, beside the most that this machine could give.

Virtual cores often share a physical one, with each other or with strangers. So each round also runs one single-threaded
copy on every core at once: no program can gain more from its threads than those copies gain together.
"""

import argparse
import statistics
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from benchmarks.markdown import Table, duration, times
from benchmarks.measure import solve
from submod_cli.runtime.threads import available


def one_round(instance: Path, cores: int) -> tuple[float, float, float]:
    """The seconds on one thread, on all cores, and on one thread while every other core does the same."""
    alone, threaded = (solve(instance, "--threads", threads) for threads in (1, cores))
    if alone.result["selected"] != threaded.result["selected"]:
        raise SystemExit(f"{instance}: the number of threads changed the answer")
    with ThreadPoolExecutor(cores) as pool:
        copies = [pool.submit(solve, instance, "--threads", 1) for _ in range(cores)]
    return alone.seconds, threaded.seconds, statistics.harmonic_mean([copy.result().seconds for copy in copies])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", nargs="+", type=Path, metavar="FILE")
    parser.add_argument("--repeats", type=int, default=9, help="rounds, of which the medians are shown")
    args, cores = parser.parse_args(), available()
    table = Table("Threads", "instance", "one thread", f"{cores} threads", "gain", "gain of separate processes")
    for instance in args.instances:
        rounds = [one_round(instance, cores) for _ in range(args.repeats)]
        alone, threaded, crowded = map(statistics.median, zip(*rounds, strict=True))
        gains = times(alone / threaded), times(cores * alone / crowded)
        table.row(instance.stem, duration(alone), duration(threaded), *gains)


if __name__ == "__main__":
    main()
