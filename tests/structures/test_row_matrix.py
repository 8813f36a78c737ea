import numpy as np
import pytest

from submod_cli.runtime.threads import limited_to
from submod_cli.structures.row_matrix import RowMatrix
from tests.structures.matrices import STORAGES, WIDTHS, quarters, stored


@pytest.mark.uncompiled
@pytest.mark.parametrize("storage", STORAGES)
def test_passes_over_rows_agree_with_their_formulas(storage):
    rng = np.random.default_rng(0)
    for width in WIDTHS:
        (plain, data), vector, weights = stored(rng, storage, 6, width), quarters(rng, width), quarters(rng, width)
        matrix, rows = RowMatrix(data, weights), rng.permutation(6)[: rng.integers(7)].astype(np.int32)
        chosen = plain[rows]
        assert np.array_equal(matrix.dots(rows, vector), chosen @ vector)
        assert np.array_equal(matrix.excesses(rows, vector), np.maximum(chosen - vector, 0) @ weights)
        assert np.array_equal(matrix.tally(rows, vector, False), (chosen > vector).sum(axis=0))
        assert np.array_equal(matrix.tally(rows, vector, True), (chosen * (chosen > vector)).sum(axis=0))
        ranked = np.sort(np.vstack([chosen, np.zeros((3, width))]), axis=0)[::-1]
        for depth in (1, 2, 3):
            assert np.array_equal(matrix.largest(rows, depth), ranked[:depth])
        places, best = matrix.argmax(rows)
        assert np.array_equal(best, ranked[0])
        assert not len(rows) or np.array_equal(places[best > 0], chosen.argmax(axis=0)[best > 0])


@pytest.mark.uncompiled
@pytest.mark.parametrize("storage", STORAGES)
def test_what_is_left_above_a_floor_comes_only_if_it_fits(storage):
    rng = np.random.default_rng(0)
    for width in WIDTHS:
        (plain, data), floor = stored(rng, storage, 6, width), quarters(rng, width)
        expected = np.maximum(plain - floor, 0)
        count = np.count_nonzero(expected)
        rest, found = RowMatrix(data).less(floor, count), np.zeros_like(plain)
        found[rest.row_of_entries(), rest.columns] = rest.values
        assert np.array_equal(found, expected)
        assert count == 0 or RowMatrix(data).less(floor, count - 1) is None


def test_the_number_of_threads_changes_no_bit():
    rng = np.random.default_rng(0)
    matrix, level, rows = (
        RowMatrix(rng.random((2001, 2001), np.float32)),
        rng.random(2001),
        np.arange(2001, dtype=np.int32),
    )
    answers = set()
    for threads in (1, 2, 3):
        with limited_to(threads):
            answers.add(matrix.excesses(rows, level).tobytes() + matrix.dots(rows, level).tobytes())
    assert len(answers) == 1
