"""Excel workbooks, as the rows that a CSV export of them would have."""

import datetime
import io
import re
import threading
import unicodedata
import warnings
import zipfile
from dataclasses import replace
from typing import Any

import numpy as np

from submod_cli.readers.source import Source
from submod_cli.readers.text import files, numbers
from submod_cli.readers.text.cells import Cells
from submod_cli.readers.text.cutting import cut_table
from submod_cli.readers.text.rows import EmptyError, Rows
from submod_cli.readers.text.table import Request, Table
from submod_cli.readers.text.titles import folded
from submod_cli.runtime import capacity
from submod_cli.runtime.watch import checkpoint
from submod_cli.wording import choices, quote, some

Grid = dict[int, dict[int, str | float]]  # by row and column; a fraction that is stored as a number stays one

FORMULA = rb"<c\b([^>]*)><f\b[^>]*?(?:/>|>[^<]*</f>)(?:<v\b[^>/]*>([^<]*))?"
MERGED = rb'<(?:\w+:)?mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"'
PERCENT = r'(?<!["\\])%'  # in a format; a quoted or escaped one is only shown
ABOUT = ("readme", "about", "notes", "instructions")  # the titles of sheets that only explain the others
LAST_ROW = 1 << 20
QUIET = threading.Lock()  # filters of warnings belong to the whole process


def table_of_xlsx(source: Source, request: Request) -> Table:
    with files.through("xlsx", source.name), QUIET, warnings.catch_warnings(action="ignore"):  # of styles and the like
        grid = _grid(source)
    if not grid:
        raise EmptyError(f"{source.name}: there is no data")
    texts = (cell for row in grid.values() for cell in row.values() if isinstance(cell, str) and "," in cell)
    decimal = source.options.choice("decimal") or numbers.decimal_mark(texts)  # only text has a decimal mark
    columns = range(min(map(min, grid.values())), max(map(max, grid.values())) + 1)
    capacity.require_memory(100 * len(grid) * len(columns), source.name)
    values = (row.get(at, "") for row in grid.values() for at in columns)
    cells = Cells.of(cell if isinstance(cell, str) else repr(cell).replace(".", decimal or ".") for cell in values)
    rows = replace(Rows.even(source.name, cells, len(grid)), lines=np.array(list(grid), np.int32))
    return cut_table(rows, request, source.options.flag("header"), None, decimal)


def _grid(source: Source) -> Grid:
    import openpyxl

    content, sheet = source.content(), source.options.text("sheet")
    files.refuse_overgrown(content, source.name)
    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    sheets = {page.title: page for page in book.worksheets if sheet or page.sheet_state == "visible"}
    if sheet is not None and sheet not in sheets:
        raise source.error(f"there is no sheet {quote(sheet)}{choices(sheet, list(sheets))}")
    filled = {title: grid for title in ([sheet] if sheet else sheets) if (grid := _cells(sheets[title], source))}
    filled = {title: grid for title, grid in filled.items() if not _is_prose(title, grid)} or filled
    if len(filled) > 1:
        raise source.error(f"the sheets {some(list(filled), 8)} all hold data; name one under `sheet`")
    archive = zipfile.ZipFile(io.BytesIO(content))
    for title in filled or sheets:
        xml = archive.read(sheets[title]._worksheet_path)
        _refuse_uncomputed(xml, b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml"), source)
        for area in re.findall(MERGED, xml):
            _spread(filled.get(title, {}), *openpyxl.utils.range_boundaries(area.decode()))
    return next(iter(filled.values()), {})


def _is_prose(title: str, grid: Grid) -> bool:
    cells = [str(cell) for row in grid.values() for cell in row.values()]
    return folded(title) in ABOUT or (len(cells) == len(grid) and any(cell.count(" ") > 2 for cell in cells))


def _spread(grid: Grid, left: int, top: int, right: int, bottom: int) -> None:
    """Give merged cells the value that they show, unless it is alone in its row, as a title is."""
    checkpoint()
    if left in grid.get(top, ()) and (len(grid[top]) > 1 or top < bottom):
        for row in filter(grid.__contains__, range(top, min(bottom, next(reversed(grid))) + 1)):
            grid[row] |= dict.fromkeys(range(left, right + 1), grid[top][left])


def _refuse_uncomputed(xml: bytes, is_stale: bool, source: Source) -> None:
    """Libraries that write formulas do not compute them: openpyxl saves no result, and XlsxWriter 0 for all."""
    formulas = re.findall(FORMULA, xml) if re.search(rb"<f[ >/]", xml) else []
    are_zeros = is_stale and all(result == b"0" for _, result in formulas)
    for cell in (cell for cell, result in formulas if are_zeros or (not result and b't="str"' not in cell)):
        place = b"".join(re.findall(rb'\br="(\w+)"', cell)).decode()
        raise source.error(f"the formula in cell {place} was never computed; save it from Excel, or write values")


def _cells(sheet: Any, source: Source) -> Grid:
    """The cells that are not empty. Comment rows are left out."""
    sheet.reset_dimensions()  # the size that a sheet claims is often wrong
    rows = {}
    for number, row in enumerate(sheet.iter_rows(), 1):
        checkpoint(f"reading {source.name}")
        if number > LAST_ROW:
            raise source.error(f"the workbook claims a row beyond {LAST_ROW:,}, the last that a sheet has")
        cells = {at: text for at, cell in enumerate(row, 1) if (text := _content(cell, source.key))}
        if cells and not (len(cells) == 1 and re.match(r"#\s", str(next(iter(cells.values()))))):
            rows[number] = cells
    return rows


def _content(cell: Any, key: str) -> str | float:
    value = cell.value.total_seconds() if isinstance(cell.value, datetime.timedelta) else cell.value
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else unicodedata.normalize("NFC", str(value)).strip()
    if key in ("limit", "minimum") and "%" in cell.number_format:  # there, 100% is not 1
        return f"{value * (100 if re.search(PERCENT, cell.number_format) else 1):.12g}%"
    if float(value).is_integer() and abs(value) < 1e16:
        return str(int(value)).zfill(len(cell.number_format) if re.fullmatch("0+", cell.number_format) else 0)
    return value
