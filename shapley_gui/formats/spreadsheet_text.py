"""Writes rows so that a spreadsheet reads text as text and numbers as numbers."""

import csv
import io
from collections.abc import Iterable, Sequence
from enum import StrEnum

_FORMULA_STARTS = ("=", "+", "-", "@")


class Number(str):
    """A figure, written with a decimal point, as opposed to text that looks like one."""


class CsvStyle(StrEnum):
    COMMA = "comma"
    SEMICOLON = "semicolon"

    @property
    def separator(self) -> str:
        return "," if self is CsvStyle.COMMA else ";"

    @property
    def decimal_mark(self) -> str:
        return "." if self is CsvStyle.COMMA else ","


def guard(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would take for a formula."""
    return f"'{text}" if _needs_guard(text) else text


def unguard(text: str) -> str:
    """The text that `guard` was given."""
    return text[1:] if text.startswith("'") and _needs_guard(text) else text


def _needs_guard(text: str) -> bool:
    return text.lstrip("'").lstrip().startswith(_FORMULA_STARTS)


def rows_as_text(rows: Iterable[Sequence[str]], separator: str, decimal_mark: str) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(
        [
            cell.replace(".", decimal_mark) if isinstance(cell, Number) else guard(cell)
            for cell in row
        ]
        for row in rows
    )
    return text.getvalue()
