"""What the two tabs have in common: settings on the left, and a button that starts or stops."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QPalette, QShowEvent
from PySide6.QtWidgets import (
    QDoubleSpinBox,
    QGridLayout,
    QHBoxLayout,
    QPushButton,
    QWidget,
)

from shapley_gui.questions.break_up import BreakUp
from shapley_gui.questions.how_sure import Robustness
from shapley_gui.ui.common.widgets import plain_label
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.state.cached_job import CachedJob


class QuestionTab(QWidget):
    def __init__(
        self, app: AppState, question: CachedJob[Robustness] | CachedJob[BreakUp], start: str
    ) -> None:
        super().__init__()
        self.app, self.question, self._start = app, question, start
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self.button = QPushButton(start)
        self.button.clicked.connect(self.start_or_stop)
        self.form = QGridLayout()
        self.form.setVerticalSpacing(3)
        self.form.setHorizontalSpacing(6)
        self.row = QHBoxLayout(self)
        self.row.setContentsMargins(0, 0, 0, 0)
        self.setFocusProxy(self.button)
        app.answers.changed.connect(self._refresh)
        app.document.selection_changed.connect(self._refresh)

    def can_ask(self) -> bool:
        raise NotImplementedError

    def show_answer(self) -> None:
        """And the settings, as the document has them."""
        raise NotImplementedError

    def start_or_stop(self) -> None:
        if self.question.runner.is_busy:
            self.question.runner.stop()
        else:
            self.app.answers.ask(self.question)

    def number_box(self, title: str, least: float, most: float) -> QDoubleSpinBox:
        """Adds a row to the settings."""
        box = QDoubleSpinBox(decimals=0, minimum=least, maximum=most)
        box.setFixedWidth(box.fontMetrics().horizontalAdvance("100.0 %") + 28)
        box.setAccessibleName(title)
        row = self.form.rowCount()
        self.form.addWidget(plain_label(title), row, 0)
        self.form.addWidget(box, row, 1)
        return box

    def set_quietly(self, box: QDoubleSpinBox, value: float) -> None:
        """Leaves a box alone that has the value, since the user may be typing in it."""
        if round(value, box.decimals()) != box.value():
            with QSignalBlocker(box):
                box.setValue(value)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        if self.isVisible():
            is_busy = self.question.runner.is_busy
            self.button.setText("Stop" if is_busy else self._start)
            self.button.setEnabled(is_busy or self.can_ask())
            self.show_answer()
