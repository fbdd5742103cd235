"""From a log of calls to a ranking of people."""

import zipfile

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from python_calamine import CalamineWorkbook

from tests.samples import LOG, SUBSCRIBERS, ties_by_name, write
from tests.ui.user import LEFT, choosing, choosing_options, pick, press, pressing, retype


def ties(user):
    return ties_by_name(user.document.study.scenario)


def period(title):
    def answer(dialog):
        (item,) = dialog.list.findItems(title, Qt.MatchFlag.MatchStartsWith)
        QTest.mouseClick(
            dialog.list.viewport(), LEFT, pos=dialog.list.visualItemRect(item).center()
        )
        press(dialog, "OK")

    return answer


def click(user, parent, text, *answers):
    user.answers += answers
    press(parent, text)
    user.settle()


@pytest.fixture
def log(user):
    user.drop(LOG, SUBSCRIBERS)
    click(user, user.window.notices, "Merge them…", pressing("Merge"))
    return user


def test_two_files_give_the_leader_of_each_month(log):
    assert (len(log.column("Name")), len(ties(log))) == (28, 59)
    assert "duplicate name" not in log.notices
    pick(log.window.toolbar.rank_by, "Connected pairs")
    click(log, log.window.toolbar, "Period…", period("January"))
    assert log.column("Name")[0] == "Ada"
    assert "Against the network as opened (January 2024)" in log.details
    log.keys("Ctrl+B")
    places = log.document.study.positions
    click(log, log.window.toolbar, "January 2024", period("February"))
    assert log.column("Name")[0] == "Bo"
    assert "Against January 2024 (pinned)" in log.details
    assert log.document.study.positions is places
    click(log, log.window.toolbar, "Analyse everything")
    assert len(ties(log)) == 59


def test_a_merged_person_is_found_by_any_number_and_can_be_split(log):
    for number in ("07700 900100", "0044 7700 900128"):
        log.find(number)
        assert log.column("Name") == ["Ada"]
    log.keys("Return")
    assert "+447700900100" in log.details
    assert "+447700900128" in log.details
    log.find("ada")
    log.keys("Return")
    log.menu("Edit", *log.path_to("Split a merged"))
    assert log.column("Name") == ["Ada", "Ada"]


def test_a_plain_file_has_no_chip_and_no_records(kite):
    assert not kite.window.menus.chip.choose.isVisible()
    kite.keys("Ctrl+2")
    assert [each.title for each in kite.space.ties.column_layout.shown] == [
        "Between",
        "And",
        "Strength",
        "Certainty",
    ]


def test_a_new_scope_replaces_the_old(calls):
    for query, left in (("date: 2003", 3), ("date: 2004", 2), ("role: driver | courier", 2)):
        calls.find(query)
        click(calls, calls.window.notices, "Analyse only these")
        assert (len(ties(calls)), calls.window.find_box.text()) == (left, "")
    assert set(ties(calls)) == {"Bo-Cy", "Cy-Di"}
    assert not calls.document.study.scenario.removed_people


def test_a_word_that_fits_both_sides_can_be_switched(calls, tmp_path):
    calls.drop(write(tmp_path, "more.csv", "Id,Label,Type\nAda,Ada,call\nBo,Bo,call\nCy,Cy,x\n"))
    calls.find("type: call")
    assert "“type” was taken for a column of the records" in calls.notices
    click(calls, calls.window.notices, "Switch")
    assert sorted(calls.column("Name")) == ["Ada", "Bo"]


def test_unclear_dates_are_asked_about_when_first_used(user, tmp_path):
    text = "From,To,Date\nAda,Bo,01/02/2024\nBo,Cy,02/03/2024\nCy,Di,03/04/2024\n"
    user.open(write(tmp_path, "log.csv", text))
    assert "day" not in user.notices
    click(user, user.window.toolbar, "Period…", pressing("1 February 2024"), period("March"))
    assert set(ties(user)) == {"Bo-Cy"}
    user.keys("Ctrl+,", choosing_options(dates="Is 4 March"))
    assert set(ties(user)) == {"Cy-Di"}


def test_records_are_added_typed_over_and_deleted(calls):
    def second_contact(dialog):
        for end, name in zip(dialog.ends, ("Di", "Ed"), strict=True):
            end.setText(name)
        retype(dialog.cells["Date"], "2006-05-05")
        press(dialog, "OK")

    table = calls.space.ties
    calls.keys("Ctrl+T", second_contact)
    calls.keys("Ctrl+2")
    calls.click_titled(table, 4, "Records")
    assert calls.column("Date", table)[4:] == ["2005-01-01; 2006-05-05", "2005-01-01", "2006-05-05"]
    calls.click_titled(table, 6, "Type")
    calls.type("visit")
    calls.keys("Return")
    calls.click_titled(table, 5, "Strength")
    calls.type("7")
    calls.keys("Return")
    assert (calls.column("Type", table)[4], ties(calls)["Di-Ed"]) == ("letter; visit", 7)
    calls.click_titled(table, 5, "Type")
    calls.keys("Del")
    assert calls.column("Type", table)[4:] == ["visit", "", "visit"]
    calls.click_titled(table, 5, "And")
    calls.keys("Del")
    assert (calls.column("Date", table)[4:], ties(calls)["Di-Ed"]) == (["2006-05-05"] * 2, 1)
    calls.click_titled(table, 5, "And")
    calls.keys("F2")
    calls.type("ada")
    calls.keys("Return")
    assert {"Di-Ed", "Ada-Di"} & set(ties(calls)) == {"Ada-Di"}


@pytest.mark.parametrize(
    "text", ["Ada\tBo\t2007-07-07\tcall\n", "From\tTo\tType\tDate\nAda\tBo\tcall\t2007-07-07\n"]
)
def test_a_pasted_contact_keeps_its_date(calls, text):
    calls.keys("Ctrl+2")
    QApplication.clipboard().setText(text)
    calls.keys("Ctrl+V")
    calls.keys("Ctrl+V")
    assert calls.column("Date", calls.space.ties)[0] == "2003-01-05; 2004-02-01; 2007-07-07"
    assert calls.column("Records", calls.space.ties)[0] == "▸ 3"
    assert list(calls.document.study.scenario.records.columns) == ["Type", "Date"]


def test_a_deleted_person_is_in_no_export(calls, tmp_path):
    calls.click_row("Cy")
    calls.keys("Shift+Del")
    assert "Cy" not in calls.column("Name")
    calls.menu("File", *calls.path_to("Export an Excel"), answers=[choosing(tmp_path / "a.xlsx")])
    assert b">Cy" not in zipfile.ZipFile(tmp_path / "a.xlsx").read("xl/sharedStrings.xml")
    calls.keys("Ctrl+Z")
    assert len(ties(calls)) == 5


def test_the_workbook_has_the_ties_with_long_numbers_as_text(user, tmp_path):
    text = "From,To,IMEI,Cell\n100,200,356938035643809,7\n200,100,356938035643809,7\n200,300,1,8\n"
    user.open(write(tmp_path, "log.csv", text))
    user.menu("File", *user.path_to("Export an Excel"), answers=[choosing(tmp_path / "a.xlsx")])
    assert CalamineWorkbook.from_path(tmp_path / "a.xlsx").get_sheet_by_name(
        "Ties"
    ).to_python() == [
        ["Source", "Target", "Strength", "Records", "IMEI", "Cell"],
        ["100", "200", 1, 2, "356938035643809", 7],
        ["200", "300", 1, 1, "1", 8],
    ]


def test_the_rule_for_repeats_changes_and_no_edit_is_lost(calls):
    def counting(dialog):
        calls.until(dialog.import_button.isEnabled)
        pick(dialog.controls["repeats"], "The number of")
        calls.until(dialog.import_button.isEnabled)
        press(dialog, "Import")

    calls.set_weight("Di", "4")
    calls.keys("Ctrl+,", choosing_options(repeats="Are counted"))
    assert (ties(calls)["Ada-Bo"], calls.by_name("Weight")["Di"]) == (2, "4")
    assert "how often it is listed" in calls.notices
    calls.keys("Ctrl+Z")
    calls.menu("File", "Import options", answers=[counting])
    assert (ties(calls)["Ada-Bo"], calls.by_name("Weight")["Di"]) == (2, "4")


def test_reading_anew_says_which_edits_it_drops(log):
    def refuse(dialog):
        assert "Merged: +447700900128 into Ada" in dialog.text()
        assert "Table of people: invented_subscribers.csv" in dialog.text()
        press(dialog, "Cancel")

    log.window.notices.show_dismissed()
    log.settle()
    click(log, log.window.notices, "Keep them apart", refuse)
    assert len(log.column("Name")) == 28
    log.answers.append(pressing("Don't save"))
    press(log.window.notices, "Keep them apart")
    log.until(lambda: len(log.column("Name")) != 28)  # Ranking them all would take long.
    assert not log.answers and len(log.column("Name")) == 159


def test_delete_clears_a_cell_of_text_and_never_removes_someone_hidden(calls):
    calls.click_titled(calls.table, calls.column("Name").index("Ada"), "Role")
    calls.keys("Del")
    assert calls.by_name("Role")["Ada"] == ""
    calls.find("role: driver")
    calls.click_titled(calls.table, calls.column("Name").index("Di"), "Role")
    calls.keys("Del")
    calls.keys("Ctrl+4")
    calls.keys("Del")
    assert not calls.document.study.scenario.removed_people


def test_a_tie_names_the_files_of_its_records_and_sorts_by_them(calls, tmp_path):
    more = write(tmp_path, "bank.csv", "Source,Target\nCy,Di\nEd,Fay\n")
    calls.menu("File", "Add the ties", answers=[choosing(more)])
    calls.keys("Ctrl+2")
    table = calls.space.ties
    header = table.horizontalHeader()
    table.scrollTo(table.item_model.index(0, place := calls.place_of("File", table)))
    at = QPoint(header.sectionViewportPosition(place) + 15, header.height() // 2)
    QTest.mouseClick(header.viewport(), LEFT, pos=at)
    calls.settle()
    assert calls.column("File", table) == ["bank.csv", *["calls.csv"] * 4, "calls.csv; bank.csv"]
