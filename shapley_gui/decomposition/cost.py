"""Estimates the tables of the dynamic programme on a decomposition, without building them.

A table over k vertices, its scope, has a row for each of the 2^k subsets and each way in which that
subset can be connected further down. The log2 of the mean number of ways is the table's variety.
Ties among the k vertices limit it, and it grows only as vertices are forgotten: as they leave the
scope. A product is one multiplication of two rows.
"""

from collections.abc import Sequence
from functools import cache
from itertools import accumulate
from math import inf, log2, log10
from typing import NamedTuple

import numpy as np

from shapley_gui.decomposition.colouring import COLOURS, Colouring, fill_adjacency
from shapley_gui.decomposition.tree import Bag
from shapley_gui.kernels import count_bits, inlined, lean_kernel, lowest_bit
from shapley_gui.network import Floats, Ints, Network

# Fitted to compiled circuits of social networks, grids and random graphs, which the estimate
# then meets within a factor of about two.
_VARIETY_PER_FORGET = 0.2
_VARIETY_GROWTH = 1.2
_VARIETY_REACHED = 0.63
_PRODUCTS_PER_FORGET = 0.75
_PRODUCTS_PER_JOIN = 1.5
_ROWS_PER_JOIN = 0.3
_THIRD_ROLE = 0.38
"""The log2 of how much a third role multiplies a table, for each vertex without ties in it."""


def _varieties_without_ties() -> Floats:
    """Returns the variety of k vertices without ties, whose table has Bell(k + 1) rows at most."""
    row, varieties = [1], []
    for count in range(COLOURS + 2):
        varieties.append(log2(row[-1]) - count)
        row = list(accumulate(row, initial=row[-1]))
    return np.array(varieties)


_FULL_VARIETY = _VARIETY_REACHED * _varieties_without_ties()
_INDEPENDENCE = np.array([(2 - 0.5**degree) / (degree + 1) for degree in range(COLOURS)])
"""By its number of ties within the scope: to what share a vertex counts as one without ties.

That is its expected part in an independent set among the chosen, when half of all are chosen.
"""


class Cost(NamedTuple):
    """The estimated products, which set the time, and rows, which set the memory."""

    products: float
    rows: float


def estimate_cost(colouring: Colouring | None, has_third_role: bool = False) -> Cost:
    """Returns the cost of all tables. Connected pairs adds a third role to in and out."""
    if colouring is None:
        return Cost(inf, inf)
    size, third_role = len(colouring.colour), _THIRD_ROLE * has_third_role
    scopes, adjacency = np.zeros(size, np.int64), np.zeros(COLOURS, np.int64)
    return Cost(*_estimate(colouring, third_role, scopes, np.zeros(size), adjacency))


def bag_costs(network: Network, bags: Sequence[Bag]) -> Floats:
    """Returns the log10 of the estimated number of rows in each bag's table."""

    @cache
    def neighbours(vertex: int) -> frozenset[int]:
        return frozenset(network.neighbours(vertex).tolist())

    independence = _INDEPENDENCE.tolist()

    def variety(bag: Bag) -> float:
        if len(bag) > COLOURS:
            return 0.0
        members = frozenset(bag)
        return _variety(sum(independence[len(neighbours(vertex) & members)] for vertex in bag))

    return np.array([len(bag) + variety(bag) for bag in bags], dtype=np.float64) * log10(2)


@inlined
def _variety(independent: float) -> float:
    """Returns the variety that a table over `independent` vertices without ties tends to reach."""
    whole = int(independent)
    step = _FULL_VARIETY[whole + 1] - _FULL_VARIETY[whole]
    return float(_FULL_VARIETY[whole] + step * (independent - whole))


@inlined
def _independent(scope: int, adjacency: Ints) -> float:
    """Returns the number of vertices without ties that the scope is equivalent to."""
    independent, rest = 0.0, scope
    while rest:
        independent += _INDEPENDENCE[count_bits(adjacency[lowest_bit(rest)] & scope)]
        rest &= rest - 1
    return independent


@lean_kernel
def _estimate(
    colouring: Colouring, third_role: float, scopes: Ints, varieties: Floats, adjacency: Ints
) -> tuple[float, float]:
    """Returns (products, rows), following each vertex's table to its parent in the tree.

    scopes[turn] and varieties[turn] describe the join of the tables handed to that vertex so far.
    """
    products = rows = 0.0
    for turn in range(len(scopes)):
        scope = colouring.separator[turn]
        if scope == 0:
            products += _PRODUCTS_PER_FORGET * 2.0 ** (1 + varieties[turn])
            continue
        parent = colouring.members[colouring.starts[turn]]
        fill_adjacency(colouring, parent, adjacency)
        independent = _independent(scope, adjacency)
        choices = count_bits(scope) + third_role * independent
        products += _PRODUCTS_PER_FORGET * 2.0 ** (choices + 1 + varieties[turn])
        variety = varieties[turn] * _VARIETY_GROWTH + _VARIETY_PER_FORGET
        variety = min(variety, _variety(independent))
        rows += 2.0 ** (choices + variety)
        if scopes[parent]:
            # The parent holds a table already, and joins this one to it.
            scope |= scopes[parent]
            independent = _independent(scope, adjacency)
            choices = count_bits(scope) + third_role * independent
            variety += varieties[parent]
            products += _PRODUCTS_PER_JOIN * 2.0 ** (choices + variety)
            variety = min(variety, _variety(independent))
            rows += _ROWS_PER_JOIN * 2.0 ** (choices + variety)
        scopes[parent], varieties[parent] = scope, variety
    return products, rows
