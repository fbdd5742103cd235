"""`Meaning`: one way to read a table, with the pairs it would give and its wording for the user.

In a list (any kind but a matrix or a two-mode table), the name in the first column of `ends` is
tied to its partners, the names in the others. `ROW_NUMBER` stands first where each row is an event.
"""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cache, cached_property

from shapley_gui.formats.grids.grid import ROW_NUMBER, Row
from shapley_gui.formats.meaning.columns import ColumnProfile, Overlap
from shapley_gui.formats.meaning.name_lists import NameList
from shapley_gui.formats.meaning.profile import TableProfile
from shapley_gui.formats.meaning.table import Table
from shapley_gui.formats.options import (
    EACH_COLUMN,
    LISTS,
    NO_COLUMN,
    ReadOptions,
    TableKind,
    TwoModeSide,
)
from shapley_gui.formats.syntax.names import name_key, quoted
from shapley_gui.formats.syntax.numbers import is_missing

EACH_END = -2  # As `Meaning.within`: the two ends number different things.
_PAIRS_TRIED, _ROWS_TRIED = 2000, 100  # For speed.


@dataclass(frozen=True)
class Meaning:
    """A kind of table, and what each of its columns is used for."""

    profile: TableProfile
    kind: TableKind | None  # None for a table of vertices.
    ends: tuple[int, ...] = ()  # The columns of names. The first is paired with each other one.
    name_list: NameList | None = None  # How to split partner cells that hold several names.
    strength: int | None = None  # The column of the ties' strengths.
    answers: tuple[int, ...] = ()  # Columns that say whether a pair is tied. Any yes counts.
    within: int | None = None  # The column for each of whose values the ids start anew.
    side: TwoModeSide = TwoModeSide.ROWS  # Which side of two-mode data are the people.

    @property
    def table(self) -> Table:
        return self.profile.table

    @property
    def first(self) -> ColumnProfile:
        """The profile of the first end column."""
        return self.profile[self.ends[0]]

    @property
    def second(self) -> ColumnProfile:
        """The profile of the second end column."""
        return self.profile[self.ends[1]]

    @property
    def overlap(self) -> Overlap:
        """How far the first two end columns hold the same names."""
        return self.profile.overlap(*self.ends[:2])

    @property
    def has_named_ends(self) -> bool:
        """Whether the end columns have standard headings, such as Source and Target."""
        return self.ends in self.profile.named_ends

    @property
    def has_default_ends(self) -> bool:
        """Whether the ends have standard headers or are the first two columns."""
        return self.has_named_ends or self.ends == self.profile.first_pair

    @property
    def is_wide(self) -> bool:
        """Whether a row can hold more than one pair."""
        return len(self.ends) > 2 or self.name_list is not None

    @property
    def lists_groups(self) -> bool:
        """Whether a row can hold three or more partners, in columns or in one split cell."""
        return self.name_list is not None or len(self.ends[1:]) > 2

    @property
    def runs_to_the_end(self) -> bool:
        """Whether every cell past the last end column is a partner too, in a row of any length."""
        is_open = len(self.ends) > 2 or (self.kind is TableKind.NEIGHBOURS and not self.is_wide)
        return is_open and self.ends[-1] >= max(self.table.used, default=0)

    @property
    def has_a_row_a_person(self) -> bool:
        """Whether each row lists one person's neighbours, so other columns describe that person."""
        is_log = not self.first.is_unique or self.ends[:2] in self.profile.named_ends
        return self.kind is TableKind.NEIGHBOURS and not is_log

    @property
    def unread(self) -> list[ColumnProfile]:
        """The columns that are not used as `ends`, `answers`, `strength` or `within`."""
        taken = {*self.ends, *self.answers, self.strength, self.within}
        return [column for column in self.profile.columns if column.index not in taken]

    def _partner_cells(self, row: Row) -> list[str]:
        """Returns the row's cells in the end columns after the first, without the missing ones."""
        return [row[at] for at in self.ends[1:] if at < len(row) and not is_missing(row[at])]

    @cached_property
    def is_padded_with_zeros(self) -> bool:
        """Whether "0" is padding: it never stands first, and only fills rows up to one length."""
        if len(self.ends) <= 2 or "0" in self.first.texts:
            return False
        rows = [self._partner_cells(row) for row in self.table.profiled_rows[:_ROWS_TRIED]]
        tails = [set(row[row.index("0") :]) for row in rows if "0" in row]
        return len({*map(len, rows)}) == 1 and set().union(*tails) == {"0"}

    @cached_property
    def rows(self) -> list[tuple[str, list[str]]]:
        """(Name in the first end column, its partners) for a sample of the rows, normalised."""
        if not self.is_wide:
            pairs = zip(self.first.keys, self.second.keys, strict=True)
            return [(name, [other] if other else []) for name, other in pairs]
        rows, count, key = [], 0, cache(name_key)
        for row, name in zip(self.table.profiled_rows, self.first.keys, strict=True):
            texts = self._partner_cells(row)
            while self.is_padded_with_zeros and texts[-1:] == ["0"]:
                texts.pop()
            if self.name_list:
                split, whole = self.name_list.split, self.first.texts
                texts = [piece for text in texts for piece in split(text, whole)]
            rows.append((name, [*map(key, texts[:_PAIRS_TRIED])]))
            if (count := count + len(texts)) > _PAIRS_TRIED:
                break
        return rows

    @cached_property
    def row_lengths(self) -> set[int]:
        """The distinct numbers of partners in `rows`."""
        return {len(others) for _, others in self.rows}

    @cached_property
    def partners(self) -> Counter[str]:
        """How often each name occurs as a partner in `rows`."""
        return Counter(other for _, others in self.rows for other in others)

    @cached_property
    def share_with_a_row(self) -> float:
        """Estimates the share of the partners that also occur in the first end. It may exceed 1."""
        names = {other for name, others in self.rows for other in others if other != name}
        further = () if self.table.is_fully_profiled else self.first.searched_texts
        firsts = self.first.names.union(map(name_key, further))
        return len(names & firsts) / max(len(names), 1) / self.table.share_searched

    def options(self, given: ReadOptions) -> ReadOptions:
        """Returns `given` with the options set that select this meaning without asking the user."""
        options = replace(given, kind=self.kind)
        if self.kind in (TableKind.TWO_MODE, TableKind.MEMBERSHIPS):
            options = replace(options, project=self.side)
        if self.kind not in LISTS:
            return options
        source, target = map(column_number, self.ends[:2])
        strength = column_number(self.answers[0] if self.answers else self.strength)
        within = None if self.within is None else column_number(self.within)
        options = replace(options, source=source, target=target, within=within)
        return replace(options, strength=None if len(self.answers) > 1 else strength)

    @property
    def sentence(self) -> str:
        """A sentence that describes this meaning to the user."""
        if self.kind is None:
            return "A table of people: each row describes one, and there are no ties."
        if self.kind is TableKind.MATRIX:
            return "The rows and the columns are the same people, and each cell is a tie."
        if self.kind is TableKind.TWO_MODE:
            if self.side is TwoModeSide.ROWS:
                return "The rows are people, tied when they share a column."
            return "The columns are people, tied when they share a row."
        first, others = self._in_words(self.ends[:1]), self._in_words(self.ends[1:])
        condition = f", if {self._in_words(self.answers, 'or')} says so" if self.answers else ""
        if self.kind is TableKind.NEIGHBOURS:
            return f"Each row ties {first} to every name in {others}."
        if self.ends[0] == ROW_NUMBER:
            return f"Each row is an event: all the people in {others} are tied to each other."
        if self.kind is TableKind.MEMBERSHIPS:
            people, events = (first, others) if self.side is TwoModeSide.ROWS else (others, first)
            return f"Those in {people} are tied when they share an entry in {events}{condition}."
        if self.within == EACH_END:
            condition += ", and a number in one is not the same number in the other"
        elif self.within is not None:
            condition += f", with people numbered anew for each {self._in_words((self.within,))}"
        return f"Each row ties {first} to {others}{condition}."

    def _in_words(self, columns: tuple[int, ...], conjunction: str = "and") -> str:
        """Returns a phrase for the columns: '"From" and "To"', '"A" … "D"' or 'column 3'."""
        if len(columns) > 1:
            between = conjunction if len(columns) == 2 else "…"
            return f"{self._in_words(columns[:1])} {between} {self._in_words(columns[-1:])}"
        heading, first_at = self.table.heading(columns[0]), self.table.first_names.get(columns[0])
        if first_at is not None:
            return f"{quoted(self.table.heading(first_at))} with {quoted(heading)}"
        is_unambiguous = heading and self.table.headers.count(heading) == 1
        return quoted(heading) if is_unambiguous else f"column {columns[0] + 1}"


def column_number(column: int | None) -> str:
    """Returns a column index as `ReadOptions` holds it: its number from 1 as text, or a keyword."""
    if column == EACH_END:
        return EACH_COLUMN
    return NO_COLUMN if column is None or column == ROW_NUMBER else str(column + 1)
