"""The table view that the ranking and the ties share: sorting, selecting, typing and copying.

An item is the number of what a row stands for: a vertex, a tie or a record. While the user types
down a column the order of the rows is frozen, or new values would move the next row away.

A `ColumnSpec` describes a column. Only numeric columns have `copy_number`, and only columns of the
user's own text have `set_cells`. The document holds the selection that all views share.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, QModelIndex, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QTableView

from shapley_gui.formats.syntax.spreadsheet_text import NumberText, rows_as_text
from shapley_gui.network import Bools, Ints
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.widgets import KEYBOARD_FOCUS_REASONS
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.state.document import Selection
from shapley_gui.ui.tables.cell_editor import CellEditor
from shapley_gui.ui.tables.column_layout import ColumnLayout
from shapley_gui.ui.tables.model import ColumnSpec, ItemModel

_Flag = QItemSelectionModel.SelectionFlag


def starts_number(event: QKeyEvent) -> bool:
    """Whether the key types a character that a number can start with."""
    return _is_typing(event) and event.text() in "0123456789.,-+"


def _is_typing(event: QKeyEvent) -> bool:
    """Whether the key types a visible character, and is no shortcut."""
    commands = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier
    is_text = bool(event.text().strip()) and event.text().isprintable()
    return is_text and not event.modifiers() & commands


class ItemTable(QTableView):
    """A table of items. A subclass says what the columns hold, and what its items stand for."""

    def __init__(self, app: AppState, number_column: int, hidden_option: str) -> None:
        """`number_column` is the index of the column that typing a number in a row edits.

        `hidden_option` names the field of `DisplayOptions` that holds the titles of hidden columns.
        """
        super().__init__()
        self.app = app
        self._number_column = number_column
        self.item_model = ItemModel(self)
        self.column_layout = ColumnLayout(self, self.item_model, app.document, hidden_option)
        self._is_syncing = False
        """Whether the view's selection is being set from the document's, and not by the user."""
        self.setModel(self.item_model)
        cell = CellEditor(self.item_model, app.messages, self)
        cell.entered.connect(self._step_down)
        self.setItemDelegate(cell)
        self.setEditTriggers(self.EditTrigger.DoubleClicked)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.setFrameShape(QTableView.Shape.NoFrame)
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        header = self.horizontalHeader()
        # A header that shared the selection would ask every selected row about itself.
        header.setSelectionModel(QItemSelectionModel(self.item_model, header))
        header.setSortIndicatorShown(True)
        header.setSortIndicator(*self.item_model.sorted_by)
        header.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        header.sectionClicked.connect(self._sort_by)
        self.selectionModel().selectionChanged.connect(self._publish_selection)
        app.document.opened.connect(self._reset)
        app.document.changed.connect(self._unfreeze_if_restructured)
        app.results.recompute_requested.connect(self.unfreeze_order)
        app.filter.changed.connect(self._on_filter_changed)
        self._study = app.document.study
        app.document.selection_changed.connect(self.sync_selection)

    def refresh(self) -> None:
        """Fills the table from the document. A subclass implements it by calling `set_content`."""

    def selected_items(self) -> frozenset[int]:
        """Returns the part of the document's selection that this table has rows for."""
        raise NotImplementedError

    def selection_of(self, items: frozenset[int]) -> Selection:
        """Returns the selection for the document that these items stand for."""
        raise NotImplementedError

    def set_content(
        self,
        columns: list[ColumnSpec | None],
        default_order: Ints,
        shown: Bools,
        is_removed: Callable[[int], bool],
    ) -> None:
        """Shows new columns and rows, keeps the selection and the current cell, and fits widths.

        `shown` is a mask of the items that get a row, and `default_order` lists all items in the
        order that settles equal sort keys. `is_removed` says which rows are struck through.
        """
        current = self.currentIndex()
        item = int(self.item_model.items[current.row()]) if current.isValid() else None
        with self._keeping_selection():
            self.item_model.set_content(columns, default_order, shown, is_removed)
            if item is not None and not self.currentIndex().isValid():  # A reset forgets it.
                for row in self.item_model.shown_rows([item]).tolist():
                    cell = self.item_model.index(row, min(current.column(), len(columns) - 1))
                    self.selectionModel().setCurrentIndex(cell, _Flag.NoUpdate)
        self.column_layout.arrange()
        self.horizontalHeader().setSortIndicator(*self.item_model.sorted_by)
        self.horizontalHeader().setSortIndicatorShown(not self.item_model.is_order_frozen)

    @property
    def current_column(self) -> ColumnSpec | None:
        current = self.currentIndex()
        return self.item_model.columns[current.column()] if current.isValid() else None

    def _on_filter_changed(self) -> None:
        self.item_model.is_order_frozen = False
        self.refresh()

    def unfreeze_order(self) -> None:
        """Sorts the rows again, if their order was frozen for typing."""
        if self.item_model.is_order_frozen:
            self.item_model.is_order_frozen = False
            self.refresh()

    def _unfreeze_if_restructured(self) -> None:
        """Unfreezes the order after an edit that changed the people, the ties or the options."""
        before, study = self._study, self.app.document.study
        self._study = study
        if (before.scenario.structure_digest, before.options) != (
            study.scenario.structure_digest,
            study.options,
        ):
            self.unfreeze_order()

    def _step_down(self) -> None:
        """Moves to the next row after an entry, so that a column can be typed in one go."""
        current = self.currentIndex()
        if (below := current.siblingAtRow(current.row() + 1)).isValid():
            self.selectionModel().setCurrentIndex(below, _Flag.ClearAndSelect | _Flag.Rows)
        if self.item_model.is_order_frozen:
            self.app.messages.confirm("Rows stay in place while you type. F5 sorts them again.")

    def focusOutEvent(self, event: QFocusEvent) -> None:
        """Unfreezes the order when the user moves the focus anywhere but to a cell's editor."""
        super().focusOutEvent(event)
        moved_on = (Qt.FocusReason.MouseFocusReason, *KEYBOARD_FOCUS_REASONS)
        if event.reason() in moved_on and self.state() != self.State.EditingState:
            self.unfreeze_order()

    def selected_in_order(self) -> list[int]:
        """Returns the selected items, from the top row down."""
        rows = self.item_model.shown_rows(self.selected_items())
        return [int(item) for item in self.item_model.items[rows]]

    def as_text(self) -> str:
        """Returns the selected rows, or all, as tab-separated text with titles and every digit."""
        items = self.selected_in_order() or self.item_model.items.tolist()
        columns: list[list[str]] = []
        for spec in self.column_layout.shown:
            if spec.copy_number is None:
                columns.append([spec.title, *map(spec.text, items)])
            else:
                columns.append([spec.title, *map(NumberText, map(spec.copy_number, items))])
            if spec.copy_error is not None:
                columns.append([f"± {spec.title}", *map(NumberText, map(spec.copy_error, items))])
        return rows_as_text(zip(*columns, strict=True), "\t", formatting.localised("."))

    def finish_editing(self) -> None:
        """Commits and closes the open cell editor, if any.

        Menus and toolbar buttons take no focus, so using one would leave the entry uncommitted.
        """
        if (editor := self.indexWidget(self.currentIndex())) is not None:
            self.commitData(editor)
            self.closeEditor(editor, CellEditor.EndEditHint.NoHint)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and self._is_clear_key(event):
            event.accept()  # Or the menu's Remove would take the key.
            return True
        return super().event(event)

    def _is_clear_key(self, event: QEvent) -> bool:
        """Whether the event is Delete or Backspace in a cell of the user's own text."""
        return (
            isinstance(event, QKeyEvent)
            and event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace)
            and not event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            and bool(self.current_column and self.current_column.set_cells)
        )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Starts editing on F2 or typing, and clears the selected text cells on Delete.

        Typing edits the current cell if it is the user's own text. Elsewhere, typing a number edits
        the row's number column. A name changes only after F2 or a double click, so that a stray key
        renames nobody.
        """
        cell, spec = self.currentIndex(), self.current_column
        is_f2 = event.key() == Qt.Key.Key_F2
        if self._is_clear_key(event) and spec and spec.set_cells:
            with self.app.messages.reporting():
                spec.set_cells(dict.fromkeys(self.selected_in_order(), ""))
            return
        is_editable = cell.isValid() and cell.flags() & Qt.ItemFlag.ItemIsEditable
        edits_this_cell = spec and is_editable and (is_f2 or (spec.set_cells and _is_typing(event)))
        if not cell.isValid() or not (edits_this_cell or is_f2 or starts_number(event)):
            super().keyPressEvent(event)
            return
        if not edits_this_cell:
            cell = cell.siblingAtColumn(self._number_column)
            self.selectionModel().setCurrentIndex(cell, _Flag.NoUpdate)
        self.edit(cell)
        if not is_f2 and (editor := self.indexWidget(cell)) is not None:
            editor.setProperty("text", event.text())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        # Qt would scroll to the row half a second later, wherever an edit has moved it by then.
        self.setAutoScroll(False)
        super().mousePressEvent(event)
        self.setAutoScroll(True)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self.refresh()

    def _reset(self) -> None:
        """Refills the table for a new document, with default widths, sorting and scroll."""
        self._study = self.app.document.study
        self.column_layout.forget_widths()
        self.set_content([], np.empty(0, np.int64), np.empty(0, np.bool_), lambda _: False)
        self.refresh()
        self.scrollToTop()
        self.horizontalScrollBar().setValue(0)

    def _sort_by(self, column: int) -> None:
        """Sorts by a column whose title was clicked. A second click reverses the order."""
        spec, (before, order) = self.item_model.columns[column], self.item_model.sorted_by
        up, down = Qt.SortOrder.AscendingOrder, Qt.SortOrder.DescendingOrder
        descends = bool(spec and spec.starts_descending)
        if column == before:  # Frozen rows are out of order, so the first click only sorts them.
            descends = (order == down) if self.item_model.is_order_frozen else (order == up)
        self.item_model.is_order_frozen = False
        self.horizontalHeader().setSortIndicatorShown(True)
        with self._keeping_selection():
            self.item_model.sort(column, down if descends else up)
        self.horizontalHeader().setSortIndicator(*self.item_model.sorted_by)
        self.column_layout.arrange()

    @contextmanager
    def _keeping_selection(self) -> Iterator[None]:
        """Clears the view's selection for the block, and sets it from the document's afterwards.

        Qt would track every selected cell through a change of order, which is slow.
        """
        was_syncing, self._is_syncing = self._is_syncing, True
        was_scrolling = self.hasAutoScroll()
        self.setAutoScroll(False)  # Or the view would chase the current row to its new place.
        try:
            self.selectionModel().clearSelection()
            yield
            self.selectionModel().select(self._ranges(self.selected_items()), _Flag.ClearAndSelect)
        finally:
            self._is_syncing = was_syncing
            self.setAutoScroll(was_scrolling)

    def _ranges(self, items: frozenset[int]) -> QItemSelection:
        """Returns the rows of `items` as a Qt selection, with one range for each run of rows."""
        model, ranges = self.item_model, QItemSelection()
        rows, last_column = model.shown_rows(items), model.columnCount() - 1
        runs = np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1) if len(rows) else []
        for run in runs:
            ranges.select(model.index(int(run[0]), 0), model.index(int(run[-1]), last_column))
        return ranges

    def _items_selected_in_view(self) -> frozenset[int]:
        spans: Any = self.selectionModel().selection()  # Its stub does not say that it iterates.
        runs = (self.item_model.items[span.top() : span.bottom() + 1].tolist() for span in spans)
        return frozenset().union(*runs)

    def _publish_selection(self) -> None:
        """Makes the rows that the user selected the document's selection."""
        if not self._is_syncing:
            self.app.document.select(self.selection_of(self._items_selected_in_view()), reveal=True)

    def sync_selection(self) -> None:
        """Selects the rows of the document's selection, and scrolls to the first."""
        is_in_step = self.selected_items() == self._items_selected_in_view()
        if is_in_step and self.currentIndex().isValid():
            return
        with self._keeping_selection():
            rows = self.item_model.shown_rows(self.selected_items())
            cell = self.item_model.index(int(rows[0]), 0) if len(rows) else QModelIndex()
            self.selectionModel().setCurrentIndex(cell, _Flag.NoUpdate)
        if len(rows):
            self.scrollTo(cell)
