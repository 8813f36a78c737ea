import pytest

from submod_cli.batch.plan import plan


def names(instances, settings=(), seeds=(), form="json"):
    return [job.name for job in plan(instances, settings, seeds, False, {}, form)]


@pytest.mark.parametrize(
    ("instances", "wanted"),
    [
        (["data/a.yaml", "b.v2.json.gz"], ["a.json", "b.v2.json"]),
        (["x/one/i.yaml", "x/two/i.yaml", "x/i.yaml"], ["one-i.json", "two-i.json", "i.json"]),
        (["a.yaml", "./a.yaml"], ["a.json"]),
    ],
)
def test_results_are_named_after_their_instances(instances, wanted):
    assert names(instances) == wanted


def test_every_combination_is_a_job_once():
    jobs = plan(["a.yaml"], ["k=1", "r=5", "k=2", "k=1"], [3, 4, 3], False, {}, "csv")
    assert [(job.settings, job.flags["seed"]) for job in jobs] == [
        ([k, "r=5"], s) for k in ("k=1", "k=2") for s in (3, 4)
    ]
    assert jobs[0].name == "a.k-1.seed-3.csv"


def test_names_are_distinct_and_safe_whatever_is_asked():
    values = ["a/b", "a b", "A_b", "../../x", "ö" * 300, "ö" * 301]
    found = names(["i.yaml", "i.json", "I.yaml"], [f"k={value}" for value in values])
    assert len({name.casefold() for name in found}) == 18
    assert all("/" not in name and len(name.encode()) < 240 for name in found)
