"""A table with a row for each pair: edges, members of sets, distances or bids."""

import re
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from submod_cli.drafting.findings import Finding, lean_of_ids, lean_of_words, measure_named
from submod_cli.drafting.sheet import Sheet, Told, words_of_file
from submod_cli.readers.text import titles
from submod_cli.readers.text.cells import locate
from submod_cli.readers.text.titles import folded, names_ids, names_no_lengths, stems

DENSE = 0.4  # of all pairs; with fewer, a table between the same ids is a network and not a table of distances
DIFFERENT = 0.6  # of the rows; with fewer different pairs, two columns are properties and not ids
TOLD = (("client", "candidate"), ("player", "item"), ("item", "id"), ("item", "candidate"), ("source", "target"))


def of_pairs(sheet: Sheet, others: Sequence[Sheet], told: Told) -> list[Finding]:
    stated = next(([sheet.told[role] for role in roles] for roles in TOLD if sheet.told.keys() >= set(roles)), None)
    ways = titled_ends(sheet)
    if not (ends := stated or ways or _ends(sheet)):
        return []
    (first, second), (value, doubt) = ends, _value(sheet, ends)
    fewer, more = sorted(map(sheet.ids, ends), key=len)
    shared, sides = np.count_nonzero(locate(fewer, more) >= 0), [lean_of_words(sheet.words(at)) for at in ends]
    are_alike = 4 * shared >= len(fewer) and sides[0] == sides[1] and (not stated or "source" in sheet.told)
    lean = 1 if stated else _lean(sheet, ends, others, told) or sides[0] - sides[1]
    is_same = 2 * shared > len(more) and value is not None
    lean = lean or is_same or (bool(ways) and len(sheet.ids(first)) >= len(sheet.ids(second)))
    client, site = (first, second) if lean > 0 or (not lean and value is not None) else (second, first)
    unsided = f"of {sheet.table.titles()}, say which is which: --column client=TITLE --column candidate=TITLE"
    players = [at for at in ends if sheet.words(at) & titles.PLAYER_WORDS or sheet.told.get("player") == at]
    players = players or [at for at, other in (ends, ends[::-1]) if sheet.words(other) & titles.ITEM_WORDS]
    names = [] if value is None else [stems(sheet.table.heading(value)), words_of_file(sheet.file)]
    kind = next(filter(None, map(measure_named, names)), None)
    is_bidding = any(sheet.words(at) & titles.PLAYER_WORDS for at in ends) or "player" in sheet.told
    kind = "bids" if is_bidding and kind != "distances" else kind or ("distances" if ways else None)
    is_sparse = len(sheet.table) < DENSE * len(more) ** 2 and kind in (None, "distances")
    is_network = are_alike or bool(ways) if value is None else are_alike and is_sparse
    graph = sheet.data(source=first, target=second, value=value) if sheet.table.header else sheet.file
    roles = {first: "is one end of an edge", second: "is the other"}
    roles |= {} if value is None else {value: "is its length"}
    found = [Finding("links" if value is None else "roads", graph, bool(is_network), roles, doubt=doubt)]
    roles = {site: "names a set", client: "is an item in it"}
    sets = Finding("sets", sheet.data(id=site, value=client) | {"format": "pairs"}, value is None, roles, doubt=doubt)
    marks = sheet.table.switches([at for at in sheet.table.telling if at not in ends and value in (None, at)])
    if value in marks and "value" in sheet.told:
        data = sheet.data(client=client, candidate=site, value=value)
        sets = Finding("sets", data, True, roles | {value: "says which pairs hold"})
    elif marks and "value" not in told.columns:
        advice = "give --column value=TITLE, or to pass over it --column value="
        sets = sets._replace(doubt=f"{sheet.label(marks[0])} may say which pairs hold; {advice}")
    if value is None:
        return [*found, sets]
    roles = {client: "names a client", site: "names a candidate", value: "has the pair's number"}
    data, question = sheet.data(client=client, candidate=site, value=value), doubt or unsided * (not lean)
    for each in ("distances", "similarities", "probabilities"):
        found.insert(len(found) - (not is_network), Finding(each, data, each == kind, roles, doubt=question))
    player, item = ends if players != [second] else ends[::-1]
    roles = {player: "names a player", item: "names an item", value: "is the bid"}
    doubt = doubt or "which column holds the players? Give --column player=TITLE --column item=TITLE" * (not players)
    bids = Finding("bids", sheet.data(client=player, candidate=item, value=value), kind == "bids", roles, doubt=doubt)
    return [*found, bids, sets._replace(doubt=sets.doubt * bool(marks) or unsided * (not lean))]


def titled_ends(sheet: Sheet) -> list[int]:
    """The columns that are titled like `from_id` and `DestinationID`."""
    table = sheet.table
    plain = [re.sub(r"(?<=..)(id|name|code|node)$", "", folded(title)) for title in table.header or ()]
    sides = titles.SOURCE_WORDS | {"input"}, titles.TARGET_WORDS
    ends = [at for words in sides for at in [at for at, title in enumerate(plain) if title in words][:1]]
    are_measures = any(at in table.numeric and not table.is_whole(at) and sheet.is_unique(at) for at in ends)
    are_ids = len(ends) == 2 and not are_measures and {*sheet.ids(ends[0])[:3], *sheet.ids(ends[1])[:3]} != {"0", "1"}
    return ends if are_ids and (table.width <= 3 or len(sheet.ids(ends[0])) > 1) else []


def _ends(sheet: Sheet) -> list[int]:
    """Two columns of ids that recur, while their pairs do not; or that make a tree."""
    table = sheet.table
    names = [at for at in sheet.naming if table.heading(at)] if table.header else []
    if len(names) < 2 and 2 <= table.width <= (3 if table.header else 6):
        amounts = sheet.titled("weight") + sheet.titled("cost")
        names = [c for c in table.telling[:2] if c not in table.numeric or (table.is_whole(c) and c not in amounts)]
        names = names if not table.header or not any(map(sheet.is_unique, names)) else []
    if len(names) < 2 or table.width - len(names) > 6:
        return []
    if any(map(sheet.is_unique, names if table.header else names[:1])):  # things with their properties
        is_tree = table.width <= 3 and names[1] not in table.numeric and (locate(*map(sheet.ids, names[:2])) >= 0).any()
        return sorted(names[:2]) if is_tree else []
    nouns = sorted(sorted(names), key=lambda at: not lean_of_words(sheet.words(at)))[:8]
    fitting = (pair for pair in combinations(nouns, 2) if sheet.combinations(*pair) > DIFFERENT * len(table))
    return sorted(next(fitting, ()))


def _value(sheet: Sheet, ends: list[int]) -> tuple[int | None, str]:
    """The column with each pair's number, and the question if that is in doubt. One that follows an end is none."""
    table = sheet.table
    rest = [at for at in table.telling if at not in ends and at not in sheet.told.values()]
    if table.header:
        rest = [at for at in rest if not names_ids(table.heading(at)) and not names_no_lengths(table.heading(at))]
    own = [at for at in rest if all(sheet.combinations(at, end) > len(sheet.ids(end)) for end in ends)]
    rest = own or [at for at in rest if at not in sheet.titled("weight") or folded(table.heading(at)) == "weight"]
    named = [at for at in rest if measure_named(stems(table.heading(at)))]
    numeric = [at for at in named or rest if at in table.numeric]
    numeric = [at for at in numeric if "total" in sheet.words(at)] or numeric
    if "value" in sheet.told or len(numeric) == 1 or not (numeric or named):
        return sheet.told.get("value", next(iter(numeric), None)), ""
    listed = ", ".join(map(table.title, numeric or named))
    problem = "may each hold the pair's number" if numeric else "should hold the pair's number, but has text"
    return (numeric or named)[0], f"{listed} {problem}; name a column of numbers with --column value=TITLE"


def _lean(sheet: Sheet, ends: list[int], others: Sequence[Sheet], told: Told) -> int:
    """Above 0 if the first column has the clients: by the other files, or by weights that are repeated beside it."""
    follow = [any(sheet.combinations(at, end) == len(sheet.ids(end)) for at in sheet.titled("weight")) for end in ends]
    first, second = (lean_of_ids(sheet.ids(end), others, told) for end in ends)
    return first - second + follow[0] - follow[1]
