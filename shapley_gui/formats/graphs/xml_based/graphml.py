"""Reads GraphML, with the labels and positions that yEd keeps in elements of its own.

The base class `XmlReader` calls `start` and `end` for each tag, in lower case. It keeps `networks`,
the stack `open` of unfinished graphs, nodes and edges, the `path` of enclosing tag names, the
`text` since the last start tag, and the `defaults` of values by kind of element. Its `open_element`
and `close_element` add a node or an edge to the last network.
"""

from shapley_gui.formats.building.draft import NetworkDraft
from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.graphs.attributed import AttributedGraph, chosen_network
from shapley_gui.formats.graphs.xml_based.parser import Element, XmlReader
from shapley_gui.formats.syntax.numbers import number_or_none

_UNREADABLE = {
    "hyperedge": "A hyperedge, which ties more than two people at once, cannot be read.",
    "locator": "This part of the network is in another file, which is never opened.",
}


def read_graphml(context: ReadContext, text: str) -> NetworkDraft:
    """Reads the network that the user chose, or else the first."""
    reader = _GraphmlReader(context)
    reader.parse(text)
    return chosen_network(context, reader.networks, reader.line)


class _GraphmlReader(XmlReader):
    """Reads <key> declarations, and graphs, nodes and edges with their <data> elements.

    A graph inside a node becomes part of the network around it.
    """

    def __init__(self, context: ReadContext) -> None:
        super().__init__(context)
        self._titles: dict[tuple[str, str], str] = {}
        """The title of each key, by the kind of element that it is for and its id."""
        self._declared: list[tuple[str, str]] = []
        """(kind of element, title) for each kind that the current <key> applies to."""
        self._data_key = ""
        self._data_depth = 0
        """How deep the open <data> element lies; 0 outside one."""
        self._data_is_text = True
        """False once the open <data> has a child element. Its text is then not stored."""

    def start(self, name: str, attributes: dict[str, str]) -> None:
        """Starts a graph, node, edge or <data>, declares a <key>, or reads a tag inside <data>.

        Raises for a hyperedge, and for a reference to another file.
        """
        if self._data_depth:
            self._data_is_text = False
            self._read_yed_element(name, attributes)
        elif name == "data":
            self._data_key, self._data_depth = attributes.get("key", ""), len(self.path)
            self._data_is_text = True
        elif name in ("graph", "node", "edge") and self.open:
            self.open_element(name, attributes)
        elif name == "graph":
            self.networks.append(AttributedGraph(self.context, attributes.get("id", "")))
            # Gephi gives the edge weight the id "weight", whatever its title.
            self.networks[-1].strength_name = self._titles.get(("edge", "weight"))
            self.open_element(name, attributes)
        elif name == "key":
            identifier, domain = attributes.get("id", ""), attributes.get("for", "all")
            title = attributes.get("attr.name") or identifier
            self._declared = [(kind, title) for kind in self.defaults if domain in (kind, "all")]
            self._titles.update({(kind, identifier): title for kind, _ in self._declared})
        elif name in _UNREADABLE:
            remedy = "Export the network with plain ties, in one file."
            raise self.context.error(self.line, _UNREADABLE[name], remedy)

    def _read_yed_element(self, name: str, attributes: dict[str, str]) -> None:
        """Sets the open node's label or position from a yEd tag inside <data>, if it has none yet.

        The position is the centre of the node's rectangle, with y flipped to point up.
        """
        if not self.open or self.open[-1].kind != "node":
            return
        if self.path[-1] == "nodelabel" or (name == "label" and "Text" in attributes):
            self._set_first_label(attributes.get("Text") or self.text)
        elif name in ("geometry", "rectd"):
            box = {key.lower(): number_or_none(value) or 0.0 for key, value in attributes.items()}
            x = box.get("x", 0) + box.get("width", 0) / 2
            y = box.get("y", 0) + box.get("height", 0) / 2
            self.networks[-1].draft.positions.setdefault(self.open[-1].vertex, (x, -y))

    def _set_first_label(self, text: str) -> None:
        """Labels the innermost open element with the text, unless it already has a label."""
        if text and self.open and not self.open[-1].values.get("label"):
            self.open[-1].values["label"] = " ".join(text.split())

    def end(self, name: str) -> None:
        """Stores the text of a <data>, yEd label or <default>, or ends a graph, node or edge.

        A top-level graph with a value "name" gives that name to its network.
        """
        if self._data_depth == len(self.path):
            self._data_depth = 0
            if self.open and self._data_is_text:
                element, key = self.open[-1], self._data_key
                element.values[self._titles.get((element.kind, key), key)] = self.text
        elif self._data_depth:
            if name in ("nodelabel", "label.text"):
                self._set_first_label(self.text)
        elif name == "default" and self.path[-1] == "key":
            for kind, title in self._declared:
                self.defaults[kind][title] = self.text
        elif self.open and name == self.open[-1].kind:
            element = self.close_element()
            if not self.open:
                self.networks[-1].name = element.values.get("name") or self.networks[-1].name

    def is_directed(self, edge: Element) -> bool:
        """Whether the edge says that it is directed, or else its graph does by default."""
        if (stated := edge.attributes.get("directed")) is not None:
            return stated.lower() in ("true", "1")
        return self.open[-1].attributes.get("edgedefault", "").lower() == "directed"
