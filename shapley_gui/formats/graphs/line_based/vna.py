"""Reads NetDraw's VNA: tables under the lines "*Node data", "*Node properties" and "*Tie data".

A tie is an edge. Its strength is its weight, and its relation is its kind, such as "talks". The
"properties" tables say how things are drawn. A `NetworkDraft` is a network while it is being read.
"""

import re
from dataclasses import dataclass, field

from shapley_gui.formats.building.draft import NetworkDraft
from shapley_gui.formats.building.ties import Direction
from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.graphs.attributed import (
    note_undeclared,
    refuse_missing_strength,
    strength_key,
)
from shapley_gui.formats.syntax.lines import (
    last_line,
    numbered_lines,
    split_words,
    split_words_and_commas,
)
from shapley_gui.formats.syntax.names import quoted
from shapley_gui.formats.syntax.numbers import is_missing, is_number

_HEADING = re.compile(r"\*\s*(node|tie)\s+(data|properties)\W*", re.IGNORECASE)


@dataclass
class _VnaTable:
    """The column names of one table, and the line number and the values of each row."""

    names: list[str] = field(default_factory=list)
    rows: list[tuple[int, list[str]]] = field(default_factory=list)


def read_vna(context: ReadContext, text: str) -> NetworkDraft:
    """Reads the vertices and ties. Without "*Tie data", the ties are those of "*Tie properties"."""
    tables = _split_tables(context.part(0, 0.5), text)
    draft = NetworkDraft(context)
    for kind in ("node data", "node properties"):
        if kind in tables:
            _read_vertices(draft, tables[kind], is_drawing=kind == "node properties")
    ties = tables.get("tie data") or tables.get("tie properties")
    if ties is None:
        raise context.truncated(last_line(text), 'The file has no section "*Tie data".')
    declared = draft.size
    _read_ties(draft, ties, ties.names[2:] if "tie data" in tables else [])
    note_undeclared(draft, declared)
    return draft


def _split_tables(context: ReadContext, text: str) -> dict[str, _VnaTable]:
    """Returns the tables by their lower-case heading, such as "tie data".

    Raises for a heading that is unknown or repeated.
    """
    tables: dict[str, _VnaTable] = {}
    table = _VnaTable()
    for number, line in numbered_lines(context, text):
        if line[0] == "*":
            heading = _HEADING.fullmatch(line)
            kind = heading and f"{heading[1]} {heading[2]}".lower()
            if not kind or kind in tables:
                cause = f"The section {quoted(line)} is unknown, or comes twice."
                raise context.error(number, cause)
            table = tables[kind] = _VnaTable()
        elif not table.names:
            table.names = split_words_and_commas(line)
        elif tables and (fields := _split_row(context, line, len(table.names), number)):
            table.rows.append((number, fields))
            context.check_limit(len(table.rows), "ties", number)
    return tables


def _split_row(context: ReadContext, line: str, count: int, number: int) -> list[str]:
    """Splits the row on line `number` into at most `count` values, or raises.

    Commas separate values, unless that gives too many: then they are taken as decimal commas.
    """
    fields = split_words_and_commas(line)
    if len(fields) > count and len(fields := split_words(line)) > count:
        raise context.error(
            number,
            f"The line has {len(fields)} values for {count} columns.",
            "Put quotation marks around a name that has spaces.",
        )
    return fields


def _read_vertices(draft: NetworkDraft, table: _VnaTable, *, is_drawing: bool) -> None:
    """Adds the vertices with their attributes, or, if `is_drawing`, their positions and labels."""
    seen = set()
    for number, (identifier, *fields) in draft.context.cancellable(table.rows):
        if not identifier or identifier in seen:
            cause = f"The id {quoted(identifier)} is empty or used twice."
            raise draft.context.error(number, cause)
        seen.add(identifier)
        vertex = draft.vertex(identifier)
        values = dict(zip(table.names[1:], fields, strict=False))
        if not is_drawing:
            draft.describe(vertex, values, number)
            continue
        values = {name.lower(): value for name, value in values.items()}
        draft.locate(vertex, values.get("x", ""), values.get("y", ""), downward=True)
        if label := values.get("labeltext") or values.get("shortlabel"):
            draft.labels.setdefault(vertex, label)


def _read_ties(draft: NetworkDraft, table: _VnaTable, names: list[str]) -> None:
    """Adds the ties, and any new vertices. `names` are the columns after the two vertex ids.

    One column is the strength if the user chose it or it has a usual name such as "weight". If not,
    and the user made no choice, each column of numbers is a relation: a row gives a tie in each one
    where it is not 0. The other columns are kept as text with the ties.
    """
    context = draft.context
    strength = strength_key(context, tuple(names))
    if strength is None:
        refuse_missing_strength(context)
    has_relations = strength is None and context.options.strength is None
    columns = {
        at: name
        for at, name in enumerate(names, start=2)
        if name == strength or (has_relations and _holds_numbers(table, at))
    }
    further = {at: name for at, name in enumerate(names, start=2) if at not in columns}
    for name in columns.values():
        draft.ties.relation(name)
    for number, fields in context.cancellable(table.rows):
        if len(fields) < 2 or not all(fields[:2]):
            raise context.truncated(number, "A tie needs two people.")
        tail, head = draft.vertex(fields[0]), draft.vertex(fields[1])
        values = {
            name: context.parse_number(fields[at], "strength", number)
            for at, name in columns.items()
            if at < len(fields) and not is_missing(fields[at])
        }
        if not values:  # Still a tie, in the first relation.
            values = {next(iter(columns.values()), ""): 1.0}
        # A row with only zeros gives no tie, and is counted for a notice.
        draft.ties.zeros_left_out += not any(values.values())
        for name, value in values.items():
            if value:
                draft.ties.add(tail, head, value, Direction.DIRECTED, name)
                if further:
                    texts = {key: fields[at] for at, key in further.items() if at < len(fields)}
                    relation = {"Relation": name} if len(columns) > 1 else {}
                    draft.ties.describe_last(texts | relation)


def _holds_numbers(table: _VnaTable, column: int) -> bool:
    """Whether the column has a number in any of the first hundred rows."""
    return any(is_number(fields[column]) for _, fields in table.rows[:100] if column < len(fields))
