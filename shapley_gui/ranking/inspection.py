"""Details behind a ranking, computed on demand: exact fractions, and contribution curves.

A part is a set of vertices that is ranked by itself, with its own solver. A vertex in no part is
unranked. The main games are the two connectivity games, unweighted and weighted.
"""

from collections.abc import Mapping
from fractions import Fraction

import numpy as np

from shapley_gui.engine.reference.paper_algorithm import can_give_fractions, exact_fractions
from shapley_gui.games import Game
from shapley_gui.network import Floats
from shapley_gui.progress import Progress
from shapley_gui.ranking.ranking import Ranking
from shapley_gui.study.options import MAIN_GAMES

Fractions = Mapping[Game, Mapping[int, Fraction]]


def fractions(ranking: Ranking, progress: Progress) -> Fractions:
    """Returns the exact Shapley values of the ranked vertices, by main game and then by vertex.

    It runs the paper's algorithm, a slow reference implementation. Check `has_fractions` first.
    """
    found: dict[Game, dict[int, Fraction]] = {game: {} for game in MAIN_GAMES}
    for part, share in ranking.partition.parts_with_progress(progress):
        by_game = exact_fractions(
            part.network(ranking.scenario),
            part.solver.decomposition(share),
            ranking.request.lone_is_zero,
            share,
        )
        for game in MAIN_GAMES:
            found[game].update(zip(part.vertices.tolist(), by_game[game], strict=True))
    return found


def has_fractions(ranking: Ranking, progress: Progress) -> bool:
    """Whether the paper's algorithm accepts every part, so that `fractions` will not refuse."""
    return all(
        can_give_fractions(part.network(ranking.scenario), part.solver.decomposition(share))
        for part, share in ranking.partition.parts_with_progress(progress)
    )


def contribution(
    ranking: Ranking, vertex: int, game: Game, progress: Progress
) -> tuple[Floats, Floats] | None:
    """Returns a vertex's mean marginal contribution as a function of how many others take part.

    The result is (shares of the others from 0 to 1, the contribution at each). It is None if the
    vertex is unranked, or if its solver has not compiled an exact formula (a circuit) for the game.
    """
    part = ranking.partition.part_of(vertex)
    if part is None:
        return None
    network = ranking.scenario.active
    return part.solver.contribution(
        int(np.searchsorted(part.vertices, vertex)),
        game,
        network.weights[part.vertices],
        network.strengths[part.tie_rows],
        ranking.request.lone_is_zero,
        progress,
    )
