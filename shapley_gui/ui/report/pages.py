"""Flows text, tables and pictures onto the pages of a PDF."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from html import escape

from PySide6.QtCore import QBuffer, QIODevice, QLocale, QMarginsF, QPointF, Qt
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QFont,
    QGuiApplication,
    QPageLayout,
    QPageSize,
    QPainter,
    QPalette,
    QPdfWriter,
    QPen,
    QTextDocument,
    QTextOption,
)

from shapley_gui.progress import Progress
from shapley_gui.ui.common.theme import Theme
from shapley_gui.ui.pictures.canvas import Canvas
from shapley_gui.ui.pictures.drawing import Drawing
from shapley_gui.ui.pictures.export import drawing_for_page
from shapley_gui.version import __version__

_DPI = 96
_MARGIN = 70
_TEXT_PIXELS = 13
_LARGEST_UNBROKEN_TABLE = 0.6
"""As a share of the page."""
_MOST_VECTOR_POINTS = 12_000
"""A picture with more discs and ends of ties would make the PDF slow to write and to open."""
_Country = QLocale.Country
_LETTER_COUNTRIES = (
    _Country.UnitedStates,
    _Country.Canada,
    _Country.Mexico,
    _Country.Philippines,
    _Country.Chile,
    _Country.Colombia,
    _Country.Venezuela,
    _Country.CostaRica,
    _Country.Guatemala,
    _Country.PuertoRico,
)


@dataclass(frozen=True)
class _Block:
    height: float
    draw: Callable[[QPainter], object]
    """With the origin at the block's top left."""
    space_before: float = 0.0
    stays_with_next: bool = False
    titles: "_Block | None" = None
    """Of the table that this is a row of, to repeat on a new page."""


def picture_for_report(canvas: Canvas, most_of_page: float = 0.8) -> Drawing:
    """Must be called on the GUI thread."""
    width, height = _text_area()
    return drawing_for_page(canvas, width, int(most_of_page * height))


class Pages:
    """Is made, filled and written on one thread, which may be a job's. Every text is plain text."""

    def __init__(self, title: str, progress: Progress) -> None:
        self._title, self._progress, self._theme = title, progress, Theme.printed()
        self._width, self._height = _text_area()
        self._blocks: list[_Block] = []

    def title(self, text: str, subtitle: str) -> None:
        self._add_text(_marked_up(text, bold=True), 25, 0, stays_with_next=True)
        self._add_text(self._muted(subtitle), _TEXT_PIXELS, 3)

    def heading(self, text: str) -> None:
        self._add_text(_marked_up(text, bold=True), 17, 22, stays_with_next=True)

    def paragraph(self, text: str, *, introduces: bool = False) -> None:
        """One that `introduces` a table or a picture stays on its page."""
        self._add_text(_marked_up(text), _TEXT_PIXELS, 7, stays_with_next=introduces)

    def remark(self, text: str) -> None:
        self._add_text(self._muted(text), _TEXT_PIXELS - 2, 6)

    def bullets(self, texts: Iterable[str]) -> None:
        for text in texts:
            self._add_text(
                f"<ul style='margin:0'><li>{_marked_up(text)}</li></ul>", _TEXT_PIXELS, 5
            )

    def table(
        self, titles: Sequence[str], shares: Sequence[float], rows: Iterable[Sequence[str]]
    ) -> None:
        """`shares` of the width add up to 1. Without titles, the first column is bold."""
        head, first_block = None, len(self._blocks)
        if titles:
            cells = [_marked_up(title, bold=True) for title in titles]
            head = self._row(cells, shares, None)
            self._blocks.append(replace(head, space_before=8, stays_with_next=True))
        for number, (first, *rest) in enumerate(rows):
            row = self._row(
                [_marked_up(first, bold=not titles), *map(_marked_up, rest)], shares, head
            )
            self._blocks.append(row if number or titles else replace(row, space_before=6))
        whole = self._blocks[first_block:]
        if sum(block.height for block in whole) < _LARGEST_UNBROKEN_TABLE * self._height:
            self._blocks[first_block:-1] = [
                replace(each, stays_with_next=True) for each in whole[:-1]
            ]

    def picture(self, drawing: Drawing) -> None:
        is_crowd = sum(len(shape.points) for shape in drawing.shapes) > _MOST_VECTOR_POINTS
        paint = drawing.paint_with_shapes_as_image if is_crowd else drawing.paint
        self._blocks.append(
            _Block(drawing.size.height(), partial(paint, progress=self._progress), 8)
        )

    def pdf(self) -> bytes:
        buffer = QBuffer()
        buffer.open(QIODevice.OpenModeFlag.WriteOnly)
        writer = QPdfWriter(buffer)
        writer.setResolution(_DPI)
        writer.setPageLayout(QPageLayout(_paper(), QPageLayout.Orientation.Portrait, QMarginsF()))
        writer.setTitle(self._title)
        writer.setCreator(f"Shapley GUI {__version__}")
        pages = self._paginated()
        with QPainter(writer) as painter:
            for number, page in enumerate(pages, 1):
                self._progress.report("Writing the report", (number - 1) / len(pages))
                if number > 1:
                    writer.newPage()
                footer = self._text(self._muted(f"Page {number} of {len(pages)}"), 10, self._width)
                page.append((self._height + 22, partial(_draw_text, footer)))
                for top, draw in page:
                    painter.save()
                    painter.translate(_MARGIN, _MARGIN + top)
                    draw(painter)
                    painter.restore()
        return bytes(buffer.data().data())

    def _paginated(self) -> list[list[tuple[float, Callable[[QPainter], object]]]]:
        pages: list[list[tuple[float, Callable[[QPainter], object]]]] = [[]]
        top = 0.0
        for number, block in enumerate(self._blocks):
            follows_its_heading = number and self._blocks[number - 1].stays_with_next
            needed = block.space_before + block.height if follows_its_heading else self._run(number)
            if pages[-1] and top + needed > self._height:
                pages.append([])
                top = 0.0
                if block.titles is not None:
                    pages[-1].append((top, block.titles.draw))
                    top = block.titles.height
            top += block.space_before if top else 0
            pages[-1].append((top, block.draw))
            top += block.height
        return pages

    def _run(self, first: int) -> float:
        """The height of a block with those that must follow it on its page."""
        height = 0.0
        for block in self._blocks[first:]:
            height += block.space_before + block.height
            if not block.stays_with_next:
                break
        return height

    def _add_text(
        self, html: str, pixels: int, space: float, *, stays_with_next: bool = False
    ) -> None:
        text = self._text(html, pixels, self._width)
        draw = partial(_draw_text, text)
        self._blocks.append(_Block(text.size().height(), draw, space, stays_with_next))

    def _row(self, cells: Sequence[str], shares: Sequence[float], head: _Block | None) -> _Block:
        widths = [share * self._width for share in shares]
        texts = [
            self._text(cell, _TEXT_PIXELS - 1, width - 8)
            for cell, width in zip(cells, widths, strict=True)
        ]
        height = max(text.size().height() for text in texts) + 7
        # `draw` must not hold `self`: the cycle would leave the texts to another thread to free.
        rule, end = QPen(self._theme.grey(0.18), 0.6), QPointF(self._width, height)

        def draw(painter: QPainter) -> None:
            painter.setPen(rule)
            painter.drawLine(QPointF(0, height), end)
            painter.translate(0, 3.5)
            for text, width in zip(texts, widths, strict=True):
                _draw_text(text, painter)
                painter.translate(width, 0)

        return _Block(height, draw, titles=head)

    def _text(self, html: str, pixels: int, width: float) -> QTextDocument:
        """Shrinks a text that would outgrow a page, which only absurd names can make it."""
        font = QGuiApplication.font()
        font.setPixelSize(pixels)
        font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        font.setFeature(QFont.Tag("liga"), 0)  # A search for Griffin does not find "Griﬃn".
        option = QTextOption(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignAbsolute)
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        option.setTextDirection(Qt.LayoutDirection.LeftToRight)
        option.setUseDesignMetrics(True)
        text = QTextDocument(documentMargin=0, indentWidth=16, defaultFont=font)
        text.setDefaultTextOption(option)
        text.setHtml(html)
        text.setTextWidth(width)
        is_too_tall = text.size().height() > 0.9 * self._height and pixels > 2
        return self._text(html, pixels - 1, width) if is_too_tall else text

    def _muted(self, text: str) -> str:
        return f"<span style='color:{self._theme.grey(0.7).name()}'>{_marked_up(text)}</span>"


def _paper() -> QPageSize:
    is_letter = QLocale().territory() in _LETTER_COUNTRIES
    return QPageSize(QPageSize.PageSizeId.Letter if is_letter else QPageSize.PageSizeId.A4)


def _text_area() -> tuple[int, int]:
    size = _paper().sizePixels(_DPI)
    return size.width() - 2 * _MARGIN, size.height() - 2 * _MARGIN


def _draw_text(text: QTextDocument, painter: QPainter) -> None:
    context, palette = QAbstractTextDocumentLayout.PaintContext(), QPalette()
    palette.setColor(QPalette.ColorRole.Text, Theme.printed().ink)  # Also on a dark desktop.
    context.palette = palette
    text.documentLayout().draw(painter, context)


def _marked_up(text: str, *, bold: bool = False) -> str:
    safe = escape(" ".join(text.split())).replace(" %", "&nbsp;%").replace(" ± ", "&nbsp;±&nbsp;")
    return f"<b>{safe}</b>" if bold else safe
