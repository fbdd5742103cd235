"""Each leader's range of ranks, beside their share of the runs in the top."""

import math
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QFontMetricsF, QPainter, QPen, QWheelEvent

from shapley_gui.questions.how_sure import Robustness
from shapley_gui.ranking.findings import percent
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.theme import blend
from shapley_gui.ui.pictures.canvas import Canvas
from shapley_gui.ui.state.document import Selection

_MAX_ROWS = 30
_NOTABLE_SHARE = 0.1
_TICKS = [step * 10**power for power in range(7) for step in (1, 2, 5)]
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


@dataclass(frozen=True)
class _Columns:
    """Where the names end, the axis of ranks lies, and the shares begin, in pixels."""

    names_end: float
    axis_start: float
    axis_end: float
    shares_start: float
    worst_rank: int

    def of_rank(self, rank: float) -> float:
        """By the logarithm, so that "last" does not squeeze the first places together."""
        share = math.log(rank) / math.log(self.worst_rank)
        return self.axis_start + share * (self.axis_end - self.axis_start)


class RangesChart(Canvas):
    picked = Signal(object)

    def __init__(self) -> None:
        super().__init__("How sure plot")
        self.shown: Robustness | None = None
        self.people: list[int] = []
        self.selected: frozenset[int] = frozenset()
        self._labels: tuple[str, ...] = ()
        self._is_stale = False

    def show_robustness(
        self, robustness: Robustness | None, labels: tuple[str, ...], *, is_stale: bool = False
    ) -> None:
        self.shown, self._labels, self._is_stale = robustness, labels, is_stale
        self.people = []
        if robustness is not None:
            leaders = robustness.leaders()
            is_early = np.arange(len(leaders)) < max(10, robustness.perturbation.top + 3)
            is_notable = robustness.top_share[leaders] >= _NOTABLE_SHARE
            self.people = leaders[is_early | is_notable][:_MAX_ROWS].tolist()
        self.setMinimumHeight(self.height_for(0))
        self.repaint_layers()

    @property
    def can_export(self) -> bool:
        return self.shown is not None and not self._is_stale

    def twin(self) -> "RangesChart":
        twin = RangesChart()
        twin.show_robustness(self.shown, self._labels)
        twin.setMinimumHeight(0)
        return twin

    def height_for(self, width: int) -> int:
        return math.ceil((len(self.people) + 2.3) * self._row_height)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # It scrolls the list.

    @property
    def _row_height(self) -> float:
        return QFontMetricsF(self.small_font()).height() + 3

    def row_middle(self, row: int) -> float:
        return (row + 2.5) * self._row_height

    def _person_at(self, at: QPointF) -> int | None:
        row = math.floor(at.y() / self._row_height) - 2
        return self.people[row] if 0 <= row < len(self.people) else None

    def click(self, at: QPointF, *, adds: bool) -> None:
        kept, person = self.selected if adds else frozenset(), self._person_at(at)
        self.picked.emit(Selection(kept ^ (set() if person is None else {person})))

    def tooltip_at(self, at: QPointF) -> str:
        person, shown = self._person_at(at), self.shown
        if person is None or shown is None:
            return ""
        lines = [
            f"Rank in the data as it is: {shown.ranks[person] or 'none'}",
            f"In nine runs of ten: {shown.low[person]} to {shown.high[person]}",
            f"In the top {shown.perturbation.top}: {percent(shown.top_share[person])} of runs",
        ]
        return formatting.tooltip(self._labels[person], lines)

    def draw_margins(self, painter: QPainter, area: QRectF) -> None:
        if self.shown is None:
            return
        painter.setFont(self.small_font())
        painter.setOpacity(0.4 if self._is_stale else 1.0)
        metrics = QFontMetricsF(self.small_font())
        longest = max(metrics.horizontalAdvance(self._name(each)) for each in self.people)
        names_end = min(longest + 12, 0.34 * area.width())
        shares_start = area.width() - max(0.2 * area.width(), metrics.horizontalAdvance("0" * 17))
        worst = max(
            int(self.shown.high[self.people].max()), int(self.shown.ranks[self.people].max()), 3
        )
        axis_end = shares_start - metrics.horizontalAdvance(f"{worst}–{worst}") - 20
        columns = _Columns(names_end, names_end + 14, axis_end, shares_start, worst)
        self._draw_axis(painter, self.shown, columns, area.width())
        for row, person in enumerate(self.people):
            self._draw_row(painter, self.shown, columns, area.width(), row, person)
        painter.setOpacity(1.0)

    def _name(self, person: int) -> str:
        return formatting.elide(self._labels[person], 100)

    def _draw_axis(
        self, painter: QPainter, shown: Robustness, columns: _Columns, width: float
    ) -> None:
        step, top = self._row_height, shown.perturbation.top
        bottom = (len(self.people) + 2) * step
        edge = columns.of_rank(min(top + 0.45, columns.worst_rank))
        zone = QRectF(QPointF(columns.axis_start - 7, 2 * step), QPointF(edge, bottom))
        painter.fillRect(zone, blend(self.theme.background, self.theme.positive, 0.1))
        free_from = 0.0
        for rank in (tick for tick in sorted({*_TICKS, 3}) if tick <= columns.worst_rank):
            x = columns.of_rank(rank)
            half = painter.fontMetrics().horizontalAdvance(str(rank)) / 2
            if x - half >= free_from:
                free_from = x + half + 6
                painter.setPen(QPen(self.theme.grey(0.12), 1))
                painter.drawLine(QPointF(x, 2 * step), QPointF(x, bottom))
                painter.setPen(self.theme.muted)
                painter.drawText(
                    QRectF(x - 40, step, 80, step), Qt.AlignmentFlag.AlignCenter, str(rank)
                )
        painter.setPen(self.theme.foreground)
        title = QRectF(6, 0, columns.shares_start - 14, step)
        text = "Rank in nine runs of ten (bar), and in the data as it is (dot)"
        fitted = painter.fontMetrics().elidedText(
            text, Qt.TextElideMode.ElideRight, int(title.width())
        )
        painter.drawText(title, _RIGHT if fitted == text else _LEFT, fitted)
        shares = QRectF(columns.shares_start, 0, width - columns.shares_start, 2 * step)
        painter.drawText(shares, _LEFT, f"Share of runs\nin the top {top:,}")

    def _draw_row(
        self,
        painter: QPainter,
        shown: Robustness,
        columns: _Columns,
        width: float,
        row: int,
        person: int,
    ) -> None:
        theme, step, y = self.theme, self._row_height, self.row_middle(row)

        def cell(left: float, right: float) -> QRectF:
            return QRectF(left, y - step / 2, right - left, step)

        painter.setPen(theme.accent if person in self.selected else theme.foreground)
        name = painter.fontMetrics().elidedText(
            self._name(person), Qt.TextElideMode.ElideMiddle, int(columns.names_end) - 4
        )
        painter.drawText(cell(0, columns.names_end), _RIGHT | Qt.AlignmentFlag.AlignAbsolute, name)
        low, high, share = shown.low[person], shown.high[person], shown.top_share[person]
        painter.drawText(
            cell(width - 90, width - 6),
            _RIGHT,
            percent(share).replace("over ", ">").replace("under ", "<"),
        )
        painter.setPen(theme.muted)
        span = f"{low}" if low == high else f"{low}–{high}"
        painter.drawText(cell(columns.axis_end, columns.shares_start - 10), _RIGHT, span)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme.signed(0.6))
        left, right = columns.of_rank(low) - 4, columns.of_rank(high) + 4
        painter.drawRoundedRect(QRectF(left, y - 4, right - left, 8), 4, 4)
        room = width - columns.shares_start - painter.fontMetrics().horizontalAdvance(">99 %") - 14
        painter.fillRect(QRectF(columns.shares_start, y - 4, room, 8), theme.grey(0.1))
        painter.fillRect(QRectF(columns.shares_start, y - 4, room * share, 8), theme.signed(0.6))
        if shown.ranks[person]:
            painter.setBrush(theme.foreground)
            painter.drawEllipse(QPointF(columns.of_rank(shown.ranks[person]), y), 3, 3)
