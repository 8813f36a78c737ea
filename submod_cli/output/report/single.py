"""The sections about one result."""

from collections.abc import Sequence
from itertools import islice
from typing import Any

import numpy as np

from submod_cli.arrays import Floats
from submod_cli.output.figures import Proof, at_most, duration, number
from submod_cli.output.report import charts
from submod_cli.output.report.maps import map_section
from submod_cli.output.report.markup import Markup, joined, note, section, table, tag
from submod_cli.output.report.saved import Saved

MOST_ROWS = 60
MOST_ITEMS = 12  # named in a list
STATUSES = ("optimal", "feasible", "time-limit", "interrupted")

Fields = dict[str, Any]


def sections(saved: Saved) -> Markup:
    result = saved.result
    parts = [_tiles(result), _proof(result), map_section(saved), _gains(result)]
    return joined([*parts, _quotas(result), _players(result), _selection(result), _phases(result)])


def description(result: Fields) -> str:
    instance, solver = result["instance"], result["solver"]
    problem = f"{instance['objective']} under a {instance['constraint']} constraint"
    return " · ".join([problem, *(instance.get("set") or []), f"{solver['algorithm']}, seed {solver['seed']}"])


def badge(status: str) -> Markup:
    return tag("span", status, class_=f"badge {status if status in STATUSES else ''}")


def costs(proof: Proof, gains: Floats) -> Floats:
    """The cost with the first site alone, with the first two, and so on: each further gain is a saving."""
    return np.asarray(proof.reached + gains.sum() - gains.cumsum())


def _tiles(result: Fields) -> Markup:
    proof = Proof.of(result)
    tiles = {
        proof.measure.capitalize(): number(proof.reached),
        "Lower bound" if proof.measure == "cost" else "Upper bound": "none"
        if proof.bound is None
        else number(proof.bound),
        "Proven gap": "unknown" if proof.gap is None else at_most(proof.gap),
        "Selected": f"{len(result['selected']):,} of {number(result['instance']['elements'])}",
        "Time": duration(result["stats"]["seconds"]),
    }
    return tag("dl", *(tag("div", tag("dt", name), tag("dd", text)) for name, text in tiles.items()), class_="tiles")


def _proof(result: Fields) -> Markup:
    proof, details = Proof.of(result), result["details"]
    amounts = {f"this selection's {proof.measure}": proof.reached, "proven bound": proof.bound}
    if details.get("total"):
        amounts["all there is to cover"] = details["total"]
    scale = max(amount or 0 for amount in amounts.values())
    rows = [
        (name, charts.bar(0, scale, track=amount) if i else charts.bar(amount, scale), number(amount))
        for i, (name, amount) in enumerate(amounts.items())
        if amount is not None
    ]
    sentence = proof.sentence()
    notes = [f"The bound is for {details['bound_for']}."] if details.get("bound_for") else []
    if details.get("unserved"):
        notes.append(f"There is no cost, as some clients reach no chosen site: {_listed(details['unserved'])}.")
    if result.get("guarantee") is not None:
        promise = f"{result['guarantee']:.1%} of the optimal value"
        notes.append(f"In advance, the algorithm promised {promise} (in expectation, where it is random).")
    return section(
        f"{proof.measure.capitalize()} against bound",
        tag("p", f"{sentence[0].upper()}{sentence[1:]}."),
        table([("", "text"), ("", "bar"), ("", "number")], rows),
        note(" ".join(notes)) if notes else "",
    )


def _gains(result: Fields) -> Markup:
    gains, names, proof = np.array(result["gains"], float), result["selected"], Proof.of(result)
    if not len(gains):
        return Markup()
    if proof.measure == "cost":  # the first site's gain is measured from no service at all, and would dwarf the rest
        total = charts.curves("Cost as sites are added", "sites", [costs(proof, gains)], proof.bound)
        each = charts.columns("Saving from each further site", "sites after the first", gains[1:], names[1:])
    else:
        total = charts.curves("Value as elements are added", "elements", [gains.cumsum()], proof.bound)
        each = charts.columns("Gain of each element", "rank", gains, names)
    return section("Gains", tag("div", total, each, class_="pair"))


def _quotas(result: Fields) -> Markup:
    groups = result["details"].get("groups")
    if not groups:
        return Markup()
    shown = list(islice(groups.items(), MOST_ROWS))
    scale = max(max(group["count"], min(group.get("limit") or 0, len(result["selected"]))) for _, group in shown)
    rows = []
    for name, group in shown:
        count, minimum, limit = group["count"], group.get("minimum") or 0, group.get("limit")
        bar = charts.bar(count, scale, track=limit, mark=minimum)
        rows.append((name, bar, number(count), number(minimum), "none" if limit is None else number(limit)))
    full = sum(group["count"] == group.get("limit") for group in groups.values())
    return section(
        "Quotas",
        table([("Group", "text"), ("", "bar"), ("Chosen", "number"), ("Minimum", "number"), ("Limit", "number")], rows),
        note(f"At their limit: {full:,} of {len(groups):,}. A pale bar is a limit, and a tick a minimum."),
        _rest(len(groups), "groups"),
    )


def _players(result: Fields) -> Markup:
    utilities, allocation = result["details"].get("utilities"), result["details"].get("allocation") or {}
    if not utilities:
        return Markup()
    scale = max(utilities.values())
    rows = (
        (name, charts.bar(utility, scale), number(utility), _listed(allocation.get(name, [])))
        for name, utility in islice(utilities.items(), MOST_ROWS)
    )
    columns = [("Player", "text"), ("", "bar"), ("Utility", "number"), ("Items", "text")]
    return section("Allocation", table(columns, rows), _rest(len(utilities), "players"))


def _selection(result: Fields) -> Markup:
    names, details = result["selected"][:MOST_ROWS], result["details"]
    columns = {("Rank", "number"): [str(rank + 1) for rank in range(len(names))], ("Id", "text"): names}
    if details.get("edges"):
        columns["Joins", "text"] = [" – ".join(details["edges"].get(name, [])) for name in names]
    gains = result["gains"][:MOST_ROWS]
    columns["", "bar"] = [charts.bar(gain, max(gains)) for gain in gains]
    columns["Gain", "number"] = list(map(number, gains))
    if details.get("served"):
        columns["Serves", "number"] = [number(details["served"].get(name, 0)) for name in names]
    listing = table(list(columns), zip(*columns.values(), strict=True)) if names else note("Nothing is selected.")
    return section("Selection", listing, _rest(len(result["selected"]), "elements"))


def _phases(result: Fields) -> Markup:
    phases = [(phase["name"], phase["seconds"], phase.get("oracle_calls") or 0) for phase in result["stats"]["phases"]]
    longest, busiest = (max((phase[i] for phase in phases), default=0) for i in (1, 2))
    rows = (
        (name, duration(seconds), charts.bar(seconds, longest), number(calls), charts.bar(calls, busiest, series=1))
        for name, seconds, calls in phases
    )
    columns = [("Phase", "text"), ("Time", "number"), ("", "bar"), ("Oracle calls", "number"), ("", "bar")]
    return section("Phases", table(columns, rows))


def _listed(items: Sequence[str]) -> str:
    return ", ".join(items[:MOST_ITEMS]) + (f" and {len(items) - MOST_ITEMS:,} more" if len(items) > MOST_ITEMS else "")


def _rest(count: int, things: str) -> str:
    return (
        note(f"The first {MOST_ROWS} of {count:,} {things}; the result file has them all.") if count > MOST_ROWS else ""
    )
