"""The base of the tabs Over time, How sure and Break up: a job, and a button for it."""

from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QPalette, QShowEvent
from PySide6.QtWidgets import QDoubleSpinBox, QGridLayout, QPushButton, QWidget

from shapley_gui.ui.common.widgets import accessible, plain_label
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.state.cached_job import CachedJob

MAX_SENTENCE = 300  # In characters, for the sentence that sums an answer up.
_SPIN_ARROWS_WIDTH = 28


class QuestionTab(QWidget):
    """A tab that shows the result of `question`, a background job whose result is cached.

    While it is visible, it calls `show_answer` whenever a result or the selection changes.
    """

    def __init__(self, app: AppState, question: CachedJob[Any], start_text: str) -> None:
        super().__init__()
        self.app, self.document, self.question = app, app.document, question
        self._start_text, self.button = start_text, QPushButton(start_text)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self.setFocusProxy(self.button)
        self.button.clicked.connect(self.start_or_stop)
        app.answers.changed.connect(self.refresh)
        app.document.selection_changed.connect(self.refresh)

    def can_ask(self) -> bool:
        """Whether the job can be started."""
        return True

    def show_answer(self) -> None:
        """Shows the latest answer, and the settings as the document has them."""
        raise NotImplementedError

    def start_or_stop(self) -> None:
        if self.question.runner.is_busy:
            self.question.runner.stop()
        else:
            self.app.answers.ask(self.question)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        if self.isVisible():
            is_busy = self.question.runner.is_busy
            self.button.setText("Stop" if is_busy else self._start_text)
            self.button.setEnabled(is_busy or self.can_ask())
            self.show_answer()


class NumberForm(QGridLayout):
    """Settings that are numbers: a title and a spin box in each row."""

    def __init__(self) -> None:
        super().__init__()
        self.setVerticalSpacing(3)
        self.setHorizontalSpacing(6)

    def add_box(self, title: str, minimum: float, maximum: float) -> QDoubleSpinBox:
        """Adds a row, and returns its spin box: without decimals, and as wide as a percentage."""
        box = accessible(QDoubleSpinBox(decimals=0, minimum=minimum, maximum=maximum), title)
        box.setFixedWidth(box.fontMetrics().horizontalAdvance("100.0 %") + _SPIN_ARROWS_WIDTH)
        row = self.rowCount()
        self.addWidget(plain_label(title), row, 0)
        self.addWidget(box, row, 1)
        return box


def set_quietly(box: QDoubleSpinBox, value: float) -> None:
    """Sets a value without a signal. A box that has it is left alone: the user may be typing."""
    if round(value, box.decimals()) != box.value():
        with QSignalBlocker(box):
            box.setValue(value)
