"""The menus that a right click opens: on a picture, on a table's row, and on a table's header."""

from functools import partial

from PySide6.QtCore import QPoint
from PySide6.QtGui import QAction

from shapley_gui.ui.commands.exporting import Exporter
from shapley_gui.ui.common import formatting
from shapley_gui.ui.frame.menus.actions import Actions, Menu, always
from shapley_gui.ui.frame.menus.edit import EditMenu
from shapley_gui.ui.frame.workspace import Workspace
from shapley_gui.ui.pictures.canvas import Canvas
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.tables.view import ItemTable


class ContextMenus:
    """Fills one menu anew at each right click, with only the entries that apply."""

    def __init__(
        self,
        app: AppState,
        workspace: Workspace,
        actions: Actions,
        edit: EditMenu,
        exporter: Exporter,
        narrowing: list[QAction],
        copy_picture: QAction,
    ) -> None:
        """`narrowing` are the entries that show, or analyse, only some of the people."""
        self._document, self._workspace, self._actions = app.document, workspace, actions
        self._edit, self._exporter, self._copy_picture = edit, exporter, copy_picture
        self._for_selection = [*narrowing, *edit.for_context]
        self.menu = Menu(actions, app.window)
        for canvas in workspace.canvases:
            canvas.menu_requested.connect(partial(self._show_for_picture, canvas))
        for table in (workspace.ranking, workspace.ties):
            header = table.horizontalHeader()
            table.customContextMenuRequested.connect(partial(self._show_for_row, table))
            header.customContextMenuRequested.connect(partial(self._show_for_title, table))

    def _show_for_picture(self, canvas: Canvas, at: QPoint) -> None:
        """Focuses the canvas, and opens its menu, if not empty, at the global position `at`."""
        canvas.setFocus()
        self.menu.remove_all()
        if canvas in (self._workspace.network.canvas, self._workspace.compare.chart):
            self._add_selection_entries()
        if canvas.can_export:
            self.menu.addAction(self._copy_picture)
            export = partial(self._exporter.export_picture, canvas)
            self.menu.add("Export this picture…", export, when=always)
        if self.menu.actions():
            self.menu.popup(at)

    def _show_for_row(self, table: ItemTable, at: QPoint) -> None:
        """Opens a menu of the selection's entries, Copy and Paste. `at` is in the viewport."""
        self.menu.remove_all()
        self._add_selection_entries()
        self.menu.addActions([self._edit.copy, self._edit.paste])
        self.menu.popup(table.viewport().mapToGlobal(at))

    def _show_for_title(self, table: ItemTable, at: QPoint) -> None:
        """Opens the header's menu at position `at` of the header.

        It shows and hides columns, sets an attribute, and deletes the clicked column's attribute.
        """
        self.menu.remove_all()
        table.column_layout.list_in(self.menu)
        self.menu.addSeparator()
        if table is self._workspace.ranking:
            self.menu.addAction(self._edit.set_attribute)
        column = table.horizontalHeader().logicalIndexAt(at)
        spec = table.item_model.columns[column] if column >= 0 else None
        if spec is not None and spec.attribute is not None:
            delete = partial(edits.delete_attribute, self._document, spec.attribute)
            self.menu.add(f"Delete {formatting.menu_text(spec.attribute)}", delete, when=always)
        self.menu.popup(table.horizontalHeader().mapToGlobal(at))

    def _add_selection_entries(self) -> None:
        """Adds those entries for the selected people and ties that are enabled, and a separator."""
        self._actions.update()
        self.menu.addActions([action for action in self._for_selection if action.isEnabled()])
        self.menu.addSeparator()
