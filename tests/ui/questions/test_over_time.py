from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from python_calamine import CalamineWorkbook

from shapley_gui.ui.state.document import Selection
from tests.samples import LOG_BY_PERSON, write
from tests.ui.questions.helpers import report_of
from tests.ui.user import LEFT, choosing, pick, press, pressing


def test_a_log_is_followed_through_its_months(user, tmp_path):
    user.open(LOG_BY_PERSON)
    pick(user.window.toolbar.rank_by, "Connected pairs")
    user.menu("Analysis", *user.path_to("Over time"))
    tab, chip = user.space.over_time, user.window.menus.chip.choose
    assert tab.sentence.text() == "Ada leads in January, Bo in February, Cy in March."
    header, found = tab.table.horizontalHeader(), tab.ranks.found
    QTest.mouseClick(header.viewport(), LEFT, pos=QPoint(header.sectionViewportPosition(1) + 20, 9))
    user.settle()
    assert (chip.text(), user.column("Name")[0]) == ("February 2024", "Bo")
    user.keys("Right")
    assert (chip.text(), user.column("Name")[0]) == ("March 2024", "Cy")
    assert tab.ranks.found is found
    assert "Over time Ada leads in January" in report_of(user, tmp_path / "report.pdf")
    user.menu("File", *user.path_to("Export an Excel"), answers=[choosing(tmp_path / "a.xlsx")])
    rows = (
        CalamineWorkbook.from_path(tmp_path / "a.xlsx").get_sheet_by_name("Over time").to_python()
    )
    assert [row[:3] for row in rows if row[3] == 1] == [
        [f"2024-0{month}", name, name] for month, name in enumerate(("Ada", "Bo", "Cy"), 1)
    ]
    pick(tab.step, "by quarter")
    user.settle()
    assert tab.ranks.columnCount() == 1


def test_someone_without_a_record_is_not_seen_and_an_edit_ranks_anew(calls):
    calls.menu("Analysis", *calls.path_to("Over time"))
    ranks = calls.space.over_time.ranks

    def cells(name):
        row = ranks.found.order.tolist().index(calls.vertex(name))
        return [ranks.index(row, at).data() for at in range(ranks.columnCount())]

    assert cells("Ed") == ["not seen", "not seen", "1"]
    calls.document.select(Selection(frozenset({calls.vertex("Ed")})))
    calls.keys("Del")
    assert cells("Ed") == ["not seen", "not seen", "–"]


def test_the_tab_says_what_it_needs(kite, tmp_path):
    kite.menu("Analysis", *kite.path_to("Over time"))
    tab = kite.space.over_time
    assert "a column of dates" in tab.sentence.text()
    kite.open(
        write(tmp_path, "log.csv", "From,To,Date\nA,B,01/02/2024\nA,C,01/02/2024\nB,C,01/04/2024\n")
    )
    kite.answers.append(pressing("1 February 2024"))
    press(tab, "Say which…")
    kite.settle()
    assert tab.sentence.text().startswith("A leads in February.")
