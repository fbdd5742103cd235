from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from shapley_gui.engine.request import Method
from shapley_gui.games import Index
from shapley_gui.network import Network
from shapley_gui.progress import SILENT
from shapley_gui.ranking.ranker import Ranker
from shapley_gui.ranking.ranks import shared_ranks
from shapley_gui.study.options import Components, Options
from shapley_gui.study.study import Study
from tests.benchmarks import networks as made


def study_of(graph, **options):
    graph = nx.convert_node_labels_to_integers(graph)
    return replace(
        Study.of("", Network.numbered(len(graph), graph.edges)), options=Options(**options)
    )


def test_noise_does_not_part_equal_values():
    ranks, values = shared_ranks(np.array([0.1, 0.3, 0.1 + 0.2, 0.5]), np.full(4, 1e-15))
    assert ranks.tolist() == [4, 2, 2, 1]
    assert values[1] == values[2]


def test_a_slope_of_small_steps_is_not_one_rank():
    ranks, _ = shared_ranks(np.arange(100.0), np.full(100, 0.6))
    assert len(set(ranks)) == 50


def test_equal_values_take_the_figure_of_the_least_noisy():
    values, noise = np.array([1 + 3e-12, 0.5, 1.0, 1 - 2e-12]), np.array([1e-11, 0, 1e-15, 1e-11])
    assert shared_ranks(values, noise)[1].tolist() == [1.0, 0.5, 1.0, 1.0]


@pytest.mark.parametrize(
    ("values", "ranks"),
    [
        ([2.0, 1 + 1e-13, 1.0, 1 - 1e-10], [1, 2, 2, 2]),
        ([2.0, 1.00000001, 1.0], [1, 2, 3]),
        ([2.0, 1.01e-30, 1.0001e-30, 1e-30, 0.0, -1e-40], [1, 2, 3, 3, 5, 6]),
        ([-3e200, 1e200, 1.0000000001e200], [3, 1, 1]),
        ([0.0, 0.0], [1, 1]),
        ([], []),
    ],
)
def test_ranks_differ_just_where_the_window_can_show_a_difference(values, ranks):
    found, kept = shared_ranks(np.array(values), np.zeros(len(values)))
    assert (found.tolist(), kept.tolist()) == (ranks, values)


@pytest.mark.parametrize("index", Index)
def test_ranks_depend_neither_on_the_order_of_rows_nor_on_the_names(index):
    grid = made.grid(4, 100)
    reordered, old = made.shuffled(grid)
    before, *others = (
        next(Ranker().rank(replace(Study.of("", each), options=Options(index=index)), SILENT))
        for each in (grid, reordered, replace(reordered, ids=grid.ids))
    )
    for after in others:
        for measure, column in before.columns.items():
            assert after.columns[measure].ranks.tolist() == column.ranks[old].tolist()


@pytest.mark.parametrize(
    ("graph", "kinds"),
    [(nx.cycle_graph(300), 1), (nx.petersen_graph(), 1), (nx.grid_2d_graph(5, 5), 6)],
)
def test_symmetric_vertices_share_a_rank_and_others_do_not(graph, kinds):
    (ranking,) = Ranker().rank(study_of(graph), SILENT)
    for column in ranking.columns.values():
        assert len(set(column.ranks)) == kinds


def test_new_weights_reuse_the_solver_and_a_removal_does_not():
    study, ranker = study_of(nx.path_graph(5)), Ranker()
    first = ranker.partition(study, SILENT)
    assert (
        ranker.partition(replace(study, scenario=study.scenario.with_weights({0: 3})), SILENT)
        is first
    )
    cut = ranker.partition(replace(study, scenario=study.scenario.removing([1])), SILENT)
    assert cut.ranked.tolist() == [2, 3, 4]
    assert ranker.partition(study, SILENT) is first


def test_every_sampled_group_reaches_the_samples_asked_for():
    graph = nx.disjoint_union(nx.path_graph(30), nx.cycle_graph(5))
    study = study_of(graph, components=Components.EACH, method=Method.RANDOM, samples=200_000)
    *_, last = Ranker().rank(study, SILENT)
    assert [solution.samples for solution in last.solutions] == [200_000, 200_000]
