"""Small widgets, and shorthands for layouts and timers, that all parts of the window share."""

from collections.abc import Callable, Mapping, Sequence
from typing import Generic, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QCompleter,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from shapley_gui.ui.common.icons import set_icon

Value = TypeVar("Value")
Widget = TypeVar("Widget", bound=QWidget)
Item = QWidget | QLayout | None
Margins = int | tuple[int, int, int, int] | None
"""In pixels: one for all four sides, or left, top, right and bottom. None is Qt's default."""
KEYBOARD_FOCUS_REASONS = (
    Qt.FocusReason.TabFocusReason,
    Qt.FocusReason.BacktabFocusReason,
    Qt.FocusReason.ShortcutFocusReason,
)


def hbox(
    *items: Item, stretch: Item = None, margins: Margins = None, spacing: int | None = None
) -> QBoxLayout:
    """Returns a layout of `items` from left to right, in which `stretch` takes the spare room.

    An item that is None is an empty space that stretches.
    """
    return _filled(QHBoxLayout(), items, stretch, margins, spacing)


def vbox(
    *items: Item, stretch: Item = None, margins: Margins = None, spacing: int | None = None
) -> QBoxLayout:
    """Returns a layout like that of `hbox`, from top to bottom."""
    return _filled(QVBoxLayout(), items, stretch, margins, spacing)


def _filled(
    box: QBoxLayout, items: Sequence[Item], stretch: Item, margins: Margins, spacing: int | None
) -> QBoxLayout:
    """Adds the items to `box`, sets its margins and spacing unless None, and returns it."""
    if margins is not None:
        box.setContentsMargins(*(margins,) * 4 if isinstance(margins, int) else margins)
    if spacing is not None:
        box.setSpacing(spacing)
    for item in items:
        if item is None:
            box.addStretch()
        elif isinstance(item, QLayout):
            box.addLayout(item, int(item is stretch))
        else:
            box.addWidget(item, int(item is stretch))
    return box


def accessible(widget: Widget, name: str) -> Widget:
    """Gives the widget the name that a screen reader speaks, and returns it."""
    widget.setAccessibleName(name)
    return widget


def new_timer(
    parent: QObject, milliseconds: int, callback: Callable[[], object], *, repeats: bool = False
) -> QTimer:
    """Returns an unstarted timer that calls `callback` once or, with `repeats`, regularly."""
    timer = QTimer(parent, singleShot=not repeats, interval=milliseconds)
    timer.timeout.connect(callback)
    return timer


def plain_label(text: str = "", *, wraps: bool = False) -> QLabel:
    """Returns a label that shows a name such as <b>Bo</b> as it is, and not as markup."""
    return QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wraps)


def bold(label: QLabel, scale: float = 1.0) -> QLabel:
    """Makes the label's font bold and `scale` times as large, and returns the label."""
    font = label.font()
    font.setBold(True)
    font.setPointSizeF(font.pointSizeF() * scale)
    label.setFont(font)
    return label


def shrinkable(label: QLabel) -> QLabel:
    """Keeps a long text in the label from forcing the window wider, and returns the label."""
    label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
    return label


def tool_button(name: str, callback: Callable[[], object], icon: str = "") -> QToolButton:
    """Returns a button that calls `callback` without arguments when clicked.

    It shows `name`, or else the icon called `icon` with `name` as its tooltip.
    """
    button = accessible(QToolButton(), name)
    button.setText(name)
    if icon:
        set_icon(button, icon)
        button.setToolTip(name)
        button.setAutoRaise(True)
    button.clicked.connect(lambda: callback())
    return button


def name_completer(names: Sequence[str], parent: QObject) -> QCompleter:
    """Returns a completer that suggests the names which contain what was typed, in any case."""
    completer = QCompleter(list(names), parent)
    completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
    completer.setFilterMode(Qt.MatchFlag.MatchContains)
    return completer


class MutedLabel(QLabel):
    """A hint in grey plain text, which wraps. It keeps room for at least `lines` lines."""

    def __init__(self, text: str = "", *, lines: int = 0) -> None:
        super().__init__(text, textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        self.setMinimumHeight(lines * self.fontMetrics().height())


class ChoiceBox(QComboBox, Generic[Value]):
    """A drop-down list of Python values. `choices` maps each value to the text that shows it."""

    def __init__(self, choices: Mapping[Value, str]) -> None:
        super().__init__()
        self._choices: list[tuple[Value, str]] = []
        self.set_choices(choices)

    def set_choices(self, choices: Mapping[Value, str]) -> None:
        """Replaces the entries, unless they are the same."""
        if list(choices.items()) != self._choices:
            self._choices = list(choices.items())
            self.clear()
            self.addItems(list(choices.values()))

    @property
    def value(self) -> Value:
        """The chosen value. Setting one that is not in the list chooses the first."""
        return self._choices[self.currentIndex()][0]

    @value.setter
    def value(self, value: Value) -> None:
        values = [each for each, _ in self._choices]
        self.setCurrentIndex(values.index(value) if value in values else 0)


class Pane(QFrame):
    """A titled part of the window. Buttons go into `header`, and the content into `body`."""

    def __init__(self, title: str) -> None:
        super().__init__(frameShape=QFrame.Shape.StyledPanel)
        self.setAccessibleName(title)
        self.subtitle = shrinkable(plain_label())
        self.header = hbox(bold(plain_label(title)), margins=(8, 2, 2, 2), spacing=4)
        self.header.addSpacing(4)
        self.header.addWidget(self.subtitle, 1)
        self.body = vbox(self.header, margins=0, spacing=0)
        self.setLayout(self.body)
