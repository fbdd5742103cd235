import networkx as nx
import numpy as np
import pytest

from tests.samples import csv_rows, edge_list, write
from tests.ui.user import CTRL, choosing, pick


def test_two_people_show_who_links_them(calls):
    ranking = calls.results.ranking
    calls.click_row("Ada")
    calls.click_row("Ed", CTRL)
    calls.settle()
    assert "Every route between them passes through Cy and Di" in calls.details
    assert "Cy\n50 %\nDi\n50 %" in calls.details
    assert calls.network.highlight.go_betweens == (calls.vertex("Cy"), calls.vertex("Di"))
    assert calls.results.ranking is ranking
    calls.click_row("Bo")
    assert not calls.network.highlight.go_betweens


def test_subgroups_colour_the_network_and_can_be_kept(user, tmp_path):
    graph = nx.barbell_graph(5, 0)
    graph.add_edges_from([(9, 10), (8, 10)])
    user.open(write(tmp_path, "two.csv", edge_list(graph)))
    pick(user.space.network.colour_by, "Subgroups")
    user.settle()
    assert "Found 2 subgroups of two or more people" in user.notices
    assert "no proof of membership" in user.notices
    user.network.click_legend(1, adds=False)
    assert user.details.startswith("Subgroup 2: 5 people\nHighest in the ranking: v4 (rank")
    assert "Tied to the rest through v4 (1 tie)." in user.details
    user.menu("Analysis", *user.path_to("Keep the subgroups"))
    user.keys("Ctrl+E", choosing(tmp_path / "out.csv"))
    rows = csv_rows((tmp_path / "out.csv").read_text("utf-8-sig"))
    assert {row["id"] for row in rows if row["Subgroup"] == "no. 2"} == {
        f"v{at}" for at in range(5)
    }


def test_details_give_figures_ranks_and_a_plot_whose_mean_is_the_value(kite):
    kite.click_row("Cy")
    kite.settle()
    assert "Betweenness\n0.6667\n1" in kite.details
    shares, heights = kite.space.details.contribution.chart.shown.T
    value = kite.results.column.values[kite.vertex("Cy")]
    assert np.trapezoid(heights, shares / 100) == pytest.approx(value, rel=1e-3)
    kite.click_link("Show as exact fractions")
    assert "2/3" in kite.details
    kite.click_link("Di")
    assert kite.selected == {"Di"}
