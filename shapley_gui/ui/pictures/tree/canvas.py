"""The tree decomposition, always at a size that can be read. What has no room is folded.

So zooming in does more than magnify: it unfolds branches, and then names the shared members.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QFont, QKeyEvent, QPainter, QPixmap

from shapley_gui.drawing.folding import FoldedTree, Size
from shapley_gui.drawing.tree_picture import TreePicture
from shapley_gui.network import Bools, Floats
from shapley_gui.notices import counted
from shapley_gui.ui.common import formatting
from shapley_gui.ui.pictures.canvas import LONGEST_EXPORTED_NAME, Canvas
from shapley_gui.ui.pictures.labels import pixel_font, text_pixels
from shapley_gui.ui.pictures.legend import Legend
from shapley_gui.ui.pictures.tree.fold_state import FULL_LEVEL, FoldState
from shapley_gui.ui.pictures.tree.painting import TreePainter
from shapley_gui.ui.state.document import Selection

_MARGIN = 6
_FLIP = np.array([1.0, -1.0])
"""Between the layout, where y points down, and the canvas, where it points up."""
_ZOOM_A_STEP = 1.25
"""A little less than one notch of the wheel."""
_LONGEST_NAME = 22
_SLOW_TO_FIT = 500
_SHEET: Size = (1000, 1300)
"""A file of up to this size can still be read when it is printed on one page."""
_LARGEST_FILE: Size = (6000, 6000)
_ARROWS = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}


@dataclass(frozen=True)
class TreeScene:
    picture: TreePicture
    names: tuple[str, ...]
    is_stale: bool


class TreeCanvas(Canvas):
    picked = Signal(object)
    fold_state: FoldState | None = None
    shown: TreeScene | None = None

    def __init__(self) -> None:
        super().__init__("Tree decomposition picture")
        self.selection = Selection()
        self.highlighted: Bools = np.empty(0, np.bool_)
        self._refit = QTimer(self, singleShot=True, interval=0)
        self._refit.timeout.connect(self._fit_overview)
        self._wheel = 1.0
        self._has_just_unfolded = False
        self._file_is_full = False
        self._is_file = False
        self._pixmap = QPixmap()
        self._pixmap_from: tuple[object, ...] = ()

    def show_scene(self, scene: TreeScene | None) -> None:
        before, self.shown = self.shown, scene
        if scene is None:
            self.fold_state = None
        elif before is None or before.picture is not scene.picture:
            self._start_on(scene)
            if len(scene.picture.bags) > _SLOW_TO_FIT:
                self.paint_after_a_pause()
        elif before.names != scene.names:
            self._measure_again()
        self.repaint_layers()

    def _start_on(self, scene: TreeScene) -> None:
        """Where the new picture has the bag that was being looked at, the view stays on it."""
        old, watched = self.fold_state, None
        if old is not None and not old.is_overview:
            node = old.picture.boxes.nodes[old.box_near(self._focus())][0]
            watched = old.picture.counterpart(node, scene.picture)
        self.selection, self.highlighted = Selection(), scene.picture.nodes_holding(frozenset())
        self.fold_state = FoldState(scene.picture, scene.names, *self._lettering())
        self.arrange()
        self._fit_overview()
        if old is not None and watched is not None:
            self.zoom_to(watched, old.view.level)

    def _lettering(self) -> tuple[QFont, int]:
        font = pixel_font(self.font(), text_pixels(self.font()) - 1)
        return font, LONGEST_EXPORTED_NAME if self.is_export else _LONGEST_NAME

    def _measure_again(self) -> None:
        if self.fold_state is not None and self.shown is not None:
            self._change(partial(self.fold_state.measure, self.shown.names, *self._lettering()))
            self._fit_overview()

    def show_selection(self, selection: Selection) -> None:
        is_new, self.selection = selection.node != self.selection.node, selection
        if self.shown is not None:
            self.highlighted = self.shown.picture.nodes_holding(selection.vertices)
            if selection.node is not None and is_new:
                self.reveal_node(selection.node)
        self.repaint_layers()

    # Zooming and fold_state.

    def scale_at(self, zoom: float) -> Floats:
        return np.full(2, zoom)

    def _room(self, zoom: float) -> Size:
        width, height = np.maximum(self.plot_size - 2 * _MARGIN, 1) / zoom
        return float(width), float(height)

    def clamp_centre(self, middle: Floats) -> Floats:
        """No part of the pane stays empty while a part of the tree is out of view."""
        reach = np.minimum(self._room(self.zoom), self.bounds[1] - self.bounds[0]) / 2
        return np.clip(middle, self.bounds[0] + reach, self.bounds[1] - reach)

    def _change(self, act: Callable[[], object], anchor: int = 0) -> None:
        """The box `anchor`, or the nearest above it that is still shown, stays where it is."""
        assert self.fold_state is not None
        before = self.fold_state.folded
        act()
        view, now = self.fold_state.view, self.fold_state.folded
        box = next(at for at in self.fold_state.picture.boxes.path_to(anchor) if at in view.boxes)
        offset = (self.middle - _corner_of(before, box)) * self.zoom / view.magnification
        low, high = now.rectangles[:, :2].min(axis=0), now.rectangles[:, 2:].max(axis=0)
        self.bounds = np.array([(low[0], -high[1]), (high[0], -low[1])])
        self.set_view(_corner_of(now, box) + offset, view.magnification)

    def fit(self) -> None:
        if self.fold_state is not None and not self._is_file:
            self._change(partial(self.fold_state.show_overview, self._room(1.0)))
            self.reveal_node(self.fold_state.picture.boxes.nodes[0][0])

    def arrange(self) -> None:
        """A notice resizes the pane several times over, so the overview follows a turn later."""
        super().arrange()
        self._refit.start()

    def _fit_overview(self) -> None:
        """A twin on paper is fitted only once it has its size, since fitting takes time."""
        if self.fold_state is not None and self.fold_state.is_overview and not self.is_export:
            self.fit()

    def zoom_by(self, factor: float, at: QPointF | None = None) -> None:
        self._wheel = factor * (self._wheel if (factor > 1) == (self._wheel > 1) else 1)
        if self.fold_state is None or 1 / _ZOOM_A_STEP < self._wheel < _ZOOM_A_STEP:
            return
        self._wheel, point = 1.0, self._focus() if at is None else self.to_point(at) * _FLIP
        step_in = partial(self.fold_state.step_in, point, max(self._room(self.zoom)) * 0.6)
        self._change(
            step_in if factor > 1 else self.fold_state.step_out, self.fold_state.box_near(point)
        )
        self._fit_overview()  # The pane may have changed its size meanwhile.

    def _focus(self) -> Floats:
        """In the layout: the selected node if it is shown, or else the middle of the view."""
        node = self.selection.node
        if self.fold_state is not None and node is not None and self.fold_state.is_shown(node):
            return np.asarray(self.point_of(node) * _FLIP)
        return np.asarray(self.middle * _FLIP)

    def zoom_to(self, node: int, level: int = FULL_LEVEL) -> None:
        assert self.fold_state is not None
        self._change(partial(self.fold_state.open_to, node, level))
        self.set_view(self.point_of(node), self.zoom)

    def reveal_node(self, node: int) -> None:
        assert self.fold_state is not None
        if self.fold_state.is_shown(node):
            self._bring_into_view(self.fold_state.rectangle_of(node)[None])
        else:
            self.zoom_to(node, level=0)

    def _unfold(self, box: int) -> None:
        assert self.fold_state is not None
        before = list(self.fold_state.view.boxes)
        self._change(partial(self.fold_state.unfold, box, self._room(self.zoom)), box)
        folded = self.fold_state.folded
        self._bring_into_view(folded.rectangles[~np.isin(folded.boxes, before)])

    def _bring_into_view(self, rectangles: Floats) -> None:
        """By the shortest way. Where not all fits, the top left wins."""
        half, middle = np.array(self._room(self.zoom)) / 2, self.middle * _FLIP
        middle = np.maximum(middle, rectangles[:, 2:].max(axis=0) - half)
        middle = np.minimum(middle, rectangles[:, :2].min(axis=0) + half)
        self.set_view(middle * _FLIP, self.zoom)

    def point_of(self, node: int) -> Floats:
        """The middle of a node that is not folded."""
        assert self.fold_state is not None
        point: Floats = self.fold_state.rectangle_of(node).reshape(2, 2).mean(axis=0) * _FLIP
        return point

    def topmost_highlighted(self) -> int:
        """The node that names a selected vertex as new. With none selected, the root."""
        assert self.shown is not None
        tree = self.shown.picture.boxes
        if not self.highlighted.any():
            return tree.nodes[0][0]
        return next(
            node
            for node in tree.nodes[int(tree.box_of[self.highlighted].min())]
            if self.highlighted[node]
        )

    # Drawing and exporting.

    def _tree_painter(self, fold_state: FoldState) -> TreePainter:
        return TreePainter(fold_state.picture, fold_state.text, fold_state.folded, self.theme)

    def draw_above(self, painter: QPainter, area: QRectF) -> None:
        if self.shown is None or self.fold_state is None:
            return
        tree = self._tree_painter(self.fold_state)
        corners = np.array([self.to_point(area.topLeft()), self.to_point(area.bottomRight())])
        visible = (corners * _FLIP).ravel()
        painter.save()
        painter.setOpacity(0.35 if self.shown.is_stale else 1.0)
        if not self.is_export:
            painter.drawPixmap(0, 0, self._pixmap_of(tree, visible))
        self._go_to_layout(painter)
        if self.is_export:
            tree.paint(painter, visible)
        tree.paint_selection(painter, visible, self.highlighted, self.selection.node)
        painter.restore()

    def _go_to_layout(self, painter: QPainter) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.translate(*(self.to_pixels(np.zeros(2)).round() + 0.5))  # For sharp thin lines.
        painter.scale(self.zoom, self.zoom)

    def _pixmap_of(self, tree: TreePainter, visible: Floats) -> QPixmap:
        """Kept, since most repaints change only the selection."""
        ratio = self.devicePixelRatioF()
        inputs = (tree.folded, tuple(visible), self.zoom, self.theme, ratio)
        if inputs != self._pixmap_from:
            self._pixmap_from, self._pixmap = (
                inputs,
                QPixmap(*np.ceil(self.plot_size * ratio).astype(int).tolist()),
            )
            self._pixmap.setDevicePixelRatio(ratio)
            self._pixmap.fill(self.theme.background)
            with QPainter(self._pixmap) as painter:
                self._go_to_layout(painter)
                tree.paint(painter, visible)
        return self._pixmap

    def fill_legend(self, legend: Legend) -> None:
        if self.fold_state is None or self.shown is None:
            return
        chosen, lit_for = self.selection.vertices, ""
        if self.highlighted.any():
            is_one = len(chosen) == 1
            lit_for = (
                formatting.elide(self.shown.names[min(chosen)], 20) if is_one else "some selected"
            )
        self._tree_painter(self.fold_state).fill_legend(legend, lit_for)

    @property
    def can_export(self) -> bool:
        return self.shown is not None and not self.shown.is_stale

    def twin(self) -> "TreeCanvas":
        twin = TreeCanvas()
        twin.is_export = True
        twin.show_scene(self.shown)
        return twin

    def take_marks_from(self, shown: Self) -> None:
        self.selection, self.highlighted = shown.selection, shown.highlighted
        self._file_is_full = shown.fold_state is not None and shown.fold_state.view.is_full

    def height_for(self, width: int) -> int:
        """What the tree needs of the canvas's present height."""
        assert self.fold_state is not None
        around = 2 * _MARGIN + self.legend_height(width)
        room = (width - 2 * _MARGIN, self.height() - around)
        self._change(partial(self.fold_state.show_overview, room))
        return int(self.fold_state.folded.size[1]) + 2 + around

    def prepare_for_file(self) -> QSize:
        """Unfolded, unless that would be too large to open."""
        assert self.fold_state is not None
        full_room = (np.inf, np.inf) if self._file_is_full else _SHEET
        self._change(partial(self.fold_state.show_overview, _LARGEST_FILE, full_room))
        self._is_file = True
        width, height = (self.fold_state.folded.size + 4 * _MARGIN).astype(int).tolist()
        width = max(width, 720)
        self.legend_scale = max(1.0, width / 1400)
        return QSize(width, max(height, 120) + self.legend_height(width))

    # The mouse and the keys.

    def _at(self, at: QPointF) -> tuple[int | None, int | None]:
        return self.fold_state.at(self.to_point(at) * _FLIP) if self.fold_state else (None, None)

    def click(self, at: QPointF, *, adds: bool) -> None:
        node, fold = self._at(at)
        self._has_just_unfolded = fold is not None
        if fold is None or self.fold_state is None:
            self.picked.emit(Selection(node=node))
        else:
            self._unfold(int(self.fold_state.folded.boxes[fold]))

    def right_click(self, at: QPointF) -> None:
        if (node := self._at(at)[0]) is not None:
            self.picked.emit(Selection(node=node))

    def double_click(self, at: QPointF) -> None:
        if self._has_just_unfolded:  # Something else lies under the pointer by now.
            return
        if (node := self._at(at)[0]) is None:
            super().double_click(at)
        else:
            self.picked.emit(Selection(node=node))
            self.zoom_to(node)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        node = self.selection.node
        if self.fold_state is None or event.key() not in _ARROWS:
            event.ignore()
        elif node is None:
            self.picked.emit(Selection(node=self.topmost_highlighted()))
        else:
            self.reveal_node(node)
            arrow = _ARROWS[Qt.Key(event.key())]
            self.picked.emit(Selection(node=self.fold_state.neighbour(node, *arrow)))

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange:
            self._measure_again()

    def tooltip_at(self, at: QPointF) -> str:
        if self.shown is None or self.fold_state is None:
            return ""
        (node, fold), picture, names = self._at(at), self.shown.picture, self.shown.names
        if fold is not None:
            hidden = int(self.fold_state.folded.hidden[fold])
            what = counted(hidden, "folded step" if picture.nice else "folded bag")
            return formatting.tooltip(what, ["Click to unfold."])
        if node is None:
            return ""
        new, shared = ([names[vertex] for vertex in part] for part in picture.members(node))
        lines = [formatting.name_list(new + shared if picture.nice else new, 40)]
        if shared and not picture.nice:
            lines.append(f"Shared with its parent: {formatting.name_list(shared, 40)}")
        return formatting.tooltip(formatting.node_name(picture, node, names), lines)


def _corner_of(folded: FoldedTree, box: int) -> Floats:
    corner: Floats = folded.rectangles[folded.item_of(box), :2] * _FLIP
    return corner
