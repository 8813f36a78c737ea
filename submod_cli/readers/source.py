"""Where a piece of data comes from: the instance itself, or files with their options."""

import copy
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any
from unicodedata import normalize

import numpy as np

from submod_cli.arrays import Ints
from submod_cli.errors import InputError
from submod_cli.readers import catalogue, file_options, frames, paths, scalars
from submod_cli.readers.section import Section
from submod_cli.readers.text import files
from submod_cli.readers.text.cells import Cells, first_repeat, firsts_of, spelled
from submod_cli.readers.text.header import Guess, repeats_titles
from submod_cli.readers.text.holes import Holes
from submod_cli.readers.text.rows import EmptyError
from submod_cli.readers.text.yaml_json import parse_document
from submod_cli.runtime.watch import checkpoint
from submod_cli.wording import MOST_COMPARED, describe, quote

if TYPE_CHECKING:
    from submod_cli.readers.text.table import Table

DELIMITERS = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";", "blanks": " ", "space": " "}
COLUMN_KEYS = ("id", "value", "columns", "client", "candidate", "source", "target")
NULLS = ("NA", "NULL", "\\N", "<NA>")  # as R, SQL and pandas write what a join has left empty
KEPT_TEXT = 1 << 26  # bytes, up to which a file that several keys name is read once
DIALECT_KEYS = ("header", "delimiter", "decimal", "comments")


class Source:
    """The data under one key of a section. `format` is "inline", a name from the catalogue, or None for unknown text.

    A pattern or a folder has `members`, and is read by its `parts`. Readers use a source as a context manager, which
    refuses the options that they had no use for.
    """

    def __init__(self, section: Section, key: str) -> None:
        value = _plain(section.get(key))
        value = {"file": value} if isinstance(value, str | os.PathLike) else value
        is_mapping = isinstance(value, Mapping) and not hasattr(value, "tocoo")  # one of SciPy's formats is a dict
        is_file = is_mapping and isinstance(value.get("file"), str | os.PathLike)
        self.key, self.reading = key, section.reading
        self.options = section.nested(value if is_file else {}, key, file_options.FILE, section.lines.get(key))
        self.value: Any = None if is_file else value
        self.name, self.path = section.where(key), ""
        self.format: str | None = "inline"
        self.members: list[str] = []
        self.is_part = False
        self.metric: str | None = None  # the one that the file names, once its points are read
        if is_file:
            self._find(os.fspath(self.options.checked().get("file")))

    def _find(self, path: str) -> None:
        if not path or "\0" in path:
            raise self.options.error(f"expected a path, found {describe(path)}")
        if "://" in path:
            raise self.options.error(f"{quote(path)} is a URL; download it, and give the path of the file")
        found, whole = self.reading.files_of(path), self.reading.resolve(path)
        if found == [whole]:
            self._open(whole)
        else:
            self.members, self.path, self.name = found, whole, whole
            format = self.options.choice("format") or catalogue.BY_SUFFIX.get(files.suffix_of(found[0]))
            self.format = "inline" if format in ("json", "yaml") else format

    def _open(self, path: str) -> None:
        self.path, self.name = path, files.label(path)
        if path != files.STDIN and not os.path.exists(path):
            raise self.options.error(str(files.unreadable(path, FileNotFoundError())))
        self.format = self.options.choice("format") or catalogue.BY_SUFFIX.get(files.suffix_of(path))
        if self.format is None and (what := catalogue.why_unread(files.suffix_of(path))):
            raise self.error(f"there is no reader for {what}")
        checkpoint(f"reading {self.name}")
        if self.format == "json" and catalogue.of_text(self.text(keep=True), None) == "jsonl":
            self.format = "jsonl"  # pandas and Spark call these .json too
        elif self.format in ("json", "yaml"):
            self._parse()

    def __enter__(self) -> "Source":
        return self

    def __exit__(self, error: object, *_: object) -> None:
        if error is None:
            self.options.finish(f"on `{self.key}` from {self.name}")

    def error(self, message: str) -> InputError:
        return InputError(f"{self.name}: {message}")

    def is_folder(self) -> bool:
        """Is this a folder of separate files, unlike one of Parquet files, which is one table?"""
        return bool(self.members) and os.path.isdir(self.path) and not paths.are_parquet(self.members)

    def parts(self) -> Iterator["Source"]:
        """A source for each member, with the same options."""
        for path in self.members:
            part = copy.copy(self)
            part.members, part.is_part = [], True
            part._open(path)
            if part.format is None and self.format == "inline":
                part._parse()
            part.format = self.format if part.format in (None, "inline") and self.format else part.format
            yield part

    def recognise(self, kind: str) -> None:
        """Settle the format by the content, where neither `format` nor the extension does. `kind` is what is wanted."""
        if self.is_folder():
            example = os.path.join(self.path, "*" + files.suffix_of(self.members[0]))
            raise self.error(f"a folder cannot be read here, unless it is of Parquet; give a pattern, as {example}")
        if self.members:
            (first := next(self.parts())).recognise(kind)
            self.format = first.format
        elif self.options.has("format"):
            return
        elif self.format in (None, "csv", "tsv"):
            text = self.text(keep=True)
            is_named = self.format is not None and not (kind == "matrix" and re.match(rb"\s*\d+\s*\n\s*[^\s\d]", text))
            is_described = is_named or any(map(self.options.has, DIALECT_KEYS))
            self.format = catalogue.of_text(text, None if is_described else kind) or self.format
            if self.format is None and re.match(rb"\s*<(\?xml|\w+[^<>]*>\s*<)", text):
                raise self.error("of XML, only GraphML and GEXF are read; convert it to CSV")
            if self.format is None and re.match(rb'\s*(\{\s*"|\[)', text):
                with suppress(InputError):
                    self._parse()
        if self.format == "inline" and self.path and not self.members:
            tabular = (name for name in ("records", "pandas") if catalogue.function(name, "shows")(self))
            self.format = next(tabular, "inline")

    def _parse(self) -> None:
        self.value = parse_document(self.text(), self.name, self.format != "yaml")
        self.format = catalogue.of_document(self.value) or "inline"

    def reader(self, holding: str) -> Any:
        """The format's function that gives `holding`, such as "graph", or None."""
        return catalogue.function(self.format or "table", f"{holding}_of")

    def given(self, what: str) -> Any:
        """The array in the file, or what stands inline. `what` is wanted of it."""
        if not (reader := self.reader("array")) and self.format != "inline":
            raise self.error(f"expected {what}, found the format {self.format}")
        return reader(self) if reader else self.value

    def content(self) -> bytes:
        """The file's bytes. Only those of a pipe are kept, as it cannot be read twice."""
        if self.path != files.STDIN and os.path.isfile(self.path):
            return files.read_bytes(self.path)
        return self.reading.once(("content", self.path), lambda: files.read_bytes(self.path))

    def encoding(self) -> str | None:
        """The instance's does not hold for JSON, which is always Unicode."""
        is_json = "json" in files.suffix_of(self.path)
        return self.options.text("encoding") or (None if is_json else self.reading.encoding)

    def text(self, keep: bool = False) -> bytes:
        """The file's text. With `keep`, the next call does not read it again, however large it is."""
        key = ("text", self.path, encoding := self.encoding())
        text = self.reading.once(key, lambda: files.plain_text(self.content(), self.name, encoding))
        return text if keep or (len(text) < KEPT_TEXT and not self.is_part) else self.reading.cache.pop(key)

    def document(self) -> Any:
        """The file as JSON, with every scalar as text."""
        return parse_document(self.text(), self.name, True) if self.value is None else self.value

    def delimiter(self) -> str | None:
        word = self.options.text(key := "delimiter")
        delimiter = DELIMITERS.get(word or "", word)
        if delimiter is not None and (len(delimiter) != 1 or not delimiter.isascii() or delimiter in '"\n\r\0'):
            raise self.options.error(f"expected one character, tab or blanks, found {quote(delimiter)}", key)
        return delimiter

    def is_table(self) -> bool:
        return self.reader("table") is not None

    def names_columns(self) -> bool:
        return any(map(self.options.has, COLUMN_KEYS))

    def id_column(self, key: str = "id") -> str | None:
        """The name under `id`, unless that says false. Several columns are joined under one name."""
        names = self.columns(key)
        return None if names in (None, ["false"], ["False"]) else ", ".join(names or ())

    def columns(self, key: str = "columns") -> list[str] | None:
        if (value := self.options.get(key)) is None:
            return None
        names = scalars.as_texts(value if scalars.is_list(value) else [value], self.options.where(key), "a column")
        if not names or len(set(names)) < len(names):
            raise self.options.error("expected one or more different columns", key)
        return names

    def table(self, guess: Guess, wanted: Sequence[str | None], *, corner: bool = False) -> "Table":
        """The data as one table. `wanted` are the columns that its options name; see `cut_table` for the rest."""
        from submod_cli.readers.text.table import Request, stacked

        joint = self.columns("id") or [] if scalars.is_list(self.options.values.get("id")) else []
        names = [name for name in wanted if name is not None and name != (", ".join(joint) or None)]
        request, tables = Request(guess, names + joint, corner), []
        for part in self.parts() if self.members else [self]:
            if not part.is_table():
                raise part.error(f"expected a table, as in the other files, found the format {part.format}")
            with suppress(*[EmptyError] * part.is_part):
                tables.append(part.reader("table")(part, request))
                request = Request(partial(repeats_titles, tables[0].header), [], corner)
        if not tables:
            raise EmptyError(f"{self.name}: there is no data")
        table: Table = stacked(tables, self.name) if self.members else tables[0]
        return table.with_id_of(joint) if len(joint) > 1 else table

    def coded(self, cells: Cells) -> tuple[Ints, Cells]:
        """`Cells.coded` for names that recur, where one may be typed in two ways: North and north., or 7 and 7.0."""
        (codes, names), wish = cells.coded(), self.options.choice("lookalikes")
        if wish == "different" or names.text.isdigit() or (wish is None and len(names) > MOST_COMPARED):
            return codes, names
        merged, _ = Cells.of(map(_plainly, names)).coded()
        if wish is None and (twins := first_repeat(merged)):
            advice = ", or set `lookalikes: same` or `lookalikes: different` beside `file`" if self.path else ""
            raise self.error(f"{' and '.join(quote(names[at]) for at in twins)} look alike; spell them alike{advice}")
        return merged[codes], names.pick(firsts_of(merged))

    def missing(self, names: Cells, longest_code: int = 2) -> list[str]:
        """Those of these distinct names that stand for nothing. Among codes in capitals, NA is one too."""
        are_codes = all(re.fullmatch(f"[A-Z]{{2,{longest_code}}}|", name) for name in names[:20])
        marks = [mark for mark in NULLS[are_codes:] if mark.encode() in names.text and names.find([mark])[0] >= 0]
        if marks and not self.options.has("unreachable"):
            advice = f"if it stands for nothing, set `unreachable: ['{marks[0]}']`, and else `unreachable: []`"
            raise self.error(f"{quote(marks[0])} may be a name or a missing value; {advice}")
        return [mark for mark in marks if mark.casefold() in Holes(self.options.get("unreachable")).texts]


def _plain(value: Any) -> Any:
    """Results from Python as their JSON would be read, and a column of Arrow as an array."""
    results = value if isinstance(value, list | tuple) and value else [value]
    if all(hasattr(type(each), "assignments") for each in results):
        return {"selected": [name for each in results for name in each.selected]}
    return np.asarray(value) if frames.is_arrow_column(value) else value


def _plainly(name: str) -> str:
    """Letter case counts in symbols such as Co and CO, and in keys such as aB3x."""
    if whole := re.fullmatch(r"0*(\d+)\.0+|\d(?:\.\d+)?[eE]\+\d\d?", name):  # a number that was once a float
        return whole[1] or spelled(float(name))
    form = normalize("NFKC", name).removesuffix(".0").rstrip(".")
    is_word = len(form) > 2 and form in (form.lower(), form.upper(), form.title(), form.capitalize())
    return form.casefold() if is_word else form if form.isdigit() or len(form) > 2 else name
