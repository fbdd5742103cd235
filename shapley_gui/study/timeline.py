"""Finds when each record happened: from dates, from a start and an end, or from period columns.

Days are ordinals, as in `datetime`, and 0 means no date. A `Span` is a first and a last day, so the
cell "2024" spans a year. A date such as 03/04/2024 can be read in two orders: day first or month
first. A reading is a whole column parsed in one of them. A record is a row of data, and a
`TextColumn` holds distinct `texts` and, for each row, a code that indexes them.
"""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from shapley_gui.formats.meaning.cells import cell_value
from shapley_gui.formats.options import DateOrder
from shapley_gui.formats.syntax.dates import Span, read_dates, read_period
from shapley_gui.formats.syntax.names import fold_accents
from shapley_gui.formats.syntax.numbers import is_missing, number_or_none
from shapley_gui.network import Bools, Floats
from shapley_gui.records import TextColumn

ORDERS = tuple(DateOrder)
NO_END = np.iinfo(np.int32).max
"""The last day of a record that has not ended."""

_SAME_EITHER_WAY, _ONLY_DAY_FIRST, _ONLY_MONTH_FIRST, _DIFFERS = range(4)
"""The kinds of cell, by what reading it in both orders gives."""
_SAMPLE_SIZE = 200
"""How many cells are looked at to judge what a column holds."""
_MAX_STRAY_SHARE = 0.05
"""Dates that only the other order can read are taken for typos while under this share."""
_MIN_PERIOD_COLUMNS = 2
_PERIOD_TITLE = re.compile(
    r"(?:1[5-9]|20)\d\d(?:[\W_].*)?|(?:wave|phase|period|time|week|month|year|round|[tpw])[ _-]?\d+"
)
_TIME_MARKS = re.compile(r"\[[\d,*-]+\]")
_STARTS = re.compile(r"start|begin|since|from|first|onset|von|van|debut|inicio|desde")
_ENDS = re.compile(r"(?<![a-z])(?:end|to|bis|tot|fin)|until|stop|last|finish|terminus|eind|hasta")


@dataclass(frozen=True, eq=False)
class Dates:
    """The first and the last day of each row, in one reading of a column."""

    first: NDArray[np.int32]
    last: NDArray[np.int32]
    is_interval: bool = False
    """Whether a row lasted from its first day to its last, rather than happening on one of them."""

    def during(self, period: Span) -> Bools:
        """Returns a mask of the rows known to fall in a period.

        An interval need only overlap it. Any other row must lie wholly inside: one dated "2024" is
        not in March 2024.
        """
        if self.is_interval:
            return self.overlapping(period)
        return np.asarray((self.first >= max(period[0], 1)) & (self.last <= period[1]))

    def count_during(self, periods: list[Span], rows: Bools) -> list[int]:
        """Returns, for each of some consecutive periods, how many masked `rows` are `during` it."""
        starts, ends = np.array(periods).T
        rows = rows & (self.first > 0)
        first, last = self.first[rows], self.last[rows]
        begun = ends.searchsorted(first)  # The period of each first day; len(ends) if after all.
        if not self.is_interval:  # Drop the rows that reach beyond that period.
            begun = begun[last <= np.append(ends, 0)[begun]]
        counts = np.bincount(begun, minlength=len(ends) + 1)
        if self.is_interval:
            # A running total of the rows that have begun, less those that are over.
            over = np.bincount(starts.searchsorted(last, side="right"), minlength=len(counts))
            counts = np.cumsum(counts - over)
        return [int(count) for count in counts[:-1]]

    def overlapping(self, period: Span) -> Bools:
        """Returns a mask of the rows whose days overlap a period."""
        return np.asarray((self.first > 0) & (self.first <= period[1]) & (self.last >= period[0]))


@dataclass(frozen=True, eq=False)
class DateColumn:
    """A parsed column of dates."""

    readings: tuple[Dates, ...]
    """One; or two, day first and month first, while nothing shows which is meant."""
    orders: frozenset[DateOrder]
    """The orders that the cells themselves prove. Each file may have its own."""
    ambiguous_example: str = ""
    """A cell that the two readings differ on."""


def spans_of(title: str, column: TextColumn) -> NDArray[np.int32]:
    """Returns the days of a column's distinct texts, indexed [text, order, first or last]. Cached.

    The title decides whether a bare number may be a date.
    """
    return column.read(("dates", title), partial(read_dates, heading=title))


def is_dated(title: str, column: TextColumn) -> bool:
    """Whether over half of the distinct, non-missing values in a sample of the rows are dates."""
    sample = column.distinct(slice(None, None, max(1, len(column.codes) // _SAMPLE_SIZE)))
    return _are_mostly_dates(title, tuple(sample or column.distinct()[:_SAMPLE_SIZE]))


@lru_cache(maxsize=256)
def _are_mostly_dates(title: str, texts: tuple[str, ...]) -> bool:
    """Whether most of these texts are dates. Cached, since each edit asks several times."""
    written = [text for text in texts if not is_missing(text)]
    return 2 * int(read_dates(written, title).any(axis=(1, 2)).sum()) > len(written)


def date_column(
    title: str, column: TextColumn, files: TextColumn | None, chosen: DateOrder | None
) -> DateColumn:
    """Parses a column of dates. `files` says which file each row came from.

    Each file's own cells decide its order of day and month, and otherwise `chosen` does. If neither
    does and it matters, the result has both readings.
    """
    spans, codes = spans_of(title, column), column.codes
    by_day, by_month = spans[:, 0, 0], spans[:, 1, 0]
    # A cell that both orders can read gets the sum of the two kinds, which is _DIFFERS.
    kinds = (by_day > 0).view(np.int8) + (by_month > 0).view(np.int8) * np.int8(_ONLY_MONTH_FIRST)
    kinds = np.where(by_day == by_month, np.int8(_SAME_EITHER_WAY), kinds).take(codes)
    rows_by_file = _rows_by_file(files, len(codes))
    proven = {
        file: _proven_order(np.concatenate([kinds[rows] for rows in each]))
        for file, each in rows_by_file.items()
    }
    orders = frozenset(filter(None, proven.values()))
    if chosen is None and len(orders) == 1 and "" in proven:
        # Rows that the user typed have the file "", and take the order that the files prove.
        proven[""] = proven[""] or min(orders)
    is_ambiguous = np.zeros(len(codes), np.bool_)

    def reading(order: DateOrder) -> Dates:
        """Returns every row's days, using `order` for the files whose cells prove no order.

        Also fills in `is_ambiguous` for the rows of those files.
        """
        first, last = np.empty((2, len(codes)), np.int32)
        for file, each in rows_by_file.items():
            place = ORDERS.index(proven[file] or order)
            for rows in each:
                # The four columns are (first, last) read day first, then read month first.
                days = spans.reshape(-1, 4).take(codes[rows], axis=0)
                first[rows], last[rows] = days[:, 2 * place], days[:, 2 * place + 1]
                if proven[file] is None:
                    # The file may mix both orders: a cell that fails in one is read in the other.
                    is_ambiguous[rows] = kinds[rows] == _DIFFERS
                    first[rows] = np.where(first[rows], first[rows], days[:, 2 - 2 * place])
                    last[rows] = np.where(last[rows], last[rows], days[:, 3 - 2 * place])
        return Dates(first, last)

    likelier = reading(chosen or ORDERS[0])
    if chosen is not None or not is_ambiguous.any():
        return DateColumn((likelier,), orders)
    return DateColumn((likelier, reading(ORDERS[1])), orders, column[int(is_ambiguous.argmax())])


def _rows_by_file(files: TextColumn | None, size: int) -> dict[str, list[slice]]:
    """Returns each file's rows, as runs of consecutive rows."""
    if files is None or not size:
        return {"": [slice(0, size)]}
    rows_by_file = defaultdict(list)
    starts = np.flatnonzero(files.codes[1:] != files.codes[:-1]) + 1
    for start, end in pairwise([0, *starts.tolist(), size]):
        rows_by_file[files[start]].append(slice(start, end))
    return rows_by_file


def _proven_order(kinds: NDArray[np.int8]) -> DateOrder | None:
    """Returns the order that nearly all cells which fit only one order agree on, or else None.

    `kinds` holds one of the four kinds above for each cell of a file.
    """
    votes = [np.count_nonzero(kinds == kind) for kind in (_ONLY_DAY_FIRST, _ONLY_MONTH_FIRST)]
    return ORDERS[int(votes[1] > votes[0])] if min(votes) < _MAX_STRAY_SHARE * sum(votes) else None


def start_and_end(columns: Mapping[str, TextColumn]) -> tuple[str, str] | None:
    """Returns the titles of two date columns named like a start and an end, or else None."""
    starts = [title for title in columns if _STARTS.search(fold_accents(_split_camel_case(title)))]
    starts = [title for title in starts if is_dated(title, columns[title])]
    ends = [
        title
        for title in columns
        if starts and _ENDS.search(fold_accents(_split_camel_case(title)))
    ]
    ends = [title for title in ends if title != starts[0] and is_dated(title, columns[title])]
    return (starts[0], ends[0]) if ends else None


def intervals_between(start: DateColumn, end: DateColumn, is_open_ended: Bools) -> DateColumn:
    """Joins a start and an end column into intervals. `is_open_ended` marks those without an end.

    Any other row with only one valid date spans just that date.
    """
    count = max(len(start.readings), len(end.readings))
    readings = []
    for at in range(count):
        began, ended = (each.readings[at % len(each.readings)] for each in (start, end))
        first = np.where(began.first > 0, began.first, ended.first)
        last = np.where(is_open_ended, NO_END, np.maximum(began.last, ended.last))
        readings.append(Dates(first, last.astype(np.int32), is_interval=True))
    example = start.ambiguous_example or end.ambiguous_example
    return DateColumn(tuple(readings), start.orders | end.orders, example)


def period_columns(columns: Mapping[str, TextColumn]) -> list[str]:
    """Returns the titles of the columns, such as 2003 or "wave 2", that each stand for a period.

    Their cells give a record's strength in that period.
    """
    titles = [
        title
        for title, column in columns.items()
        if (_PERIOD_TITLE.fullmatch(fold_accents(title)) or read_period(title)[0][0])
        and all(cell_value(text) is not None for text in column.texts[:_SAMPLE_SIZE])
    ]
    return titles if len(titles) >= _MIN_PERIOD_COLUMNS else []


def period_strengths(column: TextColumn) -> Floats:
    """Returns each record's strength in a column that stands for a period, or 0 for no tie."""
    return np.array([cell_value(text) or 0.0 for text in column.texts])[column.codes]


def time_marks(text: str) -> list[tuple[float, float]]:
    """Parses a Pajek time mark: [(1, 3), (7, inf)] for "[1-3,7-*]", and [] for other text."""
    if not _TIME_MARKS.fullmatch(text):
        return []
    ranges = []
    for part in text[1:-1].split(","):
        low, high = (number_or_none(part.split("-")[at]) for at in (0, -1))
        ranges += [] if low is None else [(low, np.inf if high is None else high)]
    return ranges


def _split_camel_case(title: str) -> str:
    """Splits camel case: "startDate" becomes "start Date"."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title)
