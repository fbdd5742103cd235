"""Checks for the sentences on why one person, or several, rank as they do."""

from statistics import median

import networkx as nx

from tests.claims.facts import connected, without
from tests.claims.registry import claim, is_list_of, is_share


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
