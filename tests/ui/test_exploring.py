"""Looking around a case, across the panes of the window."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QColor, QContextMenuEvent, QPalette
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel
from python_calamine import CalamineWorkbook

from shapley_gui.bundled import MANUAL
from shapley_gui.ui.dialogs.manual import PAGES, ManualWindow
from shapley_gui.ui.tables.ranking import NAME, WEIGHT
from tests.samples import AWKWARD, csv_rows
from tests.ui.pictures.helpers import bag_of
from tests.ui.user import CTRL, LEFT, choosing, pick, press


def test_the_exports_hold_attributes_and_the_baseline(calls, tmp_path):
    before = calls.by_name("Rank")
    calls.click_row("Ed")
    calls.keys("Del")
    calls.keys("Ctrl+E", choosing(tmp_path / "out.csv"))
    rows = csv_rows((tmp_path / "out.csv").read_text("utf-8-sig"))
    assert {row["label"]: row["baseline_rank"] for row in rows} == before
    assert sum(float(row["baseline_value"]) for row in rows) == pytest.approx(5)
    assert (rows[0]["Role"], rows[0]["degree"]) == ("courier", "3")
    calls.menu("File", "Export an Excel", answers=[choosing(tmp_path / "out.xlsx")])
    book = CalamineWorkbook.from_path(tmp_path / "out.xlsx")
    assert "Rank in the baseline" in book.get_sheet_by_index(0).to_python()[0]
    assert dict(book.get_sheet_by_index(1).to_python())["Edits"] == "Removed: Ed."


def click_header(table, column):
    header = table.horizontalHeader()
    QTest.mouseClick(
        header.viewport(), LEFT, pos=QPoint(header.sectionViewportPosition(column) + 15, 8)
    )


def test_one_selection_in_table_network_and_tree(kite):
    kite.click_row("Cy")
    assert kite.network.highlight.vertices == {kite.vertex("Cy")}
    assert kite.tree.highlighted.tolist() == [True, True]
    kite.click_point(kite.network, kite.position("Di"))
    assert [at.row() for at in kite.table.selectionModel().selectedRows()] == [3]
    assert np.flatnonzero(kite.tree.highlighted).tolist() == [bag_of(kite, "Cy", "Di")]
    kite.click_point(kite.network, kite.position("Ada"), CTRL)
    assert kite.selected == {"Ada", "Di"}
    kite.keys("Esc")
    assert not kite.table.selectionModel().hasSelection()


def test_find_forgives_case_and_accents_and_part_of_a_name(user):
    user.open(AWKWARD / "excel_utf8.csv")
    for typed, found in (("zoe", {"Zoë"}), ("o", {"Bo", "Zoë"})):
        user.keys("Ctrl+F")
        QTest.keyClicks(user.window.find_box, typed)
        user.window.find_box.completer().popup().hide()
        QTest.keyClick(user.window.find_box, Qt.Key.Key_Return)
        assert user.selected == found


def test_a_right_click_selects_a_vertex_and_offers_its_actions(kite):
    at, view = kite.network.to_widget(kite.position("Di")), kite.network.viewport()
    QApplication.sendEvent(
        view, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, view.mapToGlobal(at))
    )
    menu = kite.window.menus.context.menu
    remove = next(action for action in menu.actions() if action.text() == "Re&move")
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(remove).center())
    assert kite.document.study.scenario.removed_vertices == {kite.vertex("Di")}


def test_columns_sort_by_number_and_keep_the_selection(kite):
    for name, weight in (("Ada", "10"), ("Bo", "9"), ("Di", "-2")):
        kite.set_weight(name, weight)
    click_header(kite.table, WEIGHT)
    assert kite.column("Weight") == ["10", "9", "1", "-2"]
    click_header(kite.table, WEIGHT)
    assert kite.column("Weight") == ["-2", "1", "9", "10"]
    click_header(kite.table, NAME)
    assert kite.column("Name") == ["Ada", "Bo", "Cy", "Di"]
    assert [at.row() for at in kite.table.selectionModel().selectedRows()] == [3]


def test_compare_plots_any_two_columns_and_shares_the_selection(kite):
    kite.keys("Ctrl+3")
    pane = kite.space.compare
    assert pane.chart.shown.titles == ("Degree", "Weighted connectivity")
    pick(pane.up, "Closeness")
    assert pane.chart.shown.points.tolist() == [[2, 0.75], [2, 0.75], [3, 1], [1, 0.6]]
    kite.click_point(pane.chart, pane.chart.shown.points[3])
    assert kite.selected == {"Di"}


def test_names_stay_text_everywhere(user):
    user.open(AWKWARD / "names_stay_text.csv")
    user.click_row("<b>Bo</b>")
    user.keys("Del")
    assert user.details.startswith("<b>Bo</b>")
    at = QPointF(user.network.to_widget(user.position("<b>Bo</b>")))
    for tip in (user.network.tooltip_at(at), user.window.menus.edit.undo.toolTip()):
        assert "&lt;b&gt;Bo" in tip
    labels = [label for label in user.window.findChildren(QLabel) if label.text()]
    assert {label.textFormat() for label in labels} == {Qt.TextFormat.PlainText}


def test_the_pictures_and_the_scope_follow_a_change_to_a_dark_palette(calls):
    calls.find("date: 2003")
    press(calls.window.notices, "Analyse only these")
    calls.settle()
    chip = calls.window.menus.chip
    light, dark = QApplication.palette(), QPalette(QColor("#303030"))
    dark.setColor(QPalette.ColorRole.Base, QColor("#101010"))
    try:
        QApplication.setPalette(dark)
        calls.settle()
        for canvas in (calls.network, calls.tree):
            assert canvas.grab().toImage().pixelColor(2, 2) == QColor("#101010")
        assert chip.grab().toImage().pixelColor(chip.width() // 2, 1).lightness() < 100
    finally:
        QApplication.setPalette(light)


def test_the_window_fits_a_small_screen_and_its_buttons_have_names(kite):
    needed = kite.window.minimumSizeHint()
    assert needed.width() <= 1280 and needed.height() <= 660
    buttons = [each for each in kite.window.findChildren(QAbstractButton) if each.isVisible()]
    assert all(button.accessibleName() or button.text() for button in buttons)


def test_help_shows_every_page_of_the_manual(user):
    assert set(PAGES) == {page.name for page in MANUAL.glob("*.md")}
    user.keys("F1")
    manual = user.window.findChild(ManualWindow)
    for name in PAGES:
        heading = (MANUAL / name).read_text(encoding="utf-8").splitlines()[0].removeprefix("# ")
        assert manual.page.toPlainText().startswith(heading)
        QTest.keyClick(manual.contents, Qt.Key.Key_Down)


def test_about_cites_the_paper(user):
    def read(box):
        assert "Low-Treewidth Graphs" in box.text()
        press(box, "OK")

    user.menu("Help", "About", answers=[read])
