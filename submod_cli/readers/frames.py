"""Objects of pandas, Arrow and Polars, known by their attributes so that none need be installed."""

from typing import Any


def is_series(value: object) -> bool:
    return getattr(value, "ndim", 0) == 1 and hasattr(value, "iloc")


def is_frame(value: object) -> bool:
    return getattr(value, "ndim", 0) == 2 and hasattr(value, "iloc")


def columns_of(value: Any) -> list[tuple[Any, Any]] | None:
    """The titles and the columns of a table of any of these libraries."""
    if is_frame(value):
        return list(value.items())
    if hasattr(value, "schema") and hasattr(value, "columns"):
        return [(title, value[title]) for title in getattr(value, "column_names", None) or value.columns]
    return None


def is_arrow_column(value: object) -> bool:
    is_arrow = hasattr(value, "__arrow_c_stream__") or hasattr(value, "__arrow_c_array__")
    return is_arrow and not is_series(value) and columns_of(value) is None


def holds_objects(value: Any) -> bool:
    """Is this a series whose cells may be lists, such as sets or embeddings?"""
    return is_series(value) and value.dtype.kind == "O"
