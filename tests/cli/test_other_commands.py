import json

import pytest

from tests.cli.running import TRAP, answer, invoke, write


def test_evaluate_gives_the_value(trap):
    verdict = answer("evaluate", trap, "-", stdin="A\nC\n")
    assert (verdict["value"], verdict["feasible"], verdict["violations"]) == (5, True, [])


def test_evaluate_names_the_broken_limit_and_still_writes(trap, tmp_path):
    done = invoke("evaluate", "-", write(tmp_path / "chosen.txt", "A\nB\n"), stdin=TRAP)
    assert (done.exit_code, json.loads(done.stdout)["value"], json.loads(done.stdout)["feasible"]) == (3, 6, False)
    assert "north" in done.stderr


def test_evaluate_refuses_an_unknown_id(trap):
    done = invoke("evaluate", trap, "-", stdin="Z\n")
    assert (done.exit_code, done.stdout) == (2, "")


def test_round_picks_among_the_bases_that_relax_gives(trap):
    fractional = answer("relax", trap)
    assert sum(base["weight"] for base in fractional["bases"]) == pytest.approx(1)
    selected = answer("round", trap, "-", stdin=json.dumps(fractional))["selected"]
    assert sorted(selected) in [sorted(base["elements"]) for base in fractional["bases"]]


def test_relax_lists_its_settings(trap):
    assert answer("relax", trap, "--set", "constraint.limit=2")["instance"]["set"] == ["constraint.limit=2"]
    assert "set" not in answer("relax", trap)["instance"]


def test_the_seed_steers_round(trap):
    halves = json.dumps({"schema": 1, "bases": [{"weight": 0.5, "elements": [first, "C"]} for first in "AB"]})
    seen = {answer("round", trap, "-", "--seed", seed, stdin=halves)["value"] for seed in range(12)}
    assert seen == {5, 6}


def test_round_names_the_source_of_a_bad_solution(trap):
    done = invoke("round", trap, "-", stdin='{"schema": 1, "bases": [{"weight": 1, "elements": ["A", "B"]}]}')
    assert done.exit_code == 2
    assert "standard input" in done.stderr


@pytest.mark.parametrize("command", ["evaluate", "round", "report"])
def test_standard_input_serves_one_file(command):
    done = invoke(command, "-", "-", stdin=TRAP)
    assert done.exit_code == 2
    assert "only one" in done.stderr


@pytest.mark.parametrize("command", ["evaluate", "round"])
def test_standard_input_does_not_serve_the_data_as_well(trap, command):
    done = invoke(command, trap, "-", "--set", "objective.sets=-", stdin="A: 1\nB: 2\nC: 3\n")
    assert (done.exit_code, done.stdout) == (2, "")
    assert "cannot hold both" in done.stderr


def test_evaluate_takes_data_from_standard_input(trap, tmp_path):
    chosen = write(tmp_path / "chosen.txt", "A\nC\n")
    assert answer("evaluate", trap, chosen, "--set", "objective.sets=-", stdin="A: 1 2\nB: 2\nC: 3\n")["value"] == 3
