"""Scans an xlsx workbook before calamine opens it, for its true size and what calamine omits.

A sheet is rows of cells such as <c r="B7" t="s"><v>3</v></c>: an address, a type and a value. The
type "s" makes the value the position of a text in the workbook's list of shared strings.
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
_SHEET = re.compile(rb"""<(?:\w+:)?sheet\s(?:[^<>"]|"[^"<]*+")*""")
_FORMULA = re.compile(
    rb"""<c r="([A-Z]++)(\d++)"([^<>]*+)>\s*+<f\b[^<>]*+>(?:[^<]*+</f>)?\s*+(?:<v>([^<]*+))?"""
)
_LONG_STRING = 1000
"""The bytes from which a shared string is counted each time that it is used."""
_MOST_LISTING_BYTES = 1 << 20
"""How much is read of the lists of sheets and of styles."""


def scan_xlsx(archive: Archive) -> tuple[bytes, dict[str, SheetFacts]]:
    """Returns the file, with any sheet past the limit emptied, and the facts by sheet name."""
    context = archive.context
    book = _listing(archive, "workbook.xml", "workbook.xml.rels")
    titles, recalculates = _sheet_names(book), b'fullCalcOnLoad="1"' in book
    padded = padded_styles(_listing(archive, "xl/styles.xml"))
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


def _listing(archive: Archive, *endings: str) -> bytes:
    """Returns the start of each part whose name has one of these endings."""
    members = (member for name, member in archive.parts.items() if name.endswith(endings))
    return b"".join(archive.zip.open(member).read(_MOST_LISTING_BYTES) for member in members)


def _sheet_names(book: bytes) -> dict[str, str]:
    """Returns each sheet's name by the lower-case name of its part, without the folder."""
    targets = {
        xml_attribute(tag, b"Id"): xml_attribute(tag, b"Target").lower().rpartition("/")[2]
        for tag in _RELATIONSHIP.findall(book)
        if xml_attribute(tag, b"Type").endswith("/worksheet")
    }
    return {
        targets.get(xml_attribute(tag, b"id"), ""): xml_attribute(tag, b"name")
        for tag in _SHEET.findall(book)
    }


class _CellSearch:
    """Finds the formulas without a result, and the numbers that are shown with leading zeros.

    Programs that write formulas without calculating them store nothing, or 0 for each.
    """

    def __init__(self, padded_styles: dict[bytes, int]) -> None:
        self._padded_styles = padded_styles
        self.padded: list[tuple[int, int, int]] = []
        self._empty: list[tuple[int, int]] = []
        self._zero: list[tuple[int, int]] = []
        self._has_result = False

    def searched(self, pieces: Iterator[bytes]) -> Iterator[bytes]:
        """Yields the pieces of XML unchanged, and searches the cells in them on the way."""
        unfinished = b""
        for piece in pieces:
            text = unfinished + piece
            end = max(text.rfind(b"<c "), len(text) - CHUNK, 0)
            self._search(text[:end])
            unfinished = text[end:]
            yield piece
        self._search(unfinished)

    def _search(self, text: bytes) -> None:
        """Notes the padded numbers, and the formulas whose result is missing or 0."""
        for letters, row, digits in padded_cells(text, self._padded_styles):
            self.padded.append((row, _column_number(letters) - 1, digits))
        for letters, number, attributes, result in _FORMULA.findall(text) if b"<f" in text else ():
            if result not in (b"", b"0") or (not result and b'"str"' in attributes):
                self._has_result = True  # An empty text is a result too.
            else:
                cells = self._zero if result else self._empty
                cells.append((parse_digits(number), _column_number(letters) - 1))

    def uncalculated(self, *, zeros_are_placeholders: bool) -> list[tuple[int, int]]:
        """Returns the row's number and the column of each formula without a result.

        Zeros count if the workbook asks to be recalculated and no formula has another result.
        """
        zeros_count = zeros_are_placeholders and not self._has_result
        return self._empty or (self._zero if zeros_count else [])


def _long_strings(context: ReadContext, pieces: Iterator[bytes]) -> dict[int, int]:
    """Returns the lengths of the long shared strings by position. Calamine copies each use."""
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
            continue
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
    """Whether some <c> lacks its r. Counting rules that out quickly in the usual file."""
    is_usual = b":c" not in piece and piece.count(b"<c") == piece.count(b'<c r="')
    return not is_usual and _UNADDRESSED_CELL.search(piece) is not None


def _column_number(letters: bytes) -> int:
    """Returns 1 for A, 27 for AA, and so on."""
    number = 0
    for letter in letters[:8].upper():
        number = number * 26 + letter - ord("A") + 1
    return number
