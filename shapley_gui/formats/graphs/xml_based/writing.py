"""What the GraphML and GEXF writers share: safe text, typed columns, and Gephi's scale."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from shapley_gui.formats.syntax.names import made_unique
from shapley_gui.formats.syntax.numbers import number_as_text
from shapley_gui.network import Floats, Network

XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'
_NAMESPACE = "http://www.gexf.net/1.2draft"
"""The version that the most programs read."""
_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", **{c: f"&#{ord(c)};" for c in "\t\n\r"}}
)
_INTEGER = re.compile(r"0|-?[1-9]\d{0,14}", re.ASCII)
_DECIMAL = re.compile(r"-?(?:0|[1-9]\d{0,14})(?:\.\d+)?(?:e[+-]\d\d)?", re.ASCII)
_RESERVED = frozenset({"id", "label", "weight", "size", "r", "g", "b", "color", "viz"})
"""Gephi or networkx would take an attribute of these names for something else."""
_RESERVED_FOR_VERTICES = _RESERVED | {"x", "y", "z", "xpos", "ypos", "zpos", "nodelabel"}
_RESERVED_FOR_TIES = (
    _RESERVED
    | {"edgeid", "edgelabel", "edge label", "edge weight", "edge id"}
    | {"source", "target", "type", "key"}
)
_CONTROL_PICTURES = 0x2400
_SPACING = 60.0
"""Between neighbours in Gephi, whose vertices are about 10 across."""


@dataclass(frozen=True)
class XmlAttribute:
    """Its name and cells are escaped; an empty cell is to be left out."""

    name: str
    type: str
    cells: Sequence[str]


def escape_xml(text: str) -> str:
    """A character that XML forbids becomes its visible stand-in, such as ␇."""
    return _FORBIDDEN.sub(_stand_in, text).translate(_ESCAPES)


def _stand_in(match: re.Match[str]) -> str:
    code = ord(match[0])
    return chr(_CONTROL_PICTURES + code) if code < ord(" ") else "\ufffd"


def escaped_ids(network: Network) -> list[str]:
    return made_unique([escape_xml(identifier) for identifier in network.ids])


def vertex_columns(network: Network, results: Mapping[str, Floats]) -> list[XmlAttribute]:
    """The weights, the results, and the attributes that no result replaces."""
    texts = {name: cells for name, cells in network.attributes.items() if name not in results}
    names = _safe_names([*results, *texts], _RESERVED_FOR_VERTICES)
    contents = [("double", _figures(values)) for values in results.values()]
    contents += [(_type_of(cells), [*map(escape_xml, cells)]) for cells in texts.values()]
    return [
        XmlAttribute("weight", "double", _figures(network.weights)),
        *(XmlAttribute(name, *content) for name, content in zip(names, contents, strict=True)),
    ]


def tie_columns(network: Network) -> list[XmlAttribute]:
    names = _safe_names(network.tie_attributes, _RESERVED_FOR_TIES)
    return [
        XmlAttribute(name, _type_of(cells), [*map(escape_xml, cells)])
        for name, cells in zip(names, network.tie_attributes.values(), strict=True)
    ]


def _safe_names(names: Iterable[str], reserved: frozenset[str]) -> list[str]:
    safe = (f"{name} (attribute)" if name.lower() in reserved else name for name in names)
    return made_unique([*map(escape_xml, safe)])


def _figures(values: Floats) -> list[str]:
    return [number_as_text(value) if math.isfinite(value) else "" for value in values.tolist()]


def _type_of(cells: Sequence[str]) -> str:
    """A code such as 007 stays text."""
    for name, pattern in (("long", _INTEGER), ("double", _DECIMAL)):
        if all(pattern.fullmatch(text) for text in cells if text):
            return name
    return "string"


def tie_rows(network: Network, ids: Sequence[str]) -> list[tuple[str, str, str]]:
    """Source, target and strength."""
    return [
        (ids[tail], ids[head], number_as_text(strength))
        for (tail, head), strength in zip(network.ties.tolist(), network.strengths, strict=True)
    ]


def gephi_positions(network: Network) -> list[tuple[str, str]]:
    """Centred, and spread so that the vertices do not cover each other; empty if unknown."""
    if network.positions is None or not network.size:
        return []
    positions = network.positions / (np.abs(network.positions).max() or 1.0)
    low, high = positions.min(axis=0), positions.max(axis=0)
    scale = 2 * _SPACING * math.sqrt(network.size) / ((high - low).max() or 1.0)
    return [(f"{x:.3f}", f"{y:.3f}") for x, y in ((positions - (low + high) / 2) * scale).tolist()]


def write_graphml(network: Network, columns: Mapping[str, Floats]) -> bytes:
    """The network with these further vertex columns, in which NaN is left out."""
    keys = {"label": XmlAttribute("label", "string", [*map(escape_xml, network.labels)])}
    keys |= {f"v{at}": column for at, column in enumerate(vertex_columns(network, columns))}
    for axis, cells in zip("xy", zip(*gephi_positions(network), strict=True), strict=False):
        keys[axis] = XmlAttribute(axis, "float", cells)
    of_ties = {f"t{at}": column for at, column in enumerate(tie_columns(network))}
    ids = escaped_ids(network)
    lines = [XML_DECLARATION, '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">']
    lines += [
        f'  <key id="{key}" for="{kind}" attr.name="{column.name}" attr.type="{column.type}"/>'
        for kind, declared in (("node", keys), ("edge", of_ties))
        for key, column in declared.items()
    ]
    lines.append('  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>')
    lines.append('  <graph edgedefault="undirected">')
    for vertex, identifier in enumerate(ids):
        lines.append(f'    <node id="{identifier}">')
        lines += [f"      {data}" for data in _data(keys, vertex)]
        lines.append("    </node>")
    lines += [
        f'    <edge source="{tail}" target="{head}"><data key="weight">{strength}</data>'
        f"{''.join(_data(of_ties, tie))}</edge>"
        for tie, (tail, head, strength) in enumerate(tie_rows(network, ids))
    ]
    return "\n".join([*lines, "  </graph>", "</graphml>", ""]).encode()


def _data(columns: Mapping[str, XmlAttribute], row: int) -> list[str]:
    return [
        f'<data key="{key}">{column.cells[row]}</data>'
        for key, column in columns.items()
        if column.cells[row]
    ]


def write_gexf(network: Network, columns: Mapping[str, Floats]) -> bytes:
    """The network with these further vertex columns, in which NaN is left out."""
    attributes, ids = vertex_columns(network, columns), escaped_ids(network)
    positions, of_ties = gephi_positions(network), tie_columns(network)
    lines = [
        XML_DECLARATION,
        f'<gexf xmlns="{_NAMESPACE}" xmlns:viz="{_NAMESPACE}/viz" version="1.2">',
        '  <graph defaultedgetype="undirected" mode="static">',
        *_declarations("node", attributes),
        *_declarations("edge", of_ties),
        "    <nodes>",
    ]
    for vertex, (identifier, label) in enumerate(zip(ids, network.labels, strict=True)):
        lines.append(f'      <node id="{identifier}" label="{escape_xml(label)}">')
        lines += _attribute_lines(attributes, vertex)
        if positions:
            x, y = positions[vertex]
            lines.append(f'        <viz:position x="{x}" y="{y}" z="0"/>')
        lines.append("      </node>")
    lines += ["    </nodes>", "    <edges>"]
    for tie, (tail, head, strength) in enumerate(tie_rows(network, ids)):
        edge = f'      <edge id="{tie}" source="{tail}" target="{head}" weight="{strength}"'
        values = _attribute_lines(of_ties, tie) if of_ties else []
        lines += [f"{edge}>", *values, "      </edge>"] if values else [f"{edge}/>"]
    return "\n".join([*lines, "    </edges>", "  </graph>", "</gexf>", ""]).encode()


def _declarations(kind: str, columns: list[XmlAttribute]) -> list[str]:
    lines = [
        f'      <attribute id="v{at}" title="{column.name}" type="{column.type}"/>'
        for at, column in enumerate(columns)
    ]
    start = f'    <attributes class="{kind}" mode="static">'
    return [start, *lines, "    </attributes>"] if lines else []


def _attribute_lines(columns: list[XmlAttribute], row: int) -> list[str]:
    values = [
        f'          <attvalue for="v{at}" value="{column.cells[row]}"/>'
        for at, column in enumerate(columns)
        if column.cells[row]
    ]
    return ["        <attvalues>", *values, "        </attvalues>"] if values else []
