"""A picture's legend: entries that flow from left to right and wrap into rows, all in pixels."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from shapley_gui.ui.common.theme import Theme

FIRST_ROW_HEIGHT = 40  # Room for two lines of title, or for the largest disc.
_INDENT = 8
_ENTRY_GAP, _TEXT_GAP = 10, 4  # After an entry, and between a symbol and its text.
_SYMBOL_WIDTH, _SWATCH_HEIGHT = 16, 12
_RAMP_STEP, _RAMP_HEIGHT = 6, 10
_FRAME_HEIGHT = 14
_FIRST_ROW_PADDING, _ROW_PADDING = 8, 5  # A row's height beyond that of its text.
_RULE_GREY, _SWATCH_GREY, _FRAME_GREY = 0.1, 0.35, 0.4

_DrawSymbol = Callable[[QPainter, QPointF], object]  # Takes the middle of the symbol's left edge.


@dataclass(frozen=True)
class _Entry:
    """One item of the legend: an optional symbol, and lines of text to its right."""

    lines: tuple[str, ...]
    symbol_width: float = 0.0  # With the gap before the text.
    draw_symbol: _DrawSymbol | None = None
    is_title: bool = False
    is_optional: bool = False  # Whether it is left out if no existing row has room.
    key: int | None = None  # Identifies an entry that can be clicked.


class Legend:
    """Collects entries, each a symbol and a text, and then measures and draws them.

    A title or a remark starts a group of entries. A group that does not fit in the rest of a row
    starts a new row.
    """

    def __init__(self, font: QFont, theme: Theme) -> None:
        self._font, self._theme, self._metrics = font, theme, QFontMetricsF(font)
        self._groups: list[list[_Entry]] = [[]]
        self._line_height = self._metrics.ascent() + 1
        self._is_optional = False

    def start_last_entries(self, *, are_optional: bool) -> None:
        """Starts a group, and sets whether the entries and remarks added from now on are optional.

        An optional entry is shown only if an existing row has room, so it never resizes the plot.
        """
        self._groups.append([])
        self._is_optional = are_optional

    def add_title(self, *lines: str) -> None:
        """Starts a group with a title. Only the first title may have two lines."""
        self._groups.append([_Entry(lines, is_title=True)])

    def add_remark(self, text: str) -> None:
        """Starts a group with a text that has no symbol."""
        self._groups.append([_Entry((text,), is_optional=self._is_optional)])

    def add_circle(
        self,
        text: str,
        diameter: float,
        fill: QColor,
        outline: QPen,
        *,
        key: int | None = None,
        min_width: float = 0,
    ) -> None:
        """Adds an entry with a disc, right-aligned in a space at least `min_width` wide.

        An entry with a `key` can be clicked: `key_at` returns that key.
        """
        width, radius = max(min_width, diameter), diameter / 2

        def draw(painter: QPainter, at: QPointF) -> None:
            painter.setPen(outline)
            painter.setBrush(fill)
            painter.drawEllipse(at + QPointF(width - radius, 0), radius, radius)

        self._add(text, width, draw, key)

    def add_swatch(self, text: str, fill: QColor, outline: QPen | None = None) -> None:
        """Adds an entry with a filled rectangle, by default outlined in grey."""

        def draw(painter: QPainter, at: QPointF) -> None:
            painter.setPen(outline or QPen(self._theme.grey(_SWATCH_GREY), 1))
            painter.setBrush(fill)
            painter.drawRect(_right_of(at, _SYMBOL_WIDTH, _SWATCH_HEIGHT))

        self._add(text, _SYMBOL_WIDTH, draw)

    def add_ramp(self, low: str, high: str, fills: list[QColor]) -> None:
        """Adds a row of colours between the texts for its two ends."""
        start = self._metrics.horizontalAdvance(low) + _TEXT_GAP

        def draw(painter: QPainter, at: QPointF) -> None:
            self._write(painter, low, at, self._theme.muted)
            for number, fill in enumerate(fills):  # The steps overlap, or seams would show.
                left = at + QPointF(start + _RAMP_STEP * number, 0)
                painter.fillRect(_right_of(left, _RAMP_STEP + 0.5, _RAMP_HEIGHT), fill)

        self._add(high, start + _RAMP_STEP * len(fills), draw)

    def add_line(self, text: str, pen: QPen) -> None:
        def draw(painter: QPainter, at: QPointF) -> None:
            painter.setPen(pen)
            painter.drawLine(at, at + QPointF(_SYMBOL_WIDTH, 0))

        self._add(text, _SYMBOL_WIDTH + 1, draw)

    def add_frame(self, text: str, inside: str, *, is_round: bool = False) -> None:
        """Adds an entry whose symbol is a small frame around the text `inside`."""
        width = self._metrics.horizontalAdvance(inside) + 2 * _TEXT_GAP
        radius = _FRAME_HEIGHT / 2 if is_round else 0

        def draw(painter: QPainter, at: QPointF) -> None:
            painter.setPen(QPen(self._theme.grey(_FRAME_GREY), 1))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRoundedRect(_right_of(at, width, _FRAME_HEIGHT), radius, radius)
            self._write(painter, inside, at + QPointF(_TEXT_GAP, 0), self._theme.muted)

        self._add(text, width, draw)

    def _add(self, text: str, width: float, draw: _DrawSymbol, key: int | None = None) -> None:
        """Appends an entry to the last group. `width` is that of the symbol which `draw` paints."""
        entry = _Entry((text,), width + _TEXT_GAP, draw, is_optional=self._is_optional, key=key)
        self._groups[-1].append(entry)

    def layout(self, width: float) -> list[tuple[_Entry, QRectF]]:
        """Returns each entry that has room at this width, with its rectangle."""
        placed: list[tuple[_Entry, QRectF]] = []
        first_height = max(FIRST_ROW_HEIGHT, 2 * self._line_height + _FIRST_ROW_PADDING)
        # The part of each row that is still free.
        rows = [QRectF(_INDENT, 0, width, first_height)]
        limit = width + _ENTRY_GAP / 2
        for group in self._groups:
            widths = [self._width_of(entry) for entry in group]
            for number, (entry, wide) in enumerate(zip(group, widths, strict=True)):
                row: QRectF | None = rows[-1]
                needed = wide if number else sum(widths)  # The first needs room for its group.
                if entry.is_optional:
                    row = next((each for each in rows if each.left() + wide <= limit), None)
                elif rows[-1].left() > max(_INDENT, limit - needed):  # In use, and too full.
                    row = QRectF(
                        _INDENT, rows[-1].bottom(), width, self._line_height + _ROW_PADDING
                    )
                    rows.append(row)
                if row is not None:
                    placed.append((entry, QRectF(row.left(), row.top(), wide, row.height())))
                    row.setLeft(row.left() + wide + (_ENTRY_GAP / 2 if entry is group[-1] else 0))
        return placed

    def height(self, width: float) -> int:
        """Returns the height of all rows when the legend is wrapped at this width."""
        return round(max((box.bottom() for _, box in self.layout(width)), default=0))

    def key_at(self, at: QPointF, width: float) -> int | None:
        """Returns the key of the entry at a point, or None.

        `at` counts from the legend's top left.
        """
        return next((entry.key for entry, box in self.layout(width) if box.contains(at)), None)

    def draw(self, painter: QPainter, area: QRectF) -> None:
        """Draws a rule along the top of the area, and below that the rows that fit."""
        if not any(self._groups):
            return
        painter.setFont(self._font)
        painter.setPen(QPen(self._theme.grey(_RULE_GREY), 1))
        painter.drawLine(area.topLeft() + QPointF(0, 0.5), area.topRight() + QPointF(0, 0.5))
        for entry, box in self.layout(area.width()):
            if box.bottom() > area.height() + 1:
                break
            lift = 2 if box.top() else 0  # Brings a later row nearer to the tall first one.
            at = area.topLeft() + QPointF(box.left(), box.center().y() - lift)
            if entry.draw_symbol:
                entry.draw_symbol(painter, at)
            colour = self._theme.foreground if entry.is_title else self._theme.muted
            for number, line in enumerate(entry.lines):
                down = (number - (len(entry.lines) - 1) / 2) * self._line_height
                self._write(painter, line, at + QPointF(entry.symbol_width, down), colour)

    def _width_of(self, entry: _Entry) -> float:
        text_width = max(map(self._metrics.horizontalAdvance, entry.lines))
        return entry.symbol_width + text_width + _ENTRY_GAP

    def _write(self, painter: QPainter, text: str, middle_left: QPointF, colour: QColor) -> None:
        """Draws text that starts at this point and is vertically centred on it."""
        painter.setPen(colour)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawText(middle_left + QPointF(0, self._metrics.capHeight() / 2), text)


def _right_of(middle_left: QPointF, width: float, height: float) -> QRectF:
    """Returns the rectangle of this size whose left edge has its middle at this point."""
    return QRectF(middle_left.x(), middle_left.y() - height / 2, width, height)
