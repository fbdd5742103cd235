"""Makes a study of the files and the flags that `shapley-rank` was given.

A `Study` is a network with all the options for its analysis. Its `Scenario` holds the people and
the records behind the ties, with the scope: the query that says which of them count.
"""

import argparse
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from shapley_gui.cli.stderr import print_stderr
from shapley_gui.errors import InputError, ShapleyError
from shapley_gui.formats.options import ReadOptions
from shapley_gui.formats.source import Source
from shapley_gui.notices import Topic, listing
from shapley_gui.progress import Progress
from shapley_gui.study.edits.merging import column_called, merge_groups, sharing_a_value
from shapley_gui.study.files.opening import open_study, with_decomposition
from shapley_gui.study.files.people_table import with_vertex_table
from shapley_gui.study.options import Options
from shapley_gui.study.query.syntax import parse
from shapley_gui.study.question_settings import BreakUpSettings, Perturbation
from shapley_gui.study.scenario import Scenario, Scope
from shapley_gui.study.scope.periods import Splitting, Step
from shapley_gui.study.scope.scoping import with_date_order, with_scope
from shapley_gui.study.study import Study

_MAX_COLUMNS_LISTED = 12
_VERTEX_TABLE_ONLY = ("id_column", "weight_column")
"""The fields of `ReadOptions` that apply only to a table of people."""
_PER_FILE_OPTIONS = ("sheet", "encoding", "separator", "decimal", "header_row")
"""The fields with two flags: --sheet for the network, and --weights-sheet for a table of people."""


def study_from(arguments: argparse.Namespace, progress: Progress) -> Study:
    """Returns the study of the network or project file, with the other files and the flags applied.

    The --weights-* and column flags describe the --weights file, or without one the --people file.
    """
    reading = _given_fields(arguments, ReadOptions)
    columns = {name: reading.pop(name, None) for name in _VERTEX_TABLE_ONLY}
    study, _ = open_study(Source.from_path(arguments.file), ReadOptions(**reading), progress)
    choices = {name: getattr(arguments, f"weights_{name}") for name in _PER_FILE_OPTIONS}
    table = ReadOptions(**columns, **choices, telephones=arguments.telephones)
    if arguments.people:
        guessed = ReadOptions(telephones=arguments.telephones)
        options = guessed if arguments.weights else table
        try:
            study = _with_table(study, arguments.people, options, progress, need_weights=False)
        except InputError as error:
            if arguments.weights:  # The flags would then describe the other file.
                error.options = ()
            raise
    if arguments.weights:
        study = _with_table(study, arguments.weights, table, progress, need_weights=True)
    elif any(columns.values()) and not arguments.people:
        raise ShapleyError(
            "--id-column and --weight-column describe a file. Give it by --weights or --people."
        )
    study = replace(study, scenario=_with_record_flags(arguments, study.scenario))
    if arguments.decomposition:
        study = with_decomposition(study, Source.from_path(arguments.decomposition))
    return replace(
        study,
        options=replace(study.options, **_given_fields(arguments, Options)),
        perturbation=replace(study.perturbation, **_given_fields(arguments, Perturbation)),
        splitting=Splitting(
            arguments.over, arguments.step and Step(arguments.step), arguments.cumulative
        ),
        removal=BreakUpSettings(arguments.best_group or 1),
    )


def _with_record_flags(arguments: argparse.Namespace, scenario: Scenario) -> Scenario:
    """Returns the scenario after --repeats, --dates, --merge-by and --where.

    They override a project's choices. --merge-by prints who was merged. Raises ShapleyError if
    --where names no column.
    """
    # Records of shared events, from a two-mode table, are always added up.
    if arguments.repeats not in (None, scenario.repeats) and not scenario.records.are_events:
        scenario = scenario.with_repeats(arguments.repeats)
    if arguments.dates:
        scenario = with_date_order(scenario, arguments.dates)
    if arguments.merge_by is not None:
        column = column_called(scenario, arguments.merge_by)
        groups = sharing_a_value(scenario, column)
        count = sum(map(len, groups.values()))
        text = f"Merged {count:,} who share their {column} into {listing(list(groups))}."
        print_stderr(text if groups else f"No two people share a value of {column}.")
        scenario = merge_groups(scenario, groups) if groups else scenario
    if arguments.where is None:
        return scenario
    _, column_terms = parse(arguments.where, scenario.searchable.titles)
    if not column_terms and ":" not in arguments.where:
        raise ShapleyError(
            f'--where “{arguments.where}” names no column. Write it as "COLUMN: VALUE". '
            f"The columns are {listing(scenario.searchable.titles, _MAX_COLUMNS_LISTED)}."
        )
    return with_scope(scenario, Scope(arguments.where))


def _with_table(
    study: Study, path: Path, options: ReadOptions, progress: Progress, *, need_weights: bool
) -> Study:
    """Returns the study with the attributes and weights from the table of people at `path`.

    With `need_weights` the table must have a weight column. An InputError is raised again with its
    options renamed, so that the message suggests --weights-sheet rather than --sheet.
    """
    try:
        source = Source.from_path(path)
        # Attaching a table drops the VERTEX_TABLE notices, so an earlier table's get another topic.
        earlier = (
            replace(notice, topic=Topic.GENERAL)
            if notice.topic is Topic.VERTEX_TABLE and study.table
            else notice
            for notice in study.notices
        )
        study = replace(study, notices=tuple(earlier))
        return with_vertex_table(study, source, options, progress, need_weights=need_weights)
    except InputError as error:
        error.options = tuple(
            f"weights_{name}" if name in _PER_FILE_OPTIONS else name for name in error.options
        )
        raise


def _given_fields(
    arguments: argparse.Namespace, kind: type[ReadOptions | Options | Perturbation]
) -> dict[str, Any]:
    """Returns the values of the flags that were given and are fields of this dataclass."""
    values = {field.name: getattr(arguments, field.name) for field in fields(kind)}
    return {name: value for name, value in values.items() if value is not None}
