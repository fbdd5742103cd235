"""What the window shows while nothing is open."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon, QPalette, QShowEvent
from PySide6.QtWidgets import (
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from shapley_gui.bundled import RESOURCES
from shapley_gui.study.examples import EXAMPLES
from shapley_gui.ui.commands.opening import Opener
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.widgets import MutedLabel, bold, plain_label
from shapley_gui.ui.state.settings import Settings


class _Choices(QListWidget):
    """A list in which one click, or Enter, acts."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFrameShape(QListWidget.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setSpacing(5)
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self._acts: list[Callable[[], None]] = []
        self.itemClicked.connect(self._act)
        self.itemActivated.connect(self._act)

    def offer(self, choices: list[tuple[str, str, Callable[[], None]]]) -> None:
        self.clear()
        self.addItems([f"{title}\n{more}" for title, more, _ in choices])
        self._acts = [callback for _, _, callback in choices]

    def _act(self, item: QListWidgetItem) -> None:
        self._acts[self.row(item)]()


class Welcome(QWidget):
    def __init__(self, settings: Settings, opener: Opener, show_help: Callable[[], None]) -> None:
        super().__init__()
        self._settings, self._opener = settings, opener
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self.open_button = QPushButton("Open a network…")
        self.open_button.clicked.connect(lambda: opener.choose_network())
        new = QPushButton("Start an empty network")
        new.clicked.connect(lambda: opener.start_empty())
        tour = QPushButton("Five-minute walk-through")
        tour.clicked.connect(lambda: show_help())
        self.examples, self.recent = _Choices("Examples"), _Choices("Recent files")
        self.examples.offer(
            [(each.title, each.summary, partial(opener.open_example, each)) for each in EXAMPLES]
        )
        self._recent_title = bold(plain_label("Recent files"))
        sheet = QWidget()
        sheet.setMaximumSize(720, 480)
        column = QVBoxLayout(sheet)
        column.setSpacing(12)
        column.addLayout(_title_block())
        buttons = QHBoxLayout()
        for button in (self.open_button, new, tour):
            button.setMinimumSize(190, 34)
            buttons.addWidget(button)
        buttons.addStretch()
        column.addLayout(buttons)
        column.addWidget(
            MutedLabel(
                "Or drop a file here, or paste two columns of names from a spreadsheet. Excel, "
                "CSV, Gephi, UCINET and Pajek files open as they are. Your data stays here."
            )
        )
        lists = QGridLayout()
        lists.setVerticalSpacing(4)
        lists.addWidget(bold(plain_label("Examples")), 0, 0)
        lists.addWidget(self._recent_title, 0, 1)
        lists.addWidget(self.examples, 1, 0)
        lists.addWidget(self.recent, 1, 1)
        column.addLayout(lists, 1)
        QHBoxLayout(self).addWidget(sheet)

    def showEvent(self, event: QShowEvent) -> None:
        self.list_recent()

    def list_recent(self) -> None:
        files = self._settings.recent_files
        self.recent.offer(
            [
                (
                    formatting.elide(path.name, 60),
                    str(path.parent),
                    partial(self._opener.open_paths, [path]),
                )
                for path in files
            ]
        )
        self._recent_title.setVisible(bool(files))
        self.recent.setVisible(bool(files))


def _title_block() -> QGridLayout:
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
