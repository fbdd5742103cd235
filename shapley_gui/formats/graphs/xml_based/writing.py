"""Writes a network as GraphML or GEXF, with typed attributes and positions on Gephi's scale.

A tie is an edge, and its strength is written as the edge's weight. A column has one cell for each
vertex or tie. Results are columns of computed numbers, such as centralities.
"""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from shapley_gui.formats.syntax.names import made_unique
from shapley_gui.formats.syntax.numbers import number_as_text
from shapley_gui.network import Floats, Network

_XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'
_GEXF_NAMESPACE = "http://www.gexf.net/1.2draft"
"""The version that the most programs read."""
_ESCAPES = str.maketrans(
    {chr(code): chr(ord("␀") + code) for code in range(ord(" "))}  # Control characters.
    | {chr(code): "\ufffd" for code in (*range(0xD800, 0xE000), 0xFFFE, 0xFFFF)}
    | {space: f"&#{ord(space)};" for space in "\t\n\r"}
    | {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}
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
_SPACING = 60.0
"""The distance between neighbours in Gephi, whose vertices are about 10 across."""


@dataclass(frozen=True)
class _Attribute:
    """One attribute of all vertices or ties, already escaped. An empty cell is not written."""

    name: str
    type: str
    cells: Sequence[str]


def escape_xml(text: str) -> str:
    """Returns the text for XML. A character that XML forbids becomes a visible one, such as ␇."""
    return text.translate(_ESCAPES)


def _escaped_ids(network: Network) -> list[str]:
    """Returns the vertex ids for XML. Any that escaping makes equal are numbered, as in "a (2)"."""
    return made_unique([escape_xml(identifier) for identifier in network.ids])


def _vertex_attributes(network: Network, results: Mapping[str, Floats]) -> list[_Attribute]:
    """Returns the vertex weights, the results, and the network's own attributes.

    An attribute that has the name of a result is left out.
    """
    texts = {name: cells for name, cells in network.attributes.items() if name not in results}
    weights = _attributes({"weight": network.weights}, {}, reserved=frozenset())
    return weights + _attributes(results, texts, _RESERVED_FOR_VERTICES)


def _attributes(
    numbers: Mapping[str, Floats], texts: Mapping[str, Sequence[str]], reserved: frozenset[str]
) -> list[_Attribute]:
    """Returns the columns of numbers and then those of text as attributes with distinct names.

    A `reserved` name gets " (attribute)" appended. A number that is not finite becomes an empty
    cell.
    """
    names = (f"{key} (attribute)" if key.lower() in reserved else key for key in (*numbers, *texts))
    contents = [
        ("double", [number_as_text(x) if math.isfinite(x) else "" for x in values.tolist()])
        for values in numbers.values()
    ]
    contents += [(_type_of(cells), [*map(escape_xml, cells)]) for cells in texts.values()]
    unique = made_unique([*map(escape_xml, names)])
    return [_Attribute(name, *content) for name, content in zip(unique, contents, strict=True)]


def _type_of(cells: Sequence[str]) -> str:
    """Returns the XML type that fits all the cells. A code such as 007 stays text."""
    for name, pattern in (("long", _INTEGER), ("double", _DECIMAL)):
        if all(pattern.fullmatch(text) for text in cells if text):
            return name
    return "string"


def _tie_rows(network: Network, ids: Sequence[str]) -> list[tuple[str, str, str]]:
    """Returns the source, the target and the strength of each tie, as texts."""
    return [
        (ids[tail], ids[head], number_as_text(strength))
        for (tail, head), strength in zip(network.ties.tolist(), network.strengths, strict=True)
    ]


def _gephi_positions(network: Network) -> list[tuple[str, str]]:
    """Returns each vertex's x and y as text, or an empty list if the network has no positions.

    They are centred, and scaled to a width of 2 * `_SPACING` * sqrt(vertices) against overlaps.
    """
    if network.positions is None or not network.size:
        return []
    positions = network.positions / (np.abs(network.positions).max() or 1.0)
    low, high = positions.min(axis=0), positions.max(axis=0)
    scale = 2 * _SPACING * math.sqrt(network.size) / ((high - low).max() or 1.0)
    return [(f"{x:.3f}", f"{y:.3f}") for x, y in ((positions - (low + high) / 2) * scale).tolist()]


def write_graphml(network: Network, columns: Mapping[str, Floats]) -> bytes:
    """Returns the network as GraphML, with `columns` as extra vertex attributes. NaN is omitted."""
    keys = {"label": _Attribute("label", "string", [*map(escape_xml, network.labels)])}
    keys |= {f"v{at}": column for at, column in enumerate(_vertex_attributes(network, columns))}
    for axis, cells in zip("xy", zip(*_gephi_positions(network), strict=True), strict=False):
        keys[axis] = _Attribute(axis, "float", cells)
    tie_columns = _attributes({}, network.tie_attributes, _RESERVED_FOR_TIES)
    of_ties = {f"t{at}": column for at, column in enumerate(tie_columns)}
    ids = _escaped_ids(network)
    lines = [_XML_DECLARATION, '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">']
    lines += [
        f'  <key id="{key}" for="{kind}" attr.name="{column.name}" attr.type="{column.type}"/>'
        for kind, declared in (("node", keys), ("edge", of_ties))
        for key, column in declared.items()
    ]
    lines.append('  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>')
    lines.append('  <graph edgedefault="undirected">')
    for vertex, identifier in enumerate(ids):
        lines.append(f'    <node id="{identifier}">')
        lines += [f"      {data}" for data in _graphml_data(keys, vertex)]
        lines.append("    </node>")
    lines += [
        f'    <edge source="{tail}" target="{head}"><data key="weight">{strength}</data>'
        f"{''.join(_graphml_data(of_ties, tie))}</edge>"
        for tie, (tail, head, strength) in enumerate(_tie_rows(network, ids))
    ]
    return "\n".join([*lines, "  </graph>", "</graphml>", ""]).encode()


def _graphml_data(columns: Mapping[str, _Attribute], row: int) -> list[str]:
    """Returns the <data> elements of the vertex or tie with index `row`. `columns` is by key id."""
    return [
        f'<data key="{key}">{column.cells[row]}</data>'
        for key, column in columns.items()
        if column.cells[row]
    ]


def write_gexf(network: Network, columns: Mapping[str, Floats]) -> bytes:
    """Returns the network as GEXF, with `columns` as extra vertex attributes. NaN is omitted."""
    attributes, ids = _vertex_attributes(network, columns), _escaped_ids(network)
    positions = _gephi_positions(network)
    of_ties = _attributes({}, network.tie_attributes, _RESERVED_FOR_TIES)
    lines = [
        _XML_DECLARATION,
        f'<gexf xmlns="{_GEXF_NAMESPACE}" xmlns:viz="{_GEXF_NAMESPACE}/viz" version="1.2">',
        '  <graph defaultedgetype="undirected" mode="static">',
        *_gexf_declarations("node", attributes),
        *_gexf_declarations("edge", of_ties),
        "    <nodes>",
    ]
    for vertex, (identifier, label) in enumerate(zip(ids, network.labels, strict=True)):
        lines.append(f'      <node id="{identifier}" label="{escape_xml(label)}">')
        lines += _gexf_values(attributes, vertex)
        if positions:
            x, y = positions[vertex]
            lines.append(f'        <viz:position x="{x}" y="{y}" z="0"/>')
        lines.append("      </node>")
    lines += ["    </nodes>", "    <edges>"]
    for tie, (tail, head, strength) in enumerate(_tie_rows(network, ids)):
        edge = f'      <edge id="{tie}" source="{tail}" target="{head}" weight="{strength}"'
        values = _gexf_values(of_ties, tie) if of_ties else []
        lines += [f"{edge}>", *values, "      </edge>"] if values else [f"{edge}/>"]
    return "\n".join([*lines, "    </edges>", "  </graph>", "</gexf>", ""]).encode()


def _gexf_declarations(kind: str, columns: list[_Attribute]) -> list[str]:
    """Returns the lines that declare the attributes of a "node" or an "edge"."""
    lines = [
        f'      <attribute id="v{at}" title="{column.name}" type="{column.type}"/>'
        for at, column in enumerate(columns)
    ]
    start = f'    <attributes class="{kind}" mode="static">'
    return [start, *lines, "    </attributes>"] if lines else []


def _gexf_values(columns: list[_Attribute], row: int) -> list[str]:
    """Returns the lines with the attribute values of the vertex or tie with index `row`."""
    values = [
        f'          <attvalue for="v{at}" value="{column.cells[row]}"/>'
        for at, column in enumerate(columns)
        if column.cells[row]
    ]
    return ["        <attvalues>", *values, "        </attvalues>"] if values else []
