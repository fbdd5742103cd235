"""The menus that a right click opens: on a picture, on a row, and on the titles of a table."""

from functools import partial

from PySide6.QtCore import QPoint
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from shapley_gui.ui.commands.exporting import Exporter
from shapley_gui.ui.common import formatting
from shapley_gui.ui.frame.menus.actions import Actions
from shapley_gui.ui.frame.menus.edit import EditMenu
from shapley_gui.ui.frame.workspace import Workspace
from shapley_gui.ui.pictures.canvas import Canvas
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.tables.view import ItemTable


class ContextMenus:
    """They list only what applies to the selection."""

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
        self._app, self._workspace, self._actions = app, workspace, actions
        self._edit, self._exporter = edit, exporter
        self._narrowing, self._copy_picture = narrowing, copy_picture
        self.menu = QMenu(app.window)
        for canvas in workspace.canvases:
            canvas.menu_requested.connect(partial(self._on_a_picture, canvas))
        for table in (workspace.ranking, workspace.ties):
            table.customContextMenuRequested.connect(partial(self._on_a_row, table))
            table.horizontalHeader().customContextMenuRequested.connect(
                partial(self._on_a_title, table)
            )

    def list_columns(self, menu: QMenu, table: ItemTable) -> None:
        _empty(menu)
        table.column_layout.list_in(menu)

    def _on_a_picture(self, canvas: Canvas, at: QPoint) -> None:
        canvas.setFocus()
        self._start(
            with_edits=canvas in (self._workspace.network.canvas, self._workspace.compare.chart)
        )
        if canvas.can_export:
            self.menu.addAction(self._copy_picture)
            export = partial(self._exporter.export_picture, canvas)
            self._actions.add(self.menu, "Export this picture…", export)
        if self.menu.actions():
            self.menu.popup(at)

    def _on_a_row(self, table: ItemTable, at: QPoint) -> None:
        self._start(with_edits=True)
        self.menu.addActions([self._edit.copy, self._edit.paste])
        self.menu.popup(table.viewport().mapToGlobal(at))

    def _on_a_title(self, table: ItemTable, at: QPoint) -> None:
        self.list_columns(self.menu, table)
        header = table.horizontalHeader()
        column = header.logicalIndexAt(at)
        spec = table.item_model.columns[column] if column >= 0 else None
        self.menu.addSeparator()
        if table is self._workspace.ranking:
            self.menu.addAction(self._edit.set_attribute)
        if spec is not None and spec.attribute is not None:
            delete = partial(edits.delete_attribute, self._app.document, spec.attribute)
            self._actions.add(self.menu, f"Delete {formatting.menu_text(spec.attribute)}", delete)
        self.menu.popup(header.mapToGlobal(at))

    def _start(self, *, with_edits: bool) -> None:
        self._actions.update()
        _empty(self.menu)
        if with_edits:
            offered = (*self._narrowing, *self._edit.for_context)
            self.menu.addActions([action for action in offered if action.isEnabled()])
            self.menu.addSeparator()


def _empty(menu: QMenu) -> None:
    """QMenu.clear would make PySide forget the actions that are shared with the menu bar."""
    for action in menu.actions():
        menu.removeAction(action)
        if action.parent() is menu:
            action.deleteLater()
