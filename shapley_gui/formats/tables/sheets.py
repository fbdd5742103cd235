"""Chooses among a workbook's sheets, and reads the network in a table.

A grid is one sheet, or a text file, as rows of text; its `refusal` is the error if the sheet could
not be read. A meaning is one way to read a grid, and a tie is an edge. `interpret` returns a
verdict on the meanings: `is_clear` if one wins, and `is_stated` if the header says so. A meaning
without a `kind` is a table of vertices, which lists no ties. A draft is a network being built.
"""

from dataclasses import replace

from shapley_gui.errors import InputError
from shapley_gui.formats.building.draft import NetworkDraft
from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.grids.grid import Grid
from shapley_gui.formats.meaning.meanings import Meaning
from shapley_gui.formats.meaning.verdict import interpret
from shapley_gui.formats.options import LISTS, ReadOptions, TableKind
from shapley_gui.formats.outcome import Reading
from shapley_gui.formats.syntax.names import examples_of
from shapley_gui.formats.tables.attaching import MatchedTable
from shapley_gui.formats.tables.guesses import confirmed_kind, note_guesses
from shapley_gui.formats.tables.lists import read_memberships, read_ties
from shapley_gui.formats.tables.matrix import read_matrix, read_two_mode
from shapley_gui.formats.tables.row_checks import check_formulas
from shapley_gui.network import Network
from shapley_gui.notices import counted

_READERS = {
    TableKind.EDGES: ("Edge list", read_ties),
    TableKind.NEIGHBOURS: ("List of neighbours", read_ties),
    TableKind.MATRIX: ("Adjacency matrix", read_matrix),
    TableKind.TWO_MODE: ("Two-mode table", read_two_mode),
    TableKind.MEMBERSHIPS: ("List of memberships", read_memberships),
}
_VERTEX_SHEETS = ("node", "vert", "attr", "people", "person")
"""How the names of sheets that list vertices start."""
_MISFIT, _ONE_COLUMN, _UNCLEAR, _PERHAPS_NOTES, _PERHAPS_VERTICES, _NETWORK = range(6)
"""How much a sheet looks like a network, from least to most."""
_MIN_TIES = 4
"""Fewer rows than this, without standard headers, may be a few notes."""


def read_tables(context: ReadContext, grids: list[Grid]) -> Reading:
    """Reads the sheet that holds the ties, and attaches another that describes the people."""
    grid = network_sheet(context, grids)
    verdict = interpret(context, grid)
    _check_formulas(context, verdict.meaning, is_settled=verdict.is_clear)
    name, read = _READERS[confirmed_kind(context, verdict)]
    draft = read(context, verdict.meaning)
    if not draft.size:
        raise context.truncated(
            grid.place(len(grid.rows) - 1), "The table has a header and no ties."
        )
    others = [other for other in grids if other is not grid and (other.rows or other.refusal)]
    network = _with_vertex_sheet(context, draft, grid, others)
    note_other_sheets(context, grid, others)
    note_guesses(context, verdict, network)
    return draft.reading(network, name, is_table=True)


def _check_formulas(context: ReadContext, meaning: Meaning, *, is_settled: bool) -> None:
    """Raises `InputError` for a formula without a stored result in a column that `meaning` reads.

    Unless the meaning `is_settled` (it won clearly) and has ties, every column is checked.
    """
    table = meaning.table
    if not table.grid.uncalculated:
        return
    if not is_settled or not table.body or meaning.kind is None:
        check_formulas(context, table, None)
    elif meaning.kind in LISTS:
        check_formulas(context, table, {*meaning.ends, *meaning.answers, meaning.strength})
    else:
        block = meaning.profile.block
        check_formulas(context, table, {block.name_column, *block.columns})


def note_other_sheets(context: ReadContext, read: Grid, others: list[Grid]) -> None:
    """Adds a notice that the sheet `read` was read and `others` not, unless the user chose it."""
    if others and context.options.sheet is None:
        names = [other.sheet or "" for other in others]
        left = counted(len(names), "other sheet")
        context.note_choice(f"Read {read.title}, and not {left} ({examples_of(names)}).", names)


def chosen_sheet(context: ReadContext, grids: list[Grid]) -> Grid | None:
    """Returns the sheet that the user asks for, or the only one, or else None.

    Raises `InputError` if the sheet asked for is missing, empty or unreadable.
    """
    if context.options.sheet is None or grids[0].sheet is None:
        return grids[0] if len(grids) == 1 else None
    grid = grids[context.choose("sheet", [grid.sheet or "" for grid in grids])]
    if not grid.rows:
        empty = context.error(grid.title, "The sheet is empty.", "Choose another.", ("sheet",))
        raise grid.refusal or empty
    return grid


def network_sheet(context: ReadContext, grids: list[Grid]) -> Grid:
    """Returns the chosen sheet, or else the first of those that look most like a network.

    If none looks much like one and some sheet was unreadable, raises that sheet's error.
    """
    if grid := chosen_sheet(context, grids):
        return grid
    scores = {grid: _sheet_score(context, grid) for grid in grids if grid.rows}
    grid = max(scores, key=scores.__getitem__)
    refusal = next((other.refusal for other in grids if other.refusal), None)
    if refusal and scores[grid][1] < _PERHAPS_VERTICES:
        raise refusal  # The network may well be in the sheet that could not be read.
    return grid


def _sheet_score(context: ReadContext, grid: Grid) -> tuple[bool, int]:
    """Returns a sort key: (it is visible and may hold ties, how much it looks like a network)."""
    try:
        verdict = interpret(context.with_own_notices(), grid)
    except InputError:  # The user's choices do not fit this sheet.
        return False, _MISFIT
    kind, table = verdict.meaning.kind, verdict.meaning.table
    if (kind is None and verdict.is_clear) or not table.body:
        return False, _UNCLEAR if len(table.used) > 1 else _ONE_COLUMN
    if not verdict.is_clear:
        return not grid.is_hidden, _UNCLEAR
    is_plain_list = kind in (TableKind.EDGES, TableKind.MEMBERSHIPS)
    if is_plain_list and not verdict.is_stated and len(table.body) < _MIN_TIES:
        return not grid.is_hidden, _PERHAPS_NOTES
    # These two kinds can be a table of vertices as well.
    is_by_person = kind in (TableKind.TWO_MODE, TableKind.NEIGHBOURS)
    if not verdict.is_stated and (is_by_person or _has_vertex_sheet_name(grid)):
        return not grid.is_hidden, _PERHAPS_VERTICES
    return not grid.is_hidden, _NETWORK


def _has_vertex_sheet_name(grid: Grid) -> bool:
    return (grid.sheet or "").lower().startswith(_VERTEX_SHEETS)


def _with_vertex_sheet(
    context: ReadContext, draft: NetworkDraft, ties: Grid, others: list[Grid]
) -> Network:
    """Finishes the draft, and returns its network with the data of a sheet of vertices attached.

    That is the first of `others` that looks like a table of vertices and matches at least half of
    them, if any does. It is removed from `others`, and a notice names it and the sheet `ties`.
    Hidden sheets are tried last: they are often old versions.
    """
    network, options = draft.finish(), context.options
    for_vertices = ReadOptions(id_column=options.id_column, weight_column=options.weight_column)
    for grid in sorted((grid for grid in others if grid.rows), key=lambda grid: grid.is_hidden):
        trial = replace(context.with_own_notices(), options=for_vertices)
        verdict = interpret(trial.with_own_notices(), grid)
        kinds = [each.kind for each in verdict.plausible[: 1 if verdict.is_clear else None]]
        if None not in kinds and (verdict.is_stated or not _has_vertex_sheet_name(grid)):
            continue
        rows = MatchedTable(trial, grid, network, draft.aliases)
        if rows.matched * 2 >= network.size:
            others.remove(grid)
            context.note(
                f"Attached {'the hidden ' * grid.is_hidden}{grid.title}, which describes "
                f"{counted(rows.matched, 'person', 'people')} of the ties in {ties.title}."
            )
            network = rows.attach(need_weights=False, add_missing=True)[0]
            context.notices.extend(trial.notices)
            break
    return network
