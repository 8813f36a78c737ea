"""What users hand in besides an instance: a selection, a result, a fractional solution."""

import csv
import io
import os
import re
from itertools import compress, zip_longest
from typing import Any

from submod_cli.arrays import Ints
from submod_cli.errors import InputError
from submod_cli.ids import Ids
from submod_cli.readers import joins, scalars
from submod_cli.readers.text import files, flags
from submod_cli.readers.text.cells import Cells
from submod_cli.readers.text.rows import without_declaration
from submod_cli.readers.text.titles import folded, names_ids
from submod_cli.readers.text.yaml_json import parse_document, parse_json

CSV_HEADER = re.compile(rb'(?i)\s*(?:"?sep=.+\n)?(?=[\w", ;\t]*\brank\b)(?=.*\bid\b).*?([,;\t])')
JSON_RESULT = rb'\s*\{\n\s*"\w+":'  # as it is written, even if "{" is an id too
GUARDED = r"^'(?='*[=+\-@\t\r])"  # the apostrophe that keeps a spreadsheet from running an id as a formula


def read_json(path: str | os.PathLike[str]) -> Any:
    """The JSON value in a file, or on standard input for "-"."""
    return parse_json(files.read_text(os.fspath(path)), files.label(os.fspath(path)))


def selection_in(content: bytes, name: str, ids: Ids) -> Ints:
    """The elements that a file names, in order: a result as JSON or CSV, a JSON list, or one id a line."""
    return joins.known(joins.distinct(names_in(content, files.plain_text(content, name), name, ids), name), ids, name)


def names_in(content: bytes, text: bytes, name: str, ids: Ids) -> list[str]:
    """`text` is the plain `content`. A line that is an id is never a comment, a title or the start of JSON."""
    if header := CSV_HEADER.match(text):
        is_as_written = re.match(rb"rank,id[\w,]*\n", content) and content.decode(errors="ignore").encode() == content
        return _of_csv_result(content if is_as_written else text, header[1].decode(), name, ids)
    lines = [line for line in text.decode().split("\n") if line.strip()]
    if re.match(JSON_RESULT, text) or (lines and lines[0].strip()[0] in "[{" and lines[0].strip() not in ids):
        return of_json_result(parse_document(text, name, is_json=True), name, ids)
    names = [name for name in _as_ids(lines, ids) if not name.startswith(("#", "%")) or name in ids]
    return names[len(names) > 1 and names_ids(names[0]) and names[0] not in ids :]


def _of_csv_result(text: bytes, delimiter: str, name: str, ids: Ids) -> list[str]:
    """The csv module keeps the blanks around a cell, which may belong to an id."""
    with files.through("CSV", name):
        file = io.StringIO(without_declaration(text)[0].decode().lstrip(), newline="")
        titles, *rows = (row for row in csv.reader(file, delimiter=delimiter) if "".join(row).strip())
        records = [dict(zip_longest(map(folded, titles), row, fillvalue="")) for row in rows]
        is_meant = flags.parse(Cells.of(record.get("selected", "1").strip() for record in records), name)
        return _as_ids([re.sub(GUARDED, "", record["id"]) for record in compress(records, is_meant)], ids)


def of_json_result(document: Any, name: str, ids: Ids) -> list[str]:
    if isinstance(document, dict) and "selected" not in document:
        hint = "; `submod round` makes one of a fractional solution" * ("bases" in document)
        raise InputError(f"{name}: expected a result, but there is no key `selected`{hint}")
    selected = document["selected"] if isinstance(document, dict) else document
    return _as_ids(scalars.as_texts(scalars.as_list(selected, name, "a list of ids"), name), ids)


def _as_ids(names: list[str], ids: Ids) -> list[str]:
    """Saving changes quotes, outer spaces and invisible marks. A name that is no id stands for the one it came from."""
    names = [name if at >= 0 else _bare(name) for name, at in zip(names, ids.find(names).tolist(), strict=True)]
    origins: dict[str, list[str]] = {}
    for id in ids if (ids.find(names) < 0).any() else ():
        origins.setdefault(_bare(id), []).append(id)
    return [forms[0] if len(forms := origins.get(name, [])) == 1 else name for name in names]


def _bare(name: str) -> str:
    return re.sub(GUARDED, "", re.sub(r'^"(.*)"$', r"\1", files.tidy(name).strip())).replace('""', '"')
