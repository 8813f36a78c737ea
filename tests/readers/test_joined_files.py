"""Files that an instance puts beside its data: groups, limits, weights and lists of ids."""

import openpyxl
import pytest

from submod_cli import solve
from submod_cli.ids import Ids
from submod_cli.readers.kinds.read_subset import read_subset
from tests.views import assert_says, refusal, saved

VALUES = {"type": "modular", "values": {"a": 4, "b": 3, "c": 2, "d": 1}}


def one_of_each(read, names, **options):
    table = "id,region\n" + "".join(f"{id},{name}\n" for id, name in zip("abcd", names, strict=True))
    constraint = {"type": "partition", "groups": {"file": "g.csv", **options}, "limit": 1}
    return sorted(solve(read({"objective": VALUES, "constraint": constraint}, {"g.csv": table})).selected)


@pytest.mark.parametrize("null", ["NA", "NULL", "\\N"])
def test_a_null_is_no_group_unless_it_is_said_to_be(read, null):
    names = ["North", null, null, "South"]
    assert "unreachable" in refusal(one_of_each, read, names)
    assert "needs a group" in refusal(lambda: one_of_each(read, names, unreachable=[null]))
    assert one_of_each(read, names, unreachable=[]) == ["a", "b", "d"]


def test_north_america_is_a_region(read):
    assert one_of_each(read, ["NA", "EMEA", "NA", "APAC"]) == ["a", "b", "d"]


def test_a_cell_may_name_several_groups(read):
    names = ["North", "North;South", "South", "South"]
    assert_says(refusal(one_of_each, read, names), "North;South", "lookalikes")
    assert one_of_each(read, names, lookalikes="different") == ["a", "b", "c"]
    assert one_of_each(read, ["R|D", "R|D", "Sales", "Sales"]) == ["a", "c"]


def test_a_share_in_a_workbook_is_no_count(read):
    book = openpyxl.Workbook()
    for row in ("group", "limit"), ("N", 1), ("S", 0.5):
        book.active.append(row)
    book.active["B2"].number_format = book.active["B3"].number_format = "0%"
    constraint = {"type": "partition", "groups": dict(zip("abcd", "NNSS", strict=True)), "limit": "l.xlsx"}
    problem = read({"objective": VALUES, "constraint": constraint}, {"l.xlsx": saved(book.save)})
    assert sorted(solve(problem).selected) == ["a", "b", "c"]


def test_only_a_group_has_a_share_of_its_own(read):
    assert "of group" in refusal(read, {"objective": VALUES, "constraint": {"type": "uniform", "k": "50% of group"}})


@pytest.mark.parametrize("names", [["Rye", "Ash", "Ash", "Oak"], ["Rye", "Ash", "Elm", "Oak"]])
def test_namesakes_and_slips_do_not_hide_another_order(read, names):
    points = "name,x,y\nAsh,0,0\nAsh,1,0\nOak,5,0\nRye,9,0\n"
    weights = "name,people\n" + "".join(f"{name},{at + 1}\n" for at, name in enumerate(names))
    objective = {
        "type": "facility-location",
        "points": {"file": "p.csv", "columns": ["x", "y"]},
        "weights": {"file": "w.csv", "value": "people"},
    }
    assert "another order" in refusal(read, objective, {"p.csv": points, "w.csv": weights})


def test_a_line_that_is_an_id_is_no_comment_or_title(through):
    ids = Ids(["#1", "%a", "name", " b", "b", 'c "d"'])
    assert through(read_subset, {"s.txt": 'name\n# my picks\n%a\n#1\n b\n"c ""d"""\n'}, ids).tolist() == [2, 1, 0, 3, 5]
    assert through(read_subset, {"s.txt": "id\nb \n"}, ids).tolist() == [4]
