"""What an answer keeps beside its JSON fields, so that it can give the rows back.

It holds nothing of the objective, whose matrix may be large: answers are collected in loops, and pickled.
"""

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from submod_cli.arrays import Ints
from submod_cli.ids import Ids, Paired
from submod_cli.objectives.objective import Assignment
from submod_cli.output import assignments
from submod_cli.output.rendering import element_columns
from submod_cli.problem import Problem

if TYPE_CHECKING:
    import pandas as pd


class Tables:
    def __init__(self, problem: Problem, elements: Ints) -> None:
        ids = problem.ids
        self.indices = elements.astype(np.intp)
        self.labels = ids.labels(elements)
        self.columns = element_columns(problem, elements)
        self._who = who = problem.objective.assignment(elements)
        if who and who.existing and problem.existing is not None:
            old = dict(zip(ids.take(problem.existing), ids.labels(problem.existing), strict=True))
            self._who = who._replace(existing=[old.get(name, name) for name in who.existing])
        self.players = assignments.of_players(ids, elements, _as_given) if isinstance(ids, Paired) else None
        self.objective_type, self.drawing = problem.objective_type, problem.drawing

    @cached_property
    def who(self) -> Assignment | None:
        return self._who and self._who.among(self.indices.astype(np.int32))

    def chosen(self, gains: list[float] | None) -> "pd.DataFrame":
        ranks, amounts = np.arange(1, len(self.labels) + 1), np.array(gains or [np.nan] * len(self.labels))
        return _frame({"rank": ranks, "id": self.labels, "gain": amounts, **self.columns})

    def assignments(self) -> "pd.DataFrame":
        if self.players is not None:
            return _frame(self.players)
        if (who := self.who) is None:
            raise assignments.no_clients(self.objective_type, "assignments")
        return _frame(assignments.of_clients(who, [*self.labels, None], _as_given))


def _as_given(ids: Ids, positions: Ints) -> list[Any]:
    return ids.labels(positions)


def _frame(columns: dict[str, Any]) -> "pd.DataFrame":
    """Whole numbers stay whole beside a missing one."""
    import pandas as pd

    has_gaps = [title for title, column in columns.items() if isinstance(column, list) and None in column]
    return pd.DataFrame(
        columns | {title: pd.Series(columns[title], dtype=object).convert_dtypes() for title in has_gaps}
    )
