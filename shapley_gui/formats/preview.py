"""A table's first rows and the guesses about it, for the user to confirm or change.

A grid is a sheet's cells as text. A `Meaning` is one way to read it. Its `kind` is None for a table
of vertices, and among `LISTS` if its rows list ties. The first of its `ends` is the column of
sources, which is paired with each of the others. Its `answers` are columns that say whether a pair
is tied. Options name a column by its number from 1, as text.
"""

from dataclasses import dataclass, replace

from shapley_gui.errors import InputError
from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.graphs.neo4j_csv import NEO4J_CSV, find_neo4j_table
from shapley_gui.formats.grids.grid import Grid, cell
from shapley_gui.formats.grids.loading import load_grids
from shapley_gui.formats.meaning.meanings import Meaning, column_number
from shapley_gui.formats.meaning.profile import TableProfile
from shapley_gui.formats.meaning.table import Table
from shapley_gui.formats.meaning.verdict import interpret
from shapley_gui.formats.options import GUESS_ALL, LISTS, MEANING_OPTIONS, ReadOptions, TableKind
from shapley_gui.formats.outcome import Choice
from shapley_gui.formats.recognition import format_by_content
from shapley_gui.formats.source import Source
from shapley_gui.formats.syntax.telephones import telephone_digits
from shapley_gui.formats.syntax.text import ENCODINGS
from shapley_gui.formats.tables.attaching import MatchedTable
from shapley_gui.formats.tables.decimals import decimal_mark
from shapley_gui.formats.tables.sheets import network_sheet
from shapley_gui.formats.tables.vertex_rows import id_candidates, weight_column
from shapley_gui.formats.vertex_table import vertex_sheet
from shapley_gui.network import Network
from shapley_gui.progress import SILENT, Progress

__all__ = ["ENCODINGS", "TablePreview", "preview_table", "preview_vertex_table"]

_MAX_ROWS, _MAX_COLUMNS = 100, 1000


@dataclass(frozen=True)
class TablePreview:
    """What the import dialog shows of a table."""

    rows: tuple[tuple[str, ...], ...]
    """The first rows that are not empty, titles included, each as long as `columns`."""
    row_numbers: tuple[int, ...]
    columns: tuple[str, ...]
    sheets: tuple[str, ...]
    options: ReadOptions
    """Those given, and guesses for the others that apply. A vertex table has no `kind`."""
    partners: tuple[str, ...] = ()
    """The numbers of all target columns. There are several in "Name, Friend 1, Friend 2"."""
    choices: tuple[Choice, ...] = ()
    """The plausible readings, where the table alone does not settle its meaning."""
    doubt: str = ""
    """Why the table does not settle it, in the user's words."""
    countries: tuple[tuple[str, int], ...] = ()
    """Each country's ISO code and calling code, to choose from if the ids are telephone numbers."""

    def pairs(self, source: str | None, target: str | None) -> list[tuple[str, str]]:
        """Returns the cells of two columns in the rows below the header, where both are filled."""
        numbers = [str(number) for number in range(1, len(self.columns) + 1)]
        if source not in numbers or target not in numbers:
            return []
        rows = zip(self.row_numbers, self.rows, strict=True)
        body = (row for number, row in rows if number > (self.options.header_row or 0))
        pairs = ((row[int(source) - 1], row[int(target) - 1]) for row in body)
        return [pair for pair in pairs if all(pair)]


def preview_table(
    source: Source, options: ReadOptions = GUESS_ALL, progress: Progress = SILENT
) -> TablePreview:
    """Returns the preview of a table that is to be read as a network. Other formats raise."""
    context = ReadContext(source, options, progress)
    grids = load_grids(context, _refuse_other_formats)
    if find_neo4j_table(context, grids):
        raise _no_table(context, NEO4J_CSV)
    grid = network_sheet(context, grids)
    context, meaning = _lenient_meaning(context, grid)
    preview = _preview(context, grids, meaning)
    without_meaning = replace(context.options, **dict.fromkeys((*MEANING_OPTIONS, "relation")))
    verdict = interpret(replace(context, options=without_meaning), grid)
    if verdict.is_clear:
        return preview
    return replace(
        preview, choices=verdict.choices(without_meaning), doubt=" ".join(verdict.doubts)
    )


def _refuse_other_formats(context: ReadContext, text: str) -> None:
    if known := format_by_content(context, text):
        raise _no_table(context, known.name)


def _no_table(context: ReadContext, name: str) -> InputError:
    return context.error(0, f"This is {name}, not a plain table.", "Open it as a network.")


def preview_vertex_table(
    network: Network, source: Source, options: ReadOptions = GUESS_ALL, progress: Progress = SILENT
) -> TablePreview:
    """Returns the preview of a table that is to be attached to this network."""
    context = ReadContext(source, options, progress)
    grids = load_grids(context)
    rows = MatchedTable(context, vertex_sheet(context, grids, network, need_weights=False), network)
    context = replace(context, options=replace(options, id_column=column_number(rows.id_column)))
    return _preview(context, grids, Meaning(TableProfile(rows.table), None))


def _preview(context: ReadContext, grids: list[Grid], meaning: Meaning) -> TablePreview:
    """Returns the first rows of the table, with the options that lead to this meaning."""
    table, grid = meaning.table, meaning.table.grid
    shown = grid.rows[:_MAX_ROWS]
    width = min(max(table.width, *map(len, shown)), _MAX_COLUMNS)
    return TablePreview(
        tuple(tuple(str(cell(row, at)) for at in range(width)) for row in shown),
        tuple(grid.numbers[:_MAX_ROWS]),
        tuple(map(table.title, range(width))),
        tuple(each.sheet for each in grids if each.sheet is not None),
        _options_with_guesses(context, meaning),
        tuple(map(column_number, meaning.ends[1:])),
        countries=_countries(context, meaning),
    )


def _countries(context: ReadContext, meaning: Meaning) -> tuple[tuple[str, int], ...]:
    """Returns (ISO code, calling code) of every country, or none if they would be of no use.

    They are of use if the ids look like telephone numbers, or the option for telephones is set.
    """
    columns = meaning.ends[:2] if meaning.kind else _vertex_columns(context, meaning.table)[:1]
    are_numbers = any(meaning.profile[at].is_mostly(telephone_digits) for at in columns)
    if not (are_numbers or context.options.telephones):
        return ()
    import phonenumbers  # Slow to import, and most files hold no telephone.

    regions = sorted(phonenumbers.SUPPORTED_REGIONS)
    return tuple((region, phonenumbers.country_code_for_region(region)) for region in regions)


def _lenient_meaning(context: ReadContext, grid: Grid) -> tuple[ReadContext, Meaning]:
    """Returns (the context with only the options that fit, the table's likeliest meaning).

    An option that does not fit, as after a change of sheet, gives way to a guess.
    """
    while True:
        try:
            meaning = interpret(context, grid).meaning
            if meaning.kind is None:
                _vertex_columns(context, meaning.table)
        except InputError as error:
            guessing = replace(context.options, **dict.fromkeys(error.options))
            if guessing == context.options:
                raise
            context = replace(context, options=guessing)
        else:
            return context, meaning


def _options_with_guesses(context: ReadContext, meaning: Meaning) -> ReadOptions:
    """Returns the user's options, with the guess filled in for each that is not set."""
    table, grid = meaning.table, meaning.table.grid
    options = replace(
        context.options,
        # cp1252 stays unset: detection tolerates mixed encodings, and an explicit one does not.
        encoding=context.options.encoding if grid.encoding == "cp1252" else grid.encoding,
        separator=grid.separator,
        decimal=decimal_mark(context, grid, _numeric_cells(context, meaning)),
        header_row=0 if table.header is None else grid.numbers[table.header],
        sheet=grid.sheet,
    )
    options = meaning.options(options)
    if meaning.kind in LISTS and (date := table.chosen_column(context, "date")) is not None:
        options = replace(options, date=column_number(date))
    if meaning.kind is None:
        names, weights = _vertex_columns(context, table)
        return replace(
            options, id_column=column_number(names), weight_column=column_number(weights)
        )
    return options


def _vertex_columns(context: ReadContext, table: Table) -> tuple[int, int | None]:
    """Returns (the column of ids, the column of weights if any) of a table of vertices."""
    names = id_candidates(context, table)[0]
    return names, weight_column(context, table, names, needed=False)


def _numeric_cells(context: ReadContext, meaning: Meaning) -> list[str]:
    """Returns the cells from which the decimal mark is guessed.

    For a matrix those are all distinct cells, and otherwise the column of strengths or weights.
    """
    table = meaning.table
    if meaning.kind in (TableKind.MATRIX, TableKind.TWO_MODE):
        rows = context.cancellable(table.rows)
        return sorted({text for row in rows for text in row})
    column = next(iter(meaning.answers), meaning.strength)
    if meaning.kind is None:
        column = _vertex_columns(context, table)[1]
    return [] if column is None else table.grid.column(context, column, table.body)
