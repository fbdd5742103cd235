"""Checks a table's rows before they are read: for a footer, shifted cells and empty formulas.

A `Meaning` says how the table is read: its `ends` are the columns that name the two people of a tie
(edge). It `is_wide` if a row can hold several ties, and `runs_to_the_end` if rows of any length are
all names. A body is a range of positions in `grid.rows`, and `grid.numbers` are the rows' numbers
as the user sees them. To refuse is to raise `InputError`; `context.note` adds a notice for the
user.
"""

import re
from collections.abc import Container

from shapley_gui.errors import InputError
from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.grids.grid import Row, cell, filled_columns, formula_error
from shapley_gui.formats.meaning.meanings import Meaning
from shapley_gui.formats.meaning.table import Table
from shapley_gui.formats.options import TableKind
from shapley_gui.formats.syntax import vocabulary as words
from shapley_gui.formats.syntax.names import examples_of
from shapley_gui.formats.syntax.numbers import is_number
from shapley_gui.notices import counted

_ANNOUNCED_TIES = re.compile(r"(?:edges: |^% (?=\d+ \d+ \d+$))(\d{1,12})", re.MULTILINE)
_MAX_FOOTER_ROWS = 10
_MAX_WORDS_PER_NAME = 7


def rows_of_data(context: ReadContext, meaning: Meaning) -> range:
    """Returns the table's body without its footer.

    In a text file, refuses a row with too many cells and a last row that is cut short. Adds a
    notice if a comment announces more ties than there are rows.
    """
    grid = meaning.table.grid
    body = _without_footer(context, meaning)
    if body and grid.sheet is None and not meaning.runs_to_the_end:
        rows = grid.rows[body.start : body.stop]
        _check_long_rows(context, meaning, body, rows)
        if meaning.kind is not TableKind.NEIGHBOURS and not meaning.is_wide:
            _check_last_row(context, meaning, body, rows)
    announced = _ANNOUNCED_TIES.search(grid.comment_text)  # SNAP and KONECT, not always exactly.
    if announced and int(announced[1]) > len(body) and not meaning.is_wide:
        context.note(
            f"A comment announces {counted(int(announced[1]), 'tie')}, but the file lists "
            f"{len(body):,}. It may be cut short."
        )
    return body


def check_formulas(
    context: ReadContext, table: Table, columns: Container[int | None] | None
) -> None:
    """Refuses a workbook formula without a stored result in `columns`, or in any column if None.

    One in another column, above the header or in a last row of totals only gets a notice.
    """
    grid = table.grid
    if not grid.uncalculated:
        return
    last = grid.rows[-1]
    totals = grid.numbers[-1] if words.means(last[filled_columns(last)[0]], words.TOTALS) else 0
    top = 0 if table.header is None else grid.numbers[table.header]
    for number, column in grid.uncalculated:
        if number >= top and number != totals and (columns is None or column in columns):
            raise formula_error(context, grid, number, column)
    context.note(
        f"{counted(len(grid.uncalculated), 'formula')} in {grid.title}, outside the ties and "
        "weights, had no stored result and counted as empty."
    )


def too_many_cells(context: ReadContext, place: str, expected: str) -> InputError:
    """Returns the error for a row in which a stray separator has shifted the cells.

    `expected` completes the message, as "the header's 3" does.
    """
    return context.error(
        place,
        f"The row has more cells than {expected}.",
        "Put quotation marks around a name or number that holds the separator.",
        ("separator", "header_row"),
    )


def _without_footer(context: ReadContext, meaning: Meaning) -> range:
    """Returns the body without the totals and remarks at its end, and notes those."""
    table = meaning.table
    body = table.body
    while len(body) > 1 and len(table.body) - len(body) < _MAX_FOOTER_ROWS:
        if not _is_footer(meaning, body[-1]):
            break
        body = body[:-1]
    if texts := [row[filled_columns(row)[0]] for row in table.grid.rows[body.stop :]]:
        skipped = counted(len(texts), "row")
        context.note(f"Skipped {skipped} below the table ({examples_of(texts)}).", texts)
    return body


def _is_footer(meaning: Meaning, at: int) -> bool:
    """Whether the row at this position is a total, a remark or a ruled line, and not a tie."""
    rows = meaning.table.grid.rows
    ends = [text for column in meaning.ends if (text := cell(rows[at], column))]
    if len(ends) > 1 and words.means(ends[0], words.TOTALS) and is_number(ends[1]):
        return not any(ends[0] in other for other in rows[meaning.table.body.start : at])
    if len(ends) != 1:
        return False
    (text,) = ends
    is_remark = ": " in text or len(text.split()) > _MAX_WORDS_PER_NAME or not text.strip("`-=_*")
    return (is_remark and len(filled_columns(rows[at])) == 1) or words.means(text, words.TOTALS)


def _check_long_rows(context: ReadContext, meaning: Meaning, body: range, rows: list[Row]) -> None:
    """Refuses a row with filled cells past the header's last. `rows` are the rows of `body`.

    If every row has some, that only gets a notice, unless the header's last column holds the edge
    weights, which a decimal comma may have split.
    """
    width = len(meaning.table.headers)
    if not width or all(max(map(len, batch)) <= width for batch in context.batches(rows)):
        return
    long = [at for at, row in context.cancellable(enumerate(rows)) if any(row[width:])]
    if long and (len(long) < len(rows) or meaning.strength == width - 1):
        place = meaning.table.grid.place(body[long[0]])
        raise too_many_cells(context, place, f"the header's {width}")
    if long:
        context.note_choice(f"Each row has more cells than the {width} that the header names.")


def _check_last_row(context: ReadContext, meaning: Meaning, body: range, rows: list[Row]) -> None:
    """Refuses a file that stops in the middle of its last tie."""
    grid, needed = meaning.table.grid, max(meaning.ends) + 1
    ends_early = grid.ends_mid_line and body.stop == len(grid.rows) and len(rows[-1]) < needed
    if ends_early and all(len(row) >= needed for row in context.cancellable(rows[:-1])):
        raise context.truncated(grid.place(body[-1]), "The last row names only one end of a tie.")
