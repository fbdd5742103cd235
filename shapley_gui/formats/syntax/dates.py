"""Parses dates as people and programs write them, to the day. A time of day is ignored.

A day is its ordinal, as in `datetime.date.toordinal`. A text stands for a span of days: one for "14
March 2024", 31 for "2024-03". Since "03/04/2024" can be either of two days, every text is read both
ways, and the choice is made later for its whole column.
"""

import calendar
import locale
import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from functools import cache, lru_cache
from itertools import count

import numpy as np
from numpy.typing import NDArray

from shapley_gui.formats.syntax.names import fold_accents

Span = tuple[int, int]
"""The first and the last day."""
NO_DATE: Span = (0, 0)

_MONTHS = (
    "january januar januari janvier enero gennaio janeiro jänner ocak styczeń stycznia "
    "январь января",
    "february februar februari février febrero febbraio fevereiro şubat luty lutego "
    "февраль февраля",
    "march märz maerz mrz maart mrt mars marts marzo março mart marzec marca март марта",
    "april avril abril aprile nisan kwiecień kwietnia апрель апреля",
    "may mai mei maj mayo maggio maio mayıs maja май мая",
    "june juni juin junio giugno junho haziran czerwiec czerwca июнь июня",
    "july juli juillet julio luglio julho temmuz lipiec lipca июль июля",
    "august augustus augusti août agosto ağustos sierpień sierpnia август августа",
    "september septembre septiembre settembre setembro eylül wrzesień września сентябрь сентября",
    "october oktober octobre octubre ottobre outubro ekim październik października октябрь октября",
    "november novembre noviembre novembro kasım listopad listopada ноябрь ноября",
    "december dezember desember décembre diciembre dicembre dezembro aralık grudzień grudnia "
    "декабрь декабря",
)
_MIN_MONTH_LETTERS = 3
"""The fewest letters to which the name of a month may be cut."""
_FIRST_YEAR, _LAST_YEAR = 1000, 2200
_CENTURY_TURNS_AT = 50
"""As in a spreadsheet, the year 49 is 2049 and the year 50 is 1950."""
_UNIX_EPOCH, _EXCEL_EPOCH = date(1970, 1, 1).toordinal(), date(1899, 12, 30).toordinal()
_EXCEL_DAYS = range(10_000, 80_000)  # 1927 to 2119.
_UNIX_SECONDS = range(10**8, 5 * 10**9)  # 1973 to 2128.
_SECONDS_PER_DAY = 86_400

_DATE_HEADING = re.compile(
    r"year|jahr|jaar|annee|\bano\b|(?<![a-z])yr|dat(?:e|um)|fecha|born|died|since|until|period"
    r"|^(?:start|end|begin|from|to|von|bis)$"
)
_TIME_HEADING = re.compile(
    r"time|zeit|tijd|stamp|epoch|unix|day|data\b|tarih|дата|время|when|start|begin|created|sent"
    r"|(?<![a-z])(?:ts|at|end)(?![a-z])"
)

_LOOKALIKES = re.compile(
    r"(?:candi|man|vali|consoli|liqui|accommo)dat|(?:ab|con|pre)sent|sentence|sentiment|centimet"
    r"|studied"
)
"""Words that contain a heading above by accident. Whole words would not do: "calldate" counts."""

# These three strip the clock from a whole column at once, which leaves few distinct texts.
_CLOCK = re.compile(r"[ T:]\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[+-]\d\d(?::?\d\d)?\b)?")
_COMPACT_TIMESTAMP = re.compile(r"^((?:19|20)\d\d[01]\d[0-3]\d)[ T_-]?[0-2]\d[0-5]\d.*$", re.M)
_LEADING_CLOCK = re.compile(r"\n\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[AaPp][Mm]\b)?,? +")

_WORD = r"[^\W\d_]+"
_WEEKDAY = rf"(?:{_WORD}(?:-feira)?\.?,? )?"
_TAIL = r"(?![\d/])(?![.-]\d).{0,40}"  # Such as "pm", a zone, or a clock written with points.
_GAP = r"(?:[ .,/-]|\bde\b|\bof\b)*"
_ORDINAL = r"(?:st|nd|rd|th|er|o\b)?"
_YEAR = r"'?(?P<year>\d{4}|\d\d)"
_YEAR_FIRST = re.compile(
    rf"{_WEEKDAY}(\d{{4}})(?:[-/.年년] ?)(\d\d?)(?:[-/.月월] ?)(\d\d?)(?!\d).{{0,40}}"
)
_EITHER_FIRST = re.compile(rf"{_WEEKDAY}(\d\d?)([-/.]) ?(\d\d?)\2 ?{_YEAR}{_TAIL}")
_IN_WORDS = [
    re.compile(_WEEKDAY + pattern)
    for pattern in (
        rf"(?P<day>\d\d?){_ORDINAL}{_GAP}(?P<month>{_WORD}){_GAP}{_YEAR}{_TAIL}",
        rf"(?P<month>{_WORD}){_GAP}(?P<day>\d\d?){_ORDINAL}[ ,/-]+(?:[a-z]+ )?{_YEAR}{_TAIL}",
        rf"(?P<year>\d{{4}}){_GAP}(?P<month>{_WORD}){_GAP}(?P<day>\d\d?){_TAIL}",
    )
]
_MONTH_AND_YEAR = [
    re.compile(pattern)
    for pattern in (
        r"(?P<year>\d{4})[-/](?P<month>\d\d)",
        r"(?P<month>\d\d?)[-/](?P<year>\d{4})",
        rf"(?P<month>{_WORD}){_GAP}(?P<year>\d{{4}})",
        rf"(?P<year>\d{{4}}){_GAP}(?P<month>{_WORD})",
    )
]
_QUARTER = re.compile(r"(\d{4})[- ]?q([1-4])|q([1-4])[- ]?(\d{4})")
_WEEK = re.compile(r"(\d{4})-?w(\d\d?)")
_NUMBER = re.compile(r"(\d{4,19})(?:[.,]\d+)?")


def read_dates(texts: Sequence[str], heading: str) -> NDArray[np.int32]:
    """Returns for each text its span if the day comes first, and its span if the month does.

    The axes are (text, day first or month first, first or last day), with 0 for no date. A bare
    number counts as a year, a Unix time or an Excel serial day only if the column's `heading`
    suggests dates or times.
    """
    takes_years = is_date_heading(heading)
    takes_counts = takes_years or _heading_has(_TIME_HEADING, heading)
    lines = "\n".join(texts)
    if lines.count("\n") >= len(texts):
        lines = "\n".join(text.replace("\n", " ") for text in texts)
    lines = _LEADING_CLOCK.sub("\n", "\n" + lines)[1:]
    days = _COMPACT_TIMESTAMP.sub(r"\1", _CLOCK.sub("", lines)).split("\n")[: len(texts)]
    # Each distinct text is numbered as it is first met, and parsed only once.
    numbers: defaultdict[str, int] = defaultdict(count().__next__)
    codes = np.fromiter(map(numbers.__getitem__, days), np.int64, len(days))
    spans = [_parse_both_ways(day, takes_years, takes_counts) for day in numbers]
    return np.array(spans, np.int32).reshape(-1, 2, 2)[codes]


def is_date_heading(heading: str) -> bool:
    """Whether a heading says that its column holds dates or years."""
    return _heading_has(_DATE_HEADING, heading)


def _heading_has(words: re.Pattern[str], heading: str) -> bool:
    """Whether one of the words is in the heading, other than as "date" is in "Candidate"."""
    return words.search(_LOOKALIKES.sub("x", fold_accents(heading))) is not None


@lru_cache(maxsize=256)
def read_period(text: str) -> tuple[Span, Span]:
    """Returns (span if the day comes first, span if the month does) for one text.

    The text is a day or a period such as "2024", "2024-Q1" or "March 2024"; others give `NO_DATE`.
    """
    return _parse_both_ways(text, takes_years=True, takes_counts=False)


def _parse_both_ways(text: str, takes_years: bool, takes_counts: bool) -> tuple[Span, Span]:
    """Returns the span with the day first, and the span with the month first.

    A bare number may be a year if `takes_years`, and an Excel day or Unix time if `takes_counts`.
    """
    text = text if text.isdigit() else fold_accents(text)
    if number := _NUMBER.fullmatch(text):
        span = _parse_number(int(number[1]), takes_years and text.isdigit(), takes_counts)
        return span, span
    if found := _EITHER_FIRST.fullmatch(text):
        one, other, year = int(found[1]), int(found[3]), _full_year(found["year"])
        return _day_span(year, other, one), _day_span(year, one, other)
    span = _parse_unambiguous(text)
    return span, span


def _parse_number(number: int, may_be_year: bool, may_be_count: bool) -> Span:
    """Returns the span of a number such as 20240314, or `NO_DATE`.

    It may also be a year if `may_be_year`, and an Excel serial day or a Unix time if
    `may_be_count`.
    """
    if number <= _LAST_YEAR:
        return _month_span(number, 1, 12) if may_be_year else NO_DATE
    if number < 10**8 and number not in _EXCEL_DAYS:
        return _day_span(number // 10_000, number // 100 % 100, number % 100)
    if not may_be_count:
        return NO_DATE
    if number in _EXCEL_DAYS:
        return _EXCEL_EPOCH + number, _EXCEL_EPOCH + number
    while number >= _UNIX_SECONDS.stop:  # Milliseconds, or finer still.
        number //= 1000
    day = _UNIX_EPOCH + number // _SECONDS_PER_DAY
    return (day, day) if number in _UNIX_SECONDS else NO_DATE


def _parse_unambiguous(text: str) -> Span:
    """Returns the span of a date whose order of day and month is not in doubt, or `NO_DATE`.

    That is a day whose year comes first or whose month is a word, or a month, quarter or ISO week.
    """
    if found := _YEAR_FIRST.fullmatch(text):
        return _day_span(*map(int, found.groups()))
    for pattern in _IN_WORDS:
        if (found := pattern.fullmatch(text)) and (month := _month_number(found["month"])):
            return _day_span(_full_year(found["year"]), month, int(found["day"]))
    for pattern in _MONTH_AND_YEAR:
        if (found := pattern.fullmatch(text)) and (month := _month_number(found["month"])):
            return _month_span(int(found["year"]), month, month)
    if found := _QUARTER.fullmatch(text):
        quarter = int(found[2] or found[3])
        return _month_span(int(found[1] or found[4]), 3 * quarter - 2, 3 * quarter)
    if found := _WEEK.fullmatch(text):
        with suppress(ValueError):
            monday = date.fromisocalendar(int(found[1]), int(found[2]), 1).toordinal()
            return monday, monday + 6
    return NO_DATE


def _month_span(year: int, first: int, last: int) -> Span:
    """Returns the span from the start of the month `first` to the end of the month `last`."""
    if not (_FIRST_YEAR <= year <= _LAST_YEAR and 1 <= first <= last <= 12):
        return NO_DATE
    end = date(year, last, calendar.monthrange(year, last)[1])
    return date(year, first, 1).toordinal(), end.toordinal()


def _day_span(year: int, month: int, day: int) -> Span:
    """Returns the span of one day, or `NO_DATE` if there is no such day."""
    first, last = _month_span(year, month, month)
    return (first + day - 1,) * 2 if first and 1 <= day <= last - first + 1 else NO_DATE


def _full_year(digits: str) -> int:
    """Returns the year, with a two-digit one expanded to 1950 to 2049."""
    year = int(digits)
    return year if len(digits) > 2 else year + (2000 if year < _CENTURY_TURNS_AT else 1900)


@lru_cache(maxsize=1024)
def _month_number(word: str) -> int:
    """Returns the month (from 1) for digits, or for an unambiguous start of its name; else 0."""
    if word.isdecimal():
        return int(word)
    found = {number for name, number in _month_names() if name.startswith(word)}
    return found.pop() if len(found) == 1 and len(word) >= _MIN_MONTH_LETTERS else 0


@cache
def _month_names() -> list[tuple[str, int]]:
    """Returns each name of a month with its number, in `_MONTHS` and in the system's language."""
    names = list(_MONTHS)
    with suppress(locale.Error, ValueError), calendar.different_locale(""):  # type: ignore[arg-type]
        names = [
            f"{known} {calendar.month_name[number]} {calendar.month_abbr[number]}"
            for number, known in enumerate(names, 1)
        ]
    return [(name, at) for at, words in enumerate(names, 1) for name in fold_accents(words).split()]
