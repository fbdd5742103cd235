"""Reads Pajek networks (.net) and projects (.paj).

A file is a series of sections, under lines such as "*Vertices 5" or "*Edges". A project groups
them into items: networks, and partitions and vectors, which give each vertex one value. A two-mode
network, "*Vertices 5 3", has 3 vertices of one kind and then 2 of another, such as events.

A tie is an edge from a tail to a head. Its strength is its weight, and its relation is its kind,
such as "likes". A `NetworkDraft` is a network while it is being read.
"""

import re
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from shapley_gui.formats.building.draft import NetworkDraft
from shapley_gui.formats.building.projection import shared_memberships
from shapley_gui.formats.building.ties import Direction
from shapley_gui.formats.context import UNCLOSED_QUOTE, ReadContext
from shapley_gui.formats.limits import MAX_VERTICES
from shapley_gui.formats.options import TwoModeSide
from shapley_gui.formats.syntax.lines import (
    check_line_length,
    least_filled_lines,
    numbered_lines,
    split_long_line,
    split_words,
    unescape_entities,
)
from shapley_gui.formats.syntax.names import made_unique, quoted
from shapley_gui.formats.syntax.numbers import count_or_none, is_number
from shapley_gui.notices import counted
from shapley_gui.records import PERIOD

_HEADING = re.compile(r"\*\s*([A-Za-z]*)\s*(.*)")
_RELATION = re.compile(r":\s*(\d+)\s*(.*)")
_SINGLE_QUOTED = re.compile(r"(\d+\s+)'([^\"]*)'(?=\s|$)")
_QUOTED_NAME = re.compile(
    r'(\S+)\s+"(.*?)"(?=\s*$|\s+(?:[-+.]?\d[^\s"]*(?:\s|$)|[a-z_\[][^"]*$|[a-z_]+\s+"))(.*)'
)
"""Number, name and rest. The name ends at the first quote before a number, keyword or line end."""
_OPEN_NAME = re.compile(r'\S+\s+"')
"""A vertex's number and the quotation mark that opens its name."""
_MAX_LINES_PER_TIE = 2
"""For the early size check. A project has lines for vertices and partitions besides the ties."""
_LINES_PER_CHECK = 10_000
_MAX_NAME_LENGTH = 200
_PAIR_SECTIONS = {"edges": Direction.UNDIRECTED, "arcs": Direction.DIRECTED}
_LIST_SECTIONS = {"edgeslist": Direction.UNDIRECTED, "arcslist": Direction.DIRECTED}
_TIE_SECTIONS = {*_PAIR_SECTIONS, *_LIST_SECTIONS, "matrix"}
_ATTRIBUTE_ITEMS = {"partition", "vector"}
_IGNORED_ITEMS = {"permutation", "cluster", "hierarchy", "description"}
_SPELLINGS = {"edgelist": "edgeslist", "arclist": "arcslist", "nodes": "vertices", "links": "edges"}
_DRAWING_OF_A_TIE = re.compile(
    r"[cwpsal]|ap|l[pcra]|lphi|[hak][12]|fos|font|size|[\[%].*", re.IGNORECASE
)
"""A keyword for how a tie is drawn, a time mark or a comment, where a strength could be."""
_TIME_MARKS = re.compile(r'^[^"]*(?:"[^"]*"[^"]*)*?(\[ ?\d[\d ,*-]*\])')
"""Group 1 is the time steps at which a tie exists, such as [1-3,7], outside any quotes."""
_DRAWING_OF_A_VERTEX = re.compile(r"ellipse|box|diamond|triangle|cross|empty|[ib]c|[xy]_fact|\[.*")
"""A keyword for how a vertex is drawn, or a time mark. Either ends an unquoted name."""


@dataclass
class _Section:
    """A heading, which is a line that starts with an asterisk, and the numbered lines below it."""

    line: int
    kind: str
    """The heading's keyword in lower case, such as "vertices"."""
    rest: str
    """What follows the keyword in the heading."""
    lines: list[tuple[int, str]] = field(default_factory=list)

    @property
    def last_line(self) -> int:
        return self.lines[-1][0] if self.lines else self.line


@dataclass
class _Item:
    """A network, a partition, a vector or another of the things in a project."""

    kind: str
    name: str
    line: int
    sections: list[_Section] = field(default_factory=list)


def read_pajek(context: ReadContext, text: str) -> NetworkDraft:
    """Reads the network that the user chose, or else the first.

    Partitions and vectors with as many vertices become its vertex attributes.
    """
    items = _group_items(context, _split_sections(context.part(0, 0.2), text))
    networks = [item for item in items if item.kind == "network"]
    if not networks:
        remedy = "Choose a .net or .paj file."
        raise context.error(items[0].line, "The file holds no network.", remedy)
    chosen, offered = context.choose_network([item.name for item in networks])
    network = _NetworkReader(context, networks[chosen])
    network.draft.networks = offered
    for item in context.cancellable(items):
        if item.kind in _ATTRIBUTE_ITEMS:
            network.read_column(item)
    return network.draft


def _split_sections(context: ReadContext, text: str) -> list[_Section]:
    """Returns the sections, without comments. An overlong line of a matrix is cut into pieces."""
    sections: list[_Section] = []
    context.check_limit(least_filled_lines(text) / _MAX_LINES_PER_TIE, "ties")
    for number, line in numbered_lines(context, text, may_be_long=True):
        if heading := line[0] == "*" and _HEADING.fullmatch(line):
            kind = heading[1].lower()
            sections.append(_Section(number, _SPELLINGS.get(kind, kind), heading[2]))
        elif sections and line[0] not in "%#":
            if len(line) < MAX_VERTICES:  # Nearly every line is too short to need a check.
                sections[-1].lines.append((number, line))
            elif sections[-1].kind == "matrix":
                sections[-1].lines += [(number, piece) for piece in split_long_line(line)]
            else:
                check_line_length(context, line, number)
                sections[-1].lines.append((number, line))
            if not number % _LINES_PER_CHECK:
                context.check_limit(len(sections[-1].lines), "ties", number)
    return sections


def _group_items(context: ReadContext, sections: list[_Section]) -> list[_Item]:
    """Groups the sections into items. Raises for an unknown section, or for ties without a network.

    A *Vertices section belongs to the item just opened, as by *Partition. Otherwise it starts an
    unnamed network.
    """
    items: list[_Item] = []
    for section in context.cancellable(sections):
        if section.kind in _ATTRIBUTE_ITEMS | _IGNORED_ITEMS | {"network"}:
            items.append(_Item(section.kind, section.rest.strip('" '), section.line))
        elif section.kind == "vertices":
            if not items or items[-1].sections or items[-1].kind == "description":
                items.append(_Item("network", "", section.line))
            items[-1].sections.append(section)
        elif section.kind not in _TIE_SECTIONS:
            cause = f"{quoted('*' + section.kind)} is not a known section."
            raise context.error(section.line, cause)
        elif items and items[-1].kind == "network" and items[-1].sections:
            items[-1].sections.append(section)
        else:
            cause = "Ties come before the *Vertices line of their network."
            raise context.error(section.line, cause)
    return items


def _vertex_fields(line: str) -> list[str]:
    """Splits a vertex's line into its number, its name and further words.

    A quoted name may hold quotation marks, which networkx leaves unescaped.
    """
    if line.count('"') > 2 and (named := _QUOTED_NAME.fullmatch(line)):
        return [named[1], named[2].replace('\\"', '"').strip(), *split_words(named[3])]
    return split_words(line)


class _NetworkReader:
    """Reads the sections of one network into `draft`. The constructor does the reading."""

    def __init__(self, context: ReadContext, item: _Item) -> None:
        if not item.sections:
            raise context.truncated(item.line, "The network has no *Vertices line.")
        vertices, *ties = item.sections
        self.context, self.draft = context, NetworkDraft(context)
        size, *more = vertices.rest.partition("%")[0].split() or [""]
        self.size = context.parse_count(size, "vertices", vertices.line)
        self.first_mode = min(count_or_none(more[0]) or 0, self.size) if more else 0
        """How many vertices are of the first kind; 0 if there is only one kind."""
        self._read_vertices(vertices, is_last=not ties)
        if not ties and len(vertices.lines) < self.size:
            raise context.truncated(
                vertices.last_line,
                f"The file announces {counted(self.size, 'person', 'people')}, "
                f"and ends after {len(vertices.lines):,} without any ties.",
            )
        self.relation_names: dict[str, str] = {}
        """The name of each relation by its number."""
        for at, section in enumerate(ties):
            part = context.part(0.2, 1).part(at / len(ties), (at + 1) / len(ties))
            self._read_ties(part, section)
        if 0 < self.first_mode < self.size:
            self._handle_two_modes()

    def _read_vertices(self, section: _Section, *, is_last: bool) -> None:
        """Adds all announced vertices, with the names, coordinates and weights of those listed.

        An unclosed quotation mark gets a notice. It raises instead on the last line if `is_last`,
        which says that no ties follow, because the file is then probably cut short.
        """
        context = self.context
        listed = [count_or_none(line.split()[0]) for _, line in context.cancellable(section.lines)]
        are_all_listed = len(listed) == len(set(listed) - {None}) == self.size
        if are_all_listed:  # Then their own numbers are kept: some programs count from 0.
            for identifier in context.cancellable(sorted(map(str, listed), key=int)):
                self.draft.vertex(identifier)
        else:
            self.draft.add_numbered(self.size)
        unclosed = []
        for number, line in context.cancellable(section.lines):
            line = _SINGLE_QUOTED.sub(r'\1"\2"', line, count=1) if "'" in line else line
            if line.count('"') == 1 and _OPEN_NAME.match(line):
                if is_last and number == section.last_line:
                    raise context.truncated(number, UNCLOSED_QUOTE)
                unclosed.append(number)
                line += '"'
            identifier, *rest = _vertex_fields(line)
            vertex = self._vertex(identifier, number)
            if vertex in self.draft.labels:
                cause = f"Person {identifier} is listed twice; an *Edges line may be missing."
                raise context.error(number, cause)
            self._describe(vertex, rest, '"' in line, number)
        if unclosed:
            context.note(
                f"The quotation mark is not closed in {counted(len(unclosed), 'name')} (the first "
                f"is on line {unclosed[0]}). Each was taken to end where its line does."
            )

    def _describe(self, vertex: int, fields: list[str], is_quoted: bool, line: int) -> None:
        """Sets a vertex's name, coordinates and weight from the `fields` after its number.

        `is_quoted` says that the line has quotation marks, so the first field is the whole name.
        """
        end = 1
        while not is_quoted and end < len(fields):  # A name of several words without quotes.
            if is_number(fields[end]) or _DRAWING_OF_A_VERTEX.fullmatch(fields[end]):
                break
            end += 1
        self.draft.labels[vertex] = unescape_entities(" ".join(fields[:end]))
        rest = fields[end:]
        if len(rest) > 1:
            self.draft.locate(vertex, rest[0], rest[1], downward=True)
        for name, value in pairwise(rest):
            if name.lower() == "weight":
                self.draft.set_attribute(vertex, name, value, line)

    def _vertex(self, text: str, line: int) -> int:
        """Returns the index, from 0, of the vertex with this number; raises if there is none.

        The number may have leading zeros.
        """
        index = self.draft.index
        if text not in index and (text := str(count_or_none(text) or text)) not in index:
            cause = f"{quoted(text)} is not the number of one of the {self.size:,} people."
            raise self.context.error(line, cause)
        return index[text]

    def _read_ties(self, context: ReadContext, section: _Section) -> None:
        """Adds the ties of a section, whose heading may name a relation: *Arcs :2 "likes"."""
        relation = ""
        if named := _RELATION.search(section.rest):
            name = named[2].strip('" ') or named[1]
            relation = self.relation_names.setdefault(named[1], name)
            self.draft.ties.relation(relation)
        if section.kind == "matrix":
            self._read_matrix(section, relation)
            return
        read = self._read_pair if section.kind in _PAIR_SECTIONS else self._read_list
        direction = (_PAIR_SECTIONS | _LIST_SECTIONS)[section.kind]
        for number, line in context.with_progress(section.lines):
            fields, own = line.split(), relation
            if fields[0][-1] == ":":  # "2: 1 5" is a tie of relation 2.
                key = fields.pop(0)[:-1]
                own = self.relation_names.get(key, key)
            if len(fields) < (2 if section.kind in _PAIR_SECTIONS else 1):
                raise context.truncated(number, "A tie needs the numbers of two people.")
            read(fields, direction, own, number)

    def _read_pair(self, fields: list[str], direction: Direction, relation: str, line: int) -> None:
        """Adds the tie "TAIL HEAD [STRENGTH]". Time marks such as [1-3] become its period."""
        strength = 1.0
        if len(fields) > 2 and not _DRAWING_OF_A_TIE.fullmatch(fields[2]):
            strength = self.context.parse_number(fields[2], "strength", line)
        tail, head = self._vertex(fields[0], line), self._vertex(fields[1], line)
        self.draft.ties.add(tail, head, strength, direction, relation)
        if fields[-1][-1] == "]" or len(fields) > 3:
            marks = _TIME_MARKS.search(" ".join(fields[2:]))
            self.draft.ties.describe_last({PERIOD: marks[1].replace(" ", "") if marks else ""})

    def _read_list(self, fields: list[str], direction: Direction, relation: str, line: int) -> None:
        """Adds the ties "TAIL HEAD HEAD ...", each of strength 1. Minus signs are ignored."""
        tail, *heads = (self._vertex(text.removeprefix("-"), line) for text in fields)
        for head in heads:
            self.draft.ties.add(tail, head, 1.0, direction, relation)

    def _read_matrix(self, section: _Section, relation: str) -> None:
        """Adds a tie for each cell that is not 0. With two modes, the rows are the first kind."""
        context = self.context
        start = self.first_mode if self.first_mode < self.size else 0  # The first column's vertex.
        height, width = start or self.size, self.size - start
        context.check_limit(height * width, "cells", section.line)
        direction = Direction.UNDIRECTED if start else Direction.CELL
        seen = 0
        for number, line in section.lines:
            context.progress.check()
            cells = line.split()
            if seen + len(cells) > height * width:
                cause = f"The matrix has more than {height:,} by {width:,} cells."
                raise context.error(number, cause)
            for at, text in enumerate(cells, start=seen):
                if text != "0" and (value := context.parse_number(text, "cell", number)):
                    self.draft.ties.add(at // width, start + at % width, value, direction, relation)
            seen += len(cells)
        if seen < height * width:
            cause = f"The matrix ends after {seen:,} of its {height * width:,} cells."
            raise context.truncated(section.last_line, cause)

    def _handle_two_modes(self) -> None:
        """Keeps both kinds of vertex, as Pajek does, unless the user chose one to project onto.

        Projecting keeps only that kind, and replaces the ties: two vertices are tied when they
        share a neighbour of the other kind. Either way, a notice says what was done.
        """
        context, draft, split = self.context, self.draft, self.first_mode
        kinds = (
            f"The network has {split:,} people of one kind and {self.size - split:,} of another."
        )
        if context.options.project is None:
            context.note_choice(f"{kinds} Both kinds were kept; it can be projected onto either.")
            return
        # Rows (vertex of the first kind, vertex of the second), of the ties in the chosen relation.
        ends = np.sort(draft.ties.chosen()[0][:, :2], axis=1)
        ends = ends[(ends[:, 0] < split) & (ends[:, 1] >= split)]
        onto_first = context.options.project == TwoModeSide.ROWS
        draft.relations = draft.ties.relations
        draft.ties = shared_memberships(context, ends if onto_first else ends[:, ::-1])
        draft.kept = range(split) if onto_first else range(split, self.size)
        context.note_choice(
            f"{kinds} Those of the {'first' if onto_first else 'second'} kind were kept, "
            "tied when they share one of the other."
        )

    def read_column(self, item: _Item) -> None:
        """Adds a partition or a vector as a vertex attribute, unless it announces another size.

        Raises if it does not have as many values as it announces.
        """
        if not item.sections or item.sections[0].rest.split()[:1] != [str(self.size)]:
            return
        section = item.sections[0]
        # The name is often a file's path, of which the stem is kept.
        name = (
            re.sub(r".*[\\/]|\.(?:clu|vec)\b.*", "", item.name[-_MAX_NAME_LENGTH:])
            or item.kind.title()
        )
        name = made_unique([*self.draft.attributes, name])[-1]
        lines = self.context.cancellable(section.lines)
        values = [(number, text) for number, line in lines for text in line.split()]
        if len(values) != self.size:
            cause = f"The {item.kind} has {len(values):,} values for {self.size:,} people."
            raise self.context.truncated(section.last_line, cause)
        for vertex, (number, text) in self.context.cancellable(enumerate(values)):
            self.draft.set_attribute(vertex, name, text, number)
