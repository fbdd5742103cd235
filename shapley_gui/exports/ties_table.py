"""The columns of the workbook's sheet of ties. A tie's records are the rows that it came from."""

from functools import cache, partial

import numpy as np

from shapley_gui.exports.ranked_table import TableColumn, user_column
from shapley_gui.formats.syntax.numbers import number_as_text
from shapley_gui.formats.syntax.spreadsheet_text import NumberText
from shapley_gui.study.scenario import Scenario

_MAX_CELL_LENGTH = 32_000
"""Excel holds 32,767 characters."""


def tie_columns(scenario: Scenario) -> list[TableColumn]:
    """Returns the ends, strength, count of records, any certainty, and the records' own columns."""
    network, rows = scenario.network, np.flatnonzero(scenario.active_ties).tolist()

    def end(texts: tuple[str, ...], side: int, row: int) -> str:
        return texts[int(network.ties[row, side])]

    def text(name: str, row: int) -> str:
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
