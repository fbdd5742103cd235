"""Questions, file choosers, and the frame of a form."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QLabel,
    QMessageBox,
    QVBoxLayout,
    QWidget,
)

from shapley_gui.errors import ShapleyError
from shapley_gui.ui.common.theme import Theme
from shapley_gui.ui.common.widgets import plain_label
from shapley_gui.ui.state.app_state import AppState

Shown = TypeVar("Shown", bound=QDialog)
Value = TypeVar("Value")
Button = QMessageBox.StandardButton


@contextmanager
def temporary(dialog: Shown) -> Iterator[Shown]:
    """A dialog would otherwise live as long as its parent."""
    try:
        yield dialog
    finally:
        dialog.deleteLater()


def ask(
    parent: QWidget,
    question: str,
    more: str,
    buttons: Mapping[Button, str],
) -> Button:
    """The first button is the default. Escape answers Cancel."""
    with temporary(QMessageBox(parent)) as box:
        box.setWindowTitle("Shapley GUI")
        box.setIcon(QMessageBox.Icon.Question)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(f"{question}\n\n{more}")
        for button, text in buttons.items():
            box.addButton(button).setText(text)
        box.setDefaultButton(next(iter(buttons)))
        return Button(box.exec())


def choose_to_open(app: AppState, title: str, kinds: Sequence[str]) -> Path | None:
    with temporary(QFileDialog(app.window, title, app.settings.folder)) as dialog:
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        dialog.setNameFilters([*kinds, "All files (*)"])
        return _chosen(app, dialog)


def choose_to_save(
    app: AppState, title: str, stem: str, kinds: Mapping[str, str]
) -> tuple[Path, str] | None:
    """`kinds` gives each kind of file its ending. Returns the path and the kind that was chosen."""
    filters = {f"{kind} (*{suffix})": kind for kind, suffix in kinds.items()}
    with temporary(QFileDialog(app.window, title, app.settings.folder)) as dialog:
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setNameFilters(list(filters))
        first = next(iter(kinds.values()))
        dialog.setDefaultSuffix(first)
        dialog.selectFile(stem + first)
        dialog.filterSelected.connect(lambda name: dialog.setDefaultSuffix(kinds[filters[name]]))
        path = _chosen(app, dialog)
        kind = filters.get(dialog.selectedNameFilter(), next(iter(kinds)))
    if path is None:
        return None
    if path.suffix.lower() == kinds[kind]:
        return path, kind
    for name, suffix in kinds.items():  # An ending that was typed outranks the list.
        if suffix == path.suffix.lower():
            return path, name
    path = path.with_name(path.name + kinds[kind])  # As for "case v1.2".
    buttons = {Button.Cancel: "Cancel", Button.Yes: "&Replace"}
    if (
        path.exists()
        and ask(app.window, f"Replace {path.name}?", "It exists already.", buttons) != Button.Yes
    ):
        return None
    return path, kind


def _chosen(app: AppState, dialog: QFileDialog) -> Path | None:
    if not dialog.exec():
        return None
    path = Path(dialog.selectedFiles()[0])
    app.settings.remember_folder(path)
    return path


def choice_box(choices: Mapping[Value, str]) -> QComboBox:
    box = QComboBox()
    box.addItems(list(choices.values()))
    return box


def error_label() -> QLabel:
    label = plain_label(wraps=True)
    label.setStyleSheet(f"color: {Theme.current().error.name()}")
    return label


class FormDialog(QDialog):
    """Stays open, with the reason, while `apply` refuses what was entered."""

    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(380)
        self.form = QFormLayout()
        self.problem = error_label()
        self.problem.hide()
        self.buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addLayout(self.form)
        layout.addWidget(self.problem)
        layout.addStretch()
        layout.addWidget(self.buttons)

    def apply(self) -> None:
        """Act on the form, or raise ShapleyError."""

    def try_to_apply(self) -> bool:
        try:
            self.apply()
        except ShapleyError as error:
            self.show_problem(str(error))
            return False
        self.show_problem("")
        return True

    def show_problem(self, text: str) -> None:
        self.problem.setText(text)
        self.problem.setVisible(bool(text))

    def accept(self) -> None:
        if self.try_to_apply():
            super().accept()

    def run(self) -> None:
        with temporary(self):
            self.exec()
