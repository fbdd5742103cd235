"""Reads the network in a file of any format: a workbook, a graph format, or a text table.

A tie is an edge, an ending is a file extension, and a grid is one sheet or text split into cells. A
`ReadContext` carries the file, the options and the notices for the user; `context.part(a, b)` is a
copy whose progress runs from the share a to b.
"""

from shapley_gui.errors import InputError
from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.graphs.neo4j_csv import NEO4J_CSV, find_neo4j_table, read_neo4j_table
from shapley_gui.formats.grids.delimited import split_text
from shapley_gui.formats.grids.grid import Grid
from shapley_gui.formats.grids.separators import WHITE_SPACE
from shapley_gui.formats.grids.workbook import is_workbook, read_sheets
from shapley_gui.formats.meaning.verdict import interpret
from shapley_gui.formats.options import GUESS_ALL, ReadOptions
from shapley_gui.formats.outcome import Reading, UnclearTable, VertexTableOnly
from shapley_gui.formats.recognition import FORMATS, Format, format_by_content, format_by_ending
from shapley_gui.formats.source import Source
from shapley_gui.formats.syntax.numbers import is_number
from shapley_gui.formats.syntax.text import decode, gunzip
from shapley_gui.formats.tables.sheets import read_tables
from shapley_gui.progress import SILENT, Progress

__all__ = ["ENDINGS", "TABLE_ENDINGS", "Reading", "UnclearTable", "VertexTableOnly", "read_network"]

TABLE_ENDINGS = ("csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods")
ENDINGS = (*TABLE_ENDINGS, *(ending for known in FORMATS for ending in known.endings), "dat", "gz")
"""For a file dialog's filter. A file with any other ending is read by its content too."""
_NO_SIGNATURE_NEEDED = ("sif", "mtx")
"""The endings of formats whose files need not start in any particular way."""
_SPLIT_SHARE = 0.6
"""The share of the progress that goes to splitting a table into cells."""
_PARSE_SHARE = 0.9
"""The share of the progress that goes to parsing a graph format, before the network is built."""


def read_network(
    source: Source, options: ReadOptions = GUESS_ALL, progress: Progress = SILENT
) -> Reading:
    """Returns the network in a file, and notices of whatever was dropped, merged or guessed.

    Raises `InputError`: `UnclearTable` where `options` must settle how a table is meant, and
    `VertexTableOnly` for a table that describes vertices and lists no ties.

    >>> reading = read_network(Source.from_text("calls.csv", "From,To\\nAda,Bo\\nBo,Cy\\n"))
    >>> reading.network.labels, reading.network.ties.tolist()
    (('Ada', 'Bo', 'Cy'), [[0, 1], [1, 2]])
    """
    context = gunzip(ReadContext(source, options, progress))
    if is_workbook(context.source.data):
        return _read_grids(context, read_sheets(context.part(0, _SPLIT_SHARE)))
    text, encoding = decode(context)
    if known := format_by_content(context, text):
        return _read_format(context, known, text)
    claimed = format_by_ending(context)
    if claimed and not _is_misnamed_table(context, text, encoding):
        if context.source.ending in _NO_SIGNATURE_NEEDED:
            return _read_format(context, claimed, text)
        raise context.truncated(
            1, f"The file is named as {claimed.name} but does not start like it."
        )
    return _read_grids(context, [split_text(context.part(0, _SPLIT_SHARE), text, encoding)])


def _is_misnamed_table(context: ReadContext, text: str, encoding: str) -> bool:
    """Whether a file with the ending of a graph format is a table nevertheless.

    It is if the user's options or its own header say so (`is_stated`), or if it has one clear
    reading as a table and does not look like a damaged file of that format.
    """
    if context.options.kind or context.options.source or context.options.target:
        return True
    trial = context.with_own_notices().part(0, 0)
    try:
        verdict = interpret(trial, split_text(trial, text, encoding))
    except InputError:
        return False
    table, kind = verdict.meaning.table, verdict.meaning.kind
    if any(row[0].startswith(("{", "<")) for row in table.sample):
        return False  # JSON or XML, after some stray lines.
    if verdict.is_stated or not verdict.is_clear or kind is None or len(table.body) < 2:
        return verdict.is_stated
    if context.source.ending == "net":  # Many a plain list of ties has this ending.
        return all(is_number(text) for row in table.sample for text in row)
    return table.grid.separator not in (WHITE_SPACE, "\t")


def _read_format(context: ReadContext, known: Format, text: str) -> Reading:
    """Parses the text with the reader of the graph format `known`, and builds the network."""
    draft = known.read(context.part(0, _PARSE_SHARE), text)
    reading = draft.reading(draft.finish(), known.name, is_table=False)
    context.report(1)
    return reading


def _read_grids(context: ReadContext, grids: list[Grid]) -> Reading:
    """Reads the sheets of a workbook, or a text's one grid, as Neo4j's export or as a table."""
    if export := find_neo4j_table(context, grids):
        draft = read_neo4j_table(context, export)
        reading = draft.reading(draft.finish(), NEO4J_CSV, is_table=False)
    else:
        reading = read_tables(context.part(_SPLIT_SHARE, 1), grids)
    context.report(1)
    return reading
