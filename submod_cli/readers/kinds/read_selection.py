"""What users hand in besides an instance: a selection, a result, a fractional solution."""

import csv
import io
import os
import re
from contextlib import suppress
from typing import Any

from submod_cli.arrays import Ints
from submod_cli.errors import InputError
from submod_cli.ids import Ids
from submod_cli.readers import joins, scalars
from submod_cli.readers.text import files
from submod_cli.readers.text.cutting import cut_table
from submod_cli.readers.text.dialect import split_table
from submod_cli.readers.text.flags import MARKS, flag_of
from submod_cli.readers.text.rows import EmptyError
from submod_cli.readers.text.table import Request
from submod_cli.readers.text.titles import names_ids
from submod_cli.readers.text.yaml_json import parse_document, parse_json
from submod_cli.wording import quote

CSV_HEADER = re.compile(rb'(?i)\s*(?:"?sep=.+\n)?(?=[\w", ;\t]*\brank\b)(?=.*\bid\b).*[,;\t]')
JSON_RESULT = rb'\s*\{\n\s*"\w+":'  # as it is written, even if "{" is an id too
GUARDED = r"^'(?='*[=+\-@\t\r])"  # the apostrophe that keeps a spreadsheet from running an id as a formula


def read_json(path: str | os.PathLike[str]) -> Any:
    """The JSON value in a file, or on standard input for "-"."""
    return parse_json(files.read_text(os.fspath(path)), files.label(os.fspath(path)))


def selection_in(content: bytes, name: str, ids: Ids) -> Ints:
    """The elements that a file names, in order: a result as JSON or CSV, a JSON list, or one id a line."""
    text = files.plain_text(content, name)
    lines = [line for line in text.decode().split("\n") if line.strip()]
    if CSV_HEADER.match(text):
        names = of_csv_result(content, text, name, ids)
    elif re.match(JSON_RESULT, text) or (lines and lines[0].strip()[0] in "[{" and lines[0].strip() not in ids):
        names = of_json_result(parse_document(text, name, is_json=True), name)
    else:
        names = _first_known(ids, [re.sub(r'^"(.*)"$', r"\1", line.strip()) for line in lines], lines)
        names = names[len(names) > 1 and names_ids(names[0]) and names[0] not in ids :]
        names = [id for id, at in zip(names, ids.find(names).tolist(), strict=True) if at >= 0 or id[0] != "#"]
    return joins.known(joins.distinct(untidied(names, ids), name), ids, name)


def of_csv_result(content: bytes, text: bytes, name: str, ids: Ids) -> list[str]:
    """Its ids as they were written, or else as a spreadsheet has saved them again. `text` is the plain `content`."""
    with suppress(UnicodeError, csv.Error, IndexError):
        titles, *rows = csv.reader(io.StringIO(content.decode(), newline=""))
        exact = [re.sub(GUARDED, "", row[1]) for row in rows]
        if titles[:2] == ["rank", "id"] and "selected" not in titles and (ids.find(exact) >= 0).all():
            return exact
    with suppress(EmptyError):
        lines, delimiter = split_table(text, name, None, False, True)
        table = cut_table(lines, Request(bool), True, delimiter, None)
        cells = table.names(table.column("id"))[:]
        if (column := table.named({"selected"})) is not None:
            marks = table.cells([column])[:]
            if odd := [mark for mark in marks if flag_of(mark, MARKS) is None]:
                raise InputError(f"{name}: `selected` needs flags such as 1, true or yes, not {quote(odd[0])}")
            cells = [cell for cell, mark in zip(cells, marks, strict=True) if flag_of(mark, MARKS)]
        return _first_known(ids, [re.sub(GUARDED, "", cell) for cell in cells], cells)
    return []


def of_json_result(document: Any, name: str) -> list[str]:
    if isinstance(document, dict) and "selected" not in document:
        hint = "; `submod round` makes one of a fractional solution" * ("bases" in document)
        raise InputError(f"{name}: expected a result, but there is no key `selected`{hint}")
    selected = document["selected"] if isinstance(document, dict) else document
    return scalars.as_texts(scalars.as_list(selected, name, "a list of ids"), name)


def untidied(names: list[str], ids: Ids) -> list[str]:
    """Reading drops outer spaces and invisible marks. A name that is no id stands for the one id that it came from."""
    found = ids.find(names).tolist()
    if min(found, default=0) >= 0:
        return names
    origins: dict[str, list[str]] = {}
    for id in ids:
        if (not id.isascii() or id != id.strip()) and (tidy := files.tidy(id).strip()) != id:
            origins.setdefault(tidy, []).append(id)
    forms = [origins.get(name.strip(), []) if at < 0 else [] for name, at in zip(names, found, strict=True)]
    return [form[0] if len(form) == 1 else name for name, form in zip(names, forms, strict=True)]


def _first_known(ids: Ids, tidied: list[str], raw: list[str]) -> list[str]:
    """Each name in its tidied form, unless only the raw one is an id."""
    forms = zip(tidied, raw, ids.find(tidied).tolist(), ids.find(raw).tolist(), strict=True)
    return [as_is if tidy_at < 0 <= raw_at else tidy for tidy, as_is, tidy_at, raw_at in forms]
