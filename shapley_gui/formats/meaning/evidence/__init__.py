"""The rules that speak for and against each kind of table, by module."""

from shapley_gui.formats.meaning.evidence import (
    ends,
    matrices,
    memberships,
    neighbours,
    ties,
    vertices,
)
from shapley_gui.formats.meaning.evidence.rule import Rule
from shapley_gui.formats.options import TableKind

RULES: dict[TableKind | None, list[Rule]] = {
    TableKind.EDGES: [*ends.RULES, *ties.RULES],
    TableKind.NEIGHBOURS: neighbours.RULES,
    TableKind.MEMBERSHIPS: memberships.RULES,
    TableKind.MATRIX: matrices.OF_PEOPLE,
    TableKind.TWO_MODE: matrices.OF_EVENTS,
    None: vertices.RULES,
}
