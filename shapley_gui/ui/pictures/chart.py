"""A canvas with two axes."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from shapley_gui.network import Floats
from shapley_gui.ui.common import formatting
from shapley_gui.ui.pictures.canvas import Canvas

LARGEST_PLOTTED = 1e300
_LEFT, _TOP, _BOTTOM = 46, 20, 32


class Chart(Canvas):
    def __init__(self, name: str) -> None:
        super().__init__(name, (_LEFT, _TOP, 6, _BOTTOM))
        self.hides_signs = False
        """For ranks, which are plotted negated."""
        self.whole_numbers_across = False
        self._titles = ("", "")

    def frame(self, points: Floats, across: str, up: str) -> None:
        self.bounds = np.array([points.min(axis=0), points.max(axis=0)])
        self._titles = (across, up)
        self.arrange_legend()
        self.fit()

    def figure(self, value: float) -> str:
        return formatting.rounded(abs(value) if self.hides_signs else value)

    def scale_at(self, zoom: float) -> Floats:
        return zoom * self.fitting_scale(14, 8)

    def ticks(self, axis: int) -> list[tuple[str, float]]:
        """Round values as they are written, each with its place in the layers' pixels."""
        span = float(self.plot_size[axis] / self.scale_at(self.zoom)[axis])
        rough = span / max(2.0, self.plot_size[axis] / (60, 30)[axis])
        if not 0 < rough < np.inf:
            return []
        unit = 10 ** np.floor(np.log10(rough))
        step = unit * next(factor for factor in (1, 2, 5, 10, 20) if unit * factor >= rough)
        if self.hides_signs or (axis == 0 and self.whole_numbers_across):
            step = max(step, 1.0)
        low = self.middle[axis] - span / 2
        values = np.arange(np.ceil(low / step), (low + span) / step) * step + 0.0
        places = self.to_pixels(np.column_stack([values, values]))[:, axis]
        return list(zip(map(self.figure, values.tolist()), places.tolist(), strict=True))

    def draw_below(self, painter: QPainter, area: QRectF) -> None:
        if self.placeholder:
            return
        for axis in (0, 1):
            for text, place in self.ticks(axis):
                painter.setPen(QPen(self.theme.grey(0.4 if text == "0" else 0.09), 1))
                at = round(place) + 0.5
                if axis == 0:
                    painter.drawLine(QPointF(at, 0), QPointF(at, area.height()))
                else:
                    painter.drawLine(QPointF(0, at), QPointF(area.width(), at))

    def draw_margins(self, painter: QPainter, area: QRectF) -> None:
        if self.placeholder:
            return
        align, foot = Qt.AlignmentFlag, area.height() - _BOTTOM
        painter.setFont(self.small_font())
        painter.setPen(self.theme.muted)
        for text, x in self.ticks(0):
            painter.drawText(QRectF(_LEFT + x - 60, foot, 120, 16), align.AlignCenter, text)
        for text, y in self.ticks(1):
            box = QRectF(0, _TOP + y - 8, _LEFT - 4, 16)
            painter.drawText(box, align.AlignRight | align.AlignVCenter, text)
        painter.setPen(self.theme.foreground)
        painter.drawText(QRectF(0, foot + 14, area.width(), 17), align.AlignCenter, self._titles[0])
        painter.drawText(
            QRectF(6, 0, area.width(), _TOP), align.AlignVCenter, f"↑ {self._titles[1]}"
        )
