"""Parses numbers and durations as people type them and as spreadsheets save them."""

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

_PLAIN = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([., '’])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d*)?", re.ASCII)
"""A number such as 1.234.567,8. Group 1 is the thousands mark, group 2 any decimal mark."""
_SIGNS = str.maketrans({"−": "-", "–": "-", "٫": ".", "٬": "'"})
_MISSING = frozenset({"", "na", "n/a", "null", "none", "-", "–", "—", ".", "?"})
_MAX_DIGITS = 18
_CLOCK_TIME = re.compile(r"(?:(\d{1,6}) days?,? )?(?:(\d{1,6}):)?(\d{1,6}):([0-5]\d(?:[.,]\d+)?)")
_IN_UNITS = re.compile(
    r"(?:(\d{1,6}) ?d ?)?(?:(\d{1,6}) ?h ?)?(?:(\d{1,6}) ?m(?:in)? ?)?(?:(\d{1,9}) ?s)?"
)
_SECONDS_PER_UNIT = (86_400, 3600, 60, 1)


def parse_number(text: str, decimal: str | None = None) -> float:
    """Returns the finite number that the text spells, or raises ValueError.

    A point or a comma can be the decimal mark. `decimal` ("." or ",") matters only for an ambiguous
    number such as 1,234: its mark groups thousands if `decimal` is the other mark, and is otherwise
    decimal.

    >>> parse_number("1,5"), parse_number("1.234,5"), parse_number("1,234", decimal=".")
    (1.5, 1234.5, 1234.0)
    """
    if decimal == "," or not _PLAIN.fullmatch(text):
        text = _with_decimal_point(_with_ascii_digits(text), decimal)
        if not _PLAIN.fullmatch(text):
            raise ValueError("not a number")
    value = float(text)
    if not math.isfinite(value):
        raise ValueError("not a finite number")
    return value


def _with_ascii_digits(text: str) -> str:
    """Replaces the digits and signs of other scripts, and full-width forms, by ASCII ones."""
    if not text.isascii():
        text = "".join(map(_ascii_form, text.translate(_SIGNS)))
    return text.strip()


def _ascii_form(character: str) -> str:
    """Returns the ASCII digit or sign for a character. ² and ½ stay, and so fail to parse."""
    if character.isdecimal():
        return str(int(character))
    return character if character.isnumeric() else unicodedata.normalize("NFKC", character)


def _with_decimal_point(text: str, decimal: str | None) -> str:
    """Drops the marks that group thousands, and makes the decimal mark a point."""
    grouped = _GROUPED.fullmatch(text)
    if grouped and (not is_ambiguous(text) or decimal not in (None, grouped[1])):
        text = text.replace(grouped[1], "")
    return text.replace(",", ".")


def is_ambiguous(text: str) -> bool:
    """Whether the one mark in a number such as 1,234 could be decimal or group thousands."""
    grouped = _GROUPED.fullmatch(text)
    return bool(grouped and grouped[1] in ".," and not grouped[2] and text.count(grouped[1]) == 1)


def shown_decimal_mark(texts: Iterable[str]) -> str | None:
    """Returns the decimal mark, "." or ",", implied by the first unambiguous number, or None."""
    for text in texts:
        if ("," in text or "." in text) and is_number(text) and not is_ambiguous(text):
            grouped = _GROUPED.fullmatch(text)
            if grouped and not grouped[2]:
                return "." if grouped[1] == "," else ","
            return "," if text.rfind(",") > text.rfind(".") else "."
    return None


@lru_cache(maxsize=1024)  # Most files repeat a few strengths.
def number_or_none(text: str, decimal: str | None = None) -> float | None:
    """Returns what `parse_number` does, or None in place of its error."""
    try:
        return parse_number(text, decimal)
    except ValueError:
        return None


def seconds_or_none(text: str) -> float | None:
    """Returns the seconds in a duration such as 0:01:35, 1:35 or 1m 35s (all 95), or else None."""
    found = _CLOCK_TIME.fullmatch(text) or _IN_UNITS.fullmatch(text)
    if not found or not text or (found.re is _IN_UNITS and not text.endswith(("s", "min"))):
        return None
    parts = (float(part.replace(",", ".")) for part in found.groups("0"))
    return sum(part * unit for part, unit in zip(parts, _SECONDS_PER_UNIT, strict=True))


def is_number(text: str) -> bool:
    return number_or_none(text) is not None


def is_missing(text: str) -> bool:
    """Whether a cell is empty or holds a marker for a missing value, such as "NA" or "-"."""
    return text.lower() in _MISSING


def count_or_none(text: str) -> int | None:
    """Returns the value of a text of ASCII digits, or None for any other text.

    Only the first `_MAX_DIGITS` significant digits are read, which still exceeds every size limit.
    """
    if not (text.isascii() and text.isdigit()):
        return None
    return int(text) if len(text) <= _MAX_DIGITS else int(text.lstrip("0")[:_MAX_DIGITS] or 0)


def number_as_text(value: float) -> str:
    """Returns the shortest text that reads back as this value, with no '.0'."""
    return repr(float(value)).removesuffix(".0")
