"""All that is known about a table before it is given a meaning. Each fact is found once."""

from collections import Counter
from functools import cached_property
from itertools import combinations, takewhile

from shapley_gui.formats.meaning import parties
from shapley_gui.formats.meaning.columns import (
    ColumnProfile,
    Content,
    Overlap,
    are_one_to_one,
    overlap,
)
from shapley_gui.formats.meaning.matrix_shape import MatrixBlock, best_block, heads_labelled_matrix
from shapley_gui.formats.meaning.name_lists import NameList, find_name_list
from shapley_gui.formats.meaning.table import Table
from shapley_gui.formats.syntax import vocabulary as words

Pair = tuple[int, int]
CELLS_OF_A_TIE = 3
"""Two ends and a strength."""
_COLUMNS_DESCRIBED = 40
_COLUMNS_PAIRED = 12
_IDS_BESIDE_NAMES = 1.15
"""Ids and names of the same parties make at most so many pairs an id, misspellings and all."""


class TableProfile:
    def __init__(self, table: Table) -> None:
        self.table, self.has_header = table, table.header is not None
        self._columns: dict[int, ColumnProfile] = {}
        self._overlaps: dict[Pair, Overlap] = {}
        self._lists: dict[Pair, NameList | None] = {}

    def __getitem__(self, at: int) -> ColumnProfile:
        return self._columns.get(at) or self._columns.setdefault(at, ColumnProfile(self.table, at))

    @cached_property
    def columns(self) -> list[ColumnProfile]:
        """The first of those that hold anything below the header."""
        described = (self[at] for at in self.table.used[:_COLUMNS_DESCRIBED])
        return [column for column in described if any(column.cells)]

    @cached_property
    def first_pair(self) -> Pair:
        """The first two columns, which are the ends of the ties unless something says otherwise."""
        filled = [column.index for column in self.columns]
        first = min(self.table.used, default=0)
        one, other, *_ = filled if len(filled) > 1 else [*self.table.used, first + 1, first + 2]
        return one, other

    def overlap(self, one: int, other: int) -> Overlap:
        if (one, other) not in self._overlaps:
            self._overlaps[one, other] = overlap(self[one], self[other])
        return self._overlaps[one, other]

    def name_list(self, key: int, at: int) -> NameList | None:
        if (key, at) not in self._lists:
            is_prose = self.table.has_further_columns and parties.holds_sentences(self[at])
            self._lists[key, at] = find_name_list(self[key], self[at], is_prose=is_prose)
        return self._lists[key, at]

    @cached_property
    def named_ends(self) -> list[Pair]:
        """The pairs that are headed as ends, the likeliest first, unless they hold times."""
        return [
            pair for pair in words.all_named_ends(self.table.headers) if not self._is_span(pair)
        ]

    def _is_span(self, pair: Pair) -> bool:
        """Whether "From" and "To", or "Start" and "End", say when and not who."""
        first, second = self[pair[0]], self[pair[1]]
        if not {first.content, second.content}.isdisjoint({Content.TIMES, Content.YES_AND_NO}):
            return True
        others = [each.index for each in self._possible if each.index not in pair]
        if len(others) < 2 or not first.mentions(words.STARTS):
            return False
        is_start = first.means(frozenset({"start"}))
        if is_start and parties.holds_moments(first) and parties.holds_moments(second):
            return True
        if not parties.span_a_period(first, second) or self.give_same_ties(others[:2], pair):
            return False
        shared = self.overlap(*pair)
        has_rival = any(self.overlap(*each).is_strong for each in combinations(others, 2))
        if is_start:
            return has_rival or shared.loops > 0 or not shared.is_strong
        return parties.holds_moments(first) or (has_rival and first.holds_serials)

    @cached_property
    def _possible(self) -> list[ColumnProfile]:
        """The columns that could name parties, each judged by itself."""
        is_one_of_many = self.table.has_further_columns
        return [
            column
            for column in self.columns
            if column.can_name_vertices and not parties.is_headed_otherwise(column)
            if column.index not in self.table.first_names.values()
            if not is_one_of_many or not parties.holds_sentences(column)
        ][:_COLUMNS_PAIRED]

    @cached_property
    def parties(self) -> list[ColumnProfile]:
        """The columns that could name parties.

        Record ids, years, flags and places are left out where two better columns remain.
        """
        better = [each for each in self._possible if not self._describes_a_record(each)]
        people = [each for each in better if not each.mentions(words.CIRCUMSTANCES)]
        if sum(map(parties.is_plainly_a_party, people)) > 1:
            return people
        return better if len(better) > 1 else self._possible

    def _describes_a_record(self, column: ColumnProfile) -> bool:
        """Whether it is a time, a flag or an id, though a counter meets small numbers by chance."""
        is_flag = self.has_header and column.names == {"0", "1"} and column.holds_codes
        if is_flag or parties.holds_moments(column) or not parties.numbers_the_rows(column):
            return is_flag or parties.holds_moments(column)
        others = [
            each.index for each in self._possible if each is not column and not each.is_binary
        ]
        shared = [found for at in others if (found := self.overlap(column.index, at)).is_strong]
        has_rival = any(self.share(*pair) for pair in combinations(others, 2))
        if not self.has_header and column.holds_numbers:  # It may be a tree with strengths.
            return has_rival and not shared
        return not shared or (has_rival and all(each.are_numbers for each in shared))

    def share(self, one: int, other: int) -> bool:
        """Whether two columns hold the same names. Two of codes must have more than "other"."""
        found = self.overlap(one, other)
        return found.is_strong and not (found.are_codes and (found.loops or found.is_by_chance))

    @cached_property
    def sharing_pairs(self) -> list[Pair]:
        """The pairs of columns that hold the same names, those that share most first."""
        columns = [each.index for each in self.parties if not each.is_binary]
        pairs = [pair for pair in combinations(columns, 2) if self.share(*pair)]
        return sorted(pairs, key=lambda pair: -min(self.overlap(*pair).shares))

    @property
    def _in_a_log(self) -> list[ColumnProfile]:
        """The parties, unless the table is a mere list of pairs, or of names without a header."""
        details = sum(each.holds_codes or each not in self.parties for each in self.columns)
        is_log = self.has_header or (details > 1 and len(self.columns) > CELLS_OF_A_TIE)
        return self.parties if is_log and self.table.has_further_columns else []

    @cached_property
    def likely_pairs(self) -> list[Pair]:
        """The pairs of columns that both look like parties, or are ids that stand beside such."""
        stems = Counter(words.stem(each.heading) for each in self.columns if each.heading)
        alone = [
            each for each in self._in_a_log if stems[words.stem(each.heading)] <= 2
        ]  # No series.
        likely = [each for each in alone if parties.looks_like_a_party(each)]
        ids = [each for each in self.parties if each.holds_numbers and each not in likely]
        ids = [each for each in ids if any(_is_id_of(each, column) for column in likely)]
        pairs = [
            (one.index, other.index)
            for one, other in (*combinations(likely, 2), *combinations(ids, 2))
            if not (one.repeats and are_one_to_one(one, other))
        ]
        return sorted(pairs, key=lambda pair: (-self.headed(pair), pair not in self.sharing_pairs))

    def headed(self, pair: tuple[int, ...]) -> int:
        """How many of these columns are headed as parties."""
        return sum(parties.is_headed_as_party(self[at]) for at in pair)

    def give_same_ties(self, pair: Pair | list[int], ends: tuple[int, ...]) -> bool:
        """Whether these two columns give the same ties as those, under other names."""
        twins = (
            are_one_to_one(self[one], self[other]) for one, other in zip(pair, ends, strict=True)
        )
        return all(twins) and any(self[at].repeats for at in ends)

    def are_headed_alike(self, one: int, other: int) -> bool:
        return words.stem(self.table.heading(one)) == words.stem(self.table.heading(other))

    def series(self, start: int) -> tuple[int, ...]:
        """This column and the later ones that are headed like it, or not headed at all.

        "Friend 1, Friend 2" is a series, as is "Friends" above three columns, or "a, b, c".
        """
        table, later = self.table, [at for at in self.table.used if at > start]
        if not self.has_header:
            return (start, *later)
        unheaded = list(takewhile(lambda at: not table.heading(at), later))
        alike = [at for at in later if table.heading(at) and self.are_headed_alike(at, start)]
        return (start, *(unheaded or alike))

    @cached_property
    def block(self) -> MatrixBlock:
        return best_block(self.table, is_labelled=self.is_labelled_matrix)

    @cached_property
    def is_labelled_matrix(self) -> bool:
        return self.has_header and heads_labelled_matrix(self.table)

    @cached_property
    def key(self) -> ColumnProfile | None:
        """The column that would name the people if each row described one."""
        headed = [
            column
            for vocabulary in (words.IDS, words.LABELS, words.PEOPLE)
            for column in self.columns
            if column.means(vocabulary) and not column.mentions(words.TIE_WORDS - {"member"})
        ]
        first = [each for each in self.columns[:1] if each.content is not Content.TIMES]
        likely = [*headed[:1], *(each for each in headed if not each.means(words.PEOPLE))]
        distinct = [each for each in (*likely, *self.unique_names, *first) if each.is_unique]
        return next(iter(distinct or headed), None)

    @cached_property
    def unique_names(self) -> list[ColumnProfile]:
        """The columns that give each row a name or a number of its own."""
        return [
            each
            for each in self._in_a_log
            if each.index in self.table.first_names or parties.looks_like_a_party(each)
            if each.is_unique and not parties.numbers_the_rows(each)
        ]


def _is_id_of(ids: ColumnProfile, names: ColumnProfile) -> bool:
    pairs = set(zip(ids.keys, names.keys, strict=True))
    return ids.repeats and len(pairs) <= _IDS_BESIDE_NAMES * min(len(ids.names), len(names.names))
