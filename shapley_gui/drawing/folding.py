"""Lays out as much of a tree of boxes as there is room for, and folds the rest away.

    [root]─┬─[box]───(+12)     A fold stands for all the hidden branches of one box,
           ├─[box]             and shows how many nodes they hold.
           └─(+5)

The tree grows to the right, one column for each depth. Measures are in pixels, with y down.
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

GUTTER = 12  # Between two columns, where the links run.
_GAP = 3  # Between two boxes of a column.
_MAX_CANDIDATES = 4000  # Boxes that are considered for one view.
_SINGLE_TRIAL_BUDGET = 600
"""A cap on the boxes laid out while trying candidates one at a time, which blocks the window."""


@dataclass(frozen=True, eq=False)
class FoldedTree:
    """A finished layout, as arrays indexed by item. An item is a box or a fold; boxes are first."""

    boxes: Ints  # For a fold, the box whose branches it hides.
    hidden: Ints  # How many nodes a fold hides; 0 for a box.
    parents: Ints  # The parent item, which comes before its children.
    rectangles: Floats  # Left, top, right, bottom.

    @property
    def is_fold(self) -> Bools:
        return self.hidden > 0

    @property
    def bounds(self) -> Floats:
        """The top left and the bottom right corner of the whole layout."""
        return np.array([self.rectangles[:, :2].min(axis=0), self.rectangles[:, 2:].max(axis=0)])

    @property
    def size(self) -> Floats:
        return np.asarray(np.ptp(self.bounds, axis=0))

    def rectangle_of(self, box: int) -> Floats:
        return np.asarray(self.rectangles[np.flatnonzero(self.boxes == box)[0]])


@dataclass(frozen=True)
class FoldingLayout:
    """Chooses which boxes of a tree to show, and places them."""

    tree: BoxTree
    box_size: Callable[[int], Size]
    fold_size: Callable[[int], Size]  # Takes the number of hidden nodes.

    def arrange(self, shown: Collection[int]) -> FoldedTree:
        """Places these boxes, which must be connected.

        Each that hides any gets a fold as a child.
        """
        tree = self.tree
        boxes = sorted(shown, key=lambda box: (tree.depths[box], -tree.priorities[box], box))
        item_of = {box: item for item, box in enumerate(boxes)}
        parents = [item_of.get(tree.parents[box], -1) for box in boxes]
        hidden = [tree.branch_sizes[box] - len(tree.nodes[box]) for box in boxes]
        for box, parent in zip(boxes[1:], parents[1:], strict=True):
            hidden[parent] -= tree.branch_sizes[box]
        folded = [item for item, count in enumerate(hidden) if count]
        sizes = [*map(self.box_size, boxes), *(self.fold_size(hidden[item]) for item in folded)]
        parents += folded
        widths, heights = np.array(sizes).T
        columns, middles = tidy_layout(range(len(parents)), parents, (heights + _GAP).tolist())
        column_widths = np.zeros(columns.max() + 2)
        np.maximum.at(column_widths, columns + 1, widths + GUTTER)
        lefts, tops = column_widths.cumsum()[columns], middles - heights / 2
        return FoldedTree(
            np.array(boxes + [boxes[item] for item in folded], np.int64),
            np.array([0] * len(boxes) + [hidden[item] for item in folded], np.int64),
            np.array(parents, np.int64),
            np.column_stack([lefts, tops, lefts + widths, tops + heights]),
        )

    def boxes_that_fit(self, room: Size, top: int = 0, skipped: Collection[int] = ()) -> set[int]:
        """Returns `top` and its descendants of highest priority that fit the room together.

        The branches of the `skipped` boxes are left out. Candidates are added in batches. A batch
        that does not fit is halved, and a single box that does not fit is dropped. The search stops
        at a budget, so it may miss a box that would fit.
        """
        waiting, shown = self._candidates(room, top, skipped), {top}
        batch, spent = len(waiting), 0
        while waiting and spent < _SINGLE_TRIAL_BUDGET:
            spent += len(shown) if batch == 1 else 0
            trial = set(shown)
            for box in waiting[:batch]:
                if self.tree.parents[box] in trial:
                    trial.add(box)
            if len(trial) == len(shown) or (self.arrange(trial).size <= room).all():
                shown, waiting = trial, waiting[batch:]
            elif batch == 1:
                waiting = waiting[1:]
            else:
                batch = min(batch, len(waiting) + 1) // 2
        return shown

    def _candidates(self, room: Size, top: int, skipped: Collection[int]) -> list[int]:
        """Lists, by priority, the descendants of `top` for which the room is wide enough.

        A column takes boxes until it is taller than the room. `skipped` branches are left out.
        """
        tree, (width, height) = self.tree, room
        # `taken` is an ordered set.
        column_widths, taken = {tree.depths[top]: self.box_size(top)[0]}, {top: None}
        column_heights: dict[int, float] = defaultdict(float)
        fold_width = GUTTER + self.fold_size(10)[0]  # With a count of two digits.
        max_depth = int(width / GUTTER / 2)  # No box is narrower than the gutter.
        for box in islice(tree.descendants(top, skipped, max_depth), _MAX_CANDIDATES):
            column = tree.depths[box]
            if tree.parents[box] not in taken or column_heights[column] > height:
                continue
            wide, tall = self.box_size(box)
            # Reserves width for the first two siblings, so narrow descendants do not use it up.
            widths = [self.box_size(each)[0] for each in tree.children[tree.parents[box]][:2]]
            widened = column_widths | {column: max(wide, column_widths.get(column, 0), *widths)}
            needed = sum(widened.values()) + GUTTER * (len(widened) - 1)
            ends_in_fold = column == max(widened) and bool(tree.children[box])
            if needed + fold_width * ends_in_fold <= width:
                column_widths, taken[box] = widened, None
                column_heights[column] += tall + _GAP
        return list(taken)[1:]
