import networkx as nx
import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QFontMetricsF
from PySide6.QtTest import QTest

from shapley_gui.study.edits.record_edits import with_record
from tests.samples import edge_list, write
from tests.ui.pictures.helpers import bag_of, change, texts_of, turn_wheel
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
