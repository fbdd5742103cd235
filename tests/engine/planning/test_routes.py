"""What the planner chooses, offers and refuses."""

from dataclasses import replace

import numpy as np
import pytest

from shapley_gui.decomposition.find import find_decomposition
from shapley_gui.engine import machine, structure
from shapley_gui.engine.circuit.game_values import ROLES
from shapley_gui.engine.circuit.products import Budget
from shapley_gui.engine.circuit.roles import TWO_ROLES
from shapley_gui.engine.parameters import GameParameters
from shapley_gui.engine.planning import plan
from shapley_gui.engine.planning.forecast import Forecast
from shapley_gui.engine.request import Measure, Method, Request
from shapley_gui.engine.solver import Solver
from shapley_gui.errors import ShapleyError
from shapley_gui.games import Game, Index
from shapley_gui.progress import SILENT
from tests.benchmarks import networks as made
from tests.engine.definition import MAIN, figures, measures_of, methods, run, solve

LARGEST = Measure(Index.SHAPLEY, Game.LARGEST)
WCONN1 = Measure(Index.SHAPLEY, Game.WCONN1)
PAIRS = Measure(Index.SHAPLEY, Game.PAIRS)
SMALL = made.with_random_weights(made.random_network(14, 30), least_weight=-1)
WIDE = made.random_network(400, 2000)


@pytest.mark.parametrize(
    "network", [made.complete(60), made.overlapping_cliques(150, 5, 45)], ids=["K60", "cliques"]
)
def test_dense_networks_go_to_the_sweep(network):
    solution = solve(network)
    assert set(methods(solution).values()) == {"sweep"}
    assert f"width {find_decomposition(network).width}" in solution.reason
    assert figures(solution, MAIN[0]).sum() == pytest.approx(1, abs=1e-12)
    assert figures(solution, MAIN[1]).sum() == pytest.approx(network.size, abs=1e-10)


def test_a_wide_network_is_sampled_with_the_reason():
    solution = solve(WIDE, samples=200)
    assert set(methods(solution).values()) == {"structured"}
    assert (solution.samples, solution.exact_seconds, solution.products) == (200, None, 0)
    assert "memory" in solution.reason


def test_each_measure_takes_its_own_method():
    network = made.with_random_weights(made.cycle(31))
    solution = solve(network, [*MAIN, WCONN1, LARGEST], samples=100)
    assert methods(solution) == {**dict.fromkeys([*MAIN, WCONN1], "tree"), LARGEST: "structured"}
    assert [m for m, found in solution.measures.items() if found.errors is not None] == [LARGEST]
    assert solution.exact_seconds > 0
    assert methods(solve(made.cycle(12), [LARGEST])) == {LARGEST: "brute-force"}


def test_many_strengths_on_a_small_dense_network_are_enumerated():
    network = made.with_random_weights(made.complete(20), levels=1000)
    solution = solve(network, [MAIN[0], WCONN1])
    assert methods(solution)[WCONN1] == "enumerate"
    assert figures(solution, WCONN1).sum() == pytest.approx(network.strengths.max())


def test_a_long_exact_run_is_offered_and_delivered(monkeypatch):
    monkeypatch.setattr(plan, "_PATIENT_SECONDS_PER_VERTEX", 0)
    monkeypatch.setattr(plan, "_PATIENT_SECONDS", 1e-4)
    network = made.grid(5, 20)
    solver = Solver(network)
    estimate = run(solver, network, samples=100)
    assert set(methods(estimate).values()) == {"structured"}
    assert estimate.exact_seconds > 1e-4
    exact = run(solver, network, exact_only=True)
    assert set(methods(exact).values()) == {"tree"}
    assert methods(run(solver, network, samples=100)) == methods(estimate)


def test_a_compiler_that_outgrows_its_budget_hands_over(monkeypatch):
    network = made.grid(6, 12)
    needed = len(
        structure.StructureCache(network, None)
        .tree_within(TWO_ROLES, Budget(10**7, 10**7), SILENT)
        .products
    )
    monkeypatch.setattr(Forecast, "budget", lambda *_: Budget(needed - 1, needed))
    assert set(methods(solve(network, samples=100)).values()) == {"structured"}
    monkeypatch.setattr(Forecast, "budget", lambda *_: Budget(needed, needed))
    assert solve(network).products == needed


def test_too_little_memory_is_refused_before_compiling(monkeypatch):
    monkeypatch.setattr(machine, "usable_memory", lambda: 5_000_000)
    monkeypatch.delattr(structure, "compile_tree")
    with pytest.raises(ShapleyError, match=r"width 17, .* about \d+ MB, more than the 5 MB"):
        solve(made.complete(18), method=Method.TREE)


@pytest.mark.parametrize(
    ("network", "measures", "options", "words"),
    [
        (SMALL, [LARGEST], {"method": Method.TREE}, "takes the best of them"),
        (SMALL, [LARGEST], {"method": Method.SWEEP}, "needs all of them"),
        (SMALL, [PAIRS], {"method": Method.SWEEP}, "needs all of them"),
        (SMALL, measures_of(Game.MONOTONIC), {}, "every weight to be 0 or more"),
        (made.path(40), [PAIRS], {"method": Method.ENUMERATE}, "40 people are too many"),
        (made.complete(40), [PAIRS], {"exact_only": True}, "width 39"),
        (SMALL, [WCONN1], {"method": Method.SWEEP}, "when strengths differ"),
        (SMALL, MAIN, {"method": Method.RANDOM, "exact_only": True}, "not exact"),
        (SMALL, MAIN, {"samples": 0}, "at least 1"),
        (made.path(40), [LARGEST], {"exact_only": True}, "40 people are too many"),
        (made.path(64), MAIN, {"method": Method.ENUMERATE}, "up to 63 people"),
        (made.complete(60), MAIN, {"method": Method.ENUMERATE}, "would visit about"),
        (made.complete(60), MAIN, {"method": Method.TREE}, "width 59"),
        (WIDE, MAIN, {"method": Method.SWEEP}, "would outgrow"),
        (WIDE, MAIN, {"exact_only": True}, "has width"),
        (replace(SMALL, strengths=SMALL.strengths - 0.5), [WCONN1], {}, "positive"),
        (replace(SMALL, weights=SMALL.weights * np.nan), MAIN, {}, "finite"),
    ],
)
def test_what_cannot_be_done_is_refused_with_the_reason(network, measures, options, words):
    with pytest.raises(ShapleyError, match=words):
        solve(network, measures, **options)


def test_a_small_dense_network_is_swept_though_its_tree_is_within_reach():
    network = made.random_network(25, 240)
    assert planned(network)[-1].method is Method.TREE
    solution = solve(network)
    assert set(methods(solution).values()) == {"sweep"}
    assert solution.products < 5000


def planned(network, measures=MAIN):
    parameters = GameParameters(network.weights, network.strengths, False)
    forecast = Forecast(structure.StructureCache(network, None), parameters, measures, SILENT)
    return list(plan.attempts(forecast, Request(tuple(measures))))


def test_a_plan_asks_nothing_of_the_computer(monkeypatch):
    monkeypatch.delattr(machine, "usable_memory")
    monkeypatch.delattr(machine, "core_count")
    assert planned(made.grid(7, 30))[0].method is Method.TREE
    assert [attempt.method for attempt in planned(WIDE)] == [Method.SWEEP]


def test_a_narrow_network_of_100_000_vertices_is_planned_for_the_tree():
    assert planned(made.partial_k_tree(100_000, 5))[0].method is Method.TREE


def test_estimates_for_want_of_memory_say_so(monkeypatch):
    network = made.grid(7, 30)
    monkeypatch.setattr(machine, "usable_memory", lambda: 5_000_000)
    solution = solve(network, samples=100)
    assert set(methods(solution).values()) == {"structured"}
    assert "Only 5 MB of memory can be used at the moment" in solution.reason


def test_exact_values_that_take_a_few_seconds_are_waited_for():
    network = made.grid(9, 20)
    parameters = GameParameters(network.weights, network.strengths, False)
    forecast = Forecast(structure.StructureCache(network, None, False), parameters, MAIN, SILENT)
    assert 2 < forecast.tree_seconds < 8
    assert Method.TREE in [each.method for each in plan.attempts(forecast, Request(tuple(MAIN)))]


@pytest.mark.parametrize("method", [Method.TREE, Method.SWEEP])
def test_a_game_that_no_circuit_knows_is_not_said_to_take_the_best_component(monkeypatch, method):
    monkeypatch.delitem(ROLES, Game.CONN)
    with pytest.raises(ShapleyError, match=f"cannot be computed by the method “{method}”"):
        solve(SMALL, MAIN[:1], method=method)
    assert methods(solve(SMALL, MAIN[:1])) == {MAIN[0]: "enumerate"}


def test_a_refusal_gives_the_true_reason(monkeypatch):
    with pytest.raises(ShapleyError, match="tables for “Connected pairs” would need"):
        solve(WIDE, [PAIRS], method=Method.TREE)
    monkeypatch.setattr(structure.StructureCache, "tree_within", lambda *_: None)
    with pytest.raises(ShapleyError, match="grew too large"):
        solve(SMALL, MAIN, method=Method.TREE)
