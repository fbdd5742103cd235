"""The errors that all kinds of workbook share."""

from shapley_gui.errors import InputError
from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.limits import MAX_CELLS


def damaged(context: ReadContext) -> InputError:
    """Returns the error for a workbook that is corrupt or cut short."""
    return context.truncated(0, "The workbook cannot be read.")


def too_far_spread(context: ReadContext, sheet: str = "") -> InputError:
    """Returns the error for a sheet whose rows times columns exceed `MAX_CELLS`.

    `sheet` is its place for the message, such as 'sheet "Ties"'; empty for the whole workbook.
    """
    return context.error(
        sheet,
        f"The {'sheet' if sheet else 'workbook'} spans more than the limit of {MAX_CELLS:,} cells.",
        "Delete any stray cell far from the table, or save the sheet you need as CSV.",
    )


def check_extent(context: ReadContext, cells: int) -> None:
    """Raises if `cells`, the area of all the workbook's sheets, exceeds `MAX_CELLS`."""
    if cells > MAX_CELLS:
        raise too_far_spread(context)


def password_error(context: ReadContext) -> InputError:
    return context.error(0, "The workbook is protected by a password.", "Save a copy without it.")
