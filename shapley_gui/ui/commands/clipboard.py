"""Copy and paste, which follow the table that shows."""

from collections.abc import Callable

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QApplication

from shapley_gui.errors import ShapleyError
from shapley_gui.formats.source import Source
from shapley_gui.notices import counted
from shapley_gui.study.opening import PASTED
from shapley_gui.study.typed_numbers import pasted_column
from shapley_gui.ui.commands.opening import Opener
from shapley_gui.ui.common import formatting
from shapley_gui.ui.details.node_table import NodeTable
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.tables.ties import TiesTable
from shapley_gui.ui.tables.view import ItemTable


class Clipboard:
    def __init__(
        self, app: AppState, opener: Opener, table: Callable[[], ItemTable], bag: NodeTable
    ) -> None:
        self._app, self._opener, self._table, self._bag = app, opener, table, bag

    def copy(self) -> None:
        if self._bag.has_rows and self._bag.isAncestorOf(
            QApplication.focusWidget() or self._app.window
        ):
            QGuiApplication.clipboard().setText(self._bag.as_text())
            self._app.messages.confirm("Copied the bag's table.")
            return
        table = self._table()
        if table.item_model.is_stale and self._app.results.ranking is not None:
            raise ShapleyError("The values are out of date. Choose Recompute, then copy them.")
        QGuiApplication.clipboard().setText(table.as_text())
        rows = len(table.selected_in_order()) or table.item_model.rowCount()
        self._app.messages.confirm(f"Copied {counted(rows, 'row')}.")

    def paste(self) -> None:
        """One column fills cells. More are ties in the Ties tab, and elsewhere a vertex table."""
        text, table = QGuiApplication.clipboard().text(), self._table()
        if not self._app.document.is_open:
            self.paste_network()
        elif "\t" not in text.strip():
            self._paste_column(text, table)
        elif isinstance(table, TiesTable) or not self._app.document.study.network.size:
            self._opener.adder.paste_ties(text)
        else:
            self._opener.adder.attach(Source.from_text(PASTED, text))

    def paste_network(self) -> None:
        self._opener.open_text(QGuiApplication.clipboard().text())

    def _paste_column(self, text: str, table: ItemTable) -> None:
        document, spec, selected = (
            self._app.document,
            table.current_column,
            table.selected_in_order(),
        )
        if not selected:
            raise ShapleyError("Select the row where the pasted column should start.")
        if (
            isinstance(table, TiesTable)
            and spec is not None
            and spec.can_hide
            and not spec.set_cells
        ):
            raise ShapleyError(
                f"Nothing can be pasted into {spec.title}. For strengths, click in Strength first."
            )
        downwards = table.item_model.items[table.item_model.rows[selected[0]] :].tolist()
        table.item_model.is_order_frozen = (
            True  # So that the cells can be checked where they landed.
        )
        if spec is not None and spec.set_cells is not None:
            cells = pasted_column(text, selected, downwards, str.strip)
            spec.set_cells(cells)
            self._confirm(spec.title, len(cells))
        elif isinstance(table, TiesTable):
            numbers = pasted_column(text, selected, downwards, formatting.parse_strength)
            table.type_strengths(numbers)
            self._confirm("Strength", len(numbers))
        else:
            numbers = pasted_column(text, selected, downwards, formatting.parse_weight)
            edits.set_weights(document, numbers)
            self._confirm("Weight", len(numbers))

    def _confirm(self, column: str, rows: int) -> None:
        self._app.messages.confirm(f"Pasted into {counted(rows, 'row')} of {column}.")
