"""Plots a vertex's marginal contribution against the share of the network that takes part.

A curve is an array of rows (per cent taking part, what the vertex adds on average). A measure is a
game with an index, Shapley or Banzhaf. The base class `Chart` draws the axes, and its `display`
sets the curve, `shown`.
"""

from functools import partial

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QResizeEvent
from PySide6.QtWidgets import QWidget

from shapley_gui.engine.request import Measure
from shapley_gui.games import Index
from shapley_gui.network import Floats
from shapley_gui.ranking.inspection import contribution
from shapley_gui.ranking.ranking import Ranking
from shapley_gui.ui.common.change_detector import ChangeDetector
from shapley_gui.ui.common.theme import translucent
from shapley_gui.ui.common.widgets import MutedLabel, vbox
from shapley_gui.ui.pictures.chart import MAX_PLOTTED, Chart
from shapley_gui.ui.pictures.drawing import as_polygon
from shapley_gui.ui.pictures.plotting import pg
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.state.jobs import debounced

_WHERE_THE_VALUE_IS = {
    Index.SHAPLEY: "The average height is its Shapley value.",
    Index.BANZHAF: "The height at 50 % is its absolute Banzhaf value.",
}
_WHAT_SIGNS_MEAN = "Above 0 it connects the others; below, it hangs loose. "
_FILL_OPACITY = 0.45


class ContributionChart(Chart):
    """The curve, with the area between it and 0 filled in the colour of its sign."""

    shown: Floats | None

    def __init__(self) -> None:
        super().__init__("Contribution plot")
        self._line = pg.PlotCurveItem(antialias=True)
        self.view_box.addItem(self._line, ignoreBounds=True)

    def axes(self) -> tuple[Floats, str, str]:
        """Returns the points that must be in view, and the titles of the x and the y axis."""
        assert self.shown is not None
        points = np.vstack([self.shown, [(0, 0), (100, 0)]])
        return points, "% of the network taking part", "What it adds"

    def restyle(self) -> None:
        """Updates the line from `shown` and the theme, or hides it if there is no curve."""
        self._line.setVisible(self.shown is not None)
        if self.shown is not None:
            self._line.setData(*self.shown.T, pen=pg.mkPen(self.theme.foreground))

    def draw_below(self, painter: QPainter, area: QRectF) -> None:
        """Draws the grid, and fills the areas above and below 0, underneath the line."""
        super().draw_below(painter, area)
        if self.shown is None:
            return
        shares, heights = self.shown.T
        painter.setPen(Qt.PenStyle.NoPen)
        for side, colour in ((np.maximum, self.theme.positive), (np.minimum, self.theme.negative)):
            outline = np.column_stack([shares, side(heights, 0)])
            corners = np.vstack([outline, [(shares[-1], 0), (shares[0], 0)]])
            painter.setBrush(translucent(colour, _FILL_OPACITY))
            painter.drawPolygon(as_polygon(self.to_pixels(corners)))


class ContributionView(QWidget):
    """The chart and its caption. The curve is computed in the background; without one, it hides."""

    def __init__(self, app: AppState) -> None:
        super().__init__()
        self.chart, self._caption = ContributionChart(), MutedLabel()
        self._caption.setContentsMargins(6, 0, 4, 3)
        self._runner, self._request = app.jobs.new_runner(), ChangeDetector()
        self.setLayout(vbox(self.chart, self._caption, stretch=self.chart, margins=0, spacing=0))

    def show_vertex(self, ranking: Ranking, measure: Measure, vertex: int) -> None:
        """Starts computing the vertex's curve, unless that is the one already asked for.

        Meanwhile shows an empty chart with its caption, or hides if the ranking can have no curves.
        """
        if self._request.changed(ranking, measure, vertex):
            signs = _WHAT_SIGNS_MEAN if measure.game.needs_connection else ""
            self._caption.setText(signs + _WHERE_THE_VALUE_IS[measure.index])
            self.chart.display(None)
            work = partial(contribution, ranking, vertex, measure.game)
            self._runner.run(debounced(work), self._show_curve)
            # Curves come from a compiled circuit. `products` is its length, or 0 without one.
            self.setVisible(any(solution.products for solution in ranking.solutions))

    def clear(self) -> None:
        """Cancels the job and hides the view."""
        self._request.reset()
        self._runner.cancel()
        self.chart.display(None)
        self.hide()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Hides the caption where it would leave the chart too little height."""
        needed = self.chart.minimumHeight() + self._caption.heightForWidth(self.width())
        self._caption.setVisible(self.height() >= needed)

    def _show_curve(self, shares_and_heights: tuple[Floats, Floats] | None) -> None:
        """Plots (shares from 0 to 1, contributions), or hides for None or values too large."""
        if shares_and_heights is None or np.abs(shares_and_heights[1]).max() > MAX_PLOTTED:
            self.hide()
        else:
            self.chart.display(np.column_stack(shares_and_heights) * (100, 1))
