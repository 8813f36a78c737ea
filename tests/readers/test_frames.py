"""Series and data frames are joined by their index."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from submod_cli import build, solve
from tests.views import ONE, allows, assert_says, refusal, singles


def test_rows_in_another_order_keep_their_ids():
    for objective in [
        {"type": "modular", "values": pd.Series([2, 1], [1, 0])},
        {"type": "modular", "values": pd.DataFrame({"score": [2, 1]}, [1, 0])},
        {"type": "coverage", "sets": pd.Series([["x", "y"], ["y"]], [1, 0])},
        {"type": "features", "features": pd.Series([4, 1], [1, 0])},
        {"type": "features", "features": pd.Series([np.array([1, 1]), np.array([0, 1])], [1, 0])},
        {"type": "features", "features": pd.DataFrame({"x": [1, 0], "y": [1, 1]}, [1, 0])},
    ]:
        assert singles(build(objective, ONE)) == {"0": 1, "1": 2}


def test_edges_go_by_their_index_and_ends_by_their_titles():
    edges = pd.DataFrame({"km": [1.5, 2.5, 3.5], "to": ["b", "b", "c"], "from": ["a", "a", "b"]}, [2, 1, 0])
    problem = build({"type": "modular", "values": pd.Series([1, 1, 1])}, {"type": "graphic", "edges": edges})
    assert (allows(problem, "0", "1"), allows(problem, "1", "2")) == (True, False)


def test_groups_either_way_round():
    for groups in (pd.Series(["s", "n", "n"], [2, 1, 0]), pd.Series([[0, 1], [2]], ["n", "s"])):
        problem = build(
            {"type": "modular", "values": pd.Series([1, 1, 1])}, {"type": "partition", "groups": groups, "limit": 1}
        )
        assert (allows(problem, "0", "1"), allows(problem, "1", "2")) == (False, True)


def test_what_is_no_id_or_no_matrix_is_refused():
    pairs, two = pd.DataFrame({"set": ["a"], "item": ["x"]}, [0]), {"type": "modular", "values": [1, 1]}
    adjacency = pd.DataFrame({"a": [0, 1], "b": [1, 0]}, ["a", "b"])
    for objective, constraint, words in [
        (two, {"type": "partition", "groups": pd.Series(["n", np.nan], [0, 1])}, ["'1'", "missing"]),
        ({"type": "coverage", "sets": pd.Series([["x", np.nan]], ["a"])}, ONE, ["missing"]),
        ({"type": "coverage", "sets": pairs}, ONE, ["'set'", "groupby"]),
        ({"type": "coverage", "graph": adjacency}, ONE, ["adjacency"]),
        ({"type": "modular", "values": pd.DataFrame({"id": [7], "score": [2]}, [0])}, ONE, ["set_index"]),
    ]:
        assert_says(refusal(build, objective, constraint), *words)


@pytest.mark.parametrize("values", [np.array([5, 1], "m8[s]"), np.ma.masked_equal([5, 9], 9)])
def test_an_array_that_holds_no_plain_numbers_is_refused(values):
    assert "values" in refusal(build, {"type": "modular", "values": values}, ONE)


def test_an_edge_may_name_its_nodes_as_floats():
    graph = nx.empty_graph(3)
    graph.add_weighted_edges_from(np.array([[0, 1, 0.5], [1, 2, 0.5]]))
    assert solve(build({"type": "facility-location", "graph": graph}, ONE)).labels == [1]
