"""Walks through an xls workbook before it is opened, and refuses impossible sizes and loops.

The file is a small file system of chained sectors ([MS-CFB]), in which one stream holds the
workbook as a series of records ([MS-XLS]).
"""

import struct
from collections.abc import Iterator

import numpy as np

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.grids.workbook_errors import check_extent, damaged, password_error
from shapley_gui.formats.limits import MAX_CELLS

XLS_START = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_FIRST_SPECIAL_SECTOR = 0xFFFFFFFA
_SMALL_STREAM, _SMALL_SECTOR = 4096, 64
_ENTRY_SIZE = 128
_MOST_ROWS, _MOST_COLUMNS = 65_536, 256
_BEGIN, _END, _SHEET, _DIMENSIONS, _SHARED_TEXTS, _PASSWORD = 0x809, 0xA, 0x85, 0x200, 0xFC, 0x2F
_NUMBER_RUN = 0xBD
_CELLS = frozenset({0x6, _NUMBER_RUN, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E})


def check_xls(context: ReadContext) -> None:
    try:
        _check_records(context, _workbook_stream(context))
    except struct.error as error:
        raise damaged(context) from error


def _chain(context: ReadContext, sectors: bytes, size: int, links: list[int], start: int) -> bytes:
    pieces: list[bytes] = []
    while start < _FIRST_SPECIAL_SECTOR:
        if start >= len(links) or max(start, len(pieces)) * size >= len(sectors):
            raise damaged(context)
        pieces.append(sectors[start * size : (start + 1) * size])
        start = links[start]
    return b"".join(pieces)


def _numbers(data: bytes) -> list[int]:
    numbers: list[int] = np.frombuffer(data, "<u4", len(data) // 4).tolist()
    return numbers


def _workbook_stream(context: ReadContext) -> bytes:
    data = context.source.data
    (shift,) = struct.unpack_from("<H", data, 30)
    *counts, directory_at, _, _, small_at, small_count, more_at, more_count = struct.unpack_from(
        "<9I", data, 40
    )
    if shift not in (9, 12) or max(*counts, small_count, more_count) << shift > len(data):
        raise damaged(context)
    size = 1 << shift
    sectors = data[size:]
    links = _sector_links(context, sectors, size, more_at)
    directory = _chain(context, sectors, size, links, directory_at)
    small_links = _numbers(_chain(context, sectors, size, links, small_at))
    root_at, root_length = struct.unpack_from("<2I", directory, 116)
    streams: dict[str, tuple[int, ...]] = {}
    for at in range(0, len(directory), _ENTRY_SIZE):
        name = directory[at : at + 64].decode("utf-16-le", errors="replace").partition("\0")[0]
        streams.setdefault(name, struct.unpack_from("<2I", directory, at + 116))
    if "EncryptedPackage" in streams:
        raise password_error(context)
    start, length = streams.get("Workbook") or streams.get("Book") or (0, 0)
    if not length or max(length, root_length) > len(data):
        raise damaged(context)
    small_sectors = (
        _chain(context, sectors, size, links, root_at) if root_length or small_count else b""
    )
    if length < _SMALL_STREAM:
        return _chain(context, small_sectors, _SMALL_SECTOR, small_links, start)[:length]
    return _chain(context, sectors, size, links, start)[:length]


def _sector_links(context: ReadContext, sectors: bytes, size: int, more_at: int) -> list[int]:
    """For each sector, the next one of its stream."""
    tables = _numbers(context.source.data[76:512])
    while more_at < _FIRST_SPECIAL_SECTOR:
        if (max(more_at, len(tables) - 1000) + 1) * size > len(sectors):
            raise damaged(context)
        *more, more_at = _numbers(sectors[more_at * size : (more_at + 1) * size])
        tables += more
    tables = [at for at in tables if at < _FIRST_SPECIAL_SECTOR]
    if any(at * size >= len(sectors) for at in tables):
        raise damaged(context)
    return _numbers(b"".join(sectors[at * size : (at + 1) * size] for at in tables))


def _records(context: ReadContext, stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Those of the part that begins here, up to its end."""
    if struct.unpack_from("<H", stream, at)[0] != _BEGIN:
        raise damaged(context)
    while True:
        kind, length = struct.unpack_from("<2H", stream, at)
        if kind == _END:
            return
        yield kind, stream[at + 4 : at + 4 + length]
        at += 4 + length


def _check_records(context: ReadContext, stream: bytes) -> None:
    cells = 0
    for kind, body in context.cancellable(_records(context, stream, 0)):
        if kind == _PASSWORD:
            raise password_error(context)
        if kind == _SHARED_TEXTS and struct.unpack_from("<2I", body)[1] > MAX_CELLS:
            raise damaged(context)
        if kind == _SHEET:
            cells += _sheet_cells(context, stream, struct.unpack_from("<I", body)[0])
            check_extent(context, cells)


def _sheet_cells(context: ReadContext, stream: bytes, start: int) -> int:
    height = width = 0
    for kind, body in context.cancellable(_records(context, stream, start)):
        if kind in _CELLS:
            row, column = struct.unpack_from("<2H", body)
            column += max(len(body) // 6 - 2, 0) if kind == _NUMBER_RUN else 0
            height, width = max(height, row + 1), max(width, column + 1)
        elif kind == _DIMENSIONS:
            top, bottom, left, right = struct.unpack_from(
                "<2I2H" if len(body) > 10 else "<4H", body
            )
            if (
                bottom > _MOST_ROWS
                or right > _MOST_COLUMNS + 1
                or (bottom and right and (top >= bottom or left >= right))
            ):
                raise damaged(context)
    if width > _MOST_COLUMNS:
        raise damaged(context)
    return height * width
