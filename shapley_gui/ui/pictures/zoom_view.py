"""The geometry of a picture that can be zoomed and panned.

The widget holds the plot, margins around that, and a legend at the bottom. A "point" is in the
picture's own units, and "pixels" count from the top left corner of the plot.
"""

import numpy as np
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QKeyEvent, QResizeEvent, QWheelEvent

from shapley_gui.network import Floats
from shapley_gui.ui.pictures.plotting import GraphicsView, pg

ARROW_KEYS = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}
_PIXELS_PER_KEY = 60
_ZOOM_PER_WHEEL_UNIT = 1.002  # A notch has 120 units, and so zooms by 1.27.
_MAX_ZOOM = 500.0
_MIN_ROOM = 10.0  # In pixels. It keeps the scale positive in a plot smaller than its padding.
_EDGE_MARGIN = 8  # A point within this many pixels of the plot's edge counts as out of view.


class ZoomView(GraphicsView):
    """Maps points to pixels, and keeps pyqtgraph's `view_box` in step with that map."""

    y_direction = -1  # -1 where the points' y goes up the screen, and 1 where it goes down.
    padding = (14, 8)  # The pixels left free around the whole picture, across and up.

    def __init__(self, margins: tuple[int, int, int, int]) -> None:
        """`margins` are the pixels to the left, top, right and bottom of the plot."""
        super().__init__()
        self.margins, self.legend_height = margins, 0
        self.bounds: Floats = np.array([[0.0, 0.0], [1.0, 1.0]])  # The lowest and highest point.
        self.zoom = 1.0  # At 1 the whole picture shows.
        self._centre: Floats | None = None  # None follows the middle of the bounds.
        self.view_box = pg.ViewBox(enableMouse=False, enableMenu=False, defaultPadding=0)
        self.view_box.disableAutoRange()
        self.scene().addItem(self.view_box)

    # For subclasses to override.

    def scale_at(self, zoom: float) -> Floats:
        """Returns the pixels per unit at this zoom, for x and y."""
        return zoom * self.fitting_scale(*self.padding)

    def clamp_centre(self, centre: Floats) -> Floats:
        """Returns the nearest point that may be the centre of the view."""
        return np.asarray(np.clip(centre, *self.bounds))

    def view_changed(self) -> None:
        """Is called when the zoom, the centre or the size has changed. Does nothing by default."""

    # Coordinates.

    @property
    def plot_size(self) -> Floats:
        """The plot's width and height in pixels."""
        left, top, right, bottom = self.margins
        bottom += self.legend_height
        return np.maximum([self.width() - left - right, self.height() - top - bottom], 1.0)

    @property
    def centre(self) -> Floats:
        """The point in the middle of the plot."""
        return self.bounds.mean(axis=0) if self._centre is None else self._centre

    def fitting_scale(self, across: float, up: float) -> Floats:
        """Returns the pixels per unit, for x and y, at which the whole picture fits the plot.

        `across` pixels stay free on the left and on the right, and `up` pixels above and below.
        """
        room = np.maximum(self.plot_size - (2 * across, 2 * up), _MIN_ROOM)
        span = self.bounds[1] - self.bounds[0]
        # An axis without extent takes that of the other axis, or 1.
        return np.asarray(room / np.where(span > 0, span, span.max() or 1.0))

    @property
    def _signed_scale(self) -> Floats:
        """The current pixels per unit, with y negated if the points' y goes up the screen."""
        return self.scale_at(self.zoom) * (1, self.y_direction)

    def to_pixels(self, points: Floats) -> Floats:
        return (points - self.centre) * self._signed_scale + self.plot_size / 2

    def to_point(self, pixel: QPointF) -> Floats:
        offset = np.array([pixel.x(), pixel.y()]) - self.plot_size / 2
        return np.asarray(self.centre + offset / self._signed_scale)

    def to_widget(self, point: Floats) -> QPoint:
        """Returns a point's position in the widget, which includes the margins."""
        x, y = self.to_pixels(point) + self.margins[:2]
        return QPoint(round(x), round(y))

    def from_widget(self, position: QPointF | QPoint) -> QPointF:
        """Returns the pixel of the plot at a position in the widget."""
        return QPointF(position) - QPointF(*self.margins[:2])

    # Changing the view.

    def set_view(self, centre: Floats | None, zoom: float) -> None:
        """Moves the view to this centre and zoom. A centre of None is the picture's middle."""
        self.zoom = zoom
        self._centre = None if centre is None else self.clamp_centre(centre)
        half = self.plot_size / self.scale_at(zoom) / 2
        low, high = self.centre - half, self.centre + half
        self.view_box.setRange(xRange=(low[0], high[0]), yRange=(low[1], high[1]), padding=0)
        self.view_changed()
        self.redraw()

    def fit(self) -> None:
        """Shows the whole picture."""
        self.set_view(None, 1.0)

    def zoom_by(self, factor: float, at: QPointF | None = None) -> None:
        """Multiplies the zoom by `factor`, keeping the pixel `at`, or else the centre, in place.

        The zoom stays between 1, which also centres the picture, and `_MAX_ZOOM`.
        """
        zoom = min(self.zoom * factor, _MAX_ZOOM)
        if zoom <= 1.001:  # Allows for rounding, after as many steps out as in.
            self.fit()
            return
        anchor = self.centre if at is None else self.to_point(at)
        ratio = self.scale_at(self.zoom) / self.scale_at(zoom)
        self.set_view(anchor + (self.centre - anchor) * ratio, zoom)

    def pan(self, right: float, down: float) -> None:
        """Moves the picture by this many pixels."""
        self.set_view(self.centre - np.array([right, down]) / self._signed_scale, self.zoom)

    def reveal(self, point: Floats) -> None:
        """Centres the view on a point, if that is out of view."""
        pixels = self.to_pixels(point)
        if (pixels < _EDGE_MARGIN).any() or (pixels > self.plot_size - _EDGE_MARGIN).any():
            self.set_view(point, self.zoom)

    def arrange(self) -> None:
        """Fits the plot to the widget's size."""
        self.view_box.setGeometry(QRectF(*self.margins[:2], *self.plot_size))
        self.set_view(self._centre, self.zoom)

    def redraw(self) -> None:
        self.viewport().update()

    # Qt's events.

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event is not None:  # pyqtgraph calls this with None while it is being built.
            self.arrange()

    def wheelEvent(self, event: QWheelEvent) -> None:
        factor = _ZOOM_PER_WHEEL_UNIT ** event.angleDelta().y()
        self.zoom_by(factor, self.from_widget(event.position()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ARROW_KEYS:
            right, down = ARROW_KEYS[Qt.Key(event.key())]
            self.pan(-right * _PIXELS_PER_KEY, -down * _PIXELS_PER_KEY)
        else:
            event.ignore()
