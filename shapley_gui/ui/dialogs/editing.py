"""The dialogs that set weights, strengths and attributes.

People (vertices) have weights, and ties have strengths. A record is a row of data behind a tie. OK
calls a dialog's `apply`, which makes one undoable edit, or raises ShapleyError to stay open.
"""

from PySide6.QtWidgets import QComboBox, QLineEdit

from shapley_gui.errors import ShapleyError
from shapley_gui.formats.syntax.names import fold_case
from shapley_gui.notices import counted
from shapley_gui.study.edits.typed_numbers import attribute_weights, numeric_attributes
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.widgets import MutedLabel
from shapley_gui.ui.dialogs.basics import FormDialog
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.app_state import AppState


class SetValueDialog(FormDialog):
    """Sets one weight for the selected people, or one strength for the selected ties."""

    def __init__(self, app: AppState) -> None:
        chosen, network = app.document.selection, app.document.study.network
        if chosen.vertices:
            label = f"&Weight of {counted(len(chosen.vertices), 'person', 'people')}"
            now = network.weights[min(chosen.vertices)]
        else:
            label = f"&Strength of {counted(len(chosen.ties), 'tie')}"
            now = network.strengths[min(chosen.ties)]
        super().__init__(app, "Set weight" if chosen.vertices else "Set strength")
        self.value = QLineEdit(formatting.full_number(now))
        self.value.selectAll()
        self.form.addRow(label, self.value)
        self.value.setFocus()

    def apply(self) -> None:
        chosen, text = self.document.selection, self.value.text()
        if chosen.vertices:
            weight = formatting.parse_weight(text)
            edits.set_weights(self.document, dict.fromkeys(chosen.vertices, weight))
        else:
            strength = formatting.parse_strength(text)
            edits.set_strengths(self.document, dict.fromkeys(chosen.ties, strength))


class WeightsFromAttributeDialog(FormDialog):
    """Sets everyone's weight to their value of an attribute that holds numbers."""

    def __init__(self, app: AppState) -> None:
        super().__init__(app, "Take weights from an attribute")
        self.attribute = QComboBox()
        self.attribute.addItems(numeric_attributes(app.document.study.network))
        self.form.addRow("&Attribute", self.attribute)
        self.form.addRow(MutedLabel("Whoever has no value for it keeps their weight."))
        self.attribute.setFocus()

    def apply(self) -> None:
        network = self.document.study.network
        weights = attribute_weights(network, self.attribute.currentText())
        edits.set_weights(self.document, weights)
        self.app.messages.confirm(f"{len(weights):,} of {network.size:,} weights were taken.")


class SetAttributeDialog(FormDialog):
    """Gives the selected people, or records, one value of an attribute, which may be a new one."""

    def __init__(self, app: AppState) -> None:
        super().__init__(app, "Add or set an attribute")
        scenario, chosen = app.document.study.scenario, app.document.selection
        self._records = edits.records_in(app.document, chosen)
        self._known = list(
            scenario.records.columns if self._records else scenario.network.attributes
        )
        self.attribute, self.value = QComboBox(editable=True), QLineEdit()
        self.attribute.addItems(self._known)
        self.attribute.setCurrentText("")
        self.form.addRow("&Attribute", self.attribute)
        if people := chosen.vertices:
            self.form.addRow(f"&Value for {counted(len(people), 'person', 'people')}", self.value)
        hint = "such as Role, adds a column to the ranking"
        if self._records:
            self.form.addRow(f"&Value for {counted(len(self._records), 'record')}", self.value)
            hint = "such as Source, adds a column to the ties"
        self.form.addRow(MutedLabel(f"A new name, {hint}."))
        self.attribute.setFocus()

    def apply(self) -> None:
        """Sets the value for the selected records or, if there are none, the selected people.

        A name that differs from an existing attribute's only in letter case means that attribute.
        """
        if not (name := " ".join(self.attribute.currentText().split())):
            raise ShapleyError("Type the attribute's name.")
        name = {fold_case(each): each for each in self._known}.get(fold_case(name), name)
        text, people = self.value.text().strip(), self.document.selection.vertices
        if self._records:
            edits.set_record_cells(self.document, name, dict.fromkeys(self._records, text))
        else:
            edits.set_attribute(self.document, name, dict.fromkeys(people, text))
