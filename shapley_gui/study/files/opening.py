"""Opens a network file or a project as a study, and adds more ties or a decomposition to one.

A study is an open document, and a project is a saved one. Its scenario is the people and records
after the user's edits; a tie combines the records between two people, by the rule `repeats`. The
active people, ties and records are those that are neither removed nor filtered out. A reading is
what a file's parser returned, with notices (messages to the user) on what it guessed.
"""

from dataclasses import dataclass, replace

import numpy as np

from shapley_gui.decomposition.validate import find_flaw
from shapley_gui.errors import InputError
from shapley_gui.formats.graphs.line_based.pace import read_decomposition
from shapley_gui.formats.options import ReadOptions, Repeats, TableKind
from shapley_gui.formats.reading import Reading, read_network
from shapley_gui.formats.source import Source
from shapley_gui.formats.syntax.names import fold_case
from shapley_gui.notices import Notice, Topic
from shapley_gui.progress import Progress
from shapley_gui.records import Records
from shapley_gui.study.case_notices import DERIVED_TOPICS
from shapley_gui.study.files.more_ties import add_records
from shapley_gui.study.project.reading import is_project, read_project
from shapley_gui.study.scenario import Scenario
from shapley_gui.study.study import Study

UNTITLED = "Untitled"
PASTED = "Pasted table"
"""The name of a source that came from the clipboard."""


@dataclass(frozen=True)
class Origin:
    """How a network was read, so that it can be read again with other choices."""

    source: Source
    options: ReadOptions
    reading: Reading


def open_study(
    source: Source, options: ReadOptions, progress: Progress
) -> tuple[Study, Origin | None]:
    """Opens a network file or a project. Returns (the study, its origin or None for a project).

    A tree decomposition in the file is used if it is valid, and otherwise gets a notice.
    """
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
    """Loads a .td file as the study's tree decomposition. Raises InputError if it does not fit."""
    decomposition = read_decomposition(source, study.network)
    if flaw := find_flaw(study.scenario.active, decomposition):
        raise InputError(
            source.name,
            "",
            f"This is not a tree decomposition of {study.name}. {flaw}",
            "Choose the file that was made for this network, or go without: one is found for you.",
        )
    return replace(study, decomposition=decomposition)


def with_more_ties(study: Study, source: Source, options: ReadOptions, progress: Progress) -> Study:
    """Returns the study with the records of a second file or pasted rows, and notices of that.

    A project contributes its active records. `options.repeats`, if given, becomes the study's rule.
    """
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

    Where the user typed a strength over a tie, its first record gets that and the rest get NaN.
    """
    present, own = np.flatnonzero(scenario.present), scenario.records
    is_gone = np.isin(own.pair, list(scenario.removed_pairs))
    is_active = (
        scenario.in_scope.records & scenario.active_ties[scenario.tie_of_pair[own.pair]] & ~is_gone
    )
    kept = replace(own, strengths=scenario.in_scope.strengths).only(is_active)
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
    """Returns the options for reading pasted text as a tab-separated list of ties.

    A few rows are too little to detect a header. So the first row is data (`header_row` 0) if it is
    the only one or names someone known. Otherwise the reader guesses (None).
    """
    ends = text.strip("\r\n").splitlines()[0].split("\t")[:2]
    known = {fold_case(name) for name in (*study.network.labels, *study.network.ids)}
    is_tie = "\n" not in text.strip() or any(fold_case(end) in known for end in ends)
    return ReadOptions(kind=TableKind.EDGES, separator="\t", header_row=0 if is_tie else None)
