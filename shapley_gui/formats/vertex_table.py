"""Attaches a table with one row per vertex, such as a list of weights, to a network.

A grid is the cells of one sheet, or of a whole text file. The read context holds the user's
options, and collects notices (messages on what was guessed or skipped).
"""

from dataclasses import dataclass

from shapley_gui.errors import InputError
from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.grids.grid import Grid
from shapley_gui.formats.grids.loading import load_grids
from shapley_gui.formats.options import GUESS_ALL, ReadOptions
from shapley_gui.formats.source import Source
from shapley_gui.formats.syntax import vocabulary as words
from shapley_gui.formats.tables.attaching import MatchedTable
from shapley_gui.formats.tables.sheets import chosen_sheet, note_other_sheets
from shapley_gui.formats.tables.vertex_rows import weight_column
from shapley_gui.network import Network
from shapley_gui.notices import Notice
from shapley_gui.progress import SILENT, Progress


@dataclass(frozen=True)
class Attachment:
    """The network with a table's values, the notices from reading, and whether it had weights."""

    network: Network
    notices: tuple[Notice, ...]
    has_weights: bool


def attach_vertex_table(
    network: Network,
    source: Source,
    options: ReadOptions = GUESS_ALL,
    progress: Progress = SILENT,
    *,
    need_weights: bool = False,
) -> Attachment:
    """Returns the same vertices in the same order, with the table's labels and values.

    Rows are matched by id or by name, whatever their letter case and outer spaces. With
    `need_weights`, a table without a column of weights is refused.
    """
    context = ReadContext(source, options, progress)
    grid = vertex_sheet(
        context, load_grids(context.part(0, 0.7)), network, need_weights=need_weights
    )
    rows = MatchedTable(context, grid, network)
    attached, has_weights = rows.attach(need_weights=need_weights, add_missing=False)
    context.report(1)
    return Attachment(attached, tuple(context.notices), has_weights)


def vertex_sheet(
    context: ReadContext, grids: list[Grid], network: Network, *, need_weights: bool
) -> Grid:
    """Returns the sheet that the user chose, or else the one that fits the network best.

    In the second case it adds a notice to `context` that names the sheets left unread.
    """
    grid = chosen_sheet(context, grids)
    if grid is None:
        grids = [grid for grid in grids if grid.rows]
        grid = max(
            grids,
            key=lambda grid: _sheet_score(context.with_own_notices(), grid, network, need_weights),
        )
        note_other_sheets(context, grid, [other for other in grids if other is not grid])
    return grid


def _sheet_score(
    context: ReadContext, grid: Grid, network: Network, need_weights: bool
) -> tuple[bool, bool, int]:
    """Returns a sort key, higher for a better fit: (is a vertex table, has weights, matches).

    A vertex table matches some vertex, and has no headers like From and To, as an edge list does.
    """
    try:
        rows = MatchedTable(context, grid, network)
        weights = weight_column(context, rows.table, rows.id_column, needed=need_weights)
    except InputError:  # The user's choices do not fit this sheet.
        return False, False, -1
    is_vertex_table = rows.matched > 0 and words.named_ends(rows.table.headers) is None
    return is_vertex_table, weights is not None, rows.matched
