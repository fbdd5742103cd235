"""Places names beside circles: the most important first, and never on one another."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter

from shapley_gui.network import Floats, Ints
from shapley_gui.ui.theme import Theme, translucent
from shapley_gui.ui.words import short

_CELL = 2
"""The grid that records what is taken has cells of this many pixels."""
_MOST_CIRCLES = 1500
_PIXELS_A_LABEL = 2200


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
    return max(11.0, QFontMetricsF(font).height() * 0.68)


def place_labels(
    names: Sequence[str],
    order: Ints,
    insistent: int,
    pixels: Floats,
    radii: Floats,
    area: QRectF,
    font: QFont,
) -> list[Label]:
    """The first `insistent` in `order` may cover circles where they must; the others may not."""
    size = (area.width(), area.height())
    is_visible = np.asarray(((pixels >= 0) & (pixels <= size)).all(axis=1))
    may_cover = set(order[:insistent].tolist())
    visible = order[is_visible[order]]
    shape = (int(size[0]) // _CELL + 2, int(size[1]) // _CELL + 2)
    circles, taken = np.zeros(shape, np.bool_), np.zeros(shape, np.bool_)
    some = visible[:_MOST_CIRCLES]
    for (x, y), radius in zip(pixels[some].tolist(), (radii[some] * 0.75).tolist(), strict=True):
        circles[_cells(x - radius, y - radius, 2 * radius, 2 * radius)] = True
    metrics = QFontMetricsF(font)
    height = metrics.ascent() + 2
    labels = []
    for vertex in visible[: int(size[0] * size[1] / _PIXELS_A_LABEL) + 20].tolist():
        text = short(names[vertex], 30)
        width = metrics.horizontalAdvance(text) + 4
        best, least_covered = None, np.inf if vertex in may_cover else 1
        x, y = pixels[vertex].tolist()
        for left, top in _spots(x, y, float(radii[vertex]), width, height):
            if left < 0 or top < 0 or left + width > size[0] or top + height > size[1]:
                continue
            cells = _cells(left, top, width, height)
            covered = int(np.count_nonzero(circles[cells]))
            if covered < least_covered and not np.count_nonzero(taken[cells]):
                best, least_covered = (left, top, width, height), covered
                if not covered:
                    break
        if best is not None:
            taken[_cells(*best)] = True
            labels.append(Label(vertex, text, QRectF(*best)))
    return labels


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
    gap, corner = radius + 2, radius * 0.75 + 2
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
