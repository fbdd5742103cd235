"""The find box in the toolbar. Its text is the query of the filter that all views share.

The scenario is the network with the user's edits; each edit makes a new one.
"""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit

from shapley_gui.study.scope.filtering import suggestions
from shapley_gui.ui.common.icons import set_icon
from shapley_gui.ui.common.widgets import name_completer, new_timer
from shapley_gui.ui.state.app_state import AppState

_TYPING_PAUSE_MILLISECONDS = 150
_HELP = (
    "<qt>Type any text, or <b>column: value</b>. Enter selects what matches.<br>"
    "<b>role: courier</b><br><b>type: call | meeting</b><br><b>type: not call</b><br>"
    "<b>age: &gt;30</b><br>"
    "<b>date: 2003-01..2003-06</b></qt>"
)


class FindBox(QLineEdit):
    """Filters the views whenever the typing pauses. Enter selects what matches."""

    found = Signal()
    """Something was selected while the box had the focus. The receiver moves the focus to it."""

    def __init__(self, app: AppState) -> None:
        super().__init__(placeholderText="Find or filter…", clearButtonEnabled=True)
        self._app = app
        self._suggested_for: object = None
        self.setAccessibleName("Find or filter")
        self.setToolTip(_HELP)
        self.setMaximumWidth(280)
        self.setAcceptDrops(False)
        magnifier = self.addAction("Find")
        set_icon(magnifier, "find")
        self.addAction(magnifier, QLineEdit.ActionPosition.LeadingPosition)
        magnifier.triggered.connect(self._select)
        self._timer = new_timer(self, _TYPING_PAUSE_MILLISECONDS, self._apply_filter)
        self.textChanged.connect(lambda: self._timer.start())
        self.returnPressed.connect(self._select)
        app.filter.changed.connect(self._show_query)
        app.document.reveal_requested.connect(self._pass_focus_on)
        app.document.opened.connect(self.clear)

    def begin(self) -> None:
        """Takes the focus, so that typing replaces the query."""
        self.setFocus()
        self.selectAll()

    def focusInEvent(self, event: QFocusEvent) -> None:
        """Rebuilds the completer's suggestions if the scenario has changed since they were made."""
        scenario = self._app.document.study.scenario
        if scenario is not self._suggested_for:
            self._suggested_for = scenario
            if (old := self.completer()) is not None:
                old.deleteLater()
            completer = name_completer(suggestions(scenario), self)
            self.setCompleter(completer)
            completer.activated.connect(self._select)
        super().focusInEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Lets Escape clear the text and the filter, if there is any text."""
        if event.key() == Qt.Key.Key_Escape and self.text():
            self.clear()
            self._apply_filter()
        else:
            super().keyPressEvent(event)

    def _show_query(self) -> None:
        """Shows a query that was set from elsewhere, such as a menu."""
        if self.text() != self._app.filter.query:
            self.setText(self._app.filter.query)
            self.clearFocus()  # Otherwise Ctrl+Z would undo the text, not the document's edit.

    def _pass_focus_on(self) -> None:
        """Emits `found` if the box has the focus, so that Delete and digits reach the selection."""
        if self.hasFocus():
            self.found.emit()

    def _apply_filter(self) -> None:
        """Sets the filter to the text at once, without waiting for a pause in the typing."""
        self._timer.stop()
        self._app.filter.set_query(self.text())

    def _select(self) -> None:
        """Applies the filter, and selects what matches it."""
        self._apply_filter()
        self._app.filter.select()
