"""Opening files, examples and pasted text, and adding vertex tables to them."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from shapley_gui.study.files.examples import EXAMPLES
from tests.outside_data import expected_rows, outside
from tests.samples import AWKWARD, KITE, SAMPLES, csv_rows, listed_files, write
from tests.ui.user import LEFT, choosing, pick, press, pressing


def click_item(choices, row):
    QTest.mouseClick(
        choices.viewport(), LEFT, pos=choices.visualItemRect(choices.item(row)).center()
    )


def importing(user, *steps):
    """The answer to the import dialog: steps of (control, entry, the count that it gives)."""

    def answer(dialog):
        for control, entry, count in steps:
            if control:
                pick(dialog.controls[control], entry)
            user.until(lambda: dialog.summary.text() != "Reading…")
            assert dialog.summary.text() == count
        press(dialog, "Import")

    return answer


def test_opening_a_file_shows_the_ranking_and_both_pictures(user, tmp_path):
    user.open(write(tmp_path, "kite.csv", KITE))
    assert user.column("Name") == ["Cy", "Ada", "Bo", "Di"]
    assert user.column("Rank") == ["1", "2", "2", "4"]
    assert user.status.startswith("Exact, by the tree · 4 people · 4 ties")
    assert user.space.tree.subtitle.text() == "width 2, optimal"
    sizes = user.network.graph_items.diameters
    assert sizes[user.vertex("Cy")] > sizes[user.vertex("Ada")] > sizes[user.vertex("Di")]


@pytest.mark.parametrize("row", range(len(EXAMPLES)))
def test_examples_open_from_the_empty_window_with_their_credit(user, row):
    click_item(user.window.welcome.examples, row)
    user.settle()
    assert user.status.startswith("Exact")
    assert EXAMPLES[row].credit in user.notices


def test_examples_and_recent_files_open_from_the_menu_and_are_remembered(kite):
    kite.menu("File", "Open an example", "Florentine")
    assert "Medici" in kite.column("Name")
    kite.menu("File", "Open recent", "kite.csv")
    assert len(kite.column("Name")) == 4
    kite.quit()
    kite.start()
    click_item(kite.window.welcome.recent, 0)
    kite.settle()
    assert kite.window.windowTitle().startswith("kite.csv")


@pytest.mark.parametrize(("path", "vertices", "ties"), listed_files())
def test_every_listed_file_gives_its_size_or_a_message(user, path, vertices, ties):
    user.drop(path, wait=False)
    user.until(lambda: user.results.is_current or user.window.app.messages.problem)
    if ties is None:
        assert path.name in user.notices
        assert not user.document.is_open
    else:
        assert f" {vertices} people · {ties:,} ties " in user.status
        assert user.column("Rank")[0].startswith("1")


def test_bad_input_leaves_the_open_work_as_it_was(kite, tmp_path):
    kite.set_weight("Di", "3")
    kite.open(write(tmp_path, "bad.csv", "source,target,weight\nA,B,1\nB,C,high\n"))
    assert all(part in kite.notices for part in ("bad.csv", "line 3", "high"))
    kite.keys("Ctrl+I", choosing(AWKWARD / "bad_weights.csv"))
    assert "bad_weights.csv, line 3" in kite.notices
    assert kite.by_name("Weight") == {"Ada": "1", "Bo": "1", "Cy": "1", "Di": "3"}


def test_the_import_dialog_can_be_reopened_and_counts_as_it_goes(user):
    user.open(AWKWARD / "who_attended.csv")
    steps = (None, None, "5 people, 5 ties"), ("project", "The columns", "3 people, 2 ties")
    user.menu("File", "Import options", answers=[importing(user, *steps)])
    assert sorted(user.column("Name")) == ["Camp", "Meeting 1", "Meeting 2"]


def test_the_import_dialog_chooses_among_relations(user):
    user.open(AWKWARD / "two_relations.net")
    steps = (None, None, "4 people, 3 ties"), ("relation", "calls", "4 people, 1 tie")
    user.menu("File", "Import options", answers=[importing(user, *steps)])
    assert " 1 tie " in user.status


def test_other_columns_can_be_the_ends(user, tmp_path):
    user.open(write(tmp_path, "calls.csv", "source,target,via\nA,B,X\nB,C,X\nC,D,X\n"))
    steps = (None, None, "4 people, 3 ties"), ("target", "via", "4 people, 3 ties")
    user.menu("File", "Import options", answers=[importing(user, *steps)])
    assert user.column("Name")[0] == "X"


@pytest.mark.parametrize("order", [1, -1])
def test_a_network_and_its_vertex_table_can_be_dropped_together(user, order):
    user.drop(*[AWKWARD / "german_excel.csv", AWKWARD / "german_excel_weights.csv"][::order])
    assert user.by_name("Weight")["Jürgen"] == "2.5"
    assert "Sören" in user.notices


def test_another_column_of_a_vertex_table_can_give_the_weights(kite, tmp_path):
    kite.keys(
        "Ctrl+I", choosing(write(tmp_path, "people.csv", "name,weight,age\nAda,2,30\nBo,9,\n"))
    )
    steps = (None, None, "Gives weights"), ("weight_column", "age", "Gives weights")
    kite.answers.append(importing(kite, *steps))
    press(kite.window.notices, "Change…")
    kite.settle()
    assert kite.by_name("Weight") == {"Ada": "30", "Bo": "1", "Cy": "1", "Di": "1"}
    assert "changed 1 of 4 weights" in kite.notices


def test_a_vertex_table_that_gives_no_weights_says_so(kite, tmp_path):
    kite.keys("Ctrl+I", choosing(write(tmp_path, "people.csv", "name,age,score\nAda,30,2\n")))
    assert "gave no weights" in kite.notices


def test_an_edge_list_can_be_pasted(user):
    QApplication.clipboard().setText(KITE.replace(",", "\t"))
    user.keys("Ctrl+V")
    assert user.column("Name")[0] == "Cy"


def test_a_decomposition_is_saved_loaded_and_checked(user, tmp_path):
    saved = tmp_path / "saved.td"
    user.drop(SAMPLES / "cell.gr")
    values = user.by_name("Connectivity")
    user.menu("Analysis", "Save the decomposition", answers=[choosing(saved)])
    user.menu("Analysis", "Load a decomposition", answers=[choosing(saved)])
    assert user.window.app.tree.picture.partition.supplied_fits
    assert user.by_name("Connectivity") == values
    size = user.document.study.network.size
    bags = "".join(f"b {at} {at}\n" for at in range(1, size + 1))
    links = "".join(f"{at} {at + 1}\n" for at in range(1, size))
    user.drop(write(tmp_path, "wrong.td", f"s td {size} 1 {size}\n{bags}{links}"))
    assert "wrong.td: This is not a tree decomposition" in user.notices
    assert user.results.is_current


def test_the_hijackers_from_opening_to_export(user, tmp_path):
    project, export = tmp_path / "case.shapley", tmp_path / "ranking.csv"
    user.open(outside("real/911_hijackers19_edges.txt"))
    user.keys("Ctrl+I", choosing(outside("real/911_weights_attr.csv")))
    user.click_row("Abdul Aziz Al-Omari*")
    user.keys("Del")
    assert "split the network" in user.notices
    user.keys("Ctrl+Z")
    user.keys("Ctrl+S", choosing(project))
    user.keys("Ctrl+W")
    user.open(project)
    user.keys("Ctrl+E", choosing(export))
    found = {
        row["id"]: float(row["shapley_wconn2"]) for row in csv_rows(export.read_text("utf-8-sig"))
    }
    wanted = {name: float(row["wconn2"]) for name, row in expected_rows("911_hijackers19").items()}
    assert found == pytest.approx(wanted, abs=1e-9, rel=0)


def test_the_notice_about_groups_lists_the_unranked_and_leads_to_the_options(user, tmp_path):
    def read_list(dialog):
        assert dialog.form.itemAt(1).widget().toPlainText() == "X\nY"
        QTest.keyClick(dialog, Qt.Key.Key_Escape)

    def rank_each(dialog):
        pick(dialog.components, "Rank each")
        pressing("OK")(dialog)

    user.open(write(tmp_path, "two.csv", f"{KITE}X,Y\n"))
    assert "4 of 6 people" in user.notices
    assert user.by_name("Rank")["X"] == "–"
    for button, answer in (("List…", read_list), ("Change…", rank_each)):
        user.answers.append(answer)
        press(user.window.notices, button)
        user.settle()
    assert (user.by_name("Rank")["X"], user.by_name("Connected group")["X"]) == ("1", "2")


@pytest.mark.parametrize("size", [0, 1, 3])
def test_networks_without_ties_can_be_looked_at(user, tmp_path, size):
    user.open(write(tmp_path, "bare.gr", f"p tw {size} 0\n"))
    for tab in "231":
        user.keys(f"Ctrl+{tab}")
        user.keys("Ctrl+A")
        user.window.grab()
    assert user.table.item_model.rowCount() == size
    assert user.results.is_current
    assert user.network.placeholder.startswith("Nobody is here") == (size == 0)


def test_several_vertex_tables_can_be_dropped_before_their_network(user, tmp_path):
    tables = [write(tmp_path, f"{name}.csv", f"name,weight\n{name},5\n") for name in ("Ada", "Bo")]
    user.drop(*tables, write(tmp_path, "kite.csv", KITE))
    assert user.by_name("Weight") == {"Ada": "5", "Bo": "5", "Cy": "1", "Di": "1"}


def test_a_table_dropped_with_a_bad_network_is_not_attached_later(kite, tmp_path):
    kite.drop(write(tmp_path, "empty.csv", ""), write(tmp_path, "a.csv", "name,weight\nAda,9\n"))
    kite.keys("Ctrl+I", choosing(write(tmp_path, "b.csv", "name,weight\nBo,2\n")))
    assert kite.by_name("Weight") == {"Ada": "1", "Bo": "2", "Cy": "1", "Di": "1"}
