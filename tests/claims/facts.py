"""What is true of a case and its baseline, worked out from the plain model with networkx."""

from functools import cached_property
from itertools import combinations

import networkx as nx

from shapley_gui import shapley_values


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
