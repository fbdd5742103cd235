"""Scans an xlsx workbook before calamine parses it, for its true size and what calamine omits.

The workbook is a zip archive of XML files, called parts, which `archive.pieces` yields in chunks. A
sheet is rows of cells such as <c r="B7" t="s"><v>3</v></c>: an address, a type and a value. The
type "s" makes the value an index into the workbook's list of shared strings. A padded number is one
that is shown with leading zeros. In results, rows count from 1 and columns from 0.
"""

import re
from collections.abc import Iterator

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.grids.padded_numbers import padded_cells, padded_styles
from shapley_gui.formats.grids.prescan.archive import (
    CHUNK,
    MOST_TEXT_BYTES,
    Archive,
    SheetFacts,
    parse_digits,
    xml_attribute,
)
from shapley_gui.formats.grids.prescan.errors import check_extent
from shapley_gui.formats.limits import MAX_CELLS
from shapley_gui.formats.source import file_too_large

_ADDRESS = re.compile(rb"""r(?<=\sr)\s*+=\s*+["']\$?([A-Za-z]*+)\$?0*(\d{1,18}+)""")
_ADDRESS_WITH_VALUE = re.compile(
    rb"""r(?<=\sr)\s*+=\s*+["']\$?([A-Za-z]++)\$?0*(\d{1,18}+)[^<>]*+(?<!/)>"""
)
_UNADDRESSED_CELL = re.compile(rb"<(?:\w+:)?c(?:>|\s(?![^<>]*\br\s*=))")
_CLAIMED_STRINGS = re.compile(rb"""uniqueCount\s*=\s*["'](\d+)""")
_STRING_END = re.compile(rb"</(?:\w+:)?si>")
_STRING_USE = re.compile(rb"""t\s*=\s*["']s["'][^>]*>\s*<(?:\w+:)?v>\s*(\d+)""")
_ROW_START = re.compile(rb"<(?:\w+:)?row[\s>/]")
_CELL_START = re.compile(rb"<(?:\w+:)?c[\s>/]")
_RELATIONSHIP = re.compile(rb"<(?:\w+:)?Relationship\s[^<>]*+")
_SHEET_TAG = re.compile(rb"""<(?:\w+:)?sheet\s(?:[^<>"]|"[^"<]*+")*""")
_FORMULA = re.compile(
    rb"""<c r="([A-Z]++)(\d++)"([^<>]*+)>\s*+<f\b[^<>]*+>(?:[^<]*+</f>)?\s*+(?:<v>([^<]*+))?"""
)
"""A cell with a formula: its column letters, row, other attributes, and any stored result."""
_LONG_STRING = 1000
"""A shared string of more bytes than this is counted each time that it is used."""
_MAX_START_BYTES = 1 << 20
"""How much is read of the lists of sheets and of styles."""


def scan_xlsx(archive: Archive) -> tuple[bytes, dict[str, SheetFacts]]:
    """Returns the file's bytes, with any sheet of too many cells emptied, and each sheet's facts.

    The facts, by sheet name, are its area, its uncalculated formulas and its padded numbers. Raises
    if the other parts together have too many cells or too much text.
    """
    context = archive.context
    book = _starts_of_parts(archive, "workbook.xml", "workbook.xml.rels")
    titles, recalculates = _sheet_names(book), b'fullCalcOnLoad="1"' in book
    padded = padded_styles(_starts_of_parts(archive, "xl/styles.xml"))
    long_strings: dict[int, int] = {}
    emptied, facts, cells = {}, {}, 0
    # Any XML part might be named as a sheet, so all are scanned, after the shared strings.
    names = [name for name in archive.parts if name.endswith((".xml", ".rels"))]
    for name in sorted(names, key=lambda name: "sharedstrings" not in name):
        if "sharedstrings" in name:
            long_strings = _long_strings(context, archive.pieces(name))
            continue
        search = _CellSearch(padded)
        area = _sheet_area(context, search.searched(archive.pieces(name)), long_strings)
        if title := titles.get(name.rpartition("/")[2]):
            uncalculated = search.uncalculated(zeros_are_placeholders=recalculates)
            facts[title] = SheetFacts(area, uncalculated, padded=search.padded)
        if title and area > MAX_CELLS:
            emptied[name] = b"<worksheet><sheetData/></worksheet>"
        else:
            check_extent(context, cells := cells + area)
    return archive.with_parts(emptied), facts


def _starts_of_parts(archive: Archive, *endings: str) -> bytes:
    """Returns the first megabyte of each part whose name has one of these endings, all joined."""
    members = (member for name, member in archive.parts.items() if name.endswith(endings))
    return b"".join(archive.zip.open(member).read(_MAX_START_BYTES) for member in members)


def _sheet_names(book: bytes) -> dict[str, str]:
    """Returns each sheet's name by the lower-case name of its part, without the folder.

    `book` is the XML of workbook.xml together with that of its relationships.
    """
    targets = {
        xml_attribute(tag, b"Id"): xml_attribute(tag, b"Target").lower().rpartition("/")[2]
        for tag in _RELATIONSHIP.findall(book)
        if xml_attribute(tag, b"Type").endswith("/worksheet")
    }
    return {
        targets.get(xml_attribute(tag, b"id"), ""): xml_attribute(tag, b"name")
        for tag in _SHEET_TAG.findall(book)
    }


class _CellSearch:
    """Finds one sheet's formulas without a result, and its padded numbers.

    Programs that write formulas without calculating them store nothing, or 0 for each.
    `padded_styles` has the number of digits that each padding style shows, by the style's index.
    """

    def __init__(self, padded_styles: dict[bytes, int]) -> None:
        self._padded_styles = padded_styles
        self.padded: list[tuple[int, int, int]] = []
        """The row, the column and the digits shown of each padded number."""
        self._empty: list[tuple[int, int]] = []
        """The row and the column of each formula with no stored result."""
        self._zero: list[tuple[int, int]] = []
        """The same for each formula whose stored result is 0."""
        self._has_result = False
        """Whether any formula has another result."""

    def searched(self, pieces: Iterator[bytes]) -> Iterator[bytes]:
        """Yields the pieces of XML unchanged, and searches the cells in them on the way."""
        unfinished = b""
        for piece in pieces:
            text = unfinished + piece
            # The last cell may be incomplete, so it is held back for the next piece.
            end = max(text.rfind(b"<c "), len(text) - CHUNK, 0)
            self._search(text[:end])
            unfinished = text[end:]
            yield piece
        self._search(unfinished)

    def _search(self, text: bytes) -> None:
        """Collects the padded numbers in this XML, and the formulas with no result or with 0."""
        for letters, row, digits in padded_cells(text, self._padded_styles):
            self.padded.append((row, _column_number(letters) - 1, digits))
        for letters, number, attributes, result in _FORMULA.findall(text) if b"<f" in text else ():
            if result not in (b"", b"0") or (not result and b'"str"' in attributes):
                self._has_result = True  # An empty text is a result too.
            else:
                cells = self._zero if result else self._empty
                cells.append((parse_digits(number), _column_number(letters) - 1))

    def uncalculated(self, *, zeros_are_placeholders: bool) -> list[tuple[int, int]]:
        """Returns the row and the column of each formula without a stored result.

        If there are none, returns those whose result is 0, provided that no formula has another
        result and that `zeros_are_placeholders`: the workbook asks to be recalculated on loading.
        """
        zeros_count = zeros_are_placeholders and not self._has_result
        return self._empty or (self._zero if zeros_count else [])


def _long_strings(context: ReadContext, pieces: Iterator[bytes]) -> dict[int, int]:
    """Returns the length in bytes of each long shared string, by its index.

    Calamine copies a string for each use. Raises if the list claims too many strings.
    """
    lengths = {}
    position = length = 0
    for piece in pieces:
        check_extent(context, max(map(parse_digits, _CLAIMED_STRINGS.findall(piece)), default=0))
        *whole, rest = _STRING_END.split(piece)
        for text in whole:
            if length + len(text) > _LONG_STRING:
                lengths[position] = length + len(text)
            position, length = position + 1, 0
        length += len(rest)
    return lengths


def _sheet_area(context: ReadContext, pieces: Iterator[bytes], long_strings: dict[int, int]) -> int:
    """Returns the rows times the columns from A1 to the last value, which calamine allocates.

    Refuses a sheet that uses long shared strings so often that their copies pass the limit.
    """
    height = width = rows = text = 0
    run = 0  # The cells so far of the row that the last piece ended in.
    for piece in pieces:
        parts = _ROW_START.split(piece)
        rows += len(parts) - 1
        if b"v>" not in piece and b"is>" not in piece:
            continue  # No value and no inline string.
        if _has_cell_without_address(piece):  # Such a cell follows the one before it.
            runs = [len(_CELL_START.findall(part)) for part in parts]
            runs[0] += run
            run, width, height = runs[-1], max(width, *runs), max(height, rows)
            addresses = _ADDRESS.findall(piece)
        else:
            addresses = _ADDRESS_WITH_VALUE.findall(piece)
        if addresses:
            letters, digits = map(set, zip(*addresses, strict=True))
            width = max(width, *map(_column_number, letters))
            height = max(height, *map(int, digits))
        if long_strings:
            text += sum(long_strings.get(parse_digits(at), 0) for at in _STRING_USE.findall(piece))
            if text > MOST_TEXT_BYTES:
                raise file_too_large(context.source.name)
    return height * width


def _has_cell_without_address(piece: bytes) -> bool:
    """Whether some <c> tag lacks the attribute r. Counting rules that out quickly in most files."""
    is_usual = b":c" not in piece and piece.count(b"<c") == piece.count(b'<c r="')
    return not is_usual and _UNADDRESSED_CELL.search(piece) is not None


def _column_number(letters: bytes) -> int:
    """Returns 1 for A, 27 for AA, and so on. Reads at most 8 letters, which exceed any limit."""
    number = 0
    for letter in letters[:8].upper():
        number = number * 26 + letter - ord("A") + 1
    return number
