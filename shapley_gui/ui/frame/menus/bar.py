"""Puts the menus together, and holds the small ones: View, Analysis and Help."""

from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMainWindow, QMenu

from shapley_gui.study.filtering import near_query
from shapley_gui.study.scenario import Scope
from shapley_gui.ui.commands.clipboard import Clipboard
from shapley_gui.ui.commands.exporting import Exporter
from shapley_gui.ui.commands.opening import Opener
from shapley_gui.ui.commands.saving import Saver
from shapley_gui.ui.commands.subgroups import SubgroupKeeper
from shapley_gui.ui.dialogs.about import show_about
from shapley_gui.ui.dialogs.manual import ManualWindow
from shapley_gui.ui.dialogs.options import OptionsDialog
from shapley_gui.ui.dialogs.periods import PeriodDialog
from shapley_gui.ui.frame.find_box import FindBox
from shapley_gui.ui.frame.menus.actions import Actions, Key
from shapley_gui.ui.frame.menus.context import ContextMenus
from shapley_gui.ui.frame.menus.edit import EditMenu
from shapley_gui.ui.frame.menus.file import FileMenu
from shapley_gui.ui.frame.notice_bar import NoticeBar
from shapley_gui.ui.frame.scope_chip import ScopeChip
from shapley_gui.ui.frame.workspace import Workspace
from shapley_gui.ui.pictures.canvas import ZOOM_STEP
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.app_state import AppState


class Menus(QObject):
    def __init__(
        self,
        window: QMainWindow,
        app: AppState,
        workspace: Workspace,
        opener: Opener,
        saver: Saver,
        find_box: FindBox,
        notices: NoticeBar,
    ) -> None:
        super().__init__(window)
        self._window, self._app, self._workspace = window, app, workspace
        self._document, self._results = app.document, app.results
        self._opener, self._exporter = opener, Exporter(app)
        self._manual: ManualWindow | None = None
        self.chip = ScopeChip(app)
        self._actions = Actions(app, lambda: workspace.table.finish_editing())
        self._add = self._actions.add
        clipboard = Clipboard(app, opener, lambda: workspace.table, workspace.details.node_table)
        bar = window.menuBar()
        self.file = FileMenu(bar.addMenu("&File"), self._actions, app, opener, clipboard)
        self.file.add_saving(saver)
        self.file.add_exports(self._exporter, workspace)
        self.file.add_closing(saver)
        self.edit = EditMenu(bar.addMenu("&Edit"), self._actions, app)
        self.edit.add_clipboard(clipboard, workspace, find_box)
        self.edit.add_edits()
        self._view_menu(bar.addMenu("&View"), notices)
        self._analysis_menu(bar.addMenu("&Analysis"))
        self._help_menu(bar.addMenu("&Help"))
        narrowing, copy_picture = [self._near, self._only_these], self.file.copy_picture
        self.context = ContextMenus(
            app, workspace, self._actions, self.edit, self._exporter, narrowing, copy_picture
        )
        # Which picture is meant depends on the focus and the tab, which no signal above covers.
        for menu in (*bar.findChildren(QMenu), self.file.exports):
            menu.aboutToShow.connect(self._actions.update)
        self._actions.update()

    def show_help(self, page: str = "walkthrough.md") -> None:
        self._manual = self._manual or ManualWindow(self._window)
        self._manual.show_page(page)

    def show_options(self) -> None:
        OptionsDialog(self._app).run()

    def _is_open(self) -> bool:
        return self._document.is_open

    def _view_menu(self, menu: QMenu, notices: NoticeBar) -> None:
        add, workspace, is_open = self._add, self._workspace, self._is_open
        add(
            menu,
            "Zoom &in",
            lambda: workspace.canvas.zoom_by(ZOOM_STEP),
            Key.ZoomIn,
            "Ctrl+=",
            when=is_open,
        )
        add(
            menu,
            "Zoom &out",
            lambda: workspace.canvas.zoom_by(1 / ZOOM_STEP),
            Key.ZoomOut,
            when=is_open,
        )
        add(menu, "&Fit", lambda: workspace.canvas.fit(), "Ctrl+0", when=is_open)
        add(menu, "&Lay out the network again", self._results.lay_out_again, when=is_open)
        menu.addSeparator()
        self._go_to_menu(menu.addMenu("&Go to"), notices)
        add(menu, "&Enlarge this pane, or show all", workspace.toggle_enlarged, "F11", when=is_open)
        menu.addSeparator()
        self._near = add(
            menu,
            "Show only this person's neigh&bourhood",
            self._show_neighbourhood,
            when=lambda: len(self._document.selection.vertices) == 1,
        )
        columns = menu.addMenu("Colu&mns")
        self._actions.enable(columns.menuAction(), is_open)
        columns.aboutToShow.connect(lambda: self.context.list_columns(columns, workspace.table))
        add(menu, "Show &all notices", notices.show_dismissed, when=is_open)
        add(menu, "Reset the &panes", workspace.reset_panes, when=is_open)

    def _go_to_menu(self, menu: QMenu, notices: NoticeBar) -> None:
        workspace = self._workspace
        for text, go, key in (
            ("&Ranking", partial(workspace.go_to, workspace.ranking), "Ctrl+1"),
            ("&Ties", partial(workspace.go_to, workspace.ties), "Ctrl+2"),
            ("&Measures", partial(workspace.go_to, workspace.compare), "Ctrl+3"),
            ("&Network", partial(workspace.show_picture, workspace.network.canvas), "Ctrl+4"),
            (
                "Tree &decomposition",
                partial(workspace.show_picture, workspace.tree.canvas),
                "Ctrl+5",
            ),
        ):
            self._add(menu, text, go, key, when=self._is_open)
        self._add(menu, "N&otices", notices.take_focus, "F6")

    def _analysis_menu(self, menu: QMenu) -> None:
        add, document, is_open, jobs = self._add, self._document, self._is_open, self._app.jobs
        self.recompute = add(
            menu,
            "&Recompute",
            self._results.recompute,
            "F5",
            "Ctrl+R",
            when=is_open,
            icon="recompute",
        )
        add(
            menu,
            "&Cancel or stop",
            jobs.stop_foreground,
            "Ctrl+.",
            when=lambda: jobs.foreground_runner,
        )
        add(menu, "Analysis &options…", self.show_options, "Ctrl+,", when=is_open).setMenuRole(
            QAction.MenuRole.NoRole
        )
        add(
            menu,
            "Choose a perio&d…",
            lambda: PeriodDialog(self._app).run(),
            "Ctrl+D",
            when=lambda: self.chip.has_periods,
        )
        self._only_these = add(
            menu,
            "Analyse on&ly these people",
            partial(edits.scope_to_selected, document),
            when=lambda: len(document.selection.vertices) > 1,
        )
        everything = partial(edits.set_scope, document, Scope())
        add(menu, "Analyse &everything", everything, when=lambda: document.study.scenario.scope)
        menu.addSeparator()
        workspace = self._workspace
        for text, tab, key in (
            ("&How sure?", workspace.how_sure, "Ctrl+6"),
            ("&Break up", workspace.break_up, "Ctrl+7"),
            ("Over &time", workspace.over_time, "Ctrl+8"),
        ):
            add(
                menu,
                text,
                partial(workspace.show_tab, workspace.tabs.indexOf(tab)),
                key,
                when=is_open,
            )
        keep = SubgroupKeeper(self._app).keep
        add(
            menu,
            "Keep the sub&groups as an attribute",
            keep,
            when=lambda: document.study.network.size,
        )
        menu.addSeparator()
        self._baseline_menu(menu.addMenu("B&aseline"))
        self._decomposition_menu(menu.addMenu("Deco&mposition"))

    def _baseline_menu(self, menu: QMenu) -> None:
        add, document = self._add, self._document
        add(
            menu,
            "&Pin this state as the baseline",
            partial(edits.pin_baseline, document),
            "Ctrl+B",
            when=lambda: (
                self._results.is_edited
                or (document.study.scenario.scope and not document.study.pinned)
            ),
        )
        add(
            menu,
            "Compare with the network &as opened",
            partial(edits.unpin_baseline, document),
            when=lambda: document.study.pinned,
        )

    def _decomposition_menu(self, menu: QMenu) -> None:
        add, document, is_open = self._add, self._document, self._is_open
        add(menu, "&Load a decomposition…", self._opener.adder.choose_decomposition, when=is_open)
        add(
            menu,
            "&Save the decomposition…",
            self._exporter.export_decomposition,
            when=lambda: self._results.division,
        )
        add(
            menu,
            "&Find a decomposition instead",
            partial(edits.drop_decomposition, document),
            when=lambda: document.study.decomposition,
        )

    def _help_menu(self, menu: QMenu) -> None:
        add = self._add
        add(menu, "&Manual", self.show_help, "F1")
        add(menu, "&What the values mean", partial(self.show_help, "values.md"))
        menu.addSeparator()
        add(menu, "Save &log for a bug report…", self._exporter.export_log)
        about = add(menu, "&About Shapley GUI", partial(show_about, self._window))
        about.setMenuRole(QAction.MenuRole.AboutRole)

    def _show_neighbourhood(self) -> None:
        vertex = min(self._document.selection.vertices)
        self._app.filter.set_query(near_query(self._document.study.scenario, vertex))
