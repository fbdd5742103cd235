"""Writes names beside discs, and chooses the font of the pictures."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontInfo, QFontMetricsF, QPainter, QPen

from shapley_gui.drawing.label_placement import Discs, LabelPlacer, Placement
from shapley_gui.network import Ints
from shapley_gui.ui.common.theme import Theme, translucent

_PIXELS_A_LABEL = 2600
_BADGE_SIZE = 0.78
"""As a share of the names' size."""
_PADDING = 2


@dataclass(frozen=True)
class Label:
    disc: int
    text: str
    box: QRectF
    font: QFont
    pointer: QLineF | None
    """From the disc's middle to a name that has other discs near it."""
    is_badge: bool


def pixel_font(base: QFont, pixels: float) -> QFont:
    """Unhinted, so that a text is as wide in an SVG or a PDF as it was measured to be."""
    font = QFont(base)
    font.setPixelSize(round(pixels))
    font.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
    return font


def text_pixels(font: QFont) -> float:
    """The size for text in pictures, which follows the system's font."""
    return max(11.0, QFontInfo(font).pixelSize() - 1.0)


class Labeller:
    """Makes the labels for one view of the discs. The leaders' names are bold."""

    def __init__(
        self,
        discs: Discs,
        area: QRectF,
        font: QFont,
        name: Callable[[int], str],
        badges: Mapping[int, str] | None = None,
    ) -> None:
        """`badges` has what each leader's disc shows where the name finds no room."""
        self._centres, self._name, self._badges = discs.centres, name, badges or {}
        self._font, self._bold = font, QFont(font)
        self._bold.setBold(True)
        self._badge_font = pixel_font(self._bold, font.pixelSize() * _BADGE_SIZE)
        self._longest = area.width() * 0.8
        self._most = int(area.width() * area.height() / _PIXELS_A_LABEL) + 20
        self._placer = LabelPlacer(discs, np.array([area.width(), area.height()]), self._extent)
        self._first_places: list[Placement] = []
        self.is_in_view = self._placer.is_in_view

    def labels(self, selected: Ints, lesser: Ints) -> list[Label]:
        """Both list discs, the most important first. Later calls keep the first call's places."""
        selected, lesser = (
            each[self.is_in_view[each]][: self._most] for each in (selected, lesser)
        )
        places = self._placer.place(selected.tolist(), lesser.tolist(), self._first_places)
        self._first_places = self._first_places or [each for each in places if not each.is_badge]
        return [self._label(place) for place in places]

    def _label(self, place: Placement) -> Label:
        corner, other_corner, centre = place.box[:2], place.box[2:], self._centres[place.disc]
        pointer = QLineF(*centre, *centre.clip(corner, other_corner)) if place.is_crowded else None
        text, font = self._text(place.disc, place.is_badge)
        box = QRectF(QPointF(*corner), QPointF(*other_corner))
        return Label(place.disc, text, box, font, pointer, place.is_badge)

    def _text(self, disc: int, is_badge: bool) -> tuple[str, QFont]:
        if is_badge:
            return self._badges[disc], self._badge_font
        font = self._bold if disc in self._badges else self._font
        elide = Qt.TextElideMode.ElideRight
        return QFontMetricsF(font).elidedText(self._name(disc), elide, self._longest), font

    def _extent(self, disc: int, is_badge: bool) -> tuple[float, float]:
        text, font = self._text(disc, is_badge)
        metrics = QFontMetricsF(font)
        return metrics.horizontalAdvance(text) + 2 * _PADDING, metrics.ascent() + 1


def draw_labels(
    painter: QPainter,
    labels: Sequence[Label],
    colour_of: Callable[[Label], QColor],
    theme: Theme,
    *,
    fades_lines: bool,
) -> None:
    """Without `fades_lines`, what passes behind a name without a pointer stays as it is."""
    for label in labels:
        colour = colour_of(label)
        if label.pointer is not None or label.is_badge:
            painter.setPen(QPen(translucent(colour, 0.55), 0.8))
            painter.setBrush(translucent(theme.background, 0.85))
            painter.drawRoundedRect(label.box, 3, 3)
        elif fades_lines:
            painter.fillRect(label.box, translucent(theme.background, 0.7))
        if label.pointer is not None:
            painter.setPen(QPen(colour, 1.2))
            painter.drawLine(label.pointer)
            painter.setPen(QPen(colour, 3, c=Qt.PenCapStyle.RoundCap))
            painter.drawPoint(label.pointer.p1())
        painter.setPen(colour)
        painter.setFont(label.font)
        baseline = label.box.center().y() + QFontMetricsF(label.font).capHeight() / 2
        painter.drawText(QPointF(label.box.left() + _PADDING, baseline), label.text)
