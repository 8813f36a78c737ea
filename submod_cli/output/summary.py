"""The few lines that tell a person at a terminal what came of a run."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from submod_cli.output.figures import Proof, duration, number
from submod_cli.output.messages import printable, say, styled
from submod_cli.result import Result

Lines = list[tuple[str, str]]  # a label and its text; the first label is the outcome

MOST_NAMED = 8
LONGEST_NAME = 30
COLOURS = {
    **dict.fromkeys(["optimal", "done"], "green"),
    **dict.fromkeys(["feasible", "relaxed"], "cyan"),
    **dict.fromkeys(["time-limit", "interrupted"], "yellow"),
    **dict.fromkeys(["infeasible", "failed"], "red"),
}


def show(lines: Lines) -> None:
    for label, text in lines:
        say(f"{styled(f'{label:>11}', COLOURS.get(label))}  {printable(text)}")


def of_result(result: Result) -> Lines:
    size = f"{len(result.selected):,} of {result.instance['elements']:,} elements"
    lines = [(result.status, f"{size} in {duration(result.stats['seconds'])}")]
    lines += _worth(result.value, result.details)
    scope = f" (in {result.details['bound_for']})" if "bound_for" in result.details else ""
    lines.append(("proof", Proof.of(result.to_dict()).sentence() + scope))
    return [*lines, ("selected", _some(result.selected))]


def of_evaluation(verdict: Mapping[str, Any]) -> Lines:
    outcome = "feasible" if verdict["feasible"] else "infeasible"
    return [(outcome, _some(verdict["selected"])), *_worth(verdict["value"], verdict["details"])]


def of_fractional(fractional: Mapping[str, Any]) -> Lines:
    count = len(fractional["bases"])
    mixture = "one base" if count == 1 else f"a mixture of {count:,} bases"
    return [("relaxed", f"{mixture} in {duration(fractional['stats']['seconds'])}"), *_worth(fractional["value"], {})]


def of_batch(counts: Mapping[str, int], folder: str, seconds: float) -> Lines:
    jobs = ", ".join(f"{counts[kind]:,} {kind}" for kind in ("solved", "skipped", "failed") if counts.get(kind))
    return [("failed" if counts.get("failed") else "done", f"{jobs} in {duration(seconds)}"), ("results", folder)]


def _worth(value: float, details: Mapping[str, Any]) -> Lines:
    if details.get("cost") is not None:
        return [("cost", number(details["cost"]))]
    if details.get("total"):
        share = math.floor(1000 * value / details["total"] + 1e-9) / 1000  # down, so that 100% means all
        return [("value", f"{number(value)} of {number(details['total'])} covered ({share:.1%})")]
    if details.get("unserved"):
        return [("value", number(value)), ("unserved", _some(details["unserved"]))]
    return [("value", number(value))]


def _some(names: Sequence[str]) -> str:
    shown = [name if len(name) <= LONGEST_NAME else name[: LONGEST_NAME - 3] + "..." for name in names[:MOST_NAMED]]
    others = f" and {len(names) - MOST_NAMED:,} more" if len(names) > MOST_NAMED else ""
    return (", ".join(shown) or "nothing") + others
