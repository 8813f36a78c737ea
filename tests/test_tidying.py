"""Whole numbers show as such in JSON, however deep they lie."""

import json

import numpy as np
import pytest

from submod_cli.tidying import tidy


def test_whole_numbers_lose_their_point_at_any_depth():
    data = {"rows": {"a": {"n": 1}, "b": {"n": 2.0}}, "pairs": [["x"], [3.0, 0.5]], "deep": [[[4.0]]], "none": []}
    expected = '{"rows": {"a": {"n": 1}, "b": {"n": 2}}, "pairs": [["x"], [3, 0.5]], "deep": [[[4]]], "none": []}'
    assert json.dumps(tidy(data)) == expected


@pytest.mark.parametrize(
    ("numbers", "expected"), [([], "[]"), ([2, 0], "[2, 0]"), ([2, 0.5], "[2, 0.5]"), ([1e30, 1], "[1e+30, 1]")]
)
def test_arrays(numbers, expected):
    assert json.dumps(tidy(np.array(numbers, float).tolist())) == expected
