"""Adding ties from a second file or the clipboard."""

from dataclasses import replace

import pytest
from PySide6.QtWidgets import QApplication

from shapley_gui.notices import Topic
from shapley_gui.study.question_settings import BreakUpSettings
from tests.samples import ties_by_name, write
from tests.ui.user import choosing, pick, press, total


def ties(user):
    return ties_by_name(user.document.study.scenario)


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


def test_a_file_is_not_read_again_at_the_cost_of_a_later_baseline(kite, tmp_path):
    more = write(tmp_path, "more.csv", "source,target\nDi,Ed\n")
    kite.menu("File", "Add the ties", answers=[choosing(more)])
    kite.keys("Ctrl+B")
    assert "Change…" not in kite.window.notices.lines[0].buttons


def test_reading_added_ties_again_keeps_later_work(kite, tmp_path):
    more = write(tmp_path, "more.csv", "source,target,via\nDi,Ed,Ada\nEd,Fay,Bo\n")
    kite.menu("File", *kite.path_to("Add the ties"), answers=[choosing(more)])
    moved = kite.document.study.positions + 1
    kite.document.edit(
        "Move", replace(kite.document.study, positions=moved, removal=BreakUpSettings(2))
    )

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
