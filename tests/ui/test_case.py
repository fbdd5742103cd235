"""Building a case, attributes, and the filter."""

from dataclasses import replace

import networkx as nx
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox

from shapley_gui import shapley_values
from shapley_gui.notices import Topic
from shapley_gui.study.question_settings import Removal
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.document import Selection
from tests.samples import edge_list, spider, ties_by_name, write
from tests.ui.test_editing import total
from tests.ui.user import CTRL, LEFT, choosing, entering, pick, press, retype, unmarked


def tying(*pairs):
    def answer(dialog):
        for number, pair in enumerate(pairs, 1):
            for end, name in zip(dialog.ends, pair, strict=True):
                end.setText(name)
            press(dialog, "OK" if number == len(pairs) else "Add another")

    return answer


def ties(user):
    return ties_by_name(user.document.study.scenario)


def pick_from_titles(user, table, title, entry):
    header = table.horizontalHeader()
    at = header.rect().center()
    at.setX(header.sectionViewportPosition(user.place_of(title, table)) + 5)
    QApplication.sendEvent(
        header.viewport(),
        QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, header.mapToGlobal(at)),
    )
    menu = QApplication.activePopupWidget()
    action = next(each for each in menu.actions() if unmarked(each.text()) == entry)
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
    user.settle()


def test_a_case_is_built_from_nothing_saved_and_undone(user, tmp_path):
    press(user.window.welcome, "Start an empty network")
    user.settle()
    user.keys("Ctrl+Shift+N", entering(name="Ada", weight="3"))
    ada = user.position("Ada").tolist()
    user.keys("Ctrl+T", tying(("ada", "Bo"), ("Bo", "Cy"), ("Di", "Ed"), ("Di", "Cy")))
    assert set(ties(user)) == {"Ada-Bo", "Bo-Cy", "Cy-Di", "Di-Ed"}
    assert (total(user), user.position("Ada").tolist()) == (7, ada)
    assert (
        user.notices == "Who leads depends on the game. By connected pairs, first place goes to Bo."
    )
    with pytest.raises(ValueError, match="Change"):
        user.column("Change")
    user.keys("Ctrl+B")
    user.keys("Ctrl+T", tying(("Ed", "Fay")))
    assert user.by_name("Change")["Fay"] == ""
    assert user.by_name("Change")["Ed"].startswith("▲")
    user.keys("Ctrl+S", choosing(tmp_path / "case.shapley"))
    for _ in range(7):
        user.keys("Ctrl+Z")
    assert user.column("Name") == []
    user.keys("Ctrl+W", lambda dialog: press(dialog, "Don't save"))
    user.open(tmp_path / "case.shapley")
    assert total(user) == 8


def test_a_mistyped_name_is_announced_as_new(kite):
    def answer(dialog):
        dialog.ends[0].setText("ADA")
        dialog.ends[1].setText("Dj")
        assert dialog.hint.text() == "“Dj” is new, and will be added."
        press(dialog, "Cancel")

    kite.keys("Ctrl+T", answer)
    assert not kite.document.has_unsaved_work


def test_renaming_keeps_the_values_and_refuses_a_name_that_is_taken(kite, gate):
    gate.clear()
    kite.click_row("Bo")
    kite.keys("F2")
    kite.type("ada")
    kite.keys("Return")
    assert "Bo" in kite.column("Name")
    kite.type("Bob")
    kite.keys("Return")
    kite.click_row("Di")
    kite.menu("Edit", "Rename", answers=[entering(name="Dinah")])
    assert kite.column("Name") == ["Cy", "Ada", "Bob", "Dinah"]
    assert (total(kite), gate.waiting) == (4, 0)


def test_a_stray_letter_renames_nobody(kite):
    kite.click_row("Bo")
    kite.type("x")
    kite.keys("Return")
    assert not kite.document.has_unsaved_work


def test_aliases_are_merged_with_an_account_and_come_back_on_undo(calls):
    def answer(dialog):
        pick(dialog.kept, "Ed")
        retype(dialog.weight, "2")
        assert "Merged Ada into Ed" in dialog.outcome.text()
        assert "the weight 2 (was 1 and 1). Their 3 ties to others stayed" in dialog.outcome.text()
        press(dialog, "OK")

    calls.click_row("Ada")
    calls.click_row("Ed", CTRL)
    calls.menu("Edit", "Merge into", answers=[answer])
    assert set(ties(calls)) == {"Bo-Ed", "Cy-Ed", "Bo-Cy", "Cy-Di", "Di-Ed"}
    assert (calls.by_name("Role")["Ed"], total(calls)) == ("boss", 5)
    calls.find("ada")
    assert calls.column("Name") == ["Ed"]
    calls.keys("Esc")
    calls.keys("Ctrl+2")
    assert len(calls.column("Strength", calls.space.ties)) == 5
    calls.keys("Ctrl+Z")
    assert len(calls.column("Name")) == 5


def test_the_ties_of_a_second_file_are_added_and_can_be_read_again(kite, tmp_path):
    more = write(tmp_path, "more.csv", "source,target,via\nDi,Ed,Ada\nEd,Fay,Bo\ncy,di,Ada\n")
    kite.menu("File", "Add the ties", answers=[choosing(more)])
    assert "added 3 records, which gave 2 new ties and 2 new names (Ed and Fay)" in kite.notices
    assert (total(kite), kite.by_name("Change")["Di"]) == (6, "▲ 2")

    def by_the_third_column(dialog):
        kite.until(dialog.import_button.isEnabled)
        pick(dialog.controls["target"], "via")
        kite.until(dialog.import_button.isEnabled)
        press(dialog, "Import")

    kite.answers.append(by_the_third_column)
    press(kite.window.notices, "Change…")
    kite.settle()
    assert set(ties(kite)) == {"Ada-Bo", "Ada-Cy", "Bo-Cy", "Cy-Di", "Ada-Di", "Bo-Ed"}


@pytest.mark.parametrize(
    ("text", "changed"),
    [
        ("Ada\tBo\t7\r\n", {"Ada-Bo": 7}),
        ("Ada\tDi\t2\nEd\tDi\t0,5\n", {"Ada-Di": 2, "Di-Ed": 0.5}),
        ("Fay\tGus\n", {"Fay-Gus": 1}),
        ("From\tTo\tWeight\nCy\tDi\t3\n", {"Cy-Di": 3}),
    ],
)
def test_rows_pasted_in_the_ties_tab_are_ties_and_never_weights(kite, text, changed):
    before = ties(kite)
    kite.keys("Ctrl+2")
    QApplication.clipboard().setText(text)
    kite.keys("Ctrl+V")
    assert ties(kite) == before | changed
    assert set(kite.column("Weight")) == {"1"}


def test_the_ties_tab_can_be_copied_changed_and_pasted_back(calls):
    before, records = ties(calls), len(calls.document.study.scenario.records)
    calls.keys("Ctrl+2")
    calls.keys("Ctrl+C")
    QApplication.clipboard().setText(
        QApplication.clipboard().text().replace("Ed\t▸ 1\t1", "Ed\t▸ 1\t4")
    )
    calls.keys("Ctrl+V")
    assert ties(calls) == before | {"Di-Ed": 4}
    assert len(calls.document.study.scenario.records) == records


def test_an_attribute_is_added_typed_pasted_sorted_hidden_and_deleted(kite, tmp_path):
    def answer(dialog):
        dialog.attribute.setCurrentText("Age")
        entering(value="100")(dialog)

    kite.click_row("Cy")
    kite.menu("Edit", "Add or set an attribute", answers=[answer])
    kite.click_titled(kite.table, 1, "Age")
    kite.type("9")
    kite.keys("Return")
    QApplication.clipboard().setText("20\n")
    kite.keys("Ctrl+V")
    assert kite.by_name("Age") == {"Cy": "100", "Ada": "9", "Bo": "20", "Di": ""}
    assert set(kite.column("Weight")) == {"1"}
    header = kite.table.horizontalHeader()
    at = header.rect().center()
    at.setX(header.sectionViewportPosition(kite.place_of("Age")) + 10)
    QTest.mouseClick(header.viewport(), LEFT, pos=at)
    assert kite.column("Age") == ["9", "20", "100", ""]
    pick_from_titles(kite, kite.table, "Age", "Degree")
    kite.keys("Ctrl+S", choosing(tmp_path / "kite.shapley"))
    kite.open(tmp_path / "kite.shapley")
    assert kite.table.isColumnHidden(kite.place_of("Degree"))
    pick_from_titles(kite, kite.table, "Age", "Delete Age")
    assert not kite.document.study.network.attributes
    assert not kite.table.isColumnHidden(kite.place_of("Betweenness"))


def test_a_filter_narrows_both_tables_and_what_matches_can_be_weighted(calls):
    calls.find("role: driver")
    assert sorted(calls.column("Name")) == ["Bo", "Di"]
    assert "shows 2 of 5 people" in calls.notices
    assert total(calls) == 5
    calls.keys("Return")
    assert "Role driver (2)" in calls.details
    calls.keys("Ctrl+Return", entering(value="3"))
    assert total(calls) == 9
    calls.keys("Ctrl+2")
    assert calls.column("Type", calls.space.ties) == []
    calls.find("Ed")
    assert calls.column("Type", calls.space.ties) == ["letter"]
    calls.find("colour: red")
    assert "No column is called “colour”" in calls.notices
    assert len(calls.column("Name")) == 5


def test_select_all_and_delete_touch_only_what_the_filter_shows(calls):
    calls.find("role: driver")
    calls.keys("Ctrl+1")
    calls.keys("Ctrl+A")
    calls.keys("Del")
    assert set(ties(calls)) == {"Ada-Cy"}


def test_one_neighbourhood_is_shown_until_the_filter_is_dismissed(calls):
    calls.click_row("Di")
    calls.menu("View", "Show only")
    assert sorted(calls.column("Name")) == ["Cy", "Di", "Ed"]
    press(calls.window.notices, "Dismiss")
    assert len(calls.column("Name")) == 5


def test_a_tie_is_marked_in_its_cell_or_by_the_menu(calls):
    table = calls.space.ties
    calls.keys("Ctrl+2")
    calls.click_titled(table, 0, "Certainty")
    calls.keys("F2")
    pick(table.findChild(QComboBox), "certain")
    QTest.keyClick(table.findChild(QComboBox), Qt.Key.Key_Return)
    calls.settle()
    calls.click_titled(table, 4, "And")
    calls.menu("Edit", "Mark ties", "Doubtful")
    assert calls.column("Certainty", table) == ["certain", "", "", "", "doubtful"]


def test_details_say_why(calls):
    calls.click_row("Cy")
    assert "The only link between 2 parts" in calls.details
    calls.click_row("Di")
    assert "The only link for Ed." in calls.details


def test_fractions_are_offered_only_where_they_can_be_had(user, tmp_path):
    user.open(write(tmp_path, "long.csv", edge_list(nx.path_graph(1500))))
    user.click_cell(user.table, 0, 0)
    user.settle()
    assert "Weight" in user.details
    assert "fractions" not in user.details


def test_close_leaders_lead_to_connected_pairs_in_one_click(user, tmp_path):
    user.open(write(tmp_path, "spider.csv", edge_list(spider())))
    values = shapley_values(spider(), "wconn2").values()
    close = sum(value >= 0.95 * max(values) for value in values)
    assert f"{close} people lead with almost equal values: each is someone's only" in user.notices
    press(user.window.notices, "Rank by connected pairs")
    user.settle()
    assert (user.column("Name")[0], user.notices) == ("v0", "")
    assert user.window.toolbar.rank_by.currentText() == "Connected pairs"


def test_an_edit_that_the_game_ignores_is_said_and_one_that_uses_it_offered(kite):
    kite.keys("Ctrl+2")
    kite.click_titled(kite.space.ties, 0, "Strength")
    kite.type("5")
    kite.keys("Return")
    assert "Weighted connectivity ignores the strengths" in kite.notices
    press(kite.window.notices, "Rank by weight × strongest tie")
    kite.settle()
    assert (total(kite), kite.notices) == (20, "")
    pick(kite.window.toolbar.rank_by, "Connectivity")
    kite.keys("Ctrl+1")
    kite.set_weight("Bo", "2")
    assert "Connectivity ignores the weights" in kite.notices


def test_any_pane_can_take_the_whole_window(kite):
    kite.keys("Ctrl+5")
    kite.keys("F11")
    assert kite.space.tree.size() == kite.space.size()
    kite.keys("Ctrl+1")
    assert kite.table.isVisible()
    assert kite.network.isVisible()
    press(kite.space.details, "Enlarge")
    assert not kite.table.isVisible()
    press(kite.space.details, "Show all panes")
    assert kite.table.isVisible()


def test_a_new_person_is_undone_while_a_refusal_shows(calls):
    calls.keys("Ctrl+Shift+N", entering(name="Zed"))
    calls.click_row("Ada")
    QApplication.clipboard().setText("many")
    calls.keys("Ctrl+V")
    calls.keys("Ctrl+Z")
    assert "many" not in calls.notices


def test_a_date_that_is_pasted_is_not_taken_for_a_strength(calls):
    calls.keys("Ctrl+2")
    calls.click_titled(calls.space.ties, 1, "Date")
    QApplication.clipboard().setText("2005")
    calls.keys("Ctrl+V")
    assert set(ties(calls).values()) == {1}
    assert calls.column("Date", calls.space.ties)[1] == "2005"
    calls.click_titled(calls.space.ties, 0, "Date")
    calls.keys("Ctrl+V")
    assert "Ada – Bo has 2 records" in calls.notices


def test_someone_whom_the_filter_hides_is_no_longer_selected(calls):
    calls.click_row("Cy")
    calls.find("Ed")
    assert calls.selected == set()


def test_a_file_is_not_read_again_at_the_cost_of_a_later_baseline(kite, tmp_path):
    more = write(tmp_path, "more.csv", "source,target\nDi,Ed\n")
    kite.menu("File", "Add the ties", answers=[choosing(more)])
    kite.keys("Ctrl+B")
    assert "Change…" not in kite.window.notices.lines[0].buttons


def test_reading_added_ties_again_keeps_later_work(kite, tmp_path):
    more = write(tmp_path, "more.csv", "source,target,via\nDi,Ed,Ada\nEd,Fay,Bo\n")
    kite.menu("File", *kite.path_to("Add the ties"), answers=[choosing(more)])
    moved = kite.document.study.positions + 1
    kite.document.edit("Move", replace(kite.document.study, positions=moved, removal=Removal(2)))

    def by_the_third_column(dialog):
        kite.until(dialog.import_button.isEnabled)
        pick(dialog.controls["target"], "via")
        kite.until(dialog.import_button.isEnabled)
        press(dialog, "Import")

    kite.answers.append(by_the_third_column)
    kite.window.opener.adder.remedy_for(Topic.MORE_TIES)()
    kite.settle()
    assert "Ada-Di" in ties(kite)
    assert (kite.position("Ada").tolist(), kite.document.study.removal.size) == (
        moved[0].tolist(),
        2,
    )


def test_a_removal_is_not_told_as_the_merger_that_was_undone(user, tmp_path):
    user.open(write(tmp_path, "a.csv", "source,target\nAda,Bo\nBo,Cy\nCy,Di\nAl,Bo\n"))
    user.document.select(Selection(frozenset({0, 4})))
    edits.merge_selected(user.document, 0, 1)
    user.settle()
    user.keys("Ctrl+Z")
    user.click_row("Al")
    user.keys("Del")
    assert "Of the connected pairs, 40 % are lost" in user.details
