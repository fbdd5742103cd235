"""Reads the header of a UCINET DL file, such as "DL N=3 FORMAT=EL1 LABELS: Ada Bo Cy DATA:"."""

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


@dataclass
class DlHeader:
    """What a header says. A "side" is "row", "col", or "level" for the matrices."""

    sizes: dict[str, int] = field(default_factory=dict)
    """By the file's keywords: n, nr, nc and nm."""
    format: str = "fullmatrix"
    has_diagonal: bool = True
    labels: dict[str, list[str]] = field(default_factory=dict)
    embedded: set[str] = field(default_factory=set)
    """The sides whose labels stand among the data."""
    data_start: int = 0
    """The position in the text at which the data start, on the line `data_line`."""
    data_line: int = 0

    def size(self, side: str) -> int:
        """Returns the announced number of rows, columns or matrices; 0 if there is none."""
        if side == "level":
            return self.sizes.get("nm", 0)
        return self.sizes.get(f"n{side[0]}", self.sizes.get("n", 0))


def read_header(context: ReadContext, text: str) -> DlHeader:
    """Reads the phrases up to "DATA:". The text after "LABELS:", to the next phrase, is labels."""
    header = DlHeader()
    label_texts: dict[str, tuple[int, str]] = {}
    open_sides: tuple[str, ...] = ()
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
    """Enters one phrase in the header, and returns the sides whose labels follow it, if any."""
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
    """Splits a text into at most `count` labels, if that is not 0.

    Names of several words need quotes, unless commas or line ends set them off.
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
