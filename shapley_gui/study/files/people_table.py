"""Attaches a table of people (names, weights, attributes) to a study, and takes it off again.

A study is an open document, and its scenario is the data after the user's edits. An identifier is a
name, number or account in the records. Several may be merged into one person, their owner, of whom
the others are aliases. The person's values are pooled from all of them, except from the cells
(identifier, attribute) in `overruled`.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from shapley_gui.formats.options import ReadOptions
from shapley_gui.formats.source import Source
from shapley_gui.formats.vertex_table import Attachment, attach_vertex_table
from shapley_gui.network import Bools, Network
from shapley_gui.notices import Notice, Topic, counted
from shapley_gui.progress import Progress
from shapley_gui.study.case_notices import DERIVED_TOPICS
from shapley_gui.study.people import People
from shapley_gui.study.scenario import Scenario
from shapley_gui.study.study import Study, TableImport

_Cell = TypeVar("_Cell")


def with_vertex_table(
    study: Study,
    source: Source,
    options: ReadOptions,
    progress: Progress,
    *,
    need_weights: bool = False,
) -> Study:
    """Returns the study with a table's names, weights, attributes and positions applied.

    `study.table` keeps the people before and after, for `without_vertex_table`. The table's notices
    replace those of an earlier one. `need_weights` refuses a table without weights.
    """
    before, scenario = study.scenario.people, study.scenario
    options = replace(options, telephones=options.telephones or scenario.telephones)
    # Start from NaN weights and no attributes, to see afterwards which values the table gave.
    blank = replace(identifiers(scenario), attributes={})
    blank = replace(blank, weights=np.full(blank.size, np.nan))
    attached = attach_vertex_table(blank, source, options, progress, need_weights=need_weights)
    after = _with_table_values(before, attached.network)
    new_notices = (Notice(_describe_attachment(source, before, after, attached)), *attached.notices)
    notices = (
        replace(each, topic=Topic.VERTEX_TABLE)
        for each in new_notices
        if each.topic not in DERIVED_TOPICS
    )
    earlier = (notice for notice in study.notices if notice.topic is not Topic.VERTEX_TABLE)
    positions = attached.network.positions
    if positions is not None and before.deleted:
        # Deleted identifiers have no row, so each borrows that of a kept one next to it.
        positions = positions[(np.cumsum(_is_kept(before)) - 1).clip(0)]
    return replace(
        study,
        scenario=scenario.changed(people=after),
        notices=(*notices, *earlier),
        table=TableImport(source, options, before, after),
        positions=study.positions if positions is None else positions,
    )


def identifiers(scenario: Scenario) -> Network:
    """Returns the undeleted identifiers, aliases too, as a network without ties, for matching."""
    people = scenario.people
    no_ties = np.empty((0, 2), np.int64), np.empty(0)
    everyone = Network(people.ids, people.labels, people.weights, *no_ties, people.attributes)
    return everyone.induced(np.flatnonzero(_is_kept(people)))


def _is_kept(people: People) -> Bools:
    """Returns a mask of the identifiers whose person is not deleted."""
    return np.asarray(people.exists[people.owners])


def _with_table_values(people: People, given: Network) -> People:
    """Returns `people` with the labels of `given`, and its non-blank weights and attributes.

    `given` has the vertices that `identifiers` returns.
    """
    indices = np.flatnonzero(_is_kept(people)).tolist()
    weights = zip(indices, given.weights.tolist(), strict=True)
    people = people.with_weights({at: each for at, each in weights if not np.isnan(each)})
    for name, column in given.attributes.items():
        texts = {at: text for at, text in zip(indices, column, strict=True) if text}
        # An alias's own value stays beside the one that is given for the person.
        overruled = people.overruled - {(at, name) for at in texts}
        people = replace(people.with_attribute(name, texts), overruled=overruled)
    people = people.with_labels(dict(zip(indices, given.labels, strict=True)))
    return replace(people, name_title=given.name_title or people.name_title)


def without_vertex_table(study: Study) -> Study:
    """Reverts the names, weights and attributes that the last table set, unless edited since.

    The table's positions and notices, and `study.table` itself, are left as they are.
    """
    if study.table is None:
        return study
    now, before, after = study.scenario.people, study.table.before, study.table.after
    blanks = ("",) * before.size
    attributes = {
        name: _reverted(
            column, before.attributes.get(name, blanks), after.attributes.get(name, blanks)
        )
        for name, column in now.attributes.items()
    }
    from_table = after.attributes.keys() - before.attributes.keys()
    weights = _reverted(now.weights.tolist(), before.weights.tolist(), after.weights.tolist())
    people = replace(
        now,
        labels=_reverted(now.labels, before.labels, after.labels),
        weights=np.array(weights),
        attributes={
            name: column
            for name, column in attributes.items()
            if any(column) or name not in from_table
        },
        overruled=(now.overruled - (after.overruled - before.overruled)),
    )
    return replace(study, scenario=study.scenario.changed(people=people))


def _reverted(
    now: Sequence[_Cell], before: Sequence[_Cell], after: Sequence[_Cell]
) -> tuple[_Cell, ...]:
    """Returns `now` with the value from `before` in each cell that still has that from `after`.

    `now` is longer where people were added since.
    """
    cells = zip(now, before, after, strict=False)
    return (*(old if cell == new else cell for cell, old, new in cells), *now[len(before) :])


def _describe_attachment(
    source: Source, before: People, after: People, attached: Attachment
) -> str:
    """Writes the notice that a table was attached, and how many weights it changed."""
    start = f"Attached {source.name} to the network as a table of people."
    if not attached.has_weights:
        return f"{start} It gave no weights: none of its columns was taken for them."
    changed = int((after.pooled_weights != before.pooled_weights)[before.exists].sum())
    return f"{start} It changed {changed:,} of {counted(int(before.exists.sum()), 'weight')}."
