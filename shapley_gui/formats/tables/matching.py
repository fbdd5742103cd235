"""Finds the vertex that each row of a vertex table is about."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.syntax.names import name_key
from shapley_gui.formats.syntax.spreadsheet_text import unescape_formula
from shapley_gui.formats.syntax.telephones import same_telephones
from shapley_gui.network import Network

_Index = dict[str, list[int]]
"""Maps a name, or its loose key, to all the vertices that have it."""


def _loose_key(name: str) -> str:
    """Returns the name without letter case, stray spaces, a final .0 or a formula's escape."""
    return name_key(unescape_formula(name)).casefold()


class VertexMatcher:
    """Looks cells up among a network's ids and labels: exactly, by `_loose_key`, and as telephones.

    An id identifies a vertex uniquely, and a label is its displayed name, which others may share.
    `aliases` maps further spellings of ids to their vertices.
    """

    def __init__(self, context: ReadContext, network: Network, aliases: Mapping[str, int]) -> None:
        self._context, self._ids = context, network.ids
        self._by_id = self._indexes(network.ids)
        same = network.labels == network.ids
        self._by_label = self._by_id if same else self._indexes(network.labels)
        for name, vertex in aliases.items():
            self._by_id[1].setdefault(_loose_key(name), [vertex])

    def _indexes(self, names: Sequence[str]) -> tuple[_Index, _Index]:
        """Returns (the vertices by exact name, the vertices by loose key)."""
        return self._index(names, str), self._index(names, _loose_key)

    def _index(self, names: Sequence[str], key: Callable[[str], str]) -> _Index:
        """Groups the vertices by `key` of their name. `names` has one name for each vertex."""
        index: _Index = {}
        for vertex, name in self._context.cancellable(enumerate(names)):
            index.setdefault(key(name), []).append(vertex)
        return index

    @cached_property
    def names(self) -> set[str]:
        """The loose key of every id, alias and label."""
        return {*self._by_id[1], *self._by_label[1]}

    def match(self, cells: list[str], *, labels_first: bool, heading: str = "") -> list[int | None]:
        """Returns the vertex of each cell in a column, or None where it matches nobody.

        One vertex's id can be another's label, so the whole column prefers whichever of the two
        matches more cells, and falls back on the other. `labels_first` decides a draw. The column's
        `heading` helps to tell whether the cells are telephone numbers.
        """
        by_id = self._find(cells, self._by_id)
        if not all(by_id):
            found = same_telephones(self._ids, cells, [heading], self._context.options.telephones)
            by_id = [exact or alike for exact, alike in zip(by_id, found, strict=True)]
        by_label = by_id if self._by_label is self._by_id else self._find(cells, self._by_label)
        first, second = (by_label, by_id) if labels_first else (by_id, by_label)
        if second.count([]) < first.count([]):
            first, second = second, first
        seen: Counter[int] = Counter()
        matches: list[int | None] = []
        for one, other, namesakes in self._context.cancellable(
            zip(first, second, by_label, strict=True)
        ):
            vertices = one or other
            if not vertices:
                matches.append(None)
                continue
            # The second row of a name goes to the second vertex of that name.
            vertices = namesakes if namesakes[:1] == vertices[:1] else vertices
            matches.append(vertices[min(seen[vertices[0]], len(vertices) - 1)])
            seen[vertices[0]] += 1
        return matches

    def _find(self, cells: list[str], indexes: tuple[_Index, _Index]) -> list[list[int]]:
        """Returns for each cell the vertices of exactly that name, or else of its loose key."""
        exact, loose = indexes
        return [
            exact.get(unescape_formula(text)) or exact.get(text) or loose.get(_loose_key(text), [])
            for text in self._context.cancellable(cells)
        ]
