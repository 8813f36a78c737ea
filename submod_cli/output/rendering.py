"""A result as JSON, as ids, as CSV or as GeoJSON."""

import json
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from submod_cli.errors import InputError
from submod_cli.problem import Problem
from submod_cli.result import Result

if TYPE_CHECKING:
    from submod_cli.output.geojson import Globe

Costs = dict[str, list[float]]  # by the title of their column

FORMATS = ("json", "ids", "csv", "geojson")
WIDTH = 140  # of a mapping on one line
MOST_LINES = 1000  # nobody reads a longer list or mapping, so it takes one line and the fast encoder
FORMULA = r"'*[=+\-@\t\r]"  # a spreadsheet would run such a cell; `read_selection` takes the guard off again

_encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False, check_circular=False).encode


def render(result: Result, form: str, problem: Problem, globe: "Globe | None" = None) -> str:
    """Without `globe`, GeoJSON reads the coordinates from the instance that the result names."""
    if form == "geojson":
        from submod_cli.output import geojson

        globe = globe or geojson.read_globe(result.instance["path"], result.instance.get("set", ()), problem.files)
        return as_json(geojson.collection(result, globe, _groups(result, problem), _costs(result, problem)))
    if form == "ids":
        return as_ids(result.selected)
    if form == "csv":
        return as_csv(result.selected, result.gains, _groups(result, problem), _costs(result, problem))
    return as_json(result.to_dict())


def as_json(document: dict[str, Any]) -> str:
    """A line for each key, and for each part of what is too long for one. Lists of ids and numbers are not broken.

    >>> print(as_json({"selected": ["A", "B"], "solver": {"seed": 0}}), end="")
    {
      "selected": ["A", "B"],
      "solver": {"seed": 0}
    }
    """
    return _laid_out(document, "") + "\n"


def as_json_line(document: dict[str, Any]) -> str:
    return _encode(document) + "\n"


def as_ids(selected: Sequence[str]) -> str:
    text = "\n".join([*selected, ""])
    if "\r" in text or text.count("\n") > len(selected):
        broken = next(name for name in selected if "\n" in name or "\r" in name)
        raise InputError(f"--format ids: the id {broken!r} has a line break in it; use json or csv")
    return text


def as_csv(selected: Sequence[str], gains: Sequence[float], groups: Sequence[str], costs: Costs | None = None) -> str:
    costs = costs or {}
    header = ["rank", "id", "gain", "group", *cells(list(costs))]
    numbers = [map(str, column) for column in (range(1, len(selected) + 1), gains, *costs.values())]
    rows = zip(numbers[0], cells(selected), numbers[1], cells(groups), *numbers[2:], strict=True)
    return "\n".join(map(",".join, [header, *rows])) + "\n"


def _costs(result: Result, problem: Problem) -> Costs:
    """What each chosen element costs under a target with costs, and under each budget. One such column is `cost`."""
    from submod_cli.limits.rules import Budget
    from submod_cli.solvers.verdict.description import tidy_numbers

    columns = {"cost": problem.target.costs} if problem.target and (problem.target.costs != 1).any() else {}
    for place, rule in enumerate(problem.rules, 1):
        if isinstance(rule, Budget):
            title = f"cost_{rule.name or place}"
            columns[f"{title}_{place}" if title in columns else title] = rule.costs
    elements = problem.ids.find(result.selected)
    return {"cost" if len(columns) == 1 else title: tidy_numbers(costs[elements]) for title, costs in columns.items()}


def _groups(result: Result, problem: Problem) -> list[str]:
    """Each chosen element's group, under the first constraint that has groups."""
    elements = problem.ids.find(result.selected)
    matroids = [*(rule.matroid for rule in problem.rules if rule.matroid), problem.matroid]
    return next(filter(any, (matroid.groups_of(elements) for matroid in matroids)), [""] * len(elements))


def cells(texts: Sequence[str]) -> Sequence[str]:
    """The texts as cells of a CSV file that is safe to open in a spreadsheet."""
    if not re.search(r'[=+\-@",;\s]', "".join(texts)):  # one pass settles it for most results
        return texts
    is_formula, needs_quotes = re.compile(FORMULA).match, re.compile(r'[",;\t\r\n]|^\s|\s$').search
    guarded = ("'" + text if is_formula(text) else text for text in texts)
    return ['"' + text.replace('"', '""') + '"' if needs_quotes(text) else text for text in guarded]


def _laid_out(value: Any, indent: str) -> str:
    if not isinstance(value, dict | list) or not 0 < len(value) <= MOST_LINES:
        return _encode(value)
    inner = indent + "  "
    if isinstance(value, dict):
        ends, parts = "{}", [f"{_encode(str(key))}: {_laid_out(part, inner)}" for key, part in value.items()]
    elif isinstance(value[0], dict | list):
        ends, parts = "[]", [_laid_out(part, inner) for part in value]
    else:
        return _encode(value)
    if indent and sum(len(part) + 2 for part in parts) <= WIDTH:
        return ends[0] + ", ".join(parts) + ends[1]
    return f"{ends[0]}\n{inner}" + f",\n{inner}".join(parts) + f"\n{indent}{ends[1]}"
