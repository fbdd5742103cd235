import networkx as nx
from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QLabel

from shapley_gui.questions import group_finder
from shapley_gui.questions.break_up import Strategy
from tests.samples import edge_list, write
from tests.ui.questions.helpers import break_up
from tests.ui.user import CTRL, choosing, pick, press


def test_the_best_group_is_shown_compared_and_removed(user, tmp_path):
    user.open(write(tmp_path, "path.csv", edge_list(nx.path_graph(8))))
    tab = user.space.break_up
    break_up(user, 2)
    assert "Group of 2 to remove (best possible)" in tab.text.toPlainText()
    assert "leaves 3 of 28 connected pairs (11 %)" in tab.text.toPlainText()
    assert "No group does better at this size: that is proved on a tree" in tab.text.toPlainText()
    assert tab.button.text() == "Find the best group"
    assert "mend themselves" in tab.text.toPlainText()
    assert user.selected == {"v2", "v5"}
    assert all(label.width() >= label.sizeHint().width() for label in tab.findChildren(QLabel))
    curves = tab.chart.shown.curves
    assert set(curves) == set(Strategy)
    assert [point.pairs for point in curves[Strategy.RANKING]] == [28, 9, 6]
    press(tab, "Remove them")
    user.settle()
    assert "3 of 28 are left" in user.details
    assert not tab.remove.isEnabled()


def test_a_group_that_is_not_proved_can_be_searched_longer(user, tmp_path, monkeypatch):
    monkeypatch.setattr(group_finder, "_FIRST_TREE", 1)
    monkeypatch.setattr(group_finder, "_SECOND_TREE", 1)
    monkeypatch.setattr(group_finder, "_EVERY_GROUP", 100)
    user.open(write(tmp_path, "path.csv", edge_list(nx.path_graph(14))))
    tab, answers = user.space.break_up, user.space.break_up.app.answers
    break_up(user, 2)
    assert "(best found)" in tab.text.toPlainText()
    assert "A better group may exist: this one comes from a search." in tab.text.toPlainText()
    assert "Best found: 18 pairs" in tab.chart.tooltip_at(
        QPointF(*tab.chart.to_pixels([[2, 0]])[0])
    )
    for effort in (4, 16):
        assert not answers.best_group.is_proved
        press(tab, "Search longer")
        user.settle()
        assert answers.best_group.effort == effort
    assert "No group does better at this size: all that could were tried" in tab.text.toPlainText()
    assert "Best possible: 18 pairs" in tab.chart.tooltip_at(
        QPointF(*tab.chart.to_pixels([[2, 0]])[0])
    )
    assert set(tab.chart.shown.curves) == set(Strategy)
    break_up(user, 3)
    assert answers.best_group.effort == 1


def test_the_group_can_be_chosen_among_the_selected_and_the_settings_are_saved(calls, tmp_path):
    calls.click_row("Ada")
    calls.click_row("Di", CTRL)
    calls.menu("Analysis", "Break up")
    pick(calls.space.break_up.among, "Among the 2 selected")
    break_up(calls, 1)
    assert calls.selected == {"Di"}
    calls.keys("Ctrl+S", choosing(tmp_path / "case.shapley"))
    calls.open(tmp_path / "case.shapley")
    assert calls.space.break_up.among.currentText() == "Among the 2 chosen"
    assert calls.space.break_up.count.value() == 1
    break_up(calls, 3)
    assert not calls.space.break_up.button.isEnabled()
    assert "no group of 3 among 2 people" in calls.space.break_up.text.toPlainText()
