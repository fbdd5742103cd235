"""A picture as data, apart from its widget, so that a worker thread can paint it.

Points are arrays with a row (x, y) each, in pixels. `progress.check()` raises if the user has
cancelled.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QLineF, QPointF, QRectF, QSize
from PySide6.QtGui import QBrush, QColor, QImage, QPainter, QPen, QPicture, QPolygonF

from shapley_gui.network import Floats
from shapley_gui.progress import Progress

DPI = 96  # Of every drawing.
_METRES_PER_INCH = 0.0254
_IMAGE_SCALE = 3.0  # An image's pixels for each pixel of the drawing, which gives 288 dpi.
_MAX_IMAGE_PIXELS = 40_000_000
_LINES_PER_SLICE = 100  # Between two checks for Cancel.


def as_polygon(points: Floats) -> QPolygonF:
    return QPolygonF([QPointF(x, y) for x, y in points.tolist()])


def as_lines(ends: Floats) -> list[QLineF]:
    """Returns a line for every four numbers: x and y of one end, then of the other."""
    return [QLineF(*row) for row in ends.reshape(-1, 4).tolist()]


@dataclass(frozen=True, eq=False)
class Lines:
    """One line through all the points or, with `are_pairs`, a line for each two points."""

    points: Floats
    pen: QPen
    are_pairs: bool

    def paint(self, painter: QPainter, progress: Progress) -> None:
        painter.setPen(_non_cosmetic(self.pen))
        if not self.are_pairs:
            painter.drawPolyline(as_polygon(self.points))
            return
        ends = self.points.reshape(-1, 4)
        for first in range(0, len(ends), _LINES_PER_SLICE):
            progress.check()
            painter.drawLines(as_lines(ends[first : first + _LINES_PER_SLICE]))


@dataclass(frozen=True, eq=False)
class Dots:
    """Circles, each with its centre, its diameter, and its fill and outline."""

    points: Floats
    diameters: Floats
    styles: Iterable[tuple[QBrush, QPen]]

    def paint(self, painter: QPainter, progress: Progress) -> None:
        centres, radii = self.points.tolist(), (self.diameters / 2).tolist()
        for (x, y), radius, (fill, pen) in zip(centres, radii, self.styles, strict=True):
            progress.check()
            painter.setPen(_non_cosmetic(pen))
            painter.setBrush(fill)
            painter.drawEllipse(QPointF(x, y), radius, radius)


@dataclass(frozen=True, eq=False)
class Drawing:
    """A picture in three layers: a recorded QPicture, shapes, and another QPicture on top.

    The shapes can be many, and so are kept as arrays and not recorded.
    """

    title: str
    size: QSize
    background: QColor
    below: QPicture
    shapes: Sequence[Lines | Dots]
    above: QPicture  # Holds the names and the legend.

    def paint(self, painter: QPainter, progress: Progress) -> None:
        """Paints everything as vectors."""
        self._paint_shapes(painter, progress)
        _replay(self.above, painter)

    def paint_with_shapes_as_image(self, painter: QPainter, progress: Progress) -> None:
        """Paints the shapes as one bitmap. The names and the legend stay text."""
        image = self._image_of(self._paint_shapes, progress)
        painter.drawImage(QRectF(0, 0, self.size.width(), self.size.height()), image)
        _replay(self.above, painter)

    def image(self, progress: Progress) -> QImage:
        """Returns the whole picture as a bitmap for print."""
        return self._image_of(self.paint, progress)

    def _paint_shapes(self, painter: QPainter, progress: Progress) -> None:
        """Paints the lower layer, and the shapes on it."""
        _replay(self.below, painter)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for shape in self.shapes:
            shape.paint(painter, progress)

    def _image_of(self, paint: Callable[[QPainter, Progress], None], progress: Progress) -> QImage:
        """Returns what `paint` paints, as a bitmap that is sharp enough to print."""
        pixels = self.size.width() * self.size.height()
        scale = min(_IMAGE_SCALE, (_MAX_IMAGE_PIXELS / pixels) ** 0.5)
        image = QImage(self.size * scale, QImage.Format.Format_RGB32)
        image.fill(self.background)
        with QPainter(image) as painter:
            painter.scale(scale, scale)
            paint(painter, progress)
        image.setDotsPerMeterX(round(scale * DPI / _METRES_PER_INCH))
        image.setDotsPerMeterY(image.dotsPerMeterX())
        return image


def _replay(picture: QPicture, painter: QPainter) -> None:
    """Paints a recording pixel for pixel. Qt alone would scale it to the device's resolution."""
    device = painter.device()
    painter.save()
    painter.scale(
        picture.logicalDpiX() / device.logicalDpiX(), picture.logicalDpiY() / device.logicalDpiY()
    )
    picture.play(painter)
    painter.restore()


def _non_cosmetic(pen: QPen) -> QPen:
    """Returns a non-cosmetic pen with the same brush, style and cap, at least 1 wide.

    A cosmetic pen, whose width ignores scaling, needs an SVG feature that many viewers lack.
    """
    return QPen(pen.brush(), max(1.0, pen.widthF()), pen.style(), pen.capStyle())
