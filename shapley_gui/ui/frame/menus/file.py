"""The File menu: opening, saving and exporting.

An entry is enabled while its `when` is true, by default while a document is open. A document's
`origin` says how it was read from its file, and is None for a project or an example.
"""

from functools import partial

from PySide6.QtGui import QAction

from shapley_gui.study.files.examples import EXAMPLES
from shapley_gui.ui.commands.exporting import Exporter
from shapley_gui.ui.commands.opening import Opener
from shapley_gui.ui.common import formatting
from shapley_gui.ui.frame.menus.actions import Key, Menu, always
from shapley_gui.ui.frame.workspace import Workspace
from shapley_gui.ui.state.app_state import AppState


class FileMenu:
    """Fills the File menu. Its attributes are the entries that the toolbar and right clicks use."""

    def __init__(
        self, menu: Menu, app: AppState, opener: Opener, exporter: Exporter, workspace: Workspace
    ) -> None:
        self._app, self._opener = app, opener
        self._add_opening(menu)
        menu.addSeparator()
        self.save = menu.add("&Save project", opener.saver.save, Key.Save, icon="save")
        self.save.setIconText("Save")
        menu.add("Save project &as…", opener.saver.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self._add_exports(menu, exporter, workspace)
        menu.addSeparator()
        menu.add("&Close", opener.close, "Ctrl+W")
        leave = menu.add("&Quit", app.window.close, "Ctrl+Q", when=always)
        leave.setMenuRole(QAction.MenuRole.QuitRole)

    def _add_opening(self, menu: Menu) -> None:
        """Adds the entries that start, open or re-import a network, and that add a file to it."""
        document, opener, adder = self._app.document, self._opener, self._opener.adder
        new = menu.submenu("&New")
        new.add("&Empty network", opener.start_empty, Key.New, when=always)
        new.add("From the &clipboard", opener.open_clipboard, "Ctrl+Shift+V", when=always)
        self.open = menu.add("&Open…", opener.choose_network, Key.Open, when=always, icon="open")
        self._recent = menu.submenu("Open &recent")
        self._recent.aboutToShow.connect(self._list_recent)
        examples = menu.submenu("Open an e&xample")  # Each entry opens a bundled network.
        for example in EXAMPLES:
            examples.add(example.title, partial(opener.open_example, example), when=always)
        menu.add("Import o&ptions…", opener.reopen_with_options, when=lambda: document.origin)
        more = menu.submenu("A&dd from a file")
        more.add(
            "&Import weights or attributes…",
            adder.choose_vertex_table,
            "Ctrl+I",
            when=lambda: document.study.network.size,
        )
        more.add("Add the &ties of a file…", adder.choose_ties)

    def _add_exports(self, menu: Menu, exporter: Exporter, workspace: Workspace) -> None:
        """Adds the report entry and the Export submenu, and lists them in `export_actions`."""
        network, tree = workspace.network.canvas, workspace.tree.canvas

        def has_values() -> bool:
            """Whether a ranking has been computed and is up to date."""
            return self._app.results.is_current

        def export_plot() -> None:
            if workspace.plot is not None:
                exporter.export_picture(workspace.plot)

        write = partial(exporter.export_report, network, tree)
        report = menu.add(
            "Write a report (PD&F)…", write, Key.Print, when=lambda: exporter.can_report
        )
        exports = menu.submenu("&Export")
        exports.add("Export an Exce&l workbook…", exporter.export_workbook, when=has_values)
        self.export = exports.add(
            "&Export CSV…", exporter.export_csv, "Ctrl+E", when=has_values, icon="export"
        )
        self.export.setIconText("Export")
        exports.add("Export for &Gephi…", exporter.export_graph, when=has_values)
        export = partial(exporter.export_picture, network)
        exports.add("Export the net&work picture…", export, when=lambda: network.can_export)
        export = partial(exporter.export_picture, tree)
        exports.add("Export the &tree picture…", export, when=lambda: tree.can_export)
        exports.add("Export t&he plot…", export_plot, when=lambda: workspace.plot)
        self.copy_picture = exports.add(
            "Copy as a p&icture",
            lambda: exporter.copy_picture(workspace.canvas),
            "Ctrl+Shift+C",
            when=lambda: workspace.canvas.can_export,
        )
        self.export_actions = [report, *exports.actions()]

    def _list_recent(self) -> None:
        """Fills the submenu of recent files anew."""
        menu, settings = self._recent, self._app.settings
        menu.clear()
        files = settings.recent_files
        for path in files:
            open_file = partial(self._opener.open_paths, [path])
            menu.add(formatting.menu_text(path.name), open_file, when=always)
        menu.addSeparator()
        menu.add("Clear this list", settings.forget_files, when=always).setEnabled(bool(files))
