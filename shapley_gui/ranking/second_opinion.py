"""Ranks the largest part by the game Connected pairs too, if that is cheap, to see who leads it."""

from dataclasses import dataclass

import numpy as np

from shapley_gui.engine.request import Measure, Request
from shapley_gui.engine.solver import Solver
from shapley_gui.games import Game, Index
from shapley_gui.network import Bools, Ints
from shapley_gui.progress import Progress
from shapley_gui.ranking.cut_vertices import cut_vertices
from shapley_gui.ranking.partition import Partition
from shapley_gui.ranking.ranker import last
from shapley_gui.ranking.ranks import shared_ranks
from shapley_gui.study.study import Study

PAIRS = Measure(Index.SHAPLEY, Game.PAIRS)

_MOST_STEPS = 20_000_000
"""Bounds the samples times the people and ends of ties, to a few tenths of a second."""
_FEWEST_SAMPLES, _MOST_SAMPLES = 300, 5000
_HEAVIEST = 1e100
"""The largest weight that is taken: the product of two must stay within a float's range."""


@dataclass(frozen=True, eq=False)
class SecondOpinion:
    is_cut_vertex: Bools
    """A mask of the cut vertices."""
    order: Ints
    """The largest part by Connected pairs, the best first; empty if that was not worked out."""
    contenders: Ints
    """Who is first, or may be within the error of sampling."""


def second_opinion(study: Study, partition: Partition, progress: Progress) -> SecondOpinion:
    """Finds the cut vertices, and the other ranking if the game needs connected coalitions."""
    links, nobody = cut_vertices(study.scenario.active), np.empty(0, np.int64)
    if not partition.parts or not study.options.game.needs_connection:
        return SecondOpinion(links, nobody, nobody)
    part = partition.parts[0]
    network = part.network(study.scenario)
    samples = min(_MOST_STEPS // (network.size + 2 * len(network.ties)), _MOST_SAMPLES)
    if samples < _FEWEST_SAMPLES or np.abs(network.weights).max() > _HEAVIEST:
        return SecondOpinion(links, nobody, nobody)
    request = Request((PAIRS,), seed=study.options.seed, samples=samples)
    solver = Solver(network, in_bulk=True)
    solution = last(solver.solve(network.weights, network.strengths, request, progress))
    found = solution.measures[PAIRS]
    ranks = shared_ranks(found.values, found.noise)[0]
    best = ranks if found.rank_ranges is None else np.minimum(ranks, found.rank_ranges[0])
    order = np.argsort(ranks, kind="stable")
    return SecondOpinion(links, part.vertices[order], part.vertices[order[best[order] == 1]])
