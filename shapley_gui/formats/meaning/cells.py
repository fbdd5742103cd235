"""What the cells of a table say: numbers in the file's notation, and marks for a tie."""

import re
from collections.abc import Collection
from functools import lru_cache

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.grids.grid import Grid
from shapley_gui.formats.meaning.table import Table
from shapley_gui.formats.syntax.dates import read_dates
from shapley_gui.formats.syntax.names import examples_of
from shapley_gui.formats.syntax.numbers import (
    is_ambiguous,
    is_missing,
    is_number,
    number_as_text,
    number_or_none,
    shown_decimal_mark,
)
from shapley_gui.formats.syntax.spreadsheet_text import NumberText
from shapley_gui.notices import counted

_MARKS = {
    **dict.fromkeys(("x", "×", "✓", "✔", "•", "+", "y", "yes", "true", "ja", "oui", "wahr"), 1.0),
    **dict.fromkeys(("sí", "sì", "waar", "vrai"), 1.0),
    **dict.fromkeys(("no tie", "never", "onwaar", "faux"), 0.0),
    **dict.fromkeys(("n", "no", "false", "nein", "nee", "non", "falsch", "\\", "/"), 0.0),
}

_DIGIT, _TWO_NUMBERS = re.compile(r"\d"), re.compile(r"\d+[-/]\d+")
_RECENT_MONTH = re.compile(r"(?:19|20)\d\d-[01]\d")
_CLOCK = re.compile(
    r"\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]m)?(?: ?(?:z|utc|[+-]\d\d:?\d\d))?", re.I
)


def mark_value(text: str) -> float | None:
    """1 for a mark such as x, 0 for a dash or an empty cell, None for anything else."""
    return 0.0 if is_missing(text) else _MARKS.get(text.lower())


@lru_cache(maxsize=1 << 14)  # The cells of a sample are looked at many times.
def cell_value(text: str) -> float | None:
    value = None if text[:1].isalpha() else number_or_none(text)
    return mark_value(text) if value is None else value


def says_no(text: str) -> bool:
    """Whether a cell is 0, a word for no, empty or marked as missing."""
    return cell_value(text) == 0


def is_time(text: str) -> bool:
    """Whether a cell is a date, a time of day, or both. A bare number is none."""
    if is_number(text) or not _DIGIT.search(text):
        return False
    if _CLOCK.fullmatch(text) or _TWO_NUMBERS.fullmatch(text):  # 1203-11 is likelier an id.
        return ":" in text or _RECENT_MONTH.fullmatch(text) is not None
    return bool(read_dates([text], "").any())


def mostly_numbers(cells: Collection[str]) -> bool:
    present = [text for text in cells if not is_missing(text)]
    return bool(present) and sum(map(is_number, present)) * 2 >= len(present)


def decimal_mark(context: ReadContext, grid: Grid, texts: Collection[str]) -> str:
    """The user's choice, or what these figures show, or what goes with the separator."""
    typed = [text for text in context.cancellable(texts) if not isinstance(text, NumberText)]
    if mark := context.options.decimal or shown_decimal_mark(context.cancellable(typed)):
        return mark
    doubtful = [text for text in context.cancellable(typed) if is_ambiguous(text)]
    has_comma = any("," in text for text in doubtful)
    mark = "," if has_comma and grid.separator != "," else "."
    if doubtful and (has_comma or grid.separator == ";"):
        context.note_choice(
            f"In {counted(len(doubtful), 'figure')} ({examples_of(doubtful)}) the mark could be "
            "decimal or set off thousands. The decimal mark was taken to be the "
            f"{'comma' if mark == ',' else 'point'}."
        )
    return mark


def numbers_by_text(
    context: ReadContext, grid: Grid, cells: Collection[str]
) -> dict[str, float | None]:
    """The value of each distinct text; None where it is no number."""
    texts: dict[str, None] = dict.fromkeys(context.cancellable(cells))
    mark = decimal_mark(context, grid, texts)
    return {
        text: number_or_none(text, None if isinstance(text, NumberText) else mark)
        for text in context.cancellable(texts)
    }


def with_decimal_points(
    context: ReadContext, table: Table, column: int, cells: list[str]
) -> list[str]:
    """The cells of a column as they are kept: numbers with decimal commas get points."""
    if not mostly_numbers(table.sampled(column)) or not any("," in text for text in cells):
        return cells
    values = numbers_by_text(context.with_own_notices(), table.grid, cells)
    return [text if (value := values[text]) is None else number_as_text(value) for text in cells]
