"""Reads files into a study: a network or project, more ties, a table of people, a decomposition."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from shapley_gui.decomposition.validate import find_flaw
from shapley_gui.errors import InputError
from shapley_gui.formats.graphs.line_based.pace import read_decomposition
from shapley_gui.formats.options import ReadOptions, Repeats, TableKind
from shapley_gui.formats.reading import Reading, read_network
from shapley_gui.formats.source import Source
from shapley_gui.formats.syntax.names import fold_case
from shapley_gui.formats.vertex_table import Attachment, attach_vertex_table
from shapley_gui.network import Bools, Network
from shapley_gui.notices import Notice, Topic, counted
from shapley_gui.progress import Progress
from shapley_gui.records import Records
from shapley_gui.study.case_notices import DERIVED_TOPICS
from shapley_gui.study.files.more_ties import add_records
from shapley_gui.study.people import People
from shapley_gui.study.project.reading import is_project, read_project
from shapley_gui.study.scenario import Scenario
from shapley_gui.study.study import Study, TableImport

UNTITLED = "Untitled"
PASTED = "Pasted table"
"""The name of a source that came from the clipboard."""

_Cell = TypeVar("_Cell")


@dataclass(frozen=True)
class Origin:
    """How a network was read, so that it can be read again with other choices."""

    source: Source
    options: ReadOptions
    reading: Reading


def open_study(
    source: Source, options: ReadOptions, progress: Progress
) -> tuple[Study, Origin | None]:
    """Opens a network file or a project. Returns the study and, for a network, how it was read."""
    if is_project(source):
        study = read_project(source)
        return replace(study, name=source.name) if study.name == UNTITLED else study, None
    reading = read_network(source, options, progress)
    records = _records_of(reading, source)
    scenario = replace(
        Scenario.of(reading.network, records),
        repeats=Repeats.SUM if records.are_events else options.repeats or Repeats.LARGEST,
        date_order=options.dates,
        telephones=options.telephones,
    )
    positions, notices = reading.network.positions, reading.notices
    study = Study(source.name, scenario, scenario, positions=positions, notices=notices)
    if reading.decomposition is not None:
        if flaw := find_flaw(reading.network, reading.decomposition):
            notice = Notice(f"The decomposition in the file is not used. {flaw}")
            study = replace(study, notices=(*study.notices, notice))
        else:
            study = replace(study, decomposition=reading.decomposition)
    return study, Origin(source, options, reading)


def _records_of(reading: Reading, source: Source) -> Records:
    """Returns the records that a file listed, or else one for each of its ties."""
    return Records.of(reading.network, source.name) if reading.records is None else reading.records


def with_decomposition(study: Study, source: Source) -> Study:
    """Loads a .td file as the study's tree decomposition. Refuses one that does not fit."""
    decomposition = read_decomposition(source, study.network)
    if flaw := find_flaw(study.scenario.active, decomposition):
        raise InputError(
            source.name,
            "",
            f"This is not a tree decomposition of {study.name}. {flaw}",
            "Choose the file that was made for this network, or go without: one is found for you.",
        )
    return replace(study, decomposition=decomposition)


def with_vertex_table(
    study: Study,
    source: Source,
    options: ReadOptions,
    progress: Progress,
    *,
    need_weights: bool = False,
) -> Study:
    """Attaches a table of people, which gives names, weights, attributes and positions.

    Its notices replace those of an earlier table. `need_weights` refuses a table without weights.
    """
    before, scenario = study.scenario.people, study.scenario
    options = replace(options, telephones=options.telephones or scenario.telephones)
    # What the table does not give stays NaN or empty, and so can be told from what it does.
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
        positions = positions[(np.cumsum(_is_kept(before)) - 1).clip(0)]
    return replace(
        study,
        scenario=scenario.changed(people=after),
        notices=(*notices, *earlier),
        table=TableImport(source, options, before, after),
        positions=study.positions if positions is None else positions,
    )


def identifiers(scenario: Scenario) -> Network:
    """Returns all identifiers, aliases too, as a network without ties to match a table to."""
    people = scenario.people
    no_ties = np.empty((0, 2), np.int64), np.empty(0)
    everyone = Network(people.ids, people.labels, people.weights, *no_ties, people.attributes)
    return everyone.induced(np.flatnonzero(_is_kept(people)))


def _is_kept(people: People) -> Bools:
    """Returns a mask of the identifiers whose person is not deleted."""
    return np.asarray(people.exists[people.owners])


def _with_table_values(people: People, given: Network) -> People:
    """Copies the labels, and the weights and attributes that are not blank, from `given`.

    `given` has the vertices of `identifiers`.
    """
    places = np.flatnonzero(_is_kept(people)).tolist()
    weights = zip(places, given.weights.tolist(), strict=True)
    people = people.with_weights({at: each for at, each in weights if not np.isnan(each)})
    for name, column in given.attributes.items():
        texts = {at: text for at, text in zip(places, column, strict=True) if text}
        # An alias's own value stays beside the one that is given for the person.
        overruled = people.overruled - {(at, name) for at in texts}
        people = replace(people.with_attribute(name, texts), overruled=overruled)
    people = people.with_labels(dict(zip(places, given.labels, strict=True)))
    return replace(people, name_title=given.name_title or people.name_title)


def with_more_ties(study: Study, source: Source, options: ReadOptions, progress: Progress) -> Study:
    """Adds the records of a second file or of pasted rows. A project gives its active records."""
    is_pasted = source.name == PASTED
    options = replace(options, telephones=options.telephones or study.scenario.telephones)
    if is_project(source):
        reading = _as_reading(read_project(source).scenario)
    else:
        reading = read_network(source, options, progress)
    added, summary = add_records(
        replace(study.scenario, telephones=options.telephones),
        reading.network,
        _records_of(reading, source),
        "Pasting" if is_pasted else source.name,
        is_pasted=is_pasted,
    )
    scenario = added.with_repeats(options.repeats) if options.repeats else added
    new_notices = [
        replace(notice, text=f"{source.name}: {notice.text}", topic=Topic.MORE_TIES)
        for notice in reading.notices
        if notice.topic not in DERIVED_TOPICS
    ]
    # Only the newest addition can be read again with other choices.
    earlier = [
        replace(notice, topic=Topic.GENERAL) if notice.topic is Topic.MORE_TIES else notice
        for notice in study.notices
    ]
    return replace(study, scenario=scenario, notices=(summary, *new_notices, *earlier))


def _as_reading(scenario: Scenario) -> Reading:
    """Returns a scenario's active people and records as if they were read from a file.

    A strength that was typed over a tie goes to the tie's first record.
    """
    present, own = np.flatnonzero(scenario.present), scenario.records
    is_gone = np.isin(own.pair, list(scenario.removed_pairs))
    counts = (
        scenario.in_scope.records & scenario.active_ties[scenario.tie_of_pair[own.pair]] & ~is_gone
    )
    kept = replace(own, strengths=scenario.in_scope.strengths).only(counts)
    ties = scenario.tie_of_pair[kept.pair]
    strengths = np.where(scenario.ties.is_typed[ties], np.nan, kept.strengths)
    firsts = np.unique(ties, return_index=True)[1]
    firsts = firsts[scenario.ties.is_typed[ties[firsts]]]
    strengths[firsts] = scenario.network.strengths[ties[firsts]]
    ends = np.searchsorted(present, scenario.people.owners[kept.ends()])
    records = replace(
        Records.listed(ends, strengths, kept.columns), files=kept.files, marks=kept.marks
    )
    return Reading(scenario.active.induced(present), (), "project", False, records=records)


def options_for_pasted_ties(study: Study, text: str) -> ReadOptions:
    """Returns how to read pasted rows as ties.

    A few rows tell little about their header. So the first is taken for a tie if it is the only
    one, or if it names someone known.
    """
    ends = text.strip("\r\n").splitlines()[0].split("\t")[:2]
    known = {fold_case(name) for name in (*study.network.labels, *study.network.ids)}
    is_tie = "\n" not in text.strip() or any(fold_case(end) in known for end in ends)
    return ReadOptions(kind=TableKind.EDGES, separator="\t", header_row=0 if is_tie else None)


def without_vertex_table(study: Study) -> Study:
    """Undoes what the last table of people changed, but nothing that was edited since."""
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
    """Words the notice that a table was attached, and how many weights it changed."""
    start = f"Attached {source.name} to the network as a table of people."
    if not attached.has_weights:
        return f"{start} It gave no weights: none of its columns was taken for them."
    changed = int((after.pooled_weights != before.pooled_weights)[before.exists].sum())
    return f"{start} It changed {changed:,} of {counted(int(before.exists.sum()), 'weight')}."
