"""Scans an xls workbook before calamine parses it, and refuses impossible sizes and loops.

The file is a small file system of chained sectors ([MS-CFB]), in which one stream holds the
workbook as a series of records ([MS-XLS]), each a type, a length and a body. The workbook's own
records come first, and give the offset in the stream at which those of each sheet start.
"""

import re
import struct
from collections.abc import Iterator

import numpy as np

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.grids.prescan.archive import SheetFacts
from shapley_gui.formats.grids.prescan.errors import check_extent, damaged, password_error
from shapley_gui.formats.limits import MAX_CELLS

XLS_START = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_FIRST_SPECIAL_SECTOR = 0xFFFFFFFA
"""Sector numbers from here on are markers, such as the end of a chain or an unused sector."""
_SMALL_STREAM, _SMALL_SECTOR = 4096, 64
_SECTOR_SHIFTS = (9, 12)  # A sector has 512 or 4096 bytes.
_ENTRY_SIZE, _ENTRY_NAME, _ENTRY_PLACE = 128, 64, 116
"""An entry of the directory starts with a name, and ends with its first sector and its length."""
_FAT_SECTORS_IN_HEADER = slice(76, 512)
_UNUSED_SLOTS_MARGIN = 1000
_MAX_ROWS, _MAX_COLUMNS = 65_536, 256
# Types of record. `_NUMBER_RUN` (MulRk) holds the numbers of several adjacent cells.
_BEGIN, _END, _SHEET, _DIMENSIONS, _SHARED_TEXTS, _PASSWORD = 0x809, 0xA, 0x85, 0x200, 0xFC, 0x2F
_NUMBER_RUN, _NUMBERS, _FORMAT, _STYLE = 0xBD, (0x203, 0x27E), 0x41E, 0xE0
_PADDED_FORMAT = re.compile(r"0(?:\\?[ -]|0){1,40}0")
_CELLS = frozenset({0x6, _NUMBER_RUN, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E})
"""The types of record that start with the row and the column of a cell."""


def scan_xls(context: ReadContext) -> dict[str, SheetFacts]:
    """Checks the workbook, and returns by sheet name the numbers shown with leading zeros.

    Raises if it is damaged, too large or protected by a password. The result is empty if no style
    has leading zeros.
    """
    try:
        stream = _workbook_stream(context)
        _check_records(context, stream)
        return _padded_numbers(context, stream)
    except struct.error as error:
        raise damaged(context) from error


def _read_chain(
    context: ReadContext, sectors: bytes, size: int, links: list[int], start: int
) -> bytes:
    """Returns the joined sectors of the chain that begins with sector `start`.

    `sectors` is all sectors, of `size` bytes each, and `links[n]` is the sector after sector n.
    Raises if the chain loops or leaves the file.
    """
    pieces: list[bytes] = []
    while start < _FIRST_SPECIAL_SECTOR:
        if start >= len(links) or max(start, len(pieces)) * size >= len(sectors):
            raise damaged(context)
        pieces.append(sectors[start * size : (start + 1) * size])
        start = links[start]
    return b"".join(pieces)


def _uint32s(data: bytes) -> list[int]:
    """Returns the bytes as little-endian unsigned 32-bit numbers."""
    numbers: list[int] = np.frombuffer(data, "<u4", len(data) // 4).tolist()
    return numbers


def _workbook_stream(context: ReadContext) -> bytes:
    """Returns the stream "Workbook", or the older "Book". Raises if it is damaged or encrypted.

    A stream under 4 KB lies in small sectors, which make up the stream of the root entry.
    """
    data = context.source.data
    (shift,) = struct.unpack_from("<H", data, 30)  # The sector size is 2 to this power.
    header = struct.unpack_from("<9I", data, 40)  # Counts of sectors, and where chains start.
    # "small" is the allocation table of the small sectors, and "more" is the DIFAT.
    *counts, directory_at, _, _, small_at, small_count, more_at, more_count = header
    if shift not in _SECTOR_SHIFTS or max(*counts, small_count, more_count) << shift > len(data):
        raise damaged(context)
    size = 1 << shift
    sectors = data[size:]
    links = _sector_links(context, sectors, size, more_at)
    directory = _read_chain(context, sectors, size, links, directory_at)
    small_links = _uint32s(_read_chain(context, sectors, size, links, small_at))
    root_at, root_length = struct.unpack_from("<2I", directory, _ENTRY_PLACE)
    streams: dict[str, tuple[int, ...]] = {}  # By name: the first sector and the length.
    for at in range(0, len(directory), _ENTRY_SIZE):
        name = directory[at : at + _ENTRY_NAME].decode("utf-16-le", "replace").partition("\0")[0]
        streams.setdefault(name, struct.unpack_from("<2I", directory, at + _ENTRY_PLACE))
    if "EncryptedPackage" in streams:
        raise password_error(context)
    start, length = streams.get("Workbook") or streams.get("Book") or (0, 0)
    if not length or max(length, root_length) > len(data):
        raise damaged(context)
    small_sectors = (
        _read_chain(context, sectors, size, links, root_at) if root_length or small_count else b""
    )
    if length < _SMALL_STREAM:
        return _read_chain(context, small_sectors, _SMALL_SECTOR, small_links, start)[:length]
    return _read_chain(context, sectors, size, links, start)[:length]


def _sector_links(context: ReadContext, sectors: bytes, size: int, more_at: int) -> list[int]:
    """Returns the allocation table (FAT): for each sector, the next one of its stream.

    The header lists the sectors that hold the table's start. The others are listed in a chain of
    sectors (the DIFAT) that begins at sector `more_at`.
    """
    tables = _uint32s(context.source.data[_FAT_SECTORS_IN_HEADER])
    while more_at < _FIRST_SPECIAL_SECTOR:
        # More tables than sectors mean a loop. The margin is for unused places in the lists.
        if (max(more_at, len(tables) - _UNUSED_SLOTS_MARGIN) + 1) * size > len(sectors):
            raise damaged(context)
        *more, more_at = _uint32s(sectors[more_at * size : (more_at + 1) * size])
        tables += more
    tables = [at for at in tables if at < _FIRST_SPECIAL_SECTOR]
    if any(at * size >= len(sectors) for at in tables):
        raise damaged(context)
    return _uint32s(b"".join(sectors[at * size : (at + 1) * size] for at in tables))


def _records(context: ReadContext, stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Yields the type and body of each record from the offset `at` up to the next end record.

    `at` is the start of a sheet, or 0 for the workbook's own records. Raises if none begins there.
    """
    if struct.unpack_from("<H", stream, at)[0] != _BEGIN:
        raise damaged(context)
    while True:
        kind, length = struct.unpack_from("<2H", stream, at)
        if kind == _END:
            return
        yield kind, stream[at + 4 : at + 4 + length]
        at += 4 + length


def _check_records(context: ReadContext, stream: bytes) -> None:
    """Refuses a password, an impossible count of shared strings, and too many cells in all."""
    cells = 0
    for kind, body in context.cancellable(_records(context, stream, 0)):
        if kind == _PASSWORD:
            raise password_error(context)
        if kind == _SHARED_TEXTS and struct.unpack_from("<2I", body)[1] > MAX_CELLS:
            raise damaged(context)
        if kind == _SHEET:
            cells += _sheet_area(context, stream, struct.unpack_from("<I", body)[0])
            check_extent(context, cells)


def _sheet_area(context: ReadContext, stream: bytes, start: int) -> int:
    """Returns the rows times the columns up to the last cell. Refuses sizes that xls forbids."""
    height = width = 0
    for kind, body in context.cancellable(_records(context, stream, start)):
        if kind in _CELLS:
            row, column = struct.unpack_from("<2H", body)
            if kind == _NUMBER_RUN:  # Six bytes for each cell, and six for the row and columns.
                column += max(len(body) // 6 - 2, 0)
            height, width = max(height, row + 1), max(width, column + 1)
        elif kind == _DIMENSIONS:
            layout = "<2I2H" if len(body) > 10 else "<4H"  # Shorter before Excel 97.
            top, bottom, left, right = struct.unpack_from(layout, body)
            is_reversed = bottom and right and (top >= bottom or left >= right)
            if bottom > _MAX_ROWS or right > _MAX_COLUMNS + 1 or is_reversed:
                raise damaged(context)
    if width > _MAX_COLUMNS:
        raise damaged(context)
    return height * width


def _padded_numbers(context: ReadContext, stream: bytes) -> dict[str, SheetFacts]:
    """Returns, by sheet name, the cells whose style has a format such as 00000.

    Each is (its row from 1, its column from 0, the digits shown).
    """
    digits_by_format: dict[bytes, int] = {}
    digits_by_style: list[int] = []
    facts = {}
    for kind, body in context.cancellable(_records(context, stream, 0)):
        # A format has its id in bytes 0-1 and its code from byte 4. A style has the format's id
        # in bytes 2-3. A sheet has its offset in bytes 0-3 and its name from byte 7.
        if kind == _FORMAT and _PADDED_FORMAT.fullmatch(code := _decode_string(body[4:])):
            digits_by_format[body[:2]] = code.count("0")
        elif kind == _STYLE:
            digits_by_style.append(digits_by_format.get(body[2:4], 0))
        elif kind == _SHEET and any(digits_by_style):
            numbers = _styled_numbers(context, stream, struct.unpack_from("<I", body)[0])
            known = dict(enumerate(digits_by_style))
            padded = [(row + 1, at, known[style]) for row, at, style in numbers if known.get(style)]
            facts[_decode_string(body[7:])] = SheetFacts(padded=padded)
    return facts


def _decode_string(data: bytes) -> str:
    """Decodes a string whose first byte says whether its characters take one byte or two."""
    return data[1:].decode("utf-16-le" if data[:1] == b"\x01" else "latin-1", "replace")


def _styled_numbers(context: ReadContext, stream: bytes, start: int) -> Iterator[tuple[int, ...]]:
    """Yields (row, column, style), each from 0, for the numbers in the sheet at offset `start`."""
    for kind, body in context.cancellable(_records(context, stream, start)):
        if kind in _NUMBERS:
            yield struct.unpack_from("<3H", body)
        elif kind == _NUMBER_RUN:  # After the row and first column, a style and a value for each.
            row, first = struct.unpack_from("<2H", body)
            for column, (style,) in enumerate(struct.iter_unpack("<H4x", body[4:-2]), first):
                yield row, column, style
