"""Copy and Paste, which act on the visible table: the ranking of people, or the ties."""

from collections.abc import Callable

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QApplication

from shapley_gui.errors import ShapleyError
from shapley_gui.formats.source import Source
from shapley_gui.notices import counted
from shapley_gui.study.edits.typed_numbers import pasted_column
from shapley_gui.study.files.opening import PASTED
from shapley_gui.ui.commands.opening import Opener
from shapley_gui.ui.common import formatting
from shapley_gui.ui.details.node_table import NodeTable
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.tables.ties import TiesTable
from shapley_gui.ui.tables.view import ItemTable


class Clipboard:
    """The commands that copy rows as text for a spreadsheet, and paste them from one."""

    def __init__(
        self, app: AppState, opener: Opener, table: Callable[[], ItemTable], bag_table: NodeTable
    ) -> None:
        """`table` returns the visible table.

        `bag_table` is the table in the Details pane for the selected bag (a node of the tree
        decomposition).
        """
        self._app, self._opener, self.table, self._bag_table = app, opener, table, bag_table

    def copy(self) -> None:
        """Copies the bag's table if it has the focus, and else the selected rows, or all rows.

        Raises ShapleyError if the rows hold values that are out of date.
        """
        focused = QApplication.focusWidget() or self._app.window
        if self._bag_table.has_rows and self._bag_table.isAncestorOf(focused):
            QGuiApplication.clipboard().setText(self._bag_table.as_text())
            self._app.messages.confirm("Copied the bag's table.")
            return
        table = self.table()
        if table.item_model.is_stale and self._app.results.ranking is not None:
            raise ShapleyError("The values are out of date. Choose Recompute, then copy them.")
        QGuiApplication.clipboard().setText(table.as_text())
        rows = len(table.selected_in_order()) or table.item_model.rowCount()
        self._app.messages.confirm(f"Copied {counted(rows, 'row')}.")

    def paste(self) -> None:
        """Pastes the clipboard's text. With no document open, opens it as a new network.

        A single column fills cells. Several columns are added as ties if the Ties table is visible
        or the network is empty, and are otherwise imported as people's weights or attributes.
        """
        text, table = QGuiApplication.clipboard().text(), self.table()
        if not self._app.document.is_open:
            self._opener.open_text(text)
        elif "\t" not in text.strip():
            self._paste_column(text, table)
        elif isinstance(table, TiesTable) or not self._app.document.study.network.size:
            self._opener.adder.paste_ties(text)
        else:
            self._opener.adder.attach(Source.from_text(PASTED, text))

    def _paste_column(self, text: str, table: ItemTable) -> None:
        """Pastes lines into the selected rows, or from the first of them downwards.

        They go into the current column if that holds editable text, and otherwise into the
        strengths (of ties) or the weights (of people). Raises ShapleyError if no row is selected, a
        line is invalid, or the current column is a read-only extra column of the ties.
        """
        model, column, selected = table.item_model, table.current_column, table.selected_in_order()
        if not selected:
            raise ShapleyError("Select the row where the pasted column should start.")
        if isinstance(table, TiesTable) and column and column.can_hide and not column.set_cells:
            raise ShapleyError(
                f"Nothing can be pasted into {column.title}. For strengths, click in Strength "
                f"first."
            )
        downwards = model.items[model.rows[selected[0]] :].tolist()
        model.is_order_frozen = True  # No re-sorting, so the user can check the pasted cells.
        if column and column.set_cells:
            column.set_cells(cells := pasted_column(text, selected, downwards, str.strip))
            title, count = column.title, len(cells)
        elif isinstance(table, TiesTable):
            numbers = pasted_column(text, selected, downwards, formatting.parse_strength)
            table.set_strengths(numbers)
            title, count = "Strength", len(numbers)
        else:
            numbers = pasted_column(text, selected, downwards, formatting.parse_weight)
            edits.set_weights(self._app.document, numbers)
            title, count = "Weight", len(numbers)
        self._app.messages.confirm(f"Pasted into {counted(count, 'row')} of {title}.")
