"""Reads the numbers in a table's cells, with one decimal mark (point or comma) for them all.

A `NumberText` is a cell that a workbook stored as a number, so its mark is always a point.
"""

from collections.abc import Collection

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.grids.grid import Grid
from shapley_gui.formats.meaning.table import Table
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


def mostly_numbers(cells: Collection[str]) -> bool:
    """Whether at least half of the cells that have a value are numbers."""
    present = [text for text in cells if not is_missing(text)]
    return bool(present) and sum(map(is_number, present)) * 2 >= len(present)


def decimal_mark(context: ReadContext, grid: Grid, texts: Collection[str]) -> str:
    """Returns the decimal mark, "." or ",", for these cells.

    It is the user's choice, or else what an unambiguous number shows, or else a guess from the
    file's column separator. A doubtful guess, as for 1,234, adds a notice for the user.
    """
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
    """Maps each distinct cell to its value, or to None if it is no number.

    All are read with the one `decimal_mark`, which may add a notice.
    """
    texts: dict[str, None] = dict.fromkeys(context.cancellable(cells))
    mark = decimal_mark(context, grid, texts)
    return {
        text: number_or_none(text, None if isinstance(text, NumberText) else mark)
        for text in context.cancellable(texts)
    }


def with_decimal_points(
    context: ReadContext, table: Table, column: int, cells: list[str]
) -> list[str]:
    """Returns `cells`, which come from `column`, with their numbers rewritten with decimal points.

    They are returned unchanged unless the column is mostly numbers and some cell has a comma.
    """
    if not mostly_numbers(table.sampled(column)) or not any("," in text for text in cells):
        return cells
    values = numbers_by_text(context.with_own_notices(), table.grid, cells)
    return [text if (value := values[text]) is None else number_as_text(value) for text in cells]
