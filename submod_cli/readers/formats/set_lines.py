"""A set on each line: `a b c`, or `id: a b c`."""

import re

import numpy as np

from submod_cli.data.matrix import Matrix
from submod_cli.errors import InputError
from submod_cli.ids import Numbered
from submod_cli.readers.formats.named_sets import of_lists
from submod_cli.readers.joins import distinct
from submod_cli.readers.source import Source
from submod_cli.readers.text.cells import Cells, locate
from submod_cli.readers.text.files import ODD_SPACES, line_at
from submod_cli.readers.text.interner import Interner
from submod_cli.readers.text.rows import BLANKS, Rows, head, without_declaration
from submod_cli.readers.text.splitter import count_of, split
from submod_cli.runtime.watch import checkpoint
from submod_cli.wording import quote

CHUNK = 1 << 18  # bytes at a time, so that the cells' positions stay in the cache and never fill the memory
DIGIT = re.compile(rb"\d")
LABEL = rb'(?m)^[ \t]*+(?![#%])(?:"([^"\n]*)"|((?:[^:\[\n]++|\[[^\n]*?\](?=:)|\[|:(?![ \t]|$))*+)):(?:[ \t]|$)'
TIGHT_LABEL = rb"(?m)^([ \t]*[^\s:#%]+:)(?=[^\s:][^\n:]*$)"
BRACKETED = rb"(?m)^((?:[^\n]*?:[ \t])?[ \t]*)[\[{(]([^\n\[\]{}()]*)[\]})],?[ \t]*$"  # as Python prints a list or a set
MAYBE_ITEMS = rb"(?m)^[ \t]*(?:[#%][^\s#%!]|(?![#%])[^\n#:]*[^\s\d#:][^\n#:]* # ).*"  # a hashtag, or # among words


def sets_of_lines(source: Source) -> Matrix:
    name, comments = source.name, source.options.flag("comments") is not False
    text, delimiter, colons = _plain(source)
    items, labels, line, start = Interner(min(len(text) // 2 + 1024, 1 << 27)), [], 1, 0
    parts = [(np.zeros(0, np.int32), np.zeros(0, np.int64))]  # the items of each chunk, and the sizes of its sets
    while start < len(text):
        checkpoint(f"reading {name}", start / len(text))
        chunk = text[start : text.find(b"\n", start + CHUNK) + 1 or len(text)]
        start, is_labelled = start + len(chunk), colons or source.id_column() is not None
        part = items.number_lines(chunk) if delimiter == BLANKS and not is_labelled else None
        if is_labelled:
            names, rows = _labelled(chunk, source, delimiter, line, colons)
            labels.append(names)
            cells, sizes = rows.tails(1)
        elif part is None:
            cells, sizes = split(chunk, name, delimiter, comments=comments, line=line).tails(0)
        parts.append(part or (cells.codes_in(items), sizes))
        line += len(part[1]) if part else count_of(chunk, ord("\n"))
    del text  # it takes more memory than the sets do
    columns, sizes = map(np.concatenate, zip(*parts, strict=True))
    if not labels:  # only a blank line between others is an empty set, and not in a text that is double-spaced
        sizes = np.trim_zeros(sizes)
        if source.format is None and len(sizes) > 4 and sizes[::2].all() and not sizes[1::2].any():
            sizes = sizes[::2]
    ids = distinct(Cells.joined(labels), name) if labels else Numbered(len(sizes))
    return of_lists(name, ids, sizes, columns, Cells.interned(items), source.format is None and not source.is_part)


def _plain(source: Source) -> tuple[bytes, str, bool]:
    """The text without a title and brackets, its delimiter, and whether its lines start with `id:`."""
    if source.id_column() not in (None, "0"):
        raise source.options.error("on lines of sets, an id can only stand first: `id: 0`", "id")
    text, declared = without_declaration(source.text())
    if title := _title(text, source):
        text = text[: title.start(1)] + text[title.end(1) :]
    sample, colons = _sample(text), not source.options.has("id")
    if colons and b":" in sample and _has_tight_labels(sample):
        sample = _sample(text := re.sub(TIGHT_LABEL, rb"\1 ", text))
    if re.search(rb"[\])}]", sample) and len(re.findall(BRACKETED, sample)) == sample.count(b"\n"):
        sample = _sample(text := re.sub(BRACKETED, rb"\1\2", text))
    if colons and not (colons := re.search(LABEL, sample) is not None) and _may_start_with_ids(sample):
        raise source.error("each first word may be an id or an item; set `format: lines`, and `id: 0` or `id: false`")
    sample = re.sub(LABEL, b"", sample) if colons else sample
    may_be_words = not colons and not source.options.has("comments") and re.search(rb"[^\d\s,;]", sample)
    if may_be_words and (b"#" in text or b"%" in text) and (mark := re.search(MAYBE_ITEMS, text)):
        doubt = f"line {line_at(text, mark.start())}: {quote(mark[0].decode())} may hold a comment or items"
        raise InputError(f"{source.name}, {doubt}; set `comments: true` or `comments: false`")
    delimiter = source.delimiter() or declared or guess_delimiter(sample, source.name)
    text = text if delimiter != BLANKS or text.isascii() else ODD_SPACES.sub(" ", text.decode()).encode()
    return text, delimiter, colons


def _labelled(chunk: bytes, source: Source, delimiter: str, line: int, colons: bool) -> tuple[Cells, Rows]:
    """The ids, and the rows that are not blank, whose first cell stands for the id."""
    names = [(quoted or plain).strip().decode() for quoted, plain in re.findall(LABEL, chunk)] if colons else []
    chunk = re.sub(LABEL, b"\x01" + delimiter.encode().replace(b"\\", b"\\\\"), chunk) if colons else chunk
    rows = split(chunk, source.name, delimiter, comments=source.options.flag("comments") is not False, line=line)
    firsts = (rows := rows.without_empty()).column(0)
    if (lacking := locate(firsts, Cells.of(["\x01"])) < 0 if colons else firsts.empty()).any() or not all(names):
        advice = "as on other lines; if no line has one, set `format: lines` and `id: false`"
        raise InputError(f"{rows.where(int(lacking.argmax()))}: expected an id before the items, {advice}")
    if colons and (second := re.search(rb"(?m)^\x01[^\n#\"]*:(?:\s|$)", chunk)):
        doubt = 'the id may end at either of two colons; put it in "quotes", or give a table of set and item'
        raise InputError(f"{source.name}, line {line + line_at(chunk, second.start()) - 1}: {doubt}")
    return Cells.of(names if colons else firsts[:]), rows


def _sample(text: bytes) -> bytes:
    """The first lines that are not blank, without comments."""
    lines = (line.partition(b" # ")[0] for line in head(text, comments=True).split(b"\n"))
    return b"".join(line + b"\n" for line in lines if line.strip()[:1] not in (b"", b"#", b"%"))


def _title(text: bytes, source: Source) -> re.Match[bytes] | None:
    """The first line, if that is a title: one that shares no word with the labelled or numbered sets below it."""
    first = re.match(rb"(?:[ \t]*(?:[#%][^\n]*)?\n)*+([^\n]*)(\n[ \t]*\n)?", text)
    if (header := source.options.flag("header")) is not None or not first or source.id_column():
        return first if header else None
    lines = (rest := _sample(text).partition(b"\n")[2]).count(b"\n")
    ours, theirs = (re.findall(rb"[^\s,;]+", re.sub(LABEL, b"", each)) for each in (first[1], rest))
    is_unlabelled = len(re.findall(LABEL, rest)) == lines > 1 and not re.match(LABEL, first[1])
    are_numbers = lines > 2 and re.fullmatch(rb"[\d\s,;.-]+", rest) and re.search(rb"[A-Za-z]{3}", first[1])
    is_series = all(map(DIGIT.search, theirs)) and not all(map(DIGIT.search, ours[1:]))
    if is_unlabelled and (first[2] or (set(ours).isdisjoint(theirs) and is_series)):
        return first
    if is_unlabelled or are_numbers:
        advice = "set `header: true` or `header: false`, or name the columns under `id` and `value`"
        raise source.error(f"{quote(first[1].decode())} may be a title, a set or the header of a table; {advice}")
    return None


def _has_tight_labels(sample: bytes) -> bool:
    """Is every line like `id:a b c`? Items such as GO:0001 have their colons in other places than the first too."""
    lines = sample.splitlines()
    tight = len(re.findall(TIGHT_LABEL, sample))
    if not tight or tight + len(re.findall(LABEL, sample)) < len(lines):
        return False
    are_distinct = len({line.partition(b":")[0] for line in lines}) == len(lines)
    return are_distinct and re.search(rb":\S+[ \t]+\S|[,;]", sample) is not None


def _may_start_with_ids(sample: bytes) -> bool:
    """Does each line start with a word of its own that a tab, or being no number, sets apart from the rest?"""
    lines = sample.splitlines()
    starts = [re.fullmatch(rb"([^\s,;]+)\t[^\t]+|([A-Za-z][^\s,;]*)(?:[ \t,;]+\d+)+[ \t]*", line) for line in lines]
    firsts = {start[1] or start[2] for start in starts if start}
    return len(firsts) == len(lines) > 1 and any(len(line.split(b",")) + len(line.split()) > 3 for line in lines)


def guess_delimiter(sample: bytes, name: str) -> str:
    lines = [re.sub(rb'"[^"]*"', b"q", line).strip() for line in sample.splitlines()]
    for delimiter in (b";", b",", b"|"):
        having = sum(delimiter in line for line in lines)
        if having and having >= sum(delimiter not in line and len(line.split()) > 1 for line in lines):
            if re.search(rb"\d%b\d+[ \t]+\d+%b\d" % ((re.escape(delimiter),) * 2), sample):
                raise InputError(f"{name}: {delimiter.decode()!r} or blanks may separate the items; set `delimiter`")
            return delimiter.decode()
    if any(b"\t" in line for line in lines) and any(re.search(rb"[^\d\s] [^\d\s]", line) for line in lines):
        raise InputError(f"{name}: spaces may separate items as tabs do; set `delimiter: tab` or `delimiter: blanks`")
    return BLANKS
