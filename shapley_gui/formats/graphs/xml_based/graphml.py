"""GraphML, with the labels and positions that yEd keeps in elements of its own."""

from dataclasses import dataclass, field

from shapley_gui.formats.building.draft import NetworkDraft
from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.graphs.attributed import AttributedGraph, chosen_network
from shapley_gui.formats.graphs.xml_based.parser import XmlReader
from shapley_gui.formats.syntax.numbers import number_or_none

_UNREADABLE = {
    "hyperedge": "A hyperedge, which ties more than two people at once, cannot be read.",
    "locator": "This part of the network is in another file, which is never opened.",
}


def read_graphml(context: ReadContext, text: str) -> NetworkDraft:
    reader = _GraphmlReader(context)
    reader.parse(text)
    return chosen_network(context, reader.networks, reader.line)


@dataclass(slots=True)
class _Element:
    """An open graph, node or edge."""

    kind: str
    attributes: dict[str, str]
    line: int
    vertex: int = -1
    values: dict[str, str] = field(default_factory=dict)


class _GraphmlReader(XmlReader):
    def __init__(self, context: ReadContext) -> None:
        super().__init__(context)
        self.networks: list[AttributedGraph] = []
        self._key_names: dict[tuple[str, str], str] = {}
        self._defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}, "graph": {}}
        self._key: list[tuple[str, str]] = []
        """The kinds and name of the key that is being declared."""
        self._open: list[_Element] = []
        self._data_key = ""
        self._data_depth = 0
        """How deep the open data element lies; 0 outside one."""
        self._data_is_plain = True

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if self._data_depth:
            self._data_is_plain = False
            self._start_drawing(name, attributes)
        elif name == "data":
            self._data_key, self._data_depth = attributes.get("key", ""), len(self.path)
            self._data_is_plain = True
        elif name == "graph" or (name in ("node", "edge") and self._open):
            self._start_element(name, attributes)
        elif name == "key":
            self._declare(attributes)
        elif name in _UNREADABLE:
            remedy = "Export the network with plain ties, in one file."
            raise self.context.error(self.line, _UNREADABLE[name], remedy)

    def _declare(self, attributes: dict[str, str]) -> None:
        identifier, domain = attributes.get("id", ""), attributes.get("for", "all")
        name = attributes.get("attr.name") or identifier
        self._key = [(kind, name) for kind in self._defaults if domain in (kind, "all")]
        self._key_names.update({(kind, identifier): name for kind, _ in self._key})

    def _start_element(self, name: str, attributes: dict[str, str]) -> None:
        if not self._open:
            self.networks.append(AttributedGraph(self.context, attributes.get("id", "")))
            self.networks[-1].strength_name = self._key_names.get(
                ("edge", "weight")
            )  # As in Gephi.
        element = _Element(name, attributes, self.line, values=dict(self._defaults[name]))
        if name == "node":
            element.vertex = self.networks[-1].add_vertex(attributes.get("id"), element.line)
        self._open.append(element)

    def _start_drawing(self, name: str, attributes: dict[str, str]) -> None:
        if not self._open or self._open[-1].kind != "node":
            return
        if self.path[-1] == "nodelabel" or (name == "label" and "Text" in attributes):
            self._take_label(attributes.get("Text") or self.text)
        elif name in ("geometry", "rectd"):
            box = {key.lower(): number_or_none(value) or 0.0 for key, value in attributes.items()}
            x = box.get("x", 0) + box.get("width", 0) / 2
            y = box.get("y", 0) + box.get("height", 0) / 2
            self.networks[-1].draft.positions.setdefault(self._open[-1].vertex, (x, -y))

    def _take_label(self, text: str) -> None:
        if text and self._open and not self._open[-1].values.get("label"):
            self._open[-1].values["label"] = " ".join(text.split())

    def end(self, name: str) -> None:
        if self._data_depth == len(self.path):
            self._data_depth = 0
            if self._open and self._data_is_plain:
                element, key = self._open[-1], self._data_key
                element.values[self._key_names.get((element.kind, key), key)] = self.text
        elif self._data_depth:
            if name in ("nodelabel", "label.text"):
                self._take_label(self.text)
        elif name == "default" and self.path[-1] == "key":
            for kind, key_name in self._key:
                self._defaults[kind][key_name] = self.text
        elif self._open and name == self._open[-1].kind:
            self._end_element(self._open.pop())

    def _end_element(self, element: _Element) -> None:
        network, attributes = self.networks[-1], element.attributes
        if element.kind == "node":
            network.draft.describe(element.vertex, element.values, element.line)
        elif element.kind == "edge":
            by_default = self._open[-1].attributes.get("edgedefault", "").lower() == "directed"
            stated = attributes.get("directed")
            directed = by_default if stated is None else stated.lower() in ("true", "1")
            ends = attributes.get("source"), attributes.get("target")
            network.add_tie(*ends, element.values, directed, element.line)
        elif not self._open:
            network.name = element.values.get("name") or network.name
