"""Matches the value of a query's term, such as ">30" or "call | text", against one column.

`wanted` is that value, already in lower case and without accents; cells are folded likewise. Its
alternatives are separated by "|". `bounds` are comparisons (sign, limit): "30..40" gives [(">=",
"30"), ("<=", "40")]. Every match is a boolean mask with one entry for each row.

Days are ordinals, with 0 for no date, and a `Span` is (first day, last day). `ORDERS` are the two
ways to read 03/04/2024: day first and month first.
"""

import operator
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, reduce

from shapley_gui.formats.options import DateOrder
from shapley_gui.formats.syntax.dates import Span, read_period
from shapley_gui.formats.syntax.names import fold_accents
from shapley_gui.formats.syntax.numbers import is_missing, number_or_none, seconds_or_none
from shapley_gui.network import Bools
from shapley_gui.records import TextColumn
from shapley_gui.study.people import BETWEEN_VALUES
from shapley_gui.study.query.syntax import alternatives, limits, unquoted
from shapley_gui.study.timeline import (
    NO_END,
    ORDERS,
    DateColumn,
    date_column,
    is_dated,
    time_marks,
)

_COMPARISONS = {">=": operator.ge, "<=": operator.le, ">": operator.gt, "<": operator.lt}


@dataclass
class Undecided:
    """Collects what a search could not judge, and so left out."""

    uncompared: list[tuple[str, TextColumn, Bools]] = field(default_factory=list)
    """A column with its title, and the rows whose cells could not be compared."""
    ambiguous_date: str = ""
    """A date on which the outcome depends, and whose day and month cannot be told apart."""


@dataclass(frozen=True, eq=False)
class SearchColumn:
    """A column of people or of records, with what is needed to search it."""

    title: str
    column: TextColumn
    order: DateOrder | None = None
    """Whether the day or the month comes first, if the user chose."""
    files: TextColumn | None = None
    """The file that each row came from, since each file may write dates in its own order."""
    span: Callable[[], DateColumn] | None = None
    """Returns the rows' date intervals, if this column stands for a start and an end column."""
    is_pooled: bool = False
    """Whether a cell may hold several values, as a merged person's does: "boss; driver"."""

    @cached_property
    def dates(self) -> DateColumn:
        """The column parsed as dates: one reading, or one for each of `ORDERS` if ambiguous."""
        if self.span is not None:
            return self.span()
        return date_column(self.title, self.column, self.files, self.order)

    def where(self, holds: Callable[[str], object]) -> Bools:
        """Returns the rows whose text, without case and accents, passes a test."""
        return self.column.where(lambda text: bool(holds(fold_accents(text))))

    def matching(self, wanted: str, undecided: Undecided) -> Bools:
        """Returns the rows that match any alternative in `wanted`. A quoted one must match exactly.

        Rows that cannot be compared, and any ambiguous date, are recorded in `undecided`.
        """
        parts = alternatives(wanted)
        exact = {value for part in parts if (value := unquoted(part)) is not None}
        found = [self._matching_one(part, undecided) for part in parts if unquoted(part) is None]
        # All quoted alternatives, if there are any, share one pass over the column.
        return reduce(operator.or_, found + [self._equal(exact) for _ in range(bool(exact))])

    def _matching_one(self, wanted: str, undecided: Undecided) -> Bools:
        """Matches one unquoted alternative as a period, or else as a number, or else as words.

        "" and "*" match every cell that is neither empty nor 0.
        """
        if wanted in ("", "*"):
            return self.where(lambda cell: cell and number_or_none(cell) != 0)
        bounds = limits(wanted)
        if (in_period := self._matching_dates(bounds or [("=", wanted)], undecided)) is not None:
            return in_period
        number = _quantity(wanted)
        if bounds or number is not None:
            return self._matching_numbers(
                wanted, bounds or [(">=", wanted), ("<=", wanted)], undecided
            )
        return self._matching_words(wanted)

    def _equal(self, values: set[str]) -> Bools:
        """Returns the rows that hold exactly one of these values."""
        if not self.is_pooled:
            return self.where(values.__contains__)
        return self.where(lambda cell: not values.isdisjoint([cell, *cell.split(BETWEEN_VALUES)]))

    def _matching_words(self, wanted: str) -> Bools:
        """Returns the rows that match `wanted` as text, by the strictest test that finds any.

        The tests are: it is the whole cell; it is whole words of the cell; it starts a word.
        """
        start = rf"(?<![^\W_]){re.escape(wanted)}"  # [^\W_] is a letter or a digit.
        found = self._equal({wanted})
        for pattern in (rf"{start}(?![^\W_])", start):
            found = found if found.any() else self.where(re.compile(pattern).search)
        return found

    def _matching_numbers(
        self, wanted: str, bounds: list[tuple[str, str]], undecided: Undecided
    ) -> Bools:
        """Returns the rows whose number, duration or time mark satisfies all of `bounds`.

        A time mark is Pajek's list of ranges, "[1-3,7-*]", and matches if one range overlaps the
        bounds. A cell that equals `wanted`, such as "<18", also matches. A plain number that
        matches nothing is then sought as a word. For a comparison, text cells go into `undecided`.
        """
        tests = [(_COMPARISONS[sign], sign, _quantity(limit)) for sign, limit in bounds]

        def holds(cell: str) -> bool:
            """Whether some range (low, high) of the cell passes every test.

            A number n is (n, n).
            """
            number = _quantity(cell)
            ranges = time_marks(cell) if number is None else [(number, number)]
            return any(
                all(
                    limit is not None and compare(high if ">" in sign else low, limit)
                    for compare, sign, limit in tests
                )
                for low, high in ranges
            )

        found = self.where(holds) | self._equal({wanted})
        if not limits(wanted):  # "7" is also a word of "Flat 7".
            word = re.compile(rf"(?<![^\W_]){re.escape(wanted)}(?![^\W_])").search
            return found if found.any() else self.where(lambda c: _is_text(c) and word(c))
        if all(limit is not None for *_, limit in tests):
            undecided.uncompared.append((self.title, self.column, self.where(_is_text) & ~found))
        return found

    def _matching_dates(self, bounds: list[tuple[str, str]], undecided: Undecided) -> Bools | None:
        """Returns the rows whose dates lie within `bounds`; None if limits or cells are no dates.

        Where the order of day and month is unknown, a row must match in both, and a date on which
        they disagree is recorded in `undecided`. So are the rows without a date, and those that
        only may lie within the bounds, as "2024" may in March 2024.
        """
        # Each limit gets a span for each of ORDERS, which starts at 0 if that order cannot read it.
        read = [(sign, read_period(limit)) for sign, limit in bounds]
        if not all(any(span[0] for span in spans) for _, spans in read):
            return None
        # A bare number such as 2003 is a year only in a column of dates.
        is_number = all(limit.isdigit() for _, limit in bounds)
        if is_number and self.span is None and not is_dated(self.title, self.column):
            return None
        readings = self.dates.readings
        if not readings[0].first.any():
            return None
        known = self.dates.orders or {self.order} - {None}
        # Match in each order that is still possible: the known one, or else both.
        outcomes, overlapping = [], []
        for at, order in enumerate(ORDERS):
            if len(known) != 1 or order in known or len(readings) > 1:
                period = _period(
                    [(sign, spans[at] if spans[at][0] else spans[1 - at]) for sign, spans in read]
                )
                outcomes.append(readings[at % len(readings)].during(period))
                overlapping.append(readings[at % len(readings)].overlapping(period))
        found: Bools = reduce(operator.and_, outcomes)
        if (found != reduce(operator.or_, outcomes)).any():
            undecided.ambiguous_date = self.dates.ambiguous_example or next(
                limit for _, limit in bounds if len(set(read_period(limit))) > 1
            )
        uncompared = (reduce(operator.or_, overlapping) & ~found) | (readings[0].first == 0)
        undecided.uncompared.append((self.title, self.column, uncompared))
        return found


def _period(bounds: list[tuple[str, Span]]) -> Span:
    """Returns the first and last day that satisfy all comparisons, each (sign, span of the limit).

    "<= 2003" includes all of 2003, and "< 2003" none of it.
    """
    first, last = 1, int(NO_END)
    for sign, (start, end) in bounds:
        first = {"=": start, ">=": start, ">": end + 1}.get(sign, first)
        last = {"=": end, "<=": end, "<": start - 1}.get(sign, last)
    return first, last


def _quantity(text: str) -> float | None:
    """Parses a number, or a duration as seconds. Returns None for anything else."""
    number = number_or_none(text)
    return seconds_or_none(text) if number is None else number


def _is_text(cell: str) -> bool:
    """Whether a cell holds something that cannot be compared with a number."""
    return not is_missing(cell) and _quantity(cell) is None and not time_marks(cell)
