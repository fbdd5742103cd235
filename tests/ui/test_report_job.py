"""The report is written by a job, from what the window held when it was asked for."""

import threading

import networkx as nx
import pytest
from pypdf import PdfReader

from shapley_gui.ui.report.pages import Pages
from tests.samples import edge_list, write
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
