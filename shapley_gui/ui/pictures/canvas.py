"""A picture that can be zoomed, panned and clicked, with a legend below it."""

from collections.abc import Callable
from functools import partial
from typing import Self

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QFocusEvent,
    QFont,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPen,
    QPicture,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QToolTip

from shapley_gui.network import Floats
from shapley_gui.ui.common.theme import Theme
from shapley_gui.ui.common.widgets import KEYBOARD_FOCUS_REASONS
from shapley_gui.ui.pictures.drawing import Dots, Drawing, Lines
from shapley_gui.ui.pictures.labels import pixel_font, text_pixels
from shapley_gui.ui.pictures.legend import Legend
from shapley_gui.ui.pictures.plotting import pg

ZOOM_STEP = 1.5
LONGEST_EXPORTED_NAME = 100
_PAUSE_MILLISECONDS = 15
_MAX_ZOOM = 500.0
_PAN_KEYS = {
    Qt.Key.Key_Left: (60, 0),
    Qt.Key.Key_Right: (-60, 0),
    Qt.Key.Key_Up: (0, 60),
    Qt.Key.Key_Down: (0, -60),
}


class Layer(pg.GraphicsWidget):  # type: ignore[misc]
    """Draws in pixels, for what must not stretch with the zoom."""

    def __init__(self, draw: Callable[[QPainter, QRectF], None]) -> None:
        super().__init__()
        self._draw = draw

    def paint(self, painter: QPainter, *_: object) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._draw(painter, self.rect())


class Canvas(pg.GraphicsView):  # type: ignore[misc]
    """Takes the mouse itself: pyqtgraph would search every item on every move."""

    menu_requested = Signal(QPoint)

    def __init__(self, name: str, margins: tuple[int, int, int, int] = (0, 0, 0, 0)) -> None:
        """`margins` (left, top, right, bottom) keep room around the picture, in pixels."""
        super().__init__()
        self.setAccessibleName(name)
        self.setAcceptDrops(False)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(160, 110)
        self.theme = Theme.current()
        self.placeholder = ""
        self.is_export = False
        """True for a twin, which has no tooltips to complete a name or a legend."""
        self.legend_scale = 1.0
        """For a picture so large that it will be looked at from afar."""
        self.pressed_with_shift = False
        self._legend_height = 0
        self._shows_focus = False
        self.zoom = 1.0
        self.bounds: Floats = np.array([[0.0, 0.0], [1.0, 1.0]])
        self._middle: Floats | None = None
        self._margins = margins
        self._pressed_at: QPointF | None = None
        self._dragged_to: QPointF | None = None
        self.box = pg.ViewBox(enableMouse=False, enableMenu=False, defaultPadding=0)
        self.box.disableAutoRange()
        self._below, self._above = Layer(self.draw_below), Layer(self._draw_above)
        for layer, height in ((self._below, -50), (self._above, 50)):
            layer.setParentItem(self.box)
            layer.setZValue(height)
        self._legend = Layer(self._draw_legend)
        self._whole = Layer(self.draw_margins)
        for item in (self.box, self._whole, self._legend):
            self.addItem(item)
        self.setBackground(self.theme.background)

    # What every kind of picture must fill in, so that it can be exported.

    @property
    def can_export(self) -> bool:
        """False while the picture is empty or out of date."""
        raise NotImplementedError

    def twin(self) -> "Canvas":
        """A new canvas without a parent that shows the same, but no selection and no filter."""
        raise NotImplementedError

    # What it may fill in.

    def take_marks_from(self, shown: Self) -> None:
        """Gives a twin the selection and the filter of the canvas on the screen."""

    def height_for(self, width: int) -> int:
        """A good height on paper."""
        return round(width * 0.6)

    def prepare_for_file(self) -> QSize:
        """The size of a twin that gets a file to itself."""
        return QSize(720, self.height_for(720))

    def draw_below(self, painter: QPainter, area: QRectF) -> None:
        """Under pyqtgraph's items."""

    def draw_above(self, painter: QPainter, area: QRectF) -> None:
        """Over pyqtgraph's items."""

    def draw_margins(self, painter: QPainter, area: QRectF) -> None:
        """On all of the canvas above the legend, for axes."""

    def fill_legend(self, legend: Legend) -> None:
        """Call `arrange_legend` when its entries have changed."""

    def click_legend(self, key: int, *, adds: bool) -> None:
        """On an entry that was given this key."""

    def legend_tooltip(self, key: int) -> str:
        return ""

    def restyle(self) -> None:
        """The theme has changed."""

    def view_moved(self) -> None:
        """The zoom, the middle or the size has changed."""

    def click(self, at: QPointF, *, adds: bool) -> None:
        """`adds` says that Ctrl or Shift was held."""

    def double_click(self, at: QPointF) -> None:
        self.zoom_by(ZOOM_STEP**2, at)

    def drag(self, start: QPointF, before: QPointF, now: QPointF) -> None:
        self.pan(now.x() - before.x(), now.y() - before.y())

    def end_drag(self) -> None:
        """A drag has ended."""

    def right_click(self, at: QPointF) -> None:
        self.click(at, adds=False)

    def tooltip_at(self, at: QPointF) -> str:
        return ""

    def scale_at(self, zoom: float) -> Floats:
        """Pixels a unit, across and up."""
        return zoom * self.fitting_scale(30, 24)

    def clamp_centre(self, middle: Floats) -> Floats:
        """The nearest point that may be the middle of the view."""
        return np.asarray(np.clip(middle, *self.bounds))

    def small_font(self) -> QFont:
        return pixel_font(self.font(), text_pixels(self.font()))

    # Geometry.

    @property
    def plot_size(self) -> Floats:
        """The picture's size in pixels, without the margins."""
        left, top, right, bottom = self._margins
        bottom += self._legend_height
        return np.maximum([self.width() - left - right, self.height() - top - bottom], 1.0)

    @property
    def middle(self) -> Floats:
        return self.bounds.mean(axis=0) if self._middle is None else self._middle

    def fitting_scale(self, across: float, up: float) -> Floats:
        """Shows everything, with this many pixels to spare on each side."""
        room = np.maximum(self.plot_size - (2 * across, 2 * up), 10.0)
        span = self.bounds[1] - self.bounds[0]
        scale: Floats = room / np.where(span > 0, span, span.max() or 1.0)
        return scale

    def to_pixels(self, points: Floats) -> Floats:
        """In the coordinates of the layers."""
        return (points - self.middle) * self.scale_at(self.zoom) * (1, -1) + self.plot_size / 2

    def to_point(self, at: QPointF) -> Floats:
        offset = np.array([at.x(), at.y()]) - self.plot_size / 2
        point: Floats = self.middle + offset * (1, -1) / self.scale_at(self.zoom)
        return point

    def to_widget(self, point: Floats) -> QPoint:
        x, y = self.to_pixels(point) + self._margins[:2]
        return QPoint(round(x), round(y))

    def set_view(self, middle: Floats | None, zoom: float) -> None:
        self.zoom = zoom
        self._middle = None if middle is None else self.clamp_centre(middle)
        half = self.plot_size / self.scale_at(zoom) / 2
        low, high = self.middle - half, self.middle + half
        self.box.setRange(xRange=(low[0], high[0]), yRange=(low[1], high[1]), padding=0)
        self.view_moved()
        self.repaint_layers()

    def fit(self) -> None:
        self.set_view(None, 1.0)

    def zoom_by(self, factor: float, at: QPointF | None = None) -> None:
        zoom = min(self.zoom * factor, _MAX_ZOOM)
        if zoom <= 1.001:
            self.fit()
            return
        anchor = self.middle if at is None else self.to_point(at)
        ratio = self.scale_at(self.zoom) / self.scale_at(zoom)
        self.set_view(anchor + (self.middle - anchor) * ratio, zoom)

    def pan(self, right: float, down: float) -> None:
        self.set_view(self.middle + np.array([-right, down]) / self.scale_at(self.zoom), self.zoom)

    def reveal(self, point: Floats) -> None:
        pixels = self.to_pixels(point)
        if (pixels < 8).any() or (pixels > self.plot_size - 8).any():
            self.set_view(point, self.zoom)

    def repaint_layers(self) -> None:
        self.viewport().update()

    def paint_after_a_pause(self, prepare: Callable[[], object] = lambda: None) -> None:
        """After slow work: lets the event loop turn before `prepare`, and again before painting."""

        def go_on() -> None:
            QTimer.singleShot(_PAUSE_MILLISECONDS, self, partial(view.setUpdatesEnabled, True))
            prepare()

        if (view := self.viewport()).updatesEnabled() and not self.is_export:
            view.setUpdatesEnabled(False)
            QTimer.singleShot(_PAUSE_MILLISECONDS, self, go_on)

    def set_theme(self, theme: Theme) -> None:
        self.theme = theme
        self.setBackground(theme.background)
        self.restyle()

    def take_focus(self) -> None:
        self.setFocus(Qt.FocusReason.ShortcutFocusReason)

    def drawing(self) -> Drawing:
        """What the canvas shows now, for painting elsewhere."""
        area, below, above = self._below.rect(), QPicture(), QPicture()
        with QPainter(below) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(*self._margins[:2])
            self.draw_below(painter, area)
        with QPainter(above) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.save()
            painter.translate(*self._margins[:2])
            self.draw_above(painter, area)
            painter.restore()
            self.draw_margins(painter, self._above_legend())
            self._draw_legend(painter, self._legend.geometry())
        title, paper = self.accessibleName(), self.theme.background
        return Drawing(title, self.size(), paper, below, self.shapes(), above)

    def shapes(self) -> list[Lines | Dots]:
        """The data of pyqtgraph's items, in the widget's pixels."""
        shapes: list[Lines | Dots] = []
        for item in filter(pg.GraphicsObject.isVisible, self.box.childGroup.childItems()):
            pixels = self.to_pixels(np.column_stack(item.getData())) + self._margins[:2]
            if isinstance(item, pg.ScatterPlotItem):
                looks = [(spot.brush(), spot.pen()) for spot in item.points()]
                shapes.append(Dots(pixels, np.array([at.size() for at in item.points()]), looks))
            else:
                shapes.append(Lines(pixels, item.opts["pen"], item.opts["connect"] == "pairs"))
        return shapes

    def legend(self) -> Legend:
        legend = Legend(self.small_font(), self.theme)
        self.fill_legend(legend)
        return legend

    def legend_height(self, width: int) -> int:
        return round(self.legend().height(width / self.legend_scale) * self.legend_scale)

    def legend_point(self, key: int) -> QPoint:
        """Where an entry is in the widget."""
        return (QPointF(self._legend.pos()) + self.legend().place_of(key, self.width())).toPoint()

    def arrange_legend(self) -> None:
        if self._room_for_legend() != self._legend_height:
            self.arrange()

    def _room_for_legend(self) -> int:
        most = self.height() * (0.9 if self.is_export else 0.45)
        return min(self.legend_height(self.width()), max(40, round(most)))

    def _legend_key_at(self, at: QPointF) -> int | None:
        in_legend = at + QPointF(*self._margins[:2]) - self._legend.pos()
        return self.legend().key_at(in_legend, self.width()) if in_legend.y() >= 0 else None

    def _draw_legend(self, painter: QPainter, area: QRectF) -> None:
        painter.scale(self.legend_scale, self.legend_scale)
        shrunk = QRectF(area.topLeft() / self.legend_scale, area.size() / self.legend_scale)
        self.legend().draw(painter, shrunk)

    def arrange(self) -> None:
        self._legend_height = self._room_for_legend()
        left, top, _, bottom = self._margins
        width, height = self.plot_size
        self.box.setGeometry(QRectF(left, top, width, height))
        self._legend.setGeometry(
            QRectF(0, top + height + bottom, self.width(), self._legend_height)
        )
        self._whole.setGeometry(self._above_legend())
        for layer in (self._below, self._above):
            layer.setGeometry(QRectF(0, 0, width, height))
        self.set_view(self._middle, self.zoom)

    def _above_legend(self) -> QRectF:
        return QRectF(0, 0, self.width(), self.height() - self._legend_height)

    def _draw_above(self, painter: QPainter, area: QRectF) -> None:
        self.draw_above(painter, area)
        if self._shows_focus and self.hasFocus():
            painter.setPen(QPen(self.palette().highlight(), 2))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(area.adjusted(1, 1, -1, -1))
        if self.placeholder:
            painter.setPen(self.theme.muted)
            painter.setFont(self.font())
            flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
            painter.drawText(area.adjusted(12, 0, -12, 0), flags, self.placeholder)

    def _in_layers(self, position: QPointF | QPoint) -> QPointF:
        return QPointF(position) - QPointF(*self._margins[:2])

    def _is_in_picture(self, at: QPointF) -> bool:
        return bool(at.y() <= self.plot_size[1] + self._margins[3])

    # Qt's events.

    def sizeHint(self) -> QSize:
        return QSize(400, 160)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if event is not None:  # pyqtgraph calls this with None while it is being built.
            self.arrange()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.parent() is not None:
            self.set_theme(Theme.current())

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._shows_focus = event.reason() in KEYBOARD_FOCUS_REASONS
        self.repaint_layers()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.repaint_layers()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom_by(1.002 ** event.angleDelta().y(), self._in_layers(event.position()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._pressed_at, self._dragged_to = self._in_layers(event.position()), None
            self.pressed_with_shift = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        start, now = self._pressed_at, self._in_layers(event.position())
        if start is None:
            return
        if self._dragged_to is not None or (now - start).manhattanLength() >= _drag_distance():
            self.drag(start, start if self._dragged_to is None else self._dragged_to, now)
            self._dragged_to = now

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        start, self._pressed_at = self._pressed_at, None
        if start is not None and self._dragged_to is not None:
            self.end_drag()
        elif start is not None:
            held = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier
            if (key := self._legend_key_at(start)) is not None:
                self.click_legend(key, adds=bool(event.modifiers() & held))
            elif self._is_in_picture(start):
                self.click(start, adds=bool(event.modifiers() & held))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = None
        if self._is_in_picture(at := self._in_layers(event.position())):
            self.double_click(at)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        at = self._in_layers(event.pos())
        if event.reason() == QContextMenuEvent.Reason.Mouse and self._is_in_picture(at):
            self.right_click(at)
        self.menu_requested.emit(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _PAN_KEYS:
            self.pan(*_PAN_KEYS[Qt.Key(event.key())])
        else:
            event.ignore()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            at = self._in_layers(event.pos())
            if (key := self._legend_key_at(at)) is not None:
                text = self.legend_tooltip(key)
            else:
                text = self.tooltip_at(at) if self._is_in_picture(at) else ""
            QToolTip.showText(event.globalPos(), text, self)
            return True
        return bool(super().viewportEvent(event))


def _drag_distance() -> int:
    return QApplication.startDragDistance() // 2


def nearest(pixels: Floats, radii: Floats | float, at: QPointF) -> int | None:
    """The circle that was hit, forgiving a few pixels."""
    distances = np.hypot(pixels[:, 0] - at.x(), pixels[:, 1] - at.y())
    hits = np.flatnonzero(distances <= radii + 4)
    return int(hits[distances[hits].argmin()]) if len(hits) else None
