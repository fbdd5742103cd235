"""Computes what --robustness, --between, --subgroups and --over add to a ranking.

A `Study` is a network with its options, and its `Scenario` is that network after filters and edits.
People are `listed` if they pass the filter (the scope), and `present` if also not removed. A person
is a vertex number, and may own several ids after a merge.
"""

import argparse
from dataclasses import replace

from shapley_gui.cli.stderr import last_until_interrupt, print_stderr
from shapley_gui.errors import ShapleyError
from shapley_gui.exports.ranked_table import Extras, table_columns, table_rows
from shapley_gui.formats.syntax.spreadsheet_text import CsvStyle, rows_as_text
from shapley_gui.notices import listing
from shapley_gui.progress import Progress
from shapley_gui.questions.between import about_the_link, who_links
from shapley_gui.questions.how_sure import how_sure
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
from shapley_gui.study.people import People
from shapley_gui.study.query.searchable import with_identifier
from shapley_gui.study.scenario import Scenario
from shapley_gui.study.study import Study


def extras_for(
    arguments: argparse.Namespace, study: Study, ranking: Ranking, progress: Progress
) -> Extras:
    """Returns the data for the extra columns that the flags ask for; None for those not asked for.

    The flags are --subgroups, --fractions, --robustness (`runs`), --details and --between.
    Summaries go to standard error.
    """
    scenario, labels, seed = study.scenario, study.network.labels, study.options.seed
    subgroups = robustness = link = None
    if arguments.subgroups:
        subgroups = find_subgroups(scenario, seed, progress)
        print_stderr(about_the_pattern(subgroups))
    exact = fractions(ranking, progress) if arguments.fractions else None
    if arguments.runs:
        robustness = last_until_interrupt(how_sure(study, ranking, progress))
        print_stderr(who_stays(robustness, labels))
        print_stderr(assumptions(robustness), what_doubt_means(robustness))
    scores = centralities(ranking.partition, progress) if arguments.details else None
    if arguments.between:
        ends = _two_people(scenario, arguments.between)
        link = last_until_interrupt(who_links(scenario, ends, seed, progress))
        print_stderr(about_the_link(link, labels))
    return Extras(exact, robustness, scores, subgroups=subgroups, link=link)


def refuse_absent_people(scenario: Scenario, names: list[str]) -> None:
    """Raises ShapleyError unless the names of --between are two different people who are present.

    It is called first, so that a mistake shows before anything is computed.
    """
    for name, person in zip(names, _two_people(scenario, names), strict=True):
        if not scenario.present[person]:
            raise ShapleyError(f"--between “{name}”: this person is removed, or outside the scope.")


def _two_people(scenario: Scenario, names: list[str]) -> tuple[int, int]:
    """Returns the vertices for two ids or names.

    Raises ShapleyError if they are the same person.
    """
    one, other = (_find_person(scenario.people, name) for name in names)
    if one == other:
        raise ShapleyError("--between needs two different people.")
    return one, other


def _find_person(people: People, name: str) -> int:
    """Returns the vertex of the person with this id or name.

    It tries the exact id, then the id in another spelling (case, accents, telephone format), then
    the name. Raises ShapleyError if nobody or several match.
    """
    exact = [int(people.owners[people.ids.index(name)])] if name in people.ids else []
    fitting = exact or (with_identifier(people, name) & people.exists).nonzero()[0].tolist()
    fitting = fitting or people.named(name)
    if len(fitting) > 1:
        ids = listing([people.ids[each] for each in fitting])
        raise ShapleyError(f"--between “{name}”: Several have that name: give one of {ids}.")
    if not fitting or not people.exists[fitting[0]]:
        raise ShapleyError(f"--between “{name}”: Nobody has that id or name.")
    return fitting[0]


def over_time_csv(
    arguments: argparse.Namespace, study: Study, style: CsvStyle, progress: Progress
) -> str:
    """Ranks each period, and returns all the rankings as one CSV table with a column "period".

    A column that only some periods have, such as an error, is empty for the others. Empty periods
    are skipped, and ShapleyError is raised if all are. A summary goes to standard error.
    """
    periods, measure = periods_in(study), study.options.measure
    found = OverTime(study.scenario, periods, study.splitting.is_cumulative, measure, ())
    names: dict[str, None] = {}  # The column titles of all periods, as an ordered set.
    rows: list[dict[str, str]] = []
    for at, in_period in enumerate(each_period(study, periods)):
        share = progress.part(at / len(periods.each), (at + 1) / len(periods.each))
        ranking = last(Ranker().rank(in_period, share))
        found = with_period(found, ranking)
        if not in_period.scenario.listed.any():
            continue
        if arguments.runs or arguments.subgroups or arguments.between:
            print_stderr(f"{periods.each[at].title}:")
        extras = replace(
            extras_for(arguments, in_period, ranking, share), period=periods.each[at].key
        )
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
