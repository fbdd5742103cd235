"""Evidence that the rows list who took part in what."""

from shapley_gui.formats.meaning.answers import answers_are_heeded
from shapley_gui.formats.meaning.columns import SHARE_OF_NAMES, Content
from shapley_gui.formats.meaning.evidence.rule import RuleSet
from shapley_gui.formats.meaning.local_numbers import owner_of_numbers
from shapley_gui.formats.meaning.meanings import EACH_END, Meaning
from shapley_gui.formats.meaning.parties import is_headed_otherwise
from shapley_gui.formats.options import Side
from shapley_gui.formats.syntax import vocabulary as words

RULES = RuleSet()
_FEWEST_BARE_ROWS = 10


@RULES.add(5, "Name,Event / 1,7 / 1,8 / 2,7 => memberships 1 2")
def headed_as_person_and_event(meaning: Meaning) -> bool:
    first, second = meaning.first, meaning.second
    if first.is_event == second.is_event:
        return meaning.is_wide and meaning.side is Side.COLUMNS and meaning.profile.has_header
    people = first if second.is_event else second
    if meaning.is_wide:
        return not is_headed_otherwise(people)
    has_other_person = any(column.mentions(words.PERSONS) for column in meaning.unread)
    is_only_one = people is first and len(meaning.unread) <= 1 and not has_other_person
    is_person = people.mentions(words.PERSONS) or is_only_one
    return is_person and not people.is_unique


@RULES.add(3, "Id,Attendees,Notes / M1,Ada;Bo;Cy,old / M2,Bo;Di,new => memberships 1 2")
def rows_list_several_people(meaning: Meaning) -> bool:
    return (
        meaning.lists_groups
        and meaning.side is Side.COLUMNS
        and meaning.second.mentions(words.PERSONS)
    )


@RULES.add(1, "Name,Pub / Al,Ox / Bo,Ox / Bo,Fox => edges 1 2 or memberships 1 2 or vertices?")
def both_sides_repeat_and_never_meet(meaning: Meaning) -> bool:
    first, second, has_header = meaning.first, meaning.second, meaning.profile.has_header
    if meaning.is_wide:
        are_ragged = second.holds_names and len({len(row) for _, row in meaning.rows}) > 1
        repeat = max(meaning.partners.values(), default=0) > 1
        return (has_header or are_ragged) and repeat and not meaning.share_with_a_row
    if not (first.holds_names or second.holds_names):
        return owner_of_numbers(meaning) == EACH_END
    is_telling = has_header or len(first.cells) >= _FEWEST_BARE_ROWS
    return is_telling and first.repeats and second.repeats and not meaning.overlap.exists


@RULES.add(
    -6,
    "Case,Suspect,Seen with / C1,Ada,Bo / C1,Bo,Di / C2,Ada,Di => edges 2 3",
    "Two columns share their names, as the ends of ties do.",
)
def columns_are_ends(meaning: Meaning) -> bool:
    profile, members = meaning.profile, {*meaning.ends[1:]}
    if meaning.first.holds_names and meaning.share_with_a_row >= SHARE_OF_NAMES:
        return True
    sharing = [
        p
        for p in profile.sharing_pairs
        if profile[p[0]].holds_names or profile.overlap(*p).avoids_loops
    ]
    pairs = [{*pair} for pair in (*profile.named_ends, *sharing) if {*pair} != {*meaning.ends}]
    are_members = meaning.lists_groups or meaning.side is Side.ROWS
    return any(not (are_members and pair <= members) for pair in pairs)


@RULES.add(
    -8,
    "Name,Meeting 1,Meeting 2 / Ada,1,0 / Bo,1,1 / Cy,0,1 => two-mode",
    "A column holds something else than people or events.",
)
def hold_something_else(meaning: Meaning) -> bool:
    """An event may go by its date, but a person does not."""
    people, events = (meaning.first, meaning.second)[:: 1 if meaning.side is Side.ROWS else -1]
    has_zeros = len(meaning.ends) > 2 and events.holds_numbers and 0 in events.numbers.values()
    are_cells = has_zeros or (meaning.is_wide and set(meaning.partners) <= {"0", "1", "x"})
    is_value = events.content in (Content.MEASURES, Content.YES_AND_NO)
    is_value = is_value or events.mentions(words.QUANTITIES)
    are_marks = people.is_binary or (events.is_binary and meaning.table.has_further_columns)
    return are_cells or are_marks or is_value or people not in meaning.profile.parties


@RULES.add(
    1,
    "Name,Event,Attended / A,E,1 / A,F,0 / A,G,0 / B,E,1 / B,F,1 / B,G,0 / C,E,0 / C,F,1 / "
    "C,G,0 / D,E,0 / D,F,0 / D,G,1 => memberships 1 2 if",
    "Everyone is listed with every event, and a column may say who took part.",
)
def answers_say_who_took_part(meaning: Meaning) -> int:
    return min(answers_are_heeded(meaning), headed_as_person_and_event(meaning))


@RULES.ask(
    -2,
    "Id,Boss,Gang / 7,Ada,North / 8,Ada,South / 9,Bo,South => memberships 2 3 or vertices?",
    "Another column gives each row an id or a name of its own.",
)
def rows_describe_something_else(meaning: Meaning) -> bool:
    key = meaning.profile.key
    if key is None or meaning.is_wide or key.index in meaning.ends:
        return False
    return key.is_unique and (key.means(words.VERTICES) or key in meaning.profile.unique_names)
