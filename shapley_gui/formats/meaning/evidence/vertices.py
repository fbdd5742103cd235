"""Scoring rules for reading a table as one in which each row describes a person, without ties.

A rule's result multiplies its points. The key is the column that would identify the people, and
`row_names` give each row its own name. `parties` are the columns that could name people. Of the
pairs of columns, `likely_pairs` both look like parties, and `sharing_pairs` share their names.
"""

from shapley_gui.formats.meaning import parties
from shapley_gui.formats.meaning.columns import ColumnProfile, determines
from shapley_gui.formats.meaning.evidence.rule import RuleSet
from shapley_gui.formats.meaning.meanings import Meaning
from shapley_gui.formats.meaning.profile import CELLS_OF_A_TIE, Pair, TableProfile
from shapley_gui.formats.syntax import vocabulary as words

RULES = RuleSet()
_PEOPLE = words.CONTACTS | (words.PERSONS - words.LABELS)


def _key_and_others(meaning: Meaning) -> tuple[ColumnProfile, list[ColumnProfile]]:
    """Returns (the column that would identify the people, all other columns)."""
    key = meaning.profile.key or meaning.profile[0]
    return key, [column for column in meaning.profile.columns if column is not key]


def _is_headed_as_name(column: ColumnProfile) -> bool:
    """Whether the heading is like "Name" or "Person", or marks last names beside first names."""
    return column.means(words.LABELS | words.PEOPLE) or column.index in column.table.first_names


@RULES.add(1)
def key_names_the_rows(meaning: Meaning) -> int:
    """Returns 5 for Id beside Name, 4 for Name, 2 for Id, 1 for cells like names, and else 0."""
    key, others = _key_and_others(meaning)
    is_id = key.heading.lower().endswith("id") and len(meaning.table.used) > CELLS_OF_A_TIE
    if _is_headed_as_name(key):
        return 4
    if meaning.profile.has_header and (key.means(words.IDS) or not key.heading or is_id):
        return 5 if key.means(words.IDS) and any(each.means(words.LABELS) for each in others) else 2
    return bool(meaning.profile.row_names)


@RULES.add(3)
def headed_as_properties(meaning: Meaning) -> bool:
    """Whether the other headings include "Weight", "Age" or the like."""
    key = _key_and_others(meaning)[0]
    headings = [meaning.table.heading(at) for at in meaning.table.used if at != key.index]
    is_plain = words.find(headings, words.WEIGHTS, words.TRAITS - {"x", "y"}) is not None
    return is_plain or parties.are_properties(headings)


@RULES.add(1)
def nothing_else_names_people(meaning: Meaning) -> int:
    """Returns 1 if no other column seems to hold people, 2 if that is the only sign, and else 0."""
    profile, is_headed = meaning.profile, key_names_the_rows(meaning) > 1
    if not profile.has_header:
        return 0
    if meaning.table.has_further_columns and profile.parties == [profile.key]:
        return 1 if is_headed else 2
    return (is_headed or len(profile.columns) > CELLS_OF_A_TIE) and not profile.sharing_pairs


@RULES.add(4)
def a_name_and_a_number_a_row(meaning: Meaning) -> bool:
    """Whether the table is just a column of names and one of numbers (weights), with no header."""
    key, others = _key_and_others(meaning)
    is_pair = not (meaning.profile.has_header or meaning.table.has_further_columns)
    return is_pair and not key.numbers and any(each.holds_numbers for each in others)


@RULES.add(-5, "Some people have several rows.", asks=True)
def key_repeats(meaning: Meaning) -> bool:
    """Whether more than a tenth of the rows lack a key of their own."""
    return not _key_and_others(meaning)[0].is_unique


@RULES.add(-2, "Two columns could hold the ends of ties.", asks=True)
def columns_could_be_ends(meaning: Meaning) -> bool:
    """Whether the key and the next column could be the ends of ties, or two other columns could."""
    profile, key = meaning.profile, _key_and_others(meaning)[0]
    after = profile[key.index + 1]
    is_open = after.mentions(words.TIE_WORDS) or key_names_the_rows(meaning) <= 1
    is_alike = after in profile.parties and after.content is key.content
    if is_open and is_alike and not parties.is_property(after.heading):
        return True
    has_names = any(map(_is_headed_as_name, (key, *profile.row_names)))
    if has_names or (profile.row_names and key.mentions(words.PARTIES)):
        return False  # The rows are clearly people, so the key is no record's id.
    pairs = (*profile.sharing_pairs, *profile.likely_pairs)
    return any(_could_be_ends(profile, pair) for pair in pairs if key.index not in pair)


def _could_be_ends(profile: TableProfile, pair: Pair) -> bool:
    """Whether two columns share their names as ends do, or look like two different parties."""
    one, other = ends = profile[pair[0]], profile[pair[1]]
    overlap, is_likely = profile.overlap(*pair), pair in profile.likely_pairs
    are_plain = all(map(parties.is_plainly_a_party, ends))
    if profile.row_names:  # Then the rows are people, unless these two plainly are.
        return is_likely and are_plain and not {*ends}.issubset(profile.row_names)
    if overlap.is_strong and not overlap.is_by_chance:
        are_apart = overlap.avoids_loops or not (one.holds_codes or overlap.loops)
        return is_likely or one.holds_names or are_apart
    are_alike = parties.holds_full_names(one) == parties.holds_full_names(other)
    are_two = are_alike and not (determines(one, other) or determines(other, one))
    return is_likely and (are_plain or are_two or any(map(parties.holds_identifiers, ends)))


@RULES.add(-5, "A column seems to name contacts.")
def a_column_names_contacts(meaning: Meaning) -> bool:
    """Whether another column lists contacts, or holds values that also occur in the key."""
    profile, (key, others) = meaning.profile, _key_and_others(meaning)
    for column in (each for each in others if each in profile.parties):
        listed = profile.name_list(key.index, column.index)
        overlap = profile.overlap(key.index, column.index)
        if key.holds_names:
            may_be = column.holds_names and not column.means(words.LABELS)
        else:  # Numbers match the ids by chance, so the heading or the position must agree.
            is_next = column.index == key.index + 1 and key.means(words.PEOPLE)
            is_partner = is_next and not column.holds_codes and not overlap.loops
            may_be = column.mentions(_PEOPLE) or is_partner
        is_list = listed is not None or len(profile.series(column.index)) > 1
        is_headed = is_list and column.holds_names and column.mentions(words.CONTACTS)
        if is_headed or (may_be and overlap.exists) or (listed and listed.has_known_names):
            return True
    return False


@RULES.add(-3, "Several columns are headed as events, and say who took part.", asks=True)
def columns_mark_events(meaning: Meaning) -> bool:
    """Whether most other columns hold yes and no under headings like "Camp" and "Trip"."""
    others = _key_and_others(meaning)[1]
    count = sum(each.is_event for each in others if each.is_binary or each.holds_marks)
    return count > 1 and count * 2 > len(others)
