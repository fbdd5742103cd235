"""The find box, which also filters."""

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit

from shapley_gui.study.filtering import suggestions
from shapley_gui.ui.common.icons import set_icon
from shapley_gui.ui.common.widgets import name_completer
from shapley_gui.ui.state.app_state import AppState

_HOW = (
    "<qt>Type any text, or <b>column: value</b>. Enter selects what matches.<br>"
    "<b>role: courier</b><br><b>type: call | meeting</b><br><b>type: not call</b><br>"
    "<b>age: &gt;30</b><br>"
    "<b>date: 2003-01..2003-06</b></qt>"
)


class FindBox(QLineEdit):
    found = Signal()

    def __init__(self, app: AppState) -> None:
        super().__init__()
        self._app = app
        self._suggested_for: object = None
        self.setAccessibleName("Find or filter")
        self.setPlaceholderText("Find or filter…")
        self.setToolTip(_HOW)
        self.setClearButtonEnabled(True)
        self.setMaximumWidth(280)
        self.setAcceptDrops(False)
        glass = self.addAction("Find")
        set_icon(glass, "find")
        self.addAction(glass, QLineEdit.ActionPosition.LeadingPosition)
        glass.triggered.connect(self._select)
        self._pause = QTimer(self, singleShot=True, interval=150)
        self._pause.timeout.connect(self._filter)
        self.textChanged.connect(lambda: self._pause.start())
        self.returnPressed.connect(self._select)
        app.filter.changed.connect(self._show_query)
        app.document.reveal_requested.connect(self._pass_focus_on)
        app.document.opened.connect(self.clear)

    def begin(self) -> None:
        self.setFocus()
        self.selectAll()

    def focusInEvent(self, event: QFocusEvent) -> None:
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
        if event.key() == Qt.Key.Key_Escape and self.text():
            self.clear()
            self._filter()
        else:
            super().keyPressEvent(event)

    def _show_query(self) -> None:
        if self.text() != self._app.filter.query:
            self.setText(self._app.filter.query)
            self.clearFocus()  # Or Ctrl+Z would undo the typing, and not the edit.

    def _pass_focus_on(self) -> None:
        """Once something is selected, Delete and digits are meant for it."""
        if self.hasFocus():
            self.found.emit()

    def _filter(self) -> None:
        self._pause.stop()
        self._app.filter.set_query(self.text())

    def _select(self) -> None:
        self._filter()
        self._app.filter.select()
