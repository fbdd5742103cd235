"""Checks for the sentences on the network as a whole, and on who leads."""

import networkx as nx
import pytest

from shapley_gui import shapley_values
from shapley_gui.game_words import GAME_NAMES
from shapley_gui.games import Combine, Game
from tests.claims.facts import connected, ranks_of, without
from tests.claims.registry import claim, is_list_of, is_share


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
