import numpy as np
import pytest

from submod_cli.structures.heap import Heap

pytestmark = pytest.mark.uncompiled


def test_the_top_is_the_first_in_sorted_order():
    rng = np.random.default_rng(0)
    for size in range(100):
        elements, keys = np.sort(rng.permutation(2 * size)[:size]).astype(np.int32), rng.integers(6, size=size) / 2
        heap, entries = Heap(elements, keys), list(zip(-keys, elements, strict=True))
        while entries:
            entries.sort()
            assert (heap.size + size - heap.line, heap.top()) == (len(entries), entries[0][1])
            assert heap.runner_up_key() == (-entries[1][0] if len(entries) > 1 else 0)
            key, element = entries.pop(0)
            if rng.random() < 0.4:
                heap.pop()
            else:
                key = max(0, -key - rng.integers(3) / 2)
                heap.lower_top(key)
                entries.append((-key, element))
        assert heap.size == 0
