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


def test_the_group_of_a_stranger_does_not_matter(read):
    constraint = {"type": "partition", "groups": "g.csv", "limit": 1}
    with pytest.warns(UserWarning, match="no element 'z'"):
        problem = read({"objective": VALUES, "constraint": constraint}, {"g.csv": "a,N\nb,N\nc,S\nd,S\nz,NULL\n"})
    assert sorted(solve(problem).selected) == ["a", "c"]


def test_north_america_is_a_region(read):
    assert one_of_each(read, ["NA", "EMEA", "NA", "APAC"]) == ["a", "b", "d"]


def test_a_cell_may_name_several_groups(read):
    names = ["North", "North;South", "South", "South"]
    assert_says(refusal(one_of_each, read, names), "North;South", "lookalikes")
    assert one_of_each(read, names, lookalikes="different") == ["a", "b", "c"]
    assert one_of_each(read, ["R|D", "R|D", "Sales", "Sales"]) == ["a", "c"]


@pytest.mark.parametrize(("style", "whole"), [("0%", 1), ("0.0\\ %", 1), ('0"%"', 100)])
def test_a_share_in_a_workbook_is_no_count(read, style, whole):
    book = openpyxl.Workbook()
    for row in ("group", "limit"), ("N", whole), ("S", whole / 2):
        book.active.append(row)
    book.active["B2"].number_format = book.active["B3"].number_format = style
    constraint = {"type": "partition", "groups": dict(zip("abcd", "NNSS", strict=True)), "limit": "l.xlsx"}
    problem = read({"objective": VALUES, "constraint": constraint}, {"l.xlsx": saved(book.save)})
    assert sorted(solve(problem).selected) == ["a", "b", "c"]


def test_only_a_group_has_a_share_of_its_own(read):
    assert "of group" in refusal(read, {"objective": VALUES, "constraint": {"type": "uniform", "k": "50% of group"}})


@pytest.mark.parametrize(
    "names", [["Rye", "Ash", "Ash", "Oak"], ["Rye", "Ash", "Elm", "Oak"], ["OAK", "RYE", "ASH", "ASH"]]
)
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


@pytest.mark.parametrize("keys", [("code,zip", "{0},{1}"), ("zip,town", "{1},T{0}")])
def test_any_column_of_keys_may_show_another_order(read, keys):
    rows = list(zip("wxyz", [501, 502, 603, 604], strict=True))
    points = keys[0] + ",x,y\n" + "".join(f"{keys[1].format(*row)},{at},0\n" for at, row in enumerate(rows))
    objective = {
        "type": "facility-location",
        "points": {"file": "p.csv", "columns": ["x", "y"]},
        "weights": {"file": "w.csv", "value": "people"},
    }
    weights = "zip,people\n" + "".join(f"{code},1\n" for _, code in reversed(rows))
    assert "another order" in refusal(read, objective, {"p.csv": points, "w.csv": weights})


def test_a_result_may_have_its_sum_below(through):
    assert through(read_subset, {"r.csv": "rank,id,gain\n1,b,3\n2,a,1\nTotal,,4\n"}, Ids("ab")).tolist() == [1, 0]


def test_a_later_file_under_semicolons_keeps_its_doubt(read):
    files = {"v1.csv": "id,value\na,1\n", "v2.csv": "id;value\nb;1.500\n"}
    assert "decimal" in refusal(read, {"type": "modular", "values": "v?.csv"}, files)


def test_long_ids_that_were_floats_stay_different(read):
    assert one_of_each(read, ["9007199254740993.0", "9007199254740992.0"] * 2) == ["a", "b"]


def test_a_kernel_with_gaps_may_be_negative(read):
    def kernel(gap, **options):
        files = {"k.csv": f",a,b,c\na,1,-0.2,{gap}\nb,-0.2,1,0.5\nc,{gap},0.5,1\n"}
        objective = {"type": "log-det", "similarity": {"file": "k.csv", **options}}
        return solve(read({"objective": objective, "constraint": {"type": "uniform", "k": 3}}, files)).value

    assert kernel("NA", unreachable=["NA"]) == kernel(0)
