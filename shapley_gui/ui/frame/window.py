"""The main window: assembles the menus, the bars, the welcome page and the workspace."""

from pathlib import Path

from PySide6.QtCore import QEvent, QMargins, QMimeData, QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeyEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QWidget

from shapley_gui.ui.commands.opening import Opener
from shapley_gui.ui.common.icons import recolour_icons
from shapley_gui.ui.common.widgets import vbox
from shapley_gui.ui.frame.find_box import FindBox
from shapley_gui.ui.frame.menus.bar import Menus
from shapley_gui.ui.frame.notice_bar import NoticeBar
from shapley_gui.ui.frame.status_bar import StatusBar
from shapley_gui.ui.frame.toolbar import ToolBar
from shapley_gui.ui.frame.welcome import Welcome
from shapley_gui.ui.frame.workspace import Workspace
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.state.document import Selection
from shapley_gui.ui.state.recovery import Recovery
from shapley_gui.ui.tables.view import starts_number

_DEFAULT_SIZE = QSize(1440, 900)
_ROOM_FOR_FRAME = QMargins(20, 30, 20, 30)


class MainWindow(QMainWindow):
    """The menus, bars and panes around one document. Files can be dropped on it."""

    def __init__(self) -> None:
        super().__init__()
        self.app = app = AppState(self)
        self._recovery = Recovery(app)
        self.opener = Opener(app, self._recovery)
        self.workspace, self.find_box = Workspace(app), FindBox(app)
        self.notices, self.status = NoticeBar(app, self.opener, self.find_box), StatusBar(app)
        self.menus = Menus(self.menuBar(), app, self.workspace, self.opener, self.notices)
        self.toolbar = ToolBar(app, self.menus, self.find_box)
        self.welcome = Welcome(app.settings, self.opener, self.menus.show_help)
        self._pages, centre = QStackedWidget(), QWidget()
        self._pages.addWidget(self.welcome)
        self._pages.addWidget(self.workspace)
        centre.setLayout(vbox(self.notices, self._pages, stretch=self._pages, margins=0, spacing=0))
        self.setCentralWidget(centre)
        self.addToolBar(self.toolbar)
        self.setStatusBar(self.status)
        self.setAcceptDrops(True)
        self._restore_size()
        self.find_box.found.connect(self.workspace.go_to_selection)
        app.document.opened.connect(self._show_page)
        app.document.saved_state_changed.connect(self._show_title)
        self._show_page()
        self._show_title()

    def _restore_size(self) -> None:
        """Restores the saved geometry, or else takes `_DEFAULT_SIZE` or fills a small screen."""
        if not self.restoreGeometry(self.app.settings.layout("geometry")):
            room = self.screen().availableSize().shrunkBy(_ROOM_FOR_FRAME)
            self.resize(room.boundedTo(_DEFAULT_SIZE))
            if self.size() != _DEFAULT_SIZE:
                self.setWindowState(Qt.WindowState.WindowMaximized)

    def begin(self, file: Path | None) -> None:
        """Offers to recover work lost in a crash, and opens `file`.

        Call it once the window shows.
        """
        self.opener.offer_recovery()
        if file is not None:
            self.opener.open_paths([file])

    def _show_page(self) -> None:
        """Shows and focuses the workspace, or else the welcome page, which has no toolbar."""
        document = self.app.document
        self._pages.setCurrentWidget(self.workspace if document.is_open else self.welcome)
        self.toolbar.setVisible(document.is_open)
        first = self.workspace.network.canvas if document.is_open else self.welcome.open_button
        first.setFocus()

    def _show_title(self) -> None:
        """Puts the document's name in the title bar, marked if it has unsaved changes."""
        document = self.app.document
        name = document.title.replace("[*]", "[*][*]")  # Qt's own escape for its marker.
        self.setWindowTitle(f"{name}[*] – Shapley GUI" if document.is_open else "Shapley GUI[*]")
        self.setWindowModified(document.has_unsaved_work)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Handles the keys that no child took: Escape, and the first character of a number.

        Escape clears the selection, or the filter if nothing is selected. A number starts editing
        the selected row in its table.
        """
        if event.key() == Qt.Key.Key_Escape:
            if self.app.document.selection == Selection():
                self.app.filter.clear()
            self.app.document.select(Selection())
        elif starts_number(event) and (table := self.workspace.go_to_selection()) is not None:
            table.keyPressEvent(event)  # The focus was in a picture, where the item was selected.
        else:
            super().keyPressEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            recolour_icons(self)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _local_files(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if files := _local_files(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)  # A move would delete the user's file.
            event.accept()
            self.opener.open_paths(files)

    def closeEvent(self, event: QCloseEvent) -> None:
        """Asks about unsaved work, and stays open if the user cancels.

        Otherwise stores the layout, waits for the threads, and deletes the crash recovery data.
        """
        self.workspace.table.finish_editing()
        if not self.opener.saver.may_discard():
            event.ignore()
            return
        self.app.settings.remember_layout("geometry", self.saveGeometry())
        if self.workspace.isVisible():
            self.workspace.remember_panes()
        self.hide()
        self.app.jobs.shut_down()
        self._recovery.clear()


def _local_files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
