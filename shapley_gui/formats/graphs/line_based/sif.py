"""Reads Cytoscape's SIF, whose lines are a vertex, a relation and neighbours: "Ada knows Bo Cy".

A tie is an edge from a tail to a head, and its relation is its type, such as "knows".
"""

from shapley_gui.formats.building.draft import NetworkDraft
from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.syntax.lines import numbered_lines
from shapley_gui.formats.syntax.numbers import is_number

_SAMPLE_LENGTH = 20_000
"""How many characters `looks_like_sif` examines."""


def read_sif(context: ReadContext, text: str) -> NetworkDraft:
    """Ties each line's first vertex to each of its neighbours. A lone name only adds a vertex."""
    draft = NetworkDraft(context)
    has_tabs = "\t" in text
    for number, line in numbered_lines(context, text):
        name, *rest = _fields(line, has_tabs)
        if len(rest) == 1:
            cause = "A tie needs a person, a type, and at least one more person."
            raise context.truncated(number, cause)
        tail = draft.vertex(name)
        for other in rest[1:]:
            draft.ties.add(tail, draft.vertex(other), relation=rest[0])
    return draft


def _fields(line: str, has_tabs: bool) -> list[str]:
    """Splits a line at tabs if the file has any, so that names may have spaces; else at spaces."""
    return [text for part in line.split("\t" if has_tabs else None) if (text := part.strip())]


def looks_like_sif(text: str) -> bool:
    """Whether the start of a text looks like SIF, and not like a table such as a call log.

    The second column must hold a few repeated words that are not names, and some name must occur on
    both sides of it. The second and the last column must hold no numbers.
    """
    start = text[:_SAMPLE_LENGTH]
    # The sample's last line is dropped if it may be cut short.
    lines = start.split("\n")[: -1 if len(text) > _SAMPLE_LENGTH else None]
    rows = [row for line in lines if len(row := _fields(line, "\t" in start)) > 1]
    may_be_csv = "\t" not in start and ("," in start or ";" in start)
    if may_be_csv or min(map(len, rows), default=0) < 3:
        return False
    types = [row[1] for row in rows]
    tails, heads = {row[0] for row in rows}, {name for row in rows for name in row[2:]}
    # A log has a fixed number of columns, and its last holds times or towns, not more people.
    is_log = len({*map(len, rows)}) == 1 and tails.isdisjoint(row[-1] for row in rows)
    types_repeat = types.count(types[0]) > 1 and len(set(types)) * 2 <= len(rows) + 1
    links_people = (tails | heads).isdisjoint(types) and not tails.isdisjoint(heads)
    has_numbers = any(is_number(row[1]) or is_number(row[-1]) for row in rows)
    return types_repeat and links_people and not has_numbers and not is_log
