"""The user's edits to the document, each a named step of Undo, and queries on what can be edited.

A `Scenario` is the data with the user's edits. A record is one row of data about two people, and a
tie combines all the records of a pair. Removing is a what-if, which can be restored; deleting
corrects a mistake. The scope is a query that limits what is analysed, and `listed` marks the people
within it. An impossible edit raises ShapleyError.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from shapley_gui.errors import ShapleyError
from shapley_gui.formats.options import DateOrder, Repeats
from shapley_gui.formats.syntax.names import fold_case
from shapley_gui.games import Game
from shapley_gui.notices import Topic, bidi_isolated, counted, tie_between
from shapley_gui.records import Certainty
from shapley_gui.study.edits import record_edits
from shapley_gui.study.edits.merging import merge, merge_groups
from shapley_gui.study.scenario import Scenario, Scope
from shapley_gui.study.scope.filtering import people_query
from shapley_gui.study.scope.scoping import scope_title, with_scope
from shapley_gui.ui.common import formatting
from shapley_gui.ui.state.document import Document, Selection


def set_weights(document: Document, weights: Mapping[int, float]) -> None:
    scenario, old = document.study.scenario, document.study.network.weights
    if changed := {vertex: new for vertex, new in weights.items() if new != old[vertex]}:
        whose = _describe(document, Selection(frozenset(changed)))
        _apply(document, f"Set the weight of {whose}", scenario.with_weights(changed))


def set_strengths(
    document: Document,
    of_ties: Mapping[int, float | None],
    of_records: Mapping[int, float] | None = None,
) -> None:
    """Sets the strengths of ties and records. None resets a tie to the strength of its records."""
    scenario = document.study.scenario
    ties = {row: new for row, new in of_ties.items() if new != scenario.network.strengths[row]}
    records = {
        at: new for at, new in (of_records or {}).items() if new != scenario.records.strengths[at]
    }
    if ties or records:
        whose = _describe(document, Selection(ties=frozenset(ties), records=frozenset(records)))
        scenario = record_edits.with_record_strengths(scenario, records) if records else scenario
        _apply(document, f"Set the strength of {whose}", scenario.with_strengths(ties))


def removable(document: Document) -> Selection:
    """Returns the selected people and ties that are not removed."""
    scenario, chosen = document.study.scenario, document.selection
    return Selection(
        chosen.vertices - scenario.removed_vertices, chosen.ties - scenario.removed_ties
    )


def restorable(document: Document) -> Selection:
    """Returns the selected people and ties that are removed."""
    scenario, chosen = document.study.scenario, document.selection
    return Selection(
        chosen.vertices & scenario.removed_vertices, chosen.ties & scenario.removed_ties
    )


def remove_selected(document: Document) -> None:
    if (chosen := removable(document)) != Selection():
        scenario = document.study.scenario.removing(chosen.vertices, chosen.ties)
        _apply(document, f"Remove {_describe(document, chosen)}", scenario)


def restore_selected(document: Document) -> None:
    if (chosen := restorable(document)) != Selection():
        scenario = document.study.scenario.restoring(chosen.vertices, chosen.ties)
        _apply(document, f"Restore {_describe(document, chosen)}", scenario)


def restore_all(document: Document) -> None:
    whole = replace(document.study.scenario, removed_people=frozenset(), removed_pairs=frozenset())
    _apply(document, "Restore everything", whole)


def records_in(document: Document, chosen: Selection) -> list[int]:
    """Returns the records that a selection holds, and those of its ties."""
    return sorted(chosen.records.union(document.study.scenario.records_of(chosen.ties).tolist()))


def delete_selected(document: Document) -> None:
    scenario, chosen = document.study.scenario, document.selection
    without = record_edits.deleting(scenario, chosen.vertices, records_in(document, chosen))
    _apply(document, f"Delete {_describe(document, chosen)}", without)


def set_scope(document: Document, scope: Scope) -> None:
    study = document.study
    if scope != study.scenario.scope:
        scenario = with_scope(study.scenario, scope)
        text = f"Analyse {f'only {scope_title(scenario)}' if scope else 'everything'}"
        document.edit(text, replace(study, scenario=scenario), needs_saving=False)


def scope_to_selected(document: Document) -> None:
    """Sets the scope to the selected people.

    The present scope is kept beside that if it is only about records, and is otherwise replaced.
    """
    scenario = document.study.scenario
    records = str(scenario.scope) if not scenario.in_scope.is_about_people else ""
    people = people_query(scenario, document.selection.vertices)
    set_scope(document, Scope(f"{records} {people}".strip()))


def set_rules(document: Document, repeats: Repeats, date_order: DateOrder | None) -> None:
    """Sets how repeated records make one strength, and how a date such as 03/04 is read."""
    scenario = document.study.scenario
    if (repeats, date_order) != (scenario.repeats, scenario.date_order):
        what = "the rule for repeats" if repeats != scenario.repeats else "how dates are read"
        changed = replace(scenario, date_order=date_order).with_repeats(repeats)
        _apply(document, f"Change {what}", changed)


def add_person(document: Document, name: str, weight: float) -> None:
    """Adds a person, and selects them."""
    scenario = document.study.scenario.with_person(name, weight)
    _apply(document, f"Add {scenario.network.labels[-1]}", scenario)
    document.select_vertex(scenario.people.size - 1)


def add_tie(
    document: Document,
    one: int | str,
    other: int | str,
    strength: float = 1.0,
    cells: Mapping[str, str] | None = None,
) -> None:
    """Adds a record between two people, each given as a vertex or as the name of someone new."""
    scenario, ends = document.study.scenario, []
    for end in (one, other):
        if isinstance(end, str):
            scenario, end = scenario.with_person(end), scenario.people.size
        ends.append(end)
    scenario = record_edits.with_record(scenario, ends[0], ends[1], strength, cells)
    labels = scenario.network.labels
    _apply(document, f"Add the tie {tie_between(labels[ends[0]], labels[ends[1]])}", scenario)


def set_record_cells(document: Document, column: str, texts: Mapping[int, str]) -> None:
    """Sets the text of records in one column, which is added if it is new."""
    scenario = document.study.scenario
    now = scenario.records.column(column)
    changed = {record: text for record, text in texts.items() if text != now[record]}
    if changed or column not in scenario.records.columns:
        text = f"Set {column} of {counted(len(changed), 'record')}"
        _apply(document, text, record_edits.with_cells(scenario, column, changed))


def set_record_end(document: Document, record: int, side: int, name: str) -> None:
    """Changes who is at one end of a record, where `side` is 0 or 1.

    `name` is someone's name or identifier, or both as in "Ada [07700900100]".
    """
    scenario = document.study.scenario
    people, wanted = scenario.people, fold_case(name)
    found = people.named(name) or [
        at
        for at, (label, identifier) in enumerate(zip(people.labels, people.ids, strict=True))
        if wanted in (fold_case(label), fold_case(identifier), fold_case(f"{label} [{identifier}]"))
        and at not in people.deleted
    ]
    if len(found) != 1:
        remedy = "Type their id." if found else "Add that person first."
        count = counted(len(found), "person", "people")
        raise ShapleyError(f"“{name.strip()}” names {count}. {remedy}")
    _apply(document, "Correct a record", record_edits.with_end(scenario, record, side, found[0]))


def rename(document: Document, vertex: int, name: str) -> None:
    scenario, before = document.study.scenario.renaming(vertex, name), document.study.network.labels
    if scenario.network.labels != before:
        _apply(document, f"Rename {before[vertex]}", scenario)


def merge_selected(document: Document, kept: int, weight: float) -> None:
    """Merges the selected people into the vertex `kept`, which gets `weight`."""
    study, chosen = document.study, Selection(document.selection.vertices)
    merger = merge(study.scenario, chosen.vertices, kept, weight)
    text = f"Merge {_describe(document, chosen)} into {bidi_isolated(study.network.labels[kept])}"
    _apply(document, text, merger.scenario)
    document.select_vertex(kept)


def merge_each(document: Document, groups: Mapping[str, Sequence[int]]) -> None:
    """Merges each group of people into its first member, who gets the largest weight.

    A group's key is the name or attribute value that they share. If the first member is known only
    by a number, such as a telephone, the merged person is named after that key.
    """
    count = counted(sum(map(len, groups.values())), "person", "people")
    _apply(document, f"Merge {count}", merge_groups(document.study.scenario, groups))


def splittable(document: Document) -> frozenset[int]:
    """Returns the selected people who came from a merger."""
    return document.selection.vertices.intersection(document.study.scenario.people.mergers)


def split_selected(document: Document) -> None:
    """Undoes the mergers of the selected people, and selects the vertices that come out of them."""
    scenario, people = document.study.scenario, splittable(document)
    split = scenario.splitting(people)
    _apply(document, f"Split {_describe(document, Selection(people))}", split)
    freed = (each for person in people for each in scenario.people.identifiers(person))
    document.select(Selection(frozenset(each for each in freed if split.listed[each])))


def set_attribute(document: Document, name: str, texts: Mapping[int, str]) -> None:
    """Sets an attribute's text for some vertices. The attribute is added if it is new."""
    scenario = document.study.scenario.with_attribute(name, texts)
    if name not in document.study.network.attributes:
        _apply(document, f"Add the attribute {name}", scenario)
    elif scenario.network.attributes != document.study.network.attributes:
        _apply(
            document, f"Set {name} of {_describe(document, Selection(frozenset(texts)))}", scenario
        )


def delete_attribute(document: Document, name: str) -> None:
    scenario = document.study.scenario
    without = scenario.changed(people=scenario.people.without_attribute(name))
    _apply(document, f"Delete the attribute {name}", without)


def mark(document: Document, chosen: Selection, certainty: Certainty | None) -> None:
    """Marks the chosen ties and records as certain or doubtful, or with None as ordinary."""
    scenario, records = document.study.scenario, records_in(document, chosen)
    old_marks = scenario.records.marks.cells(np.array(records, np.int64))
    if any(old != (certainty or "") for old in old_marks):
        marked = Selection(ties=chosen.ties, records=chosen.records)
        text = f"Mark {_describe(document, marked)} as {certainty or 'ordinary'}"
        _apply(document, text, record_edits.with_marks(scenario, records, certainty))


def remove_group(document: Document, group: Iterable[int]) -> None:
    """Removes these people as a what-if, whoever is selected."""
    chosen = Selection(frozenset(group))
    without = document.study.scenario.removing(chosen.vertices)
    _apply(document, f"Remove {_describe(document, chosen)}", without)
    document.select(Selection())  # With nothing selected, the Details pane shows the effect.


def rank_by(document: Document, game: Game) -> None:
    study = document.study
    if game is not study.options.game:
        options = replace(study.options, game=game)
        text = f"Rank by {formatting.measure_name(options.measure).lower()}"
        document.edit(text, replace(study, options=options), needs_saving=False)


def pin_baseline(document: Document) -> None:
    """Makes the present state the one that changes of rank are measured against."""
    document.edit("Pin the baseline", replace(document.study, pinned=document.study.scenario))


def unpin_baseline(document: Document) -> None:
    document.edit("Unpin the baseline", replace(document.study, pinned=None))


def drop_decomposition(document: Document) -> None:
    """Drops a tree decomposition that was loaded from a file, so that one is found instead."""
    document.edit("Find a decomposition", replace(document.study, decomposition=None))


def _apply(document: Document, text: str, scenario: Scenario) -> None:
    """Makes `scenario` the document's, in a step of Undo that is called `text`.

    A project of format 2 may have a notice that says whom a filter removed. Once anyone or any tie
    is restored, that is no longer true, and so it is dropped.
    """
    study, before = replace(document.study, scenario=scenario), document.study.scenario
    restored_people = before.removed_people - scenario.removed_people
    if restored_people or before.removed_pairs - scenario.removed_pairs:
        notices = tuple(notice for notice in study.notices if notice.topic is not Topic.FILTER)
        study = study if notices == study.notices else replace(study, notices=notices)
    document.edit(text, study)


def _describe(document: Document, chosen: Selection) -> str:
    """Returns words for a selection, such as "Ada", "3 people" or "Ada and the tie Bo – Cy"."""
    network, parts = document.study.network, []
    if people := chosen.vertices:
        name = bidi_isolated(network.labels[min(people)])
        parts.append(name if len(people) == 1 else counted(len(people), "person", "people"))
    if ties := chosen.ties:
        name = f"the tie {formatting.tie_name(network, min(ties))}"
        parts.append(name if len(ties) == 1 else counted(len(ties), "tie"))
    if chosen.records:
        parts.append(counted(len(chosen.records), "record"))
    return " and ".join(parts)
