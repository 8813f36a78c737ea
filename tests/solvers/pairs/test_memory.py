"""The command seldom collects garbage, so data in a cycle of references would pile up for as long as a run goes on."""

import gc

import numpy as np
import pytest

from submod_cli import build, solve
from submod_cli.objectives.objective import Objective
from submod_cli.readers.section import Section

POINTS = np.random.default_rng(0).random((60, 2))
LOCATION = {"type": "facility-location", "points": POINTS}


def alive():
    return sum(issubclass(type(each), Objective | Section) for each in gc.get_objects())


@pytest.mark.parametrize(
    "objective", [LOCATION, {"type": "sum", "terms": [LOCATION, {"type": "modular", "values": POINTS[:, 0]}]}]
)
def test_cores_and_data_go_with_their_last_use(on_demand, objective):
    on_demand()
    gc.collect()
    gc.disable()
    try:
        before = alive()
        solve(build(objective, {"type": "uniform", "k": 5}))
        assert alive() == before
    finally:
        gc.enable()
