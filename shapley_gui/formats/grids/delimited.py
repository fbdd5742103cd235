"""Splits text into a grid: CSV, TSV, and columns set off by spaces."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.grids.grid import Grid, Row, cell, filled_columns
from shapley_gui.formats.limits import MAX_TIES, MAX_VERTICES
from shapley_gui.formats.syntax.names import examples_of, quoted
from shapley_gui.formats.syntax.text import line_chunks, numbered_lines, split_words
from shapley_gui.formats.syntax.vocabulary import CONTACTS, PERSONS, is_known, means, named_ends
from shapley_gui.notices import counted

WHITE_SPACE = " "
_SEPARATORS = "\t;|,"
"""The less likely a character is inside a cell, the earlier it comes."""
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_CODE_FENCE = re.compile(r"^```\w*$", re.MULTILINE)
_QUOTED = re.compile(r'"[^"]*"')
_CELL_OF_LINES = re.compile(r'(?<=[,;\t|])"[^"\n]*+\n[^"]*+"(?=[,;\t|\n])')
_QUOTED_OR_NA = re.compile(r'"[^"]*"|\bNA\b')
_COMMENT = re.compile(r"[#%]+(?: |$)|// ")
_UNMARKED_LINE = re.compile(r"^[^#%\s].*", re.MULTILINE)
_R_ROW_NAMES = re.compile(r'(?:"[^"\n]*"([ \t,;]))+"[^"\n]*"\n"1"\1')
_NETWORKX_TIE = re.compile(r"(\S+)\s+(\S+)\s+\{(?:'.*)?\}")
_NETWORKX_WEIGHT = re.compile(r"'weight': (?:np\.\w+\()?([^,})]*)")
_SPACED_WITH_DECIMAL_COMMA = re.compile(r"[^\s,]+(?: +(?:[^\s,]+|-?\d+,\d+)){2,}")
_BARE_WORD = re.compile(r"[^\W\d_]{2,}")
_BEFORE_COLON = re.compile(r'^([^\n\t,;|:"{#%]{1,80}):(?=[ \n]|$)', re.MULTILINE)
_SAMPLE_LINES = 200
_MANY_CELLS = 3 * MAX_TIES
"""Past this, equal cells share one text, or the memory could run out before ties are counted."""
_QUOTING_SAMPLE = 20_000


def split_text(context: ReadContext, text: str, encoding: str) -> Grid:
    if text.startswith("```"):  # As it is copied from a chat. The lines keep their numbers.
        text = _CODE_FENCE.sub("", text)
    announced = _SEPARATOR_LINE.match(text)
    if announced:
        text = text[announced.end() - 1 :]
    separator = context.options.separator or (announced[1] if announced else _guess_separator(text))
    if len(separator) != 1 or separator in '"\r\n':
        raise context.error(
            0,
            f"{quoted(separator)} cannot separate columns.",
            "Choose one character, such as a comma.",
            ("separator",),
        )
    context.check_limit(text.count("\n") - 2 * text.count("\n\n") - _SAMPLE_LINES, "ties")
    has_bare_na = _has_bare_na(text)
    if has_bare_na and '"NA"' in text:  # Someone is called NA, so the missing get another mark.
        text = _QUOTED_OR_NA.sub(lambda found: "n/a" if found[0] == "NA" else found[0], text)
        has_bare_na = False
    rows, numbers, comments = _split_rows(
        context, _colons_to_separators(text, separator), separator
    )
    if len(rows) == comments:
        raise context.error(0, "The table is empty.", "Choose another file.")
    if _R_ROW_NAMES.match(text) and len(rows) > 1 and len(rows[1]) == len(rows[0]) + 1:
        rows[0] = ("", *rows[0])
    grid = Grid(
        rows,
        numbers,
        None,
        encoding,
        separator,
        comments,
        not text.endswith("\n"),
        has_bare_na=has_bare_na,
    )
    return resplit_single_column(context, grid)


def _has_bare_na(text: str) -> bool:
    start = text[:_QUOTING_SAMPLE].rpartition("\n")[0] or text[:_QUOTING_SAMPLE]
    if '"' not in start:
        return False
    return set(_BARE_WORD.findall(_QUOTED.sub("", start))) <= {"NA", "TRUE", "FALSE"}


def _colons_to_separators(text: str, separator: str) -> str:
    """Makes "Ada: Bo, Cy" a row of three cells, provided that every line is of this form."""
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
    """The rows, their line numbers, and how many at the top are comments; later ones are gone."""
    is_spaced = separator == WHITE_SPACE
    split = (
        _split_at_spaces(context, text)
        if is_spaced
        else _split_at_character(context, text, separator)
    )
    rows: list[Row] = []
    numbers: list[int] = []
    dropped = []
    texts: dict[str, str] = {}
    comments = cells = 0
    for number, row in split:
        at_top = len(rows) == comments
        if row[0][:1] in "#%/" and _is_comment(row, separator, text, at_top):
            if not at_top:
                dropped += [] if is_spaced or len(row) == 1 else [separator.join(row)]
                continue
            comments += 1
        rows.append(row)
        numbers.append(number)
        if (cells := cells + len(row)) > _MANY_CELLS:
            context.check_limit(cells, "cells", number)
            share = texts.setdefault if len(texts) < 2 * MAX_VERTICES else texts.get
            rows[-1] = tuple(map(share, row, row))
    if dropped:
        context.note_housekeeping(
            f"Skipped {counted(len(dropped), 'comment line')} ({examples_of(dropped)}).", dropped
        )
    return rows, numbers, comments


def _is_comment(row: Row, separator: str, text: str, at_top: bool) -> bool:
    """A name may start with '#' too, so only a mark that stands alone is sure."""
    if separator != WHITE_SPACE:
        return bool(_COMMENT.match(row[0])) and (len(row[0]) > 2 or not any(row[1:]))
    if _COMMENT.match(row[0]):
        return True
    if not at_top or not row[0].startswith(("#", "%")) or cell(row, 1).startswith("#"):
        return False
    plain = _UNMARKED_LINE.search(text, 0, 100_000)
    return plain is not None and (len(plain[0].split()) != len(row) or plain[0][0].isdigit())


def _split_at_spaces(context: ReadContext, text: str) -> Iterator[tuple[int, Row]]:
    if not any(mark in text for mark in ('"', "}", " # ")):  # By far the most usual.
        for number, line in numbered_lines(context, text):
            yield number, tuple(line.split())
        return
    for number, line in numbered_lines(context, text):
        if line[-1] == "}" and (tie := _NETWORKX_TIE.fullmatch(line)):
            weight = _NETWORKX_WEIGHT.search(line)
            yield number, (tie[1], tie[2], weight[1]) if weight else (tie[1], tie[2])
        elif any(
            row := tuple(
                split_words(line if line[0] in "#%" or '"' in line else line.partition(" # ")[0])
            )
        ):
            yield number, row


def _split_at_character(
    context: ReadContext, text: str, separator: str
) -> Iterator[tuple[int, Row]]:
    context.check_limit(text.count(separator), "cells")
    taken: list[str] = []
    reader = csv.reader(
        _csv_lines(context, text, separator, taken), delimiter=separator, skipinitialspace=True
    )
    number = 1
    try:
        for cells in reader:
            if len(taken) > 1:  # A cell of several lines, or a stray quote that swallowed rows.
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
    """The lines for the CSV reader, each also put in `taken`.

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
    """Splits the rows again where a spreadsheet, expecting another separator, left them whole."""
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


def _guess_separator(text: str) -> str:
    start = _CELL_OF_LINES.sub('"_"', text[:1_000_000]).split("\n", 50 * _SAMPLE_LINES)[
        : 50 * _SAMPLE_LINES
    ]
    kept = [line for line in start if line.strip() and not _COMMENT.match(line)][:_SAMPLE_LINES]
    if not kept or all(_NETWORKX_TIE.fullmatch(line.strip()) for line in kept):
        return WHITE_SPACE
    lines = [_QUOTED.sub(_without_separators, line[:20_000]).strip() for line in kept]
    lines = [re.sub(r"([,;])\t+", r"\1", line) for line in lines]
    for line in lines[:20]:
        for separator in _SEPARATORS:
            cells = [text for text in line.split(separator, 50) if not text.isdigit()]
            if len(cells) > 1 and (named_ends(cells) or sum(map(_is_header_word, cells)) > 1):
                return separator
    if "\t" in lines[0] and len({line.count("\t") for line in kept}) == 1:
        return "\t"
    if _are_spaced_with_decimal_commas(lines):
        return WHITE_SPACE
    for separator in _SEPARATORS:
        if separator in lines[0] and len({line.count(separator) for line in lines}) == 1:
            return separator
    body = kept[len(kept) // 3 :]  # Titles come first.
    votes = Counter(_likeliest_separator(_QUOTED.sub("_", line[:20_000])) for line in body)
    return max(_SEPARATORS + WHITE_SPACE, key=lambda separator: votes[separator])


def _is_header_word(text: str) -> bool:
    return is_known(text) or means(text, CONTACTS | PERSONS)


def _without_separators(match: re.Match[str]) -> str:
    return re.sub(r"[\s;|,]", "_", match[0])


def _likeliest_separator(line: str) -> str:
    if "\t" in line.strip() or line.startswith("\t") or line.endswith("\t\t"):
        return "\t"
    if line.endswith("\t") and not re.search("[;|,]|\\d \\d", line):  # A name, and an empty cell.
        return "\t"
    found = (separator for separator in _SEPARATORS[1:] + WHITE_SPACE if separator in line.strip())
    return next(found, "")


def _are_spaced_with_decimal_commas(lines: list[str]) -> bool:
    return len({len(line.split()) for line in lines}) == 1 and all(
        _SPACED_WITH_DECIMAL_COMMA.fullmatch(line) and not re.search("[\t;|]", line)
        for line in lines
    )
