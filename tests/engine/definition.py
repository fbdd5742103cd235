"""The games and indices straight from their definitions, to check the engine against."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from math import factorial

import numpy as np
from hypothesis import strategies as st

from shapley_gui.engine.request import Measure, Request
from shapley_gui.engine.solver import Solver
from shapley_gui.games import Game, Index
from shapley_gui.network import Network
from shapley_gui.progress import SILENT

CONNECTIVITY_GAMES = (Game.CONN, Game.WCONN2, Game.WCONN1, Game.WCONN3)
TREE_GAMES = (*CONNECTIVITY_GAMES, Game.PAIRS)
MAIN = (Measure(Index.SHAPLEY, Game.CONN), Measure(Index.SHAPLEY, Game.WCONN2))


def measures_of(*games):
    return tuple(Measure(index, game) for index in Index for game in games)


BOTH_INDICES = measures_of(Game.CONN, Game.WCONN2)


def solve(network, measures=MAIN, decomposition=None, **options):
    """The last solution."""
    return run(Solver(network, decomposition), network, measures, **options)


def methods(solution):
    return {measure: found.method for measure, found in solution.measures.items()}


def run(solver, network, measures=MAIN, progress=SILENT, **options):
    """The last solution, from a solver that may have been used before."""
    request = Request(tuple(measures), **options)
    return list(solver.solve(network.weights, network.strengths, request, progress))[-1]


def figures(solution, measure):
    found = solution.measures[measure]
    return np.ldexp(found.values, found.exponent)


def groups_of(network, coalition):
    groups = {frozenset([vertex]) for vertex in coalition}
    for tie in network.ties.tolist():
        ends = {group for group in groups if not group.isdisjoint(tie)}
        if len(ends) == 2:
            groups = groups - ends | {frozenset().union(*ends)}
    return groups


def worths(network, coalition, lone_is_zero):
    """Written out game by game, with nothing taken from games.py."""
    groups = groups_of(network, coalition)
    weights = [Fraction(repr(weight)) for weight in network.weights.tolist()]
    ties = list(zip(network.ties.tolist(), network.strengths.tolist(), strict=True))

    def weight(group):
        return 0 if lone_is_zero and len(group) == 1 else sum(weights[vertex] for vertex in group)

    def strongest(group):
        return max((Fraction(s) for tie, s in ties if group.issuperset(tie)), default=0)

    is_connected = len(groups) == 1
    return {
        Game.CONN: int(is_connected and len(coalition) > 1),
        Game.WCONN2: is_connected and weight(coalition),
        Game.WCONN1: is_connected and strongest(coalition),
        Game.WCONN3: is_connected and weight(coalition) * strongest(coalition),
        Game.LARGEST: max(map(len, groups), default=0),
        Game.MONOTONIC: max((weight(g) * (strongest(g) or 1) for g in groups), default=0),
        Game.PAIRS: sum(weights[u] * weights[v] for g in groups for u, v in combinations(g, 2)),
    }


def allowed_games(network):
    """The games that take this network's weights."""
    is_signed = (network.weights < 0).any()
    return [game for game in Game if game.rules.takes_negative_weights or not is_signed]


def by_definition(network, lone_is_zero=False):
    """Every measure that the weights allow, as exact fractions."""
    size = network.size
    everyone = [frozenset(c) for k in range(size + 1) for c in combinations(range(size), k)]
    worth = {coalition: worths(network, coalition, lone_is_zero) for coalition in everyone}
    found = {measure: [] for measure in measures_of(*allowed_games(network))}
    for game in allowed_games(network):
        for vertex in range(size):
            gains = [0] * size
            for others in everyone:
                if vertex not in others:
                    gains[len(others)] += worth[others | {vertex}][game] - worth[others][game]
            orders = sum(g * factorial(k) * factorial(size - k - 1) for k, g in enumerate(gains))
            found[Measure(Index.SHAPLEY, game)].append(Fraction(orders, factorial(size)))
            found[Measure(Index.BANZHAF, game)].append(Fraction(sum(gains), 2 ** (size - 1)))
    return found


def assert_within_noise(solution, expected):
    """The stated noise must cover the true error, and be small."""
    for measure, found in solution.measures.items():
        error = [abs(Fraction(x) - y) for x, y in zip(found.values, expected[measure], strict=True)]
        assert (np.array(error, dtype=float) <= found.noise).all(), measure
        assert found.noise.max(initial=0) < 1e-9
        assert found.errors is None


def assert_same(one, other):
    for measure, found in one.measures.items():
        gap = np.abs(found.values - other.measures[measure].values)
        assert (gap <= found.noise + other.measures[measure].noise).all(), measure


@st.composite
def networks(draw, least=0, most=8):
    """Of any density, disconnected ones too, half of them with weights of both signs."""
    size = draw(st.integers(least, most) | st.just(most))
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    density = draw(st.sampled_from([0.35, 0.15, 0.55, 0.85]))
    pairs = [pair for pair in combinations(range(size), 2) if rng.random() < density]
    network = Network.numbered(size, pairs)
    odd_weight = draw(st.sampled_from([-2.5, 2.5]))
    return replace(
        network,
        weights=rng.choice([odd_weight, 0.0, 0.1, 1.0, 3.0, 40.0], size),
        strengths=rng.choice([0.25, 1.0, 2.0, 7.5], len(pairs)),
    )
