import random
from collections import Counter
from dataclasses import replace
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from shapley_gui import rank_robustness, shapley_values
from shapley_gui.engine.request import Method
from shapley_gui.games import Game
from shapley_gui.progress import SILENT
from shapley_gui.questions import perturbation
from shapley_gui.questions.how_sure import SMALL_NOISE, _RankHistogram, how_sure
from shapley_gui.questions.how_sure_sentences import what_doubt_means, who_stays
from shapley_gui.questions.perturbation import Perturber
from shapley_gui.ranking.ranker import Ranker, last
from shapley_gui.records import Certainty
from shapley_gui.study.files.from_networkx import from_networkx
from shapley_gui.study.options import Components, Options
from shapley_gui.study.question_settings import Perturbation
from shapley_gui.study.study import Study
from tests.samples import marked

KITE = nx.krackhardt_kite_graph()


def study_of(graph, **fields):
    return replace(Study.of("graph", from_networkx(graph, "weight", "weight")), **fields)


def robustness(study):
    return last(how_sure(study, last(Ranker().rank(study, SILENT)), SILENT))


def open_pairs(graph):
    return [
        (u, v)
        for u, v in combinations(graph, 2)
        if not graph.has_edge(u, v) and set(graph[u]) & set(graph[v])
    ]


def plain_run(graph, chance):
    """With 20 % false ties, 3 of 18 missing, and weights off by 30 %."""
    copy = nx.Graph()
    copy.add_nodes_from((node, {"weight": chance.uniform(0.7, 1.3)}) for node in graph)
    copy.add_edges_from(tie for tie in graph.edges if chance.random() >= 0.2)
    copy.add_edges_from(chance.sample(open_pairs(graph), 3))
    values = shapley_values(copy.subgraph(max(nx.connected_components(copy), key=len)), "wconn2")
    return [
        1 + sum(other > values[node] for other in values.values()) if node in values else len(graph)
        for node in graph
    ]


def test_shares_and_ranges_match_a_plain_simulation():
    chance, runs = random.Random(0), 500
    ranks = np.array([plain_run(KITE, chance) for _ in range(runs)])
    found = rank_robustness(
        KITE, "wconn2", runs=runs, top=3, false_ties=0.2, missing_ties=1 / 6, weight_spread=0.3
    )
    for node, own in zip(KITE, ranks.T, strict=True):
        share = (own <= 3).mean()
        error = np.sqrt(2 * max(share * (1 - share), 0.01) / runs)
        assert found[node]["top_share"] == pytest.approx(share, abs=3.5 * error)
        assert np.percentile(own, 1) <= found[node]["rank_low"] <= np.percentile(own, 10)
        assert np.percentile(own, 90) <= found[node]["rank_high"] <= np.percentile(own, 99)


def test_the_histogram_gives_the_percentiles_of_what_it_was_given():
    chance = np.random.default_rng(0)
    runs = chance.integers(0, 7, (83, 6))
    histogram = _RankHistogram(np.ones(6, np.int64), np.full(6, 6), 2)
    for done, ranks in enumerate(runs, 1):
        histogram.add(ranks)
        if done % 20 in (1, 0, 3):
            places = np.where(runs[:done] > 0, runs[:done], 6)
            low, high, share = histogram.summary()
            assert [low.tolist(), high.tolist()] == np.percentile(
                places, [5, 95], axis=0, method="inverted_cdf"
            ).tolist()
            assert share == pytest.approx((places <= 2).mean(axis=0))


@pytest.mark.parametrize("method", [Method.AUTO, Method.RANDOM])
@pytest.mark.parametrize("components", Components)
def test_with_nothing_shaken_no_rank_moves(method, components):
    options = Options(components=components, method=method, samples=200)
    graph = nx.disjoint_union(KITE, nx.path_graph(3))
    found = robustness(study_of(graph, options=options, perturbation=Perturbation(0, 0, 0, 20, 2)))
    assert found.low.tolist() == found.high.tolist() == found.ranks.tolist()
    assert found.top_share.tolist() == [float(0 < rank <= 2) for rank in found.ranks]


@pytest.mark.parametrize("components", [Components.LARGEST, Components.EACH])
def test_someone_who_is_cut_off_counts_as_last_and_never_as_top(components):
    study = study_of(nx.path_graph(4), options=Options(components=components))
    certain = marked(study.scenario, [0, 1], Certainty.CERTAIN)
    found = robustness(replace(study, scenario=certain, perturbation=Perturbation(1, 0, 0, 10, 9)))
    assert (found.low.tolist(), found.top_share.tolist()) == ([2, 1, 2, 4], [1, 1, 1, 0])


@pytest.mark.parametrize("most_listed", [0, 10**6])
def test_a_copy_follows_the_assumptions(monkeypatch, most_listed):
    monkeypatch.setattr(perturbation, "_MAX_PATHS_TO_LIST", most_listed)
    scenario = study_of(KITE).scenario.removing(ties=[2])
    scenario = marked(marked(scenario, [0], Certainty.CERTAIN), [1], Certainty.DOUBTFUL)
    ties = list(map(tuple, scenario.network.ties.tolist()))
    perturber, runs = Perturber(scenario, Perturbation(0.1, 0.1, 0.2)), 2000
    copies = [perturber.copy(3, run) for run in range(runs)]
    seen = Counter(tuple(tie) for copy in copies for tie in copy.ties.tolist())
    shares = [seen.pop(tie, 0) / runs for tie in ties]
    assert (shares[0], shares[2]) == (1, 0)
    assert shares[1:2] + shares[3:] == pytest.approx([0.5] + [0.9] * 15, abs=0.035)
    rest = nx.restricted_view(KITE, [], [ties[2]])
    assert set(seen) == set(open_pairs(rest)) - {ties[2]}
    evenly = 1.7 / len(seen)
    assert [count / runs for count in seen.values()] == pytest.approx(
        [evenly] * len(seen), abs=0.03
    )
    weights = np.concatenate([copy.weights for copy in copies])
    assert np.percentile(weights, [0, 25, 50, 100]) == pytest.approx([0.8, 0.9, 1, 1.2], abs=0.01)


def test_a_seed_repeats_a_run_and_another_does_not():
    one, again, other = (rank_robustness(KITE, runs=40, seed=seed) for seed in (1, 1, 2))
    assert one == again != other


def test_sampled_copies_are_owned_up_to_and_their_noise_is_kept_small():
    options = Options(Game.PAIRS, method=Method.RANDOM, samples=2000)
    study = study_of(KITE, options=options, perturbation=Perturbation(runs=10))
    found = robustness(study)
    assert found.sampled_runs == found.runs == 10
    assert found.noise <= SMALL_NOISE
    assert "had to be sampled" in what_doubt_means(found)


def test_a_forced_method_drops_no_copy_that_it_could_not_do():
    study = study_of(
        KITE, options=Options(Game.WCONN1, method=Method.SWEEP), perturbation=Perturbation(runs=9)
    )
    assert robustness(study).runs == 9


def test_the_sentence_counts_the_open_places():
    study = study_of(nx.star_graph(9), perturbation=Perturbation(runs=60, top=3))
    assert who_stays(robustness(study), study.network.labels) == (
        "0 stays in the top 3 in over 90 % of 60 runs; the other 2 places are open."
    )


def test_the_first_of_a_tiny_group_is_no_leader():
    graph = nx.disjoint_union(nx.star_graph(9), nx.path_graph(2))
    study = study_of(
        graph, options=Options(components=Components.EACH), perturbation=Perturbation(runs=20)
    )
    assert set(robustness(study).leaders().tolist()) == set(range(10))


def test_weights_that_nobody_gave_are_shaken_only_on_request():
    graph, still = nx.cycle_graph(6), {"false_ties": 0, "missing_ties": 0, "runs": 30, "top": 1}
    shares = [
        rank_robustness(graph, "pairs", **still, **asked)[0]["top_share"]
        for asked in ({}, {"weight_spread": 0.2})
    ]
    assert shares[0] == 1 > shares[1]
