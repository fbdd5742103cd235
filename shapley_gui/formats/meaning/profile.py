"""Cached facts about a table's columns, from which the possible ways to read it are judged.

A party is whoever can be the end of a tie (edge). A pair is two column indexes, and
`profile[index]` describes one column. The `overlap` of two columns `is_strong` if they share as
many names as the ends of ties usually do, and its `loops` count the rows in which they are equal.
"""

from collections import Counter
from collections.abc import Sequence
from functools import cache, cached_property, partial
from itertools import combinations, takewhile

from shapley_gui.formats.meaning import parties
from shapley_gui.formats.meaning.columns import ColumnProfile, Content, are_one_to_one, overlap
from shapley_gui.formats.meaning.matrix_shape import MatrixBlock, best_block, heads_labelled_matrix
from shapley_gui.formats.meaning.name_lists import find_name_list
from shapley_gui.formats.meaning.table import Table
from shapley_gui.formats.syntax import vocabulary as words

Pair = tuple[int, int]
CELLS_OF_A_TIE = 3  # Two ends and a strength.
_COLUMNS_DESCRIBED, _COLUMNS_PAIRED = 40, 12  # For speed: a matrix may have thousands.
_MAX_NAMES_PER_ID = 1.15  # An id goes with one name, apart from misspellings.


class TableProfile:
    """The columns of a table, and which of them could be the ends of ties or name the rows."""

    def __init__(self, table: Table) -> None:
        self.table, self.has_header = table, table.header is not None
        self._column = column = cache(partial(ColumnProfile, table))
        self.overlap = cache(lambda one, other: overlap(column(one), column(other)))
        # How to split the cells of column `other` into several names, or None.
        self.name_list = cache(lambda key, other: find_name_list(column(key), column(other)))

    def __getitem__(self, index: int) -> ColumnProfile:
        return self._column(index)

    @cached_property
    def columns(self) -> list[ColumnProfile]:
        """The columns that hold anything below the header, up to a limit."""
        return [self[at] for at in self.table.used[:_COLUMNS_DESCRIBED] if any(self[at].cells)]

    @cached_property
    def first_pair(self) -> Pair:
        """The first two columns, which are the ends of the ties unless something says otherwise."""
        filled = [column.index for column in self.columns]
        first = min(self.table.used, default=0)
        one, other, *_ = filled if len(filled) > 1 else [*self.table.used, first + 1, first + 2]
        return one, other

    @cached_property
    def named_ends(self) -> list[Pair]:
        """The pairs with headings like From and To, the likeliest first, unless they hold times."""
        return [p for p in words.all_named_ends(self.table.headers) if not self._is_period(p)]

    def _is_period(self, pair: Pair) -> bool:
        """Whether columns such as "From" and "To" hold times, serial numbers or yes and no."""
        first, second = self[pair[0]], self[pair[1]]
        if {first.content, second.content} & {Content.TIMES, Content.YES_AND_NO}:
            return True
        others = [each.index for each in self._candidates if each.index not in pair]
        if len(others) < 2 or not first.mentions(words.STARTS):
            return False
        is_start = first.means(frozenset({"start"}))
        if is_start and parties.holds_moments(first) and parties.holds_moments(second):
            return True
        if not parties.span_a_period(first, second) or self.give_same_ties(others[:2], pair):
            return False
        has_rival = any(self.overlap(*each).is_strong for each in combinations(others, 2))
        if is_start:
            return has_rival or self.overlap(*pair).loops > 0 or not self.overlap(*pair).is_strong
        return parties.holds_moments(first) or (has_rival and first.holds_serials)

    @cached_property
    def _candidates(self) -> list[ColumnProfile]:
        """The columns that could name parties, each judged by itself."""
        return [*filter(parties.could_name_parties, self.columns)][:_COLUMNS_PAIRED]

    @cached_property
    def parties(self) -> list[ColumnProfile]:
        """The `_candidates` without record ids, times, flags, places and devices, if two remain."""
        better = [each for each in self._candidates if not self._describes_a_record(each)]
        people = [each for each in better if not each.mentions(words.CIRCUMSTANCES)]
        if sum(map(parties.is_plainly_a_party, people)) > 1:
            return people
        return better if len(better) > 1 else self._candidates

    def _describes_a_record(self, column: ColumnProfile) -> bool:
        """Whether the column holds a time, a flag or an id of each record, and so no party."""
        is_flag = self.has_header and column.names == {"0", "1"} and column.holds_codes
        if is_flag or parties.holds_moments(column):
            return True
        if not parties.numbers_the_rows(column):
            return False
        # Unique ids that recur in another column are parties, as in a list of parents.
        others = [c.index for c in self._candidates if c is not column and not c.is_binary]
        shared = [found for at in others if (found := self.overlap(column.index, at)).is_strong]
        has_rival = any(self.share(*pair) for pair in combinations(others, 2))
        if not self.has_header and column.holds_numbers:  # It may be a tree with strengths.
            return has_rival and not shared
        return not shared or (has_rival and all(each.are_numbers for each in shared))

    def share(self, one: int, other: int) -> bool:
        """Whether two columns draw on the same names, and are not codes that agree by chance."""
        found = self.overlap(one, other)
        return found.is_strong and not (found.are_codes and (found.loops or found.is_by_chance))

    @cached_property
    def sharing_pairs(self) -> list[Pair]:
        """The pairs of `parties` that `share` their names, the largest overlap first."""
        columns = [each.index for each in self.parties if not each.is_binary]
        pairs = [pair for pair in combinations(columns, 2) if self.share(*pair)]
        return sorted(pairs, key=lambda pair: -min(self.overlap(*pair).shares))

    @cached_property
    def _likely_parties(self) -> list[ColumnProfile]:
        """The `parties` that look like people or accounts, if the table could be a log."""
        details = sum(each.holds_codes or each not in self.parties for each in self.columns)
        is_log = self.has_header or (details > 1 and len(self.columns) > CELLS_OF_A_TIE)
        columns = self.parties if is_log and self.table.has_further_columns else []
        return [*filter(parties.looks_like_a_party, columns)]

    @cached_property
    def likely_pairs(self) -> list[Pair]:
        """The pairs that both look like parties, or hold their ids; those headed as such first."""
        stems = Counter(words.stem(each.heading) for each in self.columns if each.heading)
        # Three or more headings with one stem are a series, such as "Friend 1" to "Friend 3".
        likely = [c for c in self._likely_parties if stems[words.stem(c.heading)] <= 2]
        numbers = [each for each in self.parties if each.holds_numbers and each not in likely]
        ids = [each for each in numbers if any(_is_id_of(each, names) for names in likely)]
        pairs = [
            (one.index, other.index)
            for one, other in (*combinations(likely, 2), *combinations(ids, 2))
            if not (one.repeats and are_one_to_one(one, other))
        ]
        headed = {each.index for each in self.parties if parties.is_headed_as_party(each)}
        return sorted(
            pairs, key=lambda pair: (len({*pair} - headed), pair not in self.sharing_pairs)
        )

    def are_headed_as_parties(self, columns: Sequence[int]) -> bool:
        return all(parties.is_headed_as_party(self[at]) for at in columns)

    def give_same_ties(self, pair: Sequence[int], ends: Sequence[int]) -> bool:
        """Whether `pair` maps one to one onto `ends`, as "Source label" does onto "Source"."""
        matches = (are_one_to_one(self[a], self[b]) for a, b in zip(pair, ends, strict=True))
        return all(matches) and any(self[at].repeats for at in ends)

    def are_headed_alike(self, one: int, other: int) -> bool:
        """Whether two headings differ only in their numbering."""
        return words.stem(self.table.heading(one)) == words.stem(self.table.heading(other))

    def series(self, start: int) -> tuple[int, ...]:
        """Returns `start` and the columns that continue it: unheaded ones, or "Friend 2" and on."""
        table, later = self.table, [at for at in self.table.used if at > start]
        unheaded = list(takewhile(lambda at: not table.heading(at), later))
        alike = (at for at in later if table.heading(at) and self.are_headed_alike(at, start))
        return (start, *(unheaded or alike))

    @cached_property
    def block(self) -> MatrixBlock:
        """Where the cells would lie if the table were a matrix."""
        return best_block(self.table, is_labelled=self.is_labelled_matrix)

    @cached_property
    def is_labelled_matrix(self) -> bool:
        """Whether the names in the header come again down the first column."""
        return self.has_header and heads_labelled_matrix(self.table)

    @cached_property
    def key(self) -> ColumnProfile | None:
        """The column that would identify the people if each row described one, or None."""
        columns = [c for c in self.columns if not c.mentions(words.TIE_WORDS - {"member"})]
        vocabularies = words.IDS, words.LABELS, words.PEOPLE
        headed = [each for vocabulary in vocabularies for each in columns if each.means(vocabulary)]
        first = [each for each in self.columns[:1] if each.content is not Content.TIMES]
        likely = [*headed[:1], *(each for each in headed if not each.means(words.PEOPLE))]
        unique = [each for each in (*likely, *self.row_names, *first) if each.is_unique]
        return next(iter(unique or headed), None)

    @cached_property
    def row_names(self) -> list[ColumnProfile]:
        """The likely parties that give each row its own name. Beside unique ids, some may recur."""
        has_ids = any(each.means(words.IDS) and each.is_unique for each in self.columns)
        return [
            each
            for each in self._likely_parties
            if each.is_unique or (has_ids and each.means(words.LABELS) and each.is_varied)
            if not parties.numbers_the_rows(each)
        ]


def _is_id_of(ids: ColumnProfile, names: ColumnProfile) -> bool:
    """Whether `ids` has repeated values, and they map nearly one to one onto `names`."""
    pairs = set(zip(ids.keys, names.keys, strict=True))
    return ids.repeats and len(pairs) <= _MAX_NAMES_PER_ID * min(len(ids.names), len(names.names))
