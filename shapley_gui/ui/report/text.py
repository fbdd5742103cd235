"""Plain text in one style, broken into lines for a page.

It uses no QTextDocument, which connects signals. A worker thread that does so while it holds the
GIL can deadlock with the GUI thread, which asks for the GIL while holding Qt's lock on connections.
"""

from dataclasses import dataclass
from math import ceil

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QFont, QGuiApplication, QPainter, QTextLayout, QTextOption


@dataclass(frozen=True)
class TextStyle:
    pixels: int  # The font size.
    colour: QColor
    is_bold: bool = False


class WrappedText:
    """A left-to-right paragraph wrapped to `width` pixels, whose `height` is then known.

    Whitespace is collapsed, and no line breaks between a number and its % or ±.
    """

    def __init__(self, text: str, style: TextStyle, width: float) -> None:
        unbroken = " ".join(text.split()).replace(" %", "\xa0%").replace(" ± ", "\xa0±\xa0")
        self._colour, self._layout = style.colour, QTextLayout(unbroken, _font(style))
        option = QTextOption(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignAbsolute)
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        option.setTextDirection(Qt.LayoutDirection.LeftToRight)
        option.setUseDesignMetrics(True)
        self._layout.setTextOption(option)
        self.height = 0
        self._layout.beginLayout()
        while (line := self._layout.createLine()).isValid():
            line.setLineWidth(width)
            line.setPosition(QPointF(0, self.height))
            self.height += ceil(line.height())
        self._layout.endLayout()

    def draw(self, painter: QPainter, left: float = 0) -> None:
        """Draws the paragraph with its top left corner at (`left`, 0)."""
        painter.setPen(self._colour)
        self._layout.draw(painter, QPointF(left, 0))


def _font(style: TextStyle) -> QFont:
    """Returns the application's font in this style, unhinted and without ligatures."""
    font = QGuiApplication.font()
    font.setPixelSize(style.pixels)
    font.setBold(style.is_bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setFeature(QFont.Tag("liga"), 0)  # A search for Griffin does not find "Griﬃn".
    return font
