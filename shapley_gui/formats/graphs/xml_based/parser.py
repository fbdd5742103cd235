"""The base of the GraphML and GEXF readers: streams through XML, and collects vertices and ties.

It builds no tree, and neither expands nor fetches entities. A tie is an edge. An `AttributedGraph`
collects the vertices and ties of one network in its `draft`.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from xml.parsers import expat

from shapley_gui.formats.context import ENDS_EARLY, ReadContext
from shapley_gui.formats.graphs.attributed import AttributedGraph
from shapley_gui.formats.limits import MAX_NESTING, MAX_TIES

_CHUNK = 1 << 17
_TRUNCATION_CODES = frozenset(
    expat.errors.codes[message]
    for message in (
        expat.errors.XML_ERROR_NO_ELEMENTS,
        expat.errors.XML_ERROR_UNCLOSED_TOKEN,
        expat.errors.XML_ERROR_UNCLOSED_CDATA_SECTION,
    )
)


@dataclass(slots=True)
class Element:
    """A graph, node or edge whose end tag is still to come."""

    kind: str
    attributes: dict[str, str]
    """The XML attributes of its start tag."""
    line: int
    values: dict[str, str]
    """Its data, such as a label or a weight, by the name of the attribute."""
    vertex: int = -1
    """A node's index in its network; -1 for a graph or an edge."""


class XmlReader(ABC):
    """Calls `start` and `end` for each element, by its lower-case name without a namespace.

    In those, a subclass appends to `networks` for each graph. For a node or an edge it calls
    `open_element`, fills in the values, and calls `close_element`.
    """

    def __init__(self, context: ReadContext) -> None:
        self.context = context
        self.networks: list[AttributedGraph] = []
        self.defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}, "graph": {}}
        """The values that each kind of element starts with."""
        self.open: list[Element] = []
        """The unfinished graphs, nodes and edges, innermost last."""
        self.path = [""]
        """The names of all open elements, not counting the one that starts or ends."""
        self._parser = expat.ParserCreate("utf-8")
        self._names: dict[str, str] = {}
        """A cache of each tag's plain name."""
        self._texts: list[str] = []
        self._lines_skipped = 0
        """How many lines come before the first "<". expat never sees them."""

    @abstractmethod
    def start(self, name: str, attributes: dict[str, str]) -> None:
        """Handles a start tag."""

    @abstractmethod
    def end(self, name: str) -> None:
        """Handles an end tag."""

    @abstractmethod
    def is_directed(self, edge: Element) -> bool:
        """Whether an edge is directed. It has just been removed from `open`."""

    def open_element(self, kind: str, attributes: dict[str, str]) -> Element:
        """Starts a graph, node or edge with the default values. A node is added at once."""
        element = Element(kind, attributes, self.line, self.defaults[kind].copy())
        if kind == "node":
            element.vertex = self.networks[-1].add_vertex(attributes.get("id"), element.line)
        self.open.append(element)
        return element

    def close_element(self) -> Element:
        """Ends and returns the innermost element. A node gets its values, and an edge is added."""
        element, network = self.open.pop(), self.networks[-1]
        if element.kind == "node":
            network.draft.describe(element.vertex, element.values, element.line)
        elif element.kind == "edge":
            source, target = element.attributes.get("source"), element.attributes.get("target")
            network.add_tie(source, target, element.values, self.is_directed(element), element.line)
        return element

    @property
    def line(self) -> int:
        """The line of the file that is being parsed, from 1."""
        return self._parser.CurrentLineNumber + self._lines_skipped

    @property
    def text(self) -> str:
        """The text between the last start tag and the present tag."""
        return "".join(self._texts).strip()

    def parse(self, text: str) -> None:
        """Reads the whole text into `networks`. Raises if the XML is faulty or over the limits."""
        if len(text) > len("<edge/>") * MAX_TIES:  # Counting edges fails faster than parsing.
            self.context.check_limit(sum(text.count(f"<edge{gap}") for gap in " \n"), "ties")
        parser, first = self._parser, text.index("<")
        self._lines_skipped = text.count("\n", 0, first)
        parser.buffer_text = parser.specified_attributes = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._texts.append
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._refuse_entity
        try:
            for at in range(first, len(text), _CHUNK):
                self.context.report(at / len(text))
                parser.Parse(text[at : at + _CHUNK], False)
            parser.Parse("", True)
        except expat.ExpatError as error:
            line = error.lineno + self._lines_skipped
            if error.code in _TRUNCATION_CODES:
                raise self.context.truncated(line, ENDS_EARLY) from error
            cause = f"The XML is faulty here ({expat.ErrorString(error.code)})."
            raise self.context.error(line, cause) from error

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        """Passes a start tag from expat to `start`, and refuses deep nesting."""
        name = self._names.get(tag) or self._names.setdefault(tag, tag.rpartition(":")[2].lower())
        self.start(name, attributes)
        self._texts.clear()
        self.path.append(name)
        if len(self.path) > MAX_NESTING + 1:
            self.context.check_limit(len(self.path), "levels of nesting", self.line)

    def _end(self, _: str) -> None:
        self.end(self.path.pop())

    def _refuse_entity(self, *_: object) -> None:
        """Raises an error. expat calls this for a declared or an undefined entity."""
        raise self.context.error(
            self.line,
            "The file uses an XML entity of its own, which could expand past any limit or "
            "name another file.",
            "Export it again from the program that made it, or write the text out.",
        )
