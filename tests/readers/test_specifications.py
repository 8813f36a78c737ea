"""The less usual things that a format allows: each is read as its specification says, or else asked about."""

import datetime
import json

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pytest

from submod_cli.ids import Ids
from submod_cli.readers.kinds.read_distances import read_distances
from submod_cli.readers.kinds.read_graph import read_graph
from submod_cli.readers.kinds.read_points import read_points
from submod_cli.readers.kinds.read_sets import read_sets
from submod_cli.readers.kinds.read_subset import read_subset, selection_in
from submod_cli.readers.kinds.read_values import read_column
from tests.readers.writers import by_name, parquet
from tests.views import assert_says, npy, refusal, saved

INF = np.inf


def groups(source):
    column = read_column(source, numeric=False)
    return dict(zip(column.ids, column.texts(), strict=True))


def values(source):
    column = read_column(source)
    return dict(zip(column.ids, column.numbers().tolist(), strict=True))


def sets(source):
    matrix = read_sets(source)
    rows = np.split(matrix.values.columns, matrix.values.starts[1:-1])
    return {name: set(matrix.columns.take(row)) for name, row in zip(matrix.rows, rows, strict=True)}


def edges(source):
    graph = read_graph(source)
    return sorted(zip(*map(graph.vertices.take, (graph.tails, graph.heads)), graph.lengths().tolist(), strict=True))


def points(source):
    return read_points(source).values.round(6).tolist(), source.metric


def distances(source):
    return read_distances(source).filled().T.tolist()


def flagged(source):
    ids = Ids("abc")
    return ids.take(read_subset(source, ids))


def sheets(merged=(), **pages):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in pages.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
    for area in merged:
        page.merge_cells(area)
    return saved(book.save)


def tsplib(kind, *places):
    lines = "".join(f"{number} {x} {y}\n" for number, (x, y) in enumerate(places, 1))
    return {"p.tsp": f"DIMENSION: {len(places)}\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n{lines}EOF\n"}


MONTHS = pd.DataFrame({"id": ["a", "b"], "month": pd.period_range("2024-11", periods=2, freq="M")})
LEVELS = pd.DataFrame({"state": ["OR", "ME"], "town": "Portland", "n": [6, 1]}).set_index(["state", "town"])
REPORT = json.dumps({"files": {"m.py": {"executed_lines": [1, 2]}}})
PAJEK = '*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n*Arcs\n*Edges\n1 2 5\n2 3 7\n'
ROUTES = {"sources_to_targets": [[{"time": 1, "distance": 5}, {"time": None, "distance": None}]]}

CASES = {
    "merged cells": (
        groups,
        {"g.xlsx": sheets(["B2:B3"], data=[["id", "region"], ["a", "north"], ["b"], ["c", "south"]])},
        {},
        {"a": "north", "b": "north", "c": "south"},
    ),
    "a named sheet": (
        values,
        {"v.xlsx": sheets(old=[["id", "n"], ["a", 1]], new=[["id", "n"], ["a", 2]])},
        {"sheet": "new"},
        {"a": 2},
    ),
    "periods": (groups, {"g.parquet": MONTHS.to_parquet()}, {}, {"a": "2024-11", "b": "2024-12"}),
    "durations": (values, {"v.parquet": parquet(id=["a"], time=[datetime.timedelta(minutes=2)])}, {}, {"a": 120}),
    "dates": (groups, {"g.parquet": parquet(id=["a"], day=[datetime.datetime(2024, 5, 1)])}, {}, {"a": "2024-05-01"}),
    "single precision": (values, {"v.parquet": parquet(id=["a"], n=pa.array([0.1], pa.float32()))}, {}, {"a": 0.1}),
    "two levels": (values, {"v.parquet": LEVELS.to_parquet()}, {}, {"OR, Portland": 6, "ME, Portland": 1}),
    "a range as the index": (
        values,
        {"v.parquet": pd.DataFrame({"n": [4, 5]}, pd.RangeIndex(10, 30, 10)).to_parquet()},
        {},
        {"10": 4, "20": 5},
    ),
    "partitions": (
        groups,
        {"g/zone=New%20York/0.parquet": parquet(id=["a"]), "g/zone=Ohio/0.parquet": parquet(id=["b"])},
        {"file": "g", "id": "id", "value": "zone"},
        {"a": "New York", "b": "Ohio"},
    ),
    "lists in parts": (
        sets,
        {"0.parquet": parquet(id=["a"], items=[[1, 2]]), "1.parquet": parquet(items=[["2", "x"]], id=["b"])},
        {"file": "*.parquet"},
        {"a": {"1", "2"}, "b": {"2", "x"}},
    ),
    "an id of two columns": (
        values,
        {"v.csv": "state,town,n\nOR,Portland,6\nME,Portland,1\n"},
        {"id": ["state", "town"], "value": "n"},
        {"OR, Portland": 6, "ME, Portland": 1},
    ),
    "a folder of reports": (
        sets,
        {"r/a.json": REPORT, "r/b.json": '["m.py:2"]', "r/c.info": "TN:\nSF:m.py\nDA:1,0\nDA:3,4\nend_of_record\n"},
        {"file": "r"},
        {"a.json": {"m.py:1", "m.py:2"}, "b.json": {"m.py:2"}, "c.info": {"m.py:3"}},
    ),
    "sets under titles": (sets, {"s.txt": "set item\na x\na y\nb x\n"}, {}, {"a": {"x", "y"}, "b": {"x"}}),
    "labels without a space": (sets, {"s.txt": "a:x y\nb:y z\n"}, {}, {"a": {"x", "y"}, "b": {"y", "z"}}),
    "two sides": (sets, {"out.b": "% bip unweighted\n1 1\n1 2\n2 2\n"}, {}, {"1": {"1", "2"}, "2": {"2"}}),
    "two sides as a graph": (edges, {"out.b": "% bip unweighted\n1 1\n2 1\n"}, {}, [("L1", "R1", 1), ("L2", "R1", 1)]),
    "edges that come and go": (
        edges,
        {"out.d": "% sym dynamic\n2 1 -1 30\n1 2 +1 10\n2 3 +1 20\n3 4 -1 5\n3 4 +1 40\n"},
        {},
        [("2", "3", 1), ("3", "4", 1)],
    ),
    "pajek": (edges, {"g.net": PAJEK}, {}, [("a", "b", 5), ("b", "c", 7)]),
    "adjacency lists": (edges, {"g.adjlist": "a b c\nb\n"}, {}, [("a", "b", 1), ("a", "c", 1)]),
    "a mark that is a vertex": (edges, {"g.csv": "u,v,km\na,b,1\n#,a,2\n"}, {}, [("#", "a", 2), ("a", "b", 1)]),
    "degrees and minutes": (points, tsplib("GEO", (38.24, 20.42)), {}, ([[38.4, 20.7]], "haversine")),
    "city blocks": (points, tsplib("MAN_2D", (1, 2)), {}, ([[1, 2]], "manhattan")),
    "pseudo-Euclidean": (points, tsplib("ATT", (10**0.5, 0)), {}, ([[1, 0]], None)),
    "a condensed matrix": (
        distances,
        {"d.npy": npy([1.0, 2, 3])},
        {},
        [[0, 1, 2], [1, 0, 3], [2, 3, 0]],
    ),
    "no route": (distances, {"r.json": json.dumps(ROUTES)}, {"value": "distance"}, [[5, INF]]),
    "flags in another case": (
        flagged,
        {"f.csv": "id,state\na,Open\nb,shut\nc,OPEN\n"},
        {"value": "state", "equals": "open"},
        ["a", "c"],
    ),
}


@pytest.mark.parametrize(("reader", "files", "options", "expected"), **by_name(CASES))
def test_it_is_read_as_meant(through, reader, files, options, expected):
    assert through(reader, files, **options) == expected


def test_a_result_that_a_spreadsheet_has_saved_again():
    content = "Rank;ID;Gain\r\n1;'=b;2,5\r\n2;a;1\r\n".encode("utf-16")
    assert selection_in(content, "r.csv", Ids(["a", "=b"])).tolist() == [1, 0]


# A file with two readings, what the question names, and each answer with its result.
QUESTIONS = {
    "two sheets": (
        values,
        {"v.xlsx": sheets(old=[["id", "n"], ["a", 1]], new=[["id", "n"], ["a", 2]])},
        [({"sheet": "old"}, {"a": 1})],
    ),
    "a comma in a number": (
        values,
        {"v.csv": "id;n\na;1,234\nb;2\n"},
        [({"decimal": ","}, {"a": 1.234, "b": 2}), ({"decimal": "."}, {"a": 1234, "b": 2})],
    ),
    "a comment or a row": (
        values,
        {"v.csv": "id,n\na,1\n#b,2\n"},
        [({"comments": True}, {"a": 1}), ({"comments": False}, {"a": 1, "#b": 2})],
    ),
    "tabs and spaces": (
        sets,
        {"s.txt": "a: red wine\ttea\nb: tea\tmilk\n"},
        [({"delimiter": "tab"}, {"a": {"red wine", "tea"}, "b": {"tea", "milk"}})],
    ),
    "zeros for no way": (
        distances,
        {"d.csv": "0,5,0,0\n5,0,7,0\n0,7,0,9\n0,0,9,0\n"},
        [({"unreachable": [0]}, [[0, 5, INF, INF], [5, 0, 7, INF], [INF, 7, 0, 9], [INF, INF, 9, 0]])],
    ),
    "rows or columns": (
        points,
        {"p.json": '{"a":{"p":1,"q":2},"b":{"p":3,"q":4}}'},
        [({"format": "json"}, ([[1, 2], [3, 4]], None)), ({"format": "pandas"}, ([[1, 3], [2, 4]], None))],
    ),
}


@pytest.mark.parametrize(("reader", "files", "answers"), **by_name(QUESTIONS))
def test_a_question_names_the_option_that_settles_it(through, reader, files, answers):
    question = refusal(through, reader, files)
    for options, expected in answers:
        assert_says(question, *options)
        assert through(reader, files, **options) == expected
