import numpy as np
import pytest

from submod_cli.solvers.bounds.heading import Heading

pytestmark = pytest.mark.uncompiled


@pytest.mark.parametrize("seed", range(20))
def test_a_step_stays_in_the_box_and_the_turn_leaves_the_shortest_direction(seed):
    rng, size = np.random.default_rng(seed), 12
    lower, upper, metric = np.zeros(size), np.where(rng.random(size) < 0.3, np.inf, 1.0), rng.random(size)
    centre, (old, new) = rng.choice([0, 0.5, 1], size), rng.normal(size=(2, size))
    heading = Heading(old)

    can_move = np.clip(centre - 1e-3 * old, lower, upper) != centre
    assert heading.aim(centre, metric, lower, upper) == pytest.approx((metric * old**2)[can_move].sum())
    assert heading.ahead(centre, 0.7, lower, upper) == pytest.approx(np.clip(centre - 0.7 * old, lower, upper))

    blend, lead = heading.turn(new, 0.5)
    shares = np.linspace(0.05, 0.5, 901)
    lengths = [(metric * (old + share * (new - old)) ** 2)[can_move].sum() for share in shares]
    assert blend == pytest.approx(shares[np.argmin(lengths)], abs=1e-3)
    assert lead == pytest.approx((metric * old * (old - new))[can_move].sum())
    assert -heading.ahead(0 * centre, 1, lower - 99, upper + 99) == pytest.approx(old + blend * (new - old))
