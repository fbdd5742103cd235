"""Reads Graphviz's DOT language by recursive descent, after graphviz.org/doc/info/lang.html.

Invisible edges are dropped, and so are most attributes that affect only the appearance.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from shapley_gui.errors import InputError
from shapley_gui.formats.building.draft import NetworkDraft
from shapley_gui.formats.context import ENDS_EARLY, UNCLOSED_QUOTE, ReadContext
from shapley_gui.formats.graphs.attributed import AttributedGraph, chosen_network
from shapley_gui.formats.limits import MAX_TIES, MAX_VERTICES
from shapley_gui.formats.syntax.lines import count_ties_ahead, last_line, unescape_entities
from shapley_gui.formats.syntax.names import examples_of, quoted
from shapley_gui.notices import counted

_TOKEN = re.compile(
    r"""\s*+(?:
        (?P<word>[A-Za-z_\x80-\U0010ffff][\w\x80-\U0010ffff]*+ | -?(?:\.\d++|\d++(?:\.\d*+)?)\w*+)
      | (?P<sign>--|->|[{}\[\];,=:+])
      | "(?P<text>[^"\\]*+(?:\\.[^"\\]*+)*)"
      | (?P<comment>(?://|\#)[^\n]*+|/\*.*?\*/)
      | (?P<other>.|\Z)
    )""",
    re.VERBOSE | re.DOTALL,
)
_EDGE_OPERATOR = re.compile(r"-(?<!--)[->](?!-)")
_ANGLE = re.compile("[<>]")
_TAG = re.compile(r"<[^<>]*+>")
_TOKENS_PER_REPORT = 10_000
_INLINE_TAG = re.compile(r"</?(?:[bious]|font|su[bp])\b[^<>]*+>|<!--[^<>]*+>", re.IGNORECASE)
_LINE_BREAK = re.compile(r"\\[nlr]")
_KEYWORDS = frozenset({"strict", "graph", "digraph", "subgraph", "node", "edge"})
_ID, _END = "id", ""
_LAYOUT_ATTRIBUTES = frozenset(
    "shape style fillcolor fontcolor fontname fontsize width height fixedsize peripheries margin "  # noqa: SIM905
    "arrowhead arrowtail arrowsize penwidth constraint dir len minlen lp xlp pos lhead ltail "
    "headport tailport".split()
)


def read_dot(context: ReadContext, text: str) -> NetworkDraft:
    """Reads the chosen graph, and notes the invisible edges that were left out."""
    count_ties_ahead(context, text, _EDGE_OPERATOR)
    parser = _Parser(context, text)
    networks = []
    while parser.kind != _END:
        networks.append(parser.graph())
    draft = chosen_network(context, networks, last_line(text))
    if invisible := parser.invisible[[each.draft for each in networks].index(draft)]:
        found = counted(len(invisible), "invisible edge")
        context.note(
            f"Left out {found}, there for the layout ({examples_of(invisible)}).", invisible
        )
    return draft


def _tokens(context: ReadContext, text: str) -> Iterator[tuple[str, str, int]]:
    """Yields the kind, the text and the line of each token, and then `_END` for ever.

    A keyword or punctuation is its own kind. Any name, number, quoted text or <markup> is an `_ID`.
    """
    position, line, count = 0, 1, 0
    while token := _TOKEN.match(text, position):
        if not (count := count + 1) % _TOKENS_PER_REPORT:
            context.report(position / len(text))
        kind, end = token.lastgroup, token.end()
        found = token[kind or 0]
        if found == "<" and kind == "other":
            end = _end_of_markup(text, end)
            markup = _INLINE_TAG.sub("", text[token.end() : end - 1])
            kind, found = "text", " ".join(_TAG.sub(" ", markup).split())
        line += text.count("\n", position, end)
        position = end
        if kind == "word":
            word = found.lower()
            yield (word if word in _KEYWORDS else _ID), found, line
        elif kind == "text":
            yield _ID, found.replace("\\\n", "").replace('\\"', '"'), line
        elif kind != "comment":
            yield found, found, line


def _end_of_markup(text: str, start: int) -> int:
    """Returns the position after the > that closes an HTML label which opened before `start`."""
    depth = 1
    for angle in _ANGLE.finditer(text, start):
        depth += 1 if angle[0] == "<" else -1
        if not depth:
            return angle.end()
    return len(text)


@dataclass
class _Scope:
    """A graph or subgraph: the defaults set in it, and the vertices named in it."""

    defaults: dict[str, dict[str, str]]
    members: dict[str, None] = field(default_factory=dict)


class _Tie(NamedTuple):
    tail: str
    head: str
    values: dict[str, str]
    is_directed: bool
    line: int


class _Parser:
    """Parses one graph after another. `kind`, `text` and `line` are those of the next token."""

    def __init__(self, context: ReadContext, text: str) -> None:
        self.context, self._tokens = context, _tokens(context, text)
        self.kind, self.text, self.line = next(self._tokens)
        self._network = AttributedGraph(context)
        self._values: dict[str, tuple[dict[str, str], int]] = {}
        """Each vertex's attributes, which any later statement can add to, and its first line."""
        self._subgraphs: dict[str, dict[str, None]] = {}
        self._strict_ties: dict[tuple[str, str], _Tie] | None = None
        """The ties of a strict graph, in which a later statement about a pair changes its tie."""
        self.invisible: list[list[str]] = []
        """For each graph, the edges that affect only its layout."""
        self._depth = self._ties = self._mentions = 0  # Counted only for the limits.

    def _accept(self, kind: str) -> bool:
        """Moves past the next token if it is of this kind, and returns whether it was."""
        if self.kind != kind:
            return False
        self.kind, self.text, self.line = next(self._tokens)
        return True

    def _unexpected(self, wanted: str) -> InputError:
        """Returns the error for a next token that is not what the grammar wants."""
        if self.kind == '"':
            return self.context.truncated(self.line, UNCLOSED_QUOTE)
        if self.kind == _END:
            return self.context.truncated(self.line, ENDS_EARLY)
        return self.context.error(self.line, f"{quoted(self.text)} stands where {wanted} should.")

    def _name(self) -> str:
        """Parses an id, or several texts joined by +."""
        text = self.text
        if not self._accept(_ID):
            raise self._unexpected("a name")
        while self._accept("+"):
            text += self.text
            if not self._accept(_ID):
                raise self._unexpected("a text")
        return text

    def graph(self) -> AttributedGraph:
        """Parses `[strict] graph|digraph [name] { ... }`."""
        self._strict_ties = {} if self._accept("strict") else None
        if not (self._accept("graph") or self._accept("digraph")):
            raise self._unexpected('"graph" or "digraph"')
        self._network = AttributedGraph(self.context, self._name() if self.kind == _ID else "")
        self._values, self._subgraphs = {}, {}
        self.invisible.append([])
        self._body(_Scope({"node": {}, "edge": {}, "graph": {}}))
        self._accept(";")
        for tie in self.context.cancellable((self._strict_ties or {}).values()):
            self._add_tie(*tie)
        for name, (values, line) in self.context.cancellable(self._values.items()):
            self._set_vertex_attributes(name, values, line)
        return self._network

    def _body(self, scope: _Scope) -> None:
        """Parses the statements between braces."""
        if not self._accept("{"):
            raise self._unexpected('"{"')
        self._depth += 1
        self.context.check_limit(self._depth, "levels of nesting", self.line)
        while not self._accept("}"):
            if not self._accept(";") and not self._accept(","):
                self._statement(scope)
        self._depth -= 1

    def _statement(self, scope: _Scope) -> None:
        """Parses `node|edge|graph [...]`, `name = value`, `a [...]` or `a -- b -- c [...]`."""
        kind, line = self.kind, self.line
        if kind in scope.defaults and self._accept(kind):
            scope.defaults[kind] = scope.defaults[kind] | self._attributes()
            return
        name = self._name() if kind == _ID else None
        if name is not None and self._accept("="):
            self._name()
            return
        groups, directed = [self._vertices(scope, name)], False
        while self.kind in ("--", "->"):
            directed = self.kind == "->"
            self._accept(self.kind)
            groups.append(self._vertices(scope, self._name() if self.kind == _ID else None))
            self._ties += len(groups[-2]) * len(groups[-1])
            self.context.check_limit(self._ties, "ties", line)
        values = self._attributes()
        if len(groups) > 1:
            self._add_ties(groups, scope, values, directed, line)
        elif values and name is not None:
            for member in groups[0]:
                self._values[member] = self._values[member][0] | values, line

    def _add_ties(
        self,
        groups: list[list[str]],
        scope: _Scope,
        values: dict[str, str],
        directed: bool,
        line: int,
    ) -> None:
        """Ties every vertex of each group to every vertex of the next, as in `{a b} -- {c d}`."""
        strict, with_defaults = self._strict_ties, scope.defaults["edge"] | values
        for tails, heads in pairwise(groups):
            for tail in tails:
                for head in self.context.cancellable(heads) if len(heads) > 1 else heads:
                    if strict is None:
                        self._add_tie(tail, head, with_defaults, directed, line)
                        continue
                    pair = (tail, head) if directed or tail < head else (head, tail)
                    merged = strict[pair].values | values if pair in strict else with_defaults
                    strict[pair] = _Tie(tail, head, merged, directed, line)

    def _add_tie(
        self, tail: str, head: str, values: dict[str, str], directed: bool, line: int
    ) -> None:
        """Adds a tie to the network, unless it is invisible."""
        if "invis" in values.get("style", ""):
            self.invisible[-1].append(f"{tail} – {head}")
            return
        self._network.add_tie(tail, head, _kept_values(values), directed, line)

    def _vertices(self, scope: _Scope, name: str | None) -> list[str]:
        """Parses one end of a tie, from its first `name` if any, and returns its vertices."""
        if name is None:
            return self._subgraph(scope)
        names = [self._vertex(scope, name)]
        while self._accept(",") and self.kind == _ID:
            names.append(self._vertex(scope, self._name()))
        return names

    def _vertex(self, scope: _Scope, name: str) -> str:
        """Adds a vertex if it is new, skips its port, and returns its id."""
        name = name.strip()
        self._mentions += 1
        # A tie mentions two vertices, so this many mentions are refused as too many ties.
        if self._mentions > 2 * (MAX_TIES + MAX_VERTICES):
            self.context.check_limit(self._mentions / 2, "ties", self.line)
        if name not in self._values:
            self._network.add_vertex(name, self.line)
            self._values[name] = scope.defaults["node"], self.line
        scope.members[name] = None
        while self._accept(":"):  # A port, or a point of the compass.
            self._name()
        return name

    def _subgraph(self, outer: _Scope) -> list[str]:
        """Parses `[subgraph [name]] { ... }`, and returns the vertices named in it."""
        if self.kind not in ("subgraph", "{"):
            raise self._unexpected("a name")
        scope = _Scope(dict(outer.defaults))
        if self._accept("subgraph") and self.kind == _ID:
            scope.members = self._subgraphs.setdefault(self._name(), {})
        if self.kind == "{":
            self._body(scope)
        outer.members |= scope.members
        return list(scope.members)

    def _attributes(self) -> dict[str, str]:
        """Parses any lists `[key = value, ...]`."""
        values = {}
        while self._accept("["):
            while not self._accept("]"):
                key = self._name()
                values[key] = self._name() if self._accept("=") else "true"
                if not self._accept(","):
                    self._accept(";")
        return values

    def _set_vertex_attributes(self, name: str, values: dict[str, str], line: int) -> None:
        """Gives a vertex its attributes, and its position from pos="x,y"."""
        draft = self._network.draft
        draft.describe(draft.index[name], _kept_values(values, name), line)
        x, _, rest = values.get("pos", "").rstrip("!").partition(",")
        draft.locate(draft.index[name], x, rest.partition(",")[0])


def _kept_values(values: dict[str, str], name: str = "") -> dict[str, str]:
    """Returns the attributes that are data, each as it would be drawn for the vertex `name`."""
    return {
        key: _plain_text(text, name)
        for key, text in values.items()
        if key not in _LAYOUT_ATTRIBUTES
    }


def _plain_text(text: str, name: str) -> str:
    r"""Returns a label or attribute as plain text: \N becomes the name, a line break a space."""
    if text.isalnum():
        return text
    return " ".join(unescape_entities(_LINE_BREAK.sub(" ", text.replace("\\N", name))).split())
