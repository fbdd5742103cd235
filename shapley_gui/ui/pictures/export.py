"""Exports any canvas whole, with its legend, on white: as a file, an image or part of a page.

The canvas on the screen is left alone. A hidden copy gets the size and the theme for print, and is
recorded as a `Drawing`. Only that quick step needs the GUI thread: painting can run in the
background. `with_selection` says whether the copy keeps the selection and the find box's filter.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QPoint, QRect, QSize, QSizeF, Qt
from PySide6.QtGui import QPageSize, QPainter, QPdfWriter, QPicture
from PySide6.QtSvg import QSvgGenerator

from shapley_gui.formats.graphs.xml_based.writing import escape_xml
from shapley_gui.progress import Progress
from shapley_gui.ui.common.theme import Theme
from shapley_gui.ui.pictures.canvas import Canvas
from shapley_gui.ui.pictures.drawing import DPI, Drawing
from shapley_gui.ui.pictures.labels import pixel_font

_PAGE_FONT_PIXELS = 12
_POINTS_PER_INCH = 72


def drawing_for_file(canvas: Canvas) -> Drawing:
    """Records the canvas at the size that it needs, with its selection and its filter."""
    with _hidden_copy(canvas, with_selection=True) as copy:
        return _record(copy, copy.prepare_for_file())


def drawing_for_page(canvas: Canvas, width: int, max_height: int) -> Drawing:
    """Records the canvas for the PDF report, without its selection or its filter.

    The picture is fitted into `width` by `max_height`, and the drawing is as tall as it needs.
    """
    with _hidden_copy(canvas, with_selection=False) as copy:
        copy.setFont(pixel_font(canvas.font(), _PAGE_FONT_PIXELS))
        copy.resize(width, max_height)
        return _record(copy, QSize(width, min(copy.export_height(width), max_height)))


def picture_bytes(drawing: Drawing, suffix: str, progress: Progress) -> bytes:
    """Returns the content of an ".svg" or ".pdf" file, or for any other suffix of a PNG file."""
    return {".svg": _svg, ".pdf": _pdf}.get(suffix, _png)(drawing, progress)


def open_buffer() -> QBuffer:
    """Returns a file in memory, open for writing."""
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    return buffer


@contextmanager
def _hidden_copy(canvas: Canvas, *, with_selection: bool) -> Iterator[Canvas]:
    """Yields a canvas of the same class and content, themed for print, and then deletes it."""
    copy = type(canvas)()  # type: ignore[call-arg]  # No subclass takes arguments.
    try:
        copy.is_export = True
        copy.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        copy.set_theme(Theme.for_print())
        copy.copy_content(canvas, with_selection=with_selection)
        copy.setMinimumSize(1, 1)
        yield copy
    finally:
        copy.hide()
        copy.deleteLater()


def _record(copy: Canvas, size: QSize) -> Drawing:
    """Shows the whole picture at this size, and returns what the canvas paints."""
    copy.resize(size)
    copy.show()
    copy.arrange()
    copy.fit()
    # What is painted below the discs and ties, and what above them.
    below, above = QPicture(), QPicture()
    for picture, paint in ((below, copy.paint_below), (above, copy.paint_above)):
        with QPainter(picture) as painter:
            paint(painter)
    title, background = copy.accessibleName(), copy.theme.background
    return Drawing(title, copy.size(), background, below, copy.shapes(), above)


def _png(drawing: Drawing, progress: Progress) -> bytes:
    buffer = open_buffer()
    drawing.image(progress).save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def _svg(drawing: Drawing, progress: Progress) -> bytes:
    buffer, generator, area = open_buffer(), QSvgGenerator(), QRect(QPoint(), drawing.size)
    generator.setOutputDevice(buffer)
    generator.setSize(drawing.size)
    generator.setViewBox(area)
    generator.setResolution(QPicture().logicalDpiX())
    generator.setTitle(drawing.title)
    generator.setDescription("Made with Shapley GUI")
    with QPainter(generator) as painter:
        painter.fillRect(area, drawing.background)
        drawing.paint(painter, progress)
    # Qt writes a name's control characters as they are, which XML forbids.
    text = bytes(buffer.data().data()).decode(errors="replace")
    return re.sub(r"[^\t\n\r -~]", lambda unusual: escape_xml(unusual[0]), text).encode()


def _pdf(drawing: Drawing, progress: Progress) -> bytes:
    buffer = open_buffer()
    writer = QPdfWriter(buffer)
    writer.setResolution(DPI)
    points = QSizeF(drawing.size) * (_POINTS_PER_INCH / DPI)
    exactly = QPageSize.SizeMatchPolicy.ExactMatch
    writer.setPageSize(QPageSize(points, QPageSize.Unit.Point, "", exactly))
    writer.setPageMargins(QMarginsF())
    with QPainter(writer) as painter:
        drawing.paint(painter, progress)
    return bytes(buffer.data().data())
