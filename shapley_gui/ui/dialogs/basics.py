"""Message boxes, file choosers, and the base class of the dialogs that are forms."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QLabel,
    QMessageBox,
    QWidget,
)

from shapley_gui.errors import ShapleyError
from shapley_gui.ui.common.theme import Theme
from shapley_gui.ui.common.widgets import plain_label, vbox
from shapley_gui.ui.state.app_state import AppState

Dialog = TypeVar("Dialog", bound=QDialog)
Button = QMessageBox.StandardButton
FormButton = QDialogButtonBox.StandardButton


@contextmanager
def temporary(dialog: Dialog) -> Iterator[Dialog]:
    """Deletes the dialog after the block. It would otherwise live as long as its parent."""
    try:
        yield dialog
    finally:
        dialog.deleteLater()


def ask(parent: QWidget, question: str, more: str, buttons: Mapping[Button, str]) -> Button:
    """Shows a question with the explanation `more` under it, and returns the button pressed.

    `buttons` maps each button to its label. The first one is the default.
    """
    with temporary(QMessageBox(parent)) as box:
        box.setWindowTitle("Shapley GUI")
        box.setIcon(QMessageBox.Icon.Question)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(f"{question}\n\n{more}")
        for button, text in buttons.items():
            box.addButton(button).setText(text)
        box.setDefaultButton(next(iter(buttons)))
        return Button(box.exec())


def confirm(parent: QWidget, question: str, more: str, yes: str) -> bool:
    """Whether the user presses the button labelled `yes`, and not Cancel, the default."""
    return ask(parent, question, more, {Button.Cancel: "Cancel", Button.Yes: yes}) == Button.Yes


def choose_to_open(app: AppState, title: str, name_filter: str) -> Path | None:
    """Asks for an existing file, and returns None on Cancel."""
    with temporary(QFileDialog(app.window, title, app.settings.folder)) as dialog:
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        dialog.setNameFilters([name_filter, "All files (*)"])
        return _run_file_dialog(app, dialog)


class SaveTarget(NamedTuple):
    """Where the user chose to save, and the name of the kind of file."""

    path: Path
    kind: str


def choose_to_save(
    app: AppState, title: str, stem: str, kinds: Mapping[str, str]
) -> SaveTarget | None:
    """Asks where to save, and returns None on Cancel.

    `kinds` maps the name of each kind of file to its suffix, the default first. `stem` is the name
    to suggest. A typed suffix of one of the kinds selects that kind. Otherwise the selected kind's
    suffix is appended, and the user is asked before an existing file is replaced.
    """
    filters = {f"{kind} (*{suffix})": kind for kind, suffix in kinds.items()}
    with temporary(QFileDialog(app.window, title, app.settings.folder)) as dialog:
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setNameFilters(list(filters))
        first = next(iter(kinds.values()))
        dialog.setDefaultSuffix(first)
        dialog.selectFile(stem + first)
        dialog.filterSelected.connect(lambda name: dialog.setDefaultSuffix(kinds[filters[name]]))
        path = _run_file_dialog(app, dialog)
        kind = filters.get(dialog.selectedNameFilter(), next(iter(kinds)))
    if path is None:
        return None
    for name in (kind, *kinds):  # A typed suffix takes priority over the selected filter.
        if kinds[name] == path.suffix.lower():
            return SaveTarget(path, name)
    path = path.with_name(path.name + kinds[kind])  # As for "case v1.2".
    question = f"Replace {path.name}?"
    if path.exists() and not confirm(app.window, question, "It exists already.", "&Replace"):
        return None
    return SaveTarget(path, kind)


def _run_file_dialog(app: AppState, dialog: QFileDialog) -> Path | None:
    """Runs a file dialog, remembers its folder, and returns the path, or None on Cancel."""
    if not dialog.exec():
        return None
    path = Path(dialog.selectedFiles()[0])
    app.settings.remember_folder(path)
    return path


def error_label() -> QLabel:
    """Returns an empty label for the text of an error, in red."""
    label = plain_label(wraps=True)
    label.setStyleSheet(f"color: {Theme.current().error.name()}")
    return label


class FormDialog(QDialog):
    """A form with OK and Cancel.

    If `apply` raises ShapleyError, it stays open and shows the error.
    """

    def __init__(self, app: AppState, title: str) -> None:
        super().__init__(app.window)
        self.app, self.document = app, app.document
        self.setWindowTitle(title)
        self.setMinimumWidth(380)
        self.form, self.problem = QFormLayout(), error_label()
        self.problem.hide()
        self.buttons = QDialogButtonBox(FormButton.Ok | FormButton.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.setLayout(vbox(self.form, self.problem, None, self.buttons))

    def apply(self) -> None:
        """Acts on what was entered, or raises ShapleyError. Subclasses override it."""

    def try_to_apply(self) -> bool:
        """Calls `apply`, shows or clears its error message, and returns whether it succeeded."""
        try:
            self.apply()
        except ShapleyError as error:
            self.show_problem(str(error))
            return False
        self.show_problem("")
        return True

    def show_problem(self, text: str) -> None:
        """Shows an error message under the form. An empty text hides it."""
        self.problem.setText(text)
        self.problem.setVisible(bool(text))

    def accept(self) -> None:
        if self.try_to_apply():
            super().accept()

    def run(self) -> None:
        """Shows the dialog until it is closed, and then deletes it."""
        with temporary(self):
            self.exec()
