"""Jobs that are cancelled, overtaken, slow or failing, and estimates that refine."""

import threading
from dataclasses import replace

import networkx as nx
import pytest
from PySide6.QtWidgets import QApplication

from shapley_gui import log
from shapley_gui.engine.planning import plan
from shapley_gui.engine.request import Method
from shapley_gui.engine.solver import Solver
from shapley_gui.kernels import COMPILING
from shapley_gui.ui.state import results
from tests.samples import edge_list, write
from tests.ui.user import choosing, pick, press, pressing, retype, total


def test_cancel_acts_at_once_and_the_late_result_never_lands(gate, kite):
    gate.clear()
    kite.set_weight("Di", "5", wait=False)
    kite.until(lambda: gate.waiting)
    assert kite.window.status.bar.isVisible()
    press(kite.window.status, "Cancel")
    assert not kite.window.status.bar.isVisible()
    gate.set()
    kite.settle()
    assert kite.status.startswith("Out of date")
    kite.keys("F5")
    assert total(kite) == 8


def test_an_edit_during_a_run_wins(gate, kite):
    gate.clear()
    kite.set_weight("Di", "5", wait=False)
    kite.until(lambda: gate.waiting)
    kite.set_weight("Di", "7", wait=False)
    gate.set()
    kite.settle()
    assert total(kite) == 10


def test_another_file_can_be_opened_during_a_run(gate, kite, tmp_path):
    gate.clear()
    kite.keys("F5", wait=False)
    kite.until(lambda: gate.waiting)
    kite.open(write(tmp_path, "path.csv", edge_list(nx.path_graph(9))), wait=False)
    kite.until(lambda: kite.document.title == "path.csv")
    gate.set()
    kite.settle()
    assert total(kite) == 9


def test_closing_during_a_run_waits_for_the_thread(gate, kite):
    gate.clear()
    kite.keys("F5", wait=False)
    kite.until(lambda: gate.waiting)
    release = threading.Timer(0.1, gate.set)
    release.start()
    kite.keys("Ctrl+Q", wait=False)
    assert gate.is_set()
    assert not kite.window.isVisible()
    release.join()


def test_a_slow_job_waits_for_recompute_dimmed_and_cannot_be_exported(kite, monkeypatch):
    monkeypatch.setattr(results, "QUICK_SECONDS", -1)
    kite.set_weight("Di", "5")
    assert "out of date" in kite.notices
    assert kite.network.graph_items.discs.opacity() < 1
    assert kite.table.item_model.is_stale
    assert not kite.window.menus.file.export.isEnabled()
    assert not any(
        action.isEnabled()
        for action in kite.window.menus.exports.actions()
        if "tree" not in action.text()
    )
    press(kite.window.toolbar, "Recompute")
    kite.settle()
    assert (total(kite), kite.notices) == (8, "")


def test_the_bar_says_when_kernels_are_compiled(kite, monkeypatch):
    solve, release = Solver.solve, threading.Event()

    def compiling(*arguments):
        arguments[-1].report(COMPILING)
        release.wait(60)
        yield from solve(*arguments)

    monkeypatch.setattr(Solver, "solve", compiling)
    kite.keys("F5", wait=False)
    kite.until(lambda: kite.window.status.stage.text() == COMPILING)
    release.set()
    kite.settle()
    assert not kite.window.app.jobs.is_compiling


def test_estimates_refine_look_like_estimates_and_survive_stop(user):
    def sample_for_ever(dialog):
        pick(dialog.method, "Random")
        retype(dialog.samples, "2000000000")
        pressing("OK")(dialog)

    user.menu("File", "Open an example", "Karate")
    user.menu("Analysis", "Analysis options", answers=[sample_for_ever], wait=False)
    user.until(lambda: user.results.is_current)
    first = user.results.ranking.samples
    user.until(lambda: user.results.ranking.samples > first)
    press(user.window.status, "Stop")
    user.settle()
    assert user.status.startswith("Estimate, by random sampling")
    assert all("±" in text for text in user.column("Weighted connectivity"))
    assert any("(" in text for text in user.column("Rank"))
    assert user.window.menus.file.export.isEnabled()
    user.keys("Ctrl+C")
    assert "\t± Connectivity\t" in QApplication.clipboard().text()


def test_a_long_exact_run_is_offered_with_its_length(user, tmp_path, monkeypatch):
    monkeypatch.setattr(plan, "_PATIENT_SECONDS", 0.01)
    monkeypatch.setattr(plan, "_PATIENT_SECONDS_PER_VERTEX", 0)

    def largest_group(dialog):
        pick(dialog.game, "Largest")
        retype(dialog.samples, "500")
        pressing("OK")(dialog)

    user.open(write(tmp_path, "ring.csv", edge_list(nx.cycle_graph(22))))
    user.menu("Analysis", "Analysis options", answers=[largest_group])
    assert user.status.startswith("Estimate")
    offer = user.window.notices.lines[0].buttons[0]
    assert offer.startswith("Compute exactly (about ")
    press(user.window.notices, offer)
    user.settle()
    assert user.status.startswith("Exact, by brute force")
    assert set(user.column("Largest group")) == {"1.0000"}


@pytest.mark.parametrize("error", [KeyError("Ada"), MemoryError()])
def test_a_fault_is_a_message_and_a_log_without_names(kite, faults, monkeypatch, tmp_path, error):
    def fail(*_):
        raise error

    monkeypatch.setattr(Solver, "solve", fail)
    kite.keys("F5")
    assert faults.pop() is error
    assert "still open" in kite.notices
    kite.menu("Help", "Save log", answers=[choosing(tmp_path / "log.txt")])
    text = (tmp_path / "log.txt").read_text()
    assert text == log.log_text()
    assert type(error).__name__ in text
    assert not any(word in text for word in ("Ada", "kite", str(tmp_path)))


def test_an_estimate_that_an_edit_cut_short_is_refined_again_after_undo(
    user, tmp_path, monkeypatch
):
    user.open(write(tmp_path, "path.csv", edge_list(nx.cycle_graph(9))))
    opened, solve = threading.Event(), Solver.solve

    def in_two_steps(solver, weights, strengths, request, progress):
        yield from solve(solver, weights, strengths, replace(request, samples=64), progress)
        opened.wait(60)
        yield from solve(solver, weights, strengths, replace(request, samples=640), progress)

    monkeypatch.setattr(Solver, "solve", in_two_steps)
    options = replace(user.document.study.options, method=Method.RANDOM)
    user.document.edit("Sample", replace(user.document.study, options=options))
    user.until(lambda: user.results.is_current)
    user.set_weight("v1", "2", wait=False)
    user.keys("Ctrl+Z", wait=False)
    opened.set()
    user.settle()
    assert (user.results.is_current, user.results.ranking.samples) == (True, 640)
