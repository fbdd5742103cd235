"""Shows the notices above the panes: the first few, and the others on request."""

import re
from dataclasses import replace
from functools import partial
from itertools import pairwise

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QPalette
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QLabel,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from shapley_gui.notices import Concern
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.icons import icon
from shapley_gui.ui.common.theme import Theme, blend
from shapley_gui.ui.common.widgets import plain_label, tool_button
from shapley_gui.ui.frame.notice_lines import NoticeLine, NoticeLines
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.state.messages import Remedy

_SHOWN_AT_FIRST = 2
_LONGEST_TEXT = 900
_LONGEST_SUMMARY = 150


class NoticeBar(QWidget):
    def __init__(self, app: AppState) -> None:
        super().__init__()
        self.setAccessibleName("Notices")
        self.lines: list[NoticeLine] = []
        self._app, self.source = app, NoticeLines(app)
        self._labels: list[QLabel] = []
        self.shown: list[NoticeLine] = []
        self.comes_after: QWidget | None = None
        """The find box: Tab goes on from it to the buttons, and its list drops over the bar."""
        self._toggle_text = ""
        self._shows_all = self._shows_housekeeping = False
        self._rows = QVBoxLayout(self)
        self._rows.setContentsMargins(0, 0, 0, 0)
        self._rows.setSpacing(1)
        app.document.opened.connect(self._reset)
        app.answers.changed.connect(self._refresh)  # Also whenever the results change.
        app.filter.changed.connect(self._refresh)
        app.messages.problem_changed.connect(self._refresh)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._rebuild()

    def _reset(self) -> None:
        self._shows_all = self._shows_housekeeping = False
        self.source.reset()
        self._refresh()

    def _refresh(self) -> None:
        self.lines = self.source.current()
        self._show_lines()

    def _show_lines(self) -> None:
        """At first two lines show. Housekeeping is one, and shows only where it is all there is."""
        minor = [line for line in self.lines if line.importance[0] is Concern.HOUSEKEEPING]
        major = self.lines[: len(self.lines) - len(minor)]
        if len(minor) > 1 and not self._shows_housekeeping:
            summary = formatting.elide(
                " · ".join(_first_clause(line.text) for line in minor), _LONGEST_SUMMARY
            )
            minor = [
                replace(NoticeLine.of(summary, Remedy("Show each", self._unfold)), folded=(*minor,))
            ]
        at_first = major[:_SHOWN_AT_FIRST] or minor[:1]
        more = len(major) + len(minor) - len(at_first)
        toggle = "" if not more else "Show fewer" if self._shows_all else f"{more} more"
        before = [line.form for line in self.shown], self._toggle_text
        self.shown, self._toggle_text = major + minor if self._shows_all else at_first, toggle
        if ([line.form for line in self.shown], toggle) != before:
            self._rebuild()
        for label, line in zip(self._labels, self.shown, strict=True):
            label.setText(formatting.elide(line.text, _LONGEST_TEXT))

    def _rebuild(self) -> None:
        """Makes the rows anew. The focus stays on the button of the same name, if there is one."""
        focused = next((each.text() for each in self._buttons() if each.hasFocus()), None)
        self._labels = []
        for row in self.findChildren(QFrame, options=Qt.FindChildOption.FindDirectChildrenOnly):
            self._rows.removeWidget(row)
            row.hide()
            row.deleteLater()
        for number in range(len(self.shown)):
            row = self._row(number)
            self._rows.addWidget(row)
            row.show()
        buttons = self._buttons()
        for one, following in pairwise(filter(None, [self.comes_after, *buttons])):
            self.setTabOrder(one, following)
        if focused is not None and buttons:
            same = (each for each in buttons if each.text() == focused)
            next(same, buttons[0]).setFocus(Qt.FocusReason.TabFocusReason)

    def _buttons(self) -> list[QToolButton]:
        return [each for each in self.findChildren(QToolButton) if each.isVisibleTo(self)]

    def take_focus(self) -> None:
        for button in self._buttons()[:1]:
            button.setFocus(Qt.FocusReason.ShortcutFocusReason)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter presses a button, as Space does."""
        button = self.focusWidget()
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and isinstance(button, QToolButton):
            button.click()
        else:
            super().keyPressEvent(event)

    def _row(self, number: int) -> QFrame:
        line, theme, row = self.shown[number], Theme.current(), QFrame()
        palette = row.palette()
        tint = blend(theme.background, theme.error if line.is_problem else theme.negative, 0.14)
        palette.setColor(QPalette.ColorRole.Window, tint)
        row.setPalette(palette)
        row.setAutoFillBackground(True)
        sign = QLabel()
        sign.setPixmap(icon("problem" if line.is_problem else "notice").pixmap(16, 16))
        label = plain_label(formatting.elide(line.text, _LONGEST_TEXT), wraps=True)
        self._labels.append(label)
        label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        layout = QHBoxLayout(row)
        layout.setContentsMargins(8, 1, 2, 1)
        layout.addWidget(sign)
        layout.addWidget(label, 1)
        for at, name in enumerate(line.buttons):
            layout.addWidget(tool_button(name, partial(self._act, number, at)))
        if number == len(self.shown) - 1 and self._toggle_text:
            layout.addWidget(tool_button(self._toggle_text, self._toggle))
        if line.is_filter and self.comes_after is not None:  # Keeps clear of the suggestions.
            layout.addSpacing(self.comes_after.maximumWidth())
        layout.addWidget(tool_button("Dismiss", partial(self._dismiss, number), "close"))
        return row

    def _act(self, number: int, button: int) -> None:
        with self._app.messages.reporting():
            self.shown[number].acts[button]()

    def _toggle(self) -> None:
        self._shows_all, self._shows_housekeeping = not self._shows_all, False
        self._show_lines()

    def _unfold(self) -> None:
        self._shows_all = self._shows_housekeeping = True
        self._show_lines()

    def _dismiss(self, number: int) -> None:
        line, closed = self.shown[number], self._app.document.study.display.closed_notices
        if line.is_problem:
            self._app.messages.clear()
        elif line.is_filter:
            self._app.filter.clear()
        else:
            self._set_closed(closed | {each.key for each in line.folded or [line]})

    def _set_closed(self, keys: frozenset[str]) -> None:
        document = self._app.document
        document.set_without_undo(display=replace(document.study.display, closed_notices=keys))

    def show_dismissed(self) -> None:
        self._shows_all = self._shows_housekeeping = True
        self._set_closed(frozenset())
        if not self.lines:
            self._app.messages.confirm("There are no notices.")


def _first_clause(text: str) -> str:
    """A notice up to its first aside or full stop."""
    return re.split(r": (?![A-Z])|, | \(|\.(?: |$)", text, maxsplit=1)[0]
