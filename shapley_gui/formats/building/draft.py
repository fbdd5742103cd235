"""A network while it is being read. Every reader fills one, so all follow the same rules.

A tie is an edge, and its strength is the edge's weight; "weight" is kept for vertices. A vertex is
known by its position, from 0, except that `positions` are (x, y) coordinates for drawing. A `place`
is the line or row to name in an error. A record is one tie as the file lists it, before repeats are
merged. A notice is a message for the user. Exceeding a size limit raises `InputError`.
"""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from shapley_gui.decomposition.tree import TreeDecomposition
from shapley_gui.formats.building.ties import TieList, tie_strengths
from shapley_gui.formats.context import Place, ReadContext
from shapley_gui.formats.limits import MAX_VERTICES
from shapley_gui.formats.outcome import Reading
from shapley_gui.formats.syntax.names import examples_of, made_unique
from shapley_gui.formats.syntax.numbers import is_missing, number_or_none
from shapley_gui.network import Floats, Network
from shapley_gui.notices import Notice, Topic, counted
from shapley_gui.records import Records

_NAME_KEYS = ("label", "name")
_POSITION_KEYS = (("x_coord", "y_coord"), ("x", "y"))


class NetworkDraft:
    """Collects vertices, their values and ties in any order. `finish` makes the network."""

    def __init__(self, context: ReadContext) -> None:
        self.context = context
        self.index: dict[str, int] = {}
        """Each vertex's position by its id."""
        self.labels: dict[int, str] = {}
        self.aliases: dict[str, int] = {}
        """The vertex for each other spelling of a name that the file uses."""
        self.weights: dict[int, float] = {}
        self.attributes: dict[str, dict[int, str]] = {}
        self.positions: dict[int, tuple[float, float]] = {}
        self.ties = TieList(context)
        self.networks: tuple[str, ...] = ()
        """The names of the networks in the file, if it holds several."""
        self.relations: tuple[str, ...] = ()
        """The file's kinds of tie, if `ties` was projected from two-mode data and lost them."""
        self.kept: range | None = None
        """The vertices that `finish` keeps, such as one side of two-mode data; None for all."""
        self.decomposition: TreeDecomposition | None = None
        self.records: Records | None = None
        """Set by `finish`, unless `kept` is set. None means one record for each tie."""

    @property
    def size(self) -> int:
        return len(self.index)

    def vertex(self, identifier: str) -> int:
        """Returns the position of the vertex with this id, which is added if it is new."""
        position = self.index.setdefault(identifier, len(self.index))
        if position >= MAX_VERTICES:
            self.context.check_limit(position + 1, "vertices")
        return position

    def add_numbered(self, count: int) -> None:
        """Fills an empty draft with the vertices "1" to `count`."""
        self.context.check_limit(count, "vertices")
        for batch in self.context.batches(range(count)):
            self.index.update({str(position + 1): position for position in batch})

    def add_named(self, names: Sequence[str]) -> None:
        """Fills an empty draft with one vertex for each name, which becomes its label.

        A repeated name gets an id such as "Ada (2)". An empty name is replaced by its number, from
        1.
        """
        self.context.check_limit(len(names), "vertices")
        names = [name or str(number) for number, name in enumerate(names, start=1)]
        for name, identifier in self.context.cancellable(
            zip(names, made_unique(names), strict=True)
        ):
            self.labels[self.vertex(identifier)] = name

    def describe(self, vertex: int, values: Mapping[str, str], place: Place) -> None:
        """Sets a vertex's label, coordinates, weight and attributes from a file's key-value pairs.

        Keys are recognised in any letter case, and empty values are ignored.
        """
        keys = {key.strip().lower(): key for key, value in values.items() if value}
        used = []
        if names := [keys[key] for key in _NAME_KEYS if key in keys]:
            # Gephi fills an empty label with the vertex's number.
            used.append(min(names, key=lambda key: values[key].isdigit()))
            self.labels[vertex] = values[used[0]]
        for x, y in _POSITION_KEYS:
            if x in keys and y in keys and self.locate(vertex, values[keys[x]], values[keys[y]]):
                used += [keys[x], keys[y]]
        for key, value in values.items():
            if value and key not in used:
                self.set_attribute(vertex, key, value, place)

    def set_attribute(self, vertex: int, name: str, value: str, place: Place) -> None:
        """Stores an attribute of a vertex. The one called "weight" is parsed as its weight instead.

        Raises `InputError` if that is neither a number nor marked as missing.
        """
        if name.strip().lower() != "weight":
            self.attributes.setdefault(name, {})[vertex] = value
            self.context.check_limit(self.size * len(self.attributes), "cells", place)
        elif not is_missing(value):
            self.weights[vertex] = self.context.parse_number(value, "weight", place)

    def locate(self, vertex: int, x: str, y: str, *, downward: bool = False) -> bool:
        """Sets a vertex's coordinates if both texts are numbers, and returns whether they are.

        `downward` says that the file's y grows down the screen, so it is negated.
        """
        across, up = number_or_none(x), number_or_none(y)
        if across is None or up is None:
            return False
        self.positions[vertex] = (across, -up if downward else up)
        return True

    def finish(self) -> Network:
        """Returns the network, with loops dropped and repeated ties merged.

        Also sets `records`, and adds notices about what was dropped, merged or assumed.
        """
        context = self.context
        context.check_limit(self.size * len(self.attributes), "cells")
        context.progress.check()
        self.records = records = self.ties.records()
        ties, strengths = records.pairs, tie_strengths(context, records)
        context.progress.check()
        ids = tuple(self.index)
        labels = ids
        if self.labels:
            labels = tuple(
                self.labels.get(at) or id_ for at, id_ in context.cancellable(enumerate(ids))
            )
            note_duplicate_names(context, labels)
        attributes = {
            name: tuple(column.get(vertex, "") for vertex in context.cancellable(range(self.size)))
            for name, column in self.attributes.items()
        }
        context.progress.check()
        weights, positions = self._weights(), self._positions()
        network = Network(ids, labels, weights, ties, strengths, attributes, positions)
        if self.kept is None:
            return network
        self.records = None
        return network.induced(np.array(self.kept, np.int64))

    def reading(self, network: Network, format_name: str, *, is_table: bool) -> Reading:
        """Returns the `network` from `finish`, with the notices and all else found in the file.

        `is_table` says that the file is a table, such as a CSV or a workbook, and not a graph
        format.
        """
        return Reading(
            network,
            tuple(self.context.notices),
            format_name,
            is_table,
            self.decomposition,
            self.networks,
            self.relations or self.ties.relations,
            self.ties.has_strengths,
            self.ties.has_repeats,
            self.records,
        )

    def _weights(self) -> Floats:
        """Returns each vertex's weight, 1 by default. Adds a notice if only some were given one."""
        weights = np.ones(self.size)
        weights[list(self.weights)] = list(self.weights.values())
        if 0 < len(self.weights) < self.size:
            missing = counted(self.size - len(self.weights), "person", "people")
            self.context.note(f"The file gives no weight for {missing}; the weight 1 was taken.")
        return weights

    def _positions(self) -> Floats | None:
        """Returns a row (x, y) for each vertex, or None unless all have a position."""
        if len(self.positions) < self.size:
            return None
        return usable_positions(np.array([self.positions[at] for at in range(self.size)]))


def usable_positions(positions: Floats) -> Floats | None:
    """Returns the (x, y) rows, or None if there are none or all are equal, so not a layout."""
    return positions if len(positions) and (positions != positions[0]).any() else None


def note_duplicate_names(context: ReadContext, labels: Sequence[str]) -> None:
    """Adds a notice if different vertices have the same label."""
    if shared := [label for label, count in Counter(labels).items() if count > 1]:
        text = (
            f"Found {counted(len(shared), 'duplicate name')} ({examples_of(shared)}). "
            "People who share a name stay separate."
        )
        context.notices.append(Notice(text, Topic.NAMESAKES, tuple(shared)))
