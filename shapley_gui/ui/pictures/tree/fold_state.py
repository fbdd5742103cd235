"""Which boxes of the tree are unfolded, and where that puts them.

Points are in the pixels of the layout, with y pointing down.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np
from PySide6.QtGui import QFont

from shapley_gui.drawing.folding import Size
from shapley_gui.drawing.tree_picture import TreePicture
from shapley_gui.network import Floats
from shapley_gui.ui.pictures.tree.box_text import BoxText

FULL_LEVEL = 2
"""From this level of zoom on, the shared members are named too."""
_MAGNIFICATIONS = (1.0, 1.1, 1.2, 1.35)
_FOLDS_A_STEP, _BOXES_A_FOLD = 12, 10


@dataclass(frozen=True)
class FoldView:
    boxes: frozenset[int]
    """Those that are not folded."""
    is_full: bool = False
    level: int = 0

    @property
    def magnification(self) -> float:
        return _MAGNIFICATIONS[self.level]


class FoldState:
    """Keeps the overview and every later view, so that zooming out can go back through them."""

    def __init__(
        self, picture: TreePicture, names: Sequence[str], font: QFont, longest: int
    ) -> None:
        self.picture, self._tree = picture, picture.boxes
        self._views = [FoldView(frozenset({0}))]
        self.measure(names, font, longest)

    def measure(self, names: Sequence[str], font: QFont, longest: int) -> None:
        """Sizes the boxes for these names, which are cut to `longest` letters in brief."""
        self._in_brief = BoxText(self.picture, names, font, longest, is_full=False)
        self._in_full = BoxText(self.picture, names, font, max(longest, 40), is_full=True)
        self._overview_room: Size | None = None
        self._arrange()

    @property
    def view(self) -> FoldView:
        return self._views[-1]

    @property
    def text(self) -> BoxText:
        return self._in_full if self.view.is_full else self._in_brief

    @property
    def is_overview(self) -> bool:
        return len(self._views) == 1

    @property
    def nodes(self) -> list[int]:
        """Those that are not folded."""
        return [node for box in self.view.boxes for node in self._tree.nodes[box]]

    # Changing the view.

    def show_overview(self, room: Size, full_room: Size | None = None) -> None:
        """In full only where all that is shown fits `full_room`, or else the whole tree `room`."""
        if not self._overview_suits(room):
            boxes = frozenset(self._in_brief.layout.boxes_that_fit(room))
            may_be_full = full_room is not None or len(boxes) == len(self._tree.nodes)
            is_full = may_be_full and all(
                self._in_full.layout.arrange(boxes).size <= (full_room or room)
            )
            self._views, self._overview_room = [FoldView(boxes, is_full)], room
        del self._views[1:]
        self._arrange()

    def _overview_suits(self, room: Size) -> bool:
        """A pane that shrinks a little, as when a notice appears, may still hold the same."""
        before, overview = self._overview_room, self._views[0]
        if before is None or room[0] > before[0] or room[1] > before[1]:
            return False
        text = self._in_full if overview.is_full else self._in_brief
        return room == before or all(text.layout.arrange(overview.boxes).size <= room)

    def step_in(self, point: Floats, reach: float) -> None:
        """Opens the folds around a point a little."""
        boxes, distances = set(self.view.boxes), self.distances(point)
        near = np.flatnonzero(self.folded.is_fold & (distances < reach))
        for fold in near[np.argsort(distances[near])][:_FOLDS_A_STEP]:
            below = self._tree.by_weight(int(self.folded.boxes[fold]), self.view.boxes, 3)
            boxes.update(islice(below, _BOXES_A_FOLD))
        self._go_on_to(frozenset(boxes), self.view.level + 1)

    def step_out(self) -> None:
        if not self.is_overview:
            self._views.pop()
            self._arrange()

    def unfold(self, box: int, room: Size) -> None:
        """Opens as much of the box's fold as fits the room, and at least one box."""
        shown = self.view.boxes
        first = next(self._tree.by_weight(box, shown, 1))
        self._go_on_to(shown | {first} | self.text.layout.boxes_that_fit(room, box, shown), 0)

    def open_to(self, node: int, level: int) -> None:
        """Unfolds the way to the node, and what lies just below it."""
        box = int(self._tree.box_of[node])
        below = islice(self._tree.by_weight(box, (), 2), _BOXES_A_FOLD)
        self._go_on_to(self.view.boxes.union(self._tree.path_to(box), below), level)

    def _go_on_to(self, boxes: frozenset[int], level: int) -> None:
        level = min(max(level, self.view.level), len(_MAGNIFICATIONS) - 1)
        is_full = self.view.is_full or level >= FULL_LEVEL
        view = replace(self.view, boxes=boxes, is_full=is_full, level=level)
        if view != self.view:
            self._views.append(view)
            self._arrange()

    def _arrange(self) -> None:
        self.folded = self.text.layout.arrange(self.view.boxes)

    # Where things are.

    def is_shown(self, node: int) -> bool:
        return int(self._tree.box_of[node]) in self.view.boxes

    def rectangle_of(self, node: int) -> Floats:
        """Left, top, right and bottom of a node that is shown."""
        box = int(self._tree.box_of[node])
        run = self._tree.nodes[box]
        left, top, right, _ = self.folded.rectangles[self.folded.item_of(box)]
        top += sum(map(self.text.node_height, run[: run.index(node)]))
        return np.array([left, top, right, top + self.text.node_height(node)])

    def distances(self, point: Floats) -> Floats:
        """To each box and fold."""
        rectangles = self.folded.rectangles
        gaps = np.maximum(np.maximum(rectangles[:, :2] - point, point - rectangles[:, 2:]), 0)
        return np.asarray(np.hypot(*gaps.T))

    def box_near(self, point: Floats) -> int:
        return int(self.folded.boxes[self.distances(point).argmin()])

    def at(self, point: Floats) -> tuple[int | None, int | None]:
        """The node at a point, and the fold there, as an item of `folded`."""
        distances = self.distances(point)
        item = int(distances.argmin())
        if distances[item] > 2:
            return None, None
        if self.folded.is_fold[item]:
            return None, item
        run = self._tree.nodes[self.folded.boxes[item]]
        return next((node for node in run if point[1] < self.rectangle_of(node)[3]), run[-1]), None

    def neighbour(self, node: int, right: int, down: int) -> int:
        """The parent, the weightiest child, or the next along the column. It may be folded."""
        tree, box = self._tree, int(self._tree.box_of[node])
        if right < 0:
            return node if self.picture.parents[node] < 0 else int(self.picture.parents[node])
        if right > 0:
            run = [*tree.nodes[box], *(tree.nodes[child][0] for child in tree.children[box][:1])]
            return run[min(run.index(node) + 1, len(run) - 1)]
        column = [at for at in self.nodes if tree.columns[tree.box_of[at]] == tree.columns[box]]
        if down > 0 and box and node == tree.nodes[box][-1]:
            siblings = tree.children[tree.parents[box]]
            if box != siblings[-1]:
                return tree.nodes[siblings[siblings.index(box) + 1]][0]
        column.sort(key=lambda other: down * self.rectangle_of(other)[1])
        return column[min(column.index(node) + 1, len(column) - 1)]
