"""What a file holds, as far as its format tells; and the tables, of which their columns tell."""

import re
from contextlib import suppress

import numpy as np

from submod_cli.arrays import SparseRows
from submod_cli.drafting.findings import Finding, measure_named, of_numbers
from submod_cli.drafting.sheet import Keys, Sheet, Told, words_of_file
from submod_cli.drafting.wide_tables import CORNER
from submod_cli.errors import InputError
from submod_cli.ids import Numbered
from submod_cli.readers.kinds.read_graph import read_graph
from submod_cli.readers.kinds.read_matrix import read_matrix
from submod_cli.readers.kinds.read_sets import read_sets
from submod_cli.readers.kinds.read_values import read_column
from submod_cli.readers.text import flags, header, numbers
from submod_cli.readers.text.cells import Cells
from submod_cli.readers.text.table import RaggedError, Table
from submod_cli.wording import some


def examine(file: Keys, told: Told) -> Sheet | list[Finding]:
    """`file` has all options under --read. A sheet keeps those that its table needs."""
    source, plain = told.source(file), {"file": file["file"]}
    if source.is_folder():
        return [Finding("sets", plain)]
    for kind in ("", "points", "matrix", "graph"):
        source.recognise(kind)
    is_explicit = source.format == "tsplib" and b"NODE_COORD" not in source.text()
    if is_explicit or source.format in ("osrm", "phylip", "orlib-cap"):
        return [Finding("distances", plain)]
    if source.format in ("tsplib", "fps"):
        return [Finding("places", plain) if source.format == "tsplib" else Finding("vectors", plain, metric="tanimoto")]
    if source.reader("sets") or (source.reader("graph") and not source.reader("array")):
        is_bipartite = source.format == "konect" and b"bip" in source.text()[:20]
        return [*_graph(file, told) * (not is_bipartite), Finding("sets" if source.reader("sets") else "links", plain)]
    if not source.is_table():
        return _of_document(file, told)
    found: Keys = {}

    def guess(sample: header.Sample) -> bool:
        has_header = (header.above_numbers if header.numeric_columns(sample[1:]) else header.above_names)(sample)
        if has_header is None and any(map(numbers.looks_numeric, sample[0])) and not sample[0][0].endswith(":"):
            raise source.error(f"{some(sample[0], 4)} may be a header or data; set `header: true` or `header: false`")
        return bool(found.setdefault("header", True) if has_header is None else has_header)

    with suppress(*[RaggedError] * (source.format is None)):
        table = source.table(guess, [], corner=True).with_digits(flags.LOGICAL)
        if source.format is not None or not _lists_sets(table):
            return Sheet(table, {key: file[key] for key in file if key in source.options.used} | found, told)
    sets = read_sets(told.source(file))
    is_prose = any(re.search(r"[a-z][.?!]$|[(){};]", item) for item in sets.columns[:CORNER])
    recur = not isinstance(sets.rows, Numbered) or len(sets.nonzero().columns) > len(sets.columns)
    return [Finding("sets", plain, len(sets.rows) > 1 and recur and not is_prose)]


def _graph(file: Keys, told: Told) -> list[Finding]:
    kind = None
    with suppress(InputError):  # with lengths that cannot be read, it stays roads
        graph, kind = read_graph(told.source(file)), "roads"
        kind = "links" if (graph.lengths() == 1).all() else kind
    return [Finding(kind, {"file": file["file"]})] if kind else []


def _of_document(file: Keys, told: Told) -> Sheet | list[Finding]:
    """An array, a sparse matrix, or lists and mappings."""
    source, words, plain = told.source(file), words_of_file(file), {"file": file["file"]}
    with suppress(InputError):
        column = read_column(told.source(file))
        ids = [] if isinstance(column.ids, Numbered) else [("id", Cells.of(column.ids))]
        table = Table.of(source.name, len(column.ids), [*ids, ("", column.texts())])
        is_condensed = words & {"pdist", "distance", "dist"}
        return [Finding("distances", plain)] if is_condensed else Sheet(table, plain, told, True)
    try:
        values = read_matrix(source, "candidates", signed=True).values
    except InputError:
        if source.format == "inline" and isinstance(source.value, list | dict):
            return [Finding("sets", plain, not measure_named(words)), Finding("distances", plain)]
        raise
    if isinstance(values, SparseRows):
        graph = _graph(file, told) if values.height == values.width and source.format != "inline" else []
        shown = measure_named(words) or (None if graph else "sets" if np.all(values.filled() == 1) else None)
        kinds = shown or "similarities", "distances", "similarities", "sets", "probabilities", "bids", "vectors"
        return [*graph * (not shown), *(Finding(kind, plain, kind == shown) for kind in dict.fromkeys(kinds))]
    are_items = source.format == "inline" and values.min() >= 0 and (values % 1 == 0).all()
    readings = of_numbers(np.asarray(values[:CORNER, :CORNER], np.float64), values.shape, words, not are_items)
    return [Finding(kind, plain, evident) for kind, evident in [*readings, *[("sets", True)] * int(are_items)]]


def _lists_sets(table: Table) -> bool:
    """Lines of sets pass for a table where they happen to be equally long."""
    rows, is_blank = table.sample, table.delimiter in (None, " ")
    if all(":" in row[0] and not row[0][0].isdigit() for row in rows) or all(row[0].endswith(":") for row in rows):
        return True
    if table.width > 4 and all(cell.isdecimal() for row in rows for cell in row):
        return all(np.all(np.diff(np.array(row, float)) > 0) for row in rows)
    if table.width == 1:
        return any(" " in row[0] for row in rows)
    return table.width > 2 and is_blank and (not table.numeric or any(not row[-1] for row in rows))
