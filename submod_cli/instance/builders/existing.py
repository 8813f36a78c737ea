"""The key `existing` beside `points`: further points, or else some of the candidates themselves."""

import re
from collections.abc import Mapping

import numpy as np

from submod_cli.data.matrix import Matrix
from submod_cli.readers import frames, scalars
from submod_cli.readers.array_objects import is_array
from submod_cli.readers.kinds.read_subset import CSV_HEADER
from submod_cli.readers.section import Section
from submod_cli.readers.source import Source

TEXTS = (None, "csv", "tsv", "lines")


def names_candidates(section: Section, points: Matrix) -> bool:
    """Does it hold ids, flags or a result? Where the points have one coordinate, a column of numbers is points."""
    given, is_narrow = section.get("existing"), len(points.columns) == 1
    if scalars.is_amount(given) or (isinstance(given, str) and given in points.rows):
        return True
    source = Source(section, "existing")
    if source.options.has("value") or source.options.has("equals"):
        return True
    if source.members or source.options.has("columns"):
        return False
    if source.format in TEXTS:
        text = source.text()
        last = text.strip().rpartition(b"\n")[2].decode().strip()
        is_id = last.strip('"') in points.rows and not (is_narrow and scalars.is_amount(last))
        return bool(re.match(CSV_HEADER, text)) or is_id or not last
    if reader := source.reader("array"):
        return _is_flat(reader(source), is_narrow)
    if isinstance(value := source.value, Mapping):
        return scalars.is_list(value.get("selected")) or _is_flat(list(value.values()), is_narrow)
    return source.format == "inline" and _is_flat(value, is_narrow)


def _is_flat(value: object, is_narrow: bool) -> bool:
    """Are these single ids or flags, and no vectors or strings of bits?"""
    if hasattr(value, "tocoo") or frames.columns_of(value) is not None or not scalars.is_list(value):
        return False
    first = next(iter(np.asarray(value) if is_array(value) else value), None)
    if is_narrow and is_array(value) and np.asarray(value).dtype.kind in "iuf":
        return False
    is_bits = isinstance(first, str) and len(first) > 8 and not first.strip("01")
    return not (scalars.is_list(first) or isinstance(first, Mapping) or is_bits)
