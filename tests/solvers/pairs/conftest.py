"""Pairs on demand at any size, with so little room that every way of doing without pairs is taken."""

import pytest

from submod_cli.geometry import allowance
from submod_cli.instance.builders import location
from submod_cli.solvers.bounds import descent
from submod_cli.solvers.pairs import plan, sampled, sketch

ROOMS = {  # pairs for each point: in a core of all sites, and in one to search on
    "whole": (1000, 1000),
    "shallow": (1000, 1),
    "streamed": (1, 1),
    "cells": (1, 1),
    "sampled": (1000, 1),
}


@pytest.fixture(params=ROOMS)
def on_demand(request, monkeypatch):
    """Call it, and every later problem is on demand."""
    wide, narrow = ROOMS[request.param]

    def change(params, **values):
        for name, value in values.items():
            monkeypatch.setattr(params, name, value)

    def switch():
        change(location, MOST_STORED=-1)
        change(plan.Params, bound_pairs=lambda points: wide * points, search_pairs=lambda points: narrow * points)
        change(plan.Params, shared_pairs=lambda pairs, _: pairs, work=lambda points: 3e4 * points, first_thinning=1)
        change(plan.OnDemand, _enumerate=lambda _: None)
        change(sketch.Params, least_pairs=0, pairs=narrow)
        change(descent.Params, layers=1)
        change(allowance, BLOCK=100)
        if request.param == "cells":
            change(sketch.Params, work=1, pairs=1000)
        if request.param == "sampled":
            change(sampled.Params, clients=3, clients_each=0, sites=4, sites_each=0, worth_sampling=1)

    return switch
