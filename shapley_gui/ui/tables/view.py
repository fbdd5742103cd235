"""What the table of vertices and the table of ties have in common."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np
from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, QModelIndex, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QAbstractItemView, QTableView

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
    return _is_typing(event) and event.text() in "0123456789.,-+"


def _is_typing(event: QKeyEvent) -> bool:
    commands = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier
    is_text = bool(event.text().strip()) and event.text().isprintable()
    return is_text and not event.modifiers() & commands


class ItemTable(QTableView):
    """A subclass says what the columns hold, and which part of the selection is its own."""

    def __init__(self, app: AppState, numbers: int, hidden_look: str) -> None:
        """`numbers` is the column that takes a number which is typed anywhere in a row."""
        super().__init__()
        self.app = app
        self._number_column = numbers
        self.item_model = ItemModel(self)
        self.column_layout = ColumnLayout(self, self.item_model, app.document, hidden_look)
        self._is_syncing = False
        self.setModel(self.item_model)
        cell = CellEditor(self.item_model, app.messages, self)
        cell.entered.connect(self._step_down)
        self.setItemDelegate(cell)
        self.setEditTriggers(QAbstractItemView.EditTrigger.DoubleClicked)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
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
        app.document.changed.connect(self._unfreeze_unless_typed)
        app.results.recompute_requested.connect(self.unfreeze_order)
        app.filter.changed.connect(self._filter)
        self._study = app.document.study
        app.document.selection_changed.connect(self.follow_selection)

    def refresh(self) -> None:
        """Call `set_content` with the document as it is now."""

    def selected_items(self) -> frozenset[int]:
        return frozenset()

    def selection_of(self, items: frozenset[int]) -> Selection:
        return Selection()

    def set_content(
        self,
        columns: list[ColumnSpec | None],
        default_order: Ints,
        shown: Bools,
        is_removed: Callable[[int], bool],
    ) -> None:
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

    def _filter(self) -> None:
        self.item_model.is_order_frozen = False
        self.refresh()

    def unfreeze_order(self) -> None:
        if self.item_model.is_order_frozen:
            self.item_model.is_order_frozen = False
            self.refresh()

    def _unfreeze_unless_typed(self) -> None:
        before, self._study = self._study, self.app.document.study
        is_retyped = before.scenario.structure == self._study.scenario.structure
        if self.item_model.is_order_frozen and not (
            is_retyped and before.options == self._study.options
        ):
            self.unfreeze_order()

    def _step_down(self) -> None:
        """As in a spreadsheet, so that a column can be typed in one go."""
        current = self.currentIndex()
        if (below := current.siblingAtRow(current.row() + 1)).isValid():
            self.selectionModel().setCurrentIndex(below, _Flag.ClearAndSelect | _Flag.Rows)
        if self.item_model.is_order_frozen:
            self.app.messages.confirm("Rows stay in place while you type. F5 sorts them again.")

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        moved_on = (Qt.FocusReason.MouseFocusReason, *KEYBOARD_FOCUS_REASONS)
        if event.reason() in moved_on and self.state() != self.State.EditingState:
            self.unfreeze_order()

    def selected_in_order(self) -> list[int]:
        rows = self.item_model.shown_rows(self.selected_items())
        return [int(item) for item in self.item_model.items[rows]]

    def as_text(self) -> str:
        """The selected rows, or all, under their titles and with every digit."""
        items = self.selected_in_order() or self.item_model.items.tolist()
        columns: list[list[str]] = []
        for spec in self.column_layout.shown:
            if spec.copy_number is None:
                columns.append([spec.title, *map(spec.text, items)])
            for title, figure in (
                (spec.title, spec.copy_number),
                (f"± {spec.title}", spec.copy_error),
            ):
                if figure is not None:
                    columns.append([title, *(NumberText(figure(item)) for item in items)])
        rows = zip(*columns, strict=True)
        return rows_as_text(rows, "\t", formatting.localised("."))

    def finish_editing(self) -> None:
        """A menu or a toolbar button takes no focus, so what was typed would be left out."""
        if (editor := self.indexWidget(self.currentIndex())) is not None:
            self.commitData(editor)
            self.closeEditor(editor, CellEditor.EndEditHint.NoHint)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and self._clears(event):
            event.accept()  # Or the menu's Remove would take the key.
            return True
        return super().event(event)

    def _clears(self, event: QEvent) -> bool:
        """Whether this is Delete in a cell of the user's own text."""
        if (
            not isinstance(event, QKeyEvent)
            or event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        ):
            return False
        is_delete = event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace)
        return is_delete and bool(self.current_column and self.current_column.set_cells)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Typing edits an attribute's cell. Elsewhere in a row, a number edits the row's number.

        A name changes only after F2 or a double click, so that a stray key renames nobody.
        """
        cell, spec = self.currentIndex(), self.current_column
        is_f2 = event.key() == Qt.Key.Key_F2
        if self._clears(event) and spec and spec.set_cells:
            with self.app.messages.reporting():
                spec.set_cells(dict.fromkeys(self.selected_in_order(), ""))
            return
        is_editable = cell.isValid() and cell.flags() & Qt.ItemFlag.ItemIsEditable
        is_own = spec and is_editable and (is_f2 or (spec.set_cells and _is_typing(event)))
        if not cell.isValid() or not (is_own or is_f2 or starts_number(event)):
            super().keyPressEvent(event)
            return
        if not is_own:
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
        self._study = self.app.document.study
        self.column_layout.forget_widths()
        self.set_content([], np.empty(0, np.int64), np.empty(0, np.bool_), lambda _: False)
        self.refresh()
        self.scrollToTop()
        self.horizontalScrollBar().setValue(0)

    def _sort_by(self, column: int) -> None:
        spec, (before, order) = self.item_model.columns[column], self.item_model.sorted_by
        up, down = Qt.SortOrder.AscendingOrder, Qt.SortOrder.DescendingOrder
        descends = bool(spec and spec.starts_descending)
        if column == before:
            descends = (order == down) if self.item_model.is_order_frozen else (order == up)
        self.item_model.is_order_frozen = False
        self.horizontalHeader().setSortIndicatorShown(True)
        with self._keeping_selection():
            self.item_model.sort(column, down if descends else up)
        self.horizontalHeader().setSortIndicator(*self.item_model.sorted_by)
        self.column_layout.arrange()

    @contextmanager
    def _keeping_selection(self) -> Iterator[None]:
        """Qt would track every selected cell through a change of order, which is slow."""
        was_following, self._is_syncing = self._is_syncing, True
        was_scrolling = self.hasAutoScroll()
        self.setAutoScroll(False)  # Or the view would chase the current row to its new place.
        try:
            self.selectionModel().clearSelection()
            yield
            self.selectionModel().select(self._ranges(self.selected_items()), _Flag.ClearAndSelect)
        finally:
            self._is_syncing = was_following
            self.setAutoScroll(was_scrolling)

    def _ranges(self, items: frozenset[int]) -> QItemSelection:
        rows = self.item_model.shown_rows(items)
        ranges, last_column = QItemSelection(), self.item_model.columnCount() - 1
        for run in np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1) if len(rows) else []:
            ranges.select(
                self.item_model.index(int(run[0]), 0),
                self.item_model.index(int(run[-1]), last_column),
            )
        return ranges

    def _selected_here(self) -> frozenset[int]:
        spans = self.selectionModel().selection()
        return frozenset().union(
            *(self.item_model.items[span.top() : span.bottom() + 1].tolist() for span in spans)  # type: ignore[attr-defined]
        )

    def _publish_selection(self) -> None:
        if not self._is_syncing:
            self.app.document.select(self.selection_of(self._selected_here()), reveal=True)

    def follow_selection(self) -> None:
        if self.selected_items() == self._selected_here() and self.currentIndex().isValid():
            return
        with self._keeping_selection():
            rows = self.item_model.shown_rows(self.selected_items())
            cell = self.item_model.index(int(rows[0]), 0) if len(rows) else QModelIndex()
            self.selectionModel().setCurrentIndex(cell, _Flag.NoUpdate)
        if len(rows):
            self.scrollTo(cell)
