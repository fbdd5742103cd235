"""The PACE challenge's graphs (.gr, of 2016 and of 2018) and tree decompositions (.td)."""

import re

from shapley_gui.decomposition.tree import TreeDecomposition
from shapley_gui.formats.building.draft import NetworkDraft
from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.source import Source
from shapley_gui.formats.syntax.names import quoted
from shapley_gui.formats.syntax.numbers import count_or_none
from shapley_gui.formats.syntax.text import decode, gunzip, last_line, numbered_lines
from shapley_gui.network import Network
from shapley_gui.notices import counted

_Lines = list[tuple[int, list[str]]]
_TIE_WORDS = ("e", "a")
_PROSE = frozenset({"is", "are", "was", "were", "has", "have", "been", "by", "from", "with", "not"})
_PHRASE = re.compile(r"(?:^| )[a-z]{4,} [a-z]+(?: |\.?$)|^(?:vertices|nodes|edges|ties|people)\b")


def read_pace(context: ReadContext, text: str) -> NetworkDraft:
    graph = _Graph(context)
    section = ""
    for number, line in numbered_lines(context, text):
        fields = line.split()
        word = fields[0].lower()
        if word == "section":
            section = " ".join(fields[1:]).lower()
        elif word == "end":
            section = ""
        elif section in ("", "graph") and word not in ("eof", "33d32945"):
            graph.read_line(number, word, fields)
    if section:
        raise context.truncated(last_line(text), "The last section has no END.")
    draft = graph.finished(last_line(text))
    if "SECTION TREE" in text.upper():
        draft.decomposition = _parse_decomposition(context.part(1, 1), text, draft.size)
    return draft


class _Graph:
    def __init__(self, context: ReadContext) -> None:
        self.context = context
        self.draft = NetworkDraft(context)
        self.size: int | None = None
        self.announced_ties: int | None = None
        self.names: dict[int, str] = {}

    def read_line(self, number: int, word: str, fields: list[str]) -> None:
        if word.isdigit():
            self._read_tie(number, fields)
        elif word in _TIE_WORDS:
            self._read_tie(number, fields[1:])
        elif word == "c" or word[0] in "#%":
            if len(fields) > 2 and (vertex := count_or_none(fields[1])):
                self.names.setdefault(vertex - 1, " ".join(fields[2:]))
        elif word == "p" and len(fields) >= 4 and self.size is None:
            self._start(number, fields[2])
            self.announced_ties = self.context.parse_count(fields[3], "ties", number)
        elif word == "nodes" and len(fields) == 2 and self.size is None:
            self._start(number, fields[1])
        elif word in ("edges", "arcs") and len(fields) == 2:
            self.announced_ties = self.context.parse_count(fields[1], "ties", number)
        else:
            raise self.context.error(
                number, f"{quoted(' '.join(fields))} is not a line of a PACE graph."
            )

    def _start(self, number: int, size: str) -> None:
        self.size = self.context.parse_count(size, "vertices", number)
        self.draft.add_numbered(self.size)

    def _read_tie(self, number: int, fields: list[str]) -> None:
        context = self.context
        if self.size is None:
            raise context.error(
                number, 'A tie comes before the line "p tw" that counts the vertices.'
            )
        if len(fields) not in (2, 3):
            raise context.truncated(number, "A tie needs the numbers of exactly two people.")
        self.draft.ties.add(
            context.parse_index(fields[0], self.size, number),
            context.parse_index(fields[1], self.size, number),
            context.parse_number(fields[2], "strength", number) if len(fields) == 3 else 1.0,
        )

    def finished(self, last: int) -> NetworkDraft:
        draft, announced = self.draft, self.announced_ties
        if self.size is None or announced is None:
            raise self.context.truncated(last, "No line gives the numbers of people and ties.")
        counts = f"The file announces {counted(announced, 'tie')} and lists {len(draft.ties):,}."
        if len(draft.ties) < announced:
            raise self.context.truncated(last, counts)
        if len(draft.ties) > announced:
            self.context.note(f"{counts} All were read.")
        names = {vertex: name for vertex, name in self.names.items() if vertex < draft.size}
        if _are_names(names, draft.size):
            draft.labels = names
        return draft


def _are_names(comments: dict[int, str], size: int) -> bool:
    """Tells "c 1 Ada Lind" from prose such as "c 2 people were left out"."""
    if len(comments) * 2 < size and sorted(comments) != list(range(len(comments))):
        return False
    sentences = sum(not _PROSE.isdisjoint(text.lower().split()[1:]) for text in comments.values())
    if len(comments) == size:
        return sentences * 2 <= size
    phrases = sum(bool(_PHRASE.search(text)) for text in comments.values())
    return sentences * 10 <= len(comments) and phrases * 2 <= len(comments)


def read_decomposition(source: Source, network: Network) -> TreeDecomposition:
    """Read a .td file or the section in a 2018 graph. Whether it fits the ties is not checked."""
    context = gunzip(ReadContext(source))
    return _parse_decomposition(context, decode(context)[0], network.size)


def _parse_decomposition(context: ReadContext, text: str, size: int) -> TreeDecomposition:
    (first, header), *lines = _decomposition_lines(context, text)
    if len(header) != 5:
        raise context.error(
            first, 'The line "s td" needs three numbers: bags, bag size and vertices.'
        )
    bag_count = context.parse_count(header[2], "bags", first)
    bags: dict[int, tuple[int, ...]] = {}
    links = []
    for number, fields in context.cancellable(lines):
        if fields[0].lower() == "b" and len(fields) > 1:
            bag = context.parse_index(fields[1], bag_count, number, "bag")
            if bag in bags:
                raise context.error(number, f"Bag {bag + 1} is listed twice.")
            bags[bag] = tuple(
                sorted({context.parse_index(field, size, number) for field in fields[2:]})
            )
        elif len(fields) == 2:
            one, other = (context.parse_index(field, bag_count, number, "bag") for field in fields)
            links.append((one, other))
        else:
            raise context.error(number, f"{quoted(' '.join(fields))} is neither a bag nor a link.")
    if len(bags) < bag_count:
        raise context.truncated(
            last_line(text),
            f"The file announces {counted(bag_count, 'bag')} and lists {len(bags):,}.",
        )
    return TreeDecomposition(tuple(bags[bag] for bag in range(bag_count)), tuple(links))


def _decomposition_lines(context: ReadContext, text: str) -> _Lines:
    """From "s td" to the end of the file or section, without comments."""
    lines: _Lines = []
    for number, line in numbered_lines(context, text):
        fields = line.lower().split()
        if lines and fields[0] == "end":
            break
        if fields[0] != "c" and (lines or fields[:2] == ["s", "td"]):
            lines.append((number, fields))
    if not lines:
        raise context.error(
            0,
            'The file holds no tree decomposition: it has no line that starts with "s td".',
            "Choose a PACE .td file.",
        )
    return lines


def write_decomposition(network: Network, decomposition: TreeDecomposition) -> bytes:
    bags = decomposition.bags
    lines = [
        f"c {vertex} {' '.join(label.split())}"
        for vertex, label in enumerate(network.labels, start=1)
        if label != str(vertex)
    ]
    lines.append(f"s td {len(bags)} {max(map(len, bags), default=0)} {network.size}")
    lines += [
        " ".join(["b", str(number), *(str(vertex + 1) for vertex in bag)])
        for number, bag in enumerate(bags, start=1)
    ]
    lines += [f"{one + 1} {other + 1}" for one, other in decomposition.links]
    return "\n".join([*lines, ""]).replace("\0", "").encode(errors="replace")
