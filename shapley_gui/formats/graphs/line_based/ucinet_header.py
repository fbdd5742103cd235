"""Reads the header of a UCINET DL file, such as "DL N=3 FORMAT=EL1 LABELS: Ada Bo Cy DATA:".

A phrase is one keyword of the header with its value, such as "N=3" or "ROW LABELS:".
"""

import re
from dataclasses import dataclass, field

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.syntax.lines import check_line_length, last_line, split_words_and_commas
from shapley_gui.formats.syntax.names import quoted

_PHRASE = re.compile(
    r"""
    "[^"\n]*"
    | (?<![^\s,]) (?:
        (?P<size>n[rcm]?) (?:\s*=\s*|[ \t]+(?=\d)) (?P<count>[^\s,]+)
      | format (?:\s*=\s*|[ \t]+) (?P<format>\w+)
      | diag(?:onal)? [\s=]+ (?P<diagonal>present|absent)
      | (?:(?P<side>row|col|column|matrix|level)[ \t]+)? labels?
        (?: (?P<embedded>[ \t=]+embed(?:ded)?)[ \t]*:? | [ \t]*: )
      | (?P<file>datafile)\b
      | (?P<data>data) [ \t]* (?::|$)
    )
    """,
    re.IGNORECASE | re.VERBOSE | re.MULTILINE,
)
"""A phrase, or else a quoted label, which is matched so that keywords inside it are skipped."""
_SHORT_FORMATS = {
    "fm": "fullmatrix",
    "full": "fullmatrix",
    "uh": "upperhalf",
    "lh": "lowerhalf",
    "nl1": "nodelist1",
    "nl2": "nodelist2",
    "nl1b": "nodelist1b",
    "el1": "edgelist1",
    "el2": "edgelist2",
    "edgelist": "edgelist1",
    "nodelist": "nodelist1",
    "edgearray": "edgearray1",
}
_SIDES = {
    "": ("row", "col"),
    "row": ("row",),
    "col": ("col",),
    "mat": ("level",),
    "lev": ("level",),
}
"""The sides that labels are for, by the first three letters of the word before "LABELS"."""


@dataclass
class DlHeader:
    """What a header says. A "side" is "row", "col", or "level" for the matrices."""

    sizes: dict[str, int] = field(default_factory=dict)
    """By the file's keywords: n (vertices), nr (rows), nc (columns) and nm (matrices)."""
    format: str = "fullmatrix"
    has_diagonal: bool = True
    labels: dict[str, list[str]] = field(default_factory=dict)
    """The labels that the header lists, by side."""
    embedded: set[str] = field(default_factory=set)
    """The sides whose labels are among the data, and not in the header."""
    data_start: int = 0
    """The position in the text at which the data start, on the line `data_line`."""
    data_line: int = 0

    def size(self, side: str) -> int:
        """Returns the announced number of rows, columns or matrices; 0 if there is none."""
        if side == "level":
            return self.sizes.get("nm", 0)
        return self.sizes.get(f"n{side[0]}", self.sizes.get("n", 0))


def read_header(context: ReadContext, text: str) -> DlHeader:
    """Parses the phrases up to "DATA:", and raises if there is no such phrase.

    The text between "LABELS:" and the next phrase holds the labels.
    """
    header = DlHeader()
    label_texts: dict[str, tuple[int, str]] = {}  # By side: the first line, and the unsplit text.
    open_sides: tuple[str, ...] = ()  # The sides whose labels follow the previous phrase.
    end, line = 0, 1
    for phrase in context.cancellable(_PHRASE.finditer(text)):
        if phrase[0][0] == '"':
            continue
        label_texts.update(dict.fromkeys(open_sides, (line, text[end : phrase.start()])))
        line += text.count("\n", end, phrase.end())
        end = phrase.end()
        if phrase["data"]:
            header.data_start, header.data_line = end, line
            for side, (number, labels) in label_texts.items():
                header.labels[side] = _split_labels(context, labels, header.size(side), number)
            return header
        open_sides = _read_phrase(context, header, phrase, line)
    raise context.truncated(last_line(text), 'The file has no line "DATA:".')


def _read_phrase(
    context: ReadContext, header: DlHeader, phrase: re.Match[str], line: int
) -> tuple[str, ...]:
    """Stores one phrase in `header`, and returns the sides whose labels follow it, if any.

    Raises for an unknown format, and for data that are in another file.
    """
    if phrase["size"]:
        header.sizes[phrase["size"].lower()] = context.parse_count(
            phrase["count"], "vertices", line
        )
    elif phrase["format"]:
        name = phrase["format"].lower()
        header.format = _SHORT_FORMATS.get(name, name)
        if header.format not in _SHORT_FORMATS.values():
            cause = f"The DL format {quoted(name)} cannot be read."
            raise context.error(
                line, cause, "Export it from UCINET as a full matrix or an edge list."
            )
    elif phrase["diagonal"]:
        header.has_diagonal = phrase["diagonal"].lower() == "present"
    elif phrase["file"]:
        cause = "The data are in another file, which is never opened."
        raise context.error(line, cause, 'Paste them into this one, below a line "DATA:".')
    else:
        sides = _SIDES[(phrase["side"] or "").lower()[:3]]
        if not phrase["embedded"]:
            return sides
        header.embedded.update(sides)
    return ()


def _split_labels(context: ReadContext, text: str, count: int, line: int) -> list[str]:
    """Splits a text into labels, at white space and commas outside quotes.

    `count` is the announced number, or 0 if there is none. If there are more labels than that,
    names may have several words: the text is split at line ends, or else at commas. Raises if
    neither gives exactly `count`.
    """
    check_line_length(context, text, line)
    lines = [part.strip() for part in text.split("\n") if part.strip()]
    labels = [
        label for part in context.cancellable(lines) for label in split_words_and_commas(part)
    ]
    if count and len(labels) > count:
        by_comma = [name for part in lines for piece in part.split(",") if (name := piece.strip())]
        for reading in (lines, by_comma):
            if len(reading) == count:
                return [label.strip('"') for label in reading]
        cause = f"There are {len(labels):,} labels where {count:,} are announced."
        raise context.error(line, cause)
    return labels
