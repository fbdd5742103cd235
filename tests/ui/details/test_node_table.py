import networkx as nx
import numpy as np
import pytest
from PySide6.QtWidgets import QApplication

from shapley_gui.bundled import MANUAL
from shapley_gui.decomposition.nice import NodeKind
from shapley_gui.ui.details.node_table import PAGE_SIZE
from tests.samples import edge_list, write
from tests.ui.pictures.helpers import bag_of
from tests.ui.user import press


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
