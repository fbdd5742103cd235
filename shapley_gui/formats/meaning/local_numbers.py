"""Detects ids that restart at 1, so that equal numbers stand for different people or things.

Account 3 is not branch 3, and in a survey, contact (alter) 1 of one respondent (the owner) is not
alter 1 of the next. `first` and `second` are the columns that a `Meaning` takes for the ends of
ties. A column's `keys` are its normalised cells, and its `names` the distinct keys.
"""

import re
from collections import defaultdict
from itertools import groupby
from operator import eq, itemgetter

from shapley_gui.formats.grids.grid import column_of
from shapley_gui.formats.meaning.cells import cell_value
from shapley_gui.formats.meaning.columns import ColumnProfile
from shapley_gui.formats.meaning.meanings import EACH_END, Meaning
from shapley_gui.formats.meaning.strengths import lists_every_pair
from shapley_gui.formats.syntax import vocabulary as words

_ALTER_WORDS = words.CONTACTS - {"target", "to"}
_NUMBERED_APART = words.THINGS | {"doctor", "physician", "arzt", "teacher", "lehrer", "filiale"}
"""Header words for things and professions whose ids are separate from those of the people."""
_NUMBERED = re.compile(r"\D*(\d{1,4})")  # Such as "3" or "Alter 3".
_ROWS_TRIED = 200
_MAX_ALTERS = 30  # No survey asks about the ties among more.
_MIN_OWNERS, _MAX_FULL_SHARE = 3, 0.8  # See `_groups_differ_in_size`.


def owner_of_numbers(meaning: Meaning) -> int | None:
    """Returns the column for each of whose values the ids restart, or `EACH_END`, or else None."""
    first, second = meaning.first, meaning.second
    if number_different_things(meaning):
        return EACH_END  # Each end column has its own numbering.
    if not meaning.profile.has_header or len(second.names) * 2 > len(second.cells):
        return None
    if (owner := _owner_of_both_ends(meaning)) is not None:
        return owner
    may_be_alters = meaning.overlap.loops or second.mentions(_ALTER_WORDS)
    if not may_be_alters or not _starts_anew(first, second):
        return None
    # A survey that pairs everyone with everyone counts from 1 for each respondent too.
    has_values = any(each.holds_numbers or each.holds_marks for each in meaning.unread)
    is_survey = has_values and first.names <= second.names and lists_every_pair(meaning)
    return None if is_survey else first.index


def _owner_of_both_ends(meaning: Meaning) -> int | None:
    """Returns the respondents' column if the same pairs of alters recur under each, or None."""
    first, second = meaning.first, meaning.second
    pairs = list(zip(first.keys, second.keys, strict=True))
    are_alters = first.mentions(_ALTER_WORDS) and second.mentions(_ALTER_WORDS)
    are_few = second.holds_numbers and len(first.names | second.names) <= _MAX_ALTERS
    if "1" not in first.names or len(set(pairs)) == len(pairs) or not (are_alters or are_few):
        return None
    owners = [c for c in meaning.unread if c in meaning.profile.parties and not c.is_unique]
    for owner in reversed(owners):
        if are_alters and len(owner.names) > 1 and owner.index < first.index:
            return owner.index
        is_distinct = len(set(zip(owner.keys, pairs, strict=True))) == len(pairs)
        if is_distinct and (owner.mentions(words.OWNERS) or _groups_differ_in_size(meaning, owner)):
            return owner.index
    return None


def _groups_differ_in_size(meaning: Meaning, owner: ColumnProfile) -> bool:
    """Whether each owner has one run of rows, and the runs' highest ids (group sizes) differ.

    Groups that nearly all have the same size are likelier to be waves (repeats) of one network.
    """
    rows = zip(owner.keys[:_ROWS_TRIED], meaning.first.cells, meaning.second.cells, strict=False)
    runs = groupby(rows, key=itemgetter(0))
    sizes = [max(cell_value(text) or 0 for row in run for text in row[1:]) for _, run in runs]
    are_runs = len(sizes) >= _MIN_OWNERS and len(sizes) == len(set(owner.keys[:_ROWS_TRIED]))
    return are_runs and sizes.count(max(sizes)) <= _MAX_FULL_SHARE * len(sizes)


def _starts_anew(owner: ColumnProfile, column: ColumnProfile) -> bool:
    """Whether `column` counts 1, 2, 3... for each value of `owner`, and past 1 for at least two."""
    runs: defaultdict[str, list[int]] = defaultdict(list)
    for name, text in zip(owner.keys[:_ROWS_TRIED], column.cells, strict=False):
        if match := _NUMBERED.fullmatch(text):
            runs[name].append(int(match[1]))
        elif text:
            return False
    count_up = all(run == [*range(1, len(run) + 1)] for run in runs.values())
    return count_up and sum(len(run) > 1 for run in runs.values()) > 1


def number_different_things(meaning: Meaning) -> bool:
    """Whether the two end columns number different kinds of thing, as "Account" and "Branch" do.

    They then share numbers only because both count from 1. The headings must name different things.
    Unless they are plainly ids, one of them of things, the cells must confirm it: by loops, or by
    one column having at most half as many distinct values as the other.
    """
    first, second = ends = meaning.first, meaning.second
    if meaning.has_named_ends or not (first.holds_numbers and second.holds_numbers):
        return False
    nouns = [set(words.stem(column.heading)) - words.IDS for column in ends]
    are_people = [bool(each & (words.PARTIES - words.THINGS | words.BONDS)) for each in nouns]
    if not all(nouns) or all(are_people) or nouns[0] & nouns[1] or not meaning.overlap.exists:
        return False
    are_ids = all(column.mentions(words.IDS - {"number"}) for column in ends)
    if are_ids and any(each & words.THINGS for each in nouns):
        return True
    is_relation = any(each & words.BONDS for each in nouns)  # As "Country" and "Neighbour".
    has_own_numbers = any(each & _NUMBERED_APART for each in nouns) and not is_relation
    are_ids = are_ids or (has_own_numbers and meaning.has_default_ends)
    count_from_1 = meaning.has_default_ends and all("1" in each.searched_texts for each in ends)
    if meaning.overlap.avoids_loops or not (are_ids or count_from_1):
        return False
    one, other = (column_of(meaning.table.rows, column.index) for column in ends)
    fewer, more = sorted((len(set(one)), len(set(other))))
    is_lopsided, has_loops = fewer > 1 and fewer <= more / 2, any(map(eq, one, other))
    if are_ids:
        return has_loops or is_lopsided
    return is_lopsided and more < len(one) and (has_loops or any(are_people))
