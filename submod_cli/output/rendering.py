"""A result as JSON, as ids, as CSV or as GeoJSON."""

import csv
import io
import json
import re
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from submod_cli.errors import InputError
from submod_cli.problem import Problem
from submod_cli.result import Result
from submod_cli.tidying import tidy

if TYPE_CHECKING:
    from submod_cli.arrays import Ints
    from submod_cli.output.geojson import Globe

FORMATS = ("json", "ids", "csv", "geojson")
FORMULA = re.compile(r"'*[=+\-@\t\r]")  # a spreadsheet would run such a cell; `read_subset` takes the guard off again
FRAGILE = re.compile(r"[;\t\r]|^\s|\s$")  # unquoted, a spreadsheet may split or trim such a cell


class Digits(str):
    """A number as text, whose sign needs no guard."""


def render(result: Result, form: str, problem: Problem, globe: "Globe | None" = None) -> str:
    """Without `globe`, GeoJSON reads the coordinates from the instance that the result names."""
    if form == "json":
        return as_json(result.to_dict())
    if form == "ids":
        return as_ids(result.selected)
    columns = chosen_columns(result, problem, problem.ids.find(result.selected))
    if form == "csv":
        return as_csv(columns)
    from submod_cli.output import geojson

    globe = globe or geojson.read_globe(result.instance["path"], result.instance.get("set", ()), problem.files)
    return as_json(geojson.collection(result, globe, columns))


def chosen_columns(result: Result, problem: Problem, elements: "Ints") -> dict[str, Sequence[Any]]:
    """The CSV's table."""
    count = len(result.selected)
    return {
        "rank": range(1, count + 1),
        "id": result.selected,
        "gain": result.gains or [None] * count,
        **element_columns(problem, elements),
    }


def element_columns(problem: Problem, elements: "Ints") -> dict[str, Sequence[Any]]:
    return {"group": _groups(problem, elements), **_costs(problem, elements)}


def as_json(document: dict[str, Any]) -> str:
    text = io.StringIO()  # `dumps` would first list all the pieces, which take several times the text's memory
    json.dump(document, text, indent=2, ensure_ascii=False, allow_nan=False)
    return text.getvalue() + "\n"


def as_json_line(document: dict[str, Any]) -> str:
    return json.dumps(document, ensure_ascii=False, allow_nan=False) + "\n"


def as_ids(selected: Sequence[str]) -> str:
    text = "\n".join([*selected, ""])
    if "\r" in text or text.count("\n") > len(selected):
        broken = next(name for name in selected if "\n" in name or "\r" in name)
        raise InputError(f"--format ids: the id {broken!r} has a line break in it; use json or csv")
    return text


def as_csv(columns: Mapping[str, Sequence[Any]]) -> str:
    return csv_rows([[title] for title in columns]) + csv_rows(list(columns.values()))


def csv_rows(columns: Sequence[Sequence[Any]]) -> str:
    """Rows that are safe to open in a spreadsheet. A column holds only texts, or only numbers."""
    columns, fragile = list(columns), set[int]()
    for place, column in enumerate(columns):
        if column and isinstance(column[0], str) and re.search(r"[=+\-@;\s]", "".join(column)):
            columns[place] = ["'" + text if type(text) is str and FORMULA.match(text) else text for text in column]
            fragile |= {row for row, text in enumerate(column) if FRAGILE.search(text)}
    text = io.StringIO()
    plain, quoting = (csv.writer(text, lineterminator="\n", quoting=q) for q in (csv.QUOTE_MINIMAL, csv.QUOTE_ALL))
    for number, row in enumerate(zip(*columns, strict=True)):
        (quoting if number in fragile else plain).writerow(row)
    return text.getvalue()


def _costs(problem: Problem, elements: "Ints") -> dict[str, list[float]]:
    """What each chosen element costs under a target with costs, and under each budget. One such column is `cost`."""
    from submod_cli.limits.rules import Budget  # `--help` must not wait for NumPy

    columns = {"cost": problem.target.costs} if problem.target and (problem.target.costs != 1).any() else {}
    for place, rule in enumerate(problem.rules, 1):
        if isinstance(rule, Budget):
            title = f"cost_{rule.name or place}"
            columns[f"{title}_{place}" if title in columns else title] = rule.costs
    return {"cost" if len(columns) == 1 else title: tidy(each[elements].tolist()) for title, each in columns.items()}


def _groups(problem: Problem, elements: "Ints") -> list[str]:
    """Each chosen element's group, under the first constraint that has groups."""
    matroids = [*(rule.matroid for rule in problem.rules if rule.matroid), problem.matroid]
    return next(filter(any, (matroid.groups_of(elements) for matroid in matroids)), [""] * len(elements))
