"""What is to be solved."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from submod_cli.arrays import Ints
    from submod_cli.ids import Ids
    from submod_cli.matroids.matroid import Matroid
    from submod_cli.objectives.objective import Objective


@dataclass(frozen=True, eq=False, repr=False)
class Problem:
    """An objective and a matroid on the same elements. `load` and `build` make one, and it never changes.

    `ids` and `matroid.max_weight_base` are public. The other fields are the solver's.
    """

    ids: Ids
    objective: Objective
    matroid: Matroid  # as stated, before `include` and `exclude`
    include: Ints
    exclude: Ints
    objective_type: str
    constraint_type: str
    path: str | None = None
    solver: Mapping[str, Any] = field(default_factory=dict)  # the options under the instance's `solver` key
    files: tuple[str, ...] = ()  # every file that was read
    read_seconds: float = 0.0

    def __repr__(self) -> str:
        return f"<Problem: {self.objective_type} under {self.constraint_type}, {len(self.ids)} elements>"
