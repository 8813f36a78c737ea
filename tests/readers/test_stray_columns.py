"""What stands beside the data, such as an id, a margin or a null, is left out or asked about."""

import numpy as np
import pandas as pd
import pytest

from submod_cli import build, select
from submod_cli.ids import Numbered
from submod_cli.readers.kinds.read_distances import read_distances
from submod_cli.readers.kinds.read_graph import read_graph
from submod_cli.readers.kinds.read_points import read_points
from submod_cli.readers.kinds.read_sets import read_sets
from submod_cli.readers.kinds.read_subset import read_subset
from tests.views import ONE, refusal, singles

RNG = np.random.default_rng(0)
VECTORS = pd.DataFrame(RNG.normal(size=(8, 6)).round(3)).add_prefix("d")
SERIALS = [857, 3280, 12, 464, 99, 1500, 7, 2048]
WIDE = pd.DataFrame(RNG.random((4, 3)).round(2) + 1, list("wxyz"), list("ABC"))
LONG = WIDE.set_axis(range(101, 105)).set_axis(range(201, 204), axis=1).stack()


@pytest.mark.parametrize(
    "text",
    [
        VECTORS.assign(doc_id=SERIALS).to_csv(),
        VECTORS.assign(doc_id=SERIALS).to_csv(index=False),
        VECTORS.reset_index(names="Unnamed: 0").to_csv(),
        VECTORS.assign(id=SERIALS).set_axis(list("abcdefgh")).to_csv(index_label="name"),
    ],
)
def test_a_column_of_ids_is_no_coordinate(through, text):
    assert np.array_equal(through(read_points, {"e.csv": text}).values, VECTORS)


@pytest.mark.parametrize("title", ["n_tokens", "y", "order_no"])
def test_whole_numbers_beside_a_series_are_asked_about(through, title):
    frame = VECTORS.assign(**{title: SERIALS})
    assert title in refusal(through, read_points, {"e.csv": frame.to_csv(index=False)})
    assert title in refusal(select, frame, 2)
    assert through(read_points, {"e.csv": frame.to_csv(index=False)}, columns=list(frame)).values.shape == (8, 7)


def test_a_frame_of_places_has_no_third_axis():
    towns = pd.DataFrame({"lat": [52.5, 52.9, 52.1], "lon": [-1.6, -1.2, -1.1], "population": [600, 800, 70]})
    assert "population" in refusal(build, {"type": "facility-location", "points": towns}, ONE)
    assert select(towns, 1, weights="population").labels == [1]


@pytest.mark.parametrize("titles", [("from_id", "to_id"), ("i", "j"), ("Var1", "Var2")])
@pytest.mark.parametrize("more", [{}, {"entry_cost": 1}])
def test_a_long_table_is_no_matrix(through, titles, more):
    text = LONG.rename_axis(titles).reset_index(name="minutes").assign(**more).to_csv()
    assert "long table" in refusal(through, read_distances, {"d.csv": text})


@pytest.mark.parametrize(
    ("frame", "title"),
    [
        (WIDE.assign(Demand=5), "Demand"),
        (WIDE.assign(Average=2, Min=1), "Average"),
        (WIDE.assign(lat=52.5, lon=10.3), "lat"),
        (WIDE.T.assign(**{"Fixed cost": 9}).T, "Fixed cost"),
        (WIDE.reset_index(drop=True).reset_index(names="Unnamed: 0"), "Unnamed: 0"),
    ],
)
def test_a_margin_is_no_place(through, frame, title):
    assert title in refusal(through, read_distances, {"d.csv": frame.to_csv()})
    assert title in refusal(build, {"type": "facility-location", "distance": frame}, ONE)


def test_such_a_word_on_both_sides_is_one():
    words = ["demand", "price", "weight"]
    alike = pd.DataFrame([[4, 1, 0], [1, 4, 2], [0, 2, 4]], words, words)
    assert singles(build({"type": "facility-location", "similarity": alike}, ONE)) == dict(
        zip(words, [5, 7, 6], strict=True)
    )


def test_names_may_follow_an_index(through):
    matrix = through(read_distances, {"d.csv": WIDE.reset_index(names="town").to_csv()})
    assert (matrix.columns, matrix.values.T.tolist()) == (list("wxyz"), WIDE.to_numpy().tolist())


@pytest.mark.parametrize("null", ["NA", "NULL", "\\N"])
def test_what_a_join_has_left_empty_is_asked_about(through, null):
    files = {"p.csv": f"set,item\nA,oak\nA,ash\nB,{null}\n"}
    assert "unreachable" in refusal(through, read_sets, files)
    assert "unreachable" in refusal(through, read_graph, files)
    sets = through(read_sets, files, unreachable=[null])
    assert (sets.rows, sets.columns) == (["A", "B"], ["oak", "ash"])
    assert through(read_sets, files, unreachable=[]).columns == ["oak", "ash", null]


def test_namibia_is_a_country(through):
    assert through(read_sets, {"p.csv": "set,item\nA,ZA\nA,NA\nB,BW\n"}).columns == ["ZA", "NA", "BW"]


def test_flags_beside_pairs_are_asked_about(through):
    assert "'covered'" in refusal(through, read_sets, {"p.csv": "set,item,covered\nA,oak,1\nA,ash,1\nB,oak,0\n"})


@pytest.mark.parametrize(
    "cells", [("c('x', 'y')".replace("'", '""'), "New York"), ("frozenset({'x', 'y'})", "{'New York'}")]
)
def test_printed_collections(through, cells):
    sets = through(read_sets, {"s.csv": 'id,tags\nA,"{}"\nB,"{}"\n'.format(*cells)})
    assert sets.columns == ["x", "y", "New York"]


def test_an_edge_may_run_backwards(through):
    graph = through(read_graph, {"e.csv": "source,target,oneway\na,b,yes\nb,c,-1\nc,d,no\n"})
    ends = list(zip(graph.vertices.take(graph.tails), graph.vertices.take(graph.heads), strict=True))
    assert (ends, graph.directed, graph.both_ways.tolist()) == ([("a", "b"), ("c", "b"), ("c", "d")], True, [2])
    assert "'B'" in refusal(through, read_graph, {"e.csv": "source,target,oneway\na,b,F\nb,c,B\n"})


def test_the_key_of_an_edge_is_no_length():
    edges = pd.DataFrame({"source": ["a", "b"], "target": ["b", "c"], "key": [0, 0]})
    assert singles(build({"type": "coverage", "graph": edges, "radius": 1}, ONE)) == {"a": 2, "b": 3, "c": 2}


def test_positions_as_numpy_writes_them(through):
    assert through(read_subset, {"s.txt": f"{7:.18e}\n{9:.18e}\n"}, Numbered(12)).tolist() == [7, 9]
