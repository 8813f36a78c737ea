"""A set on each line: `a b c`, `id: a b c`, or the gene sets of a .gmt file."""

import re
from collections.abc import Iterator

import numpy as np

from submod_cli.arrays import Ints, Longs, starts_of
from submod_cli.errors import InputError
from submod_cli.ids import Ids, Numbered
from submod_cli.instance.data import sparse
from submod_cli.instance.data.matrix import Matrix
from submod_cli.instance.formats import signatures
from submod_cli.instance.source import Source
from submod_cli.instance.text import dialect
from submod_cli.instance.text.cells import Cells
from submod_cli.instance.text.interner import Interner
from submod_cli.instance.text.rows import BLANKS, Rows, split
from submod_cli.instance.text.table import Table
from submod_cli.instance.wording import quote, warn
from submod_cli.runtime.watch import checkpoint

CHUNK = 1 << 18  # bytes at a time, so that the cells' positions stay in the cache and never fill the memory
LABEL = rb"(?m)^[^\n]*?:(?:[ \t]|$)"
TIGHT_LABEL = rb"(?m)^([ \t]*[^\s:#%]+:)(?=[^\s:][^\n:]*$)"


def read_lines(source: Source) -> Matrix:
    text, name = source.text(), source.name
    if source.format is None:
        if signatures.problem_line(text):
            from submod_cli.instance.formats.dimacs import hitting_sets

            return hitting_sets(text, name)
        signatures.refuse_orlib_sets(text, name)
    comments = source.options.flag("comments")
    text = _without_title(text, name, source.options.flag("header"))
    sample = _sample(text)
    if _has_tight_labels(sample):
        text = re.sub(TIGHT_LABEL, rb"\1 ", text)
        sample = _sample(text)
    labelled = 2 * len(re.findall(LABEL, sample)) > len(sample.split(b"\n")) - 1
    delimiter = source.delimiter() or _delimiter(re.sub(LABEL, b"", sample) if labelled else sample, name)

    interner, labels = (
        Interner(min(len(text) // 2 + 1024, 1 << 27)),
        Interner(min(len(text) // 4 + 1024, 1 << 26) if labelled else 0),
    )
    columns: list[Ints] = []
    lengths: list[Longs] = []
    for rows in _chunks(text, name, delimiter, comments is not False, labelled):
        if comments is None:
            comments = _doubt_comments(rows)
        if labelled:
            rows = _with_labels(rows, labels)
        cells, counts = rows.tails(int(labelled))
        columns.append(cells.codes_in(interner))
        lengths.append(counts)
    del text
    sizes = np.concatenate(lengths)
    if not labelled:  # only a blank line between others is an empty set
        sizes = np.trim_zeros(sizes)
    items = Cells.interned(interner)
    ids: Ids = Cells.interned(labels) if labelled else Numbered(len(sizes))
    if not labelled and len(sizes) > 4 and sizes[0::2].all() and not sizes[1::2].any():
        warn(f"{name}: every other line is blank, and counts as an empty set with an id of its own")
    return Matrix(name, ids, items, sparse.as_sets(starts_of(sizes), np.concatenate(columns), len(items)))


def read_gmt(source: Source) -> Matrix:
    """Lines of a name, a description and the items, with tabs between."""
    rows = split(source.text(), source.name, "\t", lenient=True).without_empty()
    if (short := rows.counts < 2).any():
        raise InputError(
            f"{rows.where(int(short.argmax()))}: expected a name, a description and items, with tabs between"
        )
    cells, sizes = rows.tails(2)
    columns, items = cells.coded()
    return Matrix(source.name, Table(rows, 1).ids(0), items, sparse.as_sets(starts_of(sizes), columns, len(items)))


def _chunks(text: bytes, name: str, delimiter: str, comments: bool, labelled: bool) -> Iterator[Rows]:
    start, line = 0, 1
    while start < len(text) or line == 1:
        checkpoint(f"reading {name}", start / max(len(text), 1))
        end = text.find(b"\n", start + CHUNK) + 1 or len(text)
        rows = split(text[start:end], name, delimiter, comments=comments, labels=labelled, line=line)
        yield rows
        last = max(rows.lines[-1] if len(rows) else line, rows.comments[-1][0] if rows.comments else line)
        start, line = end, int(last) + 1


def _with_labels(rows: Rows, labels: Interner) -> Rows:
    """The rows that are not blank, once each has added a new id to `labels`."""
    rows = rows.without_empty()
    names, expected = rows.column(0), np.arange(labels.count, labels.count + len(rows))
    if (lacking := names.empty()).any():
        raise InputError(f"{rows.where(int(lacking.argmax()))}: expected `id: items`, as on the other lines")
    if (repeated := names.codes_in(labels) != expected).any():
        at = int(repeated.argmax())
        raise InputError(f"{rows.where(at)}: the id {quote(names[at])} is repeated")
    return rows


def _sample(text: bytes) -> bytes:
    return b"".join(
        line + b"\n" for line in dialect.sample(text).split(b"\n") if line.strip()[:1] not in (b"", b"#", b"%")
    )


def _without_title(text: bytes, name: str, header: bool | None) -> bytes:
    """The text with its first line blanked, if that is a header: words above nothing but numbers, or above labels."""
    first = re.match(rb"(?:[ \t]*(?:[#%][^\n]*)?\n)*+([^\n]*)", text)
    if header is False or not first:
        return text
    if header is None:
        rest = _sample(text).partition(b"\n")[2]
        lines = rest.count(b"\n")
        labels = len(re.findall(LABEL, rest))
        if labels == lines > 1 and not re.match(LABEL, first[1]):
            warn(f"{name}: {quote(first[1].decode())} has no id, and is taken for a title")
        elif lines > 2 and re.fullmatch(rb"[\d\s,;]+", rest) and re.search(rb"[A-Za-z]{3}", first[1]):
            raise InputError(
                f"{name}: {quote(first[1].decode())} may be a title or the first set; "
                "set `header: true` or `header: false` beside `file`"
            )
        else:
            return text
    return text[: first.start(1)] + text[first.end(1) :]


def _has_tight_labels(sample: bytes) -> bool:
    """Is every line like `id:a b c`? Items such as GO:0001 have their colons in other places than the first too."""
    lines = sample.splitlines()
    tight = len(re.findall(TIGHT_LABEL, sample))
    if not tight or tight + len(re.findall(LABEL, sample)) < len(lines):
        return False
    return (
        len({line.partition(b":")[0] for line in lines}) == len(lines)
        and re.search(rb":\S+[ \t]+\S|[,;]", sample) is not None
    )


def _delimiter(sample: bytes, name: str) -> str:
    lines = [re.sub(rb'"[^"]*"', b"q", line).strip() for line in sample.splitlines()]
    for delimiter in (b";", b",", b"|"):
        having = sum(delimiter in line for line in lines)
        if having and having >= sum(delimiter not in line and len(line.split()) > 1 for line in lines):
            if re.search(rb"\d%b\d+[ \t]+\d+%b\d" % ((re.escape(delimiter),) * 2), sample):
                raise InputError(
                    f"{name}: items may be separated by {quote(delimiter.decode())} or by blanks; set `delimiter`"
                )
            return delimiter.decode()
    if any(b"\t" in line for line in lines) and any(re.search(rb"[^\d\s] [^\d\s]", line) for line in lines):
        warn(f"{name}: both tabs and spaces separate items; set `delimiter: tab` if items have spaces in them")
    return BLANKS


def _doubt_comments(rows: Rows) -> bool | None:
    """Warn of a comment that could be a set of hashtags. True once that is done."""
    for line, comment in rows.comments:
        if re.match(dialect.MARK_WITHOUT_GAP, comment):
            warn(f"{rows.name}, line {line}: {quote(comment)} is skipped; set `comments: false` if it is a set")
            return True
    return None
