"""Small widgets that several panes share."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QCompleter,
    QFrame,
    QHBoxLayout,
    QLabel,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
)

from shapley_gui.ui.common.icons import set_icon

KEYBOARD_FOCUS_REASONS = (
    Qt.FocusReason.TabFocusReason,
    Qt.FocusReason.BacktabFocusReason,
    Qt.FocusReason.ShortcutFocusReason,
)


def plain_label(text: str = "", *, wraps: bool = False) -> QLabel:
    """A QLabel would otherwise take a name such as <b>Bo</b> for markup."""
    label = QLabel(text)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(wraps)
    return label


def bold(label: QLabel, scale: float = 1.0) -> QLabel:
    font = label.font()
    font.setBold(True)
    font.setPointSizeF(font.pointSizeF() * scale)
    label.setFont(font)
    return label


def shrinkable(label: QLabel) -> QLabel:
    """A long text must not force the window wider."""
    label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
    return label


def tool_button(name: str, act: Callable[[], object], icon: str = "") -> QToolButton:
    button = QToolButton()
    button.setText(name)
    button.setAccessibleName(name)
    if icon:
        set_icon(button, icon)
        button.setToolTip(name)
        button.setAutoRaise(True)
    button.clicked.connect(lambda: act())
    return button


def name_completer(names: Sequence[str], parent: QObject) -> QCompleter:
    completer = QCompleter(list(names), parent)
    completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
    completer.setFilterMode(Qt.MatchFlag.MatchContains)
    return completer


class MutedLabel(QLabel):
    def __init__(self, text: str = "") -> None:
        super().__init__(text)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setForegroundRole(QPalette.ColorRole.PlaceholderText)


class Pane(QFrame):
    """A titled part of the window, with room for buttons beside the title."""

    def __init__(self, title: str) -> None:
        super().__init__()
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setAccessibleName(title)
        self.subtitle = shrinkable(plain_label())
        self.header = QHBoxLayout()
        self.header.setContentsMargins(8, 2, 2, 2)
        self.header.setSpacing(4)
        self.header.addWidget(bold(plain_label(title)))
        self.header.addSpacing(4)
        self.header.addWidget(self.subtitle, 1)
        self.body = QVBoxLayout(self)
        self.body.setContentsMargins(0, 0, 0, 0)
        self.body.setSpacing(0)
        self.body.addLayout(self.header)
