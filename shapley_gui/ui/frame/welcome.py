"""What the window shows while nothing is open."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon, QPalette, QShowEvent
from PySide6.QtWidgets import (
    QGridLayout,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QWidget,
)

from shapley_gui.bundled import RESOURCES
from shapley_gui.study.files.examples import EXAMPLES
from shapley_gui.ui.commands.opening import Opener
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.widgets import MutedLabel, bold, hbox, plain_label, vbox
from shapley_gui.ui.state.settings import Settings

_OTHER_WAYS = (
    "Or drop a file here, or paste two columns of names from a spreadsheet. Excel, "
    "CSV, Gephi, UCINET and Pajek files open as they are. Your data stays here."
)


class _LinkList(QListWidget):
    """A list in which one click on an entry, or Enter, calls that entry's callback."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFrameShape(QListWidget.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setSpacing(5)
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self._callbacks: list[Callable[[], None]] = []
        self.itemClicked.connect(self._on_chosen)
        self.itemActivated.connect(self._on_chosen)

    def offer(self, choices: list[tuple[str, str, Callable[[], None]]]) -> None:
        """Replaces the entries. Each choice is a title, a second line and a callback."""
        self.clear()
        self.addItems([f"{title}\n{more}" for title, more, _ in choices])
        self._callbacks = [callback for _, _, callback in choices]

    def _on_chosen(self, item: QListWidgetItem) -> None:
        self._callbacks[self.row(item)]()


class Welcome(QWidget):
    """The start page, with ways to open a network, the examples and the recent files."""

    def __init__(self, settings: Settings, opener: Opener, show_help: Callable[[], None]) -> None:
        """`opener` opens files and examples, and `show_help` opens the manual's walk-through."""
        super().__init__()
        self._settings, self._opener = settings, opener
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self.open_button = _large_button("Open a network…", opener.choose_network)
        new = _large_button("Start an empty network", opener.start_empty)
        buttons = hbox(
            self.open_button, new, _large_button("Five-minute walk-through", show_help), None
        )
        self.examples, self.recent = _LinkList("Examples"), _LinkList("Recent files")
        self.examples.offer(
            [(each.title, each.summary, partial(opener.open_example, each)) for each in EXAMPLES]
        )
        self._recent_title = bold(plain_label("Recent files"))
        lists = QGridLayout()
        lists.setVerticalSpacing(4)
        lists.addWidget(bold(plain_label("Examples")), 0, 0)
        lists.addWidget(self._recent_title, 0, 1)
        lists.addWidget(self.examples, 1, 0)
        lists.addWidget(self.recent, 1, 1)
        sheet = QWidget()
        sheet.setMaximumSize(720, 480)
        hint = MutedLabel(_OTHER_WAYS)
        sheet.setLayout(vbox(_title_block(), buttons, hint, lists, stretch=lists, spacing=12))
        self.setLayout(hbox(sheet))

    def showEvent(self, event: QShowEvent) -> None:
        """Lists the recent files anew."""
        files, open_paths = self._settings.recent_files, self._opener.open_paths
        self.recent.offer(
            [
                (formatting.elide(path.name, 60), str(path.parent), partial(open_paths, [path]))
                for path in files
            ]
        )
        self._recent_title.setVisible(bool(files))
        self.recent.setVisible(bool(files))


def _large_button(text: str, callback: Callable[[], object]) -> QPushButton:
    button = QPushButton(text)
    button.setMinimumSize(190, 34)
    button.clicked.connect(lambda: callback())
    return button


def _title_block() -> QGridLayout:
    """Returns the logo, beside the headline and a line on what the program does."""
    logo = QLabel()
    logo.setPixmap(QIcon(str(RESOURCES / "icon.svg")).pixmap(68, 68))
    layout = QGridLayout()
    layout.setHorizontalSpacing(14)
    layout.setVerticalSpacing(0)
    layout.addWidget(logo, 0, 0, 2, 1)
    layout.addWidget(bold(plain_label("Who holds this network together?"), 2.0), 0, 1)
    layout.addWidget(
        plain_label("Shapley GUI ranks everyone by what they add to its connectedness."), 1, 1
    )
    layout.setColumnStretch(1, 1)
    return layout
