"""The columns of the workbook's sheet of ties.

A scenario is the data as edited and filtered. A tie is an edge, and its records are the source rows
that it was merged from. Active ties pass the filter and are not removed.
"""

from functools import cache, partial

import numpy as np

from shapley_gui.exports.ranked_table import TableColumn, user_column
from shapley_gui.formats.syntax.numbers import number_as_text
from shapley_gui.formats.syntax.spreadsheet_text import NumberText
from shapley_gui.study.scenario import Scenario

_MAX_CELL_LENGTH = 32_000
"""Excel holds 32,767 characters."""


def tie_columns(scenario: Scenario) -> list[TableColumn]:
    """Returns the sheet's columns, whose `cell` takes the index of an active tie.

    They are the two ends' names, their ids if those differ, the strength, the number of records,
    the user's mark of certain or doubtful if any tie has one, and the records' own columns.
    """
    network, rows = scenario.network, np.flatnonzero(scenario.active_ties).tolist()

    def end(texts: tuple[str, ...], side: int, row: int) -> str:
        """Returns the label or id, from `texts`, of end 0 or 1 of the tie at `row`."""
        return texts[int(network.ties[row, side])]

    def text(name: str, row: int) -> str:
        """Returns the distinct values of a tie's records in column `name`, cut to fit a cell."""
        whole = scenario.tie_text(name, row)
        return whole if len(whole) <= _MAX_CELL_LENGTH else f"{whole[:_MAX_CELL_LENGTH]}…"

    cells = {"Source": partial(end, network.labels, 0), "Target": partial(end, network.labels, 1)}
    if network.ids != network.labels:
        cells |= {"Id 1": partial(end, network.ids, 0), "Id 2": partial(end, network.ids, 1)}
    columns = [TableColumn(title, title, cell) for title, cell in cells.items()]
    columns += [
        TableColumn("", "Strength", lambda row: NumberText(number_as_text(network.strengths[row]))),
        TableColumn("", "Records", lambda row: NumberText(scenario.ties.record_counts[row])),
    ]
    if scenario.certainty:
        columns.append(TableColumn("", "Certainty", lambda row: scenario.certainty.get(row, "")))
    for name in scenario.records.columns:
        cell = cache(partial(text, name))
        columns.append(user_column(name, cell, map(cell, rows), columns))
    return columns
