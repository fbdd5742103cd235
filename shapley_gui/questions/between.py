"""Finds who links two people: everyone's Shapley value in the game "the two are connected".

That game is Connected pairs (a coalition is worth the sum of w(u)·w(v) over its connected pairs)
with the weight 1 for the two and 0 for everyone else. It counts every route, and not just the
shortest. People are vertex indices, and `scenario.active` is the network after the user's edits.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import cast

import numpy as np

from shapley_gui.engine.request import Request
from shapley_gui.engine.solver import Solver
from shapley_gui.network import Floats, Ints, Network
from shapley_gui.notices import bidi_isolated, listing
from shapley_gui.progress import Progress
from shapley_gui.ranking.second_opinion import PAIRS
from shapley_gui.study.scenario import Scenario

_MAX_SHOWN = 15


@dataclass(frozen=True, eq=False)
class Link:
    """How two people are linked through others."""

    ends: tuple[int, int]  # The two people.
    is_direct: bool  # Whether a tie joins them directly. The other fields ignore that tie.
    routes: int  # The maximum number of vertex-disjoint paths between them.
    on_every_route: tuple[int, ...]
    shares: Floats  # Each person's value, scaled to sum to 1 if there is a route; 0 for the two.
    errors: Floats | None = None  # The half-width of each 95 % interval, if they are estimates.

    @property
    def go_betweens(self) -> Ints:
        """The people whose share is above 0, the largest share first."""
        order = np.argsort(-self.shares.round(12), kind="stable")  # Rounding is no lead.
        return order[self.shares[order] > 0]

    @property
    def foremost(self) -> tuple[int, ...]:
        """The first few go-betweens, who are listed and highlighted."""
        return tuple(self.go_betweens[:_MAX_SHOWN].tolist())


def who_links(
    scenario: Scenario, ends: tuple[int, int], seed: int, progress: Progress
) -> Iterator[Link]:
    """Yields how the two `ends` are linked: once if exact, or else as improving estimates."""
    import networkx as nx  # Slow to import.

    network, is_direct_tie = scenario.active, np.isin(scenario.active.ties, ends).all(axis=1)
    is_direct, shares = bool(np.any(is_direct_tie)), np.zeros(network.size)
    graph: nx.Graph[int] = nx.Graph([*map(tuple, network.ties.tolist()), ends])
    # With a tie between the two, whoever lies on a route lies on a cycle with them. The others
    # add nothing to any coalition, so leaving them out changes no value.
    blocks = cast(Iterator[set[int]], nx.biconnected_components(graph))
    block = next(each for each in blocks if each.issuperset(ends))
    if len(block) == len(ends):
        yield Link(ends, is_direct, 0, (), shares)
        return
    progress.report("Finding who links the two")
    graph = nx.Graph(graph.subgraph(block))
    graph.remove_edge(*ends)
    cut_vertices = tuple(sorted(nx.articulation_points(graph)))
    routes = 1 if cut_vertices else int(nx.node_connectivity(graph, *ends))
    members = np.array(sorted(block))
    ties = network.ties[np.isin(network.ties, members).all(axis=1) & ~is_direct_tie]
    part = Network.numbered(len(members), np.searchsorted(members, ties).tolist())
    is_end = np.isin(members, ends)
    request = Request((PAIRS,), seed=seed)
    for solution in Solver(part).solve(is_end.astype(float), part.strengths, request, progress):
        found = solution.measures[PAIRS]
        values = np.where(~is_end & (found.values > found.noise), found.values, 0)
        total, shares, errors = values.sum() or 1, np.zeros(network.size), None
        shares[members] = values / total
        if found.errors is not None:
            errors = np.zeros(network.size)
            errors[members[~is_end]] = found.errors[~is_end] / total
        yield Link(ends, is_direct, routes, cut_vertices, shares, errors)


def about_the_link(link: Link, labels: Sequence[str]) -> str:
    """Returns text on whether the two are linked, by how many routes, and who is on them all."""
    two = " and ".join(bidi_isolated(labels[end]) for end in link.ends)
    if not link.routes:
        if link.is_direct:
            return f"{two} are tied directly, and no route through others joins them."
        return f"{two} are not linked at all."
    start = f"{two} are tied directly. Apart from that tie, " * link.is_direct
    text = f"{link.routes:,} routes between them share no person, so nobody is on all routes."
    if names := listing([labels[each] for each in link.on_every_route]):
        text = f"every route between them passes through {names}, so no two are independent."
    return start + text if start else text[0].upper() + text[1:]
