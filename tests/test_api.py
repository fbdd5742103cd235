import doctest
import math
from itertools import combinations

import networkx as nx
import pytest

import shapley_gui
from shapley_gui import (
    EstimateWarning,
    ShapleyError,
    api,
    banzhaf_values,
    best_group,
    rank_robustness,
    shapley_values,
)


def by_definition(graph, worth):
    size = len(graph)
    return {
        node: sum(
            (worth({*others, node}) - worth(set(others))) / (size * math.comb(size - 1, count))
            for count in range(size)
            for others in combinations(set(graph) - {node}, count)
        )
        for node in graph
    }


def test_the_public_names():
    assert [name for name in shapley_gui.__all__ if hasattr(shapley_gui, name)] == [
        "EstimateWarning",
        "ShapleyError",
        "__version__",
        "banzhaf_values",
        "best_group",
        "rank_robustness",
        "shapley_values",
    ]


def test_the_docstring_examples_run():
    outcome = doctest.testmod(api)
    assert outcome.attempted
    assert not outcome.failed


def test_any_nodes_and_a_disconnected_graph_follow_the_definition():
    graph = nx.Graph([(1, "1"), ("1", (2, 3)), ("x", "y")])
    graph.add_node(frozenset())
    weights = {1: -2, "1": 0, "x": 3.5}
    nx.set_node_attributes(graph, weights, "money")

    def worth(nodes):
        is_connected = nodes and nx.is_connected(graph.subgraph(nodes))
        return sum(weights.get(node, 1) for node in nodes) if is_connected else 0

    found = shapley_values(graph, "wconn2", "money")
    assert list(found) == list(graph)
    assert found == pytest.approx(by_definition(graph, worth), abs=1e-12)


def test_directions_and_loops_are_ignored_and_the_strongest_parallel_edge_counts():
    multi = nx.MultiDiGraph()
    multi.add_weighted_edges_from([("a", "b", 1), ("b", "a", 4), ("b", "c", 2), ("c", "c", 9)])
    simple = nx.Graph()
    simple.add_weighted_edges_from([("a", "b", 4), ("b", "c", 2)])
    assert shapley_values(multi, "wconn1") == shapley_values(simple, "wconn1")
    assert sum(shapley_values(multi, "wconn1").values()) == pytest.approx(4)
    assert sum(shapley_values(multi, "wconn1", strength=None).values()) == pytest.approx(1)


def test_the_smallest_graphs():
    assert shapley_values(nx.Graph()) == banzhaf_values(nx.Graph()) == {}
    assert shapley_values(nx.empty_graph(1)) == {0: 0}
    assert shapley_values(nx.empty_graph(1), "wconn2") == pytest.approx({0: 1})
    assert shapley_values(nx.empty_graph(1), "wconn2", lone="zero") == {0: 0}


@pytest.mark.parametrize("weight", ["high", math.nan, math.inf, None])
def test_a_bad_weight_is_refused_where_it_counts(weight):
    graph = nx.path_graph("ab")
    graph.nodes["b"]["weight"] = weight
    with pytest.raises(ValueError, match="'b'"):
        shapley_values(graph, "wconn2")
    assert shapley_values(graph) == pytest.approx({"a": 0.5, "b": 0.5})


def test_an_unknown_game_lists_the_known_ones():
    with pytest.raises(ValueError, match="wconn2"):
        shapley_values(nx.path_graph(2), "chess")


def test_an_estimate_warns():
    with pytest.warns(EstimateWarning, match="±"):
        shapley_values(nx.path_graph(6), method="random", samples=500)


def test_banzhaf_values_too_small_for_a_float_are_not_returned_as_zero():
    path = nx.path_graph(1500)
    with pytest.raises(ShapleyError, match="relative"):
        banzhaf_values(path)
    assert max(map(abs, banzhaf_values(path, relative=True).values())) == 1


def test_a_whole_float_is_a_count_and_no_seed_is_the_default_seed():
    with pytest.warns(EstimateWarning):
        loose = shapley_values(nx.path_graph(6), method="random", samples=1e3, seed=None)
        assert loose == shapley_values(nx.path_graph(6), method="random", samples=1000, seed=0)


@pytest.mark.parametrize("bad", [1.5, "10", -1, math.nan, math.inf, [3], 10**400])
@pytest.mark.parametrize("name", ["samples", "seed"])
def test_any_other_count_is_a_value_error(name, bad):
    with pytest.raises(ValueError, match=name):
        shapley_values(nx.path_graph(2), **{name: bad})


@pytest.mark.parametrize(
    "call",
    [
        lambda graph: rank_robustness(graph, false_ties=5),
        lambda graph: rank_robustness(graph, weight_spread="much"),
        lambda graph: rank_robustness(graph, runs=0),
        lambda graph: best_group(graph, 4),
        lambda graph: best_group(graph, 1, among=[7]),
        lambda graph: shapley_values(graph, components="all"),
    ],
)
def test_bad_arguments_of_the_questions_are_value_errors(call):
    with pytest.raises(ValueError, match=r"must be|no node"):
        call(nx.path_graph(3))


@pytest.mark.parametrize("argument", ["weight", "strength"])
def test_an_attribute_that_nothing_has_warns(argument):
    with pytest.warns(UserWarning, match="'mony'") as warned:
        shapley_values(nx.path_graph(3), "wconn3", **{argument: "mony"})
    assert warned[0].filename == __file__


@pytest.mark.filterwarnings("error")
def test_the_default_attribute_and_none_do_not_warn():
    graph = nx.path_graph(3)
    assert shapley_values(graph, "wconn3") == shapley_values(graph, "wconn3", None, strength=None)


@pytest.mark.parametrize("values", [shapley_values, banzhaf_values])
def test_components_give_the_numbers_of_the_window(values):
    large, small = nx.path_graph("abcd"), nx.path_graph("xy")
    graph = nx.union(small, large)
    assert values(graph, components="largest") == pytest.approx(values(large))
    assert values(graph, components="each") == pytest.approx(values(large) | values(small))
    assert values(graph) == values(graph, components="whole") != values(graph, components="each")
