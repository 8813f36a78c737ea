"""The rows of a table that add up others, as spreadsheets and pivot tables put them among the data."""

import re
from contextlib import suppress

from submod_cli.arrays import Floats
from submod_cli.errors import InputError
from submod_cli.readers.text.table import LOOK_AHEAD, Table
from submod_cli.readers.text.titles import GRAND_TOTALS, TOTAL_WORDS, folded

WORD = re.compile(rf"(?i)\b(?:{'|'.join(sorted(TOTAL_WORDS))})\b(\W*$)?")
TYPED_BY_HAND = 5000  # rows; a longer table has no subtotals unless it ends in one


def total_rows(table: Table) -> list[int]:
    """Those that are called a total, and in some column add up all others, or those above since an earlier such."""
    rows, size = table.rows, len(table)
    may_lead = size > 2 and folded(rows.row(0, 1)[0]) in TOTAL_WORDS  # as in a census
    called, totals, is_near = _called(table), list[int](), False
    for column in list(table.numeric)[:LOOK_AHEAD] if called or may_lead else ():
        with suppress(InputError):
            values = table.numbers([column], signed=True).ravel()
            if not ((values == 0) | (values == 1)).all():  # flags add up by chance
                plain = _adding_up(values, [at for at, is_last_word in called.items() if is_last_word])
                loose = _adding_up(values, list(called))  # `Total Wine` counts only last, or in a series at the end
                loose = loose if loose and loose[-1] >= size - min(len(loose), 2) else []
                first = [0] if may_lead and _adding_up(values[::-1], [size - 1]) else []
                totals = max(totals, plain, loose, first, key=len)
                is_near |= bool(_adding_up(values, [size - 1], 0.02))
    last = {*map(folded, rows.row(size - 1, 2))}
    is_evident = last & GRAND_TOTALS or (last & TOTAL_WORDS and (is_near or sum(called.values()) > 1))
    if table.numeric and size - 1 not in totals and is_evident:
        doubt = "this seems to be a total, but the rows above do not add up to it"
        raise InputError(f"{rows.where(size - 1)}: {doubt}; remove it and any subtotals, or give it another name")
    if len(totals) == 1 and TOTAL_WORDS.isdisjoint(map(folded, rows.row(totals[0], 2))):  # `Lump Sum`, by chance?
        doubt = f"{rows.where(totals[0])}: this row adds up others, and may be their total or data"
        raise InputError(f"{doubt}; call it `Total` to have it left out, or else give it another name")
    return totals


def _called(table: Table) -> dict[int, bool]:
    """The rows whose names have a word for a total, and whether they end in it."""
    size, width = len(table), min(2, table.width)
    is_all = table.rows.row(size - 1, 1) == ["All"]  # as pandas calls it
    ends_so = any(WORD.search(cell) for at in range(size)[-2:] for cell in table.rows.row(at, 2))
    if not table.numeric or not (is_all or ends_so or (size < TYPED_BY_HAND and b"otal" in table.rows.cells.text)):
        return {}
    found = map(WORD.search, table.cells(range(width)))
    called = {at // width: word[1] is not None for at, word in enumerate(found) if word}
    return called | {size - 1: True} if is_all else called


def _adding_up(values: Floats, called: list[int], slack: float = 1e-3) -> list[int]:
    """A subtotal may repeat its group's only row, but a lone row that repeats the first is none."""
    totals, sums, repeated, starts = [], values.cumsum(), 0.0, [0.0]
    for at in filter(None, called):
        above, since = sums[at - 1] - repeated, starts[:1] + starts[-LOOK_AHEAD:]
        if values[at] and any(abs(above - start - values[at]) <= slack * abs(values[at]) for start in since):
            totals.append(at)
            starts.append(above)
            repeated += values[at]
    return [] if totals == [1] else totals
