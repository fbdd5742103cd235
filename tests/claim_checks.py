"""A check with plain networkx for every sentence that the program writes about a case.

`verify` fails on a sentence that has no check, and test_claims.py fails on wording that no case
brought out. So a new sentence needs an entry here.
"""

import re
from copy import deepcopy
from functools import cached_property
from itertools import combinations
from statistics import median

import networkx as nx
import pytest

from shapley_gui import shapley_values
from shapley_gui.game_words import GAME_NAMES
from shapley_gui.games import Combine, Game

CHECKS = []
_PARTS = {
    "<n>": r"([\d,]*\d)",
    "<x>": r"(-?[\d.e+]*\d)",
    "<%>": r"((?:under |over )?\d+ %)",
    "<who>": r"(.+?)",
    "<s>": "s?",
    "<people>": "(?:person|people)",
}


def claim(*patterns):
    """Registers a check. It gets the facts, and the parts of the sentence in <> or ()."""

    def register(check):
        for pattern in patterns:
            for mark, part in _PARTS.items():
                pattern = pattern.replace(mark, part)
            CHECKS.append((re.compile(pattern), check))
        return check

    return register


def verify(facts, text):
    for sentence in re.split(r"(?<=[.?]) (?=[A-Z0-9“])|\n", text):
        if sentence := sentence.strip().removesuffix("."):
            found = [(m, check) for pattern, check in CHECKS if (m := pattern.fullmatch(sentence))]
            assert found, f"no check for: {sentence}"
            parts, check = found[0]
            assert check(facts, *map(_as_value, parts.groups())), f"false: {sentence}"


def _as_value(part):
    return int(part.replace(",", "")) if part and re.fullmatch(r"[\d,]+", part) else part


def is_list_of(text, expected):
    """Whether "A, B and 3 more" names some of the expected, and counts the rest."""
    *names, last = re.split(", | and ", str(text))
    more = re.fullmatch(r"([\d,]+) more", last)
    names += [last] * (not more)
    count = len(names) + (_as_value(more[1]) if more else 0)
    return len(set(names)) == len(names) and set(names) <= set(expected) and count == len(expected)


def is_share(text, share):
    if text[0] in "uo":
        return 0 < share < 0.01 if text[0] == "u" else 0.99 < share < 1
    number = int(text[:-2])
    return abs(number - 100 * share) <= 0.5 + 1e-9 and (number not in (0, 100) or share in (0, 1))


def connected(graph):
    """The pairs who can reach each other."""
    groups = nx.connected_components(graph)
    return {frozenset(pair) for group in groups for pair in combinations(group, 2)}


def without(graph, people):
    return graph.subgraph(set(graph) - set(people))


def ranks_of(values):
    return {
        name: 1 + sum(other > own + 1e-9 for other in values.values())
        for name, own in values.items()
    }


class State:
    """A case at one moment, from its plain model."""

    def __init__(self, model, options):
        self.model, self.options = model, options
        self.listed, self.graph = model.graph(), model.in_force()

    @cached_property
    def groups(self):
        ids = {each.name: each.id for each in self.model.people}
        return sorted(
            nx.connected_components(self.graph),
            key=lambda group: (
                -len(group),
                -self.graph.subgraph(group).size(),
                min(map(ids.get, group)),
            ),
        )

    @cached_property
    def parts(self):
        which = self.options.components
        return (
            [set(self.graph)]
            if which == "whole"
            else self.groups[: 1 if which == "largest" else None]
        )

    def values_in(self, part, game):
        graph = self.graph.subgraph(part)
        return shapley_values(graph, game, strength="strength", lone=self.options.lone)

    @cached_property
    def values(self):
        each = (self.values_in(part, self.options.game) for part in self.parts)
        return {name: value for values in each for name, value in values.items()}

    @cached_property
    def ranks(self):
        each = (ranks_of({name: self.values[name] for name in part}) for part in self.parts)
        return {name: rank for ranks in each for name, rank in ranks.items()}

    def ranked(self, *places):
        return {name for name in self.parts[0] if self.ranks[name] in places}


class Facts:
    def __init__(self, model, baseline, options):
        self.now, self.then = State(model, options), State(baseline, options)
        self.graph, self.options = self.now.graph, options
        self.subject = None
        """Whom the text is about: a name, or a set of them."""
        self.answer = None
        """The estimates, or the shares, that the text puts into words."""

    def today(self, name):
        """What the person of that name in the baseline is called now."""
        old, new = self.then.model.people, self.now.model.people
        at = next(at for at, each in enumerate(old) if each.name == name and each.owner == at)
        return new[new[at].owner].name if new[at].exists else None

    def earlier(self, values):
        """Values of the baseline under today's names, but for those who became aliases."""
        pairs = zip(self.then.model.people, self.now.model.people, strict=False)
        own = [(old, new) for at, (old, new) in enumerate(pairs) if old.owner == new.owner == at]
        return {new.name: values[old.name] for old, new in own if old.name in values}

    @cached_property
    def kept_pairs(self):
        now = connected(self.graph) | {frozenset([name]) for name in self.graph}
        return sum(frozenset(map(self.today, pair)) in now for pair in connected(self.then.graph))

    @cached_property
    def main_groups(self):
        """The baseline's largest group, and each group now that holds the most of it."""
        old = set(map(self.today, self.then.groups[0]))
        most = max(len(old & group) for group in self.now.groups)
        return old, [
            group if most else set() for group in self.now.groups if len(old & group) == most
        ]

    @cached_property
    def regrouped(self):
        """Those who have other identifiers now than they had."""
        new = self.now.model.people
        was = [each.owner for each in self.then.model.people]
        was += range(len(was), len(new))
        return {
            person.name
            for at, person in enumerate(new)
            if [owner == at for owner in was] != [each.owner == at for each in new]
        }

    @cached_property
    def gains(self):
        before, now = self.earlier(self.then.values), self.now.values
        return {
            name: now[name] - before[name] for name in before.keys() & now.keys() - self.regrouped
        }


# Sentences that are the same for every case, and say nothing about anyone in it.
@claim(
    "Who leads depends on the game",
    "Subgroups are patterns in the recorded ties, and no proof of membership",
    "Each is ranked by itself, so values compare only within a group",
    "It was chosen by most ties, and then by the first id",
    "Multiply all strengths until the least is 1, or let someone alone be worth nothing in .*",
    "Take the Shapley value|Sample more",
    "Places are counted among those who are ranked both times(?:, and were neither .*)?",
    "Whoever is cut off from the ranked group counts as last",
    "This is doubt about the data under these assumptions, not the ± of sampling",
    "The loaded decomposition does not hold every tie now, so a new one was found",
)
def _(facts):
    return True


# Why someone ranks as they do.
@claim("Has no ties, and so holds nobody together")
def _(facts):
    return facts.graph.degree[facts.subject] == 0


@claim("Hangs on one tie, to <who>, and links nobody else")
def _(facts, contact):
    return list(facts.graph[facts.subject]) == [contact]


def pieces_around(facts):
    group = nx.node_connected_component(facts.graph, facts.subject)
    return sorted(nx.connected_components(facts.graph.subgraph(group - {facts.subject})), key=len)


@claim("The only link for <who>")
def _(facts, names):
    *small, main = pieces_around(facts)
    return len(small[-1]) < len(main) and is_list_of(names, set().union(*small))


@claim("The only link between <n> parts of the network")
def _(facts, parts):
    return len(pieces_around(facts)) == parts > 1


@claim("Has <n> ties")
def _(facts, ties):
    return facts.graph.degree[facts.subject] == ties


@claim("One of the only two contacts of <who>")
def _(facts, names):
    graph = facts.graph
    return is_list_of(names, [each for each in graph[facts.subject] if graph.degree[each] == 2])


@claim(
    "Has <n> ties, but all these contacts are tied to each other, and need no go-between",
    "Has <n> ties, and is a go-between for <n> pair<s> of contacts with no tie of their own, "
    "though other routes exist",
)
def _(facts, ties, apart=0):
    contacts = facts.graph.subgraph(facts.graph[facts.subject])
    found = len(contacts), nx.complement(contacts).size(), len(pieces_around(facts))
    return found == (ties, apart, 1)


@claim("Weighs <x>, (more|less) than the usual <x>")
def _(facts, weight, side, usual):
    weights = dict(facts.graph.nodes(data="weight"))
    own, middle = weights[facts.subject], median(weights.values())
    is_right = (own, middle) == (float(weight), float(usual)) and own != middle
    return is_right and (own > middle) == (side == "more") and facts.options.game.uses_weights


@claim("Holds a tie of the greatest strength")
def _(facts):
    own, every = (
        [s for *_, s in facts.graph.edges(of, data="strength")] for of in (facts.subject, None)
    )
    return max(own) == max(every) > min(every)


# Several people.
@claim("They have <n> tie<s> among them and <n> to others")
def _(facts, among, outward):
    theirs = facts.subject & set(facts.graph)
    return (among, outward) == (
        facts.graph.subgraph(theirs).size(),
        nx.cut_size(facts.graph, theirs),
    )


@claim(
    "Nobody else needs them to reach anyone", "Without them, <%> of the others' pairs lose touch"
)
def _(facts, share="0 %"):
    before = {pair for pair in connected(facts.graph) if not pair & facts.subject}
    return is_share(share, 1 - len(connected(without(facts.graph, facts.subject))) / len(before))


# What the edits did.
@claim("Cut off from the main group: <who>")
def _(facts, names):
    old, mains = facts.main_groups
    ranks = facts.earlier(facts.then.ranks)
    if any(
        ranks[name] != int(rank) for name, rank in re.findall(r"(\w+) \(was rank (\d+)\)", names)
    ):
        return False
    names = re.sub(r" \(was rank \d+\)", "", names)
    return any(is_list_of(names, old & set(facts.graph) - main) for main in mains)


@claim("Now linked to the main group: <who>")
def _(facts, names):
    old, mains = facts.main_groups
    outside = facts.earlier(dict.fromkeys(facts.then.graph)).keys() - old
    return any(is_list_of(names, outside & main) for main in mains)


@claim("Not seen within the scope: <who>")
def _(facts, names):
    return is_list_of(names, set(map(facts.today, facts.then.graph)) - {None, *facts.now.listed})


@claim("Of the connected pairs, <%> are lost: <n> of <n> are left")
def _(facts, share, left, before):
    counts = facts.kept_pairs, len(connected(facts.then.graph))
    return (left, before) == counts and left < before and is_share(share, 1 - left / before)


@claim("(In all|With people merged or split), the network now has <n> connected pair<s>")
def _(facts, start, now):
    return (start != "In all") == bool(facts.regrouped) and now == len(
        connected(facts.graph)
    ) != facts.kept_pairs


@claim("The connected pairs grew from <n> to <n>")
def _(facts, before, now):
    return (
        facts.kept_pairs
        == len(connected(facts.then.graph))
        == before
        < now
        == len(connected(facts.graph))
    )


@claim("No pair has lost touch, and the <n> connected pairs are now <n>")
def _(facts, before, now):
    return (facts.kept_pairs, len(connected(facts.then.graph)), len(connected(facts.graph))) == (
        before,
        before,
        now,
    )


@claim("Everyone can reach the same people as before")
def _(facts):
    before = [frozenset(map(facts.today, pair)) for pair in connected(facts.then.graph)]
    return sorted(map(sorted, before)) == sorted(map(sorted, connected(facts.graph)))


@claim(r"(Gained|Lost) most: (.*)")
def _(facts, which, rows):
    """Rows such as "Ada 0.5 0.7; Bo 1 1.1", with each one's value before and now."""
    sign, before = (1 if which == "Gained" else -1), facts.earlier(facts.then.values)
    rows = [row.split() for row in rows.replace("−", "-").split("; ")]
    amounts = sorted(
        (sign * gain for gain in facts.gains.values() if sign * gain > 1e-9), reverse=True
    )
    shown = [float(value) for _, *values in rows for value in values]
    true = [value for name, *_ in rows for value in (before[name], facts.now.values[name])]
    return (
        len(rows) >= min(3, len(amounts))
        and [sign * facts.gains[name] for name, *_ in rows] == pytest.approx(amounts[: len(rows)])
        and shown
        == pytest.approx(true, rel=0.01, abs=1e-4 * max(map(abs, facts.now.values.values())))
    )


@claim("Of those ranked both times(?: and neither merged nor split)?, nobody's value changed")
def _(facts):
    return all(abs(gain) < 1e-9 for gain in facts.gains.values())


@claim("Before it, first place went to <who>")
def _(facts, names):
    """Under the names that they have now."""
    old, new = facts.then.model.people, facts.now.model.people
    first = facts.then.ranked(1)
    return is_list_of(names, [new[at].name for at, each in enumerate(old) if each.name in first])


# The account of the edits, which looks at every scope.
def _own(model, test):
    return {at for at, each in enumerate(model.people) if each.exists and test(each)}


def _people_now(facts, places):
    people = facts.now.model.people
    return [people[at].name for at in places if people[at].exists and people[at].owner == at]


@claim("(Removed|Restored): <who>")
def _(facts, what, names):
    then, now = (
        _own(model, lambda each, people=model.people: people[each.owner].gone)
        for model in (facts.then.model, facts.now.model)
    )
    return is_list_of(names, _people_now(facts, now - then if what == "Removed" else then - now))


@claim("Added: <who>")
def _(facts, names):
    new = range(len(facts.then.model.people), len(facts.now.model.people))
    return is_list_of(names, _people_now(facts, new))


@claim("Deleted: <n> <people>")
def _(facts, count):
    old, new = facts.then.model.people, facts.now.model.people
    return count == sum(
        each.exists and each.owner == at and not new[at].exists for at, each in enumerate(old)
    )


@claim("Merged: <who>")
def _(facts, text):
    old, new = facts.then.model.people, facts.now.model.people
    was = [each.owner for each in old] + list(range(len(old), len(new)))
    place = {each.name: at for at, each in enumerate(new)}
    said = {
        (was[place[alias]], place[kept])
        for aliases, kept in re.findall(r"(.+?) into (\w+)", text)
        for alias in re.findall(r"P\d+", aliases)
    }
    return said == {
        (was[at], each.owner)
        for at, each in enumerate(new)
        if each.exists and was[at] != was[each.owner]
    }


@claim("Split: <who>")
def _(facts, names):
    old, new = facts.then.model.people, facts.now.model.people
    split = {
        each.owner
        for at, each in enumerate(old)
        if each.exists and new[at].owner != new[each.owner].owner
    }
    return is_list_of(names, [old[at].name for at in split])


@claim("Weights changed: <who>")
def _(facts, names):
    old, new = facts.then.model.people, facts.now.model.people
    weights = [each.weight for each in old + new[len(old) :]]
    changed = [
        at
        for at, person in enumerate(new)
        if (own := [place for place, each in enumerate(new) if each.owner == at])
        and max(weights[place] for place in own) != max(new[place].weight for place in own)
        and (at < len(old) or len(own) > 1)
    ]
    return is_list_of(names, _people_now(facts, changed))


@claim("Ties (removed|restored|added): <who>")
def _(facts, what, names):
    old, model, found = facts.then.model.rows, facts.now.model, set()
    for tie in {
        model.tie_of(row) for row in model.rows if row.exists and len(model.tie_of(row)) == 2
    }:
        earlier = [row for at, row in enumerate(old) if row.exists and model.tie_of(row) == tie]
        was_gone = bool(earlier) and all(row.gone for row in earlier)
        is_gone = all(row.gone for row in model.rows_of(tie))
        if {"added": not earlier, "removed": is_gone > was_gone, "restored": is_gone < was_gone}[
            what
        ]:
            found.add(" – ".join(model.people[at].name for at in sorted(tie)))
    return is_list_of(names, found)


@claim("Records (added|typed over|deleted): <n>")
def _(facts, what, count):
    old, new = facts.then.model.rows, facts.now.model.rows
    both = list(zip(old, new, strict=False))
    return (
        count
        == {
            "added": sum(row.exists for row in new[len(old) :]),
            "typed over": sum(
                now.exists and (now.date, now.strength) != (then.date, then.strength)
                for then, now in both
            ),
            "deleted": sum(then.exists > now.exists for then, now in both),
        }[what]
    )


@claim("A tie's strength(?:: now| is) (the largest .*|the strengths .*|how often .*)")
def _(facts, rule):
    return {"largest": "the largest", "sum": "the strengths", "count": "how"}[
        facts.now.model.rule
    ] in rule


def _is_title_of(title, scope):
    known = {"": "everything", "Date: 2024-01": "January 2024"}
    return title == {**known, "Date: 2024-02..2024-03": "February 2024 to March 2024"}.get(
        scope, scope
    )


@claim("Scope: <who>, in place of <who>")
def _(facts, now, then):
    return _is_title_of(now, facts.now.model.scope) and _is_title_of(then, facts.then.model.scope)


@claim("Scope: <who>", "Only what matches “(.*)”")
def _(facts, title):
    return title == facts.now.model.scope or _is_title_of(title, facts.now.model.scope)


@claim(r"(?:Compared with|Against) (?:the pinned baseline|<who> \(pinned\))")
def _(facts, title):
    return _is_title_of(title or "everything", facts.then.model.scope)


# The network as a whole.
@claim("(?:(?:After the what-if below, the|The) network has )?<n> <people> and <n> tie<s>")
def _(facts, people, ties):
    return (people, ties) == (len(facts.graph), facts.graph.size())


@claim("Merged <n> repeated tie<s>: <n> records make <n> tie<s>")
def _(facts, repeats, records, ties):
    return (records, ties, repeats) == (
        len(facts.now.model.counted()),
        facts.now.listed.size(),
        records - ties,
    )


@claim("For <n> pair<s> the strengths differed")
def _(facts, count):
    model, strengths = facts.now.model, {}
    for row in model.counted():
        strengths.setdefault(model.tie_of(row), set()).add(row.strength)
    return count == sum(len(each) > 1 for each in strengths.values())


@claim("There (?:are no \\w+|is nobody) to rank")
def _(facts):
    return not facts.graph


@claim("(The removals split the network: it now has|The network has) <n> separate groups")
def _(facts, start, count):
    is_split = count > nx.number_connected_components(facts.now.listed)
    return count == len(facts.now.groups) and is_split == start.startswith("The removals")


@claim("Ranking (?:the largest connected group|one of the <n> largest): <n> of <n> <people>")
def _(facts, equals, size, total):
    sizes = list(map(len, facts.now.groups))
    return (equals or 1, size, total) == (sizes.count(max(sizes)), max(sizes), sum(sizes))


@claim("The ranking covers its largest connected group, of <n>")
def _(facts, size):
    return size == len(facts.now.ranks) == len(facts.now.groups[0])


@claim("They are ranked as one, so a coalition that spans two of them is worth (.*)")
def _(facts, worth):
    """By what two separate ties, one worth more than the other, are worth together."""
    graph = nx.Graph([(0, 1), (2, 3), (3, 4)])
    one, other, both = (
        sum(shapley_values(each, facts.options.game).values())
        for each in (graph.subgraph([0, 1]), graph.subgraph([2, 3, 4]), graph)
    )
    said = {"nothing": 0, "as much as its best connected part": other}.get(worth, one + other)
    return both == pytest.approx(said, abs=1e-9)


# Who leads.
_BY = "By ([a-z ×]+?)(, in the largest group)?, "


def _is_by(facts, game, where):
    return game == GAME_NAMES[facts.options.game].lower() and bool(where) == (
        len(facts.now.parts) > 1
    )


@claim(_BY + "<who> share first place")
def _(facts, game, where, names):
    return (
        _is_by(facts, game, where)
        and facts.answer is None
        and is_list_of(names, facts.now.ranked(1))
    )


@claim(_BY + "the estimates say nothing about who leads: none is clearly above 0")
def _(facts, *_):
    return (facts.answer.values <= facts.answer.errors).all()


@claim("The estimates say nothing about who leads: none is clearly above 0")
def _(facts):
    return (facts.answer.values <= facts.answer.errors).all()


@claim(_BY + "the estimates leave first place open between <who>")
def _(facts, game, where, names):
    people = facts.now.model.people
    open_ones = [people[at].name for at in (facts.answer.best_ranks == 1).nonzero()[0]]
    return _is_by(facts, game, where) and len(open_ones) > 1 and is_list_of(names, open_ones)


@claim(_BY + r"(\w+) ranks first(?:, followed by <who>)?(, though the estimates leave .* open)?")
def _(facts, game, where, first, others, doubt):
    if facts.answer is not None:
        near = facts.answer.ranks <= 3
        is_open = (facts.answer.worst_ranks > facts.answer.best_ranks)[near].any()
        return facts.now.ranked(1) == {first} and bool(doubt) == is_open
    following = facts.now.ranked(2, 3)
    is_first = _is_by(facts, game, where) and facts.now.ranked(1) == {first} and not doubt
    return is_first and (is_list_of(others, following) if others else not following)


def close_leaders(facts):
    values = {name: facts.now.values[name] for name in facts.now.parts[0]}
    return {name for name, value in values.items() if value >= 0.95 * max(values.values())}


@claim(
    "<n> people lead with almost equal values: (?:each is|<n> of them are) someone's only link, "
    "and this game hardly minds for how many"
)
def _(facts, count, links):
    leaders = close_leaders(facts)
    found = len(leaders), len(leaders & set(nx.articulation_points(facts.graph)))
    return found == (count, links or count) and facts.options.game.needs_connection


@claim(
    "<n> people lead with almost equal values(: there is a way round each of them|, so their "
    "order .*)"
)
def _(facts, count, rest):
    leaders = close_leaders(facts)
    return len(leaders) == count and leaders.isdisjoint(nx.articulation_points(facts.graph)) == (
        "round" in rest
    )


def by_pairs(facts):
    return ranks_of(facts.now.values_in(facts.now.parts[0], Game.PAIRS))


@claim("By connected pairs, first place (goes to|lies between) <who>")
def _(facts, verb, names):
    first = [name for name, rank in by_pairs(facts).items() if rank == 1]
    return is_list_of(names, first) and (len(first) == 1) == (verb == "goes to")


@claim(
    "Removing its first <n> leaves <%> of the connected pairs, and removing the first <n> of "
    "this ranking <%>"
)
def _(facts, count, theirs, same_count, ours):
    order, pairs = [each.name for each in facts.now.model.people], len(connected(facts.graph))
    left = []
    for ranks in (by_pairs(facts), facts.now.ranks):
        first = sorted(
            facts.now.parts[0], key=lambda name, ranks=ranks: (ranks[name], order.index(name))
        )
        left.append(len(connected(without(facts.graph, first[:count]))) / pairs)
    return (
        count == same_count
        and is_share(theirs, left[0])
        and is_share(ours, left[1])
        and left[1] - left[0] >= 0.1 - 1e-9
    )


@claim(
    "<n> of <n> tie<s> (?:is|are) so weak that the two are worth less together than one of "
    "them alone, .*"
)
def _(facts, weak, ties):
    def worth(people):
        return sum(facts.now.values_in(people, Game.MONOTONIC).values())

    count = sum(worth(tie) < max(worth([end]) for end in tie) - 1e-9 for tie in facts.graph.edges)
    return (weak, ties) == (count, facts.graph.size())


@claim(
    "(.+) ignores the (strengths of ties: a strong one .*|weights, so changing them moved no rank)"
)
def _(facts, game, what):
    plain = facts.graph.subgraph(facts.now.parts[0])
    flag = {"weight": None, "strength": "strength"} if "weights" in what else {"strength": None}
    values = shapley_values(plain, facts.options.game, lone=facts.options.lone, **flag)
    return game == GAME_NAMES[facts.options.game] and values == pytest.approx(
        {name: facts.now.values[name] for name in plain}
    )


@claim("The game “(.+)” is computed by trying every coalition")
def _(facts, game):
    return (
        game == GAME_NAMES[facts.options.game] and facts.options.game.rules.combine is Combine.BEST
    )


@claim("(.+) uses them")
def _(facts, game):
    return next(each for each in Game if GAME_NAMES[each] == game).uses_weights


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


def _leaders_by_month(facts):
    """None for a month in which nobody is first alone."""
    months, leaders = {row.month for row in facts.now.model.counted()}, {}
    for month in range(min(months), max(months) + 1):
        model = deepcopy(facts.now.model)
        model.months = range(1 if facts.answer.is_cumulative else month, month + 1)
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
    return said == {month: name for month, name in _leaders_by_month(facts).items() if name}


@claim("Nobody is clearly first (in|up to) (.*)")
def _(facts, *when):
    return _months_in(facts, *when) == [
        m for m, name in _leaders_by_month(facts).items() if not name
    ]


@claim("So far, <n> of <n> periods are ranked")
def _(facts, done, count):
    return done == len(facts.answer.ranked) < count
