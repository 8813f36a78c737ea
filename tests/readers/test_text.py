"""The compiled loops over text, against the standard library."""

import csv
import io
import math
import random

import numpy as np
import pytest

from submod_cli.readers.text.cells import Cells
from submod_cli.readers.text.interner import Interner
from submod_cli.readers.text.numbers import number
from submod_cli.readers.text.splitter import split

pytestmark = pytest.mark.uncompiled


def word(rng, letters, longest):
    return "".join(rng.choices(letters, k=rng.randint(0, longest)))


@pytest.mark.parametrize("delimiter", ",;\t")
def test_cells_are_those_that_csv_wrote(delimiter):
    rng = random.Random(1)
    for _ in range(100):
        rows = [
            [word(rng, 'aé1 ,;\t"\n', 5).strip() for _ in range(rng.randint(2, 4))] for _ in range(rng.randint(1, 4))
        ]
        file = io.StringIO()
        csv.writer(file, delimiter=delimiter, lineterminator="\n").writerows(rows)
        found = split(file.getvalue().encode(), "t", delimiter)
        assert [found.cells[at : at + count] for at, count in zip(found.firsts, found.counts, strict=True)] == rows


def test_no_text_takes_the_splitter_out_of_bounds():
    rng = random.Random(2)
    for _ in range(1500):
        text = word(rng, 'a: ,\t"\n#', 12).encode()
        rows = split(text, "t", rng.choice(" ,\t:"), quotes=None)
        assert ((rows.cells.starts >= 0) & (rows.cells.starts <= rows.cells.ends)).all()
        assert (rows.cells.ends <= len(rows.cells.text)).all()


def test_decimals_are_those_of_float():
    rng = random.Random(3)
    texts = [word(rng, "0123456789" * 2 + ".e-+", 8) for _ in range(3000)]
    texts += [
        f"{rng.uniform(-1, 1) * 10 ** rng.randint(-30, 30):.{rng.randint(0, 20)}{rng.choice('ef')}}"
        for _ in range(3000)
    ]
    texts += ["9007199254740993", "1e23", "4.9e-324", "1e999", "0e99999999999999999999", "0." + "0" * 400 + "1"]
    for text, found in zip(texts, Cells.of(texts).decimals().tolist(), strict=True):
        try:
            assert found == float(text), text
        except ValueError:
            assert math.isnan(found), text


@pytest.mark.parametrize(
    ("text", "point", "expected"),
    [
        ("1,234.5", ".", 1234.5),
        ("1.234,5", ",", 1234.5),
        ("1 234 567", ".", 1234567),
        ("12'000", ".", 12000),
        ("12,34,567", ".", 1234567),
        ("−2", ".", -2),
        ("1,23", ".", None),
        ("0,123", ".", None),
        ("1.2.3", ".", None),
        ("0x10", ".", None),
    ],
)
def test_numbers_as_people_write_them(text, point, expected):
    assert number(text, point) == expected


def test_codes_are_those_of_a_dict():
    rng = random.Random(4)
    words = [word(rng, rng.choice(["01", "0123456789", "ab\0", "aé"]), rng.choice([3, 9, 24])) for _ in range(12_000)]
    index = {}
    codes, distinct = Cells.of(words).coded()
    assert codes.tolist() == [index.setdefault(each, len(index)) for each in words]
    assert distinct == list(index)
    assert distinct.find([words[7], "absent", "99999"]).tolist() == [index[words[7]], -1, index.get("99999", -1)]


def test_lines_of_small_numbers_are_coded_in_one_pass_or_declined():
    rng = random.Random(5)
    for _ in range(1000):
        text = word(rng, "0125  \t\n\n" * 4 + "x", 14)
        words, index = text.split(), {}
        found = Interner(200).number_lines(text.encode())
        if text.endswith("\n") and all(each in map(str, range(200)) for each in words):
            assert found[0].tolist() == [index.setdefault(each, len(index)) for each in words]
            assert found[1].tolist() == [len(line.split()) for line in text.splitlines()]
        else:
            assert found is None


@pytest.mark.parametrize("strings", [[], [""], ["a", "", "é東", "", "b\r\x0b"], ["two\nlines", "\n", "c"]])
def test_cells_give_back_their_strings(strings):
    order = np.arange(len(strings), dtype=np.int32)[::-1]
    assert Cells.of(strings).take(order) == strings[::-1]
