"""Finds the columns of a table with one vertex a row: its ids, its names and its weights.

Columns are given by their index from 0. `table.used` are the non-empty ones, and `table.sampled`
gives a column's first cells. `words` holds sets of header words: a heading `means` a set if it is
one of its words, and `mentions` it if it contains one. A `ColumnProfile` describes a column from a
sample of its cells: it `is_varied` if at least half are distinct, and `holds_names` if they are
words.
"""

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.meaning.columns import ColumnProfile
from shapley_gui.formats.meaning.parties import holds_full_names, is_headed_otherwise
from shapley_gui.formats.meaning.table import Table
from shapley_gui.formats.options import NO_COLUMN
from shapley_gui.formats.syntax import vocabulary as words
from shapley_gui.formats.syntax.names import fold_case
from shapley_gui.formats.syntax.numbers import is_missing
from shapley_gui.formats.tables.decimals import mostly_numbers, numbers_by_text
from shapley_gui.formats.tables.row_checks import too_many_cells

_MAX_CANDIDATES = 6
_MAX_COLUMNS_TRIED = 40
_OTHER_NAME_WORDS = words.THINGS | words.CONTACTS | {"manager", "boss", "first", "file", "address"}
"""Names under these words are those of something or someone else, or only a part of a name."""
_NOT_WEIGHTS = words.TIMES | words.EVENTS | words.TRAITS - {"score"}


def id_candidates(context: ReadContext, table: Table) -> list[int]:
    """Returns the columns that may identify the vertices, the likeliest first.

    That is the user's choice alone, or else those headed as ids, names or people, then the first
    column, then those that hold words. The list is never empty.
    """
    chosen = table.chosen_column(context, "id_column")
    if chosen is not None:
        return [chosen]
    named = [
        column
        for vocabulary in (words.IDS, words.LABELS, words.PEOPLE)
        for column in table.used
        if words.means(table.heading(column), vocabulary)
    ]
    others = [
        at for at in table.used if not words.means(table.heading(at), words.WEIGHTS | {"rank"})
    ]
    worded = [at for at in others[:_MAX_CANDIDATES] if not mostly_numbers(table.sampled(at))]
    first = [] if named and others and table.heading(others[0]) else others[:1]
    return [*dict.fromkeys([*named, *first, *worded])][:_MAX_CANDIDATES] or table.used[:1] or [0]


def further_candidates(table: Table) -> list[int]:
    """Returns the columns to try as ids if `id_candidates` match badly.

    They hold varied words or whole numbers, and are not headed as something else, such as age or
    rank.
    """
    columns = (ColumnProfile(table, at) for at in table.used[:_MAX_COLUMNS_TRIED])
    return [
        column.index
        for column in columns
        if column.can_name_vertices and column.is_varied and not is_headed_otherwise(column)
    ]


def name_column(table: Table, spare: list[int], *, by_content: bool) -> int | None:
    """Returns the column among the unused ones (`spare`) that holds the names to show, or None.

    It is headed as names or, with `by_content`, holds full names. Its cells must vary: Neo4j's
    column of labels is headed as names too, but says "Person" in every row.
    """
    columns = [column for at in spare if (column := ColumnProfile(table, at)).is_varied]
    plain = [each for each in columns if each.holds_names and not is_headed_otherwise(each)]
    unheaded = [each for each in plain if by_content and not each.mentions(_OTHER_NAME_WORDS)]
    found = [
        *(each for each in columns if each.means(frozenset({"label"}))),
        *(each for each in columns if each.index in table.first_names),
        *(each for each in columns if each.means(words.LABELS)),
        *(each for each in unheaded if each.mentions(words.LABELS)),
        *(each for each in unheaded if each.is_unique and holds_full_names(each)),
    ]
    return min(found, key=lambda each: not each.holds_names).index if found else None


def weight_column(
    context: ReadContext, table: Table, id_column: int, *, needed: bool
) -> int | None:
    """Returns the column of vertex weights that the user chose or that is headed so, or None.

    If weights are `needed` or the table has no header, the only column that mentions weight, or
    else the only one of numbers, is taken with a notice. `id_column` is never guessed.
    """
    wanted = context.options.weight_column
    if wanted is not None:
        return (
            None
            if fold_case(wanted) == NO_COLUMN
            else table.chosen_column(context, "weight_column")
        )
    others = [at for at in table.used if at != id_column]
    named = words.find([table.heading(at) for at in others], words.WEIGHTS)
    if named is not None:
        return others[named]
    if not needed and table.header is not None:
        return None
    found = [at for at in others if words.mentions(table.heading(at), words.WEIGHTS)] or [
        at
        for at in others
        if mostly_numbers(table.sampled(at)) and not words.mentions(table.heading(at), words.IDS)
    ]
    if len(found) != 1 or words.means(table.heading(found[0]), _NOT_WEIGHTS):
        return None
    context.note_choice(
        f'No column is headed "weight", so {table.column_name(found[0])} was taken.'
    )
    return found[0]


def read_weights(
    context: ReadContext, table: Table, column: int, rows: list[int]
) -> dict[int, float]:
    """Maps each of `rows` (indexes into the table's body) to its weight in `column`, if it has one.

    Raises `InputError` for a weight that is not a number, and for a row with too many cells.
    """
    grid = table.grid
    cells = grid.column(context, column, table.body)
    values = numbers_by_text(context, grid, cells)
    width = len(table.headers or table.sample[0])
    weights = {}
    for row in context.cancellable(rows):
        at, value = table.body[row], values[cells[row]]
        if any(grid.rows[at][width:]):
            raise too_many_cells(context, grid.place(at), f"the first row's {width}")
        if value is not None:
            weights[row] = value
        elif not is_missing(cells[row]):
            raise context.not_a_number(cells[row], "weight", grid.place(at), ("weight_column",))
    return weights
