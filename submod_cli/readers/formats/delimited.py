"""Tables as text: CSV and its relatives. Which character separates the cells, and which lines are comments?"""

import re

from submod_cli.data.matrix import Matrix
from submod_cli.errors import InputError
from submod_cli.readers import catalogue
from submod_cli.readers.formats.named_sets import of_lists
from submod_cli.readers.source import Source
from submod_cli.readers.text.cutting import MARK_WITHOUT_GAP, cut_table
from submod_cli.readers.text.files import suffix_of
from submod_cli.readers.text.numbers import looks_numeric
from submod_cli.readers.text.rows import BLANKS, Rows, head, usual, without_declaration
from submod_cli.readers.text.splitter import split
from submod_cli.readers.text.table import Request, Table
from submod_cli.readers.text.titles import is_title
from submod_cli.wording import quote

DELIMITERS = ("\t", ";", "|", ",", BLANKS)  # of two that fit equally well, the earlier is the less likely by chance
SPACED_NUMBERS = rb"(?m)(?:^|\t)[\d.+-]+ +[\d.+-]+(?:\t|$)"
FLAG_ROW = rb"(?i)[ \t]*(?:[^\s,;:]+[ \t,;]+)??(?:(?:[01](?:\.0+(?:e\+00)?)?|true|false)(?:[ \t,;]+|$)){3,}"


def table_of_text(source: Source, request: Request) -> Table:
    stored = catalogue.BY_SUFFIX.get(suffix_of(source.path), "table")
    if source.format in ("pairs", "edges") and stored in ("xlsx", "parquet", "jsonl"):  # they only say what rows mean
        table: Table = catalogue.function(stored, "table_of")(source, request)
        return table
    name, decimal, comments = source.name, source.options.choice("decimal"), source.options.flag("comments")
    text, declared = without_declaration(source.text())
    stated = source.delimiter() or declared
    delimiter = stated or _guess(text, name, comments is not False, source.format == "csv", decimal)
    rows = split(text, name, delimiter, comments=comments is not False).without_empty()
    if not stated and delimiter == "\t" and len(rows) and rows.counts.min() < (width := rows.counts.max()):
        words = split(text, name, comments=comments is not False, quotes=None).without_empty()
        if (words.counts == width).all():  # some lines have a space where the others have a tab
            rows, delimiter = words, BLANKS
    if comments is None and len(rows) and rows.comments and _comments_are_rows(rows, delimiter):
        rows = split(text, name, delimiter, comments=False).without_empty()
    return cut_table(rows, request, source.options.flag("header"), delimiter, decimal)


def fits_text(text: bytes, format: str) -> bool:
    """Do lines that should list sets hold a table instead: equally long rows of 0 and 1, or under known titles?"""
    lines = [line for line in head(text, comments=True).splitlines() if line.strip()]
    body = lines[1:] if len(lines) > 2 else lines
    first = re.split(r"[\s,;|]+", lines[0].decode().strip()) if len(lines) > 1 else []
    if len(first) > 1 and all(map(is_title, first[:2])) and not re.search(rb":(\s|$)", lines[0]):
        mark = next((mark for mark in (b"\t", b";", b",", b"|") if mark in lines[0]), None)
        return {len(line.split(mark)) for line in lines} == {len(first)}
    widths = {len(line.replace(b",", b" ").replace(b";", b" ").split()) for line in body}
    return bool(first) and len(widths) == 1 and all(re.fullmatch(FLAG_ROW, line) for line in body)


def sets_of_gmt(source: Source) -> Matrix:
    """Gene sets: lines of a name, a description and the items, with tabs between."""
    rows = split(source.text(), source.name, "\t", quotes=None).without_empty()
    rows.refuse(rows.counts < 2, "expected a name, a description and items, with tabs between")
    cells, sizes = rows.tails(2)
    return of_lists(source.name, Table(rows, 1).ids(0), sizes, *cells.coded())


def _guess(text: bytes, name: str, comments: bool, csv: bool, decimal: str | None) -> str:
    text = head(text, comments=comments)
    fits: dict[str, float] = {}
    are_decimal = not re.search(rb"(?<!\d),|,(?!\d)", text)  # the commas may be, as all stand between digits
    for delimiter in DELIMITERS:
        if delimiter == decimal == "," and are_decimal and not re.search(rb'"|,\d*,', text):
            continue
        if delimiter.encode() in text or (delimiter == BLANKS and b"\t" in text):
            rows = split(text, name, delimiter, comments=comments, quotes=None).without_empty()
            if (width := usual(rows.counts)) > 1:
                share = float((rows.counts == width).mean())
                late = 0.999 * float((rows.counts[len(rows) // 2 :] > 1).mean())  # titles must not favour blanks
                fits[delimiter] = share if delimiter == BLANKS else max(share, late)
    if not fits:
        return "\t" if b"\t" in text else ";" if b";" in text or b"," in text else ","
    best = max(fits, key=fits.__getitem__)
    if best == BLANKS and csv:
        return next((d for d in fits if fits[d] > 0.9 and not (d == "," and are_decimal)), best)
    if best == "," and fits.get(BLANKS) == fits[best] and are_decimal:
        if re.search(rb"\d,\d+ +[+-]?\d+,\d", text):
            return BLANKS
        if not csv:
            doubt = f"the commas may separate cells or mark decimals, as in {quote(text.decode().splitlines()[-1])}"
            raise InputError(f'{name}: {doubt}; set `delimiter: ","` or `delimiter: blanks` beside `file`')
    if best == "\t" and fits.get(BLANKS, 0) >= fits[best] and re.search(SPACED_NUMBERS, text):
        return BLANKS  # columns lined up with both tabs and spaces
    return best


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
        may_be_data = is_below or any(map(looks_numeric, cells[1:]))
        if fits and may_be_data and (is_row or re.match(MARK_WITHOUT_GAP, comment)):
            doubts.append(f"{rows.name}, line {line}: {quote(comment)} may be a comment or a row")
    if doubts and not are_rows:
        raise InputError(f"{doubts[0]}; set `comments: true` or `comments: false` beside `file`")
    return are_rows
