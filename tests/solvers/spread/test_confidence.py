"""The bounds of one sample against the binomial distribution."""

import numpy as np
import pytest
from scipy.stats import binom

from submod_cli.solvers.bounds.hoeffding import Interval, trials_for
from submod_cli.solvers.goals.spread.confidence import Risk


@pytest.mark.parametrize("share", [0.002, 0.1, 0.5, 0.97])
@pytest.mark.parametrize("risk", [0.2, 1e-4])
def test_each_side_misses_no_more_often_than_it_may_and_is_not_much_wider(share, risk):
    interval, hits = Interval(300, risk), np.arange(301)
    odds = binom.pmf(hits, 300, share)
    too_high = odds[[interval.lower(each / 300) > share for each in hits]].sum()
    too_low = odds[[interval.upper(each / 300) < share for each in hits]].sum()
    assert risk / 100 < max(too_high, too_low) <= risk
    assert odds[hits / 300 < interval.least_seen(share)].sum() == pytest.approx(too_low)


def test_the_line_is_above_the_upper_bound_and_near_it_at_its_share():
    interval = Interval(100_000, 1e-4)
    slope, intercept = interval.upper_line(0.05)
    assert all(slope * share + intercept >= interval.upper(share) for share in np.linspace(0, 1, 201))
    assert slope * 0.05 + intercept - 0.05 < 1.1 * (interval.upper(0.05) - 0.05)


def test_the_risks_of_a_run_sum_to_its_half():
    risk = Risk(0.9)
    assert 0.0499 < sum(risk.take() for _ in range(1000)) < 0.05


def test_the_planned_size_is_the_least_that_shows_the_bound():
    assert Interval(trials_for(0.3, 0.29, 1e-3), 1e-3).lower(0.3) == pytest.approx(0.29)
