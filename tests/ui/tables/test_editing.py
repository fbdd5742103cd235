"""Weights, strengths, removals and options, edited in the tables and by the menus."""

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit

from shapley_gui.ui.tables.ranking import WEIGHT
from shapley_gui.ui.tables.ties import STRENGTH_AT
from tests.samples import write
from tests.ui.user import CTRL, LEFT, choosing, choosing_options, entering, pick, press, total


@pytest.mark.parametrize("typed", ["1,5", "1.5"])
def test_a_typed_weight_recomputes_and_undoes_without_moving_the_picture(kite, typed):
    positions, picture = kite.document.study.positions, kite.window.app.tree.picture
    kite.set_weight("Bo", typed)
    assert (kite.by_name("Weight")["Bo"], total(kite)) == ("1.5", 4.5)
    assert kite.by_name("Change") == {"Cy": "=", "Bo": "=", "Ada": "▼ 1", "Di": "="}
    assert kite.network.shown.positions is positions
    assert kite.window.app.tree.picture is picture
    kite.keys("Ctrl+Z")
    assert total(kite) == 4
    kite.keys("Ctrl+Y")
    assert total(kite) == 4.5


@pytest.mark.parametrize("nonsense", ["high", "nan", "1e999"])
def test_nonsense_is_refused_at_the_cell(kite, nonsense):
    cell = kite.table.visualRect(kite.table.item_model.index(0, WEIGHT)).center()
    QTest.mouseClick(kite.table.viewport(), LEFT, pos=cell)
    QTest.mouseDClick(kite.table.viewport(), LEFT, pos=cell)
    kite.type(nonsense)
    kite.keys("Return")
    assert isinstance(QApplication.focusWidget(), QLineEdit)
    assert not kite.document.has_unsaved_work
    kite.type("7")
    kite.keys("Return")
    assert kite.by_name("Weight")["Cy"] == "7"


def test_values_that_arrive_while_typing_do_not_move_the_edit_to_another_vertex(kite, gate):
    gate.clear()
    kite.set_weight("Bo", "50", wait=False)
    kite.click_row("Ada")
    kite.type("2")
    gate.set()
    kite.settle()
    kite.type("3")
    kite.keys("Return")
    assert kite.by_name("Weight") == {"Ada": "23", "Bo": "50", "Cy": "1", "Di": "1"}


def test_what_is_being_typed_is_saved(kite, tmp_path):
    kite.click_row("Di")
    kite.type("8")
    kite.keys("Ctrl+S", choosing(tmp_path / "kite.shapley"))
    assert b"8.0" in (tmp_path / "kite.shapley").read_bytes()


def test_weights_are_pasted_as_a_column_or_beside_names(kite):
    kite.click_row("Ada")
    QApplication.clipboard().setText("2\r\n3,5\r\n")
    kite.keys("Ctrl+V")
    assert kite.by_name("Weight") == {"Cy": "1", "Ada": "2", "Bo": "3.5", "Di": "1"}
    QApplication.clipboard().setText("di\t6\ncy\t7\n")
    kite.keys("Ctrl+V")
    assert kite.by_name("Weight") == {"Cy": "7", "Ada": "2", "Bo": "3.5", "Di": "6"}
    QApplication.clipboard().setText("4\nmany\n")
    kite.keys("Ctrl+V")
    assert "line 2" in kite.notices
    assert total(kite) == 18.5


def test_a_weight_is_set_for_a_selection_in_one_step(kite):
    kite.click_row("Ada")
    kite.click_row("Di", CTRL)
    kite.keys("Ctrl+Return", entering(value="-2"))
    assert kite.by_name("Weight") == {"Ada": "-2", "Bo": "1", "Cy": "1", "Di": "-2"}
    kite.keys("Ctrl+Z")
    assert total(kite) == 4


def test_weights_are_taken_from_an_attribute(kite, tmp_path):
    kite.drop(write(tmp_path, "people.csv", "Id,Label,Role,Age\nAda,Ada,a,30\nBo,Bo,b,40\n"))
    kite.menu("Edit", "Take weights", answers=[choosing_options(attribute="Age")])
    assert total(kite) == 72


def test_a_removal_that_splits_says_so_and_can_be_restored(kite):
    kite.click_row("Cy")
    kite.keys("Del")
    assert "split the network" in kite.notices
    assert "2 of 3 people" in kite.notices
    assert kite.by_name("Change") == {"Ada": "=", "Bo": "=", "Di": "", "Cy": ""}
    assert "Cut off from the main group: Di" in kite.details
    kite.menu("Edit", "Restore")
    assert (total(kite), kite.notices) == (4, "")


def test_removing_everyone_is_harmless(kite):
    kite.keys("Ctrl+A")
    kite.keys("Del")
    assert "no people" in kite.notices
    kite.menu("Edit", "Restore everything")
    assert total(kite) == 4


def test_a_tie_is_removed_in_the_picture_and_added_in_a_dialog(kite):
    kite.click_point(kite.network, (kite.position("Ada") + kite.position("Bo")) / 2)
    kite.keys("Del")
    assert kite.column("Rank") == ["1", "2", "2", "2"]

    def add(dialog):
        dialog.ends[1].setText("bo")
        press(dialog, "OK")
        assert "two different" in dialog.problem.text()
        dialog.ends[1].setText("di")
        press(dialog, "OK")

    kite.click_row("Bo")
    kite.keys("Ctrl+T", add)
    assert kite.by_name("Rank") == {"Cy": "1", "Bo": "2", "Di": "2", "Ada": "4"}
    kite.keys("Ctrl+2")
    assert sorted(kite.column("State", kite.space.ties)) == ["", "", "", "added", "removed"]
    kite.keys("Ctrl+A")
    kite.keys("Ctrl+Z")
    kite.keys("Ctrl+Z")
    assert kite.column("Strength", kite.space.ties) == ["1"] * 4


def test_changes_are_measured_from_a_pinned_baseline(kite):
    kite.set_weight("Bo", "2")
    kite.keys("Ctrl+B")
    kite.set_weight("Ada", "3")
    assert kite.by_name("Change") == {"Cy": "=", "Ada": "▲ 1", "Bo": "▼ 1", "Di": "="}
    kite.menu("Analysis", "Compare with the network as opened")
    assert kite.by_name("Change") == {"Cy": "=", "Ada": "=", "Bo": "▼ 1", "Di": "="}


def test_switching_between_the_main_games_computes_nothing_and_is_no_unsaved_work(kite):
    ranking = kite.results.ranking
    pick(kite.window.toolbar.rank_by, "Connectivity")
    assert total(kite) == 1
    assert kite.results.ranking is ranking
    assert not kite.window.isWindowModified()


def test_the_strongest_tie_game_follows_an_edited_strength(kite):
    kite.menu("Analysis", "Analysis options", answers=[choosing_options(game="Strongest tie")])
    kite.keys("Ctrl+2")
    kite.click_cell(kite.space.ties, 0, STRENGTH_AT)
    kite.type("-4")
    kite.keys("Return")
    assert total(kite) == 1
    kite.type("4")
    kite.keys("Return")
    assert total(kite) == 4


def test_banzhaf_values_are_shown_relative_to_the_largest(kite):
    kite.menu("Analysis", "Analysis options", answers=[choosing_options(index="Banzhaf")])
    assert kite.column("Connectivity (relative Banzhaf)")[0] == "1.0000"


def test_a_method_that_cannot_do_the_game_is_refused_with_the_reason(kite):
    answer = choosing_options(game="Largest", method="Tree")
    kite.menu("Analysis", "Analysis options", answers=[answer])
    assert "largest" in kite.notices.lower()
    assert kite.status.startswith("Out of date")
    kite.keys("Ctrl+Z")
    assert (total(kite), kite.notices) == (4, "")


def test_a_column_of_weights_can_be_typed_while_the_ranks_change(kite):
    kite.click_row("Cy")
    for weight in ("-20", "5", "30", "7"):
        kite.type(weight)
        kite.keys("Return")
    assert kite.column("Name") == ["Cy", "Ada", "Bo", "Di"]
    assert kite.column("Weight") == ["-20", "5", "30", "7"]
    assert kite.column("Rank") != ["1", "2", "3", "4"]
    kite.keys("F5")
    assert kite.column("Rank") == ["1", "2", "3", "4"]


def test_a_weight_can_be_typed_for_a_vertex_that_was_clicked_or_found(kite):
    kite.click_point(kite.network, kite.position("Di"))
    kite.type("12")
    kite.keys("Return")
    kite.keys("Ctrl+F")
    # Typing would open the suggestions, which without a display take the window's activation.
    QApplication.focusWidget().setText("Bo")
    kite.keys("Return")
    kite.type("3")
    kite.keys("Return")
    assert kite.column("Name") == ["Bo"]
    kite.keys("Esc")
    kite.keys("Esc")
    assert kite.by_name("Weight") == {"Ada": "1", "Bo": "3", "Cy": "1", "Di": "12"}


def test_the_table_stays_at_the_top_after_a_removal_and_on_opening(user):
    user.menu("File", "Open an example", "Karate")
    user.table.scrollToBottom()
    user.menu("File", "Open an example", "Les Mis")
    assert user.table.rowAt(0) == 0
    user.click_row("Valjean")
    user.keys("Del")
    user.qtbot.wait(QApplication.doubleClickInterval() + 200)  # Qt scrolls to a click this late.
    assert user.table.rowAt(0) == 0


def test_pasting_a_list_of_ties_does_not_replace_the_open_network_unasked(kite):
    QApplication.clipboard().setText("Source\tTarget\nX\tY\n")
    kite.keys("Ctrl+V")
    assert len(kite.column("Name")) == 4
    press(kite.window.notices, "Open as a new network")
    kite.settle()
    assert kite.column("Name") == ["X", "Y"]
    assert kite.window.isWindowModified()
