"""Splits text into a grid: CSV, TSV, and columns set off by spaces."""

import csv
import re
from collections import Counter
from collections.abc import Iterator

from shapley_gui.formats.job import Job
from shapley_gui.formats.limits import MAX_TIES
from shapley_gui.formats.names import quoted
from shapley_gui.formats.tables.grid import Grid, Row
from shapley_gui.formats.tables.vocabulary import is_known, named_ends
from shapley_gui.formats.text import chunks, numbered_lines, words

WHITE_SPACE = " "
_SEPARATORS = "\t;|,"
"""The less likely a character is inside a cell, the earlier it comes."""
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_QUOTED = re.compile(r'"[^"]*"')
_COMMENT = re.compile(r"[#%]+(?: |$)|// ")
_NETWORKX_TIE = re.compile(r"(\S+)\s+(\S+)\s+\{(?:'.*)?\}")
_NETWORKX_WEIGHT = re.compile(r"'weight': (?:np\.\w+\()?([^,})]*)")
_SPACED_WITH_DECIMAL_COMMA = re.compile(r"[^\s,]+(?: +(?:[^\s,]+|-?\d+,\d+)){2,}")
_SAMPLE_LINES = 200
_MOST_ROWS = MAX_TIES + _SAMPLE_LINES


def split_text(job: Job, text: str, encoding: str) -> Grid:
    announced = _SEPARATOR_LINE.match(text)
    if announced:
        text = text[announced.end() - 1 :]
    separator = job.options.separator or (announced[1] if announced else _guess_separator(text))
    if len(separator) != 1 or separator in '"\r\n':
        raise job.error(
            0,
            f"{quoted(separator)} cannot separate columns.",
            "Choose one character, such as a comma.",
            ("separator",),
        )
    split = _split_at_spaces if separator == WHITE_SPACE else _split_at_character
    rows: list[Row] = []
    numbers: list[int] = []
    comments = cells = 0
    for number, row in split(job, text, separator):
        if row[0][:1] in "#%/" and _is_comment(row, separator, text, at_top=len(rows) == comments):
            if len(rows) > comments:
                continue
            comments += 1
        rows.append(row)
        numbers.append(number)
        cells += len(row)
        if len(rows) > _MOST_ROWS or len(row) > 10 or not number % 1000:
            job.limit(len(rows) - _SAMPLE_LINES, "ties", number)
            job.limit(cells, "cells", number)
    if len(rows) == comments:
        raise job.error(
            0, "The file is empty apart from comments or separators.", "Choose another."
        )
    return Grid(rows, numbers, None, encoding, separator, comments, not text.endswith("\n"))


def _is_comment(row: Row, separator: str, text: str, at_top: bool) -> bool:
    """A name may start with '#' too, so only a mark that stands alone is sure."""
    if not row[0]:
        return False
    if separator != WHITE_SPACE:
        return bool(_COMMENT.match(row[0])) and (len(row[0]) > 2 or not any(row[1:]))
    if _COMMENT.match(row[0]):
        return True
    return (
        at_top and row[0][0] != "/" and not re.search(rf"\n[^#%\n].*\s{row[0][0]}\w", text[:9999])
    )


def _split_at_spaces(job: Job, text: str, _: str) -> Iterator[tuple[int, Row]]:
    for number, line in numbered_lines(job, text):
        if line[-1] == "}" and (tie := _NETWORKX_TIE.fullmatch(line)):
            weight = _NETWORKX_WEIGHT.search(line)
            yield number, (tie[1], tie[2], weight[1]) if weight else (tie[1], tie[2])
        elif any(row := tuple(words(line if line[0] in "#%" else line.partition(" # ")[0]))):
            yield number, row


def _split_at_character(job: Job, text: str, separator: str) -> Iterator[tuple[int, Row]]:
    reader = csv.reader(_lines(job, text), delimiter=separator, skipinitialspace=True)
    number, last = 1, text.count("\n") + 1
    try:
        for cells in reader:
            if reader.line_num > number and _swallowed_rows(
                cells, separator, reader.line_num > last
            ):
                raise csv.Error
            if any(row := tuple(map(str.strip, cells))):
                yield number, row
            number = reader.line_num + 1
    except csv.Error as error:
        raise job.error(
            number,
            "A quotation mark opens here and is not closed, or a cell is far too long.",
            "Close or remove it; if the file is cut short, copy it again.",
        ) from error


def _lines(job: Job, text: str) -> Iterator[str]:
    for chunk in chunks(job, text):
        for line in chunk.removesuffix("\n").split("\n"):
            # A quotation mark in a comment must not open a cell.
            yield (line.replace('"', "") if line[:2] in ("# ", "% ") else line) + "\n"
    yield from ("\n", "\n")  # Only a cell that is still open takes these in.


def _swallowed_rows(cells: list[str], separator: str, past_the_end: bool) -> bool:
    """Whether a cell of several lines is really a stray quotation mark and the rows after it."""
    for text in cells:
        inner = text.split("\n")[1:-1]
        if len(inner) > 2 and all(
            f"{separator} " not in line and separator in line for line in inner
        ):
            return True
    return past_the_end


def _guess_separator(text: str) -> str:
    start = text[:1_000_000].split("\n", 50 * _SAMPLE_LINES)[: 50 * _SAMPLE_LINES]
    kept = [line for line in start if line.strip() and not _COMMENT.match(line)][:_SAMPLE_LINES]
    if not kept or all(_NETWORKX_TIE.fullmatch(line.strip()) for line in kept):
        return WHITE_SPACE
    lines = [_QUOTED.sub(_without_separators, line[:20_000]).strip() for line in kept]
    lines = [re.sub(r"([,;])\t+", r"\1", line) for line in lines]
    for line in lines[:20]:
        for separator in _SEPARATORS:
            cells = line.split(separator, 50)
            if len(cells) > 1 and (named_ends(cells) or sum(map(is_known, cells)) > 1):
                return separator
    if _are_spaced_with_decimal_commas(lines):
        return WHITE_SPACE
    for separator in _SEPARATORS:
        if separator in lines[0] and len({line.count(separator) for line in lines}) == 1:
            return separator
    body = kept[len(kept) // 3 :]  # Titles come first.
    votes = Counter(_likeliest_separator(_QUOTED.sub("_", line[:20_000])) for line in body)
    return max(_SEPARATORS + WHITE_SPACE, key=lambda separator: votes[separator])


def _without_separators(cell: re.Match[str]) -> str:
    return re.sub(r"[\s;|,]", "_", cell[0])


def _likeliest_separator(line: str) -> str:
    if "\t" in line.strip() or line.startswith("\t") or line.endswith("\t\t"):
        return "\t"
    found = (separator for separator in _SEPARATORS[1:] + WHITE_SPACE if separator in line.strip())
    return next(found, "")


def _are_spaced_with_decimal_commas(lines: list[str]) -> bool:
    return len({len(line.split()) for line in lines}) == 1 and all(
        _SPACED_WITH_DECIMAL_COMMA.fullmatch(line) and not re.search("[\t;|]", line)
        for line in lines
    )
