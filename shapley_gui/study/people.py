"""Who is who: the identifiers of a case, and which of them are one person.

Every name, number or account in the records is an identifier, with a label, a weight and attributes
of its own. Merging only notes that some identifiers (the aliases) belong to another (their owner),
whose index is the person's. What is shown for the person is pooled from all of them, so a merger
loses nothing.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from shapley_gui.formats.syntax.names import fold_case, made_unique
from shapley_gui.network import Bools, Floats, Ints, Network

OTHER_NAMES, OTHER_IDS = "Also known as", "Other ids"
"""The attributes that show the labels and the ids of a person's aliases."""
WEIGHT = ""
"""Stands for the weight among the names of attributes, none of which is empty."""
BETWEEN_VALUES = "; "


@dataclass(frozen=True, eq=False)
class People:
    """An immutable table with one row per identifier. Each edit returns a new one."""

    ids: tuple[str, ...]
    labels: tuple[str, ...]
    weights: Floats
    attributes: Mapping[str, tuple[str, ...]]
    name_title: str = ""
    """The heading that the labels had in a table of people."""
    merged: Mapping[int, int] = field(default_factory=dict)
    """Maps each alias to its owner. An owner is never an alias."""
    deleted: frozenset[int] = frozenset()
    overruled: frozenset[tuple[int, str]] = frozenset()
    """Cells (identifier, attribute) left out of pooling, since an edit replaced the value."""

    @classmethod
    def of(cls, network: Network) -> "People":
        """Returns one person for each vertex of a network."""
        return cls(
            network.ids, network.labels, network.weights, network.attributes, network.name_title
        )

    @property
    def size(self) -> int:
        return len(self.ids)

    @cached_property
    def owners(self) -> Ints:
        """The person that each identifier belongs to."""
        owners = np.arange(self.size)
        owners[list(self.merged)] = list(self.merged.values())
        return owners

    @cached_property
    def exists(self) -> Bools:
        """A mask of the identifiers that stand for a person: neither an alias nor deleted."""
        mask = np.ones(self.size, np.bool_)
        mask[[*self.merged, *self.deleted]] = False
        return mask

    @cached_property
    def mergers(self) -> Mapping[int, list[int]]:
        """Each merged person's identifiers, the owner first."""
        aliases = defaultdict(list)
        for alias, owner in sorted(self.merged.items()):
            aliases[owner].append(alias)
        return {owner: [owner, *more] for owner, more in aliases.items() if self.exists[owner]}

    def identifiers(self, person: int) -> list[int]:
        """Returns all identifiers of a person, their own first."""
        return self.mergers.get(person, [person])

    @cached_property
    def pooled_weights(self) -> Floats:
        """The weights, where a merged person has the largest of theirs that is not overruled."""
        weights = self.weights.copy()
        for person in self.mergers:
            weights[person] = self.weights[self._not_overruled(person, WEIGHT)].max()
        return weights

    @cached_property
    def pooled_attributes(self) -> Mapping[str, tuple[str, ...]]:
        """The attributes, in which a merged person has each distinct value: "boss; driver"."""
        if not self.mergers:
            return self.attributes
        pooled = {}
        for name in dict.fromkeys([*self.attributes, OTHER_NAMES, OTHER_IDS]):
            column = list(self.attributes.get(name, ("",) * self.size))
            for person in self.mergers:
                column[person] = self._pooled_value(person, name, column)
            if name in self.attributes or any(column):
                pooled[name] = tuple(column)
        return pooled

    def _pooled_value(self, person: int, name: str, column: Sequence[str]) -> str:
        """Joins the distinct values that a person's identifiers have in the attribute `name`.

        Case is ignored. OTHER_NAMES and OTHER_IDS also get the aliases' labels and ids.
        """
        counted = self._not_overruled(person, name)
        cells = [column[each] for each in counted]
        if name == OTHER_NAMES:
            cells += [self.labels[at] for at in counted if self.labels[at] != self.labels[person]]
        elif name == OTHER_IDS:
            others = (at for at in counted if at != person)
            cells += [self.ids[at] for at in others if self.ids[at] != self.labels[at]]
        values: dict[str, str] = {}
        for cell in filter(None, cells):
            values.setdefault(fold_case(cell), cell)
        return BETWEEN_VALUES.join(values.values())

    def _not_overruled(self, person: int, name: str) -> list[int]:
        """Returns a person's identifiers whose `name` is not overruled; if none, the owner."""
        counted = [each for each in self.identifiers(person) if (each, name) not in self.overruled]
        return counted or [person]

    def named(self, name: str) -> list[int]:
        """Returns the people of this name, whatever its letter case and spaces."""
        wanted = fold_case(name)
        found = (at for at, label in enumerate(self.labels) if fold_case(label) == wanted)
        return [person for person in found if self.exists[person]]

    def with_weights(self, weights: Mapping[int, float]) -> "People":
        """Sets weights by identifier, and overrules those of each person's other identifiers."""
        changed = self.weights.copy()
        changed[list(weights)] = list(weights.values())
        return replace(self, weights=changed, overruled=self._overruled_after(weights, WEIGHT))

    def with_attribute(self, name: str, texts: Mapping[int, str]) -> "People":
        """Sets an attribute, which may be new, for some identifiers, as `with_weights` does."""
        column = list(self.attributes.get(name, ("",) * self.size))
        for identifier, text in texts.items():
            column[identifier] = text
        attributes = {**self.attributes, name: tuple(column)}
        return replace(self, attributes=attributes, overruled=self._overruled_after(texts, name))

    def _overruled_after(self, given: Collection[int], name: str) -> frozenset[tuple[int, str]]:
        """Returns `overruled` after the attribute `name` is set for the identifiers in `given`.

        For each merged person among them, the given cells count again and all others are overruled.
        """
        people = self.mergers.keys() & self.owners[list(given)].tolist()
        theirs = {(each, name) for person in people for each in self.identifiers(person)}
        return (self.overruled - theirs) | {cell for cell in theirs if cell[0] not in given}

    def without_attribute(self, name: str) -> "People":
        """Deletes an attribute.

        OTHER_NAMES and OTHER_IDS are derived, so they are hidden by overruling the aliases' cells.
        """
        attributes = {title: texts for title, texts in self.attributes.items() if title != name}
        hidden = {(alias, name) for alias in self.merged if name in (OTHER_NAMES, OTHER_IDS)}
        others = {cell for cell in self.overruled if cell[1] != name}
        return replace(self, attributes=attributes, overruled=frozenset(others | hidden))

    def with_labels(self, labels: Mapping[int, str]) -> "People":
        """Renames the identifiers whose indices are keys of `labels`."""
        return replace(self, labels=tuple(labels.get(*each) for each in enumerate(self.labels)))

    def with_more(
        self, ids: Sequence[str], labels: Sequence[str], weights: Sequence[float]
    ) -> "People":
        """Appends identifiers. An id that is taken is made unique with a number."""
        blanks = ("",) * len(ids)
        return replace(
            self,
            ids=tuple(made_unique([*self.ids, *ids])),
            labels=(*self.labels, *labels),
            weights=np.append(self.weights, weights),
            attributes={name: column + blanks for name, column in self.attributes.items()},
        )

    def merging(self, groups: Iterable[Sequence[int]]) -> "People":
        """Merges each group of people into its first member."""
        owners = {
            alias: kept
            for kept, *others in groups
            for at in others
            for alias in self.identifiers(at)
        }
        return replace(self, merged={**self.merged, **owners})

    def splitting(self, people: Iterable[int]) -> "People":
        """Makes each identifier of these people a person again, with the values that it had."""
        freed = {each for person in people for each in self.identifiers(person)}
        attributes, names = dict(self.attributes), {self.labels[each] for each in freed}
        if OTHER_NAMES in attributes:  # Older projects have their aliases' names written in.
            attributes[OTHER_NAMES] = tuple(
                BETWEEN_VALUES.join(
                    name
                    for name in cell.split(BETWEEN_VALUES)
                    if at not in freed or name not in names
                )
                for at, cell in enumerate(attributes[OTHER_NAMES])
            )
        return replace(
            self,
            attributes=attributes,
            merged={alias: owner for alias, owner in self.merged.items() if alias not in freed},
            overruled=frozenset(cell for cell in self.overruled if cell[0] not in freed),
        )
