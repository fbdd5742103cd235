"""The roles that a circuit gives to vertices, and the input slots that hold their chances.

A circuit is a list of multiplications over numbered slots, which averages over random coalitions.
With TWO_ROLES a circuit sums over the connected coalitions. With THREE_ROLES it sums over every
connected component of every coalition, as the game of connected pairs needs.
"""

from typing import TypeVar

from shapley_gui.network import Ints

Vertex = TypeVar("Vertex", int, Ints)

ABSENT, PRESENT, ELSEWHERE = range(3)
"""Outside the coalition, in the component that is summed over, or in another component."""
TWO_ROLES, THREE_ROLES = 2, 3


def first_input(vertex: Vertex, roles: int) -> Vertex:
    """Returns the number of the vertex's first input slot, or an array of them for an array.

    A vertex has one slot for each of the `roles`, and then a constant 1. Passing the number of
    vertices gives the total number of inputs.
    """
    return (roles + 1) * vertex
