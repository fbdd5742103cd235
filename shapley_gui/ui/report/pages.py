"""Flows text, tables and pictures onto the pages of a PDF."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import QBuffer, QIODevice, QLocale, QMarginsF, QPointF
from PySide6.QtGui import QPageLayout, QPageSize, QPainter, QPdfWriter, QPen

from shapley_gui.progress import Progress
from shapley_gui.ui.common.theme import Theme
from shapley_gui.ui.pictures.canvas import Canvas
from shapley_gui.ui.pictures.drawing import Drawing
from shapley_gui.ui.pictures.export import drawing_for_page
from shapley_gui.ui.report.text import Style, WrappedText
from shapley_gui.version import __version__

_DPI = 96
_MARGIN = 70
_TEXT_PIXELS = 13
_BULLET_INDENT = 16
_LARGEST_UNBROKEN_TABLE = 0.6
"""As a share of the page."""
_MAX_VECTOR_POINTS = 12_000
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
        self._title, self._progress, self._theme = title, progress, Theme.for_print()
        self._width, self._height = _text_area()
        self._blocks: list[_Block] = []

    def title(self, text: str, subtitle: str) -> None:
        self._add_text(text, self._ink(25, is_bold=True), 0, stays_with_next=True)
        self._add_text(subtitle, self._muted(_TEXT_PIXELS), 3)

    def heading(self, text: str) -> None:
        self._add_text(text, self._ink(17, is_bold=True), 22, stays_with_next=True)

    def paragraph(self, text: str, *, introduces: bool = False) -> None:
        """One that `introduces` a table or a picture stays on its page."""
        self._add_text(text, self._ink(_TEXT_PIXELS), 7, stays_with_next=introduces)

    def remark(self, text: str) -> None:
        self._add_text(text, self._muted(_TEXT_PIXELS - 2), 6)

    def bullets(self, texts: Iterable[str]) -> None:
        style = self._ink(_TEXT_PIXELS)
        bullet = WrappedText("•", style, _BULLET_INDENT)
        for text in texts:
            item = self._text(text, style, self._width - _BULLET_INDENT)
            self._blocks.append(_Block(item.height, partial(_draw_item, bullet, item), 5))

    def table(
        self, titles: Sequence[str], shares: Sequence[float], rows: Iterable[Sequence[str]]
    ) -> None:
        """`shares` of the width add up to 1. Without titles, the first column is bold."""
        head, first_block = None, len(self._blocks)
        if titles:
            head = self._row(titles, len(titles), shares, None)
            self._blocks.append(replace(head, space_before=8, stays_with_next=True))
        for number, cells in enumerate(rows):
            row = self._row(cells, 0 if titles else 1, shares, head)
            self._blocks.append(row if number or titles else replace(row, space_before=6))
        whole = self._blocks[first_block:]
        if sum(block.height for block in whole) < _LARGEST_UNBROKEN_TABLE * self._height:
            self._blocks[first_block:-1] = [
                replace(each, stays_with_next=True) for each in whole[:-1]
            ]

    def picture(self, drawing: Drawing) -> None:
        is_crowd = sum(len(shape.points) for shape in drawing.shapes) > _MAX_VECTOR_POINTS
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
                footer = self._text(f"Page {number} of {len(pages)}", self._muted(10), self._width)
                page.append((self._height + 22, footer.draw))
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
        self, text: str, style: Style, space: float, *, stays_with_next: bool = False
    ) -> None:
        wrapped = self._text(text, style, self._width)
        self._blocks.append(_Block(wrapped.height, wrapped.draw, space, stays_with_next))

    def _row(
        self, cells: Sequence[str], bold_cells: int, shares: Sequence[float], head: _Block | None
    ) -> _Block:
        widths = [share * self._width for share in shares]
        texts = [
            self._text(cell, self._ink(_TEXT_PIXELS - 1, is_bold=at < bold_cells), width - 8)
            for at, (cell, width) in enumerate(zip(cells, widths, strict=True))
        ]
        height = max(text.height for text in texts) + 7
        # `draw` must not hold `self`: the cycle would leave the texts to another thread to free.
        rule, end = QPen(self._theme.grey(0.18), 0.6), QPointF(self._width, height)

        def draw(painter: QPainter) -> None:
            painter.setPen(rule)
            painter.drawLine(QPointF(0, height), end)
            painter.translate(0, 3.5)
            for text, width in zip(texts, widths, strict=True):
                text.draw(painter)
                painter.translate(width, 0)

        return _Block(height, draw, titles=head)

    def _text(self, text: str, style: Style, width: float) -> WrappedText:
        """Shrinks a text that would outgrow a page, which only absurd names can make it."""
        wrapped = WrappedText(text, style, width)
        if wrapped.height > 0.9 * self._height and style.pixels > 2:
            return self._text(text, replace(style, pixels=style.pixels - 1), width)
        return wrapped

    def _ink(self, pixels: int, *, is_bold: bool = False) -> Style:
        return Style(pixels, self._theme.foreground, is_bold)

    def _muted(self, pixels: int) -> Style:
        return Style(pixels, self._theme.grey(0.7))


def _paper() -> QPageSize:
    is_letter = QLocale().territory() in _LETTER_COUNTRIES
    return QPageSize(QPageSize.PageSizeId.Letter if is_letter else QPageSize.PageSizeId.A4)


def _text_area() -> tuple[int, int]:
    size = _paper().sizePixels(_DPI)
    return size.width() - 2 * _MARGIN, size.height() - 2 * _MARGIN


def _draw_item(bullet: WrappedText, item: WrappedText, painter: QPainter) -> None:
    bullet.draw(painter, _BULLET_INDENT / 4)
    item.draw(painter, _BULLET_INDENT)
