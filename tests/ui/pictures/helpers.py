"""Helpers for the tests of the pictures."""

from dataclasses import replace
from xml.etree import ElementTree

from PySide6.QtCore import QPoint, QPointF, QRect, Qt
from PySide6.QtGui import (
    QColor,
    QImage,
    QPainter,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication

from shapley_gui.progress import SILENT
from shapley_gui.ui.pictures.export import drawing_for_file, drawing_for_page, picture_bytes
from tests.ui.user import PLAIN


def turn_wheel(canvas, at, notches):
    at, none, phase = QPointF(at), Qt.MouseButton.NoButton, Qt.ScrollPhase.NoScrollPhase
    for _ in range(abs(notches)):
        turn = QPoint(0, 120 if notches > 0 else -120)
        event = QWheelEvent(at, at, QPoint(), turn, none, PLAIN, phase, False)
        QApplication.sendEvent(canvas.viewport(), event)


def change(user, scenario):
    user.document.edit("Change", replace(user.document.study, scenario=scenario))
    user.settle()


def svg_of(canvas):
    return picture_bytes(drawing_for_file(canvas), ".svg", SILENT)


def texts_of(canvas):
    return [each.text for each in ElementTree.fromstring(svg_of(canvas)).iterfind(".//{*}text")]


def page_with(canvas, dots_per_inch=96):
    page = QImage(700, 900, QImage.Format.Format_RGB32)
    page.fill(QColor("white"))
    page.setDotsPerMeterX(round(dots_per_inch / 0.0254))
    page.setDotsPerMeterY(round(dots_per_inch / 0.0254))
    drawing = drawing_for_page(canvas, 640, 850)
    with QPainter(page) as painter:
        painter.translate(30, 20)
        drawing.paint(painter, SILENT)
    return page, QRect(QPoint(30, 20), drawing.size)


def bag_of(user, *names):
    return user.window.app.tree.picture.bags.index(tuple(sorted(map(user.vertex, names))))
