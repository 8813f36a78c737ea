"""Which character separates the cells of a table, and which lines are comments."""

import re
from collections import Counter

from submod_cli.errors import InputError
from submod_cli.readers.text.numbers import looks_numeric
from submod_cli.readers.text.rows import BLANKS, Rows, head
from submod_cli.readers.text.splitter import split
from submod_cli.wording import quote

DELIMITERS = ("\t", ";", "|", ",", BLANKS)  # of two that fit equally well, the earlier is the less likely by chance
SPACED_NUMBERS = rb"(?m)(?:^|\t)[\d.+-]+ +[\d.+-]+(?:\t|$)"
MARK_WITHOUT_GAP = r"[#%][^\s#%!]"


def split_table(
    text: bytes, name: str, delimiter: str | None, comments: bool | None, csv: bool, decimal: str | None = None
) -> tuple[Rows, str]:
    """The rows of a table that are not empty, and its delimiter. `csv` says that the file's name promises commas."""
    text, declared = without_declaration(text)
    delimiter = delimiter or declared
    guessed, delimiter = not delimiter, delimiter or _guess(text, name, comments is not False, csv, decimal)
    rows = split(text, name, delimiter, comments=comments is not False).without_empty()
    if guessed and delimiter == "\t" and len(rows) and rows.counts.min() < (width := rows.counts.max()):
        words = split(text, name, comments=comments is not False, quotes=None).without_empty()
        if (words.counts == width).all():  # some lines have a space where the others have a tab
            rows, delimiter = words, BLANKS
    if comments is None and len(rows) and rows.comments and _comments_are_rows(rows, delimiter):
        rows = split(text, name, delimiter, comments=False).without_empty()
    return rows, delimiter


def without_declaration(text: bytes) -> tuple[bytes, str | None]:
    """The text with Excel's `sep=` line blanked, and the delimiter that this names."""
    declared = re.match(rb""""?sep=([ -~\t])"?[,;\t]*\n""", text)
    return (text[declared.end() - 1 :], declared[1].decode()) if declared else (text, None)


def usual(widths: list[int]) -> tuple[int, float]:
    """The width of the table, and the share of rows that have it. Of equally common widths, the one seen last."""
    width, count = Counter(reversed(widths or [0])).most_common(1)[0]
    return width, count / max(len(widths), 1)


def sample(text: bytes) -> bytes:
    """The first lines that are no comments."""
    preamble = re.match(rb"(?:[ \t]*(?:[#%][^\n]*)?\n)*+", text)
    return head(text, start=preamble.end() if preamble else 0) or head(text)


def _guess(text: bytes, name: str, comments: bool, csv: bool, decimal: str | None) -> str:
    text = sample(text) if comments else head(text)
    fits: dict[str, float] = {}
    for delimiter in DELIMITERS:
        if delimiter == decimal and _only_in_numbers(delimiter, text) and not re.search(rb'"|,\d*,', text):
            continue
        if delimiter.encode() in text or (delimiter == BLANKS and b"\t" in text):
            rows = split(text, name, delimiter, comments=comments, quotes=None).without_empty()
            width, share = usual(rows.counts.tolist())
            if width > 1:
                late = 0.999 * float((rows.counts[len(rows) // 2 :] > 1).mean())  # titles must not favour blanks
                fits[delimiter] = share if delimiter == BLANKS else max(share, late)
    if not fits:
        return "\t" if b"\t" in text else ";" if b";" in text or b"," in text else ","
    best = max(fits, key=fits.__getitem__)
    if best == BLANKS and csv:
        return next((d for d in fits if fits[d] > 0.9 and not _only_in_numbers(d, text)), best)
    if best == "," and fits.get(BLANKS) == fits[best] and _only_in_numbers(",", text):
        if re.search(rb"\d,\d+ +[+-]?\d+,\d", text):
            return BLANKS
        if not csv:
            doubt = f"the commas may separate cells or mark decimals, as in {quote(text.decode().splitlines()[-1])}"
            raise InputError(f'{name}: {doubt}; set `delimiter: ","` or `delimiter: blanks` beside `file`')
    if best == "\t" and fits.get(BLANKS, 0) >= fits[best] and re.search(SPACED_NUMBERS, text):
        return BLANKS  # columns lined up with both tabs and spaces
    return best


def _only_in_numbers(delimiter: str, text: bytes) -> bool:
    return delimiter == "," and not re.search(rb"(?<!\d),|,(?!\d)", text)


def _comments_are_rows(rows: Rows, delimiter: str) -> bool:
    """They are if in each the mark is a whole cell, in a line that is like the rows: a word, or the title of row
    numbers. Otherwise, one that could as well be a row whose id starts with # or % is asked about.
    """
    doubts, are_rows, model = [], True, len(rows) // 2
    for line, comment in rows.comments:
        own = split(comment.encode(), rows.name, delimiter, comments=False, quotes=None)
        cells, fits, is_below = own.row(0), own.counts[0] == rows.counts[model], line > rows.lines[0]
        is_row = fits and len(cells) > 1 == len(cells[0]) and (is_below or delimiter not in ("\t", BLANKS))
        if is_row and delimiter == BLANKS:  # it must hold a number, or the mark be a word elsewhere
            ours, theirs = (list(map(looks_numeric, row)) for row in (cells, rows.row(model)))
            is_row = ours == theirs and (any(ours) or cells[0] in rows.cells[:1000])
        are_rows &= is_row
        if (
            fits
            and (is_row or re.match(MARK_WITHOUT_GAP, comment))
            and (is_below or any(map(looks_numeric, cells[1:])))
        ):
            doubts.append(f"{rows.name}, line {line}: {quote(comment)} may be a comment or a row")
    if doubts and not are_rows:
        raise InputError(f"{doubts[0]}; set `comments: true` or `comments: false` beside `file`")
    return are_rows
