"""The ranks of the leaders, and of whoever is selected, from period to period."""

from itertools import pairwise
from typing import Self

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from shapley_gui.drawing.colouring import MAX_CATEGORIES
from shapley_gui.network import Floats
from shapley_gui.questions.over_time import OverTime
from shapley_gui.ui.common import formatting
from shapley_gui.ui.pictures.chart import Chart
from shapley_gui.ui.pictures.legend import Legend

_FEWEST_FOLLOWED, _MAX_SELECTED = 4, 3
_MARKED_RANKS = (1, 2, 3, 5, 10, 20, 50, 100, 200, 500, 1000, 10_000, 100_000)
_LEAST_GAP = 13
"""Pixels between the marks of two ranks."""
_STAGGER = 2.0
"""Pixels between the lines of people who share a rank."""


class RanksChart(Chart):
    """Ranks are spaced by their logarithm: from 1 to 2 matters as much as from 10 to 20."""

    period_picked = Signal(int)

    def __init__(self) -> None:
        super().__init__("Over time plot")
        self.shown: OverTime | None = None
        self.selected: list[int] = []
        self.current: int | None = None
        """The period that is the scope."""
        self._labels: tuple[str, ...] = ()
        self._followed: list[int] = []
        self._is_stale = False

    def show_over_time(
        self, found: OverTime | None, labels: tuple[str, ...], *, is_stale: bool = False
    ) -> None:
        self.shown = found if found and len(found.order) else None
        self._labels, self._is_stale = labels, is_stale
        self.placeholder = "" if self.shown else " "
        if self.shown is not None:
            self._followed = self._people_to_follow(self.shown)
            worst = max(each.column.worst_ranks[self._followed].max() for each in self.shown.ranked)
            corners = [(-0.3, 0), (len(self.shown.periods.each) - 0.7, -np.log(max(worst, 3)))]
            titles = (
                self.shown.periods.column,
                f"Rank by {formatting.measure_name(self.shown.measure).lower()}",
            )
            self.frame(
                np.array(corners),
                f"Up to each {titles[0]}" if self.shown.is_cumulative else titles[0],
                titles[1],
            )
        self.repaint_layers()

    def _people_to_follow(self, found: OverTime) -> list[int]:
        """Whoever leads at some time, then the next best, and the selected."""
        order, leaders = found.order.tolist(), {each.leader for each in found.ranked}
        count = int(np.clip(len(leaders - {None}), _FEWEST_FOLLOWED, MAX_CATEGORIES - 1))
        followed = sorted(order, key=lambda person: person not in leaders)[:count]
        more = [each for each in self.selected if each in order and each not in followed]
        return followed + more * (len(self.selected) <= _MAX_SELECTED)

    @property
    def can_export(self) -> bool:
        return self.shown is not None and not self._is_stale

    def twin(self) -> "RanksChart":
        twin = RanksChart()
        twin.show_over_time(self.shown, self._labels)
        return twin

    def take_marks_from(self, shown: Self) -> None:
        self.selected = shown.selected
        self.show_over_time(self.shown, self._labels)

    def height_for(self, width: int) -> int:
        return round(width * 0.45)

    def ticks(self, axis: int) -> list[tuple[str, float]]:
        if self.shown is None:
            return []
        if axis == 0:
            titles = [formatting.elide(title, 16) for title in self.shown.titles]
            places = self.to_pixels(np.column_stack([range(len(titles))] * 2))[:, 0]
            gap = max(map(QFontMetricsF(self.small_font()).horizontalAdvance, titles)) + 8
        else:
            titles, gap = [f"{rank:,}" for rank in _MARKED_RANKS], _LEAST_GAP
            places = self.to_pixels(np.column_stack([-np.log(_MARKED_RANKS)] * 2))[:, 1]
        ticks: list[tuple[str, float]] = []
        for title, place in zip(titles, places.tolist(), strict=True):
            if 0 <= place <= self.plot_size[axis] and (not ticks or place - ticks[-1][1] >= gap):
                ticks.append((title, place))
        return ticks

    def _pen(self, number: int) -> QPen:
        is_marked = self._followed[number] in self.selected and len(self.selected) <= _MAX_SELECTED
        is_own = number < MAX_CATEGORIES - 1
        colour = (
            self.theme.category(number) if is_own else self.theme.grey(0.9 - 0.2 * (number % 3))
        )
        return QPen(colour, 3.5 if is_marked else 1.8)

    def fill_legend(self, legend: Legend) -> None:
        if self.shown is None:
            return
        for number, person in enumerate(self._followed):
            legend.line(formatting.elide(self._labels[person], 24), self._pen(number))
        if any(each.column.is_estimate for each in self.shown.ranked):
            legend.remark("Hollow: an estimate, with the ranks that it leaves open")
        if any(not each.column.ranks[self._followed].all() for each in self.shown.ranked):
            with legend.where_there_is_room(not self.is_export):
                legend.remark("A gap: not seen, or not ranked")

    def draw_above(self, painter: QPainter, area: QRectF) -> None:
        if self.shown is None:
            return
        if self.current is not None:
            left, right = self.to_pixels(
                np.array([[self.current - 0.5, 0], [self.current + 0.5, 0]])
            )[:, 0]
            tint = QColor(self.theme.accent)
            tint.setAlphaF(0.1)
            painter.fillRect(QRectF(left, 0, right - left, area.height()), tint)
        painter.setOpacity(0.4 if self._is_stale else 1.0)
        for number in reversed(range(len(self._followed))):
            self._draw_person(painter, self.shown, number)
        painter.setOpacity(1.0)

    def _draw_person(self, painter: QPainter, found: OverTime, number: int) -> None:
        person, pen, columns = (
            self._followed[number],
            self._pen(number),
            [each.column for each in found.ranked],
        )
        ranks = np.array(
            [
                (each.ranks[person], each.best_ranks[person], each.worst_ranks[person])
                for each in columns
            ]
        )
        ahead = np.array(
            [(each.ranks[self._followed[:number]] == each.ranks[person]).sum() for each in columns]
        )

        def pixels(which: int) -> Floats:
            points = np.column_stack([np.arange(len(ranks)), -np.log(ranks[:, which].clip(1))])
            return np.asarray(self.to_pixels(points) + _STAGGER * ahead[:, None])

        dots, best, worst = map(pixels, range(3))
        ranked = np.flatnonzero(ranks[:, 0]).tolist()
        painter.setPen(pen)
        painter.drawLines(
            [QLineF(*dots[at], *dots[on]) for at, on in pairwise(ranked) if on == at + 1]
        )
        painter.setPen(QPen(pen.color(), 1.2))
        radius = 3.2 if len(ranks) < 60 else 1.8
        for at in ranked:
            if columns[at].is_estimate:
                painter.drawLine(QLineF(*best[at], *worst[at]))
            painter.setBrush(self.theme.background if columns[at].is_estimate else pen.color())
            painter.drawEllipse(QPointF(*dots[at]), radius, radius)
        painter.setBrush(Qt.BrushStyle.NoBrush)

    def _period_at(self, at: QPointF) -> int | None:
        number = round(float(self.to_point(at)[0]))
        return number if self.shown and 0 <= number < len(self.shown.ranked) else None

    def click(self, at: QPointF, *, adds: bool) -> None:
        if (number := self._period_at(at)) is not None:
            self.period_picked.emit(number)

    def right_click(self, at: QPointF) -> None:
        """A right click leaves the scope alone."""

    def tooltip_at(self, at: QPointF) -> str:
        if self.shown is None or (number := self._period_at(at)) is None:
            return ""
        period = self.shown.ranked[number]
        lines = [
            f"{formatting.elide(self._labels[each])}: {formatting.rank_in_period(period, each)}"
            for each in self._followed
        ]
        return formatting.tooltip(self.shown.periods.each[number].title, lines)
