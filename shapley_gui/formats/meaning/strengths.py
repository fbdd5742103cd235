"""Finds the column that gives a listed tie's strength (edge weight), or says whether it is a tie.

A survey may list every pair of people, with answers beside them: columns that say which pairs are
tied. A cell `says_no` if it is 0, a word for no, or missing. A `Meaning` is one way to read the
table: `first` and `second` are its columns of people, and `unread` those that it does not use.
"""

from collections import defaultdict
from dataclasses import replace

from shapley_gui.formats.grids.grid import cell, column_of
from shapley_gui.formats.meaning.cells import says_no
from shapley_gui.formats.meaning.columns import ColumnProfile, Content, is_nearly_all
from shapley_gui.formats.meaning.meanings import Meaning
from shapley_gui.formats.options import TableKind
from shapley_gui.formats.syntax import vocabulary as words

_PERIODS = words.TIMES | words.MOMENTS | {"phase", "round", "week", "quarter", "stage", "season"}
_NOT_STRENGTHS = _PERIODS | words.RELATIONS | words.TRAITS | words.SERIALS
_MAX_ROWS_PAIRED = 20_000  # For speed. A longer table is judged by its number of rows.
_MAX_WORDED_ANSWERS = 6  # More distinct words are remarks.
_MAX_COLUMNS_PER_ANSWER = 8  # Among more unread columns, only a heading identifies answers.
_MIN_MISSING_SHARE = 0.25  # If this share of the strengths is missing, a gap may mean "no tie".
_MIN_PEOPLE = 4  # That three people are all tied to each other is nothing unusual.
_MIN_ROWS_PER_PERSON = 1.5  # Even groups of four have three ties for every two people.


def guess_strength(meaning: Meaning) -> int | None:
    """Returns the column headed as strengths, else one of amounts right after the ends, or None."""
    profile, table = meaning.profile, meaning.table
    others = [at for at in table.used if at not in meaning.ends and at != meaning.within]
    named = words.find([table.heading(at) for at in others], words.WEIGHTS, words.STRENGTHS)
    if named is not None:
        column = profile[others[named]]
        if column.means(words.WEIGHTS) or column.holds_numbers:
            return column.index
    after = [at for at in others if at > max(meaning.ends)]
    if not after or meaning.kind is not TableKind.EDGES:
        return None
    column = profile[after[0]]
    is_flag = column.is_binary and not meaning.has_default_ends and len(others) > 2
    is_counter = profile.has_header and column.is_rising and not column.repeats
    is_serial = (column.holds_serials or is_counter) and not column.mentions(words.QUANTITIES)
    if is_flag or is_serial or not column.holds_numbers or "unweighted" in table.grid.comment_text:
        return None
    if not profile.has_header or column.mentions(words.STRENGTHS):
        return column.index
    is_count = words.header_words(column.heading)[1:2] == ("of",)  # As "Number of calls".
    is_quantity = is_count or not column.mentions(_NOT_STRENGTHS)
    is_positive = all(column.numbers.get(text, 0) > 0 for text in column.cells if text)
    if len(after) > 1 or not is_quantity or not is_positive:
        return None
    return None if "0" in column_of(table.rows, column.index) else column.index  # In any row.


def with_answers(plain: Meaning, *, is_strength_chosen: bool) -> list[Meaning]:
    """Returns a variant of `plain` that reads answers, `plain` itself, or both in that order."""
    strength = None if plain.strength is None else plain.profile[plain.strength]
    if strength and _strengths_are_answers(plain, strength, is_chosen=is_strength_chosen):
        return [replace(plain, strength=None, answers=(strength.index,))]
    if is_strength_chosen or (strength and any(map(says_no, strength.texts))):
        return [plain]  # The user or the strengths have already said which pairs are tied.
    columns = [column for column in plain.unread if _holds_answers(plain, column)]
    if columns and (strength or not lists_every_pair(plain)):
        columns = [column for column in columns if _is_headed_as_answer(column)]
    headed = [column for column in columns if column.mentions(words.BONDS)]
    if headed or len(columns) * _MAX_COLUMNS_PER_ANSWER < len(plain.unread):
        columns = headed
    rows = zip(*(column.cells for column in columns), strict=True)
    if not any(all(map(says_no, row)) for row in rows):
        return [plain]
    return [replace(plain, strength=None, answers=tuple(each.index for each in columns)), plain]


def answers_are_heeded(meaning: Meaning) -> int:
    """Returns 1 if every pair is listed and clear answers are read, -1 if any are left, else 0."""
    columns = [meaning.profile[at] for at in meaning.answers]
    if not columns:
        unread = (_holds_answers(meaning, column) for column in meaning.unread)
        return -(not meaning.is_wide and any(unread) and lists_every_pair(meaning))
    are_headed = all(column.mentions(words.BONDS | words.STRENGTHS) for column in columns)
    lists_loops = len(columns) == 1 and meaning.overlap.loops >= _MIN_PEOPLE - 1
    return (are_headed or lists_loops) and lists_every_pair(meaning)


def _strengths_are_answers(meaning: Meaning, column: ColumnProfile, *, is_chosen: bool) -> bool:
    """Whether an empty cell among the strengths means "no tie", and not "strength unknown"."""
    missing_share = 1 - column.texts.total() / max(len(column.cells), 1)
    are_many_missing = missing_share >= _MIN_MISSING_SHARE
    are_gaps = are_many_missing or (missing_share and any(map(says_no, column.texts)))
    may_be = is_chosen if column.holds_names else bool(are_gaps)
    is_survey = may_be and _holds_answers(meaning, column) and lists_every_pair(meaning)
    return column.holds_marks or is_survey


def _holds_answers(meaning: Meaning, column: ColumnProfile) -> bool:
    """Whether the column says yes to some pairs of different people, and no to others."""
    if not any(map(says_no, {*column.cells})):
        return False
    rows = zip(meaning.first.keys, meaning.second.keys, column.cells, strict=True)
    texts = {text for one, other, text in rows if one != other or meaning.kind != TableKind.EDGES}
    if {says_no(text) for text in texts} != {True, False}:
        return False
    if column.holds_names:  # Such as "friend", "enemy" and "none", but not the odd remark.
        is_remark = "" in texts and not column.mentions(words.BONDS)
        return len(texts) <= _MAX_WORDED_ANSWERS and not is_remark
    return column.content is not Content.TIMES and not column.holds_serials


def _is_headed_as_answer(column: ColumnProfile) -> bool:
    """Whether a heading like "Knows" or "is_edge" (not "Strong tie") stands above yes and no."""
    is_binary = column.holds_marks or set(column.numbers.values()) == {0, 1}
    heading = frozenset(words.header_words(column.heading)) - {"is", "has", "exists", "present"}
    is_headed = bool(heading) and heading <= words.TIE_WORDS
    return is_binary and is_headed and any(map(says_no, column.texts))


def lists_every_pair(meaning: Meaning) -> bool:
    """Whether the rows pair everyone with everyone, or everyone within each of several groups."""
    first, second, body = meaning.first, meaning.second, meaning.table.body
    if len(first.names | second.names) * _MIN_ROWS_PER_PERSON > len(body):
        return False
    if len(body) > _MAX_ROWS_PAIRED:
        size = len(first.searched_texts | second.searched_texts)
        if is_nearly_all(len(body), size * (size - 1) / 2):
            return True
    rows = meaning.table.grid.rows[body.start : body.start + _MAX_ROWS_PAIRED]
    pairs = set(filter(all, ((cell(row, first.index), cell(row, second.index)) for row in rows)))
    firsts, seconds = {name for name, _ in pairs}, {name for _, name in pairs}
    fewer, more = sorted((len(firsts), len(seconds)))
    is_roster = len(pairs) >= fewer * more - len(firsts & seconds)
    if is_roster and fewer > 2 and more >= _MIN_PEOPLE:
        return True  # Each respondent was asked about the same people.
    return meaning.kind is TableKind.EDGES and _form_cliques(pairs)


def _form_cliques(pairs: set[tuple[str, str]]) -> bool:
    """Whether the pairs form nearly complete, separate groups, mostly of `_MIN_PEOPLE` or more.

    Each person's closed neighbourhood is compared with that of their best connected contact.
    """
    neighbourhoods: defaultdict[str, set[str]] = defaultdict(set)
    for pair in pairs:
        neighbourhoods[pair[0]].update(pair)
        neighbourhoods[pair[1]].update(pair)
    shared = possible = in_cliques = 0
    for own in neighbourhoods.values():
        widest = neighbourhoods[max(own, key=lambda name: (len(neighbourhoods[name]), name))]
        shared, possible = shared + len(own) - 1, possible + len(widest) - 1
        in_cliques += len(own) >= _MIN_PEOPLE and own <= widest
    return is_nearly_all(shared, possible) and in_cliques * 2 > len(neighbourhoods)
