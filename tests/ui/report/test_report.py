"""The report is written by a job, from what the window held when it was asked for."""

import re
import threading

import networkx as nx
import pytest
from pypdf import PdfReader
from PySide6.QtCore import QLocale

from shapley_gui.ui.report.pages import Pages
from shapley_gui.ui.state import edits
from tests.samples import edge_list, write
from tests.ui.questions.helpers import break_up, report_of, shake
from tests.ui.user import choosing, press


@pytest.fixture
def held_report(monkeypatch):
    """Holds the job before it writes the first word, until the event is set."""
    released, title = threading.Event(), Pages.title

    def held(*arguments):
        assert threading.current_thread() is not threading.main_thread()
        released.wait(60)
        title(*arguments)

    monkeypatch.setattr(Pages, "title", held)
    yield released
    released.set()


def test_opening_another_file_meanwhile_changes_nothing_in_the_report(kite, tmp_path, held_report):
    kite.keys("Ctrl+P", choosing(tmp_path / "report.pdf"), wait=False)
    kite.drop(write(tmp_path, "other.csv", "source,target\nXia,Yan\n"), wait=False)
    kite.until(lambda: kite.document.title == "other.csv" and kite.results.is_current)
    held_report.set()
    kite.settle()
    text = "".join(page.extract_text() for page in PdfReader(tmp_path / "report.pdf").pages)
    assert "kite.csv" in text and "Cy" in text and "Xia" not in text and "other.csv" not in text


def test_a_cancelled_report_leaves_no_file(kite, tmp_path, held_report):
    kite.keys("Ctrl+P", choosing(tmp_path / "report.pdf"), wait=False)
    kite.until(kite.window.status.cancel.isVisible)
    press(kite.window.status, "Cancel")
    held_report.set()
    kite.settle()
    assert not (tmp_path / "report.pdf").exists()


def test_a_crowd_is_an_image_in_the_report_and_its_legend_stays_text(user, tmp_path):
    user.open(write(tmp_path, "star.csv", edge_list(nx.star_graph(4100))))
    user.keys("Ctrl+P", choosing(tmp_path / "report.pdf"))
    page = PdfReader(tmp_path / "report.pdf").pages[0]
    assert len(page["/Resources"]["/XObject"]) == 1 and "Shapley" in page.extract_text()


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


def test_a_saved_case_has_its_name_in_the_account(user, tmp_path):
    user.keys("Ctrl+N")
    edits.add_tie(user.document, "Ada", "Bo")
    user.keys("Ctrl+S", choosing(tmp_path / "harbour.shapley"))
    assert "Data harbour.shapley" in report_of(user, tmp_path / "report.pdf")
