"""Computes exact values by visiting every connected coalition once, as Michalak and others do.

A coalition of k vertices gives each member p(k - 1) times its worth, and takes p(k) times its
worth from everyone else, where p(k) is the chance of one given coalition of k others. It is cheaper
to take the latter from everyone, and give it back to the members.

The search grows a coalition by one neighbour at a time. A neighbour that has been tried is never
offered again to the coalitions that grow from the same start, so none is met twice.

On the path a - b - c it visits a, a b, a b c; then b and b c, without a; and then c.
"""

from collections.abc import Sequence
from random import Random
from typing import NamedTuple

import numpy as np

from shapley_gui.engine.parameters import GameParameters
from shapley_gui.engine.scaled_values import ScaledValues
from shapley_gui.engine.scoring import ScaledParameters, component_worth, scoring_at
from shapley_gui.games import (
    Component,
    Game,
    Index,
    component_at,
    put_component,
    single_vertex,
    united,
)
from shapley_gui.kernels import inlined, lean_kernel, lowest_bit
from shapley_gui.network import Floats, Ints, Network
from shapley_gui.progress import Progress

_STAGE = "Visiting every connected coalition"
_SLICE = 400_000  # Coalitions between two checks for Cancel.
_PROBES = 60  # Random paths from each vertex, to estimate the number of coalitions.
_TAKEN = 0.6  # The chance that such a path takes a candidate into the coalition.
_VERTEX, _MEMBERS, _CANDIDATES, _SEEN = range(4)
"""The columns of `_Stack.frames`: the vertex added last, and three sets as bits: the members, the
vertices still to try adding, and those that must not become candidates again."""
_CREDIT, _DEBIT = range(2)


class _Input(NamedTuple):
    """The network and the games, as the kernel needs them."""

    neighbours: Ints  # By vertex, as bits.
    weights: Floats
    strengths: Floats  # A matrix, with no rows if no game needs it.
    chances: Floats  # p(k), for each k.
    scorings: Floats  # One row for each game: its rules, as `component_worth` needs them.


class _Stack(NamedTuple):
    """The stack of the depth-first search. Row k describes its coalition of k vertices."""

    frames: Ints
    components: Floats  # The coalition's `Component`: size, weight, pairs and strongest tie.
    subtotals: Floats
    """[k, _CREDIT to each member or _DEBIT to everyone, game], summed over the coalition and all
    that have been grown from it."""
    credits: Floats  # The result: [vertex, 0 for the sum or 1 for its Kahan correction, game].


def chances_by_size(index: Index, size: int) -> Floats:
    """Returns p(k) for k from 0 to `size`: the index's weight for one coalition of k others.

    The last entry is 0, since a vertex has only `size - 1` others.
    """
    return np.array([index.chance(k, size - 1 - k) for k in range(size)] + [0.0])


def neighbour_bits(network: Network) -> list[int]:
    """Returns each vertex's neighbours, as the bits of one integer."""
    return [sum(1 << u for u in network.neighbours(v).tolist()) for v in range(network.size)]


def estimate_coalitions(network: Network) -> float:
    """Estimates the number of connected coalitions, from random paths through the search.

    This is Knuth's estimator: each path counts as the inverse of its probability.
    """
    neighbours, random, total = neighbour_bits(network), Random(0), 0.0
    for first in list(range(network.size)) * _PROBES:
        seen = (2 << first) - 1
        candidates, seen, leaves = neighbours[first] & ~seen, seen | neighbours[first], 1.0
        while candidates:
            vertex = candidates.bit_length() - 1
            candidates ^= 1 << vertex
            is_taken = random.random() < _TAKEN
            leaves /= _TAKEN if is_taken else 1 - _TAKEN
            if is_taken:
                candidates |= neighbours[vertex] & ~seen
                seen |= neighbours[vertex]
        total += leaves
    return total / _PROBES


def enumerate_games(
    network: Network,
    games: Sequence[Game],
    index: Index,
    parameters: GameParameters,
    coalitions: float,
    progress: Progress,
) -> dict[Game, ScaledValues]:
    """Returns each game's Shapley or Banzhaf values, as `index` says.

    The games must value connected coalitions only. `coalitions` is an estimate of their number,
    which serves only to report progress.
    """
    size, scaled = network.size, ScaledParameters(parameters, games)
    strengths = np.zeros((size if len(scaled.strengths) else 0, size))
    if len(strengths):
        one, other = network.ties.T
        strengths[one, other] = strengths[other, one] = scaled.strengths
    neighbours, chances = np.array(neighbour_bits(network)), chances_by_size(index, size)

    def visit_all(weights: Floats, progress: Progress) -> ScaledValues:
        given = _Input(neighbours, weights, strengths, chances, scaled.scorings)
        return _visit_all(given, coalitions, progress)

    return scaled.values_by_game(visit_all, progress)


def _visit_all(given: _Input, coalitions: float, progress: Progress) -> ScaledValues:
    """Runs the whole search, and returns the values as [game, vertex]."""
    size, games = len(given.weights), len(given.scorings)
    stack = _Stack(
        np.zeros((size + 1, _SEEN + 1), dtype=np.int64),
        np.zeros((size + 1, len(Component._fields))),
        np.zeros((size + 1, 2, games)),
        np.zeros((size, 2, games)),
    )
    stack.frames[0, _CANDIDATES] = (1 << size) - 1
    depth = visited = 0
    while depth >= 0:
        # If the estimate was too low, the bar waits at 95 %.
        progress.report(_STAGE, visited / max(coalitions, 1.05 * visited))
        depth = _visit(given, stack, depth)
        visited += _SLICE
    return ScaledValues.difference(stack.credits.sum(axis=1).T, stack.subtotals[0, _DEBIT, :, None])


@lean_kernel
def _visit(given: _Input, stack: _Stack, depth: int) -> int:
    """Resumes the search for `_SLICE` coalitions, from a stack that is `depth` deep.

    Returns the new depth, or -1 when the search is finished.
    """
    for _ in range(_SLICE):
        while stack.frames[depth, _CANDIDATES] == 0:
            if depth == 0:
                return -1
            _backtrack(stack, depth)
            depth -= 1
        _grow(given, stack, depth)
        depth += 1
    return depth


@inlined
def _grow(given: _Input, stack: _Stack, depth: int) -> None:
    """Pushes row `depth + 1`: the coalition at `depth` with its next candidate added.

    It also sets the new row's credit and debit in each game.
    """
    frames, size = stack.frames, depth + 1
    vertex = lowest_bit(frames[depth, _CANDIDATES])
    frames[depth, _CANDIDATES] ^= 1 << vertex
    neighbours, members = given.neighbours[vertex], frames[depth, _MEMBERS]
    # At depth 0 a new start is chosen: only its neighbours follow, and never an earlier start.
    waiting = frames[depth, _CANDIDATES] if depth else 0
    seen = frames[depth, _SEEN] if depth else ~frames[depth, _CANDIDATES]
    frames[size, _VERTEX], frames[size, _MEMBERS] = vertex, members | 1 << vertex
    frames[size, _CANDIDATES], frames[size, _SEEN] = waiting | neighbours & ~seen, seen | neighbours
    # The strongest tie from the new vertex to a member, if any game needs it.
    tied, strongest = neighbours & members if len(given.strengths) else 0, 0.0
    while tied:
        strongest = max(strongest, given.strengths[vertex, lowest_bit(tied)])
        tied &= tied - 1
    component = united(
        component_at(stack.components, depth), single_vertex(given.weights[vertex], strongest)
    )
    put_component(stack.components, size, component)
    for game in range(len(given.scorings)):
        worth = component_worth(scoring_at(given.scorings, game), component)
        stack.subtotals[size, _CREDIT, game] = worth * (given.chances[depth] + given.chances[size])
        stack.subtotals[size, _DEBIT, game] = worth * given.chances[size]


@inlined
def _backtrack(stack: _Stack, depth: int) -> None:
    """Pops a coalition, crediting its last vertex with everything that was grown from it."""
    vertex, credits, subtotals = stack.frames[depth, _VERTEX], stack.credits, stack.subtotals
    for game in range(credits.shape[2]):
        # Kahan's summation, as a vertex may be credited billions of times.
        term = subtotals[depth, _CREDIT, game] + credits[vertex, 1, game]
        total = credits[vertex, 0, game] + term
        credits[vertex, 1, game] = term - (total - credits[vertex, 0, game])
        credits[vertex, 0, game] = total
        subtotals[depth - 1, _CREDIT, game] += subtotals[depth, _CREDIT, game]
        subtotals[depth - 1, _DEBIT, game] += subtotals[depth, _DEBIT, game]
