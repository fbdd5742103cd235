"""Plots what a vertex adds against the share of the network that takes part."""

from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPolygonF, QResizeEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from shapley_gui.engine.request import Measure
from shapley_gui.games import Index
from shapley_gui.network import Floats
from shapley_gui.ranking.inspection import contribution
from shapley_gui.ranking.ranking import Ranking
from shapley_gui.ui.common.theme import translucent
from shapley_gui.ui.common.widgets import MutedLabel
from shapley_gui.ui.pictures.chart import LARGEST_PLOTTED, Chart
from shapley_gui.ui.pictures.plotting import pg
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.state.jobs import debounced

_WHERE_THE_VALUE_IS = {
    Index.SHAPLEY: "The average height is its Shapley value.",
    Index.BANZHAF: "The height at 50 % is its absolute Banzhaf value.",
}


class ContributionChart(Chart):
    def __init__(self) -> None:
        super().__init__("Contribution plot")
        self.curve: Floats | None = None
        self._line = pg.PlotCurveItem(antialias=True)
        self.box.addItem(self._line, ignoreBounds=True)

    def show_curve(self, curve: Floats | None, placeholder: str = "") -> None:
        self.curve, self.placeholder = curve, placeholder
        self.restyle()
        if curve is not None:
            corners = np.vstack([curve, [(0, 0), (100, 0)]])
            self.frame(corners, "% of the network taking part", "What it adds")

    @property
    def can_export(self) -> bool:
        return self.curve is not None

    def twin(self) -> "ContributionChart":
        twin = ContributionChart()
        twin.show_curve(self.curve)
        return twin

    def restyle(self) -> None:
        self._line.setVisible(self.curve is not None)
        if self.curve is not None:
            self._line.setData(*self.curve.T, pen=pg.mkPen(self.theme.foreground))
        self.repaint_layers()

    def draw_below(self, painter: QPainter, area: QRectF) -> None:
        super().draw_below(painter, area)
        if self.curve is None:
            return
        shares, heights = self.curve.T
        painter.setPen(Qt.PenStyle.NoPen)
        for side, colour in ((np.maximum, self.theme.positive), (np.minimum, self.theme.negative)):
            outline = np.column_stack([shares, side(heights, 0)])
            corners = self.to_pixels(np.vstack([outline, [(shares[-1], 0), (shares[0], 0)]]))
            painter.setBrush(translucent(colour, 0.45))
            painter.drawPolygon(QPolygonF([QPointF(x, y) for x, y in corners.tolist()]))


class ContributionView(QWidget):
    def __init__(self, app: AppState) -> None:
        super().__init__()
        self.chart = ContributionChart()
        self._caption = MutedLabel()
        self._caption.setContentsMargins(6, 0, 4, 3)
        self._runner = app.jobs.new_runner()
        self._asked: tuple[Ranking, Measure, int] | None = None
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.chart, 1)
        layout.addWidget(self._caption)

    def show_vertex(self, ranking: Ranking, measure: Measure, vertex: int) -> None:
        if self._asked != (ranking, measure, vertex):
            self._asked = (ranking, measure, vertex)
            signs = "Above 0 it connects the others; below, it hangs loose. "
            where = _WHERE_THE_VALUE_IS[measure.index]
            self._caption.setText(signs + where if measure.game.needs_connection else where)
            self.chart.show_curve(None, " ")
            work = partial(contribution, ranking, vertex, measure.game)
            self._runner.run(debounced(work), self._take)
            self.setVisible(any(solution.products for solution in ranking.solutions))

    def forget(self) -> None:
        self._asked = None
        self._runner.cancel()
        self.chart.show_curve(None, " ")
        self.hide()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._caption.setVisible(self.height() >= 110 + self._caption.heightForWidth(self.width()))

    def _take(self, found: tuple[Floats, Floats] | None) -> None:
        if found is None or np.abs(found[1]).max() > LARGEST_PLOTTED:
            self.hide()
        else:
            self.chart.show_curve(np.column_stack([100 * found[0], found[1]]))
