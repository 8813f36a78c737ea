"""What every objective provides."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from submod_cli.objectives.linear import NoModel, Term

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from submod_cli.arrays import Floats, Ints
    from submod_cli.ids import Ids
    from submod_cli.objectives.coverage.objective import Coverage
    from submod_cli.objectives.dual import Dual
    from submod_cli.objectives.incremental import Neighbourhood, State


class Assignment(NamedTuple):
    """Who goes where: an entry for each client or item."""

    clients: Ids
    sites: Ints  # the chosen element that serves it, or -1
    weights: Floats
    measure: str  # what the amounts are: "distance" or "score"
    amounts: Floats  # NaN where there is none. A client of an existing site has an amount, but no element
    shares: Floats | None = None  # where clients may be split, there is an entry for each part, with the whole weight
    owners: Ints | None = None  # and this is the client of each
    existing: Sequence[str] | None = None  # the name of the existing site that serves it, or ""

    @property
    def parts(self) -> Floats:
        """The weight of each entry."""
        return self.weights if self.shares is None else self.weights * self.shares

    @property
    def is_served(self) -> NDArray[np.bool_]:
        return np.asarray((self.sites >= 0) | ~np.isnan(self.amounts))

    def client_of_rows(self, rows: slice = slice(None)) -> Ints:
        if self.owners is not None:
            return self.owners[rows]
        return np.arange(*rows.indices(len(self.sites)), dtype=np.int32)

    def among(self, elements: Ints) -> Assignment:
        """The same with each site as its place among these elements."""
        places = np.full(int(elements.max(initial=0)) + 2, -1, np.int32)
        places[elements] = np.arange(len(elements))
        return self._replace(sites=places[self.sites])


class Service(NamedTuple):
    cost: float  # of the clients that are served
    unserved: float  # the weight of the others
    step: float = 0.0  # a set that serves more weight is worth at least this much more


class Whole(NamedTuple):
    total: float  # all the weight, or all the caps
    given: float = 0.0  # what existing sites have of it


class Objective(ABC):
    """A monotone submodular f on range(size), with f(∅) = 0: read-only data, and a maker of states.

    The abstract methods are enough for every algorithm. The others let an objective with structure be solved faster,
    improved further and bounded more tightly.
    """

    size: int
    entries: int  # how many numbers describe f; budgets of work grow with it
    state_bytes: int  # about how large a state gets
    most_terms: int | None = None  # in the sum behind a gain or a price, if that is known
    has_closed_form = False  # for F and its gradient
    is_integral = False  # then every value is a whole number, and bounds round down
    noise = 0.0  # how far off a gain may be, where that is more than the rounding of a sum
    blur = 0.0  # and a value, where the data is worked out anew each time
    is_on_demand = False  # its pairs are too many to store, so `auto` goes to `solvers.pairs`
    has_distances = False  # its `assignment` has them, so a result says how far the clients go
    is_estimated = False  # its values are known only by samples, so it has a goal of its own, and no state
    has_twins = False  # many of its elements are equal points
    has_capacities = False  # who goes where is a problem of its own, and `solvers.goals.capacity` takes over
    is_submodular = True  # whole clients and minimum loads undo that, and monotony
    has_gaps = False  # some pairs are out of reach at no stated penalty, so the most weight is to be served first
    needs_an_element = False  # the empty set has no finite cost
    worst_case: str | None = None  # its kind, if it is as good as its worst part, and so is not submodular
    full_cost: float | None = None  # for distance problems: the cost of a set is this, less its value

    @abstractmethod
    def value(self, elements: Ints) -> float:
        """f of these distinct elements, from the data alone."""

    @abstractmethod
    def state(self) -> State:
        """The empty set."""

    @abstractmethod
    def take(self, order: Ints) -> Objective:
        """The objective whose element i is element order[i] of this one, or worth nothing where that is −1."""

    def extension(self, steps: int, sampled: Callable[[Objective], State]) -> State:
        """The point x = 0, whose coordinates rise by 1/steps. `sampled` makes one for what has no closed form."""
        return sampled(self)

    def dual(self, linearised: Callable[[Objective], Dual]) -> Dual:
        """Upper estimates of f. `linearised` makes one for what has none of its own."""
        return linearised(self)

    def linear_model(self) -> list[Term]:
        """The terms that f is the sum of, for an integer program. Raises NoModel."""
        raise NoModel(
            "only coverage, facility location, modular and capped objectives, their sums and welfare have one"
        )

    def neighbourhood(self) -> Neighbourhood | None:
        """The empty set, with incremental swaps, if this objective has them."""
        return None

    def clipped(self, elements: Ints) -> tuple[Objective, float]:
        """A cheaper objective g and an offset, with f ≤ g + offset everywhere and equality on and near this set."""
        return self, 0.0

    def most_value(self, elements: Ints) -> float:
        """At least f of these elements, which may be all, in about linear time."""
        return self.value(elements)

    def simplified(self) -> Objective:
        """The same function in the form that algorithms are quickest on. It need have no names and no `details`."""
        return self

    def gains_along(self, order: Ints) -> Floats | None:
        """The gain of each of these on top of those before it, if there is a quicker way than through a state."""
        return None

    def seconds_to_check(self, chosen: int) -> float:
        """About how long the result's value and gains take, if a time limit has to set that aside."""
        return 0.0

    def least_losses(self, elements: Ints) -> Floats:
        """For each of these, in increasing order, at most what their set loses without it. It spares values of f."""
        return np.zeros(len(elements))

    def gain_cost(self, chosen: int) -> float:
        """About how many steps of a compiled loop a gain takes, on a set of this size."""
        return 10 + self.entries / max(1, self.size)

    def part_weights(self) -> Floats:
        """The weights of the parts that f adds up, so that a few heavy ones can be told from the rest."""
        return np.asarray(getattr(self, "weights", ()), np.float64)

    def service(self, elements: Ints) -> Service:
        """For distance problems: what this set does, from the distances and so without the rounding of its value."""
        return Service((self.full_cost or 0.0) - self.value(elements), 0.0)

    def as_coverage(self) -> Coverage | None:
        """Itself, if it is plain coverage, which has algorithms of its own."""
        return None

    def whole(self) -> Whole | None:
        """All that there is to have, where the objective has a natural whole."""
        return None

    def falling_short(self, elements: Ints) -> list[str]:
        """The parts of that whole that these elements do not complete, the heaviest first."""
        return []

    def unweighted(self) -> Objective:
        """An objective whose parts count alike, and that is at its most on the same sets as this one."""
        return self

    def oracles(self) -> list[UserFunction]:
        """The users' functions that f is made of."""
        return []

    @property
    def counterexample(self) -> str | None:
        """Evidence that a user's function is not monotone and submodular, which voids every bound."""
        return next((oracle.refutation for oracle in self.oracles() if oracle.refutation), None)

    def details(self, elements: Ints, ids: Ids) -> dict[str, Any]:
        """The objective's part of a result's `details`."""
        return {}

    def faults(self, elements: Ints) -> list[str]:
        """A sentence for each limit of the objective's own that these elements miss."""
        return []

    def recalling(self, elements: Ints, assignment: Mapping[str, Any]) -> Objective:
        """Where a selection does not fix its assignment: a copy that can learn such, and knows this one, by ids."""
        return self

    def out_of_reach(self, allowed: Callable[[], Ints]) -> dict[str, Any]:
        """Further `details`: what none of the elements that may be chosen can do."""
        return {}

    def assignment(self, elements: Ints) -> Assignment | None:
        """Which of these elements serves each client, if the objective has clients."""
        return None


class UserFunction(Objective):
    """An objective that is only said to be monotone and submodular."""

    calls: int
    refutation: str | None

    @abstractmethod
    def spot_check(self, seed: int) -> None:
        """Start a run: forget the last one's `calls` and `refutation`, and look for a new one."""

    @abstractmethod
    def refute(self, claim: str) -> None:
        """Record that the function is not what `claim` starts by naming, unless there is a counterexample already."""

    def gain_cost(self, chosen: int) -> float:
        return 3000 + 200 * chosen

    def oracles(self) -> list[UserFunction]:
        return [self]


def are_whole(*factors: NDArray[np.floating]) -> bool:
    """Are all these numbers whole? It looks at a few first, as most data that is not shows so at once."""
    flat = [factor.reshape(-1) for factor in factors]
    if any(number % 1 > 0 for numbers in flat for number in numbers[:8].tolist()):
        return False
    pieces = (numbers[i : i + (1 << 16)] for numbers in flat for i in range(0, len(numbers), 1 << 16))
    return all((piece == np.floor(piece)).all() for piece in pieces)
