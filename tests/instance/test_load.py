"""The keys of an instance: what they mean, how they are overridden, and what is said when they are wrong."""

import gzip
import io
import subprocess
import sys

import pytest

from submod_cli import load
from submod_cli.instance.load import load_layout, parse_overrides
from tests.views import allows, assert_says, refusal, singles, value

SETS = {"type": "coverage", "sets": {"p": ["a", "b"], "q": ["b"], "r": ["c"]}}
GROUPS = {"type": "partition", "groups": {"p": "east", "q": "east", "r": "west"}}


def under(constraint, **more):
    return {"objective": SETS, "constraint": constraint} | more


def pipe(monkeypatch, content):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))


@pytest.mark.parametrize(
    ("k", "rank"), [("29%", 29), ("0.1%", 1), ("0%", 0), ("250%", 100), ("1e1", 10), (10**30, 100)]
)
def test_counts_and_shares(read, k, rank):
    problem = read({"objective": {"type": "modular", "values": [1] * 100}, "constraint": {"type": "uniform", "k": k}})
    assert problem.matroid.rank == rank


def test_limits_of_groups(read):
    assert read(under(GROUPS)).matroid.rank == 3
    assert read(under(GROUPS | {"limit": "50%"})).matroid.rank == 2
    problem = read(under(GROUPS | {"limit": "l.csv"}), {"l.csv": "group,most\nwest,0\neast,100%\n"})
    assert (allows(problem, "p", "q"), allows(problem, "r")) == (True, False)


def test_nested_families(read):
    families = [{"elements": "all.txt", "limit": 2}, {"name": "pair", "elements": ["p", "q"], "limit": 1}]
    problem = read(under({"type": "laminar", "families": families}), {"all.txt": "p\nq\n# and\nr\n"})
    assert [allows(problem, *chosen) for chosen in ("pr", "pq")] == [True, False]


def test_files_are_joined_by_id_and_not_by_order(read):
    files = {"w.txt": "c 100\nb 10\na 1\n", "e.csv": "id,u,v\nr,x,y\nq,y,z\np,y,x\n"}
    problem = read(
        {"objective": SETS | {"weights": "w.txt"}, "constraint": {"type": "graphic", "edges": "e.csv"}}, files
    )
    assert singles(problem) == {"p": 11, "q": 10, "r": 100}
    assert [allows(problem, *chosen) for chosen in ("pq", "pr")] == [True, False]
    assert [path.rpartition("/")[2] for path in problem.files] == ["instance.yaml", "w.txt", "e.csv"]


def test_weights_that_are_left_out_or_left_over(read):
    assert singles(read(SETS | {"weights": {"a": 5}, "default_weight": 2})) == {"p": 7, "q": 2, "r": 2}
    with pytest.warns(UserWarning, match="no item 'z', so no selection has its weight"):
        read(SETS | {"weights": dict.fromkeys("abcz", 1)})


def test_anchors_merges_and_json(read):
    text = "objective: {type: sum, terms: [&t {type: modular, values: [1]}, {<<: *t, weight: 2}]}\n"
    assert value(read(text + "constraint: {type: uniform, k: 1}"), "0") == 3
    text = '{"objective": {"type": "coverage",\t"sets": {"1.10": [1.0, 1]}}, "constraint": {"type": "uniform", "k": 1}}'
    assert singles(read(text)) == {"1.10": 2}


def test_solver_options_get_their_types(read):
    options = {"algorithm": "greedy", "epsilon": 0.1, "seed": -3, "samples": "theory", "minimal": True, "threads": 2}
    assert read({"objective": SETS, "solver": options}).solver == options


def test_overrides(read):
    settings = ["constraint.k=2", "include=[q]", "objective.sets.r=[x, y, z]", "objective.weights=", "solver.seed=4"]
    problem = read(SETS | {"weights": "absent.csv"}, overrides=parse_overrides(settings))
    assert (problem.matroid.rank, problem.include.tolist(), value(problem, "r")) == (2, [1], 3)
    assert problem.solver == {"seed": 4}
    assert_says(refusal(parse_overrides, ["constraint.k"]), "KEY=VALUE")
    assert_says(refusal(read, SETS, overrides={"constraint.kk": 2}), "'kk'", "'k'")


def test_standard_input(read, monkeypatch):
    pipe(monkeypatch, gzip.compress(b"objective: {type: modular, values: [4]}\nconstraint: {type: uniform, k: 1}"))
    assert singles(load("-")) == {"0": 4}
    pipe(monkeypatch, b"id,v,g\np,1,x\nq,2,x\n")
    values, groups = ({"file": "-", "id": "id", "value": column} for column in "vg")
    instance = {
        "objective": {"type": "modular", "values": values},
        "constraint": GROUPS | {"groups": groups, "limit": 1},
    }
    assert read(instance).matroid.rank == 1
    pipe(monkeypatch, b"objective: {type: modular, values: '-'}\nconstraint: {type: uniform, k: 1}")
    assert_says(refusal(load, "-"), "both")


def test_code_runs_only_with_permission_and_its_faults_are_placed(read, capsys):
    objective = {"type": "python", "callable": "f.py:f", "elements": 3}
    files = {"f.py": "print('hello')\ndef f(chosen):\n    return len(chosen)\n"}
    assert_says(refusal(read, {"objective": objective, "solver": {"allow_python": True}}, files), "--allow-python")
    assert capsys.readouterr().err == ""
    assert value(read(objective, allow_python=True), "0", "2") == 2
    assert capsys.readouterr() == ("", "hello\n")
    assert_says(refusal(read, objective, {"f.py": "x = 1\n1 / 0\n"}, allow_python=True), "f.py, line 2", "ZeroDivision")


def test_layouts(read):
    objective = {"type": "coverage", "points": "p.csv", "metric": "haversine", "radius": 0}
    drawing = load_layout(read(objective, {"p.csv": "name,lon,lat\np,100,10\nq,110,20\n"}).path)
    assert (drawing.sites, drawing.layout.sites.tolist()) == (["p", "q"], [[100, 10], [110, 20]])
    assert drawing.layout.geographic
    edges = {"p": ["x", "y"], "q": ["y", "x"], "r": ["x", "x"]}
    problem = read(under({"type": "graphic", "edges": edges, "coordinates": {"y": [3, 4], "x": [1, 2]}}))
    assert load_layout(problem.path).layout.vertices.tolist() == [[1, 2], [3, 4]]
    assert load_layout(read(SETS).path) is None


def test_a_small_instance_imports_nothing_heavy(read):
    code = "import sys, submod_cli; submod_cli.load(sys.argv[1]); print(*sys.modules)"
    path = read(under(GROUPS)).path
    modules = subprocess.run(
        [sys.executable, "-c", code, path], capture_output=True, text=True, check=True
    ).stdout.split()
    heavy = {"scipy", "networkx", "rich", "submod_cli.geometry", "submod_cli.readers.text.table", "pyarrow", "openpyxl"}
    assert not heavy & set(modules)


def values_from(name, **options):
    return {"type": "modular", "values": {"file": name} | options}


FILES = {
    "sites.csv": "site,people\np,1\nq,2\n",
    "ragged.csv": "site,people\np,1\nq,2,3\n",
    "twice.csv": "site,people\np,1\nq,2\np,3\n",
    "nan.csv": "site,people\np,1\nq,NaN\n",
    "quote.csv": 'site,people\n"p,1\nq,2\n',
    "blank.csv": "\n\n",
    "pair.csv": "client,candidate,value\nx,p,1\nx,p,2\n",
    "short.gr": "p sp 3 2\na 1 2 5\n",
    "beyond.gr": "p sp 3 1\na 1 4 5\n",
    "wide.csv": "0,1,0,0,1\n1,0,1,0,0\n0,1,0,1,0\n0,0,1,0,1\n1,0,0,1,0\n",
    "cities.csv": "name,x,y,people\np,1,2,300\nq,2,1,500\n",
    "cut.txt.gz": gzip.compress(b"1 2\n" * 99)[:-9],
}
MISTAKES = {
    "syntax": ("objective:\n\ttype: coverage\n", "line 2", "tabs"),
    "empty": ("# nothing\n", "objective", "found nothing"),
    "no constraint": ("objective: {type: modular, values: [1]}", "`constraint` is missing"),
    "tag": ("objective: !!python/object/apply:os.getcwd []", "tag"),
    "type": ({"type": "covrage"}, "did you mean 'coverage'"),
    "two sources": (SETS | {"graph": [[1, 2]]}, "`sets` and `graph`"),
    "idle key": (SETS | {"radius": 3}, "`radius` has no effect"),
    "idle option": (values_from("sites.csv", sheet="one"), "`sheet` has no effect"),
    "no radius": ({"type": "coverage", "points": [[1]]}, "needs a `radius`"),
    "fraction": (under({"type": "uniform", "k": 1.5}), "constraint.k", "'1.5'"),
    "no weight": (SETS | {"weights": {"a": 1, "b": 1}}, "'c'", "default_weight"),
    "no group": (under(GROUPS | {"groups": {"p": "x", "q": "x"}}), "no group", "'r'"),
    "two groups": (under(GROUPS | {"groups": {"x": ["p", "q"], "y": ["r", "q"]}}), "'q'", "laminar"),
    "no limit": (under(GROUPS | {"limit": {"east": 1}}), "'west'", "every group"),
    "unknown element": ({"objective": SETS, "include": ["P"]}, "include", "did you mean 'p'"),
    "in and out": ({"objective": SETS, "include": ["p"], "exclude": ["p"]}, "both"),
    "other terms": ({"type": "sum", "terms": [SETS, {"type": "modular", "values": [1, 2, 3]}]}, "terms.1", "numbered"),
    "file": (values_from("site.csv"), "no such file", "did you mean 'sites.csv'"),
    "folder": (values_from("."), "cannot be read"),
    "column": (values_from("sites.csv", value="poeple"), "did you mean 'people'"),
    "ragged": (values_from("ragged.csv"), "ragged.csv, line 3", "expected 2 cells", "found 3"),
    "repeated id": (values_from("twice.csv"), "line 4", "'p'", "line 2"),
    "NaN": (values_from("nan.csv"), "line 3", "'people'", "NaN"),
    "open quote": (values_from("quote.csv"), "line 2", "quote"),
    "no data": (values_from("blank.csv"), "no data"),
    "repeated pair": ({"type": "facility-location", "distance": "pair.csv"}, "line 3", "repeated"),
    "cut short": ({"type": "coverage", "graph": "short.gr"}, "2 edges", "cut short"),
    "no such vertex": ({"type": "coverage", "graph": "beyond.gr"}, "line 2", "'4'"),
    "adjacency table": ({"type": "coverage", "graph": "wide.csv"}, "`source`"),
    "third coordinate": ({"type": "facility-location", "points": "cities.csv"}, "'people'", "`columns`"),
    "damaged gzip": ({"type": "coverage", "sets": "cut.txt.gz"}, "damaged"),
}


@pytest.mark.parametrize("case", MISTAKES.values(), ids=MISTAKES)
def test_mistakes_are_named(read, case):
    assert_says(refusal(read, case[0], FILES), *case[1:])
