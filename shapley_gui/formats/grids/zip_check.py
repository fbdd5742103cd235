"""Measures an xlsx or ods workbook before it is opened, and refuses one that would swell."""

import html
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.grids.padded_numbers import padded_cells, padded_styles
from shapley_gui.formats.grids.workbook_errors import check_extent, damaged
from shapley_gui.formats.limits import MAX_CELLS, MAX_FILE_BYTES
from shapley_gui.formats.source import file_too_large
from shapley_gui.formats.syntax.numbers import count_or_none

ZIP_START = b"PK\x03\x04"
_CHUNK = 1 << 18
_MOST_TEXT_BYTES = 4 * MAX_FILE_BYTES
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
_ODS_TAG = re.compile(
    rb"<(table:(?:table(?:-cell|-row|)|covered-table-cell)|text:s)(?=[\s/>])([^>]*+)>"
)
_ODS_REPEAT = re.compile(rb"""(?:-repeated|text:c)\s*=\s*["']\+?(\d+)""")
_ODS_SHEET = re.compile(rb"(<table:table\s[^>]*+(?<!/)>).*?(</table:table>)", re.DOTALL)
_RELATIONSHIP = re.compile(rb"<(?:\w+:)?Relationship\s[^<>]*+")
_SHEET = re.compile(rb"""<(?:\w+:)?sheet\s(?:[^<>"]|"[^"<]*+")*""")
_FORMULA = re.compile(
    rb"""<c r="([A-Z]++)(\d++)"([^<>]*+)>\s*+<f\b[^<>]*+>(?:[^<]*+</f>)?\s*+(?:<v>([^<]*+))?"""
)
_LONG_STRING = 1000
_MOST_LISTING_BYTES = 1 << 20

Merged = tuple[tuple[int, int], tuple[int, int]]
"""The row and column, from 0, of the first and the last cell of a merged range."""
_Parts = dict[str, zipfile.ZipInfo]
_Measured = tuple[dict[str, bytes], dict[str, "SheetFacts"]]


@dataclass
class SheetFacts:
    """What calamine does not tell about a sheet."""

    cells: int = 0
    """The area from A1 to the last row and column that hold a value."""
    uncalculated: list[tuple[int, int]] = field(default_factory=list)
    """As in `Grid`."""
    merged: list[Merged] = field(default_factory=list)
    padded: list[tuple[int, int, int]] = field(default_factory=list)
    """The row's number, the column and the digits shown, of each number with leading zeros."""


def checked_zipped_workbook(context: ReadContext) -> tuple[bytes, dict[str, SheetFacts]]:
    """The file, with any sheet that is past the limit emptied, and the facts by sheet name."""
    try:
        with zipfile.ZipFile(io.BytesIO(context.source.data)) as archive:
            parts = _xml_parts(context, archive)
            is_ods = "content.xml" in parts
            emptied, facts = (_measure_ods if is_ods else _measure_xlsx)(context, archive, parts)
            return _with_parts(archive, emptied) if emptied else context.source.data, facts
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise damaged(context) from error


def _xml_parts(context: ReadContext, archive: zipfile.ZipFile) -> _Parts:
    members = archive.infolist()
    if sum(member.file_size for member in members) > MAX_FILE_BYTES:
        raise file_too_large(context.source.name)
    parts = {member.filename.lower().replace("\\", "/"): member for member in members}
    if "content.xml" not in parts and not any(name.endswith("workbook.xml") for name in parts):
        raise context.error(
            0,
            "This is a zip archive, or a kind of document that cannot be read.",
            "Unpack it, or save it as xlsx, CSV or GraphML in the program that made it.",
        )
    is_usual = all(m.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members)
    is_both = "content.xml" in parts and any(name.endswith("workbook.xml") for name in parts)
    if not is_usual or is_both or len(parts) < len(members):
        raise damaged(context)
    return {name: member for name, member in parts.items() if name.endswith((".xml", ".rels"))}


def _with_parts(archive: zipfile.ZipFile, replaced: dict[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as copy:
        for name in archive.namelist():
            copy.writestr(name, replaced.get(name) or archive.read(name))
    return packed.getvalue()


def _measure_xlsx(context: ReadContext, archive: zipfile.ZipFile, parts: _Parts) -> _Measured:
    long_strings: dict[int, int] = {}
    book = b"".join(
        archive.open(member).read(_MOST_LISTING_BYTES)
        for name, member in parts.items()
        if name.endswith(("workbook.xml", "workbook.xml.rels"))
    )
    titles, recalculates = _sheet_names(book), b'fullCalcOnLoad="1"' in book
    styles = parts.get("xl/styles.xml")
    padded = padded_styles(archive.open(styles).read(_MOST_LISTING_BYTES) if styles else b"")
    emptied, facts, cells = {}, {}, 0
    for name, member in sorted(parts.items(), key=lambda part: "sharedstrings" not in part[0]):
        pieces = _pieces(context, archive, member)
        if "sharedstrings" in name:
            long_strings = _long_strings(context, pieces)
            continue
        search = _CellSearch(padded)
        found = SheetFacts(_xlsx_cells(context, search.searched(pieces), long_strings))
        found.uncalculated = search.uncalculated(are_placeholders=recalculates)
        found.padded = search.padded
        if title := titles.get(name.rpartition("/")[2]):
            facts[title] = found
        if title and found.cells > MAX_CELLS:
            emptied[member.filename] = b"<worksheet><sheetData/></worksheet>"
        else:
            check_extent(context, cells := cells + found.cells)
    return emptied, facts


def _attribute(tag: bytes, name: bytes) -> str:
    found = re.search(rb"[\s:]" + name + rb"""\s*=\s*(["'])(.*?)\1""", tag)
    return html.unescape(found[2].decode(errors="replace")) if found else ""


def _sheet_names(book: bytes) -> dict[str, str]:
    """By the lower-case name of the sheet's part, without its folder."""
    targets = {
        _attribute(tag, b"Id"): _attribute(tag, b"Target").lower().rpartition("/")[2]
        for tag in _RELATIONSHIP.findall(book)
        if _attribute(tag, b"Type").endswith("/worksheet")
    }
    return {
        targets.get(_attribute(tag, b"id"), ""): _attribute(tag, b"name")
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
        unfinished = b""
        for piece in pieces:
            text = unfinished + piece
            end = max(text.rfind(b"<c "), len(text) - _CHUNK, 0)
            self._search(text[:end])
            unfinished = text[end:]
            yield piece
        self._search(unfinished)

    def _search(self, text: bytes) -> None:
        for letters, row, digits in padded_cells(text, self._padded_styles):
            self.padded.append((row, _column_number(letters) - 1, digits))
        for letters, number, attributes, result in _FORMULA.findall(text) if b"<f" in text else ():
            if result not in (b"", b"0") or (not result and b'"str"' in attributes):
                self._has_result = True  # An empty text is a result too.
            else:
                cells = self._zero if result else self._empty
                cells.append((_count(number), _column_number(letters) - 1))

    def uncalculated(self, *, are_placeholders: bool) -> list[tuple[int, int]]:
        return self._empty or (self._zero if are_placeholders and not self._has_result else [])


def _measure_ods(context: ReadContext, archive: zipfile.ZipFile, parts: _Parts) -> _Measured:
    member = parts["content.xml"]
    sheets = _ods_sheets(context, _pieces(context, archive, member))
    are_large = [facts.cells > MAX_CELLS for _, facts in sheets]
    check_extent(context, sum(facts.cells for _, facts in sheets if facts.cells <= MAX_CELLS))
    if not any(are_large):
        return {}, dict(sheets)
    turns = iter(are_large)
    content = _ODS_SHEET.sub(
        lambda sheet: sheet[1] + sheet[2] if next(turns, False) else sheet[0], archive.read(member)
    )
    check_extent(context, sum(facts.cells for _, facts in _ods_sheets(context, iter([content]))))
    return {member.filename: content}, dict(sheets)


def _pieces(
    context: ReadContext, archive: zipfile.ZipFile, member: zipfile.ZipInfo
) -> Iterator[bytes]:
    """The XML in pieces that each end with a closing tag, or as near to one as there is."""
    rest = b""
    with archive.open(member) as stream:
        while chunk := stream.read(_CHUNK):
            context.report(stream.tell() / member.file_size)
            piece = rest + chunk
            if b"<!ENTITY" in piece:
                raise damaged(context)
            end = piece.rfind(b"</")
            end = end if end > 0 else max(piece.rfind(b"<"), len(piece) - _CHUNK // 2)
            yield piece[:end]
            rest = piece[end:]
    yield rest


def _count(digits: bytes) -> int:
    return count_or_none(digits.decode()) or 0


def _long_strings(context: ReadContext, pieces: Iterator[bytes]) -> dict[int, int]:
    """The lengths of the long shared texts, which calamine copies into each cell that uses them."""
    lengths = {}
    position = length = 0
    for piece in pieces:
        check_extent(context, max(map(_count, _CLAIMED_STRINGS.findall(piece)), default=0))
        *whole, rest = _STRING_END.split(piece)
        for text in whole:
            if length + len(text) > _LONG_STRING:
                lengths[position] = length + len(text)
            position, length = position + 1, 0
        length += len(rest)
    return lengths


def _xlsx_cells(context: ReadContext, pieces: Iterator[bytes], long_strings: dict[int, int]) -> int:
    height = width = rows = run = text = 0
    for piece in pieces:
        parts = _ROW_START.split(piece)
        rows += len(parts) - 1
        if b"v>" not in piece and b"is>" not in piece:
            continue
        if _has_cell_without_address(piece):  # It follows the cell before it.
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
            text += sum(long_strings.get(_count(at), 0) for at in _STRING_USE.findall(piece))
            if text > _MOST_TEXT_BYTES:
                raise file_too_large(context.source.name)
    return height * width


def _has_cell_without_address(piece: bytes) -> bool:
    is_usual = b":c" not in piece and piece.count(b"<c") == piece.count(b'<c r="')
    return not is_usual and _UNADDRESSED_CELL.search(piece) is not None


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters[:8].upper():
        number = number * 26 + letter - ord("A") + 1
    return number


def _ods_sheets(context: ReadContext, pieces: Iterator[bytes]) -> list[tuple[str, SheetFacts]]:
    """Each sheet's name and facts, with repeated rows and cells written out."""
    sheets = [("", SheetFacts())]
    facts = sheets[0][1]
    width = row = column = text = 0
    row_repeat = copies = 1
    for piece in pieces:
        parts = _ODS_TAG.split(piece)
        text += len(parts[0]) * copies
        has_repeats = b"-repeated" in piece or b"text:s" in piece
        has_special_cells = b"-spanned" in piece or b"formula" in piece
        for name, attributes, content in zip(parts[1::3], parts[2::3], parts[3::3], strict=True):
            is_repeated = has_repeats and (b"-repeated" in attributes or name == b"text:s")
            repeated = _ODS_REPEAT.search(attributes) if is_repeated else None
            repeat = _count(repeated[1]) if repeated else 1
            if name.endswith(b"cell"):
                if has_special_cells and (b"-spanned" in attributes or b"formula" in attributes):
                    _note_ods_cell(facts, attributes, row, column)
                column, copies = column + repeat, 1
                if b"value" in attributes or b"formula" in attributes:
                    width, copies = max(width, column), repeat * row_repeat
                    facts.cells = row * width
            elif name.endswith(b"row"):
                row, column, row_repeat, copies = row + repeat, 0, repeat, 1
            elif name.endswith(b"table"):
                facts, width, row = SheetFacts(), 0, 0
                sheets.append((_attribute(attributes, b"name"), facts))
            else:  # A run of spaces.
                text += repeat * copies
            text += len(content) * copies * (facts.cells <= MAX_CELLS)
        if text > _MOST_TEXT_BYTES:
            raise file_too_large(context.source.name)
    return sheets[1:] if not sheets[0][1].cells else sheets


def _note_ods_cell(facts: SheetFacts, attributes: bytes, number: int, column: int) -> None:
    if b"formula" in attributes and b"value" not in attributes and attributes[-1:] == b"/":
        facts.uncalculated.append((number, column))
    height, width = (
        count_or_none(_attribute(attributes, b"number-%s-spanned" % side)) or 1
        for side in (b"rows", b"columns")
    )
    if height * width > 1:
        facts.merged.append(((number - 1, column), (number + height - 2, column + width - 1)))
