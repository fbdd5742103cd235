"""Loads a file that is to be read as a table, whatever its extension."""

from collections.abc import Callable

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.grids.delimited import split_text
from shapley_gui.formats.grids.grid import Grid
from shapley_gui.formats.grids.workbook import is_workbook, read_sheets
from shapley_gui.formats.syntax.text import decode, gunzip


def load_grids(
    context: ReadContext, check_text: Callable[[ReadContext, str], None] | None = None
) -> list[Grid]:
    """Returns the file, gunzipped if needed, as grids: rows of text, one grid for each sheet.

    A text file gives one grid. `check_text` sees its decoded text first, and may raise to refuse
    it.
    """
    context = gunzip(context)
    if is_workbook(context.source.data):
        return read_sheets(context)
    text, encoding = decode(context)
    if check_text:
        check_text(context, text)
    return [split_text(context, text, encoding)]
