"""Long seeded runs of edits, Undo, saving and reopening, beside a plain list of rows."""

from copy import deepcopy

import networkx as nx
import pytest
from PySide6.QtWidgets import QApplication

from shapley_gui import shapley_values
from shapley_gui.formats.source import Source
from shapley_gui.study.project.reading import read_project
from shapley_gui.study.project.writing import write_project
from shapley_gui.ui.state.document import Document
from tests.random_case import Edits, as_graph
from tests.ui.user import choosing


def check_the_window(user, model):
    user.settle()
    whole = model.graph()
    assert sorted(user.column("Name")) == sorted(whole)
    graph = model.in_force()
    labels, column = user.document.study.network.labels, user.results.column
    found = {labels[at]: column.values[at] for at in column.ranks.nonzero()[0]}
    assert len(found) == max(map(len, nx.connected_components(graph)), default=0)
    assert found == pytest.approx(shapley_values(graph.subgraph(found), "wconn2"), abs=1e-9)
    user.space.tabs.setCurrentWidget(user.space.ties)
    shown = zip(*(user.column(each, user.space.ties) for each in ("Between", "And")), strict=True)
    assert set(map(frozenset, shown)) == set(map(frozenset, whole.edges))


def follow(run, steps):
    """Edits, undoes and redoes, and holds the document against the model after each step."""
    stack, history = run.document.undo_stack, [deepcopy(run.model)]
    for step in range(steps):
        draw = run.chance.random()
        if draw < 0.12:
            stack.undo()
        elif draw < 0.18:
            stack.redo()
        else:
            before = stack.index()
            run.step()
            if stack.index() != before:
                history[before + 1 :] = [deepcopy(run.model)]
        run.model = deepcopy(history[stack.index()])
        found, expected = as_graph(run.document.study.scenario), run.model.graph()
        assert dict(found.nodes(data=True)) == dict(expected.nodes(data=True))
        assert nx.to_dict_of_dicts(found) == nx.to_dict_of_dicts(expected)
        yield step


@pytest.mark.parametrize("seed", range(2))
def test_the_window_follows_a_plain_model(user, tmp_path, seed):
    user.keys("Ctrl+N")
    run, path = Edits(user.document, seed), tmp_path / "case.shapley"
    for _ in range(4):
        for step in follow(run, 40):
            if step % 3 == 0:  # The views are drawn while the values still lag behind the edits.
                user.space.tabs.setCurrentIndex(run.chance.randrange(user.space.tabs.count()))
                QApplication.processEvents()
        check_the_window(user, run.model)
        user.keys("Ctrl+S", *[choosing(path)] * (user.document.path is None))
        user.open(path)
        check_the_window(user, run.model)


@pytest.mark.parametrize("seed", range(12))
def test_a_case_follows_a_plain_model_and_is_saved_whole(qapp, seed):
    run = Edits.on_nothing(Document(None), seed)
    for _ in range(4):
        list(follow(run, 50))
        study = run.document.study
        again = read_project(Source("case.shapley", write_project(study)))
        for name in ("scenario", "baseline"):
            assert nx.utils.graphs_equal(
                *(as_graph(getattr(each, name)) for each in (study, again))
            )
        run.document.open(again)
