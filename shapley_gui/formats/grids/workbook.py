"""Reads the sheets of an xlsx, xls or ods workbook as grids: rows of text.

The library calamine does the parsing. It aborts the process if a file claims more memory than there
is, so the `prescan` package measures the file first, and says why a child process would not do.
`rows` are a sheet's rows that are not empty, and `numbers` their ascending row numbers, from 1.
"""

import datetime
import io
import zipfile
import zlib
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING, TypeVar

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.grids.delimited import resplit_single_column
from shapley_gui.formats.grids.grid import Grid, Row, cell, filled_columns, formula_error
from shapley_gui.formats.grids.prescan.archive import ZIP_START, Archive, Merged, SheetFacts
from shapley_gui.formats.grids.prescan.errors import damaged, password_error, too_far_spread
from shapley_gui.formats.grids.prescan.ods import scan_ods
from shapley_gui.formats.grids.prescan.xls import XLS_START, scan_xls
from shapley_gui.formats.grids.prescan.xlsx import scan_xlsx
from shapley_gui.formats.limits import MAX_CELLS
from shapley_gui.formats.syntax.numbers import is_number
from shapley_gui.formats.syntax.spreadsheet_text import NumberText
from shapley_gui.formats.syntax.text import normalize

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

_MAX_CACHED_TEXTS = 1 << 16  # Cache size. Names repeat often in a list of edges.
_LARGEST_EXACT = 2.0**53
"""A larger float does not store its last digits, and writing them out would invent them."""
_Argument = TypeVar("_Argument")
_Result = TypeVar("_Result")


def is_workbook(data: bytes) -> bool:
    """Whether the bytes start like a zip archive (xlsx, ods) or an xls file."""
    return data.startswith((ZIP_START, XLS_START))


def read_sheets(context: ReadContext) -> list[Grid]:
    """Returns a grid for every worksheet, empty ones too. Raises if all are empty or unreadable.

    A sheet that is too large, or has only uncalculated formulas, keeps its error in its grid's
    `refusal`, so that the others can still be used.
    """
    import python_calamine as calamine

    data, facts = _prescan(context.part(0, 0.2))
    with _calamine_errors(context):
        book = _call_cancellably(context, calamine.CalamineWorkbook.from_filelike, io.BytesIO(data))
    sheets = [s for s in book.sheets_metadata if s.typ == calamine.SheetTypeEnum.WorkSheet]
    grids = []
    for at, about in enumerate(sheets):
        part = context.part(0.2, 1).part(at / len(sheets), (at + 1) / len(sheets))
        known = facts.get(about.name) or SheetFacts()
        with _calamine_errors(context):
            sheet = _call_cancellably(context, book.get_sheet_by_name, about.name)
            rows, numbers = _text_rows(part, sheet)
            _restore_leading_zeros(context, rows, numbers, known.padded)
            _fill_merged(context, rows, numbers, sheet.merged_cell_ranges or known.merged)
        is_hidden = about.visible != calamine.SheetVisibleEnum.Visible
        uncalculated = tuple(known.uncalculated)
        grid = Grid(rows, numbers, about.name, is_hidden=is_hidden, uncalculated=uncalculated)
        if known.cells > MAX_CELLS:
            grid = replace(grid, refusal=too_far_spread(context, grid.title))
        elif uncalculated and not rows:
            grid = replace(grid, refusal=formula_error(context, grid, *uncalculated[0]))
        grids.append(resplit_single_column(context, grid))
    if not any(grid.rows for grid in grids):
        empty = context.error(0, "The workbook is empty.", "Choose another file.")
        raise next((grid.refusal for grid in grids if grid.refusal), empty)
    return grids


def _prescan(context: ReadContext) -> tuple[bytes, dict[str, SheetFacts]]:
    """Returns the bytes that calamine can safely open, and what it omits, by sheet name.

    Raises if the workbook is damaged or too large.
    """
    if context.source.data.startswith(XLS_START):
        return context.source.data, scan_xls(context)
    try:
        archive = Archive(context)
        return scan_ods(archive) if archive.is_ods else scan_xlsx(archive)
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise damaged(context) from error


def _restore_leading_zeros(
    context: ReadContext, rows: list[Row], numbers: list[int], cells: list[tuple[int, int, int]]
) -> None:
    """Pads whole numbers in `rows`, in place, with the leading zeros that their format shows.

    `cells` has the row number, the column from 0, and the digits to show for each.
    """
    for number, column, digits in context.cancellable(cells):
        at = bisect_left(numbers, number)
        if numbers[at : at + 1] == [number] and (text := cell(rows[at], column)).isdigit():
            rows[at] = (*rows[at][:column], text.zfill(digits), *rows[at][column + 1 :])


def _fill_merged(
    context: ReadContext, rows: list[Row], numbers: list[int], ranges: Sequence[Merged]
) -> None:
    """Copies the value of each merged cell down into the rows that it spans, in place in `rows`.

    `ranges` has the first and the last (row, column) of each, from 0. A number is copied sideways
    too, unless it is its row's first value. A word across several columns is a title or a header.
    """
    written = 0
    for (top, left), (bottom, right) in context.cancellable(ranges):
        first = bisect_left(numbers, top + 1)
        if numbers[first : first + 1] != [top + 1] or not (text := cell(rows[first], left)):
            continue
        spreads = is_number(text) and filled_columns(rows[first])[0] < left
        for at in range(first, bisect_right(numbers, bottom + 1)):
            row = rows[at]
            end = min(right + 1, len(row)) if spreads else left + 1
            rows[at] = (*row[:left], *[text] * (end - left), *row[end:])
            written += 1 + len(row) // 100  # Overlapping ranges could otherwise take hours.
            context.check_limit(written, "cells")


def _call_cancellably(
    context: ReadContext, call: Callable[[_Argument], _Result], given: _Argument
) -> _Result:
    """Returns `call(given)`, run in a thread. Raises at once if the user cancels.

    The thread is then left to finish by itself, because calamine cannot be interrupted.
    """
    pool = ThreadPoolExecutor(1)
    future = pool.submit(call, given)
    pool.shutdown(wait=False)
    while not wait([future], timeout=0.05).done:
        context.progress.check()
    pool.shutdown()
    return future.result()


@contextmanager
def _calamine_errors(context: ReadContext) -> Iterator[None]:
    """Turns whatever calamine raises into an error for the user."""
    from python_calamine import CalamineError, PasswordError

    try:
        yield
    except PasswordError as error:
        raise password_error(context) from error
    except (CalamineError, OSError, ValueError, OverflowError) as error:
        raise damaged(context) from error
    except BaseException as error:
        # A panic in Rust has a class that cannot be imported, and is not an Exception.
        if type(error).__name__ != "PanicException":
            raise
        raise damaged(context) from error


def _text_rows(context: ReadContext, sheet: "CalamineSheet") -> tuple[list[Row], list[int]]:
    """Returns the rows that are not empty, as texts, and their numbers from 1."""
    rows: list[Row] = []
    numbers: list[int] = []
    if sheet.start is None or sheet.end is None:
        return rows, numbers
    height, width = sheet.end[0] + 1, sheet.end[1] + 1
    context.check_limit(height * width, "cells")
    as_text = lru_cache(_MAX_CACHED_TEXTS, typed=True)(_as_text)
    for number, values in enumerate(sheet.iter_rows(), start=1):
        if not number % (1 + 10_000 // width):  # About every 10,000 cells.
            context.report(number / height)
        if values.count("") < len(values) and any(row := tuple(map(as_text, values))):
            rows.append(("",) * (width - len(row)) + row)  # Calamine drops leading empty columns.
            numbers.append(number)
    return rows, numbers


def _as_text(value: object) -> str:
    """Returns a cell's value as text. A whole number, which calamine gives as 1.0, becomes 1.

    Other numbers get 15 significant digits, as a `NumberText`: a string marked as being a number.
    """
    if type(value) is float:
        is_exact = value.is_integer() and -_LARGEST_EXACT <= value <= _LARGEST_EXACT
        return str(int(value)) if is_exact else NumberText(f"{value:.15G}")
    if isinstance(value, str):
        return (value if value.isascii() else normalize(value)).strip()
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return str(value)
