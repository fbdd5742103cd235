from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from shapley_gui.cli import main
from tests.ui.questions.helpers import shake
from tests.ui.user import LEFT, choosing, press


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


def test_how_sure_goes_stale_when_a_tie_is_marked(calls):
    shake(calls)
    calls.keys("Ctrl+2")
    calls.click_titled(calls.space.ties, 0, "And")
    calls.menu("Edit", "Mark ties", "Doubtful")
    assert not calls.window.app.answers.how_sure.is_current
