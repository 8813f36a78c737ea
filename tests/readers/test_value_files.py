"""A value for each id, and the elements under `include`."""

import datetime
import json

import numpy as np
import pandas as pd
import pytest

from submod_cli import InputError, build
from submod_cli.ids import Ids, Numbered
from submod_cli.instance.load import elements_of
from submod_cli.readers.kinds.read_subset import read_subset
from submod_cli.readers.kinds.read_values import read_column
from tests.readers.writers import by_name, parquet, workbook
from tests.views import assert_says, npy, refusal

SERIES = pd.Series([1.5, 4.0, 2.0], pd.Index([30, 10, 20], name="id"), name="value")
VALUES = {"30": 1.5, "10": 4, "20": 2}


def values(source):
    column = read_column(source)
    return dict(zip(column.ids, column.numbers().tolist(), strict=True))


SAME = {
    "parquet index": ({"v.parquet": SERIES.to_frame().to_parquet()}, {}),
    "parquet index without a name": (
        {"v.parquet": SERIES.rename_axis(None).to_frame().assign(n=1).to_parquet()},
        {"value": "value"},
    ),
    "parquet counter": ({"v.parquet": SERIES.reset_index().set_axis([7, 3, 5]).to_parquet()}, {}),
    "series": ({"v.json": SERIES.to_json()}, {}),
    "split": ({"v.json": SERIES.to_json(orient="split")}, {}),
    "table": ({"v.json": SERIES.to_json(orient="table")}, {}),
    "columns": ({"v.json": SERIES.reset_index().to_json()}, {}),
    "one column": ({"v.json": SERIES.to_frame().to_json()}, {}),
    "records": ({"v.json": SERIES.reset_index().to_json(orient="records")}, {}),
    "id last": ({"v.csv": "people,id\n1.5,30\n4,10\n2,20\n"}, {}),
    "titled as its key": ({"v.csv": "Data,site\n1.5,30\n4,10\n2,20\n"}, {}),
    "remarks": ({"v.csv": "zone,people,Comment\n30,1.5,\n10,4,checked\n20,2,\n"}, {}),
    "other case": ({"v.csv": "ZONE,People\n30,1.5\n10,4\n20,2\n"}, {"id": "Zone", "value": "people"}),
    "repeated": ({"v.csv": "site,zone,n\na,30,1.5\na,10,4\nb,10,4.0\nb,20,2\n"}, {"id": "zone", "value": "n"}),
    "text in a workbook": ({"v.xlsx": workbook(["id", "value"], [30.0, "1,5"], ["10", 4], [20, "2"])}, {}),
    "parts": ({"v1.json": '{"30": 1.5}', "v2.json": '{"10": 4, "20": 2}'}, {"file": "v*"}),
}


@pytest.mark.parametrize(("files", "options"), **by_name(SAME))
def test_values(through, files, options):
    assert through(values, files, **options) == VALUES


def test_ids_that_look_like_something_else(through):
    assert through(values, {"v.xlsx": workbook(["id", "value"], [datetime.date(2020, 2, 3), 1])}) == {"2020-02-03": 1}
    assert through(values, {"v.csv": "sign,value\n+,1\n#,2\n%,3\n"}) == {"+": 1, "#": 2, "%": 3}


REFUSED = {
    "only ids": ({"v.csv": "site\n0\n1\n2\n"}, {}, "`value`"),
    "disagrees": ({"v.csv": "site,zone,n\na,z,1\nb,z,2\n"}, {"id": "zone", "value": "n"}, "line 2 has '1'"),
    "formula": ({"v.xlsx": workbook(["id", "value"], ["a", 1], ["b", "=B2*2"])}, {}, "formula"),
    "error": ({"v.xlsx": workbook(["id", "value"], ["a", 1], ["#N/A", 2])}, {}, "#N/A"),
    "date": (
        {"v.xlsx": workbook(["id", "value"], ["a", 1], ["b", datetime.date(2020, 5, 1)], ["c", 2])},
        {},
        "2020-05-01",
    ),
}


@pytest.mark.parametrize(("files", "options", "word"), **by_name(REFUSED))
def test_refusals(through, files, options, word):
    assert_says(refusal(through, values, files, **options), word)


SITES = "rent,site,open,state\n9,d,yes,Built\n7,b,1,Built\n8,c,,planned\n5,a,FALSE,planned\n"
SUBSETS = {
    "flags": ({"s.csv": SITES}, {"id": "site", "value": "open"}),
    "flags, ids found": ({"s.csv": SITES}, {"value": "open"}),
    "equals": ({"s.csv": SITES}, {"id": "site", "value": "state", "equals": "Built"}),
    "equals a number": ({"s.csv": "id,phase\na,1.0\nb,2.0\nc,\nd,2.0\n"}, {"value": "phase", "equals": 2}),
    "missing flags": ({"s.csv": "id,on\na,NA\nb,1\nc,\nd,1\n"}, {"value": "on"}),
    "parquet flags": ({"s.parquet": parquet(id=list("abd"), on=[False, True, True])}, {"value": "on"}),
    "mask": ({"s.txt": "0\n1\n0\n1\n"}, {}),
    "mask by savetxt": ({"s.txt": "".join(f"{flag:.18e}\n" for flag in (0, 1, 0, 1))}, {}),
    "mask with a title": ({"s.csv": "built\nFalse\nTrue\nFalse\nTrue\n"}, {}),
    "mask with a counter": ({"s.csv": pd.Series([False, True] * 2, name="built").to_csv()}, {}),
    "mask column": ({"s.csv": "x,built\n2,0\n2,1\n5,0\n3,1\n"}, {"value": "built"}),
    "mask array": ({"s.npy": npy([False, True, False, True])}, {}),
    "mask list": ({"s.json": "[false, true, false, true]"}, {}),
    "mapping": ({"s.yaml": "{a: no, d: yes, b: 1}"}, {}),
    "json result": ({"r.json": json.dumps({"selected": ["b", "d"], "gains": [2, 1], "details": {}})}, {}),
    "json result by any name": ({"r.out": json.dumps({"selected": ["b", "d"]}, indent=2)}, {}),
    "csv result": ({"r.csv": "rank,id,gain\n1,b,2\n2,d,1\n"}, {}),
}


@pytest.mark.parametrize(("files", "options"), **by_name(SUBSETS))
def test_subsets(through, files, options):
    assert sorted(through(read_subset, files, Ids("abcd"), **options)) == [1, 3]


def test_zeros_and_ones_among_numbered_elements(through):
    ids = Numbered(4)
    assert_says(refusal(through, read_subset, {"s.json": "[0, 1, 0, 1]"}, ids), "mask")
    assert_says(refusal(through, read_subset, {"s.json": "[0, 1, 0]"}, ids), "mask", "4 elements")
    assert through(read_subset, {"s.json": "[1, 0]"}, ids).tolist() == [1, 0]
    assert through(read_subset, {"s.txt": "0\n1\n0\n1\n"}, ids, value=0).tolist() == [1, 3]
    assert through(read_subset, {"s.npy": npy([0, 1, 0, 1])}, ids, value=0).tolist() == [1, 3]


@pytest.mark.parametrize("mask", [np.array([False, True, True]), pd.Series({"c": True, "a": False, "b": True})])
def test_masks_from_python(mask):
    problem = build({"type": "modular", "values": dict.fromkeys("abc", 1)}, {"type": "uniform", "k": 1}, exclude=mask)
    assert sorted(problem.exclude) == [1, 2]


def test_a_result_keeps_the_odd_characters_of_its_ids(tmp_path):
    names = ["a", " a", "b ", "\ufeffc", "e\u0301", "x\r\ny"]
    for at, text in enumerate([pd.DataFrame({"rank": 1, "id": names}).to_csv(index=False), json.dumps(names)]):
        (tmp_path / str(at)).write_bytes(text.encode())
        assert elements_of(tmp_path / str(at), Ids(names), "").tolist() == list(range(6))


@pytest.mark.parametrize("limit", ["50%", {"u": "50%", "v": "50%"}])
def test_shares_that_round_below_the_total(limit):
    constraint = {"type": "partition", "groups": list("uuuvvv"), "limit": limit, "total": "50%"}
    with pytest.raises(InputError, match=r"add up to 2, below the `total` of 3.*50% of group"):
        build({"type": "modular", "values": [1] * 6}, constraint)
