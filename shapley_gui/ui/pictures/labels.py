"""Measures and draws the names beside discs, and chooses the font of the pictures.

A disc is the circle of one person, identified by its index. `drawing.label_placement` decides where
the names go. A leader is a top-ranked disc, whose name is bold. If a leader's name has no room, a
badge on the disc shows the rank instead. All sizes are in pixels.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontInfo, QFontMetricsF, QPainter, QPen

from shapley_gui.drawing.label_placement import Discs, LabelPlacer, Placement
from shapley_gui.network import Ints
from shapley_gui.ui.common.theme import Theme, translucent

_MIN_FONT_PIXELS = 11
_PIXELS_PER_LABEL, _SPARE_LABELS = 2600, 20  # These bound the labels tried in a picture's area.
_MAX_WIDTH_SHARE = 0.8  # Of the picture. A longer name is elided.
_BADGE_SCALE = 0.78  # Of the names' size.
_PADDING, _CORNER_RADIUS = 2, 3
_FRAME_OPACITY, _FRAME_FILL_OPACITY, _BACKDROP_OPACITY = 0.55, 0.85, 0.7
_FRAME_WIDTH, _POINTER_WIDTH, _PIN_WIDTH = 0.8, 1.2, 3


@dataclass(frozen=True)
class Label:
    """A name or a badge, ready to draw."""

    disc: int
    text: str
    box: QRectF
    font: QFont
    pointer: QLineF | None  # A line from the disc's centre to a name that is near other discs.
    is_badge: bool


def pixel_font(base: QFont, pixels: float) -> QFont:
    """Returns the font at this size, unhinted, so that text is equally wide in an SVG or a PDF."""
    font = QFont(base)
    font.setPixelSize(round(pixels))
    font.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
    return font


def picture_font(base: QFont) -> QFont:
    """Returns the font for text in pictures: one pixel smaller than the widget's own."""
    return pixel_font(base, max(_MIN_FONT_PIXELS, QFontInfo(base).pixelSize() - 1))


class Labeller:
    """Makes the labels for one view of the discs."""

    def __init__(
        self,
        discs: Discs,
        area: QRectF,
        font: QFont,
        name_of: Callable[[int], str],
        badges: Mapping[int, str],
    ) -> None:
        """`name_of` returns a disc's name. `badges` has the badge's text for each leader's disc."""
        self._centres, self._name_of, self._badges = discs.centres, name_of, badges
        self._font, self._bold = font, QFont(font)
        self._bold.setBold(True)
        self._badge_font = pixel_font(self._bold, font.pixelSize() * _BADGE_SCALE)
        self._max_width = area.width() * _MAX_WIDTH_SHARE
        self._max_count = int(area.width() * area.height() / _PIXELS_PER_LABEL) + _SPARE_LABELS
        self._placer = LabelPlacer(discs, np.array([area.width(), area.height()]), self._size)
        self._first_placed: list[Placement] = []
        self.is_in_view = self._placer.is_in_view

    def labels(self, selected: Ints, optional: Ints) -> list[Label]:
        """Returns labels for the leaders, the `selected` discs, and the `optional` that find room.

        Both arrays list the most important disc first. Discs out of view are skipped. The label of
        a selected disc may cover other discs. Later calls keep the first call's placements if they
        can.
        """
        in_view = (each[self.is_in_view[each]] for each in (selected, optional))
        first, then = (each[: self._max_count].tolist() for each in in_view)
        placed = self._placer.place(first, then, self._first_placed)
        self._first_placed = self._first_placed or [each for each in placed if not each.is_badge]
        return [self._label(each) for each in placed]

    def _label(self, placed: Placement) -> Label:
        """Returns the label for a placement, with a pointer if its disc would be unclear."""
        low, high, centre = placed.box[:2], placed.box[2:], self._centres[placed.disc]
        pointer = QLineF(*centre, *centre.clip(low, high)) if placed.is_ambiguous else None
        text, font = self._text_and_font(placed.disc, placed.is_badge)
        box = QRectF(QPointF(*low), QPointF(*high))
        return Label(placed.disc, text, box, font, pointer, placed.is_badge)

    def _text_and_font(self, disc: int, is_badge: bool) -> tuple[str, QFont]:
        """Returns the text and font of a disc's badge, or of its name, elided if too wide."""
        if is_badge:
            return self._badges[disc], self._badge_font
        font = self._bold if disc in self._badges else self._font
        elide = Qt.TextElideMode.ElideRight
        return QFontMetricsF(font).elidedText(self._name_of(disc), elide, self._max_width), font

    def _size(self, disc: int, is_badge: bool) -> tuple[float, float]:
        """Returns the width and height of a disc's badge or name, with padding."""
        text, font = self._text_and_font(disc, is_badge)
        metrics = QFontMetricsF(font)
        return metrics.horizontalAdvance(text) + 2 * _PADDING, metrics.ascent() + 1


def draw_labels(
    painter: QPainter,
    labels: Sequence[Label],
    colour_of: Callable[[Label], QColor],
    theme: Theme,
    *,
    with_backdrop: bool,
) -> None:
    """Draws the labels. A badge, or a name with a pointer, gets a frame.

    With `with_backdrop`, the lines that pass behind any other name are faded.
    """
    for label in labels:
        colour = colour_of(label)
        if label.pointer is not None or label.is_badge:
            painter.setPen(QPen(translucent(colour, _FRAME_OPACITY), _FRAME_WIDTH))
            painter.setBrush(translucent(theme.background, _FRAME_FILL_OPACITY))
            painter.drawRoundedRect(label.box, _CORNER_RADIUS, _CORNER_RADIUS)
        elif with_backdrop:
            painter.fillRect(label.box, translucent(theme.background, _BACKDROP_OPACITY))
        if label.pointer is not None:
            painter.setPen(QPen(colour, _POINTER_WIDTH))
            painter.drawLine(label.pointer)
            painter.setPen(QPen(colour, _PIN_WIDTH, c=Qt.PenCapStyle.RoundCap))
            painter.drawPoint(label.pointer.p1())
        painter.setPen(colour)
        painter.setFont(label.font)
        baseline = label.box.center().y() + QFontMetricsF(label.font).capHeight() / 2
        painter.drawText(QPointF(label.box.left() + _PADDING, baseline), label.text)
