"""Ranks the largest part by Connected pairs too, where that is cheap, to see if others lead."""

from dataclasses import dataclass

import numpy as np

from shapley_gui.engine.request import Measure, Request
from shapley_gui.engine.solver import Solver
from shapley_gui.games import Game, Index
from shapley_gui.network import Bools, Ints
from shapley_gui.progress import Progress
from shapley_gui.ranking.cuts import only_links
from shapley_gui.ranking.division import Division
from shapley_gui.ranking.ranker import last
from shapley_gui.ranking.ranks import shared_ranks
from shapley_gui.study.study import Study

PAIRS = Measure(Index.SHAPLEY, Game.PAIRS)

_MOST_STEPS = 20_000_000
"""Samples times the people and the ends of ties: a few tenths of a second."""
_FEWEST_SAMPLES, _MOST_SAMPLES = 300, 5000
_HEAVIEST = 1e100
"""Pairs multiply their weights, which must stay within the range of a float."""


@dataclass(frozen=True, eq=False)
class SecondOpinion:
    is_only_link: Bools
    order: Ints
    """The largest part by Connected pairs, the best first; empty if that was not worked out."""
    contenders: Ints
    """Who is first, or may be within the error of sampling."""


def second_opinion(study: Study, division: Division, progress: Progress) -> SecondOpinion:
    links, nobody = only_links(study.scenario.active), np.empty(0, np.int64)
    if not division.parts or not study.options.game.needs_connection:
        return SecondOpinion(links, nobody, nobody)
    part = division.parts[0]
    network = part.network(study.scenario)
    samples = min(_MOST_STEPS // (network.size + 2 * len(network.ties)), _MOST_SAMPLES)
    if samples < _FEWEST_SAMPLES or np.abs(network.weights).max() > _HEAVIEST:
        return SecondOpinion(links, nobody, nobody)
    request = Request((PAIRS,), seed=study.options.seed, samples=samples)
    solver = Solver(network, in_bulk=True)
    found = last(solver.solve(network.weights, network.strengths, request, progress)).measures[
        PAIRS
    ]
    ranks = shared_ranks(found.values, found.noise)[0]
    best = ranks if found.rank_ranges is None else np.minimum(ranks, found.rank_ranges[0])
    order = np.argsort(ranks, kind="stable")
    return SecondOpinion(links, part.vertices[order], part.vertices[order[best[order] == 1]])
