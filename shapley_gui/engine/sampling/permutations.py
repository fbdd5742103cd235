"""Random sampling: the vertices arrive in a random order, and each is credited with what it adds.

A union-find follows the components. Every arrival makes one new component, out of itself and the
components that it is tied to, so the components are numbered by the place of the arrival that made
them. On the path a - b - c with the order a, c, b:

    place   arrives   makes   absorbed at   components then
    0       a         a       2             1
    1       c         c       2             2
    2       b         a b c   never         1

This history is the same for all games. Each game then goes through it once. A game's `Scoring`
gives each component a worth, and combines those: by their sum, their maximum (BEST), or as 0 unless
there is just one (ONLY). A tie is an edge, and a place is an index in the order, from 0.
"""

from typing import NamedTuple

import numpy as np

from shapley_gui.engine.indexing import UInt32s, u64
from shapley_gui.engine.sampling.samples import (
    RandomState,
    SamplerInput,
    Sums,
    add_sample,
    draw_next,
    empty_sums,
)
from shapley_gui.engine.scoring import BEST, ONLY, Scoring, component_worth, scoring_at
from shapley_gui.games import Component, component_at, put_component, single_vertex, united
from shapley_gui.kernels import inlined, lean_kernel
from shapley_gui.network import Floats


class _Forest(NamedTuple):
    """The union-find, by vertex."""

    parent: UInt32s
    size: UInt32s  # Of a root's component; 0 for a vertex that has not arrived.
    made_at: UInt32s  # The number of a root's component.
    met: UInt32s  # Scratch space for the neighbours that an arrival finds.


class _History(NamedTuple):
    """What happened at each place in the order."""

    order: UInt32s
    absorbed_at: UInt32s  # One past the last place, for a component that never is.
    component_count: UInt32s
    components: Floats  # A `Component`: its size, weight, weighted pairs and strongest tie.
    worths: Floats  # Scratch space for one game.


def sample_permutations(graph: SamplerInput, rng: RandomState, count: int) -> Sums:
    """Returns the sums of every vertex's marginal contributions in `count` random orders."""
    size = len(graph.weights)
    forest = _Forest(*np.zeros((4, size), dtype=np.uint32))
    order, (absorbed_at, counts) = np.arange(size, dtype=np.uint32), np.empty((2, size), np.uint32)
    components = np.empty((size, len(Component._fields)))
    history = _History(order, absorbed_at, counts, components, np.empty(size + 1))
    sums = empty_sums(graph, count)
    _sample(graph, forest, history, rng, sums, count)
    return sums


@lean_kernel
def _sample(
    graph: SamplerInput, forest: _Forest, history: _History, rng: RandomState, sums: Sums, n: int
) -> None:
    """Draws n orders, and adds each vertex's marginal contributions in them to `sums`.

    `sums.flips` counts, by place, the arrivals that made or broke the connection.
    """
    for sample in range(n):
        for vertex in range(len(forest.size)):
            forest.size[vertex] = 0
        before = 0
        for place in range(len(history.order)):
            absorbed = _arrive(graph, forest, history, draw_next(history.order, place, rng), place)
            history.component_count[place] = after = before + 1 - absorbed
            sums.flips[place] += (before == 1) != (after == 1)
            before = after
        for game in range(len(graph.scorings)):
            _score(history, scoring_at(graph.scorings, game), sums.pair[sample & 1, game])
        add_sample(sums, sample, 1.0)


@inlined
def _arrive(
    graph: SamplerInput, forest: _Forest, history: _History, vertex: int, place: int
) -> int:
    """Adds the vertex to the forest, and records its new component in `history` at `place`.

    Returns how many earlier components that one absorbed.
    """
    parent, size, met, strongest = forest.parent, forest.size, 0, 0.0
    first, end = graph.starts[vertex], graph.starts[vertex + 1]
    # Gathered without a branch, which no processor could predict here.
    for entry in range(first, end):
        forest.met[u64(met)] = graph.neighbours[u64(entry)]
        met += size[graph.neighbours[u64(entry)]] != 0
    for entry in range(first, end if len(graph.strengths) else first):
        has_arrived = size[graph.neighbours[u64(entry)]] != 0
        strongest = max(strongest, graph.strengths[u64(entry)] * has_arrived)
    parent[vertex], size[vertex] = vertex, 1
    root, absorbed, component = parent[vertex], 0, single_vertex(graph.weights[vertex], strongest)
    for index in range(met):
        other = parent[forest.met[index]]
        while parent[other] != other:
            other = parent[other]
        parent[forest.met[index]] = other
        if other != root:
            component = united(component, component_at(history.components, forest.made_at[other]))
            history.absorbed_at[forest.made_at[other]] = place
            absorbed += 1
            if size[other] >= size[root]:
                root, other = other, root
            parent[other] = root
            size[root] += size[other]
    put_component(history.components, place, component)
    forest.made_at[root], history.absorbed_at[place] = place, len(size)
    return absorbed


@inlined
def _score(history: _History, scoring: Scoring, added: Floats) -> None:
    """Writes each vertex's marginal contribution to `added`, and their sum to added[-1]."""
    worths, before, best = history.worths, 0.0, 0
    for place in range(len(worths)):
        worths[place] = 0
    for place in range(len(history.order)):
        own = 0.0
        if scoring.combine != ONLY or history.component_count[place] == 1:
            own = component_worth(scoring, component_at(history.components, place))
        if scoring.combine == ONLY:
            after = own
        elif scoring.combine == BEST:
            worths[place] = own
            best = _best_component(history, best, place)
            after = max(worths[best], 0.0)
        else:
            # worths[place] has gathered the components that this one absorbs.
            after = before + (own - worths[place])
            worths[history.absorbed_at[place]] += own
        added[history.order[place]] = after - before
        before = after
    added[-1] = before


@inlined
def _best_component(history: _History, best: int, place: int) -> int:
    """Returns the number of the component worth most after the arrival at `place`.

    `best` is the number of the one that was worth most before it.
    """
    worths = history.worths
    if worths[place] >= worths[best]:
        return place
    if history.absorbed_at[best] == place:
        # It lost worth by growing, as a heavy vertex does by a weak tie, so any may lead now.
        best = place
        for other in range(place):
            if history.absorbed_at[other] > place and worths[other] > worths[best]:
                best = other
    return best
