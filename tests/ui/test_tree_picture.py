import networkx as nx
import numpy as np
import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QFontMetricsF
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from shapley_gui.bundled import MANUAL
from shapley_gui.decomposition.nice import NodeKind
from shapley_gui.study.record_edits import with_record
from shapley_gui.ui.details.node_table import PAGE_SIZE
from tests.samples import edge_list, write
from tests.ui.test_exploring import bag_of
from tests.ui.test_network_picture import change, turn_wheel
from tests.ui.test_picture_export import texts_of
from tests.ui.user import LEFT, choosing, press


@pytest.fixture
def large(user, tmp_path):
    user.open(write(tmp_path, "tree.csv", edge_list(nx.random_labeled_tree(300, seed=1))))
    return user


def text_of(user, node):
    return user.tree.fold_state.text.of_node(node)


def is_in_view(user, node):
    pixels = user.tree.to_pixels(user.tree.point_of(node))
    return ((pixels > 0) & (pixels < user.tree.plot_size)).all()


def largest_fold(user):
    folded = user.tree.fold_state.folded
    return folded.rectangles[folded.hidden.argmax()].reshape(2, 2).mean(axis=0)


def test_a_bag_lights_its_vertices_and_the_parts_that_it_separates(user, tmp_path):
    user.open(write(tmp_path, "path.csv", edge_list(nx.path_graph(6))))
    node = bag_of(user, "v1", "v2")
    user.click_point(user.tree, user.tree.point_of(node))
    assert user.network.highlight.vertices == {1, 2}
    assert [part.tolist() for part in user.network.highlight.parts] == [[3, 4, 5], [0]]
    assert "2 parts" in user.details and "into this branch: v2" in user.details
    assert (text_of(user, node).lines, text_of(user, node).shared_lines) == (["v1"], ["v2"])


def test_the_overview_fits_the_pane_and_names_nobody_twice(large):
    fold_state = large.tree.fold_state
    assert (fold_state.folded.size <= large.tree.plot_size).all()
    assert len(fold_state.nodes) + fold_state.folded.hidden.sum() == 299
    lines = [line for node in fold_state.nodes for line in text_of(large, node).lines]
    names = [name for line in lines for name in line.split(" · ")]
    assert len(set(names)) == len(names) == len(fold_state.nodes) + 1 > 20


def test_a_fold_opens_on_a_click_and_on_zoom_and_fit_closes_it(large):
    fold_state = large.tree.fold_state
    overview, fold = set(fold_state.nodes), largest_fold(large)
    assert "folded bags" in large.tree.tooltip_at(QPointF(large.tree.to_widget(fold)))
    large.click_point(large.tree, fold)
    opened = set(fold_state.nodes) - overview
    assert opened and all(is_in_view(large, node) for node in opened)
    press(large.space.tree, "Fit")
    assert set(fold_state.nodes) == overview
    turn_wheel(large.tree, large.tree.to_widget(fold), 2)
    assert set(fold_state.nodes) > overview
    assert text_of(large, max(set(fold_state.nodes) - overview)).shared_lines
    turn_wheel(large.tree, large.tree.to_widget(fold), -2)
    assert set(fold_state.nodes) == overview and large.tree.zoom == 1


def test_the_arrows_walk_into_folds(large):
    overview = set(large.tree.fold_state.nodes)
    large.tree.setFocus()
    for _ in range(30):
        QTest.keyClick(large.tree, Qt.Key.Key_Right)
        assert is_in_view(large, large.document.selection.node)
    assert large.document.selection.node not in overview


def test_the_nice_form_keeps_the_selected_bag_in_view_and_the_zoom(large):
    large.click_point(large.tree, largest_fold(large))
    fold_state, state = large.tree.fold_state, large.window.app.tree
    node = max(
        (at for at in fold_state.nodes if is_in_view(large, at)),
        key=lambda at: large.tree.point_of(at)[0],
    )
    at = large.tree.to_widget(large.tree.point_of(node))
    QTest.mouseClick(large.tree.viewport(), LEFT, pos=at)
    QTest.mouseDClick(large.tree.viewport(), LEFT, pos=at)
    bag, zoom = state.picture.bags[node], large.tree.zoom
    assert zoom > 1
    for is_nice in (True, False):
        press(large.space.tree, "Nice form")
        large.settle()
        assert (state.picture.nice is not None) == is_nice
        assert state.picture.bags[large.document.selection.node] == bag
        assert is_in_view(large, large.document.selection.node) and large.tree.zoom == zoom
        assert large.network.highlight.vertices == set(bag)


def test_an_export_unfolds_everything(large):
    names = {name for text in texts_of(large.tree) for name in text.split(" · ")}
    assert names >= set(large.document.study.network.labels)


def test_the_boxes_fit_names_that_are_imported_later(user, tmp_path):
    user.open(write(tmp_path, "ties.csv", "source,target\n1,2\n2,3\n"))
    names = "id,name\n1,Wilhelmina Wohlgemuth\n2,Maximiliana Mommsen\n3,Bartholomew Brown\n"
    user.keys("Ctrl+I", choosing(write(tmp_path, "names.csv", names)))
    fold_state = user.tree.fold_state
    metrics, written = QFontMetricsF(fold_state.text.font), set()
    for node in fold_state.nodes:
        left, _, right, _ = fold_state.rectangle_of(node)
        written |= set(text_of(user, node).lines)
        assert all(
            metrics.horizontalAdvance(line) < right - left for line in text_of(user, node).lines
        )
    assert written == {"Wilhelmina Wohlgemuth", "Maximiliana Mommsen", "Bartholomew Brown"}
    assert user.tree.can_export


def test_undoing_a_newcomer_whose_bag_is_selected_is_harmless(kite):
    change(kite, with_record(kite.document.study.scenario.with_person("Ed"), kite.vertex("Di"), 4))
    kite.click_point(kite.tree, kite.tree.point_of(bag_of(kite, "Di", "Ed")))
    kite.keys("Ctrl+Z")
    assert kite.document.selection.node is None and len(kite.tree.fold_state.nodes) == 2


def copied(user):
    return [line.split("\t") for line in user.space.details.node_table.as_text().splitlines()]


def test_a_bags_table_has_a_column_a_member_and_opens_to_sizes(user, tmp_path):
    user.open(write(tmp_path, "path.csv", "source,target\nA,=B\n=B,C\nC,D\nD,E\nE,F\n"))
    user.click_point(user.tree, user.tree.point_of(bag_of(user, "C", "D")))
    # The connected stretches of the path, and no stretch at all, by whom of C and D they hold.
    assert copied(user) == [
        ["C", "D", "Size", "Count", "Weight"],
        ["", "", "all", "7", "8"],
        ["A", "", "all", "3", "6"],
        ["", "A", "all", "3", "6"],
        ["A", "A", "all", "9", "36"],
    ]
    table = user.space.details.node_table
    table.view.setFocus()
    table.view.setCurrentIndex(table.rows.index(3, 0))
    user.keys("Right")
    assert [line[2:4] for line in copied(user)[5:]] == [[*"21"], [*"32"], [*"43"], [*"52"], [*"61"]]
    assert table.rows.index(2, 3, table.rows.index(3, 0)).data() == "3"
    user.click_point(user.tree, user.tree.point_of(bag_of(user, "=B", "C")))
    assert copied(user)[0][0] == "'=B"


def test_copy_in_the_table_gives_the_manuals_example_and_exact_decimals(user, tmp_path):
    user.open(write(tmp_path, "path.csv", "source,target\nAda,Bo\nBo,Cy\n"))
    manual = (MANUAL / "pictures.md").read_text(encoding="utf-8")
    stated = [line.split("|")[1:6] for line in manual.splitlines() if "| all |" in line]

    def copy():
        user.click_point(user.tree, user.tree.point_of(bag_of(user, "Bo", "Cy")))
        user.space.details.node_table.view.setFocus()
        user.keys("Ctrl+C")
        return [line.split("\t") for line in QApplication.clipboard().text().splitlines()]

    header, *rows = copy()
    assert f"| {' | '.join(header)} |" in manual
    assert rows == [[cell.strip() for cell in row] for row in stated]
    user.set_weight("Ada", "-0.025")
    assert [row[-1] for row in copy()[1:]] == ["-0.025", "1.975", "1", "3.975"]


def test_members_who_are_not_connected_get_different_letters(user, tmp_path):
    user.open(write(tmp_path, "ring.csv", edge_list(nx.cycle_graph(6))))
    press(user.space.tree, "Nice form")
    user.settle()
    steps = user.window.app.tree.picture.nice.nodes
    leaf = next(at for at in user.tree.fold_state.nodes if steps[at].kind is NodeKind.LEAF)
    user.click_point(user.tree, user.tree.point_of(leaf))
    assert copied(user)[1:] == [["", "all", "1", "0"], ["A", "all", "1", "1"]]
    user.keys("Left")
    user.keys("Left")
    assert user.details.startswith("Introduce")
    assert sum(sorted(line[:3]) == ["", "A", "B"] for line in copied(user)) == 1


@pytest.mark.parametrize(("size", "states", "said"), [(10, 1024, "1,024"), (40, 102_091, "size 4")])
def test_the_costliest_bag_has_a_table_in_pages(user, tmp_path, size, states, said):
    user.open(write(tmp_path, "clique.csv", edge_list(nx.complete_graph(size))))
    press(user.space.tree, "Costliest bag")
    user.settle()
    table = user.space.details.node_table
    assert table.rows.rowCount() == PAGE_SIZE and said in table.position.text()
    press(table, "Last page")
    assert table.rows.rowCount() == states % PAGE_SIZE
    assert np.count_nonzero([table.rows.index(0, at).data() for at in range(size)]) > 3
