"""Evidence for a list of ties in the network that would come out, and in what is left unread."""

from shapley_gui.formats.meaning.answers import answers_are_heeded
from shapley_gui.formats.meaning.evidence.rule import RuleSet
from shapley_gui.formats.meaning.meanings import Meaning
from shapley_gui.formats.meaning.parties import holds_identifiers
from shapley_gui.formats.meaning.profile import CELLS_OF_A_TIE
from shapley_gui.formats.syntax import vocabulary as words

RULES = RuleSet()
_LONGEST_INITIALS = 2
_WIDE = 5
"""In a table of so many columns, the first two are no likelier than any others."""


@RULES.ask(
    0,
    "Source,Target,Wer,Wen / tap,port,Ada,Bo / tap,port,Bo,Cy => edges 1 2 or edges 3 4?",
    "Other columns could name the people as well.",
)
def others_are_as_likely(meaning: Meaning) -> bool:
    """Two columns of towns share their names as two of people do, and may be headed as ends."""
    profile, first, second = meaning.profile, meaning.first, meaning.second
    is_wide = len(profile.columns) >= _WIDE or not profile.has_header
    if meaning.has_default_ends and meaning.overlap.exists and not is_wide:
        return False
    headed = [pair for pair in profile.likely_pairs if profile.headed(pair) == len(pair)]
    shared = ((pair, profile.overlap(*pair)) for pair in profile.sharing_pairs)
    others = [pair for pair, each in shared if not (each.is_by_chance or each.are_numbers)]
    if meaning.has_named_ends and second.means(frozenset({"destination"})) and first.holds_names:
        others = [] if holds_identifiers(first) else headed
    elif meaning.has_named_ends:  # "Source" may say where the information came from.
        is_provenance = first.holds_codes and not second.is_unique
        others = [pair for pair in others if is_provenance or pair == profile.first_pair]
        others = [] if meaning.overlap.exists else others
    elif meaning.ends in profile.likely_pairs:
        others = [] if meaning.ends in headed else headed
    elif is_wide:
        others += [
            *profile.likely_pairs,
            *((each.index, each.index) for each in profile.unique_names),
        ]
    apart = (pair for pair in others if {*pair}.isdisjoint(meaning.ends))
    return any(not profile.give_same_ties(pair, meaning.ends) for pair in apart)


@RULES.add(-3, "Ada Lind / Bo Berg / Cyril Moss => edges 1 2?", "No name occurs twice.")
def nothing_but_separate_pairs(meaning: Meaning) -> bool:
    first, second = meaning.first, meaning.second
    are_words = first.holds_names and max(map(len, first.names)) > _LONGEST_INITIALS
    recurs = first.repeats or second.repeats or meaning.overlap.exists
    return are_words and len(first.cells) > 2 and not recurs


@RULES.add(-2, "Wer,Wen,Wo / Ada,Bo,Graz / Cy,Bo,Lund => edges 1 2?", "The ends share few names.")
def other_columns_are_unexplained(meaning: Meaning) -> bool:
    profile, overlap, first = meaning.profile, meaning.overlap, meaning.first
    others = [column for column in profile.columns if column.index not in meaning.ends]
    if meaning.has_named_ends or overlap.is_strong or meaning.ends != profile.first_pair:
        return False
    if overlap.exists and not overlap.are_numbers:  # Some first names are last names too.
        return len(profile.columns) >= _WIDE and first.is_unique and meaning.second.is_unique
    has_words = not all(column.holds_numbers for column in others)
    if not profile.has_header and first.holds_numbers and len(profile.columns) < _WIDE:
        return has_words and not overlap.exists
    return has_words or len(others) > 1


@RULES.add(
    -13,
    "From,To,To / Ada,Bo,Cy / Bo,Cy, => neighbours 1 2",
    "Further columns go on with the same kind of names.",
)
def contacts_left_unread(meaning: Meaning) -> bool:
    profile, first, second = meaning.profile, meaning.first, meaning.second
    stem = words.stem(second.heading)
    are_one_series = bool(stem) and words.stem(first.heading) == stem
    for key in (each for each in meaning.unread if each.is_unique and are_one_series):
        # These may be "Friend 1" and "Friend 2" of the person whose row it is.
        is_headed = key is profile.key and first.mentions(words.CONTACTS)
        if (is_headed or key.holds_names) and profile.share(key.index, first.index):
            return key.holds_names == first.holds_names
        if is_headed and key.holds_names and first.holds_names and key.index < first.index:
            return True
    if (
        second.is_unique and profile.has_header and not are_one_series
    ):  # Or "Friend 1" and that person.
        others = (at for at in profile.series(first.index)[1:] if profile[at].holds_names)
        if any(at != second.index and profile.share(second.index, at) for at in others):
            return True
    later = [profile[at] for at in profile.series(second.index)[1:_WIDE] if at != first.index]
    alike = [each for each in later if each.content is second.content and profile.has_header]
    says_nothing = are_one_series and not first.mentions(words.PERSONS)  # As "V1, V2, V3".
    if alike and alike[0].heading and stem and not says_nothing:
        return True
    return any(
        each.holds_names and profile.overlap(first.index, each.index).is_strong for each in alike
    )


@RULES.add(-4, "1: 2 3 4 / 2: 3 / 3: 4 5 => neighbours 1 2", "The rows differ in length.")
def rows_differ_in_length(meaning: Meaning) -> bool:
    """A row may leave out the strength or the second end, but not have names to spare."""
    rows = [] if meaning.profile.has_header else meaning.table.profiled_rows
    lengths, padded = {*map(len, rows)} - {1}, {sum(map(bool, row)) for row in rows} - {1}
    is_long = max(padded, default=0) > CELLS_OF_A_TIE
    spare = [column for column in meaning.profile.columns if column.index > max(meaning.ends)]
    if len(lengths) > 1 and spare:
        return is_long or not spare[0].holds_numbers
    is_varied = len(padded) > 2 or (len(padded) > 1 and is_long and meaning.first.is_unique)
    return is_varied and all(each.content is meaning.second.content for each in spare)


@RULES.add(
    -3,
    "Ada,Bo,Cy / Bo,Cy,Di / Cy,Di,Ada / Di,Ada,Bo => neighbours 1 2",
    "Another column holds the same names, and would be left unread.",
)
def names_left_unread(meaning: Meaning) -> bool:
    profile, ends = meaning.profile, {*meaning.ends}
    if meaning.has_named_ends or meaning.overlap.are_numbers:
        return False
    keys = (
        profile[min(*pair, *ends)] for pair in profile.sharing_pairs if len(ends & {*pair}) == 1
    )
    return any(key.holds_names and key.is_unique for key in keys)


@RULES.add(
    -15, "From,To / Ada,Bo;Cy / Bo,Cy / Cy,Ada => neighbours 1 2", "Some cells hold several names."
)
def cells_hold_several_names(meaning: Meaning) -> bool:
    in_second, in_first = (meaning.profile.name_list(*meaning.ends[::turn]) for turn in (1, -1))
    is_sure = any(each and each.is_sure for each in (in_second, in_first))
    return is_sure or (in_second is not None and not meaning.has_named_ends)


@RULES.ask(
    1,
    "Ego,Alter / 1,1 / 1,2 / 2,1 / 2,2 / 3,1 => edges 1 2 anew or edges 1 2?",
    "The same numbers seem to stand for different people or things.",
)
def numbers_start_anew(meaning: Meaning) -> bool:
    return meaning.within is not None


RULES.add(
    1,
    "From,To,Knows / A,B,1 / A,C,0 / A,D,0 / B,C,1 / B,D,0 / C,D,1 => edges 1 2 if",
    "Every pair is listed, and a column may say which are ties.",
)(answers_are_heeded)
