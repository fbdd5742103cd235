"""`Grid`, a table as rows of text, before anything is known about what it means.

Columns and indices into `Grid.rows` count from 0. A row's "number" is its line in the file or its
row in the sheet, from 1.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from operator import itemgetter

from shapley_gui.errors import InputError
from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.syntax.names import quoted

Row = tuple[str, ...]
ROW_NUMBER = -1
"""A pseudo-column that names each row by its number, for tables whose rows are events."""


@dataclass(frozen=True, eq=False)
class Grid:
    """The cells of one text file or one sheet, and how they were read."""

    rows: list[Row]
    """The rows that are not empty. Cells have no outer spaces, and rows may differ in length."""
    numbers: list[int]
    """Each row's number as the user sees it."""
    sheet: str | None = None
    """The sheet's name; None for a text file."""
    encoding: str | None = None
    separator: str | None = None
    comments: int = 0
    """How many of the first rows are comment lines."""
    ends_mid_line: bool = False
    """Whether the text lacks a final line end, so that it may be cut short."""
    is_hidden: bool = False
    """Whether the workbook hides this sheet."""
    has_bare_na: bool = False
    """Whether names are in quotation marks and NA is not, which is how R marks a missing value."""
    uncalculated: tuple[tuple[int, int], ...] = ()
    """The row's number and the column of each formula whose result the workbook does not hold."""
    refusal: InputError | None = None
    """Why a sheet could not be read. It then has no rows."""

    def place(self, row: int) -> str:
        """Returns where `rows[row]` is, for a message: line 7, or sheet "Ties", row 7."""
        number = self.numbers[row]
        return f"line {number}" if self.sheet is None else f"{self.title}, row {number}"

    @property
    def title(self) -> str:
        """The words sheet "Ties" for a message; empty for a text file."""
        return "" if self.sheet is None else f"sheet {quoted(self.sheet)}"

    @property
    def comment_text(self) -> str:
        """The first 50 comment lines in lower case.

        The SNAP and KONECT archives put metadata there.
        """
        return "\n".join(" ".join(row) for row in self.rows[: min(self.comments, 50)]).lower()

    def column(self, context: ReadContext, column: int, rows: range) -> list[str]:
        """Returns the cells of a column in these rows, or "Row 7" and so on for `ROW_NUMBER`.

        `context` lets the user cancel.
        """
        if column == ROW_NUMBER:
            return [f"Row {number}" for number in self.numbers[rows.start : rows.stop]]
        cells: list[str] = []
        for batch in context.batches(self.rows[rows.start : rows.stop]):
            cells += column_of(batch, column)
        return cells


def cell(row: Row, column: int) -> str:
    """Returns the text in a column of the row, which is empty past the row's end."""
    return row[column] if 0 <= column < len(row) else ""


def column_of(rows: Sequence[Row], column: int) -> list[str]:
    """Returns each row's cell in this column; "" for a row that is too short."""
    try:
        return list(map(itemgetter(column), rows))
    except IndexError:
        return [cell(row, column) for row in rows]


def filled_columns(row: Row) -> list[int]:
    """Returns the indices of the row's cells that are not empty."""
    return [column for column, text in enumerate(row) if text]


def formula_error(context: ReadContext, grid: Grid, number: int, column: int) -> InputError:
    """Returns the error for a formula without a result, in the row `number` and this column."""
    letters = ""
    while column >= 0:  # 0 is A, and 26 is AA.
        letters, column = chr(ord("A") + column % 26) + letters, column // 26 - 1
    return context.error(
        f"{grid.title}, cell {letters}{number}",
        "The cell holds a formula whose result was never calculated.",
        "Open the workbook in a spreadsheet program, let it calculate, and save it.",
    )
