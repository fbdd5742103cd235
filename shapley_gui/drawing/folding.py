"""Lays out as much of a tree as there is room for, and folds the rest into marks with a count.

    [root]─┬─[box]───(+12)     A fold stands for all the branches of one box that are not shown.
           ├─[box]
           └─(+5)

All measures are in pixels, with y pointing down.
"""

from collections import defaultdict
from collections.abc import Callable, Collection
from dataclasses import dataclass
from itertools import islice

import numpy as np

from shapley_gui.drawing.box_tree import BoxTree
from shapley_gui.drawing.tree_layout import tidy_layout
from shapley_gui.network import Bools, Floats, Ints

Size = tuple[float, float]

GUTTER = 12
"""Between two columns, where the links run."""
_GAP = 3
_MAX_BOXES = 4000
_MAX_BOXES_TRIED = 600
"""In filling the last holes one by one. Each trial lays out all boxes, while the window waits."""


@dataclass(frozen=True, eq=False)
class FoldedTree:
    """Its items are boxes and folds, each after its parent."""

    boxes: Ints
    """For a fold, the box whose branches it hides."""
    hidden: Ints
    """How many nodes a fold hides; 0 for a box."""
    parents: Ints
    rectangles: Floats
    """Left, top, right, bottom."""

    @property
    def is_fold(self) -> Bools:
        return self.hidden > 0

    @property
    def size(self) -> Floats:
        size: Floats = self.rectangles[:, 2:].max(axis=0) - self.rectangles[:, :2].min(axis=0)
        return size

    def item_of(self, box: int) -> int | None:
        found = np.flatnonzero(self.boxes == box)
        return int(found[0]) if len(found) else None


@dataclass(frozen=True)
class FoldingLayout:
    tree: BoxTree
    box_size: Callable[[int], Size]
    fold_size: Callable[[int], Size]
    """Of a fold that hides so many nodes."""

    def arrange(self, shown: Collection[int]) -> FoldedTree:
        """`shown` holds the parent of each of its boxes but the topmost."""
        tree = self.tree
        boxes = sorted(shown, key=lambda box: (tree.columns[box], -tree.weights[box], box))
        item_of = {box: item for item, box in enumerate(boxes)}
        parents = [item_of.get(tree.parents[box], -1) for box in boxes]
        rest = [tree.branch_sizes[box] - len(tree.nodes[box]) for box in boxes]
        for box, parent in zip(boxes[1:], parents[1:], strict=True):
            rest[parent] -= tree.branch_sizes[box]
        folded = [item for item, count in enumerate(rest) if count]
        sizes = [*map(self.box_size, boxes), *(self.fold_size(rest[item]) for item in folded)]
        parents += folded
        columns, middles = tidy_layout(
            range(len(parents)), parents, [tall + _GAP for _, tall in sizes]
        )
        widths, heights = np.array(sizes).T
        column_widths = np.zeros(columns.max() + 2)
        np.maximum.at(column_widths, columns + 1, widths + GUTTER)
        lefts, tops = column_widths.cumsum()[columns], middles - heights / 2
        return FoldedTree(
            np.array(boxes + [boxes[item] for item in folded], np.int64),
            np.array([0] * len(boxes) + [rest[item] for item in folded], np.int64),
            np.array(parents, np.int64),
            np.column_stack([lefts, tops, lefts + widths, tops + heights]),
        )

    def boxes_that_fit(
        self, room: Size, top: int = 0, passed_over: Collection[int] = ()
    ) -> set[int]:
        """`top` and the weightiest boxes below it that fit the room together."""
        waiting, shown = self._narrow_enough(room, top, passed_over), {top}
        batch, tried = len(waiting), 0
        while waiting and tried < _MAX_BOXES_TRIED:
            trial, tried = set(shown), tried + len(shown) * (batch == 1)
            for box in waiting[:batch]:
                if self.tree.parents[box] in trial:
                    trial.add(box)
            if len(trial) == len(shown) or self._fits(trial, room):
                shown, waiting = trial, waiting[batch:]
            elif batch == 1:
                waiting = waiting[1:]
            else:
                batch = min(batch, len(waiting) + 1) // 2
        return shown

    def _fits(self, shown: set[int], room: Size) -> bool:
        """Most trials fail because one column is too high by itself, which needs no layout."""
        heights: dict[int, float] = defaultdict(float)
        for box in shown:
            column = self.tree.columns[box]
            heights[column] += self.box_size(box)[1] + _GAP
            if not shown.issuperset(self.tree.children[box]):
                heights[column + 1] += self.fold_size(1)[1] + _GAP
        is_too_high = max(heights.values()) - _GAP > room[1] + 1e-6
        return not is_too_high and bool((self.arrange(shown).size <= room).all())

    def _narrow_enough(self, room: Size, top: int, passed_over: Collection[int]) -> list[int]:
        """By weight, the boxes that the room's width allows, and no more than fill each column."""
        tree, (width, height) = self.tree, room
        column_widths, taken = {tree.columns[top]: self.box_size(top)[0]}, {top: None}
        column_heights: dict[int, float] = defaultdict(float)
        last_fold = GUTTER + self.fold_size(10)[0]
        for box in islice(tree.by_weight(top, passed_over, int(width / GUTTER / 2)), _MAX_BOXES):
            column = tree.columns[box]
            if tree.parents[box] not in taken or column_heights[column] > height:
                continue
            wide, tall = self.box_size(box)
            # With room for its weightiest siblings, or a chain of narrow boxes would take all.
            widths = [self.box_size(each)[0] for each in tree.children[tree.parents[box]][:2]]
            widened = column_widths | {column: max(wide, column_widths.get(column, 0), *widths)}
            needed = sum(widened.values()) + GUTTER * (len(widened) - 1)
            if needed + last_fold * bool(column == max(widened) and tree.children[box]) <= width:
                column_widths, taken[box] = widened, None
                column_heights[column] += tall + _GAP
        return list(taken)[1:]
