"""Stretches of a text, put together so that they can be decoded at once."""

import numpy as np

from submod_cli.arrays import Longs


def as_lines(text: bytes, starts: Longs, ends: Longs) -> bytes:
    """Each stretch, with a line feed after it."""
    lines, end = np.empty(np.subtract(ends, starts).sum() + len(starts), np.uint8), 0
    for cell in range(len(starts)):
        for at in range(starts[cell], ends[cell]):
            lines[end] = text[at]
            end += 1
        lines[end] = 10
        end += 1
    return np.asarray(lines).tobytes()
