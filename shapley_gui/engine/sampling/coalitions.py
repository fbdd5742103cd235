"""Structured sampling: the cut vertices of one coalition tell what every vertex would change."""

from typing import NamedTuple

import numpy as np

from shapley_gui.engine.sampling.draws import (
    ROWS,
    Arena,
    Coalition,
    Dice,
    Sums,
    Vertices,
    add_sample,
    draw_next,
    empty_sums,
    record,
)
from shapley_gui.kernels import inlined, lean_kernel
from shapley_gui.network import Floats, Ints

_UNVISITED, _OUTSIDE = 0, 1 << 30
_GROUP, _LOW, _BELOW, _PIECES, _CUT_OFF, _LARGEST_PIECE, _PARENT, _NEXT_ENTRY = range(8)


class _Search(NamedTuple):
    """A depth-first search of the coalition."""

    order: Vertices
    entered: Vertices
    """When each vertex was reached, or else _UNVISITED or _OUTSIDE."""
    facts: Ints
    """For each member, by the columns above. A group goes by its root; a piece is a part of the
    group that comes apart from the rest when the member leaves."""
    asker: Ints
    """For each group, the outsider that counted it last."""


def sample_coalitions(arena: Arena, dice: Dice, sizes: Ints, importance: Floats) -> Sums:
    """One sample for each of the sizes; a sample of size k counts importance[k] times."""
    size = len(arena.weights)
    search = _Search(
        np.arange(size, dtype=np.uint32),
        np.empty(size, dtype=np.uint32),
        np.empty((size, _NEXT_ENTRY + 1), dtype=np.int64),
        np.empty(size, dtype=np.int64),
    )
    sums = empty_sums(size)
    _sample(arena, search, dice, sums, np.zeros((2, len(ROWS), size)), sizes, importance)
    return sums


@lean_kernel
def _sample(
    arena: Arena,
    search: _Search,
    dice: Dice,
    sums: Sums,
    pair: Floats,
    sizes: Ints,
    importance: Floats,
) -> None:
    for sample in range(len(sizes)):
        size, marginals = sizes[sample], pair[sample & 1]
        _draw(search, dice, size)
        drawn, runner_up = _survey(arena, search)
        one, other, strongest = _strongest_tie(arena, search, -1)
        drawn = Coalition(drawn.groups, size, drawn.weight, strongest, drawn.largest)
        for vertex in range(len(search.order)):
            if search.entered[vertex] == _OUTSIDE:
                inside, outside = _joined_by(arena, search, drawn, vertex), drawn
            else:
                is_apart = vertex != one and vertex != other
                left = strongest if is_apart else _strongest_tie(arena, search, vertex)[2]
                inside, outside = drawn, _left_by(arena, search, drawn, vertex, left, runner_up)
            sums.flips[size] += record(marginals, vertex, inside, outside, arena.lone_is_zero)
        add_sample(sums, pair, sample, importance[size])


@inlined
def _draw(search: _Search, dice: Dice, size: int) -> None:
    """Draws the members or the outsiders, whichever are fewer."""
    total = len(search.order)
    few, many = (_UNVISITED, _OUTSIDE) if 2 * size < total else (_OUTSIDE, _UNVISITED)
    for vertex in range(total):
        search.entered[vertex] = many
        search.asker[vertex] = -1
    for place in range(min(size, total - size)):
        search.entered[draw_next(search.order, place, dice)] = few


@inlined
def _survey(arena: Arena, search: _Search) -> tuple[Coalition, int]:
    """(the coalition without its strongest tie, the size of its second largest group)."""
    groups = clock = largest = runner_up = 0
    weight = 0.0
    for vertex in range(len(search.order)):
        if search.entered[vertex] == _UNVISITED:
            size = _explore(arena, search, vertex, clock)
            largest, runner_up = max(largest, size), max(runner_up, min(largest, size))
            clock += size
            groups += 1
        weight += arena.weights[vertex] * (search.entered[vertex] != _OUTSIDE)
    return Coalition(groups, clock, weight, 0.0, largest), runner_up


@inlined
def _explore(arena: Arena, search: _Search, root: int, clock: int) -> int:
    """Tarjan's search for the cut vertices of one group; returns its size."""
    facts, entered = search.facts, search.entered
    vertex, parent = root, -1
    while vertex >= 0:
        if entered[vertex] == _UNVISITED:
            clock += 1
            entered[vertex] = facts[vertex, _LOW] = clock
            facts[vertex, _GROUP], facts[vertex, _PARENT], facts[vertex, _BELOW] = root, parent, 1
            facts[vertex, _PIECES] = facts[vertex, _CUT_OFF] = facts[vertex, _LARGEST_PIECE] = 0
            facts[vertex, _NEXT_ENTRY] = arena.starts[vertex]
        low, child = facts[vertex, _LOW], -1
        for entry in range(facts[vertex, _NEXT_ENTRY], arena.starts[vertex + 1]):
            time = entered[arena.neighbours[np.uint64(entry)]]
            if time == _UNVISITED:
                child, facts[vertex, _NEXT_ENTRY] = arena.neighbours[entry], entry + 1
                break
            low = min(low, time)
        facts[vertex, _LOW] = low
        if child >= 0:
            vertex, parent = child, vertex
        else:
            vertex = _return_from(search, vertex)
    size: int = facts[root, _BELOW]
    return size


@inlined
def _return_from(search: _Search, vertex: int) -> int:
    facts = search.facts
    parent: int = facts[vertex, _PARENT]
    if parent >= 0:
        low, below = facts[vertex, _LOW], facts[vertex, _BELOW]
        facts[parent, _LOW] = min(facts[parent, _LOW], low)
        facts[parent, _BELOW] += below
        if low >= search.entered[parent]:
            facts[parent, _PIECES] += 1
            facts[parent, _CUT_OFF] += below
            facts[parent, _LARGEST_PIECE] = max(facts[parent, _LARGEST_PIECE], below)
    return parent


@inlined
def _strongest_tie(arena: Arena, search: _Search, without: int) -> tuple[int, int, float]:
    """Its ends and its strength, among the members other than `without`."""
    one, other, strongest = -1, -1, 0.0
    for vertex in range(len(search.order) if len(arena.strengths) else 0):
        if vertex != without and search.entered[vertex] != _OUTSIDE:
            for entry in range(arena.starts[vertex], arena.starts[vertex + 1]):
                if arena.strengths[entry] > strongest:
                    far = arena.neighbours[entry]
                    if far != without and search.entered[far] != _OUTSIDE:
                        one, other, strongest = vertex, far, arena.strengths[entry]
    return one, other, strongest


@inlined
def _left_by(
    arena: Arena, search: _Search, drawn: Coalition, vertex: int, strongest: float, runner_up: int
) -> Coalition:
    facts = search.facts
    group = facts[facts[vertex, _GROUP], _BELOW]
    rest = group - 1 - facts[vertex, _CUT_OFF]
    others = runner_up if group == drawn.largest else drawn.largest
    return Coalition(
        drawn.groups - 1 + facts[vertex, _PIECES] + (rest > 0),
        drawn.size - 1,
        drawn.weight - arena.weights[vertex],
        strongest,
        max(others, rest, facts[vertex, _LARGEST_PIECE]),
    )


@inlined
def _joined_by(arena: Arena, search: _Search, drawn: Coalition, vertex: int) -> Coalition:
    first, end = arena.starts[vertex], arena.starts[vertex + 1]
    groups, united, strongest = drawn.groups + 1, 1, drawn.strongest
    # With too few ties to unite all groups, only the largest group's game can change.
    if arena.wants_largest or first + drawn.groups <= end:
        for entry in range(first, end):
            if search.entered[arena.neighbours[entry]] == _OUTSIDE:
                continue
            group = search.facts[arena.neighbours[entry], _GROUP]
            if search.asker[group] != vertex:
                search.asker[group] = vertex
                united += search.facts[group, _BELOW]
                groups -= 1
            if len(arena.strengths):
                strongest = max(strongest, arena.strengths[entry])
            elif groups == 1:
                break
    weight = drawn.weight + arena.weights[vertex]
    return Coalition(groups, drawn.size + 1, weight, strongest, max(drawn.largest, united))
