"""Finds the long numbers that a spreadsheet has rounded, as 447700900123 to 4.47701E+11."""

import re
from collections.abc import Iterable

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.syntax.names import examples_of
from shapley_gui.notices import Notice, Topic, counted

_ROUNDED = re.compile(r"^\d(?:[.,](\d+))?(?:E\+(0[3-9]|[1-9]\d)|e\+([1-9]\d))$", re.MULTILINE)
"""A number in scientific notation. The groups are its decimals, and its exponent after E or e."""
_DIGITS_KEPT = 15
"""Excel turns any further digits into zeros."""
_LONG_NUMBER = re.compile(rf"^[1-9]\d{{{_DIGITS_KEPT - 1}}}(\d+)$", re.MULTILINE)
_MIN_ZEROS = 2
"""Zeros past the kept digits, in all numbers together: a single one may be a true digit."""


def rounding_warning(names: Iterable[str]) -> Notice | None:
    """Returns a warning if some of these distinct names are rounded numbers, or else None.

    The signs are scientific notation that lacks digits, or only zeros after the 15th digit.
    """
    names = list(names)
    lines = "\n".join(names)
    rounded = [  # With fewer decimals than the exponent, some digits are gone.
        found[0]
        for found in (_ROUNDED.finditer(lines) if "+" in lines else ())
        if len(found[1] or "") < int(found[2] or found[3])
    ]
    has_long_names = max(map(len, names), default=0) > _DIGITS_KEPT
    longer = list(_LONG_NUMBER.finditer(lines)) if has_long_names else []
    tails = "".join(found[1] for found in longer)
    if len(tails) >= _MIN_ZEROS and not tails.strip("0"):
        rounded += [found[0] for found in longer]
    if not rounded:
        return None
    return Notice(
        f"Excel seems to have rounded {counted(len(rounded), 'number')} ({examples_of(rounded)}). "
        "The last digits are lost, so different people may count as one. Export the data again "
        "from where it came, with those columns as text.",
        Topic.IMPORT,
        tuple(rounded),
    )


def note_rounding(context: ReadContext, names: Iterable[str]) -> None:
    """Puts any `rounding_warning` first in the context's notices, as the ranking may be wrong."""
    if warning := rounding_warning(names):
        context.notices.insert(0, warning)
