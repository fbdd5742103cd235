"""Reads adjacency matrices (people by people) and two-mode tables (people by events).

A `MatrixBlock` says where the cells lie in the table: its `rows` and `columns` (as indexes into the
grid of all text), the `name_column`, and the columns `beside` it that hold no cells. `step` is 1
for a lower triangle, whose rows grow by one cell each, -1 for an upper triangle, and 0 for full
rows. A tie is an edge. `context.note` adds a notice for the user, and to refuse is to raise
`InputError`.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import chain

from shapley_gui.errors import InputError
from shapley_gui.formats.building.draft import NetworkDraft
from shapley_gui.formats.building.matrix_names import match_names
from shapley_gui.formats.building.projection import project_two_mode
from shapley_gui.formats.building.ties import Direction, TieList
from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.grids.grid import filled_columns
from shapley_gui.formats.meaning.cells import cell_value, mark_value
from shapley_gui.formats.meaning.matrix_shape import MatrixBlock, triangle_direction
from shapley_gui.formats.meaning.meanings import Meaning
from shapley_gui.formats.syntax.names import (
    examples_of,
    numbered_names,
    quoted,
    whole_number_spellings,
)
from shapley_gui.formats.syntax.vocabulary import TOTALS, means
from shapley_gui.formats.tables.decimals import numbers_by_text
from shapley_gui.notices import counted

_UNKNOWN = ("na", "n/a", "null", "?")
_CELLS_PER_BATCH = 20_000
"""How many cells are read between two checks for Cancel."""


def read_two_mode(context: ReadContext, meaning: Meaning) -> NetworkDraft:
    """Returns the network in a two-mode table, in which people are tied if they share an event."""
    block = meaning.profile.block
    _note_totals(context, block)
    _check_row_lengths(context, block)
    cells = TieList(context)
    for row, column, value in _nonzero_cells(context, block):
        cells.add(row, column, value)
    rows = _row_names(context, block) or numbered_names(len(block.rows))
    return project_two_mode(
        context, rows, _column_names(block) or numbered_names(len(block.columns)), cells
    )


def read_matrix(context: ReadContext, meaning: Meaning) -> NetworkDraft:
    """Returns the network in a full or triangular matrix, with or without names."""
    block = meaning.profile.block
    _note_totals(context, block)
    step = triangle_direction(block)
    if not step:
        _check_row_lengths(context, block)
    down, across = _row_names(context, block), _column_names(block)
    if down and across:
        names, rows, columns = match_names(context, down, across)
    else:
        names, rows, columns = _match_positions(context, block, down or across, step)
    draft = NetworkDraft(context)
    draft.add_named(names)
    if down and across:
        draft.aliases = {
            name: at for name, at in zip(across, columns, strict=True) if name != names[at]
        }
    for row, column, value in _nonzero_cells(context, block):
        if step < 0:  # The rows of an upper triangle start at or after the diagonal.
            column += len(columns) - _row_length(block, row)
        if not 0 <= column < len(columns):
            raise context.error(
                block.table.grid.place(block.rows[row]), "The row has too many cells."
            )
        draft.ties.add(rows[row], columns[column], value, Direction.CELL)
    return draft


def _note_totals(context: ReadContext, block: MatrixBlock) -> None:
    """Notes a last row or column of totals that the block leaves out."""
    table = block.table
    has_row = len(block.rows) < len(table.body)
    has_column = means(table.heading(table.used[-1]), TOTALS)
    if skipped := ["1 row"] * has_row + ["1 column"] * has_column:
        context.note(f"Skipped {' and '.join(skipped)} of totals.")


def _row_length(block: MatrixBlock, row: int) -> int:
    """Returns the number of cells, up to the last filled one, in the block's `row` (from 0)."""
    return filled_columns(block.table.grid.rows[block.rows[row]])[-1] + 1 - block.columns[0]


def _row_names(context: ReadContext, block: MatrixBlock) -> list[str]:
    """Returns the rows' names, or an empty list if the matrix has no column of names.

    An empty name is refused, unless the matching heading is empty too: then it is the row's number.
    """
    if block.name_column is None:
        return []
    grid = block.table.grid
    names = grid.column(context, block.name_column, block.rows)
    if "" in names and block.is_square and block.table.header is not None:
        for at, (name, column) in enumerate(zip(names, block.columns, strict=True)):
            if not name and not block.table.heading(column):
                names[at] = str(at + 1)
    if "" in names:
        raise context.error(
            grid.place(block.rows[names.index("")]),
            "The row has no name.",
            "Give it one, or remove the row.",
            ("kind", "header_row"),
        )
    return _without_point_zero(names)


def _column_names(block: MatrixBlock) -> list[str]:
    """Returns the columns' headings, with numbers from 1 for empty ones; [] without a header."""
    if block.table.header is None:
        return []
    return _without_point_zero(
        [block.table.heading(column) or str(at + 1) for at, column in enumerate(block.columns)]
    )


def _without_point_zero(names: list[str]) -> list[str]:
    """Turns "2.0" into "2", if all the names are whole numbers."""
    spellings = whole_number_spellings(names)
    return [spellings.get(name, name) for name in names]


def _match_positions(
    context: ReadContext, block: MatrixBlock, names: list[str], step: int
) -> tuple[list[str], list[int], list[int]]:
    """Returns (the vertices' names, the vertex of each row, the vertex of each column).

    This is for a matrix with `names` on one side at most, whose rows and columns pair up in order.
    A triangle without names or a diagonal gets one more vertex than it has rows. Refuses a matrix
    whose numbers of rows, columns and names do not fit.
    """
    grid, size = block.table.grid, len(block.rows)
    if step and not names and not _ends_on_diagonal(block, step):
        context.note(
            f"The triangle of {counted(size, 'row')} was taken to have no diagonal, "
            f"which makes {size + 1:,} people."
        )
        first = 1 if step > 0 else 0  # A lower triangle has no row for the first vertex.
        return numbered_names(size + 1), [*range(first, first + size)], [*range(size + 1)]
    if len(block.columns) > size or (len(block.columns) < size and not step and not names):
        raise context.error(
            grid.place(block.rows[-1]),
            f"A matrix must be square, but this has {counted(size, 'row')} "
            f"and {counted(len(block.columns), 'column')}.",
            "If it is not cut short, choose another kind of table or another header row.",
            ("kind", "header_row"),
        )
    if names and len(names) != size:
        raise context.truncated(grid.place(block.rows[-1]), "The header does not name every row.")
    return names or numbered_names(size), [*range(size)], [*range(size)]


def _ends_on_diagonal(block: MatrixBlock, step: int) -> bool:
    """Whether each row of a triangle has a 0 where the diagonal would be."""
    rows = (block.table.grid.rows[at] for at in block.rows)
    return all(cell_value(row[filled_columns(row)[-1 if step > 0 else 0]]) == 0 for row in rows)


def _check_row_lengths(context: ReadContext, block: MatrixBlock) -> None:
    """Refuses a block without cells, or with exactly one short row while the first row is full.

    That row has lost a cell, so its later cells may have shifted.
    """
    grid = block.table.grid
    if not block.rows or not block.columns:
        raise context.error(grid.title, "The table has no cells.", options=("kind", "header_row"))
    needed = block.columns[-1] + 1
    short = [at for at in context.cancellable(block.rows) if len(grid.rows[at]) < needed]
    if len(short) == 1 < len(block.rows) and all(
        grid.rows[block.rows[0]][block.columns[0] : needed]
    ):
        lacking = counted(needed - len(grid.rows[short[0]]), "cell")
        raise context.truncated(
            grid.place(short[0]), f"The row has {lacking} fewer than the others."
        )


def _nonzero_cells(context: ReadContext, block: MatrixBlock) -> Iterator[tuple[int, int, float]]:
    """Yields (row, column, value), from 0 within the block, for each cell that is not empty or 0.

    Refuses a cell that holds a word, and one outside the block in a column without a heading.
    """
    table, grid = block.table, block.table.grid
    rows = grid.rows[block.rows.start : block.rows.stop]
    start, batch = block.columns[0], 1 + _CELLS_PER_BATCH // len(block.columns)
    texts: Counter[str] = Counter()
    for some in context.batches(rows, batch):
        texts.update(chain.from_iterable(row[start:] for row in some))
    values = _values_by_text(context, block, texts)
    blank = {text for text, value in values.items() if value == 0}
    places = {column: at for at, column in enumerate(block.columns)}
    for at, row in enumerate(rows):
        if not at % batch:
            context.report(at / len(rows))
        for column in [j for j, text in enumerate(row) if j >= start and text not in blank]:
            if column in places and (value := values[row[column]]) is not None:
                yield at, places[column], value
            elif column in places or not table.heading(column):  # Else it is a total or a remark.
                raise _bad_cell_error(context, block, block.rows[at], column)


def _values_by_text(
    context: ReadContext, block: MatrixBlock, texts: Counter[str]
) -> dict[str, float | None]:
    """Maps each cell text to its value: its number, 1 for a mark like x, 0 for "no", or else None.

    `texts` counts the cells. Adds notices of cells marked as unknown, and of the columns `beside`.
    """
    values = numbers_by_text(context, block.table.grid, texts)
    values.update(
        {text: mark_value(text) for text in context.cancellable(texts) if values[text] is None}
    )
    if unknown := [text for text in texts if text.lower() in _UNKNOWN]:
        count = counted(sum(texts[text] for text in unknown), "cell")
        context.note(f"Took {count} marked as unknown ({examples_of(unknown)}) to mean no tie.")
    if names := [block.table.heading(column) for column in block.beside]:
        context.note(
            f"Left out {counted(len(names), 'column')} beside the cells ({examples_of(names)}).",
            names,
        )
    return values


def _bad_cell_error(context: ReadContext, block: MatrixBlock, row: int, column: int) -> InputError:
    """Returns the error for the grid's cell that holds a word or lies outside the block."""
    table, place = block.table, block.table.grid.place(row)
    if column not in block.columns:
        return context.error(place, "The row has more cells than the matrix has columns.")
    return context.error(
        place,
        f"The cell {quoted(table.grid.rows[row][column])} in {table.column_name(column)} "
        "is not a number that can be used.",
        "Write a number or x for a tie, and 0 or nothing for none.",
        ("kind", "header_row"),
    )
