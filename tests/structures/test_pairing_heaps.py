import numpy as np
import pytest

from submod_cli.structures.pairing_heaps import PairingHeaps

pytestmark = pytest.mark.uncompiled


def test_each_top_has_the_least_key_of_its_heap():
    rng = np.random.default_rng(0)
    for size in range(1, 40):
        heaps, tops, keys = PairingHeaps(size), [-1, -1], [{}, {}]
        for _ in range(300):
            heap = rng.integers(2)
            item = tops[heap] if keys[heap] and rng.random() < 0.2 else int(rng.integers(size))
            if item in keys[heap]:
                del keys[heap][item]
                tops[heap] = heaps.remove(tops[heap], item)
            elif item not in keys[1 - heap]:
                keys[heap][item] = int(rng.integers(5))
                tops[heap] = heaps.insert(tops[heap], item, keys[heap][item])
            if keys[heap]:
                assert heaps.key(tops[heap]) == keys[heap][tops[heap]] == min(keys[heap].values())
            else:
                assert tops[heap] == -1
