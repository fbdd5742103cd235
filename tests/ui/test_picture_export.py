"""Every picture can be handed on: as a file, as an image, or as a part of a page."""

from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QPoint, QRect
from PySide6.QtGui import QColor, QImage, QPainter

from shapley_gui.progress import SILENT
from shapley_gui.ui.pictures.export import drawing_for_file, drawing_for_page, picture_bytes
from tests.samples import write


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


def test_the_plots_are_exported_with_their_axes(kite):
    compare, contribution = kite.space.compare.chart, kite.space.details.contribution.chart
    assert not contribution.can_export
    kite.click_row("Cy")
    kite.keys("Ctrl+3")
    assert compare.can_export and contribution.can_export
    assert {"Degree", "Cy"} <= set(texts_of(compare))
    assert "% of the network taking part" in texts_of(contribution)
    assert drawing_for_file(compare).image(SILENT).width() > 2000
    kite.keys("Esc")
    assert not contribution.can_export


@pytest.mark.parametrize("which", ["network", "tree"])
def test_a_page_gets_no_selection_and_nothing_outside_its_rectangle(kite, which):
    canvas = getattr(kite, which)
    plain, target = page_with(canvas)
    kite.click_row("Cy")
    page, _ = page_with(canvas)
    assert page == plain
    blank = QImage(page)
    blank.fill(QColor("white"))
    assert page != blank
    with QPainter(page) as painter:
        painter.fillRect(target.adjusted(-1, -1, 1, 1), QColor("white"))
    assert page == blank


def test_names_stay_at_their_discs_on_a_device_of_another_resolution(kite):
    assert page_with(kite.network, 72) == page_with(kite.network, 96)


def test_a_control_character_in_a_name_leaves_the_svg_valid(user, tmp_path):
    user.open(write(tmp_path, "bell.json", '{"nodes": [{"id": "A\\u0007a"}, {"id": "Bo"}], '
        '"links": [{"source": "A\\u0007a", "target": "Bo"}]}'))  # fmt: skip
    for canvas in (user.network, user.tree):
        assert any("A␇a" in text for text in texts_of(canvas))
