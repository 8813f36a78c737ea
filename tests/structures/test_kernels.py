import numpy as np
import pytest

from submod_cli.structures.kernels import Kernels
from tests.structures.matrices import STORAGES, WIDTHS, quarters, stored

pytestmark = pytest.mark.uncompiled


@pytest.mark.parametrize("storage", STORAGES)
@pytest.mark.parametrize("is_weighted", [False, True])
def test_loops_over_a_row_agree_with_their_formulas(storage, is_weighted):
    rng = np.random.default_rng(0)
    for width in WIDTHS:
        (plain, data), vector = stored(rng, storage, 6, width), quarters(rng, width)
        weights = quarters(rng, width) if is_weighted else np.ones(width)
        kernels = Kernels(data, weights if is_weighted else None)
        for row, entries in enumerate(plain):
            assert kernels.dot(row, vector) == sum(entries * vector)
            assert kernels.excess(row, vector) == sum(weights * np.maximum(entries - vector, 0))
            assert kernels.above(row, vector) == sum(entries > vector)


@pytest.mark.parametrize("storage", ["sparse", "pattern"])
def test_flagged_entries_are_counted(storage):
    rng = np.random.default_rng(0)
    for width in WIDTHS:
        (plain, data), flags = stored(rng, storage, 40, width), rng.integers(2, size=width, dtype=np.uint8)
        rows, out = rng.integers(40, size=30, dtype=np.int32), np.full(30, np.nan)
        Kernels(data).flagged_each(rows, flags, out)
        assert out.tolist() == ((plain[rows] > 0) @ flags.astype(int)).tolist()


def test_inner_products_stop_at_the_given_column():
    rng = np.random.default_rng(0)
    plain = quarters(rng, 2, 70)
    for count in range(71):
        assert Kernels(plain).inner(0, 1, count) == sum(plain[0, :count] * plain[1, :count])


def test_singles_are_summed_as_doubles():
    row = np.array([[2.0**24] + [1.0] * 999], np.float32)
    assert Kernels(row).dot(0, np.ones(1000)) == Kernels(row).excess(0, np.zeros(1000)) == 2**24 + 999


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_envelopes_agree_with_their_formula(dtype):
    rng = np.random.default_rng(0)
    for width, count in [(1, 1), (31, 33), (32, 32), (70, 65), (5, 0)]:
        plain, weights = (quarters(rng, 80, width) - 1).astype(dtype), quarters(rng, width)
        length, lines = rng.integers(1, 5, width, np.int32), quarters(rng, 5 * width, 3)
        first, rows = 5 * rng.permutation(width), rng.integers(80, size=count, dtype=np.int32)
        out = np.full(count, np.nan)
        Kernels(plain).envelope_each(rows, first, length, lines, weights, out)
        for row, found in zip(plain[rows].tolist(), out, strict=True):
            own = (lines[start : start + size] for start, size in zip(first, length, strict=True))
            heights = [[y + slope * (at - x) for x, slope, y in some] for at, some in zip(row, own, strict=True)]
            assert found == sum(weights * [max(0, *some) for some in heights])
