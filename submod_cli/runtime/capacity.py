"""The sizes beyond which input is refused at once, instead of exhausting the machine."""

import os
import sys
from contextlib import suppress
from functools import cache

from submod_cli.errors import InputError

NESTING = 100  # levels of lists and mappings
ALIASED_VALUES = 10_000_000  # values that YAML aliases may add to a document
SECTIONS = 100_000  # objectives in one instance, through terms and players
POSITIONS = 2**31 - 2  # elements, items or vertices
UNLISTED = 20_000_000  # rows, columns or vertices that a header may claim beyond those that its entries use
UNPACKED_RATIO = 200  # how much a compressed file may grow...
UNPACKED_ANYWAY = 1 << 28  # ...once it is past this many bytes
LARGEST_NUMBER = 1e100  # products and sums of such numbers stay finite


def memory() -> int:
    """The bytes that this process can hope for: the least of the machine's, its container's and its own limit."""
    limits = [1 << 46, _container_memory()]
    if sys.platform != "win32":
        import resource

        limits += [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"), resource.getrlimit(resource.RLIMIT_AS)[0]]
    return min(limit for limit in limits if limit > 0)


@cache
def _container_memory() -> int:
    """Or 0, where there is no such limit."""
    with suppress(OSError, ValueError), open("/sys/fs/cgroup/memory.max") as file:
        return int(file.read())
    return 0


def require_memory(size: float, what: str, advice: str = "") -> None:
    """Refuse `what` unless its `size` in bytes leaves a fifth of the memory for the rest of the run."""
    if size > 1 << 26 and size > 0.8 * (there_is := memory()):
        needs = f"{what} needs {size / 1e9:,.1f} GB of memory, and there is {there_is / 1e9:,.1f} GB in all"
        raise InputError(f"{needs}; {advice}" if advice else needs)


def require_plausible(claimed: int, entries: int, what: str, where: str) -> None:
    """Refuse a count in a header that is far beyond what the entries under it could use."""
    if not 0 <= claimed <= min(POSITIONS, 2 * entries + UNLISTED):
        raise InputError(f"{where}: the header claims {claimed:,} {what}, but there are only {entries:,} entries")


def unpacked_limit(packed: int) -> int:
    return min(max(UNPACKED_ANYWAY, UNPACKED_RATIO * packed), memory() // 3)
