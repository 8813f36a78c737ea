"""The published JSON Schema is the one that the parser's tables give, and the two agree on what is valid."""

import copy
import json
from pathlib import Path

import pytest
import yaml
from jsonschema import Draft7Validator

from submod_cli import InputError
from submod_cli.instance import schema
from submod_cli.instance.builders import constraints, objectives
from submod_cli.instance.json_schema import json_schema
from submod_cli.readers import file_options
from tests.instance.examples import EXAMPLES

ROOT = Path(__file__).parents[2]
VALIDATOR = Draft7Validator(json_schema())


def test_the_published_schema_is_current():
    Draft7Validator.check_schema(json_schema())
    published = json.loads((ROOT / "docs/instance.schema.json").read_text())
    assert published == json_schema(), "run python -m submod_cli.instance.json_schema > docs/instance.schema.json"


def test_every_type_has_a_reader():
    assert objectives.READERS.keys() == schema.OBJECTIVES.keys()
    assert {*constraints.MATROIDS, *constraints.BY_DISTANCE, "partition", "budget"} == schema.CONSTRAINTS.keys()


def test_the_docs_name_every_key_type_and_format():
    text = "".join(page.read_text(encoding="utf-8") for page in ROOT.glob("docs/*.md"))
    tables = [
        *schema.OBJECTIVES.values(),
        *schema.CONSTRAINTS.values(),
        file_options.FILE,
        schema.SOLVER,
        schema.INSTANCE,
    ]
    words = {*schema.OBJECTIVES, *schema.CONSTRAINTS, *file_options.FILE["format"].words}.union(*tables)
    assert not [word for word in words if f"`{word}`" not in text]


def test_the_shipped_instances_are_valid():
    for path in ROOT.glob("instances/**/*.yaml"):
        VALIDATOR.validate(json.loads(json.dumps(yaml.safe_load(path.read_bytes()))))


@pytest.mark.parametrize("name", EXAMPLES)
def test_both_accept_an_example_and_refuse_its_misspellings(read, name):
    VALIDATOR.validate(EXAMPLES[name])
    read(json.dumps(EXAMPLES[name]))
    for part in {"objective", "constraint", "solver"} & EXAMPLES[name].keys():
        for key in EXAMPLES[name][part]:
            wrong = copy.deepcopy(EXAMPLES[name])
            wrong[part][key + "x"] = wrong[part].pop(key)
            assert not VALIDATOR.is_valid(wrong)
            with pytest.raises(InputError, match=f"did you mean '{key}'"):
                read(json.dumps(wrong))
