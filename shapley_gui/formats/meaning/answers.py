"""For lists that name every pair, with a column that answers whether the pair is tied."""

from collections import defaultdict
from dataclasses import replace

from shapley_gui.formats.grids.grid import cell
from shapley_gui.formats.meaning.cells import cell_value, says_no
from shapley_gui.formats.meaning.columns import ColumnProfile, Content, is_nearly_all
from shapley_gui.formats.meaning.meanings import Meaning
from shapley_gui.formats.options import TableKind
from shapley_gui.formats.syntax import vocabulary as words
from shapley_gui.formats.syntax.numbers import is_missing

_MOST_ROWS_PAIRED = 20_000
_MOST_WORDED_ANSWERS = 6
_MOST_COLUMNS_AN_ANSWER = 8
"""Among more columns than this, some will hold zeros for reasons of their own."""
_SHARE_LEFT_OPEN = 0.25
"""Where so many strengths are missing, an open cell may well mean "no tie"."""
_FEWEST_ROWS_A_PERSON = 1.5
"""Even groups of four have three ties for every two people."""
_FEWEST_PEOPLE = 4
"""That three people are all tied to each other is nothing unusual."""


def with_answers(plain: Meaning, *, is_strength_chosen: bool) -> list[Meaning]:
    """The list as a survey in which some rows say "no tie", as it stands, or both."""
    strength = None if plain.strength is None else plain.profile[plain.strength]
    if strength and _strengths_are_answers(plain, strength, is_chosen=is_strength_chosen):
        return [replace(plain, strength=None, answers=(strength.index,))]
    if is_strength_chosen or (strength and _has_written_no(strength)):
        return [plain]
    columns = [column for column in plain.unread if _holds_answers(plain, column)]
    if columns and (strength or not lists_every_pair(plain)):
        columns = [column for column in columns if _is_headed_as_answer(column)]
    headed = [column for column in columns if column.mentions(words.BONDS)]
    if headed or len(columns) * _MOST_COLUMNS_AN_ANSWER < len(plain.unread):
        columns = headed
    rows = zip(*(column.cells for column in columns), strict=True)
    if not any(all(map(says_no, row)) for row in rows):
        return [plain]
    return [replace(plain, strength=None, answers=tuple(each.index for each in columns)), plain]


def answers_are_heeded(meaning: Meaning) -> int:
    """Where every pair is listed: 1 if the answers are headed as such, -1 if they go unread."""
    columns = [meaning.profile[at] for at in meaning.answers]
    if not columns:
        unread = (_holds_answers(meaning, column) for column in meaning.unread)
        return -(not meaning.is_wide and any(unread) and lists_every_pair(meaning))
    are_headed = all(column.mentions(words.BONDS | words.STRENGTHS) for column in columns)
    lists_loops = len(columns) == 1 and meaning.overlap.loops >= _FEWEST_PEOPLE - 1
    return (are_headed or lists_loops) and lists_every_pair(meaning)


def _strengths_are_answers(meaning: Meaning, column: ColumnProfile, *, is_chosen: bool) -> bool:
    """Whether an open cell among the strengths means "no tie", and not "strength unknown"."""
    if column.content is Content.YES_AND_NO:
        return True
    left_open = len(column.cells) - column.texts.total()
    are_gaps = _has_written_no(column) or left_open >= _SHARE_LEFT_OPEN * len(column.cells)
    may_be = is_chosen if column.holds_names else left_open > 0 and are_gaps
    return may_be and _holds_answers(meaning, column) and lists_every_pair(meaning)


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
        return len(texts) <= _MOST_WORDED_ANSWERS and not is_remark
    return column.content is not Content.TIMES and not column.holds_serials


def _is_headed_as_answer(column: ColumnProfile) -> bool:
    """As "Knows" or "is_edge" is above yes and no, and "Strong tie" is not."""
    is_binary = column.content is Content.YES_AND_NO or set(column.numbers.values()) == {0, 1}
    heading = frozenset(words.header_words(column.heading)) - {"is", "has", "exists", "present"}
    return is_binary and _has_written_no(column) and bool(heading) and heading <= words.TIE_WORDS


def _has_written_no(column: ColumnProfile) -> bool:
    """Whether some cell says 0 or no, and is not merely left open."""
    return any(cell_value(text) == 0 and not is_missing(text) for text in column.texts)


def lists_every_pair(meaning: Meaning) -> bool:
    """Whether the rows pair everyone with everyone, or everyone within each of several groups."""
    table, (one, other) = meaning.table, meaning.ends[:2]
    if len(meaning.first.names | meaning.second.names) * _FEWEST_ROWS_A_PERSON > len(table.body):
        return False
    if len(table.body) > _MOST_ROWS_PAIRED:
        size = len(meaning.first.searched_texts | meaning.second.searched_texts)
        if is_nearly_all(len(table.body), size * (size - 1) / 2):
            return True
    rows = table.grid.rows[table.body.start : table.body.start + _MOST_ROWS_PAIRED]
    pairs = {pair for row in rows if all(pair := (cell(row, one), cell(row, other)))}
    firsts, seconds = {name for name, _ in pairs}, {name for _, name in pairs}
    fewer, more = sorted((len(firsts), len(seconds)))
    is_roster = len(pairs) >= fewer * more - len(firsts & seconds)
    if is_roster and fewer > 2 and more >= _FEWEST_PEOPLE:
        return True  # Each respondent was asked about the same people.
    return meaning.kind is TableKind.EDGES and _form_cliques(pairs)


def _form_cliques(pairs: set[tuple[str, str]]) -> bool:
    """In a clique, everyone's circle is the same as that of its best connected member."""
    circles: defaultdict[str, set[str]] = defaultdict(set)
    for pair in pairs:
        circles[pair[0]].update(pair)
        circles[pair[1]].update(pair)
    shared = possible = in_cliques = 0
    for circle in circles.values():
        widest = circles[max(circle, key=lambda name: (len(circles[name]), name))]
        shared, possible = shared + len(circle) - 1, possible + len(widest) - 1
        in_cliques += len(circle) >= _FEWEST_PEOPLE and circle <= widest
    return is_nearly_all(shared, possible) and in_cliques * 2 > len(circles)
