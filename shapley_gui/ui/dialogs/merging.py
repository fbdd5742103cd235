"""The dialogs that merge aliases: those selected, or all who share a value."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QDialogButtonBox, QLineEdit, QListWidget, QListWidgetItem

from shapley_gui.errors import ShapleyError
from shapley_gui.notices import isolated, listing
from shapley_gui.study.merging import columns_to_merge_by, merge, sharing_a_value
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.widgets import MutedLabel
from shapley_gui.ui.dialogs.basics import FormDialog
from shapley_gui.ui.dialogs.people import distinct_names
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.app_state import AppState


class MergeByValueDialog(FormDialog):
    def __init__(self, app: AppState) -> None:
        super().__init__(app.window, "Merge those who share a value")
        self._app, self._scenario = app, app.document.study.scenario
        self._columns = list(columns_to_merge_by(self._scenario))
        self._groups: dict[str, list[int]] = {}
        self.column, self.list, self.hint = QComboBox(), QListWidget(), MutedLabel()
        self.column.addItems([formatting.elide(title) for title in self._columns])
        self.list.setAccessibleName("Proposed mergers")
        self.form.addRow("The &same", self.column)
        self.form.addRow(self.list)
        self.form.addRow(self.hint)
        self._merge = self.buttons.button(QDialogButtonBox.StandardButton.Ok)
        self._merge.setText("&Merge")
        self.column.currentIndexChanged.connect(self._propose)
        self.setMinimumWidth(480)
        self._propose()

    def _propose(self) -> None:
        people = self._scenario.people
        self._groups = sharing_a_value(self._scenario, self._columns[self.column.currentIndex()])
        self.list.clear()
        for value, group in self._groups.items():
            names = [
                people.ids[at] if people.labels[at] == value else people.labels[at] for at in group
            ]
            item = QListWidgetItem(
                f"{isolated(formatting.elide(value))}: {listing(names)}", self.list
            )
            item.setCheckState(Qt.CheckState.Checked)
        self._merge.setEnabled(bool(self._groups))
        self.hint.setText(
            "Each ticked line becomes one person, who can be split again. Untick those who only "
            "happen to share it."
            if self._groups
            else "No two people share a value in this column."
        )

    def apply(self) -> None:
        ticked = {
            value: group
            for row, (value, group) in enumerate(self._groups.items())
            if self.list.item(row).checkState() == Qt.CheckState.Checked
        }
        if not ticked:
            raise ShapleyError("Tick at least one line.")
        edits.merge_each(self._app.document, ticked)
        self._app.messages.confirm(f"Merged {listing(list(ticked), 3)}.")


class MergeDialog(FormDialog):
    def __init__(self, app: AppState) -> None:
        super().__init__(app.window, "Merge into one person")
        self._document = app.document
        scenario = app.document.study.scenario
        degrees, names = scenario.active.degrees, distinct_names(scenario)
        self._people = sorted(app.document.selection.vertices, key=lambda each: -degrees[each])
        self.kept = QComboBox()
        self.kept.addItems([formatting.elide(names[vertex], 60) for vertex in self._people])
        self.weight = QLineEdit(
            formatting.full_number(scenario.network.weights[self._people].max())
        )
        self.outcome = MutedLabel()
        self.outcome.setMinimumHeight(5 * self.fontMetrics().height())
        self.form.addRow("&Keep the name", self.kept)
        self.form.addRow("&Weight", self.weight)
        self.form.addRow(self.outcome)
        self.kept.currentIndexChanged.connect(self._show_outcome)
        self.weight.textChanged.connect(self._show_outcome)
        self._show_outcome()

    def apply(self) -> None:
        edits.merge_selected(self._document, *self._choices())

    def _choices(self) -> tuple[int, float]:
        return self._people[self.kept.currentIndex()], formatting.parse_weight(self.weight.text())

    def _show_outcome(self) -> None:
        try:
            account = merge(self._document.study.scenario, self._people, *self._choices()).account
            self.outcome.setText(f"The outcome: {account}")
        except ShapleyError as error:
            self.outcome.setText(str(error))
