"""Random sampling: the vertices arrive in a random order, and a union-find follows the groups."""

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
from shapley_gui.network import Floats


class _Forest(NamedTuple):
    order: Vertices
    parent: Vertices
    size: Vertices
    """Of a root's group; 0 for a vertex that has not arrived."""
    met: Vertices


def sample_permutations(arena: Arena, dice: Dice, count: int) -> Sums:
    size = len(arena.weights)
    forest = _Forest(np.arange(size, dtype=np.uint32), *np.zeros((3, size), dtype=np.uint32))
    sums = empty_sums(size)
    _sample(arena, forest, dice, sums, np.zeros((2, len(ROWS), size)), count)
    return sums


@lean_kernel
def _sample(
    arena: Arena, forest: _Forest, dice: Dice, sums: Sums, pair: Floats, count: int
) -> None:
    for sample in range(count):
        for vertex in range(len(forest.size)):
            forest.size[vertex] = 0
        marginals, before = pair[sample & 1], Coalition(0, 0, 0.0, 0.0, 0)
        for place in range(len(forest.order)):
            vertex = draw_next(forest.order, place, dice)
            after = _arrive(arena, forest, vertex, before)
            sums.flips[place] += record(marginals, vertex, after, before, arena.lone_is_zero)
            before = after
        add_sample(sums, pair, sample, 1.0)


@inlined
def _arrive(arena: Arena, forest: _Forest, vertex: int, before: Coalition) -> Coalition:
    parent, size, met = forest.parent, forest.size, 0
    first, end, strongest = arena.starts[vertex], arena.starts[vertex + 1], before.strongest
    # Gathered without a branch, which no processor could predict here.
    for entry in range(first, end):
        forest.met[met] = arena.neighbours[entry]
        met += size[arena.neighbours[entry]] != 0
    if len(arena.strengths):
        for entry in range(first, end):
            strongest = max(
                strongest, arena.strengths[entry] * (size[arena.neighbours[entry]] != 0)
            )
    parent[vertex], size[vertex] = vertex, 1
    root, groups = parent[vertex], before.groups + 1
    for index in range(met):
        other = parent[forest.met[index]]
        while parent[other] != other:
            other = parent[other]
        parent[forest.met[index]] = other
        if other != root:
            if size[other] >= size[root]:
                root, other = other, root
            parent[other] = root
            size[root] += size[other]
            groups -= 1
    weight = before.weight + arena.weights[vertex]
    return Coalition(groups, before.size + 1, weight, strongest, max(before.largest, size[root]))
