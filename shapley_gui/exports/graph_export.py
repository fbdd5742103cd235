"""Prepares the network, with its values and positions, for the GraphML and GEXF writers."""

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
    """Returns the network without removed vertices and ties, and the results for each vertex.

    The results are named as in the ranked CSV. A network that has no layout yet gets one.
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
    """Returns the network of the ties in force, each with its records' values: "call; visit"."""
    rows = np.flatnonzero(scenario.active_ties).tolist()
    columns = {
        name: tuple(scenario.tie_text(name, row) for row in rows)
        for name in scenario.records.columns
    }
    return replace(scenario.active, tie_attributes=columns)
