"""Every picture can be handed on: as a file, as an image, or as a part of a page."""

import pytest
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtWidgets import QApplication

from shapley_gui.progress import SILENT
from shapley_gui.ui.pictures.export import drawing_for_file
from tests.samples import write
from tests.ui.pictures.helpers import page_with, texts_of
from tests.ui.questions.helpers import break_up, shake
from tests.ui.user import choosing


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


def test_every_plot_is_exported_and_copied(calls, tmp_path):
    def compare():
        calls.keys("Ctrl+3")

    def contribution():
        calls.keys("Ctrl+1")
        calls.click_row("Cy")
        calls.settle()

    for show, word in (
        (lambda: shake(calls), "Share of runs"),
        (lambda: break_up(calls, 2), "People removed"),
        (compare, "Degree"),
        (contribution, "taking part"),
    ):
        show()
        path = tmp_path / f"{word}.svg"
        calls.menu("File", "Export the plot", answers=[choosing(path)])
        assert word in path.read_text("utf-8")
        QApplication.clipboard().clear()
        calls.space.plot.setFocus()
        calls.keys("Ctrl+Shift+C")
        assert QApplication.clipboard().image().width() > 1000
