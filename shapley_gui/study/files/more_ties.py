"""Adds the records of a second file, or of pasted rows, to the open case.

An identifier is a name, number or account in the records; several may belong to one person, their
owner. A record links two identifiers, and a tie combines all records between two people. A scenario
is the open case after the user's edits, and its scope is the query that limits which records count.
`more` is what was read, and `numbers` maps each of its vertices to an identifier's index in the
scenario.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from shapley_gui.errors import InputError
from shapley_gui.formats.limits import MAX_TIES, MAX_VERTICES
from shapley_gui.formats.syntax.names import fold_case, name_key
from shapley_gui.formats.syntax.telephones import same_telephones
from shapley_gui.network import Ints, Network
from shapley_gui.notices import Notice, Topic, counted, listing
from shapley_gui.records import Records, TextColumn
from shapley_gui.study.query.searchable import CERTAINTY, FILE
from shapley_gui.study.scenario import Scenario
from shapley_gui.study.timeline import is_dated

RECORDS, STATE = "Records", "State"
_DERIVED_COLUMNS = (RECORDS, STATE, CERTAINTY, FILE)
"""Columns that come along when rows of the Ties tab are copied, and are no part of a record."""


def add_records(
    scenario: Scenario, more: Network, records: Records, file: str, *, is_pasted: bool
) -> tuple[Scenario, Notice]:
    """Adds `records`, whose ends are the vertices of `more`. Returns the result and a notice.

    People are matched by name, id or telephone, and the others are added. Removed people and ties
    stay removed. A file is more evidence, and all its records count. Pasted rows are an edit: one
    that says nothing new about a tie adds no record, and only sets the strength. Raises InputError,
    which names `file`, if a name is ambiguous or the result is too large.
    """
    numbers = _match_identifiers(scenario, more, records, file)
    grown = _with_newcomers(scenario, more, numbers)
    records = replace(records, columns=_under_known_titles(scenario.records, records, is_pasted))
    if is_pasted:
        grown, records = _without_repetitions(grown, records, numbers)
    if grown.people.size > MAX_VERTICES or len(grown.records) + len(records) > MAX_TIES:
        cause = f"Together they have over {MAX_VERTICES:,} people or {MAX_TIES:,} records."
        raise InputError(file, "", cause, "Add only the part that you need.")
    grown = grown.with_records(grown.records.followed_by(records, numbers))
    newcomers = grown.people.labels[scenario.people.size :]
    text = _describe_addition(scenario, grown.with_repeats(grown.repeats), file, newcomers)
    return grown, Notice(text, Topic.MORE_TIES, newcomers)


def _describe_addition(before: Scenario, after: Scenario, file: str, names: tuple[str, ...]) -> str:
    """Says how many records, ties and new `names` were added, and how many do not count.

    Those are the ties that the user has removed, and the records outside the scope.
    """
    whole, added = after.unscoped, np.arange(len(before.records), len(after.records))
    ties = whole.tie_of_pair[whole.records.pair[added]]
    ties = np.unique(ties[ties >= 0])
    new = int(whole.ties_added_since(before).sum())
    text = f"{file} added {counted(new, 'tie')}"
    if len(added) != new:
        text = f"{file} added {counted(len(added), 'record')}, which gave {counted(new, 'new tie')}"
    if names:
        text += f" and {counted(len(names), 'new name')} ({listing(names, 3)})"
    if removed := int((~whole.active_ties[ties]).sum()):
        text += f". Left out as removed: {counted(removed, 'tie')}"
    if outside := int((whole.in_scope.records & ~after.in_scope.records)[added].sum()):
        text += f". Outside the scope: {counted(outside, 'record')}"
    return f"{text}."


def _with_newcomers(scenario: Scenario, more: Network, numbers: Ints) -> Scenario:
    """Returns the scenario with the vertices of `more` added that have -1 in `numbers`.

    Overwrites each -1 with the new index. Also fills empty attributes of known people from `more`.
    """
    new = np.flatnonzero(numbers < 0).tolist()
    numbers[new] = scenario.people.size + np.arange(len(new))
    people = scenario.people.with_more(
        [more.ids[each] for each in new],
        [more.labels[each] for each in new],
        more.weights[new].tolist(),
    )
    attributes = dict(people.attributes)
    for name, texts in more.attributes.items():
        column = list(attributes.get(name, ("",) * people.size))
        for identifier, text in zip(numbers.tolist(), texts, strict=True):
            column[identifier] = column[identifier] or text
        attributes[name] = tuple(column)
    return replace(scenario, people=replace(people, attributes=attributes))


def _match_identifiers(scenario: Scenario, more: Network, records: Records, file: str) -> Ints:
    """Returns for each vertex of `more` the index of its known identifier, or -1 for a new one.

    Names come before ids, since two files may each number their people from 1. An id or telephone
    number is tried where one of the two sides has no name, or where the name is shared. Raises
    InputError if a vertex matches several people.
    """
    people = scenario.people
    by_name, by_id = defaultdict(set), defaultdict(set)
    for at, (label, identifier) in enumerate(zip(people.labels, people.ids, strict=True)):
        if at not in people.deleted:
            by_name[name_key(label)].add(at)
            by_id[name_key(identifier)].add(at)
    titles = (*scenario.records.end_titles, *records.end_titles)
    telephones = same_telephones(people.ids, more.ids, titles, scenario.telephones)
    numbers = np.full(more.size, -1, dtype=np.int64)
    for vertex, (label, identifier) in enumerate(zip(more.labels, more.ids, strict=True)):
        found = by_name[name_key(label)]
        same_id = by_id[name_key(identifier)] or set(telephones[vertex]) - people.deleted
        if len(found) > 1:
            found = found & same_id or found
        elif not found:
            found = {
                at for at in same_id if label == identifier or people.labels[at] == people.ids[at]
            }
        if len(owners := {people.merged.get(each, each) for each in found}) > 1:
            cause = f"“{label}” could be any of {len(owners)} people in the open network."
            raise InputError(file, "", cause, "Rename them there so that they differ, or use ids.")
        numbers[vertex] = min(found & owners or found, default=-1)
    return numbers


def _under_known_titles(known: Records, more: Records, is_pasted: bool) -> Mapping[str, TextColumn]:
    """Returns the columns of `more`, each renamed to the known column that holds the same thing.

    That lets one query cover "Date" and "Datum". Titles are matched ignoring case; failing that, a
    date column or an untitled one ("Column 3") is matched by its contents. Pasted rows lose the
    derived columns.
    """
    titles = {fold_case(title): title for title in known.columns}
    columns = {
        titles.get(fold_case(title), title): column
        for title, column in more.columns.items()
        if title in known.columns or not (is_pasted and title in _DERIVED_COLUMNS)
    }
    unmatched = [title for title in columns if title not in known.columns]
    for title in unmatched:
        column, is_untitled = columns[title], title.startswith("Column ")
        free = {name: each for name, each in known.columns.items() if name not in columns}
        dated = [name for name, each in free.items() if is_dated(name, each)]
        if is_dated(title, column):  # If each side has one unmatched date column, they match.
            is_only_dated = (
                sum(is_dated(each, columns[each]) for each in unmatched if each in columns) == 1
            )
            targets = dated if is_untitled or (is_only_dated and len(dated) == 1) else []
            targets = targets or ["Date"] * (is_untitled and "Date" not in columns)
        else:  # An untitled column goes to a free one, by preference one with a value in common.
            values = set(column.texts) - {""}
            others = [name for name in free if name not in dated and is_untitled]
            targets = sorted(others, key=lambda name: values.isdisjoint(free[name].texts))
        if targets:
            columns = {
                targets[0] if name == title else name: each for name, each in columns.items()
            }
    return columns


def _without_repetitions(
    scenario: Scenario, pasted: Records, numbers: Ints
) -> tuple[Scenario, Records]:
    """Drops the pasted rows that only repeat a tie or a record, and applies their strengths.

    Returns (the scenario with those strengths, the remaining rows with an empty file name).
    """
    own, (order, starts) = scenario.records, scenario.records_by_tie
    rows = own.rows_of(scenario.people.owners[numbers[pasted.ends()]])
    is_new = np.ones(len(pasted), np.bool_)
    tie_strengths: dict[int, float | None] = {}
    record_strengths = own.strengths.copy()
    for at in np.flatnonzero(rows >= 0).tolist():
        row, strength = int(rows[at]), float(pasted.strengths[at])
        if not scenario.listed_ties[row]:
            continue
        cells = {title: column[at] for title, column in pasted.columns.items() if column[at]}
        tie_records = order[starts[row] : starts[row + 1]].tolist()
        same = [
            record
            for record in tie_records
            if all(
                title in own.columns and own.columns[title][record] == cells[title]
                for title in cells
            )
        ]
        if all(scenario.tie_text(title, row) == text for title, text in cells.items()):
            # The row repeats the whole tie.
            is_new[at] = False
            if not np.isnan(strength) and strength != scenario.network.strengths[row]:
                tie_strengths.setdefault(row, strength)
        elif same:  # The row repeats some of the tie's records.
            is_new[at] = False
            if len(same) == 1 and not np.isnan(strength):
                record_strengths[same[0]] = strength
    edited = replace(scenario, records=replace(own, strengths=record_strengths)).with_strengths(
        tie_strengths
    )
    return edited, replace(pasted, files=TextColumn.filled("", len(pasted))).only(is_new)
