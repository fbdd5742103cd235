"""Which boxes of the drawn tree decomposition are unfolded, and where that puts them.

A node is a bag or a step of the nice form, and a box holds one or a few nodes. A fold is a mark for
the hidden branches of a box. "In full", a box also names the members that it shares with its
parent; "in brief", it only counts them. Box 0 is the root. A "room" is the available width and
height. Points and sizes are in the pixels of the layout, with y pointing down.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np
from PySide6.QtGui import QFont

from shapley_gui.drawing.folding import Size
from shapley_gui.drawing.tree_picture import TreePicture
from shapley_gui.network import Floats
from shapley_gui.ui.pictures.tree.box_text import BoxText

FULL_LEVEL = 2  # From this level of zoom on, the boxes are in full.
_MAGNIFICATIONS = (1.0, 1.1, 1.2, 1.35)  # For each level of zoom.
_FOLDS_PER_STEP, _BOXES_PER_FOLD = 12, 10  # The most that one step of zoom opens.
_MIN_LETTERS_IN_FULL = 40
_HIT_TOLERANCE = 2


@dataclass(frozen=True)
class FoldView:
    """One state of the picture: the unfolded boxes, and the level of zoom."""

    boxes: frozenset[int]
    is_full: bool = False
    level: int = 0  # An index into `_MAGNIFICATIONS`.

    @property
    def magnification(self) -> float:
        return _MAGNIFICATIONS[self.level]


class FoldState:
    """A stack of views, so that zooming out retraces them.

    The first is the overview, which fits the pane. `folded` is the layout of the view on top:
    arrays with an entry for each item, where an item is a box or a fold.
    """

    def __init__(
        self, picture: TreePicture, names: Sequence[str], font: QFont, max_letters: int
    ) -> None:
        self.picture, self._tree = picture, picture.boxes
        self._views = [FoldView(frozenset({0}))]
        self.measure(names, font, max_letters)

    def measure(self, names: Sequence[str], font: QFont, max_letters: int) -> None:
        """Sizes the boxes for these names and this font, and lays the current view out again.

        Names are elided to `max_letters`; in full, to no fewer than `_MIN_LETTERS_IN_FULL`.
        """
        self.names, in_full = names, max(max_letters, _MIN_LETTERS_IN_FULL)
        self._brief_text = BoxText(self.picture, names, font, max_letters, is_full=False)
        self._full_text = BoxText(self.picture, names, font, in_full, is_full=True)
        self._overview_room: Size | None = None  # The room that the overview was chosen for.
        self._arrange()

    @property
    def view(self) -> FoldView:
        return self._views[-1]

    @property
    def text(self) -> BoxText:
        """The texts and sizes of the boxes in the current view, in full or in brief."""
        return self._full_text if self.view.is_full else self._brief_text

    @property
    def is_overview(self) -> bool:
        return len(self._views) == 1

    @property
    def nodes(self) -> list[int]:
        """The nodes that are unfolded."""
        return [node for box in self.view.boxes for node in self._tree.nodes[box]]

    # Changing the view.

    def show_overview(self, room: Size, full_room: Size | None = None) -> None:
        """Drops all zoomed views, and shows as many boxes as fit `room` in brief.

        They are shown in full if they then fit `full_room`. Without `full_room`, they are in full
        only if the whole tree then fits `room`.
        """
        del self._views[1:]
        if not self._overview_still_fits(room):
            boxes = frozenset(self._brief_text.layout.boxes_that_fit(room))
            may_be_full = full_room is not None or len(boxes) == len(self._tree.nodes)
            is_full = may_be_full and all(
                self._full_text.layout.arrange(boxes).size <= (full_room or room)
            )
            self._views, self._overview_room = [FoldView(boxes, is_full)], room
        self._arrange()

    def _overview_still_fits(self, room: Size) -> bool:
        """Whether the overview can be kept: the room has not grown, and still holds it.

        A notice bar that appears shrinks the room a little, for example.
        """
        before = self._overview_room
        if before is None or room[0] > before[0] or room[1] > before[1]:
            return False
        return room == before or all(self.text.layout.arrange(self.view.boxes).size <= room)

    def step_in(self, point: Floats, reach: float) -> None:
        """Zooms in one level, and partly opens the nearest folds within `reach` of a point."""
        boxes, distances = set(self.view.boxes), self._distances(point)
        near = np.flatnonzero(self.folded.is_fold & (distances < reach))
        for fold in near[np.argsort(distances[near])][:_FOLDS_PER_STEP]:
            below = self._tree.descendants(int(self.folded.boxes[fold]), self.view.boxes, depth=3)
            boxes.update(islice(below, _BOXES_PER_FOLD))
        self._push(frozenset(boxes), self.view.level + 1)

    def step_out(self) -> None:
        """Goes back to the previous view."""
        if not self.is_overview:
            self._views.pop()
            self._arrange()

    def unfold(self, box: int, room: Size) -> None:
        """Opens as much of the box's fold as fits the room, and at least one box."""
        shown = self.view.boxes
        first = next(self._tree.descendants(box, shown, depth=1))
        self._push(shown | {first} | self.text.layout.boxes_that_fit(room, box, shown), 0)

    def open_to(self, node: int, level: int) -> None:
        """Unfolds the path to the node and a few boxes below it, at zoom `level` or higher."""
        box = int(self._tree.box_of[node])
        below = islice(self._tree.descendants(box, (), depth=2), _BOXES_PER_FOLD)
        self._push(self.view.boxes.union(self._tree.path_to_root(box), below), level)

    def _push(self, boxes: frozenset[int], level: int) -> None:
        """Adds a view of these boxes, unless it equals the current one.

        `level` is clamped between the current level and the highest, so 0 keeps the current one.
        """
        level = min(max(level, self.view.level), len(_MAGNIFICATIONS) - 1)
        view = FoldView(boxes, self.view.is_full or level >= FULL_LEVEL, level)
        if view != self.view:
            self._views.append(view)
            self._arrange()

    def _arrange(self) -> None:
        self.folded = self.text.layout.arrange(self.view.boxes)

    # Where things are.

    def is_shown(self, node: int) -> bool:
        return int(self._tree.box_of[node]) in self.view.boxes

    def rectangle_of(self, node: int) -> Floats:
        """Returns the left, top, right and bottom of a node that is unfolded."""
        box = int(self._tree.box_of[node])
        nodes = self._tree.nodes[box]
        left, top, right, _ = self.folded.rectangle_of(box)
        top += sum(map(self.text.node_height, nodes[: nodes.index(node)]))
        return np.array([left, top, right, top + self.text.node_height(node)])

    def _distances(self, point: Floats) -> Floats:
        """Returns the distance from a point to each item of `folded`, box or fold."""
        rectangles = self.folded.rectangles
        gaps = np.maximum(np.maximum(rectangles[:, :2] - point, point - rectangles[:, 2:]), 0)
        return np.asarray(np.hypot(*gaps.T))

    def box_near(self, point: Floats) -> int:
        """Returns the box nearest to a point. A fold counts as the box whose branches it hides."""
        return int(self.folded.boxes[self._distances(point).argmin()])

    def node_and_fold_at(self, point: Floats) -> tuple[int | None, int | None]:
        """Returns (node, None), (None, index in `folded`), or (None, None) if nothing is hit."""
        distances = self._distances(point)
        item = int(distances.argmin())
        if distances[item] > _HIT_TOLERANCE:
            return None, None
        if self.folded.is_fold[item]:
            return None, item
        # The nodes of a box are stacked: take the first whose bottom edge is below the point.
        *upper, lowest = self._tree.nodes[self.folded.boxes[item]]
        return next((at for at in upper if point[1] < self.rectangle_of(at)[3]), lowest), None

    def neighbour(self, node: int, right: int, down: int) -> int:
        """Returns the node that an arrow key leads to, which may be folded, or else `node` itself.

        `right` and `down` are -1, 0 or 1. Left is the parent, and right the first child. Up and
        down go along the column of nodes whose boxes have the same depth.
        """
        tree, box = self._tree, int(self._tree.box_of[node])
        if right < 0:
            return node if self.picture.parents[node] < 0 else int(self.picture.parents[node])
        if right > 0:
            chain = [*tree.nodes[box], *(tree.nodes[child][0] for child in tree.children[box][:1])]
            return chain[min(chain.index(node) + 1, len(chain) - 1)]
        if down > 0 and box and node == tree.nodes[box][-1]:  # The next sibling, even if folded.
            siblings = tree.children[tree.parents[box]]
            if box != siblings[-1]:
                return tree.nodes[siblings[siblings.index(box) + 1]][0]
        column = [at for at in self.nodes if tree.depths[tree.box_of[at]] == tree.depths[box]]
        column.sort(key=lambda other: down * self.rectangle_of(other)[1])
        return column[min(column.index(node) + 1, len(column) - 1)]
