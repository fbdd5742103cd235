"""Reads the PACE challenge's graphs (.gr), and reads and writes its tree decompositions (.td).

A graph of 2016 is "p tw VERTICES TIES" and a line "1 2" for each tie. One of 2018 has sections,
with "Nodes 5", "Edges 4" and "E 1 2 WEIGHT". A comment such as "c 1 Ada" may name a vertex.
A tie is an edge, and its strength is its weight. Files number vertices and bags from 1, and the
program from 0: `context.parse_index` converts, and raises if the number is out of range.
"""

import re
from collections.abc import Iterator

from shapley_gui.decomposition.tree import TreeDecomposition
from shapley_gui.formats.building.draft import NetworkDraft
from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.source import Source
from shapley_gui.formats.syntax.lines import last_line, numbered_lines
from shapley_gui.formats.syntax.names import quoted
from shapley_gui.formats.syntax.numbers import count_or_none
from shapley_gui.formats.syntax.text import decode, gunzip
from shapley_gui.network import Network
from shapley_gui.notices import counted

_Lines = list[tuple[int, list[str]]]
_TIE_WORDS = ("e", "a")
"""The first word of a line with an edge or an arc."""
_STEINLIB_SIGNATURE = "33d32945"
_PROSE = frozenset({"is", "are", "was", "were", "has", "have", "been", "by", "from", "with", "not"})
"""Words that mark a comment as a sentence, and not a name."""
_PHRASE = re.compile(r"(?:^| )[a-z]{4,} [a-z]+(?: |\.?$)|^(?:vertices|nodes|edges|ties|people)\b")
"""Two lower-case words in a row, or a start such as "nodes": also unlike a name."""


def read_pace(context: ReadContext, text: str) -> NetworkDraft:
    """Reads a graph in the 2016 or the 2018 format, with its tree decomposition if it has one.

    Raises if it has fewer ties than announced. More are all read, with a notice.
    """
    draft = NetworkDraft(context)
    size: int | None = None
    announced: int | None = None
    comments: dict[int, str] = {}
    for number, word, fields in _graph_lines(context, text):
        if word.isdigit() or word in _TIE_WORDS:
            _add_tie(draft, size, fields[1:] if word in _TIE_WORDS else fields, number)
        elif word == "c" or word[0] in "#%":
            if len(fields) > 2 and (vertex := count_or_none(fields[1])):
                comments.setdefault(vertex - 1, " ".join(fields[2:]))
        elif word == "p" and len(fields) >= 4 and size is None:
            draft.add_numbered(size := context.parse_count(fields[2], "vertices", number))
            announced = context.parse_count(fields[3], "ties", number)
        elif word == "nodes" and len(fields) == 2 and size is None:
            draft.add_numbered(size := context.parse_count(fields[1], "vertices", number))
        elif word in ("edges", "arcs") and len(fields) == 2:
            announced = context.parse_count(fields[1], "ties", number)
        else:
            cause = f"{quoted(' '.join(fields))} is not a line of a PACE graph."
            raise context.error(number, cause)
    if size is None or announced is None:
        raise context.truncated(last_line(text), "No line gives the numbers of people and ties.")
    counts = f"The file announces {counted(announced, 'tie')} and lists {len(draft.ties):,}."
    if len(draft.ties) < announced:
        raise context.truncated(last_line(text), counts)
    if len(draft.ties) > announced:
        context.note(f"{counts} All were read.")
    names = {vertex: name for vertex, name in comments.items() if vertex < size}
    if _are_names(names, size):
        draft.labels = names
    if "SECTION TREE" in text.upper():
        draft.decomposition = _parse_decomposition(context.part(1, 1), text, size)
    return draft


def _graph_lines(context: ReadContext, text: str) -> Iterator[tuple[int, str, list[str]]]:
    """Yields the number, the lower-case first word and the words of each line about the graph.

    Sections other than "Graph" are skipped. Raises if the last section has no END.
    """
    section = ""
    for number, line in numbered_lines(context, text):
        fields = line.split()
        word = fields[0].lower()
        if word == "section":
            section = " ".join(fields[1:]).lower()
        elif word == "end":
            section = ""
        elif section in ("", "graph") and word not in ("eof", _STEINLIB_SIGNATURE):
            yield number, word, fields
    if section:
        raise context.truncated(last_line(text), "The last section has no END.")


def _add_tie(draft: NetworkDraft, size: int | None, fields: list[str], line: int) -> None:
    """Adds the tie "TAIL HEAD [STRENGTH]".

    `size` is the number of vertices. Raises if it is None, which means not yet announced.
    """
    context = draft.context
    if size is None:
        raise context.error(line, 'A tie comes before the line "p tw" that counts the vertices.')
    if len(fields) not in (2, 3):
        raise context.truncated(line, "A tie needs the numbers of exactly two people.")
    draft.ties.add(
        context.parse_index(fields[0], size, line),
        context.parse_index(fields[1], size, line),
        context.parse_number(fields[2], "strength", line) if len(fields) == 3 else 1.0,
    )


def _are_names(comments: dict[int, str], size: int) -> bool:
    """Whether the comments are names, as in "c 1 Ada", and not prose, as in "c 2 people are out".

    `comments` has each text by its vertex, from 0. `size` is the number of vertices.
    """
    if len(comments) * 2 < size and sorted(comments) != list(range(len(comments))):
        return False  # Few, and not even those of the first vertices.
    sentences = sum(not _PROSE.isdisjoint(text.lower().split()[1:]) for text in comments.values())
    if len(comments) == size:  # Every vertex has one, so up to half may look like sentences.
        return sentences * 2 <= size
    # Otherwise up to a tenth may look like sentences, and up to half like phrases.
    phrases = sum(bool(_PHRASE.search(text)) for text in comments.values())
    return sentences * 10 <= len(comments) and phrases * 2 <= len(comments)


def read_decomposition(source: Source, network: Network) -> TreeDecomposition:
    """Reads a tree decomposition of `network` from a .td file or a 2018 graph, possibly gzipped.

    Only the range of the vertex numbers is checked, not that the bags cover the ties.
    """
    context = gunzip(ReadContext(source))
    return _parse_decomposition(context, decode(context)[0], network.size)


def _parse_decomposition(context: ReadContext, text: str, size: int) -> TreeDecomposition:
    """Parses "s td BAGS BAG_SIZE VERTICES", the bags "b 1 2 5", and the links "1 2" of the tree.

    `size` is the number of vertices in the network. Raises if a bag is missing or listed twice.
    """
    (first, header), *lines = _decomposition_lines(context, text)
    if len(header) != 5:
        cause = 'The line "s td" needs three numbers: bags, bag size and vertices.'
        raise context.error(first, cause)
    bag_count = context.parse_count(header[2], "bags", first)
    bags: dict[int, tuple[int, ...]] = {}
    links = []
    for number, fields in context.cancellable(lines):
        if fields[0].lower() == "b" and len(fields) > 1:
            bag = context.parse_index(fields[1], bag_count, number, "bag")
            if bag in bags:
                raise context.error(number, f"Bag {bag + 1} is listed twice.")
            vertices = {context.parse_index(field, size, number) for field in fields[2:]}
            bags[bag] = tuple(sorted(vertices))
        elif len(fields) == 2:
            one, other = (context.parse_index(field, bag_count, number, "bag") for field in fields)
            links.append((one, other))
        else:
            raise context.error(number, f"{quoted(' '.join(fields))} is neither a bag nor a link.")
    if len(bags) < bag_count:
        cause = f"The file announces {counted(bag_count, 'bag')} and lists {len(bags):,}."
        raise context.truncated(last_line(text), cause)
    return TreeDecomposition(tuple(bags[bag] for bag in range(bag_count)), tuple(links))


def _decomposition_lines(context: ReadContext, text: str) -> _Lines:
    """Returns the number and the lower-case words of each line from "s td" to its section's end.

    Comments are left out. Raises if there is no line "s td".
    """
    lines: _Lines = []
    for number, line in numbered_lines(context, text):
        fields = line.lower().split()
        if lines and fields[0] == "end":
            break
        if fields[0] != "c" and (lines or fields[:2] == ["s", "td"]):
            lines.append((number, fields))
    if not lines:
        cause = 'The file holds no tree decomposition: it has no line that starts with "s td".'
        raise context.error(0, cause, "Choose a PACE .td file.")
    return lines


def write_decomposition(network: Network, decomposition: TreeDecomposition) -> bytes:
    """Returns a .td file, with the names of the vertices in comments."""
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
