"""Writes rows so that a spreadsheet reads text as text and numbers as numbers."""

import re
from collections.abc import Iterable, Sequence
from enum import StrEnum

_FORMULA_STARTS = ("=", "+", "-", "@")


class NumberText(str):
    """Marks a string as a number with a decimal point, as opposed to text that looks like one."""


class CsvStyle(StrEnum):
    """Commas with decimal points, or semicolons with decimal commas, as Excel wants in Europe."""

    COMMA = "comma"
    SEMICOLON = "semicolon"

    @property
    def separator(self) -> str:
        return "," if self is CsvStyle.COMMA else ";"

    @property
    def decimal_mark(self) -> str:
        return "." if self is CsvStyle.COMMA else ","


def escape_formula(text: str) -> str:
    """Puts an apostrophe before text that a spreadsheet would take for a formula."""
    return f"'{text}" if _looks_like_formula(text) else text


def unescape_formula(text: str) -> str:
    """Removes the apostrophe that `escape_formula` adds. Other text is returned unchanged."""
    return text[1:] if text.startswith("'") and _looks_like_formula(text) else text


def _looks_like_formula(text: str) -> bool:
    """Whether the text starts like a formula, after any apostrophes and spaces."""
    return text.lstrip("'").lstrip().startswith(_FORMULA_STARTS)


def rows_as_text(rows: Iterable[Sequence[str]], separator: str, decimal_mark: str) -> str:
    """Returns the rows as CSV, with text escaped and each `NumberText` given the decimal mark."""
    # Unless told otherwise, LibreOffice splits a file at commas, semicolons and tabs alike.
    needs_quotes = re.compile('["\r\n\t]' if separator == "\t" else '["\r\n\t,;]')

    def format_cell(cell: str) -> str:
        text = (
            cell.replace(".", decimal_mark)
            if isinstance(cell, NumberText)
            else escape_formula(cell)
        )
        return '"' + text.replace('"', '""') + '"' if needs_quotes.search(text) else text

    return "".join(separator.join(map(format_cell, row)) + "\r\n" for row in rows)
