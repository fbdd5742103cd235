"""Prepares the network, with its values and positions, for the GraphML and GEXF writers.

A study is the open data with its options, and its scenario is the data as edited and filtered. A
tie is an edge, merged from one or more records (rows of the source file). Present vertices and
active ties are those that pass the filter and have not been removed.
"""

from dataclasses import replace

import numpy as np

from shapley_gui.drawing.network_layout import compute_layout, is_usable_layout
from shapley_gui.network import Floats, Network
from shapley_gui.progress import Progress
from shapley_gui.ranking.ranking import Ranking
from shapley_gui.study.scenario import Scenario
from shapley_gui.study.study import Study


def graph_with_values(
    study: Study, ranking: Ranking, progress: Progress
) -> tuple[Network, dict[str, Floats]]:
    """Returns (the network of present vertices and active ties, result columns by name).

    The columns have one value per vertex: the rank, each measure's value, and its error if
    estimated. They are named as in the ranked CSV, and NaN for an unranked vertex. If the study has
    no usable layout, one is computed for the result.
    """
    ranks = ranking.columns[study.options.measure].ranks
    columns = {"rank": np.where(ranks > 0, ranks, np.nan)}
    for measure, column in ranking.columns.items():
        name = measure.column + "_relative" * column.is_relative
        columns[name] = column.shown
        if column.is_estimate:
            columns[f"{name}_error"] = np.where(ranks > 0, column.shown_errors, np.nan)
    positions = study.positions
    if not is_usable_layout(positions):
        positions = compute_layout(study.network, progress)
    kept = np.flatnonzero(study.scenario.present)
    network = replace(with_tie_attributes(study.scenario), positions=positions).induced(kept)
    return network, {name: values[kept] for name, values in columns.items()}


def with_tie_attributes(scenario: Scenario) -> Network:
    """Returns the network of active ties, with each column of the records as a tie attribute.

    An attribute joins the distinct values of the tie's records, as in "call; visit".
    """
    rows = np.flatnonzero(scenario.active_ties).tolist()
    columns = {
        name: tuple(scenario.tie_text(name, row) for row in rows)
        for name in scenario.records.columns
    }
    return replace(scenario.active, tie_attributes=columns)
