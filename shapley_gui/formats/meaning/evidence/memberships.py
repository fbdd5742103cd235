"""Scoring rules for reading a table as a list of who took part in what.

A rule's result multiplies its points. The people are in the column `first` if `side` is ROWS, and
otherwise the events are. A row's `partners` are its values from `second` on. The list `is_wide` if
a row can hold several, and `share_with_a_row` is the share of them that also occur in `first`.
"""

from shapley_gui.formats.meaning.columns import SHARE_OF_NAMES, Content
from shapley_gui.formats.meaning.evidence.rule import RuleSet
from shapley_gui.formats.meaning.local_numbers import number_different_things
from shapley_gui.formats.meaning.meanings import Meaning
from shapley_gui.formats.meaning.parties import is_headed_otherwise
from shapley_gui.formats.meaning.strengths import answers_are_heeded
from shapley_gui.formats.options import TwoModeSide
from shapley_gui.formats.syntax import vocabulary as words

RULES = RuleSet()
_MIN_ROWS_WITHOUT_HEADER = 10  # In fewer rows without a header, ends may share no name by chance.


@RULES.add(5)
def headed_as_person_and_event(meaning: Meaning) -> bool:
    """Whether one column, or each row of a wide list, is an event, and the rest could be people."""
    first, second = meaning.first, meaning.second
    if first.is_event == second.is_event:
        rows_are_events = meaning.is_wide and meaning.side is TwoModeSide.COLUMNS
        return rows_are_events and meaning.profile.has_header
    people = first if second.is_event else second
    if meaning.is_wide:
        return not is_headed_otherwise(people)
    has_other_person = any(column.mentions(words.PERSONS) for column in meaning.unread)
    is_only_one = people is first and len(meaning.unread) <= 1 and not has_other_person
    return (people.mentions(words.PERSONS) or is_only_one) and not people.is_unique


@RULES.add(3)
def rows_list_several_people(meaning: Meaning) -> bool:
    """Whether each row lists a group under a heading such as "Attendees"."""
    are_people = meaning.side is TwoModeSide.COLUMNS and meaning.second.mentions(words.PERSONS)
    return meaning.lists_groups and are_people


@RULES.add(1)
def both_sides_repeat_and_never_meet(meaning: Meaning) -> bool:
    """Whether values recur in both columns, and no person or thing is in both.

    In a wide list only the partners need recur. Two columns of numbers must instead be numbered
    apart, as accounts and branches are.
    """
    first, second, has_header = meaning.first, meaning.second, meaning.profile.has_header
    if meaning.is_wide:
        are_ragged = second.holds_names and len(meaning.row_lengths) > 1
        repeat = max(meaning.partners.values(), default=0) > 1
        return (has_header or are_ragged) and repeat and not meaning.share_with_a_row
    if not (first.holds_names or second.holds_names):
        return number_different_things(meaning)
    can_judge = has_header or len(first.cells) >= _MIN_ROWS_WITHOUT_HEADER
    return can_judge and first.repeats and second.repeats and not meaning.overlap.exists


@RULES.add(-6, "Two columns share their names, as the ends of ties do.")
def columns_are_ends(meaning: Meaning) -> bool:
    """Whether these columns share their names, or another pair does or is headed From and To."""
    profile = meaning.profile
    if meaning.first.holds_names and meaning.share_with_a_row >= SHARE_OF_NAMES:
        return True
    sharing = profile.sharing_pairs
    convincing = [
        p for p in sharing if profile[p[0]].holds_names or profile.overlap(*p).avoids_loops
    ]
    pairs = [{*pair} for pair in (*profile.named_ends, *convincing) if {*pair} != {*meaning.ends}]
    # Columns of partners may share values among themselves, so such pairs do not count.
    members = meaning.ends[1:] if meaning.lists_groups or meaning.side is TwoModeSide.ROWS else ()
    return any(not pair.issubset(members) for pair in pairs)


@RULES.add(-8, "A column holds something else than people or events.")
def hold_something_else(meaning: Meaning) -> bool:
    """Whether the events' column holds yes and no or quantities, or the other names no people."""
    first, second = meaning.first, meaning.second
    people, events = (first, second) if meaning.side is TwoModeSide.ROWS else (second, first)
    has_zeros = len(meaning.ends) > 2 and events.holds_numbers and 0 in events.numbers.values()
    are_cells = has_zeros or (meaning.is_wide and set(meaning.partners) <= {"0", "1", "x"})
    is_quantity = events.content is Content.MEASURES or events.mentions(words.QUANTITIES)
    are_marks = events.holds_marks or (events.is_binary and meaning.table.has_further_columns)
    are_people = people in meaning.profile.parties and not people.is_binary
    return are_cells or are_marks or is_quantity or not are_people


@RULES.add(1, "Everyone is listed with every event, and a column may say who took part.")
def answers_say_who_took_part(meaning: Meaning) -> int:
    """Scores a table that pairs everyone with every event, and has a column of yes and no.

    Returns 1 if that column is read and the ends are headed as people and events, -1 if it is left
    unread, and otherwise 0.
    """
    return min(answers_are_heeded(meaning), headed_as_person_and_event(meaning))


@RULES.add(-2, "Another column gives each row an id or a name of its own.", asks=True)
def rows_describe_something_else(meaning: Meaning) -> bool:
    """Whether a third column identifies the rows, as in a table of people."""
    key = meaning.profile.key
    if key is None or meaning.is_wide or key.index in meaning.ends:
        return False
    return key.is_unique and (key.means(words.VERTICES) or key in meaning.profile.row_names)
