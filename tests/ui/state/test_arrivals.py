"""What happens when a file or a value arrives while the user is doing something else."""

import json
import threading
import time

import networkx as nx
import pytest
from PySide6.QtCore import QThread

from shapley_gui.engine.solver import Solver
from shapley_gui.kernels import compile_progress
from shapley_gui.ui.commands import adding, opening
from shapley_gui.ui.state import results
from tests.samples import edge_list, write
from tests.ui.user import choosing, press, pressing, total

NAMES = "Id,Label\nAda,Ada Lovelace\nBo,Bo Peep\n"


@pytest.fixture
def slow_disk(monkeypatch):
    """While closed, holds the reading of every file."""
    opened = threading.Event()
    opened.set()
    opened.waiting = 0

    def held(read):
        def wait_and_read(*arguments):
            opened.waiting += not opened.is_set()
            opened.wait(60)
            return read(*arguments)

        return wait_and_read

    monkeypatch.setattr(opening, "open_study", held(opening.open_study))
    monkeypatch.setattr(adding, "with_vertex_table", held(adding.with_vertex_table))
    yield opened
    opened.set()


def under_a_load(user, slow_disk, path, answer):
    """Starts to open a file, and gives an answer that first lets it finish under the dialog."""
    slow_disk.clear()
    user.drop(path, wait=False)
    user.until(lambda: slow_disk.waiting)

    def late(dialog):
        slow_disk.set()
        # A thread that ended before the dialog opened is not deleted until that closes.
        jobs = user.window.app.jobs
        user.until(lambda: not any(each.isRunning() for each in jobs.findChildren(QThread)))
        user.qtbot.wait(50)
        answer(dialog)

    return late


def test_save_as_writes_the_network_that_it_was_asked_for(kite, slow_disk, tmp_path):
    other = write(tmp_path, "other.csv", edge_list(nx.path_graph(9)))
    saved = tmp_path / "kite.shapley"
    kite.keys("Ctrl+Shift+S", under_a_load(kite, slow_disk, other, choosing(saved)))
    assert json.loads(saved.read_bytes())["opened"]["ids"] == ["Ada", "Bo", "Cy", "Di"]
    assert kite.document.title == "other.csv"


def test_add_tie_joins_the_people_whom_it_named(kite, slow_disk, tmp_path):
    def tie(dialog):
        dialog.ends[0].setText("Ada")
        dialog.ends[1].setText("Di")
        press(dialog, "OK")

    other = write(tmp_path, "other.csv", edge_list(nx.path_graph(9)))
    kite.keys("Ctrl+T", under_a_load(kite, slow_disk, other, tie), pressing("Cancel"))
    assert kite.document.title == "kite.csv"
    assert kite.document.study.scenario.find_tie(0, 3) is not None


def test_an_edit_made_while_a_table_is_read_is_kept(kite, slow_disk, tmp_path):
    slow_disk.clear()
    kite.keys("Ctrl+I", choosing(write(tmp_path, "names.csv", NAMES)), wait=False)
    kite.until(lambda: slow_disk.waiting)
    kite.set_weight("Di", "5", wait=False)
    slow_disk.set()
    kite.settle()
    assert kite.by_name("Weight") == {"Ada Lovelace": "1", "Bo Peep": "1", "Cy": "1", "Di": "5"}


def test_a_table_that_is_being_read_does_not_land_in_the_next_document(kite, slow_disk, tmp_path):
    slow_disk.clear()
    kite.keys("Ctrl+I", choosing(write(tmp_path, "names.csv", NAMES)), wait=False)
    kite.until(lambda: slow_disk.waiting)
    kite.keys("Ctrl+N", wait=False)
    slow_disk.set()
    kite.settle()
    assert (kite.notices, kite.document.has_unsaved_work) == ("", False)


def test_fractions_that_arrive_after_an_edit_are_not_shown(kite, monkeypatch):
    fractions, release = results.fractions, threading.Event()

    def late(*arguments):
        found = fractions(*arguments)
        release.started = True
        release.wait(60)
        return found

    monkeypatch.setattr(results, "fractions", late)
    kite.keys("F5")
    kite.click_row("Cy")
    kite.results.find_fractions()
    kite.until(lambda: hasattr(release, "started"))
    kite.set_weight("Cy", "9", wait=False)
    kite.until(lambda: kite.results.is_current and kite.by_name("Weight")["Cy"] == "9")
    release.set()
    kite.settle()
    kite.click_row("Cy")
    assert "Show as exact fractions" in kite.details


def test_names_alone_do_not_put_the_values_out_of_date(kite, monkeypatch, tmp_path):
    monkeypatch.setattr(results, "QUICK_SECONDS", -1)
    kite.drop(write(tmp_path, "names.csv", NAMES))
    assert total(kite) == 4
    kite.keys("Ctrl+E", choosing(tmp_path / "out.csv"))
    assert "Ada Lovelace" in (tmp_path / "out.csv").read_text("utf-8")


def test_compiling_on_any_thread_does_not_count_as_a_slow_run(kite, monkeypatch):
    solve = Solver.solve

    def compile_for_a_while():
        with compile_progress.preparing():
            time.sleep(results.QUICK_SECONDS + 0.2)

    def first_run(*arguments):
        pool_thread = threading.Thread(target=compile_for_a_while)
        pool_thread.start()
        pool_thread.join()
        yield from solve(*arguments)

    monkeypatch.setattr(Solver, "solve", first_run)
    kite.keys("F5")
    monkeypatch.setattr(Solver, "solve", solve)
    kite.set_weight("Di", "5")
    assert total(kite) == 8


def test_a_reopened_project_knows_its_notices_and_its_baseline(kite, tmp_path):
    kite.drop(write(tmp_path, "some.csv", "Id,Weight\nAda,2\nBo,3\n"))
    kite.keys("Ctrl+B")
    kite.keys("Ctrl+S", choosing(tmp_path / "kite.shapley"))
    kite.open(tmp_path / "kite.shapley")
    assert "got no row" in kite.notices
    assert not any("Change…" in line.buttons for line in kite.window.notices.lines)
    assert "Change" not in [field.title for field in kite.table.column_layout.shown]
    kite.drop(write(tmp_path, "all.csv", "Id,Weight\nAda,2\nBo,3\nCy,1\nDi,4\n"))
    assert "got no row" not in kite.notices
