"""Building a case: people, ties, names, mergers, attributes and marks."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox

from tests.samples import ties_by_name
from tests.ui.user import CTRL, LEFT, choosing, entering, pick, press, retype, total, unmarked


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


def test_a_new_person_is_undone_while_a_refusal_shows(calls):
    calls.keys("Ctrl+Shift+N", entering(name="Zed"))
    calls.click_row("Ada")
    QApplication.clipboard().setText("many")
    calls.keys("Ctrl+V")
    calls.keys("Ctrl+Z")
    assert "many" not in calls.notices
