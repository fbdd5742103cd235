"""A case (people and records) as the user has edited it, and the network that follows from it.

    records ─► through people ─► within the scope ─► repeats combined ─► what-if ─► `active`

A record links a pair of identifiers, and a person owns one or more identifiers. All pairs between
the same two people make one tie, which is known by the row of their own pair in `records.pairs`. A
what-if removes people or ties, or overrides a tie's strength with a typed one, and leaves the
records alone. An identifier is a name or number in the data, and a person, or vertex, is known by
the index of their own. The scope is a query that limits which people and records count.

    listed    within the scope, removed or not
    present   of a person: listed and not removed
    active    of a tie: listed, not removed, and between two present people

Every edit gives a new scenario, so undoing is going back. Edits only append people, pairs and
records, and mark others as gone. So each has the same number in every later scenario, which is what
lets two of them be compared.
"""

import hashlib
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from shapley_gui.errors import ShapleyError
from shapley_gui.formats.building.repeats import SUM_TOO_LARGE
from shapley_gui.formats.options import DateOrder, Repeats
from shapley_gui.network import Bools, Floats, Ints, Network, both_ends
from shapley_gui.notices import bidi_isolated
from shapley_gui.records import Certainty, Records, TextColumn
from shapley_gui.study.people import BETWEEN_VALUES, People
from shapley_gui.study.query.search import search
from shapley_gui.study.query.searchable import QueryResult, Searchable
from shapley_gui.study.ties import (
    Ties,
    TypedStrengths,
    combine_records,
    removed_with_new_pairs,
    ties_of_pairs,
    typed_after_split,
    typed_with_new_pairs,
)


@dataclass(frozen=True)
class Scope:
    """The query that says which people and records count. Empty for all."""

    query: str = ""
    period: str = ""
    """A further term, which stepping from one period to the next replaces."""

    def __str__(self) -> str:
        return f"{self.query} {self.period}".strip()

    def __bool__(self) -> bool:
        return bool(str(self))


@dataclass(frozen=True, eq=False)
class Scenario:
    """An immutable state of a case. What is derived from it is computed once, on demand."""

    people: People
    records: Records
    scope: Scope = Scope()
    repeats: Repeats = Repeats.LARGEST
    """How the strengths of a tie's records are combined."""
    date_order: DateOrder | None = None
    telephones: str | None = None
    """How telephone numbers are matched in files that are added later; as in `ReadOptions`."""
    removed_people: frozenset[int] = frozenset()
    removed_pairs: frozenset[int] = frozenset()
    """The rows in `records.pairs` that a what-if removed. A tie is removed if all its pairs are."""
    typed_strengths: TypedStrengths = field(default_factory=dict)
    """The strengths that the user typed, each keyed by the pairs of its tie."""

    @classmethod
    def of(cls, network: Network, records: Records | None = None) -> "Scenario":
        """Returns an unedited scenario. If no records are given, each tie becomes one."""
        return cls(People.of(network), Records.of(network) if records is None else records)

    # What follows from the case.

    @cached_property
    def tie_of_pair(self) -> Ints:
        """For each pair of identifiers, the tie that it belongs to; -1 if both are one person's."""
        return ties_of_pairs(self.records, self.people.owners)

    @cached_property
    def searchable(self) -> Searchable:
        """The people and records as columns that a query can search. Removals are ignored."""

        def strengths(counts: Bools, of_records: Floats) -> Floats:
            return self._ties_of(counts, of_records, frozenset()).strengths

        case = self.people, self.records, self.tie_of_pair, self.repeats, self.date_order
        return Searchable(*case, strengths)

    @cached_property
    def in_scope(self) -> QueryResult:
        """The people and records that the scope matches; all of them if there is no scope."""
        records = self.records
        if not self.scope:
            counts = ~records.is_deleted
            if self.people.merged:
                counts &= (self.tie_of_pair >= 0).take(records.pair)
            return QueryResult(self.people.exists, counts, records.strengths)
        found = search(self.searchable, str(self.scope))
        if not found.is_about_people:
            return found
        is_inside = both_ends(found.people, self.people.owners[records.pairs])
        return replace(found, records=found.records & is_inside[records.pair])

    @property
    def unscoped(self) -> "Scenario":
        """This scenario without its scope."""
        return replace(self, scope=Scope()) if self.scope else self

    @cached_property
    def ties(self) -> Ties:
        """The strength and state of each tie, from the records within the scope."""
        return self._ties_of(self.in_scope.records, self.in_scope.strengths, self.removed_pairs)

    def _ties_of(self, counts: Bools, strengths: Floats, removed: frozenset[int]) -> Ties:
        """Combines the records that the mask `counts` marks into ties.

        `strengths` has an entry for every record, and `removed` holds the pairs to treat as
        removed.
        """
        rows = slice(None) if counts.all() else np.flatnonzero(counts)
        pairs, typed = self.records.pair[rows], self.typed_strengths
        return combine_records(
            pairs, strengths[rows], self.tie_of_pair, self.repeats, removed, typed
        )

    @cached_property
    def network(self) -> Network:
        """A network of every identifier and pair, so that each keeps its number.

        `listed` and `listed_ties` say which of them are people and ties within the scope.
        """
        people = self.people
        return Network(
            people.ids,
            people.labels,
            people.pooled_weights,
            self.records.pairs,
            self.ties.strengths,
            people.pooled_attributes,
        )

    @property
    def listed(self) -> Bools:
        """A mask of the people within the scope, removed or not. Tables and pictures show these."""
        return self.in_scope.people

    @cached_property
    def listed_ties(self) -> Bools:
        """A mask of the ties with a record within the scope, removed or not."""
        return self.ties.record_counts > 0

    @cached_property
    def removed_vertices(self) -> frozenset[int]:
        """The removed people who are within the scope."""
        return frozenset(each for each in self.removed_people if self.listed[each])

    @cached_property
    def removed_ties(self) -> frozenset[int]:
        """The listed ties that were removed themselves, not just through one of their people."""
        return frozenset(np.flatnonzero(self.ties.is_removed).tolist())

    @cached_property
    def present(self) -> Bools:
        """A mask of the people who are within the scope and not removed."""
        mask = self.listed.copy()
        mask[list(self.removed_people)] = False
        return mask

    @cached_property
    def active_ties(self) -> Bools:
        """A mask of the listed ties that are not removed, and whose two people are present."""
        return (
            self.listed_ties & ~self.ties.is_removed & both_ends(self.present, self.records.pairs)
        )

    @cached_property
    def active(self) -> Network:
        """The network that is ranked. Whoever is not present keeps their position, without ties."""
        if self.active_ties.all():
            return self.network
        return replace(
            self.network,
            ties=self.network.ties[self.active_ties],
            strengths=self.network.strengths[self.active_ties],
        )

    @cached_property
    def groups(self) -> tuple[Ints, ...]:
        """The connected components of those who are present, the largest first."""
        return self.active.components_among(self.present)

    @cached_property
    def certainty(self) -> Mapping[int, Certainty]:
        """The user's mark on each marked tie: certain if any record is, doubtful if all are."""
        marks, size = self.records.marks, len(self.tie_of_pair)
        if not any(marks.texts):
            return {}
        is_gone = np.isin(np.arange(size), list(self.removed_pairs))
        # The records of a removed pair count only if the whole tie is removed.
        counts = (
            self.in_scope.records
            & (~is_gone | self.ties.is_removed[self.tie_of_pair])[self.records.pair]
        )

        def count_by_tie(records: Bools) -> Ints:
            """Returns for each tie how many of its counted records the mask `records` marks."""
            return np.bincount(
                self.tie_of_pair[self.records.pair[counts & records]], minlength=size
            )

        is_certain = count_by_tie(marks.where(Certainty.CERTAIN.__eq__)) > 0
        is_doubtful = self.listed_ties & (count_by_tie(marks.where(Certainty.DOUBTFUL.__ne__)) == 0)
        return dict.fromkeys(np.flatnonzero(is_doubtful).tolist(), Certainty.DOUBTFUL) | (
            dict.fromkeys(np.flatnonzero(is_certain).tolist(), Certainty.CERTAIN)
        )

    @cached_property
    def structure_digest(self) -> bytes:
        """A hash of who is present and of the active ties, for use as a cache key."""
        return _digest(self.present, self.active.ties)

    @cached_property
    def weights_digest(self) -> bytes:
        """A hash of the weights of those who are present."""
        return _digest(self.network.weights[self.present])

    @cached_property
    def strengths_digest(self) -> bytes:
        """A hash of the strengths of the active ties."""
        return _digest(self.active.strengths)

    def find_tie(self, one: int, other: int) -> int | None:
        """Returns the tie between two people within the scope, removed or not; or None."""
        row = int(self.records.rows_of(np.array([[one, other]]))[0])
        return row if row >= 0 and self.listed_ties[row] else None

    def records_of(self, ties: Collection[int]) -> Ints:
        """Returns the records of these ties that are within the scope, in ascending order."""
        feeds = np.isin(self.tie_of_pair, list(ties))
        return np.flatnonzero(feeds[self.records.pair] & self.in_scope.records)

    def tie_text(self, column: str, row: int) -> str:
        """Returns the distinct values that one tie's records have in a column: "call; text"."""
        return self.joined_cells(self.records.column(column), row)

    def joined_cells(self, column: TextColumn, row: int) -> str:
        """Returns `tie_text` for any column with a cell for each record, such as their files."""
        order, starts = self.records_by_tie
        cells = column.cells(order[starts[row] : starts[row + 1]])
        return BETWEEN_VALUES.join(dict.fromkeys(filter(None, cells)))

    @cached_property
    def records_by_tie(self) -> tuple[Ints, Ints]:
        """An index (order, starts): the records of tie t are order[starts[t]:starts[t + 1]]."""
        counted = np.flatnonzero(self.in_scope.records)
        # A key has the tie in its high 32 bits and the record in its low, so keys sort by tie.
        keys = np.sort(self.tie_of_pair[self.records.pair[counted]] << 32 | counted)
        return keys & 0xFFFFFFFF, np.append(0, np.cumsum(self.ties.record_counts))

    def ties_added_since(self, earlier: "Scenario") -> Bools:
        """Returns a mask of the listed ties that had no record in `earlier`, in any scope."""
        had_records = earlier.records.has_records(len(self.tie_of_pair))
        is_new = self.listed_ties.copy()
        is_new[self.tie_of_pair[had_records & (self.tie_of_pair >= 0)]] = False
        return is_new

    # Edits, each of which returns a new scenario.

    def changed(self, **fields: Any) -> "Scenario":
        """Returns a copy with these fields replaced, reusing the cached ties if still valid."""
        new, known = replace(self, **fields), vars(self)
        old, now = self.people, new.people
        is_same_case = fields.keys() <= {"people", "removed_people"} and (
            (old.size, old.merged, old.deleted) == (now.size, now.merged, now.deleted)
        )
        if is_same_case and (now is old or not self.in_scope.depends_on_people):
            kept = ("tie_of_pair", "in_scope", "ties", "records_by_tie", "certainty")
            vars(new).update({name: known[name] for name in kept if name in known})
        return new

    def with_scope_of(self, later: "Scenario") -> "Scenario":
        """Returns this scenario with the scope, rule for repeats and date order of a later one.

        This makes the two comparable. The later one decides what lies within the scope, since its
        query may name columns that came later. So with a scope, what it has deleted is left out
        here too.
        """
        rules = {name: getattr(later, name) for name in ("scope", "repeats", "date_order")}
        seen, found = replace(self, **rules), later.in_scope
        if later.scope:
            records = found.records[: len(self.records)] & ~self.records.is_deleted
            people = found.people[later.people.owners[: self.people.size]] & self.people.exists
            if found.is_about_records:
                ends = self.people.owners[self.records.pairs[np.unique(self.records.pair[records])]]
                people &= np.isin(np.arange(self.people.size), ends)
            # The strengths are the records' own, unless the scope took them from period columns.
            is_own = found.strengths is later.records.strengths
            strengths = self.records.strengths if is_own else found.strengths[: len(records)]
            # Fills the cached property, so that the query is not run on this scenario.
            vars(seen)["in_scope"] = replace(
                found, people=people, records=records, strengths=strengths
            )
        return seen

    def with_repeats(self, rule: Repeats) -> "Scenario":
        """Sets how a tie's records are combined. Raises ShapleyError if a sum overflows."""
        scenario = replace(self, repeats=rule)
        if rule is Repeats.SUM and not np.isfinite(scenario.unscoped.ties.strengths).all():
            raise ShapleyError(f"{SUM_TOO_LARGE} Take the largest, or count them.")
        return scenario

    def with_weights(self, weights: Mapping[int, float]) -> "Scenario":
        """Sets the weights of some people, given by index."""
        return self.changed(people=self.people.with_weights(weights))

    def with_attribute(self, name: str, texts: Mapping[int, str]) -> "Scenario":
        """Sets some people's values, and adds the attribute if it is new."""
        return self.changed(people=self.people.with_attribute(name, texts))

    def renaming(self, vertex: int, name: str) -> "Scenario":
        """Renames a person. Raises ShapleyError if the name is empty or someone else's."""
        return self.changed(
            people=self.people.with_labels({vertex: self._checked_name(name, vertex)})
        )

    def with_person(self, name: str, weight: float = 1.0) -> "Scenario":
        """Adds a person without ties, at the highest index.

        Refuses a name that is empty or taken.
        """
        name = self._checked_name(name)
        return replace(self, people=self.people.with_more([name], [name], [weight]))

    def with_strengths(self, strengths: Mapping[int, float | None]) -> "Scenario":
        """Overrides the strengths of some ties.

        None resets a tie to the strength of its records.
        """
        typed = {
            pairs: old
            for pairs, old in self.typed_strengths.items()
            if self.tie_of_pair[pairs[0]] not in strengths
        }
        feeding: dict[int, list[int]] = {row: [] for row in strengths}
        for pair in self._pairs_of_ties(strengths):
            feeding[int(self.tie_of_pair[pair])].append(pair)
        typed |= {tuple(feeding[row]): new for row, new in strengths.items() if new is not None}
        return replace(self, typed_strengths=typed)

    def removing(self, vertices: Iterable[int] = (), ties: Iterable[int] = ()) -> "Scenario":
        """Removes people and ties as a what-if."""
        people = (each for each in vertices if self.people.exists[each])
        scenario = self.changed(removed_people=self.removed_people.union(people))
        pairs = self._pairs_of_ties(list(ties))
        return (
            replace(scenario, removed_pairs=self.removed_pairs.union(pairs)) if pairs else scenario
        )

    def restoring(self, vertices: Iterable[int] = (), ties: Iterable[int] = ()) -> "Scenario":
        """Brings removed people and ties back."""
        scenario = self.changed(removed_people=self.removed_people.difference(vertices))
        pairs = self.removed_pairs.difference(self._pairs_of_ties(list(ties)))
        return scenario if pairs == self.removed_pairs else replace(scenario, removed_pairs=pairs)

    def merging(self, groups: Sequence[Sequence[int]]) -> "Scenario":
        """Merges each group of people into its first member.

        Raises ShapleyError if a group has fewer than two members, or one who is removed.
        """
        everyone = [person for group in groups for person in group]
        if min(map(len, groups), default=0) < 2 or not self.removed_people.isdisjoint(everyone):
            raise ShapleyError("Select two or more people to merge, none of them removed.")
        return self._with_regrouped_people(self.people.merging(groups))

    def splitting(self, people: Collection[int]) -> "Scenario":
        """Undoes the mergers of these people: each of their identifiers is a person again.

        Those of a removed person stay removed. A typed strength is dropped if its tie comes apart.
        """
        gone = self.removed_people.intersection(people)
        removed = [each for person in gone for each in self.people.identifiers(person)]
        split = self._with_regrouped_people(self.people.splitting(people)).removing(removed)
        typed = typed_after_split(self.typed_strengths, split.tie_of_pair, self.records)
        return replace(split, typed_strengths=typed)

    def _with_regrouped_people(self, people: People) -> "Scenario":
        """Returns a copy with these merged or split people, and the pairs that their ties need."""
        records = self.records.with_pairs(people.owners[self.records.pairs])
        return replace(self, people=people, records=records)

    def with_records(self, records: Records) -> "Scenario":
        """Returns a copy with these edited records.

        A what-if on a tie covers its new records too.
        """
        new = np.arange(len(self.records.pairs), len(records.pairs))
        grown = replace(self, records=records.with_pairs(self.people.owners[records.pairs[new]]))
        if not self.removed_pairs and not self.typed_strengths:
            return grown
        had, has = (each.has_records(len(grown.tie_of_pair)) for each in (self.records, records))
        return replace(
            grown,
            removed_pairs=removed_with_new_pairs(self.removed_pairs, grown.tie_of_pair, had, has),
            typed_strengths=typed_with_new_pairs(self.typed_strengths, grown.tie_of_pair, had, has),
        )

    def _pairs_of_ties(self, ties: Collection[int]) -> list[int]:
        """Returns the pairs of identifiers that belong to these ties."""
        pairs: list[int] = (
            np.flatnonzero(np.isin(self.tie_of_pair, list(ties))).tolist() if ties else []
        )
        return pairs

    def _checked_name(self, name: str, owner: int | None = None) -> str:
        """Returns a name with its white space normalised.

        Raises ShapleyError if it is empty, or if anyone but the person `owner` has it.
        """
        name = " ".join(name.split())
        if not name:
            raise ShapleyError("Type a name.")
        if others := [vertex for vertex in self.people.named(name) if vertex != owner]:
            state = " (now removed)" if others[0] in self.removed_people else ""
            taken = bidi_isolated(self.people.labels[others[0]])
            state = state or ("" if self.listed[others[0]] else " (outside the scope)")
            raise ShapleyError(
                f"There is already someone called “{taken}”{state}. "
                "Add something that tells the two apart, or merge them if they are one person."
            )
        return name


def _digest(*arrays: Bools | Ints | Floats) -> bytes:
    return b"".join(hashlib.sha256(array.tobytes()).digest() for array in arrays)
