"""Tells a matrix (people by people or by events) from other tables, and finds its cells.

"Cells" are the entries proper, without the names: numbers, marks for yes and no, or empty. Any
other text is a "word", whose `cell_value` is None. A bare matrix has no column of row names. A
table's `used` columns are the filled ones, and its `sample` is the first rows of its `body`.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise, takewhile

from shapley_gui.formats.grids.grid import Row, cell, filled_columns
from shapley_gui.formats.meaning.cells import cell_value
from shapley_gui.formats.meaning.table import Table
from shapley_gui.formats.syntax import vocabulary
from shapley_gui.formats.syntax.names import name_key
from shapley_gui.formats.syntax.numbers import count_or_none, is_missing, is_number
from shapley_gui.formats.syntax.vocabulary import means, mentions

_MAX_NAMES_COMPARED, _MAX_HEADINGS, _CORNER_SIDE = 6000, 100, 60  # Enough to judge by.
_MAX_WORD_SHARE = 0.25  # Among cells. With more, the columns are not cells at all.
_COLUMNS_BESIDE = 5  # At either side, this many columns may hold no cells.
_FEW_BESIDE = 3  # This many of those may even outnumber the columns of cells.
_EVENTS_PER_TRAIT = 10  # Columns of 0 and 1 needed for each trait that has no known heading.
_MIN_NUMBERED = 4  # With fewer columns or people, a run of numbers may well be cells.


@dataclass(frozen=True)
class MatrixBlock:
    """Where the names and the cells of a matrix or a two-mode table lie."""

    table: Table
    name_column: int | None
    columns: list[int]
    rows: range  # Positions in `table.grid.rows`.
    beside: list[int]  # Columns that hold no cells, such as each person's role or age.

    @cached_property
    def corner(self) -> list[list[float | None]]:
        """The values of the top left cells, as a sample of the block; None for a word."""
        rows = (self.table.grid.rows[at] for at in self.rows[:_CORNER_SIDE])
        return [[cell_value(cell(row, at)) for at in self.columns[:_CORNER_SIDE]] for row in rows]

    @property
    def is_square(self) -> bool:
        return len(self.rows) == len(self.columns)

    @property
    def square_size(self) -> int:
        """The side of a square block with no columns beside it, or else 0."""
        return len(self.columns) if self.is_square and not self.beside else 0

    @property
    def is_bare(self) -> bool:
        """Whether the rows have no names."""
        return self.name_column is None

    @property
    def headings(self) -> list[str]:
        """The headings of the first `_MAX_HEADINGS` columns of cells."""
        return [self.table.heading(at) for at in self.columns[:_MAX_HEADINGS]]

    def holds_cells(self) -> bool:
        """Whether the `corner` is nearly all cells. Reading reports the few words as errors."""
        values = [value for row in self.corner for value in row]
        words = values.count(None)
        if not values or words > _MAX_WORD_SHARE * len(values):
            return False
        rows = (self.table.grid.rows[at] for at in self.rows[:_CORNER_SIDE])
        texts = (cell(row, at) for row in rows for at in self.columns[:_CORNER_SIDE])
        return not (words or self.beside) or sum(not is_missing(text) for text in texts) > 2 * words

    def is_binary(self) -> bool:
        return all(value in (0, 1) for row in self.corner for value in row)

    def has_empty_diagonal(self) -> bool:
        return all(row[at] == 0 for at, row in enumerate(self.corner) if at < len(row))

    def is_symmetric(self) -> bool:
        values = self.corner
        return self.is_square and values == [list(column) for column in zip(*values, strict=True)]

    def is_whole(self) -> bool:
        """Whether the block is square, or lacks only the empty first or last line of a triangle."""
        down, across = self.row_keys(), self.column_keys()
        if self.is_square or down == across[1:] or across == down[1:]:
            return True
        if down == across[:-1]:  # An upper triangle, if nothing lies below the diagonal.
            return not any(any(row[:at]) for at, row in enumerate(self.corner))
        is_lower = not any(any(row[at + 1 :]) for at, row in enumerate(self.corner))
        return across == down[:-1] and is_lower

    def row_keys(self) -> list[str]:
        """Returns the first rows' names, normalised for comparison by `name_key`."""
        rows = (self.table.grid.rows[at] for at in self.rows[:_MAX_NAMES_COMPARED])
        return [name_key(cell(row, self.name_column or 0)) for row in rows]

    def column_keys(self) -> list[str]:
        """Returns the first columns' headings, normalised in the same way."""
        return [name_key(self.table.heading(at)) for at in self.columns[:_MAX_NAMES_COMPARED]]


def block_of(table: Table, *, named_rows: bool) -> MatrixBlock:
    """Returns the block of cells, less totals, outer columns of words and any column of names."""
    grid, rows = table.grid, table.body
    names = _name_column(table) if named_rows else -1
    columns = [at for at in table.used if at > names]
    beside = []
    if table.header is not None:
        last_named = max(filled_columns(table.headers), default=0)
        outer = columns[:_COLUMNS_BESIDE] + columns[_COLUMNS_BESIDE:][-_COLUMNS_BESIDE:]
        beside = [at for at in outer if _holds_words(table, at)]
        columns = [at for at in columns if at <= last_named and at not in beside]
    elif len(columns) != len(rows):  # An empty column is then a vertex without ties.
        end = max(map(_filled_length, [*table.sample, grid.rows[-1]]))
        columns = list(range(names + 1 if named_rows else table.used[0], end))
    if columns and means(table.heading(columns[-1]), vocabulary.TOTALS):
        columns = columns[:-1]
    if named_rows and rows and means(cell(grid.rows[rows[-1]], names), vocabulary.TOTALS):
        rows = rows[:-1]
    return MatrixBlock(table, names if named_rows else None, columns, rows, beside)


def _holds_words(table: Table, column: int) -> bool:
    """Whether the column has at least two sampled cells, and none is a number or a mark."""
    texts = table.sampled(column)
    return len(texts) > 1 and all(cell_value(text) is None for text in texts)


def _name_column(table: Table) -> int:
    """Returns the column that names the rows: the first, unless that only numbers them."""
    if len(table.used) < _MIN_NUMBERED:
        return min(table.used, default=0)
    first, second = table.used[:2]
    is_headed = not table.heading(first) and means(table.heading(second), vocabulary.IDS)
    are_names = is_headed or _holds_words(table, second)
    is_numbering = are_names and all(map(is_number, table.sampled(first)))
    return second if is_numbering else first


def _filled_length(row: Row) -> int:
    """Returns the length of a row without its empty cells at the end."""
    return next(at for at in range(len(row), 0, -1) if row[at - 1])


def best_block(table: Table, *, is_labelled: bool) -> MatrixBlock:
    """Returns the block of cells, guessing whether the rows have names unless it `is_labelled`."""
    if not table.body:
        return block_of(table, named_rows=True)
    first = _name_column(table)
    texts = table.sampled(first)
    words = sum(cell_value(text) is None for text in texts)
    are_distinct = len(table.sample) > 2 and len(set(texts)) == len(table.sample)
    if table.header is None:
        return block_of(table, named_rows=words * 2 > len(texts))
    if heads_bare_matrix(table):
        return block_of(table, named_rows=False)
    is_corner = not table.heading(first) or means(table.heading(first), vocabulary.VERTICES)
    named = words * 2 > len(texts) or is_corner or is_labelled
    is_numbered = are_distinct and len(table.used) != len(table.body)
    block = block_of(table, named_rows=named or is_numbered)
    return block if is_labelled else _without_leading_numbers(block)


def _without_leading_numbers(block: MatrixBlock) -> MatrixBlock:
    """Returns the block with leading traits, such as age, moved `beside` events of 0 and 1."""
    columns = list(zip(*block.corner, strict=True))
    count = len([*takewhile(lambda values: 0 not in values and set(values) != {1}, columns)])
    traits, events = block.columns[:count], block.columns[count:]
    rest = replace(block, columns=events, beside=block.beside + traits)
    if not traits or block.is_bare or len(events) < 2 or not rest.is_binary():
        return block
    trait_words = vocabulary.PROPERTIES | vocabulary.IDS | vocabulary.WEIGHTS
    are_headed = all(mentions(block.table.heading(at), trait_words) for at in traits)
    return rest if are_headed or len(events) >= _EVENTS_PER_TRAIT * count else block


def heads_labelled_matrix(table: Table) -> bool:
    """Whether the names in the header come again down the first column."""
    if not table.has_further_columns or len(table.body) < 2:
        return False
    block = block_of(table, named_rows=True)
    across, down = block.column_keys(), block.row_keys()
    shared = set(across) & set(down) - {""}
    if len(shared) < max(2, min(len(across), len(down)) / 2) or len(set(down)) * 2 <= len(down):
        return False
    if is_number(table.heading(table.used[0])):  # Then the row may well be data.
        is_full = all(_filled_length(row) == _filled_length(table.headers) for row in table.sample)
        if not is_full or not _are_same_labels(across, down):
            return False
    return block.holds_cells() and len(block.beside) <= max(_FEW_BESIDE, len(block.columns))


def _are_same_labels(across: list[str], down: list[str]) -> bool:
    """Whether both are the same names. Numbers must rise, or may be a symmetric matrix's cells."""
    numbers = [count_or_none(name) or 0 for name in across]
    counts_up = len(across) >= _MIN_NUMBERED and all(a < b for a, b in pairwise(numbers))
    return across == down and (counts_up or not is_number(across[0]))


def heads_bare_matrix(table: Table) -> bool:
    """Whether the header names the columns of a matrix whose rows have no names."""
    if len(table.body) != len(table.used) or len(table.body) < 2:
        return False
    if not table.heading(table.used[0]) or None in map(cell_value, table.sampled(table.used[0])):
        return False
    block = block_of(table, named_rows=False)
    names = block.column_keys()
    if len(set(names)) < len(names) or not block.holds_cells() or not block.has_empty_diagonal():
        return False
    counting = any(names == [str(start + at) for at in range(len(names))] for start in (0, 1))
    return not any(map(is_number, names)) or (counting and len(names) > 2 and block.is_symmetric())


def triangle_direction(block: MatrixBlock) -> int:
    """Returns 1 if each row is a cell longer than the last, -1 if one shorter, and otherwise 0."""
    rows = block.table.grid.rows[block.rows.start : block.rows.stop][:_MAX_NAMES_COMPARED]
    start = block.columns[0] if block.columns else 0
    is_text_with_header = block.table.grid.sheet is None and block.table.header is not None
    length_of = len if is_text_with_header else _filled_length
    lengths = [length_of(row) - start for row in rows]
    if len(lengths) < 2 or min(lengths) > 1:
        return 0
    steps = {after - before for before, after in pairwise(lengths)}
    is_upper = steps == {-1} and all(cell(row, start) for row in rows[:-1])
    return 1 if steps == {1} else -is_upper
