"""Reads GDF, from GUESS and Gephi: comma-separated tables of vertices and of ties (edges).

Each table starts with its column definitions, as in "nodedef>name VARCHAR, age INT default 30".
`number` is always a line number, for errors.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from shapley_gui.formats.building.draft import NetworkDraft
from shapley_gui.formats.context import UNCLOSED_QUOTE, ReadContext
from shapley_gui.formats.graphs.attributed import AttributedGraph
from shapley_gui.formats.syntax.lines import last_line, least_filled_lines, numbered_lines

_HEADING = re.compile(r"(node|edge)def\s*>(.*)", re.IGNORECASE)
_VALUE = re.compile(
    r"""\s*+(?:
        '(?P<single>(?:[^'\\]|\\.|'')*)'
      | "(?P<double>(?:[^"\\]|\\.|"")*)"
      # Gephi escapes nothing, so inner quotation marks come as they are: in pairs, or not.
      | "(?P<raw>(?:[^"]|"[^"]*+"){0,2000}?|.{0,2000}?)"
    )\s*+(?:,|\Z)
    | (?P<bare>[^,]*+)(?:,|\Z)""",
    re.VERBOSE | re.DOTALL,
)
"""One value of a row, with its comma: in single quotes, in double quotes, or bare."""
_MAX_LINES_PER_VALUE = 200
_NO_VALUE = "null"
_ESCAPED_QUOTE = {mark: re.compile(rf"""\\(["'])|({mark})\2""") for mark in "'\""}
"""A quotation mark after a backslash, or a doubled one of the kind that encloses the value."""
_DEFINITION_TEXT = re.compile(r"""(?:[^,("']|\([^()]*\)|"[^"]*"|'[^']*'|[("'])+""")
"""The text of one column definition: all up to a comma outside parentheses and quotes."""
_DEFINITION = re.compile(
    r"(.*?)(?:\s+(?:varchar|(?:tiny|small|big)?int|integer|long|float|double|real|bool|boolean|text)"
    r"\b\s*(?:\([^()]*\))?)?(?:\s+default\s+(.*))?",
    re.IGNORECASE,
)
""""NAME [TYPE] [default VALUE]". Group 1 is the name, group 2 the default."""
_LONGEST_DEFINITION = 300


@dataclass(frozen=True)
class _GdfTable:
    """The definition of one table: the names and default values of its columns."""

    is_of_ties: bool
    names: list[str]
    defaults: list[str]


def read_gdf(context: ReadContext, text: str) -> NetworkDraft:
    """Reads the vertices and the ties. Raises unless the last table is one of ties."""
    ties_start = max(text.rfind("def>"), text.rfind("DEF>"))
    if ties_start > 0:  # Counting the lines refuses too many ties faster than parsing would.
        context.check_limit(least_filled_lines(text, ties_start) - 1, "ties")
    network, table = AttributedGraph(context), None
    lines = numbered_lines(context, text)
    for number, line in lines:
        if heading := ">" in line and _HEADING.fullmatch(line):
            table = _parse_definitions(heading[1].lower() == "edge", heading[2])
        elif table is not None and not line.startswith("# "):
            texts = _split_row(context, line, number, lines, ids=2 if table.is_of_ties else 1)
            _add_row(network, table, _with_defaults(context, table, texts, number), number)
    if table is None or not table.is_of_ties:
        cause = 'The file has no line "edgedef>" after its people, so it lists no ties.'
        raise context.truncated(last_line(text), cause)
    return network.finish()


def _parse_definitions(is_of_ties: bool, text: str) -> _GdfTable:
    """Parses the column definitions after "nodedef>" or "edgedef>"."""
    found = (part[:_LONGEST_DEFINITION].strip() for part in _DEFINITION_TEXT.findall(text))
    parts = [match for part in found if (match := _DEFINITION.fullmatch(part))]
    names = [part[1].strip("'\"") for part in parts]
    return _GdfTable(is_of_ties, names, [(part[2] or "").strip("'\"") for part in parts])


def _split_row(
    context: ReadContext, line: str, number: int, later: Iterator[tuple[int, str]], ids: int
) -> list[str]:
    """Returns the unquoted values of the row that starts with `line`.

    While a quotation mark is open, further lines are consumed from `later`; raises if it never
    closes. A bare null becomes "", except in the first `ids` columns, which hold vertex ids.
    """
    if "'" not in line and '"' not in line and _NO_VALUE not in line:
        return [text.strip() for text in line.split(",")]
    more = islice(later, _MAX_LINES_PER_VALUE)
    found = _VALUE.findall(line)
    # A value whose quotation mark is still open matches as a bare one.
    while any(bare.lstrip().startswith('"') and bare.count('"') % 2 for *_, bare in found):
        if (following := next(more, None)) is None or _HEADING.fullmatch(following[1]):
            raise context.error(number, UNCLOSED_QUOTE)
        line += "\n" + following[1]
        found = _VALUE.findall(line)
    return [
        (
            _ESCAPED_QUOTE["'" if single else '"'].sub(r"\1\2", single or double) or raw or bare
        ).strip()
        if bare.strip() != _NO_VALUE or at < ids
        else ""
        for at, (single, double, raw, bare) in enumerate(found)
    ]


def _with_defaults(
    context: ReadContext, table: _GdfTable, texts: list[str], number: int
) -> list[str]:
    """Returns one value for each column: its default where the row has none.

    Raises if the row has more values than there are columns.
    """
    if any(texts[len(table.names) :]):
        raise context.error(
            number,
            f"The line has more values than the {len(table.names)} that are defined above it.",
            "Put quotation marks around a value that holds a comma.",
        )
    texts += [""] * (len(table.names) - len(texts))
    return [text or default for text, default in zip(texts, table.defaults, strict=False)]


def _add_row(network: AttributedGraph, table: _GdfTable, texts: list[str], number: int) -> None:
    """Adds a row: a vertex, whose id comes first, or a tie, whose two ends do."""
    if not table.is_of_ties:
        vertex = network.add_vertex(texts[0] if texts else None, number)
        network.draft.describe(vertex, dict(zip(table.names[1:], texts[1:], strict=True)), number)
        return
    source, target = (*texts, "", "")[:2]
    values = dict(zip(table.names[2:], texts[2:], strict=True))
    directed = values.get("directed", "").lower() in ("true", "1")
    network.add_tie(source, target, values, directed, number)
