"""The plot of How sure: each leader's ranks over the runs, and their share of runs in the top.

             1    2   3    5     10           Share of runs
      Ada    ●━━━━━                    1–2    ██████████  98 %
       Bo         ━━━━●━━━━━━━━━━     2–10    ██████░░░░  60 %

A run ranks one perturbed copy of the network. The bar goes from `low` to `high`, the 5th and 95th
percentiles of the rank. The dot is the rank in the unperturbed data, where 0 means unranked. "The
top" is the first `perturbation.top` places. `shown` is the answer, or None. Lengths are in pixels.
"""

import math
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPen, QWheelEvent

from shapley_gui.questions.how_sure import Robustness
from shapley_gui.ranking.findings import percent
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.theme import blend
from shapley_gui.ui.pictures.canvas import MAX_EXPORTED_NAME, STALE_LINE_OPACITY, Canvas

_MIN_ROWS, _MAX_ROWS, _RUNNERS_UP = 10, 30, 3  # The runners-up come just after the top places.
_NOTABLE_SHARE = 0.1  # Whoever is in the top this often gets a row too.
_HEADING_ROWS, _BOTTOM_MARGIN_ROWS = 2, 0.3
_MAX_NAME_COLUMN, _MIN_SHARE_COLUMN = 0.34, 0.2  # As fractions of the whole width.
_SHARE_COLUMN_DIGITS = 17  # The column of shares is also at least as wide as this many digits.
_MIN_AXIS_RANKS = 3  # The axis goes at least to this rank.
_NAME_PADDING, _RANGE_PADDING = 12, 20  # Beside the longest name, and the longest "2–10".
_GAP, _BAR_HEIGHT, _DOT_RADIUS = 14, 8, 3
_BAR_SHADE, _TOP_ZONE_TINT, _GRID_GREY, _TRACK_GREY = 0.6, 0.1, 0.12, 0.1
_TICKS = sorted([3, *(step * 10**power for power in range(7) for step in (1, 2, 5))])
_TITLE = "Rank in nine runs of ten (bar), and in the data as it is (dot)"
_Align = Qt.AlignmentFlag
_LEFT, _RIGHT = _Align.AlignLeft | _Align.AlignVCenter, _Align.AlignRight | _Align.AlignVCenter


@dataclass(frozen=True)
class _Columns:
    """The x coordinates of the plot's parts, and the rank at the end of its axis."""

    names_end: float
    axis_end: float
    shares_start: float
    width: float
    worst_rank: int

    def x_of(self, rank: float) -> float:
        """Returns the x of a rank. The scale is logarithmic, to keep the first ranks apart."""
        start, share = self.names_end + _GAP, math.log(rank) / math.log(self.worst_rank)
        return start + share * (self.axis_end - start)


class RangesChart(Canvas):
    """A list with one row for each of `people`. It scrolls, and does not zoom."""

    shown: Robustness | None

    def __init__(self) -> None:
        super().__init__("How sure plot")
        self.people: list[int] = []

    def content_changed(self) -> None:
        """Chooses the people who get a row, and makes the widget high enough for them."""
        self.people = []
        if self.shown is not None:
            leaders, top = self.shown.leaders(), self.shown.perturbation.top
            is_early = np.arange(len(leaders)) < max(_MIN_ROWS, top + _RUNNERS_UP)
            is_notable = self.shown.top_share[leaders] >= _NOTABLE_SHARE
            self.people = leaders[is_early | is_notable][:_MAX_ROWS].tolist()
        self.setMinimumHeight(self.export_height(0))

    def export_height(self, width: int) -> int:
        """Returns the height that the headings and all rows need, whatever the width."""
        return math.ceil(
            (len(self.people) + (_HEADING_ROWS + _BOTTOM_MARGIN_ROWS)) * self._row_height
        )

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # So that the list scrolls.

    @property
    def _row_height(self) -> float:
        return QFontMetricsF(self.small_font()).height() + 3

    def row_middle(self, row: int) -> float:
        """Returns the y of the middle of a row. Row 0 is the first under the headings."""
        return (row + _HEADING_ROWS + 0.5) * self._row_height

    def _person_at(self, at: QPointF) -> int | None:
        row = math.floor(at.y() / self._row_height) - _HEADING_ROWS
        return self.people[row] if 0 <= row < len(self.people) else None

    def click(self, at: QPointF, *, adds: bool) -> None:
        """Selects the person in the clicked row, or with `adds` toggles them in the selection."""
        self.pick_vertex(self._person_at(at), adds=adds)

    def tooltip_at(self, at: QPointF) -> str:
        person, shown = self._person_at(at), self.shown
        if person is None or shown is None:
            return ""
        lines = [
            f"Rank in the data as it is: {shown.ranks[person] or 'none'}",
            f"In nine runs of ten: {shown.low[person]} to {shown.high[person]}",
            f"In the top {shown.perturbation.top}: {percent(shown.top_share[person])} of runs",
        ]
        return formatting.tooltip(self.names[person], lines)

    def draw_margins(self, painter: QPainter, area: QRectF) -> None:
        """Draws the whole plot."""
        if (shown := self.shown) is None:
            return
        painter.setFont(self.small_font())
        painter.setOpacity(STALE_LINE_OPACITY if self.is_stale else 1.0)
        width, width_of = area.width(), QFontMetricsF(self.small_font()).horizontalAdvance
        longest = max(width_of(self._name(each)) for each in self.people)
        names_end = min(longest + _NAME_PADDING, _MAX_NAME_COLUMN * width)
        shares_start = width - max(_MIN_SHARE_COLUMN * width, width_of("0" * _SHARE_COLUMN_DIGITS))
        worst = int(
            max(shown.high[self.people].max(), shown.ranks[self.people].max(), _MIN_AXIS_RANKS)
        )
        axis_end = shares_start - width_of(f"{worst}–{worst}") - _RANGE_PADDING
        columns = _Columns(names_end, axis_end, shares_start, width, worst)
        self._draw_headings(painter, columns, shown.perturbation.top)
        for row in range(len(self.people)):
            self._draw_row(painter, shown, columns, row)

    def _name(self, person: int) -> str:
        return formatting.elide(self.names[person], MAX_EXPORTED_NAME)

    def _draw_headings(self, painter: QPainter, columns: _Columns, top: int) -> None:
        """Draws the tinted zone of the `top` places, the grid with its ranks, and the titles."""
        theme, step, metrics = self.theme, self._row_height, painter.fontMetrics()
        upper, lower = _HEADING_ROWS * step, (len(self.people) + _HEADING_ROWS) * step
        edge = columns.x_of(min(top + 0.45, columns.worst_rank))  # Midway to the next place.
        zone = QRectF(QPointF(columns.x_of(1) - _GAP / 2, upper), QPointF(edge, lower))
        painter.fillRect(zone, blend(theme.background, theme.positive, _TOP_ZONE_TINT))
        free_from = 0.0  # A tick is skipped where its text would meet the one before.
        for rank in (tick for tick in _TICKS if tick <= columns.worst_rank):
            x, half = columns.x_of(rank), metrics.horizontalAdvance(str(rank)) / 2
            if x - half >= free_from:
                free_from = x + half + 6
                painter.setPen(QPen(theme.grey(_GRID_GREY), 1))
                painter.drawLine(QPointF(x, upper), QPointF(x, lower))
                painter.setPen(theme.muted)
                painter.drawText(QRectF(x - 40, step, 80, step), _Align.AlignCenter, str(rank))
        painter.setPen(theme.foreground)
        box = QRectF(6, 0, columns.shares_start - _GAP, step)
        title = metrics.elidedText(_TITLE, Qt.TextElideMode.ElideRight, int(box.width()))
        painter.drawText(box, _RIGHT if title == _TITLE else _LEFT, title)
        box = QRectF(columns.shares_start, 0, columns.width - columns.shares_start, upper)
        painter.drawText(box, _LEFT, f"Share of runs\nin the top {top:,}")

    def _draw_row(self, painter: QPainter, shown: Robustness, columns: _Columns, row: int) -> None:
        """Draws a person's name, share and range as text, then the two bars and the dot."""
        theme, person, metrics = self.theme, self.people[row], painter.fontMetrics()
        low, high, share = shown.low[person], shown.high[person], shown.top_share[person]
        y, step, radius = self.row_middle(row), self._row_height, _BAR_HEIGHT / 2

        def row_rect(left: float, right: float, height: float = step) -> QRectF:
            """Returns the rectangle between two x coordinates, centred on this row."""
            return QRectF(left, y - height / 2, right - left, height)

        is_marked = person in self.selected and not self.is_export
        painter.setPen(theme.accent if is_marked else theme.foreground)
        room = int(columns.names_end) - 4
        name = metrics.elidedText(self._name(person), Qt.TextElideMode.ElideMiddle, room)
        painter.drawText(row_rect(0, columns.names_end), _RIGHT | _Align.AlignAbsolute, name)
        share_text = percent(share).replace("over ", ">").replace("under ", "<")
        painter.drawText(row_rect(columns.width - 90, columns.width - 6), _RIGHT, share_text)
        painter.setPen(theme.muted)
        ranks = f"{low}" if low == high else f"{low}–{high}"
        painter.drawText(row_rect(columns.axis_end, columns.shares_start - 10), _RIGHT, ranks)

        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour := theme.signed(_BAR_SHADE))
        bar = row_rect(columns.x_of(low) - radius, columns.x_of(high) + radius, _BAR_HEIGHT)
        painter.drawRoundedRect(bar, radius, radius)
        start, end = columns.shares_start, columns.width - metrics.horizontalAdvance(">99 %") - _GAP
        painter.fillRect(row_rect(start, end, _BAR_HEIGHT), theme.grey(_TRACK_GREY))
        painter.fillRect(row_rect(start, start + (end - start) * share, _BAR_HEIGHT), colour)
        if rank := shown.ranks[person]:
            painter.setBrush(theme.foreground)
            painter.drawEllipse(QPointF(columns.x_of(rank), y), _DOT_RADIUS, _DOT_RADIUS)
