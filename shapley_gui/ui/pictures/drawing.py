"""A picture that no longer needs its widget, so that a job can paint it on another thread."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QLineF, QPointF, QRectF, QSize
from PySide6.QtGui import QBrush, QColor, QImage, QPainter, QPen, QPicture, QPolygonF

from shapley_gui.network import Floats
from shapley_gui.progress import Progress

_LINES_A_SLICE = 100
_MAX_PIXELS = 40_000_000
_SHARPNESS = 3.0
"""An image's pixels for each pixel of the drawing, which gives 288 to the inch."""


@dataclass(frozen=True, eq=False)
class Lines:
    points: Floats
    pen: QPen
    are_pairs: bool
    """Each two points make a line of their own. Otherwise one line joins all."""

    def paint(self, painter: QPainter, progress: Progress) -> None:
        painter.setPen(_plain(self.pen))
        if not self.are_pairs:
            painter.drawPolyline(QPolygonF([QPointF(x, y) for x, y in self.points.tolist()]))
            return
        ends = self.points.reshape(-1, 4)
        for first in range(0, len(ends), _LINES_A_SLICE):
            progress.check()
            painter.drawLines([QLineF(*row) for row in ends[first:][:_LINES_A_SLICE].tolist()])


@dataclass(frozen=True, eq=False)
class Dots:
    points: Floats
    diameters: Floats
    looks: Iterable[tuple[QBrush, QPen]]

    def paint(self, painter: QPainter, progress: Progress) -> None:
        radii = (self.diameters / 2).tolist()
        for (x, y), radius, (fill, pen) in zip(
            self.points.tolist(), radii, self.looks, strict=True
        ):
            progress.check()
            painter.setPen(_plain(pen))
            painter.setBrush(fill)
            painter.drawEllipse(QPointF(x, y), radius, radius)


@dataclass(frozen=True, eq=False)
class Drawing:
    """In pixels at 96 dpi. The shapes can be many, and so are kept as data and not recorded."""

    title: str
    size: QSize
    paper: QColor
    below: QPicture
    shapes: Sequence[Lines | Dots]
    above: QPicture

    def paint(self, painter: QPainter, progress: Progress) -> None:
        """All as vectors."""
        self._paint_shapes(painter, progress)
        _play(self.above, painter)

    def paint_with_shapes_as_image(self, painter: QPainter, progress: Progress) -> None:
        """The names and the legend stay text."""
        image = self._image_of(self._paint_shapes, progress)
        painter.drawImage(QRectF(0, 0, self.size.width(), self.size.height()), image)
        _play(self.above, painter)

    def image(self, progress: Progress) -> QImage:
        return self._image_of(self.paint, progress)

    def _paint_shapes(self, painter: QPainter, progress: Progress) -> None:
        _play(self.below, painter)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for shape in self.shapes:
            shape.paint(painter, progress)

    def _image_of(self, paint: Callable[[QPainter, Progress], None], progress: Progress) -> QImage:
        scale = min(_SHARPNESS, (_MAX_PIXELS / (self.size.width() * self.size.height())) ** 0.5)
        image = QImage(self.size * scale, QImage.Format.Format_RGB32)
        image.fill(self.paper)
        with QPainter(image) as painter:
            painter.scale(scale, scale)
            paint(painter, progress)
        image.setDotsPerMeterX(round(scale * 96 / 0.0254))
        image.setDotsPerMeterY(round(scale * 96 / 0.0254))
        return image


def _play(picture: QPicture, painter: QPainter) -> None:
    """Pixel for pixel: Qt would scale by the device's resolution over the screen's."""
    device = painter.device()
    painter.save()
    painter.scale(
        picture.logicalDpiX() / device.logicalDpiX(), picture.logicalDpiY() / device.logicalDpiY()
    )
    picture.play(painter)
    painter.restore()


def _plain(pen: QPen) -> QPen:
    """Without pyqtgraph's fixed width, which needs an SVG feature that many viewers lack."""
    return QPen(pen.brush(), max(1.0, pen.widthF()), pen.style(), pen.capStyle())
