from dataclasses import replace
from itertools import combinations
from string import ascii_lowercase

import networkx as nx
import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest

from shapley_gui.network import Network
from shapley_gui.study.edits.merging import merge
from shapley_gui.study.edits.record_edits import with_record
from shapley_gui.study.study import Study
from shapley_gui.ui.state.document import Selection
from tests.outside_data import outside
from tests.samples import edge_list, write
from tests.ui.pictures.helpers import change, page_with, svg_of, texts_of, turn_wheel
from tests.ui.user import CTRL, LEFT, PLAIN, pick, press

SHIFT = Qt.KeyboardModifier.ShiftModifier


def spot(user, name):
    return user.network.to_widget(user.position(name))


def legend_entry(canvas, key):
    box = next(box for entry, box in canvas.legend().layout(canvas.width()) if entry.key == key)
    return box.center().toPoint() + QPoint(0, canvas.height() - canvas.legend_height)


def drag(user, start, end, modifier=PLAIN, meanwhile=lambda: None):
    view = user.network.viewport()
    user.network.setFocus()
    QTest.mousePress(view, LEFT, modifier, start)
    QTest.mouseMove(view, end)
    meanwhile()
    QTest.mouseRelease(view, LEFT, modifier, end)
    user.settle()


def colour_of(user, name):
    """A little off the middle, where a name's pointer may be pinned."""
    return user.network.grab().toImage().pixelColor(spot(user, name) + QPoint(2, -2))


def named(user):
    return {label.text for label in user.network.labels}


def assert_well_named(user):
    canvas, scene = user.network, user.network.shown
    pixels, radii = canvas.to_pixels(scene.positions), canvas.graph_items.diameters / 2
    leaders = np.argsort(-np.nan_to_num(user.results.column.shown, nan=-np.inf), kind="stable")[:10]
    assert set(leaders) == {label.disc for label in canvas.labels if label.font.bold()}
    for label in canvas.labels:
        left, top, right, bottom = label.box.getCoords()
        gaps = np.hypot(*(pixels - pixels.clip((left, top), (right, bottom))).T) - radii
        assert not label.is_badge and 0 < gaps[label.disc] < (14 if label.pointer else 5)
        assert gaps[leaders].min() > 0
        assert gaps.argmin() == label.disc or label.pointer.p1() == QPointF(*pixels[label.disc])
    assert not any(one.box.intersects(other.box) for one, other in combinations(canvas.labels, 2))


def assert_no_discs_overlap(user):
    canvas = user.network
    pixels, radii = canvas.to_pixels(canvas.shown.positions), canvas.graph_items.diameters / 2
    one, other = np.triu_indices(len(radii), 1)
    assert (np.hypot(*(pixels[one] - pixels[other]).T) > radii[one] + radii[other]).all()
    assert radii.max() > 2.5


@pytest.mark.parametrize(
    "name", ["real/911_associates.xlsx", "real/quakers_edges.csv", "social/montagna_meetings.txt"]
)
def test_the_leaders_of_real_networks_are_named_at_their_discs(user, name):
    user.open(outside(name))
    assert_well_named(user)
    assert_no_discs_overlap(user)


def test_no_discs_overlap_whatever_the_shape_and_the_weights(user):
    chance = np.random.default_rng(0)
    for graph in (
        nx.path_graph(200),
        nx.star_graph(199),
        nx.barbell_graph(12, 20),
        nx.barabasi_albert_graph(200, 1, seed=1),
        nx.disjoint_union_all([nx.ladder_graph(40), *[nx.path_graph(3)] * 30, nx.empty_graph(30)]),
    ):
        network = Network.numbered(len(graph), graph.edges)
        user.document.open(Study.of("x", replace(network, weights=chance.random(len(graph)) ** 9)))
        user.settle()
        assert_no_discs_overlap(user)


def test_a_leader_without_room_shows_the_rank_and_an_export_has_the_key(user):
    """Positions from a file put the leaders in the middle of a page of almost equal discs."""
    turns = np.arange(150) + 0.5
    positions = np.column_stack([2 * np.cos(2.4 * turns), np.sin(2.4 * turns)])
    network = replace(
        Network.numbered(150, nx.cycle_graph(150).edges),
        weights=np.array([9, 8, 8, *[7] * 146, 0.0]),
        labels=tuple(f"Somebody with a long name, number {at}" for at in range(150)),
        positions=positions * turns[:, None] ** 0.5,
    )
    user.document.open(Study.of("x", network))
    user.settle()
    assert np.array_equal(user.network.shown.positions, network.positions)
    badges = [label for label in user.network.labels if label.is_badge]
    assert badges
    texts = texts_of(user.network)
    key = texts[texts.index("Ranks") + 1 :]
    owners = dict(zip(key[::2], key[1::2], strict=True))
    for badge in badges:
        assert badge.text.rstrip(ascii_lowercase) == f"#{user.results.column.ranks[badge.disc]}"
        assert owners[badge.text] == network.labels[badge.disc]


def test_nobody_is_set_apart_as_a_leader_among_equals(user, tmp_path):
    user.open(write(tmp_path, "ring.csv", edge_list(nx.cycle_graph(14))))
    assert [label.font.bold() for label in user.network.labels] == [False] * 14


def test_a_lone_leader_stands_out_in_a_crowd(user, tmp_path):
    user.open(write(tmp_path, "star.csv", edge_list(nx.star_graph(400))))
    hub, *others = user.network.graph_items.diameters
    assert hub >= 15 and hub > 4.5 * max(others)


def test_names_multiply_on_zoom_and_a_click_on_one_selects_its_owner(user):
    user.menu("File", "Open an example", "Les Mis")
    assert_well_named(user)
    at_first = named(user)
    label = next(each for each in user.network.labels if each.pointer is not None)
    QTest.mouseClick(user.network.viewport(), LEFT, pos=label.box.center().toPoint())
    assert user.selected == {label.text}
    assert_well_named(user)
    user.keys("Esc")
    turn_wheel(user.network, spot(user, "Valjean"), 5)
    assert named(user) - at_first
    press(user.space.network, "Fit")
    assert named(user) == at_first


def test_dragging_moves_one_vertex_and_can_be_undone(kite):
    before, start = kite.document.study.positions, spot(kite, "Cy")
    drag(kite, start, start + QPoint(15, 30))
    assert spot(kite, "Cy") == start + QPoint(15, 30)
    assert (kite.document.study.positions != before).any(axis=1).sum() == 1
    kite.keys("Ctrl+Z")
    assert kite.network.shown.positions is before


def test_another_button_does_not_end_a_drag(kite):
    view, start = kite.network.viewport(), spot(kite, "Cy")

    def click_the_wheel_and_go_on():
        QTest.mouseClick(view, Qt.MouseButton.MiddleButton, pos=start + QPoint(15, 30))
        assert not kite.document.undo_stack.count()

    drag(kite, start, start + QPoint(15, 30), meanwhile=click_the_wheel_and_go_on)
    assert kite.document.undo_stack.count() == 1


def test_the_step_of_undo_names_all_of_a_mixed_selection(kite):
    tie = kite.document.study.scenario.find_tie(kite.vertex("Ada"), kite.vertex("Bo"))
    kite.document.select(Selection(frozenset(map(kite.vertex, ("Cy", "Di"))), frozenset({tie})))
    kite.network.setFocus()
    kite.keys("Del")
    assert kite.document.undo_stack.undoText() == "Remove 2 people and the tie Ada – Bo"


@pytest.mark.parametrize("modifier", [PLAIN, SHIFT])
def test_a_tie_is_drawn_with_the_switch_or_with_shift(kite, modifier):
    if modifier == PLAIN:
        press(kite.space.network, "Draw ties")
    positions, ada, di = kite.document.study.positions, spot(kite, "Ada"), spot(kite, "Di")
    drag(kite, ada, QPoint(3, 3), modifier)
    drag(kite, ada, di, modifier, lambda: QTest.keyClick(kite.network, Qt.Key.Key_Escape))
    assert not kite.document.undo_stack.count()
    drag(kite, ada, di, modifier)
    scenario = kite.document.study.scenario
    assert scenario.find_tie(kite.vertex("Ada"), kite.vertex("Di")) == 4
    assert kite.network.shown.added_ties.tolist() == [False] * 4 + [True]
    assert kite.document.study.positions is positions
    drag(kite, spot(kite, "Di"), spot(kite, "Ada"), modifier)
    assert "already tied" in kite.notices
    kite.keys("Ctrl+Z")
    assert len(kite.document.study.network.ties) == 4


@pytest.fixture
def with_roles(kite):
    roles = {kite.vertex(name): "courier" for name in ("Ada", "Di")} | {kite.vertex("Bo"): "<b>"}
    assert kite.space.network.colour_by.count() == 2
    change(kite, kite.document.study.scenario.with_attribute("Role", roles))
    return kite


def test_an_attribute_colours_the_network_and_its_legend_selects(with_roles):
    user, chooser = with_roles, with_roles.space.network.colour_by
    assert colour_of(user, "Ada") == colour_of(user, "Bo") != colour_of(user, "Di")
    pick(chooser, "Role")
    assert user.document.study.display.colour_by == "Role"
    assert colour_of(user, "Ada") == colour_of(user, "Di") != colour_of(user, "Bo")
    assert {"Role", "courier", "<b>", "not given"} <= set(texts_of(user.network))
    QTest.mouseClick(user.network.viewport(), LEFT, pos=legend_entry(user.network, 0))
    assert user.selected == {"Ada", "Di"}
    QTest.mouseClick(user.network.viewport(), LEFT, CTRL, legend_entry(user.network, 2))
    assert user.selected == {"Ada", "Cy", "Di"}
    assert "&lt;b&gt;" in user.network.legend_tooltip(1)
    user.keys("Ctrl+Z")
    assert user.network.shown.colouring is None and chooser.count() == 2


def test_a_filter_dims_the_others_on_screen_and_in_a_file_but_not_on_a_page(with_roles):
    user, paper = with_roles, with_roles.network.theme.background
    ada, bo, page = colour_of(user, "Ada"), colour_of(user, "Bo"), page_with(user.network)
    user.window.app.filter.set_query("role: courier")
    assert colour_of(user, "Ada") == ada
    assert abs(colour_of(user, "Bo").blue() - paper.blue()) < abs(bo.blue() - paper.blue()) / 3
    assert "Dimmed: all but “role: courier”" in texts_of(user.network)
    assert page_with(user.network) == page


def test_a_neighbourhood_is_shown_alone_and_fitted(user, tmp_path):
    user.open(write(tmp_path, "path.csv", edge_list(nx.path_graph(12))))
    near = (spot(user, "v3") - spot(user, "v4")).manhattanLength()
    user.window.app.filter.set_query("near: v4")
    assert named(user) == {"v3", "v4", "v5"}
    assert (spot(user, "v3") - spot(user, "v4")).manhattanLength() > 2 * near
    assert user.network.vertex_at(QPointF(spot(user, "v6"))) is None
    user.window.app.filter.set_query("")
    assert len(user.network.graph_items.discs.data) == 12


def tie_widths(user):
    shown = [item for item in user.network.graph_items.ties if item.isVisible()]
    return [(item.opts["pen"].widthF(), len(item.getData()[0]) // 2) for item in shown]


def test_width_shows_strength_only_where_strengths_differ(kite):
    assert tie_widths(kite) == [(1, 4)] and "Strength" not in texts_of(kite.network)
    change(kite, kite.document.study.scenario.with_strengths({0: 3, 1: 9}))
    assert tie_widths(kite) == [(1, 2), (2.5, 1), (4, 1)]
    assert {"Strength", "9"} <= set(texts_of(kite.network))
    assert b'stroke-width="4"' in svg_of(kite.network)


def test_in_an_export_nothing_but_the_paper_lies_behind_a_name(kite):
    assert svg_of(kite.network).count(b"<rect") == 1


def test_a_cut_tints_the_pieces_that_it_would_leave(kite):
    kite.document.select(Selection(frozenset({kite.vertex("Cy")}), is_cut=True))
    assert [len(part) for part in kite.network.highlight.parts] == [2, 1]
    kite.click_row("Ada")
    assert not kite.network.highlight.parts


def test_an_alias_is_not_drawn_and_its_ties_are_not_new(kite):
    ada, di = kite.vertex("Ada"), kite.vertex("Di")
    change(kite, merge(kite.document.study.scenario, [ada, di], di, 1).scenario)
    assert named(kite) == {"Bo", "Cy", "Di"}
    assert len(kite.network.graph_items.discs.data) == 3 and tie_widths(kite) == [(1, 3)]
    assert kite.network.vertex_at(QPointF(spot(kite, "Ada"))) is None
    assert not {"added", "removed"} & set(texts_of(kite.network))


def test_a_case_grows_from_nothing_with_everyone_in_sight(user):
    user.document.open(Study.of("New", Network.numbered(0, [])))
    user.settle()
    assert "Add a person" in user.network.placeholder
    for number in range(8):
        scenario = user.document.study.scenario.with_person(f"Person {number}")
        change(user, with_record(scenario, number, number // 2) if number else scenario)
        assert len(named(user)) == number + 1
    assert not user.network.placeholder and "added" not in texts_of(user.network)
    turn_wheel(user.network, spot(user, "Person 7"), 8)
    change(user, user.document.study.scenario.with_person("Loner"))
    assert user.network.zoom > 2 and "Loner" in named(user)
    for _ in range(9):
        user.keys("Ctrl+Z")
    assert "Add a person" in user.network.placeholder
