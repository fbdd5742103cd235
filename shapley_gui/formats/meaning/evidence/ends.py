"""Evidence that two columns hold the ends of ties: in their headers and in their cells."""

from shapley_gui.formats.meaning import parties
from shapley_gui.formats.meaning.columns import Content, determines
from shapley_gui.formats.meaning.evidence.rule import RuleSet
from shapley_gui.formats.meaning.local_numbers import owner_of_numbers
from shapley_gui.formats.meaning.meanings import EACH_END, Meaning
from shapley_gui.formats.syntax import vocabulary as words

RULES = RuleSet()
_FEWEST_ROWS_TO_TRUST = 8


@RULES.add(4, "From,To,Note / Ada,1,old / Cy,2,new / Bo,3,old => edges 1 2")
def headed_as_ends(meaning: Meaning) -> int:
    """Counts twice for the best headed pair, and for "Name" and "Contact" at the front."""
    profile, first, second = meaning.profile, meaning.first, meaning.second
    if profile.named_ends or meaning.ends != profile.first_pair:
        return meaning.has_named_ends + ([meaning.ends] == profile.named_ends[:1])
    are_people = first.means(words.PEOPLE | words.LABELS) and second.means(words.PEOPLE)
    has_more = len(profile.series(second.index)) > 1 or (
        first.is_unique and len(meaning.unread) > 1
    )
    return 2 * (are_people and first.holds_numbers == second.holds_numbers and not has_more)


@RULES.add(2, "Ada,Bo => edges 1 2")
def come_first(meaning: Meaning) -> bool:
    return meaning.ends == meaning.profile.first_pair


@RULES.add(1, "Case,Wer,Wen / C1,Ada,Bo / C1,Bo,Di / C2,Ada,Di => edges 2 3")
def names_are_on_both_sides(meaning: Meaning) -> int:
    """Counts more where many are, where they are words, and where no row is a loop."""
    overlap = meaning.overlap
    if not overlap.is_strong:
        return overlap.exists
    return 3 + (not overlap.are_numbers) + 2 * overlap.avoids_loops


@RULES.add(1, "Nr,Payer,Payee / 1,Al,Bo / 2,Al,Cy / 3,Al,Bo => edges 2 3")
def look_like_parties(meaning: Meaning) -> int:
    """Counts more where they share names or are plainly two, unlike a person and their account."""
    first, second = columns = meaning.first, meaning.second
    if meaning.ends not in meaning.profile.likely_pairs:
        return 0
    if meaning.overlap.is_strong:
        are_two = not meaning.overlap.is_by_chance
    else:
        are_apart = not (determines(first, second) or determines(second, first))
        are_two = are_apart and all(map(parties.is_plainly_a_party, columns))
    has_ids = (key := meaning.profile.key) is not None and key.means(words.IDS)
    own = (
        c in meaning.profile.unique_names or (has_ids and c.means(words.LABELS)) for c in columns
    )
    return 1 + 3 * (are_two and not any(own))


@RULES.add(-5, "Wer,Age / 1,30 / 1,41 => edges 1 2?", "A column seems to hold no people.")
def an_end_is_no_party(meaning: Meaning) -> bool:
    ends = [each for each in (meaning.first, meaning.second) if each.content is not Content.NOTHING]
    if meaning.overlap.exists and not meaning.table.has_further_columns:
        return not meaning.has_named_ends and any(map(parties.is_headed_otherwise, ends))
    are_cells = all(each.is_binary and each.repeats for each in ends) and len(meaning.unread) > 0
    return not meaning.has_named_ends and (are_cells or not {*ends} <= {*meaning.profile.parties})


@RULES.add(-3, "Wer,Oft / Ada,1 / Ada,2 => edges 1 2?", "The columns hold different things.")
def are_of_two_kinds(meaning: Meaning) -> int:
    """Names and numbers, people and events, or the ids of the rows and something else.

    Counts twice where the numbers of people and of events both start at 1.
    """
    first, second, overlap = meaning.first, meaning.second, meaning.overlap
    is_explained = overlap.exists or meaning.ends in meaning.profile.likely_pairs
    if first.holds_names != second.holds_names and first.holds_numbers != second.holds_numbers:
        return len(first.cells) > 1 and not is_explained
    if meaning.has_named_ends or not meaning.profile.has_header:
        return False
    if first.is_unique and (first.means(words.IDS) or not first.heading):
        return first in meaning.profile.parties
    has_people = first.mentions(words.PERSONS) or second.mentions(words.PERSONS)
    is_telling = has_people or (second.is_event and not overlap.exists)
    may_meet = overlap.are_numbers or not overlap.exists
    are_two = first.is_event != second.is_event and is_telling and may_meet
    return are_two and 1 + (owner_of_numbers(meaning) == EACH_END)


@RULES.add(-3, "9,5,7,1 / 9,7,8,2 / 9,8,5,3 => edges 1 2")
def unheaded_numbers_further_on(meaning: Meaning) -> bool:
    """Without a header, later numbers are strengths, unless a column of times comes before."""
    (one, other), is_bare = meaning.ends, not meaning.profile.has_header
    before = [c for c in meaning.unread if c.index < other and c.content is Content.WHOLE_NUMBERS]
    return (
        is_bare
        and meaning.overlap.are_numbers
        and any(c.index > one or not c.is_rising for c in before)
    )


@RULES.add(-6, "Wer,Wen / 1,1 / 2,2 / 3,3 / 4,5 => edges 1 2?", "Most rows would be loops.")
def mostly_loops(meaning: Meaning) -> bool:
    return meaning.within is None and meaning.overlap.loops * 2 > len(meaning.first.cells) > 1


@RULES.add(
    -4,
    "Time,Home,Base / 9:00,Graz,Graz / 9:00,Graz,Lund / 9:05,Lund,Bonn => edges 2 3?",
    "The two columns agree as often as any two would by chance.",
)
def agree_by_chance(meaning: Meaning) -> bool:
    return not meaning.has_default_ends and meaning.within is None and meaning.overlap.is_by_chance


@RULES.ask(
    0,
    "Id,Wer,Wen / 7,Ada,Bo / 8,Bo,Cy => edges 2 3?",
    "The two columns may share their few values by chance.",
)
def may_share_by_chance(meaning: Meaning) -> bool:
    profile, overlap = meaning.profile, meaning.overlap
    one, other = (set(words.header_words(profile[at].heading)) for at in meaning.ends)
    are_alike = meaning.ends in profile.likely_pairs or (one & other and overlap.is_strong)
    is_backed = are_alike or not overlap.are_numbers or overlap.avoids_loops
    is_tiny = (
        len(meaning.table.body) < _FEWEST_ROWS_TO_TRUST and profile[profile.first_pair[0]].is_unique
    )
    is_tiny = is_tiny and profile.headed(meaning.ends) < len(meaning.ends)
    return not meaning.has_default_ends and (is_tiny or (profile.has_header and not is_backed))
