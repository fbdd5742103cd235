"""The plot of Over time: the ranks of the leaders and the selected people, period by period.

x is the period's index. y is minus the logarithm of the rank, since a move from 1 to 2 matters as
much as one from 10 to 20. Rank 0 means that someone is not ranked in a period.

`shown` is the answer, or None. Its `ranked` has a ranking for each period so far, and its `order`
lists the people, the most often near the top first. To "follow" someone is to draw their line.
"""

from itertools import pairwise

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Signal
from PySide6.QtGui import QFontMetricsF, QPainter, QPen

from shapley_gui.drawing.colouring import MAX_CATEGORIES
from shapley_gui.network import Floats
from shapley_gui.questions.over_time import OverTime
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.theme import translucent
from shapley_gui.ui.pictures.canvas import STALE_LINE_OPACITY
from shapley_gui.ui.pictures.chart import Chart
from shapley_gui.ui.pictures.legend import Legend

MAX_PERIOD_TITLE = 16  # In letters.
_MAX_NAME = 24
_MIN_LINES, _MAX_COLOURED_LINES = 4, MAX_CATEGORIES - 1  # Further lines are grey.
_MAX_SELECTED = 3  # A larger selection adds no lines.
_TICK_RANKS = (1, 2, 3, 5, 10, 20, 50, 100, 200, 500, 1000, 10_000, 100_000)
_MIN_TICK_GAP = 13  # In pixels, between two ranks.
_TITLE_GAP = 8  # In pixels, between the titles of two periods.
_MIN_AXIS_RANKS = 3  # The y axis goes at least to this rank.
_SIDE_MARGIN = 0.3  # In periods.
_STAGGER = 2.0  # In pixels, between the lines of people who share a rank.
_LINE_WIDTH, _SELECTED_WIDTH, _RANGE_WIDTH = 1.8, 3.5, 1.2
_DOT_RADIUS, _SMALL_DOT_RADIUS, _MANY_PERIODS = 3.2, 1.8, 60
_SCOPE_OPACITY = 0.1


class RanksChart(Chart):
    """A line chart of ranks. The answer that it is given must rank at least one person."""

    period_picked = Signal(int)
    shown: OverTime | None
    export_aspect = 0.45

    def __init__(self) -> None:
        super().__init__("Over time plot")
        self.current: int | None = None  # The period that the window is analysing.
        self._followed: list[int] = []

    def content_changed(self) -> None:
        """Chooses the people to follow: the periods' leaders, the next best, then the selected."""
        if self.shown is not None:
            order, leaders = self.shown.order.tolist(), {each.leader for each in self.shown.ranked}
            count = int(np.clip(len(leaders - {None}), _MIN_LINES, _MAX_COLOURED_LINES))
            first = sorted(order, key=lambda person: person not in leaders)[:count]
            self._followed = first + sorted(self._marked.intersection(order).difference(first))
        super().content_changed()

    @property
    def _marked(self) -> frozenset[int]:
        """The selected people, whose lines are thicker. Empty if too many are selected."""
        return self.selected if len(self.selected) <= _MAX_SELECTED else frozenset()

    def axes(self) -> tuple[Floats, str, str]:
        """Returns the points that must be in view, and the titles of the x and the y axis."""
        shown = self.shown
        assert shown is not None
        worst = max(each.column.worst_ranks[self._followed].max() for each in shown.ranked)
        last = len(shown.periods.each) - 1
        corners = np.array(
            [(-_SIDE_MARGIN, 0), (last + _SIDE_MARGIN, -np.log(max(worst, _MIN_AXIS_RANKS)))]
        )
        x_title = "Up to each " * shown.is_cumulative + shown.periods.column
        return corners, x_title, f"Rank by {formatting.measure_name(shown.measure).lower()}"

    def ticks(self, axis: int) -> list[tuple[str, float]]:
        """Returns the text and pixel of each tick: periods for axis 0, round ranks for axis 1.

        Ticks that are out of view or would overlap are left out.
        """
        assert self.shown is not None
        if axis == 0:
            titles = [formatting.elide(title, MAX_PERIOD_TITLE) for title in self.shown.titles]
            values = np.arange(len(titles))
            gap = max(map(QFontMetricsF(self.small_font()).horizontalAdvance, titles)) + _TITLE_GAP
        else:
            titles = [f"{rank:,}" for rank in _TICK_RANKS]
            values, gap = -np.log(_TICK_RANKS), _MIN_TICK_GAP
        pixels = self.to_pixels(np.column_stack([values, values]))[:, axis]
        ticks: list[tuple[str, float]] = []
        for title, pixel in zip(titles, pixels.tolist(), strict=True):
            if 0 <= pixel <= self.plot_size[axis] and (not ticks or pixel - ticks[-1][1] >= gap):
                ticks.append((title, pixel))
        return ticks

    def _pen(self, line: int) -> QPen:
        """Returns the pen for `_followed[line]`: coloured for the first lines, and then grey."""
        width = _SELECTED_WIDTH if self._followed[line] in self._marked else _LINE_WIDTH
        if line < _MAX_COLOURED_LINES:
            return QPen(self.theme.category(line), width)
        return QPen(self.theme.grey(0.9 - 0.2 * (line % _MAX_SELECTED)), width)

    def fill_legend(self, legend: Legend) -> None:
        if self.shown is None:
            return
        for line, person in enumerate(self._followed):
            legend.add_line(formatting.elide(self.names[person], _MAX_NAME), self._pen(line))
        if any(each.column.is_estimate for each in self.shown.ranked):
            legend.add_remark("Hollow: an estimate, with the ranks that it leaves open")
        if any(not each.column.ranks[self._followed].all() for each in self.shown.ranked):
            legend.start_last_entries(are_optional=not self.is_export)
            legend.add_remark("A gap: not seen, or not ranked")

    def draw_above(self, painter: QPainter, area: QRectF) -> None:
        """Tints the current period, and draws the lines with the first on top."""
        if self.shown is None:
            return
        if self.current is not None:
            edges = np.array([[self.current - 0.5, 0], [self.current + 0.5, 0]])
            left, right = self.to_pixels(edges)[:, 0]
            tint = translucent(self.theme.accent, _SCOPE_OPACITY)
            painter.fillRect(QRectF(left, 0, right - left, area.height()), tint)
        painter.setOpacity(STALE_LINE_OPACITY if self.is_stale else 1.0)
        for line in reversed(range(len(self._followed))):
            self._draw_line(painter, self.shown, line)

    def _draw_line(self, painter: QPainter, shown: OverTime, line: int) -> None:
        """Draws one person's ranks. An estimate is a hollow dot on a bar of the possible ranks."""
        person, earlier, pen = self._followed[line], self._followed[:line], self._pen(line)
        columns = [each.column for each in shown.ranked]
        # For each period, how many earlier lines have the same rank. Each shifts this one a little.
        sharing = np.array([(each.ranks[earlier] == each.ranks[person]).sum() for each in columns])

        def pixels(ranks: list[int]) -> Floats:
            """Returns the shifted pixel (x, y) of one rank for each period."""
            points = np.column_stack([np.arange(len(ranks)), -np.log(np.maximum(ranks, 1))])
            return np.asarray(self.to_pixels(points) + _STAGGER * sharing[:, None])

        dots = pixels([each.ranks[person] for each in columns])
        best = pixels([each.best_ranks[person] for each in columns])
        worst = pixels([each.worst_ranks[person] for each in columns])
        ranked = [at for at, each in enumerate(columns) if each.ranks[person]]
        joined = [at for at, following in pairwise(ranked) if following == at + 1]
        painter.setPen(pen)
        painter.drawLines([QLineF(*dots[at], *dots[at + 1]) for at in joined])
        painter.setPen(QPen(pen.color(), _RANGE_WIDTH))
        radius = _DOT_RADIUS if len(columns) < _MANY_PERIODS else _SMALL_DOT_RADIUS
        for at in ranked:
            if columns[at].is_estimate:
                painter.drawLine(QLineF(*best[at], *worst[at]))
            painter.setBrush(self.theme.background if columns[at].is_estimate else pen.color())
            painter.drawEllipse(QPointF(*dots[at]), radius, radius)

    def _period_at(self, at: QPointF) -> int | None:
        """Returns the index of the period nearest to a pixel, or None if that is not ranked."""
        number = round(float(self.to_point(at)[0]))
        return number if self.shown and 0 <= number < len(self.shown.ranked) else None

    def click(self, at: QPointF, *, adds: bool) -> None:
        if (number := self._period_at(at)) is not None:
            self.period_picked.emit(number)

    def right_click(self, at: QPointF) -> None:
        """Does nothing. By default it would act as a left click, and so pick a period."""

    def tooltip_at(self, at: QPointF) -> str:
        """Returns the rank of everyone followed in the period under the pointer, or ""."""
        if self.shown is None or (number := self._period_at(at)) is None:
            return ""
        period = self.shown.ranked[number]
        lines = [
            f"{formatting.elide(self.names[each])}: {formatting.rank_in_period(period, each)}"
            for each in self._followed
        ]
        return formatting.tooltip(self.shown.periods.each[number].title, lines)
