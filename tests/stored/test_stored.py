"""Files as a release wrote them. They never change; a new schema gets a folder of its own."""

import json
from pathlib import Path

import pytest

from tests.cli.running import answer, shell


@pytest.mark.parametrize("folder", sorted(Path(__file__).parent.glob("schema-*")), ids=lambda folder: folder.name)
def test_they_still_open(folder, tmp_path):
    instance, stored = folder / "instance.yaml", json.loads((folder / "result.json").read_text())
    fresh = answer("solve", instance)
    for key in ("status", "selected", "gains", "value"):
        assert fresh[key] == stored[key]
    assert stored["details"].items() <= fresh["details"].items()
    for selection in ("result.json", "result.csv"):
        assert answer("evaluate", instance, folder / selection)["value"] == stored["value"]
    bases = json.loads((folder / "fractional.json").read_text())["bases"]
    rounded = answer("round", instance, folder / "fractional.json")["selected"]
    assert set(rounded) <= {element for base in bases for element in base["elements"]}
    shell(f"submod report '{folder / 'result.json'}' -o report.html", tmp_path)
    assert str(stored["value"]) in (tmp_path / "report.html").read_text(encoding="utf-8")
