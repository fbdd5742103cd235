"""The plot of Break up: the connected pairs that remain, against the number of people removed.

There is one curve for each strategy of choosing them. Item k of a curve is what k removals leave:
the removed `group`, the `pairs` still connected (each counts as the product of its two weights),
and the `component_sizes`. `shown` is the answer that is plotted, or None.
"""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from shapley_gui.network import Floats
from shapley_gui.questions.break_up import BreakUp, Curve, Strategy
from shapley_gui.questions.break_up_sentences import pairs_text
from shapley_gui.ui.common import formatting
from shapley_gui.ui.pictures.canvas import STALE_LINE_OPACITY
from shapley_gui.ui.pictures.chart import Chart
from shapley_gui.ui.pictures.drawing import as_polygon
from shapley_gui.ui.pictures.legend import Legend

_MAX_NAMES_IN_TOOLTIP = 6


class CurvesChart(Chart):
    """Shows an answer that has at least one curve."""

    shown: BreakUp | None
    export_aspect = 0.45

    def __init__(self) -> None:
        super().__init__("Break up plot")
        self.has_integer_ticks = (True, False)

    def axes(self) -> tuple[Floats, str, str]:
        """Returns the points that must be in view, and the titles of the x and the y axis."""
        assert self.shown is not None
        points = [self._points(curve) for _, curve in self._curves]
        y_title = "% of connected pairs left" if self._is_in_percent else "Connected pairs left"
        return np.vstack([*points, [(self.shown.removal.size, 0)]]), "People removed", y_title

    @property
    def _is_in_percent(self) -> bool:
        """Whether y is a percentage of the pairs before any removal.

        It is not if that total is 0 or less, as it can be with negative weights.
        """
        return self.shown is not None and self.shown.before.pairs > 0

    @property
    def _curves(self) -> list[tuple[Strategy, Curve]]:
        """The answer's curves with their strategies, in the order of `Strategy`."""
        curves = self.shown.curves if self.shown else {}
        return [(strategy, curves[strategy]) for strategy in Strategy if strategy in curves]

    def _points(self, curve: Curve) -> Floats:
        """Returns a row (people removed, pairs left or their percentage) for each item."""
        pairs = np.array([each.pairs for each in curve])
        heights = 100 * pairs / pairs[0] if self._is_in_percent else pairs
        return np.column_stack([np.arange(len(curve)), heights])

    def _pen(self, strategy: Strategy) -> QPen:
        """Returns a strategy's pen.

        Widths and dashes differ, so that curves that coincide can be told apart, even in greyscale.
        """
        theme, style = self.theme, Qt.PenStyle
        return {
            Strategy.BEST: QPen(theme.signed(0.7), 4.5),
            Strategy.RANKING: QPen(theme.foreground, 1.4),
            Strategy.BETWEENNESS: QPen(theme.negative, 2, style.DashLine),
            Strategy.DEGREE: QPen(theme.added, 2.2, style.DotLine),
        }[strategy]

    def fill_legend(self, legend: Legend) -> None:
        for strategy, _ in self._curves:
            legend.add_line(strategy, self._pen(strategy))

    def draw_above(self, painter: QPainter, area: QRectF) -> None:
        """Draws the curves over the grid, faded if the answer is out of date."""
        painter.setOpacity(STALE_LINE_OPACITY if self.is_stale else 1.0)
        for strategy, curve in self._curves:
            painter.setPen(self._pen(strategy))
            painter.drawPolyline(as_polygon(self.to_pixels(self._points(curve))))

    def tooltip_at(self, at: QPointF) -> str:
        """Returns what each strategy leaves, at the number of removals nearest to the pointer."""
        count, lines = round(float(self.to_point(at)[0])), []
        for strategy, curve in self._curves:
            if self.shown is not None and 0 < count < len(curve):
                best = "Best possible" if count in self.shown.proved_sizes else "Best found"
                left, names = curve[count], [self.names[each] for each in curve[count].group]
                lines.append(
                    f"{best if strategy is Strategy.BEST else strategy}: {pairs_text(left.pairs)} "
                    f"pairs, largest piece {max(left.component_sizes, default=0):,}, without "
                    + formatting.name_list(names, _MAX_NAMES_IN_TOOLTIP)
                )
        return formatting.tooltip(f"{count} removed", lines) if lines else ""
