"""Scoring rules for reading a table as adjacency lists: a person and all their contacts in a row.

A rule's result multiplies its points. `first` is the column of the people, and `second` that of
their first contacts (`partners`). `name_list` is set if a cell lists several, as "Bo; Cy" does.
`rows` samples (person, contacts), and `share_with_a_row` is the share of contacts with a row.
"""

from shapley_gui.formats.meaning.columns import NEARLY_ALL, SHARE_OF_NAMES, is_nearly_all
from shapley_gui.formats.meaning.evidence.rule import RuleSet
from shapley_gui.formats.meaning.meanings import Meaning
from shapley_gui.formats.meaning.parties import is_headed_otherwise
from shapley_gui.formats.syntax import vocabulary as words

RULES = RuleSet()
_ROWS_PER_OUTLIER = 20  # One longer row in this many is a mistake, not a list.
_MIN_ROWS_WITHOUT_HEADER = 6  # In fewer rows without a header, numbers recur by chance.
_ROWS_PER_PARTNER, _ENOUGH_PARTNERS = 3, 10  # Fewer distinct numbers are codes, and not contacts.


def _are_plain_lists(meaning: Meaning) -> bool:
    """Whether hardly a row names anyone twice. Zeros may pad a row."""
    rows = [[name, *(other for other in others if other != "0")] for name, others in meaning.rows]
    return is_nearly_all(sum(len(set(row)) == len(row) for row in rows), len(rows))


@RULES.add(-4, "Only the odd row is longer, so a name there may hold the separator.")
def only_the_odd_row_is_longer(meaning: Meaning) -> bool:
    """Whether a table without a header holds pairs, except for a few rows with one more cell."""
    longer = sum(len(others) > 1 for _, others in meaning.rows)
    are_few = longer <= 1 + len(meaning.rows) // _ROWS_PER_OUTLIER
    is_bare = not meaning.name_list and not meaning.profile.has_header
    return is_bare and are_few and max(meaning.row_lengths) <= 2


@RULES.add(4)
def headed_as_contacts(meaning: Meaning) -> bool:
    """Whether a heading like "Friends" stands above values of the same type as the people."""
    are_names = meaning.second.holds_names and not all(map(str.isdigit, meaning.partners))
    return meaning.second.mentions(words.CONTACTS) and meaning.first.holds_names == are_names


@RULES.add(1)
def one_row_a_person(meaning: Meaning) -> bool:
    """Whether the people hardly repeat, and either there is a header or some contact has a row."""
    return meaning.first.is_unique and (meaning.share_with_a_row > 0 or meaning.profile.has_header)


@RULES.add(2)
def contacts_have_rows_of_their_own(meaning: Meaning) -> int:
    """Returns 2 if enough contacts have their own row, 3 if also headed "Q1", "Q2", and else 0."""
    profile, share, rows = meaning.profile, meaning.share_with_a_row, meaning.rows
    is_series = profile.has_header and len(profile.series(meaning.ends[1])) > 1
    if meaning.first.holds_names:
        # The first contact alone may be the other end of a tie, followed by its type.
        further = {other for _, others in rows for other in others[1:]}
        are_types = further and further.isdisjoint(meaning.first.names) and not is_series
        have_rows = share >= SHARE_OF_NAMES and not (are_types and meaning.table.is_fully_profiled)
        return (2 + is_series) * have_rows
    # Numbers recur by chance, so there must be many, and nearly all must have a row.
    can_judge = any((profile.has_header, meaning.name_list, len(rows) >= _MIN_ROWS_WITHOUT_HEADER))
    has_many = len(meaning.partners) >= min(len(rows) / _ROWS_PER_PARTNER, _ENOUGH_PARTNERS)
    if not profile.has_header and len(meaning.row_lengths) == 1:  # May be ties with strengths.
        has_many = share == 1 and not profile[meaning.ends[-1]].holds_codes
    have_rows = can_judge and has_many and share >= NEARLY_ALL and _are_plain_lists(meaning)
    return (2 + is_series) * have_rows


@RULES.add(3)
def rows_have_many_lengths(meaning: Meaning) -> bool:
    """Whether some contact has a row, and rows have more lengths than the two of a list of ties."""
    is_varied = len(meaning.row_lengths) > 2 and max(meaning.row_lengths) > 2
    return is_varied and meaning.share_with_a_row > 0 and _are_plain_lists(meaning)


@RULES.add(3)
def cells_surely_hold_lists(meaning: Meaning) -> bool:
    """Whether cells clearly list several names, which have rows or are headed as contacts."""
    are_people = meaning.share_with_a_row > 0 or meaning.second.mentions(words.CONTACTS)
    return meaning.name_list is not None and meaning.name_list.is_sure and are_people


@RULES.add(-4, "People have several rows, as in a list of ties.")
def people_have_several_rows(meaning: Meaning) -> bool:
    """Whether the first column repeats, unless this is a log of messages to several people."""
    is_headed = meaning.second.mentions(words.CONTACTS) and meaning.share_with_a_row > 0
    is_log = meaning.name_list is not None or (is_headed and meaning.first.holds_names)
    return not meaning.first.is_unique and not is_log


@RULES.add(-1, "All the columns are headed alike, so everyone in a row may be tied.", asks=True)
def first_is_one_of_the_series(meaning: Meaning) -> int:
    """Returns 4 for headings like "Member 1" to "Member 3", 1 for a title like "People", else 0."""
    table, stem = meaning.table, words.stem(meaning.first.heading)
    if table.header is None:
        titles = table.grid.rows[table.grid.comments : table.body.start]
        return bool(titles) and words.means(titles[-1][0], words.PERSONS)
    return 4 * (bool(stem) and stem == words.stem(meaning.second.heading) and len(meaning.ends) > 2)


@RULES.add(-6)
def one_header_is_not_a_person(meaning: Meaning) -> bool:
    """Whether the people or their contacts stand under a heading such as "Age"."""
    return is_headed_otherwise(meaning.first) or is_headed_otherwise(meaning.second)
