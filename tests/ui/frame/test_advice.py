"""What Details and the notices say about a ranking, and enlarging a pane."""

import networkx as nx

from shapley_gui import shapley_values
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.document import Selection
from tests.samples import edge_list, spider, write
from tests.ui.user import pick, press, total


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


def test_a_removal_is_not_told_as_the_merger_that_was_undone(user, tmp_path):
    user.open(write(tmp_path, "a.csv", "source,target\nAda,Bo\nBo,Cy\nCy,Di\nAl,Bo\n"))
    user.document.select(Selection(frozenset({0, 4})))
    edits.merge_selected(user.document, 0, 1)
    user.settle()
    user.keys("Ctrl+Z")
    user.click_row("Al")
    user.keys("Del")
    assert "Of the connected pairs, 40 % are lost" in user.details
