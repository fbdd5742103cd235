"""Reads the single CSV file, of vertices and ties together, that Neo4j's APOC library exports.

A tie is an edge. A `Grid` is a sheet or a CSV file as rows of text, and `cell(row, column)` is ""
past the end of a row.
"""

from typing import NamedTuple

from shapley_gui.formats.building.draft import NetworkDraft
from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.graphs.attributed import AttributedGraph
from shapley_gui.formats.grids.grid import Grid, cell
from shapley_gui.formats.syntax.numbers import is_missing
from shapley_gui.notices import counted

NEO4J_CSV = "Neo4j CSV"
_OWN_COLUMNS = ("id", "labels", "start", "end")
"""The columns that APOC adds, usually as "_id" and so on. The others hold properties."""
_MAX_TITLE_ROWS = 20
"""How many rows are searched for the header."""


class Neo4jTable(NamedTuple):
    """APOC's export of a whole graph: a row has either an id, or a start and an end."""

    grid: Grid
    header: int
    """The index of the header in `grid.rows`."""
    columns: tuple[int, ...]
    """The index of each of `_OWN_COLUMNS`."""


def find_neo4j_table(context: ReadContext, grids: list[Grid]) -> Neo4jTable | None:
    """Returns the header and the columns if `grids` is one table, an APOC export with some tie.

    None otherwise, and also if the user has chosen the kind of table or its source or target.
    """
    options, grid = context.options, grids[0]
    if len(grids) > 1 or options.kind or options.source or options.target:
        return None
    for at, row in enumerate(grid.rows[:_MAX_TITLE_ROWS]):
        # "_id" is the export's own column, and "id" beside it a property.
        names = [text.lower() for text in row]
        marked = [f"_{own}" if f"_{own}" in names else own for own in _OWN_COLUMNS]
        if set(names).issuperset(marked):
            identifier, _, start, _ = columns = tuple(map(names.index, marked))
            rows = context.cancellable(grid.rows[at + 1 :])
            has_ties = any(cell(each, start) and not cell(each, identifier) for each in rows)
            return Neo4jTable(grid, at, columns) if has_ties else None
    return None


def read_neo4j_table(context: ReadContext, table: Neo4jTable) -> NetworkDraft:
    """Reads the rows with an id as vertices, and those with a start and an end as ties.

    Rows with both or neither are skipped, with a notice.
    """
    grid, (identifier, labels, start, end) = table.grid, table.columns
    header = grid.rows[table.header]
    # The column "_type" is renamed "type", or "relationship" if a property has that name.
    kind = "relationship" if "type" in header else "type"
    titles = {at: kind if name.lower() == "_type" else name for at, name in enumerate(header)}
    titles = {at: name for at, name in titles.items() if at not in table.columns}
    network, skipped = AttributedGraph(context), []
    for at in context.cancellable(range(table.header + 1, len(grid.rows))):
        row, number = grid.rows[at], grid.numbers[at]
        values = {name: text for column, name in titles.items() if (text := cell(row, column))}
        ends, has_id = (cell(row, start), cell(row, end)), not is_missing(cell(row, identifier))
        if has_id == any(not is_missing(text) for text in ends):
            skipped.append(grid.place(at))
        elif has_id:
            values["labels"] = cell(row, labels).lstrip(":")
            network.draft.describe(network.add_vertex(row[identifier], number), values, number)
        else:
            network.add_tie(*ends, values, True, number)
    if skipped:
        found = counted(len(skipped), "row")
        context.note(f"Skipped {found} about neither a person nor a tie ({skipped[0]}).", skipped)
    return network.finish()
