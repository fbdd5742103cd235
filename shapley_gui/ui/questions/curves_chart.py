"""The connected pairs that remain against the number removed, for four ways of choosing."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen, QPolygonF

from shapley_gui.network import Floats
from shapley_gui.questions.break_up import BreakUp, Curve, Strategy
from shapley_gui.questions.break_up_sentences import pairs_text
from shapley_gui.ui.common import formatting
from shapley_gui.ui.pictures.chart import Chart
from shapley_gui.ui.pictures.legend import Legend


class CurvesChart(Chart):
    def __init__(self) -> None:
        super().__init__("Break up plot")
        self.whole_numbers_across = True
        self.shown: BreakUp | None = None
        self._labels: tuple[str, ...] = ()
        self._is_stale = False

    def show_break_up(
        self, answer: BreakUp | None, labels: tuple[str, ...], *, is_stale: bool = False
    ) -> None:
        self.shown = answer if answer and answer.curves else None
        self._labels, self._is_stale = labels, is_stale
        self.placeholder = "" if self.shown else " "
        if self.shown is not None:
            points = [self._points(curve) for curve in self.shown.curves.values()]
            up = "% of connected pairs left" if self._is_in_percent else "Connected pairs left"
            self.frame(np.vstack([*points, [(self.shown.removal.size, 0)]]), "People removed", up)
        self.repaint_layers()

    @property
    def can_export(self) -> bool:
        return self.shown is not None and not self._is_stale

    def twin(self) -> "CurvesChart":
        twin = CurvesChart()
        twin.show_break_up(self.shown, self._labels)
        return twin

    def height_for(self, width: int) -> int:
        return round(width * 0.45)

    @property
    def _is_in_percent(self) -> bool:
        """Negative weights can leave no positive whole to take a share of."""
        return self.shown is not None and self.shown.before.pairs > 0

    @property
    def _curves(self) -> list[tuple[Strategy, Curve]]:
        curves = self.shown.curves if self.shown else {}
        return [(strategy, curves[strategy]) for strategy in Strategy if strategy in curves]

    def _points(self, curve: Curve) -> Floats:
        pairs = np.array([each.pairs for each in curve])
        heights = 100 * pairs / pairs[0] if self._is_in_percent else pairs
        return np.column_stack([np.arange(len(curve)), heights])

    def _pen(self, strategy: Strategy) -> QPen:
        """Curves often coincide, so each lets the one under it show, in grey print too."""
        theme, style = self.theme, Qt.PenStyle
        return {
            Strategy.BEST: QPen(theme.signed(0.7), 4.5),
            Strategy.RANKING: QPen(theme.foreground, 1.4),
            Strategy.BETWEENNESS: QPen(theme.negative, 2, style.DashLine),
            Strategy.DEGREE: QPen(theme.added, 2.2, style.DotLine),
        }[strategy]

    def fill_legend(self, legend: Legend) -> None:
        for strategy, _ in self._curves:
            legend.line(strategy, self._pen(strategy))

    def draw_above(self, painter: QPainter, area: QRectF) -> None:
        painter.setOpacity(0.4 if self._is_stale else 1.0)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for strategy, curve in self._curves:
            painter.setPen(self._pen(strategy))
            corners = self.to_pixels(self._points(curve)).tolist()
            painter.drawPolyline(QPolygonF([QPointF(x, y) for x, y in corners]))
        painter.setOpacity(1.0)

    def _title(self, strategy: Strategy, size: int) -> str:
        if strategy is not Strategy.BEST or self.shown is None:
            return strategy
        return "Best possible" if size in self.shown.proved_sizes else "Best found"

    def tooltip_at(self, at: QPointF) -> str:
        count = round(float(self.to_point(at)[0]))
        lines = [
            f"{self._title(strategy, count)}: {pairs_text(curve[count].pairs)} pairs, "
            f"largest piece {max(curve[count].component_sizes, default=0):,}, without "
            + formatting.name_list([self._labels[each] for each in curve[count].group], 6)
            for strategy, curve in self._curves
            if 0 < count < len(curve)
        ]
        return formatting.tooltip(f"{count} removed", lines) if lines else ""
