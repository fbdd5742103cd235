from dataclasses import replace
from itertools import combinations, pairwise

import networkx as nx
import pytest

from shapley_gui import best_group
from shapley_gui.engine import machine
from shapley_gui.engine.removal import annealing, proof
from shapley_gui.errors import ShapleyError
from shapley_gui.progress import SILENT, Cancelled, Progress
from shapley_gui.questions import break_up, group_finder
from shapley_gui.questions.break_up import Strategy, best_group_with_curves
from shapley_gui.questions.every_group import best_of_all
from shapley_gui.questions.group_finder import GroupFinder
from shapley_gui.questions.pair_count import PairCounter
from shapley_gui.questions.swaps import SwapSearch
from shapley_gui.ranking.cut_vertices import cut_vertices
from shapley_gui.ranking.ranker import last
from shapley_gui.study.files.from_networkx import from_networkx
from shapley_gui.study.question_settings import BreakUpSettings
from tests.outside_data import NETWORKS
from tests.questions.outside import known_optima, outside_study
from tests.questions.removal_cases import (
    fewest_pairs,
    pairs_left,
    problem_of,
    random_case,
    study_of,
)

needs_networks = pytest.mark.skipif(
    not NETWORKS.exists(), reason="other people's data is not part of this project"
)


@pytest.fixture
def without_proofs(monkeypatch):
    monkeypatch.setattr(GroupFinder, "_on_tree", lambda *_: None)
    monkeypatch.setattr(group_finder, "best_of_all", lambda *_: None)


def test_the_group_is_the_best_of_all_by_brute_force():
    for seed in range(150):
        graph, among, size = random_case(seed)
        found = best_group(graph, size, among=among, seed=seed)
        rest = graph.subgraph(set(graph) - set(found["ids"]))
        assert len(set(found["ids"]) & set(among)) == size
        assert pairs_left(graph, found["ids"]) == fewest_pairs(graph, among, size)
        assert found["pairs_left"] == float(pairs_left(graph, found["ids"]))
        assert found["pairs_before"] == float(pairs_left(graph, ()))
        assert found["largest_left"] == max(map(len, nx.connected_components(rest)), default=0)
        assert found["proved"]


def test_trying_every_group_needs_no_help_from_the_search():
    for seed in range(400):
        graph, among, size = random_case(seed)
        counter, removable = problem_of(graph, among)
        group = best_of_all(counter, removable, size, 1e9, SILENT)
        assert len(set(group) & set(among)) == size
        assert pairs_left(graph, group) == fewest_pairs(graph, among, size)


def test_every_point_of_the_curve_is_proved_without_help_from_the_search(monkeypatch):
    monkeypatch.setattr(GroupFinder, "_improve", lambda *_: None)
    monkeypatch.setattr(GroupFinder, "_search", lambda *_: ())
    monkeypatch.setattr(SwapSearch, "filled", fill_badly)
    for seed in range(100):
        graph, among, size = random_case(seed)
        found = last(best_group_with_curves(study_of(graph, BreakUpSettings(size, among)), SILENT))
        assert found.proved_sizes == set(range(1, size + 1))
        for count, point in enumerate(found.curves[Strategy.BEST]):
            assert len(set(point.group) & among) == len(point.group) == count
            assert pairs_left(graph, point.group) == fewest_pairs(graph, among, count)


def fill_badly(swaps, group, size):
    others = [each for each in swaps._removable.nonzero()[0].tolist() if each not in group]
    return [*group, *others][:size]


def test_a_group_that_was_only_searched_for_is_not_called_proved(without_proofs, monkeypatch):
    graph = nx.karate_club_graph()
    found = best_group(graph, 3, seed=5)
    assert not found["proved"]
    monkeypatch.undo()
    assert found["pairs_left"] == best_group(graph, 3)["pairs_left"]


def test_the_search_alone_finds_the_best_with_any_weights(without_proofs):
    for seed in range(60):
        graph, among, size = random_case(seed)
        found = best_group(graph, size, among=among, seed=seed, effort=0.2)
        assert pairs_left(graph, found["ids"]) == fewest_pairs(graph, among, size)


def test_a_seed_repeats_a_search_on_any_number_of_cores(without_proofs, monkeypatch):
    graph, found = nx.watts_strogatz_graph(150, 6, 0.2, seed=1), []
    for cores, seed in ((1, 5), (3, 5), (3, 6)):
        monkeypatch.setattr(machine, "core_count", lambda cores=cores: cores)
        found.append(best_group(graph, 30, seed=seed, effort=0.02))
    assert found[0] == found[1] != found[2]


def test_more_effort_proves_what_less_cannot():
    graph = nx.grid_2d_graph(5, 6)
    assert not best_group(graph, 7, effort=1e-4)["proved"]
    assert best_group(graph, 7)["proved"]


@pytest.mark.parametrize("effort", [0, -1, float("nan"), float("inf"), "2"])
def test_an_effort_that_is_no_factor_is_refused(effort):
    with pytest.raises(ValueError, match="effort must be"):
        best_group(nx.path_graph(3), 1, effort=effort)


@pytest.mark.parametrize("stage", [proof.STAGE, annealing.STAGE])
def test_stop_ends_the_proof_and_the_search(stage):
    stages = []
    progress = Progress(lambda now, _: stages.append(now), lambda: stages.count(stage) > 3)
    study = study_of(nx.grid_2d_graph(9, 20), BreakUpSettings(25))
    with pytest.raises(Cancelled):
        last(break_up.best_group(study, progress, effort=1000))


def test_answers_only_get_better_and_a_longer_search_goes_on_from_the_last(without_proofs):
    study = study_of(nx.watts_strogatz_graph(120, 6, 0.2, seed=2), BreakUpSettings(24))
    first = list(best_group_with_curves(study, SILENT, 0.02))
    longer = list(best_group_with_curves(study, SILENT, 1e-4, first[-1]))
    pairs = [each.after.pairs for each in first + longer]
    assert pairs == sorted(pairs, reverse=True)
    assert pairs[0] > pairs[-1]
    best = [point.pairs for point in longer[-1].curves[Strategy.BEST]]
    assert best == sorted(best, reverse=True)
    for curve in first[-1].curves.values():
        assert all(own <= point.pairs for own, point in zip(best, curve, strict=True))
    assert not longer[-1].proved_sizes


def test_only_links_are_the_cut_vertices():
    for seed in range(60):
        graph = nx.gnm_random_graph(14, 15, seed)
        found = cut_vertices(from_networkx(graph, None, None)).nonzero()[0]
        assert set(found.tolist()) == set(nx.articulation_points(graph))


def test_the_curves_choose_anew_and_the_best_lies_lowest():
    graph = nx.convert_node_labels_to_integers(nx.florentine_families_graph())
    curves = last(best_group_with_curves(study_of(graph, BreakUpSettings(4)), SILENT)).curves
    for strategy, score in (
        (Strategy.DEGREE, lambda rest: dict(rest.degree)),
        (Strategy.BETWEENNESS, nx.betweenness_centrality),
    ):
        for earlier, point in pairwise(curves[strategy]):
            scores = score(graph.subgraph(set(graph) - set(earlier.group)))
            assert scores[point.group[-1]] == pytest.approx(max(scores.values()))
            assert point.pairs == pairs_left(graph, point.group)
    assert [point.pairs for point in curves[Strategy.BEST]] == [
        min(pairs_left(graph, group) for group in combinations(graph, size)) for size in range(5)
    ]


def test_the_removed_are_neither_counted_nor_chosen():
    study = study_of(nx.path_graph(7), BreakUpSettings(1))
    study = replace(study, scenario=study.scenario.removing([3]))
    found = last(break_up.best_group(study, SILENT))
    assert (found.before.pairs, found.after.pairs, found.after.group) == (6, 3, (1,))
    with pytest.raises(ShapleyError, match="among 6 people"):
        next(break_up.best_group(replace(study, removal=BreakUpSettings(7)), SILENT))


@pytest.mark.parametrize(("name", "size", "optimum"), known_optima())
def test_the_search_alone_reaches_the_known_optima(name, size, optimum, without_proofs):
    study = replace(outside_study(NETWORKS / "social" / name), removal=BreakUpSettings(size))
    assert optimum in (found.after.pairs for found in break_up.best_group(study, SILENT))


@pytest.mark.parametrize(("name", "size", "optimum"), known_optima())
def test_the_known_optima_are_proved(name, size, optimum):
    study = replace(outside_study(NETWORKS / "social" / name), removal=BreakUpSettings(size))
    found = last(break_up.best_group(study, SILENT))
    assert (found.after.pairs, found.is_proved) == (optimum, True)


@needs_networks
def test_one_huge_weight_hides_neither_a_better_group_nor_a_member(without_proofs):
    study = outside_study(NETWORKS / "social" / "hijackers61.txt")
    hub = int(study.network.degrees.argmax())
    study = replace(
        study, scenario=study.scenario.with_weights({hub: 1e9}), removal=BreakUpSettings(4)
    )
    found = last(break_up.best_group(study, SILENT))
    without_hub = replace(
        study, scenario=study.scenario.removing([hub]), removal=BreakUpSettings(3)
    )
    counter = PairCounter(without_hub.scenario)
    best = best_of_all(counter, without_hub.scenario.present, 3, 1e9, SILENT)
    assert found.after.pairs == counter.remains(best).pairs
    assert not found.spare


@needs_networks
def test_the_betweenness_curve_is_the_published_one():
    study = outside_study(NETWORKS / "social" / "montagna_meetings.txt")
    answers = best_group_with_curves(replace(study, removal=BreakUpSettings(8)), SILENT)
    curve = next(each for each in answers if Strategy.BETWEENNESS in each.curves).curves
    largest = [point.component_sizes[0] for point in curve[Strategy.BETWEENNESS][1:]]
    assert largest == [88, 68, 66, 46, 39, 38, 36, 24]


@pytest.mark.parametrize(
    ("graph", "size", "spare", "replaceable"),
    [(nx.star_graph(5), 3, 2, 0), (nx.cycle_graph(7), 2, 0, 2), (nx.path_graph(5), 1, 0, 0)],
)
def test_members_who_are_named_for_no_reason_are_known(graph, size, spare, replaceable):
    found = last(break_up.best_group(study_of(graph, BreakUpSettings(size)), SILENT))
    assert (len(found.spare), len(found.replaceable)) == (spare, replaceable)
    assert pairs_left(graph, set(found.after.group) - set(found.spare)) == found.after.pairs
