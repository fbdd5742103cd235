"""The Ties tab: one row for each tie, which expands to the records that it combines.

A record is one row of data about two people, such as a call. Rows stand for items, numbered so:
with 5 ties, the items 0 to 4 are the ties, and item 5 + r is record r.

A record links a pair of identifiers, such as telephone numbers. A person owns one or more of them,
and all pairs between two people make one tie. A tie's strength is computed from its records, unless
the user has typed one. The scenario is the data as now edited, and the scope is the part of it that
is analysed. A tie is listed if it has a record in the scope, and active if also neither it nor its
two people are removed.

The first arguments of a `ColumnSpec` are the title, a function from item to text, a function that
returns all sort keys, and the title's tooltip.
"""

from collections.abc import Callable
from functools import cache, partial

import numpy as np
from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QKeyEvent, QShowEvent

from shapley_gui.errors import ShapleyError
from shapley_gui.formats.syntax.numbers import number_as_text
from shapley_gui.network import Floats, Ints
from shapley_gui.notices import counted
from shapley_gui.records import Certainty
from shapley_gui.study.files.more_ties import RECORDS, STATE
from shapley_gui.study.query.searchable import CERTAINTY, FILE, STRENGTH
from shapley_gui.study.scenario import Scenario
from shapley_gui.study.timeline import is_dated
from shapley_gui.ui.common import formatting
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.state.document import Selection
from shapley_gui.ui.tables.model import ColumnSpec, cell_keys, distinct_title, text_keys
from shapley_gui.ui.tables.view import ItemTable

RECORDS_AT, STRENGTH_AT = 2, 3  # The indices of these two columns.
_BUILT_IN_TITLES = ("Between", "And", RECORDS, STRENGTH, STATE, CERTAINTY)
_STATES = ("", "strength typed", "added", "an end is removed", "removed")
_TYPED, _ADDED, _END_REMOVED, _REMOVED = range(1, len(_STATES))
_INDENT = "      "  # Before the names in a record's row.
_MAX_TOOLTIP_LETTERS = 600


class TiesTable(ItemTable):
    """The table whose items are ties and records. It is filled only while it shows."""

    def __init__(self, app: AppState) -> None:
        self._filled_from: Scenario | None = None
        self._tie_count = 0
        self._expanded: set[int] = set()  # The ties whose records are shown.
        super().__init__(app, STRENGTH_AT, "hidden_tie_columns")
        self.setAccessibleName("Ties")
        app.document.changed.connect(self._refresh_if_changed)
        self.clicked.connect(self._toggle_records)

    def selected_items(self) -> frozenset[int]:
        chosen = self.app.document.selection
        return chosen.ties.union(self._tie_count + record for record in chosen.records)

    def selection_of(self, items: frozenset[int]) -> Selection:
        ties = frozenset(item for item in items if item < self._tie_count)
        records = frozenset(item - self._tie_count for item in items - ties)
        return Selection(ties=ties, records=records)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh_if_changed()
        self.sync_selection()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Lets Space expand or collapse the current tie."""
        if event.key() == Qt.Key.Key_Space and self.currentIndex().isValid():
            self._toggle_records(self.currentIndex().siblingAtColumn(RECORDS_AT))
        else:
            super().keyPressEvent(event)

    def _toggle_records(self, cell: QModelIndex) -> None:
        """Expands a tie to its records, or collapses it, if `cell` is its count of records."""
        item = int(self.item_model.items[cell.row()])
        is_count = cell.column() == RECORDS_AT and self.item_model.columns[RECORDS_AT] is not None
        if is_count and item < self._tie_count:
            self._expanded ^= {item}
            self.item_model.is_order_frozen = False
            self.refresh()

    def _reset(self) -> None:
        self._expanded = set()
        super()._reset()

    def _refresh_if_changed(self) -> None:
        if self._filled_from is not self.app.document.study.scenario:
            self.refresh()

    def refresh(self) -> None:
        """Fills the table, but only while it shows: sorting a million ties takes a moment."""
        self._filled_from = None
        if not self.isVisible():
            return
        self._filled_from = scenario = self.app.document.study.scenario
        self._tie_count = size = len(scenario.network.ties)
        matches = self.app.filter.matches
        shown = scenario.listed_ties if matches is None else matches.ties
        default_order, records = np.arange(size), np.empty(0, np.int64)
        if expanded := [row for row in self._expanded if row < size and shown[row]]:
            records = scenario.records_of(expanded)
            records = records if matches is None else records[matches.records[records]]
            below_their_ties = scenario.tie_of_pair[scenario.records.pair[records]] + 1
            default_order = np.insert(default_order, below_their_ties, size + records)
            shown = np.concatenate([shown, np.zeros(len(scenario.records), np.bool_)])
            shown[size + records] = True
        specs = _TieColumns(self, scenario, records)
        self.set_content(specs.columns(frozenset(expanded)), default_order, shown, specs.is_removed)

    def set_cells(self, column: str, texts: dict[int, str]) -> None:
        """Sets the text in one of the records' data columns, given by item.

        A tie stands for its only record. Raises ShapleyError for a tie that has several.
        """
        scenario, by_record = self.app.document.study.scenario, {}
        for item, text in texts.items():
            if item >= self._tie_count:
                by_record[item - self._tie_count] = text.strip()
            elif (count := int(scenario.ties.record_counts[item])) > 1:
                raise ShapleyError(
                    f"{formatting.tie_name(scenario.network, item)} has "
                    f"{counted(count, 'record')}. "
                    f"Click its cell under {RECORDS} to open them, and change one of those."
                )
            else:
                order, starts = scenario.records_by_tie
                by_record[int(order[starts[item]])] = text.strip()
        edits.set_record_cells(self.app.document, column, by_record)

    def set_strengths(self, strengths: dict[int, float]) -> None:
        """Sets the strengths of some items, which may be ties or records."""
        first = self._tie_count
        of_ties = {item: each for item, each in strengths.items() if item < first}
        of_records = {item - first: each for item, each in strengths.items() if item >= first}
        edits.set_strengths(self.app.document, of_ties, of_records)


class _TieColumns:
    """Makes the table's columns for one scenario."""

    def __init__(self, table: TiesTable, scenario: Scenario, expanded: Ints) -> None:
        """Works out each tie's index in `_STATES`. `expanded` are the records that have rows."""
        self._table, self._document, self._scenario = table, table.app.document, scenario
        self._records, self._expanded = scenario.records, expanded
        self._tie_count = len(scenario.tie_of_pair)
        self._name_keys = cache(partial(text_keys, scenario.people.labels))
        counts = scenario.ties.record_counts
        self._has_records = bool(self._records.columns) or counts.max(initial=0) > 1
        start = self._document.study.opened
        self._states = np.where(scenario.ties.is_typed & self._has_records, float(_TYPED), 0.0)
        if start.people.size:  # If the document began empty, every tie would be marked as added.
            self._states[scenario.ties_added_since(start)] = _ADDED
        self._states[~scenario.active_ties] = _END_REMOVED
        self._states[scenario.ties.is_removed] = _REMOVED

    def columns(self, expanded_ties: frozenset[int]) -> list[ColumnSpec | None]:
        """Returns the columns, with None in place of each that has nothing to show."""
        scenario, records = self._scenario, self._records
        state = ColumnSpec(
            STATE,
            self._tie_or_record(lambda row: _STATES[int(self._states[row])], lambda _: ""),
            self._keys(lambda: self._states),
        )
        return [
            self._name_column("Between", 0),
            self._name_column("And", 1),
            self._count_column(expanded_ties) if self._has_records else None,
            self._strength_column(),
            state if self._states[scenario.listed_ties].any() else None,
            *map(self._data_column, records.columns),
            self._certainty_column(),
            self._file_column() if len(set(records.files.texts) - {""}) > 1 else None,
        ]

    def is_removed(self, item: int) -> bool:
        """Whether the user has removed this tie or record, or one of the two people in it."""
        if item < self._tie_count:
            return bool(self._states[item] >= _END_REMOVED)
        pair = int(self._records.pair[item - self._tie_count])
        return pair in self._scenario.removed_pairs or self.is_removed(
            self._scenario.tie_of_pair[pair]
        )

    def _tie_or_record(
        self, of_tie: Callable[[int], str], of_record: Callable[[int], str]
    ) -> Callable[[int], str]:
        """Returns a function from item to text, given one for ties and one for records."""
        ties = self._tie_count
        return lambda item: of_tie(item) if item < ties else of_record(item - ties)

    def _keys(self, of_ties: Callable[[], Floats]) -> Callable[[], Floats]:
        """Returns a cached function that extends the ties' sort keys to all items.

        A record gets its tie's key, so that a stable sort keeps it below its tie.
        """

        @cache
        def keys() -> Floats:
            found = of_ties()
            if not len(self._expanded):
                return found
            return np.concatenate([found, found[self._scenario.tie_of_pair[self._records.pair]]])

        return keys

    def _text_keys(self, text_of: Callable[[int], str]) -> Floats:
        """Returns each tie's sort key by the text that it shows."""
        return cell_keys(list(map(text_of, range(self._tie_count))))

    def _name_column(self, title: str, side: int) -> ColumnSpec:
        """Returns the column with the name at one end, where `side` is 0 or 1.

        Only a record's end can be edited.
        """
        people, ties = self._scenario.people, self._records.pairs

        def record_name(record: int) -> str:
            """Returns the indented name, with the identifier used if the person has several."""
            end = int(self._records.ends(np.array([record]))[0, side])
            is_shared = len(people.identifiers(int(people.owners[end]))) > 1
            which = f" [{people.ids[end]}]" * (is_shared and people.ids[end] != people.labels[end])
            return f"{_INDENT}{people.labels[end]}{which}"

        def edit(item: int, text: str) -> None:
            edits.set_record_end(self._document, item - self._tie_count, side, text)

        return ColumnSpec(
            title,
            self._tie_or_record(lambda row: people.labels[ties[row, side]], record_name),
            self._keys(lambda: self._name_keys()[ties[:, side]]),
            edit=edit,
            can_edit=lambda item: item >= self._tie_count,
            can_hide=False,
            starts_descending=False,
        )

    def _count_column(self, expanded: frozenset[int]) -> ColumnSpec:
        """Returns the column with each tie's number of records, and the arrow that expands it."""
        counts = self._scenario.ties.record_counts
        return ColumnSpec(
            RECORDS,
            self._tie_or_record(
                lambda row: f"{'▾' if row in expanded else '▸'} {counts[row]:,}", lambda _: ""
            ),
            self._keys(lambda: counts.astype(np.float64)),
            "Click a cell, or press Space, to open a tie to its records.",
            can_hide=False,
        )

    def _strength_column(self) -> ColumnSpec:
        """Returns the column of strengths.

        Emptying a typed strength resets it to the one computed from the tie's records.
        """
        of_ties, of_records = self._scenario.network.strengths, self._records.strengths

        def shown(write: Callable[[float], str]) -> Callable[[int], str]:
            return self._tie_or_record(
                lambda row: write(of_ties[row]),
                lambda record: "" if np.isnan(of_records[record]) else write(of_records[record]),
            )

        def edit(item: int, text: str) -> None:
            is_typed = item < self._tie_count and self._scenario.ties.is_typed[item]
            if is_typed and not text.strip():
                edits.set_strengths(self._document, {item: None})
            else:
                self._table.set_strengths({item: formatting.parse_strength(text)})

        return ColumnSpec(
            STRENGTH,
            shown(formatting.full_number),
            self._keys(lambda: of_ties),
            "Counts only in the games with a strongest tie. Double-click one to change it, "
            "and empty it to go back to that of the records.",
            copy_number=shown(number_as_text),
            edit=edit,
            can_hide=False,
        )

    def _certainty_column(self) -> ColumnSpec:
        """Returns the column that marks a tie or a record as certain or doubtful."""

        def of_tie(row: int) -> str:
            return str(self._scenario.certainty.get(row, ""))

        def mark(item: int, choice: str) -> None:
            chosen = self._table.selection_of(frozenset({item}))
            edits.mark(self._document, chosen, Certainty(choice) if choice else None)

        return ColumnSpec(
            CERTAINTY,
            self._tie_or_record(of_tie, self._records.marks.__getitem__),
            self._keys(partial(self._text_keys, of_tie)),
            "For How sure: a certain tie is never dropped, and a doubtful one half the time. "
            "Double-click a cell to choose.",
            edit=mark,
            choices=("", *Certainty),
            starts_descending=False,
        )

    def _file_column(self) -> ColumnSpec:
        """Returns the column with the file that each record came from, and all those of a tie."""
        files = self._records.files
        text = self._tie_or_record(partial(self._scenario.joined_cells, files), files.__getitem__)
        keys = self._keys(partial(self._text_keys, text))
        return ColumnSpec(FILE, text, keys, "Where the records came from.", starts_descending=False)

    def _data_column(self, name: str) -> ColumnSpec:
        """Returns the editable column for the records' data column `name`.

        A tie shows the distinct values of its records. Dates sort by a tie's earliest.
        """
        scenario, column = self._scenario, self._records.columns[name]
        text = self._tie_or_record(partial(scenario.tie_text, name), column.__getitem__)

        def keys() -> Floats:
            if not is_dated(name, column):
                return self._text_keys(text)
            # The first day of each record's date, as a number; 0 where it has no date.
            days = scenario.searchable.of_records[name]().dates.readings[0].first
            is_used = scenario.in_scope.records & (days > 0)
            earliest = np.full(self._tie_count, np.nan)
            np.fmin.at(earliest, scenario.tie_of_pair[self._records.pair[is_used]], days[is_used])
            return earliest

        return ColumnSpec(
            distinct_title(_BUILT_IN_TITLES, name),
            text,
            self._keys(keys),
            tip=lambda item: (
                formatting.tooltip(name, [formatting.elide(text(item), _MAX_TOOLTIP_LETTERS)])
                if text(item)
                else ""
            ),
            edit=lambda item, typed: self._table.set_cells(name, {item: typed}),
            set_cells=partial(self._table.set_cells, name),
            starts_descending=False,
        )
