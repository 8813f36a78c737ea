"""Keeping a part of a matrix that is made a band of rows at a time."""

from collections.abc import Iterable
from threading import Lock

from submod_cli.arrays import Ints, SparseRows
from submod_cli.data import sparse
from submod_cli.runtime.capacity import require_memory

ENTRY = 36  # bytes that a kept pair takes while the matrix is put together
BLOCK = 1 << 23  # entries; arrays so large go back to the system when they are freed, and small ones do not
ADVICE = "lower the `radius` that keeps them; facility location on points or a graph needs none"


def require_entries(count: float) -> None:
    require_memory(ENTRY * count, f"keeping {count:,.0f} pairs of a client and a candidate", ADVICE)


class Allowance:
    """Refuses parts of a matrix as soon as they outgrow the memory together. Threads may share one."""

    def __init__(self) -> None:
        self.entries, self.lock = 0, Lock()

    def spent_on(self, part: SparseRows) -> SparseRows:
        with self.lock:
            self.entries += len(part.columns)
            require_entries(self.entries)
        return part


def in_blocks(parts: Iterable[SparseRows], width: int) -> list[SparseRows]:
    """The same rows in fewer parts, within an allowance. To stack these takes hardly more memory than they have."""
    blocks, waiting, allowance, due = [], [], Allowance(), BLOCK
    for part in parts:
        waiting.append(allowance.spent_on(part))
        if allowance.entries >= due:
            blocks.append(sparse.stacked(waiting, width))
            due = allowance.entries + BLOCK
    return blocks + waiting


def gathered(parts: Iterable[SparseRows], width: int, places: Ints | None = None) -> SparseRows:
    """`sparse.stacked`, within an allowance. Rows that go to `places` fill all of the matrix at once, so blocks would
    save nothing.
    """
    whole = in_blocks(parts, width) if places is None else list(map(Allowance().spent_on, parts))
    return sparse.stacked(whole, width, places)
