"""Saving, recovery after a crash, and exports."""

import json
import subprocess
import sys
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from PySide6.QtCore import QLocale
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from shapley_gui import shapley_values
from shapley_gui.cli import main
from shapley_gui.formats.syntax.spreadsheet_text import CsvStyle
from shapley_gui.ui.state.recovery import recovery_folder
from shapley_gui.ui.state.settings import Settings, settings_file
from tests.samples import AWKWARD, PROJECTS, csv_rows, write
from tests.ui.user import CTRL, choosing, pressing


def copies():
    return list(recovery_folder().glob("*.shapley"))


def test_a_project_opens_when_its_source_is_gone(kite, tmp_path):
    kite.set_weight("Bo", "2.5")
    kite.click_row("Di")
    kite.keys("Del")
    before = (kite.by_name("Weighted connectivity"), kite.by_name("Change"))
    positions = kite.document.study.positions
    assert kite.window.isWindowModified()
    kite.keys("Ctrl+S", choosing(tmp_path / "case v1.2"))
    assert not kite.window.isWindowModified()
    (tmp_path / "kite.csv").unlink()
    kite.quit()
    kite.start()
    kite.open(tmp_path / "case v1.2.shapley")
    assert (kite.by_name("Weighted connectivity"), kite.by_name("Change")) == before
    assert np.array_equal(kite.document.study.positions, positions)


def test_changes_are_not_discarded_unasked(kite, tmp_path):
    kite.set_weight("Bo", "2")
    kite.keys("Ctrl+Q", pressing("Cancel"))
    kite.open(AWKWARD / "excel_utf8.csv", pressing("Cancel"))
    kite.keys("Ctrl+W", pressing("Save"), pressing("Cancel"))
    assert kite.by_name("Weight")["Bo"] == "2"
    kite.keys("Ctrl+W", pressing("Save"), choosing(tmp_path / "case.shapley"))
    assert not kite.document.is_open
    assert (tmp_path / "case.shapley").exists()


def test_a_save_that_fails_keeps_the_window_open(kite, tmp_path):
    folder = tmp_path / "stick"
    folder.mkdir()
    kite.keys("Ctrl+S", choosing(folder / "case.shapley"))
    folder.rename(tmp_path / "unplugged")
    kite.set_weight("Bo", "2")
    kite.keys("Ctrl+Q", pressing("Save"))
    assert kite.window.isVisible()
    assert "case.shapley could not be saved" in kite.notices


def test_unsaved_work_is_kept_privately_and_a_clean_exit_removes_it(kite):
    kite.set_weight("Bo", "2")
    kite.until(copies)
    assert sys.platform == "win32" or recovery_folder().stat().st_mode & 0o077 == 0
    assert not kite.window.opener.offer_recovery()  # Its owner is alive.
    kite.keys("Ctrl+Q", pressing("Don't save"))
    assert not list(recovery_folder().iterdir())


_CRASH = """
import os, sys, platformdirs
from pathlib import Path
for kind in ("config", "state", "log"):
    setattr(platformdirs, f"user_{kind}_path", lambda *_, k=kind, **__: Path(sys.argv[1], k))
from PySide6.QtWidgets import QApplication
from shapley_gui.ui.state.edits import set_weights
from shapley_gui.ui.state.recovery import recovery_folder
from shapley_gui.ui.frame.window import MainWindow
application, window = QApplication([]), MainWindow()
window.begin(Path(sys.argv[2]))
while not window.app.document.is_open:
    application.processEvents()
set_weights(window.app.document, {0: 42.0})
while not list(recovery_folder().glob("*.shapley")):
    application.processEvents()
os._exit(9)
"""


def test_work_is_offered_back_after_a_crash(user, user_folders):
    command = [sys.executable, "-c", _CRASH, user_folders, PROJECTS / "version_1.shapley"]
    assert subprocess.run(command, timeout=120).returncode == 9
    for answer in ("Later", "Recover"):
        user.answers.append(pressing(answer))
        user.window.begin(None)
        user.settle()
    assert user.by_name("Weight")["Ada"] == "42"
    assert user.window.isWindowModified()
    assert user.document.path == PROJECTS / "version_1.shapley"
    assert len(copies()) == 1
    user.keys("Ctrl+W", pressing("Don't save"))
    assert not user.window.isWindowModified()
    assert not list(recovery_folder().iterdir())


def test_settings_of_the_first_release_are_read(user):
    settings_file().parent.mkdir(exist_ok=True)
    settings_file().write_bytes((PROJECTS / "settings_1.ini").read_bytes())
    settings = Settings()
    assert [path.name for path in settings.recent_files] == ["one, two.csv", "três.shapley"]
    assert (settings.folder, settings.csv_style) == ("/invented", CsvStyle.SEMICOLON)
    assert user.window.restoreGeometry(settings.layout("geometry"))
    assert user.space.restoreState(settings.layout("rows"))


def test_the_export_is_what_the_command_writes(kite, tmp_path):
    kite.keys("Ctrl+E", choosing(tmp_path / "window.csv"))
    assert main([str(tmp_path / "kite.csv"), "--details", "-o", str(tmp_path / "command.csv")]) == 0
    assert (tmp_path / "window.csv").read_bytes() == (tmp_path / "command.csv").read_bytes()


def test_the_csv_style_follows_the_locale_until_another_is_chosen(kite, tmp_path):
    QLocale.setDefault(QLocale("de_DE"))
    kite.set_weight("Bo", "2.5")
    assert kite.by_name("Weight")["Bo"] == "2,5"
    for name, kind, start in (
        ("a", None, "rank;"),
        ("b", "CSV with commas", "rank,"),
        ("c", None, "rank,"),
    ):
        kite.keys("Ctrl+E", choosing(tmp_path / f"{name}.csv", kind))
        assert (tmp_path / f"{name}.csv").read_text("utf-8-sig").startswith(start)


def test_rows_are_copied_for_a_spreadsheet(user):
    user.open(AWKWARD / "names_stay_text.csv")
    user.click_row("=1+1")
    user.click_row("@home", CTRL)
    user.keys("Ctrl+C")
    rows = csv_rows(QApplication.clipboard().text(), "\t")
    assert [row["Name"] for row in rows] == ["'@home", "'=1+1"]
    assert float(rows[1]["Connectivity"]) == pytest.approx(shapley_values(nx.path_graph(5))[0])


@pytest.mark.parametrize(("suffix", "read"), [("gexf", nx.read_gexf), ("graphml", nx.read_graphml)])
def test_the_export_for_gephi_holds_values_and_positions(kite, tmp_path, suffix, read):
    kite.click_row("Di")
    kite.keys("Del")
    kite.menu("File", "Export for Gephi", answers=[choosing(tmp_path / f"out.{suffix}")])
    graph = read(tmp_path / f"out.{suffix}")
    assert dict(graph.nodes(data="shapley_conn")) == pytest.approx(
        dict.fromkeys(["Ada", "Bo", "Cy"], 1 / 3)
    )
    assert "x" in graph.nodes["Ada"] or "position" in graph.nodes["Ada"]["viz"]


@pytest.mark.parametrize(
    ("which", "legend"), [("network", "Shapley value,"), ("tree", "Cost of a bag:")]
)
def test_pictures_are_exported_with_legend_and_whole_names(user, tmp_path, which, legend):
    long = "Wilhelmina Maximiliana Wohlgemuth-Mommsen von Wummerswalde"
    user.open(write(tmp_path, "names.csv", f"source,target\n<b>Bo</b>,{long}\n{long},A & B\n"))
    for suffix in ("svg", "png", "pdf"):
        user.menu(
            "File", f"Export the {which} picture", answers=[choosing(tmp_path / f"out.{suffix}")]
        )
    texts = [each.text for each in ElementTree.parse(tmp_path / "out.svg").iterfind(".//{*}text")]
    assert all(any(name in text for text in texts) for name in ("<b>Bo</b>", "A & B", long, legend))
    assert 'vector-effect="non-scaling-stroke"' not in (tmp_path / "out.svg").read_text("utf-8")
    assert QImage(str(tmp_path / "out.png")).width() > 2000
    assert (tmp_path / "out.pdf").read_bytes().startswith(b"%PDF")


def test_what_an_older_project_kept_is_not_claimed_once_someone_is_restored(user, tmp_path):
    content = json.loads((PROJECTS / "version_2.shapley").read_bytes())
    content["notices"] = [{"text": "Kept only what matched “x”.", "topic": "filter", "details": []}]
    user.open(write(tmp_path, "old.shapley", json.dumps(content)))
    assert "Kept only" in user.notices
    user.click_row("Cy")
    user.keys("Ctrl+Shift+R")
    assert "Kept only" not in user.notices
