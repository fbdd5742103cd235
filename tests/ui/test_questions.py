"""The tabs How sure and Break up, and handing on what they found."""

import re

import networkx as nx
import pytest
from pypdf import PdfReader
from PySide6.QtCore import QLocale, QPoint, QPointF
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel
from python_calamine import CalamineWorkbook

from shapley_gui.cli import main
from shapley_gui.questions import group_finder
from shapley_gui.questions.break_up import Strategy
from shapley_gui.ui.state import edits
from tests.samples import csv_rows, edge_list, write
from tests.ui.user import CTRL, LEFT, choosing, pick, press, retype


def shake(user, wait=True, **fields):
    user.menu("Analysis", "How sure")
    for name, text in {"runs": "40", **fields}.items():
        user.space.how_sure.fields[name].setFocus()
        retype(user.space.how_sure.fields[name], text)
    press(user.space.how_sure, "Shake and rank again")
    if wait:
        user.settle()


def break_up(user, size):
    user.menu("Analysis", "Break up")
    user.space.break_up.count.setFocus()
    retype(user.space.break_up.count, str(size))
    press(user.space.break_up, "Find the best group")
    user.settle()


def report_of(user, path):
    user.keys("Ctrl+P", choosing(path))
    text = " ".join(page.extract_text() for page in PdfReader(path).pages)
    return " ".join(text.split())


def test_how_sure_gives_what_the_command_gives_and_goes_stale(calls, tmp_path):
    tab = calls.space.how_sure
    shake(calls, top="2", false_ties="10")
    assert "in the top 2 in over 90\xa0% of 40 runs" in tab.sentence.text()
    assert "not the ± of sampling" in tab.meaning.text()
    QTest.mouseClick(tab.chart.viewport(), LEFT, pos=QPoint(20, round(tab.chart.row_middle(0))))
    assert calls.selected == {"Cy"}
    calls.keys("Ctrl+E", choosing(tmp_path / "window.csv"))
    calls.keys("Ctrl+S", choosing(tmp_path / "case.shapley"))
    flags = ["--details", "--robustness", "40", "-o", str(tmp_path / "command.csv")]
    assert main([str(tmp_path / "case.shapley"), *flags]) == 0
    assert (tmp_path / "window.csv").read_bytes() == (tmp_path / "command.csv").read_bytes()
    assert b"top_share" in (tmp_path / "window.csv").read_bytes()
    calls.keys("Del")
    assert tab.sentence.text().startswith("Out of date")
    assert not tab.chart.can_export
    calls.keys("Ctrl+Z")
    assert tab.chart.can_export


def test_how_sure_refines_and_can_be_stopped(kite):
    shake(kite, wait=False, runs="1000000")
    answers = kite.window.app.answers
    kite.until(lambda: answers.robustness and answers.robustness.runs > 1)
    press(kite.space.how_sure, "Stop")
    kite.settle()
    assert f"of {answers.robustness.runs:,} runs" in kite.space.how_sure.sentence.text()
    assert answers.robustness.runs < 1_000_000


def test_the_best_group_is_shown_compared_and_removed(user, tmp_path):
    user.open(write(tmp_path, "path.csv", edge_list(nx.path_graph(8))))
    tab = user.space.break_up
    break_up(user, 2)
    assert "Group of 2 to remove (best possible)" in tab.text.toPlainText()
    assert "leaves 3 of 28 connected pairs (11 %)" in tab.text.toPlainText()
    assert "No group does better at this size: that is proved on a tree" in tab.text.toPlainText()
    assert tab.button.text() == "Find the best group"
    assert "mend themselves" in tab.text.toPlainText()
    assert user.selected == {"v2", "v5"}
    assert all(label.width() >= label.sizeHint().width() for label in tab.findChildren(QLabel))
    curves = tab.chart.shown.curves
    assert set(curves) == set(Strategy)
    assert [point.pairs for point in curves[Strategy.RANKING]] == [28, 9, 6]
    press(tab, "Remove them")
    user.settle()
    assert "3 of 28 are left" in user.details
    assert not tab.remove.isEnabled()


def test_a_group_that_is_not_proved_can_be_searched_longer(user, tmp_path, monkeypatch):
    monkeypatch.setattr(group_finder, "_FIRST_TREE", 1)
    monkeypatch.setattr(group_finder, "_SECOND_TREE", 1)
    monkeypatch.setattr(group_finder, "_EVERY_GROUP", 100)
    user.open(write(tmp_path, "path.csv", edge_list(nx.path_graph(14))))
    tab, answers = user.space.break_up, user.space.break_up.app.answers
    break_up(user, 2)
    assert "(best found)" in tab.text.toPlainText()
    assert "A better group may exist: this one comes from a search." in tab.text.toPlainText()
    assert "Best found: 18 pairs" in tab.chart.tooltip_at(
        QPointF(*tab.chart.to_pixels([[2, 0]])[0])
    )
    for effort in (4, 16):
        assert not answers.best_group.is_proved
        press(tab, "Search longer")
        user.settle()
        assert answers.best_group.effort == effort
    assert "No group does better at this size: all that could were tried" in tab.text.toPlainText()
    assert "Best possible: 18 pairs" in tab.chart.tooltip_at(
        QPointF(*tab.chart.to_pixels([[2, 0]])[0])
    )
    assert set(tab.chart.shown.curves) == set(Strategy)
    break_up(user, 3)
    assert answers.best_group.effort == 1


def test_the_group_can_be_chosen_among_the_selected_and_the_settings_are_saved(calls, tmp_path):
    calls.click_row("Ada")
    calls.click_row("Di", CTRL)
    calls.menu("Analysis", "Break up")
    pick(calls.space.break_up.among, "Among the 2 selected")
    break_up(calls, 1)
    assert calls.selected == {"Di"}
    calls.keys("Ctrl+S", choosing(tmp_path / "case.shapley"))
    calls.open(tmp_path / "case.shapley")
    assert calls.space.break_up.among.currentText() == "Among the 2 chosen"
    assert calls.space.break_up.count.value() == 1
    break_up(calls, 3)
    assert not calls.space.break_up.button.isEnabled()
    assert "no group of 3 among 2 people" in calls.space.break_up.text.toPlainText()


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


@pytest.mark.parametrize(("locale", "width"), [("en_US", 612), ("en_GB", 595), ("de_DE", 595)])
def test_the_report_is_on_the_paper_of_the_locale_and_holds_no_bitmap(
    kite, tmp_path, locale, width
):
    QLocale.setDefault(QLocale(locale))
    kite.keys("Ctrl+P", choosing(tmp_path / "report.pdf"))
    data = (tmp_path / "report.pdf").read_bytes()
    assert {round(float(each)) for each in re.findall(rb"/MediaBox \[0 0 ([\d.]+)", data)} == {
        width
    }
    assert b"/Subtype /Image" not in data


def test_the_report_tells_all_that_was_found_with_names_as_text(user, tmp_path):
    ties = "source,target\n<b>Bo</b>,Жанна\nЖанна,A & B\nA & B,Di\nDi,Ed\nЖанна,Жанна\n"
    user.open(write(tmp_path, "case.csv", ties))
    shake(user)
    break_up(user, 1)
    press(user.space.break_up, "Remove them")
    user.settle()
    text = report_of(user, tmp_path / "report.pdf")
    places = [
        text.index(each)
        for each in (
            "Findings",
            "Removed: A & B.",
            "The network",
            "The leaders, and why",
            "How sure is the ranking?",
            "The seed was 0",
            "What would break it up? Group of 1 to remove (best possible)",
            "The tree decomposition",
            "case.csv Network",
            "10.1007/s12351-023-00742-4",
            "loop",
            "What a ranking does not prove",
        )
    ]
    assert places == sorted(places)
    assert text.count("This was found before the what-if.") == 4
    assert "<b>Bo</b> and Жанна share first place" in text


def test_the_report_leaves_out_an_answer_about_other_data(calls, tmp_path):
    calls.set_weight("Ed", "2")
    shake(calls)
    calls.keys("Ctrl+1")
    calls.set_weight("Ed", "3")
    text = report_of(calls, tmp_path / "report.pdf")
    assert "How sure is the ranking?" not in text
    assert "How sure was run before later changes" in text


def test_how_sure_goes_stale_when_a_tie_is_marked(calls):
    shake(calls)
    calls.keys("Ctrl+2")
    calls.click_titled(calls.space.ties, 0, "And")
    calls.menu("Edit", "Mark ties", "Doubtful")
    assert not calls.window.app.answers.how_sure.is_current


def test_a_saved_case_has_its_name_in_the_account(user, tmp_path):
    user.keys("Ctrl+N")
    edits.add_tie(user.document, "Ada", "Bo")
    user.keys("Ctrl+S", choosing(tmp_path / "harbour.shapley"))
    assert "Data harbour.shapley" in report_of(user, tmp_path / "report.pdf")
