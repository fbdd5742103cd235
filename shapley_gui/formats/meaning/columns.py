"""Describes a table's columns from a sample of their cells, for the rules that guess its layout.

The table's `profiled_rows` are all its rows, or 800 of a long table. Its `searched_rows` are a
larger random sample, which is the fraction `share_searched` of all rows.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from itertools import islice, pairwise

from shapley_gui.formats.grids.grid import ROW_NUMBER
from shapley_gui.formats.meaning.cells import is_time, mark_value
from shapley_gui.formats.meaning.table import Table
from shapley_gui.formats.syntax import vocabulary as words
from shapley_gui.formats.syntax.names import name_key
from shapley_gui.formats.syntax.numbers import is_missing, number_or_none

NEARLY_ALL = 0.9  # Leaves room for typing errors and the odd duplicate.
CELLS_TRIED, _LONGEST_TRIED = 30, 200  # How much of a column the slower tests look at.
SHARE_OF_NAMES = 0.2  # Two columns of ends usually have this share of their names in common.
_SHARE_OF_NUMBERS = 0.3  # Higher, because numbers also coincide by chance.
_MAX_CODES = 5  # So few distinct values are codes, such as 1 for arrested and 2 for free.
_FIRST_YEAR, _LAST_YEAR = 1800, 2100
_MIN_ROWS_FOR_LETTER_MARKS = 5  # In fewer rows, x, y and n may well be names.
_LOWEST_SERIAL, _SPREAD_OF_SERIALS = 1000, 1.2  # As case numbers from 70,400 to 70,900.
_ROWS_STEPPED, _MIN_STEPS = 100, 4  # Fewer numbers may rise by chance.
_MIN_CHANCE_LOOPS = 4  # If fewer loops are expected, their absence is no evidence.
_LOWEST_SPARSE_ID, _GAP_OF_SPARSE_IDS = 100, 10  # Ids so high and sparse do not coincide by chance.


def is_nearly_all(part: float, whole: float) -> bool:
    return part >= NEARLY_ALL * whole


class Content(Enum):
    """The type of most of a column's cells."""

    NOTHING = auto()
    NAMES = auto()
    WHOLE_NUMBERS = auto()  # Ids, counts, codes or years.
    MEASURES = auto()  # Numbers with fractions or a minus sign.
    TIMES = auto()
    YES_AND_NO = auto()


class ColumnProfile:
    """Facts about one column of the profiled rows, each computed when first asked for."""

    def __init__(self, table: Table, index: int) -> None:
        self.table, self.heading = table, table.heading(index)
        self.index = index  # Or `ROW_NUMBER`, a pseudo-column that names each row by its number.

    def means(self, vocabulary: frozenset[str]) -> bool:
        """Whether the whole heading is one of these header words."""
        return words.means(self.heading, vocabulary)

    def mentions(self, vocabulary: frozenset[str]) -> bool:
        """Whether the heading contains one of these header words."""
        return words.mentions(self.heading, vocabulary)

    @cached_property
    def is_event(self) -> bool:
        """Whether the heading names events or groups, as "Meeting" does but not "Gang member"."""
        known = words.OCCASIONS | (words.PERSONS - words.LABELS)
        nouns = [word for word in words.header_words(self.heading) if word in known]
        is_other = self.mentions(words.MOMENTS | words.RELATIONS)  # As "Meeting date".
        return bool(nouns) and nouns[-1] in words.OCCASIONS and not is_other

    @cached_property
    def cells(self) -> list[str]:
        """The cell in each profiled row. A last name is joined to the first name in its row."""
        if self.index == ROW_NUMBER:
            return [f"Row {at}" for at in range(len(self.table.profiled_rows))]
        return self.table.names(self.table.profiled_rows, self.index)

    @cached_property
    def texts(self) -> Counter[str]:
        """How often each cell's text occurs, leaving out missing values such as "" and "NA"."""
        counts = Counter(self.cells)
        return Counter({text: count for text, count in counts.items() if not is_missing(text)})

    @cached_property
    def keys(self) -> list[str]:
        """The cells normalized, so that "ADA" equals "Ada" and 2.0 equals 2; "" where missing."""
        spellings = {text: name_key(text) for text in self.texts}
        return [spellings.get(text, "") for text in self.cells]

    @cached_property
    def names(self) -> set[str]:
        """The distinct `keys`, without the empty one."""
        return set(self.keys) - {""}

    @cached_property
    def searched_texts(self) -> set[str]:
        """The distinct cells in the table's searched rows."""
        return set(self.table.names(self.table.searched_rows, self.index))

    @cached_property
    def numbers(self) -> dict[str, float]:
        """The value of each distinct text that is a number."""
        return {text: value for text in self.texts if (value := number_or_none(text)) is not None}

    @cached_property
    def content(self) -> Content:
        """The type of the cells: numbers if at least half are, else times, marks or names."""
        texts, count = self.texts, self.texts.total()
        if not count:
            return Content.NOTHING
        if sum(texts[text] for text in self.numbers) * 2 >= count:
            are_whole = all(value >= 0 and value.is_integer() for value in self.numbers.values())
            return Content.WHOLE_NUMBERS if are_whole else Content.MEASURES
        if self.is_mostly(is_time):
            return Content.TIMES
        may_be_names = len(self.cells) < _MIN_ROWS_FOR_LETTER_MARKS and max(map(len, texts)) == 1
        are_marks = not may_be_names and None not in map(mark_value, texts)
        return Content.YES_AND_NO if are_marks else Content.NAMES

    def is_mostly(self, holds: Callable[[str], object]) -> bool:
        """Whether `holds` is true of more than half of the first `CELLS_TRIED` distinct texts."""
        texts = [text[:_LONGEST_TRIED] for text in islice(self.texts, CELLS_TRIED)]
        return sum(bool(holds(text)) for text in texts) * 2 > len(texts)

    @property
    def holds_names(self) -> bool:
        return self.content is Content.NAMES

    @property
    def holds_numbers(self) -> bool:
        return self.content in (Content.WHOLE_NUMBERS, Content.MEASURES)

    @property
    def holds_whole_numbers(self) -> bool:
        return self.content is Content.WHOLE_NUMBERS

    @property
    def holds_plain_numbers(self) -> bool:
        """Whether most values are digits without the leading + or 0 of a telephone number."""
        return self.is_mostly(lambda text: text.isdigit() and text[0] != "0")

    @property
    def holds_marks(self) -> bool:
        return self.content is Content.YES_AND_NO

    @property
    def can_name_vertices(self) -> bool:
        return self.content in (Content.NAMES, Content.WHOLE_NUMBERS)

    @property
    def holds_years(self) -> bool:
        are_years = (_FIRST_YEAR <= value <= _LAST_YEAR for value in self.numbers.values())
        return self.holds_whole_numbers and all(are_years)

    @property
    def holds_serials(self) -> bool:
        """Whether these numbers are labels: years, zero-padded, or large and close together."""
        if not self.holds_whole_numbers:
            return False
        low, high = min(self.numbers.values()), max(self.numbers.values())
        is_padded = any(len(text) > 2 and text[0] == "0" and text.isdigit() for text in self.texts)
        is_narrow = low >= _LOWEST_SERIAL and high < low * _SPREAD_OF_SERIALS
        return self.holds_years or is_padded or (is_narrow and len(self.numbers) > 2)

    @property
    def holds_codes(self) -> bool:
        """Whether there are at most five distinct values, and at least twice as many cells."""
        return len(self.names) <= _MAX_CODES and len(self.names) * 2 <= self.texts.total()

    @property
    def is_binary(self) -> bool:
        return self.names <= {"0", "1"}

    @cached_property
    def is_unique(self) -> bool:
        """Whether there are at least nine distinct values for every ten rows."""
        is_unique = is_nearly_all(len(set(self.cells) - {""}), len(self.cells))
        return is_unique and is_nearly_all(1 - self._repeats_elsewhere, 1)

    @property
    def is_varied(self) -> bool:
        """Whether there are at least half as many distinct values as filled cells, and not none."""
        return bool(self.names) and len(self.names) * 2 >= self.texts.total()

    @property
    def repeats(self) -> bool:
        """Whether any value occurs twice, in the profiled rows or in the searched ones."""
        return len(self.names) < self.texts.total() or self._repeats_elsewhere > 0

    @cached_property
    def _repeats_elsewhere(self) -> float:
        """Estimates the share of a long table's rows that repeat a value. It may exceed 1."""
        table = self.table
        if table.is_fully_profiled or self.index == ROW_NUMBER:
            return 0
        cells = [text for text in table.names(table.searched_rows, self.index) if text]
        return (1 - len(set(cells)) / max(len(cells), 1)) / table.share_searched if cells else 0

    @property
    def is_rising(self) -> bool:
        """Whether the first numbers never fall and mostly rise, as times or row numbers do."""
        values = [self.numbers.get(text, -1) for text in self.cells[:_ROWS_STEPPED]]
        steps = [after - before for before, after in pairwise(values)] if self.holds_numbers else []
        return len(steps) >= _MIN_STEPS and min(steps) >= 0 and steps.count(0) * 2 < len(steps)


@dataclass(frozen=True)
class Overlap:
    """How far two columns hold the same names, not counting rows in which they are equal."""

    shares: tuple[float, float]  # Of each column's distinct names, the part that the other has.
    loops: int  # Rows in which the two are equal.
    chance_loops: float  # How many there would be if the columns were independent.
    are_numbers: bool  # Whether they could coincide by chance, unlike telephone numbers.
    are_codes: bool  # Whether both have only a few distinct values.

    @property
    def exists(self) -> bool:
        """Whether the columns have any name in common."""
        return max(self.shares) > 0

    @property
    def is_strong(self) -> bool:
        """Whether the columns have as many names in common as the two ends of ties usually do."""
        has_many_loops = self.loops >= max(2, self.chance_loops / 2)  # Real ends are seldom equal.
        if self.are_numbers:
            return min(self.shares) >= _SHARE_OF_NUMBERS and not has_many_loops
        return max(self.shares) >= SHARE_OF_NAMES and not (self.are_codes and has_many_loops)

    @property
    def avoids_loops(self) -> bool:
        """Whether the columns are hardly ever equal, where unrelated ones often would be."""
        are_rare = is_nearly_all(self.chance_loops - self.loops, self.chance_loops)
        return self.chance_loops >= _MIN_CHANCE_LOOPS and are_rare

    @property
    def is_by_chance(self) -> bool:
        """Whether the overlap looks accidental.

        Either there are loops, at least half as many as chance would give, or the columns are codes
        that share at most half their values.
        """
        agree = self.loops >= max(1, self.chance_loops / 2)
        return agree or (self.are_codes and 0 < min(self.shares) <= 1 / 2)


def overlap(one: ColumnProfile, other: ColumnProfile) -> Overlap:
    """Measures how far two columns hold the same names."""
    pairs = list(zip(one.keys, other.keys, strict=True))
    left = {a for a, b in pairs if a and a != b}
    right = {b for a, b in pairs if b and a != b}
    common = len(left & right)
    shares = common / max(len(left), 1), common / max(len(right), 1)
    loops = sum(a == b != "" for a, b in pairs)
    # A small sample of a long table understates the overlap, so the larger one is used too.
    if not one.table.is_fully_profiled and is_nearly_all(len(pairs) - loops, len(pairs)):
        shares = (
            max(shares[0], _share_found_in(one, other)),
            max(shares[1], _share_found_in(other, one)),
        )
    counts, others = Counter(one.keys), Counter(other.keys)
    chance = sum(counts[name] * others[name] for name in one.names) / max(len(pairs), 1)
    are_codes = one.holds_codes and other.holds_codes
    return Overlap(shares, loops, chance, _can_meet_by_chance(one, other), are_codes)


def _can_meet_by_chance(one: ColumnProfile, other: ColumnProfile) -> bool:
    """Whether a column holds numbers that could coincide, unlike large ids that lie far apart."""
    if not (one.holds_numbers or other.holds_numbers):
        return False
    values = {*one.numbers.values(), *other.numbers.values()}
    are_whole = one.content is other.content is Content.WHOLE_NUMBERS
    are_sparse = max(values) - min(values) > _GAP_OF_SPARSE_IDS * len(values)
    return not (are_whole and are_sparse and min(values) >= _LOWEST_SPARSE_ID)


def _share_found_in(column: ColumnProfile, other: ColumnProfile) -> float:
    """Estimates the share of `column`'s distinct texts that occur anywhere in `other`."""
    found = len(column.texts.keys() & other.searched_texts) / max(len(column.texts), 1)
    return min(1, found / column.table.share_searched) if not other.holds_codes else found


def are_one_to_one(one: ColumnProfile, other: ColumnProfile) -> bool:
    """Whether each value of one goes with one value of the other, as ids go with names."""
    pairs = set(zip(one.keys, other.keys, strict=True))
    return len(pairs) == len(set(one.keys)) == len(set(other.keys))


def determines(one: ColumnProfile, other: ColumnProfile) -> bool:
    """Whether `other` has several values, and nearly each value of `one` goes with just one."""
    pairs = set(zip(one.keys, other.keys, strict=True))
    return len(other.names) > 1 and is_nearly_all(len(set(one.keys)), len(pairs))
