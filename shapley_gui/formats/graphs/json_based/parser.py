"""Parses JSON into objects that know their line, with numbers left as they were typed."""

import json
import re
from collections.abc import Iterator

import numpy as np

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.limits import MAX_NESTING, MAX_TIES, MAX_VERTICES
from shapley_gui.formats.syntax.text import normalize

_CHUNK = 1 << 20
_MOST_ON_ONE_LEVEL = MAX_TIES + 2 * MAX_VERTICES
"""Cytoscape has one object for each tie, and two for each vertex, on the same level."""
_MOST_VALUES_A_TIE = 3
_COMMENT_LINE = re.compile(r"^[ \t]*+(?:#|//).*+", re.MULTILINE)
_BETWEEN_LINES = re.compile(r"[}\]][ \t]*+\n\s*+[\[{]")
_END_OF_A_VALUE = re.compile(r"(?<=[}\]])(?=[ \t]*+\n\s*+[\[{])")


class JsonObject(dict[str, object]):
    """A JSON object."""

    __slots__ = ("line",)
    line: int
    """Where it closes."""

    def find_key(self, *names: str) -> str | None:
        """The first of these lower-case keys that it has, in the file's spelling."""
        if names[0] in self:
            return names[0]
        spellings = (key for name in names for key in (name, name.title(), name.upper()))
        return next(filter(self.__contains__, spellings), None)

    def value(self, *names: str) -> object:
        key = self.find_key(*names)
        return None if key is None else self[key]


def parse_json(context: ReadContext, text: str) -> object:
    """JSON Lines, which has one value a line, gives the list of those values."""
    if "\n#" in text or "\n//" in text or text.lstrip()[:1] in ("#", "/"):
        text = _COMMENT_LINE.sub("", text)
    if _is_one_value_a_line(text):
        context.check_limit(text.count("\n") - 2 * text.count("\n\n") - MAX_VERTICES, "ties")
        text = f"[{_END_OF_A_VALUE.sub(',', text).rstrip()}]"
    context.check_limit(text.count(","), "cells")
    context.progress.check()
    lines = iter([line for part in _closing_lines(context, text) for line in part])
    total = max(text.count("}"), 1)
    made = 0

    def make_object(pairs: list[tuple[str, object]]) -> JsonObject:
        nonlocal made
        made += 1
        if not made % 2000:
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
            raise context.truncated(
                error.lineno, "The file ends before the network does."
            ) from error
        cause = f"The JSON is faulty at character {error.colno:,} ({error.msg.lower()})."
        raise context.error(error.lineno, cause) from error


def _is_one_value_a_line(text: str) -> bool:
    """In one JSON value, a comma always stands between a closing and an opening bracket."""
    start = len(text) - len(text.lstrip())
    end = text.find("\n", start)
    if end < 0:
        return False
    return _BETWEEN_LINES.match(text, start + len(text[start:end].rstrip()) - 1) is not None


def _closing_lines(context: ReadContext, text: str) -> Iterator[list[int]]:
    """The line of each closing brace. Refuses deep nesting and overlong lists."""
    data = text.encode().replace(b"\\\\", b"").replace(b'\\"', b"")
    quotes, depth, line, listed = 0, 0, 1, 0
    by_level = np.zeros(MAX_NESTING + 1, np.int64)
    for start in range(0, len(data), _CHUNK):
        context.progress.check()
        codes = np.frombuffer(data[start : start + _CHUNK], dtype=np.uint8)
        codes = codes[np.isin(codes, np.frombuffer(b'"[]{}\n,:', dtype=np.uint8), kind="table")]
        if not len(codes):
            continue
        quoted = quotes + np.cumsum(codes == ord('"'))
        outside = quoted % 2 == 0
        opens = (codes == ord("[")) | (codes == ord("{"))
        closes = (codes == ord("]")) | (codes == ord("}"))
        depths = depth + np.cumsum((opens.astype(int) - closes) * outside)
        lines = line + np.cumsum(codes == ord("\n"))
        context.check_limit(int(depths.max()), "levels of nesting", int(lines[depths.argmax()]))
        by_level += np.bincount(depths[opens & outside].clip(0), minlength=len(by_level))
        listed += int(((codes == ord(",")) & outside).sum() - ((codes == ord(":")) & outside).sum())
        if by_level.max() > _MOST_ON_ONE_LEVEL or listed > _MOST_VALUES_A_TIE * _MOST_ON_ONE_LEVEL:
            context.check_limit(MAX_TIES + 1, "ties")
        yield lines[(codes == ord("}")) & outside].tolist()
        quotes, depth, line = int(quoted[-1]), int(depths[-1]), int(lines[-1])


def as_text(value: object) -> str:
    """A value as an id or an attribute; a list of plain values is joined, an object is empty."""
    if isinstance(value, str):
        plain = value if value.isascii() else normalize(value.encode(errors="replace").decode())
        return plain.strip()
    if isinstance(value, list):
        return ", ".join(as_text(item) for item in value if not isinstance(item, list))
    return str(value).lower() if isinstance(value, bool) else ""
