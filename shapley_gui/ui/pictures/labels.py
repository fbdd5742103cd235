"""Places names beside circles: the most important first, and never on one another."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontInfo, QFontMetricsF, QPainter

from shapley_gui.network import Bools, Floats, Ints
from shapley_gui.ui.theme import Theme, translucent

_CELL = 2
"""The grid that records what is taken has cells of this many pixels."""
_CLEAR = 4
_MOST_CIRCLES = 1500
_PIXELS_A_LABEL = 2200
_Box = tuple[float, float, float, float]


@dataclass(frozen=True)
class Label:
    vertex: int
    text: str
    box: QRectF


def pixel_font(base: QFont, pixels: float) -> QFont:
    """Unhinted, so that a text is as wide in an SVG or a PDF as it was measured to be."""
    font = QFont(base)
    font.setPixelSize(round(pixels))
    font.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
    return font


def text_pixels(font: QFont) -> float:
    """The size for text in pictures, which follows the system's font."""
    return max(11.0, QFontInfo(font).pixelSize() - 1.0)


def place_labels(
    name: Callable[[int], str],
    order: Ints,
    insistent: int,
    pixels: Floats,
    radii: Floats,
    area: QRectF,
    font: QFont,
) -> list[Label]:
    """A name that touches another circle could be taken for that one's.

    So only the first `insistent` in `order` may do that, and only where they must.
    """
    size = (area.width(), area.height())
    is_visible = np.asarray(((pixels >= 0) & (pixels <= size)).all(axis=1))
    must_show = set(order[:insistent].tolist())
    visible = order[is_visible[order]][:_MOST_CIRCLES]
    shape = (int(size[0]) // _CELL + 2, int(size[1]) // _CELL + 2)
    circles, taken = np.zeros(shape, np.int16), np.zeros(shape, np.bool_)
    places = np.column_stack([pixels[visible], radii[visible]]).tolist()
    squares = [_cells(x - r - _CLEAR, y - r, 2 * (r + _CLEAR), 2 * r) for x, y, r in places]
    for square in squares:
        circles[square] += 1
    metrics, labels = QFontMetricsF(font), []
    for at, vertex in enumerate(visible[: int(size[0] * size[1] / _PIXELS_A_LABEL) + 20].tolist()):
        text, (x, y, radius) = name(vertex), places[at]
        width, height = metrics.horizontalAdvance(text) + 4, metrics.ascent() + 1
        boxes = [
            (left, top, width, height)
            for left, top in _spots(x, y, radius, width, height)
            if 0 <= left <= size[0] - width and 0 <= top <= size[1] - height
        ]
        circles[squares[at]] -= 1
        box = _clearest(boxes, circles, taken, may_touch=vertex in must_show)
        circles[squares[at]] += 1
        if box is not None:
            taken[_cells(*box)] = True
            labels.append(Label(vertex, text, QRectF(*box)))
    return labels


def _clearest(
    boxes: list[_Box], circles: NDArray[np.int16], taken: Bools, *, may_touch: bool
) -> _Box | None:
    best, least_covered = None, np.inf if may_touch else 1
    for box in boxes:
        cells = _cells(*box)
        covered = int(np.count_nonzero(circles[cells]))
        if covered < least_covered and not np.count_nonzero(taken[cells]):
            best, least_covered = box, covered
            if not covered:
                break
    return best


def draw_labels(
    painter: QPainter, labels: Sequence[Label], marked: frozenset[int], font: QFont, theme: Theme
) -> None:
    painter.setFont(font)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(translucent(theme.paper, 0.72))
    painter.drawRects([label.box for label in labels])
    rise = QFontMetricsF(font).capHeight() / 2
    for is_marked, colour in ((False, theme.ink), (True, theme.accent)):
        painter.setPen(colour)
        for label in labels:
            if (label.vertex in marked) == is_marked:
                box = label.box
                painter.drawText(QPointF(box.left() + 2, box.center().y() + rise), label.text)


def _spots(
    x: float, y: float, radius: float, width: float, height: float
) -> tuple[tuple[float, float], ...]:
    """Top left corners: right, left, above, below, then the diagonals."""
    gap, corner = radius + 1, radius * 0.6
    return (
        (x + gap, y - height / 2),
        (x - gap - width, y - height / 2),
        (x - width / 2, y - gap - height),
        (x - width / 2, y + gap),
        (x + corner, y - corner - height),
        (x + corner, y + corner),
        (x - corner - width, y - corner - height),
        (x - corner - width, y + corner),
    )


def _cells(left: float, top: float, width: float, height: float) -> tuple[slice, slice]:
    return (
        slice(max(int(left / _CELL), 0), int((left + width) / _CELL) + 1),
        slice(max(int(top / _CELL), 0), int((top + height) / _CELL) + 1),
    )
