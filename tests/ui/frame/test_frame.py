"""The notices, the menus and the room that the panes get."""

import re

import pytest
from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu, QToolButton

from shapley_gui.ui.questions import how_sure
from tests.samples import write
from tests.ui.user import CTRL, choosing, pick, press, retype

UNTIDY = "source,target,type\nAda,Bo,Directed\nBo,Ada,Directed\nBo,Cy,Directed\nCy,Cy,Directed\n"


def shown(user):
    return [line.text for line in user.window.notices.shown]


def buttons(user):
    return [each for each in user.window.notices.findChildren(QToolButton) if each.isVisible()]


@pytest.fixture
def untidy(user, tmp_path):
    """Has only housekeeping to tell: directions, a repeat and a loop."""
    user.open(write(tmp_path, "untidy.csv", UNTIDY))
    return user


@pytest.fixture
def doubtful(user, tmp_path):
    """Also has two people outside the ranked group, and five that a table of people lacks."""
    ties = UNTIDY + "".join(
        f"{pair},Directed\n" for pair in ("Cy,Di", "Di,Ed", "Ed,Flo", "Xia,Yan")
    )
    people = "Id,Weight\nAda,2\nBo,1\nCy,1\n"
    user.drop(write(tmp_path, "ties.csv", ties), write(tmp_path, "people.csv", people))
    return user


def test_housekeeping_folds_into_one_line_that_opens_and_closes(untidy):
    (line,) = shown(untidy)
    assert sorted(line.split(" · ")) == [
        "Ignored the direction of 3 ties",
        "Left out 1 loop",
        "Merged 1 repeated tie",
    ]
    press(untidy.window.notices, "Show each")
    assert len(shown(untidy)) == 3
    press(untidy.window.notices, "Show fewer")
    press(untidy.window.notices, "Dismiss")
    assert not untidy.notices


def test_what_could_change_the_answer_most_is_in_view(doubtful):
    first, second = shown(doubtful)
    assert "got no row" in first and "separate groups" in second
    QTest.mouseClick(buttons(doubtful)[-2], Qt.MouseButton.LeftButton)
    assert "Left out 1 loop" in shown(doubtful)[-1] and "Merged" in shown(doubtful)[-1]


def test_a_closed_notice_stays_closed_in_the_project_until_all_are_shown(doubtful, tmp_path):
    press(doubtful.window.notices, "Dismiss")
    doubtful.keys("Ctrl+S", choosing(tmp_path / "case.shapley"))
    doubtful.keys("Ctrl+W")
    doubtful.open(tmp_path / "case.shapley")
    assert "got no row" not in doubtful.notices and "separate groups" in shown(doubtful)[0]
    assert not any("loop" in line for line in shown(doubtful))
    doubtful.menu("View", "Show all notices")
    assert "got no row" in shown(doubtful)[0]


def test_every_button_of_the_notices_is_reached_and_pressed_by_keys(doubtful):
    doubtful.keys("F6")
    while not QApplication.focusWidget().text().endswith("more"):
        doubtful.keys("Tab")
    doubtful.keys("Return")
    assert len(shown(doubtful)) > 2 and QApplication.focusWidget() in buttons(doubtful)
    doubtful.keys("Ctrl+F")
    for button in buttons(doubtful):
        doubtful.keys("Tab")
        assert button.hasFocus()


def test_the_suggestions_leave_the_filters_buttons_free(calls):
    calls.find("Role: driver")
    finder, row = calls.window.find_box, buttons(calls)[0].parent()
    below = QRect(finder.mapToGlobal(QPoint()), finder.size()).adjusted(0, 0, 0, 300)
    *offers, _ = row.findChildren(QToolButton)
    assert "Select" in [each.text() for each in offers]
    assert not any(below.intersects(QRect(b.mapToGlobal(QPoint()), b.size())) for b in offers)


def test_no_menu_is_long_or_uses_a_letter_twice(calls):
    calls.click_row("Ada")
    calls.click_row("Bo", CTRL)
    calls.table.customContextMenuRequested.emit(QPoint(5, 5))
    context = calls.window.menus.context.menu
    assert 8 < len([each for each in context.actions() if not each.isSeparator()]) <= 12
    context.close()
    for menu in calls.window.menuBar().findChildren(QMenu):
        texts = [each.text() for each in menu.actions() if not each.isSeparator()]
        letters = re.findall("&([a-z])", " ".join(texts).lower())
        assert len(texts) <= 12 and len(set(letters)) == len(letters), texts


def test_the_pictures_keep_their_height_under_two_notices(doubtful):
    height = doubtful.network.plot_size[1]
    assert len(shown(doubtful)) == 2 and height >= 310
    doubtful.keys("Ctrl+6")
    tab = doubtful.space.how_sure
    assert tab.height() >= tab.minimumSizeHint().height()
    doubtful.keys("Ctrl+1")
    assert doubtful.network.plot_size[1] == height


@pytest.mark.parametrize("game", ["Weighted connectivity", "Connectivity", "Connected pairs"])
def test_the_ranked_value_follows_the_weight_and_the_papers_games_stay_in_view(calls, game):
    pick(calls.window.toolbar.rank_by, game)
    calls.settle()
    titles = [field.title for field in calls.table.column_layout.shown]
    assert titles[2:4] == ["Weight", game] and titles.index("Role") < titles.index("Degree")
    for title in ("Connectivity", "Weighted connectivity"):
        cell = calls.table.visualRect(calls.table.item_model.index(0, calls.place_of(title)))
        assert 0 < cell.right() < calls.table.viewport().width()


def test_how_sure_says_how_long_it_will_take(calls, monkeypatch):
    forecasts = []

    def slow(*arguments):
        forecasts.extend(measured(*arguments))
        yield 0.78

    measured, tab = how_sure.seconds_a_run, calls.space.how_sure
    monkeypatch.setattr(how_sure, "seconds_a_run", slow)
    calls.keys("Ctrl+6")
    assert tab.wait.text() == "1,000 runs will take about 13 minutes."
    count = len(forecasts)
    tab.fields["runs"].setFocus()
    retype(tab.fields["runs"], "50")
    calls.settle()
    assert tab.wait.text() == "50 runs will take about 39 seconds."
    assert len(forecasts) == count > 0
    press(tab, "Shake and rank again")
    assert tab.wait.text().startswith("About 39 seconds to go.")
    calls.settle()
    assert not tab.wait.isVisible()
