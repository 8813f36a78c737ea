"""The same three sets, as many programs save them."""

import json

import pandas as pd
import pytest

from submod_cli import build
from submod_cli.readers.kinds.read_sets import read_sets
from tests.readers.writers import by_name, json_lines, parquet, workbook
from tests.views import ONE, assert_says, refusal, singles

SETS = {"s1": ["a", "b", "d"], "s2": ["b"], "s3": ["c", "d"]}
FLAGS = pd.DataFrame([[item in items for item in "abcd"] for items in SETS.values()], list(SETS), list("abcd"))
LINES = {name: [str("abcd".index(item) + 1) for item in items] for name, items in SETS.items()}
CONTEXTS = {str(line): ["", *(f"{name}|run" for name in SETS if str(line) in LINES[name])] for line in range(1, 6)}


def marked(yes, no, **options):
    return FLAGS.map(lambda flag: yes if flag else no).to_csv(**options)


def in_cells(write):
    return pd.DataFrame({"who": list(SETS), "picks": list(map(write, SETS.values()))}).to_csv(index=False)


def trace(name, title):
    return (
        f"TN:{title}\nSF:m.c\n"
        + "".join(f"DA:{line},{int(line in LINES[name])}\n" for line in "12345")
        + "end_of_record\n"
    )


def report(**file):
    return json.dumps({"meta": {}, "files": {"m.py": file}, "totals": {}})


NAMED = {"id": "who", "value": "picks"}
SAME = {
    "pandas' flags": ({"s.csv": FLAGS.to_csv()}, {}),
    "R's write.table": ({"s.txt": marked("TRUE", "FALSE", sep=" ", index_label=False)}, {}),
    "T and F": ({"s.csv": marked("T", "F")}, {}),
    "yes and no": ({"s.csv": marked("Yes", "No", index_label="site")}, {}),
    "crosses": ({"s.csv": marked("x", "", index_label="site")}, {}),
    "floats": ({"s.csv": marked(1.0, 0.0)}, {}),
    "id last": ({"s.csv": FLAGS.astype(int).assign(name=list(SETS)).to_csv(index=False)}, {}),
    "remarks": ({"s.csv": FLAGS.astype(int).assign(notes=["", "new", ""]).to_csv()}, {}),
    "parquet flags": ({"s.parquet": FLAGS.to_parquet()}, {}),
    "workbook flags": ({"s.xlsx": workbook(["site", *"abcd"], *FLAGS.itertuples())}, {}),
    "in columns": ({"s.csv": FLAGS.T.to_csv()}, {"rows": "clients"}),
    "items first": ({"s.txt": "a: s1\nb: s1 s2\nc: s3\nd: s1 s3\n"}, {"rows": "clients"}),
    "flagged pairs": (
        {"s.csv": FLAGS.stack().rename_axis(["s", "i"]).rename("in").to_csv()},
        {"candidate": "s", "client": "i", "value": "in"},
    ),
    "commas": ({"s.csv": in_cells(", ".join)}, NAMED),
    "semicolons": ({"s.csv": in_cells(";".join)}, NAMED),
    "bars": ({"s.csv": in_cells("|".join)}, {"header": True}),
    "stated": ({"s.csv": in_cells(" and ".join)}, NAMED | {"separator": " and "}),
    "python lists": ({"s.csv": in_cells(str)}, NAMED),
    "json lists": ({"s.csv": in_cells(json.dumps)}, NAMED),
    "parquet lists": ({"s.parquet": parquet(who=list(SETS), picks=list(SETS.values()))}, {}),
    "json lines": ({"s.jsonl": json_lines({"id": name, "n": 1, "tags": items} for name, items in SETS.items())}, {}),
    "bits": ({"s.csv": "id,bits\ns1,1101\ns2,0100\ns3,0011\n"}, {}),
    "lines of bits": ({"s.txt": "s1: 1101\ns2: 0100\ns3: 0011\n"}, {}),
    "lcov": ({"all.info": "".join(trace(name, name) for name in SETS)}, {}),
    "lcov files": ({name: trace(name, "") for name in SETS}, {"file": "s?"}),
    "lcov folder": ({f"t/{name}": trace(name, "") for name in SETS}, {"file": "t"}),
    "coverage.py": ({"c.json": report(contexts=CONTEXTS)}, {}),
    "folder": (
        {f"t/{name}": "".join(f"00{line}:1\n" for line in lines) for name, lines in LINES.items()},
        {"file": "t/"},
    ),
    "parts": ({"p2.txt": "s1: a b d\n", "p10.txt": "s2: b\ns3: d c\n"}, {"file": "p*.txt"}),
    "parts of pairs": ({"p1.csv": "set,item\ns1,a\ns1,b\ns2,b\n", "p2.csv": "s3,c\ns1,d\ns3,d\n"}, {"file": "p*.csv"}),
}


def overlaps(sets):
    return {(ours, theirs): len(set(sets[ours]) & set(sets[theirs])) for ours in sets for theirs in sets}


@pytest.mark.parametrize(("files", "options"), **by_name(SAME))
def test_sets(through, files, options):
    sets = through(read_sets, files, **options)
    found = {name: row.nonzero()[0] for name, row in zip(sets.rows, sets.filled(), strict=True)}
    assert overlaps(found) == overlaps(SETS)


REFUSED = {
    "no contexts": ({"c.json": report(executed_lines=[1])}, {}, "--show-contexts"),
    "no tests": ({"c.info": trace("s1", "")}, {}, "--test-name"),
    "blanks in a cell": ({"s.csv": in_cells(" ".join)}, NAMED, "`separator"),
    "an id in two files": ({"p1.txt": "s: a\n", "p2.txt": "s: b\n"}, {"file": "p*"}, "p1.txt has it too"),
    "two columns of flags": ({"s.csv": "1,0\n1,1\n0,1\n"}, {}, "matrix"),
    "nothing matches": ({"p1.txt": "a\n"}, {"file": "q*"}, "no file matches"),
}


@pytest.mark.parametrize(("files", "options", "word"), **by_name(REFUSED))
def test_refusals(through, files, options, word):
    assert_says(refusal(through, read_sets, files, **options), word)


@pytest.mark.parametrize("kind", [int, bool, float])
def test_inline_rows_of_flags(kind):
    rows = FLAGS.to_numpy().astype(kind).tolist()
    assert singles(build({"type": "coverage", "sets": rows}, ONE)) == {"0": 3, "1": 1, "2": 2}
    assert singles(build({"type": "coverage", "sets": rows, "rows": "clients"}, ONE)) == {
        "0": 1,
        "1": 2,
        "2": 1,
        "3": 2,
    }


def test_inline_rows_that_may_be_sets():
    assert_says(refusal(build, {"type": "coverage", "sets": [[0, 1], [1, 0]]}, ONE), "matrix")


def test_the_costs_of_the_or_library(read):
    data, files = {"file": "s.txt", "format": "orlib-scp"}, {"s.txt": "2 3\n4 9 2\n2 1 2\n2 2 3\n"}
    objective = {"type": "coverage", "sets": data}
    problem = read({"objective": objective, "target": {"value": 2, "costs": data}}, files)
    assert problem.target.costs.tolist() == [4, 9, 2]


def test_counts_in_a_sparse_matrix_are_members(through):
    text = "%%MatrixMarket matrix coordinate integer general\n2 3 4\n1 1 5\n1 2 0\n2 2 1\n2 3 2\n"
    sets = through(read_sets, {"s.mtx": text}, says="are ignored")
    assert sets.filled().tolist() == [[1, 0, 0], [0, 1, 1]]
