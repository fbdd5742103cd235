import json
import random

import pytest

from shapley_gui.engine.request import Method
from shapley_gui.errors import InputError, ShapleyError
from shapley_gui.formats.source import Source
from shapley_gui.games import Game, Index
from shapley_gui.notices import Topic
from shapley_gui.progress import SILENT
from shapley_gui.ranking.ranker import Ranker
from shapley_gui.study.options import Components, Lone, Options
from shapley_gui.study.project import VERSION
from shapley_gui.study.project.reading import read_project
from shapley_gui.study.project.writing import write_project
from shapley_gui.study.question_settings import BreakUpSettings, Perturbation
from shapley_gui.study.study import DisplayOptions
from tests.samples import PROJECTS, ties_by_name

SAVED = Source.from_path(PROJECTS / "version_1.shapley")
SAVED_3 = Source.from_path(PROJECTS / "version_3.shapley")
SAVED_2 = Source.from_path(PROJECTS / "version_2.shapley")


def test_every_format_version_has_a_saved_file():
    for version in range(1, VERSION + 1):
        assert (
            json.loads((PROJECTS / f"version_{version}.shapley").read_bytes())["version"] == version
        )


@pytest.mark.parametrize("times_saved_again", [0, 1])
def test_version_1_opens_whole(times_saved_again):
    study = read_project(SAVED)
    for _ in range(times_saved_again):
        study = read_project(Source("again.shapley", write_project(study)))
    opened, network = study.opened.network, study.network
    assert study.name == "invented.csv"
    assert opened.ids == ("Ada", "Bo", "Cy", "Di", "Ed")
    assert opened.weights.tolist() == [1, 1, 1, 1, 1]
    assert opened.ties.tolist() == [[0, 1], [0, 2], [1, 2], [2, 3], [3, 4]]
    assert network.labels == ("Ada", "Bo", "Cy", "Dí", "Ed")
    assert network.attributes == {"Role": ("a", "b", "", "d", "e")}
    assert network.weights.tolist() == [1, 2.5, 1, -0.1, 1]
    assert network.strengths.tolist() == [1, 2, 3, 7, 5, 0.5]
    assert study.scenario.active.ties.tolist() == [[0, 2], [1, 2], [2, 3], [1, 3]]
    assert (study.scenario.removed_vertices, study.scenario.removed_ties) == ({4}, {0})
    assert study.pinned.network.weights.tolist() == [1, 2.5, 1, 1, 1]
    assert study.options == Options(
        Game.WCONN3, Index.BANZHAF, Lone.ZERO, Components.EACH, Method.TREE, 7, 500, True
    )
    assert study.decomposition.bags == ((0, 1, 2), (1, 2, 3), (3, 4))
    assert study.decomposition.links == ((0, 1), (1, 2))
    assert study.positions.tolist() == [[0, 1], [0, -1], [1, 0], [2, 0], [3, 0.25]]
    assert [(each.text, each.details) for each in study.notices] == [("Invented data.", ("Fay",))]


@pytest.mark.parametrize("times_saved_again", [0, 1])
def test_version_2_opens_whole(times_saved_again):
    study = read_project(SAVED_2)
    for _ in range(times_saved_again):
        study = read_project(Source("again.shapley", write_project(study)))
    scenario, network = study.scenario, study.network
    assert study.opened.network.ids == ("Ada", "Bo", "Cy", "Di", "Dee")
    assert network.labels == ("Ada", "Bó", "Cy", "Di", "Dee", "Ed")
    assert network.weights.tolist() == [1, 1, 1, 3, 1, 2.5]
    assert network.attributes["Also known as"][3] == "Dee"
    assert (scenario.people.merged, scenario.certainty) == ({4: 3}, {0: "certain", 2: "doubtful"})
    assert scenario.active.ties.tolist() == [[0, 1], [0, 5], [0, 3]]
    assert scenario.tie_text("Kind", 0) == "call; meeting"
    assert scenario.tie_text("Date", 5) == "2004-03-01"
    assert scenario.active.strengths.tolist() == [2, 0.5, 5]
    assert study.pinned.network.ids[-1] == "Ed"
    assert study.perturbation == Perturbation(0.1, 0.2, 0.3, 400, 2)
    assert study.removal == BreakUpSettings(2, frozenset({0, 5}))
    assert study.display == DisplayOptions("Role", frozenset({"Degree"}), frozenset({"Date"}))
    assert study.notices[0].topic is Topic.VERTEX_TABLE
    split = scenario.splitting([3])
    assert split.tie_text("Date", split.find_tie(0, 4)) == "2004-03-01"
    assert not any(split.network.attributes["Also known as"])


def test_version_3_opens_whole():
    for study in (
        read_project(SAVED_3),
        read_project(Source("a.shapley", write_project(read_project(SAVED_3)))),
    ):
        scenario = study.scenario
        assert (str(scenario.scope), str(study.pinned.scope)) == ("Date: 2024-02", "Type: call")
        assert (scenario.repeats, scenario.date_order, scenario.telephones) == ("sum", "dmy", "GB")
        assert ties_by_name(scenario) == {"Ada-Bo": 5, "Ada-Cy": 0.5}
        assert ties_by_name(scenario.unscoped) == {"Ada-Bo": 6, "Ada-Cy": 0.5}
        assert ties_by_name(study.opened)["Bo-Cy"] == 4
        assert scenario.network.attributes["Role"][0] == "boss; driver"
        assert (scenario.network.weights[0], scenario.certainty) == (0.25, {0: "certain"})
        assert (scenario.people.deleted, scenario.removed_people) == ({5}, {4})
        assert scenario.records.files.distinct() == ["invented.csv"]


def test_the_notices_of_a_vertex_table_are_known_again_in_version_1():
    texts = ['2 vertices got no row and stayed as before: "Cy", "Di".', "Dropped 1 loop."]
    content = json.loads(SAVED.data) | {
        "notices": [{"text": each, "details": []} for each in texts]
    }
    study = read_project(Source("old.shapley", json.dumps(content).encode()))
    assert [notice.topic for notice in study.notices] == [Topic.VERTEX_TABLE, Topic.GENERAL]


def test_a_newer_version_is_refused_by_name():
    content = json.loads(SAVED.data) | {"version": VERSION + 1, "written_by": "9.1"}
    with pytest.raises(InputError, match=rf"later\.shapley.*newer.*9\.1.*version {VERSION + 1}"):
        read_project(Source("later.shapley", json.dumps(content).encode()))


def test_a_project_cut_short_is_refused():
    for length in range(0, len(SAVED.data) - 2, 7):
        with pytest.raises(InputError, match=r"cut\.shapley"):
            read_project(Source("cut.shapley", SAVED.data[:length]))


def places(value):
    keys = (
        value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    )
    for key in keys:
        yield value, key
        yield from places(value[key])


@pytest.mark.parametrize("saved", [SAVED, SAVED_2, SAVED_3], ids=["1", "2", "3"])
def test_a_damaged_entry_gives_our_own_error_or_a_study_that_can_be_ranked(saved):
    chance, refused = random.Random(0), 0
    for _ in range(400):
        content = json.loads(saved.data)
        holder, key = chance.choice(list(places(content)))
        holder[key] = chance.choice(
            [None, "x", -1, 0, 99, 1.5, 10**400, float("nan"), [], {}, [[1]], True]
        )
        try:
            next(
                Ranker().rank(
                    read_project(Source("a.shapley", json.dumps(content).encode())), SILENT
                )
            )
        except ShapleyError:
            refused += 1
    assert refused > 250
