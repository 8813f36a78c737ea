"""Facility location: the weighted sum of each client's best score among the chosen sites."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from submod_cli.arrays import Dense, Floats, Ints, SparseRows, take_rows
from submod_cli.ids import Ids
from submod_cli.objectives.dual import Dual
from submod_cli.objectives.facility_location.extension import FacilityExtension
from submod_cli.objectives.facility_location.states import FacilityState, FacilitySwaps
from submod_cli.objectives.incremental import State
from submod_cli.objectives.linear import Best, NoModel, Term
from submod_cli.objectives.objective import Assignment, Objective, are_whole
from submod_cli.structures.row_matrix import RowMatrix

CLIPPING_DEPTH = 4  # good solutions rarely serve a client worse than the fourth best site of another good one does


class FacilityLocation(Objective):
    has_closed_form = True
    _last_holders: tuple[object, bytes, tuple[Ints, Floats]] | None = None  # a verdict asks several times

    def __init__(self, scores: SparseRows | Dense, weights: Floats, clients: Ids) -> None:
        """`scores` has a row per site; a negative or missing score is out of reach."""
        self.scores = scores
        self.weights = weights
        self.clients = clients
        self.size = scores.height if isinstance(scores, SparseRows) else len(scores)
        self.state_bytes = 20 * len(weights)

    def __getstate__(self) -> dict[str, Any]:
        return {name: item for name, item in vars(self).items() if name not in ("_dual", "_last_holders")}

    @cached_property
    def stated_weights(self) -> Floats:
        """What a result shows. `weights` may have a `rate` in them."""
        return self.weights

    @cached_property
    def entries(self) -> int:  # type: ignore[override]
        return len(self.scores.columns) if isinstance(self.scores, SparseRows) else self.scores.size

    @cached_property
    def is_integral(self) -> bool:  # type: ignore[override]
        return are_whole(self.weights, self.scores.filled() if isinstance(self.scores, SparseRows) else self.scores)

    def value(self, elements: Ints) -> float:
        return float((self.weights * self._holders(elements)[1]).sum())

    def state(self) -> State:
        return FacilityState(self._matrix(), self.weights)

    def extension(self, steps: int, sampled: Callable[[Objective], State]) -> State:
        return FacilityExtension(self._matrix(), self.weights, steps)

    def dual(self, linearised: Callable[[Objective], Dual]) -> Dual:
        return self._dual

    def linear_model(self) -> list[Term]:
        if self.is_on_demand:
            raise NoModel("its pairs are too many to write down")
        return [Term(Best(self.scores, self.weights, self.clients), 0, self.size)]

    def neighbourhood(self) -> FacilitySwaps:
        return FacilitySwaps(self._matrix(), self.weights)

    def clipped(self, elements: Ints) -> tuple[Objective, float]:
        """Grant each client a floor for nothing, and drop the scores beneath it: most of a dense matrix."""
        matrix = self._matrix()
        floor = matrix.largest(elements, CLIPPING_DEPTH)[-1]
        rest = matrix.less(floor, self.entries * 3 // 4 if isinstance(self.scores, SparseRows) else self.entries // 4)
        if rest is None:
            return self, 0.0
        return FacilityLocation(rest, self.weights, self.clients), float((self.weights * floor).sum())

    def take(self, order: Ints) -> "FacilityLocation":
        scores: Any = (
            self.scores.take(order) if isinstance(self.scores, SparseRows) else take_rows(self.scores, order, -1)
        )
        return FacilityLocation(scores, self.weights, self.clients)

    def unweighted(self) -> "FacilityLocation":
        return FacilityLocation(self.scores, np.sign(self.weights), self.clients)

    def details(self, elements: Ints, ids: Ids) -> dict[str, Any]:
        places, best = self._holders(elements)
        return self._served(np.where(best > 0, places, -1), ids.take(elements))

    def assignment(self, elements: Ints) -> Assignment:
        places, best = self._holders(elements)
        sites = np.where(best > 0, elements[places], -1) if len(elements) else places
        return Assignment(self.clients, sites, self.weights, "score", np.where(best > 0, best, np.nan))

    @cached_property
    def _dual(self) -> Dual:
        """It has no state, and takes a pass over all scores to set up."""
        return FacilityDual(self._matrix(), self.weights)

    def _matrix(self) -> RowMatrix:
        return RowMatrix(self.scores, self.weights)

    def _holders(self, elements: Ints) -> tuple[Ints, Floats]:
        """For each client, the place of the first of its best sites among these or else −1, and its best score or 0."""
        key, last = elements.tobytes(), self._last_holders
        if last is None or last[0] is not self.scores or last[1] != key:
            holders = RowMatrix(self.scores).argmax(np.ascontiguousarray(elements, np.int32))
            last = self._last_holders = self.scores, key, holders
        return last[2]

    def _served(self, places: Ints, names: list[str]) -> dict[str, Any]:
        weights = np.bincount(places + 1, self.stated_weights, len(names) + 1)[1:].astype(np.float64)
        return {"served": dict(zip(names, weights.tolist(), strict=True))}


class FacilityDual(Dual):
    """A client's best score is at most λ + Σ max(0, score − λ) over the chosen sites, for any λ ≥ 0."""

    def __init__(self, scores: RowMatrix, weights: Floats) -> None:
        self.scores = scores
        self.weights = weights
        self.lower = np.zeros(scores.width)
        self.upper = scores.largest(np.arange(scores.height, dtype=np.int32), 1)[0]

    def start(self, elements: Ints) -> Floats:
        """Midway between each client's best two. One that has no second is taken to be like those that have."""
        best, second = self.scores.largest(elements, 2)
        leads = best - second
        return np.asarray(best - np.minimum(leads, leads.max(initial=0, where=second > 0) or np.inf) / 2)

    def constant(self, multipliers: Floats) -> float:
        return float((self.weights * multipliers).sum())

    def prices(self, multipliers: Floats, elements: Ints) -> Floats:
        return self.scores.excesses(elements, multipliers)

    def subgradient(self, multipliers: Floats, base: Ints) -> Floats:
        return 1 - self.scores.tally(base, multipliers, False)

    def metric(self, multipliers: Floats) -> Floats:
        return self.weights
