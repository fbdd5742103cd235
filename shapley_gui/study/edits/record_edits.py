"""Edits that correct the data: adding, changing and deleting records, and deleting people.

A record links two identifiers (names, numbers or accounts), its ends, and is known by its index.
`people.owners` maps each identifier to its person, and a tie combines all records between two
people. Removing is a reversible what-if, whereas deleting corrects the data. A scenario is one
immutable state of all this, so each edit returns a new one.
"""

from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from shapley_gui.errors import ShapleyError
from shapley_gui.network import both_ends
from shapley_gui.notices import bidi_isolated
from shapley_gui.records import Certainty, Records, TextColumn
from shapley_gui.study.scenario import Scenario


def with_record(
    scenario: Scenario,
    one: int,
    other: int,
    strength: float = 1.0,
    cells: Mapping[str, str] | None = None,
) -> Scenario:
    """Adds a record between two people, with `cells` as its texts by column title.

    If their tie was removed it is restored, and without cells it only gets `strength` and no new
    record. Raises ShapleyError if they are already tied and no cell, such as a date, tells the new
    record from the others.
    """
    _check_ends(scenario, one, other)
    filled = {name: TextColumn.of([text]) for name, text in (cells or {}).items() if text}
    row = scenario.find_tie(one, other)
    if row in scenario.removed_ties:
        scenario = scenario.restoring(ties=[row])
        if not filled:
            return scenario.with_strengths({row: strength})
    elif row is not None and not filled:
        labels = scenario.people.labels
        raise ShapleyError(
            f"{bidi_isolated(labels[one])} and {bidi_isolated(labels[other])} are already tied. "
            "To add another record of theirs, give it a date or a type."
        )
    more = Records.listed(np.array([[0, 1]]), np.array([float(strength)]), filled)
    grown = scenario.with_records(scenario.records.followed_by(more, np.array([one, other])))
    return grown.restoring(ties=[int(grown.tie_of_pair[grown.records.pair[-1]])])


def with_end(scenario: Scenario, record: int, side: int, identifier: int) -> Scenario:
    """Sets the record's first (`side` 0) or second (1) end to `identifier`.

    Raises ShapleyError if both ends would be one person, or if either has been removed.
    """
    ends = scenario.records.ends(np.array([record]))
    ends[0, side] = identifier
    _check_ends(scenario, *scenario.people.owners[ends[0]].tolist())
    records = scenario.records.with_pairs(ends)
    pair, is_reversed = records.pair.copy(), records.is_reversed.copy()
    pair[record], is_reversed[record] = records.rows_of(ends)[0], ends[0, 0] > ends[0, 1]
    return scenario.with_records(replace(records, pair=pair, is_reversed=is_reversed))


def _check_ends(scenario: Scenario, one: int, other: int) -> None:
    """Raises ShapleyError if the two people are the same, or if either has been removed."""
    if one == other:
        raise ShapleyError("A tie needs two different people.")
    for end in {one, other} & scenario.removed_people:
        raise ShapleyError(
            f"{bidi_isolated(scenario.people.labels[end])} has been removed. Restore them first."
        )


def with_cells(scenario: Scenario, name: str, texts: Mapping[int, str]) -> Scenario:
    """Sets the column `name` to `texts`, given by record, and adds the column if it is new."""
    records = scenario.records
    columns = {**records.columns, name: records.column(name).with_cells(texts)}
    return replace(scenario, records=replace(records, columns=columns))


def with_record_strengths(scenario: Scenario, changes: Mapping[int, float]) -> Scenario:
    """Sets strengths, given by record. Raises ShapleyError if a tie's sum would overflow."""
    strengths = scenario.records.strengths.copy()
    strengths[list(changes)] = list(changes.values())
    changed = replace(scenario, records=replace(scenario.records, strengths=strengths))
    return changed.with_repeats(scenario.repeats)  # The same rule again, for its overflow check.


def with_marks(scenario: Scenario, records: Collection[int], mark: Certainty | None) -> Scenario:
    """Marks some records as certain or doubtful, or with None clears their marks."""
    marks = scenario.records.marks.with_cells(dict.fromkeys(records, str(mark or "")))
    return replace(scenario, records=replace(scenario.records, marks=marks))


def deleting(
    scenario: Scenario, people: Collection[int] = (), records: Collection[int] = ()
) -> Scenario:
    """Deletes records and people. A person goes with all their identifiers and records."""
    old = scenario.records
    gone = np.isin(scenario.people.owners, list(people))
    is_deleted = old.is_deleted | ~both_ends(~gone, old.pairs)[old.pair]
    is_deleted[list(records)] = True
    deleted = scenario.people.deleted.union(np.flatnonzero(gone).tolist())
    return replace(
        scenario.with_records(replace(old, is_deleted=is_deleted)),
        people=replace(scenario.people, deleted=deleted),
        removed_people=scenario.removed_people - deleted,
    )
