"""A tidy drawing of a tree that grows from left to right, without recursion."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from shapley_gui.decomposition.tree import TreeDecomposition
from shapley_gui.network import Floats, Ints


@dataclass
class _Outline:
    """A subtree's upper and lower edge in each column, from its deepest column to its root's.

    An edge lies at its entry plus `shift`, so that moving a subtree changes one number. The lists
    are handed up to the parent and changed in place, which keeps a deep tree linear.
    """

    tops: list[float]
    bottoms: list[float]
    shift: float = 0.0


def centroid(tree: TreeDecomposition) -> int:
    """A bag none of whose branches holds more than half of the bags."""
    order, parents = tree.walk()
    sizes = [1] * len(order)
    for bag in reversed(order):
        if 2 * sizes[bag] > len(order):
            break
        sizes[parents[bag]] += sizes[bag]
    return bag


def tidy_layout(
    order: Sequence[int], parents: list[int], heights: list[float]
) -> tuple[Ints, Floats]:
    """The column and the middle of every node. Subtrees sit as close as their outlines allow."""
    children: list[list[int]] = [[] for _ in parents]
    for node in order[1:]:
        children[parents[node]].append(node)
    outlines: dict[int, _Outline] = {}
    offsets = [0.0] * len(parents)
    for node in reversed(order):
        below = children[node]
        outline = outlines.pop(below[0]) if below else _Outline([], [])
        for child in below[1:]:
            outline, offsets[child] = _stacked(outline, outlines.pop(child))
        middle = offsets[below[-1]] / 2 if below else 0.0
        for child in below:
            offsets[child] -= middle
        outline.shift -= middle
        outline.tops.append(-heights[node] / 2 - outline.shift)
        outline.bottoms.append(heights[node] / 2 - outline.shift)
        outlines[node] = outline
    columns = [0] * len(parents)
    for node in order[1:]:
        columns[node] = columns[parents[node]] + 1
        offsets[node] += offsets[parents[node]]
    return np.array(columns, dtype=np.int64), np.array(offsets)


def _stacked(upper: _Outline, lower: _Outline) -> tuple[_Outline, float]:
    """The outline of both, and how far `lower` had to move down."""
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
