"""Estimates the tables of the dynamic programme on a decomposition, without building them.

A table over k vertices, its scope, has a row for each of the 2^k subsets and each way in which that
subset can be connected further down. The log2 of the mean number of ways is the table's variety.
Ties among the k vertices limit it, and it grows only as vertices are forgotten: as they leave the
scope. A product is one multiplication of two rows.

A vertex has two roles, in the coalition or out of it. The game of connected pairs adds a third: in
the coalition, but in another component. A `Colouring` describes an elimination order. It names each
vertex by its turn in that order, and holds its separator (its neighbours at that turn) as bits.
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
    """Returns an array that has, at index k, the greatest variety of k vertices without ties.

    Their table has at most Bell(k + 1) rows, which Bell's triangle gives row by row.
    """
    row, varieties = [1], []
    for count in range(COLOURS + 2):
        varieties.append(log2(row[-1]) - count)
        row = list(accumulate(row, initial=row[-1]))
    return np.array(varieties)


_FULL_VARIETY = _VARIETY_REACHED * _varieties_without_ties()
_INDEPENDENCE = np.array([(2 - 0.5**degree) / (degree + 1) for degree in range(COLOURS)])
"""By degree within the scope: the fraction of a vertex without ties that a vertex counts as.

That is its expected contribution to an independent set of a random half of the vertices.
"""


class Cost(NamedTuple):
    """The estimated products, which set the time, and rows, which set the memory."""

    products: float
    rows: float


def estimate_cost(colouring: Colouring | None, has_third_role: bool = False) -> Cost:
    """Returns the estimated cost of all tables; infinite for None (bags that are too large)."""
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
    """Returns the variety that a table over `independent` vertices without ties tends to reach.

    It interpolates linearly between whole numbers of vertices.
    """
    whole = int(independent)
    step = _FULL_VARIETY[whole + 1] - _FULL_VARIETY[whole]
    return float(_FULL_VARIETY[whole] + step * (independent - whole))


@inlined
def _independent(scope: int, adjacency: Ints) -> float:
    """Returns the number of vertices without ties that the scope is equivalent to.

    `scope` is a set of bits, and adjacency[b] has the neighbours of the vertex with bit b.
    """
    independent, rest = 0.0, scope
    while rest:
        independent += _INDEPENDENCE[count_bits(adjacency[lowest_bit(rest)] & scope)]
        rest &= rest - 1
    return independent


@lean_kernel
def _estimate(
    colouring: Colouring, third_role: float, scopes: Ints, varieties: Floats, adjacency: Ints
) -> tuple[float, float]:
    """Returns the estimated (products, rows), passing each vertex's table to its parent.

    `third_role` is `_THIRD_ROLE` or 0. The three arrays are scratch space, initially zero:
    scopes[turn] and varieties[turn] describe the join of the tables passed to that vertex so far.
    """
    products = rows = 0.0
    for turn in range(len(scopes)):
        scope = colouring.separator[turn]
        if scope == 0:  # A root: its table has no parent.
            products += _PRODUCTS_PER_FORGET * 2.0 ** (1 + varieties[turn])
            continue
        parent = colouring.members[colouring.starts[turn]]
        fill_adjacency(colouring, parent, adjacency)
        independent = _independent(scope, adjacency)
        # The log2 of the number of ways to give roles to the scope's vertices.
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
