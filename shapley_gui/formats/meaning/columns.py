"""Describes the columns of a table from their values, once, for all the rules to consult."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from itertools import islice, pairwise

from shapley_gui.formats.grids.grid import ROW_NUMBER, Row, column_of
from shapley_gui.formats.meaning.cells import is_time, mark_value
from shapley_gui.formats.meaning.table import Table
from shapley_gui.formats.syntax import vocabulary as words
from shapley_gui.formats.syntax.names import name_key
from shapley_gui.formats.syntax.numbers import is_missing, number_or_none

NEARLY_ALL = 0.9
CELLS_TRIED, _LONGEST_TRIED = 30, 200
_MOST_CODES = 5
"""A column with so few values holds codes, such as 1 for arrested and 2 for free."""
_YEARS = (1800, 2100)
_FEWEST_LETTERS_AS_MARKS = 5
"""In fewer rows than this, x, y and n may well be names."""
_LOWEST_SERIAL, _SPREAD_OF_SERIALS = 1000, 1.2
_ROWS_STEPPED, _FEWEST_STEPS = 100, 4
SHARE_OF_NAMES, _SHARE_OF_NUMBERS = 0.2, 0.3
"""So much two columns of ends have in common. Of numbers, which meet by chance, more is asked."""
_FEWEST_CHANCE_LOOPS = 4
"""Where fewer are to be expected, it tells nothing that there are none."""
_LOWEST_SPARSE_ID, _GAP_OF_SPARSE_IDS = 100, 10


def is_nearly_all(part: float, whole: float) -> bool:
    return part >= NEARLY_ALL * whole


class Content(Enum):
    NOTHING = auto()
    NAMES = auto()
    WHOLE_NUMBERS = auto()
    """Ids, counts, codes or years."""
    MEASURES = auto()
    """Numbers with fractions or a minus sign."""
    TIMES = auto()
    YES_AND_NO = auto()


class ColumnProfile:
    def __init__(self, table: Table, at: int) -> None:
        self.table, self.index, self.heading = table, at, table.heading(at)

    def means(self, vocabulary: frozenset[str]) -> bool:
        return words.means(self.heading, vocabulary)

    def mentions(self, vocabulary: frozenset[str]) -> bool:
        return words.mentions(self.heading, vocabulary)

    @cached_property
    def is_event(self) -> bool:
        """Whether the header names events or groups: "Meeting" does, "Gang member" does not."""
        known = words.OCCASIONS | (words.PERSONS - words.LABELS)
        nouns = [word for word in words.header_words(self.heading) if word in known]
        is_other = self.mentions(words.MOMENTS | words.RELATIONS)
        return bool(nouns) and nouns[-1] in words.OCCASIONS and not is_other

    @cached_property
    def cells(self) -> list[str]:
        """One for each row of the table's cross-section."""
        if self.index == ROW_NUMBER:
            return [f"Row {at}" for at in range(len(self.table.profiled_rows))]
        return self.table.names(self.table.profiled_rows, self.index)

    @cached_property
    def texts(self) -> Counter[str]:
        """How often each value occurs, without the marks for a missing one."""
        counts = Counter(self.cells)
        return Counter({text: count for text, count in counts.items() if not is_missing(text)})

    @cached_property
    def keys(self) -> list[str]:
        """The cells as names are compared; empty where the value is missing."""
        spellings = {text: name_key(text) for text in self.texts}
        return [spellings.get(text, "") for text in self.cells]

    @cached_property
    def names(self) -> set[str]:
        return set(self.keys) - {""}

    @cached_property
    def searched_texts(self) -> set[str]:
        """The texts in many more rows than the cross-section has."""
        return set(self.table.names(self.table.searched_rows, self.index))

    @property
    def all_cells(self) -> list[str]:
        """One for each row of the table, which is slow."""
        return column_of(self.table.grid.rows[self.table.body.start :], self.index)

    @cached_property
    def numbers(self) -> dict[str, float]:
        return {text: value for text in self.texts if (value := number_or_none(text)) is not None}

    @cached_property
    def content(self) -> Content:
        texts, count = self.texts, self.texts.total()
        if not count:
            return Content.NOTHING
        if sum(texts[text] for text in self.numbers) * 2 >= count:
            are_whole = all(value >= 0 and value.is_integer() for value in self.numbers.values())
            return Content.WHOLE_NUMBERS if are_whole else Content.MEASURES
        if self.is_mostly(is_time):
            return Content.TIMES
        if all(mark_value(text) is not None for text in texts) and (
            len(self.cells) >= _FEWEST_LETTERS_AS_MARKS or max(map(len, texts)) > 1
        ):
            return Content.YES_AND_NO
        return Content.NAMES

    def is_mostly(self, holds: Callable[[str], object]) -> bool:
        """Whether this holds for more than half of the first distinct values."""
        texts = [text[:_LONGEST_TRIED] for text in islice(self.texts, CELLS_TRIED)]
        return sum(bool(holds(text)) for text in texts) * 2 > len(texts)

    @property
    def holds_names(self) -> bool:
        return self.content is Content.NAMES

    @property
    def holds_numbers(self) -> bool:
        return self.content in (Content.WHOLE_NUMBERS, Content.MEASURES)

    @property
    def can_name_vertices(self) -> bool:
        return self.content in (Content.NAMES, Content.WHOLE_NUMBERS)

    @property
    def holds_years(self) -> bool:
        is_year = (_YEARS[0] <= value <= _YEARS[1] for value in self.numbers.values())
        return self.content is Content.WHOLE_NUMBERS and all(is_year)

    @property
    def holds_serials(self) -> bool:
        """Years, time stamps or case numbers: long, and all nearly the same size."""
        if self.content is not Content.WHOLE_NUMBERS:
            return False
        low, high = min(self.numbers.values()), max(self.numbers.values())
        is_padded = any(len(text) > 2 and text[0] == "0" and text.isdigit() for text in self.texts)
        is_narrow = len(self.numbers) > 2 and _LOWEST_SERIAL <= low > high / _SPREAD_OF_SERIALS
        return self.holds_years or is_padded or is_narrow

    @property
    def holds_codes(self) -> bool:
        """Whether a few values fill many rows."""
        return len(self.names) <= _MOST_CODES and len(self.names) * 2 <= self.texts.total()

    @property
    def is_binary(self) -> bool:
        return self.names <= {"0", "1"}

    @cached_property
    def is_unique(self) -> bool:
        """Whether at least nine rows in ten have a value of their own."""
        is_unique = is_nearly_all(len(set(self.cells) - {""}), len(self.cells))
        return is_unique and is_nearly_all(1 - self._repeats_elsewhere, 1)

    @property
    def repeats(self) -> bool:
        return len(self.names) < self.texts.total() or self._repeats_elsewhere > 0

    @cached_property
    def _repeats_elsewhere(self) -> float:
        """The share of a long table's rows that repeat a value, going by the searched rows."""
        table = self.table
        if table.is_fully_profiled or self.index == ROW_NUMBER:
            return 0
        cells = [text for text in table.names(table.searched_rows, self.index) if text]
        return (1 - len(set(cells)) / max(len(cells), 1)) / table.share_searched if cells else 0

    @property
    def is_rising(self) -> bool:
        """Whether the numbers never fall and mostly rise, as a log's times or row numbers do."""
        values = [self.numbers.get(text, -1) for text in self.cells[:_ROWS_STEPPED]]
        steps = [after - before for before, after in pairwise(values)] if self.holds_numbers else []
        return len(steps) >= _FEWEST_STEPS and min(steps) >= 0 and steps.count(0) * 2 < len(steps)


@dataclass(frozen=True)
class Overlap:
    """How far two columns hold the same names, not counting rows in which they are equal."""

    shares: tuple[float, float]
    """Of each column's distinct names, the part that the other has too."""
    loops: int
    """Rows in which the two are equal."""
    chance_loops: float
    """How many such rows there would be if the columns had nothing to do with each other."""
    are_numbers: bool
    """Whether they are numbers that could meet by chance. Telephone numbers count as names."""
    are_codes: bool

    @property
    def exists(self) -> bool:
        return max(self.shares) > 0

    @property
    def is_strong(self) -> bool:
        """Whether the columns have as much in common as the ends of ties usually do."""
        by_chance = self.loops >= max(2, self.chance_loops / 2)
        if self.are_numbers:
            return min(self.shares) >= _SHARE_OF_NUMBERS and not by_chance
        return max(self.shares) >= SHARE_OF_NAMES and not (self.are_codes and by_chance)

    @property
    def avoids_loops(self) -> bool:
        """Whether the columns hardly ever agree, where unrelated ones often would."""
        avoided = self.chance_loops - self.loops
        return self.chance_loops >= _FEWEST_CHANCE_LOOPS and is_nearly_all(
            avoided, self.chance_loops
        )

    @property
    def is_by_chance(self) -> bool:
        """Whether they agree as unrelated columns would, or are codes with the odd "other"."""
        agree = self.loops >= max(1, self.chance_loops / 2)
        return agree or (self.are_codes and 0 < min(self.shares) * 2 <= 1)


def overlap(one: ColumnProfile, other: ColumnProfile) -> Overlap:
    pairs = list(zip(one.keys, other.keys, strict=True))
    left = {a for a, b in pairs if a and a != b}
    right = {b for a, b in pairs if b and a != b}
    common = len(left & right)
    shares = common / max(len(left), 1), common / max(len(right), 1)
    loops = sum(a == b != "" for a, b in pairs)
    if not one.table.is_fully_profiled and is_nearly_all(len(pairs) - loops, len(pairs)):
        shares = max(shares[0], _found_in(one, other)), max(shares[1], _found_in(other, one))
    counts, others = Counter(one.keys), Counter(other.keys)
    chance = sum(counts[name] * others[name] for name in one.names) / max(len(pairs), 1)
    are_codes = one.holds_codes and other.holds_codes
    return Overlap(shares, loops, chance, _can_meet_by_chance(one, other), are_codes)


def _can_meet_by_chance(one: ColumnProfile, other: ColumnProfile) -> bool:
    if not (one.holds_numbers or other.holds_numbers):
        return False
    values = {*one.numbers.values(), *other.numbers.values()}
    are_whole = one.content is other.content is Content.WHOLE_NUMBERS
    are_sparse = max(values) - min(values) > _GAP_OF_SPARSE_IDS * len(values)
    return not (are_whole and are_sparse and min(values) >= _LOWEST_SPARSE_ID)


def _found_in(column: ColumnProfile, other: ColumnProfile) -> float:
    """The share of names found in the other column, scaled up for the rows not searched."""
    found = len(column.texts.keys() & other.searched_texts) / max(len(column.texts), 1)
    return min(1, found / column.table.share_searched) if not other.holds_codes else found


def are_one_to_one(one: ColumnProfile, other: ColumnProfile) -> bool:
    """Whether each value of one goes with one value of the other, as ids go with names."""
    pairs = set(zip(one.keys, other.keys, strict=True))
    return len(pairs) == len(set(one.keys)) == len(set(other.keys))


def determines(one: ColumnProfile, other: ColumnProfile) -> bool:
    """Whether nearly every value of one goes with a single one of the other's several values."""
    pairs = set(zip(one.keys, other.keys, strict=True))
    return len(other.names) > 1 and is_nearly_all(len(set(one.keys)), len(pairs))


def cells_of(row: Row, columns: tuple[int, ...]) -> list[str]:
    """Those that hold a value."""
    return [row[at] for at in columns if at < len(row) and not is_missing(row[at])]
