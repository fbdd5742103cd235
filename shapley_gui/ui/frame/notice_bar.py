"""Shows the notices above the panes: the first few, and the others on request.

A line is one notice, the last error ("problem"), or the summary of the find box's filter. Its
remedies are its buttons, each a label and a callback. Housekeeping notices say only what is always
done, such as that directions are ignored. They are folded into one line. An argument `number` is an
index into `NoticeBar.shown`.
"""

import re
from dataclasses import replace
from functools import partial
from itertools import pairwise

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QPalette
from PySide6.QtWidgets import QFrame, QLabel, QToolButton, QWidget

from shapley_gui.notices import Priority
from shapley_gui.ui.commands.opening import Opener
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.change_detector import ChangeDetector
from shapley_gui.ui.common.icons import icon
from shapley_gui.ui.common.theme import Theme, blend
from shapley_gui.ui.common.widgets import hbox, plain_label, tool_button, vbox
from shapley_gui.ui.frame.find_box import FindBox
from shapley_gui.ui.frame.notice_lines import NoticeLine, NoticeLines
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.state.messages import Remedy

_SHOWN_AT_FIRST = 2
# In characters.
_MAX_TEXT_LENGTH = 900
_MAX_SUMMARY_LENGTH = 150


class NoticeBar(QWidget):
    """One row for each visible line, with its buttons and one that dismisses it."""

    def __init__(self, app: AppState, opener: Opener, find_box: FindBox) -> None:
        """`find_box` precedes the buttons in the tab order, and its suggestions cover the bar."""
        super().__init__()
        self.setAccessibleName("Notices")
        self._app, self._source, self.find_box = app, NoticeLines(app, opener), find_box
        self.lines: list[NoticeLine] = []
        self.shown: list[NoticeLine] = []
        """The lines that have a row."""
        self._labels: list[QLabel] = []
        self._row_shapes = ChangeDetector()
        self._toggle_text = ""
        self._shows_all = self._shows_housekeeping = False
        self._rows = vbox(margins=0, spacing=1)
        self.setLayout(self._rows)
        app.document.opened.connect(self._reset)
        app.answers.changed.connect(self._refresh)  # Also whenever the results change.
        app.filter.changed.connect(self._refresh)
        app.messages.problem_changed.connect(self._refresh)

    def changeEvent(self, event: QEvent) -> None:
        """Rebuilds the rows in the new colours when the palette changes."""
        if event.type() == QEvent.Type.PaletteChange:
            self._rebuild()

    def _reset(self) -> None:
        """Collapses the bar and shows the notices of a newly opened document."""
        self._shows_all = self._shows_housekeeping = False
        self._source.reset()
        self._refresh()

    def _refresh(self) -> None:
        """Collects the current lines, most important first, and shows them."""
        self.lines = self._source.current()
        self._show_lines()

    def _show_lines(self) -> None:
        """Chooses the lines to show, and updates their rows.

        While the bar is collapsed, housekeeping shows only if there is nothing else.
        """
        minor = [line for line in self.lines if line.importance[0] is Priority.HOUSEKEEPING]
        major = self.lines[: len(self.lines) - len(minor)]
        if len(minor) > 1 and not self._shows_housekeeping:
            clauses = " · ".join(_first_clause(line.text) for line in minor)
            summary = formatting.elide(clauses, _MAX_SUMMARY_LENGTH)
            minor = [NoticeLine(summary, [Remedy("Show each", self._unfold)], folded=minor)]
        at_first = major[:_SHOWN_AT_FIRST] or minor[:1]
        more = len(major) + len(minor) - len(at_first)
        self.shown = major + minor if self._shows_all else at_first
        self._toggle_text = "" if not more else "Show fewer" if self._shows_all else f"{more} more"
        # A row that keeps its buttons only gets a new text, so that a click on one is not lost.
        shapes = [(line.buttons, line.is_problem, line.is_filter) for line in self.shown]
        if self._row_shapes.changed(shapes, self._toggle_text):
            self._rebuild()
        for label, line in zip(self._labels, self.shown, strict=True):
            label.setText(formatting.elide(line.text, _MAX_TEXT_LENGTH))

    def _rebuild(self) -> None:
        """Makes the rows anew. The focus stays on the button of the same name, if there is one."""
        focused = next((each.text() for each in self._buttons() if each.hasFocus()), None)
        self._labels = []
        for row in self.findChildren(QFrame, options=Qt.FindChildOption.FindDirectChildrenOnly):
            self._rows.removeWidget(row)
            row.hide()
            row.deleteLater()
        for number in range(len(self.shown)):
            row = self._new_row(number)
            self._rows.addWidget(row)
            row.show()
        buttons = self._buttons()
        for one, following in pairwise([self.find_box, *buttons]):
            self.setTabOrder(one, following)
        if focused is not None and buttons:
            same = (each for each in buttons if each.text() == focused)
            next(same, buttons[0]).setFocus(Qt.FocusReason.TabFocusReason)

    def _buttons(self) -> list[QToolButton]:
        """Returns the buttons of all rows, in order."""
        return [each for each in self.findChildren(QToolButton) if each.isVisibleTo(self)]

    def take_focus(self) -> None:
        """Gives the focus to the first button, if there is one."""
        for button in self._buttons()[:1]:
            button.setFocus(Qt.FocusReason.ShortcutFocusReason)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Lets Enter press a button, as Space does."""
        button = self.focusWidget()
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and isinstance(button, QToolButton):
            button.click()
        else:
            super().keyPressEvent(event)

    def _new_row(self, number: int) -> QFrame:
        """Returns the widget for `shown[number]`. The last row has the button that shows more."""
        line, theme, row = self.shown[number], Theme.current(), QFrame()
        palette = row.palette()
        tint = blend(theme.background, theme.error if line.is_problem else theme.negative, 0.14)
        palette.setColor(QPalette.ColorRole.Window, tint)
        row.setPalette(palette)
        row.setAutoFillBackground(True)
        sign = QLabel()
        sign.setPixmap(icon("problem" if line.is_problem else "notice").pixmap(16, 16))
        label = plain_label(formatting.elide(line.text, _MAX_TEXT_LENGTH), wraps=True)
        self._labels.append(label)
        label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        layout = hbox(sign, label, stretch=label, margins=(8, 1, 2, 1))
        row.setLayout(layout)
        for at, name in enumerate(line.buttons):
            layout.addWidget(tool_button(name, partial(self._on_button, number, at)))
        if number == len(self.shown) - 1 and self._toggle_text:
            layout.addWidget(tool_button(self._toggle_text, self._toggle_all))
        if line.is_filter:  # Leaves room for the find box's popup of suggestions.
            layout.addSpacing(self.find_box.maximumWidth())
        layout.addWidget(tool_button("Dismiss", partial(self._dismiss, number), "close"))
        return row

    def _on_button(self, number: int, button: int) -> None:
        """Calls the callback of a row's button, given by its index, and shows any error from it.

        The callback is looked up at the click, since a row can be reused for another line.
        """
        with self._app.messages.reporting():
            self.shown[number].remedies[button].callback()

    def _toggle_all(self) -> None:
        """Switches between all lines and the first few, and folds the housekeeping again."""
        self._shows_all, self._shows_housekeeping = not self._shows_all, False
        self._show_lines()

    def _unfold(self) -> None:
        """Shows every line, and each housekeeping notice by itself."""
        self._shows_all = self._shows_housekeeping = True
        self._show_lines()

    def _dismiss(self, number: int) -> None:
        """Clears the error or the filter that a line is about, or else marks it as closed."""
        line, closed = self.shown[number], self._app.document.study.display.closed_notices
        if line.is_problem:
            self._app.messages.clear()
        elif line.is_filter:
            self._app.filter.clear()
        else:
            self._set_closed(closed | {each.key for each in line.folded or [line]})

    def _set_closed(self, keys: frozenset[str]) -> None:
        """Stores the keys of all dismissed notices in the document, without an undo step."""
        document = self._app.document
        document.set_without_undo(display=replace(document.study.display, closed_notices=keys))

    def show_dismissed(self) -> None:
        """Restores all dismissed notices and expands the bar, or says that there are no notices."""
        self._shows_all = self._shows_housekeeping = True
        self._set_closed(frozenset())
        if not self.lines:
            self._app.messages.confirm("There are no notices.")


def _first_clause(text: str) -> str:
    """Returns the text up to its first comma, bracket, full stop, or colon not before a capital."""
    return re.split(r": (?![A-Z])|, | \(|\.(?: |$)", text, maxsplit=1)[0]
