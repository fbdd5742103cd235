"""Ranks a study, or each of its periods, and gathers the columns that the flags ask for."""

import argparse
from dataclasses import replace

from shapley_gui.cli.stderr import last_until_interrupt, print_stderr
from shapley_gui.errors import ShapleyError
from shapley_gui.exports.ranked_table import Extras, table_columns, table_rows
from shapley_gui.formats.syntax.spreadsheet_text import CsvStyle, rows_as_text
from shapley_gui.notices import listing
from shapley_gui.progress import Progress
from shapley_gui.questions.between import Link, about_the_link, who_links
from shapley_gui.questions.how_sure import Robustness, how_sure
from shapley_gui.questions.how_sure_sentences import assumptions, what_doubt_means, who_stays
from shapley_gui.questions.over_time import (
    OverTime,
    each_period,
    periods_in,
    what_changed,
    with_period,
)
from shapley_gui.questions.subgroups import about_the_pattern, find_subgroups
from shapley_gui.ranking.centrality import centralities
from shapley_gui.ranking.inspection import fractions
from shapley_gui.ranking.ranker import Ranker, last
from shapley_gui.ranking.ranking import Ranking
from shapley_gui.study.query.searchable import with_identifier
from shapley_gui.study.scenario import Scenario
from shapley_gui.study.study import Study


def extras_for(
    arguments: argparse.Namespace, study: Study, ranking: Ranking, progress: Progress
) -> Extras:
    subgroups = None
    if arguments.subgroups:
        subgroups = find_subgroups(study.scenario, study.options.seed, progress)
        print_stderr(about_the_pattern(subgroups))
    return Extras(
        fractions(ranking, progress) if arguments.fractions else None,
        _how_sure(study, ranking, progress) if arguments.runs else None,
        centralities(ranking.division, progress) if arguments.details else None,
        subgroups=subgroups,
        link=_link(arguments.between, study, progress) if arguments.between else None,
    )


def _how_sure(study: Study, ranking: Ranking, progress: Progress) -> Robustness:
    found = last_until_interrupt(how_sure(study, ranking, progress))
    print_stderr(
        who_stays(found, study.network.labels), assumptions(found), what_doubt_means(found)
    )
    return found


def _link(names: list[str], study: Study, progress: Progress) -> Link:
    one, other = two_people(study.scenario, names)
    link = last_until_interrupt(
        who_links(study.scenario, (one, other), study.options.seed, progress)
    )
    print_stderr(about_the_link(link, study.network.labels))
    return link


def two_people(scenario: Scenario, names: list[str]) -> list[int]:
    """Each by an id, or else by a name that is theirs alone."""
    people, found = scenario.people, []
    for name in names:
        exact = [int(people.owners[people.ids.index(name)])] if name in people.ids else []
        fitting = exact or (with_identifier(people, name) & people.exists).nonzero()[0].tolist()
        fitting = fitting or people.named(name)
        if len(fitting) != 1 or not people.exists[fitting[0]]:
            ids = listing([people.ids[each] for each in fitting])
            cause = (
                f"Several have that name: give one of {ids}"
                if len(fitting) > 1
                else "Nobody has that id or name"
            )
            raise ShapleyError(f"--between “{name}”: {cause}.")
        found += fitting
    if found[0] == found[1]:
        raise ShapleyError("--between needs two different people.")
    return found


def over_time_csv(
    arguments: argparse.Namespace, study: Study, style: CsvStyle, progress: Progress
) -> str:
    """A column that only some periods have, such as an error, is empty for the others."""
    periods, measure = periods_in(study), study.options.measure
    found = OverTime(study.scenario, periods, study.splitting.is_cumulative, measure, ())
    names: dict[str, None] = {}
    rows: list[dict[str, str]] = []
    for at, then in enumerate(each_period(study, periods)):
        share = progress.part(at / len(periods.each), (at + 1) / len(periods.each))
        ranking = last(Ranker().rank(then, share))
        found = with_period(found, ranking)
        if not then.scenario.listed.any():
            continue
        if arguments.runs or arguments.subgroups or arguments.between:
            print_stderr(f"{periods.each[at].title}:")
        extras = replace(extras_for(arguments, then, ranking, share), period=periods.each[at].key)
        columns = table_columns(ranking, measure, extras)
        titles = [column.name for column in columns]
        names |= dict.fromkeys(titles)
        rows += [
            dict(zip(titles, row, strict=True)) for row in table_rows(ranking, measure, columns)
        ]
    if not rows:
        raise ShapleyError(f"No record falls in a period of {periods.column}.")
    print_stderr(what_changed(found, study.network.labels))
    table = [list(names), *([row.get(name, "") for name in names] for row in rows)]
    return rows_as_text(table, style.separator, style.decimal_mark)
