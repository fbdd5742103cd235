"""Reads each sentence back, and checks what it claims with networkx and brute force."""

import inspect
import re
from collections import Counter
from dataclasses import replace

import networkx as nx
import pytest

from shapley_gui.progress import SILENT
from shapley_gui.questions import break_up_sentences as sentences
from shapley_gui.questions.break_up import best_group
from shapley_gui.questions.group_finder import GroupFinder
from shapley_gui.study.question_settings import BreakUpSettings
from tests.questions.removal_cases import fewest_pairs, pairs_left, random_case, study_of


def numbers_in(text):
    return [int(each) for each in re.findall(r"\d+", text)]


class Claims:
    """Has a method for each sentence, which returns the kinds of claim that it has checked."""

    def __init__(self, graph, among, answer):
        self.graph, self.among, self.answer = graph, among & set(graph), answer
        self.is_limited = answer.removal.among is not None
        self.group = set(answer.after.group)
        self.left = pairs_left(graph, self.group)
        self.labels = tuple(f"v{each}" for each in range(answer.scenario.network.size))

    def is_best(self):
        return self.left == fewest_pairs(self.graph, self.among, len(self.group))

    def verdict(self):
        pattern = r"Group of (\d+) to remove \(best (possible|found)( among those chosen)?\)"
        size, how, limited = re.fullmatch(pattern, sentences.verdict(self.answer)).groups()
        assert int(size) == len(self.group & self.among) == len(self.group)
        assert bool(limited) == self.is_limited
        assert (how == "possible") == self.answer.is_proved
        assert how == "found" or self.is_best()
        yield how

    def how_good(self):
        claim, reason = sentences.how_good(self.answer).split(": ")
        if not self.answer.is_proved:
            assert claim == "A better group may exist"
            yield "searched, and best" if self.is_best() else "searched, and not best"
            return
        assert (
            claim == "No group does better at this size" + self.is_limited * " among those chosen"
        )
        assert self.is_best()
        if "no pair" in reason:
            assert self.left == 0
        if "tree" in reason:
            assert min(dict(self.graph.nodes(data="weight")).values()) >= 0
        yield reason

    def what_is_left(self):
        pattern = (
            r"Removing (them|this person) leaves (\S+) of (\S+) connected pairs"
            r"(, counted by weight)?(?: \((.+) %\))?\."
        )
        who, left, before, weighted, share = re.fullmatch(
            pattern, sentences.what_is_left(self.answer)
        ).groups()
        whole = pairs_left(self.graph, ())
        assert (who == "them") == (len(self.group) > 1)
        for text, pairs in ((left, self.left), (before, whole)):
            assert float(text.replace(",", "")) == pytest.approx(float(pairs), rel=5e-4, abs=0)
        assert bool(weighted) == any(weight != 1 for _, weight in self.graph.nodes(data="weight"))
        if share == "under 1":
            assert 0 < self.left / whole < 0.01
        elif share == "over 99":
            assert 0.99 < self.left / whole <= 1
        elif share:
            assert abs(int(share) - 100 * self.left / whole) <= 0.5 + 1e-9
        yield "a share" if share else "no share"

    def other_choices(self):
        pattern = (
            r"(?: Fewer would do: removing (.+) adds nothing\.)?"
            r"(?: Someone else would do just as well in place of (.+)\.)?"
        )
        found = re.fullmatch(pattern, sentences.other_choices(self.answer, self.labels))
        spare, replaceable = (set(numbers_in(names)) for names in found.groups(""))
        assert spare | replaceable <= self.group
        assert pairs_left(self.graph, self.group - spare) == self.left
        for member in self.group - spare:
            others = self.group - {member}
            swapped = {pairs_left(self.graph, others | {each}) for each in self.among - self.group}
            assert (member in replaceable) == (self.left in swapped)
            assert spare or pairs_left(self.graph, others) != self.left
        yield from ["spare"] * bool(spare) + ["replaceable"] * bool(replaceable)

    def components_left(self):
        rest = nx.restricted_view(self.graph, self.group, ())
        sizes = sorted(map(len, nx.connected_components(rest)), reverse=True)
        pieces = [size for size in sizes if size > 1]
        pattern = (
            r"What remains: (?:(\d+) pieces?(, the largest)? of ([\d, and]+) people)?(?:, and )?"
            r"(?:(\d+) (?:person|people) with no tie)?(nobody)?\."
        )
        count, cut_short, listed, alone, nobody = re.fullmatch(
            pattern, sentences.components_left(self.answer)
        ).groups("")
        assert (int(count or 0), int(alone or 0)) == (len(pieces), sizes.count(1))
        assert numbers_in(listed) == (pieces[:3] if cut_short else pieces)
        assert bool(nobody) == (not sizes)
        yield "many pieces" if cut_short else "nobody" if nobody else "few pieces"


def sentence_names():
    return [
        name
        for name, function in inspect.getmembers(sentences, inspect.isfunction)
        if function.__module__ == sentences.__name__
        and "answer" in inspect.signature(function).parameters
    ]


def cases():
    """Some have a person removed beforehand, who then counts for nothing."""
    for seed in range(220):
        graph, among, size = random_case(seed)
        study = study_of(graph, BreakUpSettings(size, None if len(among) == len(graph) else among))
        if seed % 4 == 0 and len(among) > size:
            study = replace(study, scenario=study.scenario.removing([min(among)]))
            graph.remove_node(min(among))
        yield graph, among, study
    paths = nx.disjoint_union_all(nx.path_graph(size) for size in range(2, 10))
    for graph, size in ((paths, 1), (nx.ladder_graph(7), 2)):
        nx.set_node_attributes(graph, 1, "weight")
        yield graph, frozenset(graph), study_of(graph, BreakUpSettings(size))


def test_every_sentence_of_every_answer_is_true(monkeypatch):
    monkeypatch.setattr(GroupFinder, "_search", lambda *_: ())  # For poor first answers.
    seen = Counter()
    for graph, among, study in cases():
        for answer in best_group(study, SILENT):
            claims = Claims(graph, among, answer)
            for name in sentence_names():
                seen.update(getattr(claims, name)())
    assert set(seen) == {
        *("possible", "found", "searched, and best", "searched, and not best"),
        *("no pair that counts is left.", "that is proved on a tree decomposition."),
        *("all that could were tried.", "a share", "no share", "spare", "replaceable"),
        *("many pieces", "few pieces", "nobody"),
    }
