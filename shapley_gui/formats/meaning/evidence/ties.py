"""Scoring rules for reading a table as a list of ties (edges), judged by the rest of the table.

A rule's result multiplies its points. `first` and `second` are the proposed ends, and `overlap`
says how far they hold the same names. Named ends are headed like From and To. Of the pairs of
columns, `likely_pairs` both look like people or accounts, and `sharing_pairs` share their names.
"""

from shapley_gui.formats.meaning.evidence.rule import RuleSet
from shapley_gui.formats.meaning.meanings import Meaning
from shapley_gui.formats.meaning.parties import holds_identifiers
from shapley_gui.formats.meaning.profile import CELLS_OF_A_TIE
from shapley_gui.formats.meaning.strengths import answers_are_heeded
from shapley_gui.formats.syntax import vocabulary as words

RULES = RuleSet()
_LONGEST_INITIALS = 2
_WIDE = 5  # From this many columns on, the first two are no likelier ends than any others.

# Where every pair is listed: 1 if a column of yes and no is read, -1 if one is left unread.
RULES.add(1, "Every pair is listed, and a column may say which are ties.")(answers_are_heeded)


@RULES.add(0, "Other columns could name the people as well.", asks=True)
def others_are_as_likely(meaning: Meaning) -> bool:
    """Whether two other columns could be the ends, and would give other ties."""
    profile, first, second = meaning.profile, meaning.first, meaning.second
    is_wide = len(profile.columns) >= _WIDE or not profile.has_header
    may_be_a_period = second.means(frozenset({"end"})) and first.holds_numbers
    if meaning.has_default_ends and meaning.overlap.exists and not (is_wide or may_be_a_period):
        return False
    headed = [*filter(profile.are_headed_as_parties, profile.likely_pairs)]
    overlaps = ((pair, profile.overlap(*pair)) for pair in profile.sharing_pairs)
    rivals = [pair for pair, each in overlaps if not (each.is_by_chance or each.are_numbers)]
    may_be_towns = second.means(frozenset({"destination"})) and first.holds_names
    # Which pairs are rivals depends on how well the proposed ends are supported.
    if meaning.has_named_ends and (may_be_towns or may_be_a_period):
        rivals = [] if holds_identifiers(first) else headed
    elif meaning.has_named_ends:  # "Source" may say where the information came from.
        is_provenance = first.holds_codes and not second.is_unique
        rivals = [pair for pair in rivals if is_provenance or pair == profile.first_pair]
        rivals = [] if meaning.overlap.exists else rivals
    elif meaning.ends in profile.likely_pairs:
        rivals = [] if meaning.ends in headed else headed
    elif is_wide:  # The rows may also be people, unless only a plain number names them.
        names = [each.index for each in profile.row_names if not each.holds_plain_numbers]
        rivals += [*profile.likely_pairs, *zip(names, names, strict=True)]
    apart = (pair for pair in rivals if {*pair}.isdisjoint(meaning.ends))
    return any(not profile.give_same_ties(pair, meaning.ends) for pair in apart)


@RULES.add(-3, "No name occurs twice.")
def nothing_but_separate_pairs(meaning: Meaning) -> bool:
    """Whether the ends hold words of which none occurs twice, as first and last names would."""
    first, second = meaning.first, meaning.second
    are_words = first.holds_names and max(map(len, first.names)) > _LONGEST_INITIALS
    recurs = first.repeats or second.repeats or meaning.overlap.exists
    return are_words and len(first.cells) > 2 and not recurs


@RULES.add(-2, "The ends share few names.")
def other_columns_are_unexplained(meaning: Meaning) -> bool:
    """Whether the ends merely come first and share few names, and more than a strength remains."""
    profile, overlap, first = meaning.profile, meaning.overlap, meaning.first
    if meaning.has_named_ends or overlap.is_strong or meaning.ends != profile.first_pair:
        return False
    is_wide, others = len(profile.columns) >= _WIDE, profile.columns[2:]
    if overlap.exists and not overlap.are_numbers:  # Some first names are last names too.
        return is_wide and first.is_unique and meaning.second.is_unique
    has_words = not all(column.holds_numbers for column in others)
    if not profile.has_header and first.holds_numbers and not is_wide:
        return has_words and not overlap.exists
    return has_words or len(others) > 1


@RULES.add(-13, "Further columns go on with the same kind of names.")
def contacts_left_unread(meaning: Meaning) -> bool:
    """Whether an end is one of a series of contacts, so that the rows are lists of neighbours."""
    profile, first, second = meaning.profile, meaning.first, meaning.second
    stem = words.stem(second.heading)
    are_one_series = bool(stem) and words.stem(first.heading) == stem
    # The ends may be "Friend 1" and "Friend 2" of the person whose row it is.
    for owner in (each for each in meaning.unread if are_one_series and each.is_unique):
        is_headed = owner is profile.key and first.mentions(words.CONTACTS)
        if (is_headed or owner.holds_names) and profile.share(owner.index, first.index):
            return owner.holds_names == first.holds_names
        if is_headed and owner.holds_names and first.holds_names and owner.index < first.index:
            return True
    # Or they may be "Friend 1" and that person.
    if second.is_unique and profile.has_header and not are_one_series:
        friends = (at for at in profile.series(first.index)[1:] if profile[at].holds_names)
        if any(at != second.index and profile.share(second.index, at) for at in friends):
            return True
    # Or the second end may be "Friend 1", with more columns of the same series after it.
    later = [profile[at] for at in profile.series(second.index)[1:_WIDE] if at != first.index]
    alike = [each for each in later if each.content is second.content and profile.has_header]
    says_nothing = are_one_series and not first.mentions(words.PERSONS)  # As "V1, V2, V3".
    if alike and alike[0].heading and stem and not says_nothing:
        return True
    return any(c.holds_names and profile.overlap(first.index, c.index).is_strong for c in alike)


@RULES.add(-4, "The rows differ in length.")
def rows_differ_in_length(meaning: Meaning) -> bool:
    """Whether unheaded rows vary in length by more than a missing strength or a missing end."""
    rows = [] if meaning.profile.has_header else meaning.table.profiled_rows
    lengths, filled = {*map(len, rows)} - {1}, {sum(map(bool, row)) for row in rows} - {1}
    is_long = max(filled, default=0) > CELLS_OF_A_TIE
    spare = [column for column in meaning.profile.columns if column.index > max(meaning.ends)]
    if len(lengths) > 1 and spare:
        return is_long or not spare[0].holds_numbers
    is_varied = len(filled) > 2 or (len(filled) > 1 and is_long and meaning.first.is_unique)
    return is_varied and all(each.content is meaning.second.content for each in spare)


@RULES.add(-3, "Another column holds the same names, and would be left unread.")
def names_left_unread(meaning: Meaning) -> bool:
    """Whether a third column shares a guessed end's names, and the leftmost has unique names."""
    profile, ends = meaning.profile, {*meaning.ends}
    touching = (pair for pair in profile.sharing_pairs if len(ends & {*pair}) == 1)
    firsts = (profile[min(*pair, *ends)] for pair in touching)
    is_open = not (meaning.has_named_ends or meaning.overlap.are_numbers)
    return is_open and any(each.holds_names and each.is_unique for each in firsts)


@RULES.add(-15, "Some cells hold several names.")
def cells_hold_several_names(meaning: Meaning) -> bool:
    """Whether an end holds lists such as "Bo; Cy"."""
    one, other = meaning.ends
    in_second = meaning.profile.name_list(one, other)
    is_sure = any(c and c.is_sure for c in (in_second, meaning.profile.name_list(other, one)))
    return is_sure or (in_second is not None and not meaning.has_named_ends)


@RULES.add(1, "The same numbers seem to stand for different people or things.", asks=True)
def numbers_start_anew(meaning: Meaning) -> bool:
    """Whether this meaning keeps equal ids apart, as account 3 and branch 3, or by respondent."""
    return meaning.within is not None
