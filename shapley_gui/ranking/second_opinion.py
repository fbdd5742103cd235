"""Ranks the largest part by the game Connected pairs too, if that is cheap, to see who leads it.

A part is a set of vertices that is ranked by itself, usually a component. In Connected pairs, a
coalition is worth the sum of w(u)·w(v) over its members who can reach each other.
"""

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

_MAX_STEPS = 20_000_000
"""Bounds samples × (vertices + 2 × ties), to a few tenths of a second."""
_MIN_SAMPLES, _MAX_SAMPLES = 300, 5000
_MAX_WEIGHT = 1e100
"""The largest weight accepted: the product of two must stay within a float's range."""


@dataclass(frozen=True, eq=False)
class SecondOpinion:
    is_cut_vertex: Bools
    """A mask of the cut vertices."""
    order: Ints
    """The largest part by Connected pairs, the best first; empty if that was not worked out."""
    contenders: Ints
    """Who is first, or may be within the error of sampling."""


def second_opinion(study: Study, partition: Partition, progress: Progress) -> SecondOpinion:
    """Finds the cut vertices, and ranks the largest part by Connected pairs.

    The ranking is left empty if the study's game also values disconnected coalitions, if the part
    is too large, or if a weight is.
    """
    is_cut_vertex, nobody = cut_vertices(study.scenario.active), np.empty(0, np.int64)
    if not partition.parts or not study.options.game.needs_connection:
        return SecondOpinion(is_cut_vertex, nobody, nobody)
    part = partition.parts[0]
    network = part.network(study.scenario)
    samples = min(_MAX_STEPS // (network.size + 2 * len(network.ties)), _MAX_SAMPLES)
    if samples < _MIN_SAMPLES or np.abs(network.weights).max() > _MAX_WEIGHT:
        return SecondOpinion(is_cut_vertex, nobody, nobody)
    request = Request((PAIRS,), seed=study.options.seed, samples=samples)
    solver = Solver(network, in_bulk=True)  # One thread, and samples unless exact is quick.
    solution = last(solver.solve(network.weights, network.strengths, request, progress))
    found = solution.measures[PAIRS]
    ranks = shared_ranks(found.values, found.noise)[0]
    best = ranks if found.rank_ranges is None else np.minimum(ranks, found.rank_ranges[0])
    order = np.argsort(ranks, kind="stable")
    return SecondOpinion(
        is_cut_vertex, part.vertices[order], part.vertices[order[best[order] == 1]]
    )
