"""The base class of every picture and plot: its content, its export, and its mouse handling.

The base classes `ZoomView` and `PaintedView` provide its geometry and its painting. The widget
holds the plot, margins (left, top, right, bottom) around that, and a legend at the bottom. An
argument `at` is in pixels from the plot's top left corner.
"""

from typing import Any, Self

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, QSize, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QToolTip

from shapley_gui.network import Floats
from shapley_gui.ui.pictures.drawing import Dots, Lines
from shapley_gui.ui.pictures.painted_view import PaintedView
from shapley_gui.ui.pictures.plotting import pg
from shapley_gui.ui.state.document import Selection

ZOOM_STEP = 1.5
FILE_WIDTH = 720  # In pixels, unless a picture needs more.
MAX_EXPORTED_NAME = 100  # In letters. An export has no tooltip to complete a name.
STALE_OPACITY, STALE_LINE_OPACITY = 0.35, 0.4  # Of areas and of thin lines, while out of date.
HIT_TOLERANCE = 4  # By how many pixels a click may miss.
_SHIFT, _CTRL = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier


class Canvas(PaintedView):
    """A picture that handles the mouse itself: pyqtgraph would search all items on every move."""

    picked = Signal(object)  # The `Selection` that the user has made.
    menu_requested = Signal(QPoint)  # The global position for the context menu.
    shown: Any = None  # The content, if there is any. Each subclass states its type.
    export_aspect = 0.6  # Height over width.

    def __init__(self, name: str, margins: tuple[int, int, int, int] = (0, 0, 0, 0)) -> None:
        super().__init__(margins)
        self.setAccessibleName(name)
        self.setAcceptDrops(False)
        self.setMinimumSize(160, 110)
        self.names: tuple[str, ...] = ()  # Of all vertices.
        self.is_stale = False  # Whether the content is out of date.
        self.selected: frozenset[int] = frozenset()  # The selected vertices.
        self._pressed_at: QPointF | None = None  # In the widget, while the left button is down.
        self._dragged_to: QPointF | None = None  # Set once the press has become a drag.
        self._pressed_with_shift = self._is_panning = False

    def display(self, shown: Any, names: tuple[str, ...] = (), *, is_stale: bool = False) -> None:
        """Shows new content, or nothing if `shown` is None. `names` are indexed by vertex.

        `is_stale` marks the content as out of date, so that it cannot be exported.
        """
        self.shown, self.names, self.is_stale = shown, names, is_stale
        self.content_changed()
        self.redraw()

    def content_changed(self) -> None:
        """Is called by `display`, for a subclass to update what it derives from the content."""

    def take_focus(self) -> None:
        """Takes the focus as a shortcut does, so that the focus frame shows."""
        self.setFocus(Qt.FocusReason.ShortcutFocusReason)

    # Exporting. All but `can_export` are called on a hidden copy of the canvas.

    @property
    def can_export(self) -> bool:
        return self.shown is not None and not self.is_stale

    def copy_content(self, source: Self, *, with_selection: bool) -> None:
        """Shows what `source` shows, with or without its selection."""
        self.selected = source.selected if with_selection else frozenset()
        self.display(source.shown, source.names)

    def export_height(self, width: int) -> int:
        """Returns the height that suits an export of this width."""
        return round(width * self.export_aspect)

    def prepare_for_file(self) -> QSize:
        """Returns the size, in pixels, of an export as a picture file rather than in the report.

        It is called on a copy of the canvas, so an override may also enlarge fonts or unfold
        branches.
        """
        return QSize(FILE_WIDTH, self.export_height(FILE_WIDTH))

    def shapes(self) -> list[Lines | Dots]:
        """Returns the data of pyqtgraph's visible items, in the widget's coordinates."""
        shapes: list[Lines | Dots] = []
        for item in filter(pg.GraphicsObject.isVisible, self.view_box.childGroup.childItems()):
            pixels = self.to_pixels(np.column_stack(item.getData())) + self.margins[:2]
            if isinstance(item, pg.ScatterPlotItem):
                styles = [(spot.brush(), spot.pen()) for spot in item.points()]
                shapes.append(Dots(pixels, np.array([at.size() for at in item.points()]), styles))
            else:
                shapes.append(Lines(pixels, item.opts["pen"], item.opts["connect"] == "pairs"))
        return shapes

    # The mouse, for subclasses to override. `adds` says that Ctrl or Shift was held.

    def click(self, at: QPointF, *, adds: bool) -> None:
        """Handles a click in the plot."""

    def click_legend(self, key: int, *, adds: bool) -> None:
        """Handles a click on the legend entry that was given this key."""

    def right_click(self, at: QPointF) -> None:
        """Selects what the context menu is to act on."""
        self.click(at, adds=False)

    def double_click(self, at: QPointF) -> None:
        """Zooms in by two steps, around the pointer."""
        self.zoom_by(ZOOM_STEP**2, at)

    def begin_drag(self, at: QPointF, *, with_shift: bool) -> bool:
        """Returns True to receive `drag` and `end_drag`. Otherwise the drag pans the view."""
        return False

    def drag(self, at: QPointF) -> None:
        """Handles a move of the pointer during a drag."""

    def end_drag(self) -> None:
        """Handles the release of the button after a drag."""

    def tooltip_at(self, at: QPointF) -> str:
        """Returns the tooltip for this pixel of the plot, or "" for none."""
        return ""

    def legend_tooltip(self, key: int) -> str:
        """Returns the tooltip for the legend entry with this key, or "" for none."""
        return ""

    def pick_vertex(self, vertex: int | None, *, adds: bool) -> None:
        """Emits `picked` with this vertex alone, or with `adds` with it toggled in the selection.

        None is a click on nothing, which clears the selection unless `adds` is set.
        """
        kept = self.selected if adds else frozenset()
        self.picked.emit(Selection(kept if vertex is None else kept ^ {vertex}))

    # Qt's events.

    def _is_above_legend(self, position: QPointF | QPoint) -> bool:
        return position.y() <= self.height() - self.legend_height

    def sizeHint(self) -> QSize:
        return QSize(400, 160)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """Records a press of the left button, which later becomes a click or a drag."""
        if event.button() == Qt.MouseButton.LeftButton:
            self._pressed_at, self._dragged_to = event.position(), None
            self._pressed_with_shift = bool(event.modifiers() & _SHIFT)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        """Starts a drag once the pointer has moved far enough, and then pans or calls `drag`."""
        start, now = self._pressed_at, event.position()
        if start is None:
            return
        if self._dragged_to is None:
            if (now - start).manhattanLength() < QApplication.startDragDistance() // 2:
                return
            is_taken = self.begin_drag(self.from_widget(start), with_shift=self._pressed_with_shift)
            self._is_panning, self._dragged_to = not is_taken, start
        if self._is_panning:
            self.pan(now.x() - self._dragged_to.x(), now.y() - self._dragged_to.y())
        else:
            self.drag(self.from_widget(now))
        self._dragged_to = now

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """Ends a drag, or else clicks on the legend or the plot."""
        if event.button() != Qt.MouseButton.LeftButton:
            return
        start, self._pressed_at = self._pressed_at, None
        adds = bool(event.modifiers() & (_CTRL | _SHIFT))
        if start is None:
            return
        if self._dragged_to is not None:
            if not self._is_panning:
                self.end_drag()
        elif (key := self.legend_key_at(start)) is not None:
            self.click_legend(key, adds=adds)
        elif self._is_above_legend(start):
            self.click(self.from_widget(start), adds=adds)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = None
        if event.button() == Qt.MouseButton.LeftButton and self._is_above_legend(event.position()):
            self.double_click(self.from_widget(event.position()))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        """Selects what a right click hits in the plot, and emits `menu_requested`."""
        if event.reason() == QContextMenuEvent.Reason.Mouse and self._is_above_legend(event.pos()):
            self.right_click(self.from_widget(event.pos()))
        self.menu_requested.emit(event.globalPos())

    def viewportEvent(self, event: QEvent) -> bool:
        """Answers a request for a tooltip."""
        if not isinstance(event, QHelpEvent):
            return super().viewportEvent(event)
        text = ""
        if (key := self.legend_key_at(QPointF(event.pos()))) is not None:
            text = self.legend_tooltip(key)
        elif self._is_above_legend(event.pos()):
            text = self.tooltip_at(self.from_widget(event.pos()))
        QToolTip.showText(event.globalPos(), text, self)
        return True


def circle_at(centres: Floats, radii: Floats | float, at: QPointF) -> int | None:
    """Returns the index of the circle that a click hits, or None. Of several, the nearest wins.

    `centres` has a row (x, y) for each circle, in pixels. A click may miss by `HIT_TOLERANCE`.
    """
    distances = np.hypot(centres[:, 0] - at.x(), centres[:, 1] - at.y())
    hits = np.flatnonzero(distances <= radii + HIT_TOLERANCE)
    return int(hits[distances[hits].argmin()]) if len(hits) else None
