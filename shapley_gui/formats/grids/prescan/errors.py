"""The errors that all kinds of workbook share."""

from shapley_gui.errors import InputError
from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.limits import MAX_CELLS


def damaged(context: ReadContext) -> InputError:
    return context.truncated(0, "The workbook cannot be read.")


def too_far_spread(context: ReadContext, sheet: str = "") -> InputError:
    """Returns the error for a sheet, or else the workbook, whose area is past the limit."""
    return context.error(
        sheet,
        f"The {'sheet' if sheet else 'workbook'} spans more than the limit of {MAX_CELLS:,} cells.",
        "Delete any stray cell far from the table, or save the sheet you need as CSV.",
    )


def check_extent(context: ReadContext, cells: int) -> None:
    """Refuses a workbook whose sheets together span too many cells."""
    if cells > MAX_CELLS:
        raise too_far_spread(context)


def password_error(context: ReadContext) -> InputError:
    return context.error(0, "The workbook is protected by a password.", "Save a copy without it.")
