"""Splits a text into numbered lines and words, within the limits on a file's size.

A tie is an edge. `context.check_limit(count, what)` raises `InputError` if the count is above the
limit for `what`; that is what "refuses" means here. Reporting progress raises if the user
cancelled.
"""

import html
import re
from collections.abc import Iterator
from itertools import islice

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.limits import MAX_TIES

_CHUNK_CHARS = 1 << 16
"""The number of characters that are handled between two checks for Cancel."""
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_WORD_BETWEEN_COMMAS = re.compile(r'"([^"]*)"|([^\s,]+)')
_SPACE, _SPACE_OR_COMMA = re.compile(r"\s"), re.compile(r"[\s,]")
_ENTITY = re.compile(r"&#?\w{1,10};")
_SHORTEST_TIE = len("a--b")


def line_chunks(context: ReadContext, text: str) -> Iterator[str]:
    """Yields the text in runs of whole lines, and reports progress between them."""
    start = 0
    while start < len(text):
        context.report(start / len(text))
        end = text.find("\n", start + _CHUNK_CHARS) + 1 or len(text)
        yield text[start:end]
        start = end


def numbered_lines(
    context: ReadContext, text: str, *, may_be_long: bool = False
) -> Iterator[tuple[int, str]]:
    """Yields the number, from 1, and the stripped text of each line that is not blank.

    Refuses a text of too many lines and, unless `may_be_long`, a line of more than `MAX_TIES`
    words.
    """
    context.check_limit(text.count("\n"), "lines")
    number = 0
    for chunk in line_chunks(context, text):
        is_long = len(chunk) > MAX_TIES and not may_be_long
        for line in chunk.removesuffix("\n").split("\n"):
            number += 1
            if line := line.strip():
                if is_long:
                    check_line_length(context, line, number)
                yield number, line


def check_line_length(context: ReadContext, line: str, number: int) -> None:
    """Refuses the line, whose line number is `number`, if it lists more than `MAX_TIES` ties.

    The words are counted piece by piece, since splitting such a line at once would fill the memory.
    """
    count = -2  # A vertex and a type may come first.
    for piece in split_long_line(line) if len(line) > MAX_TIES else ():
        context.progress.check()
        count += len(piece.replace(",", " ").split())
        context.check_limit(count, "ties", number)


def split_long_line(line: str) -> Iterator[str]:
    """Yields a line in pieces of about `_CHUNK_CHARS` characters, without cutting a word.

    A piece ends at white space if there is some nearby, and else at the next comma or white space.
    """
    start = 0
    while start < len(line):
        cut = start + _CHUNK_CHARS
        gap = _SPACE.search(line, cut, cut + _CHUNK_CHARS) or _SPACE_OR_COMMA.search(line, cut)
        end = gap.end() if gap else len(line)
        yield line[start:end]
        start = end


def least_filled_lines(text: str, start: int = 0) -> int:
    """Returns a quick lower bound on the number of lines that are not empty, from `start` on."""
    return text.count("\n", start) - 2 * text.count("\n\n", start)


def count_ties_ahead(context: ReadContext, text: str, mark: re.Pattern[str]) -> None:
    """Refuses a text with more than `MAX_TIES` matches of `mark`, which matches once for each tie.

    This is a quick check before the slow parsing.
    """
    if len(text) > _SHORTEST_TIE * MAX_TIES:
        marks = context.cancellable(islice(mark.finditer(text), MAX_TIES + 1))
        context.check_limit(sum(1 for _ in marks), "ties")


def unescape_entities(text: str) -> str:
    """Replaces character references such as &#233; and &amp; by their characters."""
    return _ENTITY.sub(lambda found: html.unescape(found[0]), text) if "&" in text else text


def last_line(text: str) -> int:
    """Returns the number of the last line that is not blank."""
    return text.rstrip().count("\n") + 1


def split_words(line: str) -> list[str]:
    """Splits at white space, except between double quotes."""
    if '"' not in line:
        return line.split()
    return [bare or inside.strip() for inside, bare in _WORD.findall(line)]


def split_words_and_commas(line: str) -> list[str]:
    """Splits at white space and commas, except between double quotes."""
    if '"' not in line:
        return line.replace(",", " ").split()
    return [bare or inside.strip() for inside, bare in _WORD_BETWEEN_COMMAS.findall(line)]
