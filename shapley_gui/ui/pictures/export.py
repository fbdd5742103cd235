"""Draws any canvas whole, with its legend, on white: for a file, an image or part of a page.

The canvas on the screen is left alone. A twin of it is given the size and theme of the paper, and
makes a `Drawing`. Only that needs the GUI thread, and it is quick; painting can be a job.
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
from shapley_gui.ui.pictures.drawing import Drawing
from shapley_gui.ui.pictures.labels import pixel_font

_PAGE_FONT_PIXELS = 12


def drawing_for_file(canvas: Canvas) -> Drawing:
    """Shows the selection and the filter, as the screen does."""
    with _twin_of(canvas) as twin:
        twin.take_marks_from(canvas)
        return _drawn(twin, twin.prepare_for_file())


def drawing_for_page(canvas: Canvas, width: int, most_height: int) -> Drawing:
    """Without selection or filter, and as high as suits the width."""
    with _twin_of(canvas) as twin:
        twin.setFont(pixel_font(canvas.font(), _PAGE_FONT_PIXELS))
        twin.resize(width, most_height)
        return _drawn(twin, QSize(width, min(twin.height_for(width), most_height)))


def picture_bytes(drawing: Drawing, suffix: str, progress: Progress) -> bytes:
    """A PNG, SVG or PDF file."""
    return {".svg": _svg, ".pdf": _pdf}.get(suffix, _png)(drawing, progress)


@contextmanager
def _twin_of(canvas: Canvas) -> Iterator[Canvas]:
    twin = canvas.twin()
    try:
        twin.is_export = True
        twin.setMinimumSize(1, 1)
        twin.set_theme(Theme.for_print())
        twin.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        yield twin
    finally:
        twin.hide()
        twin.deleteLater()


def _drawn(twin: Canvas, size: QSize) -> Drawing:
    twin.resize(size)
    twin.show()
    twin.arrange()
    twin.fit()
    return twin.drawing()


def _png(drawing: Drawing, progress: Progress) -> bytes:
    buffer = _open_buffer()
    drawing.image(progress).save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def _svg(drawing: Drawing, progress: Progress) -> bytes:
    buffer, generator, area = _open_buffer(), QSvgGenerator(), QRect(QPoint(), drawing.size)
    generator.setOutputDevice(buffer)
    generator.setSize(drawing.size)
    generator.setViewBox(area)
    generator.setResolution(QPicture().logicalDpiX())
    generator.setTitle(drawing.title)
    generator.setDescription("Made with Shapley GUI")
    with QPainter(generator) as painter:
        painter.fillRect(area, drawing.paper)
        drawing.paint(painter, progress)
    # Qt writes a name's control characters as they are, which XML forbids.
    text = bytes(buffer.data().data()).decode(errors="replace")
    return re.sub(r"[^\t\n\r -~]", lambda unusual: escape_xml(unusual[0]), text).encode()


def _pdf(drawing: Drawing, progress: Progress) -> bytes:
    buffer = _open_buffer()
    writer = QPdfWriter(buffer)
    writer.setResolution(96)
    points = QSizeF(drawing.size) * (72 / 96)
    exactly = QPageSize.SizeMatchPolicy.ExactMatch
    writer.setPageSize(QPageSize(points, QPageSize.Unit.Point, "", exactly))
    writer.setPageMargins(QMarginsF())
    with QPainter(writer) as painter:
        drawing.paint(painter, progress)
    return bytes(buffer.data().data())


def _open_buffer() -> QBuffer:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    return buffer
