import random
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from shapley_gui.decomposition.tree import TreeDecomposition
from shapley_gui.drawing.box_tree import box_tree
from shapley_gui.drawing.folding import FoldingLayout
from shapley_gui.drawing.tree_picture import tree_picture
from shapley_gui.progress import SILENT
from shapley_gui.ranking.partition import partition_study
from shapley_gui.study.options import Components
from tests.ranking.test_ranks import study_of


def layout_of(graph, seed=0, nodes_per_box=1):
    chance = random.Random(seed)
    order, parents = TreeDecomposition(((),) * len(graph), tuple(graph.edges)).walk()
    tree = box_tree(
        order, parents, np.array([chance.uniform(0.5, 3) for _ in graph]), nodes_per_box
    )
    sizes = [(chance.randint(20, 110), chance.choice([15, 15, 28, 54])) for _ in tree.nodes]
    return FoldingLayout(tree, sizes.__getitem__, lambda hidden: (16 + 6 * len(str(hidden)), 14))


@pytest.mark.parametrize("seed", range(12))
def test_a_folded_tree_fits_its_room_and_accounts_for_every_node(seed):
    graph = [nx.random_labeled_tree(300, seed=seed), nx.star_graph(200), nx.path_graph(90)][
        seed % 3
    ]
    layout = layout_of(graph, seed, nodes_per_box=1 + seed % 2 * 3)
    shown = layout.boxes_that_fit((620, 280))
    folded = layout.arrange(shown)
    assert len(shown) > 3 and (folded.size <= (620, 280)).all()
    assert sum(len(layout.tree.nodes[box]) for box in shown) + folded.hidden.sum() == len(graph)
    for one, other in combinations(folded.rectangles, 2):
        assert (one[2:] <= other[:2]).any() or (other[2:] <= one[:2]).any()


def test_nothing_is_folded_where_all_fits():
    layout = layout_of(nx.random_labeled_tree(40, seed=3))
    assert len(layout.boxes_that_fit(tuple(layout.arrange(range(40)).size + 40))) == 40


def pictures_of(graph):
    partition = partition_study(study_of(graph, components=Components.EACH), SILENT)
    return tree_picture(partition, False, SILENT), tree_picture(partition, True, SILENT)


TWO_GROUPS = nx.disjoint_union_all([nx.karate_club_graph(), nx.cycle_graph(5), nx.empty_graph(1)])


def test_each_vertex_is_new_in_one_bag_and_no_bag_lacks_a_new_member():
    plain, _ = pictures_of(TWO_GROUPS)
    news = [plain.members(node)[0] for node in range(len(plain.bags))]
    assert all(news)
    assert sorted(vertex for new in news for vertex in new) == sorted(TWO_GROUPS)


def test_the_shared_members_are_the_only_way_into_a_branch():
    plain, _ = pictures_of(TWO_GROUPS)
    tree = nx.DiGraph((parent, node) for node, parent in enumerate(plain.parents) if parent >= 0)
    for node in range(len(plain.bags)):
        inside = {v for at in {node} | nx.descendants(tree, node) for v in plain.members(at)[0]}
        assert nx.node_boundary(TWO_GROUPS, inside) <= set(plain.members(node)[1])


def test_a_bag_and_a_step_find_each_other():
    plain, nice = pictures_of(TWO_GROUPS)
    for node in range(len(plain.bags)):
        assert nice.counterpart(plain.counterpart(node, nice), plain) == node
    for step, bag in enumerate(nice.bags):
        assert set(bag) <= set(plain.bags[nice.counterpart(step, plain)])
