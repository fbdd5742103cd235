"""A ranking: values and ranks for the vertices of a scenario (the network after the user's edits).

A part is a set of vertices that is ranked by itself, a group is a connected component, and a
measure is an index (Shapley or Banzhaf) in one game. A vertex in no part is unranked, with rank 0.
"""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np

from shapley_gui.engine.request import Measure, Request
from shapley_gui.engine.solution import Solution
from shapley_gui.network import Ints, group_numbers
from shapley_gui.notices import Notice, Topic
from shapley_gui.ranking.column import MeasureColumn
from shapley_gui.ranking.partition import Partition
from shapley_gui.study.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Ranking:
    """The result of a request: a column of values and ranks for each measure."""

    scenario: Scenario
    request: Request
    partition: Partition
    solutions: tuple[Solution, ...]
    """The engine's result for each part."""
    columns: Mapping[Measure, MeasureColumn]

    def for_scenario(self, scenario: Scenario) -> "Ranking":
        """Returns the same values for a scenario that is no smaller. New people are unranked."""
        size = scenario.network.size
        columns = {measure: _padded(column, size) for measure, column in self.columns.items()}
        return replace(self, scenario=scenario, columns=columns)

    @property
    def is_estimate(self) -> bool:
        return any(column.is_estimate for column in self.columns.values())

    @property
    def samples(self) -> int:
        """The most samples drawn for any part; 0 if all values are exact."""
        return max((solution.samples for solution in self.solutions), default=0)

    @property
    def exact_seconds(self) -> float | None:
        """The forecast seconds to replace the estimates by exact values.

        None if nothing was sampled, or if exact values are out of reach for some part.
        """
        waits = [solution.exact_seconds for solution in self.solutions if solution.samples]
        return sum(wait or 0 for wait in waits) if waits and None not in waits else None

    @cached_property
    def part_numbers(self) -> Ints:
        """The index of each vertex's part; len(parts) for an unranked vertex."""
        return group_numbers(
            [part.vertices for part in self.partition.parts], self.scenario.people.size
        )

    @cached_property
    def group_numbers(self) -> Ints:
        """The index of each vertex's group, 0 for the largest; len(groups) if it is in none."""
        return group_numbers(self.partition.groups, self.scenario.people.size)

    def order(self, measure: Measure) -> Ints:
        """Returns all vertices: part by part and best first, then the unranked and the removed."""
        ranks = self.columns[measure].ranks
        return np.lexsort((np.where(ranks == 0, self.group_numbers, ranks), self.part_numbers))

    def methods(self, measure: Measure, part: int | None = None) -> tuple[str, ...]:
        """Returns the distinct methods of computation used, beginning with that of `measure`.

        `part` is the index of one part, or None for all.
        """
        solutions = self.solutions if part is None else self.solutions[part : part + 1]
        used = (
            solution.measures[each].method
            for each in (measure, *self.columns)
            for solution in solutions
        )
        return tuple(dict.fromkeys(used))

    def why_unranked(self, vertex: int) -> str:
        """Returns a phrase that says why a vertex, which must be unranked, has no rank."""
        if vertex in self.scenario.removed_vertices:
            return "removed"
        return "outside the ranked group"

    @property
    def notices(self) -> tuple[Notice, ...]:
        """The engine's reasons for its choice of method, each once."""
        reasons = dict.fromkeys(solution.reason for solution in self.solutions)
        return tuple(Notice(reason, Topic.METHOD) for reason in reasons if reason)


def _padded(column: MeasureColumn, size: int) -> MeasureColumn:
    """Pads a column to `size` vertices with unranked ones."""
    if not (more := size - len(column.values)):
        return column
    blanks = {"values": np.nan, "largest": 1}  # Values are divided by `largest`.
    arrays: dict[str, Any] = {
        each.name: np.pad(array, (0, more), constant_values=blanks.get(each.name, 0))
        for each in fields(column)
        if isinstance(array := getattr(column, each.name), np.ndarray)
    }
    return replace(column, **arrays)
