"""Excel workbooks and Parquet files, as the rows that a CSV export of them would have. Both need an extra."""

import io
import re
import unicodedata
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from submod_cli.errors import InputError
from submod_cli.instance import limits
from submod_cli.instance.text.cells import Cells
from submod_cli.instance.text.rows import Rows
from submod_cli.instance.wording import choices, quote, some
from submod_cli.runtime.watch import checkpoint

PARQUET_CELL = 64  # bytes of memory that a value takes on its way in


def xlsx_rows(content: bytes, name: str, sheet: str | None) -> Rows:
    with _through("xlsx", name):
        import zipfile

        import openpyxl

        size = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(content)).infolist())
        if size > limits.unpacked_limit(len(content)):
            raise InputError(f"{name}: the workbook unpacks to {size / 1e6:,.0f} MB; save the sheet as CSV")
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        sheets = {page.title: page for page in book.worksheets if sheet or page.sheet_state == "visible"}
        if sheet is not None and sheet not in sheets:
            raise InputError(f"{name}: there is no sheet {quote(sheet)}{choices(sheet, list(sheets))}")
        filled = {title: rows for title in ([sheet] if sheet else sheets) if (rows := _cells(sheets[title], name))}
    if len(filled) > 1:
        raise InputError(f"{name}: the sheets {some(list(filled), 8)} all hold data; name one under `sheet`")
    rows = next(iter(filled.values()), {})
    left = min((min(row) for row in rows.values()), default=0)
    right = max((max(row) for row in rows.values()), default=0)
    limits.require_memory(100 * len(rows) * (right - left), name)
    table = Rows.of(name, [[row.get(column, "") for column in range(left, right + 1)] for row in rows.values()])
    table.lines[:] = list(rows)
    return table


def _cells(sheet: Any, name: str) -> dict[int, dict[int, str]]:
    """The text of the cells that are not empty, by row and column. Comment rows are left out."""
    sheet.reset_dimensions()  # the size that a sheet claims is often wrong
    rows = {}
    for number, row in enumerate(sheet.iter_rows(), 1):
        checkpoint(f"reading {name}")
        cells = {at: text for at, cell in enumerate(row) if cell.value is not None and (text := _text(cell))}
        if cells and not (len(cells) == 1 and re.match(r"#\s", next(iter(cells.values())))):
            rows[number] = cells
    return rows


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool) or not isinstance(value, int | float):
        return unicodedata.normalize("NFC", str(value)).strip()
    if float(value).is_integer() and abs(value) < 1e16:
        return str(int(value)).zfill(len(cell.number_format) if re.fullmatch("0+", cell.number_format) else 0)
    return repr(value)


def parquet_rows(content: bytes, name: str) -> Rows:
    """The names of the columns, then the rows. A column of lists, such as embeddings, becomes so many columns."""
    with _through("parquet", name):
        import pyarrow as arrow
        from pyarrow import compute, parquet

        file = parquet.ParquetFile(arrow.BufferReader(content))
        groups = [file.metadata.row_group(i) for i in range(file.metadata.num_row_groups)]
        values = sum(group.column(i).num_values for group in groups for i in range(group.num_columns))
        limits.require_memory(PARQUET_CELL * values + sum(group.total_byte_size for group in groups), name)
        table = file.read(use_threads=False)
        index = (table.schema.pandas_metadata or {}).get("index_columns", [])
        titles: list[str] = []
        parts: list[Cells] = []
        for title in sorted(table.column_names, key=lambda title: title not in index):
            checkpoint(f"reading {name}")
            column, width = table[title].combine_chunks(), 1
            if hasattr(column.type, "value_field"):
                lengths = compute.list_value_length(column).unique().to_pylist()
                if len(lengths) != 1 or not lengths[0]:
                    raise InputError(f"{name}: the lists in column {quote(title)} are not all equally long")
                column, width = column.flatten(), lengths[0]
            if arrow.types.is_floating(column.type):
                column = column.cast(arrow.float64())
            titles += (
                [f"{title}.{i}" for i in range(width)] if width > 1 else ["" if title.startswith("__index") else title]
            )
            strings = compute.utf8_trim_whitespace(column.cast(arrow.large_string())).fill_null("")
            offsets = np.frombuffer(strings.buffers()[1], np.int64)[strings.offset :][: len(strings) + 1]
            parts.append(Cells(bytes(strings.buffers()[2] or b""), offsets[:-1], offsets[1:]))
    if not titles or not table.num_rows:
        raise InputError(f"{name}: there is no data")
    return _side_by_side(name, Cells.of(titles), parts, table.num_rows)


def _side_by_side(name: str, header: Cells, parts: list[Cells], height: int) -> Rows:
    shifts = np.cumsum([len(header.text)] + [len(part.text) for part in parts])
    starts, ends = (
        np.append(
            getattr(header, side),
            np.hstack([getattr(part, side).reshape(height, -1) + shifts[i] for i, part in enumerate(parts)]),
        )
        for side in ("starts", "ends")
    )
    cells = Cells(b"".join([header.text, *(part.text for part in parts)]), starts, ends)
    counts, lines = np.full(height + 1, len(header)), np.arange(height + 1, dtype=np.int32)
    return Rows(name, cells, lines * counts, counts, counts.astype(np.int32), lines, unit="row")


@contextmanager
def _through(extra: str, name: str) -> Iterator[None]:
    """Turn whatever goes wrong in the extra's library into a message."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except ImportError:
        raise InputError(f"{name}: reading {extra} needs an extra: pip install 'submod-cli[{extra}]'") from None
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(f"{name}: not a sound {extra} file: {error}") from None
