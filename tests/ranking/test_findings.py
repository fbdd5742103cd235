from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from shapley_gui.engine.request import Method
from shapley_gui.formats.options import GUESS_ALL, Repeats
from shapley_gui.formats.source import Source
from shapley_gui.games import Game, Index
from shapley_gui.notices import listing
from shapley_gui.progress import SILENT
from shapley_gui.ranking.advice import advice_on, close_leaders, close_leaders_advice
from shapley_gui.ranking.comparison import compare
from shapley_gui.ranking.cut_vertices import cut_vertices
from shapley_gui.ranking.findings import (
    describe_changes,
    describe_leaders,
    describe_selection,
    explain_value,
    gainers_and_losers,
    percent,
)
from shapley_gui.ranking.ranker import Ranker, last
from shapley_gui.ranking.second_opinion import second_opinion
from shapley_gui.study.difference import edits_between
from shapley_gui.study.edits.merging import merge
from shapley_gui.study.edits.record_edits import with_record
from shapley_gui.study.files.examples import EXAMPLES
from shapley_gui.study.files.from_networkx import from_networkx
from shapley_gui.study.files.people_table import with_vertex_table
from shapley_gui.study.options import Components, Options
from shapley_gui.study.study import Study
from tests.outside_data import NETWORKS
from tests.questions.outside import outside_study
from tests.samples import opened, spider


def study_of(graph, options=None):
    return replace(
        Study.of("graph", from_networkx(graph, "weight", None)), options=options or Options()
    )


def ranked(study):
    return last(Ranker().rank(study, SILENT))


def without(study, *vertices, options=None):
    edited = replace(
        study, scenario=study.scenario.removing(vertices), options=options or study.options
    )
    return compare(ranked(edited), ranked(study), study.options.measure)


def test_places_are_counted_among_those_ranked_both_times():
    for seed in range(25):
        graph = nx.gnm_random_graph(11, 13, seed)
        nx.set_node_attributes(graph, {node: 1 + node / 7 for node in graph}, "weight")
        found = without(study_of(graph), seed % 11)
        both = np.flatnonzero((found.before.ranks > 0) & (found.now.ranks > 0))
        before, now = found.before.values[both], found.now.values[both]
        moves = [
            (before > old).sum() - (now > new).sum() for old, new in zip(before, now, strict=True)
        ]
        assert found.moves[both].tolist() == moves
        assert np.isnan(np.delete(found.moves, both)).all()


def test_a_group_that_is_cut_off_and_ranked_by_itself_has_not_risen():
    found = without(study_of(nx.barbell_graph(4, 3), Options(components=Components.EACH)), 5)
    assert found.moves[[8, 9, 10]].max() <= 1  # They pass only the end of the broken bridge.
    assert sorted(found.cut_off) == [6, 7, 8, 9, 10]


def test_sampling_noise_is_no_move():
    options = Options(method=Method.RANDOM, samples=3000)
    graph = nx.les_miserables_graph()
    graph.add_node("Nobody")
    found = without(study_of(graph, options), 77, options=replace(options, seed=1))
    assert (found.before.ranks != found.now.ranks).sum() > 20
    assert not np.nan_to_num(found.moves).any()


@pytest.mark.skipif(not NETWORKS.exists(), reason="other people's data is not part of this project")
def test_the_hijackers_without_al_omari():
    study = outside_study(NETWORKS / "real" / "911_hijackers19_edges.txt")
    weights = Source.from_path(NETWORKS / "real" / "911_weights_attr.csv")
    study = with_vertex_table(study, weights, GUESS_ALL, SILENT)
    labels = study.network.labels
    omari, moqed = (
        next(at for at, name in enumerate(labels) if part in name) for part in ("Omari", "Moqed")
    )
    found = without(study, omari)
    assert found.moves[moqed] == 0
    assert moqed not in gainers_and_losers(found, 19)[0]
    assert "Waleed Alshehri (was rank 3)" in describe_changes(found, labels)[0]


def test_what_happened_counts_the_pairs():
    found = without(study_of(nx.path_graph("abcde")), 3)
    assert describe_changes(found, tuple("abcde")) == [
        "Cut off from the main group: e (was rank 4).",
        "Of the connected pairs, 70 % are lost: 3 of 10 are left.",
    ]


@pytest.mark.parametrize(
    ("graph", "vertex", "expected"),
    [
        (nx.path_graph(5), 0, "Hangs on one tie, to 1, and links nobody else."),
        (nx.path_graph(9), 4, "The only link between 2 parts of the network. Has 2 ties."),
        (nx.path_graph(12), 5, "The only link for 1, 2 and 3 more. Has 2 ties."),
        (nx.cycle_graph(5), 0, "One of the only two contacts of 1 and 4."),
        (nx.complete_graph(4), 0, "Has 3 ties, but all these contacts are tied to each other"),
        (
            nx.wheel_graph(6),
            0,
            "Has 5 ties, and is a go-between for 5 pairs",
        ),
    ],
)
def test_why(graph, vertex, expected):
    assert explain_value(study_of(graph).scenario, Game.CONN, vertex).startswith(expected)


def test_why_mentions_a_weight_only_where_it_counts():
    scenario = study_of(nx.path_graph(5)).scenario.with_weights({0: 9})
    assert "Weighs 9, more than the usual 1" in explain_value(scenario, Game.WCONN2, 0)
    assert "weight" not in explain_value(scenario, Game.CONN, 0)


def test_a_selection_is_summed_up():
    assert describe_selection(study_of(nx.path_graph(6)).scenario, [2, 3]) == (
        "They have 1 tie among them and 2 to others. "
        "Without them, 67 % of the others' pairs lose touch."
    )


def test_a_shared_first_place_is_told_as_shared():
    ranking = ranked(study_of(nx.path_graph("abcd")))
    assert "b and c share first place" in describe_leaders(ranking, Options().measure)


def test_a_share_is_never_rounded_to_none_or_all():
    assert list(map(percent, (0, 0.001, 0.999, 1))) == ["0 %", "under 1 %", "over 99 %", "100 %"]


@pytest.mark.parametrize(
    ("graph", "cause", "better"),
    [
        (spider(), "each is someone's only link", Game.PAIRS),
        (
            nx.complete_graph(9),
            "9 people lead with almost equal values: there is a way round",
            None,
        ),
    ],
)
def test_close_leaders_are_counted_and_explained(graph, cause, better):
    study = study_of(graph)
    leaders = close_leaders(ranked(study), study.options.measure)
    advice = close_leaders_advice(leaders, study.options.game, cut_vertices(study.network))
    assert cause in advice.text
    assert advice.better_game is better


def test_a_clear_leader_needs_no_notice():
    assert not len(close_leaders(ranked(study_of(nx.star_graph(20))), Options().measure))


def test_names_with_commas_stay_apart():
    assert listing(["Fox, G.", "Penn, W.", "Fell, M."]) == "Fox, G.; Penn, W. and Fell, M."


def test_a_banzhaf_value_that_fell_is_no_gain():
    study = replace(EXAMPLES[0].study(), options=Options(index=Index.BANZHAF))
    found = without(study, int(ranked(study).order(study.options.measure)[0]))
    both = np.flatnonzero(np.isfinite(found.gains)).tolist()
    true_gains = [
        float(found.now.true_value(at)) - float(found.before.true_value(at)) for at in both
    ]
    assert np.sign(found.gains[both]).tolist() == np.sign(true_gains).tolist()


def test_a_merger_is_neither_damage_nor_new_ties():
    study = study_of(nx.path_graph("abcde"))
    merged = replace(study, scenario=merge(study.scenario, [1, 2], 1, 1).scenario)
    found = compare(ranked(merged), ranked(study), study.options.measure)
    assert describe_changes(found, tuple("abcde")) == [
        "No pair has lost touch, and the 10 connected pairs are now 6."
    ]
    assert edits_between(study.scenario, merged.scenario) == "Merged: c into b."
    assert np.isnan([found.gains[1], found.moves[1]]).all()  # Half of b is no earlier b.


@pytest.mark.parametrize(
    ("links", "said"), [(5, "5 of them are someone's only"), (4, "says little")]
)
def test_only_links_explain_a_crowd_if_most_of_it_are_such(links, said):
    assert said in close_leaders_advice(np.arange(8), Game.CONN, np.arange(20) < links).text


def test_rewiring_loses_pairs_though_their_number_stays():
    study = study_of(nx.Graph(["pq", "xy"]), Options(components=Components.EACH))
    rewired = with_record(with_record(study.scenario.removing(ties=[0, 1]), 0, 2), 1, 3)
    found = compare(ranked(replace(study, scenario=rewired)), ranked(study), study.options.measure)
    assert describe_changes(found, tuple("pqxy"))[-2:] == [
        "Of the connected pairs, 100 % are lost: 0 of 2 are left.",
        "In all, the network now has 2 connected pairs.",
    ]


def test_a_gain_within_the_error_of_sampling_is_none():
    options = Options(method=Method.RANDOM, samples=3000)
    graph = nx.les_miserables_graph()
    graph.add_node("Nobody")
    found = without(study_of(graph, options), 77, options=replace(options, seed=1))
    assert (found.before.values != found.now.values).sum() > 20
    assert sum(map(len, gainers_and_losers(found, 77))) <= 2  # Two intervals may miss each other.


def test_estimates_that_are_all_zero_name_no_leader():
    study = study_of(
        nx.path_graph(200), Options(index=Index.BANZHAF, method=Method.RANDOM, samples=200)
    )
    assert "the estimates say nothing" in describe_leaders(ranked(study), study.options.measure)


@pytest.mark.parametrize("order", [1, -1])
def test_of_two_equally_large_groups_the_order_of_rows_picks_neither(order):
    def leader(rows):
        study = opened("source,target\n" + "\n".join(rows[::order]))
        return study.network.labels[ranked(study).order(study.options.measure)[0]]

    assert leader(["Xi,Yo", "Yo,Zed", "Ada,Bo", "Bo,Cy"]) == "Bo"
    assert leader(["Xi,Yo", "Yo,Zed", "Xi,Zed", "Ada,Bo", "Bo,Cy"]) in ("Xi", "Yo", "Zed")


@pytest.mark.skipif(not NETWORKS.exists(), reason="other people's data is not part of this project")
@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("real/911_associates.xlsx", "first place goes to Mohamed Atta"),
        ("paper/ise_extended.gr", "Removing its first 5"),
    ],
)
def test_other_leaders_by_connected_pairs_are_named(name, said):
    study = outside_study(NETWORKS / name)
    ranking = ranked(study)
    advice = advice_on(study, ranking, second_opinion(study, ranking.partition, SILENT))
    assert [each.better_game for each in advice if said in each.text] == [Game.PAIRS]


def test_names_that_run_from_right_to_left_are_isolated():
    study = opened("source,target\nAda,محمد\nعمر,Bo\nAda,Bo\n")
    rows = [study.scenario.find_tie(0, 1), study.scenario.find_tie(2, 3)]
    assert edits_between(study.scenario, study.scenario.removing([1, 2], rows)) == (
        "Removed: \u2068محمد\u2069 and \u2068عمر\u2069. "
        "Ties removed: Ada – \u2068محمد\u2069 and \u2068عمر\u2069 – Bo."
    )


def test_a_typed_strength_is_in_the_account_and_one_that_a_merger_gave_is_not():
    case = opened(
        "source,target,weight\nAda,Cy,1\nAl,Cy,2\nAl,Di,3\n", repeats=Repeats.SUM
    ).scenario
    merged = case.merging([[0, 2]])
    typed = merged.with_strengths({merged.find_tie(0, 3): 9})
    assert edits_between(case, typed) == "Merged: Al into Ada. Strengths changed: Ada – Di."
