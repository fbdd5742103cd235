"""`Table`: a grid (a sheet's cells as text) whose header and rows of data have been found."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest

import numpy as np

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.grids.grid import Grid, Row, cell, column_of
from shapley_gui.formats.syntax.names import quoted
from shapley_gui.formats.syntax.numbers import count_or_none, is_missing
from shapley_gui.formats.syntax.vocabulary import name_parts

_SAMPLE_CELLS, _MIN_SAMPLE_ROWS = 10_000, 3  # Cells, since a matrix has very long rows.
_PROFILED_ROWS = 800  # These limits keep the guessing quick beside the reading.
_MIN_SEARCHED, _MAX_SEARCHED, _SHARE_SEARCHED = 2000, 20_000, 1 / 30


@dataclass(frozen=True, eq=False)
class Table:
    """A grid, with the position in `grid.rows` of its header and of its rows of data (`body`)."""

    grid: Grid
    header: int | None
    headers: Row  # Empty where there is no header.
    body: range

    @cached_property
    def sample(self) -> list[Row]:
        """The first rows of data, from which the header and the shape are guessed."""
        rows: list[Row] = []
        cells = 0
        for at in self.body:
            if cells > _SAMPLE_CELLS and len(rows) >= _MIN_SAMPLE_ROWS:
                break
            rows.append(self.grid.rows[at])
            cells += len(rows[-1])
        return rows

    @property
    def is_fully_profiled(self) -> bool:
        """Whether the table is so short that `profiled_rows` are all its rows."""
        return len(self.body) <= _PROFILED_ROWS

    @cached_property
    def profiled_rows(self) -> list[Row]:
        """The rows that columns are judged by: all, or the first ones and as many random ones."""
        rows, body, half = self.grid.rows, self.body, _PROFILED_ROWS // 2
        if self.is_fully_profiled:
            return self.rows
        return [rows[at] for at in (*body[:half], *_random_rows(body[half:], half))]

    @cached_property
    def searched_rows(self) -> list[Row]:
        """A larger random sample, in which the names of the profiled rows are looked for."""
        count = min(max(_MIN_SEARCHED, int(len(self.body) * _SHARE_SEARCHED)), _MAX_SEARCHED)
        return [self.grid.rows[at] for at in _random_rows(self.body, count)]

    @property
    def share_searched(self) -> float:
        """The share of the rows of data that are in `searched_rows`, up to 1."""
        return len(self.searched_rows) / len(self.body) if self.body else 1

    @cached_property
    def used(self) -> list[int]:
        """The indexes of the columns that hold anything in the header or the `sample`."""
        columns = zip_longest(self.headers, *self.sample, fillvalue="")
        return [at for at, cells in enumerate(columns) if any(cells)]

    @property
    def has_further_columns(self) -> bool:
        """Whether more columns are used than the two that name the vertices of an edge."""
        return len(self.used) > 2

    @property
    def width(self) -> int:
        """The number of cells in the longest row of the header and the `sample`."""
        return max(map(len, (self.headers, *self.sample)))

    def sampled(self, column: int) -> list[str]:
        """Returns a column's filled cells in the `sample`."""
        return [row[column] for row in self.sample if column < len(row) and row[column]]

    @cached_property
    def first_names(self) -> dict[int, int]:
        """Maps each column of last names to the column of first names that belongs to it."""
        parts = name_parts(self.headers).items()
        return {last: at for last, at in parts if any(map(str.isalpha, self.sampled(last)))}

    def names(self, rows: Sequence[Row], column: int) -> list[str]:
        """Returns a column's cells in these rows, with the first name put before a last name."""
        if column not in self.first_names:
            return column_of(rows, column)
        parts = zip(column_of(rows, self.first_names[column]), column_of(rows, column), strict=True)
        return [last if is_missing(first) else f"{first} {last}".strip() for first, last in parts]

    def all_names(self, context: ReadContext, column: int, rows: range) -> list[str]:
        """Returns `names` for a range of positions in `grid.rows`. It can be cancelled."""
        if column not in self.first_names:
            return self.grid.column(context, column, rows)
        batches = context.batches(self.grid.rows[rows.start : rows.stop])
        return [name for batch in batches for name in self.names(batch, column)]

    def heading(self, column: int) -> str:
        return cell(self.headers, column)

    def title(self, column: int) -> str:
        """Returns the heading, or "Column 3" if there is none."""
        return self.heading(column) or f"Column {column + 1}"

    @property
    def rows(self) -> list[Row]:
        """All rows of data."""
        return self.grid.rows[self.body.start :]

    def column_name(self, column: int) -> str:
        """Returns a text such as 'column 3 ("Date")', for a message."""
        heading = self.heading(column)
        return f"column {column + 1} ({quoted(heading)})" if heading else f"column {column + 1}"

    def chosen_column(self, context: ReadContext, option: str) -> int | None:
        """Returns the index of the column that the field `option` of the reading options names.

        The field holds a number from 1, which is tried first, or a heading. Returns None if it is
        not set, and raises `InputError` if there is no such column.
        """
        wanted: str | None = getattr(context.options, option)
        if wanted is None:
            return None
        number = count_or_none(wanted.strip())
        if number is not None and 1 <= number <= self.width:
            return number - 1
        names = [self.heading(column) or str(column + 1) for column in range(self.width)]
        return context.choose(option, names, "column")


def _random_rows(rows: range, count: int) -> Sequence[int]:
    """Returns up to `count` rows in order: seeded draws, as even steps misjudge periodic data."""
    if len(rows) <= count:
        return rows
    drawn = np.random.default_rng(0).choice(len(rows), count, replace=False)
    positions: list[int] = (np.sort(drawn) + rows.start).tolist()
    return positions
