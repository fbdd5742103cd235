"""Finds the column that says how strong a listed tie is."""

from shapley_gui.formats.meaning.columns import ColumnProfile
from shapley_gui.formats.meaning.meanings import Meaning
from shapley_gui.formats.options import TableKind
from shapley_gui.formats.syntax import vocabulary as words

_PERIODS = frozenset({"phase", "round", "week", "quarter", "stage", "season"})
_NOT_STRENGTHS = (
    _PERIODS | words.TIMES | words.MOMENTS | words.RELATIONS | words.TRAITS | words.SERIALS
)


def guess_strength(meaning: Meaning) -> int | None:
    """One that is headed so; or else the one column of plain quantities that follows the ends."""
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
    if is_flag or not column.holds_numbers or "unweighted" in table.grid.comment_text:
        return None
    is_counter = profile.has_header and column.is_rising and not column.repeats
    if (column.holds_serials or is_counter) and not column.mentions(words.QUANTITIES):
        return None
    if not profile.has_header or column.mentions(words.STRENGTHS):
        return column.index
    if len(after) > 1 or (column.mentions(_NOT_STRENGTHS) and not _is_count(column)):
        return None
    is_positive = all(column.numbers.get(text, 0) > 0 for text in column.cells if text)
    return column.index if is_positive else None


def _is_count(column: ColumnProfile) -> bool:
    """As "Number of calls" is, though a "Number" is an id."""
    return words.header_words(column.heading)[1:2] == ("of",)
