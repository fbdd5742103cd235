"""Finds the last row of data in a list, and refuses rows that have lost their shape."""

import re

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.grids.grid import Row, cell, filled_columns
from shapley_gui.formats.meaning.meanings import Meaning
from shapley_gui.formats.options import TableKind
from shapley_gui.formats.syntax import vocabulary as words
from shapley_gui.formats.syntax.names import examples_of
from shapley_gui.formats.syntax.numbers import is_number
from shapley_gui.notices import counted

_ANNOUNCED_TIES = re.compile(r"(?:edges: |^% (?=\d+ \d+ \d+$))(\d{1,12})", re.MULTILINE)
_MOST_FOOTER_ROWS = 10


def rows_of_data(context: ReadContext, meaning: Meaning) -> range:
    """Their positions in the grid."""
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


def _without_footer(context: ReadContext, meaning: Meaning) -> range:
    table = meaning.table
    body = table.body
    while len(body) > 1 and len(table.body) - len(body) < _MOST_FOOTER_ROWS:
        if not _is_footer(meaning, body[-1]):
            break
        body = body[:-1]
    if texts := [row[filled_columns(row)[0]] for row in table.grid.rows[body.stop :]]:
        skipped = counted(len(texts), "row")
        context.note(f"Skipped {skipped} below the table ({examples_of(texts)}).", texts)
    return body


def _is_footer(meaning: Meaning, at: int) -> bool:
    rows = meaning.table.grid.rows
    ends = [text for column in meaning.ends if (text := cell(rows[at], column))]
    if len(ends) > 1 and words.means(ends[0], words.TOTALS) and is_number(ends[1]):
        return not any(ends[0] in other for other in rows[meaning.table.body.start : at])
    if len(ends) != 1:
        return False
    (text,) = ends
    is_remark = ": " in text or len(text.split()) > 7 or not text.strip("`-=_*")
    return (is_remark and len(filled_columns(rows[at])) == 1) or words.means(text, words.TOTALS)


def _check_long_rows(context: ReadContext, meaning: Meaning, body: range, rows: list[Row]) -> None:
    """A separator inside a name or a number shifts the cells after it."""
    width = len(meaning.table.headers)
    if not width or all(max(map(len, batch)) <= width for batch in context.batches(rows)):
        return
    long = [at for at, row in context.cancellable(enumerate(rows)) if any(row[width:])]
    if long and (len(long) < len(rows) or meaning.strength == width - 1):
        raise context.error(
            meaning.table.grid.place(body[long[0]]),
            f"The row has more cells than the header's {width}.",
            "Put quotation marks around a name or number that holds the separator.",
            ("separator", "header_row"),
        )
    if long:
        context.note_choice(f"Each row has more cells than the {width} that the header names.")


def _check_last_row(context: ReadContext, meaning: Meaning, body: range, rows: list[Row]) -> None:
    grid, needed = meaning.table.grid, max(meaning.ends) + 1
    ends_early = grid.ends_mid_line and body.stop == len(grid.rows) and len(rows[-1]) < needed
    if ends_early and all(len(row) >= needed for row in context.cancellable(rows[:-1])):
        raise context.truncated(grid.place(body[-1]), "The last row names only one end of a tie.")
