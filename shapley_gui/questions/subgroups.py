"""Finds subgroups (communities), whose members have more ties with each other than outside.

People are vertex indices. A scenario is the network after the user's edits: `present` marks who is
neither removed nor filtered out, and `active` has the ties among them.
"""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from shapley_gui.network import Ints
from shapley_gui.notices import bidi_isolated, counted, listing
from shapley_gui.progress import Progress
from shapley_gui.ranking.column import MeasureColumn
from shapley_gui.study.scenario import Scenario

ATTRIBUTE = "Subgroup"
NO_PROOF = "Subgroups are patterns in the recorded ties, and no proof of membership."

_MIN_MODULARITY = 0.3  # The usual threshold for a clear division.
_MIN_LEAD_OVER_CHANCE = 0.05
"""How far the modularity must exceed that of shuffled ties, in which Louvain also finds subgroups
if the network is sparse."""
_SHUFFLED_TIES, _MAX_SHUFFLES = 6000, 5  # Shuffled copies are tried up to this many ties in all.
_MAX_NAMED = 3  # The leaders whom a sentence names.


@dataclass(frozen=True, eq=False)
class Subgroups:
    """A division of the people into subgroups, and how clear it is."""

    numbers: Ints  # Each person's subgroup, from 1 for the largest; 0 for whoever is not present.
    modularity: float
    by_chance: float  # The modularity that the method finds once the ties' ends are shuffled.

    @property
    def is_weak(self) -> bool:
        """Whether the modularity is low, or hardly above that of shuffled ties."""
        lead = self.modularity - self.by_chance
        return self.modularity < _MIN_MODULARITY or lead < _MIN_LEAD_OVER_CHANCE

    def number_of(self, people: Collection[int]) -> int:
        """Returns the number of the subgroup that consists of exactly these people; 0 if none."""
        number = int(self.numbers[min(people)])
        return number if set(np.flatnonzero(self.numbers == number).tolist()) == set(people) else 0


def find_subgroups(scenario: Scenario, seed: int, progress: Progress) -> Subgroups:
    """Divides the people by the Louvain method, on the active ties without their strengths.

    It also divides shuffled copies, for `by_chance`. People are sorted by id first, so that the
    order of the file's rows does not matter.
    """
    people = np.array(
        sorted(np.flatnonzero(scenario.present), key=scenario.people.ids.__getitem__), np.int64
    )
    places = np.zeros(scenario.people.size, np.int64)
    places[people] = np.arange(len(people))
    ties = np.unique(np.sort(places[scenario.active.ties], axis=1), axis=0)
    groups, modularity = _louvain(len(people), ties, seed, progress.part(0, 0.5))
    numbers = np.zeros(scenario.people.size, np.int64)
    for number, group in enumerate(sorted(groups, key=lambda each: (-len(each), min(each))), 1):
        numbers[people[list(group)]] = number
    random = np.random.default_rng(seed)
    copies = np.clip(_SHUFFLED_TIES // (len(ties) + 1), 1, _MAX_SHUFFLES)
    shuffled = (random.permutation(ties.ravel()).reshape(-1, 2) for _ in range(copies))
    by_chance = [_louvain(len(people), each, seed, progress.part(0.5, 1))[1] for each in shuffled]
    return Subgroups(numbers, modularity, float(np.mean(by_chance)))


def _louvain(size: int, ties: Ints, seed: int, progress: Progress) -> tuple[list[set[int]], float]:
    """Returns (the communities that the Louvain method finds, their modularity)."""
    import networkx as nx  # Slow to import.

    graph: nx.Graph[int] = nx.empty_graph(size)
    graph.add_edges_from((one, other) for one, other in ties.tolist() if one != other)
    groups = [{each} for each in graph]
    if not graph.size():
        return groups, 0.0
    for groups in nx.community.louvain_partitions(graph, seed=seed):  # noqa: B007
        progress.report("Finding the subgroups")
    return groups, float(nx.community.modularity(graph, groups))


def about_the_pattern(found: Subgroups) -> str:
    """Says how many subgroups were found, and warns if the division is weak."""
    sizes = np.bincount(found.numbers)[1:]
    text = f"Found {counted(int((sizes > 1).sum()), 'subgroup')} of two or more people. {NO_PROOF}"
    if found.is_weak:
        text += (
            f" The pattern is weak: its modularity is {found.modularity:.2f}, and shuffled ties "
            f"give {found.by_chance:.2f}."
        )
    return text


def leaders_and_bridges(
    scenario: Scenario, column: MeasureColumn | None, people: Collection[int]
) -> str:
    """Says which of `people` rank highest, and which have the most ties to everyone else.

    `column` holds the ranks (0 for unranked); with None the first sentence is left out.
    """
    labels, members, sentences = scenario.people.labels, np.array(sorted(people)), []
    if column is not None and len(ranked := members[column.ranks[members] > 0]):
        ranked = ranked[np.argsort(column.ranks[ranked], kind="stable")]
        ranks = column.ranks[ranked]
        # Keep all who share the last named rank, so that those not named are at least counted.
        best = ranked[ranks <= ranks[:_MAX_NAMED][-1]].tolist()
        about = "about " * column.is_estimate
        names = [
            f"{bidi_isolated(labels[each])} ({about}rank {column.ranks[each]})" for each in best
        ]
        sentences.append(f"Highest in the ranking: {listing(names, _MAX_NAMED)}.")
    ties = scenario.active.ties
    is_member = np.isin(ties, members)
    outward = Counter(ties[is_member & ~is_member[:, ::-1]].tolist()).most_common()
    if outward:
        names = [
            f"{bidi_isolated(labels[each])} ({counted(count, 'tie')})" for each, count in outward
        ]
        sentences.append(f"Tied to the rest through {listing(names, _MAX_NAMED + 1)}.")
    return " ".join(sentences)
