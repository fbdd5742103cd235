"""Matches one term of a query, such as "role: courier", against the records and the people.

A record is a row of data (a call, say), and all records between two people make one tie. `wanted`
is a term's text after the colon. A period column, such as "2003", holds each record's strength in
that period; `case.periods` lists their titles, and a term on `PERIOD` chooses among them.
"""

import operator
from dataclasses import dataclass, field
from functools import reduce

import numpy as np

from shapley_gui.formats.building.repeats import combine_strengths
from shapley_gui.formats.syntax.names import fold_accents
from shapley_gui.network import Bools, Floats
from shapley_gui.records import PERIOD
from shapley_gui.study.query.column import SearchColumn, Undecided
from shapley_gui.study.query.searchable import STRENGTH, Searchable, as_texts, with_identifier
from shapley_gui.study.query.syntax import Side, Term, alternatives, titles_called, unquoted
from shapley_gui.study.timeline import period_strengths

_PEOPLE_FIRST = ("name", "id", "weight")
"""These names mean the people's column first. Any other means the records' first."""


@dataclass(frozen=True, eq=False)
class Match:
    """What one term matched on one side."""

    rows: Bools
    """A mask of people or of records."""
    undecided: Undecided = field(default_factory=Undecided)
    strengths: Floats | None = None
    """The records' strengths, if the term picked columns that each stand for a period."""


@dataclass(frozen=True, eq=False)
class TermMatcher:
    """Matches terms against `case`, the searchable columns of the people and the records."""

    case: Searchable
    counted: Bools
    """A mask of the records that earlier terms have left, on which a tie's strength depends."""
    strengths: Floats
    """The strength of each record."""

    def on_each_side(self, term: Term) -> dict[Side, Match]:
        """Returns the match on each side (people, records) that has the term's column, if any.

        The records come first, except for `_PEOPLE_FIRST`. If one side has a column of exactly that
        name, a side whose title only starts with it is left out. `term.is_excluded` is ignored.
        """
        case, name = self.case, term.column
        titles = {
            Side.RECORDS: titles_called(
                name, [*case.of_records, STRENGTH, *[PERIOD] * bool(case.periods)]
            ),
            Side.PEOPLE: titles_called(name, case.of_people),
        }
        sides = [side for side in titles if titles[side] and term.side in (None, side)]
        sides = [side for side in sides if name in map(fold_accents, titles[side])] or sides
        if name in _PEOPLE_FIRST:
            sides.reverse()
        match = {Side.RECORDS: self._of_records, Side.PEOPLE: self._of_people}
        return {side: match[side](titles[side], term.wanted) for side in sides}

    def _of_people(self, titles: list[str], wanted: str) -> Match:
        """Matches the people who have the wanted value in any of these columns.

        An id that matches nobody is tried on merged people's other ids, and as a telephone number.
        """
        case, undecided = self.case, Undecided()
        each = (case.of_people[title]().matching(wanted, undecided) for title in titles)
        found = reduce(operator.or_, each) & case.people.exists
        if titles == ["Id"] and not found.any():
            found = with_identifier(case.people, wanted) & case.people.exists
        return Match(found, undecided)

    def _of_records(self, titles: list[str], wanted: str) -> Match:
        """Matches the records that have the wanted value in any of these columns.

        "Strength" means that of the record's whole tie. A term on `PERIOD`, or on period columns
        with no value or "*", is matched by `_in_periods`.
        """
        case, undecided = self.case, Undecided()
        if titles == [PERIOD] and PERIOD not in case.of_records:
            return self._in_periods(self._selected_periods(wanted))
        if wanted in ("", "*") and set(titles) <= set(case.periods):
            return self._in_periods(titles)
        if titles == [STRENGTH] and STRENGTH not in case.of_records:
            of_ties = SearchColumn(
                STRENGTH, as_texts(case.tie_strengths(self.counted, self.strengths))
            )
            return Match(of_ties.matching(wanted, Undecided())[case.tie_of_pair][case.records.pair])
        columns = (case.of_records[title]() for title in titles if title in case.of_records)
        found = reduce(operator.or_, (each.matching(wanted, undecided) for each in columns))
        return Match(found & ~case.records.is_deleted, undecided)

    def _selected_periods(self, wanted: str) -> list[str]:
        """Returns the titles of the period columns that "2003" or "2001..2003" stands for."""
        periods, chosen = self.case.periods, list[str]()
        for part in alternatives(wanted):
            ends = [part] if unquoted(part) is not None else part.split("..", 1)
            # The columns that each end of the range names. An open end stands for all of them.
            named = [
                titles_called(unquoted(end.strip()) or end.strip(), periods) if end else periods
                for end in ends
            ]
            if all(named):
                first, last = periods.index(named[0][0]), periods.index(named[-1][-1])
                chosen += periods[first : last + 1] if len(named) > 1 else named[0]
        return list(dict.fromkeys(chosen))

    def _in_periods(self, titles: list[str]) -> Match:
        """Matches the records with a non-zero strength in any of these period columns.

        The match also holds each record's strength over those periods, combined by `case.rule`
        (largest, sum or count).
        """
        records = self.case.records
        cells = np.array([period_strengths(records.columns[title]) for title in titles])
        cells = cells.reshape(len(titles), len(records))
        strengths = combine_strengths(
            self.case.rule, np.nonzero(cells)[1], cells[cells != 0], len(records)
        )
        return Match(cells.any(axis=0) & ~records.is_deleted, strengths=strengths)
