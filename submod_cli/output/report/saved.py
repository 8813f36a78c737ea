"""A result that is read back from its file, and checked for all that the report relies on."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from submod_cli.errors import InputError
from submod_cli.instance.drawing import Scene
from submod_cli.instance.fractional import is_fractional
from submod_cli.readers.text.files import label
from submod_cli.readers.text.yaml_json import read_json
from submod_cli.result import SCHEMA
from submod_cli.wording import describe

LARGEST = 1e300  # leaves room for sums and axes

# `float` is any number, [x] a list of x, and {str: x} a mapping to x. A key with "?" may be missing or null.
GROUPS = {str: {"count": float, "minimum?": float, "limit?": float}}
WORTH = {"value": float, "spend?": float, "cost?": float}
SERVICE: dict[str, Any] = {
    **dict.fromkeys(["weight?", "unserved_weight?", "mean_distance?", "furthest?"], float),
    "within?": {str: float},
}
SHAPE: dict[Any, Any] = {
    "schema": float,
    "status": str,
    "selected": [str],
    "gains?": [float],
    "value": float,
    **dict.fromkeys(["upper_bound?", "gap?", "guarantee?", "spend?", "spend_lower_bound?"], float),
    "guarantee_holds?": str,
    "alternatives?": [{"selected": [str], **WORTH}],
    "details": {
        **dict.fromkeys(["cost?", "cost_lower_bound?", "served_cost?"], float),
        **dict.fromkeys(["covered?", "total?", "items_covered?", "items?"], float),
        **{key: [str] for key in ("unserved?", "uncovered?", "uncoverable?")},
        "bound_for?": str,
        **{key: {str: float} for key in ("served?", "load?", "capacity?", "heaviest_unserved?")},
        **SERVICE,
        **dict.fromkeys(["standard_error?", "value_lower_bound?", "confidence?"], float),
        "opening_cost?": float,
        "unserved_clients?": float,
        "furthest_client?": str,
        "worst?": str,
        "closest?": [str],
        "by_group?": {
            str: {**SERVICE, **dict.fromkeys(["value?", "share?", "mean_score?", "holds?", "needs?"], float)}
        },
        "groups?": GROUPS,
        "edges?": {str: [str]},
        "slots?": {str: str},
        "assignment?": {str: str},
        "too_large?": [str],
        "demand?": float,
        "allocation?": {str: [str]},
        "unallocated?": {str: float},
        "utilities?": {str: float},
        "target?": {**dict.fromkeys(["value?", "share?", "mean_distance?"], float), "each?": bool},
        "budgets?": [{"name?": str, "spent": float, "limit": float}],
        "constraints?": [
            {
                "type": str,
                "name?": str,
                **dict.fromkeys(["spent?", "count?", "limit?", "within?", "share?", "distance?", "pairs?"], float),
                "groups?": GROUPS,
                "by_group?": {str: {"share?": float}},
            }
        ],
        "start?": {"feasible": bool, "added": [str], "removed": [str], **WORTH},
    },
    "instance": {"path?": str, "set?": [str], "objective": str, "constraint": str, "elements": float}
    | {"title?": str, "unit?": str},
    "solver": {"algorithm": str, "seed": float, "version": str},
    "stats": {
        "seconds": float,
        "oracle_calls": float,
        "phases": [{"name": str, "seconds": float, "oracle_calls?": float}],
    },
}
FRACTIONAL_SHAPE: dict[Any, Any] = {
    "bases": [{"weight": float, "elements": [str]}],
    "standard_error?": float,
    **{key: SHAPE[key] for key in ("value", "guarantee?", "guarantee_holds?", "instance", "solver", "stats")},
}
KINDS = {bool: "true or false", float: "a number", str: "text", list: "a list", dict: "a mapping"}
# An absolute path in a setting, which is its whole value, or stands in quotes, or bare in a list or a mapping.
ROOT = r"(?:~[\w.-]*|[A-Za-z]:)?[/\\]"
ABSOLUTE = re.compile(
    rf"""(?<==)\s*{ROOT}.*|(?<="){ROOT}[^"]*|(?<='){ROOT}[^']*|(?<=[\s\[{{,]){ROOT}[^,\[\]{{}}]*""", re.DOTALL
)


class Saved(NamedTuple):
    path: str
    result: dict[str, Any]
    name: str = ""  # these two are for the page, from `without_folders`
    shown_settings: Sequence[str] = ()
    scene: Scene | None = None  # of a result from Python, whose instance is in no file

    @property
    def title(self) -> str:
        return str(self.result["instance"].get("title") or self.file_name)

    @property
    def file_name(self) -> str:
        """The instance's, or failing that the result's."""
        instance = self.result["instance"].get("path")
        return _parts(instance if instance not in (None, "-") else label(self.path))[-1]

    @property
    def settings(self) -> tuple[str, ...]:
        return tuple(self.result["instance"].get("set") or ())

    @property
    def instance_file(self) -> str | None:
        """The instance's path is tried from here, and from beside the result."""
        path = self.result["instance"].get("path") or ""
        paths = (os.path.join(folder, path) for folder in (".", os.path.dirname(self.path)))
        return next(filter(os.path.isfile, paths), None)


def read_result(path: str) -> Saved:
    result, name = read_json(path), label(path)
    if isinstance(result, dict) and result.get("schema", SCHEMA) != SCHEMA:
        raise InputError(f"{name}: expected a result of schema {SCHEMA}, found {describe(result['schema'])}")
    if is_fractional(result):
        _check(result, FRACTIONAL_SHAPE, f"{name}: not an output of `submod relax`", "")
        return Saved(path, {key: result[key] for key in result if {key, f"{key}?"} & FRACTIONAL_SHAPE.keys()})
    _check(result, SHAPE, f"{name}: not a result of `submod solve`", "")
    if result.get("gains") is not None and len(result["gains"]) != len(result["selected"]):
        raise InputError(f"{name}: expected as many `gains` as there are `selected`")
    return Saved(path, result)


def without_folders(results: Sequence[Saved]) -> list[Saved]:
    """With names and settings that hold no absolute path: a report gets mailed, and a path may say who and where."""
    names = _endings(label(saved.path) for saved in results)
    paths = _endings(path for saved in results for setting in saved.settings for path in ABSOLUTE.findall(setting))
    return [
        saved._replace(
            name=names[label(saved.path)].removesuffix(".json"),
            shown_settings=[ABSOLUTE.sub(lambda found: paths[found[0]], setting) for setting in saved.settings],
        )
        for saved in results
    ]


def _endings(paths: Iterable[str]) -> dict[str, str]:
    """Each path's file name, led by as few folders as tell it from its namesakes.

    >>> list(_endings(["/home/ann/old/d.csv", "/home/ann/new/d.csv", "/home/ann/w.csv"]).values())
    ['old/d.csv', 'new/d.csv', 'w.csv']
    """
    parts = {path: _parts(path) for path in paths}
    distinct = set(parts.values())
    uses = Counter(own[first:] for own in distinct for first in range(len(own)))
    return {
        path: "/".join(next((own[-n:] for n in range(1, len(own)) if uses[own[-n:]] == 1), own))
        for path, own in parts.items()
    }


def _parts(path: str) -> tuple[str, ...]:
    """The result may come from any system."""
    return tuple(re.findall(r"[^/\\]+", re.sub(f"^{ROOT}", "", path.strip()))) or ("",)


def _check(value: Any, shape: Any, lead: str, key: str) -> None:
    kind = shape if isinstance(shape, type) else type(shape)
    if not (type(value) in (int, float) and abs(value) < LARGEST if kind is float else type(value) is kind):
        raise InputError(f"{lead}: expected {KINDS[kind]}{f' at `{key}`' if key else ''}, found {describe(value)}")
    if kind is list:
        for item in value:
            _check(item, shape[0], lead, key)
    elif kind is dict and str in shape:
        for item in value.values():
            _check(item, shape[str], lead, key)
    elif kind is dict:
        for field, inner in shape.items():
            name = field.rstrip("?")
            if name == field or value.get(name) is not None:
                _check(value.get(name), inner, lead, f"{key}.{name}" if key else name)
