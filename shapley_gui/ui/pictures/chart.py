"""A canvas with two axes, a grid and axis titles. Axis 0 is x, and axis 1 is y.

From the base class: `shown` is the content or None, `bounds` the lowest and highest data point,
`centre` the data point in the middle of the view, and `scale_at` the pixels per data unit.
"""

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from shapley_gui.network import Floats
from shapley_gui.ui.common import formatting
from shapley_gui.ui.pictures.canvas import Canvas

MAX_PLOTTED = 1e300  # Beyond this, the span of an axis could overflow.
_LEFT, _TOP, _RIGHT, _BOTTOM = 46, 20, 6, 32  # The margins, in pixels.
_TICK_SPACING = (60, 30)  # The least pixels between two ticks, for each axis.
_LINE_HEIGHT = 16
_GRID_GREY, _ZERO_LINE_GREY = 0.09, 0.4


class Chart(Canvas):
    """Draws its axes only while it has content. A subclass supplies `axes`."""

    def __init__(self, name: str) -> None:
        super().__init__(name, (_LEFT, _TOP, _RIGHT, _BOTTOM))
        self.has_integer_ticks = (False, False)  # For each axis.
        self._x_title = self._y_title = ""

    def axes(self) -> tuple[Floats, str, str]:
        """Returns the points that must be in view, and the titles of the x and the y axis."""
        raise NotImplementedError

    def content_changed(self) -> None:
        """Restyles the items, and fits the axes and the legend to the new content."""
        self.restyle()
        if self.shown is not None:
            points, self._x_title, self._y_title = self.axes()
            self.bounds = np.array([points.min(axis=0), points.max(axis=0)])
            self.arrange_legend()
            self.fit()

    def tick_text(self, value: float) -> str:
        """Returns the label for a tick at this value. A subclass may override it."""
        return formatting.rounded(value)

    def ticks(self, axis: int) -> list[tuple[str, float]]:
        """Returns (label, pixel along the axis) for each tick in view.

        Ticks lie at the multiples of a step, which is 1, 2 or 5 times a power of ten.
        """
        span = float(self.plot_size[axis] / self.scale_at(self.zoom)[axis])
        least_step = span / max(2.0, self.plot_size[axis] / _TICK_SPACING[axis])
        if not 0 < least_step < np.inf:
            return []
        unit = 10 ** np.floor(np.log10(least_step))
        step = unit * next(factor for factor in (1, 2, 5, 10, 20) if unit * factor >= least_step)
        if self.has_integer_ticks[axis]:
            step = max(step, 1.0)
        low = self.centre[axis] - span / 2
        values = np.arange(np.ceil(low / step), (low + span) / step) * step + 0.0  # Never -0.
        pixels = self.to_pixels(np.column_stack([values, values]))[:, axis]
        return list(zip(map(self.tick_text, values.tolist()), pixels.tolist(), strict=True))

    def draw_below(self, painter: QPainter, area: QRectF) -> None:
        """Draws the grid, with a darker line at zero."""
        if self.shown is None:
            return
        for axis in (0, 1):
            for text, pixel in self.ticks(axis):
                grey = _ZERO_LINE_GREY if text == "0" else _GRID_GREY
                at = round(pixel) + 0.5  # The middle of a pixel gives a sharp line.
                ends = (0, at, area.width(), at) if axis else (at, 0, at, area.height())
                painter.setPen(QPen(self.theme.grey(grey), 1))
                painter.drawLine(QLineF(*ends))

    def draw_margins(self, painter: QPainter, area: QRectF) -> None:
        """Writes the ticks' texts and the axes' titles."""
        if self.shown is None:
            return
        align, foot, room = Qt.AlignmentFlag, area.height() - _BOTTOM, _TICK_SPACING[0]
        painter.setFont(self.small_font())
        painter.setPen(self.theme.muted)
        for text, x in self.ticks(0):
            box = QRectF(_LEFT + x - room, foot, 2 * room, _LINE_HEIGHT)
            painter.drawText(box, align.AlignCenter, text)
        for text, y in self.ticks(1):
            box = QRectF(0, _TOP + y - _LINE_HEIGHT / 2, _LEFT - 4, _LINE_HEIGHT)
            painter.drawText(box, align.AlignRight | align.AlignVCenter, text)
        painter.setPen(self.theme.foreground)
        under_ticks = QRectF(0, foot + _LINE_HEIGHT - 2, area.width(), _LINE_HEIGHT + 1)
        painter.drawText(under_ticks, align.AlignCenter, self._x_title)
        above_plot = QRectF(6, 0, area.width(), _TOP)
        painter.drawText(above_plot, align.AlignVCenter, f"↑ {self._y_title}")
