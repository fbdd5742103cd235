"""A legend: entries from left to right, which go on in a further row where they must."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from shapley_gui.ui.common.theme import Theme

_FIRST_ROW = 40
"""In pixels: room for two lines of title, or the largest vertex."""
_INDENT = 8
_SPACE = 10


@dataclass(frozen=True)
class _Entry:
    lines: tuple[str, ...]
    symbol_width: float = 0.0
    draw_symbol: Callable[[QPainter, QPointF], object] | None = None
    """Takes the middle of the symbol's left edge."""
    is_title: bool = False
    is_passing: bool = False
    key: int | None = None


class Legend:
    """A title starts a group of entries. A group that does not fit its row starts the next."""

    def __init__(self, font: QFont, theme: Theme) -> None:
        self._font, self._theme, self._metrics = font, theme, QFontMetricsF(font)
        self._groups: list[list[_Entry]] = []
        self._line_height = self._metrics.ascent() + 1
        self._is_passing = False

    @contextmanager
    def where_there_is_room(self, applies: bool = True) -> Iterator[None]:
        """For last entries that come and go: they add no row, and so never move the picture."""
        self._groups.append([])
        self._is_passing = applies
        yield
        self._is_passing = False

    def title(self, *lines: str) -> None:
        """Only the first title may have two lines."""
        self._groups.append([_Entry(lines, is_title=True)])

    def circle(
        self,
        text: str,
        diameter: float,
        fill: QColor,
        outline: QPen,
        *,
        key: int | None = None,
        room: float = 0,
    ) -> None:
        """An entry with a `key` can be clicked."""
        room = max(room, diameter)

        def draw(painter: QPainter, at: QPointF) -> None:
            painter.setPen(outline)
            painter.setBrush(fill)
            painter.drawEllipse(at + QPointF(room - diameter / 2, 0), diameter / 2, diameter / 2)

        self._add(_Entry((text,), room, draw, key=key))

    def swatch(self, text: str, fill: QColor, outline: QPen | None = None) -> None:
        def draw(painter: QPainter, at: QPointF) -> None:
            painter.setPen(outline or QPen(self._theme.grey(0.35), 1))
            painter.setBrush(fill)
            painter.drawRect(QRectF(at.x(), at.y() - 6, 16, 12))

        self._add(_Entry((text,), 16, draw))

    def ramp(self, low: str, high: str, fills: list[QColor]) -> None:
        start = self._metrics.horizontalAdvance(low) + 4

        def draw(painter: QPainter, at: QPointF) -> None:
            self._write(painter, low, at, self._theme.muted)
            for number, fill in enumerate(fills):
                painter.fillRect(QRectF(at.x() + start + 6 * number, at.y() - 5, 6.5, 10), fill)

        self._add(_Entry((high,), start + 6 * len(fills), draw))

    def line(self, text: str, pen: QPen) -> None:
        def draw(painter: QPainter, at: QPointF) -> None:
            painter.setPen(pen)
            painter.drawLine(at, at + QPointF(16, 0))

        self._add(_Entry((text,), 17, draw))

    def sample(self, text: str, written: str, *, is_round: bool) -> None:
        """A small frame with something written in it."""
        width = self._metrics.horizontalAdvance(written) + 8

        def draw(painter: QPainter, at: QPointF) -> None:
            painter.setPen(QPen(self._theme.grey(0.4), 1))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            corner = 7 * is_round
            painter.drawRoundedRect(QRectF(at.x(), at.y() - 7, width, 14), corner, corner)
            self._write(painter, written, at + QPointF(4, 0), self._theme.muted)

        self._add(_Entry((text,), width, draw))

    def remark(self, text: str) -> None:
        self._groups.append([])
        self._add(_Entry((text,)))

    def height(self, width: float) -> int:
        return round(max((box.bottom() for _, box in self._placed(width)), default=0))

    def key_at(self, at: QPointF, width: float) -> int | None:
        return next((entry.key for entry, box in self._placed(width) if box.contains(at)), None)

    def place_of(self, key: int, width: float) -> QPointF:
        return next(box.center() for entry, box in self._placed(width) if entry.key == key)

    def draw(self, painter: QPainter, area: QRectF) -> None:
        if not any(self._groups):
            return
        painter.setFont(self._font)
        painter.setPen(QPen(self._theme.grey(0.1), 1))
        painter.drawLine(area.topLeft() + QPointF(0, 0.5), area.topRight() + QPointF(0, 0.5))
        for entry, box in self._placed(area.width()):
            if box.bottom() > area.height() + 1:
                break
            at = area.topLeft() + QPointF(box.left(), box.center().y() - 2 * bool(box.top()))
            if entry.draw_symbol:
                entry.draw_symbol(painter, at)
                at += QPointF(entry.symbol_width + 4, 0)
            colour = self._theme.foreground if entry.is_title else self._theme.muted
            for number, line in enumerate(entry.lines):
                down = (number - (len(entry.lines) - 1) / 2) * self._line_height
                self._write(painter, line, at + QPointF(0, down), colour)

    def _add(self, entry: _Entry) -> None:
        if not self._groups:
            self._groups.append([])
        self._groups[-1].append(replace(entry, is_passing=self._is_passing))

    def _width_of(self, entry: _Entry) -> float:
        symbol = entry.symbol_width + 4 if entry.draw_symbol else 0
        return symbol + max(map(self._metrics.horizontalAdvance, entry.lines)) + _SPACE

    def _placed(self, width: float) -> list[tuple[_Entry, QRectF]]:
        placed: list[tuple[_Entry, QRectF]] = []
        # The free part of each row.
        rows = [QRectF(_INDENT, 0, width, max(_FIRST_ROW, 2 * self._line_height + 8))]
        limit = width + _SPACE / 2
        for group in filter(None, self._groups):
            widths = [self._width_of(entry) for entry in group]
            for number, (entry, wide) in enumerate(zip(group, widths, strict=True)):
                row: QRectF | None = rows[-1]
                if entry.is_passing:
                    row = next((each for each in rows if each.left() + wide <= limit), None)
                elif _INDENT < rows[-1].left() > limit - (wide if number else sum(widths)):
                    row = QRectF(_INDENT, rows[-1].bottom(), width, self._line_height + 5)
                    rows.append(row)
                if row is not None:
                    placed.append((entry, QRectF(row.left(), row.top(), wide, row.height())))
                    row.setLeft(row.left() + wide + _SPACE / 2 * (entry is group[-1]))
        return placed

    def _write(self, painter: QPainter, text: str, middle_left: QPointF, colour: QColor) -> None:
        painter.setPen(colour)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawText(middle_left + QPointF(0, self._metrics.capHeight() / 2), text)
