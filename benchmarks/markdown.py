"""Markdown tables that appear a row at a time, and the figures in them."""

import math


class Table:
    def __init__(self, title: str, *columns: str, note: str = "") -> None:
        self.width = len(columns)
        print(f"\n### {title}\n" + (f"\n{note}\n" if note else ""))
        self.row(*columns)
        self.row(*["---"] * self.width)

    def row(self, *cells: object) -> None:
        """Cells that are left out stay empty."""
        texts = [f"{cell:,}" if isinstance(cell, int) else str(cell).replace("|", "\\|") for cell in cells]
        print("| " + " | ".join(texts + [""] * (self.width - len(cells))) + " |", flush=True)


def figure(value: float) -> str:
    """Three significant digits, or all those before the point."""
    return f"{value:,.{max(0, 2 - math.floor(math.log10(abs(value))))}f}" if value else "0"


def duration(seconds: float | None) -> str:
    return "" if seconds is None else f"{figure(seconds)} s"


def megabytes(count: float) -> str:
    return f"{count / 1e6:,.0f} MB"


def times(ratio: float) -> str:
    return f"{figure(ratio)}x"


def percent(share: float) -> str:
    return "0" if abs(share) < 5e-7 else f"{share:.4%}" if abs(share) < 1e-4 else f"{share:.3%}"
