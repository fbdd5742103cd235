"""Draws the tree decomposition, always at a size that can be read. What has no room is folded.

A node is a bag, or a node of the nice decomposition, and a box holds one or a few nodes. The
overview is the view that fits the pane. Zooming goes by levels, from 0 to 3. Each magnifies a
little and unfolds branches, and from FULL_LEVEL on a box also names the members that it shares with
its parent. `TreeCanvas` adds the mouse and the keys.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Self

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, QSize
from PySide6.QtGui import QFont, QPainter, QPixmap

from shapley_gui.drawing.folding import Size
from shapley_gui.drawing.tree_picture import TreePicture
from shapley_gui.network import Bools, Floats
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.change_detector import ChangeDetector
from shapley_gui.ui.common.widgets import new_timer
from shapley_gui.ui.pictures.canvas import FILE_WIDTH, MAX_EXPORTED_NAME, STALE_OPACITY, Canvas
from shapley_gui.ui.pictures.labels import pixel_font
from shapley_gui.ui.pictures.legend import Legend
from shapley_gui.ui.pictures.tree.fold_state import FULL_LEVEL, FoldState
from shapley_gui.ui.pictures.tree.painting import TreePainter
from shapley_gui.ui.state.document import Selection

_MARGIN = 6
_ZOOM_PER_STEP = 1.25  # A little less than one notch of the wheel.
_UNFOLD_REACH = 0.6  # Zooming opens the folds within this share of the pane from the pointer.
_MAX_NAME, _MAX_NAME_IN_LEGEND = 22, 20  # In letters.
_DEFER_PAINT_ABOVE_NODES = 500  # In nodes.
_PRINTABLE_SIZE: Size = (1000, 1300)  # A file up to this size can be read when printed on one page.
_MAX_FILE: Size = (6000, 6000)  # A larger one is hard to open.
_MIN_FILE_HEIGHT, _MAX_WIDTH_FOR_LEGEND = 120, 1400  # In a wider file the legend is scaled up.


class TreeView(Canvas):
    """Shows a `TreePicture` and the selection. Coordinates are the layout's pixels at zoom 1.

    `is_export` is set on a hidden copy of the view that is drawn for a file or a report.
    """

    y_direction = 1  # y points down.
    shown: TreePicture | None
    _fold_state: FoldState | None = None

    def __init__(self) -> None:
        super().__init__("Tree decomposition picture")
        self.selected_node: int | None = None
        self.highlighted: Bools = np.empty(0, np.bool_)  # The nodes that hold a selected vertex.
        self._refit = new_timer(self, 0, self._fit_overview)
        self._pending_zoom = 1.0  # Small turns of the wheel add up to a step.
        self._is_laid_out_for_file = self._source_shows_shared = False  # For an export.
        self._pixmap, self._pixmap_inputs = QPixmap(), ChangeDetector()

    @property
    def fold_state(self) -> FoldState:
        """Which boxes are unfolded, and where they are. Exists only while a picture is shown."""
        assert self._fold_state is not None
        return self._fold_state

    def content_changed(self) -> None:
        """Reacts to a change of `shown`: lays out a new picture, or resizes boxes for new names.

        A large picture is painted after a short pause, so that the window can handle events first.
        """
        if self.shown is None:
            self._fold_state = None
        elif self._fold_state is None or self.fold_state.picture is not self.shown:
            self._start_on(self.shown)
            if len(self.shown.bags) > _DEFER_PAINT_ABOVE_NODES:
                self.defer_painting()
        elif self.fold_state.names != self.names:
            self._measure_again()

    def _start_on(self, picture: TreePicture) -> None:
        """Shows a new picture's overview, or the bag that was zoomed in on if it has that bag."""
        old, focused_node = self._fold_state, None
        if old is not None and not old.is_overview:
            node = old.picture.boxes.nodes[old.box_near(self._focus_point())][0]
            focused_node = old.picture.counterpart(node, picture)
        self.selected_node, self.highlighted = None, picture.nodes_holding(frozenset())
        self._fold_state = FoldState(picture, self.names, *self._font_and_name_limit())
        self.arrange()
        self._fit_overview()
        if old is not None and focused_node is not None:
            self.zoom_to(focused_node, old.view.level)

    def _font_and_name_limit(self) -> tuple[QFont, int]:
        """Returns the font of the boxes, and the most letters of a name."""
        font = pixel_font(self.font(), self.small_font().pixelSize() - 1)
        return font, MAX_EXPORTED_NAME if self.is_export else _MAX_NAME

    def _measure_again(self) -> None:
        """Sizes the boxes for new names or a new font."""
        with self._refolding():
            self.fold_state.measure(self.names, *self._font_and_name_limit())
        self._fit_overview()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange and self.shown is not None:
            self._measure_again()

    def show_selection(self, selection: Selection) -> None:
        is_new = selection.node != self.selected_node
        self.selected, self.selected_node = selection.vertices, selection.node
        if self.shown is not None:
            self.highlighted = self.shown.nodes_holding(selection.vertices)
            if selection.node is not None and is_new:
                self.reveal_node(selection.node)
        self.redraw()

    def topmost_highlighted(self) -> int:
        """Returns the topmost node that holds a selected vertex, or else the root."""
        tree = self.fold_state.picture.boxes
        if not self.highlighted.any():
            return tree.nodes[0][0]
        box = int(tree.box_of[self.highlighted].min())
        return next(node for node in tree.nodes[box] if self.highlighted[node])

    # Zooming and unfolding.

    def scale_at(self, zoom: float) -> Floats:
        """Returns the scales of x and y, which are both the zoom."""
        return np.full(2, zoom)

    def _room(self, zoom: float) -> Size:
        """Returns how much of the layout the pane has room for at this zoom."""
        width, height = np.maximum(self.plot_size - 2 * _MARGIN, 1) / zoom
        return float(width), float(height)

    def clamp_centre(self, centre: Floats) -> Floats:
        """Keeps any part of the pane from being empty while a part of the tree is out of view."""
        reach = np.minimum(self._room(self.zoom), self.bounds[1] - self.bounds[0]) / 2
        return np.clip(centre, self.bounds[0] + reach, self.bounds[1] - reach)

    @contextmanager
    def _refolding(self, anchor: int = 0) -> Iterator[None]:
        """Wraps a change of the fold state, and then moves the view to suit the new layout.

        The box `anchor`, or its nearest ancestor that is still shown, stays where it is.
        """
        state, before = self.fold_state, self.fold_state.folded
        yield
        box = next(at for at in state.picture.boxes.path_to_root(anchor) if at in state.view.boxes)
        zoom = state.view.magnification
        offset = (self.centre - before.rectangle_of(box)[:2]) * self.zoom / zoom
        self.bounds = state.folded.bounds
        self.set_view(state.folded.rectangle_of(box)[:2] + offset, zoom)

    def fit(self) -> None:
        """Shows the overview. A file keeps the view that `prepare_for_file` chose."""
        if self.shown is not None and not self._is_laid_out_for_file:
            with self._refolding():
                self.fold_state.show_overview(self._room(1.0))
            self.reveal_node(self.shown.boxes.nodes[0][0])

    def arrange(self) -> None:
        """Fits the plot to a new size of the widget, and then the overview to the plot."""
        super().arrange()
        self._refit.start()  # Deferred, since showing a notice resizes the pane several times.

    def _fit_overview(self) -> None:
        """Fits the overview anew if it is what shows. An export waits until it has its size."""
        if self.shown is not None and self.fold_state.is_overview and not self.is_export:
            self.fit()

    def zoom_by(self, factor: float, at: QPointF | None = None) -> None:
        """Zooms one level in or out, once the product of the factors in one direction is a step."""
        is_same_direction = (factor > 1) == (self._pending_zoom > 1)
        self._pending_zoom = factor * (self._pending_zoom if is_same_direction else 1)
        if self.shown is None or 1 / _ZOOM_PER_STEP < self._pending_zoom < _ZOOM_PER_STEP:
            return
        self._pending_zoom, point = 1.0, self._focus_point() if at is None else self.to_point(at)
        with self._refolding(self.fold_state.box_near(point)):
            if factor > 1:
                self.fold_state.step_in(point, max(self._room(self.zoom)) * _UNFOLD_REACH)
            else:
                self.fold_state.step_out()
        self._fit_overview()  # The pane may have changed its size meanwhile.

    def _focus_point(self) -> Floats:
        """Returns the middle of the selected node if that is unfolded, or else of the view."""
        node = self.selected_node
        is_shown = node is not None and self.fold_state.is_shown(node)
        return self.point_of(node) if node is not None and is_shown else self.centre

    def point_of(self, node: int) -> Floats:
        """Returns the middle of a node that is unfolded."""
        return np.asarray(self.fold_state.rectangle_of(node).reshape(2, 2).mean(axis=0))

    def zoom_to(self, node: int, level: int = FULL_LEVEL) -> None:
        """Unfolds the path to a node and centres on it. Zooms in to `level`, but never out."""
        with self._refolding():
            self.fold_state.open_to(node, level)
        self.set_view(self.point_of(node), self.zoom)

    def reveal_node(self, node: int) -> None:
        """Brings a node into view, unfolding the path to it if need be."""
        if self.fold_state.is_shown(node):
            self._scroll_to(self.fold_state.rectangle_of(node)[None])
        else:
            self.zoom_to(node, level=0)

    def unfold(self, box: int) -> None:
        """Opens the fold under a box, and scrolls to what it held."""
        state, before = self.fold_state, list(self.fold_state.view.boxes)
        with self._refolding(box):
            state.unfold(box, self._room(self.zoom))
        self._scroll_to(state.folded.rectangles[~np.isin(state.folded.boxes, before)])

    def _scroll_to(self, rectangles: Floats) -> None:
        """Scrolls as little as shows the rectangles. Where not all fit, the top left wins."""
        half = np.array(self._room(self.zoom)) / 2
        centre = np.maximum(self.centre, rectangles[:, 2:].max(axis=0) - half)
        self.set_view(np.minimum(centre, rectangles[:, :2].min(axis=0) + half), self.zoom)

    # Drawing.

    def _tree_painter(self) -> TreePainter:
        state = self.fold_state
        return TreePainter(state.picture, state.text, state.folded, self.theme)

    def draw_above(self, painter: QPainter, area: QRectF) -> None:
        if self.shown is None:
            return
        tree = self._tree_painter()
        visible = np.concatenate([self.to_point(area.topLeft()), self.to_point(area.bottomRight())])
        painter.setOpacity(STALE_OPACITY if self.is_stale else 1.0)
        if not self.is_export:
            painter.drawPixmap(0, 0, self._cached_pixmap(tree, visible))
        self._transform_to_layout(painter)
        if self.is_export:
            tree.paint(painter, visible)
        tree.paint_selection(painter, visible, self.highlighted, self.selected_node)

    def _transform_to_layout(self, painter: QPainter) -> None:
        painter.translate(*(self.to_pixels(np.zeros(2)).round() + 0.5))  # For sharp thin lines.
        painter.scale(self.zoom, self.zoom)

    def _cached_pixmap(self, tree: TreePainter, visible: Floats) -> QPixmap:
        """Returns the visible part without the selection, since most repaints change only that."""
        ratio = self.devicePixelRatioF()
        if self._pixmap_inputs.changed(tree.folded, *visible, self.zoom, self.theme, ratio):
            self._pixmap = QPixmap(*np.ceil(self.plot_size * ratio).astype(int).tolist())
            self._pixmap.setDevicePixelRatio(ratio)
            self._pixmap.fill(self.theme.background)
            with QPainter(self._pixmap) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                self._transform_to_layout(painter)
                tree.paint(painter, visible)
        return self._pixmap

    def fill_legend(self, legend: Legend) -> None:
        if self.shown is None:
            return
        selected_name = "some selected" if self.highlighted.any() else ""
        if selected_name and len(self.selected) == 1:
            selected_name = formatting.elide(self.names[min(self.selected)], _MAX_NAME_IN_LEGEND)
        self._tree_painter().fill_legend(legend, selected_name)

    # Exporting.

    def copy_content(self, source: Self, *, with_selection: bool) -> None:
        """Makes this hidden copy show what `source` shows, for an export."""
        super().copy_content(source, with_selection=with_selection)
        if with_selection:
            self.selected_node, self.highlighted = source.selected_node, source.highlighted
            self._source_shows_shared = source.fold_state.view.is_full

    def export_height(self, width: int) -> int:
        """Fits the overview into the canvas's present height, and returns the height it needs."""
        margins_and_legend = 2 * _MARGIN + self.legend_height_for(width)
        with self._refolding():
            self.fold_state.show_overview((width - 2 * _MARGIN, self.height() - margins_and_legend))
        return int(self.fold_state.folded.size[1]) + 2 + margins_and_legend

    def prepare_for_file(self) -> QSize:
        """Unfolds as much as a file can hold, and returns the size that the file needs.

        Shared members are named if the screen names them, or if the result still fits a printed
        page.
        """
        with self._refolding():
            full_room = (np.inf, np.inf) if self._source_shows_shared else _PRINTABLE_SIZE
            self.fold_state.show_overview(_MAX_FILE, full_room)
        self._is_laid_out_for_file = True
        width, height = (self.fold_state.folded.size + 4 * _MARGIN).astype(int).tolist()
        width = max(width, FILE_WIDTH)
        self.legend_scale = max(1.0, width / _MAX_WIDTH_FOR_LEGEND)
        return QSize(width, max(height, _MIN_FILE_HEIGHT) + self.legend_height_for(width))
