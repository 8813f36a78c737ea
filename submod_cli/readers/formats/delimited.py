"""Tables as text: CSV and its relatives."""

import re

from submod_cli.data.matrix import Matrix
from submod_cli.readers import catalogue
from submod_cli.readers.formats.named_sets import of_lists
from submod_cli.readers.source import Source
from submod_cli.readers.text import dialect, files
from submod_cli.readers.text.cutting import cut_table
from submod_cli.readers.text.splitter import split
from submod_cli.readers.text.table import Request, Table
from submod_cli.readers.text.titles import is_title

FLAG_ROW = rb"(?i)[ \t]*(?:[^\s,;:]+[ \t,;]+)??(?:(?:[01](?:\.0+(?:e\+00)?)?|true|false)(?:[ \t,;]+|$)){3,}"


def table_of_text(source: Source, request: Request) -> Table:
    stored = catalogue.BY_SUFFIX.get(files.suffix_of(source.path), "table")
    if source.format in ("pairs", "edges") and stored in ("xlsx", "parquet", "jsonl"):  # they only say what rows mean
        table: Table = catalogue.function(stored, "table_of")(source, request)
        return table
    options = source.options
    decimal = options.choice("decimal")
    rows, delimiter = dialect.split_table(
        source.text(), source.name, source.delimiter(), options.flag("comments"), source.format == "csv", decimal
    )
    return cut_table(rows, request, options.flag("header"), delimiter, decimal)


def fits_text(text: bytes, format: str) -> bool:
    """Do lines that should list sets hold a table instead: equally long rows of 0 and 1, or under known titles?"""
    lines = [line for line in dialect.sample(text).splitlines() if line.strip()]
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
