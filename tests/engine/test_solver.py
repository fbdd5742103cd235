"""The solver's caches, progress, cancelling, the order of rows, and the integrand."""

import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import count

import numpy as np
import pytest

from shapley_gui.decomposition.find import find_decomposition
from shapley_gui.decomposition.validate import find_flaw
from shapley_gui.engine import machine, structure
from shapley_gui.engine.reference.paper_algorithm import exact_fractions
from shapley_gui.engine.request import Measure, Method
from shapley_gui.engine.solver import Solver
from shapley_gui.games import Game, Index
from shapley_gui.kernels import COMPILING
from shapley_gui.network import Network
from shapley_gui.progress import Cancelled, Progress
from tests.benchmarks import networks as made
from tests.engine.definition import (
    BOTH_INDICES,
    MAIN,
    TREE_GAMES,
    allowed_games,
    assert_same,
    figures,
    measures_of,
    run,
    solve,
)

PAIRS = Measure(Index.SHAPLEY, Game.PAIRS)
SMALL = made.with_random_weights(made.random_network(14, 30), least_weight=-1)
WIDE = made.random_network(400, 2000)


def test_strengths_do_not_matter_to_the_other_games():
    odd = replace(SMALL, strengths=-SMALL.strengths)
    assert np.array_equal(figures(solve(odd), MAIN[1]), figures(solve(SMALL), MAIN[1]))


@pytest.mark.parametrize("method", Method)
def test_no_vertices(method):
    solution = solve(Network.numbered(0, []), method=method)
    assert [len(solution.measures[measure].values) for measure in MAIN] == [0, 0]


def test_new_weights_and_strengths_reuse_the_decomposition_and_the_circuit(monkeypatch):
    other, measures = made.with_random_weights(SMALL, seed=1), measures_of(*TREE_GAMES)
    expected, solver = solve(other, measures), Solver(SMALL)
    run(solver, SMALL, [*MAIN, PAIRS])
    monkeypatch.delattr(structure, "compile_tree")
    monkeypatch.delattr(structure, "find_elimination")
    found = run(solver, other, measures)
    for measure in measures:
        assert np.array_equal(figures(found, measure), figures(expected, measure))


def cancelled_at(moment):
    calls = count()
    return Progress(is_cancelled=lambda: next(calls) >= moment)


@pytest.mark.parametrize("method", Method)
def test_a_cancel_at_any_moment_leaves_no_thread_and_no_broken_cache(method):
    network = made.grid(7, 7) if method in (Method.AUTO, Method.TREE) else SMALL
    options = {"method": method, "samples": 60_000}
    measures, threads = measures_of(Game.WCONN2), threading.active_count()
    expected, solver, cancels = solve(network, measures, **options), Solver(network), 0
    for moment in (round(1.5**power) for power in count()):
        try:
            found = run(solver, network, measures, cancelled_at(moment), **options)
            break
        except Cancelled:
            cancels += 1
            assert threading.active_count() == threads
    assert cancels
    for measure in measures:
        assert np.array_equal(figures(found, measure), figures(expected, measure))


def test_fractions_can_be_cancelled():
    with pytest.raises(Cancelled):
        exact_fractions(SMALL, find_decomposition(SMALL), False, cancelled_at(50))


def test_calls_on_one_solver_may_overlap():
    cases = [made.with_random_weights(made.grid(7, 9), seed) for seed in range(4)]
    solver = Solver(cases[0])
    with ThreadPoolExecutor(4) as pool:
        solutions = list(pool.map(lambda network: run(solver, network), cases))
    for network, solution in zip(cases, solutions, strict=True):
        assert np.array_equal(figures(solution, MAIN[1]), figures(solve(network), MAIN[1]))


@pytest.mark.parametrize(
    ("network", "method"),
    [
        (made.grid(8, 12), Method.AUTO),
        (made.overlapping_cliques(60, 6, 15), Method.AUTO),
        (made.complete(21), Method.ENUMERATE),
        (WIDE, Method.STRUCTURED),
    ],
)
def test_progress_rises_and_is_told_to_the_calling_thread(network, method):
    reports = []
    progress = Progress(lambda *news: reports.append((*news, threading.get_ident())))
    run(Solver(network), network, progress=progress, method=method, samples=20_000)
    shares = [done for stage, done, _ in reports if stage != COMPILING]
    assert (np.diff(shares) > -1e-9).all()
    assert 0.75 < shares[-1] <= 1 + 1e-9
    assert {thread for *_, thread in reports} == {threading.get_ident()}


@pytest.mark.parametrize("game", TREE_GAMES)
@pytest.mark.parametrize("lone_is_zero", [False, True])
def test_the_contribution_is_the_polynomial_behind_both_indices(game, lone_is_zero):
    solver = Solver(SMALL)
    solution = run(solver, SMALL, measures_of(game), lone_is_zero=lone_is_zero)
    shapley, banzhaf = (figures(solution, measure) for measure in measures_of(game))
    for vertex in range(SMALL.size):
        shares, heights = solver.contribution(
            vertex, game, SMALL.weights, SMALL.strengths, lone_is_zero
        )
        assert (shares[0], shares[-1]) == (0, 1)
        curve = np.polynomial.Chebyshev.fit(shares, heights, SMALL.size - 1)
        assert curve.integ(lbnd=0)(1) == pytest.approx(shapley[vertex], abs=1e-9)
        assert curve(0.5) == pytest.approx(banzhaf[vertex], abs=1e-9)


def test_the_contribution_follows_the_vertex_and_the_weights_on_a_large_network():
    network = replace(made.path(5000), weights=np.arange(5000.0))
    solver = Solver(network)
    run(solver, network)
    for vertex, scale in ((3, 1), (4500, 1), (4500, 2)):
        parameters = (network.weights * scale, network.strengths, False)
        assert solver.contribution(vertex, Game.WCONN2, *parameters)[1][0] == vertex * scale


def test_there_is_no_contribution_without_a_fitting_circuit():
    solver, parameters = Solver(SMALL), (SMALL.weights, SMALL.strengths, False)
    assert solver.contribution(0, Game.CONN, *parameters) is None
    run(solver, SMALL, method=Method.SWEEP)
    possible = {
        game
        for game in allowed_games(SMALL)
        if solver.contribution(0, game, *parameters) is not None
    }
    assert possible == {Game.CONN, Game.WCONN2}


@pytest.mark.parametrize("method", [Method.TREE, Method.SWEEP, Method.STRUCTURED])
def test_the_order_of_the_rows_changes_no_figure(method):
    network = made.with_random_weights(made.grid(4, 12))
    other, old = made.shuffled(network)
    measures = BOTH_INDICES if method is Method.SWEEP else measures_of(*TREE_GAMES)
    before, after = (solve(each, measures, method=method, samples=300) for each in (network, other))
    for measure in measures:
        assert np.array_equal(figures(after, measure), figures(before, measure)[old])
    if method is Method.STRUCTURED:
        one, two = before.measures[PAIRS], after.measures[PAIRS]
        assert np.array_equal(two.errors, one.errors[old])
        assert np.array_equal(two.rank_ranges, np.array(one.rank_ranges)[:, old])


def test_trees_and_curves_keep_to_the_callers_positions():
    network, _ = made.shuffled(SMALL)
    tree = Solver(network).decomposition()
    assert find_flaw(network, tree) is None
    solver = Solver(network, tree)
    assert solver.decomposition() is tree
    alone = [
        solver.contribution(vertex, Game.WCONN2, network.weights, network.strengths, False)[1][0]
        for vertex in range(len(figures(run(solver, network), MAIN[1])))
    ]
    assert alone == pytest.approx(network.weights)


def test_in_bulk_gives_the_same_values_and_starts_no_thread(monkeypatch):
    network = made.grid(6, 12)
    expected = solve(network, [*MAIN, PAIRS])
    monkeypatch.delattr(machine, "ThreadPoolExecutor")
    assert_same(run(Solver(network, in_bulk=True), network, [*MAIN, PAIRS]), expected)
    run(Solver(network, in_bulk=True), network, method=Method.STRUCTURED, samples=20_000)
