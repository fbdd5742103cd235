import random
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from shapley_gui.decomposition.tree import TreeDecomposition
from shapley_gui.decomposition.validate import find_flaw
from shapley_gui.drawing.network_layout import compute_layout, is_usable_layout
from shapley_gui.drawing.tie_lengths import pivot_distances, tie_lengths
from shapley_gui.drawing.tree_layout import tidy_layout
from shapley_gui.drawing.tree_picture import centroid, tree_picture
from shapley_gui.progress import SILENT
from shapley_gui.ranking.centrality import Centrality, centralities
from shapley_gui.ranking.partition import partition_study
from shapley_gui.study.options import Components
from tests.benchmarks.layout_quality import WANTED, share_of_contacts_nearby
from tests.benchmarks.networks import read_largest_component
from tests.outside_data import outside
from tests.ranking.test_ranks import study_of


@pytest.mark.parametrize("seed", range(8))
def test_centralities_agree_with_networkx(seed):
    graph = nx.gnm_random_graph(25, 20 + 6 * seed, seed=seed)
    found = centralities(
        partition_study(study_of(graph, components=Components.WHOLE), SILENT), SILENT
    )
    for kind, wanted in (
        (Centrality.DEGREE, dict(graph.degree)),
        (Centrality.BETWEENNESS, nx.betweenness_centrality(graph)),
        (Centrality.CLOSENESS, nx.closeness_centrality(graph)),
    ):
        assert found[kind].values == pytest.approx([wanted[node] for node in graph])


@pytest.mark.parametrize("seed", range(10))
def test_a_tidy_tree_has_no_overlap_and_no_crossing(seed):
    tree = nx.random_labeled_tree(60, seed=seed)
    heights = random.Random(seed).choices([1.0, 2.5, 6.0], k=60)
    shape = TreeDecomposition(((),) * 60, tuple(tree.edges))
    root = centroid(shape)
    assert root in nx.barycenter(tree)
    order, parents = shape.walk(root)
    columns, middles = tidy_layout(order, parents, heights)
    for one, other in combinations(order[1:], 2):
        if columns[one] == columns[other]:
            gap = middles[one] - middles[other]
            assert abs(gap) >= (heights[one] + heights[other]) / 2 - 1e-9
            assert gap * (middles[parents[one]] - middles[parents[other]]) >= 0


def test_a_deep_tree_needs_no_recursion():
    links = [(node, node + 1) for node in range(19_999)]
    columns, _ = tidy_layout(*TreeDecomposition(((),) * 20_000, links).walk(), [1.0] * 20_000)
    assert columns[-1] == 19_999


@pytest.mark.parametrize("side", [12, 40])
def test_the_layout_is_seeded_and_unfolds_a_grid(side):
    network = study_of(nx.grid_2d_graph(side, side)).network
    positions = compute_layout(network, SILENT)
    assert np.array_equal(positions, compute_layout(network, SILENT))
    grid = positions.reshape(side, side, 2)
    one, other = grid[1:, 1:] - grid[:-1, :-1], grid[1:, :-1] - grid[:-1, 1:]
    areas = one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0]
    assert len(set(np.sign(areas).ravel())) == 1  # No cell is turned over.


@pytest.mark.parametrize("seed", range(3))
def test_the_layout_is_the_same_on_a_processor_that_rounds_otherwise(seed, monkeypatch):
    network = study_of(nx.powerlaw_cluster_graph(120, 2, 0.6, seed=seed)).network
    positions, eigh = compute_layout(network, SILENT), np.linalg.eigh
    monkeypatch.setattr(np.linalg, "eigh", lambda of: [np.nextafter(each, 2) for each in eigh(of)])
    assert compute_layout(network, SILENT) == pytest.approx(positions, abs=1e-9)


@pytest.mark.parametrize("seed", range(4))
def test_tie_lengths_and_routes_agree_with_networkx(seed):
    graph = nx.powerlaw_cluster_graph(40, 1 + seed, 0.6, seed=seed)
    network = study_of(graph).network
    for one, other, tie in graph.edges(data=True):
        shared = len(set(graph[one]) & set(graph[other]))
        tie["weight"] = (min(graph.degree[one], graph.degree[other]) - shared) ** 0.75
    lengths = tie_lengths(network, SILENT)
    assert lengths == pytest.approx([graph.edges[tie]["weight"] for tie in network.ties.tolist()])
    pivots, distances = pivot_distances(network, lengths, 40, SILENT)
    assert sorted(pivots) == list(range(40))
    assert distances == pytest.approx(nx.floyd_warshall_numpy(graph, range(40))[pivots])


@pytest.mark.parametrize("name", WANTED)
def test_contacts_are_drawn_near_each_other(name):
    network = read_largest_component(outside(f"social/{name}.txt"))
    assert share_of_contacts_nearby(network, compute_layout(network, SILENT)) >= WANTED[name]


def test_loners_and_pairs_take_little_of_the_page():
    large = nx.barabasi_albert_graph(430, 2, seed=0)
    graph = nx.disjoint_union_all([large, nx.path_graph(2), nx.path_graph(3), nx.empty_graph(39)])
    across = compute_layout(study_of(graph).network, SILENT)[:, 0]
    assert np.ptp(across[:430]) > 0.9 * np.ptp(across)


def test_groups_are_packed_apart():
    graph = nx.disjoint_union_all(
        [nx.wheel_graph(12), nx.path_graph(5), nx.path_graph(2), nx.empty_graph(4)]
    )
    network = study_of(graph).network
    positions = compute_layout(network, SILENT)
    assert is_usable_layout(positions)
    boxes = [(positions[group].min(0), positions[group].max(0)) for group in network.components]
    for (low, high), (other_low, other_high) in combinations(boxes, 2):
        assert (high < other_low).any() or (other_high < low).any()


def test_everything_on_one_spot_is_no_layout():
    assert not is_usable_layout(np.zeros((5, 2)))


def test_a_bag_separates_what_networkx_says_it_does():
    graph = nx.karate_club_graph()
    study = study_of(graph)
    picture = tree_picture(partition_study(study, SILENT), False, SILENT)
    for node, bag in enumerate(picture.bags):
        wanted = nx.connected_components(graph.subgraph(set(graph) - set(bag)))
        assert sorted(part.tolist() for part in picture.separated_by(node)) == sorted(
            map(sorted, wanted)
        )


def test_the_saved_decomposition_covers_unranked_vertices_too():
    study = study_of(
        nx.disjoint_union_all([nx.path_graph(3), nx.wheel_graph(6), nx.empty_graph(1)])
    )
    assert (
        find_flaw(study.network, partition_study(study, SILENT).whole_decomposition(SILENT)) is None
    )
