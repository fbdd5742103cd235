"""The Ranking tab: one row for each person, with rank, weight, values and attributes.

A measure is a game together with an index, Shapley or Banzhaf. The baseline is the state that
changes of rank are measured against. The scenario is the data as now edited: its `listed` people
have rows, and those of them who are not removed are `present`. A part is a component that is ranked
by itself, and rank 0 means unranked.

The first arguments of a `ColumnSpec` are the title, a function from vertex to text, a function that
returns all sort keys, and the title's tooltip. `copy_number` gives the text for the clipboard.
"""

from functools import cache, partial

import numpy as np

from shapley_gui.formats.syntax.numbers import number_as_text
from shapley_gui.game_words import GAME_NAMES
from shapley_gui.network import Floats
from shapley_gui.ranking.centrality import Centrality, Scores
from shapley_gui.ranking.column import MeasureColumn
from shapley_gui.ranking.comparison import Comparison
from shapley_gui.ranking.ranking import Ranking
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.change_detector import ChangeDetector
from shapley_gui.ui.common.theme import Theme
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.state.document import Selection
from shapley_gui.ui.state.edits import rename, set_attribute, set_weights
from shapley_gui.ui.tables.model import ColumnSpec, cell_keys, distinct_title, text_keys
from shapley_gui.ui.tables.view import ItemTable

# The places of the columns. One that is absent keeps its place, and is hidden.
RANK, GROUP, NAME, WEIGHT, RANKED_VALUE, CHANGE, FURTHER_MEASURES = range(7)
_MAX_FURTHER_MEASURES = 4  # The two main games, under both indices.
FIRST_ATTRIBUTE = FURTHER_MEASURES + _MAX_FURTHER_MEASURES
_PLAIN_TITLES = ("Rank", "Name", "Weight", "Change", "Connected group")
_BUILT_IN_TITLES = (*_PLAIN_TITLES, *Centrality, *GAME_NAMES.values())


class RankingTable(ItemTable):
    """The table whose items are vertices. Names, weights and attributes can be edited in it."""

    def __init__(self, app: AppState) -> None:
        super().__init__(app, WEIGHT, "hidden_vertex_columns")
        self.setAccessibleName("Ranking")
        self._sources = ChangeDetector()
        app.results.changed.connect(self._refresh_if_changed)

    def _refresh_if_changed(self) -> None:
        """Refreshes, unless the results changed only in something that the table does not show."""
        study, results = self.app.document.study, self.app.results
        values = results.ranking, results.column, results.is_current, results.scores
        if self._sources.changed(study.scenario, study.baseline, results.comparison, *values):
            self.refresh()

    def selected_items(self) -> frozenset[int]:
        return self.app.document.selection.vertices

    def selection_of(self, items: frozenset[int]) -> Selection:
        return Selection(items)

    def refresh(self) -> None:
        """Makes the columns anew from the study and the results, and applies the filter."""
        scenario, results = self.app.document.study.scenario, self.app.results
        columns: list[ColumnSpec | None] = [None] * FIRST_ATTRIBUTE
        columns[NAME], columns[WEIGHT] = self._name_column(), self._weight_column()
        default_order = np.arange(scenario.network.size)
        ranking, leading = results.ranking, results.column
        if ranking is not None and leading is not None:
            default_order = ranking.order(leading.measure)
            columns[RANK] = _rank_column(ranking, leading)
            if len(ranking.partition.parts) > 1:
                columns[GROUP] = _group_column(ranking)
            columns[RANKED_VALUE] = _measure_column(leading, is_leading=True)
            further = (column for column in ranking.columns.values() if column is not leading)
            for place, column in enumerate(further, FURTHER_MEASURES):
                columns[place] = _measure_column(column, is_leading=False)
            if results.can_compare:
                columns[CHANGE] = self._change_column(results.comparison)
        columns += map(self._attribute_column, scenario.network.attributes)
        scores = results.scores
        columns += [
            _centrality_column(kind, scores[kind]) if kind in scores else None
            for kind in Centrality
        ]
        self.item_model.is_stale = not results.is_current
        matches = self.app.filter.matches
        shown = scenario.listed if matches is None else matches.vertices
        self.set_content(columns, default_order, shown, scenario.removed_vertices.__contains__)

    def _attribute_column(self, name: str) -> ColumnSpec:
        """Returns the editable column for one attribute of the people, from the user's data."""
        document = self.app.document
        texts = document.study.network.attributes[name]
        return ColumnSpec(
            distinct_title(_BUILT_IN_TITLES, name),
            texts.__getitem__,
            cache(partial(cell_keys, texts)),
            tip=lambda vertex: formatting.tooltip(name, [texts[vertex]]) if texts[vertex] else "",
            edit=lambda vertex, text: set_attribute(document, name, {vertex: text.strip()}),
            set_cells=partial(set_attribute, document, name),
            attribute=name,
            starts_descending=False,
        )

    def _name_column(self) -> ColumnSpec:
        network = self.app.document.study.network
        return ColumnSpec(
            "Name",
            network.labels.__getitem__,
            cache(partial(text_keys, network.labels)),
            tip=lambda vertex: formatting.tooltip(
                network.labels[vertex], [f"Id: {network.ids[vertex]}"]
            ),
            edit=partial(rename, self.app.document),
            can_hide=False,
            starts_descending=False,
        )

    def _weight_column(self) -> ColumnSpec:
        weights = self.app.document.study.network.weights
        return ColumnSpec(
            "Weight",
            lambda vertex: formatting.full_number(weights[vertex]),
            lambda: weights,
            "Double-click a weight, or select its row and type, to change it",
            copy_number=lambda vertex: number_as_text(weights[vertex]),
            edit=lambda vertex, text: set_weights(
                self.app.document, {vertex: formatting.parse_weight(text)}
            ),
            can_hide=False,
        )

    def _change_column(self, comparison: Comparison | None) -> ColumnSpec:
        """Returns the column of places risen or fallen against the baseline.

        It is present but empty while `comparison` is None, so that the other columns do not shift.
        """
        study, theme = self.app.document.study, Theme.current()
        moves = np.full(study.network.size, np.nan) if comparison is None else comparison.moves
        how = "" if comparison is None else formatting.places_meaning(comparison)
        return ColumnSpec(
            "Change",
            lambda vertex: "" if comparison is None else formatting.move_text(comparison, vertex),
            lambda: moves,
            f"Places risen or fallen against {study.baseline_name}. {how}",
            copy_number=partial(_full_precision, moves),
            colour=lambda vertex: theme.move_colour(moves[vertex]),
            is_centred=True,
        )


def _full_precision(values: Floats, vertex: int) -> str:
    """Returns a vertex's value with all its digits, or an empty string for NaN."""
    return "" if np.isnan(values[vertex]) else f"{values[vertex]:.15g}"


def _rank_column(ranking: Ranking, column: MeasureColumn) -> ColumnSpec:
    """Returns the column of ranks by one measure. An unranked person's tooltip says why."""
    ranks = np.where(column.ranks > 0, column.ranks, np.nan)
    meaning = "Equal values share a rank."
    if column.is_estimate:
        meaning = "In brackets: the ranks that the estimates cannot yet tell apart."
    return ColumnSpec(
        "Rank",
        partial(formatting.rank_text, column),
        # Each component is ranked by itself, and its rows stay together.
        lambda: ranks + ranking.part_numbers * len(ranks),
        meaning,
        copy_number=partial(_full_precision, ranks),
        tip=lambda vertex: (
            "" if column.ranks[vertex] else ranking.why_unranked(vertex).capitalize()
        ),
        is_computed=True,
        is_centred=True,
        starts_descending=False,
    )


def _group_column(ranking: Ranking) -> ColumnSpec:
    """Returns the column that numbers each person's connected component, the largest being 1."""
    groups = np.where(ranking.scenario.present, ranking.group_numbers + 1, np.nan)
    return ColumnSpec(
        "Connected group",
        partial(_full_precision, groups),
        lambda: groups,
        "Each connected group is ranked by itself.",
        copy_number=partial(_full_precision, groups),
        is_centred=True,
        starts_descending=False,
    )


def _measure_column(column: MeasureColumn, *, is_leading: bool) -> ColumnSpec:
    """Returns the column of one measure's values. `is_leading` marks the one that is ranked by."""
    decimals = formatting.decimals_for(column.shown)
    errors = np.where(column.ranks > 0, column.shown_errors, np.nan)
    return ColumnSpec(
        formatting.column_name(column.measure),
        lambda vertex: formatting.value_text(column, vertex, decimals),
        lambda: column.shown,
        formatting.measure_tip(column.measure),
        copy_number=partial(_full_precision, column.shown),
        copy_error=partial(_full_precision, errors) if column.is_estimate else None,
        tip=lambda vertex: (
            formatting.localised(column.true_value(vertex, 12))
            if column.ranks[vertex] and not errors[vertex]
            else ""
        ),
        is_computed=True,
        is_leading=is_leading,
    )


def _centrality_column(kind: Centrality, scores: Scores) -> ColumnSpec:
    """Returns the column for one classical centrality, such as degree or betweenness."""
    return ColumnSpec(
        kind.title(),
        lambda vertex: formatting.centrality_text(kind, scores.values[vertex]),
        lambda: scores.values,
        formatting.CENTRALITY_MEANINGS[kind],
        copy_number=partial(_full_precision, scores.values),
        is_computed=True,
    )
