"""Structured sampling: one drawn coalition tells what every vertex would add to it or take away.

A coalition is a set of vertices, its members; the rest are outsiders. A tie is an edge, and may
have a strength. A game's `Scoring` gives each component a worth, and combines those: by their sum,
their maximum (BEST), or as 0 unless there is just one (ONLY). A `Component` is a summary of a set
of vertices: size, weight, weighted pairs and strongest tie.

An outsider would unite the components that it is tied to. A member would leave its component in
fragments, and one depth-first search finds those for all members (Tarjan's search for cut
vertices). A subtree of the search is a *split* if no tie leads from it to above its parent: it
comes off when the parent leaves. Take the triangle a - b - c with the tail c - d, searched in that
order:

    leaves   its splits   the rest of the component
    a        b c d        nothing, as a is the root
    b        none         a c d, since the tie c - a passes b by
    c        d            a b
    d        none         a b c

The search is the same for all games. Each game then goes through the vertices once.
"""

from typing import NamedTuple

import numpy as np

from shapley_gui.engine.indexing import Position, UInt32s, u64
from shapley_gui.engine.sampling.samples import (
    RandomState,
    SamplerInput,
    Sums,
    add_sample,
    draw_next,
    empty_sums,
)
from shapley_gui.engine.scoring import (
    BEST,
    ONLY,
    Scoring,
    coalition_worth,
    combined,
    component_worth,
    scoring_at,
)
from shapley_gui.games import (
    Component,
    component_at,
    put_component,
    remainder,
    single_vertex,
    united,
    with_strongest,
)
from shapley_gui.kernels import inlined, lean_kernel
from shapley_gui.network import Floats, Ints

_UNVISITED, _OUTSIDE = 0, 1 << 30
# The columns of the facts about a member:
_ROOT, _PARENT, _NEXT_ENTRY = range(3)  # In the search; the last is the next tie to follow.
_LOW = 3  # The earliest time of entry that a tie from its subtree leads to.
_SPLITS, _LAST_SPLIT, _PREVIOUS_SPLIT = range(4, 7)  # Their count and linked list, by top vertex.
_PARTNER = 7  # For a root: the other end of its component's strongest tie.
_LAST_OUTSIDER = 8  # For a root: the outsider that met its component last.


class _Search(NamedTuple):
    """The depth-first search of one drawn coalition. A component is named by its root."""

    order: UInt32s  # All vertices: first the members or the outsiders, whichever are fewer.
    members: UInt32s  # In the order in which the search entered them, so every subtree is one run.
    roots: UInt32s
    entered: UInt32s  # When each vertex was reached, from 1; or else _UNVISITED or _OUTSIDE.
    facts: Ints  # [vertex, one of the columns above]
    subtrees: Floats  # Each member's subtree, as a `Component`.
    cut_off: Floats  # Each member together with its splits, likewise.
    worths: Floats  # In the current game: what each root's component is worth.


class _Coalition(NamedTuple):
    """The drawn coalition's worths in the current game."""

    components: int
    gathered: float  # The worths of all components, combined.
    best_root: int
    runner_up: float  # The most that a component other than the best is worth.


def sample_coalitions(
    graph: SamplerInput, rng: RandomState, sizes: Ints, importance: Floats
) -> Sums:
    """Draws a random coalition of each of `sizes`, and returns the sums of the samples.

    A sample is every vertex's marginal contribution in every game. One of size k has the weight
    importance[k].
    """
    size = len(graph.weights)
    members, roots, entered = np.empty((3, size), dtype=np.uint32)
    subtrees, cut_off = np.empty((2, size, len(Component._fields)))
    facts = np.empty((size, _LAST_OUTSIDER + 1), dtype=np.int64)
    order = np.arange(size, dtype=np.uint32)
    search = _Search(order, members, roots, entered, facts, subtrees, cut_off, np.empty(size))
    sums = empty_sums(graph, len(sizes))
    _sample(graph, search, rng, sums, sizes, importance)
    return sums


@lean_kernel
def _sample(
    graph: SamplerInput, search: _Search, rng: RandomState, sums: Sums, sizes: Ints, times: Floats
) -> None:
    """Draws a coalition of each size k, and adds its sample to `sums` with the weight times[k]."""
    for sample in range(len(sizes)):
        size = sizes[sample]
        first = _draw(search, rng, size)
        outsiders = search.order[first : first + len(search.order) - size]
        components = _find_components(graph, search, size)
        for game in range(len(graph.scorings)):
            scoring, added = scoring_at(graph.scorings, game), sums.pair[sample & 1, game]
            sums.flips[size] += _score(graph, search, scoring, outsiders, components, added)
        add_sample(sums, sample, times[size])


@inlined
def _draw(search: _Search, rng: RandomState, size: int) -> int:
    """Draws a coalition of this size, and returns where in `search.order` the outsiders begin.

    In `search.entered`, members become _UNVISITED and outsiders _OUTSIDE.
    """
    total = len(search.order)
    few, many = (_UNVISITED, _OUTSIDE) if 2 * size < total else (_OUTSIDE, _UNVISITED)
    for vertex in range(total):
        search.entered[vertex] = many
    for place in range(min(size, total - size)):
        search.entered[draw_next(search.order, place, rng)] = few
    return size if few == _UNVISITED else 0


@inlined
def _find_components(graph: SamplerInput, search: _Search, size: int) -> int:
    """Searches the `size` members, fills `search.roots`, and returns the number of components.

    Where strengths matter, a component's root is an end of its strongest tie. That tie then stays
    in the rest of the component whoever leaves, but for its own two ends.
    """
    components = clock = 0
    for turn in range(len(graph.ties) + len(search.order)):
        if clock == size:
            break
        # The ties are tried as roots first, strongest first, and then the single vertices.
        root = partner = turn - len(graph.ties)
        if root < 0:
            root, partner = graph.ties[turn, 0], graph.ties[turn, 1]
        if search.entered[u64(root)] == _UNVISITED and search.entered[u64(partner)] == _UNVISITED:
            clock = _explore(graph, search, root, clock)
            search.facts[root, _PARTNER], search.roots[components] = partner, root
            components += 1
    return components


@inlined
def _explore(graph: SamplerInput, search: _Search, root: int, clock: int) -> int:
    """Searches the root's component depth-first, filling in its members' facts and subtrees.

    `clock` is the number of members entered so far. Returns its new value.
    """
    facts, entered = search.facts, search.entered
    vertex, parent = root, -1
    while vertex >= 0:
        here = u64(vertex)
        if entered[here] == _UNVISITED:
            search.members[u64(clock)] = vertex
            clock += 1
            entered[here] = facts[here, _LOW] = clock
            facts[here, _ROOT], facts[here, _PARENT], facts[here, _SPLITS] = root, parent, 0
            facts[here, _NEXT_ENTRY], facts[here, _LAST_SPLIT] = graph.starts[here], -1
            alone = single_vertex(graph.weights[here], _strongest_below(graph, search, vertex))
            put_component(search.subtrees, here, alone)
            put_component(search.cut_off, here, alone)
        low, child = facts[here, _LOW], -1
        for entry in range(facts[here, _NEXT_ENTRY], graph.starts[vertex + 1]):
            neighbour = graph.neighbours[u64(entry)]
            if entered[neighbour] == _UNVISITED:
                child, facts[here, _NEXT_ENTRY] = neighbour, entry + 1
                break
            low = min(low, entered[neighbour])
        facts[here, _LOW] = low
        if child >= 0:
            vertex, parent = child, vertex
        else:
            vertex = _finish_subtree(search, here)
    return clock


@inlined
def _strongest_below(graph: SamplerInput, search: _Search, vertex: int) -> float:
    """Returns the strength of the vertex's strongest tie to an unvisited member, or 0.

    It is called as the vertex is entered, so all such members will be in its subtree.
    """
    first, strongest = graph.starts[vertex], 0.0
    for entry in range(first, graph.starts[vertex + 1] if len(graph.strengths) else first):
        is_below = search.entered[graph.neighbours[u64(entry)]] == _UNVISITED
        strongest = max(strongest, graph.strengths[u64(entry)] * is_below)
    return strongest


@inlined
def _finish_subtree(search: _Search, vertex: Position) -> int:
    """Adds the vertex's finished subtree to its parent's, and records it if it is a split.

    Returns the parent, or -1 for a root.
    """
    facts = search.facts
    parent: int = facts[vertex, _PARENT]
    if parent >= 0:
        above, subtree = u64(parent), component_at(search.subtrees, vertex)
        facts[above, _LOW] = min(facts[above, _LOW], facts[vertex, _LOW])
        put_component(search.subtrees, above, united(component_at(search.subtrees, above), subtree))
        if facts[vertex, _LOW] >= search.entered[above]:
            facts[vertex, _PREVIOUS_SPLIT] = facts[above, _LAST_SPLIT]
            facts[above, _LAST_SPLIT] = vertex
            facts[above, _SPLITS] += 1
            put_component(
                search.cut_off, above, united(component_at(search.cut_off, above), subtree)
            )
    return parent


@inlined
def _score(
    graph: SamplerInput,
    search: _Search,
    scoring: Scoring,
    outsiders: UInt32s,
    components: int,
    added: Floats,
) -> int:
    """Writes each vertex's marginal contribution to `added`, and their sum to added[-1].

    Returns the number of flips: vertices whose leaving or joining changes whether the coalition is
    connected. Where only connected coalitions count, those that cannot change the worth are
    skipped.
    """
    needs_connection, coalition = (
        scoring.combine == ONLY,
        _score_components(search, scoring, components),
    )
    drawn, total, flips = coalition_worth(scoring, components, coalition.gathered), 0.0, 0
    for vertex in range(len(added)):
        added[vertex] = 0
    size = 0 if needs_connection and components > 2 else len(search.order) - len(outsiders)
    for place in range(size):
        member = search.members[place]
        parent, after = search.facts[member, _PARENT], 0.0
        count = components - 1 + search.facts[member, _SPLITS] + (parent >= 0)
        if count == 1 or not needs_connection:
            after = _worth_without(graph, search, scoring, coalition, member)
        added[member] = drawn - after
        total += drawn - after
        flips += (count == 1) != (components == 1)
    least_ties = components if needs_connection and components > 1 else 0
    for place in range(len(outsiders)):
        outsider = outsiders[place]
        if graph.starts[outsider] + least_ties <= graph.starts[outsider + 1]:
            count, gathered = _worth_with(graph, search, scoring, coalition, outsider)
            added[outsider] = change = coalition_worth(scoring, count, gathered) - drawn
            total += change
            flips += (count == 1) != (components == 1)
    added[-1] = total
    return flips


@inlined
def _score_components(search: _Search, scoring: Scoring, components: int) -> _Coalition:
    """Fills in `search.worths` and resets _LAST_OUTSIDER; returns the coalition's summary."""
    gathered, best, best_root, runner_up = 0.0, 0.0, -1, 0.0
    for root in search.roots[:components]:
        search.facts[root, _LAST_OUTSIDER] = -1
        search.worths[root] = worth = component_worth(scoring, component_at(search.subtrees, root))
        gathered, runner_up = combined(scoring, gathered, worth), max(runner_up, min(best, worth))
        if worth > best:
            best, best_root = worth, root
    return _Coalition(components, gathered, best_root, runner_up)


@inlined
def _worth_without(
    graph: SamplerInput, search: _Search, scoring: Scoring, coalition: _Coalition, member: int
) -> float:
    """Returns the combined worths of the components that there are without this member."""
    root, split, fragments = (
        u64(search.facts[member, _ROOT]),
        search.facts[member, _LAST_SPLIT],
        0.0,
    )
    while split >= 0:
        worth = component_worth(scoring, component_at(search.subtrees, u64(split)))
        fragments, split = combined(scoring, fragments, worth), search.facts[split, _PREVIOUS_SPLIT]
    if member != root:
        component = component_at(search.subtrees, root)
        strongest = component.strongest
        if member == search.facts[root, _PARTNER]:
            strongest = _strongest_in_rest(graph, search, root, member)
        rest = with_strongest(remainder(component, component_at(search.cut_off, member)), strongest)
        fragments = combined(scoring, fragments, component_worth(scoring, rest))
    if scoring.combine != BEST:
        others = coalition.gathered - search.worths[root]
    else:
        others = coalition.runner_up if root == u64(coalition.best_root) else coalition.gathered
    return combined(scoring, others, fragments)


@inlined
def _strongest_in_rest(graph: SamplerInput, search: _Search, root: Position, leaver: int) -> float:
    """Returns the greatest tie strength in the root's component without `leaver` and its splits."""
    place = search.entered[root] - 1
    end, strongest = place + component_at(search.subtrees, root).size, 0.0
    while place < end:
        member = search.members[place]
        is_child = search.facts[member, _PARENT] == leaver
        if is_child and search.facts[member, _LOW] >= search.entered[leaver]:
            place += component_at(search.subtrees, member).size
            continue
        place += 1
        for entry in range(graph.starts[member], graph.starts[member + 1]):
            if graph.strengths[u64(entry)] > strongest:
                other = graph.neighbours[entry]
                if member != leaver and other != leaver and search.entered[other] != _OUTSIDE:
                    strongest = graph.strengths[entry]
    return strongest


@inlined
def _worth_with(
    graph: SamplerInput, search: _Search, scoring: Scoring, coalition: _Coalition, outsider: int
) -> tuple[int, float]:
    """Returns (how many components there are with this outsider, their worths combined)."""
    component, untouched = single_vertex(graph.weights[outsider], 0.0), coalition.components
    absorbed = strongest = 0.0
    for entry in range(graph.starts[outsider], graph.starts[outsider + 1]):
        neighbour = graph.neighbours[u64(entry)]
        if search.entered[neighbour] == _OUTSIDE:
            continue
        root = u64(search.facts[neighbour, _ROOT])
        if search.facts[root, _LAST_OUTSIDER] != outsider:
            search.facts[root, _LAST_OUTSIDER] = outsider
            component = united(component, component_at(search.subtrees, root))
            absorbed += search.worths[root]
            untouched -= 1
        if len(graph.strengths):
            strongest = max(strongest, graph.strengths[entry])
        elif untouched == 0:
            break
    own = component_worth(scoring, with_strongest(component, max(component.strongest, strongest)))
    others = coalition.gathered
    if scoring.combine != BEST:
        others = others - absorbed if untouched else 0.0
    elif own < others and search.facts[coalition.best_root, _LAST_OUTSIDER] == outsider:
        # The best component lost worth by growing, as a heavy vertex does by a weak tie.
        others = 0.0
        for other in search.roots[: coalition.components]:
            if search.facts[other, _LAST_OUTSIDER] != outsider:
                others = max(others, search.worths[other])
    return untouched + 1, combined(scoring, others, own)
