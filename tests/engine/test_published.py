"""Values that others have published, or that separate programs found."""

import csv
from dataclasses import replace

import numpy as np
import pytest

from shapley_gui.decomposition.reshape import restrict
from shapley_gui.decomposition.validate import find_flaw
from shapley_gui.engine.request import Measure, Method
from shapley_gui.formats.graphs.line_based.pace import read_decomposition
from shapley_gui.formats.reading import read_network
from shapley_gui.formats.source import Source
from shapley_gui.games import Game, Index
from tests.benchmarks import networks as made
from tests.engine.definition import (
    BOTH_INDICES,
    MAIN,
    figures,
    measures_of,
    solve,
)
from tests.outside_data import TABLE_1, expected_rows, outside


def assert_as_published(name, network, solution):
    table = expected_rows(name)
    rows = [table[vertex] for vertex in network.ids]
    for measure in MAIN:
        found = figures(solution, measure)
        assert found == pytest.approx([float(row[measure.game]) for row in rows], abs=1e-9)
        if f"authors_{measure.game}" in rows[0]:
            omitted = 1 / network.size if measure.game is Game.WCONN2 else 0
            authors = [float(row[f"authors_{measure.game}"]) for row in rows]
            assert found - omitted == pytest.approx(authors, abs=5.01e-10)
        banzhaf = np.array([float(row[f"banzhaf_{measure.game}"]) for row in rows])
        found = figures(solution, Measure(Index.BANZHAF, measure.game))
        assert found == pytest.approx(banzhaf, rel=0, abs=1e-9 * np.abs(banzhaf).max())


@pytest.mark.parametrize("name", TABLE_1)
def test_the_papers_networks_with_our_decomposition_and_theirs(name):
    file = outside(f"paper/{name}.gr")
    read = read_network(Source.from_path(file))
    whole, members = read.network, read.network.components[0]
    theirs = read.decomposition or read_decomposition(
        Source.from_path(file.with_suffix(".td")), whole
    )
    assert find_flaw(whole, theirs) is None
    network = whole.induced(members)
    for decomposition in (None, restrict(theirs, members)):
        solution = solve(network, BOTH_INDICES, decomposition)
        assert {found.method for found in solution.measures.values()} == {"tree"}
        assert_as_published(name, network, solution)


def test_the_noordin_network_is_solved_by_the_sweep():
    network = made.read_largest_component(outside("paper/noordins.gr"))
    solution = solve(network, BOTH_INDICES)
    assert {found.method for found in solution.measures.values()} == {"sweep"}
    assert "width" in solution.reason
    assert_as_published("noordins", network, solution)


@pytest.mark.parametrize("name", TABLE_1)
def test_the_connected_pairs_of_the_papers_networks(name):
    network, table = (
        made.read_largest_component(outside(f"paper/{name}.gr")),
        expected_rows(f"pairs/{name}"),
    )
    solution = solve(network, measures_of(Game.PAIRS))
    for measure, found in solution.measures.items():
        assert found.method == "tree"
        expected = [float(table[vertex][measure.column]) for vertex in network.ids]
        assert found.values == pytest.approx(expected, rel=1e-9, abs=0)


def by_first_column(relative):
    with outside(relative).open(encoding="utf-8-sig", newline="") as stream:
        rows = csv.DictReader(stream)
        return {row[rows.fieldnames[0]]: row for row in rows}


def weighted(ties, people, column):
    network, table = read_network(Source.from_path(outside(ties))).network, by_first_column(people)
    return replace(network, weights=np.array([float(table[name][column]) for name in network.ids]))


def test_the_strongest_group_among_the_hijackers():
    network = weighted("real/911_hijackers19_edges.txt", "real/911_weights_attr.csv", "Weights")
    table, measure = (
        by_first_column("studies/hijackers19_expected.csv"),
        Measure(Index.SHAPLEY, Game.MONOTONIC),
    )
    for column, lone_is_zero in (("monotonic", False), ("monotonic_lone_zero", True)):
        found = figures(solve(network, [measure], lone_is_zero=lone_is_zero), measure)
        assert found == pytest.approx(
            [float(table[name][column]) for name in network.ids], abs=1e-9
        )


@pytest.mark.parametrize("method", [Method.AUTO, Method.RANDOM])
def test_the_strongest_group_in_the_zerkani_network(method):
    network = weighted("studies/zerkani47_ties.csv", "studies/zerkani47_people.csv", "Weight")
    table, measure = (
        by_first_column("studies/zerkani47_expected.csv"),
        Measure(Index.SHAPLEY, Game.MONOTONIC),
    )
    theirs, their_errors = (
        np.array([float(table[name][column]) for name in network.ids])
        for column in ("monotonic", "error_95")
    )
    found = solve(network, [measure], method=method, samples=200_000).measures[measure]
    misses = np.abs(found.values - theirs) / np.hypot(found.errors, their_errors)
    assert (misses <= 1).mean() > 0.85
    assert misses.max() < 2
