"""Reads GML, as written by igraph, networkx, Gephi, yEd and Cytoscape.

GML is nested lists of keys and values: graph [ node [ id 1 label "Ada" ] edge [ source 1 ... ] ].
A tie is an edge. An `AttributedGraph` collects one network's vertices and ties in its `draft`.
"""

import re

from shapley_gui.formats.building.draft import NetworkDraft
from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.graphs.attributed import AttributedGraph, chosen_network
from shapley_gui.formats.syntax.lines import count_ties_ahead, last_line, unescape_entities
from shapley_gui.formats.syntax.names import quoted

_ENTRY = re.compile(
    r"""\s*+(?:
        (?P<key>[^\s\[\]"\#]++) \s*+
        (?: (?P<open>\[) | "(?P<text>[^"]*+)" | (?P<bare>[^\s\[\]"]++) )
      | (?P<close>\])
      | (?P<comment>\#.*+)
      | (?P<stray>\S++)
      | \Z
    )""",
    re.VERBOSE,
)
"""One token: a key with its opening bracket or its value, a closing bracket, or a comment."""
_TIE_START = re.compile(r"edge\s*+\[")
_ENTRIES_PER_REPORT = 5000
_DRAWING_LISTS = ("graphics", "labelgraphics", "center")


def read_gml(context: ReadContext, text: str) -> NetworkDraft:
    """Reads the network that the user chose, or else the first.

    Raises if the file's brackets or quotes do not close.
    """
    count_ties_ahead(context, text, _TIE_START)  # Raises early if there are too many.
    reader = _GmlReader(context, text)
    for count, entry in enumerate(_ENTRY.finditer(text)):
        if not count % _ENTRIES_PER_REPORT:
            context.report(entry.start() / len(text))
        kind = entry.lastgroup
        if kind == "bare":
            reader.values[entry["key"]] = entry["bare"]
        elif kind == "text":
            reader.values[entry["key"]] = unescape_entities(entry["text"]).strip()
        elif kind == "open":
            reader.open(entry["key"].lower(), entry.end())
        elif kind == "close" and reader.stack:
            reader.close()
        elif kind in ("close", "stray"):
            lack = "lacks its value, its opening bracket or its closing quote"
            raise context.truncated(reader.line_at(entry.end()), f"{quoted(entry[kind])} {lack}.")
    if reader.stack:
        cause = "The file ends before all its brackets are closed."
        raise context.truncated(last_line(text), cause)
    return chosen_network(context, reader.networks, last_line(text))


class _GmlReader:
    """Keeps the stack of open lists, and adds a node or an edge when its list closes."""

    def __init__(self, context: ReadContext, text: str) -> None:
        self.context, self.text = context, text
        self.networks: list[AttributedGraph] = []
        self.values: dict[str, str] = {}
        """The values of the innermost open list."""
        self.stack: list[tuple[str, int, dict[str, str]]] = []
        """Each open list's key and line, and the values of the list around it."""
        self._drawing: dict[str, str] = {}
        """The values in the graphics of the open node, where yEd keeps its label and position."""
        self._position, self._line = 0, 1

    def line_at(self, position: int) -> int:
        """Returns the line of a position in the text. Positions must be asked for in order."""
        self._line += self.text.count("\n", self._position, position)
        self._position = position
        return self._line

    def open(self, key: str, position: int) -> None:
        """Starts the list `key [`, at `position` in the text.

        A top-level graph starts a network.
        """
        if not self.stack and key == "graph":
            self.networks.append(AttributedGraph(self.context))
        self.stack.append((key, self.line_at(position), self.values))
        self.values = {}
        self.context.check_limit(len(self.stack), "levels of nesting", self._line)

    def close(self) -> None:
        """Ends the innermost list, and uses its values.

        A graph's values name the network, a node or an edge is added to it, and a list of graphics
        is kept for the node around it.
        """
        values = self.values
        key, line, self.values = self.stack.pop()
        if not self.stack:
            if key == "graph":
                self.networks[-1].name = values.get("name") or values.get("label", "")
        elif len(self.stack) == 1 and self.stack[0][0] == "graph":
            if key == "node":
                self._add_vertex(values, line)
            elif key == "edge":
                directed = self.values.get("directed") == "1"
                ends = _pop_any_case(values, "source"), _pop_any_case(values, "target")
                self.networks[-1].add_tie(*ends, values, directed, line)
            self._drawing = {}
        elif key in _DRAWING_LISTS:
            self._drawing = values | self._drawing

    def _add_vertex(self, values: dict[str, str], line: int) -> None:
        """Adds a node under its id, or else its label. Its other values become its attributes.

        Its graphics may give it a label and a position.
        """
        network, drawing = self.networks[-1], self._drawing
        vertex = network.add_vertex(_pop_any_case(values, "id") or values.get("label"), line)
        if "text" in drawing:
            network.draft.labels[vertex] = drawing["text"]
        if "x" in drawing:
            network.draft.locate(vertex, drawing["x"], drawing.get("y", ""), downward=True)
        network.draft.describe(vertex, values, line)


def _pop_any_case(values: dict[str, str], key: str) -> str | None:
    """Removes and returns the value of a key in lower, upper or title case; None if absent."""
    return values.pop(key, None) or values.pop(key.upper(), None) or values.pop(key.title(), None)
