"""The graph that every layer works on: vertices with weights, and ties (edges) with strengths.

A vertex is known by its position in the network's arrays, and a tie by its row in `ties`.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress, takewhile

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Network:
    """An undirected network without loops or repeated ties. Its arrays are never changed."""

    ids: tuple[str, ...]
    """Each vertex's identifier in the file; no two are equal."""
    labels: tuple[str, ...]
    """The name to show, which is the id where the file gives no other."""
    weights: Floats
    ties: Ints
    """One row (u, v) with u < v for each tie."""
    strengths: Floats
    attributes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Further vertex columns as text. "" is a missing value, and numbers use a decimal point."""
    positions: Floats | None = None
    """One row (x, y) per vertex, y pointing up; None unless the file places every vertex."""
    tie_attributes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Further columns with one text per tie. Used when a network is exported."""
    name_title: str = ""
    """The heading of the column that the labels came from, if a table of people gave them."""

    @classmethod
    def numbered(cls, size: int, ties: Iterable[tuple[int, int]]) -> "Network":
        """Returns a network of `size` vertices named from 1, with all weights and strengths 1."""
        names = tuple(str(vertex + 1) for vertex in range(size))
        pairs = sorted({(min(u, v), max(u, v)) for u, v in ties if u != v})
        array = np.array(pairs, dtype=np.int64).reshape(-1, 2)
        return cls(names, names, np.ones(size), array, np.ones(len(pairs)))

    @property
    def size(self) -> int:
        return len(self.ids)

    @cached_property
    def degrees(self) -> Ints:
        return np.bincount(self.ties.ravel(), minlength=self.size).astype(np.int64)

    @cached_property
    def adjacency(self) -> tuple[Ints, Ints]:
        """Adjacency lists as (starts, neighbours).

        The neighbours of v are neighbours[starts[v]:starts[v + 1]], in ascending order.
        """
        tails = np.concatenate([self.ties[:, 0], self.ties[:, 1]])
        heads = np.concatenate([self.ties[:, 1], self.ties[:, 0]])
        starts = np.zeros(self.size + 1, dtype=np.int64)
        np.cumsum(self.degrees, out=starts[1:])
        return starts, heads[np.argsort(tails * self.size + heads)]

    def neighbours(self, vertex: int) -> Ints:
        starts, neighbours = self.adjacency
        return neighbours[starts[vertex] : starts[vertex + 1]]

    @cached_property
    def components(self) -> tuple[Ints, ...]:
        """The connected components, each ascending; the largest first, then in the file's order."""
        # A vectorised union-find: each round hooks the ends of every tie, and compresses the paths.
        leader = np.arange(self.size, dtype=np.int64)
        ends = self.ties
        while len(ends):
            np.minimum.at(leader, ends.max(axis=1), ends.min(axis=1))
            while not np.array_equal(jumped := leader[leader], leader):
                leader = jumped
            ends = leader[ends]
            ends = ends[ends[:, 0] != ends[:, 1]]
        order = np.argsort(leader, kind="stable")
        groups = np.split(order, np.flatnonzero(np.diff(leader[order])) + 1) if self.size else []
        return tuple(sorted(groups, key=len, reverse=True))

    def components_among(self, present: Bools) -> tuple[Ints, ...]:
        """Returns the components whose vertices the mask `present` marks, the largest first.

        The mask must mark all of a component or none of it. Which is first does not depend on the
        file's order: of equally large ones it is that with the most ties, and then that with the
        smallest id.
        """
        groups = [group for group in self.components if present[group[0]]]
        largest = list(takewhile(lambda group: len(group) == len(groups[0]), groups))
        if len(largest) > 1:
            degree_sums = self.degrees[np.array(largest)].sum(axis=1)
            best = min(
                np.flatnonzero(degree_sums == degree_sums.max()).tolist(),
                key=lambda at: min(self.ids[vertex] for vertex in groups[at].tolist()),
            )
            groups.insert(0, groups.pop(best))
        return tuple(groups)

    def induced(self, vertices: Ints) -> "Network":
        """Returns the subgraph on these vertices, given in ascending order, renumbered from 0."""
        if len(vertices) == self.size:
            return self
        position = np.full(self.size, -1, dtype=np.int64)
        position[vertices] = np.arange(len(vertices))
        ties = position[self.ties]
        inside = both_ends(position >= 0, self.ties)
        kept = vertices.tolist()
        return Network(
            tuple(self.ids[vertex] for vertex in kept),
            tuple(self.labels[vertex] for vertex in kept),
            self.weights[vertices],
            ties[inside],
            self.strengths[inside],
            {
                name: tuple(column[vertex] for vertex in kept)
                for name, column in self.attributes.items()
            },
            None if self.positions is None else self.positions[vertices],
            {name: tuple(compress(texts, inside)) for name, texts in self.tie_attributes.items()},
        )


def both_ends(mask: Bools, pairs: Ints) -> Bools:
    """Returns for each row of `pairs` whether the mask `mask` is true of both its vertices."""
    return mask[pairs[:, 0]] & mask[pairs[:, 1]]


def group_numbers(groups: Sequence[Ints], size: int) -> Ints:
    """Returns for each of `size` vertices the index of its group, or len(groups) if it has none."""
    numbers = np.full(size, len(groups), dtype=np.int64)
    for number, group in enumerate(groups):
        numbers[group] = number
    return numbers
