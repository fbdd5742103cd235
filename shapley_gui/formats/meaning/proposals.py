"""Lists the meanings (ways to read it) that a table could have, given the user's options.

The kinds are EDGES (one tie a row), NEIGHBOURS (a person, the key, and their contacts in a row),
MEMBERSHIPS (who took part in what), MATRIX (people by people), TWO_MODE (people by events) and None
(a table of people). A proposal only has to be conceivable: scoring rules pick among them. A series
is a run of columns like "Friend 1", "Friend 2", and a name list is a cell like "Bo; Cy". Answers
are columns that say whether a listed pair is tied.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.grids.grid import ROW_NUMBER
from shapley_gui.formats.meaning.columns import ColumnProfile, Content
from shapley_gui.formats.meaning.local_numbers import owner_of_numbers
from shapley_gui.formats.meaning.meanings import EACH_END, Meaning
from shapley_gui.formats.meaning.name_lists import COMMON_MARKS
from shapley_gui.formats.meaning.parties import is_headed_otherwise
from shapley_gui.formats.meaning.profile import Pair, TableProfile
from shapley_gui.formats.meaning.strengths import guess_strength, with_answers
from shapley_gui.formats.options import EACH_COLUMN, NO_COLUMN, TableKind, TwoModeSide
from shapley_gui.formats.syntax import vocabulary as words
from shapley_gui.formats.syntax.names import fold_case

_MATRICES = (TableKind.MATRIX, TableKind.TWO_MODE)
_PAIRS_TRIED, _KEYS_TRIED, _PARTNERS_TRIED = 6, 3, 12  # For speed. The likeliest come first.


class Proposer:
    """Proposes meanings for one table. `source`, `target`, `date` and `within` are the user's."""

    def __init__(self, context: ReadContext, profile: TableProfile) -> None:
        self.context, self.options, self.profile = context, context.options, profile
        has_no_source = fold_case(self.options.source or "") == NO_COLUMN
        self.rows_are_events = has_no_source and self.options.kind is TableKind.MEMBERSHIPS
        chosen = profile.table.chosen_column
        self.source = None if self.rows_are_events else chosen(context, "source")
        self.target, self.date = chosen(context, "target"), chosen(context, "date")
        is_each = self.options.within == EACH_COLUMN and EACH_COLUMN not in profile.table.headers
        self.within = EACH_END if is_each else chosen(context, "within")
        self.has_chosen_ends = self.source is not None or self.target is not None

    def propose(self) -> list[Meaning]:
        """Returns at least one meaning. Of two that score the same, the earlier is likelier."""
        profile, kind = self.profile, self.options.kind
        side = self.options.project or TwoModeSide.ROWS
        if kind in _MATRICES:
            return [Meaning(profile, kind, side=side)]
        if self.rows_are_events:
            start = profile.first_pair[0] if self.target is None else self.target
            return [self._row_as_event(start)]
        if len(profile.table.used) < 2 and not self.has_chosen_ends:
            return [*self._rows_as_events([])] or [Meaning(profile, kind, (0, 1) if kind else ())]
        if kind is TableKind.NEIGHBOURS:
            return self._neighbours() or [self._forced_neighbours()]
        if kind is TableKind.MEMBERSHIPS:
            return [*self._memberships()]
        if kind is TableKind.EDGES or self.within is not None:
            return [*self._ties()]
        if self.has_chosen_ends:  # Then no other column is read, but a cell may list names.
            ends = self._end_pairs()[0]
            lists = [m for m in self._neighbours() if m.ends == ends]
            lists = [m for m in lists if m.name_list and m.name_list.has_known_names]
            return lists or [*self._ties()]
        if profile.is_labelled_matrix and profile.block.is_whole():
            return [Meaning(profile, TableKind.MATRIX)]  # Nothing could outweigh this.
        comments = profile.table.grid.comment_text  # KONECT: "% bip" is bipartite, "% sym" is not.
        if "% bip" in comments:
            members = Meaning(profile, TableKind.MEMBERSHIPS, profile.first_pair, side=side)
            return self._with_answers(members)[:1]
        found = [*self._ties(), *self._neighbours(), *self._memberships()]
        if profile.block.holds_cells() and "% sym" not in comments and "% asym" not in comments:
            found += [Meaning(profile, each, side=side) for each in _MATRICES]
        may_be_people = profile.key and not profile.named_ends and not profile.is_labelled_matrix
        return [*found, Meaning(profile, None)] if may_be_people else found

    def _end_pairs(self) -> list[Pair]:
        """Returns the pairs that could be the ends, likeliest first; just one if the user chose."""
        profile, source, target = self.profile, self.source, self.target
        if source is not None and target is not None:
            return [(source, target)]
        pairs = [*profile.named_ends, profile.first_pair]
        if len(profile.columns) > 2:
            pairs += [*profile.sharing_pairs[:_PAIRS_TRIED], *profile.likely_pairs[:_PAIRS_TRIED]]
            pairs += combinations([each.index for each in profile.parties[:2]], 2)
        if source is not None:
            return [(source, _partner_of(profile, source, pairs))]
        if target is not None:
            return [(_partner_of(profile, target, pairs), target)]
        return [pair for at, pair in enumerate(pairs) if {*pair} not in map(set, pairs[:at])]

    def _ties(self) -> Iterator[Meaning]:
        """Yields an EDGES meaning for each pair of ends, with variants for `within` and answers."""
        profile, pairs = self.profile, self._end_pairs()
        for at, pair in enumerate(pairs):
            self.context.progress.check()
            if any(_gives_the_same_ties(profile, pair, earlier) for earlier in pairs[:at]):
                continue
            meaning = Meaning(profile, TableKind.EDGES, pair, within=self.within)
            is_open = self.within is None and self.target is None
            if is_open and (owner := owner_of_numbers(meaning)) is not None:
                yield self._with_strength(replace(meaning, within=owner))
            yield from self._with_answers(meaning)

    def _with_answers(self, meaning: Meaning) -> list[Meaning]:
        """Returns the meaning with its strength column, a variant that reads answers, or both."""
        is_chosen = self.options.strength is not None
        return with_answers(self._with_strength(meaning), is_strength_chosen=is_chosen)

    def _with_strength(self, meaning: Meaning) -> Meaning:
        """Returns the meaning with the chosen or guessed column of strengths."""
        wanted = self.options.strength
        if wanted is None and meaning.has_a_row_a_person:
            return meaning  # A weight in such a row is that person's.
        if wanted is None:
            guess = guess_strength(meaning)
            return replace(meaning, strength=None if guess == self.date else guess)
        if fold_case(wanted) == NO_COLUMN:
            return meaning
        return replace(meaning, strength=self.profile.table.chosen_column(self.context, "strength"))

    def _wide_meanings(self, kind: TableKind) -> Iterator[Meaning]:
        """Yields the meanings of this kind that pair a key column with a series or a name list."""
        profile = self.profile
        keys = [each.index for each in profile.columns[:_KEYS_TRIED] if each.can_name_vertices]
        keys = keys if profile.has_header else keys[:1]
        people = [
            each.index for each in profile.parties if _may_stand_after_contacts(profile, each)
        ]
        keys = [*dict.fromkeys((*keys, *(one for one, _ in profile.named_ends[:1]), *people))]
        for key in keys if self.source is None else [self.source]:
            covered = {key}
            partners = [each.index for each in profile.columns[:_PARTNERS_TRIED]]
            starts = [at for at in partners if at > key or key in people]
            for start in starts if self.target is None else [self.target]:
                self.context.progress.check()
                if start in covered:
                    continue
                series = tuple(at for at in profile.series(start) if at != key)
                if not _have_same_content([profile[at] for at in series[:_PARTNERS_TRIED]]):
                    series = (start,)
                name_list = profile.name_list(key, start)
                if kind is TableKind.NEIGHBOURS and profile.has_header:
                    series = _with_other_contacts(profile, key, series)
                covered.update(series)
                if len(series) > 1 or name_list:
                    yield Meaning(profile, kind, (key, *series), name_list)
                if not profile.has_header:
                    break

    def _neighbours(self) -> list[Meaning]:
        """Returns the meanings in which a row has a person and all their contacts."""
        found = list(self._wide_meanings(TableKind.NEIGHBOURS))
        for pair in [] if self.has_chosen_ends else self._end_pairs():
            for ends in (pair, pair[::-1]):
                is_new = all({*ends} != {*each.ends[:2]} for each in found)
                name_list = self.profile.name_list(*ends) if is_new else None
                if name_list and (name_list.has_known_names or not found):
                    found.append(Meaning(self.profile, TableKind.NEIGHBOURS, ends, name_list))
        return [*map(self._with_strength, found)]

    def _forced_neighbours(self) -> Meaning:
        """Returns the NEIGHBOURS meaning that the user chose for a table that looks like none."""
        profile = self.profile
        key, start = self._end_pairs()[0] if self.has_chosen_ends else profile.first_pair
        later = [at for at in profile.table.used if at > start and at != key]
        others = [at for at in later if not is_headed_otherwise(profile[at])]
        name_list = None if others else COMMON_MARKS
        ends = (key, start, *others)
        return self._with_strength(Meaning(profile, TableKind.NEIGHBOURS, ends, name_list))

    def _memberships(self) -> Iterator[Meaning]:
        """Yields the meanings in which the rows say who took part in what."""
        profile, options = self.profile, self.options
        wide = list(self._wide_meanings(TableKind.MEMBERSHIPS)) if profile.has_header else []
        if not options.kind:
            wide = [each for each in wide if each.first.is_unique or each.name_list]
            wide = [each for each in wide if not is_headed_otherwise(each.second)]
        for meaning in wide:
            yield replace(meaning, side=options.project or _side_of_people(meaning))
        if wide and self.target is not None:
            return
        pairs = self._end_pairs()
        if not self.has_chosen_ends:
            yield from self._rows_as_events(wide)
            pairs += [pair for pair in _people_and_events(profile) if pair not in pairs]
        for pair in pairs:
            meaning = Meaning(profile, TableKind.MEMBERSHIPS, pair)
            side = TwoModeSide.ROWS if options.kind else _side_of_people(meaning)
            yield from self._with_answers(replace(meaning, side=options.project or side))

    def _row_as_event(self, start: int) -> Meaning:
        """Returns the meaning that ties all the people in a row's series of columns at `start`."""
        profile, ends = self.profile, (ROW_NUMBER, *self.profile.series(start))
        name_list = profile.name_list(ROW_NUMBER, start) or (None if ends[2:] else COMMON_MARKS)
        return Meaning(profile, TableKind.MEMBERSHIPS, ends, name_list, side=TwoModeSide.COLUMNS)

    def _rows_as_events(self, wide: list[Meaning]) -> Iterator[Meaning]:
        """Yields a `_row_as_event` if the first people's column lists a group that `wide` lacks."""
        profile = self.profile
        people = [each for each in profile.parties if each.mentions(words.PERSONS - words.LABELS)]
        for at in [each.index for each in (people if profile.has_header else profile.parties)][:1]:
            is_group = len(profile.series(at)) > 2 or profile.name_list(ROW_NUMBER, at)
            if is_group and all(each.ends[1] != at for each in wide):
                yield self._row_as_event(at)


def _partner_of(profile: TableProfile, chosen: int, pairs: list[Pair]) -> int:
    """Returns the column among `pairs` that is the likeliest other end for the `chosen` column."""

    def rank(pair: Pair) -> tuple[bool, bool, bool]:
        shares = profile.overlap(*pair).is_strong
        return chosen not in pair, pair not in profile.named_ends, not shares

    return next(at for pair in sorted(pairs, key=rank) for at in pair if at != chosen)


def _gives_the_same_ties(profile: TableProfile, pair: Pair, ends: Pair) -> bool:
    """Whether `pair` only renames `ends`, as "Source label" and "Target label" do."""
    if {*pair} & {*ends} or not profile[ends[0]].can_name_vertices:
        return False
    both_share = profile.overlap(*pair).is_strong and profile.overlap(*ends).is_strong
    return both_share and profile.give_same_ties(pair, ends)


def _may_stand_after_contacts(profile: TableProfile, column: ColumnProfile) -> bool:
    """Whether the column names each row's own person, whose contacts may stand to its left.

    It does if it is headed so, or if its unique names recur in a series like "Friend 1", "Friend
    2".
    """
    if column is profile.key and column.means(words.PERSONS):
        return True
    others = (at for pair in profile.sharing_pairs if column.index in pair for at in pair)
    is_unique = profile.has_header and column.is_unique and column.holds_names
    series = (profile.series(at) for at in others if not profile.are_headed_alike(at, column.index))
    return is_unique and any(len(each) > 1 for each in series)


def _have_same_content(columns: list[ColumnProfile]) -> bool:
    """Whether the columns all hold names, or all hold whole numbers."""
    contents = {column.content for column in columns} - {Content.NOTHING}
    return contents in ({Content.NAMES}, {Content.WHOLE_NUMBERS})


def _with_other_contacts(
    profile: TableProfile, key: int, series: tuple[int, ...]
) -> tuple[int, ...]:
    """Returns the series plus later columns, such as "Advisor", that mostly hold `key`'s names."""
    if not profile[key].holds_names or not profile[key].is_unique:
        return series
    later = [c.index for c in profile.parties if c.index >= series[0] and c.index != key]
    sharing = [at for at in later if profile.overlap(key, at).shares[1] >= 1 / 2]
    return tuple(sorted({*series, *sharing})) if series[0] in sharing else series


def _side_of_people(meaning: Meaning) -> TwoModeSide:
    """Returns ROWS if the first end holds the people, and COLUMNS if it holds the events."""
    first, second = meaning.first, meaning.second
    lists_people = meaning.is_wide and second.mentions(words.PERSONS)
    is_by_event = first.is_event or (lists_people and not first.mentions(words.PERSONS))
    return TwoModeSide.COLUMNS if is_by_event and not second.is_event else TwoModeSide.ROWS


def _people_and_events(profile: TableProfile) -> list[Pair]:
    """Returns the first column headed as people with the first headed as events, if both exist."""
    events = [each.index for each in profile.parties if each.is_event]
    people = [c.index for c in profile.parties if c.mentions(words.PERSONS) and not c.is_event]
    return [(min(one, other), max(one, other)) for one in people[:1] for other in events[:1]]
