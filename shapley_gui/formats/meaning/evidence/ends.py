"""Scoring rules for reading a table as a list of ties (edges), judged by its two end columns.

A rule's result multiplies its points. `first` and `second` are the proposed ends, and `overlap`
says how far they hold the same names. Named ends are headed like From and To; default ends are
named or the first two columns. A party is whatever can be a vertex.
"""

from shapley_gui.formats.meaning import parties
from shapley_gui.formats.meaning.columns import determines
from shapley_gui.formats.meaning.evidence.rule import RuleSet
from shapley_gui.formats.meaning.local_numbers import number_different_things
from shapley_gui.formats.meaning.meanings import Meaning
from shapley_gui.formats.syntax import vocabulary as words

RULES = RuleSet()
_MIN_ROWS_TO_TRUST = 8  # In fewer, any two columns may share a name or two.


@RULES.add(4)
def headed_as_ends(meaning: Meaning) -> int:
    """Returns 2 for the table's best pair of headings, 1 for other standard ones, and else 0."""
    profile, first, second = meaning.profile, meaning.first, meaning.second
    if profile.named_ends or meaning.ends != profile.first_pair:
        return meaning.has_named_ends + ([meaning.ends] == profile.named_ends[:1])
    # Without standard headings, "Name" and "Contact" will do, unless the rows hold more.
    are_people = first.means(words.PEOPLE | words.LABELS) and second.means(words.PEOPLE)
    describes_first = first.is_unique and len(meaning.unread) > 1
    has_more = describes_first or len(profile.series(second.index)) > 1
    return 2 * (are_people and first.holds_numbers == second.holds_numbers and not has_more)


@RULES.add(2)
def come_first(meaning: Meaning) -> bool:
    """Whether the ends are the table's first two columns."""
    return meaning.ends == meaning.profile.first_pair


@RULES.add(1)
def names_are_on_both_sides(meaning: Meaning) -> int:
    """Returns 0 if the ends share no name, 1 if they share few, and 3 to 6 if they share many."""
    overlap = meaning.overlap
    if not overlap.is_strong:
        return overlap.exists
    return 3 + (not overlap.are_numbers) + 2 * overlap.avoids_loops


@RULES.add(1)
def look_like_parties(meaning: Meaning) -> int:
    """Returns 1 if both ends look like parties, 4 if clearly two different ones, and else 0."""
    first, second = ends = meaning.first, meaning.second
    if meaning.ends not in meaning.profile.likely_pairs:
        return 0
    if meaning.overlap.is_strong and meaning.overlap.is_by_chance:
        return 0
    # A person and their own account are not two.
    are_independent = not (determines(first, second) or determines(second, first))
    are_plain = are_independent and all(map(parties.is_plainly_a_party, ends))
    are_two = meaning.overlap.is_strong or are_plain
    return 4 if are_two and {*ends}.isdisjoint(meaning.profile.row_names) else 1


@RULES.add(-5, "A column seems to hold no people.")
def an_end_is_no_party(meaning: Meaning) -> bool:
    """Whether the ends lack standard headings, and one holds ages, times, 0 and 1 or the like."""
    ends = {each for each in (meaning.first, meaning.second) if each.texts}
    if meaning.has_named_ends:
        return False
    if meaning.overlap.exists and not meaning.table.has_further_columns:
        return any(map(parties.is_headed_otherwise, ends))
    are_cells = all(each.is_binary and each.repeats for each in ends) and bool(meaning.unread)
    return are_cells or not ends.issubset(meaning.profile.parties)


@RULES.add(-3, "The columns hold different things.")
def are_of_two_kinds(meaning: Meaning) -> int:
    """Returns 1 for names beside numbers, row ids or events; 2 if numbered apart too; else 0."""
    first, second, overlap = meaning.first, meaning.second, meaning.overlap
    if first.holds_names != second.holds_names and first.holds_numbers != second.holds_numbers:
        is_explained = overlap.exists or meaning.ends in meaning.profile.likely_pairs
        return len(first.cells) > 1 and not is_explained
    if meaning.has_named_ends or not meaning.profile.has_header:
        return 0
    if first.is_unique and (first.means(words.IDS) or not first.heading):
        return first in meaning.profile.parties
    has_people = first.mentions(words.PERSONS) or second.mentions(words.PERSONS)
    has_evidence = has_people or (second.is_event and not overlap.exists)
    share_words = overlap.exists and not overlap.are_numbers
    are_two = first.is_event != second.is_event and has_evidence and not share_words
    return are_two and 1 + number_different_things(meaning)


@RULES.add(-3)
def unheaded_numbers_further_on(meaning: Meaning) -> bool:
    """Whether unheaded numeric ends skip a column of whole numbers that is no leading counter."""
    one, other = meaning.ends
    skipped = (each for each in meaning.unread if each.index < other and each.holds_whole_numbers)
    are_bare_numbers = not meaning.profile.has_header and meaning.overlap.are_numbers
    return are_bare_numbers and any(each.index > one or not each.is_rising for each in skipped)


@RULES.add(-6, "Most rows would be loops.")
def mostly_loops(meaning: Meaning) -> bool:
    """Whether the two ends are equal in more than half of the rows, of which there are several."""
    rows = len(meaning.first.cells)
    return meaning.within is None and rows > 1 and meaning.overlap.loops > rows / 2


@RULES.add(-4, "The two columns agree as often as any two would by chance.")
def agree_by_chance(meaning: Meaning) -> bool:
    """Whether ends that are not the default ones overlap only as unrelated columns would."""
    return not meaning.has_default_ends and meaning.within is None and meaning.overlap.is_by_chance


@RULES.add(0, "The two columns may share their few values by chance.", asks=True)
def may_share_by_chance(meaning: Meaning) -> bool:
    """Whether ends other than the default ones rest on very few rows, or on small numbers alone."""
    profile, overlap = meaning.profile, meaning.overlap
    one, other = (set(words.header_words(profile[at].heading)) for at in meaning.ends)
    are_alike = meaning.ends in profile.likely_pairs or (one & other and overlap.is_strong)
    is_backed = are_alike or not overlap.are_numbers or overlap.avoids_loops
    has_ids = profile[profile.first_pair[0]].is_unique
    is_tiny = has_ids and len(meaning.table.body) < _MIN_ROWS_TO_TRUST
    is_doubtful = is_tiny and not profile.are_headed_as_parties(meaning.ends)
    return not meaning.has_default_ends and (is_doubtful or (profile.has_header and not is_backed))
