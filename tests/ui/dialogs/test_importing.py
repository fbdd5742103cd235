"""The import dialog: its question, its counts and its size."""

from PySide6.QtCore import QPoint, QRect, QSize, Qt
from PySide6.QtGui import QScreen
from PySide6.QtTest import QTest

from tests.samples import SAMPLES, write
from tests.ui.user import LEFT, pick, press

PLACES = "Name,Mosque\nAda,North\nBo,North\nBo,South\n<b>Cy,South\n"


def counted(user, dialog):
    user.until(lambda: dialog.summary.text() != "Reading…")
    return dialog.summary.text()


def offered(dialog):
    return [
        (row.button.isChecked(), row.choice.sentence, row.outcome.text())
        for row in dialog.question.rows
    ]


def test_the_question_shows_each_reading_with_its_ties_and_counts(user, tmp_path):
    def answer(dialog):
        assert counted(user, dialog) == "5 people, 4 ties"
        assert offered(dialog)[:2] == [
            (
                True,
                'Each row ties "Name" to "Mosque".',
                "5 people, 4 ties: Ada – North; North – Bo; Bo – South; …",
            ),
            (
                False,
                'Those in "Name" are tied when they share an entry in "Mosque".',
                "3 people, 2 ties: Ada – Bo; Bo – <b>Cy",
            ),
        ]
        QTest.mouseClick(dialog.question.rows[1].outcome, LEFT)
        assert counted(user, dialog) == "3 people, 2 ties"
        assert dialog.controls["kind"].currentText() == "Who took part in what"
        press(dialog, "Import")

    user.open(write(tmp_path, "places.csv", PLACES), answer)
    assert user.column("Name")[0] == "Bo"

    def again(dialog):
        assert counted(user, dialog) == "3 people, 2 ties"
        assert [is_checked for is_checked, *_ in offered(dialog)][:2] == [False, True]
        dialog.question.rows[1].button.setFocus()
        QTest.keyClick(dialog.question.rows[1].button, Qt.Key.Key_Up)
        assert counted(user, dialog) == "5 people, 4 ties"
        press(dialog, "Import")

    user.menu("File", "Import options", answers=[again])
    assert len(user.column("Name")) == 5


def test_a_table_of_vertices_cannot_be_imported_as_a_network(user, tmp_path):
    def answer(dialog):
        counted(user, dialog)
        QTest.mouseClick(dialog.question.rows[1].button, LEFT)
        assert not dialog.import_button.isEnabled()
        assert "attach this table" in dialog.problem.text()
        QTest.mouseClick(dialog.question.rows[0].button, LEFT)
        assert counted(user, dialog) == "3 people, 2 ties"
        assert dialog.import_button.isEnabled()
        press(dialog, "Cancel")

    text = "Name,Harbour,Mill\nAda,yes,no\nBo,yes,yes\nCy,no,yes\n"
    user.open(write(tmp_path, "marks.csv", text), answer)
    assert not user.document.is_open


def test_settings_of_ones_own_match_no_reading(user, tmp_path):
    def answer(dialog):
        counted(user, dialog)
        pick(dialog.controls["kind"], "A person and their contacts")
        assert counted(user, dialog) == "5 people, 4 ties"
        assert not any(is_checked for is_checked, *_ in offered(dialog))
        press(dialog, "Cancel")

    user.open(write(tmp_path, "places.csv", PLACES), answer)


def test_the_calls_in_a_log_can_be_counted(user, tmp_path):
    def answer(dialog):
        counted(user, dialog)
        assert not dialog.question.isVisible()
        pick(dialog.controls["repeats"], "The number of rows")
        counted(user, dialog)
        press(dialog, "Import")

    user.open(write(tmp_path, "calls.csv", "From,To\nAda,Bo\nBo,Ada\nAda,Bo\nBo,Cy\n"))
    user.menu("File", "Import options", answers=[answer])
    assert user.document.study.network.strengths.tolist() == [3, 1]


def test_the_dialog_fits_a_small_screen(user, monkeypatch):
    monkeypatch.setattr(QScreen, "availableSize", lambda _: QSize(720, 450))

    def answer(dialog):
        assert counted(user, dialog) == "15 people, 12 ties"
        assert dialog.width() <= 720
        assert dialog.height() <= 410
        for part in (dialog.import_button, dialog.summary, *dialog.question.rows):
            place = QRect(part.mapTo(dialog, QPoint()), part.size())
            assert dialog.rect().contains(place)
            assert not part.visibleRegion().isEmpty()
        press(dialog, "Import")

    user.open(SAMPLES / "misread" / "10_ego_local_ids_merged.csv", answer)
    assert "1 of 2" in user.document.study.network.ids


LETTERS = (
    "Nr,Hier,Dort,Wer,Wen,Dauer,Wann\n"
    "1,Graz,Lund,Ada,Bo,0:01:35,45000\n"
    "2,Lund,Bonn,Ada,Cy,0:00:30,45031\n"
    "3,Bonn,Graz,Ada,Di,0:11:40,45062\n"
)


def give_role(user, dialog, column, title):
    header, menu = dialog.grid.horizontalHeader(), dialog.grid.menu
    dialog.grid.scrollToItem(dialog.grid.item(0, column))
    middle = header.sectionViewportPosition(column) + header.sectionSize(column) // 2
    QTest.mouseClick(header.viewport(), LEFT, pos=QPoint(middle, header.height() // 2))
    user.until(menu.isVisible)
    action = next(each for each in menu.actions() if each.text() == title)
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())


def headings(dialog):
    grid = dialog.grid
    return [grid.horizontalHeaderItem(at).text()[:-2] for at in range(grid.columnCount())]


def test_a_click_on_a_heading_gives_its_column_a_role(user, tmp_path):
    def answer(dialog):
        counted(user, dialog)
        give_role(user, dialog, 3, "From")
        give_role(user, dialog, 4, "To")
        assert dialog.ties.text() == "First ties: Ada – Bo; Ada – Cy; Ada – Di"
        give_role(user, dialog, 5, "Strength")
        give_role(user, dialog, 6, "Date")
        assert counted(user, dialog) == "4 people, 3 ties"
        assert headings(dialog) == ["1", "2", "3", "From", "To", "Strength", "Date"]
        give_role(user, dialog, 4, "From")
        assert dialog.ties.text() == "First ties: Bo – Ada; Cy – Ada; Di – Ada"
        counted(user, dialog)
        assert headings(dialog)[3:5] == ["To", "From"]
        give_role(user, dialog, 5, "Strength")
        counted(user, dialog)
        assert headings(dialog)[5] == "6"
        own_heading = dialog.grid.visualItemRect(dialog.grid.item(0, 5)).center()
        QTest.mouseClick(dialog.grid.viewport(), LEFT, pos=own_heading)
        menu = dialog.grid.menu
        QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(menu.actions()[2]).center())
        counted(user, dialog)
        press(dialog, "Import")

    user.open(write(tmp_path, "letters.csv", LETTERS), answer)
    assert user.document.study.network.strengths.tolist() == [95, 30, 700]
    assert "Wann (date)" in user.document.study.scenario.records.columns


def test_the_first_notice_names_the_guessed_ends_and_leads_to_the_dialog(user, tmp_path):
    def answer(dialog):
        counted(user, dialog)
        pick(dialog.controls["kind"], "A table of people")
        assert not dialog.import_button.isEnabled()
        give_role(user, dialog, 2, "From")
        give_role(user, dialog, 1, "To")
        assert counted(user, dialog) == "5 people, 4 ties"
        press(dialog, "Import")

    text = "Payer,Payee,City\nAda,Bo,Graz\nBo,Cy,Graz\nCy,Ada,Graz\nCy,Yo,Graz\n"
    user.open(write(tmp_path, "calls.csv", text))
    first = user.window.notices.lines[0]
    assert first.text.startswith('Each row ties "Payer" to "Payee", such as "Ada" – "Bo".')
    user.answers.append(answer)
    press(user.window.notices, "Change…")
    user.settle()
    assert "Graz" in user.column("Name")


def test_an_unclear_table_can_be_attached_as_one_of_people(user, tmp_path):
    def answer(dialog):
        counted(user, dialog)
        row = next(row for row in dialog.question.rows if "table of people" in row.choice.sentence)
        QTest.mouseClick(row.button, LEFT)
        press(dialog, "Attach")

    user.open(write(tmp_path, "ties.csv", "From,To\nAda,Bo\nBo,Cy\n"))
    text = "Name,Harbour,Mill\nAda,yes,no\nBo,yes,yes\nCy,no,yes\n"
    user.open(write(tmp_path, "marks.csv", text), answer)
    network = user.document.study.network
    assert (len(network.ties), network.attributes["Harbour"]) == (2, ("yes", "yes", "no"))


def test_the_spellings_of_telephones_can_be_kept_apart_or_given_a_country(user, tmp_path):
    def answer(dialog):
        assert counted(user, dialog) == "3 people, 2 ties"
        box = dialog.controls["telephones"]
        pick(box, "Keep spellings apart")
        assert counted(user, dialog) == "4 people, 2 ties"
        QTest.keyClicks(box, "United")
        pick(box, "United Kingdom")
        assert (counted(user, dialog), dialog.options.telephones) == ("3 people, 2 ties", "GB")
        press(dialog, "Cancel")

    text = "From,To\n+447700900100,07700900101\n07700900100,07700900102\n"
    user.open(write(tmp_path, "calls.csv", text))
    user.menu("File", "Import options", answers=[answer])


def test_a_neo4j_export_stays_one_when_its_options_are_opened(user):
    def answer(dialog):
        assert counted(user, dialog) == "10 people, 9 ties"
        assert not dialog.controls["source"].isVisible()
        press(dialog, "Cancel")

    user.open(SAMPLES / "misread_logs" / "13_neo4j_export_loses_people.csv")
    user.menu("File", "Import options", answers=[answer])


def test_a_staff_list_that_is_read_as_ties_says_so_and_can_be_changed(user, tmp_path):
    def answer(dialog):
        counted(user, dialog)
        pick(dialog.controls["kind"], "A table of people")
        assert dialog.summary.text() == "A table of people, without ties"
        press(dialog, "Cancel")

    staff = [
        "Ada Lind",
        "Bo Ek",
        "Cy Roos",
        "Di Holm",
        "Eli Sand",
        "Fay Wren",
        "Gus Falk",
        "Jo Berg",
    ]
    rows = [f"{name},{'AB'[at % 2]},{staff[at // 3]}\n" for at, name in enumerate(staff[1:])]
    text = "Name,Department,Manager\nAda Lind,A,\n" + "".join(rows)
    user.open(write(tmp_path, "staff.csv", text))
    assert user.window.notices.lines[0].text.startswith('Each row ties "Name" to "Manager"')
    user.answers.append(answer)
    press(user.window.notices, "Change…")
    user.settle()
