"""`submod init` on the files that people have: each draft solves, says what they mean, and its offers hold."""

import json
import os
import re

import numpy as np
import pytest
import yaml
from scipy import sparse

from tests.cli.running import EXAMPLES, answer, invoke, write

RNG = np.random.default_rng(0)
VECTORS = RNG.normal(size=(16, 6))
APART = np.linalg.norm(VECTORS[:, None] - VECTORS, axis=2)
TOWNS = "town,lon,lat,population,county,rent\nAlm,10,60,100,A,5\nBek,11,60,100,A,7\nKil,12,60,900,B,9\nOs,9,61,5,B,1\n"
TRIPS = "".join(f"{site},{home},{abs(i - j) + 1}\n" for i, site in enumerate("AB") for j, home in enumerate("xyz"))
GERMAN = "Ort;Breite;Länge;Einwohner\nA;50,5;8,1;12\nB;51,5;8,2;7\n"
IMAGES = (EXAMPLES / "data/images.csv").read_text()
OFFER = re.compile(r"( *)# (?=[a-z]+: |- \{)")

# The files; the objective's type and the key of its data; how many elements there are; and what must be offered.
CASES = {
    "towns": ({"t.csv": TOWNS}, "facility-location points", 4, "radius partition budget target"),
    "spreadsheet": ({"t.csv": GERMAN}, "facility-location points", 2, "radius"),
    "namesakes": ({"t.csv": "name,x,y,people\nA,0,0,1\nA,1,0,2\nB,0,3,1\n"}, "facility-location points", 3, "target"),
    "sites and homes": (
        {"a.csv": "name,x,y,orders\nh1,0,0,1\nh2,4,0,2\nh3,9,1,1\n", "b.csv": "name,x,y,price\ns1,1,1,3\ns2,8,0,4\n"},
        "facility-location points", 2, "budget",
    ),
    "embeddings": ({"e.npy": VECTORS, "y.npy": np.arange(16) % 3}, "facility-location points", 16, "proportional"),
    "a table of embeddings": ({"i.csv": IMAGES}, "facility-location points", 28, "proportional"),
    "a matrix": ({"m.npy": APART}, "facility-location distance", 16, "mean_distance"),
    "a kernel": ({"m.npy": np.exp(-APART)}, "facility-location similarity", 16, "target"),
    "a wide table": ({"minutes.csv": ",A,B\nx,1,NA\ny,2,3\nz,4,1\n"}, "facility-location distance", 2, ""),
    "points of the compass": ({"od.csv": "zone,north,east\nx,1,9\ny,2,8\n"}, "facility-location distance", 2, ""),
    "a triangle": ({"pdist.npy": APART[np.triu_indices(16, 1)]}, "facility-location distance", 16, "target"),
    "vectors in cells": ({"v.csv": 'id,e\na,"[1, 0, 2, 1]"\nb,"[0, 3, 1, 1]"\n'}, "facility-location points", 2, ""),
    "a long table": (
        {"d.csv": "store,tract,km\n" + TRIPS, "w.csv": "id,people\nz,5\nx,1\ny,2\n", "c.csv": "id,cost\nA,1\nB,2\n"},
        "facility-location distance", 2, "budget",
    ),
    "lines": ({"s.txt": "a: 1 2\nb: 2 3\nc: 4 5\n", "seconds.csv": "a,1.5\nb,2\nc,3\n"}, "coverage sets", 3, "budget"),
    "baskets": ({"s.dat": "1 2 3\n2 5\n7\n"}, "coverage sets", 3, "target"),
    "pairs": ({"s.csv": "test,line\nt1,a\nt1,b\nt2,b\nt2,c\nt3,a\n"}, "coverage sets", 3, "target"),
    "lists in cells": ({"s.csv": "name,skills\nAda,c;go\nBo,go;sql;r\n"}, "coverage sets", 2, "target"),
    "records": ({"s.jsonl": '{"id": "A", "tags": ["x", "y"]}\n{"id": "B", "tags": ["y"]}\n'}, "coverage sets", 2, ""),
    "flags": ({"s.csv": "set,u,v,w\nA,1,0,1\nB,0,1,1\n"}, "coverage sets", 2, "target"),
    "a mapping": ({"s.json": '{"A": ["x", "y"], "B": ["y"]}'}, "coverage sets", 2, "target"),
    "sparse sets": ({"s.npz": sparse.csr_array([[1, 0, 1], [0, 1, 0]])}, "coverage sets", 2, "target"),
    "friends": ({"g.txt": "# who knows whom\n0 1\n0 2\n1 2\n2 3\n"}, "coverage graph", 4, "target"),
    "roads": ({"g.csv": "from,to,km\na,b,1\nb,c,2\nc,d,4\nd,e,1\na,c,2\n"}, "facility-location graph", 5, "radius"),
    "dimacs": ({"g.gr": "p sp 3 2\na 1 2 5\na 2 3 7\n"}, "facility-location graph", 3, "mean_distance"),
    "bids": ({"b.csv": "student,art,law,sums\nAma,7,0,1\nBo,1,8,2\n"}, "welfare valuations", 6, "copies limit"),
    "long bids": ({"b.csv": "paper,reviewer,fit\np,Al,1\np,Bo,2\nq,Al,3\nq,Bo,1\n"}, "welfare valuations", 4, "copies"),
    "profits": ({"p.csv": "project,profit,cost\nA,5,3\nB,4,2\nC,3,2\n"}, "modular values", 3, "budget"),
}  # fmt: skip


@pytest.fixture
def drafted(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def init(files, *flags):
        for name, data in files.items():
            save = {"npy": np.save, "npz": sparse.save_npz}.get(name[-3:], write)
            save(tmp_path / name, data)
        done = invoke("init", *files, *flags)
        assert done.exit_code == 0, done.stderr
        assert all(os.path.basename(name)[-4:] in done.stderr for name in files)
        return done.stdout

    return init


def solved(text):
    done = invoke("solve", "-", stdin=text)
    assert done.exit_code == 0, text + done.stderr
    return json.loads(done.stdout)


@pytest.mark.parametrize("case", CASES)
def test_a_draft_solves_and_so_does_each_offer(drafted, case):
    files, kind, size, offered = CASES[case]
    text = drafted(files)
    assert " ".join([(objective := yaml.safe_load(text)["objective"]).pop("type"), next(iter(objective))]) == kind
    assert solved(text)["instance"]["elements"] == size
    offers = [line for line in text.splitlines() if OFFER.match(line)]
    assert [word for word in offered.split() if word not in "".join(offers)] == []
    for line in offers:
        taken = text.replace(line, OFFER.sub(r"\1", line))
        assert solved(re.sub(r".*type: uniform.*\n", "", taken) if "target:" in line else taken)["selected"]


def test_a_population_is_a_weight_and_no_coordinate(drafted):
    text = drafted({"t.csv": TOWNS}, "-k", 1)
    assert "'population' is a weight" in text.replace("\n# ", " ")
    assert yaml.safe_load(text)["objective"] == {
        "type": "facility-location",
        "points": {"file": "t.csv", "id": "town", "columns": ["lat", "lon"]},
        "metric": "haversine",
        "weights": {"file": "t.csv", "id": "town", "value": "population"},
    }
    assert solved(text)["selected"] == ["Kil"]


def test_weights_from_another_file_are_joined_by_id(drafted):
    details = solved(drafted(CASES["a long table"][0], "-k", 1))["details"]
    assert (details["served"], details["cost"]) == ({"B": 8}, 2 * 1 + 1 * 2 + 2 * 5)


@pytest.mark.parametrize(
    "name", ["NO", "007", "1e3", "a: b", "#x", "{y}", "it's", 'a"b', "null", "~", "é è", "a\u2028b"]
)
def test_names_stay_text(drafted, name):
    cell = '"' + name.replace('"', '""') + '"'
    text = drafted({f"./{name}.csv": f"x,y,{cell}\n0,0,{cell}\n1,1,b\n5,5,c\n"})
    column = 2 if name in ("null", "~") else name  # which stand for no value, even in quotes
    assert yaml.safe_load(text)["objective"]["points"] == {"file": f"./{name}.csv", "id": column, "columns": ["x", "y"]}
    assert solved(text.replace("# include", "include"))["selected"] == [name]


def test_paths_lead_from_the_output(drafted, tmp_path):
    (tmp_path / "plans").mkdir()
    drafted({"t.csv": TOWNS}, "-k", 1, "-o", "plans/i.yaml")
    assert answer("solve", "plans/i.yaml")["selected"] == ["Kil"]


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["t.csv", "-o", "t.csv"], 2, "an input of the run"),
        (["-"], 2, "standard input"),
        (["gone.csv"], 2, "gone.csv"),
        (["names.csv"], 2, "columns are 'name', 'motto'"),
        (["t.csv", "names.csv"], 2, "names.csv: no column has all the clients"),
    ],
)
def test_what_cannot_be_used_is_named(drafted, tmp_path, arguments, status, words):
    write(tmp_path / "t.csv", TOWNS)
    write(tmp_path / "names.csv", "name,motto\nAda,onward\nBo,upward\n")
    done = invoke("init", *arguments)
    assert (done.exit_code, (tmp_path / "t.csv").read_text()) == (status, TOWNS)
    assert words in done.stderr


@pytest.mark.parametrize(
    ("edges", "keys"),
    [
        ("a b\nb c\na c\nc d\n", {}),
        ("from,to,km\na,b,3\nb,c,2\nc,d,1\nd,a,1\na,c,1\n", {}),
        ("from,to,probability\na,b,0.3\nb,a,0.2\na,c,0.1\nc,d,1\n", {"probability": "edges", "directed": True}),
    ],
)
def test_influence_is_offered_for_a_graph(drafted, edges, keys):
    assert keys or "--objective influence" in drafted({"g.csv": edges})
    text = drafted({"g.csv": edges, "w.csv": "id,people\na,1\nb,2\nc,1\nd,9\n"}, "--objective", "influence")
    objective = yaml.safe_load(text)["objective"]
    assert {key: objective[key] for key in objective.keys() - {"type", "graph", "weights"}} == keys
    assert solved(text)["value"] > 9


PLACES = "town,lat,lon\nAlm,60,10\nBek,60,11\nKil,60,12\nOs,61,9\n"


def beside_places(title, cells):
    return f"town,{title}\n" + "".join(
        f"{town},{cell}\n" for town, cell in zip(["Os", "Kil", "Bek", "Alm"], cells, strict=True)
    )


@pytest.mark.parametrize(
    ("title", "cells", "is_weight"),
    [
        ("order_no", [70112, 70458, 70233, 70901], False),
        ("sort_order", [2, 1, 4, 3], False),
        ("POP_DENS", [12, 800, 45, 7], False),
        ("customer_num", [12, 800, 45, 7], True),
        ("Households with car", ["50%", "61%", "7%", "12%"], False),
    ],
)
def test_a_code_or_a_rate_is_no_weight(drafted, title, cells, is_weight):
    text = "".join(f"{line},{cell}\n" for line, cell in zip(PLACES.split(), [title, *cells], strict=True))
    assert ("weights" in yaml.safe_load(drafted({"t.csv": text}))["objective"]) == is_weight


def test_bids_may_be_zero_or_one(drafted):
    assert solved(drafted({"b.csv": "reviewer,paper,bid\nAl,p,1\nAl,q,0\nBo,p,0\nBo,q,1\n"}))["value"] == 2


def test_opening_hours_are_no_trips(drafted):
    text = "name,lat,lon,start,end,hours\na,60,10,8,16,8\nb,60,11,9,16,7\nc,61,9,8,17,9\nd,61,8,9,17,8\n"
    assert "points" in yaml.safe_load(drafted({"t.csv": text}))["objective"]


def test_addresses_beside_places_are_no_sets(drafted):
    side = beside_places("people,county", ['1,"Kent, Ohio"', '9,"Lake, Ohio"', '2,"Kent, Ohio"', '3,"Polk, Ohio"'])
    assert solved(drafted({"t.csv": PLACES, "p.csv": side}, "-k", 1))["selected"] == ["Kil"]


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"t.csv": PLACES, "acs.csv": beside_places("estimate,moe", ["50,7", "61,7", "9,2", "80,3"])}, "weight=TITLE"),
        ({"t.csv": PLACES, "d.csv": beside_places("demand", ["$5", "$6", "$7", "$9"])}, "found '$5'"),
        ({"t.csv": PLACES.replace("Bek", "Alm"), "p.csv": beside_places("people", [5, 6, 7, 9])}, "another order"),
        ({"t.csv": "name,x,y\nA,0,0\nA,1,0\nB,0,3\n", "p.csv": "name,people\nK,1\nL,2\nM,4\n"}, "other names"),
        ({"s.csv": "site,species,present\nA,oak,yes\nA,ash,no\nB,oak,no\nB,ash,yes\n"}, "which pairs hold"),
    ],
)
def test_nothing_is_dropped_or_joined_in_silence(drafted, tmp_path, files, words):
    for name, text in files.items():
        write(tmp_path / name, text)
    done = invoke("init", *files)
    assert (done.exit_code, words in done.stderr) == (2, True)


def test_x_and_y_that_span_the_globe_are_asked_about(drafted, tmp_path):
    files = {"p.csv": "name,X,Y\nGuam,144.794,13.444\nApia,-171.767,-13.833\nLima,-77.043,-12.046\n"}
    assert solved(drafted(files, "--column", "lon=X", "--column", "lat=Y", "-k", 1))["selected"] == ["Apia"]
    assert solved(drafted(files, "--column", "x=X", "--column", "y=Y", "-k", 1))["selected"] == ["Lima"]
    done = invoke("init", "p.csv")
    assert (done.exit_code, "lon=TITLE" in done.stderr) == (2, True)


def test_flags_say_which_pairs_hold(drafted):
    files = {"s.csv": "site,species,present\nA,oak,yes\nA,ash,yes\nB,oak,no\nB,ash,no\nB,elm,yes\n"}
    assert solved(drafted(files, "--column", "value=present", "-k", 1))["selected"] == ["A"]
    assert solved(drafted(files, "--column", "value=", "-k", 1))["selected"] == ["B"]


def test_a_year_is_no_dimension(drafted):
    rows = "".join(",".join(map(str, [*row, 2000 + i, "ab"[i % 2]])) + "\n" for i, row in enumerate(VECTORS))
    points = yaml.safe_load(drafted({"e.csv": "d0,d1,d2,d3,d4,d5,year,label\n" + rows}))["objective"]["points"]
    assert points["columns"] == [f"d{i}" for i in range(6)]


def test_trips_go_before_the_coordinates_of_their_origins(drafted):
    rows = "".join(f"{a},{b},{abs(i - j) * 7},{60 + i},10\n" for i, a in enumerate("ABC") for j, b in enumerate("ABC"))
    result = solved(drafted({"od.csv": "origin,destination,minutes,origin_lat,origin_lon\n" + rows}, "-k", 1))
    assert (result["selected"], result["details"]["cost"]) == (["B"], 14)


def test_degrees_in_one_cell(drafted):
    text = 'name,lat_lon\na,"52.5,-1.6"\nb,"52.9,-1.2"\n'
    assert yaml.safe_load(drafted({"p.csv": text}))["objective"]["metric"] == "haversine"
