"""A tidy (Reingold-Tilford) layout of a tree that grows from left to right, without recursion."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from shapley_gui.network import Floats, Ints


@dataclass
class _Contour:
    """A subtree's upper and lower edge in each column, from its deepest column to its root's.

    An edge lies at its entry plus `shift`, so that moving a subtree changes one number. The lists
    are handed up to the parent and changed in place, which keeps a deep tree linear.
    """

    tops: list[float]
    bottoms: list[float]
    shift: float = 0.0


def tidy_layout(
    order: Sequence[int], parents: list[int], heights: list[float]
) -> tuple[Ints, Floats]:
    """Returns each node's column (its depth) and the y of its centre. The root is at y = 0.

    `order` lists the nodes, parents first. `parents` and `heights` are indexed by node. Subtrees
    sit as close as they can, and a parent lies midway between its outer children.
    """
    children: list[list[int]] = [[] for _ in parents]
    for node in order[1:]:
        children[parents[node]].append(node)
    contours: dict[int, _Contour] = {}
    offsets = [0.0] * len(parents)  # Relative to the parent, until the last loop adds them up.
    for node in reversed(order):
        below = children[node]
        contour = contours.pop(below[0]) if below else _Contour([], [])
        for child in below[1:]:
            contour, offsets[child] = _stack(contour, contours.pop(child))
        middle = offsets[below[-1]] / 2 if below else 0.0
        for child in below:
            offsets[child] -= middle
        contour.shift -= middle
        contour.tops.append(-heights[node] / 2 - contour.shift)
        contour.bottoms.append(heights[node] / 2 - contour.shift)
        contours[node] = contour
    columns = [0] * len(parents)
    for node in order[1:]:
        columns[node] = columns[parents[node]] + 1
        offsets[node] += offsets[parents[node]]
    return np.array(columns, dtype=np.int64), np.array(offsets)


def _stack(upper: _Contour, lower: _Contour) -> tuple[_Contour, float]:
    """Moves `lower` just below `upper`. Returns (the contour of both, the distance moved).

    The deeper of the two contours is changed in place and returned.
    """
    # The columns that both have, as negative indices: the lists end with the root's column.
    shared = range(-min(len(upper.tops), len(lower.tops)), 0)
    move = max(upper.bottoms[at] - lower.tops[at] for at in shared) + upper.shift - lower.shift
    lower.shift += move
    if len(upper.tops) >= len(lower.tops):
        for at in shared:
            upper.bottoms[at] = lower.bottoms[at] + lower.shift - upper.shift
        return upper, move
    for at in shared:
        lower.tops[at] = upper.tops[at] + upper.shift - lower.shift
    return lower, move
