"""Text to rows of cells, in one pass that makes no Python object for a cell."""

import numpy as np

from submod_cli.errors import InputError
from submod_cli.readers.text.cells import Cells
from submod_cli.readers.text.rows import BLANKS, Rows
from submod_cli.runtime.watch import checkpoint

TAB, NEWLINE, SPACE, QUOTE, HASH, PERCENT = b'\t\n "#%'
STRIDE = 1 << 22  # bytes between checkpoints
STRAY_QUOTE = 'a cell opens with a quote but does not end with one; a quote inside a quoted cell is written ""'


def split(
    content: bytes, name: str, delimiter: str = BLANKS, quotes: bool | None = True, comments: bool = True, line: int = 1
) -> Rows:
    """The rows of a text that starts on `line`. Their cells are without the blanks and quotes around them.

    With `comments`, a line that starts with # or % is no row, and between blanks a lone # ends one. A quote that does
    not end with its cell is a letter between blanks, and elsewhere an error; or with `quotes=None`, the end of quoting.
    """
    if content and not content.endswith(b"\n"):
        content += b"\n"  # every scan stops there
    text, mark, is_quoting = content, ord(delimiter), quotes is not False
    most_rows = count_of(content, NEWLINE)
    most_cells = most_rows + count_of(content, mark) + (count_of(content, TAB) if mark == SPACE else 0)
    starts, ends = np.empty(most_cells, np.int64), np.empty(most_cells, np.int64)
    firsts, filled = np.zeros(most_rows + 1, np.int64), np.zeros(most_rows, np.int32)
    lines, skipped, escaped, behind = np.full(most_rows + 1, line, np.int32), [], set(), bytearray()
    at = cell = row = due = 0
    while at < len(content):
        start = end = at = _past_blanks(text, at, mark)
        is_cell = mark != SPACE or text[at] != NEWLINE
        is_comment = comments and cell == firsts[row] and text[at] in (HASH, PERCENT)
        if is_comment or (comments and mark == SPACE and text[at] == HASH and text[at + 1] == SPACE):
            at, is_cell = _cell_end(text, at, NEWLINE), False
        elif is_quoting and text[at] == QUOTE and (end := _closing_quote(text, at, len(content), mark)):
            for inner in range(start + 1, end):
                line += text[inner] == NEWLINE
                if text[inner] == QUOTE:
                    escaped.add(cell)
            start, at = _past_blanks(text, start + 1, SPACE), _cell_end(text, end, mark)
        elif is_quoting and text[at] == QUOTE and mark != SPACE:
            if quotes:
                raise InputError(f"{name}, line {line}: {STRAY_QUOTE}")
            is_quoting = False
            continue
        else:
            end = at = _cell_end(text, at, mark)
        if is_cell:
            while start < end and text[end - 1] in (SPACE, TAB):
                end -= 1
            starts[cell], ends[cell], cell = start, end, cell + 1
            filled[row] = cell - firsts[row] if start < end else filled[row]
        if text[at] == NEWLINE:
            if is_comment:
                skipped.append((line, content[start:at].decode()))
            row, line = row + (not is_comment), line + 1
            firsts[row], lines[row] = cell, line
            if at > due:
                due = at + STRIDE
                checkpoint()
        at += 1
    for inner in escaped:  # the plain forms of cells with doubled quotes go behind the text
        plain = content[starts[inner] : ends[inner]].replace(b'""', b'"')
        starts[inner], ends[inner] = len(content) + len(behind), len(content) + len(behind) + len(plain)
        behind += plain
    cells = Cells(content + behind if behind else content, np.asarray(starts)[:cell], np.asarray(ends)[:cell])
    bounds = np.asarray(firsts)[: row + 1]
    return Rows(name, cells, bounds[:row], np.diff(bounds), np.asarray(filled)[:row], np.asarray(lines)[:row], skipped)


def count_of(text: bytes, byte: int) -> int:
    """Many times faster than `bytes.count`."""
    pieces = np.array_split(np.frombuffer(text, np.uint8), 1 + len(text) // STRIDE)
    return sum(int(np.count_nonzero(piece == byte)) for piece in pieces)


def _past_blanks(text: bytes, at: int, mark: int) -> int:
    while text[at] == SPACE or (text[at] == TAB and mark != TAB):
        at += 1
    return at


def _cell_end(text: bytes, at: int, mark: int) -> int:
    twin = TAB if mark == SPACE else mark
    while text[at] not in (mark, twin, NEWLINE):
        at += 1
    return at


def _closing_quote(text: bytes, at: int, size: int, mark: int) -> int:
    """Where the quote that opens here is closed, or 0 unless its cell ends there."""
    at += 1
    while at < size and (text[at] != NEWLINE or mark != SPACE):
        if text[at] == QUOTE and text[at + 1] != QUOTE:
            return at if _cell_end(text, at, mark) <= _past_blanks(text, at + 1, mark) else 0
        at += 1 + (text[at] == QUOTE)
    return 0
