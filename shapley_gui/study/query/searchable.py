"""The input and the output of a query: a case's columns by title, and what was found in them.

A case is people and records. A record (a call, say) links a pair of identifiers (names or numbers),
each of which belongs to a person. All records between two people make one tie. Masks of people have
an entry for each identifier. The scope is the query that decides what is ranked.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from shapley_gui.formats.options import DateOrder, Repeats
from shapley_gui.formats.syntax.names import fold_accents
from shapley_gui.formats.syntax.numbers import is_missing, number_as_text
from shapley_gui.formats.syntax.telephones import same_telephones
from shapley_gui.network import Bools, Floats, Ints
from shapley_gui.records import PERIOD, Records, TextColumn
from shapley_gui.study.people import People
from shapley_gui.study.query.column import SearchColumn
from shapley_gui.study.query.syntax import Side
from shapley_gui.study.timeline import DateColumn, intervals_between, period_columns, start_and_end

STRENGTH, CERTAINTY, FILE = "Strength", "Certainty", "File"

_Columns = Mapping[str, Callable[[], SearchColumn]]
"""For each title, a function that builds the column only when a query needs it."""


@dataclass(frozen=True)
class Ambiguity:
    """A column name in a query that fits both a column of people and one of records."""

    word: str
    taken: Side
    """The side that the search used."""
    switched: str
    """The same query, about the other side."""


@dataclass(frozen=True, eq=False)
class QueryResult:
    """What a query matches, and what it could not judge."""

    people: Bools
    """A mask of the matching people.

    If the query is about records, those who have a matching one.
    """
    records: Bools
    """A mask of the matching records between two such people.

    Someone found by free text also keeps their records with people who were not.
    """
    strengths: Floats
    """The strength of every record; in the selected periods, if the query picked period columns."""
    is_about_records: bool = False
    is_about_people: bool = False
    is_neighbourhood: bool = False
    """Whether the query has a term "near: someone"."""
    refusal: str = ""
    """Why the query cannot be understood. Nothing matches then."""
    uncompared: Mapping[str, tuple[int, list[str]]] | None = None
    """By column: how many cells could not be compared, and their distinct texts."""
    ambiguous_date: str = ""
    """A date on which the outcome depends, and whose day and month cannot be told apart."""
    ambiguities: tuple[Ambiguity, ...] = ()
    depends_on_people: bool = False
    """Whether a new name, weight or attribute could change the outcome."""


@dataclass(frozen=True, eq=False)
class Searchable:
    """The people and the records of a case, as columns that a query can name."""

    people: People
    records: Records
    tie_of_pair: Ints
    """For each pair of identifiers, the index of its tie; -1 if both belong to one person."""
    rule: Repeats
    """How the strengths of a tie's records are combined."""
    order: DateOrder | None
    """Whether the day or the month comes first in dates, if the user chose."""
    tie_strengths: Callable[[Bools, Floats], Floats]
    """Returns each tie's strength, given a mask of the records that count and their strengths."""
    within: QueryResult | None = None
    """The result of the scope, if the search is limited to its records and uses its strengths."""

    @cached_property
    def of_people(self) -> _Columns:
        """The columns of the people: name, id, weight and the attributes."""
        people = self.people

        def coded(title: str, texts: Sequence[str]) -> SearchColumn:
            return SearchColumn(title, TextColumn.of(texts), self.order, is_pooled=True)

        columns: dict[str, Callable[[], SearchColumn]] = {
            "Name": partial(coded, "Name", people.labels),
            "Id": partial(coded, "Id", people.ids),
            "Weight": lambda: SearchColumn("Weight", as_texts(people.pooled_weights)),
        }
        columns.setdefault(people.name_title or "Name", columns["Name"])
        attributes = people.pooled_attributes.items()
        return columns | {name: partial(coded, name, texts) for name, texts in attributes}

    @cached_property
    def of_records(self) -> _Columns:
        """The columns of the records: certainty, file, those of the data, and a titled strength.

        A start and an end column also make one column of intervals, called `PERIOD`.
        """
        records = self.records
        further = {CERTAINTY: records.marks, FILE: records.files, **records.columns}
        columns: dict[str, Callable[[], SearchColumn]] = {
            name: partial(SearchColumn, name, column, self.order, records.files)
            for name, column in further.items()
        }
        if (title := records.strength_title) and fold_accents(title) != fold_accents(STRENGTH):
            columns.setdefault(title, lambda: SearchColumn(title, as_texts(records.strengths)))
        if not self._has_own_period and (span := start_and_end(records.columns)):
            start = records.columns[span[0]]
            columns[PERIOD] = partial(
                SearchColumn, span[0], start, self.order, None, partial(self._intervals, *span)
            )
        return columns

    @cached_property
    def periods(self) -> list[str]:
        """The titles of the columns, such as "2003", that each hold the strengths in one period.

        A query can address them together by the name `PERIOD`.
        """
        return period_columns(self.records.columns)

    @property
    def titles(self) -> list[str]:
        """Every name of a column that a query can use."""
        extra = [PERIOD] if self.periods else []
        return list(
            dict.fromkeys(
                [*self.of_people, *self.records.columns, *extra, *self.of_records, STRENGTH]
            )
        )

    @property
    def _has_own_period(self) -> bool:
        """Whether the data itself has a column called "period"."""
        return any(fold_accents(title) == PERIOD for title in self.records.columns)

    def _intervals(self, start: str, end: str) -> DateColumn:
        """Returns the date intervals from column `start` to column `end`.

        An empty end is ongoing.
        """
        began, ended = (self.of_records[title]() for title in (start, end))
        return intervals_between(began.dates, ended.dates, ended.column.where(is_missing))


def with_identifier(people: People, text: str) -> Bools:
    """Returns a mask of the people who have the id `text`, ignoring case and accents.

    If no id equals it, matches the ids that are other spellings of the same telephone number.
    """
    places = [
        at
        for at, identifier in enumerate(people.ids)
        if fold_accents(identifier) == fold_accents(text)
    ]
    places = places or same_telephones(people.ids, [text], ["telephone"], None)[0]
    return np.isin(np.arange(people.size), people.owners[places])


def as_texts(numbers: Floats) -> TextColumn:
    """Returns numbers as a column of texts, with "" for NaN."""
    values, codes = np.unique(numbers, return_inverse=True)
    texts = ("" if np.isnan(value) else number_as_text(value) for value in values.tolist())
    return TextColumn(tuple(texts), codes.astype(np.int32))
