"""The periods as a table, for the workbook: one row for each person who is seen in a period."""

from collections.abc import Iterator

import numpy as np

from shapley_gui.formats.syntax.spreadsheet_text import NumberText
from shapley_gui.questions.over_time import OverTime
from shapley_gui.study.people import People

HEADINGS = (
    "Period",
    "Id",
    "Name",
    "Rank",
    "Value",
    "±",
    "People in the period",
    "Ties in the period",
)


def over_time_rows(found: OverTime, people: People) -> Iterator[list[str]]:
    for period, ranked in zip(found.periods.each, found.ranked, strict=False):
        column, seen = ranked.column, np.flatnonzero(ranked.is_seen)
        ranks = column.ranks[seen]
        for person in seen[np.lexsort((ranks, ranks == 0))].tolist():
            figures = ["", "", ""]
            if column.ranks[person]:
                error = column.true_error(person) if column.is_estimate else ""
                figures = [str(column.ranks[person]), column.true_value(person), error]
            figures += [str(ranked.people), str(ranked.ties)]
            yield [period.key, people.ids[person], people.labels[person], *map(NumberText, figures)]
