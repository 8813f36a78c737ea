"""What reading an objective gives."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from submod_cli.ids import Ids
    from submod_cli.objectives.objective import Objective
    from submod_cli.problem import Layout


class Part(NamedTuple):
    ids: Ids
    objective: Objective
    layout: Layout | None = None
