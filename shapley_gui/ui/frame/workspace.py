"""The four panes that show an open network: its picture, its tree, the tabs, and Details.

The tree is the network's tree decomposition. A canvas is any picture, and a plot is a canvas in the
tabs or in Details.
"""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QSplitter, QTabWidget, QWidget

from shapley_gui.ui.common.icons import set_icon
from shapley_gui.ui.common.widgets import accessible, tool_button
from shapley_gui.ui.details.pane import DetailsPane
from shapley_gui.ui.pictures.canvas import Canvas
from shapley_gui.ui.pictures.compare import ComparePane
from shapley_gui.ui.pictures.network.pane import NetworkPane
from shapley_gui.ui.pictures.tree.pane import TreePane
from shapley_gui.ui.questions.break_up import BreakUpTab
from shapley_gui.ui.questions.how_sure import HowSureTab
from shapley_gui.ui.questions.over_time import OverTimeTab
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.tables.ranking import RankingTable
from shapley_gui.ui.tables.ties import TiesTable
from shapley_gui.ui.tables.view import ItemTable

_TAB_FRAME = 4  # In pixels.
_DEFAULT_SHARES = {"rows": (67, 33), "pictures": (50, 50), "tables": (59, 41)}
"""Each splitter's two parts in per cent, under the name by which the settings store it."""


class Workspace(QSplitter):
    """Two rows of two panes, any of which can take the whole window for a while."""

    def __init__(self, app: AppState) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self._settings = app.settings
        self.network, self.tree = NetworkPane(app), TreePane(app)
        self.ranking, self.ties = RankingTable(app), TiesTable(app)
        self.compare, self.details = ComparePane(app), DetailsPane(app)
        self.how_sure, self.break_up = HowSureTab(app), BreakUpTab(app)
        self.over_time = OverTimeTab(app)
        self.tabs = accessible(QTabWidget(), "Tables and questions")
        for page, title in (
            (self.ranking, "Ranking"),
            (self.ties, "Ties"),
            (self.over_time, "Over time"),
            (self.how_sure, "How sure"),
            (self.break_up, "Break up"),
            (self.compare, "Measures"),
        ):
            self.tabs.addTab(page, title)
        upper = _side_by_side(self.network, self.tree)
        lower = _side_by_side(self.tabs, self.details)
        self.canvases = [*upper.findChildren(Canvas), *lower.findChildren(Canvas)]
        self._plots = [*self.tabs.findChildren(Canvas), *self.details.findChildren(Canvas)]
        self.addWidget(upper)
        self.addWidget(lower)
        self._splitters = {"rows": self, "pictures": upper, "tables": lower}
        self.enlarged: QWidget | None = None
        self._enlarge_buttons = {
            pane: tool_button("Enlarge", partial(self.toggle_enlarged, pane), "maximise")
            for pane in (self.network, self.tree, self.tabs, self.details)
        }
        for pane in (self.network, self.tree, self.details):
            pane.header.addWidget(self._enlarge_buttons[pane])
        self.tabs.setCornerWidget(self._enlarge_buttons[self.tabs])
        self.tabs.currentChanged.connect(self._make_room_for_tab)
        self._make_room_for_tab()
        app.document.opened.connect(self.show_all_panes)
        self.reset_panes()
        for name, splitter in self._splitters.items():
            splitter.restoreState(app.settings.layout(name))

    @property
    def table(self) -> ItemTable:
        """The table of ties if its tab shows, and otherwise the ranking."""
        return self.ties if self.tabs.currentWidget() is self.ties else self.ranking

    @property
    def canvas(self) -> Canvas:
        """The picture that has the focus, or else the network."""
        focused = QApplication.focusWidget()
        return focused if isinstance(focused, Canvas) else self.network.canvas

    @property
    def plot(self) -> Canvas | None:
        """The focused plot, or else the first visible one. None if none can be exported."""
        plots = [each for each in self._plots if each.isVisible() and each.can_export]
        return self.canvas if self.canvas in plots else next(iter(plots), None)

    def toggle_enlarged(self, pane: QWidget | None = None) -> None:
        """Shows only `pane`, by default the focused one. If one is enlarged already, shows all."""
        focused = QApplication.focusWidget() or self.network.canvas
        around_focus = (each for each in self._enlarge_buttons if each.isAncestorOf(focused))
        self._enlarge(None if self.enlarged else pane or next(around_focus, self.network))

    def show_all_panes(self) -> None:
        self._enlarge(None)

    def _enlarge(self, enlarged: QWidget | None) -> None:
        """Shows only the pane `enlarged`, or all panes for None."""
        self.enlarged = enlarged
        for pane, button in self._enlarge_buttons.items():
            pane.setVisible(enlarged in (None, pane))
            name = "Show all panes" if enlarged else "Enlarge"
            button.setText(name)
            button.setToolTip(f"{name} (F11)")
            button.setAccessibleName(name)
            set_icon(button, "restore" if enlarged else "maximise")
        for name in ("pictures", "tables"):
            row = self._splitters[name]
            row.setVisible(enlarged is None or row.isAncestorOf(enlarged))

    def show_picture(self, canvas: Canvas) -> None:
        """Brings a picture into view, and gives it the focus."""
        if not canvas.isVisible():
            self.show_all_panes()
        canvas.take_focus()

    def go_to_selection(self) -> ItemTable | None:
        """Shows, focuses and returns the table that has selected rows; None if neither has."""
        table = next((each for each in (self.ranking, self.ties) if each.selected_items()), None)
        if table is not None:
            self.show_tab(table)
        return table

    def _make_room_for_tab(self) -> None:
        """Sets the tabs' minimum height from the current page. Qt would use the tallest page."""
        page, bar = self.tabs.currentWidget().minimumSizeHint(), self.tabs.tabBar().sizeHint()
        self.tabs.setMinimumHeight(page.height() + bar.height() + _TAB_FRAME)

    def show_tab(self, page: QWidget) -> None:
        """Brings a tab's page into view, and gives it the focus."""
        if self.enlarged is not self.tabs:
            self.show_all_panes()
        self.tabs.setCurrentWidget(page)
        page.setFocus()

    def reset_panes(self) -> None:
        """Gives the panes the sizes that they have at the first start."""
        self.show_all_panes()
        for name, shares in _DEFAULT_SHARES.items():
            # Qt scales the sizes to fit. They are large so as to exceed the panes' minimum sizes.
            self._splitters[name].setSizes([100 * share for share in shares])

    def remember_panes(self) -> None:
        """Shows all panes, and stores their sizes in the settings."""
        self.show_all_panes()
        for name, splitter in self._splitters.items():
            self._settings.remember_layout(name, splitter.saveState())


def _side_by_side(left: QWidget, right: QWidget) -> QSplitter:
    splitter = QSplitter()
    splitter.addWidget(left)
    splitter.addWidget(right)
    return splitter
