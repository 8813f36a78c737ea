import pytest

from submod_cli.ids import Ids
from submod_cli.instance.load import elements_of
from submod_cli.readers.text.yaml_json import read_json
from tests.views import assert_says, refusal

IDS = Ids(["007", "Le Mans", "=sum", "#1", "7"])


@pytest.mark.parametrize(
    "content",
    [
        b"=sum\n007\n#1\n",
        "# my picks\r\n =sum \r\n\r\n007\r\n#1".encode("utf-16"),
        b'["=sum", "007", "#1"]',
        b'{"schema": 1, "selected": ["=sum", "007", "#1"], "value": 3}',
        b"rank,id,gain,group\n1,'=sum,2,\n2,007,1,\n3,#1,0,\n",
    ],
)
def test_every_form_of_a_selection(tmp_path, content):
    (tmp_path / "s").write_bytes(content)
    assert elements_of(tmp_path / "s", IDS, "").tolist() == [2, 0, 3]


@pytest.mark.parametrize(
    ("text", "word"),
    [("le mans\n", "did you mean 'Le Mans'"), ("7\n7\n", "repeated"), ("{}", "`selected`"), ("[7,", "JSON")],
)
def test_wrong_selections(tmp_path, text, word):
    (tmp_path / "s").write_text(text)
    assert_says(refusal(elements_of, tmp_path / "s", IDS, ""), word)


@pytest.mark.parametrize(("text", "word"), [("", "nothing"), ("[NaN]", "finite"), ('{"a": 1, "a": 2}', "repeated")])
def test_wrong_json(tmp_path, text, word):
    (tmp_path / "j").write_text(text)
    assert_says(refusal(read_json, tmp_path / "j"), word)


@pytest.mark.parametrize("text", ['{\n  "selected": ["{", "a"]\n}', "{\na\n"])
def test_an_id_that_looks_like_the_start_of_json(tmp_path, text):
    (tmp_path / "s").write_text(text)
    assert elements_of(tmp_path / "s", Ids(["a", "{"]), "").tolist() == [1, 0]


def test_a_comment_after_an_id_in_brackets(tmp_path):
    (tmp_path / "s").write_text("[x]\n# and then\na\n")
    assert elements_of(tmp_path / "s", Ids(["a", "[x]"]), "").tolist() == [1, 0]
