"""Recognises the format of a text by its content, or else by the file's extension.

`FORMATS` lists the graph file formats. Any other text is read as a table.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass

from shapley_gui.formats.building.draft import NetworkDraft
from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.graphs.bracketed.dot import read_dot
from shapley_gui.formats.graphs.bracketed.gml import read_gml
from shapley_gui.formats.graphs.json_based.node_link import read_json
from shapley_gui.formats.graphs.line_based.gdf import read_gdf
from shapley_gui.formats.graphs.line_based.matrix_market import read_matrix_market
from shapley_gui.formats.graphs.line_based.pace import read_pace
from shapley_gui.formats.graphs.line_based.pajek import read_pajek
from shapley_gui.formats.graphs.line_based.sif import looks_like_sif, read_sif
from shapley_gui.formats.graphs.line_based.ucinet import read_ucinet
from shapley_gui.formats.graphs.line_based.vna import read_vna
from shapley_gui.formats.graphs.xml_based.gexf import read_gexf
from shapley_gui.formats.graphs.xml_based.graphml import read_graphml


@dataclass(frozen=True)
class Format:
    """A format that holds a network: its extensions, its reader, and how it starts."""

    name: str
    endings: tuple[str, ...]
    read: Callable[[ReadContext, str], NetworkDraft]
    signature: str
    """A regular expression that matches at the start of such a text, in any letter case."""


# What may stand before a signature. Groups are atomic, (?>...), since Python before 3.11.5 gets
# possessive ones wrong.
_XML_PROLOGUE = (
    r"\s*+(?>(?:(?:<\?(?s:.*?)\?>|<!--(?s:.*?)-->|<!DOCTYPE[^\[>]*+(?:\[(?s:.*?)\]\s*)?>)\s*+)*)"
)
_COMMENTS = r"\s*+(?>(?:[%#].*+\s*+)*)"
_PACE_COMMENTS = r"\s*+(?>(?:(?:[%#]|c(?=\s)).*+\s*+)*)"
_C_COMMENTS = r"\s*+(?>(?:(?:(?:#|//).*+|/\*(?s:.*?)\*/)\s*+)*)"
_SIF = Format("SIF", ("sif",), read_sif, "(?!)")  # Never matches: see `looks_like_sif`.
FORMATS = (
    Format("GraphML", ("graphml",), read_graphml, _XML_PROLOGUE + r"<(?:\w+:)?graphml\b"),
    Format("GEXF", ("gexf",), read_gexf, _XML_PROLOGUE + r"<(?:\w+:)?gexf\b"),
    Format(
        "JSON",
        ("json", "cyjs", "jsonl", "ndjson"),
        read_json,
        _C_COMMENTS + r'(?:\{\s*+["}]|\[\s*+[\[{\]]|\[[^\n\[\]]++\][ \t]*+\n\s*+\[)',
    ),
    Format(
        "Graphviz DOT",
        ("dot", "gv"),
        read_dot,
        _C_COMMENTS
        + r'(?:strict\s++)?(?:di)?graph\b\s*+(?:"(?>(?:[^"\\]|\\.)*)"|<.*>|[\w.-]++)?'
        + _C_COMMENTS
        + r"\{",
    ),
    Format("GDF", ("gdf",), read_gdf, _COMMENTS + r"(?:node|edge)def\s*+>"),
    Format("Matrix Market", ("mtx",), read_matrix_market, r"\s*+%++ *MatrixMarket"),
    Format("NetDraw VNA", ("vna",), read_vna, _COMMENTS + r"\* *(?:node|tie)\s+(?:data|prop)"),
    Format(
        "Pajek",
        ("net", "paj"),
        read_pajek,
        r"(?:.*+\n)*?[ \t]*+\* *(?:vertices|network|arcs|edges|matrix|partition|vector)(?![,;\w])",
    ),
    Format(
        "UCINET DL",
        ("dl",),
        read_ucinet,
        r"\s*+dl[\s,:]++(?:n[rcm]?\s*+[=\d]|format\b|(?:row |col\w* )?labels?\b|data\s*+:)",
    ),
    Format(
        "GML",
        ("gml",),
        read_gml,
        _COMMENTS
        + r'(?>(?:(?!graph\b)\w++[ \t]++(?:"[^"]*+"|\S++)'
        + _COMMENTS
        + r")*)graph\s*+\[",
    ),
    Format(
        "PACE",
        ("gr",),
        read_pace,
        _PACE_COMMENTS
        + r"(?:p[ \t]+(?:tw\b|[a-z]{2,}[ \t]+\d+[ \t]+\d)|section\s++(?:graph|comment)|33d32945)",
    ),
    _SIF,
)
_EXPORT_IT = "Export the network as GraphML, GEXF, Pajek or CSV."
_UNSUPPORTED = (
    (
        _PACE_COMMENTS + r"s td \d",
        "a tree decomposition, not a network",
        "Open its network first, and then load this file as the decomposition.",
    ),
    (
        r"\s*+<(?:\?xml|!doctype|!--|html|svg|table|graph\b)",
        "XML or HTML, but not GraphML or GEXF, or it is cut short",
        f"{_EXPORT_IT} If a spreadsheet opens it, save it there as xlsx.",
    ),
    (_COMMENTS + r"LEDA\.GRAPH\b", "a LEDA graph, which cannot be read", _EXPORT_IT),
    (r"(?:\d++ .*+\n)+#\n\d++ \d", "a TGF file, which cannot be read", _EXPORT_IT),
    (r"%PDF-|\{\\rtf", "a document, not a network", _EXPORT_IT),
)
"""For each format that is refused: its signature, what it is, and the remedy."""
_CHARACTERS_SEARCHED = 1 << 20


def format_by_content(context: ReadContext, text: str) -> Format | None:
    """Returns the format that the text starts like, or None for what may be a table.

    Raises `InputError` for a format that is known but cannot be read.
    """
    start = text[:_CHARACTERS_SEARCHED]
    for known in FORMATS:
        context.progress.check()
        if re.match(known.signature, start, re.IGNORECASE):
            return known
    for signature, what, remedy in _UNSUPPORTED:
        if re.match(signature, start, re.IGNORECASE):
            raise context.error(1, f"This is {what}.", remedy)
    options = context.options
    is_said_to_be_table = options.kind or options.source or options.target or options.separator
    return _SIF if not is_said_to_be_table and looks_like_sif(text) else None


def format_by_ending(context: ReadContext) -> Format | None:
    """Returns the format that the file's extension belongs to, or None."""
    return next((known for known in FORMATS if context.source.ending in known.endings), None)
