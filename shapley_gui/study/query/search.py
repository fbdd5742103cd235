"""Finds the people and the records that a query is about."""

import operator
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial, reduce

import numpy as np

from shapley_gui.formats.building.repeats import combined
from shapley_gui.formats.options import DateOrder, Repeats
from shapley_gui.formats.syntax.names import plain
from shapley_gui.formats.syntax.numbers import is_missing, number_as_text
from shapley_gui.formats.syntax.telephones import same_telephones
from shapley_gui.network import Bools, Floats, Ints, both_ends
from shapley_gui.notices import listing
from shapley_gui.records import PERIOD, Records, TextColumn
from shapley_gui.study.people import People
from shapley_gui.study.query.cells import Cells, Doubts
from shapley_gui.study.query.syntax import (
    NEAR,
    Side,
    Term,
    alternatives,
    in_quotes,
    parse,
    titles_called,
    unquoted,
)
from shapley_gui.study.timeline import (
    DateColumn,
    lasting,
    period_columns,
    start_and_end,
    strengths_then,
)

STRENGTH, CERTAINTY, FILE = "Strength", "Certainty", "File"

_MOST_TITLES_LISTED = 30
_OWN_COLUMNS = ("name", "id", "weight")
_EXCLUDING = re.compile(r"(?:<>|!=) ?|not ")
_STRAY_COLUMN = re.compile(r"(?:^|[\s,;])([^\W\d][\w-]*) ?:")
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
    people: Bools
    """Where records were asked for, only those who have one."""
    records: Bools
    """Those between two of the people; but someone who was looked up has all of theirs."""
    strengths: Floats
    """Of all records. A column for a period gives the strength in that period."""
    is_about_records: bool = False
    is_about_people: bool = False
    is_neighbourhood: bool = False
    has_terms: bool = False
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
            "Weight": lambda: Cells("Weight", _as_texts(people.pooled_weights)),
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
        if (title := records.strength_title) and plain(title) != plain(STRENGTH):
            columns.setdefault(title, lambda: Cells(title, _as_texts(records.strengths)))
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
        return any(plain(title) == PERIOD for title in self.records.columns)

    def _span(self, start: str, end: str) -> DateColumn:
        began, ended = (self.of_records[title]() for title in (start, end))
        return lasting(began.dates, ended.dates, ended.column.where(is_missing))


def search(case: Searchable, query: str) -> Found:
    return _Search(case, query).found()


def with_identifier(people: People, text: str) -> Bools:
    """Those who have this identifier, however a telephone is spelled."""
    places = [at for at, identifier in enumerate(people.ids) if plain(identifier) == plain(text)]
    places = places or same_telephones(people.ids, [text], ["telephone"], None)[0]
    return np.isin(np.arange(people.size), people.owners[places])


class _Search:
    """Starts with everything, and narrows it term by term."""

    def __init__(self, case: Searchable, query: str) -> None:
        self._case, self._doubts = case, Doubts()
        self._people = case.people.exists.copy()
        self._records = ~case.records.is_deleted & (case.fed >= 0)[case.records.pair]
        self._strengths = case.records.strengths
        if case.within is not None:
            self._records, self._strengths = case.within.records.copy(), case.within.strengths
        self._ends = case.people.owners[case.records.pairs]
        self._named: Bools | None = None
        self._sides: set[Side] = set()
        self._refusal = ""
        self._ambiguities: list[Ambiguity] = []
        self._text, self._terms = parse(query, case.titles)

    def found(self) -> Found:
        if self._text:
            self._narrow_by_text(self._text)
        # A tie's strength, and who is near whom, depend on the records that the rest leaves.
        for term in sorted(
            self._terms, key=lambda each: (each.column == NEAR, each.column == "strength")
        ):
            self._narrow(term)
        people, pair = self._people & (not self._refusal), self._case.records.pair
        is_inside = both_ends(people, self._ends)
        if self._named is not None:
            people &= self._named
            is_inside &= self._named[self._ends].any(axis=1)
        records = self._records & is_inside[pair]
        if Side.RECORDS in self._sides:
            people = np.zeros_like(people)
            people[self._ends[np.bincount(pair[records], minlength=len(self._ends)) > 0]] = True
        return Found(
            people,
            records,
            self._strengths,
            Side.RECORDS in self._sides,
            Side.PEOPLE in self._sides,
            any(term.column == NEAR for term in self._terms) and not self._has_column(NEAR),
            bool(self._terms),
            self._refusal,
            self._unread(),
            self._doubts.open_date,
            tuple(self._ambiguities),
            bool(Side.PEOPLE in self._sides or self._ambiguities or self._refusal or self._text),
        )

    def _has_column(self, name: str) -> bool:
        return bool(titles_called(name, self._case.titles))

    def _narrow_by_text(self, text: str) -> None:
        """People come first: only a text that fits nobody is looked for among the records."""
        case = self._case
        named = Cells("", TextColumn.of(case.people.labels)).where(lambda c: text.strip('"') in c)
        named |= with_identifier(self._case.people, text)
        starts_word = re.compile(rf"(?<!\w){re.escape(text)}").search
        for title in case.people.pooled_attributes:
            named |= case.of_people[title]().where(starts_word)
        named &= case.people.exists
        if named.any() or not case.records.columns:
            self._named = found = named
            self._sides.add(Side.PEOPLE)
        else:
            each = (case.of_records[title]().where(starts_word) for title in case.records.columns)
            self._keep(Side.RECORDS, found := reduce(operator.or_, each))
        if ":" in text and not found.any():
            self._refuse_column(text.split(":")[0].strip())

    def _refuse_column(self, name: str) -> None:
        columns = listing(self._case.titles, _MOST_TITLES_LISTED)
        self._refusal = f"No column is called “{name}”. There are {columns}."

    def _narrow(self, term: Term) -> None:
        if term.column == NEAR and not self._has_column(NEAR):
            self._keep(Side.PEOPLE, self._around(term.wanted) ^ term.is_excluded)
            return
        wanted, is_excluded = term.wanted, term.is_excluded
        if sign := _EXCLUDING.match(wanted):
            literal = self._options(term, alternatives(wanted)[0]).items()  # As "not guilty" is.
            if not any(map(self._has_any, literal)):
                wanted, is_excluded = wanted[sign.end() :], not is_excluded
        options = self._options(term, wanted)
        if not options:
            self._refuse_column(str(replace(term, wanted="", is_excluded=False))[:-1])
            return
        side = next((each[0] for each in options.items() if self._has_any(each)), None)
        if side is None and (stray := _STRAY_COLUMN.search(re.sub(r'"[^"]*"', "", wanted))):
            self._refuse_column(stray[1])
        side = side or next(iter(options))
        for other in options.keys() - {side}:
            terms = (replace(each, side=other) if each is term else each for each in self._terms)
            switched = " ".join([self._text, *map(str, terms)]).strip()
            self._ambiguities.append(Ambiguity(term.column, side, switched))
        found, doubts, strengths = options[side]
        for *_, unread in doubts.unread if is_excluded else ():
            found = found | unread  # What cannot be judged is in neither half.
        self._keep(side, found ^ is_excluded)
        self._doubts.unread += [
            (title, column, rows & self._whole(side)) for title, column, rows in doubts.unread
        ]
        self._doubts.open_date = self._doubts.open_date or doubts.open_date
        if strengths is not None and not is_excluded:
            self._strengths = strengths

    def _whole(self, side: Side) -> Bools:
        return self._case.people.exists if side is Side.PEOPLE else ~self._case.records.is_deleted

    def _has_any(self, option: tuple[Side, "_Outcome"]) -> bool:
        return bool((option[1][0] & self._whole(option[0])).any())

    def _options(self, term: Term, wanted: str) -> dict[Side, "_Outcome"]:
        """What the term gives on each side that has such a column, the likelier side first."""
        case, name = self._case, term.column
        titles = {
            Side.RECORDS: titles_called(name, [*case.of_records, STRENGTH]),
            Side.PEOPLE: titles_called(name, case.of_people),
        }
        is_whole = {side: name in map(plain, titles[side]) for side in titles}
        sides = sorted(
            titles,
            key=lambda side: (not is_whole[side], (side is Side.PEOPLE) != (name in _OWN_COLUMNS)),
        )
        options: dict[Side, _Outcome] = {}
        for side in [term.side] if term.side else sides:
            if side is Side.RECORDS and (periods := self._periods(name, wanted, titles[side])):
                options[side] = self._in_periods(periods)
            elif titles[side]:
                doubts = Doubts()
                found = (self._matching(side, title, wanted, doubts) for title in titles[side])
                options[side] = reduce(operator.or_, found), doubts, None
            elif side is Side.RECORDS and name == PERIOD and case.periods:
                options[side] = np.zeros_like(self._records), Doubts(), None
        return options

    def _matching(self, side: Side, title: str, wanted: str, doubts: Doubts) -> Bools:
        case = self._case
        if side is Side.PEOPLE:
            found = case.of_people[title]().matching(wanted, doubts) & case.people.exists
            return (
                found
                if found.any() or title != "Id"
                else with_identifier(self._case.people, wanted)
            )
        if title in case.of_records:
            return case.of_records[title]().matching(wanted, doubts)
        strengths = _as_texts(case.tie_strengths(self._records, self._strengths))
        return Cells(title, strengths).matching(wanted, Doubts())[case.fed][case.records.pair]

    def _periods(self, name: str, wanted: str, titles: list[str]) -> list[str]:
        """The columns for a period that "2003:", "period: 2003" or "period: 2001..2003" means."""
        periods = self._case.periods
        if titles:
            return titles if wanted in ("", "*") and set(titles) <= set(periods) else []
        chosen: list[str] = []
        for part in alternatives(wanted) if name == PERIOD and periods else ():
            ends = [part] if unquoted(part) is not None else part.split("..", 1)
            named = [
                titles_called(unquoted(end.strip()) or end.strip(), periods) if end else periods
                for end in ends
            ]
            if all(named):
                first, last = periods.index(named[0][0]), periods.index(named[-1][-1])
                chosen += periods[first : last + 1] if len(named) > 1 else named[0]
        return list(dict.fromkeys(chosen))

    def _in_periods(self, titles: list[str]) -> "_Outcome":
        case = self._case
        cells = np.array([strengths_then(case.records.columns[title]) for title in titles])
        records = np.nonzero(cells)[1]
        strengths = combined(case.rule, records, cells[cells != 0], len(case.records))
        return np.asarray(cells.any(axis=0)), Doubts(), strengths

    def _keep(self, side: Side, found: Bools) -> None:
        self._sides.add(side)
        if side is Side.PEOPLE:
            self._people &= found
        else:
            self._records &= found

    def _around(self, name: str) -> Bools:
        """The people of this name or id, and their contacts."""
        people, bare = self._case.people, unquoted(name) or name
        names = self._case.of_people["Name"]()
        tries = (
            names.matching(in_quotes(bare), Doubts()),
            with_identifier(self._case.people, bare),
        )
        found = (each & people.exists for each in (*tries, names.matching(name, Doubts())))
        centres = next((each for each in found if each.any()), np.zeros(people.size, np.bool_))
        ties = self._ends[np.unique(self._case.records.pair[self._records])]
        centres[ties[centres[ties].any(axis=1)]] = True
        return centres

    def _unread(self) -> dict[str, tuple[int, list[str]]]:
        return {
            title: (int(rows.sum()), column.distinct(rows))
            for title, column, rows in self._doubts.unread
            if rows.any()
        }


_Outcome = tuple[Bools, Doubts, Floats | None]
"""What a term matches, what it could not judge, and the strengths that it gives the records."""


def _as_texts(numbers: Floats) -> TextColumn:
    values, codes = np.unique(numbers, return_inverse=True)
    texts = ("" if np.isnan(value) else number_as_text(value) for value in values.tolist())
    return TextColumn(tuple(texts), codes.astype(np.int32))
