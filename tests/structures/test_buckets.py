import numpy as np
import pytest

from submod_cli.structures.buckets import Buckets

pytestmark = pytest.mark.uncompiled


def test_each_bucket_holds_what_was_put_in_it():
    rng = np.random.default_rng(0)
    for count, capacity, size in rng.integers(1, [4, 6, 12], (60, 3)).tolist():
        buckets, sets = Buckets(count, capacity, size), [set() for _ in range(count)]
        for bucket, element in rng.integers([count, size], size=(100, 2)).tolist():
            if element in sets[bucket]:
                sets[bucket].remove(element)
                buckets.remove(bucket, element)
            elif len(sets[bucket]) < capacity and not any(element in other for other in sets):
                sets[bucket].add(element)
                buckets.insert(bucket, element)
            for members, held, expected in zip(np.asarray(buckets.members), buckets.sizes, sets, strict=True):
                assert sorted(members[:held]) == sorted(expected)
