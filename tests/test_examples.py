"""Each example is solved, and held against all of its selections, valued here from the data by plain formulas."""

import csv
import math
import runpy
from collections import Counter
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest
import yaml

from submod_cli.instance import schema
from tests.cli.running import EXAMPLES, answer


def stated(name):
    return yaml.safe_load((EXAMPLES / f"{name}.yaml").read_text(encoding="utf-8"))


def rows(name):
    with (EXAMPLES / "data" / f"{name}.csv").open() as file:
        return {next(iter(row.values())): row for row in csv.DictReader(file)}


def numbers(row, *columns):
    return np.array([float(row[column]) for column in columns])


def depots():
    sites, towns = rows("sites"), rows("towns").values()
    far = {
        name: [math.dist(numbers(site, *"xy"), numbers(town, *"xy")) for town in towns] for name, site in sites.items()
    }
    orders, reach = np.array([int(town["orders"]) for town in towns]), max(map(max, far.values()))
    balanced = (
        s for s in combinations(sites, 5) if sorted(Counter(sites[e]["region"] for e in s).values()) == [1, 2, 2]
    )
    return balanced, lambda chosen: orders @ (reach - np.min([far[site] for site in chosen], axis=0))


def coreset():
    images = rows("images")
    vectors = np.array([numbers(image, "e1", "e2", "e3", "e4") for image in images.values()])
    vectors /= np.linalg.norm(vectors, axis=1, keepdims=True)
    cosines = dict(zip(images, np.maximum(vectors @ vectors.T, 0), strict=True))
    pairs = (combinations([name for name in images if images[name]["label"] == c], 2) for c in ("cat", "dog", "fox"))
    return (sum(each, ()) for each in product(*pairs)), lambda chosen: np.max([cosines[e] for e in chosen], 0).sum()


def suite():
    sets = stated("test-suite")["objective"]["sets"]
    return combinations(sets, 3), lambda chosen: len({branch for test in chosen for branch in sets[test]})


def allocation():
    bids, copies = rows("bids"), stated("allocation")["objective"]["copies"]

    def value(chosen):
        points = Counter()
        for student, course in (seat.split("/") for seat in chosen):
            points[student] += int(bids[student][course])
        return sum(min(100, each) for each in points.values())

    ways = (combinations([f"{student}/{course}" for student in bids], count) for course, count in copies.items())
    return (sum(each, ()) for each in product(*ways)), value


def sensors():
    chances, instance = rows("detection"), stated("sensors")
    families, damage = instance["constraint"]["families"], instance["objective"]["weights"]
    sets = combinations(families[0]["elements"], 4)
    allowed = (s for s in sets if all(len(set(s) & set(f["elements"])) <= f["limit"] for f in families))
    return allowed, lambda chosen: sum(w * (1 - np.prod(1 - numbers(chances[e], *chosen))) for e, w in damage.items())


def digest():
    stories = rows("stories")

    def value(chosen):
        *topics, clicks = sum(numbers(stories[s], "politics", "science", "sport", "arts", "clicks") for s in chosen)
        return np.sqrt(topics).sum() + clicks / 1000

    return combinations(stories, 3), value


def experiments():
    points = stated("experiments")["objective"]["points"]

    def value(chosen):
        design = np.array([points[trial] for trial in chosen])
        return math.log(np.linalg.det(np.eye(4) + 4 * design.T @ design))

    return (s for s in combinations(points, 5) if "usual" in s), value


def helpdesk():
    code = runpy.run_path(str(EXAMPLES / "helpdesk.py"))
    return filter(code["each_gets_a_shift"], combinations(code["FREE"], 3)), code["callers_understood"]


MODELS = {model.__name__: model for model in (depots, coreset, allocation, sensors, digest, experiments, helpdesk)}
MODELS["test-suite"] = suite


@pytest.mark.parametrize("name", MODELS)
def test_the_answer_is_the_optimum(name):
    selections, value = MODELS[name]()
    worth = {frozenset(chosen): value(chosen) for chosen in selections}
    result = answer("solve", EXAMPLES / f"{name}.yaml", "--allow-python")
    assert result["value"] == pytest.approx(worth[frozenset(result["selected"])])
    assert result["value"] == pytest.approx(max(worth.values()))
    assert result["upper_bound"] >= max(worth.values()) * (1 - 1e-6)


def test_the_backbone_is_a_tree_worth_the_towns_that_it_passes():
    lines = (EXAMPLES / "data" / "passes.txt").read_text().splitlines()[1:]
    passes = {link.rstrip(":"): set(towns) for link, *towns in map(str.split, lines)}
    result = answer("solve", EXAMPLES / "backbone.yaml")
    tree = nx.MultiGraph(link.split("-") for link in result["selected"])
    assert nx.is_tree(tree)
    assert set(tree) == set(rows("sites"))
    passed = set().union(*map(passes.get, result["selected"]))
    assert result["value"] == sum(int(rows("demand")[town]["homes"]) for town in passed)
    assert result["status"] == "optimal"


def test_the_examples_are_all_tested_and_use_every_type():
    assert {path.stem for path in EXAMPLES.glob("*.yaml")} == {*MODELS, "backbone"}
    instances = [stated(name) for name in (*MODELS, "backbone")]
    objectives = [part for each in instances for part in (each["objective"], *each["objective"].get("terms", []))]
    assert {objective["type"] for objective in objectives} == set(schema.OBJECTIVES)
    assert {each["constraint"]["type"] for each in instances if "constraint" in each} == set(schema.CONSTRAINTS)
