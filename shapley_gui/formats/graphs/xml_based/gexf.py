"""GEXF 1.1 to 1.3, Gephi's format. A network that changes over time is read with all its ties."""

from shapley_gui.formats.building.draft import NetworkDraft
from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.graphs.attributed import AttributedGraph, chosen_network
from shapley_gui.formats.graphs.xml_based.parser import XmlReader
from shapley_gui.notices import counted

_OF_A_TIE = ("weight", "kind", "label", "start", "end", "timestamp")
_TIMES = frozenset({"start", "end", "timestamp", "timestamps", "intervals", "startopen", "endopen"})


def read_gexf(context: ReadContext, text: str) -> NetworkDraft:
    reader = _GexfReader(context)
    reader.parse(text)
    if reader.timed:
        context.note(
            f"Found dates on {counted(reader.timed, 'entry', 'entries')}. All ties count, "
            "and a value that changes over time is taken as last listed."
        )
    return chosen_network(context, reader.networks, reader.line)


class _GexfReader(XmlReader):
    def __init__(self, context: ReadContext) -> None:
        super().__init__(context)
        self.networks: list[AttributedGraph] = []
        self.timed = 0
        self._edge_type = ""
        self._class = "node"
        self._title = ""
        self._titles: dict[tuple[str, str], str] = {}
        self._defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self._open: list[tuple[int, dict[str, str], dict[str, str], int]] = []
        """Vertex (-1 for an edge), XML attributes, values and line; nodes may hold nodes."""

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if name == "graph" and not self._open:
            self.networks.append(AttributedGraph(self.context))
            self._edge_type = attributes.get("defaultedgetype", "")
        elif not self.networks:
            return
        elif name in ("node", "edge"):
            self._start_element(name, attributes)
        elif name == "attributes":
            self._class = "edge" if attributes.get("class", "").lower() == "edge" else "node"
        elif name == "attribute":
            self._title = attributes.get("title") or attributes.get("id", "")
            self._titles[self._class, attributes.get("id", "")] = self._title
        elif self._open:
            self._start_detail(name, attributes)
        self.timed += name != "graph" and not _TIMES.isdisjoint(attributes)

    def _start_element(self, name: str, attributes: dict[str, str]) -> None:
        line = self.line
        vertex = self.networks[-1].add_vertex(attributes.get("id"), line) if name == "node" else -1
        values = dict(self._defaults[name])
        for key in ("label",) if name == "node" else _OF_A_TIE:
            if key in attributes:
                values[key] = attributes[key].strip()
        self._open.append((vertex, attributes, values, line))

    def _start_detail(self, name: str, attributes: dict[str, str]) -> None:
        vertex, _, values, _ = self._open[-1]
        if name == "attvalue":
            key = attributes.get("for") or attributes.get("id", "")
            title = self._titles.get(("edge" if vertex < 0 else "node", key), key)
            is_dated = not _TIMES.isdisjoint(attributes)
            if vertex < 0 and is_dated and "weight" in (key, title.lower()):
                values.pop(title, None)
                title = "weight"  # It replaces the edge's fixed weight.
            values[title] = attributes.get("value", "").strip()
        elif name == "position" and vertex >= 0:
            self.networks[-1].draft.locate(vertex, attributes.get("x", ""), attributes.get("y", ""))

    def end(self, name: str) -> None:
        if name == "default" and self.path[-1] == "attribute":
            self._defaults[self._class][self._title] = self.text
        elif name in ("node", "edge") and self._open:
            vertex, attributes, values, line = self._open.pop()
            if name == "node":
                self.networks[-1].draft.describe(vertex, values, line)
                return
            directed = attributes.get("type", self._edge_type).lower() == "directed"
            ends = attributes.get("source"), attributes.get("target")
            self.networks[-1].add_tie(*ends, values, directed, line)
