"""The paper's tables and its fractions."""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from math import comb

import numpy as np
import pytest
from hypothesis import given, settings

from shapley_gui.decomposition.find import find_decomposition
from shapley_gui.decomposition.nice import nice_form
from shapley_gui.engine import machine
from shapley_gui.engine.reference import node_table as tables
from shapley_gui.engine.reference.node_table import node_table, state_by_size
from shapley_gui.engine.reference.paper_algorithm import can_give_fractions, exact_fractions
from shapley_gui.errors import ShapleyError
from shapley_gui.games import Game
from tests.benchmarks import networks as made
from tests.engine.definition import MAIN, figures, groups_of, networks, solve
from tests.outside_data import outside


def table_by_definition(network, below, bag):
    rows = defaultdict(lambda: (0, 0))
    for size in range(len(below) + 1):
        for coalition in combinations(below, size):
            groups = groups_of(network, coalition)
            if len(groups) <= 1 or all(group & bag for group in groups):
                seen = tuple(sorted(tuple(sorted(group & bag)) for group in groups if group & bag))
                weight = sum(Fraction(str(network.weights[vertex])) for vertex in coalition)
                count, total = rows[seen, size]
                rows[seen, size] = count + 1, total + weight
    return rows


def figures_of(rows):
    return {(row.state, row.smallest): (row.count, row.total_weight) for row in rows}


def branches(network):
    nice, below = nice_form(find_decomposition(network)), []
    for at, node in enumerate(nice.nodes):
        below.append(set(node.bag).union(*(below[child] for child in node.children)))
        yield nice, at, table_by_definition(network, below[at], set(node.bag))


def assert_sums_up(row, parts):
    assert row.count == sum(part.count for part in parts)
    assert row.total_weight == sum(part.total_weight for part in parts)


@settings(max_examples=25)
@given(networks(least=1, most=6))
def test_every_nodes_table_counts_the_good_subsets(network):
    for nice, at, wanted in branches(network):
        found = {}
        for row in node_table(network, nice, at).rows:
            sizes = state_by_size(network, nice, at, row)
            assert_sums_up(row, sizes)
            found |= figures_of(sizes)
        assert found == wanted


def test_a_table_out_of_reach_counts_the_small_coalitions(monkeypatch):
    monkeypatch.setattr(tables, "_TABLE_SECONDS", 0)
    monkeypatch.setattr(tables, "_MAX_TRIED", 90)
    network = made.with_random_weights(made.grid(3, 3), least_weight=-2)
    limits = set()
    for nice, at, wanted in branches(network):
        table, found = node_table(network, nice, at), {}
        limits.add(table.size_limit)
        for row in table.rows:
            sizes = state_by_size(network, nice, at, row)
            assert_sums_up(row, sizes)
            found |= figures_of(sizes)
        assert found == {key: wanted[key] for key in wanted if key[1] <= (table.size_limit or 9)}
    assert limits == {None, 3}


def test_sizes_that_would_take_too_long_share_a_row(monkeypatch):
    monkeypatch.setattr(tables, "_SIZES_SECONDS", 0)
    network = made.with_random_weights(made.partial_k_tree(12, 3), least_weight=-9)
    *_, (nice, root, wanted) = branches(network)
    for row in node_table(network, nice, root).rows:
        sizes = state_by_size(network, nice, root, row)
        assert_sums_up(row, sizes)
        small = {key: wanted[key] for key in wanted if key[0] == row.state and key[1] <= 8}
        assert figures_of(each for each in sizes if each.smallest <= 8) == small
    assert (sizes[-1].smallest, sizes[-1].largest) == (9, 12)


def test_a_long_path_has_its_table_and_a_wide_clique_its_first_rows():
    path, clique = made.path(2000), made.complete(30)
    nice = nice_form(find_decomposition(path))
    rows = node_table(path, nice, len(nice.nodes) - 1).rows
    assert sum(row.count for row in rows if len(row.state) <= 1) == 1 + 2000 * 2001 // 2
    nice = nice_form(find_decomposition(clique))
    table = node_table(clique, nice, len(nice.nodes) - 1)
    assert len(table.rows) == sum(comb(30, size) for size in range(table.size_limit + 1))


def test_a_weight_is_the_decimal_that_it_shows():
    network = replace(made.path(2), weights=np.array([0.1, -1e-20]))
    assert can_give_fractions(network, find_decomposition(network))
    values = exact_fractions(network, find_decomposition(network), lone_is_zero=False)
    assert values[Game.WCONN2] == (Fraction(1, 10), Fraction(-1, 10**20))


@pytest.mark.parametrize("name", ["911network", "ise_extended"])
def test_the_circuit_lies_within_its_noise_of_the_fractions(name):
    network = made.read_largest_component(outside(f"paper/{name}.gr"))
    network = made.with_random_weights(network, least_weight=-2)
    fractions = exact_fractions(network, find_decomposition(network), lone_is_zero=False)
    solution = solve(network)
    for measure in MAIN:
        error = figures(solution, measure) - np.array(fractions[measure.game], dtype=float)
        assert (np.abs(error) <= solution.measures[measure].noise).all()


@pytest.mark.parametrize(
    ("network", "cause"),
    [
        (made.path(3000), "numbers would be too long"),
        (made.complete(40), "would not fit in memory"),
        (made.grid(7, 60), "would take too long"),
    ],
)
def test_hopeless_fractions_are_refused(monkeypatch, network, cause):
    monkeypatch.setattr(machine, "usable_memory", lambda: 1 << 40)
    assert not can_give_fractions(network, find_decomposition(network))
    with pytest.raises(ShapleyError, match=cause):
        exact_fractions(network, find_decomposition(network), lone_is_zero=False)
