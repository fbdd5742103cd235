"""Evidence that each row describes one person."""

from shapley_gui.formats.meaning import parties
from shapley_gui.formats.meaning.columns import ColumnProfile, Content, determines
from shapley_gui.formats.meaning.evidence.rule import RuleSet
from shapley_gui.formats.meaning.meanings import Meaning
from shapley_gui.formats.meaning.profile import CELLS_OF_A_TIE
from shapley_gui.formats.syntax import vocabulary as words

RULES = RuleSet()
_PEOPLE = words.CONTACTS | (words.PERSONS - words.LABELS)


def _key_and_others(meaning: Meaning) -> tuple[ColumnProfile, list[ColumnProfile]]:
    key = meaning.profile.key or meaning.profile[0]
    return key, [column for column in meaning.profile.columns if column is not key]


def _is_headed_as_name(key: ColumnProfile) -> bool:
    return key.means(words.LABELS | words.PEOPLE) or key.index in key.table.first_names


@RULES.add(1, "Id,Hobby / 7,chess / 8,golf => vertices")
def key_names_the_rows(meaning: Meaning) -> int:
    """Counts once for its look, twice for a header such as "Id", and more for names."""
    key, others = _key_and_others(meaning)
    is_id = key.heading.lower().endswith("id") and len(meaning.table.used) > CELLS_OF_A_TIE
    if _is_headed_as_name(key):
        return 4
    if meaning.profile.has_header and (key.means(words.IDS) or not key.heading or is_id):
        return 2 + 3 * (key.means(words.IDS) and any(each.means(words.LABELS) for each in others))
    return bool(meaning.profile.unique_names)


@RULES.add(3, "Id,Male,Armed / Ada,0,1 / Bo,1,0 => vertices")
def headed_as_properties(meaning: Meaning) -> bool:
    key = _key_and_others(meaning)[0]
    headings = [meaning.table.heading(at) for at in meaning.table.used if at != key.index]
    is_plain = words.find(headings, words.WEIGHTS, words.TRAITS - {"x", "y"}) is not None
    return is_plain or parties.are_properties(headings)


@RULES.add(1, "Id,K1,K2,K3 / 7,3,9,4 / 8,5,9,6 => vertices")
def nothing_else_names_people(meaning: Meaning) -> int:
    """Counts twice where no other column even could, and the header does not tell."""
    profile = meaning.profile
    if (
        profile.has_header
        and meaning.table.has_further_columns
        and profile.parties == [profile.key]
    ):
        return 2 if key_names_the_rows(meaning) <= 1 else 1
    is_wide = len(profile.columns) > CELLS_OF_A_TIE or key_names_the_rows(meaning) > 1
    return profile.has_header and is_wide and not profile.sharing_pairs


@RULES.add(4, "Ada,2 / Bo,1.5 / Cy,1 => vertices")
def a_name_and_a_number_a_row(meaning: Meaning) -> bool:
    key, others = _key_and_others(meaning)
    is_pair = not (meaning.profile.has_header or meaning.table.has_further_columns)
    return is_pair and not key.numbers and any(each.holds_numbers for each in others)


@RULES.ask(-5, "Name,Event / 1,7 / 1,8 / 2,7 => memberships 1 2", "Some people have several rows.")
def key_repeats(meaning: Meaning) -> bool:
    return not _key_and_others(meaning)[0].is_unique


@RULES.ask(
    -2,
    "Id,Wer,Wen,Age / 7,Ada,Bo,3 / 8,Bo,Cy,3 => edges 2 3 or vertices?",
    "Two columns could hold the ends of ties.",
)
def columns_could_be_ends(meaning: Meaning) -> bool:
    """Two beside the key, which may be a record's id; or the key and the column after it."""
    profile, key = meaning.profile, _key_and_others(meaning)[0]
    for second in (each for each in profile.parties if each.index == key.index + 1):
        is_open = second.mentions(words.TIE_WORDS) or key_names_the_rows(meaning) <= 1
        if is_open and second.content is key.content and not parties.is_property(second.heading):
            return True
    has_names = any(map(_is_headed_as_name, (key, *profile.unique_names)))
    if has_names or (profile.unique_names and key.mentions(words.PARTIES)):
        return False
    pairs = (
        pair for pair in (*profile.sharing_pairs, *profile.likely_pairs) if key.index not in pair
    )
    return any(_could_be_ends(meaning, profile[one], profile[other]) for one, other in pairs)


def _could_be_ends(meaning: Meaning, one: ColumnProfile, other: ColumnProfile) -> bool:
    profile, plain = meaning.profile, sum(map(parties.is_plainly_a_party, (one, other)))
    overlap, is_likely = (
        profile.overlap(one.index, other.index),
        (one.index, other.index) in profile.likely_pairs,
    )
    if profile.unique_names:  # Then the rows are people, unless these two plainly are.
        return is_likely and plain == 2 and not {one, other} <= {*profile.unique_names}
    if overlap.is_strong and not overlap.is_by_chance:
        are_apart = overlap.avoids_loops or not (one.holds_codes or overlap.loops)
        return is_likely or one.holds_names or are_apart
    are_alike = parties.holds_full_names(one) == parties.holds_full_names(other)
    are_two = are_alike and not (determines(one, other) or determines(other, one))
    return is_likely and (
        plain == 2 or are_two or any(map(parties.holds_identifiers, (one, other)))
    )


@RULES.add(
    -5,
    "Name,Contacts / Ada,Xi;Yo / Bo,Yo;Zed / Cy,Xi => neighbours 1 2",
    "A column seems to name contacts.",
)
def a_column_names_contacts(meaning: Meaning) -> bool:
    """Small numbers meet the ids by chance, so the header or the place must speak for it too."""
    profile, (key, others) = meaning.profile, _key_and_others(meaning)
    for column in (each for each in others if each in profile.parties):
        found, overlap = (
            profile.name_list(key.index, column.index),
            profile.overlap(key.index, column.index),
        )
        is_list = found is not None or len(profile.series(column.index)) > 1
        is_next = (
            column.index == key.index + 1 and key.means(words.PEOPLE) and not column.holds_codes
        )
        if key.holds_names:
            may_be = column.holds_names and not column.means(words.LABELS)
        else:
            may_be = column.mentions(_PEOPLE) or (is_next and not overlap.loops)
        is_headed = is_list and column.holds_names and column.mentions(words.CONTACTS)
        if is_headed or (may_be and overlap.exists) or (found and found.has_known_names):
            return True
    return False


@RULES.ask(
    -3,
    "Name,Camp,Trip,Notes / Ada,1,0,old / Bo,1,1,new / Cy,0,1,old => two-mode",
    "Several columns are headed as events, and say who took part.",
)
def columns_mark_events(meaning: Meaning) -> bool:
    others = _key_and_others(meaning)[1]
    marked = (each for each in others if each.is_binary or each.content is Content.YES_AND_NO)
    count = sum(column.is_event for column in marked)
    return count > 1 and count * 2 > len(others)
