"""Gives each vertex a bit, its colour, that no other vertex in any of its bags has.

A set of vertices within a bag is then one machine word, which means the same in the next bag. The
bags come from an elimination order. A vertex's turn is its position in that order, its separator is
its neighbours when it is eliminated, and its bag is the vertex with its separator. Going through
the order backwards, each vertex takes the lowest bit that its separator leaves free. So a
decomposition of width w needs the bits 0 to w, however many vertices there are.
"""

from typing import NamedTuple

import numpy as np

from shapley_gui.decomposition.elimination import Elimination
from shapley_gui.kernels import inlined, lean_kernel, lowest_bit
from shapley_gui.network import Ints

COLOURS = 62  # The bits of a signed word that are safe to use.


class Colouring(NamedTuple):
    """The bags as bits. Vertices are named by their turn in the elimination."""

    starts: Ints
    members: Ints  # The separator at turn i is members[starts[i]:starts[i + 1]].
    colour: Ints  # By turn, like the next two: the index of the vertex's bit.
    separator: Ints  # The separator, as bits.
    later: Ints  # The neighbours in the network that are eliminated later, as bits.


def colour_bags(elimination: Elimination) -> Colouring | None:
    """Returns the colouring, or None if a bag has more vertices than a word has bits.

    It is None too if the elimination gave up, and left a `core` of vertices as one bag.
    """
    if elimination.core or elimination.width >= COLOURS:
        return None
    colouring = Colouring(
        elimination.starts, elimination.members, *np.zeros((3, len(elimination.order)), np.int64)
    )
    _assign(colouring, elimination.ties)
    return colouring


@lean_kernel
def _assign(colouring: Colouring, ties: Ints) -> None:
    """Fills in `colour`, `separator` and `later`. Each tie is (earlier turn, later turn)."""
    for turn in range(len(colouring.colour) - 1, -1, -1):
        taken = 0
        for index in range(colouring.starts[turn], colouring.starts[turn + 1]):
            taken |= 1 << colouring.colour[colouring.members[index]]
        colouring.separator[turn] = taken
        colouring.colour[turn] = lowest_bit(~taken)
    for tie in range(len(ties)):
        colouring.later[ties[tie, 0]] |= 1 << colouring.colour[ties[tie, 1]]


@inlined
def fill_adjacency(colouring: Colouring, turn: int, adjacency: Ints) -> None:
    """Fills in `adjacency` for the bag of this turn.

    For each vertex of the bag, adjacency[its colour] becomes its network neighbours within the bag,
    as bits. Other entries are left as they are.
    """
    first, seen = colouring.starts[turn], 0
    # The separator from its latest turn down, and then the turn's own vertex at `first - 1`.
    for index in range(colouring.starts[turn + 1] - 1, first - 2, -1):
        member = colouring.members[index] if index >= first else turn
        colour = colouring.colour[member]
        rest = adjacency[colour] = colouring.later[member] & seen
        while rest:
            adjacency[lowest_bit(rest)] |= 1 << colour
            rest &= rest - 1
        seen |= 1 << colour
