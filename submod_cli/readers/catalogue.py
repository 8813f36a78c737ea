"""The one table of file formats: how each is recognised, and which module in `formats` reads it.

The reader "counted.metis" is the function `graph_of_metis` in `counted`, which is imported when a file needs it. There
is one for each thing that a format can hold: a table, an array, a matrix, points, sets, a graph or values.
"""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from importlib import import_module
from typing import Any, NamedTuple

from submod_cli.errors import InputError


class Format(NamedTuple):
    reader: str
    suffixes: tuple[str, ...] = ()
    start: bytes = b""  # a pattern for the start of a text whose extension tells nothing
    hint_for: tuple[str, ...] = ()  # the kinds of data for which that is only a hint, which `fits_...` tests
    shape: Callable[[Any], bool] | None = None  # recognises it in a JSON document


def _has(document: Any, **types: Any) -> bool:
    return isinstance(document, dict) and all(isinstance(document.get(key), kind) for key, kind in types.items())


def _is_routed(document: Any) -> bool:
    tables = (document[key] for key in ("durations", "distances") if _has(document, **{key: list}))
    return _has(document, sources_to_targets=list | dict) or any(rows and isinstance(rows[0], list) for rows in tables)


def _is_node_link(document: Any) -> bool:
    lists = (document[key] for key in ("links", "edges") if _has(document, nodes=list, **{key: list}))
    return any(edges and isinstance(edges[0], dict) for edges in lists)


def _is_frame(document: Any) -> bool:
    is_split = _has(document, data=list) and document.keys() - {"index"} in ({"data", "columns"}, {"data", "name"})
    return (is_split and not _has(document, name=list)) or _has(document, schema=dict, data=list)


PROBLEM_LINE = rb"(?:[ \t]*(?:c\b[^\n]*)?\n)*+[ \t]*p[ \t]+([A-Za-z]+)[ \t]+(\d{1,18})[ \t]+(\d{1,18})[ \t]*(?:\n|\Z)"
FORMATS = {
    "table": Format("delimited.text", start=rb"\s*\S", hint_for=("sets",)),
    "csv": Format("delimited.text", (".csv",)),
    "tsv": Format("delimited.text", (".tsv", ".tab")),
    "pairs": Format("delimited.text"),
    "edges": Format("delimited.text"),
    "xlsx": Format("workbooks.xlsx", (".xlsx", ".xlsm")),
    "parquet": Format("parquet", (".parquet", ".pq", ".parq")),
    "npy": Format("arrays.numpy", (".npy",)),
    "npz": Format("arrays.numpy", (".npz",)),
    "mtx": Format("arrays.market", (".mtx", ".mm"), rb"(?i)\s*%%?MatrixMarket"),
    "json": Format("", (".json",)),
    "yaml": Format("", (".yaml", ".yml")),
    "jsonl": Format("records", (".jsonl", ".ndjson"), rb'\s*\{ ?"[^"\n]*": ?[^\n]*\}[ \t]*\n\s*\{ ?"'),
    "records": Format("records"),
    "pandas": Format("records.pandas", shape=_is_frame),
    "geojson": Format("records.geojson", (".geojson",), shape=partial(_has, type=str, features=list)),
    "osrm": Format("records.osrm", shape=_is_routed),
    "coverage-json": Format("coverage.contexts", shape=partial(_has, meta=dict, files=dict, totals=dict)),
    "word-vectors": Format("matrices.words", (), rb"(?:\d+ \d+ ?\n)?\S+ -?\d", ("points", "matrix")),
    "fps": Format("matrices.fps", (".fps",), rb"#FPS1\n"),
    "phylip": Format("matrices.phylip", (".phy", ".phylip"), rb"\s*\d+[ \t]*\n\s*\S", ("matrix",)),
    "tsplib": Format("matrices.tsplib", (".tsp", ".atsp"), rb"\s*(?:[A-Z_]+ *:.*\n\s*)+(?:NODE_COORD|EDGE_WEIGHT)_SEC"),
    "lines": Format("set_lines.lines"),
    "gmt": Format("delimited.gmt", (".gmt",)),
    "lcov": Format("coverage.lcov", (".lcov",), rb"(?:#.*\n|\n)*+(?:TN:.*\n)*+SF:.*\n(?:[A-Z]{2,4}:|end_of_record)"),
    "orlib-scp": Format("counted.orlib", (), rb"\s*\d+[ \t]+\d\d+[ \t]*\n", ("sets", "values")),
    "orlib-rail": Format("counted.orlib", (), rb"\s*\d+[ \t]+\d\d+[ \t]*\n", ("sets", "values")),
    "orlib-cap": Format("counted.cap", (), rb"\s*\d+[ \t]+\d\d+[ \t]*\n", ("matrix", "values")),
    "orlib-pmed": Format("counted.pmed", (), rb"\s*\d+[ \t]+\d\d+[ \t]+\d+[ \t]*\n", ("graph",)),
    "dimacs": Format("counted.dimacs", (), PROBLEM_LINE),
    "pace": Format("counted.dimacs", (".hgr",)),
    "konect": Format("konect", (), rb"%[ \t]*(?:sym|asym|bip)\b"),
    "metis": Format("counted.metis", (".metis",), rb"(?:%.*\n)*+[ \t]*\d+(?:[ \t]+\d+){1,3}[ \t]*\n", ("graph",)),
    "gml": Format("attributed.gml", (".gml",), rb"(?:[^\n]*\n){0,20}?graph\s*\["),
    "graphml": Format("attributed.graphml", (".graphml",), rb"\s*(?:<[?!][^>]*>\s*)*<graphml\b"),
    "edgelist": Format("attributed.edgelist", (), rb"(?m)(?:.*\n){0,20}?[^\s#]\S*[ \t]\S+[ \t]\{.*\}\s*$", ("graph",)),
    "pajek": Format("attributed.network", (".paj",), rb"(?i)(?:%[^\n]*\n|\*network[^\n]*\n)*+\*vertices\s+\d"),
    "gexf": Format("attributed.network", (".gexf",), rb"\s*(?:<[?!][^>]*>\s*)*<gexf\b"),
    "adjlist": Format("attributed.network", (".adjlist",)),
    "node-link": Format("attributed.network", shape=_is_node_link),
}
BY_SUFFIX = {suffix: name for name, format in FORMATS.items() for suffix in format.suffixes}

_GIS = "convert it with `ogr2ogr -f GeoJSON -t_srs EPSG:4326 points.geojson FILE`"
UNREAD = [  # what else people have, by its extensions or its first bytes, and a way to convert it
    (".zst .zstd", rb"\x28\xb5\x2f\xfd", "a Zstandard file; unpack it with `zstd -d`, or pack it with gzip instead"),
    (".tar .tgz", rb"(?s).{99}\0.{157}ustar", "a tar archive; unpack it with `tar -xf`, and give what is in it"),
    (".zip .7z .rar .lz4", rb"PK\x03\x04", "an archive; unpack it, or set `format` if it is an xlsx or npz file"),
    (".vrp", b"", "a CVRPLIB (VRP) file; set `format: tsplib` for its coordinates or distances, or convert it to CSV"),
    (".shp .shx .dbf .gpkg .kml .kmz .gpx .fgb", rb"\0\0\x27\x0a", f"a shapefile or other GIS file; {_GIS}"),
    (".osm .pbf", b"", "an OpenStreetMap extract; convert it to GraphML, as OSMnx does"),
    (".h5 .hdf5 .h5ad .mat", rb"\x89HDF", "an HDF5 or MATLAB file; load it, and save the array with numpy.save"),
    (".feather .arrow", rb"ARROW1\0", "an Arrow (Feather) file; convert it to Parquet with pyarrow"),
    (".pt .pth .safetensors .fvecs .ivecs .bvecs", b"", "a file of tensors; save the array with numpy.save"),
    (".rds .rdata .rda .sav .dta .sas7bdat", b"", "a data file of R, SPSS, Stata or SAS; export it as CSV"),
    (".ods .xlsb .numbers", rb"\xd0\xcf\x11\xe0", "an old Excel workbook or another kind; save it as .xlsx or .csv"),
    (".sqlite .duckdb", b"SQLite format", "a database; export it as CSV, or use `coverage json --show-contexts`"),
    (".nwk .newick .nex .fasta", b"", "a tree or sequences; give the distances between them, as PHYLIP or CSV"),
    ("", rb"\x93NUMPY|PAR1\x15", "a NumPy array or a Parquet file; set `format: npy` or `format: parquet`"),
    ("", rb"\x80[\x04\x05]\x95", "a pickle, which is never loaded; save the data as .npy, .npz or .csv"),
    ("", rb"<!(?i:doctype) html|%PDF-", "a web page or a PDF document; download the raw data"),
    ("", b"version https://git-lfs", "a Git LFS pointer; fetch the data with `git lfs pull`"),
]


def function(format: str, name: str) -> Any:
    """The function of this name in the format's module, or None."""
    module, _, stem = FORMATS[format].reader.partition(".") if format in FORMATS else ("", "", "")
    return vars(import_module(f"{__package__}.formats.{module}")).get(f"{name}_{stem or module}") if module else None


def of_text(text: bytes, kind: str | None) -> str | None:
    """The format that a text shows itself to be. Hints count only for their `kind` of data."""
    for name, format in sorted(FORMATS.items(), key=lambda entry: bool(entry[1].hint_for)):
        if format.start and kind in (format.hint_for or [kind]) and re.compile(format.start).match(text, 0, 1 << 18):
            with suppress(InputError):
                if not (fits := format.hint_for and function(name, "fits")) or fits(text, name):
                    return name
    return None


def of_document(document: Any) -> str | None:
    return next((name for name, format in FORMATS.items() if format.shape and format.shape(document)), None)


def why_unread(suffix: str, content: bytes = b"") -> str | None:
    found = (what for ends, start, what in UNREAD if suffix in ends.split() or (start and re.match(start, content)))
    return next(found, None)
