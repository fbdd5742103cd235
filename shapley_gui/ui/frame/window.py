"""The main window: puts the parts together."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEvent, QMargins, QMimeData, QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeyEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QVBoxLayout, QWidget

from shapley_gui.notices import Topic
from shapley_gui.ui.commands.opening import Opener
from shapley_gui.ui.commands.saving import Saver
from shapley_gui.ui.common.icons import recolour_icons
from shapley_gui.ui.dialogs.merging import MergeByValueDialog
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

_FIRST_SIZE = QSize(1440, 900)


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.app = app = AppState.of(self)
        self._recovery = Recovery(app)
        self._saver = Saver(app)
        self.opener = Opener(app, self._saver, self._recovery)
        self.workspace, self.find_box = Workspace(app), FindBox(app)
        self.notices, self.status = NoticeBar(app), StatusBar(app)
        self.menus = Menus(
            self, app, self.workspace, self.opener, self._saver, self.find_box, self.notices
        )
        self.toolbar = ToolBar(app, self.menus, self.find_box)
        self.welcome = Welcome(app.settings, self.opener, self.menus.show_help)
        self._pages = QStackedWidget()
        self._assemble()
        self.notices.source.remedy_for = self._remedy_for
        self.notices.comes_after = self.find_box
        self.find_box.found.connect(self.workspace.go_to_selection)
        app.document.opened.connect(self._show_page)
        app.document.saved_state_changed.connect(self._show_title)
        self._show_page()
        self._show_title()

    def _assemble(self) -> None:
        self._pages.addWidget(self.welcome)
        self._pages.addWidget(self.workspace)
        centre = QWidget()
        column = QVBoxLayout(centre)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.notices)
        column.addWidget(self._pages, 1)
        self.setCentralWidget(centre)
        self.addToolBar(self.toolbar)
        self.setStatusBar(self.status)
        self.setAcceptDrops(True)
        if not self.restoreGeometry(self.app.settings.layout("geometry")):
            room = self.screen().availableSize().shrunkBy(QMargins(20, 30, 20, 30))
            self.resize(room.boundedTo(_FIRST_SIZE))
            if self.size() != _FIRST_SIZE:
                self.setWindowState(Qt.WindowState.WindowMaximized)

    def begin(self, file: Path | None) -> None:
        """Once the window shows. Opening `file` asks first if recovered work would be lost."""
        self.opener.offer_recovery()
        if file is not None:
            self.opener.open_paths([file])

    def _show_page(self) -> None:
        document = self.app.document
        self._pages.setCurrentWidget(self.workspace if document.is_open else self.welcome)
        self.toolbar.setVisible(document.is_open)
        (self.workspace.network.canvas if document.is_open else self.welcome.open_button).setFocus()

    def _show_title(self) -> None:
        document = self.app.document
        name = document.title.replace("[*]", "[*][*]")  # Qt's own escape for its marker.
        self.setWindowTitle(f"{name}[*] – Shapley GUI" if document.is_open else "Shapley GUI[*]")
        self.setWindowModified(document.has_unsaved_work)

    def _remedy_for(self, topic: Topic) -> Callable[[], None] | None:
        """A project does not hold the files that it came from, so it cannot read them again."""
        if topic in (Topic.COMPONENTS, Topic.METHOD, Topic.REPEATS):
            return self.menus.show_options
        if topic is Topic.TELEPHONES and self.app.document.origin is not None:
            return self.opener.keep_spellings_apart
        if topic is Topic.NAMESAKES:
            return lambda: MergeByValueDialog(self.app).run()
        if topic is Topic.IMPORT and self.app.document.origin is not None:
            return self.opener.reopen_with_options
        return self.opener.adder.remedy_for(topic)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            if self.app.document.selection == Selection():
                self.app.filter.clear()
            self.app.document.select(Selection())
        elif starts_number(event) and (table := self.workspace.go_to_selection()) is not None:
            table.keyPressEvent(event)  # Typed over a picture, for what was clicked there.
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
        self.workspace.table.finish_editing()
        if not self._saver.may_discard():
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
