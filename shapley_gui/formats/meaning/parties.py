"""Tells a column that could name parties (people, telephones, accounts) from any other.

The others hold record ids, times, properties or sentences. `is_mostly(test)` says whether over half
of a column's first distinct cells pass.
"""

import math
import re
from operator import le

from shapley_gui.formats.meaning.columns import CELLS_TRIED, ColumnProfile
from shapley_gui.formats.syntax import vocabulary as words
from shapley_gui.formats.syntax.telephones import are_telephones

COMMON_MARK = re.compile(r"[;|\n,]")  # Separates the names in a cell that lists several.
ANY_MARK = re.compile(r"[;|\n,/&]| (?:and|und|et|en|\+) ")
_WORDS_PER_NAME = range(2, 6)
_ROLES = frozenset({"subject", "courier", "recruiter", "financier", "dealer", "fighter"})
"""Headings that may stand above people, but also above a topic or above yes and no."""
_IDENTIFIER = re.compile(r".*@\w.*|(?:\d+\.){3}\d+|[A-Z]{2}\d\d[A-Z\d ]{11,}|0x\w{40}|\d{9,}")
"""An address or a handle, an IBAN, a wallet, or the long number of an account or a handset."""
_CODE = re.compile(r"[^\W\d]+[-_ ]?\d+\w*|[\da-f-]{12,}")  # As "TX-104", or a hash.
_CURRENCY, _FIGURE = r"[$€£¥₹₽₺]|(?:usd|eur|gbp|chf|btc|kr)\b", r"-?\d[\d.,'\s]*"
_AMOUNT = re.compile(
    rf"[-(]?(?:(?:{_CURRENCY})\s?{_FIGURE}|{_FIGURE}(?:{_CURRENCY}|%|k?[gm]|min|sec|s))\)?", re.I
)
_COUNTER = re.compile(r"\D*(\d{1,18})")
_TIME_STAMP = re.compile(r"1\d{9}(?:\d{3})?")  # Unix seconds or milliseconds since 2001.
_COMPACT_DATE = re.compile(r"(?:19|20)\d\d[01]\d[0-3]\d(?:\d{4}|\d{6})?")
_SHARE_OF_PROPERTIES = 0.2  # The vocabulary knows only some of a table's headings.


def could_name_parties(column: ColumnProfile) -> bool:
    """Whether the column holds names or ids, and not first names alone, amounts or sentences."""
    is_whole = column.index not in column.table.first_names.values()
    is_possible = column.can_name_vertices and is_whole and not is_headed_otherwise(column)
    return is_possible and not holds_sentences(column) and not _holds_amounts(column)


def _holds_amounts(column: ColumnProfile) -> bool:
    """Whether most cells are numbers with a currency or a unit, such as "$125.05" or "45 min"."""
    return column.holds_names and column.is_mostly(_AMOUNT.fullmatch)


def is_headed_otherwise(column: ColumnProfile) -> bool:
    """Whether the heading names something other than parties, as "Age" and "Call type" do."""
    if column.means(_ROLES) and (holds_full_names(column) or holds_identifiers(column)):
        return False
    if column.means(words.NOT_PARTIES):
        return True
    if not column.table.has_further_columns:
        return False
    is_measured = column.holds_numbers and column.mentions(words.QUANTITIES | words.PROPERTIES)
    describes = not words.DESCRIPTIONS.isdisjoint(words.header_words(column.heading)[-1:])
    is_quantity = is_measured and not column.mentions(words.OF_AN_END)
    return describes or is_quantity or column.mentions(words.MOMENTS)


def is_property(heading: str) -> bool:
    """Whether a header names what a person is or has: "Age", "Is leader", "Armed", "Smokes?"."""
    if words.mentions(heading, words.OCCASIONS - {"gang", "team"}):
        return False
    is_listed = words.means(heading, words.WEIGHTS | words.LABELS | {"alter"})
    is_participle = re.fullmatch(r"\w{3,}ed", " ".join(words.header_words(heading))) is not None
    is_question = is_participle or heading.endswith("?")
    return is_listed or is_question or words.mentions(heading, words.PROPERTIES)


def are_properties(headings: list[str]) -> bool:
    """Whether at least a fifth of the headings pass `is_property`, or they are just x and y."""
    is_position = [*map(str.lower, headings)] == ["x", "y"]
    return is_position or sum(map(is_property, headings)) >= _SHARE_OF_PROPERTIES * len(headings)


def holds_sentences(column: ColumnProfile) -> bool:
    """Whether the table has over two columns, and most cells in this one are prose, not names."""

    def is_sentence(text: str) -> bool:
        longest = max(len(piece.split()) for piece in ANY_MARK.split(text))
        is_prose = any(word.islower() for word in text.split()) and longest > 2
        return is_prose and len(text.split()) >= _WORDS_PER_NAME[-1] and not _is_full_name(text)

    return column.table.has_further_columns and column.holds_names and column.is_mostly(is_sentence)


def holds_moments(column: ColumnProfile) -> bool:
    """Whether the column's numbers are years, Unix time stamps or dates such as 20240314."""
    if not column.holds_numbers or column.mentions(words.PARTIES - {"from", "to"}):
        return False
    is_stamp = column.is_unique and all(map(_TIME_STAMP.fullmatch, column.numbers))
    is_day = all(map(_COMPACT_DATE.fullmatch, column.numbers))
    return is_stamp or is_day or (column.holds_years and bool(column.heading))


def numbers_the_rows(column: ColumnProfile) -> bool:
    """Whether the column holds record ids: unique, and a counter, a code or headed as an id."""
    if not column.is_unique or (column.repeats and not is_headed_as_id(column)):
        return False
    if column.mentions(words.PARTIES) or holds_identifiers(column):
        return is_headed_as_id(column) and not column.mentions(words.PARTIES)
    counters = [_COUNTER.fullmatch(text) for text in column.cells[:CELLS_TRIED]]
    numbers = [int(found[1]) for found in counters if found]
    is_rising = all(counters) and len(numbers) > 2 and numbers == sorted(numbers)
    return is_rising or is_headed_as_id(column) or column.is_mostly(_CODE.fullmatch)


def is_headed_as_id(column: ColumnProfile) -> bool:
    """Whether the heading ends in "ID" or the like, or is empty, as it is above row numbers."""
    last = {*words.header_words(column.heading)[-1:]}
    is_id = last <= words.IDS - {"number"} or column.heading.endswith("id")
    return is_id and column.table.header is not None


def holds_identifiers(column: ColumnProfile) -> bool:
    """Whether the cells are telephones, addresses or accounts."""
    cells = list(column.texts)[:CELLS_TRIED]
    texts = sorted({name.strip() for text in cells for name in COMMON_MARK.split(text)} - {""})
    return column.is_mostly(_IDENTIFIER.fullmatch) or are_telephones(texts, [column.heading])


def holds_full_names(column: ColumnProfile) -> bool:
    return column.holds_names and column.is_mostly(_is_full_name)


def _is_full_name(text: str) -> bool:
    """Whether the text is written like "Ada van Lind" or "Lind, A."."""
    parts = text.split()
    if len(parts) not in _WORDS_PER_NAME or any(map(str.isdigit, text)):
        return False
    return sum(not part.islower() for part in parts) >= 2 and not parts[0].islower()


def is_headed_as_party(column: ColumnProfile) -> bool:
    """Whether the heading names parties ("Caller", "Name"), and no event, place or device."""
    is_other = column.is_event or column.mentions(words.CIRCUMSTANCES)
    return not is_other and (column.mentions(words.PARTIES) or column.means(words.LABELS | _ROLES))


def is_plainly_a_party(column: ColumnProfile) -> bool:
    """Whether the heading or the form of the cells leaves little doubt that they are parties."""
    return is_headed_as_party(column) or (holds_identifiers(column) and not column.is_event)


def looks_like_a_party(column: ColumnProfile) -> bool:
    """Whether it is plainly a party, or holds last names, full names or codes, as towns may too."""
    has_form = holds_full_names(column) or column.is_mostly(_CODE.fullmatch)
    is_last_name = column.index in column.table.first_names
    return is_last_name or is_plainly_a_party(column) or (has_form and not column.is_event)


def span_a_period(first: ColumnProfile, second: ColumnProfile) -> bool:
    """Whether two columns of whole numbers could be start and end: the first is never greater."""
    starts = (first.numbers.get(text, 0) for text in first.cells)
    ends = (second.numbers.get(text, math.inf) for text in second.cells)
    return first.holds_whole_numbers and second.holds_whole_numbers and all(map(le, starts, ends))
