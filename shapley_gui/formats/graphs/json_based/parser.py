"""Parses JSON into objects that know their line. Numbers stay strings, as they were typed.

Size limits are checked before parsing: `context.check_limit(amount, what)` raises if the amount is
over the limit for `what`, such as "ties" (edges).
"""

import json
import re
from collections.abc import Iterator

import numpy as np

from shapley_gui.formats.context import ENDS_EARLY, ReadContext
from shapley_gui.formats.limits import MAX_NESTING, MAX_TIES, MAX_VERTICES
from shapley_gui.formats.syntax.lines import least_filled_lines
from shapley_gui.formats.syntax.text import normalize

_CHUNK = 1 << 20
_OBJECTS_PER_REPORT = 2000
_MAX_ON_ONE_LEVEL = MAX_TIES + 2 * MAX_VERTICES
"""Cytoscape has one object for each tie, and two for each vertex, on the same level."""
_MAX_VALUES_PER_TIE = 3
"""A tie written as a list has a source, a target and a weight."""
_NOT_PUNCTUATION = bytes(set(range(256)) - set(b'"[]{}\n,:'))
"""The bytes to delete so that only JSON's punctuation and the line ends remain."""
_COMMENT_LINE = re.compile(r"^[ \t]*+(?:#|//).*+", re.MULTILINE)
_BETWEEN_LINES = re.compile(r"[}\]][ \t]*+\n\s*+[\[{]")
_END_OF_A_VALUE = re.compile(r"(?<=[}\]])(?=[ \t]*+\n\s*+[\[{])")
"""The place where JSON Lines needs a comma to become a list."""


class JsonObject(dict[str, object]):
    """A JSON object that knows its line, and finds its keys in the usual letter cases."""

    __slots__ = ("line",)
    line: int
    """The line on which it closes."""

    def find_key(self, *names: str) -> str | None:
        """Returns the first of these keys that it has, in the file's spelling, or None.

        Each key is tried as given, in title case and in upper case.
        """
        if names[0] in self:
            return names[0]
        spellings = (key for name in names for key in (name, name.title(), name.upper()))
        return next(filter(self.__contains__, spellings), None)

    def value(self, *names: str) -> object:
        """Returns the value under the first of these keys that it has, or None."""
        key = self.find_key(*names)
        return None if key is None else self[key]


def parse_json(context: ReadContext, text: str) -> object:
    """Returns the parsed value. JSON Lines, which has one value a line, gives a list of them.

    Comment lines (# or //) are ignored. Raises if the JSON is faulty or over the size limits.
    """
    if "\n#" in text or "\n//" in text or text.lstrip()[:1] in ("#", "/"):
        text = _COMMENT_LINE.sub("", text)
    if _is_one_value_a_line(text):
        context.check_limit(least_filled_lines(text) - MAX_VERTICES, "ties")
        text = f"[{_END_OF_A_VALUE.sub(',', text).rstrip()}]"
    context.check_limit(text.count(","), "cells")
    context.progress.check()
    lines = iter([line for part in _closing_lines(context, text) for line in part])
    total = max(text.count("}"), 1)
    made = 0

    def make_object(pairs: list[tuple[str, object]]) -> JsonObject:
        """Returns the next object with its line, and reports progress now and then."""
        nonlocal made
        made += 1
        if not made % _OBJECTS_PER_REPORT:
            context.report(made / total)
        result = JsonObject(pairs)
        result.line = next(lines, 0)
        return result

    try:
        return json.loads(
            text,
            object_pairs_hook=make_object,
            parse_int=str,
            parse_float=str,
            parse_constant=str,
            strict=False,
        )
    except json.JSONDecodeError as error:
        if error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated"):
            raise context.truncated(error.lineno, ENDS_EARLY) from error
        cause = f"The JSON is faulty at character {error.colno:,} ({error.msg.lower()})."
        raise context.error(error.lineno, cause) from error


def _is_one_value_a_line(text: str) -> bool:
    """Whether the first line ends in a closing bracket and the next opens one, with no comma."""
    start = len(text) - len(text.lstrip())
    end = text.find("\n", start)
    if end < 0:
        return False
    return _BETWEEN_LINES.match(text, start + len(text[start:end].rstrip()) - 1) is not None


def _closing_lines(context: ReadContext, text: str) -> Iterator[list[int]]:
    """Yields, chunk by chunk, the line numbers of the closing braces.

    `json.loads` makes its objects in this same order. Raises on deep nesting and overlong lists.
    Only the punctuation is read: running sums over it tell what is inside a string, how deeply it
    is nested, and on which line it is.
    """
    # Without the escapes, every quotation mark opens or closes a string.
    data = text.encode().replace(b"\\\\", b"").replace(b'\\"', b"")
    quotes, depth, line, list_items = 0, 0, 1, 0
    opened_by_level = np.zeros(MAX_NESTING + 1, np.int64)
    for start in range(0, len(data), _CHUNK):
        context.progress.check()
        marks = np.frombuffer(
            data[start : start + _CHUNK].translate(None, _NOT_PUNCTUATION), np.uint8
        )
        if not len(marks):
            continue
        quotes_so_far = quotes + np.cumsum(marks == ord('"'))
        lines = line + np.cumsum(marks == ord("\n"))
        marks = marks * (quotes_so_far % 2 == 0)  # Blanks those inside a string.
        opens = (marks == ord("[")) | (marks == ord("{"))
        closes = (marks == ord("]")) | (marks == ord("}"))
        depths = depth + np.cumsum(opens.astype(int) - closes)
        context.check_limit(int(depths.max()), "levels of nesting", int(lines[depths.argmax()]))
        opened_by_level += np.bincount(depths[opens].clip(0), minlength=MAX_NESTING + 1)
        # An object has a colon for each comma, so the surplus commas separate items of lists.
        list_items += int((marks == ord(",")).sum() - (marks == ord(":")).sum())
        if max(opened_by_level.max(), list_items / _MAX_VALUES_PER_TIE) > _MAX_ON_ONE_LEVEL:
            context.check_limit(MAX_TIES + 1, "ties")  # Always raises.
        yield lines[marks == ord("}")].tolist()
        quotes, depth, line = int(quotes_so_far[-1]), int(depths[-1]), int(lines[-1])


def as_text(value: object) -> str:
    """Returns a parsed value as stripped text.

    A list is joined with commas, without its inner lists. A boolean is "true" or "false". An object
    or null is empty.
    """
    if isinstance(value, str):
        plain = value if value.isascii() else normalize(value.encode(errors="replace").decode())
        return plain.strip()
    if isinstance(value, list):
        return ", ".join(as_text(item) for item in value if not isinstance(item, list))
    return str(value).lower() if isinstance(value, bool) else ""
