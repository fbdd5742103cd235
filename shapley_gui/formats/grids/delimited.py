"""Splits a text into a grid of cells: CSV, TSV, and columns separated by spaces.

A `Grid` is rows of text with their line numbers, which count from 1. A row usually holds one tie
(an edge), so `context.check_limit`, which raises past a limit, is given rows as "ties".
"""

import csv
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.grids.grid import Grid, Row, cell, filled_columns
from shapley_gui.formats.grids.separators import (
    COMMENT,
    MIXED_SEPARATOR,
    NETWORKX_TIE,
    QUOTED,
    WHITE_SPACE,
    guess_separator,
)
from shapley_gui.formats.limits import MAX_TIES, MAX_VERTICES
from shapley_gui.formats.options import MIXED
from shapley_gui.formats.syntax.lines import (
    least_filled_lines,
    line_chunks,
    numbered_lines,
    split_words,
)
from shapley_gui.formats.syntax.names import examples_of, quoted
from shapley_gui.notices import counted

_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
"""Excel's first line that announces the separator, such as "sep=;"."""
_CODE_FENCE = re.compile(r"^```\w*$", re.MULTILINE)
_QUOTED_OR_NA = re.compile(r'"[^"]*"|\bNA\b')
_UNMARKED_LINE = re.compile(r"^[^#%\s].*", re.MULTILINE)
"""A line that does not start with a comment mark or white space."""
_R_ROW_NAMES = re.compile(r'(?:"[^"\n]*"([ \t,;]))+"[^"\n]*"\n"1"\1')
"""A quoted header, and then a row whose name is "1", as R writes a table."""
_NETWORKX_WEIGHT = re.compile(r"'weight': (?:np\.\w+\()?([^,})]*)")
_BARE_WORD = re.compile(r"[^\W\d_]{2,}")
_BEFORE_COLON = re.compile(r'^([^\n\t,;|:"{#%]{1,80}):(?=[ \n]|$)', re.MULTILINE)
_LINES_BESIDES_TIES = 200
"""An allowance for titles and comments in the early check of the size."""
_MANY_CELLS = 3 * MAX_TIES
"""Past this, equal cells share one string, or memory could run out before ties are counted."""
_FIRST_ROW_SAMPLE = 100_000
"""How many characters are searched for the first row of data."""
_QUOTING_SAMPLE = 20_000
"""How many characters are searched for the style in which a file is written."""


def split_text(context: ReadContext, text: str, encoding: str) -> Grid:
    """Returns the grid of a text, split at the user's separator, or one announced or guessed.

    `encoding` is only recorded in the grid. Raises if the separator is unusable or the table empty.
    """
    if text.startswith("```"):  # A code fence, as copied from a chat. Line numbers are kept.
        text = _CODE_FENCE.sub("", text)
    announced = _SEPARATOR_LINE.match(text)
    if announced:
        text = text[announced.end() - 1 :]
    separator = context.options.separator or (announced[1] if announced else guess_separator(text))
    shown = separator
    if separator == MIXED:
        text, separator = MIXED_SEPARATOR.sub("\t", text), "\t"
        if not context.options.separator:
            context.note_choice("Took tabs, commas and semicolons all to separate columns.")
    if len(separator) != 1 or separator in '"\r\n':
        cause = f"{quoted(separator)} cannot separate columns."
        raise context.error(0, cause, "Choose one character, such as a comma.", ("separator",))
    context.check_limit(least_filled_lines(text) - _LINES_BESIDES_TIES, "ties")
    has_bare_na = _has_bare_na(text)
    if has_bare_na and '"NA"' in text:  # Someone is called NA, so missing values become n/a.
        text = _QUOTED_OR_NA.sub(lambda found: "n/a" if found[0] == "NA" else found[0], text)
        has_bare_na = False
    rows, numbers, comments = _split_rows(
        context, _colons_to_separators(text, separator), separator
    )
    if len(rows) == comments:
        raise context.error(0, "The table is empty.", "Choose another file.")
    if _R_ROW_NAMES.match(text) and len(rows) > 1 and len(rows[1]) == len(rows[0]) + 1:
        rows[0] = ("", *rows[0])  # R gives the column of row names no heading.
    grid = Grid(rows, numbers, encoding=encoding, separator=shown, comments=comments)
    grid = replace(grid, ends_mid_line=not text.endswith("\n"), has_bare_na=has_bare_na)
    return resplit_single_column(context, grid)


def _has_bare_na(text: str) -> bool:
    """Whether, near the start, all words but NA, TRUE and FALSE are quoted, as R writes a table.

    An unquoted NA then marks a missing value.
    """
    start = text[:_QUOTING_SAMPLE].rpartition("\n")[0] or text[:_QUOTING_SAMPLE]
    if '"' not in start:
        return False
    return set(_BARE_WORD.findall(QUOTED.sub("", start))) <= {"NA", "TRUE", "FALSE"}


def _colons_to_separators(text: str, separator: str) -> str:
    """Returns the text with the colon in each line like "Ada: Bo, Cy" replaced by the separator.

    The text is unchanged unless all lines near its start, other than comments, have this form.
    """
    lines = [
        line for line in text[:_QUOTING_SAMPLE].split("\n")[:-1] if line and line[0] not in "#%"
    ]
    heads = [_BEFORE_COLON.match(line) for line in lines]
    if len(lines) < 2 or not all(heads):
        return text
    return _BEFORE_COLON.sub(lambda head: head[1] + separator, text)


def _split_rows(
    context: ReadContext, text: str, separator: str
) -> tuple[list[Row], list[int], int]:
    """Returns the rows, their line numbers, and how many of the first rows are comments.

    Comments further down are dropped, with a notice for those that could have been data.
    """
    is_spaced = separator == WHITE_SPACE
    if is_spaced:
        split = _split_at_spaces(context, text)
    else:
        split = _split_at_character(context, text, separator)
    rows: list[Row] = []
    numbers: list[int] = []
    dropped = []
    texts: dict[str, str] = {}
    comments = cells = 0
    for number, row in split:
        at_top = len(rows) == comments
        if row[0][:1] in "#%/" and _is_comment(row, separator, text, at_top):
            if not at_top:
                if not is_spaced and len(row) > 1:  # It might have been a tie.
                    dropped.append(separator.join(row))
                continue
            comments += 1
        rows.append(row)
        numbers.append(number)
        if (cells := cells + len(row)) > _MANY_CELLS:
            context.check_limit(cells, "cells", number)
            # Interns the cells. Once the pool is full, no new text is added to it.
            share = texts.setdefault if len(texts) < 2 * MAX_VERTICES else texts.get
            rows[-1] = tuple(map(share, row, row))
    if dropped:
        found = counted(len(dropped), "comment line")
        context.note_housekeeping(f"Skipped {found} ({examples_of(dropped)}).", dropped)
    return rows, numbers, comments


def _is_comment(row: Row, separator: str, text: str, at_top: bool) -> bool:
    """Whether a row is a comment. A name may start with # too, so the mark must stand alone.

    Where spaces separate, "#from to" can be a comment too, if `at_top`: only comments precede it.
    `text` is the whole file.
    """
    if separator != WHITE_SPACE:
        return bool(COMMENT.match(row[0])) and (len(row[0]) > 2 or not any(row[1:]))
    if COMMENT.match(row[0]):
        return True
    if not at_top or not row[0].startswith(("#", "%")) or cell(row, 1).startswith("#"):
        return False
    # "#from to" is a comment if the first row of data is of another length, or of numbers.
    plain = _UNMARKED_LINE.search(text, 0, _FIRST_ROW_SAMPLE)
    return plain is not None and (len(plain[0].split()) != len(row) or plain[0][0].isdigit())


def _split_at_spaces(context: ReadContext, text: str) -> Iterator[tuple[int, Row]]:
    """Yields the number and the cells of each line, without a comment at its end.

    networkx's line "Ada Bo {'weight': 2}" gives the cells Ada, Bo and 2.
    """
    if not any(mark in text for mark in ('"', "}", " # ")):  # The common, fast case.
        for number, line in numbered_lines(context, text):
            yield number, tuple(line.split())
        return
    for number, line in numbered_lines(context, text):
        if line[-1] == "}" and (tie := NETWORKX_TIE.fullmatch(line)):
            weight = _NETWORKX_WEIGHT.search(line)
            yield number, (tie[1], tie[2], weight[1]) if weight else (tie[1], tie[2])
            continue
        keeps_hash = line[0] in "#%" or '"' in line
        if any(row := tuple(split_words(line if keeps_hash else line.partition(" # ")[0]))):
            yield number, row


def _split_at_character(
    context: ReadContext, text: str, separator: str
) -> Iterator[tuple[int, Row]]:
    """Yields the first line number and the stripped cells of each row of CSV that is not empty.

    Raises if a quotation mark is not closed.
    """
    context.check_limit(text.count(separator), "cells")
    taken: list[str] = []  # The lines of the current row.
    lines = _csv_lines(context, text, separator, taken)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if len(taken) > 1:  # A cell of several lines, or a stray quote that swallowed rows.
                # Parsing the row again strictly raises for the stray quote.
                next(csv.reader(taken, delimiter=separator, skipinitialspace=True, strict=True))
            taken.clear()
            if any(row := tuple(map(str.strip, cells))):
                yield number, row
            number = reader.line_num + 1
    except csv.Error as error:
        raise context.error(
            number,
            "A quotation mark opens here and is not closed, or a cell is far too long.",
            "Close or remove it; if the file is cut short, copy it again.",
        ) from error


def _csv_lines(context: ReadContext, text: str, separator: str, taken: list[str]) -> Iterator[str]:
    """Yields the lines for the CSV reader, and appends each to `taken`.

    An extra empty line comes last, so that a quotation mark left open at the end is noticed.
    """
    for chunk in chain(line_chunks(context, text), [""]):
        for line in chunk.removesuffix("\n").split("\n"):
            if len(line) > MAX_TIES:
                context.check_limit(line.count(separator) - 1, "ties")
            # A quotation mark in a comment must not open a cell.
            taken.append((line.replace('"', "") if line[:2] in ("# ", "% ") else line) + "\n")
            yield taken[-1]


def resplit_single_column(context: ReadContext, grid: Grid) -> Grid:
    """Returns the grid split at ";" or ",", if no row has two filled cells and all hold that mark.

    A spreadsheet leaves rows whole like this when it expects another separator. Any other grid is
    returned unchanged, as is one whose first row has a space after each mark, like "Lind, A.".
    """
    if not grid.rows or any(len(filled_columns(row)) > 1 for row in context.cancellable(grid.rows)):
        return grid
    lines = ["".join(row).replace("\n", " ") for row in context.cancellable(grid.rows)]
    for separator in ";,":
        is_tight = separator in lines[0].replace(f"{separator} ", "")
        if is_tight and all(separator in line for line in context.cancellable(lines)):
            split = [*_split_at_character(context, "\n".join(lines), separator)]
            if split:
                numbers = [grid.numbers[number - 1] for number, _ in split]
                return replace(grid, rows=[row for _, row in split], numbers=numbers, comments=0)
    return grid
