"""Flows text, tables and pictures onto the pages of a PDF. Measures are in pixels at 96 dpi."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import QLocale, QMarginsF, QPointF
from PySide6.QtGui import QPageLayout, QPageSize, QPainter, QPdfWriter, QPen

from shapley_gui.progress import Progress
from shapley_gui.ui.common.theme import Theme
from shapley_gui.ui.pictures.canvas import Canvas
from shapley_gui.ui.pictures.drawing import DPI, Drawing
from shapley_gui.ui.pictures.export import drawing_for_page, open_buffer
from shapley_gui.ui.report.text import TextStyle, WrappedText
from shapley_gui.version import __version__

_MARGIN, _FOOTER_GAP = 70, 22
_TITLE_PIXELS, _HEADING_PIXELS, _TEXT_PIXELS, _FOOTER_PIXELS = 25, 17, 13, 10  # Font sizes.
_MUTED_GREY, _RULE_GREY, _RULE_WIDTH = 0.7, 0.18, 0.6
_BULLET_INDENT = 16
_COLUMN_GAP, _ROW_PADDING = 8, 3.5
_MAX_UNBROKEN_TABLE, _MAX_TEXT_HEIGHT = 0.6, 0.9  # As shares of the page.
_MAX_VECTOR_POINTS = 12_000  # More vertices and edge ends would make the PDF slow to open.
_LETTER_COUNTRIES = {"US", "CA", "MX", "PH", "CL", "CO", "VE", "CR", "GT", "PR"}  # Others use A4.

_Draw = Callable[[QPainter], object]  # Draws a block with its top left at the origin.


@dataclass(frozen=True)
class _Block:
    """A paragraph, a picture or a table's row, which is never split between pages."""

    height: float
    draw: _Draw
    space_before: float = 0.0
    stays_with_next: bool = False
    titles: "_Block | None" = None  # For a table's row: the titles to repeat on a new page.


def picture_for_report(canvas: Canvas, max_page_share: float = 0.8) -> Drawing:
    """Returns a drawing of a canvas, as wide as the page's text. Call it on the GUI thread.

    Its height is at most `max_page_share` of the page's height without the margins.
    """
    width, height = _text_area()
    return drawing_for_page(canvas, width, int(max_page_share * height))


class Pages:
    """Collects a document from top to bottom, all as plain text, and then writes it.

    It is made, filled and written on one thread, which may be a job's.
    """

    def __init__(self, title: str, progress: Progress) -> None:
        self._title, self._progress, self._theme = title, progress, Theme.for_print()
        self._width, self._height = _text_area()
        self._blocks: list[_Block] = []

    def title(self, text: str, subtitle: str) -> None:
        self._add_text(
            text, self._style(_TITLE_PIXELS, is_bold=True), space=0, stays_with_next=True
        )
        self._add_text(subtitle, self._muted_style(_TEXT_PIXELS), space=3)

    def heading(self, text: str) -> None:
        self._add_text(
            text, self._style(_HEADING_PIXELS, is_bold=True), space=22, stays_with_next=True
        )

    def paragraph(self, text: str, *, introduces: bool = False) -> None:
        """Adds a paragraph. With `introduces`, it stays on the same page as what follows it."""
        self._add_text(text, self._style(_TEXT_PIXELS), space=7, stays_with_next=introduces)

    def remark(self, text: str) -> None:
        """Adds a paragraph in small grey type."""
        self._add_text(text, self._muted_style(_TEXT_PIXELS - 2), space=6)

    def bullets(self, texts: Iterable[str]) -> None:
        style = self._style(_TEXT_PIXELS)
        bullet = WrappedText("•", style, _BULLET_INDENT)
        for text in texts:
            item = self._text(text, style, self._width - _BULLET_INDENT)
            draw = partial(_draw_bullet_item, bullet, item)
            self._blocks.append(_Block(item.height, draw, space_before=5))

    def table(
        self, titles: Sequence[str], shares: Sequence[float], rows: Iterable[Sequence[str]]
    ) -> None:
        """Adds a table. `shares` are the columns' widths, as fractions of the text's width.

        Without `titles`, the first column is bold. A short table is kept on one page, and a long
        one repeats its titles on each.
        """
        head, first_block = None, len(self._blocks)
        if titles:
            head = self._row(titles, len(titles), shares, None)
            self._blocks.append(replace(head, space_before=8, stays_with_next=True))
        for number, cells in enumerate(rows):
            row = self._row(cells, 0 if titles else 1, shares, head)
            self._blocks.append(row if number or titles else replace(row, space_before=6))
        whole = self._blocks[first_block:]
        if sum(block.height for block in whole) < _MAX_UNBROKEN_TABLE * self._height:
            kept_together = [replace(each, stays_with_next=True) for each in whole[:-1]]
            self._blocks[first_block:-1] = kept_together

    def picture(self, drawing: Drawing) -> None:
        """Adds a picture: as vectors, or with its shapes as a bitmap if they are very many."""
        has_many_points = sum(len(shape.points) for shape in drawing.shapes) > _MAX_VECTOR_POINTS
        paint = drawing.paint_with_shapes_as_image if has_many_points else drawing.paint
        draw = partial(paint, progress=self._progress)
        self._blocks.append(_Block(drawing.size.height(), draw, space_before=8))

    def pdf(self) -> bytes:
        """Returns the bytes of a PDF of all that was added, with page numbers."""
        buffer = open_buffer()
        writer = QPdfWriter(buffer)
        writer.setResolution(DPI)
        writer.setPageLayout(QPageLayout(_paper(), QPageLayout.Orientation.Portrait, QMarginsF()))
        writer.setTitle(self._title)
        writer.setCreator(f"Shapley GUI {__version__}")
        pages = self._paginated()
        with QPainter(writer) as painter:
            for number, page in enumerate(pages, 1):
                self._progress.report("Writing the report", (number - 1) / len(pages))
                if number > 1:
                    writer.newPage()
                footer = self._text(
                    f"Page {number} of {len(pages)}", self._muted_style(_FOOTER_PIXELS), self._width
                )
                page.append((self._height + _FOOTER_GAP, footer.draw))
                for top, draw in page:
                    painter.save()
                    painter.translate(_MARGIN, _MARGIN + top)
                    draw(painter)
                    painter.restore()
        return bytes(buffer.data().data())

    def _paginated(self) -> list[list[tuple[float, _Draw]]]:
        """Breaks the blocks into pages.

        A page is a list of (y of the top, `draw`) for each block.
        """
        pages: list[list[tuple[float, _Draw]]] = [[]]
        top = 0.0
        for number, block in enumerate(self._blocks):
            is_attached = number > 0 and self._blocks[number - 1].stays_with_next
            needed = (
                block.space_before + block.height if is_attached else self._unbroken_height(number)
            )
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

    def _unbroken_height(self, first: int) -> float:
        """Returns the height of block `first` and those that must follow it on the same page."""
        height = 0.0
        for block in self._blocks[first:]:
            height += block.space_before + block.height
            if not block.stays_with_next:
                break
        return height

    def _add_text(
        self, text: str, style: TextStyle, space: float, *, stays_with_next: bool = False
    ) -> None:
        """Adds a paragraph with `space` above it."""
        wrapped = self._text(text, style, self._width)
        self._blocks.append(_Block(wrapped.height, wrapped.draw, space, stays_with_next))

    def _row(
        self, cells: Sequence[str], bold_cells: int, shares: Sequence[float], head: _Block | None
    ) -> _Block:
        """Returns a table's row with a rule under it. Its first `bold_cells` cells are bold.

        `head` is the row of titles to repeat above it if it starts a page.
        """
        widths = [share * self._width for share in shares]
        texts = [
            self._text(
                cell, self._style(_TEXT_PIXELS - 1, is_bold=at < bold_cells), width - _COLUMN_GAP
            )
            for at, (cell, width) in enumerate(zip(cells, widths, strict=True))
        ]
        height = max(text.height for text in texts) + 2 * _ROW_PADDING
        # `draw` must not hold `self`: the cycle would leave the texts to another thread to free.
        rule, end = QPen(self._theme.grey(_RULE_GREY), _RULE_WIDTH), QPointF(self._width, height)

        def draw(painter: QPainter) -> None:
            painter.setPen(rule)
            painter.drawLine(QPointF(0, height), end)
            painter.translate(0, _ROW_PADDING)
            for text, width in zip(texts, widths, strict=True):
                text.draw(painter)
                painter.translate(width, 0)

        return _Block(height, draw, titles=head)

    def _text(self, text: str, style: TextStyle, width: float) -> WrappedText:
        """Wraps a text, in a smaller font if absurdly long names would make it outgrow a page."""
        wrapped = WrappedText(text, style, width)
        if wrapped.height > _MAX_TEXT_HEIGHT * self._height and style.pixels > 2:
            return self._text(text, replace(style, pixels=style.pixels - 1), width)
        return wrapped

    def _style(self, pixels: int, *, is_bold: bool = False) -> TextStyle:
        return TextStyle(pixels, self._theme.foreground, is_bold)

    def _muted_style(self, pixels: int) -> TextStyle:
        return TextStyle(pixels, self._theme.grey(_MUTED_GREY))


def _paper() -> QPageSize:
    """Returns US Letter or A4, whichever is usual in the locale's country."""
    is_letter = QLocale.territoryToCode(QLocale().territory()) in _LETTER_COUNTRIES
    return QPageSize(QPageSize.PageSizeId.Letter if is_letter else QPageSize.PageSizeId.A4)


def _text_area() -> tuple[int, int]:
    """Returns the width and height of a page without its margins."""
    size = _paper().sizePixels(DPI)
    return size.width() - 2 * _MARGIN, size.height() - 2 * _MARGIN


def _draw_bullet_item(bullet: WrappedText, item: WrappedText, painter: QPainter) -> None:
    bullet.draw(painter, _BULLET_INDENT / 4)
    item.draw(painter, _BULLET_INDENT)
