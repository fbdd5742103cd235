"""Walks through XML without building a tree, and without expanding or fetching anything."""

from abc import ABC, abstractmethod
from xml.parsers import expat

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.limits import MAX_NESTING, MAX_TIES

_CHUNK = 1 << 17
_ENDS_EARLY = frozenset(
    expat.errors.codes[message]
    for message in (
        expat.errors.XML_ERROR_NO_ELEMENTS,
        expat.errors.XML_ERROR_UNCLOSED_TOKEN,
        expat.errors.XML_ERROR_UNCLOSED_CDATA_SECTION,
    )
)


class XmlReader(ABC):
    """Elements go by their names in lower case, whatever their namespace."""

    def __init__(self, context: ReadContext) -> None:
        self.context = context
        self.path = [""]
        """The open elements, not counting the one that starts or ends."""
        self._parser = expat.ParserCreate("utf-8")
        self._names: dict[str, str] = {}
        self._texts: list[str] = []
        self._lines_skipped = 0

    @abstractmethod
    def start(self, name: str, attributes: dict[str, str]) -> None: ...

    @abstractmethod
    def end(self, name: str) -> None: ...

    @property
    def line(self) -> int:
        return self._parser.CurrentLineNumber + self._lines_skipped

    @property
    def text(self) -> str:
        """What stands between the last start tag and the present tag."""
        return "".join(self._texts).strip()

    def parse(self, text: str) -> None:
        if len(text) > len("<edge/>") * MAX_TIES:  # Counting finds it sooner than parsing would.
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
            if error.code in _ENDS_EARLY:
                raise self.context.truncated(
                    line, "The file ends before the network does."
                ) from error
            cause = f"The XML is faulty here ({expat.ErrorString(error.code)})."
            raise self.context.error(line, cause) from error

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        name = self._names.get(tag) or self._names.setdefault(tag, tag.rpartition(":")[2].lower())
        self.start(name, attributes)
        self._texts.clear()
        self.path.append(name)
        if len(self.path) > MAX_NESTING + 1:
            self.context.check_limit(len(self.path), "levels of nesting", self.line)

    def _end(self, _: str) -> None:
        self.end(self.path.pop())

    def _refuse_entity(self, *_: object) -> None:
        raise self.context.error(
            self.line,
            "The file uses an XML entity of its own, which could expand past any limit or "
            "name another file.",
            "Export it again from the program that made it, or write the text out.",
        )
