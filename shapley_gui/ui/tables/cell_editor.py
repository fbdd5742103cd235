"""Edits a table cell, and refuses a bad entry while the editor is still open."""

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QComboBox,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QToolTip,
    QWidget,
)

from shapley_gui.errors import ShapleyError
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.theme import Theme
from shapley_gui.ui.common.widgets import accessible
from shapley_gui.ui.state.messages import Messages
from shapley_gui.ui.tables.model import AnyIndex, ItemModel

_COMMIT_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Tab, Qt.Key.Key_Down)


class CellEditor(QStyledItemDelegate):
    """The delegate that makes a text field, or a drop-down list, for the cell to be edited."""

    entered = Signal()
    """A key has committed the text, and it was accepted."""

    def __init__(self, model: ItemModel, messages: Messages, parent: QObject) -> None:
        super().__init__(parent)
        self._model, self._messages = model, messages
        self._cell = QPersistentModelIndex()

    def createEditor(self, parent: QWidget, _: QStyleOptionViewItem, index: AnyIndex) -> QWidget:
        """Returns a drop-down list if the column has choices, and otherwise a text field."""
        self._cell, spec = QPersistentModelIndex(index), self._model.columns[index.column()]
        if spec is not None and spec.choices:
            return self._drop_down(parent, spec.choices, str(index.data()))
        editor = accessible(QLineEdit(str(index.data()), parent), "New value")
        if spec is not None and spec.copy_number:  # Only numeric columns have one.
            editor.setAlignment(Qt.AlignmentFlag.AlignRight)
        editor.selectAll()
        return editor

    def _drop_down(self, parent: QWidget, choices: tuple[str, ...], now: str) -> QComboBox:
        """Returns a list of `choices`, set to `now`, which commits as soon as one is picked."""
        box = accessible(QComboBox(parent), "New value")
        box.addItems(choices)
        box.setCurrentText(now)
        box.activated.connect(lambda: self.commitData.emit(box))
        return box

    def setEditorData(self, editor: QWidget, index: AnyIndex) -> None:
        """Does nothing: values that arrive after the editor was made must not undo the typing."""

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: AnyIndex) -> None:
        """Stores the editor's text in the model. If it is refused, the notice bar says why."""
        with self._messages.reporting():
            if isinstance(editor, QLineEdit):
                self._model.enter(index, editor.text())
            elif isinstance(editor, QComboBox):
                self._model.enter(index, editor.currentText())

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        """Commits on Enter, Tab or Down. If the text is refused, stays open and shows why."""
        is_press = event.type() == QEvent.Type.KeyPress
        key = event.key() if is_press and isinstance(event, QKeyEvent) else None
        if not isinstance(editor, QLineEdit) or key not in _COMMIT_KEYS:
            return super().eventFilter(editor, event)
        try:
            self._model.enter(self._cell, editor.text())
        except ShapleyError as error:
            editor.setStyleSheet(f"border: 2px solid {Theme.current().error.name()}")
            editor.selectAll()
            below = editor.mapToGlobal(editor.rect().bottomLeft())
            QToolTip.showText(below, formatting.tooltip("Not accepted", [str(error)]), editor)
        else:
            QToolTip.hideText()
            self.closeEditor.emit(editor, self.EndEditHint.NoHint)
            self.entered.emit()
        return True
