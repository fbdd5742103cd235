"""The dialogs that set weights, strengths and attributes."""

from PySide6.QtWidgets import QComboBox, QLineEdit

from shapley_gui.errors import ShapleyError
from shapley_gui.formats.syntax.names import fold_case
from shapley_gui.notices import counted
from shapley_gui.study.typed_numbers import (
    attribute_weights,
    numeric_attributes,
)
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.widgets import MutedLabel
from shapley_gui.ui.dialogs.basics import FormDialog
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.app_state import AppState


class SetValueDialog(FormDialog):
    """One weight for the selected vertices, or one strength for the selected ties."""

    def __init__(self, app: AppState) -> None:
        self._document = app.document
        chosen, network = app.document.selection, app.document.study.network
        if chosen.vertices:
            label = f"&Weight of {counted(len(chosen.vertices), 'person', 'people')}"
            now = network.weights[min(chosen.vertices)]
        else:
            label = f"&Strength of {counted(len(chosen.ties), 'tie')}"
            now = network.strengths[min(chosen.ties)]
        super().__init__(app.window, "Set weight" if chosen.vertices else "Set strength")
        self.value = QLineEdit(formatting.full_number(now))
        self.value.selectAll()
        self.form.addRow(label, self.value)
        self.value.setFocus()

    def apply(self) -> None:
        chosen, text = self._document.selection, self.value.text()
        if chosen.vertices:
            edits.set_weights(
                self._document, dict.fromkeys(chosen.vertices, formatting.parse_weight(text))
            )
        else:
            edits.set_strengths(
                self._document, dict.fromkeys(chosen.ties, formatting.parse_strength(text))
            )


class WeightsFromAttributeDialog(FormDialog):
    def __init__(self, app: AppState) -> None:
        names = numeric_attributes(app.document.study.network)
        super().__init__(app.window, "Take weights from an attribute")
        self._app = app
        self.attribute = QComboBox()
        self.attribute.addItems(names)
        self.form.addRow("&Attribute", self.attribute)
        self.form.addRow(MutedLabel("Whoever has no value for it keeps their weight."))
        self.attribute.setFocus()

    def apply(self) -> None:
        network = self._app.document.study.network
        weights = attribute_weights(network, self.attribute.currentText())
        edits.set_weights(self._app.document, weights)
        self._app.messages.confirm(f"{len(weights):,} of {network.size:,} weights were taken.")


class SetAttributeDialog(FormDialog):
    """Adds an attribute, and gives it or another one value for those who are selected."""

    def __init__(self, app: AppState) -> None:
        super().__init__(app.window, "Add or set an attribute")
        self._document = app.document
        self.attribute = QComboBox(editable=True)
        self._records = edits.selected_records(app.document)
        scenario = app.document.study.scenario
        self._known = list(
            scenario.records.columns if self._records else scenario.network.attributes
        )
        self.attribute.addItems(self._known)
        self.attribute.setCurrentText("")
        self.value = QLineEdit()
        self.form.addRow("&Attribute", self.attribute)
        if chosen := app.document.selection.vertices:
            self.form.addRow(f"&Value for {counted(len(chosen), 'person', 'people')}", self.value)
        hint = "such as Role, adds a column to the ranking"
        if self._records:
            self.form.addRow(f"&Value for {counted(len(self._records), 'record')}", self.value)
            hint = "such as Source, adds a column to the ties"
        self.form.addRow(MutedLabel(f"A new name, {hint}."))
        self.attribute.setFocus()

    def apply(self) -> None:
        if not (name := " ".join(self.attribute.currentText().split())):
            raise ShapleyError("Type the attribute's name.")
        name = {fold_case(each): each for each in self._known}.get(fold_case(name), name)
        values = dict.fromkeys(
            self._records or self._document.selection.vertices, self.value.text().strip()
        )
        (edits.set_record_cells if self._records else edits.set_attribute)(
            self._document, name, values
        )
