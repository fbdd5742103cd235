"""Reads GEXF 1.1 to 1.3, Gephi's format. A network that changes over time keeps all its edges.

The base class `XmlReader` calls `start` and `end` for each tag. It keeps `networks`, the stack
`open` of unfinished nodes and edges, the `path` of enclosing tag names, and the `defaults` of
attributes. Its `open_element` and `close_element` add a node or an edge to the last network.
"""

from shapley_gui.formats.building.draft import NetworkDraft
from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.graphs.attributed import AttributedGraph, chosen_network
from shapley_gui.formats.graphs.xml_based.parser import Element, XmlReader
from shapley_gui.notices import counted

_VALUES_IN_THE_TAG = {
    "node": ("label",),
    "edge": ("weight", "kind", "label", "start", "end", "timestamp"),
}
"""The XML attributes of a <node> or an <edge> that are kept as its values."""
_TIMES = frozenset({"start", "end", "timestamp", "timestamps", "intervals", "startopen", "endopen"})
"""The XML attributes that put a date on an element."""


def read_gexf(context: ReadContext, text: str) -> NetworkDraft:
    """Reads the network that the user chose, or else the first, with a notice if it has dates."""
    reader = _GexfReader(context)
    reader.parse(text)
    if reader.timed:
        context.note(
            f"Found dates on {counted(reader.timed, 'entry', 'entries')}. All ties count, "
            "and a value that changes over time is taken as last listed."
        )
    return chosen_network(context, reader.networks, reader.line)


class _GexfReader(XmlReader):
    """Reads <attribute> declarations, and nodes and edges with their <attvalue> elements."""

    def __init__(self, context: ReadContext) -> None:
        super().__init__(context)
        self.timed = 0
        """How many elements have dates."""
        self._default_edge_type = ""
        self._titles: dict[tuple[str, str], str] = {}
        """The title of each attribute, by its class ("node" or "edge") and its id."""
        self._class, self._title = "node", ""  # Of the attribute that is being declared.

    def start(self, name: str, attributes: dict[str, str]) -> None:
        """Starts a network, a node or an edge, or stores a declaration, a value or a position.

        Also counts the elements that have dates.
        """
        if name == "graph" and not self.open:
            self.networks.append(AttributedGraph(self.context))
            self._default_edge_type = attributes.get("defaultedgetype", "")
        elif not self.networks:
            return
        elif name in _VALUES_IN_THE_TAG:
            values = self.open_element(name, attributes).values
            for key in _VALUES_IN_THE_TAG[name]:
                if key in attributes:
                    values[key] = attributes[key].strip()
        elif name == "attributes":
            self._class = "edge" if attributes.get("class", "").lower() == "edge" else "node"
        elif name == "attribute":
            self._title = attributes.get("title") or attributes.get("id", "")
            self._titles[self._class, attributes.get("id", "")] = self._title
        elif name == "attvalue" and self.open:
            self._set_value(self.open[-1], attributes)
        elif name == "position" and self.open and self.open[-1].kind == "node":
            x, y = attributes.get("x", ""), attributes.get("y", "")
            self.networks[-1].draft.locate(self.open[-1].vertex, x, y)
        self.timed += name != "graph" and not _TIMES.isdisjoint(attributes)

    def _set_value(self, element: Element, attributes: dict[str, str]) -> None:
        """Gives a node or an edge the value of an <attvalue> with these XML attributes."""
        key = attributes.get("for") or attributes.get("id", "")
        title = self._titles.get((element.kind, key), key)
        is_dated = not _TIMES.isdisjoint(attributes)
        if element.kind == "edge" and is_dated and "weight" in (key, title.lower()):
            element.values.pop(title, None)
            title = "weight"  # It replaces the edge's fixed weight.
        element.values[title] = attributes.get("value", "").strip()

    def end(self, name: str) -> None:
        """Stores the <default> of the attribute being declared, or finishes a node or an edge."""
        if name == "default" and self.path[-1] == "attribute":
            self.defaults[self._class][self._title] = self.text
        elif name in ("node", "edge") and self.open:
            self.close_element()

    def is_directed(self, edge: Element) -> bool:
        """Whether the edge's type, or else the graph's default type, is "directed"."""
        return edge.attributes.get("type", self._default_edge_type).lower() == "directed"
