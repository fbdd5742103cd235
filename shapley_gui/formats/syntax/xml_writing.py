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
class Column:
    """Its name and cells are escaped; an empty cell is to be left out."""

    name: str
    type: str
    cells: Sequence[str]


def escaped(text: str) -> str:
    """A character that XML forbids becomes its visible stand-in, such as ␇."""
    return _FORBIDDEN.sub(_stand_in, text).translate(_ESCAPES)


def _stand_in(match: re.Match[str]) -> str:
    code = ord(match[0])
    return chr(_CONTROL_PICTURES + code) if code < ord(" ") else "\ufffd"


def escaped_ids(network: Network) -> list[str]:
    return made_unique([escaped(identifier) for identifier in network.ids])


def vertex_columns(network: Network, results: Mapping[str, Floats]) -> list[Column]:
    """The weights, the results, and the attributes that no result replaces."""
    texts = {name: cells for name, cells in network.attributes.items() if name not in results}
    names = _safe_names([*results, *texts], _RESERVED_FOR_VERTICES)
    contents = [("double", _figures(values)) for values in results.values()]
    contents += [(_type_of(cells), [*map(escaped, cells)]) for cells in texts.values()]
    return [
        Column("weight", "double", _figures(network.weights)),
        *(Column(name, *content) for name, content in zip(names, contents, strict=True)),
    ]


def tie_columns(network: Network) -> list[Column]:
    names = _safe_names(network.tie_attributes, _RESERVED_FOR_TIES)
    return [
        Column(name, _type_of(cells), [*map(escaped, cells)])
        for name, cells in zip(names, network.tie_attributes.values(), strict=True)
    ]


def _safe_names(names: Iterable[str], reserved: frozenset[str]) -> list[str]:
    safe = (f"{name} (attribute)" if name.lower() in reserved else name for name in names)
    return made_unique([*map(escaped, safe)])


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
