"""The dialogs that set weights, strengths and attributes."""

from PySide6.QtWidgets import QComboBox, QLineEdit

from shapley_gui.errors import ShapleyError
from shapley_gui.formats.syntax.names import fold_case
from shapley_gui.notices import counted
from shapley_gui.study.typed_numbers import (
    attribute_weights,
    numeric_attributes,
)
from shapley_gui.ui.common import words
from shapley_gui.ui.common.widgets import MutedLabel
from shapley_gui.ui.dialogs.basics import FormDialog
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.workbench import Workbench


class SetValueDialog(FormDialog):
    """One weight for the selected vertices, or one strength for the selected ties."""

    def __init__(self, bench: Workbench) -> None:
        self._document = bench.document
        chosen, network = bench.document.selection, bench.document.study.network
        if chosen.vertices:
            label = f"&Weight of {counted(len(chosen.vertices), 'person', 'people')}"
            now = network.weights[min(chosen.vertices)]
        else:
            label = f"&Strength of {counted(len(chosen.ties), 'tie')}"
            now = network.strengths[min(chosen.ties)]
        super().__init__(bench.window, "Set weight" if chosen.vertices else "Set strength")
        self.value = QLineEdit(words.typed(now))
        self.value.selectAll()
        self.form.addRow(label, self.value)
        self.value.setFocus()

    def apply(self) -> None:
        chosen, text = self._document.selection, self.value.text()
        if chosen.vertices:
            edits.set_weights(
                self._document, dict.fromkeys(chosen.vertices, words.read_weight(text))
            )
        else:
            edits.set_strengths(
                self._document, dict.fromkeys(chosen.ties, words.read_strength(text))
            )


class WeightsFromAttributeDialog(FormDialog):
    def __init__(self, bench: Workbench) -> None:
        names = numeric_attributes(bench.document.study.network)
        super().__init__(bench.window, "Take weights from an attribute")
        self._bench = bench
        self.attribute = QComboBox()
        self.attribute.addItems(names)
        self.form.addRow("&Attribute", self.attribute)
        self.form.addRow(MutedLabel("Whoever has no value for it keeps their weight."))
        self.attribute.setFocus()

    def apply(self) -> None:
        network = self._bench.document.study.network
        weights = attribute_weights(network, self.attribute.currentText())
        edits.set_weights(self._bench.document, weights)
        self._bench.messages.confirm(f"{len(weights):,} of {network.size:,} weights were taken.")


class SetAttributeDialog(FormDialog):
    """Adds an attribute, and gives it or another one value for those who are selected."""

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench.window, "Add or set an attribute")
        self._document = bench.document
        self.attribute = QComboBox(editable=True)
        self._records = edits.selected_records(bench.document)
        scenario = bench.document.study.scenario
        self._known = list(
            scenario.records.columns if self._records else scenario.network.attributes
        )
        self.attribute.addItems(self._known)
        self.attribute.setCurrentText("")
        self.value = QLineEdit()
        self.form.addRow("&Attribute", self.attribute)
        if chosen := bench.document.selection.vertices:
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
