"""What stands beside the data, such as an id, a margin or a null, is left out or asked about."""

import numpy as np
import pandas as pd
import pytest

from submod_cli import build, select, solve
from submod_cli.ids import Ids, Numbered
from submod_cli.readers.kinds.read_distances import read_distances
from submod_cli.readers.kinds.read_graph import read_graph
from submod_cli.readers.kinds.read_points import read_points
from submod_cli.readers.kinds.read_sets import read_sets
from submod_cli.readers.kinds.read_subset import read_subset, selection_in
from submod_cli.readers.kinds.read_values import read_column
from tests.views import ONE, refusal, saved, singles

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
    ],
)
@pytest.mark.parametrize(("kind", "key"), [("facility-location", "distance"), ("welfare", "valuations")])
def test_a_margin_is_no_place(tmp_path, frame, title, kind, key):
    frame.to_csv(tmp_path / "d.csv")
    for data in frame, tmp_path / "d.csv":
        assert title in refusal(build, {"type": kind, key: data}, ONE)


def test_a_site_may_be_called_like_a_margin(tmp_path):
    WIDE.assign(Supply=5).to_csv(tmp_path / "d.csv")
    data = {"file": tmp_path / "d.csv", "id": 0, "columns": ["A", "Supply"]}
    assert build({"type": "facility-location", "distance": data}, ONE).ids == ["A", "Supply"]


def test_idaho_is_a_state(through):
    matrix = through(read_distances, {"d.csv": "from,WA,OR,ID\nx,1,2,3\ny,4,5,6\n"})
    assert matrix.rows == ["WA", "OR", "ID"]


def test_subtotals_are_left_out(through):
    text = "project,value\na,1\nb,2\nNorth Total,3\nc,4\nTotal Recall,4\nSouth Total,8\nGrand Total,11\n"
    assert through(read_column, {"v.csv": text}, says="adds up").ids == ["a", "b", "c", "Total Recall"]
    assert through(read_column, {"v.csv": "project,area,value\na,N,1\nb,S,2\nc,All,3\n"}).ids == ["a", "b", "c"]


@pytest.mark.parametrize("style", ["{} Total", "Total {}", "{} TOTALS"])
def test_a_long_table_has_subtotals_too(through, style):
    blocks = (f"a{at},{at + 1}\nb{at},2\n{style.format(at)},{at + 3}\n" for at in range(2000))
    column = through(read_column, {"v.csv": "project,value\n" + "".join(blocks)}, says="1,999 more")
    assert column.ids == [f"{kind}{at}" for at in range(2000) for kind in "ab"]


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("pairs", [WIDE.stack(), LONG], ids=["names", "numbers"])
def test_a_pivot_table_has_three_rows_of_titles(through, pairs, suffix):
    pivot = pairs.rename_axis(["client", "site"]).to_frame("km").unstack()
    content = pivot.to_csv() if suffix == "csv" else saved(pivot.to_excel)
    matrix = through(read_distances, {f"d.{suffix}": content})
    assert (matrix.rows, matrix.columns) == ([*map(str, pivot["km"])], [*map(str, pivot.index)])
    assert (matrix.values == WIDE.to_numpy().T).all()


@pytest.mark.parametrize("rows", ["Lump Sum,3\nc,1", "Total Wine,3", "All,3"])
def test_a_row_that_may_add_up_by_chance_is_asked_about(through, rows):
    assert "line 4: this row adds up" in refusal(through, read_column, {"v.csv": f"item,value\na,1\nb,2\n{rows}\n"})


@pytest.mark.parametrize(
    "rows",
    [
        "a,1|b,2|North Sum,3|c,4|d,5|South Sum,9|Grand Total,12",
        "a,1|Nord Ergebnis,1|b,2|c,4|d,5|Süd Ergebnis,11|Gesamtergebnis,12",
        "a,1|b,2|Subtotal x,3|c,4|Subtotal y,4|**North Total**,7|d,5|South Totals:,5|Total,12",
        "Total,12|a,1|b,2|c,4|d,5",
    ],
)
def test_totals_in_any_style_are_left_out(through, rows):
    assert through(read_column, {"v.csv": "id,value\n" + rows.replace("|", "\n")}, says="adds up").ids == list("abcd")


@pytest.mark.parametrize(
    "rows", ["North,3|a,1|b,2|Grand Total,3", "a,33|b,33|c,33|Total,100", "a,1|b,2|Lump Sum,3|Total,6"]
)
def test_a_total_that_does_not_add_up_is_no_element(through, rows):
    assert "seems to be a total" in refusal(through, read_column, {"v.csv": "id,value\n" + rows.replace("|", "\n")})


@pytest.mark.parametrize("name", ["Pivotal", "TotalEnergies", "total_price", "Total Wine"])
def test_a_name_that_adds_up_by_chance_is_data(through, name):
    assert len(through(read_column, {"v.csv": f"id,value\na,1\nb,2\n{name},3\nc,1\nd,1\n"}).ids) == 5


def test_a_row_of_dashes_for_units_is_left_out(through):
    assert through(read_points, {"p.csv": "name,x,y\n,-,-\na,1,2\nb,3,4\n"}, says="explains").rows == ["a", "b"]


def test_flags_add_up_to_no_total(through):
    text = "id,u,v,w\na,1,0,0\nb,0,1,0\nTotal Wine A,1,0,1\nc,0,0,1\nTotal Wine B,0,1,1\n"
    assert len(through(read_sets, {"s.csv": text}).rows) == 5


def test_a_title_above_a_row_without_flags_is_no_pivot_table(through):
    text = ",Skills,,\nName,go,sql,r\nAnn,,,\nBo,x,,x\nCy,,x,\n"
    assert through(read_sets, {"s.csv": text}, id="Name").rows == ["Ann", "Bo", "Cy"]


def test_an_item_with_the_name_of_a_subtotal_counts_towards_the_total(through):
    text = "item,value\na,1\nb,2\nColgate Total,7\nc,1\nTotal,11\n"
    assert through(read_column, {"v.csv": text}, says="line 6").ids == ["a", "b", "Colgate Total", "c"]


def test_a_selection_with_unknown_flags_is_refused():
    text = b"rank,id,selected\n1,0,ja\n2,1,nein\n"
    assert "'ja'" in refusal(selection_in, text, "s.csv", Numbered(2))


@pytest.mark.parametrize("titles", ["value,price", "weight,cost_usd"])
def test_a_column_that_is_titled_for_the_role_is_not_passed_over(tmp_path, titles):
    (tmp_path / "c.csv").write_text(f"set,{titles}\nA,1,9\nB,2,3\n")
    budget = {"type": "budget", "costs": tmp_path / "c.csv", "limit": 3}
    assert "`value`" in refusal(build, {"type": "modular", "values": {"A": 1, "B": 1}}, budget)


@pytest.mark.parametrize(("no", "yes"), [("0", "1"), ("no", "yes")])
def test_flags_say_which_pairs_conflict(tmp_path, no, yes):
    (tmp_path / "c.csv").write_text(f"source,target,conflict\nA,B,{no}\nA,C,{yes}\n")

    def problem(**options):
        conflicts = {"type": "conflicts", "pairs": {"file": tmp_path / "c.csv", **options}}
        return build({"type": "modular", "values": {"A": 4, "B": 3, "C": 2}}, conflicts)

    assert "which pairs hold" in refusal(problem)
    assert [solve(problem(value=value)).value for value in ("conflict", False)] == [7, 5]


def test_sites_that_are_not_open_are_asked_about(through):
    assert "'open'" in refusal(through, read_subset, {"e.csv": "site,open\nA,no\nB,yes\n"}, Ids("ABC"), id="site")


@pytest.mark.parametrize("text", [b"id\nC\n", b'"C"\n', b"id,rank,selected\nA,1,0\nC,2,1\n"])
def test_a_selection_as_a_spreadsheet_saves_it(text):
    assert selection_in(text, "s.csv", Ids("ABC")).tolist() == [2]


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
    assert "'key'" in refusal(build, {"type": "facility-location", "graph": edges}, ONE)
    assert singles(build({"type": "coverage", "graph": edges}, ONE)) == {"a": 2, "b": 3, "c": 2}


def test_positions_as_numpy_writes_them(through):
    assert through(read_subset, {"s.txt": f"{7:.18e}\n{9:.18e}\n"}, Numbered(12)).tolist() == [7, 9]


def test_files_are_not_joined_by_row_against_their_names(tmp_path):
    (tmp_path / "p.csv").write_text("name,x,y\nA,0,0\nB,5,0\nC,9,0\n")
    points = {"file": tmp_path / "p.csv", "columns": ["x", "y"]}

    def chosen(rows, **options):
        (tmp_path / "w.csv").write_text("name,people\n" + rows)
        weights = {"file": tmp_path / "w.csv", "value": "people", **options}
        return solve(build({"type": "facility-location", "points": points, "weights": weights}, ONE)).selected

    assert "another order" in refusal(chosen, "C,9\nB,1\nA,1\n")
    assert (chosen("A,1\nB,1\nC,9\n"), chosen("C,9\nB,1\nA,1\n", id=False)) == (["2"], ["0"])
