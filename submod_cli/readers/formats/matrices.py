"""Points, vectors and distances in the text formats of single fields."""

import re
from dataclasses import replace

import numpy as np

from submod_cli.arrays import starts_of
from submod_cli.data import dense
from submod_cli.data.matrix import Matrix
from submod_cli.errors import InputError
from submod_cli.ids import Ids, Numbered
from submod_cli.readers.formats.counted import require_cells, require_count
from submod_cli.readers.joins import distinct
from submod_cli.readers.source import Source
from submod_cli.readers.text.files import line_at, through
from submod_cli.readers.text.numbers import looks_numeric, parse
from submod_cli.readers.text.rows import BLANKS, Rows, head
from submod_cli.readers.text.splitter import split
from submod_cli.readers.text.table import Request, Table
from submod_cli.runtime import capacity
from submod_cli.wording import quote

METRICS = {"GEO": "haversine", "GEOM": "haversine", "MAN_2D": "manhattan", "MAN_3D": "manhattan", "ATT": None}
LAYOUT = r"(UPPER|LOWER)(_DIAG)?_(ROW|COL)"
PHYLIP_NAME = 10  # characters that a name takes in the strict form, where it may hold blanks or touch the first number
WORD_COUNTS = rb"(\d{1,18}) (\d{1,9}) ?\n"
WORD_ROW = rb"(\S+)((?: -?\d[\d.]*(?:[eE][+-]?\d+)?)++)"


def points_of_tsplib(source: Source) -> Matrix:
    """TSPLIB: coordinates, between which distances are not rounded, or an explicit matrix. Ids count from 1."""
    facts, rows = _tsplib_section(source, "NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "distance")
    axes = ["x", "y", "z"][: 3 if rows.filled[0] == 4 else 2]
    require_cells(rows, len(axes) + 1, len(axes) + 1, " ".join(["number", *axes]))
    if re.fullmatch("[0-9]{1,18}", facts.get("DIMENSION", "")):
        require_count(len(rows), int(facts["DIMENSION"]), "point", source.name)
    table = Table(rows, len(axes) + 1, ["number", *axes])
    values = table.numbers(range(1, table.width), signed=True)
    kind = facts.get("EDGE_WEIGHT_TYPE", "EUC_2D")
    if source.metric is None and not kind.startswith(("EUC", "CEIL")):
        if kind not in METRICS:
            own = ", or give the file under `distance` to use its own" * (kind == "EXPLICIT")
            raise source.error(f"there is no metric for EDGE_WEIGHT_TYPE {quote(kind)}; set `metric`{own}")
        source.metric = METRICS[kind]
        values = values / 10**0.5 if kind == "ATT" else values
    if (geographic := source.metric == "haversine") and kind == "GEO":  # written as degrees.minutes
        values = np.trunc(values) + (values - np.trunc(values)) * 100 / 60
    return Matrix(source.name, table.ids(0), Ids(["latitude", "longitude", *axes[2:]] if geographic else axes), values)


def matrix_of_tsplib(source: Source) -> Matrix:
    facts, rows = _tsplib_section(source, "EDGE_WEIGHT_SECTION", "NODE_COORD_SECTION", "points")
    layout = facts.get("EDGE_WEIGHT_FORMAT", "FULL_MATRIX")
    triangle = re.fullmatch(LAYOUT, layout)
    if not triangle and layout != "FULL_MATRIX":
        raise source.error(f"expected an EDGE_WEIGHT_FORMAT such as FULL_MATRIX or UPPER_ROW, found {quote(layout)}")
    if not re.fullmatch("[1-9][0-9]{0,8}", facts.get("DIMENSION", "")):
        raise source.error("expected a line `DIMENSION: N`")
    size, (cells, sizes) = int(facts["DIMENSION"]), rows.tails(0)
    count = size * (size + (1 if triangle[2] else -1)) // 2 if triangle else size * size
    require_count(len(cells), count, "distance", source.name)
    values = parse(cells, lambda at: rows.where(int(np.searchsorted(sizes.cumsum(), at, "right"))), ".")
    given = np.tri(size, k=(0 if triangle[2] else -1) if triangle else size, dtype=np.bool_)
    is_upper = triangle and (triangle[1] == "UPPER") == (triangle[3] == "ROW")  # by columns, as the other is by rows
    array = dense.mirrored(values, given.T if is_upper else given)
    np.fill_diagonal(array, 0)  # a tour never uses it, so files put any number there
    return Matrix(source.name, Numbered(size, 1), Numbered(size, 1), array)


def _tsplib_section(source: Source, title: str, other: str, key: str) -> tuple[dict[str, str], Rows]:
    """The facts at the top of the file, and the lines of one section. The `other` section would suit that `key`."""
    if not (section := re.search(rb"(?m)^[ \t]*%b[ \t:]*\n" % title.encode(), text := source.text())):
        raise source.error(f"there is no {title}" + f"; give its {other} under `{key}`" * (other.encode() in text))
    facts = dict(re.findall(r"(?m)^[ \t]*([A-Z_]+)[ \t]*:[ \t]*(\S+)", text[: section.start()].decode()))
    body = re.split(rb"(?m)^[ \t]*(?:EOF|[A-Z_]+_SECTION)\b", text[section.end() :], maxsplit=1)[0]
    return facts, split(body, source.name, line=line_at(text, section.end())).required()


def matrix_of_phylip(source: Source) -> Matrix:
    """A count, then each name and its row of distances, whole or as a triangle, on one line or several."""
    if not (count := re.match(rb"\s*(\d{1,9})[ \t]*\n", text := source.text())):
        raise source.error("expected the number of rows alone on the first line, as in a PHYLIP distance matrix")
    size, body = int(count[1]), text[count.end() :]
    matrix = _phylip(split(body, source.name, quotes=False, comments=False), size)
    if matrix is None:
        strict = re.sub(rf"(?m)^(\S.{{0,{PHYLIP_NAME - 1}}})", r'"\1" ', body.decode())
        matrix = _phylip(split(strict.encode(), source.name, comments=False), size)
    if matrix is None:
        raise source.error(f"expected {size:,} names with their distances, as a square or a triangle; is it cut short?")
    return matrix


def fits_phylip(text: bytes, format: str) -> bool:
    """Under the count stands a name and then numbers, which in a lower triangle begin only on the next line."""
    lines = [line.split() for line in head(text, 6).decode().splitlines() if line.strip()][1:]
    has_rows = any(len(words) > 1 and looks_numeric(words[-1]) for words in lines)
    return has_rows and (not looks_numeric(lines[0][0]) or int(text.split(None, 1)[0][:18]) + 1 == len(lines[0]))


def _phylip(rows: Rows, size: int) -> Matrix | None:
    """The matrix in the first layout that puts a name at the start of a line wherever it expects one."""
    cells = rows.cells
    if not size or len(cells) - size not in (size * size, size * (size - 1) // 2, size * (size + 1) // 2):
        return None
    values, every = cells.decimals(), np.ones((size, size), np.bool_)
    for given in (every, np.tril(every, -1), np.tril(every), np.triu(every, 1), np.triu(every)):
        starts = starts_of(given.sum(axis=1) + 1)
        if starts[-1] == len(cells) and np.isin(starts[:-1], rows.firsts).all():
            distances = np.delete(values, starts[:-1])
            if not np.isnan(distances).any():
                ids = distinct(cells.pick(starts[:-1])[:], rows.name)
                return Matrix(rows.name, ids, ids, dense.mirrored(distances, given))
    return None


def matrix_of_fps(source: Source) -> Matrix:
    """On each line a fingerprint in hexadecimal, a tab and its id, as chemfp has it: the lowest bit first."""
    rows = split(source.text(), source.name, "\t", quotes=False).required()
    require_cells(rows, 2, 1000, "fingerprint id")
    prints = rows.column(0)
    sizes = prints.ends - prints.starts
    rows.refuse((sizes != sizes[0]) | (sizes % 2 == 1), "expected fingerprints of one whole number of bytes")
    capacity.require_memory(20 * int(sizes.sum()), source.name)
    with through("hexadecimal", source.name):
        packed = np.frombuffer(bytes.fromhex("".join(prints)), np.uint8).reshape(len(rows), int(sizes[0]) // 2)
    bits = np.unpackbits(packed, axis=1, bitorder="little").astype(np.float32)
    return Matrix(source.name, Table(rows, 2).ids(1), Numbered(bits.shape[1]), bits)


def table_of_words(source: Source, request: Request) -> Table:
    """The text of word2vec, fastText and GloVe. Any word may come, so nothing is a comment, a quote or a header."""
    counts = re.match(WORD_COUNTS, text := source.text())
    rows = split(text, source.name, quotes=False, comments=False).required()
    if counts and len(rows) > 1 and rows.filled[1] == int(counts[2]) + 1:
        rows = rows.pick(slice(1, None))
        require_count(len(rows), int(counts[1]), "word", source.name)
    width = int(rows.filled[0])
    rows.refuse(rows.filled < width, f"expected a word and {width - 1} numbers")
    extra = rows.filled - width  # a word with blanks in it, such as ". . .", takes more cells
    rows.cells.starts[rows.firsts + extra] = rows.cells.starts[rows.firsts]
    rows = replace(rows, firsts=rows.firsts + extra, counts=rows.counts - extra, filled=rows.filled - extra)
    for at in np.flatnonzero(extra).tolist():
        if looks_numeric(rows.row(at, 1)[0].split()[-1]):
            raise InputError(f"{rows.where(at)}: expected a word and {width - 1} numbers, found more")
    return Table(rows, width, None, BLANKS, index=0)


def fits_words(text: bytes, format: str) -> bool:
    counts = re.match(WORD_COUNTS, text)
    lines = head(text, 20).splitlines()[bool(counts) :]
    rows = [re.fullmatch(WORD_ROW, line.rstrip()) for line in lines if line.strip()]
    widths = {row[2].count(b" ") if row else 0 for row in rows}
    if len(widths) != 1 or not rows or not rows[0]:
        return False
    if counts:
        return widths == {int(counts[2])} != {1}
    return min(widths) > 2 and b"." in rows[0][2] and not looks_numeric(rows[0][1].decode())
