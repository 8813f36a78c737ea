import numpy as np
import pytest

from submod_cli.structures.records import LINE, interleaved


def test_fields_lie_side_by_side_from_the_start_of_a_cache_line():
    left, right = interleaved(3, 7, 8)
    right[2] = 9
    assert left.tolist() == [7, 8, 7, 9, 7, 8]
    assert np.asarray(left).ctypes.data % LINE == 0


def test_more_records_than_addresses_are_refused():
    with pytest.raises(MemoryError, match="too many"):
        interleaved(2**30, 0, 0)
