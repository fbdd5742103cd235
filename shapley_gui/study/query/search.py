"""Runs a query: finds the people and the records that it matches.

A query is optional free text followed by terms such as "role: courier". Each term is about one
side: a column of the people, or a column of the records. `wanted` is a term's text after the colon.

A case is the people and records being searched. A record (a call, say) links a pair of identifiers
(names or numbers), each of which belongs to a person, its owner. All records between two people
make one tie. Masks of people have an entry for each identifier.
"""

import operator
import re
from dataclasses import replace
from functools import reduce

import numpy as np

from shapley_gui.formats.syntax.names import fold_accents
from shapley_gui.network import Bools, both_ends
from shapley_gui.notices import listing
from shapley_gui.records import TextColumn
from shapley_gui.study.query.column import SearchColumn, Undecided
from shapley_gui.study.query.searchable import (
    STRENGTH,
    Ambiguity,
    QueryResult,
    Searchable,
    with_identifier,
)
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
from shapley_gui.study.query.terms import Match, TermMatcher

_MAX_TITLES_LISTED = 30
_EXCLUDING = re.compile(r"(?:<>|!=) ?|not ")
_STRAY_COLUMN = re.compile(r"(?:^|[\s,;])([^\W\d][\w-]*) ?:")
"""Finds "word:" inside a term's value, which is probably a misspelt column."""


def search(case: Searchable, query: str) -> QueryResult:
    """Returns what a query matches. An unknown column raises nothing, but sets `refusal`."""
    return _Search(case, query).found()


class _Search:
    """One run of a query. It starts with masks of everything, and narrows them term by term."""

    def __init__(self, case: Searchable, query: str) -> None:
        self._case, self._undecided = case, Undecided()
        self._people = case.people.exists.copy()
        self._records = ~case.records.is_deleted & (case.tie_of_pair >= 0)[case.records.pair]
        self._strengths = case.records.strengths
        if case.within is not None:
            self._records, self._strengths = case.within.records.copy(), case.within.strengths
        self._ends = case.people.owners[case.records.pairs]  # The two people of each pair.
        self._named: Bools | None = None  # The people whom the free text found.
        self._sides: set[Side] = set()  # The sides that the query has narrowed.
        self._refusal = ""  # The error message, once the query has failed.
        self._ambiguities: list[Ambiguity] = []
        self._text, self._terms = parse(query, case.titles)

    def found(self) -> QueryResult:
        """Applies the free text and all terms, and returns the result. Call it only once.

        A record matches only if both its people pass the terms, and one of them the free text. If a
        term is about records, only the people with a matching record match.
        """
        if self._text:
            self._narrow_by_text(self._text)
        # Terms on "strength" and "near" go last: they depend on the records that the others leave.
        last = {fold_accents(STRENGTH): 1, NEAR: 2}
        for term in sorted(self._terms, key=lambda each: last.get(each.column, 0)):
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
        is_about_people = Side.PEOPLE in self._sides
        return QueryResult(
            people,
            records,
            self._strengths,
            is_about_records=Side.RECORDS in self._sides,
            is_about_people=is_about_people,
            is_neighbourhood=any(map(self._asks_who_is_near, self._terms)),
            refusal=self._refusal,
            uncompared=self._uncompared(),
            ambiguous_date=self._undecided.ambiguous_date,
            ambiguities=tuple(self._ambiguities),
            depends_on_people=bool(
                is_about_people or self._ambiguities or self._refusal or self._text
            ),
        )

    def _asks_who_is_near(self, term: Term) -> bool:
        """Whether a term is "near: someone", and not about a column that has that name."""
        return term.column == NEAR and not titles_called(NEAR, self._case.titles)

    def _narrow_by_text(self, text: str) -> None:
        """Applies free text to names, ids and attributes or, if nobody matches, to the records.

        Text that holds a colon and matches nothing is refused as an unknown column.
        """
        case = self._case
        named = SearchColumn("", TextColumn.of(case.people.labels)).where(
            lambda c: text.strip('"') in c
        )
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
        """Makes the query fail, because it names a column that does not exist."""
        columns = listing(self._case.titles, _MAX_TITLES_LISTED)
        self._refusal = f"No column is called “{name}”. There are {columns}."

    def _narrow(self, term: Term) -> None:
        """Narrows the masks by one term, on the first side (people or records) where it matches.

        Records an `Ambiguity` if the other side has the column too, and a refusal if neither has.
        """
        if self._asks_who_is_near(term):
            self._keep(Side.PEOPLE, self._neighbourhood(term.wanted) ^ term.is_excluded)
            return
        matcher = TermMatcher(self._case, self._records, self._strengths)
        meant = _with_exclusion_marked(matcher, term)
        matches = matcher.on_each_side(meant)
        if not matches:
            self._refuse_column(str(Term(term.column, "", term.side))[:-1])
            return
        side = next((side for side, match in matches.items() if match.rows.any()), None)
        # If nothing matched, a "word:" outside quotes was probably meant to start another term.
        if side is None and (stray := _STRAY_COLUMN.search(re.sub(r'"[^"]*"', "", meant.wanted))):
            self._refuse_column(stray[1])
        side = side or next(iter(matches))
        for other in matches.keys() - {side}:
            terms = (replace(each, side=other) if each is term else each for each in self._terms)
            switched = " ".join([self._text, *map(str, terms)]).strip()
            self._ambiguities.append(Ambiguity(term.column, side, switched))
        self._apply_match(side, matches[side], is_excluded=meant.is_excluded)

    def _apply_match(self, side: Side, match: Match, *, is_excluded: bool) -> None:
        """Keeps the rows of a match or, with `is_excluded`, all others.

        Rows that could not be compared are left out either way, and are noted for the result. A
        match with strengths of its own (those of a period) replaces the strengths, unless it is
        excluded.
        """
        case, uncompared = self._case, match.undecided.uncompared
        if is_excluded:
            self._keep(side, ~reduce(operator.or_, (rows for *_, rows in uncompared), match.rows))
        else:
            self._keep(side, match.rows)
            self._strengths = self._strengths if match.strengths is None else match.strengths
        exists = case.people.exists if side is Side.PEOPLE else ~case.records.is_deleted
        self._undecided.uncompared += [
            (title, column, rows & exists) for title, column, rows in uncompared
        ]
        self._undecided.ambiguous_date = (
            self._undecided.ambiguous_date or match.undecided.ambiguous_date
        )

    def _keep(self, side: Side, found: Bools) -> None:
        """Narrows the people or the records to the mask `found`, and notes the side as used."""
        self._sides.add(side)
        if side is Side.PEOPLE:
            self._people &= found
        else:
            self._records &= found

    def _neighbourhood(self, name: str) -> Bools:
        """Returns a mask of the people of this name or id, and of their contacts.

        Tries the exact name, then the id, then a looser match of the name. Contacts come only from
        the records that the other terms have left.
        """
        people, bare = self._case.people, unquoted(name) or name
        names = self._case.of_people["Name"]()
        tries = (
            names.matching(in_quotes(bare), Undecided()),
            with_identifier(self._case.people, bare),
        )
        found = (each & people.exists for each in (*tries, names.matching(name, Undecided())))
        centres = next((each for each in found if each.any()), np.zeros(people.size, np.bool_))
        ties = self._ends[np.unique(self._case.records.pair[self._records])]
        centres[ties[centres[ties].any(axis=1)]] = True
        return centres

    def _uncompared(self) -> dict[str, tuple[int, list[str]]]:
        """Returns by column how many cells could not be compared, and their distinct texts."""
        return {
            title: (int(rows.sum()), column.distinct(rows))
            for title, column, rows in self._undecided.uncompared
            if rows.any()
        }


def _with_exclusion_marked(matcher: TermMatcher, term: Term) -> Term:
    """Returns the term with a leading "not ", "<>" or "!=" turned into `is_excluded`.

    The term is unchanged if it has no such prefix, or if a cell matches it literally ("not
    guilty").
    """
    if not (sign := _EXCLUDING.match(term.wanted)):
        return term
    literal = matcher.on_each_side(replace(term, wanted=alternatives(term.wanted)[0]))
    if any(match.rows.any() for match in literal.values()):
        return term
    return replace(term, wanted=term.wanted[sign.end() :], is_excluded=not term.is_excluded)
