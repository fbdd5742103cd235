"""Interprets a single cell: a number, a mark for yes or no (such as x or "nein"), or a time."""

import re
from functools import lru_cache

from shapley_gui.formats.syntax.dates import read_dates
from shapley_gui.formats.syntax.numbers import is_missing, is_number, number_or_none

_MARKS = {
    **dict.fromkeys(("x", "×", "✓", "✔", "•", "+", "y", "yes", "true", "ja", "oui", "wahr"), 1.0),
    **dict.fromkeys(("sí", "sì", "waar", "vrai"), 1.0),
    **dict.fromkeys(("no tie", "never", "onwaar", "faux"), 0.0),
    **dict.fromkeys(("n", "no", "false", "nein", "nee", "non", "falsch", "\\", "/"), 0.0),
}

_DIGIT, _TWO_NUMBERS = re.compile(r"\d"), re.compile(r"\d+[-/]\d+")
_RECENT_MONTH = re.compile(r"(?:19|20)\d\d-[01]\d")
_CLOCK = re.compile(
    r"\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]m)?(?: ?(?:z|utc|[+-]\d\d:?\d\d))?", re.I
)


def mark_value(text: str) -> float | None:
    """Returns 1 for a mark of yes, 0 for a no or a missing value ("", "-", "NA"), else None."""
    return 0.0 if is_missing(text) else _MARKS.get(text.lower())


@lru_cache(maxsize=1 << 14)  # The cells of a sample are looked at many times.
def cell_value(text: str) -> float | None:
    """Returns the value of a number or of a mark, and None for any other text."""
    value = None if text[:1].isalpha() else number_or_none(text)
    return mark_value(text) if value is None else value


def says_no(text: str) -> bool:
    """Whether a cell is 0, a word for no, empty or marked as missing."""
    return cell_value(text) == 0


def is_time(text: str) -> bool:
    """Whether a cell is a date, a time of day, or both. A bare number, such as 2024, is not."""
    if is_number(text) or not _DIGIT.search(text):
        return False
    if _CLOCK.fullmatch(text) or _TWO_NUMBERS.fullmatch(text):  # 1203-11 is likelier an id.
        return ":" in text or _RECENT_MONTH.fullmatch(text) is not None
    return bool(read_dates([text], "").any())
