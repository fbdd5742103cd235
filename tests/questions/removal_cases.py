"""Random cases for Break up, and its definition in plain networkx and exact fractions."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, combinations
from operator import mul

import networkx as nx

from shapley_gui.questions.break_up import removable_people
from shapley_gui.questions.pair_count import PairCounter
from shapley_gui.study.files.from_networkx import from_networkx
from shapley_gui.study.question_settings import BreakUpSettings
from shapley_gui.study.study import Study

WEIGHTS_OF_0_OR_MORE = (
    [1],
    [0, 1, 2.5, 7],
    [0.1, 0.2, 0.3],
    [1, 1, 1, 2, 1e9],
    [0, 0.01, 3.14159, 1e9, 1e12],
    [1e-200, 3e-200],
)
ANY_WEIGHTS = (*WEIGHTS_OF_0_OR_MORE, [-3, -1, 0.5, 2], [-1, 0, 1], [-1e9, -1, 1, 2, 1e9])


def pairs_left(graph, gone):
    rest, pairs = nx.Graph(), 0
    rest.add_edges_from((u, v) for u, v in graph.edges if u not in gone and v not in gone)
    for piece in nx.connected_components(rest):
        weights = [graph.nodes[node].get("exact", 1) for node in piece]
        pairs += sum(map(mul, weights[1:], accumulate(weights)))
    return pairs


def fewest_pairs(graph, among, size):
    return min(pairs_left(graph, group) for group in combinations(among, size))


def random_case(seed, weights=ANY_WEIGHTS, most=10):
    """(graph, who may be removed, how many). The sparse ones have several components."""
    chance = random.Random(seed)
    graph = nx.gnp_random_graph(chance.randint(1, most), chance.choice([0.15, 0.3, 0.6]), seed)
    choices = chance.choice(weights)
    for _, attributes in graph.nodes(data=True):
        weight = chance.choice(choices)
        attributes.update(weight=weight, exact=Fraction(str(weight)) if weight % 1 else int(weight))
    among = [node for node in graph if seed % 3 or chance.random() < 0.7] or [0]
    return graph, frozenset(among), chance.randint(1, min(4, len(among)))


def study_of(graph, removal):
    return replace(Study.of("graph", from_networkx(graph, "weight", None)), removal=removal)


def problem_of(graph, among):
    study = study_of(graph, BreakUpSettings(1, among))
    return PairCounter(study.scenario), removable_people(study.scenario, study.removal)
