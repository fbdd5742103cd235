"""Checks for the answers of How sure, who links two, subgroups and Over time."""

import re
from copy import deepcopy
from functools import lru_cache
from itertools import combinations

import networkx as nx

from tests.claims.facts import State, without
from tests.claims.registry import claim, is_list_of, is_share


# How sure. The shares themselves are checked beside the shaking.
def sure_ones(facts, share):
    shares, people = facts.answer.top_share, facts.now.model.people
    rivals = [(at, each.name) for at, each in enumerate(people) if facts.answer.rivals[at]]
    return {name: shares[at] for at, name in rivals if shares[at] > int(share[:-2]) / 100}


_OFTEN = "in the top <n> in over <%> of <n> runs(?:, within the largest group)?"


@claim(f"Nobody stays {_OFTEN}; (\\w+) comes closest, with <%>")
def _(facts, top, share, runs, name, closest):
    everyone = sure_ones(facts, "-1 %")
    is_right = not sure_ones(facts, share) and everyone[name] == max(everyone.values())
    return (
        is_right
        and is_share(closest, everyone[name])
        and (top, runs) == (facts.answer.perturbation.top, facts.answer.runs)
    )


@claim(
    f"<who> stays? {_OFTEN}(?:; the other (?:place is|<n> places are) (open)|(, since some "
    f"share a rank))?"
)
def _(facts, names, top, share, runs, others, is_open, is_shared):
    sure = sure_ones(facts, share)
    places = min(top, int((facts.answer.rivals & (facts.answer.low > 0)).sum()))
    return (
        is_list_of(names, sure)
        and (top, runs) == (facts.answer.perturbation.top, facts.answer.runs)
        and max(0, places - len(sure)) == ((others or 1) if is_open else 0)
        and bool(is_shared) == (len(sure) > top)
    )


@claim(
    "In each run, every tie is dropped with a chance of <n> %, <n> % more ties are added between "
    "people who share a contact, and (?:the weights stay as they are|every weight is off by up "
    "to <n> %)"
)
def _(facts, dropped, added, spread):
    perturbation = facts.answer.perturbation
    are_given = {weight for _, weight in facts.graph.nodes(data="weight")} != {1}
    expected = 20 if are_given and facts.options.game.uses_weights else None
    return (dropped, added, spread) == (
        100 * perturbation.false_ties,
        100 * perturbation.missing_ties,
        expected,
    )


@claim(
    "Marked as (certain), and never dropped: <n> tie<s>",
    "Marked as (doubtful), and dropped in 50 % of runs: <n> tie<s>",
)
def _(facts, mark, count):
    return count == [each for *_, each in facts.graph.edges(data="mark")].count(mark)


# Who links two people. The shares are held against brute force beside their code.
def _apart_from_their_tie(facts):
    return nx.restricted_view(facts.graph, [], [tuple(facts.subject)])


@claim(
    r"(\w+) and (\w+) are (tied directly)(, and no route through others joins them)?",
    r"(\w+) and (\w+) are (not linked at all)()",
)
def _(facts, one, other, how, alone):
    has_route = nx.has_path(_apart_from_their_tie(facts), one, other)
    is_direct = how == "tied directly"
    is_right = {one, other} == facts.subject and facts.graph.has_edge(one, other) == is_direct
    return is_right and has_route == (is_direct and not alone)


def _separating(facts, size):
    """The sets of so many others whose removal parts the two."""
    graph = _apart_from_their_tie(facts)
    sets = combinations(set(graph) - facts.subject, size)
    return [each for each in sets if not nx.has_path(without(graph, each), *facts.subject)]


@claim(
    "(Apart from that tie, e|E)very route between them passes through <who>, so no two are "
    "independent"
)
def _(facts, start, names):
    is_right = facts.graph.has_edge(*facts.subject) == (start != "E") and not _separating(facts, 0)
    return is_right and is_list_of(names, [each for (each,) in _separating(facts, 1)])


@claim(
    "(Apart from that tie, )?<n> routes between them share no person, so nobody is on all routes"
)
def _(facts, start, routes):
    """By Menger's theorem, it takes as many people to part the two."""
    is_right = facts.graph.has_edge(*facts.subject) == bool(start) and routes > 1
    return is_right and _separating(facts, routes) and not _separating(facts, routes - 1)


# Subgroups.
def _subgroups(facts):
    groups = {}
    for at, number in enumerate(facts.answer.numbers):
        groups.setdefault(number, set()).add(facts.now.model.people[at].name)
    return [group for number, group in groups.items() if number]


@claim("Found <n> subgroup<s> of two or more people")
def _(facts, count):
    return count == sum(len(group) > 1 for group in _subgroups(facts))


@claim("The pattern is weak: its modularity is <x>, and shuffled ties give <x>")
def _(facts, own, by_chance):
    graph = facts.graph
    modularity = nx.community.modularity(graph, _subgroups(facts), None) if graph.size() else 0
    return abs(float(own) - modularity) < 0.0051 and modularity < max(0.3, float(by_chance) + 0.056)


@claim("Highest in the ranking: <who>")
def _(facts, text):
    ranks = {name: facts.now.ranks[name] for name in facts.subject if name in facts.now.ranks}
    said = re.findall(r"(\w+) \(rank (\d+)\)", text)
    best = sorted(ranks.values())[:3]
    is_right = [ranks[name] for name, _ in said] == [int(rank) for _, rank in said] == best
    return is_right and is_list_of(
        re.sub(r" \(.*?\)", "", text), [n for n in ranks if ranks[n] <= best[-1]]
    )


@claim("Tied to the rest through <who>")
def _(facts, text):
    counts = {name: len(set(facts.graph[name]) - facts.subject) for name in facts.subject}
    said = re.findall(r"(\w+) \((\d+) ties?\)", text)
    most = sorted(counts.values(), reverse=True)[: len(said)]
    is_right = [counts[name] for name, _ in said] == [int(count) for _, count in said] == most
    return is_right and is_list_of(re.sub(r" \(.*?\)", "", text), [n for n in counts if counts[n]])


# Over time, by the months of the model's rows.
_MONTHS = ["January", "February", "March"]


@lru_cache(maxsize=1)
def _leaders_by_month(facts, is_cumulative):
    """Each month's leader, or None for a month in which nobody is first alone."""
    months, leaders = {row.month for row in facts.now.model.counted()}, {}
    for month in range(min(months), max(months) + 1):
        model = deepcopy(facts.now.model)
        model.months = range(1 if is_cumulative else month, month + 1)
        if (state := State(model, facts.options)).graph:
            first = state.ranked(1)
            leaders[_MONTHS[month - 1]] = first.pop() if len(first) == 1 else None
    return leaders


def _months_in(facts, how, text):
    assert (how == "up to") == facts.answer.is_cumulative
    return _MONTHS if text == "January to March" else re.split(", | and ", text)


@claim(r"(\w+ leads (?:in|up to) .*)")
def _(facts, text):
    clauses = re.findall(r"(P\d+)(?: leads)? (in|up to) (.+?)(?=[,;] P|$)", text)
    said = {month: name for name, *when in clauses for month in _months_in(facts, *when)}
    return said == {
        month: name
        for month, name in _leaders_by_month(facts, facts.answer.is_cumulative).items()
        if name
    }


@claim("Nobody is clearly first (in|up to) (.*)")
def _(facts, *when):
    return _months_in(facts, *when) == [
        m for m, name in _leaders_by_month(facts, facts.answer.is_cumulative).items() if not name
    ]


@claim("So far, <n> of <n> periods are ranked")
def _(facts, done, count):
    return done == len(facts.answer.ranked) < count
