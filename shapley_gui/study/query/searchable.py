"""A case as a query sees it, column by column, and what a query finds in it."""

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
from shapley_gui.study.query.cells import Cells
from shapley_gui.study.query.syntax import (
    Side,
)
from shapley_gui.study.timeline import (
    DateColumn,
    lasting,
    period_columns,
    start_and_end,
)

STRENGTH, CERTAINTY, FILE = "Strength", "Certainty", "File"

_Columns = Mapping[str, Callable[[], Cells]]


@dataclass(frozen=True)
class Ambiguity:
    """A word that fits a column of people and one of records."""

    word: str
    taken: Side
    switched: str
    """The same query, about the other side."""


@dataclass(frozen=True, eq=False)
class Found:
    """What a query matches, and what it could not judge."""

    people: Bools
    """Where records were asked for, only those who have one."""
    records: Bools
    """Those between two of the people; but someone who was looked up has all of theirs."""
    strengths: Floats
    """Of all records. A column for a period gives the strength in that period."""
    is_about_records: bool = False
    is_about_people: bool = False
    is_neighbourhood: bool = False
    refusal: str = ""
    """Why the query cannot be understood. Nothing matches then."""
    unread: Mapping[str, tuple[int, list[str]]] | None = None
    """By column: how many cells could not be compared, and their distinct texts."""
    open_date: str = ""
    ambiguities: tuple[Ambiguity, ...] = ()
    depends_on_people: bool = False
    """Whether a new name, weight or attribute could change the outcome."""


@dataclass(frozen=True, eq=False)
class Searchable:
    """What a query can be about."""

    people: People
    records: Records
    fed: Ints
    rule: Repeats
    order: DateOrder | None
    tie_strengths: Callable[[Bools, Floats], Floats]
    """The strength of each tie, given which records count and how strong they are."""
    within: Found | None = None
    """A scope to search in."""

    @cached_property
    def of_people(self) -> _Columns:
        people = self.people

        def coded(title: str, texts: Sequence[str]) -> Cells:
            return Cells(title, TextColumn.of(texts), self.order, is_pooled=True)

        columns: dict[str, Callable[[], Cells]] = {
            "Name": partial(coded, "Name", people.labels),
            "Id": partial(coded, "Id", people.ids),
            "Weight": lambda: Cells("Weight", as_texts(people.pooled_weights)),
        }
        columns.setdefault(people.name_title or "Name", columns["Name"])
        attributes = people.pooled_attributes.items()
        return columns | {name: partial(coded, name, texts) for name, texts in attributes}

    @cached_property
    def of_records(self) -> _Columns:
        records = self.records
        further = {CERTAINTY: records.marks, FILE: records.files, **records.columns}
        columns: dict[str, Callable[[], Cells]] = {
            name: partial(Cells, name, column, self.order, records.files)
            for name, column in further.items()
        }
        if (title := records.strength_title) and fold_accents(title) != fold_accents(STRENGTH):
            columns.setdefault(title, lambda: Cells(title, as_texts(records.strengths)))
        if not self._has_own_period and (span := start_and_end(records.columns)):
            start = records.columns[span[0]]
            columns[PERIOD] = partial(
                Cells, span[0], start, self.order, None, partial(self._span, *span)
            )
        return columns

    @cached_property
    def periods(self) -> list[str]:
        """The columns for each period, which together answer to the name `PERIOD`."""
        return period_columns(self.records.columns)

    @property
    def titles(self) -> list[str]:
        extra = [PERIOD] if self.periods else []
        return list(
            dict.fromkeys(
                [*self.of_people, *self.records.columns, *extra, *self.of_records, STRENGTH]
            )
        )

    @property
    def _has_own_period(self) -> bool:
        return any(fold_accents(title) == PERIOD for title in self.records.columns)

    def _span(self, start: str, end: str) -> DateColumn:
        began, ended = (self.of_records[title]() for title in (start, end))
        return lasting(began.dates, ended.dates, ended.column.where(is_missing))


def with_identifier(people: People, text: str) -> Bools:
    """Those who have this identifier, however a telephone is spelled."""
    places = [
        at
        for at, identifier in enumerate(people.ids)
        if fold_accents(identifier) == fold_accents(text)
    ]
    places = places or same_telephones(people.ids, [text], ["telephone"], None)[0]
    return np.isin(np.arange(people.size), people.owners[places])


def as_texts(numbers: Floats) -> TextColumn:
    values, codes = np.unique(numbers, return_inverse=True)
    texts = ("" if np.isnan(value) else number_as_text(value) for value in values.tolist())
    return TextColumn(tuple(texts), codes.astype(np.int32))
