"""Some of the elements: a list of ids, a mask, the flagged rows of a table, or an earlier result."""

import csv
import io
import re
from collections.abc import Callable, Mapping
from itertools import compress, zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from submod_cli.arrays import Ints, positions
from submod_cli.errors import InputError
from submod_cli.ids import Ids, Numbered
from submod_cli.readers import frames, joins, scalars
from submod_cli.readers.kinds.read_values import read_column, read_ids
from submod_cli.readers.source import DIALECT_KEYS, Source
from submod_cli.readers.text import files, flags, header, numbers
from submod_cli.readers.text.cells import Cells, as_cells, inverse, locate
from submod_cli.readers.text.rows import without_declaration
from submod_cli.readers.text.table import Table
from submod_cli.readers.text.titles import TOTAL_WORDS, folded, names_ids
from submod_cli.readers.text.yaml_json import parse_document
from submod_cli.wording import choices, quote, some, warn

CSV_HEADER = re.compile(rb'(?i)\s*(?:"?sep=.+\n)?(?=[\w", ;\t]*\brank\b)(?=.*\bid\b).*?([,;\t])')
JSON_RESULT = rb'\s*\{\n\s*"\w+":'  # as it is written, even if "{" is an id too
GUARDED = r"^'(?='*[=+\-@\t\r])"  # the apostrophe that keeps a spreadsheet from running an id as a formula


def read_subset(source: Source, ids: Ids) -> Ints:
    """The elements in their given order, perhaps with repeats."""
    source.recognise("ids")
    value, options = source.value, source.options
    if isinstance(value, Mapping) and scalars.is_list(value.get("selected")):
        return joins.known(Ids(of_json_result(value, source.name, ids)), ids, source.name)
    if source.is_table() and (options.has("value") or options.has("equals")):
        return _flagged_rows(source, ids)
    is_text = source.format in (None, "csv", "tsv") and not source.members and not source.names_columns()
    is_bare = source.format is None and not any(map(options.has, DIALECT_KEYS))
    if is_text and (is_bare or CSV_HEADER.match(source.text(keep=True))):
        return _listed_or_masked(Cells.of(names_in(source.content, source.text(), source.name, ids)), ids, source)
    is_keyed = isinstance(value, Mapping) or (frames.is_series(value) and value.dtype.kind == "b")
    if (is_keyed and source.format == "inline") or (source.reader("array") and options.has("value")):
        column = read_column(source)
        return _elements(column.ids, flags.parse(column.texts(), source.name), ids, source)
    cells = Cells.of(read_ids(source, len(ids)))
    is_from_python = not (source.path or source.reading.name)  # only there do "1" and 1 differ
    if is_from_python and isinstance(value, list | tuple) and all(isinstance(name, str) for name in value):
        return joins.known(cells, ids, source.name)
    return _listed_or_masked(cells, ids, source)


def _listed_or_masked(names: Cells, ids: Ids, source: Source) -> Ints:
    if isinstance(ids, Numbered) and len(names) and re.fullmatch(r"[\d.]+e\+\d\d", names[0]):
        names = as_cells(numbers.parse(names, lambda _: source.name, "."))  # as numpy.savetxt writes positions
    words = names.coded()[1]
    if len(names) > 1 and len(words) <= 6 and None not in map(flags.flag_of, words):
        are_ids, are_digits = (locate(words, ids) >= 0).all(), set(words) <= {"0", "1"}
        if len(names) == len(ids) and not are_ids:
            return positions(flags.parse(names, source.name))
        if are_digits and len(names) == len(ids) and (len(names) > 2 or source.key in ("include", "exclude")):
            advice = "write a mask with true and false, or in a file name its column under `value`"
            raise source.error(f"this may be a mask, or list the ids 0 and 1; {advice}")
        is_logical = not are_ids and words[0].casefold() in flags.LOGICAL
        if is_logical or (len(names) > 2 and (are_digits or not are_ids) and len(words) < len(names)):
            raise source.error(f"a mask needs an entry for each of the {len(ids):,} elements, not {len(names):,}")
    return joins.known(names, ids, source.name)


def _flagged_rows(source: Source, ids: Ids) -> Ints:
    id_name, name, wanted = source.id_column(), source.options.text("value"), source.options.text("equals")
    if name is None:
        raise source.options.error("`equals` needs `value`, the column to look in", "equals")
    table = source.table(lambda sample: header.above_numbers(sample.with_digits(flags.MARKS)), [id_name, name])
    column = table.column(name)
    id_column = table.column(id_name) if id_name else None if source.options.has("id") else _naming(table, column, ids)
    if wanted is None:
        flagged = flags.parse(table.cells([column]), source.name, "; name the text that flags a row under `equals`")
    else:
        codes, texts = table.cells([column]).coded()
        matches = np.array([text == wanted for text in texts])
        matches = matches if matches.any() else np.array([_loosely(text) == _loosely(wanted) for text in texts])
        if not (flagged := matches[codes]).any():
            absence = f"no row has {quote(wanted)} under {quote(name)}"
            if joins.misspelling([wanted], texts) or flags.flag_of(wanted) in {*map(flags.flag_of, texts)} - {None}:
                raise source.error(absence + choices(wanted, texts))
            warn(f"{source.name}: {absence}")
    return _elements(Numbered(len(table)) if id_column is None else table.names(id_column), flagged, ids, source)


def _loosely(text: str) -> str | float:
    return text.casefold() if (value := numbers.number(text)) is None else value


def _naming(table: Table, flagging: int, ids: Ids) -> int | None:
    """The column of ids: of those whose first cells are different elements, the one that is titled so, or the first."""
    unique = (at for at in table.plain if at != flagging and table.is_unique(at))
    fitting = [at for at in unique if (ids.find(table.glance(at)) >= 0).mean() > 0.5]
    titled = [at for at in fitting if table.header and names_ids(table.header[at])]
    return next(iter(titled or [at for at in fitting if at == 0 or not isinstance(ids, Numbered)]), None)


def _elements(names: Ids, flagged: NDArray[np.bool_], ids: Ids, source: Source) -> Ints:
    if not isinstance(names, Numbered):
        found = locate(listed := Ids(names.take(positions(flagged))), ids)
        strangers = listed.take(positions(found < 0)[: joins.MOST_SLIPS])
        if source.key == "exclude" and strangers and (locate(names, ids) >= 0).any():  # they cannot be chosen anyway
            unnamed = ids.take(positions(inverse(locate(names, ids), len(ids)) < 0))
            return joins.known(listed, ids, source.name) if joins.misspelling(strangers, unnamed) else found[found >= 0]
        return joins.known(listed, ids, source.name)
    if len(names) != len(ids):
        needs = f"a mask needs an entry for each of the {len(ids):,} elements, not {len(names):,}"
        raise source.error(f"{needs}; or name the column of ids under `id`")
    return positions(flagged)


def selection_in(content: bytes, name: str, ids: Ids) -> Ints:
    """The elements that a file names, in order: a result as JSON or CSV, a JSON list, or one id a line."""
    names = names_in(lambda: content, files.plain_text(content, name), name, ids)
    return joins.known(joins.distinct(names, name), ids, name)


def names_in(read: Callable[[], bytes], text: bytes, name: str, ids: Ids) -> list[str]:
    """`read` gives the `text` as it was saved. A line that is an id is no comment, title or start of JSON."""
    if header := CSV_HEADER.match(text):
        content = read()
        is_as_written = re.match(rb"rank,id[\w,]*\n", content) and content.decode(errors="ignore").encode() == content
        return _of_csv_result(content if is_as_written else text, header[1].decode(), name, ids)
    lines = [line for line in text.decode().split("\n") if line.strip()]
    if re.match(JSON_RESULT, text) or (lines and lines[0].strip()[0] in "[{" and lines[0].strip() not in ids):
        return of_json_result(parse_document(text, name, is_json=True), name, ids)
    lines = [line for line in lines if line.lstrip()[0] not in "#%" or line in ids or _bare(line) in ids]
    has_title = len(lines) > 1 and names_ids(_bare(lines[0])) and lines[0] not in ids and _bare(lines[0]) not in ids
    return _as_ids(lines[has_title:], ids)


def _of_csv_result(text: bytes, delimiter: str, name: str, ids: Ids) -> list[str]:
    """The csv module keeps the blanks around a cell, which may belong to an id."""
    with files.through("CSV", name):
        file = io.StringIO(without_declaration(text)[0].decode().lstrip(), newline="")
        titles, *rows = (row for row in csv.reader(file, delimiter=delimiter) if "".join(row).strip())
    if "id" not in (titles := list(map(folded, titles))):
        raise InputError(f"{name}: there is no column 'id'; the columns are {some(titles, 12)}")
    rows = [row for row in rows if folded("".join(row[:2])) not in TOTAL_WORDS or (ids.find(row[:2]) >= 0).any()]
    records = [dict(zip_longest(titles, row, fillvalue="")) for row in rows]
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
