"""Arrays of records, for linked structures whose time goes in cache misses."""

import numpy as np

LINE = 64  # bytes in a cache line


def interleaved(count: int, *initial: int) -> list[memoryview]:
    """`count` records of int32 fields that start with these values. Returns one view a field.

    A record is addressed by its number times the number of fields, in every view alike. So `left[x]` and `right[x]`
    read as two arrays and lie side by side; with 2, 4 or 8 fields no record straddles two cache lines.
    """
    length = count * len(initial)
    if length >= 2**31:
        raise MemoryError(f"{count:,} records are too many for 32-bit addresses")
    block = np.empty(length + LINE // 4, np.int32)
    block = block[-block.ctypes.data % LINE // 4 :][:length]
    block.reshape(count, len(initial))[:] = initial
    return [block[field:].data for field in range(len(initial))]
