"""When each record happened: its columns of dates, and periods that are given in other ways."""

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
STILL = np.iinfo(np.int32).max
"""The last day of what has not ended."""

_SAME_EITHER_WAY, _ONLY_DAY_FIRST, _ONLY_MONTH_FIRST, _DIFFERS = range(4)
"""What reading a cell in both orders gives."""
_SAMPLE = 200
_MOST_STRAYS = 0.05
"""Dates that only the other order can read count as slips while they are this few."""
_FEWEST_PERIOD_COLUMNS = 2
_PERIOD_TITLE = re.compile(
    r"(?:1[5-9]|20)\d\d(?:[\W_].*)?|(?:wave|phase|period|time|week|month|year|round|[tpw])[ _-]?\d+"
)
_TIME_MARKS = re.compile(r"\[[\d,*-]+\]")
_STARTS = re.compile(r"start|begin|since|from|first|onset|von|van|debut|inicio|desde")
_ENDS = re.compile(r"(?<![a-z])(?:end|to|bis|tot|fin)|until|stop|last|finish|terminus|eind|hasta")


@dataclass(frozen=True, eq=False)
class Dates:
    """One entry for each row. A row that holds no date has the day 0."""

    first: NDArray[np.int32]
    last: NDArray[np.int32]
    lasts: bool = False
    """Whether a row went on through all its days, and not just at some time among them."""

    def during(self, period: Span) -> Bools:
        """The rows known to fall in a period. One dated 2024 is not known to fall in March."""
        if self.lasts:
            return self.touch(period)
        return np.asarray((self.first >= max(period[0], 1)) & (self.last <= period[1]))

    def count_during(self, periods: list[Span], rows: Bools) -> list[int]:
        """How many of some rows are `during` each of some periods, which follow one another."""
        starts, ends = np.array(periods).T
        rows = rows & (self.first > 0)
        first, last = self.first[rows], self.last[rows]
        begun = ends.searchsorted(first)
        if not self.lasts:
            begun = begun[last <= np.append(ends, 0)[begun]]
        counts = np.bincount(begun, minlength=len(ends) + 1)
        if self.lasts:
            over = np.bincount(starts.searchsorted(last, side="right"), minlength=len(counts))
            counts = np.cumsum(counts - over)
        return [int(count) for count in counts[:-1]]

    def touch(self, period: Span) -> Bools:
        return np.asarray((self.first > 0) & (self.first <= period[1]) & (self.last >= period[0]))


@dataclass(frozen=True, eq=False)
class DateColumn:
    readings: tuple[Dates, ...]
    """One; or two, day first and month first, while nothing tells which is meant."""
    orders: frozenset[DateOrder]
    """Those that its cells themselves show. Each file has its own."""
    open_example: str = ""
    """A cell that the two readings differ on."""


def spans_of(title: str, column: TextColumn) -> NDArray[np.int32]:
    """What `read_dates` makes of a column's texts, read once."""
    return column.read(("dates", title), partial(read_dates, heading=title))


def is_dated(title: str, column: TextColumn) -> bool:
    """Whether most of a column's values are dates."""
    sample = column.distinct(slice(None, None, max(1, len(column.codes) // _SAMPLE)))
    return _are_mostly_dates(title, tuple(sample or column.distinct()[:_SAMPLE]))


@lru_cache(maxsize=256)
def _are_mostly_dates(title: str, texts: tuple[str, ...]) -> bool:
    """Kept, since the window asks about the same columns several times in each edit."""
    written = [text for text in texts if not is_missing(text)]
    return 2 * int(read_dates(written, title).any(axis=(1, 2)).sum()) > len(written)


def date_column(
    title: str, column: TextColumn, files: TextColumn | None, chosen: DateOrder | None
) -> DateColumn:
    """Reads a column. For each file, its own cells decide the order, and otherwise `chosen`."""
    spans, codes = spans_of(title, column), column.codes
    by_day, by_month = spans[:, 0, 0], spans[:, 1, 0]
    kinds = (by_day > 0).view(np.int8) + (by_month > 0).view(np.int8) * np.int8(_ONLY_MONTH_FIRST)
    kinds = np.where(by_day == by_month, np.int8(_SAME_EITHER_WAY), kinds).take(codes)
    stretches = _stretches(files, len(codes))
    shown = {
        file: _shown_order(np.concatenate([kinds[rows] for rows in each]))
        for file, each in stretches.items()
    }
    orders = frozenset(filter(None, shown.values()))
    if chosen is None and len(orders) == 1 and "" in shown:
        # A date that the user types is meant as the files' dates are.
        shown[""] = shown[""] or min(orders)
    is_open = np.zeros(len(codes), np.bool_)

    def reading(order: DateOrder) -> Dates:
        first, last = np.empty((2, len(codes)), np.int32)
        for file, each in stretches.items():
            place = ORDERS.index(shown[file] or order)
            for rows in each:
                days = spans.reshape(-1, 4).take(codes[rows], axis=0)
                first[rows], last[rows] = days[:, 2 * place], days[:, 2 * place + 1]
                if (
                    shown[file] is None
                ):  # If it mixes both, each cell is read in the way that works.
                    is_open[rows] = kinds[rows] == _DIFFERS
                    first[rows] = np.where(first[rows], first[rows], days[:, 2 - 2 * place])
                    last[rows] = np.where(last[rows], last[rows], days[:, 3 - 2 * place])
        return Dates(first, last)

    likelier = reading(chosen or ORDERS[0])
    if chosen is not None or not is_open.any():
        return DateColumn((likelier,), orders)
    return DateColumn((likelier, reading(ORDERS[1])), orders, column[int(is_open.argmax())])


def _stretches(files: TextColumn | None, size: int) -> dict[str, list[slice]]:
    """The rows of each file, which mostly stand together."""
    if files is None or not size:
        return {"": [slice(0, size)]}
    stretches = defaultdict(list)
    starts = np.flatnonzero(files.codes[1:] != files.codes[:-1]) + 1
    for start, end in pairwise([0, *starts.tolist(), size]):
        stretches[files[start]].append(slice(start, end))
    return stretches


def _shown_order(kinds: NDArray[np.int8]) -> DateOrder | None:
    votes = [np.count_nonzero(kinds == kind) for kind in (_ONLY_DAY_FIRST, _ONLY_MONTH_FIRST)]
    return ORDERS[int(votes[1] > votes[0])] if min(votes) < _MOST_STRAYS * sum(votes) else None


def start_and_end(columns: Mapping[str, TextColumn]) -> tuple[str, str] | None:
    """The two columns of dates between which a record lasted, if there are such."""
    starts = [title for title in columns if _STARTS.search(fold_accents(_spaced(title)))]
    starts = [title for title in starts if is_dated(title, columns[title])]
    ends = [title for title in columns if starts and _ENDS.search(fold_accents(_spaced(title)))]
    ends = [title for title in ends if title != starts[0] and is_dated(title, columns[title])]
    return (starts[0], ends[0]) if ends else None


def lasting(start: DateColumn, end: DateColumn, is_open_ended: Bools) -> DateColumn:
    """From the start to the end. A row whose end is no date is known at its start alone."""
    count = max(len(start.readings), len(end.readings))
    readings = []
    for at in range(count):
        began, ended = (each.readings[at % len(each.readings)] for each in (start, end))
        first = np.where(began.first > 0, began.first, ended.first)
        last = np.where(is_open_ended, STILL, np.maximum(began.last, ended.last))
        readings.append(Dates(first, last.astype(np.int32), lasts=True))
    example = start.open_example or end.open_example
    return DateColumn(tuple(readings), start.orders | end.orders, example)


def period_columns(columns: Mapping[str, TextColumn]) -> list[str]:
    """The columns, one for each period, whose cells give a record's strength then."""
    titles = [
        title
        for title, column in columns.items()
        if (_PERIOD_TITLE.fullmatch(fold_accents(title)) or read_period(title)[0][0])
        and all(cell_value(text) is not None for text in column.texts[:_SAMPLE])
    ]
    return titles if len(titles) >= _FEWEST_PERIOD_COLUMNS else []


def strengths_then(column: TextColumn) -> Floats:
    """What a column for one period says of each record: its strength, or 0 for no tie."""
    return np.array([cell_value(text) or 0.0 for text in column.texts])[column.codes]


def time_marks(text: str) -> list[tuple[float, float]]:
    """The ranges in one of Pajek's marks: (1, 3) and (7, inf) for [1-3,7-*]; else none."""
    if not _TIME_MARKS.fullmatch(text):
        return []
    ranges = []
    for part in text[1:-1].split(","):
        low, high = (number_or_none(part.split("-")[at]) for at in (0, -1))
        ranges += [] if low is None else [(low, np.inf if high is None else high)]
    return ranges


def _spaced(title: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title)
