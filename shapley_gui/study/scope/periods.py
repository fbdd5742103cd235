"""Splits a case's records into periods: by date, by Pajek's time marks, by columns or by value.

Each period is written as a term of a query, such as "date: 2024-02". So it holds the very same
records whether it is ranked over time or set as the scope (the query that limits what is ranked).

A record is a row of data, and a time mark is a cell such as "[1-3,7-*]". `case.periods` are the
titles of columns, such as "2003", that each stand for one period. The title `PERIOD` addresses
those together, or else the intervals between a start and an end column.

Days are ordinals, as in `datetime`, with 0 for no date. A `Span` is (first day, last day). `counts`
is always a mask of the records within the scope.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum
from itertools import islice

import numpy as np

from shapley_gui.errors import ShapleyError, UnclearDates
from shapley_gui.formats.syntax.dates import Span, read_period
from shapley_gui.formats.syntax.names import fold_accents
from shapley_gui.formats.syntax.numbers import is_missing, number_as_text, number_or_none
from shapley_gui.network import Bools
from shapley_gui.notices import listing
from shapley_gui.records import PERIOD
from shapley_gui.study.query.column import SearchColumn
from shapley_gui.study.query.searchable import FILE
from shapley_gui.study.query.syntax import Side, Term, in_quotes, quoted_if_needed
from shapley_gui.study.scenario import Scenario
from shapley_gui.study.scope.scoping import period_title
from shapley_gui.study.timeline import NO_END, Dates, is_dated, start_and_end, time_marks

MOST_PERIODS = 400
"""A year of days, with some to spare."""
_MAX_SPLIT_VALUES = 30
"""A column without dates is offered for splitting if it has at most this many values."""
_MIN_DEFAULT_PERIODS = 3
"""The first choice of step is the coarsest that gives this many periods."""


class Step(StrEnum):
    """The length of a period."""

    YEAR = "year"
    QUARTER = "quarter"
    MONTH = "month"
    WEEK = "week"
    DAY = "day"

    def key(self, day: date) -> str:
        """Returns the period that holds a day: 2024, 2024-Q1, 2024-01, 2024-W05 or 2024-01-31."""
        if self is Step.WEEK:
            return "{}-W{:02}".format(*day.isocalendar()[:2])
        if self is Step.QUARTER:
            return f"{day.year}-Q{(day.month + 2) // 3}"
        return day.isoformat()[: {Step.YEAR: 4, Step.MONTH: 7, Step.DAY: 10}[self]]


_TOO_COARSE_DAYS = {Step.QUARTER: 365, Step.MONTH: 90, Step.WEEK: 28, Step.DAY: 28}
"""A step is no default if a typical date spans this many days, as "2024" or "2024-02" does."""


@dataclass(frozen=True)
class Splitting:
    """How the user wants a case followed over time. None leaves a choice to the program."""

    column: str | None = None
    step: Step | None = None
    is_cumulative: bool = False


@dataclass(frozen=True)
class Period:
    """One period, with a `key` such as "2024-02" and a `title` such as "February 2024"."""

    key: str
    title: str
    wanted: str
    """The value that selects it in a query's term, quoted where needed."""
    records: int | None = None
    """How many records fall in it; None unless it is a span of days."""


@dataclass(frozen=True)
class Periods:
    """The periods that one column gives, in order."""

    column: str
    step: Step | None
    """None where the column holds no dates."""
    each: tuple[Period, ...]
    is_ordered: bool = True
    """Whether a query can name consecutive periods as a range, "first..last"."""
    side: Side | None = None
    """`Side.RECORDS` if terms need that prefix, because the people have a column of this name."""

    def term(self, first: int, last: int) -> str:
        """Returns the query's term for the periods from index `first` to `last`, both included."""
        run = self.each[first : last + 1]
        if self.is_ordered and len(run) > 1:
            return str(Term(self.column, f"{run[0].wanted}..{run[-1].wanted}", self.side))
        return str(Term(self.column, " | ".join(period.wanted for period in run), self.side))


def columns_to_split_by(scenario: Scenario) -> list[str]:
    """Returns the titles of `_splittable_columns`, once each.

    A start and an end column are left out where `PERIOD` stands for both.
    """
    columns = scenario.records.columns
    span = start_and_end(columns) if PERIOD not in columns else None
    return [
        title for title in dict.fromkeys(_splittable_columns(scenario)) if title not in (span or ())
    ]


def can_be_split(scenario: Scenario) -> bool:
    return any(_splittable_columns(scenario))


def _splittable_columns(scenario: Scenario) -> Iterator[str]:
    """Yields the titles that the records can be split by, some perhaps twice.

    First `PERIOD` if it applies, then the columns of dates, then those with few distinct values.
    """
    case, records = scenario.searchable, scenario.records
    others = {title: each for title, each in records.columns.items() if title not in case.periods}
    if case.periods or PERIOD in case.of_records:
        yield PERIOD
    yield from (title for title, column in others.items() if is_dated(title, column))
    for title, column in {**others, FILE: records.files}.items():
        if len(column.texts) > 1 and 1 < len(column.distinct()) <= _MAX_SPLIT_VALUES:
            yield title


def periods_of(scenario: Scenario, column: str, step: Step | None = None) -> Periods:
    """Returns the periods of the records within the scope, including empty ones between two dates.

    `column` is a name as the user typed it. `step` is only for dates, and None picks a default.
    Raises ShapleyError if the column does not exist, or cannot be split in that way.
    """
    title = _title_of(scenario, column)
    is_shared = fold_accents(title) in map(fold_accents, scenario.searchable.of_people)
    return replace(_periods(scenario, title, step), side=Side.RECORDS if is_shared else None)


def _periods(scenario: Scenario, title: str, step: Step | None) -> Periods:
    """Returns a column's periods in the way that suits it: by columns, dates, marks or values."""
    case, counts = scenario.searchable, scenario.in_scope.records
    if title == PERIOD and title not in case.of_records:
        return _by_value(title, step, case.periods, is_ordered=True)
    cells = case.of_records[title]()
    if cells.span is not None or is_dated(title, cells.column):
        return _by_date(title, cells, counts, step)
    values = [text for text in cells.column.distinct(counts) if not is_missing(text)]
    # Time marks give a period for every whole number from their lowest to their highest.
    marked = [
        mark for text in values for each in time_marks(text) for mark in each if mark < np.inf
    ]
    if marked:
        values = list(map(str, range(int(min(marked)), int(max(marked)) + 1)[: MOST_PERIODS + 1]))
    numbers = [number for text in values if (number := number_or_none(text)) is not None]
    if are_numbers := len(numbers) == len(values):
        values = [number_as_text(each) for each in sorted(set(numbers))]
    else:  # Keep one spelling of the values that differ only in case and accents.
        values = sorted(
            {fold_accents(text): text for text in sorted(values)[::-1]}.values(), key=fold_accents
        )
    return _by_value(title, step, values, is_ordered=are_numbers)


def _title_of(scenario: Scenario, column: str) -> str:
    """Returns the title of the column that a typed name means, or raises ShapleyError.

    The name of a start or an end column gives `PERIOD`, which stands for both.
    """
    case, columns = scenario.searchable, scenario.records.columns
    titles = {PERIOD: PERIOD} if case.periods else {}
    titles |= {fold_accents(title): title for title in case.of_records}
    if PERIOD in case.of_records and PERIOD not in columns:
        titles |= {fold_accents(title): PERIOD for title in start_and_end(columns) or ()}
    if fold_accents(column) not in titles:
        offer = listing(columns_to_split_by(scenario), 12)
        raise ShapleyError(
            f"The records have no column called “{column}”. "
            + (f"They can be split by {offer}." if offer else "They have none to split them by.")
        )
    return titles[fold_accents(column)]


def _by_value(title: str, step: Step | None, values: list[str], *, is_ordered: bool) -> Periods:
    """Returns a period for each of `values`, those of a column without dates.

    Raises ShapleyError if a step is given, or if there are no values or over `MOST_PERIODS`.
    """
    if step is not None:
        raise ShapleyError(f"{title} holds no dates, so it cannot be split by {step}.")
    if len(values) > MOST_PERIODS or not values:
        amount = f"over {MOST_PERIODS:,} different values" if values else "no values"
        raise ShapleyError(f"{title} holds no dates, and {amount}. Choose another column.")
    write = quoted_if_needed if is_ordered else _as_one_value
    each = tuple(Period(value, value, write(value)) for value in values)
    return Periods(title, None, each, is_ordered)


def _as_one_value(value: str) -> str:
    """Quotes a value unless it is one plain word. Without quotes, "007" would match "7" too."""
    return quoted_if_needed(value) if value.isalpha() else in_quotes(value)


def _by_date(title: str, cells: SearchColumn, counts: Bools, step: Step | None) -> Periods:
    """Returns one period for each step from the first date of the counted records to the last.

    Raises ShapleyError if there is no date or the step gives too many periods, and UnclearDates if
    day and month cannot be told apart. Years are exempt from the last two checks.
    """
    readings = cells.dates.readings
    if len(readings) > 1 and step is not Step.YEAR:
        raise UnclearDates(cells.dates.ambiguous_example)
    extent = _extent(readings[0], counts)
    if extent is None:
        raise ShapleyError(f"{title} holds no date{' within the scope' * (not counts.all())}.")
    sizes = {each: len(list(islice(_keys(each, extent), MOST_PERIODS + 1))) for each in Step}
    step = step or _default_step(readings[0], counts, sizes)
    if sizes[step] > MOST_PERIODS and step is not Step.YEAR:
        coarser = [each for each in Step if sizes[each] <= MOST_PERIODS] or [Step.YEAR]
        raise ShapleyError(
            f"By {step}, {title} gives over {MOST_PERIODS:,} periods. Take the step "
            f"{coarser[-1]}, or a narrower scope."
        )
    keys = list(_keys(step, extent))
    record_counts = readings[0].count_during([read_period(key)[0] for key in keys], counts)
    each = tuple(map(Period, keys, map(period_title, keys), keys, record_counts))
    return Periods(title, step, each)


def _extent(dates: Dates, counts: Bools) -> Span | None:
    """Returns the first and the last day of the counted records, or None if none has a date.

    A record that has not ended counts with its first day alone.
    """
    is_dated = counts & (dates.first > 0)
    if not is_dated.any():
        return None
    last = np.where(dates.last == NO_END, dates.first, dates.last)
    return int(dates.first[is_dated].min()), int(last[is_dated].max())


def _default_step(dates: Dates, counts: Bools, sizes: dict[Step, int]) -> Step:
    """Returns the default step: the coarsest with enough periods, and no finer than the dates.

    `sizes` holds the number of periods that each step gives.
    """
    is_dated = counts & (dates.first > 0)
    usual_days = (
        1 if dates.is_interval else float(np.median((dates.last - dates.first)[is_dated])) + 1
    )
    steps = [step for step in Step if usual_days < _TOO_COARSE_DAYS.get(step, np.inf)]
    return next((step for step in steps if sizes[step] >= _MIN_DEFAULT_PERIODS), steps[-1])


def _keys(step: Step, extent: Span) -> Iterator[str]:
    """Yields the key of each period from the first day of `extent` to its last."""
    day, last = extent
    while day <= last:
        yield (key := step.key(date.fromordinal(day)))
        day = max(day, read_period(key)[0][1]) + 1
