"""Details behind a ranking, computed on demand: exact fractions, and contribution curves."""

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
    """Returns the Shapley values of the two main games as fractions, by the paper's algorithm."""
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
    """Whether `fractions` would give an answer, rather than refuse."""
    return all(
        can_give_fractions(part.network(ranking.scenario), part.solver.decomposition(share))
        for part, share in ranking.partition.parts_with_progress(progress)
    )


def contribution(
    ranking: Ranking, vertex: int, game: Game, progress: Progress
) -> tuple[Floats, Floats] | None:
    """Returns the curve of a vertex's mean contribution against the share who take part.

    The result is (shares, contributions), or None if the vertex is unranked or has no curve.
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
