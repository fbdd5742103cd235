"""Finds and splits cells that hold several names, such as "Bo; Cy".

Here a mark is a separator inside a cell. `key` is the column that names each row's own person. Of a
column, `texts` are the distinct cells and `names` their normalised forms.
"""

import re
from collections import Counter
from collections.abc import Container
from dataclasses import dataclass

from shapley_gui.formats.meaning.columns import NEARLY_ALL, ColumnProfile, Content
from shapley_gui.formats.meaning.parties import ANY_MARK, COMMON_MARK, holds_sentences
from shapley_gui.formats.syntax import vocabulary as words
from shapley_gui.formats.syntax.names import name_key

_SURE_MARK = re.compile(r"[;|\n]")  # These marks are never part of one name.
_MARK_OR_SPACE = re.compile(r"[;|,\s]")
_BRACKETED = re.compile(r"[\[{](.*)[\]}]|c?\((.*)\)", re.DOTALL)  # As Python and R print lists.
_CELLS_TRIED = 300
_SHARE_OF_LISTS = 0.25  # The share of the cells that must split, where the evidence is weak.
_SHARE_KNOWN = 0.6  # The share of the pieces that must be known. Others may have no row.


@dataclass(frozen=True)
class NameList:
    """How the cells of one column are split."""

    marks: re.Pattern[str]
    has_known_names: bool = False  # Whether most pieces also stand alone as names.
    has_recurring_names: bool = False  # Whether pieces recur in lists of several lengths.

    @property
    def is_sure(self) -> bool:
        """Whether the pieces themselves, and not just the marks, show that the cells are lists."""
        return self.has_known_names or self.has_recurring_names

    def split(self, text: str, whole_names: Container[str] = ()) -> list[str]:
        """Returns the names in a cell such as "['Bo', 'Cy']". Any of `whole_names` stays whole."""
        if text in whole_names:
            return [text]
        inside = _BRACKETED.fullmatch(text)
        listed, padding = (inside[1] or inside[2] or "", " '\"") if inside else (text, None)
        pieces = (piece.strip(padding) for piece in self.marks.split(listed))
        return [piece for piece in pieces if piece]


COMMON_MARKS, ALL_MARKS = NameList(COMMON_MARK), NameList(ANY_MARK)


def find_name_list(key: ColumnProfile, column: ColumnProfile) -> NameList | None:
    """Returns how to split the cells of `column` into names, or None if they are not lists.

    The marks win that give most known names: those that fill a whole cell in `key` or `column`.
    Failing that, cells that merely look like lists will do. A comma or a space may be part of one
    name, as in "Lind, A.", so it needs more proof.
    """
    texts = [text for text in list(column.texts)[:_CELLS_TRIED] if name_key(text) not in key.names]
    is_measure = column.holds_numbers and not column.mentions(words.CONTACTS)
    if column.content is Content.TIMES or (is_measure and len(column.numbers) == len(column.texts)):
        return None
    best, most_known, names, is_prose = None, 0, key.names | column.names, holds_sentences(column)
    if is_prose and not key.holds_names:
        return None
    for marks in (_SURE_MARK, COMMON_MARK, ANY_MARK, _MARK_OR_SPACE):
        split = NameList(marks, has_known_names=True)
        lists = [each for each in map(split.split, texts) if len(each) > 1]
        if not lists or (marks is _MARK_OR_SPACE and len(lists) < _SHARE_OF_LISTS * len(texts)):
            continue
        pieces = Counter(name_key(piece) for each in lists for piece in each)
        known = sum(n for name, n in pieces.items() if name in names)
        share = known / pieces.total()
        min_share = NEARLY_ALL if marks is _MARK_OR_SPACE else _SHARE_KNOWN
        # By count, since marks that split only some of the cells can be right about all of those.
        if known > most_known and share >= min_share:
            best, most_known = split, known
        elif best is None and not is_prose and marks in (_SURE_MARK, COMMON_MARK):
            recur = len({*map(len, lists)}) > 1 and len(pieces) < pieces.total()
            if _look_like_lists(marks, key, column, [*map(len, lists)]):
                best = NameList(marks, has_recurring_names=recur)
    return best


def _look_like_lists(
    marks: re.Pattern[str], key: ColumnProfile, column: ColumnProfile, lengths: list[int]
) -> bool:
    """Whether cells that `marks` splits into `lengths` unknown names still look like lists."""
    varies = len(set(lengths)) > 1 or len(lengths) < len(column.texts)
    is_headed = column.mentions(words.CONTACTS | words.PERSONS)
    is_plural = is_headed and column.heading.lower().endswith("s")
    may_be_surnames = not is_plural or not varies or any("," in text for text in key.texts)
    if marks is COMMON_MARK and max(lengths) == 2 and may_be_surnames:
        return False
    are_many = len(lengths) >= _SHARE_OF_LISTS * min(len(column.texts), _CELLS_TRIED)
    return are_many and (varies or is_headed or column.mentions(words.OCCASIONS))
