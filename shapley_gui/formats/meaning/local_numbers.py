"""Notices numbers that start at 1 anew: for each ego or case, or in each of the two ends."""

import re
from collections import defaultdict
from itertools import groupby
from operator import eq, itemgetter

from shapley_gui.formats.meaning.answers import lists_every_pair
from shapley_gui.formats.meaning.cells import cell_value
from shapley_gui.formats.meaning.columns import ColumnProfile, Content
from shapley_gui.formats.meaning.meanings import EACH_END, Meaning
from shapley_gui.formats.syntax import vocabulary as words

_ALTERS = words.CONTACTS - {"target", "to"}
_NUMBERED = re.compile(r"\D*(\d{1,4})")
_ROWS_TRIED = 200
_MOST_ALTERS, _FEWEST_OWNERS, _SHARE_OF_FULL_GROUPS = 30, 3, 0.8


def owner_of_numbers(meaning: Meaning) -> int | None:
    """The column for each of whose values the numbers seem to start anew, or `EACH_END`."""
    first, second = meaning.first, meaning.second
    if not meaning.profile.has_header:
        return None
    if _count_two_things(meaning):
        return EACH_END
    if len(second.names) * 2 > len(second.cells):
        return None
    if (owner := _owner_of_both_ends(meaning)) is not None:
        return owner
    if not (meaning.overlap.loops or second.mentions(_ALTERS)) or not _starts_anew(first, second):
        return None
    # A survey that pairs everyone with everyone counts from 1 for each ego too.
    has_values = any(c.holds_numbers or c.content is Content.YES_AND_NO for c in meaning.unread)
    is_survey = has_values and first.names <= second.names and lists_every_pair(meaning)
    return None if is_survey else first.index


def _owner_of_both_ends(meaning: Meaning) -> int | None:
    """Of ties among each respondent's alters: the column that says whose alters they are."""
    first, second = meaning.first, meaning.second
    pairs = list(zip(first.keys, second.keys, strict=True))
    are_alters = first.mentions(_ALTERS) and second.mentions(_ALTERS)
    are_few = second.holds_numbers and len(first.names | second.names) <= _MOST_ALTERS
    if "1" not in first.names or len(set(pairs)) == len(pairs) or not (are_alters or are_few):
        return None
    for owner in reversed([each for each in meaning.unread if each in meaning.profile.parties]):
        if (
            len(owner.names) > 1
            and not owner.is_unique
            and are_alters
            and owner.index < first.index
        ):
            return owner.index
        is_distinct = len(set(zip(owner.keys, pairs, strict=True))) == len(pairs)
        is_owner = owner.mentions(words.OWNERS) or _groups_differ_in_size(meaning, owner)
        if is_distinct and is_owner and not owner.is_unique:
            return owner.index
    return None


def _groups_differ_in_size(meaning: Meaning, owner: ColumnProfile) -> bool:
    """Whether each owner has one run of rows, and many stop short of the highest number.

    The waves of one group would all reach it.
    """
    rows = zip(owner.keys[:_ROWS_TRIED], meaning.first.cells, meaning.second.cells, strict=False)
    runs = groupby(rows, key=itemgetter(0))
    sizes = [max(cell_value(text) or 0 for row in run for text in row[1:]) for _, run in runs]
    are_runs = _FEWEST_OWNERS <= len(sizes) == len(set(owner.keys[:_ROWS_TRIED]))
    return are_runs and sizes.count(max(sizes)) <= _SHARE_OF_FULL_GROUPS * len(sizes)


def _starts_anew(owner: ColumnProfile, column: ColumnProfile) -> bool:
    runs: defaultdict[str, list[int]] = defaultdict(list)
    for name, text in zip(owner.keys[:_ROWS_TRIED], column.cells, strict=False):
        if match := _NUMBERED.fullmatch(text):
            runs[name].append(int(match[1]))
        elif text:
            return False
    count_up = all(run == [*range(1, len(run) + 1)] for run in runs.values())
    return count_up and sum(len(run) > 1 for run in runs.values()) > 1


def _count_two_things(meaning: Meaning) -> bool:
    """Whether "Account ID" and "Branch ID" meet only because both count from 1."""
    columns = first, second = meaning.first, meaning.second
    if meaning.has_named_ends or not (first.holds_numbers and second.holds_numbers):
        return False
    things = [set(words.stem(column.heading)) - words.IDS for column in columns]
    are_people = [bool(each & (words.PARTIES - words.THINGS | words.BONDS)) for each in things]
    if not all(things) or all(are_people) or things[0] & things[1] or not meaning.overlap.exists:
        return False
    are_ids = all(column.mentions(words.IDS - {"number"}) for column in columns)
    if are_ids and any(each & words.THINGS for each in things):
        return True
    count_from_1 = meaning.has_default_ends and all(
        "1" in column.searched_texts for column in columns
    )
    if meaning.overlap.avoids_loops or not (are_ids or count_from_1):
        return False
    one, other = first.all_cells, second.all_cells
    fewer, more = sorted((len(set(one)), len(set(other))))
    is_lopsided, has_loops = 1 < fewer <= more / 2, any(map(eq, one, other))
    if are_ids:
        return has_loops or is_lopsided
    both_repeat = is_lopsided and more < len(one)
    return both_repeat and (has_loops or any(are_people))
