"""Evidence that each row holds a person and all their contacts."""

from shapley_gui.formats.meaning.columns import NEARLY_ALL, SHARE_OF_NAMES, is_nearly_all
from shapley_gui.formats.meaning.evidence.rule import RuleSet
from shapley_gui.formats.meaning.meanings import Meaning
from shapley_gui.formats.meaning.parties import is_headed_otherwise
from shapley_gui.formats.syntax import vocabulary as words

RULES = RuleSet()
_ROWS_TO_AN_ODD_ONE = 20
_FEWEST_BARE_ROWS = 6
_ROWS_A_PARTNER, _ENOUGH_PARTNERS = 3, 10
"""Numbers with fewer distinct values than this are codes, and not contacts."""


def _lengths(meaning: Meaning) -> set[int]:
    return {len(others) for _, others in meaning.rows}


def _are_plain_lists(meaning: Meaning) -> bool:
    """Whether hardly a row names anyone twice. Zeros may pad a row."""
    rows = [[name, *(other for other in others if other != "0")] for name, others in meaning.rows]
    return is_nearly_all(sum(len(set(row)) == len(row) for row in rows), len(rows))


@RULES.add(
    -4,
    "Ada,Bo / Bo,Cy / Lind, K.,Bo => edges 1 3 or edges 2 3 or neighbours 1 2 or memberships "
    "none 1?",
    "Only the odd row is longer, so a name there may hold the separator.",
)
def only_the_odd_row_is_longer(meaning: Meaning) -> bool:
    longer = sum(len(others) > 1 for _, others in meaning.rows)
    is_odd = longer <= 1 + len(meaning.rows) // _ROWS_TO_AN_ODD_ONE and max(_lengths(meaning)) <= 2
    return is_odd and not meaning.name_list and not meaning.profile.has_header


@RULES.add(4, "Name,Contacts / Ada,Xi;Yo / Bo,Yo;Zed / Cy,Xi => neighbours 1 2")
def headed_as_contacts(meaning: Meaning) -> bool:
    are_names = meaning.second.holds_names and not all(map(str.isdigit, meaning.partners))
    return meaning.second.mentions(words.CONTACTS) and meaning.first.holds_names == are_names


@RULES.add(1, "Ada,Bo,Cy / Bo,Cy,Di / Cy,Di,Ada / Di,Ada,Bo => neighbours 1 2")
def one_row_a_person(meaning: Meaning) -> bool:
    return meaning.first.is_unique and (meaning.share_with_a_row > 0 or meaning.profile.has_header)


@RULES.add(2, "Wer,Q1,Q2 / 1,2,3 / 2,3, / 3,4,1 / 4,2, => neighbours 1 2")
def contacts_have_rows_of_their_own(meaning: Meaning) -> int:
    """Counts twice, and once more under a series of headers."""
    profile, share, rows = meaning.profile, meaning.share_with_a_row, meaning.rows
    is_series = profile.has_header and len(profile.series(meaning.ends[1])) > 1
    if meaning.first.holds_names:
        # The first contact alone may be the other end of a tie, followed by its type.
        further = {other for _, others in rows for other in others[1:]}
        has_named_ends = (
            not further.isdisjoint(meaning.first.names) or not meaning.table.is_fully_profiled
        )
        return (2 + is_series) * (
            share >= SHARE_OF_NAMES and (has_named_ends or is_series or not further)
        )
    is_telling = (
        profile.has_header or meaning.name_list is not None or len(rows) >= _FEWEST_BARE_ROWS
    )
    has_many = len(meaning.partners) >= min(len(rows) / _ROWS_A_PARTNER, _ENOUGH_PARTNERS)
    if not profile.has_header and len(_lengths(meaning)) == 1:  # Or ends and strengths.
        has_many = share == 1 and not profile[meaning.ends[-1]].holds_codes
    have_rows = is_telling and has_many and share >= NEARLY_ALL and _are_plain_lists(meaning)
    return (2 + is_series) * have_rows


@RULES.add(3, "1: 2 3 4 / 2: 3 / 3: 4 5 => neighbours 1 2")
def rows_have_many_lengths(meaning: Meaning) -> bool:
    """The rows of a list of ties have two lengths at most: with a strength and without."""
    lengths = _lengths(meaning)
    is_varied = len(lengths - {0}) > 2 or (len(lengths) > 2 and max(lengths) > 2)
    return is_varied and meaning.share_with_a_row > 0 and _are_plain_lists(meaning)


@RULES.add(3, "From,To / Bo;Cy,Ada / Cy,Di / Ada,Bo => neighbours 2 1")
def cells_surely_hold_lists(meaning: Meaning) -> bool:
    are_people = meaning.share_with_a_row > 0 or meaning.second.mentions(words.CONTACTS)
    return meaning.name_list is not None and meaning.name_list.is_sure and are_people


@RULES.add(
    -4,
    "Ada,Bo,Cy,Di / Ada,Cy / Bo,Cy,Ada / Bo,Di => neighbours 1 2 or edges 1 2 or memberships "
    "none 1 or edges 1 3?",
    "People have several rows, as in a list of ties.",
)
def people_have_several_rows(meaning: Meaning) -> bool:
    is_headed = meaning.second.mentions(words.CONTACTS) and meaning.share_with_a_row > 0
    is_log = meaning.name_list is not None or (is_headed and meaning.first.holds_names)
    return not meaning.first.is_unique and not is_log


@RULES.ask(
    -1,
    "K1,K2,K3 / Al,Bo,Cy / Bo,Cy,Di / Cy,Di,Al => neighbours 1 2?",
    "All the columns are headed alike, so everyone in a row may be tied.",
)
def first_is_one_of_the_series(meaning: Meaning) -> int:
    table, stem = meaning.table, words.stem(meaning.first.heading)
    if table.header is None:  # A title such as "People" hints at the same.
        titles = table.grid.rows[table.grid.comments : table.body.start]
        return bool(titles) and words.means(titles[-1][0], words.PERSONS)
    return 4 * (bool(stem) and stem == words.stem(meaning.second.heading) and len(meaning.ends) > 2)


@RULES.add(-6, "Name,Age 1,Age 2 / 1,2,3 / 2,3,1 / 3,1,2 => vertices")
def one_header_is_not_a_person(meaning: Meaning) -> bool:
    return is_headed_otherwise(meaning.first) or is_headed_otherwise(meaning.second)
