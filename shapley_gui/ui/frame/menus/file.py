"""The File menu."""

from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from shapley_gui.study.examples import EXAMPLES
from shapley_gui.ui.commands.clipboard import Clipboard
from shapley_gui.ui.commands.exporting import Exporter
from shapley_gui.ui.commands.opening import Opener
from shapley_gui.ui.commands.saving import Saver
from shapley_gui.ui.common import formatting
from shapley_gui.ui.frame.menus.actions import Actions, Key
from shapley_gui.ui.frame.workspace import Workspace
from shapley_gui.ui.state.app_state import AppState


class FileMenu:
    def __init__(
        self, menu: QMenu, actions: Actions, app: AppState, opener: Opener, clipboard: Clipboard
    ) -> None:
        self._menu, self._add, self._app, self._opener = menu, actions.add, app, opener
        add, document = actions.add, app.document
        new = menu.addMenu("&New")
        add(new, "&Empty network", opener.start_empty, Key.New)
        add(new, "From the &clipboard", clipboard.paste_network, "Ctrl+Shift+V")
        self.open = add(menu, "&Open…", opener.choose_network, Key.Open, icon="open")
        self._recent = menu.addMenu("Open &recent")
        self._recent.aboutToShow.connect(self._list_recent)
        examples = menu.addMenu("Open an e&xample")
        for example in EXAMPLES:
            add(examples, example.title, partial(opener.open_example, example))
        add(menu, "Import o&ptions…", opener.reopen_with_options, when=lambda: document.origin)
        adder, more = opener.adder, menu.addMenu("A&dd from a file")
        add(
            more,
            "&Import weights or attributes…",
            adder.choose_vertex_table,
            "Ctrl+I",
            when=lambda: document.study.network.size,
        )
        add(more, "Add the &ties of a file…", adder.choose_ties, when=self._is_open)
        menu.addSeparator()

    def add_saving(self, saver: Saver) -> None:
        add, menu, is_open = self._add, self._menu, self._is_open
        self.save = add(menu, "&Save project", saver.save, Key.Save, when=is_open, icon="save")
        self.save.setIconText("Save")
        add(menu, "Save project &as…", saver.save_as, "Ctrl+Shift+S", when=is_open)
        menu.addSeparator()

    def add_exports(self, exporter: Exporter, workspace: Workspace) -> None:
        add, network, tree = self._add, workspace.network.canvas, workspace.tree.canvas

        def has_values() -> bool:
            return exporter.can_export

        def export_plot() -> None:
            if workspace.plot is not None:
                exporter.export_picture(workspace.plot)

        report = partial(exporter.export_report, network, tree)
        write = add(
            self._menu,
            "Write a report (PD&F)…",
            report,
            Key.Print,
            when=lambda: exporter.can_report,
        )
        menu = self._menu.addMenu("&Export")
        add(menu, "Export an Exce&l workbook…", exporter.export_workbook, when=has_values)
        self.export = add(
            menu, "&Export CSV…", exporter.export_csv, "Ctrl+E", when=has_values, icon="export"
        )
        self.export.setIconText("Export")
        add(menu, "Export for &Gephi…", exporter.export_graph, when=has_values)
        add(
            menu,
            "Export the net&work picture…",
            partial(exporter.export_picture, network),
            when=lambda: network.can_export,
        )
        add(
            menu,
            "Export the &tree picture…",
            partial(exporter.export_picture, tree),
            when=lambda: tree.can_export,
        )
        add(menu, "Export t&he plot…", export_plot, when=lambda: workspace.plot)
        self.copy_picture = add(
            menu,
            "Copy as a p&icture",
            lambda: exporter.copy_picture(workspace.canvas),
            "Ctrl+Shift+C",
            when=lambda: workspace.canvas.can_export,
        )
        self.exports = QMenu(self._app.window)
        self.exports.addActions([write, *menu.actions()])
        self._menu.addSeparator()

    def add_closing(self, saver: Saver) -> None:
        def close() -> None:
            if saver.may_discard():
                self._app.messages.clear()
                self._app.document.open()

        self._add(self._menu, "&Close", close, "Ctrl+W", when=self._is_open)
        leave = self._add(self._menu, "&Quit", self._app.window.close, "Ctrl+Q")
        leave.setMenuRole(QAction.MenuRole.QuitRole)

    def _is_open(self) -> bool:
        return self._app.document.is_open

    def _list_recent(self) -> None:
        self._recent.clear()
        files = self._app.settings.recent_files
        for path in files:
            self._add(
                self._recent,
                formatting.menu_text(path.name),
                partial(self._opener.open_paths, [path]),
            )
        self._recent.addSeparator()
        self._add(self._recent, "Clear this list", self._app.settings.forget_files).setEnabled(
            bool(files)
        )
