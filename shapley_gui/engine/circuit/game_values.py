"""Derives the games' Shapley or Banzhaf values from runs of a circuit (a list of multiplications).

A connected coalition is worth 1 in CONN, its weight in WCONN2, its strongest tie in WCONN1, and the
product of those two in WCONN3. A single vertex is worth 0, except optionally in WCONN2. In PAIRS
any coalition is worth the sum of w(u)·w(v) over the pairs u < v that are connected within it.

An `Average` runs a circuit and averages as the Shapley or the Banzhaf value does. Its `expect`
gives an array [..., role, k] for its `vertices`. The role is ABSENT from the coalition, PRESENT in
the component that is summed over, or ELSEWHERE in the coalition. k = 0 is a chance, 1 an expected
weight and 2 a weight of pairs, all without the vertex's own weight. `ScaledValues` holds a value
for each vertex, and `times(x, e)` multiplies them by x·2^e. A level is the rank of a tie's strength
among the distinct strengths.

No weight may be negative inside a run, so that nothing cancels before the last subtraction. Weights
of both signs are split into their positive and negative parts, which get runs of their own.
"""

from collections.abc import Collection

import numpy as np

from shapley_gui.engine.circuit.averages import Average
from shapley_gui.engine.circuit.products import Circuit
from shapley_gui.engine.circuit.roles import ABSENT, ELSEWHERE, PRESENT, THREE_ROLES, TWO_ROLES
from shapley_gui.engine.parameters import GameParameters
from shapley_gui.engine.scaled_values import ScaledValues, normalised
from shapley_gui.games import Game
from shapley_gui.network import Floats, Ints
from shapley_gui.progress import Progress

ROLES = {
    Game.CONN: TWO_ROLES,
    Game.WCONN2: TWO_ROLES,
    Game.WCONN1: TWO_ROLES,
    Game.WCONN3: TWO_ROLES,
    Game.PAIRS: THREE_ROLES,
}
"""The games that a circuit can compute, and the kind of circuit that each needs."""


def evaluate_games(
    games: Collection[Game],
    parameters: GameParameters,
    average: Average,
    circuit: Circuit,
    product_levels: Ints | None,
    progress: Progress,
) -> dict[Game, ScaledValues]:
    """Returns the values of each game. All must need the kind of circuit that is given.

    `product_levels` has, for each product (multiplication) of the circuit, the level of the
    strongest tie that it applies. It may be None unless a game uses strengths and they differ.
    """
    weights, exponent = normalised(parameters.weights)
    parts = _signed_parts(weights, games)
    if circuit.roles == THREE_ROLES:
        return {
            Game.PAIRS: _pairs_game_values(average, circuit, parts, progress).times(1, 2 * exponent)
        }
    levels = _levels_to_run(games, parameters)
    count, weight = _connected_game_values(average, circuit, parts, progress.part(0, 1 / levels))
    # The same two games, but with a single vertex worth 0.
    count_no_lone = count - average.lone_game(np.ones(circuit.size))
    weight_no_lone = weight - _net([average.lone_game(part) for part in parts])
    results = {
        Game.CONN: count_no_lone,
        Game.WCONN2: (weight_no_lone if parameters.lone_is_zero else weight).times(1, exponent),
    }
    if any(game.uses_strengths for game in games):
        # Every connected coalition of two or more has a tie of the weakest strength or above. It
        # gains each further rise in strength unless it does without all ties of that level and up.
        weakest = parameters.levels[0] if len(parameters.levels) else 0.0
        tie_count, tie_weight = count_no_lone.times(weakest), weight_no_lone.times(weakest)
        for level in range(1, levels):
            assert product_levels is not None
            share = progress.part(level / levels, (level + 1) / levels)
            without = circuit.below(level, product_levels, progress)
            count_without, weight_without = _connected_game_values(average, without, parts, share)
            rise = parameters.levels[level] - parameters.levels[level - 1]
            tie_count += (count - count_without).times(rise)
            tie_weight += (weight - weight_without).times(rise)
        results |= {Game.WCONN1: tie_count, Game.WCONN3: tie_weight.times(1, exponent)}
    return {game: results[game] for game in games}


def count_runs(games: Collection[Game], parameters: GameParameters) -> int:
    """Returns how often `evaluate_games` runs the circuit."""
    signs = len(_signed_parts(parameters.weights, games))
    return 2 * signs - 1 if Game.PAIRS in games else signs * _levels_to_run(games, parameters)


def _levels_to_run(games: Collection[Game], parameters: GameParameters) -> int:
    """Returns the number of distinct strengths if a game depends on them, or else 1."""
    return len(parameters.levels) if any(map(parameters.needs_levels, games)) else 1


def _signed_parts(weights: Floats, games: Collection[Game]) -> list[Floats]:
    """Returns [max(w, 0)], and max(-w, 0) too if a game uses weights and some are negative."""
    parts = [np.maximum(weights, 0)]
    if any(game.uses_weights for game in games) and (weights < 0).any():
        parts.append(np.maximum(-weights, 0))
    return parts


def _net(results: list[ScaledValues]) -> ScaledValues:
    """Returns the result for the positive part, less that for the negative part if there is one."""
    return results[0] - results[1] if len(results) > 1 else results[0]


def _connected_game_values(
    average: Average, circuit: Circuit, parts: list[Floats], progress: Progress
) -> tuple[ScaledValues, ScaledValues]:
    """Returns the values of two games, from one run for each signed part of the weights.

    In the first, every connected coalition is worth 1, and in the second its weight. A single
    vertex counts as connected.
    """
    weighted = []
    for weights, share in progress.split(parts):
        expectations, exponent = average.expect(circuit, weights, share)
        inside, outside = expectations[..., PRESENT, :], expectations[..., ABSENT, :]
        gain = inside[..., 1] + weights[average.vertices] * inside[..., 0]
        weighted.append(ScaledValues.difference(gain, outside[..., 1], exponent))
    return ScaledValues.difference(inside[..., 0], outside[..., 0], exponent), _net(weighted)


def _pairs_game_values(
    average: Average, circuit: Circuit, parts: list[Floats], progress: Progress
) -> ScaledValues:
    """Returns the values of the game of connected pairs, given the signed parts of the weights.

    They are quadratic in the weights. So with a positive part p and a negative part q, three runs
    give f(p - q) = 2f(p) + 2f(q) - f(p + q).
    """
    runs = parts if len(parts) == 1 else [*parts, parts[0] + parts[1]]
    results = []
    for weights, share in progress.split(runs):
        expectations, exponent = average.expect(circuit, weights, share)
        inside, others_pairs = expectations[..., PRESENT, :], expectations[..., 2]
        # A vertex that takes part is in the component that is summed over, or else in another.
        gain = inside[..., 2] + weights[average.vertices] * inside[..., 1]
        gain += others_pairs[..., ELSEWHERE]
        results.append(ScaledValues.difference(gain, others_pairs[..., ABSENT], exponent))
    return results[0] if len(runs) == 1 else (results[0] + results[1]).times(2) - results[2]
