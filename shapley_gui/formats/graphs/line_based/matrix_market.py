"""Reads Matrix Market (.mtx), as coordinates or as a whole array.

Each cell that is not 0 is a tie (an edge), and its value is the tie's strength. A matrix that is
not square is two-mode data, such as people by events, and is projected: people are tied when they
share an event. The banner is the first line, "%%MatrixMarket matrix coordinate real general".
"""

from collections.abc import Iterator

from shapley_gui.formats.building.draft import NetworkDraft
from shapley_gui.formats.building.projection import project_two_mode
from shapley_gui.formats.building.ties import Direction, TieList
from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.syntax.lines import last_line, numbered_lines
from shapley_gui.formats.syntax.names import numbered_names

_MAX_BANNER_LENGTH = 200
_Lines = Iterator[tuple[int, list[str]]]
"""The number and the words of each line."""
_Entries = Iterator[tuple[int, int, float]]
"""The row, the column (both from 0) and the value of each cell."""


def read_matrix_market(context: ReadContext, text: str) -> NetworkDraft:
    """Reads the banner, the line of sizes and the entries. Vertices are named 1, 2, 3 and so on."""
    banner = text.lstrip()[:_MAX_BANNER_LENGTH].partition("\n")[0].lower()
    banner = banner if "matrixmarket" in banner else ""
    is_array, is_half = "array" in banner, _is_half(banner)
    if "complex" in banner:
        raise context.error(1, "Complex numbers cannot be tie strengths.", "Export real ones.")
    lines = ((at, line.split()) for at, line in numbered_lines(context, text) if line[0] != "%")
    number, sizes = next(lines, (last_line(text), []))
    if len(sizes) != (2 if is_array else 3):
        cause = "The line with the size of the matrix is missing or incomplete."
        raise context.truncated(number, cause)
    height, width = (context.parse_count(size, "vertices", number) for size in sizes[:2])
    if is_half and height != width:
        raise context.error(number, "A symmetric matrix must have as many rows as columns.")
    # A `CELL` is later merged with its mirror cell into one tie.
    ties, direction = TieList(context), Direction.UNDIRECTED if is_half else Direction.CELL
    if is_array:
        context.check_limit(height * width, "cells", number)
        for row, column, value in _array_entries(context, text, lines, height, width, banner):
            ties.add(row, column, value, direction)
    else:
        entries = _announced_lines(
            context, text, lines, context.parse_count(sizes[2], "ties", number)
        )
        for row, column, value in _coordinate_entries(context, entries, height, width):
            ties.add_unless_zero(row, column, value, direction)
    if height != width:
        return project_two_mode(context, numbered_names(height), numbered_names(width), ties)
    draft = NetworkDraft(context)
    draft.add_numbered(height)
    draft.ties = ties
    return draft


def _announced_lines(context: ReadContext, text: str, lines: _Lines, announced: int) -> _Lines:
    """Yields the lines, and raises if there are more or fewer than `announced`.

    `text` is the whole file, whose last line the error names.
    """
    seen = 0
    for seen, (number, fields) in enumerate(lines, start=1):
        if seen > announced:
            cause = f"The file has more than the {announced:,} entries it announces."
            raise context.error(number, cause)
        yield number, fields
    if seen < announced:
        cause = f"The file announces {announced:,} entries and lists {seen:,}."
        raise context.truncated(last_line(text), cause)


def _coordinate_entries(context: ReadContext, lines: _Lines, height: int, width: int) -> _Entries:
    """Yields the row and column, from 0, and the value of each line "row column [value]"."""
    for number, fields in lines:
        if len(fields) not in (2, 3):
            raise context.truncated(number, "An entry needs a row, a column and at most one value.")
        value = context.parse_number(fields[2], "strength", number) if len(fields) == 3 else 1.0
        row = context.parse_index(fields[0], height, number)
        yield row, context.parse_index(fields[1], width, number), value


def _array_entries(
    context: ReadContext, text: str, lines: _Lines, height: int, width: int, banner: str
) -> _Entries:
    """Yields the row, column and value of each cell that is not 0.

    Cells are listed column by column. A symmetric matrix lists only its lower half, and a
    skew-symmetric one leaves out the diagonal too.
    """
    is_half, gap = _is_half(banner), int("skew" in banner)
    count = (height - gap) * (height - gap + 1) // 2 if is_half else height * width
    cells = (
        (row, column)
        for column in range(width)
        for row in range(column + gap if is_half else 0, height)
    )
    lines = _announced_lines(context, text, lines, count)
    for (number, fields), (row, column) in zip(lines, cells, strict=False):
        if value := context.parse_number(" ".join(fields), "strength", number):
            yield row, column, value


def _is_half(banner: str) -> bool:
    """Whether the banner says that only one triangle of the matrix is listed."""
    return "symmetric" in banner or "hermitian" in banner
