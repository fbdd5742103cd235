"""Scans an ods workbook before the library calamine reads it: for its size, and special cells.

One row or cell can say that it is repeated a million times, and calamine would write them all out.
`SheetFacts` holds a sheet's count of cells, and what calamine does not report: leading zeros and
formulas without a result (rows from 1), and merged cells (rows from 0). Columns count from 0.
"""

import re
from collections.abc import Iterator

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.grids.prescan.archive import (
    MOST_TEXT_BYTES,
    Archive,
    SheetFacts,
    parse_digits,
    xml_attribute,
)
from shapley_gui.formats.grids.prescan.errors import check_extent
from shapley_gui.formats.limits import MAX_CELLS
from shapley_gui.formats.source import file_too_large
from shapley_gui.formats.syntax.numbers import count_or_none

_TAG = re.compile(
    rb"<(table:(?:table(?:-cell|-row|)|covered-table-cell)|text:s)(?=[\s/>])([^>]*+)>"
)
_REPEAT = re.compile(rb"""(?:-repeated|text:c)\s*=\s*["']\+?(\d+)""")
_PADDED = re.compile(rb"\s*<text:p>(0[\d -]{0,40}\d)</text:p>")
"""A cell's text, if that is digits that start with 0, perhaps with spaces or hyphens."""
_SHEET = re.compile(rb"(<table:table\s[^>]*+(?<!/)>).*?(</table:table>)", re.DOTALL)


def scan_ods(archive: Archive) -> tuple[bytes, dict[str, SheetFacts]]:
    """Returns the file with each sheet of over MAX_CELLS emptied, and every sheet's facts by name.

    The facts are those from before emptying. Raises if the other sheets together have too many
    cells.
    """
    context = archive.context
    sheets = _scan_sheets(context, archive.pieces("content.xml"))
    are_large = [facts.cells > MAX_CELLS for _, facts in sheets]
    check_extent(context, sum(facts.cells for _, facts in sheets if facts.cells <= MAX_CELLS))
    if not any(are_large):
        return context.source.data, dict(sheets)
    large_flags = iter(are_large)
    content = _SHEET.sub(
        lambda sheet: sheet[1] + sheet[2] if next(large_flags, False) else sheet[0],
        archive.zip.read(archive.parts["content.xml"]),
    )
    # Scanned again, in case the pattern has missed a sheet.
    check_extent(context, sum(facts.cells for _, facts in _scan_sheets(context, iter([content]))))
    return archive.with_parts({"content.xml": content}), dict(sheets)


def _scan_sheets(context: ReadContext, pieces: Iterator[bytes]) -> list[tuple[str, SheetFacts]]:
    """Returns each sheet's name and facts, counting repeated rows and cells in full.

    Refuses a workbook whose text, with every copy, would be past the limit.
    """
    sheets = [("", SheetFacts())]
    facts = sheets[0][1]
    width = row = column = text_bytes = 0  # The bytes are summed over all the sheets.
    row_repeat = copies = 1  # The repeat counts of the current row and of the current cell's text.
    for piece in pieces:
        parts = _TAG.split(piece)  # Text, and then for each tag its name, attributes and text.
        text_bytes += len(parts[0]) * copies
        has_repeats = b"-repeated" in piece or b"text:s" in piece
        has_special_cells = b"-spanned" in piece or b"formula" in piece
        has_zeros = b"<text:p>0" in piece
        for name, attributes, content in zip(parts[1::3], parts[2::3], parts[3::3], strict=True):
            is_repeated = has_repeats and (b"-repeated" in attributes or name == b"text:s")
            repeated = _REPEAT.search(attributes) if is_repeated else None
            repeat = parse_digits(repeated[1]) if repeated else 1
            if name.endswith(b"cell"):
                if has_special_cells and (b"-spanned" in attributes or b"formula" in attributes):
                    _note_special_cell(facts, attributes, row, column)
                column, copies = column + repeat, 1
                if b"value" in attributes or b"formula" in attributes:
                    width, copies = max(width, column), repeat * row_repeat
                    facts.cells = row * width
                    if has_zeros and b'"float"' in attributes and facts.cells <= MAX_CELLS:
                        rows = range(row - row_repeat + 1, row + 1)
                        _note_padded(context, facts, content, rows, range(column - repeat, column))
            elif name.endswith(b"row"):
                row, column, row_repeat, copies = row + repeat, 0, repeat, 1
            elif name.endswith(b"table"):
                facts, width, row = SheetFacts(), 0, 0
                sheets.append((xml_attribute(attributes, b"name"), facts))
            else:  # A run of spaces.
                text_bytes += repeat * copies
            text_bytes += len(content) * copies * (facts.cells <= MAX_CELLS)
        if text_bytes > MOST_TEXT_BYTES:
            raise file_too_large(context.source.name)
    # The nameless first one holds any cells outside a sheet.
    return sheets[1:] if not sheets[0][1].cells else sheets


def _note_padded(
    context: ReadContext, facts: SheetFacts, content: bytes, rows: range, columns: range
) -> None:
    """Records each copy of a cell, with its count of digits, if `content` shows leading zeros.

    Raises if there are more such cells than the largest allowed list of ties has ends.
    """
    if shown := _PADDED.match(content):
        context.check_limit((len(facts.padded) + len(rows) * len(columns)) / 2, "ties")
        digits = len(shown[1].translate(None, b" -"))
        facts.padded += ((row, column, digits) for row in rows for column in columns)


def _note_special_cell(facts: SheetFacts, attributes: bytes, number: int, column: int) -> None:
    """Notes a cell in the row `number` if it is a formula without a result, or merged."""
    if b"formula" in attributes and b"value" not in attributes and attributes[-1:] == b"/":
        facts.uncalculated.append((number, column))
    height, width = (
        count_or_none(xml_attribute(attributes, b"number-%s-spanned" % side)) or 1
        for side in (b"rows", b"columns")
    )
    if height * width > 1:
        facts.merged.append(((number - 1, column), (number + height - 2, column + width - 1)))
