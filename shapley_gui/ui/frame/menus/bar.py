"""Builds the menu bar, and fills its small menus: View, Analysis and Help.

The scope is a query that limits what is analysed; the filter only hides or dims. The baseline is
the state that changes of rank are measured against: the network as opened, unless the user has
pinned another. A decomposition is the tree decomposition used to compute exact values. An entry is
enabled while its `when` is true, by default while a document is open.
"""

from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenuBar

from shapley_gui.study.scenario import Scope
from shapley_gui.study.scope.filtering import near_query
from shapley_gui.ui.commands.clipboard import Clipboard
from shapley_gui.ui.commands.exporting import Exporter
from shapley_gui.ui.commands.opening import Opener
from shapley_gui.ui.commands.subgroups import SubgroupKeeper
from shapley_gui.ui.dialogs.about import show_about
from shapley_gui.ui.dialogs.manual import ManualWindow
from shapley_gui.ui.dialogs.options import OptionsDialog
from shapley_gui.ui.dialogs.periods import PeriodDialog
from shapley_gui.ui.frame.menus.actions import Actions, Key, Menu, always
from shapley_gui.ui.frame.menus.context import ContextMenus
from shapley_gui.ui.frame.menus.edit import EditMenu
from shapley_gui.ui.frame.menus.file import FileMenu
from shapley_gui.ui.frame.notice_bar import NoticeBar
from shapley_gui.ui.frame.scope_chip import ScopeChip
from shapley_gui.ui.frame.workspace import Workspace
from shapley_gui.ui.pictures.canvas import ZOOM_STEP
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.app_state import AppState


class Menus:
    """All the window's menus. Its public attributes are what the toolbar shows too."""

    def __init__(
        self, bar: QMenuBar, app: AppState, workspace: Workspace, opener: Opener, notices: NoticeBar
    ) -> None:
        self._app, self._document, self._workspace = app, app.document, workspace
        self._opener, self._exporter = opener, Exporter(app)
        self._manual: ManualWindow | None = None
        self.chip = ScopeChip(app)
        actions = Actions(app, lambda: workspace.table.finish_editing())
        clipboard = Clipboard(app, opener, lambda: workspace.table, workspace.details.node_table)
        self.file = FileMenu(Menu(actions, bar, "&File"), app, opener, self._exporter, workspace)
        self.edit = EditMenu(Menu(actions, bar, "&Edit"), app, clipboard, notices.find_box)
        self._fill_view(Menu(actions, bar, "&View"), notices)
        self._fill_analysis(Menu(actions, bar, "&Analysis"))
        self._fill_help(Menu(actions, bar, "&Help"))
        self.exports = Menu(actions, app.window)
        self.exports.addActions(self.file.export_actions)
        narrowing, copy_picture = [self._neighbourhood, self._only_these], self.file.copy_picture
        self.context = ContextMenus(
            app, workspace, actions, self.edit, self._exporter, narrowing, copy_picture
        )
        actions.update()

    def show_help(self, page: str = "walkthrough.md") -> None:
        """Opens the manual window at the page with this file name."""
        self._manual = self._manual or ManualWindow(self._app.window)
        self._manual.show_page(page)

    def _fill_view(self, menu: Menu, notices: NoticeBar) -> None:
        """Adds the View entries: zooming, going to a pane, the neighbourhood filter, and layout."""
        workspace, document = self._workspace, self._document

        def show_neighbourhood() -> None:
            """Sets the filter to the people near the selected person."""
            query = near_query(document.study.scenario, min(document.selection.vertices))
            self._app.filter.set_query(query)

        def list_columns() -> None:
            """Refills the submenu that shows and hides the current table's columns."""
            columns.remove_all()
            workspace.table.column_layout.list_in(columns)

        menu.add("Zoom &in", lambda: workspace.canvas.zoom_by(ZOOM_STEP), Key.ZoomIn, "Ctrl+=")
        menu.add("Zoom &out", lambda: workspace.canvas.zoom_by(1 / ZOOM_STEP), Key.ZoomOut)
        menu.add("&Fit", lambda: workspace.canvas.fit(), "Ctrl+0")
        menu.add("&Lay out the network again", self._app.results.lay_out_again)
        menu.addSeparator()
        go_to, tab, picture = menu.submenu("&Go to"), workspace.show_tab, workspace.show_picture
        go_to.add("&Ranking", partial(tab, workspace.ranking), "Ctrl+1")
        go_to.add("&Ties", partial(tab, workspace.ties), "Ctrl+2")
        go_to.add("&Measures", partial(tab, workspace.compare), "Ctrl+3")
        go_to.add("&Network", partial(picture, workspace.network.canvas), "Ctrl+4")
        go_to.add("Tree &decomposition", partial(picture, workspace.tree.canvas), "Ctrl+5")
        go_to.add("N&otices", notices.take_focus, "F6", when=always)
        menu.add("&Enlarge this pane, or show all", workspace.toggle_enlarged, "F11")
        menu.addSeparator()
        self._neighbourhood = menu.add(
            "Show only this person's neigh&bourhood",
            show_neighbourhood,
            when=lambda: len(document.selection.vertices) == 1,
        )
        columns = menu.submenu("Colu&mns", when=lambda: document.is_open)
        columns.aboutToShow.connect(list_columns)
        menu.add("Show &all notices", notices.show_dismissed)
        menu.add("Reset the &panes", workspace.reset_panes)

    def _fill_analysis(self, menu: Menu) -> None:
        """Adds the Analysis entries: computing, options, scope, analysis tabs and submenus."""
        app, jobs, workspace = self._app, self._app.jobs, self._workspace
        recompute = app.results.recompute
        self.recompute = menu.add("&Recompute", recompute, "F5", "Ctrl+R", icon="recompute")
        menu.add(
            "&Cancel or stop", jobs.stop_foreground, "Ctrl+.", when=lambda: jobs.foreground_runner
        )
        options = menu.add("Analysis &options…", lambda: OptionsDialog(app).run(), "Ctrl+,")
        options.setMenuRole(QAction.MenuRole.NoRole)  # Or macOS would take it for Preferences.
        self._add_scopes(menu)
        menu.addSeparator()
        menu.add("&How sure?", partial(workspace.show_tab, workspace.how_sure), "Ctrl+6")
        menu.add("&Break up", partial(workspace.show_tab, workspace.break_up), "Ctrl+7")
        menu.add("Over &time", partial(workspace.show_tab, workspace.over_time), "Ctrl+8")
        menu.add(
            "Keep the sub&groups as an attribute",
            SubgroupKeeper(app).keep,
            when=lambda: app.document.study.network.size,
        )
        menu.addSeparator()
        self._fill_baseline(menu.submenu("B&aseline"))
        self._fill_decomposition(menu.submenu("Deco&mposition"))

    def _add_scopes(self, menu: Menu) -> None:
        """Adds the entries that set the scope: to a period, to the selected people, or to all."""
        document = self._document
        menu.add(
            "Choose a perio&d…",
            lambda: PeriodDialog(self._app).run(),
            "Ctrl+D",
            when=lambda: self.chip.has_periods,
        )
        self._only_these = menu.add(
            "Analyse on&ly these people",
            partial(edits.scope_to_selected, document),
            when=lambda: len(document.selection.vertices) > 1,
        )
        everything = partial(edits.set_scope, document, Scope())
        menu.add("Analyse &everything", everything, when=lambda: document.study.scenario.scope)

    def _fill_baseline(self, menu: Menu) -> None:
        """Adds the entries that pin the current state as the baseline, and that unpin it."""
        document = self._document
        pin, unpin = partial(edits.pin_baseline, document), partial(edits.unpin_baseline, document)

        def can_pin() -> bool:
            """Whether the network differs from the baseline, or has a scope and no pin yet."""
            has_unpinned_scope = bool(document.study.scenario.scope) and not document.study.pinned
            return self._app.results.is_edited or has_unpinned_scope

        menu.add("&Pin this state as the baseline", pin, "Ctrl+B", when=can_pin)
        menu.add("Compare with the network &as opened", unpin, when=lambda: document.study.pinned)

    def _fill_decomposition(self, menu: Menu) -> None:
        """Adds the entries that load or save a decomposition, and that discard a supplied one."""
        document, save = self._document, self._exporter.export_decomposition
        drop = partial(edits.drop_decomposition, document)
        menu.add("&Load a decomposition…", self._opener.adder.choose_decomposition)
        menu.add("&Save the decomposition…", save, when=lambda: self._app.results.partition)
        menu.add("&Find a decomposition instead", drop, when=lambda: document.study.decomposition)

    def _fill_help(self, menu: Menu) -> None:
        menu.add("&Manual", self.show_help, "F1", when=always)
        menu.add("&What the values mean", partial(self.show_help, "values.md"), when=always)
        menu.addSeparator()
        menu.add("Save &log for a bug report…", self._exporter.export_log, when=always)
        about = menu.add("&About Shapley GUI", partial(show_about, self._app.window), when=always)
        about.setMenuRole(QAction.MenuRole.AboutRole)
