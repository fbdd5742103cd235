"""Guesses the character that separates the columns of a text.

The text usually lists ties (edges), whose ends are the two vertices, as under "From" and "To".
"""

import re
from collections import Counter
from itertools import combinations

from shapley_gui.formats.options import MIXED
from shapley_gui.formats.syntax.numbers import is_number
from shapley_gui.formats.syntax.vocabulary import CONTACTS, PERSONS, is_known, means, named_ends

WHITE_SPACE = " "
"""As a separator, it stands for any run of spaces and tabs."""
QUOTED = re.compile(r'"[^"]*"')
COMMENT = re.compile(r"[#%]+(?: |$)|// ")
NETWORKX_TIE = re.compile(r"(\S+)\s+(\S+)\s+\{(?:'.*)?\}")
"""A line of networkx's edge lists: Ada Bo {'weight': 2}."""
MIXED_SEPARATOR = re.compile(r"[\t,;]")
_MIN_MIXED_LINES = 4  # Fewer may have the same commas by chance.
_SEPARATORS = "\t;|,"
"""The less likely a character is inside a cell, the earlier it comes."""
_MULTILINE_CELL = re.compile(r'(?<=[,;\t|])"[^"\n]*+\n[^"]*+"(?=[,;\t|\n])')
"""A quoted cell that spans several lines."""
_SPACED_WITH_DECIMAL_COMMA = re.compile(r"[^\s,]+(?: +(?:[^\s,]+|-?\d+,\d+)){2,}")
_SEARCHED_CHARACTERS, _SEARCHED_LINES = 1_000_000, 10_000
_SAMPLE_LINES, _LONGEST_LINE = 200, 20_000
_HEADER_LINES, _HEADER_CELLS = 20, 50


def guess_separator(text: str) -> str:
    """Returns the likeliest separator: one character, `WHITE_SPACE` or `MIXED`.

    It prefers one that gives a header of known words, and then one that gives rows of equal length.
    If none does, each line votes. Only the start of the text is examined.
    """
    start = _MULTILINE_CELL.sub('"_"', text[:_SEARCHED_CHARACTERS])
    searched = start.split("\n", _SEARCHED_LINES)[:_SEARCHED_LINES]
    sample = [line for line in searched if line.strip() and not COMMENT.match(line)][:_SAMPLE_LINES]
    if all(NETWORKX_TIE.fullmatch(line.strip()) for line in sample):
        return WHITE_SPACE
    if _are_mixed([line[:_LONGEST_LINE] for line in sample]):
        return MIXED
    lines = [_without_inner_separators(line[:_LONGEST_LINE]) for line in sample]
    for line in lines[:_HEADER_LINES]:
        for separator in _SEPARATORS:
            if _is_header(line.split(separator, _HEADER_CELLS)):
                return separator
    if "\t" in lines[0] and len({line.count("\t") for line in sample}) == 1:
        return "\t"
    if _are_spaced_with_decimal_commas(lines):
        return WHITE_SPACE
    for separator in _SEPARATORS:
        if separator in lines[0] and len({line.count(separator) for line in lines}) == 1:
            return separator
    body = sample[len(sample) // 3 :]  # Skips the first third, which may hold titles.
    votes = Counter(_likeliest_separator(QUOTED.sub("_", line[:_LONGEST_LINE])) for line in body)
    return max(_SEPARATORS + WHITE_SPACE, key=lambda separator: votes[separator])


def _are_mixed(lines: list[str]) -> bool:
    """Whether commas or semicolons separate columns as well as tabs, as Cytoscape allows.

    Every line must have the same sequence of these marks. Splitting at all of them must give two
    columns with half their values in common, where splitting at tabs gives none with any in common.
    "Lind, A." and 1,5 are one cell.
    """
    first = lines[0]
    if len(lines) < _MIN_MIXED_LINES or "\t" not in first or re.search(r'[,;]\s|"', first):
        return False
    marked = [text for text in first.split("\t") if MIXED_SEPARATOR.search(text)]
    marks = {"".join(MIXED_SEPARATOR.findall(line)) for line in lines}
    if not marked or any(map(is_number, marked)) or len(marks) > 1:
        return False
    by_tabs = _max_column_overlap([line.split("\t") for line in lines])
    return by_tabs == 0 and _max_column_overlap([*map(MIXED_SEPARATOR.split, lines)]) >= 1 / 2


def _max_column_overlap(rows: list[list[str]]) -> float:
    """Returns the largest Jaccard similarity, from 0 to 1, between the values of two columns."""
    columns = [set(cells) for cells in zip(*(row[:_HEADER_CELLS] for row in rows), strict=True)]
    return max((len(a & b) / len(a | b) for a, b in combinations(columns, 2)), default=0)


def _without_inner_separators(line: str) -> str:
    """Returns the line with quoted separators as "_", and without tabs that pad a "," or ";"."""
    masked = QUOTED.sub(lambda found: re.sub(r"[\s;|,]", "_", found[0]), line)
    return re.sub(r"([,;])\t+", r"\1", masked.strip())


def _is_header(cells: list[str]) -> bool:
    """Whether the cells name the two ends of a tie, or at least two are usual headings."""
    words = [text for text in cells if not text.isdigit()]
    known = (is_known(word) or means(word, CONTACTS | PERSONS) for word in words)
    return len(words) > 1 and (bool(named_ends(words)) or sum(known) > 1)


def _likeliest_separator(line: str) -> str:
    """Returns the vote of one line: the first of `_SEPARATORS` that it holds, a space, or ""."""
    if "\t" in line.strip() or line.startswith("\t") or line.endswith("\t\t"):
        return "\t"
    if line.endswith("\t") and not re.search("[;|,]|\\d \\d", line):  # A name, and an empty cell.
        return "\t"
    found = (separator for separator in _SEPARATORS[1:] + WHITE_SPACE if separator in line.strip())
    return next(found, "")


def _are_spaced_with_decimal_commas(lines: list[str]) -> bool:
    """Whether the lines are all like "Ada Bo 1,5", in which the comma separates nothing."""
    return len({len(line.split()) for line in lines}) == 1 and all(
        _SPACED_WITH_DECIMAL_COMMA.fullmatch(line) and not re.search("[\t;|]", line)
        for line in lines
    )
