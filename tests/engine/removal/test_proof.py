import networkx as nx
import numpy as np
import pytest

from shapley_gui.decomposition.find import find_elimination
from shapley_gui.engine.circuit.products import BudgetExceeded
from shapley_gui.engine.removal import proof
from shapley_gui.engine.removal.proof import TreeProof
from shapley_gui.progress import SILENT
from tests.questions.removal_cases import (
    WEIGHTS_OF_0_OR_MORE,
    fewest_pairs,
    pairs_left,
    problem_of,
    random_case,
)


def tree_of(graph, among):
    counter, removable = problem_of(graph, among)
    candidate = find_elimination(counter.network, None, SILENT, is_quick=True)
    return counter, TreeProof(counter.network, removable, candidate, SILENT)


def test_the_tree_finds_the_best_of_each_size_below_a_loose_or_a_tight_bound():
    for seed in range(150):
        graph, among, size = random_case(seed, WEIGHTS_OF_0_OR_MORE, most=11)
        counter, tree = tree_of(graph, among)
        if not counter.count(()):
            continue
        fewest = [fewest_pairs(graph, among, count) for count in range(size + 1)]
        groups = tree.groups_below(1.01 * counter.in_floats(()), size, 1e8, SILENT)
        assert all(len(group) == len(among.intersection(group)) <= size for group in groups)
        for count, pairs in enumerate(fewest):
            assert min(pairs_left(graph, each) for each in groups if len(each) <= count) == pairs
        if fewest[-1]:
            bound = (1 + 1e-9) * min(map(counter.in_floats, groups))
            groups = tree.groups_below(bound, size, 1e8, SILENT)
            assert min(pairs_left(graph, each) for each in groups) == fewest[-1]


def test_a_pair_that_floats_would_lose_still_decides():
    """The two heavy ones must stay, and their pair is 1e18 times any other."""
    for seed in range(20):
        graph = nx.disjoint_union(nx.path_graph(2), nx.gnm_random_graph(9, 13, seed))
        for name in ("weight", "exact"):
            nx.set_node_attributes(graph, {0: 10**9, 1: 10**9}, name)
        among = frozenset(range(2, 11))
        counter, tree = tree_of(graph, among)
        groups = tree.groups_below(counter.in_floats(()), 3, 1e8, SILENT)
        assert min(pairs_left(graph, each) for each in groups) == fewest_pairs(graph, among, 3)


def test_nothing_is_below_the_optimum_and_pauses_change_nothing(monkeypatch):
    graph = nx.karate_club_graph()
    counter, tree = tree_of(graph, None)
    groups = tree.groups_below(counter.in_floats(()), 5, 1e8, SILENT)
    assert tree.groups_below(counter.in_floats(groups[-1]), 5, 1e8, SILENT) == []
    monkeypatch.setattr(proof, "_SLICE", 1)
    assert tree.groups_below(counter.in_floats(()), 5, 1e8, SILENT) == groups


@pytest.mark.parametrize("limit", ["_MAX_STATES", "_MAX_FLOATS", "_MAX_LISTS", "work"])
def test_a_proof_that_runs_out_of_room_says_so_and_never_answers_wrongly(limit, monkeypatch):
    counter, tree = tree_of(nx.grid_2d_graph(4, 6), None)
    bound, outcomes = counter.in_floats(()), set()
    expected = tree.groups_below(bound, 6, 1e8, SILENT)
    for room in np.geomspace(10, 1e7, 25).astype(int).tolist():
        if limit != "work":
            monkeypatch.setattr(proof, limit, room)
        try:
            assert tree.groups_below(bound, 6, room if limit == "work" else 1e8, SILENT) == expected
            outcomes.add("proved")
        except BudgetExceeded:
            outcomes.add("outgrown")
    assert outcomes == {"proved", "outgrown"}
